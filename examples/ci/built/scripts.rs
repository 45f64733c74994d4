//! Lets nextest list and run the tests of `bin`, a binary from `reenact build` in this folder.

use std::os::unix::process::CommandExt;
use std::process::{Command, ExitCode};

fn main() -> ExitCode {
    let error = Command::new("./bin").args(std::env::args_os().skip(1)).exec();
    eprintln!("cannot run ./bin: {error}");
    ExitCode::FAILURE
}
