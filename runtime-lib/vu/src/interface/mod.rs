//! The windows, menus and controls of the target: candidates for the matcher, and the commands
//! that act on them.

use std::rc::Rc;

use reenact_core::{Failure, Result};

use crate::commands::Command;
use crate::{Context, Descriptor, Kind, Value};

/// Every object that `wanted` could match, with all its traits. Its type is a window, a content
/// item, a menu, a menu item, an application or a screen.
pub(crate) fn candidates(cx: &Context<'_>, wanted: &Descriptor) -> Result<Vec<Rc<Descriptor>>> {
    if wanted.kind != Kind::Screen {
        return Ok(Vec::new());
    }
    let size = cx.frame.desktop(|desktop| desktop.screen_size())?;
    let bounds = Value::numbers([0, 0, size.width, size.height]);
    Ok(vec![Rc::new(Descriptor::new(Kind::Screen).with('r', bounds).with('m', true))])
}

/// Carries out `command` on the best match of `wanted`, whose type suits the command.
pub(crate) fn perform(cx: &Context<'_>, wanted: &Descriptor, command: Command) -> Result<()> {
    cx.choose(wanted, &candidates(cx, wanted)?)?;
    Err(Failure::error(format!("cannot {}: nothing matches {wanted}", command.name())))
}
