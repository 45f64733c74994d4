//! What each command does to the object that it matched.

use reenact_core::interface::{Arrangement, Bounds, Range, Role, Widget, Window};
use reenact_core::{Control, Failure, Result, Session};

use super::survey::Candidate;
use crate::commands::Command;

/// Why `command` cannot be carried out on `object`.
pub(super) fn obstacle(command: Command, object: &Candidate) -> Option<&'static str> {
    let (window, path) = (&object.window, object.path());
    match command {
        _ if path.last().is_some_and(|last| !last.is_enabled) => Some("it is disabled"),
        _ if path.iter().any(|owner| !owner.is_enabled) => {
            Some("the menu that holds it is disabled")
        }
        Command::SelectByKey if path.last().is_some_and(|last| last.shortcut.is_empty()) => {
            Some("it has no keyboard equivalent")
        }
        Command::Close if !window.can_close => Some("it has no close box"),
        Command::Zoom if !window.can_maximize => Some("it has no zoom box"),
        Command::SizeTo { .. } | Command::SizeBy(_) if !window.can_resize => {
            Some("it has no size box")
        }
        _ => None,
    }
}

pub(super) fn carry_out(
    command: Command,
    object: &Candidate,
    session: &mut Session,
    control: &Control,
) -> Result<()> {
    let (window, path) = (&*object.window, object.path());
    let Some(&widget) = path.last() else {
        return session.interface()?.arrange(window, arrangement(command, window));
    };
    match command {
        Command::SelectByKey => session.press_shortcut(window, &widget.shortcut),
        Command::ScrollTo(_) | Command::ScrollBy(_) => {
            session.interface()?.set_value(widget, scrolled(command, widget)?)
        }
        _ if matches!(widget.role, Role::MenuItem | Role::ComboBox) => {
            session.choose(window, &path, control)
        }
        _ => session.click_widget(window, widget),
    }
}

fn arrangement(command: Command, window: &Window) -> Arrangement {
    let Bounds { left, top, .. } = window.bounds;
    let (width, height) = (window.bounds.width(), window.bounds.height());
    let plus = |pixels: i32, change: i16| pixels + i32::from(change);
    Arrangement::Place(match command {
        Command::DragTo([x, y]) => Bounds::at(x.into(), y.into(), width, height),
        Command::DragBy([x, y]) => Bounds::at(plus(left, x), plus(top, y), width, height),
        Command::SizeTo { width: across, height: down } => {
            Bounds::at(left, top, across.map_or(width, i32::from), down.map_or(height, i32::from))
        }
        Command::SizeBy([x, y]) => Bounds::at(left, top, plus(width, x), plus(height, y)),
        Command::Close => return Arrangement::Close,
        Command::Zoom => return Arrangement::Zoom,
        _ => return Arrangement::Raise,
    })
}

/// The value that a scroll bar is to have. A relative move is a part of the way that remains.
fn scrolled(command: Command, bar: &Widget) -> Result<f64> {
    let Range { least, value, most } = bar
        .range
        .ok_or_else(|| Failure::error("the application does not tell this scroll bar's range"))?;
    let part = |[above, below]: [i16; 2]| f64::from(above) / f64::from(below);
    let wished = match command {
        Command::ScrollTo(fraction) => least + part(fraction) * (most - least),
        Command::ScrollBy(fraction) if fraction[0] < 0 => value + part(fraction) * (value - least),
        Command::ScrollBy(fraction) => value + part(fraction) * (most - value),
        _ => value,
    };
    Ok(wished.min(most).max(least))
}
