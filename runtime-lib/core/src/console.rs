//! Where one run's output and log go.

use std::io::{self, Write};
use std::sync::{Arc, Mutex};

use crate::journal::Journal;
use crate::{Failure, Result, lock};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stream {
    /// What the script prints.
    Output,
    /// Everything else: warnings, logs, the application's own output.
    Log,
}

pub struct Console {
    mode: Mode,
    state: Mutex<State>,
    journal: Mutex<Option<Arc<Journal>>>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Mode {
    Direct,
    Captured,
    Echoed,
}

#[derive(Default)]
struct State {
    /// In `Direct` mode, output that is not yet written; otherwise everything, in order.
    chunks: Vec<(Stream, String)>,
    bytes: usize,
}

const FLUSH_BYTES: usize = 32 * 1024;
const CAPTURE_BYTES: usize = 256 * 1024 * 1024;

impl Console {
    /// Writes to the process's standard output and error.
    pub fn direct() -> Self {
        Self::new(Mode::Direct)
    }

    /// Keeps everything for [`Console::take`].
    pub fn captured() -> Self {
        Self::new(Mode::Captured)
    }

    /// Keeps everything, and also prints it in the way that libtest captures.
    pub fn echoed() -> Self {
        Self::new(Mode::Echoed)
    }

    fn new(mode: Mode) -> Self {
        Self { mode, state: Mutex::default(), journal: Mutex::default() }
    }

    /// From now on, what runs with this console do and say also goes into `journal`.
    pub fn keep_in(&self, journal: Option<Arc<Journal>>) {
        *lock(&self.journal) = journal;
    }

    pub fn journal(&self) -> Option<Arc<Journal>> {
        lock(&self.journal).clone()
    }

    pub fn print(&self, text: &str) -> Result<()> {
        self.write(Stream::Output, text)
    }

    /// Adds a line to the log.
    pub fn log(&self, line: &str) {
        // A log that cannot be written has nowhere to say so, and must not fail the clean-up.
        let _ = self.write(Stream::Log, &format!("{line}\n"));
    }

    pub fn write(&self, stream: Stream, text: &str) -> Result<()> {
        let mut state = lock(&self.state);
        if self.mode != Mode::Direct && state.bytes + text.len() > CAPTURE_BYTES {
            let message = format!(
                "the script printed more than a test can hold: the limit is {} MB",
                CAPTURE_BYTES >> 20
            );
            return Err(Failure::stopped(message)
                .hint("`reenact run` passes output through without holding it"));
        }
        if let Some(journal) = &*lock(&self.journal) {
            journal.said(stream, text);
        }
        state.bytes += text.len();
        match state.chunks.last_mut() {
            Some((last, chunk)) if *last == stream => chunk.push_str(text),
            _ => state.chunks.push((stream, text.to_owned())),
        }
        match (self.mode, stream) {
            (Mode::Direct, _) if stream == Stream::Log || state.bytes >= FLUSH_BYTES => {
                return state.write_out();
            }
            (Mode::Echoed, Stream::Output) => print!("{text}"),
            (Mode::Echoed, Stream::Log) => eprint!("{text}"),
            _ => {}
        }
        Ok(())
    }

    pub fn flush(&self) -> Result<()> {
        match self.mode {
            Mode::Direct => lock(&self.state).write_out(),
            Mode::Captured | Mode::Echoed => Ok(()),
        }
    }

    /// Like `flush`, but never waits behind a writer that is blocked on a full pipe.
    pub(crate) fn flush_if_idle(&self) -> Result<()> {
        match (self.mode, self.state.try_lock()) {
            (Mode::Direct, Ok(mut state)) => state.write_out(),
            _ => Ok(()),
        }
    }

    /// What was kept, in the order it was written.
    pub fn take(&self) -> Vec<(Stream, String)> {
        std::mem::take(&mut *lock(&self.state)).chunks
    }
}

impl State {
    fn write_out(&mut self) -> Result<()> {
        self.bytes = 0;
        for (stream, text) in self.chunks.drain(..) {
            if stream == Stream::Log {
                let _ = io::stderr().write_all(text.as_bytes());
                continue;
            }
            let mut stdout = io::stdout().lock();
            let written = stdout.write_all(text.as_bytes()).and_then(|()| stdout.flush());
            written.map_err(|error| {
                Failure::stopped(format!("cannot write the script's output: {error}"))
            })?;
        }
        Ok(())
    }
}
