//! The clipboard's messages. RFB's own carry only Latin-1; the extended ones carry UTF-8.

use std::io::{self, Read, Write};

use flate2::Compression;
use flate2::read::ZlibDecoder;
use flate2::write::ZlibEncoder;

use super::wire::Wire;

pub(super) const EXTENDED: i32 = 0xc0a1_e5ce_u32.cast_signed();

const TEXT: u32 = 1;
const CAPABILITIES: u32 = 1 << 24;
const REQUEST: u32 = 1 << 25;
const NOTIFY: u32 = 1 << 27;
const PROVIDE: u32 = 1 << 28;

#[derive(Default)]
pub(super) struct Clipboard {
    pub(super) text: String,
    /// The server has new text, which it has been asked for.
    pub(super) is_awaited: bool,
    /// The formats and the extended messages that the server takes.
    capabilities: u32,
}

/// Reads a message, after its type. Gives its body, and whether it is an extended one.
pub(super) fn read(input: &mut impl Read) -> io::Result<(Vec<u8>, bool)> {
    input.array::<3>()?;
    let length = input.long()?.cast_signed();
    Ok((input.text(length.unsigned_abs())?, length < 0))
}

impl Clipboard {
    /// Gives the answer to send, which may be empty.
    pub(super) fn receive(&mut self, mut body: &[u8], is_extended: bool) -> io::Result<Vec<u8>> {
        if !is_extended {
            self.text = body.iter().copied().map(char::from).collect();
            return Ok(Vec::new());
        }
        let flags = body.long()?;
        let has = |flag| flags & flag != 0;
        if has(CAPABILITIES) {
            self.capabilities = flags;
            // A size of 0 makes the server announce each text, and wait to be asked for it.
            return Ok(extended(CAPABILITIES | REQUEST | NOTIFY | PROVIDE, &[0; 4]));
        }
        if has(REQUEST) {
            return Ok(provide(&self.text));
        }
        if has(NOTIFY) {
            self.is_awaited = has(TEXT);
            return Ok(if has(TEXT) { extended(REQUEST, &[]) } else { Vec::new() });
        }
        if has(PROVIDE) && has(TEXT) {
            let mut plain = ZlibDecoder::new(body);
            let text = plain.long().and_then(|count| plain.text(count))?;
            self.text = String::from_utf8_lossy(&text).trim_end_matches('\0').replace("\r\n", "\n");
            self.is_awaited = false;
        }
        Ok(Vec::new())
    }

    /// Gives the message that offers `text`, or the character that this server cannot take.
    pub(super) fn offer(&mut self, text: &str) -> Result<Vec<u8>, char> {
        let takes = |action| self.capabilities & (action | TEXT) == action | TEXT;
        let message = if takes(NOTIFY) {
            extended(NOTIFY, &[])
        } else if takes(PROVIDE) {
            // LibVNCServer is one that takes no announcement.
            provide(text)
        } else {
            let text = with_line_feeds(text);
            let latin1 = text.chars().map(|c| u8::try_from(c).map_err(|_| c));
            let latin1 = latin1.collect::<Result<Vec<_>, _>>()?;
            message(latin1.len() as i32, &latin1)
        };
        (self.text, self.is_awaited) = (text.to_owned(), false);
        Ok(message)
    }
}

fn with_line_feeds(text: &str) -> String {
    text.replace("\r\n", "\n").replace('\r', "\n")
}

fn provide(text: &str) -> Vec<u8> {
    let text = with_line_feeds(text).replace('\n', "\r\n") + "\0";
    let mut packed = ZlibEncoder::new(Vec::new(), Compression::fast());
    let written = packed.write_all(&[&(text.len() as u32).to_be_bytes(), text.as_bytes()].concat());
    // Flushed and not finished: LibVNCServer has taken a stream's end for a fault.
    written.and_then(|()| packed.flush()).expect("memory can be written to");
    extended(PROVIDE, packed.get_ref())
}

fn extended(action: u32, data: &[u8]) -> Vec<u8> {
    message(-4 - data.len() as i32, &[&(action | TEXT).to_be_bytes(), data].concat())
}

fn message(length: i32, body: &[u8]) -> Vec<u8> {
    [&[6, 0, 0, 0], &length.to_be_bytes(), body].concat()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn offered(capabilities: u32, text: &str) -> Vec<u8> {
        let mut clipboard = Clipboard::default();
        clipboard.receive(&(CAPABILITIES | capabilities).to_be_bytes(), true).unwrap();
        clipboard.offer(text).unwrap()
    }

    #[test]
    fn a_server_is_sent_only_the_messages_that_it_takes() {
        assert_eq!(offered(TEXT | NOTIFY | PROVIDE, "ツ"), extended(NOTIFY, &[]));
        assert_eq!(offered(NOTIFY | PROVIDE, "é\r\na\rb"), message(5, b"\xe9\na\nb"));

        let (sent, mut server) = (offered(TEXT | PROVIDE, "ツ\n"), Clipboard::default());
        let (body, is_extended) = read(&mut &sent[1..]).unwrap();
        server.receive(&body, is_extended).unwrap();
        assert_eq!(server.text, "ツ\n");
    }
}
