//! A child process that cannot outlive its run, nor leave children that do.

mod log;
#[cfg(unix)]
pub mod procfs;
#[cfg(unix)]
mod unix;
#[cfg(windows)]
mod windows;

pub use log::Log;
#[cfg(unix)]
pub use unix::{Exit, Process, Watch};
#[cfg(windows)]
pub use windows::Process;
