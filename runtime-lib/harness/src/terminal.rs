//! Writing to the terminal without a panic when its reader has gone.

use std::fmt::Display;
use std::io::{self, Write};

use reenact_core::{Failure, Result};

/// A result, on standard output. A reader that has seen enough, such as `head`, is no fault.
pub fn output(text: &str) -> Result<()> {
    let mut stdout = io::stdout().lock();
    match stdout.write_all(text.as_bytes()).and_then(|()| stdout.flush()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(Failure::stopped(format!("cannot write the output: {error}")))
        }
        _ => Ok(()),
    }
}

/// A line on standard error.
pub fn note(line: impl Display) {
    let _ = io::stderr().write_all(format!("{line}\n").as_bytes());
}
