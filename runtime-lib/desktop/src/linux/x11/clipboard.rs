//! The clipboard. In X11 it has no contents: its owner hands them to each program that asks.

use std::sync::Arc;
use std::thread::JoinHandle;
use std::time::Duration;

use reenact_core::{Control, Failure, Result};
use x11rb::connection::{Connection, RequestConnection};
use x11rb::errors::ReplyOrIdError;
use x11rb::protocol::Event;
use x11rb::protocol::xproto::{
    Atom, AtomEnum, ConnectionExt as _, EventMask, GetPropertyReply, PropMode, Property,
    SELECTION_NOTIFY_EVENT, SelectionNotifyEvent, SelectionRequestEvent,
};
use x11rb::rust_connection::RustConnection;
use x11rb::wrapper::ConnectionExt as _;
use x11rb::{CURRENT_TIME, NONE};

use super::{Display, ask};

const ANSWER_LIMIT: Duration = Duration::from_secs(10);

impl Display {
    /// Empty if the clipboard holds no text.
    pub(in crate::linux) fn clipboard(&self, control: &Control) -> Result<String> {
        if let Some(utf8) = self.paste(self.atoms.UTF8_STRING, control)? {
            return Ok(String::from_utf8_lossy(&utf8).into_owned());
        }
        let latin1 = self.paste(AtomEnum::STRING.into(), control)?.unwrap_or_default();
        Ok(latin1.into_iter().map(char::from).collect())
    }

    fn paste(&self, kind: Atom, control: &Control) -> Result<Option<Vec<u8>>> {
        let (connection, clipboard) = (&self.connection, self.atoms.CLIPBOARD);
        let wait_for = |wanted: &mut dyn FnMut(&Event) -> bool| {
            let has_come = || Ok(self.has_received(&mut *wanted)?.then_some(()));
            let silent = || Failure::error("the program that holds the clipboard does not answer");
            control.poll(ANSWER_LIMIT, has_come)?.ok_or_else(silent)
        };
        let take = || -> Result<GetPropertyReply> {
            ask(|| {
                Ok(connection
                    .get_property(true, self.probe, clipboard, AtomEnum::ANY, 0, !0 / 4)?
                    .reply()?)
            })
        };
        ask(|| {
            Ok(connection
                .convert_selection(self.probe, clipboard, kind, clipboard, CURRENT_TIME)?
                .check()?)
        })?;
        wait_for(&mut |event| matches!(event, Event::SelectionNotify(_)))?;
        let first = take()?;
        if first.type_ != self.atoms.INCR {
            return Ok((first.type_ != NONE).then_some(first.value));
        }
        // A long text comes in pieces, of which the last is empty.
        let mut text = Vec::new();
        loop {
            wait_for(
                &mut |event| matches!(event, Event::PropertyNotify(it) if it.atom == clipboard && it.state == Property::NEW_VALUE),
            )?;
            match take()?.value {
                piece if piece.is_empty() => return Ok(Some(text)),
                piece => text.extend(piece),
            }
        }
    }
}

/// Holds the clipboard, until it is dropped or another program copies.
pub(in crate::linux) struct ClipboardOwner {
    connection: Arc<RustConnection>,
    thread: Option<JoinHandle<()>>,
}

impl ClipboardOwner {
    pub(in crate::linux) fn offer(display: &str, text: &str) -> Result<Self> {
        let Display { connection, probe, atoms, .. } = Display::connect(display)?;
        if text.len() + 32 > connection.maximum_request_bytes() {
            return Err(Failure::error("the text is too long for the clipboard"));
        }
        ask(|| {
            Ok(connection.set_selection_owner(probe, atoms.CLIPBOARD, CURRENT_TIME)?.check()?)
        })?;
        let (connection, text) = (Arc::new(connection), text.to_owned());
        let serving = connection.clone();
        let thread = reenact_core::spawn(move || {
            while let Ok(event) = serving.wait_for_event() {
                // A program that asks and then exits is no fault of ours.
                if let Event::SelectionRequest(request) = event {
                    let _ = answer(&serving, &request, [atoms.TARGETS, atoms.UTF8_STRING], &text);
                }
            }
        })?;
        Ok(Self { connection, thread: Some(thread) })
    }
}

fn answer(
    connection: &RustConnection,
    request: &SelectionRequestEvent,
    [targets, utf8]: [Atom; 2],
    text: &str,
) -> Result<(), ReplyOrIdError> {
    let &SelectionRequestEvent { time, requestor, selection, target, mut property, .. } = request;
    // The oldest clients name no property, and look in the one that is named as the target.
    if property == NONE {
        property = target;
    }
    let as_latin1 = || text.chars().map(u8::try_from).collect::<Result<Vec<_>, _>>().ok();
    let (mode, latin1) = (PropMode::REPLACE, AtomEnum::STRING.into());
    if target == targets {
        connection.change_property32(
            mode,
            requestor,
            property,
            AtomEnum::ATOM,
            &[targets, utf8, latin1],
        )?;
    } else if target == utf8 {
        connection.change_property8(mode, requestor, property, target, text.as_bytes())?;
    } else if target == latin1
        && let Some(bytes) = as_latin1()
    {
        connection.change_property8(mode, requestor, property, target, &bytes)?;
    } else {
        property = NONE;
    }
    let response_type = SELECTION_NOTIFY_EVENT;
    let done = SelectionNotifyEvent {
        response_type,
        sequence: 0,
        time,
        requestor,
        selection,
        target,
        property,
    };
    connection.send_event(false, requestor, EventMask::NO_EVENT, done)?;
    Ok(connection.flush()?)
}

impl Drop for ClipboardOwner {
    fn drop(&mut self) {
        if rustix::net::shutdown(self.connection.stream(), rustix::net::Shutdown::Both).is_ok() {
            let _ = self.thread.take().map(JoinHandle::join);
        }
    }
}
