//! Windows has no process groups, so what ends is the tree below a process that is still running.

use std::io;
use std::path::Path;
use std::process::{Child, Command, Stdio};
use std::sync::Mutex;

use crate::{Control, lock};

pub struct Process {
    child: Mutex<Child>,
    /// The processes that it adopted, and that may be running.
    adopted: Mutex<Vec<u32>>,
}

impl Process {
    pub fn start(command: &mut Command, _: Option<&Path>, _: &Control) -> io::Result<Self> {
        Ok(Self { child: command.spawn()?.into(), adopted: Mutex::default() })
    }

    pub fn is_running(&self) -> bool {
        matches!(lock(&self.child).try_wait(), Ok(None))
    }

    pub fn exit_code(&self) -> Option<i32> {
        lock(&self.child).try_wait().ok()?.map(|status| status.code().unwrap_or(1))
    }

    /// Whether dropping it would end nothing.
    pub fn is_over(&self) -> bool {
        !self.is_running() && lock(&self.adopted).is_empty()
    }

    /// Starts a process that ends with this one.
    pub fn adopt(&self, command: &mut Command) -> io::Result<Child> {
        command.spawn().inspect(|child| lock(&self.adopted).push(child.id()))
    }

    /// Notes that an adopted process has ended, so that its number may be another's.
    pub fn release(&self, id: u32) {
        lock(&self.adopted).retain(|&adopted| adopted != id);
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        let mut child = lock(&self.child);
        for id in lock(&self.adopted).iter().chain([&child.id()]) {
            let mut kill = Command::new("taskkill");
            kill.args(["/F", "/T", "/PID", &id.to_string()]);
            let _ = kill.stdout(Stdio::null()).stderr(Stdio::null()).status();
        }
        let _ = child.wait();
    }
}
