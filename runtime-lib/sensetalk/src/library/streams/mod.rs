//! The files, sockets and processes that a script has open, and the standard streams.

mod binary;
mod open;
pub(super) mod reader;
mod transfer;

use std::cell::{Cell, RefCell};
use std::io::{self, Write};
use std::net::{Shutdown, TcpStream};
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::sync::{Arc, LazyLock, Mutex, MutexGuard, TryLockError};
use std::time::Duration;

pub use open::*;
use reader::Reader;
use reenact_core::process::Process;
use reenact_core::walk::with_slashes;
use reenact_core::{Control, Result};
pub use transfer::*;

use super::encoding::{Encoding, Saved};
use crate::exception::Fault;
use crate::{Context, Value};

#[derive(Default)]
struct Open(RefCell<Vec<Rc<Stream>>>);

struct Stream {
    kind: &'static str,
    name: String,
    /// Its name as the script gave it, and the current folder then.
    opened_as: (Value, PathBuf),
    reader: RefCell<Reader>,
    link: Link,
    may_read: bool,
    may_write: bool,
}

type Pipe = Arc<Mutex<dyn Write + Send>>;

enum Link {
    File {
        head: RefCell<Head>,
        /// Where the file is cut when it is closed, in the mode that does so.
        cut: Option<Cell<Option<u64>>>,
    },
    Device(Pipe),
    Socket(Pipe, TcpStream),
    Process {
        input: Pipe,
        /// Dropped after its input is.
        _process: Partner,
    },
}

/// A process that gets a moment to act on the last of its input before it is ended.
struct Partner(Process);

impl Drop for Partner {
    fn drop(&mut self) {
        const PATIENCE: Duration = Duration::from_millis(500);
        let _ = Control::default().poll(PATIENCE, || Ok((!self.0.is_running()).then_some(())));
    }
}

/// The first bytes of a file, and what they were last found to say under a setting.
struct Head {
    bytes: Vec<u8>,
    found: Option<(Encoding, Option<Saved>)>,
}

impl Head {
    fn new(bytes: Vec<u8>) -> Self {
        Self { bytes, found: None }
    }

    /// `None` while the file is empty.
    fn saved(&mut self, cx: &Context, setting: Encoding) -> Option<Saved> {
        self.found.take_if(|found| found.0 != setting);
        self.found.get_or_insert_with(|| (setting, cx.saved_like(&self.bytes))).1
    }
}

impl Stream {
    fn finish(&self) -> io::Result<()> {
        match &self.link {
            Link::File { cut: Some(cut), .. } => {
                match (cut.take(), self.reader.borrow_mut().file()?) {
                    (Some(length), Some(file)) => file.set_len(length),
                    _ => Ok(()),
                }
            }
            // The peer may have closed it first.
            Link::Socket(_, socket) => socket.shutdown(Shutdown::Both).or(Ok(())),
            _ => Ok(()),
        }
    }
}

impl Drop for Stream {
    fn drop(&mut self) {
        let _ = self.finish();
    }
}

impl Context<'_> {
    /// Which kind of stream `kind` names, and what `name` is among those.
    fn identify(&self, kind: &Value, name: &Value) -> Result<(&'static str, String)> {
        Ok(match self.choice(kind, &["file", "socket", "process", "input", "output", "error"])? {
            "file" => ("file", with_slashes(&self.named_path(name)?)),
            kind => (kind, self.text(name)?.to_string()),
        })
    }

    fn find_stream(&self, kind: &str, name: &str) -> Option<Rc<Stream>> {
        let open = self.extension::<Open>();
        open.0.borrow().iter().find(|it| it.kind == kind && it.name == name).cloned()
    }

    fn stream(&self, kind: &str, name: &Value) -> Result<Rc<Stream>> {
        // A loop over a file's lines need not work out its path again for each.
        let is_spelt_alike = |stream: &&Rc<Stream>| match (&stream.opened_as, name) {
            ((Value::Text(own), folder), Value::Text(name)) => {
                stream.kind == kind && own == name && self.is_current_folder(folder)
            }
            _ => false,
        };
        if let Some(stream) = self.extension::<Open>().0.borrow().iter().find(is_spelt_alike) {
            return Ok(stream.clone());
        }
        let (kind, name) = self.identify(&kind.into(), name)?;
        self.find_stream(kind, &name)
            .ok_or_else(|| self.raise(Fault::File, format!("the {kind} \"{name}\" is not open")))
    }

    pub(crate) fn is_open_file(&self, path: &Path) -> bool {
        self.find_stream("file", &with_slashes(path)).is_some()
    }

    /// The process has one standard input, at which its runs take turns.
    pub(crate) fn standard_input(&self) -> Result<MutexGuard<'static, Reader>> {
        static INPUT: LazyLock<Mutex<Reader>> =
            LazyLock::new(|| Reader::of_pipe(io::stdin()).into());
        let turn = self.frame.run().control().poll(Duration::MAX, || {
            Ok(match INPUT.try_lock() {
                Ok(input) => Some(input),
                Err(TryLockError::Poisoned(input)) => Some(input.into_inner()),
                Err(TryLockError::WouldBlock) => None,
            })
        });
        turn.map_err(|stop| self.frame.locate(stop))?.ok_or_else(|| self.bad_operand("timed out"))
    }
}

fn open_names(cx: &Context, kind: &str) -> Result<Value> {
    let open = cx.extension::<Open>();
    Ok(Value::list(open.0.borrow().iter().filter(|it| it.kind == kind).map(|it| (*it.name).into())))
}

pub fn open_files(cx: &Context, _: &[Value]) -> Result<Value> {
    open_names(cx, "file")
}

pub fn open_sockets(cx: &Context, _: &[Value]) -> Result<Value> {
    open_names(cx, "socket")
}

pub fn open_processes(cx: &Context, _: &[Value]) -> Result<Value> {
    open_names(cx, "process")
}
