//! An open connection, with a thread that keeps our copy of the screen and clipboard current.

use std::io::{self, BufReader, Write};
use std::net::{Shutdown, TcpStream};
use std::sync::{Arc, Mutex, MutexGuard};
use std::thread;
use std::time::{Duration, Instant};

use reenact_core::{Picture, Size, lock};

use super::clipboard::{self, Clipboard};
use super::decode::{Decoder, Patch};
use super::wire::{Wire, broken};

pub(super) struct Link(Arc<Shared>);

struct Shared {
    output: Mutex<TcpStream>,
    state: Mutex<State>,
}

pub(super) struct State {
    /// A pixel that the server has not sent yet is transparent.
    pub(super) screen: Arc<Picture>,
    pub(super) is_complete: bool,
    /// How many updates have come, with pixels or without.
    pub(super) updates: u64,
    pub(super) changed: Instant,
    pub(super) clipboard: Clipboard,
    /// Why the connection has ended.
    pub(super) end: Option<io::Error>,
}

impl Link {
    pub(super) fn open(stream: TcpStream, size: Size) -> io::Result<Self> {
        let state = State {
            screen: Arc::new(Picture::filled(size, 0)),
            is_complete: false,
            updates: 0,
            changed: Instant::now(),
            clipboard: Clipboard::default(),
            end: None,
        };
        let input = BufReader::with_capacity(64 * 1024, stream.try_clone()?);
        let shared = Arc::new(Shared { output: Mutex::new(stream), state: Mutex::new(state) });
        shared.request(size, false)?;
        let receiver = shared.clone();
        thread::Builder::new().spawn(move || {
            let Err(end) = receiver.receive(input, Decoder::new(size));
            lock(&receiver.state).end = Some(end);
        })?;
        Ok(Self(shared))
    }

    pub(super) fn state(&self) -> MutexGuard<'_, State> {
        lock(&self.0.state)
    }

    pub(super) fn send(&self, message: &[u8]) -> io::Result<()> {
        self.0.send(message)
    }

    /// Asks for one pixel. A server must answer that, and does after all that was sent before.
    pub(super) fn ping(&self) -> io::Result<()> {
        self.0.request(Size { width: 1, height: 1 }, false)
    }
}

impl Drop for Link {
    fn drop(&mut self) {
        let _ = lock(&self.0.output).shutdown(Shutdown::Both);
    }
}

impl Shared {
    fn send(&self, message: &[u8]) -> io::Result<()> {
        lock(&self.output).write_all(message)
    }

    fn request(&self, size: Size, only_changes: bool) -> io::Result<()> {
        let [width, height] = [size.width, size.height].map(|side| (side as u16).to_be_bytes());
        self.send(&[[3, only_changes.into()], [0; 2], [0; 2], width, height].concat())
    }

    fn receive(
        &self,
        mut input: BufReader<TcpStream>,
        mut decoder: Decoder,
    ) -> io::Result<std::convert::Infallible> {
        loop {
            match input.byte()? {
                0 => {
                    let patches = decoder.update(&mut input)?;
                    let (size, is_complete) = lock(&self.state).apply(&patches);
                    // A server that answers each request with nothing must not be asked flat out.
                    if patches.is_empty() {
                        thread::sleep(Duration::from_millis(10));
                    }
                    // A first update may hold only the pointer's shape, with no more to follow.
                    self.request(size, is_complete)?;
                }
                1 => {
                    let [_, _, _, high, low] = input.array()?;
                    input.block(usize::from(u16::from_be_bytes([high, low])) * 6)?;
                }
                // The bell.
                2 => {}
                3 => {
                    let (body, is_extended) = clipboard::read(&mut input)?;
                    let answer = lock(&self.state).clipboard.receive(&body, is_extended)?;
                    self.send(&answer)?;
                }
                other => return Err(broken(format!("it sent a message of unknown type {other}"))),
            }
        }
    }
}

impl State {
    /// Gives the screen's size, and whether all of it is known.
    fn apply(&mut self, patches: &[Patch]) -> (Size, bool) {
        for patch in patches {
            match patch {
                Patch::Pixels(corner, part) => self.paste(part, *corner),
                Patch::Copy { from, to } => self.paste(&self.screen.cut(*from), *to),
                Patch::Resize(size) if *size == self.screen.size() => {}
                Patch::Resize(size) => {
                    (self.screen, self.is_complete) = (Arc::new(Picture::filled(*size, 0)), false);
                }
            }
        }
        self.updates += 1;
        self.is_complete = self.is_complete || !self.screen.pixels().contains(&0);
        (self.screen.size(), self.is_complete)
    }

    fn paste(&mut self, part: &Picture, corner: reenact_core::Point) {
        let present = self.screen.rows(reenact_core::Rect::at(corner, part.size()));
        if present.ne(part.rows(part.bounds())) {
            Arc::make_mut(&mut self.screen).paste(part, corner);
            self.changed = Instant::now();
        }
    }
}
