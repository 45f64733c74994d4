//! What the window manager says of windows, and asking it to arrange them, by the EWMH standard.

use reenact_core::interface::{Arrangement, Bounds, Monitor, Style, Window};
use reenact_core::{Failure, Result};
use x11rb::protocol::randr::ConnectionExt as _;
use x11rb::protocol::xproto::{Atom, AtomEnum, ClientMessageEvent, ConnectionExt as _, EventMask};

use super::Display;

x11rb::atom_manager! {
    pub(super) Hints: HintsCookie {
        AT_SPI_BUS,
        _GTK_FRAME_EXTENTS,
        _NET_ACTIVE_WINDOW,
        _NET_CLIENT_LIST_STACKING,
        _NET_CLOSE_WINDOW,
        _NET_MOVERESIZE_WINDOW,
        _NET_WM_ACTION_CLOSE,
        _NET_WM_ACTION_MAXIMIZE_VERT,
        _NET_WM_ACTION_RESIZE,
        _NET_WM_ALLOWED_ACTIONS,
        _NET_WM_NAME,
        _NET_WM_STATE,
        _NET_WM_STATE_HIDDEN,
        _NET_WM_STATE_MAXIMIZED_HORZ,
        _NET_WM_STATE_MAXIMIZED_VERT,
        _NET_WM_STATE_MODAL,
        _NET_WM_WINDOW_TYPE,
        _NET_WM_WINDOW_TYPE_DESKTOP,
        _NET_WM_WINDOW_TYPE_DIALOG,
        _NET_WM_WINDOW_TYPE_DOCK,
        _NET_WM_WINDOW_TYPE_DROPDOWN_MENU,
        _NET_WM_WINDOW_TYPE_MENU,
        _NET_WM_WINDOW_TYPE_NORMAL,
        _NET_WM_WINDOW_TYPE_NOTIFICATION,
        _NET_WM_WINDOW_TYPE_POPUP_MENU,
        _NET_WM_WINDOW_TYPE_TOOLBAR,
        _NET_WM_WINDOW_TYPE_TOOLTIP,
        _NET_WM_WINDOW_TYPE_UTILITY,
    }
}

/// Says that a request comes from the user, so that a window manager does not second-guess it.
const FROM_USER: u32 = 2;

impl Display {
    /// From the front to the back.
    pub(in crate::linux) fn stacked_windows(&self) -> Result<Vec<Window>> {
        let stacking = self.hints._NET_CLIENT_LIST_STACKING;
        if !self.window_manager_supports(stacking) {
            self.size()?;
            let message =
                format!("the display {} has no window manager that lists its windows", self.name);
            return Err(
                Failure::error(message).hint("start one that follows EWMH, such as openbox")
            );
        }
        let stack = self.numbers(self.root, stacking).into_iter().rev();
        Ok(stack.filter_map(|id| self.describe(id)).collect())
    }

    /// `None` for a window that is gone, hidden, or a part of the desktop itself.
    fn describe(&self, id: u32) -> Option<Window> {
        let hints = &self.hints;
        let states = self.numbers(id, hints._NET_WM_STATE);
        let is_modal = states.contains(&hints._NET_WM_STATE_MODAL);
        let style = self.style(id)?;
        let title =
            self.text(id, hints._NET_WM_NAME).or_else(|| self.text(id, AtomEnum::WM_NAME.into()));
        let actions = self.numbers(id, hints._NET_WM_ALLOWED_ACTIONS);
        let window = Window {
            id,
            title: title.unwrap_or_default(),
            style: if is_modal { Style::Dialog } else { style },
            bounds: self.outline(id)?,
            is_modal,
            can_close: actions.contains(&hints._NET_WM_ACTION_CLOSE),
            can_maximize: actions.contains(&hints._NET_WM_ACTION_MAXIMIZE_VERT),
            can_resize: actions.contains(&hints._NET_WM_ACTION_RESIZE),
        };
        (!states.contains(&hints._NET_WM_STATE_HIDDEN) && self.is_shown(id)).then_some(window)
    }

    fn style(&self, id: u32) -> Option<Style> {
        let hints = &self.hints;
        let known = [
            (hints._NET_WM_WINDOW_TYPE_NORMAL, Some(Style::Normal)),
            (hints._NET_WM_WINDOW_TYPE_DIALOG, Some(Style::Dialog)),
            (hints._NET_WM_WINDOW_TYPE_UTILITY, Some(Style::Utility)),
            (hints._NET_WM_WINDOW_TYPE_TOOLBAR, Some(Style::Utility)),
            (hints._NET_WM_WINDOW_TYPE_MENU, Some(Style::Floating)),
            (hints._NET_WM_WINDOW_TYPE_DROPDOWN_MENU, Some(Style::Floating)),
            (hints._NET_WM_WINDOW_TYPE_POPUP_MENU, Some(Style::Floating)),
            (hints._NET_WM_WINDOW_TYPE_TOOLTIP, Some(Style::Floating)),
            (hints._NET_WM_WINDOW_TYPE_NOTIFICATION, Some(Style::Floating)),
            (hints._NET_WM_WINDOW_TYPE_DOCK, None),
            (hints._NET_WM_WINDOW_TYPE_DESKTOP, None),
        ];
        let types = self.numbers(id, hints._NET_WM_WINDOW_TYPE);
        match types.iter().find_map(|one| known.iter().find(|(atom, _)| atom == one)) {
            Some(&(_, style)) => style,
            None if !types.is_empty() => Some(Style::Other),
            None if self.parent_window(id).is_some() => Some(Style::Dialog),
            None => Some(Style::Normal),
        }
    }

    fn parent_window(&self, id: u32) -> Option<u32> {
        self.numbers(id, AtomEnum::WM_TRANSIENT_FOR.into()).first().copied()
    }

    fn outline(&self, id: u32) -> Option<Bounds> {
        let size = self.connection.get_geometry(id).ok()?;
        let corner = self.connection.translate_coordinates(id, self.root, 0, 0).ok()?;
        let (size, corner) = (size.reply().ok()?, corner.reply().ok()?);
        let [left, right, top, bottom] = self.margins(id);
        Some(Bounds::at(
            i32::from(corner.dst_x) - left,
            i32::from(corner.dst_y) - top,
            i32::from(size.width) + left + right,
            i32::from(size.height) + top + bottom,
        ))
    }

    /// How far what a user takes for the window reaches past the application's own: its frame,
    /// less the shadow that the application draws. Left, right, top and bottom.
    fn margins(&self, id: u32) -> [i32; 4] {
        let (frame, shadow) = (self.sides(id, self.atoms._NET_FRAME_EXTENTS), self.shadow(id));
        std::array::from_fn(|side| frame[side] - shadow[side])
    }

    fn shadow(&self, id: u32) -> [i32; 4] {
        self.sides(id, self.hints._GTK_FRAME_EXTENTS)
    }

    fn sides(&self, id: u32, property: Atom) -> [i32; 4] {
        let sides = <[u32; 4]>::try_from(self.numbers(id, property)).unwrap_or_default();
        sides.map(|side| u16::try_from(side).unwrap_or(0).into())
    }

    pub(in crate::linux) fn active_window(&self) -> Option<u32> {
        self.numbers(self.root, self.hints._NET_ACTIVE_WINDOW).first().copied()
    }

    /// The name that a window gives for its application.
    pub(in crate::linux) fn class(&self, id: u32) -> Option<String> {
        Some(self.text(id, AtomEnum::WM_CLASS.into())?.split('\0').next()?.to_owned())
    }

    pub(in crate::linux) fn accessibility_bus(&self) -> Option<String> {
        self.text(self.root, self.hints.AT_SPI_BUS)
    }

    pub(in crate::linux) fn monitors(&self) -> Result<Vec<Monitor>> {
        let listed = || self.connection.randr_get_monitors(self.root, true).ok()?.reply().ok();
        let listed = listed().map(|reply| reply.monitors).unwrap_or_default();
        if listed.is_empty() {
            return Ok(vec![Monitor { bounds: Bounds::of_screen(self.size()?), is_primary: true }]);
        }
        let primary = listed.iter().position(|monitor| monitor.primary).unwrap_or(0);
        let monitors = listed.iter().enumerate().map(|(index, it)| Monitor {
            bounds: Bounds::at(it.x.into(), it.y.into(), it.width.into(), it.height.into()),
            is_primary: index == primary,
        });
        Ok(monitors.collect())
    }

    /// Whether it is, in either direction.
    pub(in crate::linux) fn is_maximized(&self, id: u32) -> bool {
        let states = self.numbers(id, self.hints._NET_WM_STATE);
        self.maximized().iter().any(|state| states.contains(state))
    }

    fn maximized(&self) -> [Atom; 2] {
        [self.hints._NET_WM_STATE_MAXIMIZED_HORZ, self.hints._NET_WM_STATE_MAXIMIZED_VERT]
    }

    pub(in crate::linux) fn request(&self, id: u32, change: Arrangement) -> Result<()> {
        let (hints, now) = (&self.hints, x11rb::CURRENT_TIME);
        let (kind, data) = match change {
            Arrangement::Raise => (hints._NET_ACTIVE_WINDOW, [FROM_USER, now, 0, 0, 0]),
            Arrangement::Close => (hints._NET_CLOSE_WINDOW, [now, FROM_USER, 0, 0, 0]),
            Arrangement::Zoom => {
                let (add, [wide, tall]) = (!self.is_maximized(id), self.maximized());
                (hints._NET_WM_STATE, [add.into(), wide, tall, FROM_USER, 0])
            }
            Arrangement::Place(bounds) => {
                // With north-west gravity the corner is the frame's, and the size is without it.
                const NORTH_WEST: u32 = 1;
                const CORNER_AND_SIZE: u32 = 0b1111 << 8;
                let ([left, right, top, bottom], shadow) = (self.margins(id), self.shadow(id));
                let (width, height) =
                    (bounds.width() - left - right, bounds.height() - top - bottom);
                let place =
                    [bounds.left - shadow[0], bounds.top - shadow[2], width.max(1), height.max(1)];
                let [x, y, width, height] = place.map(i32::cast_unsigned);
                let flags = NORTH_WEST | CORNER_AND_SIZE | FROM_USER << 12;
                (hints._NET_MOVERESIZE_WINDOW, [flags, x, y, width, height])
            }
        };
        if !self.window_manager_supports(kind) {
            return Err(Failure::error("this window manager does not let programs do that"));
        }
        let manager = EventMask::SUBSTRUCTURE_REDIRECT | EventMask::SUBSTRUCTURE_NOTIFY;
        self.send(self.root, manager, ClientMessageEvent::new(32, id, kind, data))
    }

    fn text(&self, id: u32, property: Atom) -> Option<String> {
        let asked = self.connection.get_property(false, id, property, AtomEnum::ANY, 0, 4096);
        let reply = asked.ok()?.reply().ok().filter(|reply| reply.format == 8)?;
        // Older programs write Latin-1.
        let latin = |error: std::string::FromUtf8Error| {
            error.as_bytes().iter().copied().map(char::from).collect()
        };
        Some(String::from_utf8(reply.value).unwrap_or_else(latin))
    }
}
