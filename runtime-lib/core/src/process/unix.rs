//! A process and its descendants, found by their group and by a mark in their environment.

use std::io::{self, PipeWriter, Write};
use std::os::unix::process::CommandExt;
use std::path::Path;
use std::process::{Child, Command, Stdio};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};
use std::time::{Duration, Instant};

use rustix::process::{self, Pid, Signal, WaitId, WaitIdOptions};

use super::procfs;
use crate::Control;

/// Children inherit this variable, so it finds even those that leave the process group.
const MARKER: &str = "REENACT_STARTED_BY";
/// How long a process gets to end by itself, and then how long to vanish once killed.
const PATIENCE: Duration = Duration::from_secs(2);

/// Runs if this process is killed outright: its input, which only this process holds, then ends.
/// It is given the family's mark, and maybe a folder to delete.
const GUARD: &str = r#"read group; read _
PATH=/usr/bin:/bin:$PATH mark=$1
send() {
    kill "-$1" "-$group"; missed=$?
    for id in $(grep -lzxF "$mark" /proc/[0-9]*/environ | cut -d / -f 3); do
        kill "-$1" "$id" && missed=0
    done
    return $missed
}
send TERM && send CONT && sleep 2 && send KILL
[ -z "$2" ] || rm -rf "$2""#;

pub struct Process {
    /// Not reaped before the end, so that no other process can be given its group's number.
    child: Child,
    serial: String,
    guard: Child,
    _guard_input: PipeWriter,
    is_ending: Arc<AtomicBool>,
}

#[derive(Clone, Copy)]
pub enum Exit {
    Status(i32),
    Signal(i32),
}

/// Looks at a process from another thread.
pub struct Watch {
    id: Pid,
    is_ending: Arc<AtomicBool>,
}

impl Process {
    /// `scratch` is a folder to delete if this program is killed before it can do so itself.
    pub fn start(
        command: &mut Command,
        scratch: Option<&Path>,
        control: &Control,
    ) -> io::Result<Self> {
        static STARTED: AtomicU64 = AtomicU64::new(0);
        let serial = format!("{}.{}", std::process::id(), STARTED.fetch_add(1, Ordering::Relaxed));
        let (reader, mut guard_input) = io::pipe()?;
        let mut guard = Command::new("/bin/sh")
            .args(["-c", GUARD, "reenact-guard", &format!("{MARKER}={serial}")])
            .args(scratch)
            .process_group(0)
            .stdin(reader)
            .stdout(Stdio::null())
            .stderr(Stdio::null())
            .spawn()?;
        let started = command.env(MARKER, &serial).process_group(0).spawn();
        let child = started.inspect_err(|_| dismiss(&mut guard))?;
        let told = writeln!(guard_input, "{}", child.id());
        let is_ending = Arc::default();
        let process = Self { child, serial, guard, _guard_input: guard_input, is_ending };
        let watch = process.watch();
        control.if_stuck(move || watch.kill());
        told.map(|()| process)
    }

    /// Starts a process that joins this one's family, at no cost beyond its own.
    pub fn adopt(&self, command: &mut Command) -> io::Result<Child> {
        command.env(MARKER, &self.serial).process_group(self.child.id().cast_signed()).spawn()
    }

    /// Notes that an adopted process has ended. Its children are still of the family.
    pub fn release(&self, _id: u32) {}

    pub fn watch(&self) -> Watch {
        Watch { id: Pid::from_child(&self.child), is_ending: self.is_ending.clone() }
    }

    pub fn exit(&self) -> Option<Exit> {
        self.watch().exit(WaitIdOptions::NOHANG)
    }

    /// As a shell reports it, once the process has ended.
    pub fn exit_code(&self) -> Option<i32> {
        self.exit().map(|exit| match exit {
            Exit::Status(code) => code,
            Exit::Signal(signal) => 128 + signal,
        })
    }

    /// Whether dropping it would end nothing.
    pub fn is_over(&self) -> bool {
        cfg!(target_os = "linux") && self.family().is_empty()
    }

    /// The living processes among this one and its descendants.
    pub fn family(&self) -> Vec<i32> {
        let group = self.child.id().cast_signed();
        if !cfg!(target_os = "linux") {
            return Vec::from_iter(self.is_running().then_some(group));
        }
        let marker = format!("{MARKER}={}", self.serial);
        procfs::living()
            .filter(|one| one.group == group || procfs::has_in_environment(one.id, &marker))
            .map(|one| one.id)
            .collect()
    }

    pub fn is_running(&self) -> bool {
        let options = WaitIdOptions::NOHANG | WaitIdOptions::EXITED | WaitIdOptions::NOWAIT;
        matches!(process::waitid(WaitId::Pid(Pid::from_child(&self.child)), options), Ok(None))
    }

    /// Sends `signal` to the whole family, and gives whether all of it then ended.
    fn end_with(&self, signal: Signal) -> bool {
        let start = Instant::now();
        let mut signalled = Vec::new();
        while start.elapsed() < PATIENCE {
            let family = self.family();
            if family.is_empty() {
                return true;
            }
            for id in family.iter().filter(|id| !signalled.contains(*id)) {
                // An error means that it has just ended. A stopped one must go on, to end.
                for signal in [signal, Signal::CONT] {
                    let _ = Pid::from_raw(*id).map(|id| process::kill_process(id, signal));
                }
            }
            signalled = family;
            std::thread::sleep(Duration::from_millis(2));
        }
        false
    }
}

fn dismiss(guard: &mut Child) {
    let _ = guard.kill();
    let _ = guard.wait();
}

impl Drop for Process {
    fn drop(&mut self) {
        self.is_ending.store(true, Ordering::SeqCst);
        let has_ended = self.end_with(Signal::TERM) || self.end_with(Signal::KILL);
        // Without `/proc`, this is the only way to reach the descendants.
        let _ = process::kill_process_group(Pid::from_child(&self.child), Signal::KILL);
        dismiss(&mut self.guard);
        if has_ended {
            let _ = self.child.wait();
        }
    }
}

impl Watch {
    /// Waits for the process to end. Gives `None` if it was this program that ended it.
    pub fn wait(&self) -> Option<Exit> {
        self.exit(WaitIdOptions::empty())
    }

    fn exit(&self, options: WaitIdOptions) -> Option<Exit> {
        let options = options | WaitIdOptions::EXITED | WaitIdOptions::NOWAIT;
        let wait = || process::waitid(WaitId::Pid(self.id), options);
        let status = rustix::io::retry_on_intr(wait).ok()??;
        let exit = match status.exit_status() {
            // How a shell reports that its command was killed.
            Some(code @ 129..=192) => Exit::Signal(code - 128),
            Some(code) => Exit::Status(code),
            None => Exit::Signal(status.terminating_signal()?),
        };
        (!self.is_ending.load(Ordering::SeqCst)).then_some(exit)
    }

    fn kill(&self) {
        if !self.is_ending.swap(true, Ordering::SeqCst) {
            let _ = process::kill_process_group(self.id, Signal::KILL);
        }
    }
}

impl std::fmt::Display for Exit {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match *self {
            Self::Status(code) => write!(f, "exited with status {code}"),
            Self::Signal(signal) => match signal_hook::low_level::signal_name(signal) {
                Some(name) => write!(f, "was killed by {name}"),
                None => write!(f, "was killed by signal {signal}"),
            },
        }
    }
}
