//! Connecting to a VNC server, up to the point where it serves the screen.

use std::io::{self, Read, Write};
use std::net::{TcpStream, ToSocketAddrs};
use std::time::Duration;

use des::Des;
use des::cipher::{BlockCipherEncrypt, KeyInit};
use reenact_core::{Size, VncServer};

use super::wire::{Wire, broken};
use super::{clipboard, decode};

/// How long a server may keep silent when an answer is due.
pub(super) const SILENCE_LIMIT: Duration = Duration::from_secs(10);

const NO_LOGIN: u8 = 1;
const PASSWORD: u8 = 2;

/// Gives the connection and the size of the screen.
pub(super) fn connect(server: &VncServer) -> io::Result<(TcpStream, Size)> {
    let mut attempt = Err(io::Error::other("the name has no address"));
    for address in (server.host.as_str(), server.port).to_socket_addrs()? {
        attempt = attempt.or_else(|_| TcpStream::connect_timeout(&address, SILENCE_LIMIT));
    }
    let mut stream = attempt?;
    stream.set_nodelay(true)?;
    stream.set_read_timeout(Some(SILENCE_LIMIT))?;
    stream.set_write_timeout(Some(SILENCE_LIMIT))?;
    let size = greet(&mut stream, server)?;
    stream.set_read_timeout(None)?;
    Ok((stream, size))
}

pub(super) fn greet(stream: &mut (impl Read + Write), server: &VncServer) -> io::Result<Size> {
    let version = agree_on_version(stream)?;
    log_in(stream, version, server)?;

    // Shared, so that a person who is watching stays connected.
    stream.write_all(&[1])?;
    let size = stream.size()?;
    size.check_limit()
        .map_err(|fault| broken(format!("its screen is unusable: {}", fault.message())))?;
    stream.array::<16>()?;
    read_text(stream)?;
    // Pixels as little-endian 0x00RRGGBB.
    stream.write_all(&[0, 0, 0, 0, 32, 24, 0, 1, 0, 255, 0, 255, 0, 255, 16, 8, 0, 0, 0, 0])?;
    let encodings = [decode::ENCODINGS, &[clipboard::EXTENDED]].concat();
    let numbers = encodings.iter().flat_map(|encoding| encoding.to_be_bytes());
    stream
        .write_all(&Vec::from_iter([2, 0, 0, encodings.len() as u8].into_iter().chain(numbers)))?;
    Ok(size)
}

/// Gives the minor version of RFB 3.
fn agree_on_version(stream: &mut (impl Read + Write)) -> io::Result<u8> {
    let greeting = stream.array::<12>()?;
    let version = match greeting.strip_prefix(b"RFB ") {
        Some(offered) if offered >= b"003.008".as_slice() => 8,
        Some(b"003.007\n") => 7,
        Some(_) => 3,
        None => return Err(broken("it is not a VNC server")),
    };
    stream.write_all(format!("RFB 003.00{version}\n").as_bytes()).map(|()| version)
}

fn log_in(stream: &mut (impl Read + Write), version: u8, server: &VncServer) -> io::Result<()> {
    let offered = match version {
        3 => Vec::from_iter(Some(stream.array::<4>()?[3]).filter(|&kind| kind != 0)),
        _ => stream.byte().and_then(|count| stream.block(count.into()))?,
    };
    if offered.is_empty() {
        return Err(broken(format!("it refused: {}", read_text(stream)?)));
    }
    let kind = [NO_LOGIN, PASSWORD].into_iter().find(|kind| offered.contains(kind));
    let kind = kind.ok_or_else(|| {
        broken(format!("it wants security type {offered:?}, and reenact has only None and VncAuth"))
    })?;
    let variable = VncServer::PASSWORD_VARIABLE;
    let password = server.password.clone().or_else(|| std::env::var(variable).ok());
    if kind == PASSWORD && password.is_none() {
        return Err(broken(format!("it wants a password: set {variable}")));
    }
    if version > 3 {
        stream.write_all(&[kind])?;
    }
    if kind == PASSWORD {
        let challenge = stream.array()?;
        stream.write_all(&response(challenge, &password.unwrap_or_default()))?;
    }
    if (kind == PASSWORD || version == 8) && stream.long()? != 0 {
        let reason =
            if version == 8 { read_text(stream).unwrap_or_default() } else { String::new() };
        let refused = if kind == PASSWORD { "it refused the password" } else { "it refused" };
        return Err(broken(format!("{refused}: {reason}").trim_end_matches([':', ' '])));
    }
    Ok(())
}

/// The challenge in DES, under the password's first eight bytes with their bits reversed.
fn response(mut challenge: [u8; 16], password: &str) -> [u8; 16] {
    let key: [u8; 8] = std::array::from_fn(|index| {
        password.as_bytes().get(index).map_or(0, |it| it.reverse_bits())
    });
    let cipher = Des::new(&key.into());
    challenge
        .as_chunks_mut::<8>()
        .0
        .iter_mut()
        .for_each(|block| cipher.encrypt_block(block.into()));
    challenge
}

fn read_text(stream: &mut impl Read) -> io::Result<String> {
    let bytes = stream.long().and_then(|count| stream.text(count))?;
    Ok(String::from_utf8_lossy(&bytes).chars().filter(|c| !c.is_control()).take(200).collect())
}
