//! A file as a container.

use std::cell::Cell;
use std::fs;
use std::io::{self, ErrorKind, Read, Write};
use std::path::{Path, PathBuf};
use std::time::Duration;

use reenact_core::{Result, files};

use super::cannot;
use crate::builtins::take;
use crate::exception::Fault;
use crate::library::encoding::Saved;
use crate::place::Store;
use crate::{Context, Property, Value};

pub(crate) const LARGEST_FILE: u64 = 2 << 30;

struct File {
    name: Value,
    /// The current folder when the file was named.
    base: PathBuf,
    /// How the text that is being changed was saved, and is to be saved again.
    saved: Cell<Option<Saved>>,
}

pub fn file(cx: &Context, arguments: &[Value]) -> Result<Value> {
    let [name] = take(arguments);
    Ok(cx.file_container(cx.resolved(name)?))
}

impl File {
    fn path(&self, cx: &Context) -> Result<PathBuf> {
        cx.path_from(&self.base, &self.name)
    }

    /// A failure to write is only `the result`, which few scripts look at, so it is also logged.
    fn change(&self, cx: &Context, action: impl FnOnce(&Path) -> io::Result<()>) -> Result<()> {
        cx.named_path(&self.name)?;
        let path = self.path(cx)?;
        cx.creating(&path, || action(&path)).or_else(|error| {
            let reason = cannot("write the file", &path, &error);
            cx.frame.warn(&reason);
            cx.set_result(reason.into())
        })
    }
}

impl Store for File {
    /// A file that cannot be read is empty, and `the result` says why.
    fn read(&self, cx: &Context) -> Result<Value> {
        let path = self.path(cx)?;
        let reason = match cx.load_file(&path)? {
            Ok((text, _)) => return Ok(text),
            Err(error) => cannot("read the file", &path, &error),
        };
        if cx.is_on(Property::StrictFiles) {
            return Err(cx.raise(Fault::File, reason));
        }
        cx.set_result(reason.into()).map(|()| Value::EMPTY)
    }

    /// A file that is there but unreadable must not be overwritten.
    fn read_to_change(&self, cx: &Context) -> Result<Value> {
        let path = self.path(cx)?;
        self.saved.set(None);
        match cx.load_file(&path)? {
            Ok((text, saved)) => {
                self.saved.set(Some(saved).filter(|_| !text.is_empty()));
                Ok(text)
            }
            Err(error) if error.kind() == ErrorKind::NotFound => Ok(Value::EMPTY),
            Err(error) => Err(cx.raise(Fault::File, cannot("read the file", &path, &error))),
        }
    }

    fn write(&self, cx: &Context, value: Value) -> Result<()> {
        let bytes = match self.saved.take() {
            Some(saved) if !matches!(value, Value::Data(_)) => {
                cx.encode_as(&cx.text(&value)?, saved)?.into()
            }
            _ => cx.bytes(&value)?,
        };
        let path = self.path(cx)?;
        if is_special(&path) {
            let (target, bytes) = (path.clone(), bytes.to_vec());
            let written = cx.without_limit(move || fs::write(target, bytes))?;
            return self.change(cx, |_| written);
        }
        // An open file would be left behind as the old one.
        let replace = if cx.is_open_file(&path) { overwrite } else { files::replace };
        self.change(cx, |path| replace(path, &bytes))
    }

    fn append(&self, cx: &Context, value: &Value) -> Result<bool> {
        let path = self.path(cx)?;
        if is_special(&path) {
            return self.write(cx, value.clone()).map(|()| true);
        }
        let bytes = match value {
            Value::Data(bytes) => bytes.to_vec(),
            _ => {
                let mut head = Vec::new();
                let _ = fs::File::open(&path).and_then(|it| it.take(4096).read_to_end(&mut head));
                match cx.saved_like(&head) {
                    Some(saved) => cx.encode(&cx.text(value)?, saved.encoding)?.into_owned(),
                    None => cx.bytes(value)?.to_vec(),
                }
            }
        };
        let append = |path: &Path| {
            files::require_writable(path)?;
            fs::File::options().append(true).create(true).open(path)?.write_all(&bytes)
        };
        self.change(cx, append).map(|()| true)
    }
}

fn overwrite(path: &Path, bytes: &[u8]) -> io::Result<()> {
    files::require_writable(path).and_then(|()| fs::write(path, bytes))
}

/// Whether it is a pipe or a device, on which a call may block.
pub(crate) fn is_special(path: &Path) -> bool {
    fs::metadata(path).is_ok_and(|found| !found.is_file() && !found.is_dir())
}

fn read_bytes(path: &Path) -> io::Result<Vec<u8>> {
    let file = fs::File::open(path)?;
    let too_large = || io::Error::other("it is too large: the limit is 2 GB");
    let size =
        Some(file.metadata()?.len()).filter(|&it| it <= LARGEST_FILE).ok_or_else(too_large)?;
    let mut bytes = Vec::with_capacity(size as usize + 1);
    match file.take(LARGEST_FILE + 1).read_to_end(&mut bytes)? as u64 {
        ..=LARGEST_FILE => Ok(bytes),
        _ => Err(too_large()),
    }
}

impl Context<'_> {
    pub(crate) fn file_container(&self, name: Value) -> Value {
        Value::container(File { name, base: self.current_folder(), saved: Cell::default() })
    }

    /// The text of a file, and how it was saved.
    pub(crate) fn load_file(&self, path: &Path) -> Result<io::Result<(Value, Saved)>> {
        let bytes = match is_special(path).then(|| path.to_owned()) {
            Some(path) => self.without_limit(move || read_bytes(&path))?,
            None => read_bytes(path),
        };
        Ok(bytes.map(|bytes| self.decode_whole(bytes, &format!("\"{}\"", path.display()))))
    }

    /// How a file that starts with `head` was saved. `None` if it is empty.
    pub(crate) fn saved_like(&self, head: &[u8]) -> Option<Saved> {
        let whole_characters = match str::from_utf8(head) {
            Err(cut) if cut.error_len().is_none() && head.len() >= 4096 => {
                &head[..cut.valid_up_to()]
            }
            _ => head,
        };
        (!head.is_empty()).then(|| self.encoding().detect(whole_characters))
    }

    /// Does work that may block, and that only a stop of the run gives up on.
    pub(crate) fn without_limit<T: Send + 'static>(
        &self,
        work: impl FnOnce() -> T + Send + 'static,
    ) -> Result<T> {
        self.within(Duration::MAX, work)?.ok_or_else(|| self.bad_operand("timed out"))
    }

    /// Does work that may block. Gives `None` once `limit` has passed.
    pub(crate) fn within<T: Send + 'static>(
        &self,
        limit: Duration,
        work: impl FnOnce() -> T + Send + 'static,
    ) -> Result<Option<T>> {
        self.frame.run().control().blocking(limit, work).map_err(|stop| self.frame.locate(stop))
    }

    pub(crate) fn duration(&self, seconds: &Value) -> Result<Duration> {
        Ok(Duration::try_from_secs_f64(self.number(seconds)?.max(0.0)).unwrap_or(Duration::MAX))
    }
}
