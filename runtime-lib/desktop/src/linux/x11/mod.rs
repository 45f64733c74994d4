//! A connection to an X display, for all that is not input: the screen, windows and the keymap.

mod keymap;
mod windows;

use std::os::unix::net::UnixStream;

use reenact_core::{Failure, Point, Result, Rgb, Size};
use x11rb::connection::Connection;
use x11rb::errors::ReplyOrIdError;
use x11rb::protocol::xinput::ConnectionExt as _;
use x11rb::protocol::xkb::ConnectionExt as _;
use x11rb::protocol::xproto::{
    ChangeWindowAttributesAux, ConnectionExt as _, CreateWindowAux, EventMask, Family, HostMode,
    ImageFormat, ImageOrder, Window, WindowClass,
};
use x11rb::rust_connection::{DefaultStream, RustConnection};

pub(super) use self::keymap::{Layout, Stroke};

pub(super) const COOKIE_PROTOCOL: &[u8] = b"MIT-MAGIC-COOKIE-1";

x11rb::atom_manager! {
    Atoms: AtomsCookie {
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
    /// A window that is never shown, to ask the window manager about.
    probe: Window,
    atoms: Atoms,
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
        connection.xkb_use_extension(1, 0)?.reply()?;
        let (root, probe) = (connection.setup().roots[screen].root, connection.generate_id()?);
        let events = CreateWindowAux::new().event_mask(EventMask::PROPERTY_CHANGE);
        let class = WindowClass::INPUT_OUTPUT;
        connection.create_window(0, probe, root, 0, 0, 1, 1, 0, class, 0, &events)?.check()?;
        // Answers to pings go to the root window.
        let events = ChangeWindowAttributesAux::new().event_mask(EventMask::SUBSTRUCTURE_NOTIFY);
        connection.change_window_attributes(root, &events)?.check()?;
        Ok(Self { connection, name: name.to_owned(), screen, root, probe, atoms })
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

    pub(super) fn size(&self) -> Result<Size> {
        let root = ask(|| Ok(self.connection.get_geometry(self.root)?.reply()?))?;
        Ok(Size { width: root.width.into(), height: root.height.into() })
    }

    pub(super) fn pixel(&self, at: Point) -> Result<Rgb> {
        let (x, y, format) = (at.x as i16, at.y as i16, ImageFormat::Z_PIXMAP);
        let image =
            ask(|| Ok(self.connection.get_image(format, self.root, x, y, 1, 1, !0)?.reply()?))?;
        let setup = self.connection.setup();
        let depths = &setup.roots[self.screen].allowed_depths;
        let mut visuals = depths.iter().flat_map(|depth| &depth.visuals);
        let visual =
            visuals.find(|visual| visual.visual_id == image.visual && visual.red_mask != 0);
        let format = setup.pixmap_formats.iter().find(|format| format.depth == image.depth);
        let bytes =
            format.and_then(|format| image.data.get(..usize::from(format.bits_per_pixel / 8)));
        let (Some(visual), Some(bytes)) = (visual, bytes) else {
            return Err(Failure::error("cannot read a screen that uses a colour palette"));
        };
        let append = |pixel: u32, byte: &u8| pixel << 8 | u32::from(*byte);
        let pixel = match setup.image_byte_order {
            ImageOrder::MSB_FIRST => bytes.iter().fold(0, append),
            _ => bytes.iter().rev().fold(0, append),
        };
        let channel = |mask: u32| (u64::from(pixel & mask) * 255 / u64::from(mask)) as u32;
        let [red, green, blue] =
            [visual.red_mask, visual.green_mask, visual.blue_mask].map(channel);
        Ok(Rgb(red << 16 | green << 8 | blue))
    }
}

/// The socket with no file, which works even where `/tmp/.X11-unix` is not writable.
fn private_socket(number: u16) -> std::io::Result<UnixStream> {
    use std::os::linux::net::SocketAddrExt;
    let name = format!("/tmp/.X11-unix/X{number}");
    UnixStream::connect_addr(&std::os::unix::net::SocketAddr::from_abstract_name(name)?)
}
