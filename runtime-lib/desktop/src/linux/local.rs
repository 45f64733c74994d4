//! The user's own X display.

use std::env;

use reenact_core::{Failure, Result};

use super::x11::Display;

/// Fails where input would go nowhere, so that a script can never pass without having acted.
pub(super) fn connect() -> Result<Display> {
    const WAYLAND: &str = "it is a Wayland session, which ignores input sent through X11";
    let unusable = |cause: &str| {
        Failure::error(format!("cannot use the local desktop: {cause}")).hint(
            "--target private starts a desktop for the script, and --target dry-run prints its \
             actions",
        )
    };
    let variable = |name| env::var(name).ok().filter(|value| !value.is_empty());
    let name = variable("DISPLAY").ok_or_else(|| match variable("WAYLAND_DISPLAY") {
        Some(_) => unusable(WAYLAND),
        None => unusable("there is no display, as DISPLAY is not set"),
    })?;
    let display = Display::connect(&name).map_err(|failure| unusable(failure.message()))?;
    if display.is_xwayland()? { Err(unusable(WAYLAND)) } else { Ok(display) }
}
