//! A folder to run scripts in, and checks on what they give.

use std::io::Write;
use std::path::PathBuf;
use std::process::{Command, Stdio};
use std::sync::Arc;
use std::{env, fs};

use reenact_core::{Console, Failure, Job, Program, Settings, Stream};
use reenact_sensetalk::{Dialect, evaluate_script};
use tempfile::TempDir;

pub(crate) struct Scratch(TempDir);

pub(crate) struct Ran {
    pub(crate) output: String,
    pub(crate) log: String,
    pub(crate) outcome: Result<(), Failure>,
}

impl Scratch {
    pub(crate) fn new() -> Self {
        Self(tempfile::tempdir().expect("a temporary folder"))
    }

    pub(crate) fn with(self, name: &str, contents: impl AsRef<[u8]>) -> Self {
        fs::create_dir_all(self.path(name).with_file_name("")).expect("a writable folder");
        fs::write(self.path(name), contents).expect("a writable file");
        self
    }

    pub(crate) fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub(crate) fn bytes(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).expect("a file that the script wrote")
    }

    /// The script's first line is line 2, after the one that sets its folder.
    pub(crate) fn run_with(&self, script: &str, settings: Settings) -> Ran {
        let text = format!("set the folder to \"{}\"\n{script}", self.0.path().display());
        let program = Program::new("main.script", |run| {
            evaluate_script(run, run.program().text(), Dialect::Of2011)
        });
        let (program, console) = (program.listing(text.leak()), Arc::new(Console::captured()));
        let (arguments, host) = Default::default();
        let outcome =
            Job { program, settings, arguments, console: console.clone(), host }.execute();
        let written = console.take();
        let all = |stream| written.iter().filter(|it| it.0 == stream).map(|it| &*it.1).collect();
        Ran { output: all(Stream::Output), log: all(Stream::Log), outcome }
    }

    pub(crate) fn run(&self, script: &str) -> Ran {
        self.run_with(script, Settings::default())
    }

    /// What a script that passes prints, without the last line end.
    #[track_caller]
    pub(crate) fn output(&self, script: &str) -> String {
        let Ran { output, outcome, .. } = self.run(script);
        outcome.unwrap_or_else(|failure| panic!("{failure}\nafter printing:\n{output}"));
        output.strip_suffix('\n').unwrap_or(&output).to_owned()
    }

    /// Runs a script in which ` --> ` follows each statement that prints, with what it prints.
    #[track_caller]
    pub(crate) fn check(&self, script: &str) {
        let expected = script.lines().filter_map(|line| Some(line.split_once(" --> ")?.1));
        let expected = expected.collect::<Vec<_>>().join("\n").replace('⏎', "\n");
        let output = self.output(script);
        let mut pairs = output.split('\n').zip(expected.split('\n'));
        let first = pairs.find(|(printed, expected)| printed != expected);
        assert!(output == expected, "printed and expected: {first:?}\nin all:\n{output}");
    }

    /// Checks that `statements` throw an exception that a script can catch, and that says `part`.
    #[track_caller]
    pub(crate) fn throws(&self, statements: &str, part: &str) {
        let script =
            format!("try\n{statements}\ncatch problem\nput \"caught\" && problem\nend try");
        let output = self.output(&script);
        assert!(
            output.contains("caught ") && output.contains(part),
            "{statements}\ngave: {output}"
        );
    }
}

#[track_caller]
pub(crate) fn check(script: &str) {
    Scratch::new().check(script);
}

#[track_caller]
pub(crate) fn throws(statements: &str, part: &str) {
    Scratch::new().throws(statements, part);
}

/// Runs `body` in a process of its own, since variables and standard input belong to the process.
pub(crate) fn in_own_process(variables: &[(&str, &str)], input: &str, body: impl FnOnce()) {
    const MARK: &str = "LIBRARY_TEST_PROCESS";
    if env::var_os(MARK).is_some() {
        return body();
    }
    let name = std::thread::current().name().expect("a test's thread has its name").to_owned();
    let mut command = Command::new(env::current_exe().expect("the test binary"));
    command.args(["--exact", &name]).env(MARK, "1").envs(variables.iter().copied());
    command.stdin(Stdio::piped()).stdout(Stdio::piped());
    let mut child = command.spawn().expect("the test binary starts");
    child.stdin.take().expect("a pipe").write_all(input.as_bytes()).expect("room in the pipe");
    let said = child.wait_with_output().expect("the test's output").stdout;
    let said = String::from_utf8_lossy(&said);
    assert!(said.contains("ok. 1 passed"), "{said}");
}

/// The forms in which editors and spreadsheets save `text`.
pub(crate) fn as_people_save(text: &str) -> Vec<Vec<u8>> {
    let marked = format!("\u{feff}{text}");
    vec![
        text.into(),
        marked.clone().into(),
        marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        encoding_rs::WINDOWS_1252.encode(text).0.into(),
    ]
}
