//! The real desktops that scripts drive: the user's own, and private ones.
//!
//! This crate is a part of reenact's inside. Programs use the `reenact` crate.

mod input;
#[cfg(target_os = "linux")]
mod linux;
mod turn;

use reenact_core::tools::Tool;
use reenact_core::{Desktop, DesktopRequest, Result};

const XVFB: Tool = Tool { program: "Xvfb", package: "xvfb", purpose: "a private desktop" };
const OPENBOX: Tool = Tool { program: "openbox", package: "openbox", purpose: "a private desktop" };

/// The programs that this crate starts.
pub const TOOLS: &[Tool] = &[XVFB, OPENBOX];

/// Opens the desktop that the settings name, and launches the application on it.
#[cfg(target_os = "linux")]
pub fn open(request: &DesktopRequest<'_>) -> Result<Box<dyn Desktop>> {
    Ok(Box::new(linux::LinuxDesktop::open(request)?))
}

/// Opens the user's own desktop, which is the only one that this system has.
#[cfg(not(target_os = "linux"))]
pub fn open(request: &DesktopRequest<'_>) -> Result<Box<dyn Desktop>> {
    use reenact_core::{Failure, Target};
    if request.settings.target == Some(Target::Private) {
        return Err(Failure::refused("a private desktop needs Linux").hint("use --target local"));
    }
    if request.settings.launch.is_some() {
        return Err(Failure::refused("--launch needs Linux").hint("start the application first"));
    }
    let turn = turn::Turn::wait_for("desktop", request)?;
    Ok(Box::new(input::Input::open(None, Some(turn))?))
}
