//! Reading a file, socket or pipe by characters, chunks and numbers.

use std::fs::File;
use std::io::{self, ErrorKind, Read, Seek, SeekFrom, Write};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::thread;
use std::time::{Duration, Instant};

use reenact_core::Result;

use crate::Context;
use crate::exception::Fault;
use crate::library::encoding::Encoding;
use crate::library::files::cause;

const BLOCK: usize = 64 * 1024;
/// How much a child or a peer may send before it has to wait for the script to read.
const MOST_BLOCKS_WAITING: usize = 1024;

pub(crate) struct Reader {
    source: Source,
    buffer: Vec<u8>,
    /// How much of the buffer has been given out.
    taken: usize,
}

enum Source {
    File(File),
    /// From a thread that blocks in the script's place.
    Blocks(Receiver<io::Result<Vec<u8>>>),
}

/// Why a read gave less than it was asked for.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Shortfall {
    End,
    TimeOut,
}

/// One read, with the time that it may take.
pub(crate) struct Reading<'a> {
    cx: &'a Context<'a>,
    reader: &'a mut Reader,
    encoding: Encoding,
    /// When it first had to wait.
    started: Option<Instant>,
    limit: Duration,
    pub(crate) shortfall: Option<Shortfall>,
}

impl Reader {
    pub(super) fn of_file(file: File) -> Self {
        Self { source: Source::File(file), buffer: Vec::new(), taken: 0 }
    }

    pub(crate) fn of_pipe(mut pipe: impl Read + Send + 'static) -> Self {
        let (sender, blocks) = mpsc::sync_channel(MOST_BLOCKS_WAITING);
        thread::spawn(move || {
            let mut block = vec![0; BLOCK];
            loop {
                match pipe.read(&mut block) {
                    Err(error) if error.kind() == ErrorKind::Interrupted => {}
                    Err(error) => return drop(sender.send(Err(error))),
                    Ok(length @ 1..) if sender.send(Ok(block[..length].to_vec())).is_ok() => {}
                    Ok(_) => return,
                }
            }
        });
        Self { source: Source::Blocks(blocks), buffer: Vec::new(), taken: 0 }
    }

    /// The file, at the position that the script has reached. `None` for a pipe.
    pub(super) fn file(&mut self) -> io::Result<Option<&mut File>> {
        let Source::File(file) = &mut self.source else { return Ok(None) };
        if self.taken < self.buffer.len() {
            file.seek(SeekFrom::Current(self.taken as i64 - self.buffer.len() as i64))?;
        }
        self.buffer.clear();
        self.taken = 0;
        Ok(Some(file))
    }

    pub(super) fn is_at_start(&mut self) -> bool {
        let unread = (self.buffer.len() - self.taken) as u64;
        let Source::File(file) = &mut self.source else { return false };
        self.taken == 0 && file.stream_position().is_ok_and(|position| position == unread)
    }

    pub(crate) fn reading<'a>(
        &'a mut self,
        cx: &'a Context,
        encoding: Encoding,
        limit: Duration,
    ) -> Reading<'a> {
        Reading { cx, reader: self, encoding, started: None, limit, shortfall: None }
    }
}

impl Reading<'_> {
    fn unread(&self) -> &[u8] {
        &self.reader.buffer[self.reader.taken..]
    }

    /// Adds to what is unread, or notes why it cannot.
    fn fill(&mut self) -> Result<bool> {
        let (cx, Reader { source, buffer, taken }) = (self.cx, &mut *self.reader);
        cx.frame.checkpoint()?;
        buffer.drain(..std::mem::take(taken));
        cx.room_for_text(buffer.len())?;
        let added = match source {
            Source::File(file) => file.take(BLOCK as u64).read_to_end(buffer),
            Source::Blocks(blocks) => {
                // Whoever is waited for may be waiting to see a prompt.
                cx.frame.run().console().flush()?;
                let left = self
                    .limit
                    .saturating_sub(self.started.get_or_insert_with(Instant::now).elapsed());
                let received = cx.frame.run().control().receive(blocks, left);
                match received.map_err(|stop| cx.frame.locate(stop))? {
                    Ok(block) => block.and_then(|block| buffer.write(&block)),
                    Err(RecvTimeoutError::Disconnected) => Ok(0),
                    Err(RecvTimeoutError::Timeout) => {
                        self.shortfall = Some(Shortfall::TimeOut);
                        return Ok(false);
                    }
                }
            }
        };
        let added =
            added.map_err(|it| cx.raise(Fault::File, format!("cannot read: {}", cause(&it))))?;
        self.shortfall = (added == 0).then_some(Shortfall::End);
        Ok(added > 0)
    }

    fn take(&mut self, length: usize) -> &[u8] {
        let start = self.reader.taken;
        self.reader.taken += length.min(self.unread().len());
        &self.reader.buffer[start..self.reader.taken]
    }

    fn take_text(&mut self, length: usize) -> String {
        let encoding = self.encoding;
        encoding.decode(self.take(length)).into_owned()
    }

    /// Up to `count` values of `size` bytes each. A part of one is left for the next read.
    pub(super) fn values(&mut self, count: usize, size: usize) -> Result<&[u8]> {
        let wanted = count.saturating_mul(size);
        while self.unread().len() < wanted && self.fill()? {}
        Ok(self.take(wanted.min(self.unread().len() / size * size)))
    }

    /// Where the character at `start` ends, once it has all arrived.
    fn character_end(&mut self, start: usize) -> Result<Option<usize>> {
        loop {
            if let Some(length) = self.encoding.character_length(&self.unread()[start..]) {
                return Ok(Some(start + length));
            } else if !self.fill()? {
                let is_cut_off = self.shortfall == Some(Shortfall::End);
                return Ok(Some(self.unread().len()).filter(|&end| is_cut_off && end > start));
            }
        }
    }

    pub(super) fn characters(&mut self, count: usize) -> Result<String> {
        let mut end = 0;
        for _ in 0..count {
            let Some(next) = self.character_end(end)? else { break };
            end = next;
        }
        Ok(self.take_text(end))
    }

    /// Skips the byte-order mark if that comes next.
    pub(super) fn skip(&mut self, mark: &[u8]) -> Result<()> {
        while self.unread().len() < mark.len() && self.fill()? {}
        if self.unread().starts_with(mark) {
            self.take(mark.len());
        }
        Ok(())
    }

    /// All up to the end of the `count`th delimiter, and which of them that was.
    pub(crate) fn through<'d>(
        &mut self,
        delimiters: &[&'d str],
        count: usize,
    ) -> Result<(String, Option<&'d str>)> {
        let is_plain = self.encoding == Encoding::Utf8;
        let encoded = delimiters.iter().filter(|_| !is_plain);
        let encoded = encoded.map(|it| self.cx.encode(it, self.encoding));
        let encoded = encoded.collect::<Result<Vec<_>>>()?;
        let (mut end, mut last) = (0, None);
        for _ in 0..count {
            let found =
                if is_plain { self.find(delimiters, end) } else { self.find(&encoded, end) }?;
            end = found.map_or(self.unread().len(), |(_, end)| end);
            last = found.map(|(which, _)| delimiters[which]);
            if found.is_none() {
                break;
            }
        }
        Ok((self.take_text(end), last))
    }

    /// The first of `wanted` from `start` on: which it is, and where it ends.
    fn find(
        &mut self,
        wanted: &[impl AsRef<[u8]>],
        mut start: usize,
    ) -> Result<Option<(usize, usize)>> {
        let is_aligned = |at: usize, encoding| {
            at.is_multiple_of(2) || !matches!(encoding, Encoding::Utf16 { .. })
        };
        let first_bytes = || wanted.iter().filter_map(|it| it.as_ref().first().copied());
        loop {
            let unread = &self.unread()[start..];
            let skipped = match wanted {
                [_] => first_bytes().next().and_then(|first| memchr::memchr(first, unread)),
                _ => unread.iter().position(|&byte| first_bytes().any(|first| first == byte)),
            };
            let Some(skipped) = skipped else {
                start = self.unread().len();
                if self.fill()? { continue } else { return Ok(None) }
            };
            start += skipped;
            for (which, bytes) in wanted.iter().map(AsRef::as_ref).enumerate() {
                // More is waited for only while it may still complete this one.
                while self.unread().len() - start < bytes.len()
                    && bytes.starts_with(&self.unread()[start..])
                    && self.fill()?
                {}
                if self.unread()[start..].starts_with(bytes) && is_aligned(start, self.encoding) {
                    self.shortfall = None;
                    return Ok(Some((which, start + bytes.len())));
                }
            }
            start += 1;
        }
    }

    /// `count` runs of characters that are not among `delimiters`, with what lies between them.
    pub(super) fn words(&mut self, count: usize, delimiters: &str) -> Result<String> {
        let (mut end, mut ended, mut is_in_word) = (0, 0, false);
        while ended < count {
            let Some(next) = self.character_end(end)? else {
                if is_in_word && ended + 1 == count && self.shortfall == Some(Shortfall::End) {
                    self.shortfall = None;
                }
                break;
            };
            let is_delimiter =
                delimiters.contains(&*self.encoding.decode(&self.unread()[end..next]));
            ended += usize::from(is_in_word && is_delimiter);
            (end, is_in_word) = (next, !is_delimiter);
        }
        Ok(self.take_text(end).trim_matches(|c| delimiters.contains(c)).to_owned())
    }

    pub(super) fn rest(&mut self) -> Result<String> {
        while self.fill()? {}
        self.shortfall =
            self.shortfall.filter(|&why| why != Shortfall::End || self.unread().is_empty());
        Ok(self.take_text(usize::MAX))
    }

    /// Waits for something to arrive, then takes all that comes with it.
    pub(super) fn available(&mut self) -> Result<String> {
        const LULL: Duration = Duration::from_millis(50);
        if self.character_end(0)?.is_none() {
            return Ok(String::new());
        }
        let (started, limit) = (self.started.unwrap_or_else(Instant::now), self.limit);
        self.limit = LULL;
        while started.elapsed() < limit {
            self.started = None;
            if !self.fill()? {
                break;
            }
        }
        let mut end = 0;
        while let Some(length) = self.encoding.character_length(&self.unread()[end..]) {
            end += length;
        }
        self.shortfall = None;
        Ok(self.take_text(end))
    }
}
