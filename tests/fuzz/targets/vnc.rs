//! All that a VNC server sends: the greeting, updates of the screen, and the clipboard.
#![no_main]
#![allow(dead_code, reason = "only the modules' readers are called")]

use std::io::{self, Read, Write};

use reenact_core::{Picture, Size, VncServer};

use self::decode::{Decoder, Patch};
use self::wire::Wire;

// These are private to their crate.
#[path = "../../../runtime-lib/desktop/src/vnc/clipboard.rs"]
mod clipboard;
#[path = "../../../runtime-lib/desktop/src/vnc/decode.rs"]
mod decode;
#[path = "../../../runtime-lib/desktop/src/vnc/login.rs"]
mod login;
#[path = "../../../runtime-lib/desktop/src/vnc/wire.rs"]
mod wire;

/// A larger screen is allowed, but only makes each run slow.
const MOST_PIXELS: usize = 1 << 16;

/// A server that says its piece, and ignores the answers.
struct Recording<'a>(&'a [u8]);

impl Read for Recording<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.read(buffer)
    }
}

impl Write for Recording<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

fn receive(mut input: &[u8]) -> io::Result<()> {
    let mut screen = Picture::filled(Size { width: 130, height: 70 }, 0);
    let (mut decoder, mut clipboard) =
        (Decoder::new(screen.size()), clipboard::Clipboard::default());
    loop {
        if input.byte()? != 0 {
            let (body, is_extended) = clipboard::read(&mut input)?;
            clipboard.receive(&body, is_extended)?;
            continue;
        }
        for patch in decoder.update(&mut input)? {
            match patch {
                Patch::Pixels(corner, part) => screen.paste(&part, corner),
                Patch::Copy { from, to } => screen.paste(&screen.cut(from), to),
                Patch::Resize(size) if size.area() > MOST_PIXELS => return Ok(()),
                Patch::Resize(size) => screen = Picture::filled(size, 0),
            }
        }
    }
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let server = VncServer { host: String::new(), port: 0, password: Some("secret".to_owned()) };
    let _ = login::greet(&mut Recording(bytes), &server);
    let _ = receive(bytes);
});
