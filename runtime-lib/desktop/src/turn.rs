//! One script at a time on a desktop that others share, whatever process each runs in.

use std::fs::{File, TryLockError};
use std::io::ErrorKind;
use std::time::Duration;

use reenact_core::{DesktopRequest, Failure, Result};

/// The right to use a desktop, until this is dropped or the process ends.
pub(crate) struct Turn {
    _lock: File,
}

impl Turn {
    pub(crate) fn wait_for(desktop: &str, request: &DesktopRequest<'_>) -> Result<Self> {
        let name = desktop.replace(|c: char| !c.is_ascii_alphanumeric(), "_");
        let path = std::env::temp_dir().join(format!("reenact-{name}.lock"));
        let fault = |error| Failure::error(format!("cannot lock {}: {error}", path.display()));
        // Reading is enough to lock a file, and works on one that another user made.
        let lock = match File::create_new(&path) {
            Err(error) if error.kind() == ErrorKind::AlreadyExists => File::open(&path),
            created => created,
        };
        let lock = lock.map_err(fault)?;
        let try_lock = || match lock.try_lock() {
            Ok(()) => Ok(Some(())),
            Err(TryLockError::WouldBlock) => Ok(None),
            Err(TryLockError::Error(error)) => Err(fault(error)),
        };
        if try_lock()?.is_none() {
            request.console.log("note: waiting for another script to leave this desktop");
            request.control.untimed(|| request.control.poll(Duration::MAX, try_lock))?;
        }
        Ok(Self { _lock: lock })
    }
}
