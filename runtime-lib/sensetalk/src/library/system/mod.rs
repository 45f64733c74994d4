//! The machine that a script runs on, and the programs on it.

#[cfg_attr(unix, path = "unix.rs")]
#[cfg_attr(windows, path = "windows.rs")]
pub(super) mod host;
mod information;
mod shell;
mod sound;

pub use information::*;
pub use shell::*;
pub use sound::*;
