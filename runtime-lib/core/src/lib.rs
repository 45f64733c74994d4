//! What every language's runtime stands on: a run and its call frames, failures, settings, and the
//! traits that a desktop and a browser implement.
//!
//! This crate is a part of reenact's inside. Programs use the `reenact` crate.

pub mod browser;
pub mod cast;
mod console;
mod control;
mod desktop;
mod dry_run;
mod failure;
pub mod files;
mod frame;
mod host;
pub mod interface;
pub mod journal;
pub mod limits;
mod one_of_each;
pub mod parameters;
mod picture;
pub mod process;
mod program;
mod run;
mod secrets;
mod session;
pub mod settings;
pub mod signals;
mod target;
pub mod tools;
pub mod urls;
pub mod walk;

pub use console::{Console, Stream};
pub use control::Control;
pub use desktop::{Button, Desktop, DesktopRequest, Key, OpenDesktop, Point, Rgb, Size};
pub use failure::{Failure, FailureKind, Place, Result};
pub use frame::Frame;
pub use host::{Datum, Host, HostFunction};
pub use one_of_each::OneOfEach;
pub use picture::{Picture, Rect};
pub use program::{Entry, Program};
pub use run::{Fork, Job, Run};
pub use secrets::without_credentials;
pub use session::Session;
pub use settings::Settings;
pub use target::{Target, VncServer};

use std::sync::{Mutex, MutexGuard, PoisonError};
use std::thread::JoinHandle;

/// Locks `mutex` even if a thread panicked with it, since clean-up has to go on after a panic.
pub fn lock<T: ?Sized>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

pub fn spawn(work: impl FnOnce() + Send + 'static) -> Result<JoinHandle<()>> {
    let started = std::thread::Builder::new().spawn(work);
    started.map_err(|error| Failure::error(format!("cannot start a thread: {error}")))
}

pub fn panic_message(panic: &dyn std::any::Any) -> &str {
    let text = panic.downcast_ref::<String>().map(String::as_str);
    text.or(panic.downcast_ref::<&str>().copied()).unwrap_or("no message")
}
