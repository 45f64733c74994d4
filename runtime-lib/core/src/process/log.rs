//! What a child process says, in the run's log.

use std::io::{self, BufRead, BufReader, PipeReader, Read};
use std::sync::Arc;
use std::sync::mpsc::{self, Receiver};
use std::thread;
use std::time::Duration;

use crate::Console;

/// Copies a process's output to the run's log. Dropping it waits for the last lines.
pub struct Log {
    finished: Receiver<()>,
}

impl Log {
    pub fn copy(output: PipeReader, console: Arc<Console>) -> io::Result<Self> {
        const LONGEST_LINE: u64 = 64 * 1024;
        let (running, finished) = mpsc::channel();
        thread::Builder::new().spawn(move || {
            let _running = running;
            let (mut output, mut line) = (BufReader::new(output), Vec::new());
            while let Ok(1..) = output.by_ref().take(LONGEST_LINE).read_until(b'\n', &mut line) {
                console.log(String::from_utf8_lossy(&line).trim_end_matches('\n'));
                line.clear();
            }
        })?;
        Ok(Self { finished })
    }
}

impl Drop for Log {
    fn drop(&mut self) {
        // The limit is for a pipe that was passed to a process beyond our reach.
        let _ = self.finished.recv_timeout(Duration::from_secs(1));
    }
}
