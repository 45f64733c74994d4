//! The real desktops that scripts drive: the user's own, private ones, and VNC servers'.
//!
//! This crate is a part of reenact's inside. Programs use the `reenact` crate.

mod input;
mod keysym;
#[cfg(target_os = "linux")]
mod linux;
mod turn;
mod vnc;

use reenact_core::tools::Tool;
use reenact_core::{Desktop, DesktopRequest, Failure, Result, Target};

const XVFB: Tool = Tool { program: "Xvfb", package: "xvfb", purpose: "a private desktop" };
const OPENBOX: Tool = Tool { program: "openbox", package: "openbox", purpose: "a private desktop" };

/// The programs that this crate starts.
pub const TOOLS: &[Tool] = &[XVFB, OPENBOX];

/// Opens the desktop that the settings name, and launches the application on it.
pub fn open(request: &DesktopRequest<'_>) -> Result<Box<dyn Desktop>> {
    if request.settings.launch.is_some() && !cfg!(target_os = "linux") {
        return Err(Failure::refused("--launch needs Linux").hint("start the application first"));
    }
    Ok(match &request.settings.target {
        Some(Target::Vnc(server)) => Box::new(vnc::VncDesktop::open(server, request)?),
        #[cfg(target_os = "linux")]
        _ => Box::new(linux::LinuxDesktop::open(request)?),
        #[cfg(not(target_os = "linux"))]
        Some(Target::Private) => {
            return Err(
                Failure::refused("a private desktop needs Linux").hint("use --target local")
            );
        }
        #[cfg(not(target_os = "linux"))]
        _ => Box::new(input::Input::open(None, Some(turn::Turn::wait_for("desktop", request)?))?),
    })
}
