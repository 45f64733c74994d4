//! Top-level windows, and asking their owners and the window manager for a sign of life.
//!
//! A window may close at any moment, so a question about one that is gone has the answer "no".

use std::sync::atomic::{AtomicU32, Ordering};
use std::time::Duration;

use reenact_core::{Control, Result};
use x11rb::connection::Connection;
use x11rb::protocol::Event;
use x11rb::protocol::xproto::{
    Atom, AtomEnum, ClientMessageEvent, ConnectionExt as _, EventMask, MapState, Window,
};

use super::{Display, ask};

impl Display {
    /// The top-level windows that show.
    pub(in crate::linux) fn windows(&self) -> Result<Vec<Window>> {
        let mut windows = self.numbers(self.root, self.atoms._NET_CLIENT_LIST);
        if !self.window_manager_supports(self.atoms._NET_CLIENT_LIST) {
            windows = ask(|| Ok(self.connection.query_tree(self.root)?.reply()?.children))?;
        }
        windows.retain(|&window| self.is_shown(window));
        Ok(windows)
    }

    /// The top-level window that keys go to, if one has the focus.
    pub(in crate::linux) fn focus(&self) -> Result<Option<Window>> {
        let focus = ask(|| Ok(self.connection.get_input_focus()?.reply()?.focus))?;
        let parent = |&window: &Window| {
            let parent = self.connection.query_tree(window).ok()?.reply().ok()?.parent;
            (parent != x11rb::NONE).then_some(parent)
        };
        let windows = self.windows()?;
        Ok(std::iter::successors(Some(focus), parent).find(|window| windows.contains(window)))
    }

    /// Also true where waiting would be in vain: the window is gone, or nothing hands out the focus.
    pub(in crate::linux) fn has_focus(&self, window: Window) -> Result<bool> {
        Ok(self.focus()? == Some(window)
            || !self.is_shown(window)
            || !self.window_manager_supports(self.atoms._NET_CLIENT_LIST))
    }

    /// The process that `window` says it belongs to.
    pub(in crate::linux) fn owner(&self, window: Window) -> Option<i32> {
        self.numbers(window, self.atoms._NET_WM_PID).first().map(|id| id.cast_signed())
    }

    /// Whether `window` answers or closes in time, or `None` if it takes no pings. It answers only
    /// after reading all that was sent before.
    pub(in crate::linux) fn ping(
        &self,
        window: Window,
        limit: Duration,
        control: &Control,
    ) -> Result<Option<bool>> {
        static SENT: AtomicU32 = AtomicU32::new(0);
        let (protocols, ping) = (self.atoms.WM_PROTOCOLS, self.atoms._NET_WM_PING);
        if !self.numbers(window, protocols).contains(&ping) {
            return Ok(None);
        }
        // The time in a ping comes back unchanged, which tells this answer from a late one.
        let data = [ping, SENT.fetch_add(1, Ordering::Relaxed) + 1, window, 0, 0];
        let message = ClientMessageEvent::new(32, window, protocols, data);
        self.send(window, EventMask::NO_EVENT, message)?;
        let is_answer = |event: &Event| match event {
            Event::ClientMessage(answer) => answer.data.as_data32()[..2] == data[..2],
            _ => false,
        };
        let answered =
            || Ok((self.has_received(is_answer)? || !self.is_shown(window)).then_some(()));
        Ok(Some(control.poll(limit, answered)?.is_some()))
    }

    /// Whether a window manager is there, and has dealt with all that was sent before.
    pub(in crate::linux) fn window_manager_answers(&self, control: &Control) -> Result<bool> {
        const LIMIT: Duration = Duration::from_millis(250);
        let request = self.atoms._NET_REQUEST_FRAME_EXTENTS;
        if !self.window_manager_supports(request) {
            return Ok(false);
        }
        let is_answer = |event: &Event| match event {
            Event::PropertyNotify(change) => change.atom == self.atoms._NET_FRAME_EXTENTS,
            _ => false,
        };
        // An answer that came too late for an earlier question must not count for this one.
        self.has_received(is_answer)?;
        let message = ClientMessageEvent::new(32, self.probe, request, [0u32; 5]);
        let manager = EventMask::SUBSTRUCTURE_REDIRECT;
        self.send(self.root, manager, message)?;
        Ok(control.poll(LIMIT, || Ok(self.has_received(is_answer)?.then_some(())))?.is_some())
    }

    pub(super) fn window_manager_supports(&self, hint: Atom) -> bool {
        self.numbers(self.root, self.atoms._NET_SUPPORTED).contains(&hint)
    }

    pub(in crate::linux) fn is_shown(&self, window: Window) -> bool {
        let attributes = || self.connection.get_window_attributes(window).ok()?.reply().ok();
        attributes().is_some_and(|shown| shown.map_state == MapState::VIEWABLE)
    }

    pub(super) fn numbers(&self, window: Window, property: Atom) -> Vec<u32> {
        let read = || {
            let asked =
                self.connection.get_property(false, window, property, AtomEnum::ANY, 0, 4096);
            Some(asked.ok()?.reply().ok()?.value32()?.collect())
        };
        read().unwrap_or_default()
    }

    pub(super) fn send(
        &self,
        to: Window,
        mask: EventMask,
        message: ClientMessageEvent,
    ) -> Result<()> {
        ask(|| {
            self.connection.send_event(false, to, mask, message)?.ignore_error();
            Ok(self.connection.flush()?)
        })
    }
}
