//! A connection to an X display, for all that is not input: screen, windows, keymap and clipboard.

mod capture;
mod clipboard;
mod keymap;
#[cfg_attr(not(feature = "interface"), allow(dead_code))]
mod manager;
mod windows;

use std::cell::Cell;
use std::os::unix::net::UnixStream;

use reenact_core::{Failure, Result, Size};
use x11rb::connection::Connection;
use x11rb::errors::ReplyOrIdError;
use x11rb::protocol::Event;
use x11rb::protocol::xinput::ConnectionExt as _;
use x11rb::protocol::xkb::ConnectionExt as _;
use x11rb::protocol::xproto::{
    ChangeWindowAttributesAux, ConnectionExt as _, CreateWindowAux, EventMask, Family, HostMode,
    Window, WindowClass,
};
use x11rb::rust_connection::{DefaultStream, RustConnection};

pub(super) use self::capture::Camera;
pub(super) use self::clipboard::ClipboardOwner;
pub(super) use self::keymap::{Layout, Stroke};

pub(super) const COOKIE_PROTOCOL: &[u8] = b"MIT-MAGIC-COOKIE-1";

x11rb::atom_manager! {
    Atoms: AtomsCookie {
        CLIPBOARD,
        INCR,
        TARGETS,
        UTF8_STRING,
        WM_PROTOCOLS,
        _NET_CLIENT_LIST,
        _NET_FRAME_EXTENTS,
        _NET_REQUEST_FRAME_EXTENTS,
        _NET_SUPPORTED,
        _NET_WM_PID,
        _NET_WM_PING,
    }
}

pub(super) struct Display {
    connection: RustConnection,
    name: String,
    screen: usize,
    root: Window,
    /// A window that is never shown, for other clients to send their answers to.
    probe: Window,
    atoms: Atoms,
    hints: manager::Hints,
    /// Whether the screen was drawn on since the last capture.
    damaged: Cell<bool>,
}

/// Runs requests whose failure means that the display cannot be used.
fn ask<T>(requests: impl FnOnce() -> Result<T, ReplyOrIdError>) -> Result<T> {
    requests().map_err(|error| Failure::error(format!("the X display failed: {error}")))
}

fn unreachable_display(name: &str, cause: impl std::fmt::Display) -> Failure {
    Failure::error(format!("cannot connect to the display {name}: {cause}"))
}

impl Display {
    pub(super) fn connect(name: &str) -> Result<Self> {
        let (connection, screen) =
            x11rb::connect(Some(name)).map_err(|error| unreachable_display(name, error))?;
        ask(|| Self::new(connection, name, screen))
    }

    /// Connects with the server's secret, then lets this user's other connections in without it.
    /// enigo could only be given the secret through the environment, which all runs share.
    pub(super) fn connect_private(number: u16, cookie: &[u8]) -> Result<Self> {
        let name = format!(":{number}");
        let connect = || -> Result<_, x11rb::errors::ConnectError> {
            let (stream, _) = DefaultStream::from_unix_stream(private_socket(number)?)?;
            let (protocol, cookie) = (COOKIE_PROTOCOL.to_vec(), cookie.to_vec());
            RustConnection::connect_to_stream_with_auth_info(stream, 0, protocol, cookie)
        };
        let connection = connect().map_err(|error| unreachable_display(&name, error))?;
        ask(|| {
            let user = format!("localuser\0#{}", rustix::process::geteuid().as_raw());
            let family = Family::SERVER_INTERPRETED;
            connection.change_hosts(HostMode::INSERT, family, user.as_bytes())?.check()?;
            Self::new(connection, &name, 0)
        })
    }

    fn new(connection: RustConnection, name: &str, screen: usize) -> Result<Self, ReplyOrIdError> {
        let atoms = Atoms::new(&connection)?.reply()?;
        let hints = manager::Hints::new(&connection)?.reply()?;
        connection.xkb_use_extension(1, 0)?.reply()?;
        let (root, probe) = (connection.setup().roots[screen].root, connection.generate_id()?);
        let events = CreateWindowAux::new().event_mask(EventMask::PROPERTY_CHANGE);
        let class = WindowClass::INPUT_OUTPUT;
        connection.create_window(0, probe, root, 0, 0, 1, 1, 0, class, 0, &events)?.check()?;
        // Answers to pings go to the root window.
        let events = ChangeWindowAttributesAux::new().event_mask(EventMask::SUBSTRUCTURE_NOTIFY);
        connection.change_window_attributes(root, &events)?.check()?;
        Ok(Self {
            connection,
            name: name.to_owned(),
            screen,
            root,
            probe,
            atoms,
            hints,
            damaged: Cell::default(),
        })
    }

    pub(super) fn name(&self) -> &str {
        &self.name
    }

    /// The name without a screen's number: `:0` and `:0.0` share one keyboard.
    pub(super) fn server_name(&self) -> &str {
        let screen = self.name.rfind('.').filter(|&dot| Some(dot) > self.name.rfind(':'));
        &self.name[..screen.unwrap_or(self.name.len())]
    }

    pub(super) fn is_xwayland(&self) -> Result<bool> {
        let devices = ask(|| Ok(self.connection.xinput_list_input_devices()?.reply()?))?;
        Ok(devices.names.iter().any(|device| device.name.starts_with(b"xwayland")))
    }

    pub(super) fn button_mapping(&self) -> Result<Vec<u8>> {
        ask(|| Ok(self.connection.get_pointer_mapping()?.reply()?.map))
    }

    /// Takes all events that have come, and gives whether one was `wanted`.
    fn has_received(&self, mut wanted: impl FnMut(&Event) -> bool) -> Result<bool> {
        ask(|| {
            let mut found = false;
            while let Some(event) = self.connection.poll_for_event()? {
                self.damaged.update(|was| was || matches!(event, Event::DamageNotify(_)));
                found |= wanted(&event);
            }
            Ok(found)
        })
    }

    pub(super) fn size(&self) -> Result<Size> {
        let root = ask(|| Ok(self.connection.get_geometry(self.root)?.reply()?))?;
        Ok(Size { width: root.width.into(), height: root.height.into() })
    }
}

/// The socket with no file, which works even where `/tmp/.X11-unix` is not writable.
fn private_socket(number: u16) -> std::io::Result<UnixStream> {
    use std::os::linux::net::SocketAddrExt;
    let name = format!("/tmp/.X11-unix/X{number}");
    UnixStream::connect_addr(&std::os::unix::net::SocketAddr::from_abstract_name(name)?)
}
