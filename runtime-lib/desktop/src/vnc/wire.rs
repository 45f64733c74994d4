//! RFB's numbers, which are big-endian.

use std::io::{self, Read};

use reenact_core::{Point, Rect, Size};

/// No name, reason or clipboard is longer. A larger count is a broken server's.
pub(super) const MOST_TEXT_BYTES: usize = 16 * 1024 * 1024;

pub(super) fn broken(what: impl Into<String>) -> io::Error {
    io::Error::new(io::ErrorKind::InvalidData, what.into())
}

pub(super) trait Wire: Read {
    fn array<const N: usize>(&mut self) -> io::Result<[u8; N]> {
        let mut bytes = [0; N];
        self.read_exact(&mut bytes).map(|()| bytes)
    }

    fn byte(&mut self) -> io::Result<u8> {
        self.array().map(u8::from_be_bytes)
    }

    fn short(&mut self) -> io::Result<u32> {
        self.array().map(u16::from_be_bytes).map(u32::from)
    }

    fn long(&mut self) -> io::Result<u32> {
        self.array().map(u32::from_be_bytes)
    }

    fn point(&mut self) -> io::Result<Point> {
        Ok(Point { x: self.short()?, y: self.short()? })
    }

    fn size(&mut self) -> io::Result<Size> {
        Ok(Size { width: self.short()?, height: self.short()? })
    }

    fn rect(&mut self) -> io::Result<Rect> {
        Ok(Rect::at(self.point()?, self.size()?))
    }

    /// Memory is taken only as the bytes arrive, whatever `count` claims.
    fn block(&mut self, count: usize) -> io::Result<Vec<u8>> {
        let mut bytes = Vec::new();
        self.take(count as u64).read_to_end(&mut bytes)?;
        if bytes.len() == count { Ok(bytes) } else { Err(io::ErrorKind::UnexpectedEof.into()) }
    }

    fn text(&mut self, count: u32) -> io::Result<Vec<u8>> {
        match count as usize {
            count @ ..=MOST_TEXT_BYTES => self.block(count),
            _ => Err(broken("it sent a text of over 16 MB")),
        }
    }
}

impl<R: Read> Wire for R {}
