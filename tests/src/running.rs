//! A command under test, and what it did.

use std::fs::File;
use std::os::unix::fs::FileExt;
use std::os::unix::process::ExitStatusExt;
use std::process::{Child, Command, Stdio};

use crate::wait_for;

/// Output goes to files, so that a leftover process cannot hang the test by holding a pipe.
pub struct Running {
    child: Child,
    stdout: File,
    stderr: File,
}

#[derive(Debug)]
pub struct Ran {
    /// 128 and the signal's number, if one ended it.
    pub status: i32,
    pub stdout: String,
    pub stderr: String,
}

impl Running {
    pub fn start(command: &mut Command) -> Self {
        let [stdout, stderr] = [(); 2].map(|()| tempfile::tempfile().expect("a temporary file"));
        let copy = |file: &File| file.try_clone().expect("a second handle");
        command.stdin(Stdio::null()).stdout(copy(&stdout)).stderr(copy(&stderr));
        let child = command.spawn().unwrap_or_else(|error| panic!("{command:?}: {error}"));
        Self { child, stdout, stderr }
    }

    /// Waits until the command has printed `text`, and gives all that it printed.
    pub fn wait_for_output(&mut self, text: &str) -> String {
        wait_for(text, || {
            let has_ended = matches!(self.child.try_wait(), Ok(Some(_)));
            let output = contents(&self.stdout);
            assert!(output.contains(text) || !has_ended, "{output}{}", contents(&self.stderr));
            output.contains(text).then_some(output)
        })
    }

    pub fn signal(&self, name: &str) {
        let kill = format!("kill -{name} {}", self.child.id());
        Ran::of(Command::new("sh").args(["-c", &kill])).passed();
    }

    pub fn finish(mut self) -> Ran {
        let status = wait_for("the command to end", || self.child.try_wait().expect("a child"));
        let status = status.code().or(status.signal().map(|signal| 128 + signal)).unwrap_or(-1);
        Ran { status, stdout: contents(&self.stdout), stderr: contents(&self.stderr) }
    }
}

impl Drop for Running {
    fn drop(&mut self) {
        if let Ok(None) = self.child.try_wait() {
            self.signal("TERM");
            let _ = self.child.wait();
        }
    }
}

fn contents(file: &File) -> String {
    let mut bytes = vec![0; file.metadata().expect("an open file").len() as usize];
    file.read_exact_at(&mut bytes, 0).expect("a readable file");
    String::from_utf8_lossy(&bytes).into_owned()
}

impl Ran {
    pub fn of(command: &mut Command) -> Self {
        Running::start(command).finish()
    }

    #[track_caller]
    pub fn status(self, expected: i32) -> Self {
        assert_eq!(self.status, expected, "\n{}\n{}", self.stdout, self.stderr);
        self
    }

    #[track_caller]
    pub fn passed(self) -> Self {
        self.status(0)
    }

    /// Asserts that standard output is exactly `expected`.
    #[track_caller]
    pub fn printed(self, expected: &str) -> Self {
        assert_eq!(self.stdout, expected, "\n{}", self.stderr);
        self
    }

    /// Asserts that standard output holds `text`.
    #[track_caller]
    pub fn showed(self, text: &str) -> Self {
        assert!(self.stdout.contains(text), "no `{text}` in\n{}\n{}", self.stdout, self.stderr);
        self
    }

    /// Asserts that standard error holds `text`.
    #[track_caller]
    pub fn said(self, text: &str) -> Self {
        assert!(self.stderr.contains(text), "no `{text}` in\n{}", self.stderr);
        self
    }
}
