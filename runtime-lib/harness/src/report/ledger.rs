//! The events of a run, a line of JSON each: in memory, or in a file that its processes share.

use std::fs::{self, File};
use std::io::{self, Read, Seek, Write};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicU64, Ordering};
use std::{env, process};

use reenact_core::Result;
use serde_json::Value;

use super::{cannot_write, create_parent, milliseconds_since_1970};

pub(super) struct Ledger {
    /// What is not in the file, which for a run of one process is everything.
    lines: String,
    file: Option<(PathBuf, File)>,
}

/// A name for the run that this process is a part of, if a test runner started it.
pub(crate) fn shared_run() -> Option<String> {
    env::var("NEXTEST_RUN_ID").ok().or_else(cargo_test)
}

/// `cargo test` runs a package's test binaries one after another.
#[cfg(target_os = "linux")]
fn cargo_test() -> Option<String> {
    let parent = std::os::unix::process::parent_id();
    let stat = fs::read_to_string(format!("/proc/{parent}/stat")).ok()?;
    // In containers cargo has the same id every time, but not the same start.
    let start = stat.split_once(" (cargo) ")?.1.split(' ').nth(19)?;
    let boot = fs::read_to_string("/proc/sys/kernel/random/boot_id").unwrap_or_default();
    Some(format!("{} {parent} {start}", boot.trim()))
}

#[cfg(not(target_os = "linux"))]
fn cargo_test() -> Option<String> {
    None
}

pub(crate) fn fresh_id() -> String {
    static COUNT: AtomicU64 = AtomicU64::new(0);
    let count = COUNT.fetch_add(1, Ordering::Relaxed);
    format!("{:x}-{:x}-{count}", milliseconds_since_1970(), process::id())
}

impl Ledger {
    /// The file is hidden beside `output`. The first process of a run calls `clear`.
    pub(super) fn open(
        output: &Path,
        run: Option<&str>,
        clear: impl FnOnce() -> io::Result<()>,
    ) -> io::Result<Self> {
        create_parent(output)?;
        let Some(run) = run else {
            return clear().map(|()| Self { lines: String::new(), file: None });
        };
        let name = output.file_name().unwrap_or_default().to_string_lossy();
        let path = output.with_file_name(format!(".{name}.ledger"));
        let mut file =
            File::options().read(true).write(true).create(true).truncate(false).open(&path)?;
        file.lock()?;
        let (heading, mut found) = (format!("{}\n", Value::from(run)), Vec::new());
        (&file).take(heading.len() as u64).read_to_end(&mut found)?;
        if found != heading.as_bytes() {
            clear()?;
            file.set_len(0)?;
            file.rewind()?;
            file.write_all(heading.as_bytes())?;
        }
        file.unlock()?;
        Ok(Self { lines: String::new(), file: Some((path, file)) })
    }

    pub(super) fn is_own(&self) -> bool {
        self.file.is_none()
    }

    pub(super) fn add(&mut self, event: &Value) {
        // The line end in front parts it from a line that a killed process left unfinished.
        self.lines += &format!("\n{event}");
    }

    /// Gives `reader` all events so far. No other process adds any until it returns.
    pub(super) fn read(
        &mut self,
        reader: impl FnOnce(&mut dyn Iterator<Item = Value>) -> Result<()>,
    ) -> Result<()> {
        let read = |text: &str| reader(&mut text.lines().flat_map(serde_json::from_str::<Value>));
        let Some((path, file)) = &mut self.file else {
            return read(&self.lines);
        };
        let (mut all, fault) = (Vec::new(), |error| cannot_write(path, &error));
        let known =
            file.lock().and_then(|()| file.rewind()).and_then(|()| file.read_to_end(&mut all));
        let result = known.map_err(fault).and_then(|length| {
            let stored = file.write_all(self.lines.as_bytes());
            all.extend(self.lines.as_bytes());
            match stored {
                Ok(()) => self.lines.clear(),
                Err(_) => _ = file.set_len(length as u64),
            }
            read(&String::from_utf8_lossy(&all)).and(stored.map_err(fault))
        });
        result.and(file.unlock().map_err(fault))
    }
}
