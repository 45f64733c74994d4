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

const CONTROLS: &str = "finding windows and controls";
const DBUS: Tool = Tool { program: "dbus-daemon", package: "dbus", purpose: CONTROLS };
const AT_SPI: Tool =
    Tool { program: "at-spi-bus-launcher", package: "at-spi2-core", purpose: CONTROLS };

/// The programs that this crate starts.
pub const TOOLS: &[Tool] = &[XVFB, OPENBOX, DBUS, AT_SPI];

/// Like [`open`], for a script that looks at windows and controls. A private desktop gets its buses.
#[cfg(feature = "interface")]
pub fn open_with_interface(request: &DesktopRequest<'_>) -> Result<Box<dyn Desktop>> {
    #[cfg(target_os = "linux")]
    if !matches!(request.settings.target, Some(Target::Vnc(_))) {
        return Ok(Box::new(linux::LinuxDesktop::open_with_interface(request)?));
    }
    open(request)
}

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
