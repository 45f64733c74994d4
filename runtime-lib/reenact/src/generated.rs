//! What only generated code calls.

use std::path::Path;

pub use reenact_core::Program;
use reenact_core::walk::{files_under, with_slashes};
use reenact_core::{Failure, Result};
#[cfg(feature = "desktop")]
pub use reenact_desktop::open as open_desktop;
#[cfg(feature = "interface")]
pub use reenact_desktop::open_with_interface;
pub use reenact_harness::main;
#[cfg(feature = "macros")]
pub use reenact_macros::{file, inline, suite};
#[cfg(feature = "web")]
pub use reenact_web::open as open_browser;

use crate::Script;

pub fn script(program: Program) -> Script {
    Script::new(program)
}

/// What a macro gives when it has reported an error.
pub fn stand_in() -> Script {
    script(Program::new("", |_| Err(Failure::refused("the script has errors"))))
}

/// The body of a script's `#[test]`.
pub fn test(program: Program, prepare: fn(Script) -> Script) -> Result<()> {
    prepare(script(program)).run_in_suite().map(drop)
}

#[cfg(not(feature = "desktop"))]
pub fn open_desktop(
    _: &reenact_core::DesktopRequest<'_>,
) -> Result<Box<dyn reenact_core::Desktop>> {
    Err(Failure::refused("this program was built without a desktop")
        .hint("turn on the feature `desktop` of the crate `reenact`"))
}

#[cfg(not(feature = "web"))]
pub fn open_browser(
    _: &reenact_core::browser::Request<'_>,
) -> Result<Box<dyn reenact_core::browser::Browser>> {
    Err(Failure::refused("this program was built without a browser")
        .hint("turn on the feature `web` of the crate `reenact`"))
}

#[cfg(not(feature = "interface"))]
pub fn open_with_interface(
    _: &reenact_core::DesktopRequest<'_>,
) -> Result<Box<dyn reenact_core::Desktop>> {
    Err(Failure::refused("this program was built without access to windows and controls")
        .hint("turn on the feature `interface` of the crate `reenact`"))
}

/// Fails if `folder` holds a script that was not there when the suite was compiled. Cargo notices
/// edits by itself, but not new files.
pub fn check_suite(folder: &str, extensions: &[&str], compiled: &[&str]) -> Result<()> {
    // A test binary that was copied to another machine has no folder to compare with.
    if !Path::new(folder).is_dir() {
        return Ok(());
    }
    let present = files_under(Path::new(folder), extensions)
        .map_err(|error| Failure::refused(format!("cannot read the folder {error}")))?;
    let mut present = present.iter().map(|path| with_slashes(path));
    present.find(|name| !compiled.contains(&name.as_str())).map_or(Ok(()), |name| {
        let message = format!("{folder}/{name} is newer than this suite, and is not in it");
        Err(Failure::refused(message).hint(
            "save the file that calls `suite!` again. To have new scripts picked up, add a \
             build.rs that prints `cargo::rerun-if-changed=` and the folder",
        ))
    })
}
