//! `print`, and the pieces that it and `type` join.

use std::fmt::Write as _;
use std::fs::File;
use std::io::{self, Write};
use std::path::Path;

use reenact_core::{Result, files};

use crate::value::quoted;
use crate::{Context, Value};

/// A parameter of `print` or `type`.
pub struct Piece(pub(crate) Kind, pub(crate) Value);

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Kind {
    Text,
    UrlEncoded,
    File,
    NewFile,
    XPath,
}

parameters! { Piece:
    text: Kind::Text,
    url_encoded: Kind::UrlEncoded,
    file: Kind::File,
    new_file: Kind::NewFile,
    xpath: Kind::XPath,
}

/// The last file that was printed to.
pub(crate) struct Output {
    name: String,
    file: File,
}

impl Context<'_> {
    /// `print` with one plain value.
    pub fn print(&self, value: impl Into<Value>) -> Result<()> {
        self.print_pieces(&[Piece::text(value)])
    }

    pub fn print_pieces(&self, pieces: &[Piece]) -> Result<()> {
        let line = self.joined(pieces)? + "\n";
        let named = pieces.iter().rfind(|piece| matches!(piece.0, Kind::File | Kind::NewFile));
        let named =
            named.and_then(|Piece(kind, name)| Some((name.text()?, *kind == Kind::NewFile)));
        let usual = || Some((self.frame.run().settings().output.as_deref()?.into(), false));
        let Some((name, is_new)) = named.or_else(usual) else { return self.frame.print(&line) };
        self.write(&name, is_new, &line)
            .map_err(|error| self.frame.fail(format!("cannot print to {}: {error}", quoted(&name))))
    }

    pub fn output(&self) -> Value {
        self.output.borrow().as_ref().map(|output| output.name.clone()).into()
    }

    fn write(&self, name: &str, is_new: bool, line: &str) -> io::Result<()> {
        let mut last = self.output.borrow_mut();
        let output = match last.take().filter(|last| last.name == name && !is_new) {
            Some(output) => output,
            None => Output { name: name.to_owned(), file: open_for_appending(name.as_ref())? },
        };
        if is_new && output.file.metadata()?.is_file() {
            File::create(name)?;
        }
        last.insert(output).file.write_all(line.as_bytes())
    }

    pub(crate) fn joined(&self, pieces: &[Piece]) -> Result<String> {
        let mut text = String::with_capacity(64);
        for Piece(kind, value) in pieces {
            match kind {
                Kind::Text => self.push(&mut text, value)?,
                Kind::UrlEncoded => {
                    let plain =
                        value.text().ok_or_else(|| self.frame.fail("`u:` cannot encode null"))?;
                    self.push(&mut text, &url_encoded(&plain).into())?;
                }
                Kind::File | Kind::NewFile | Kind::XPath => {}
            }
        }
        Ok(text)
    }
}

fn open_for_appending(path: &Path) -> io::Result<File> {
    files::create_folder_of(path)?;
    files::require_writable(path)?;
    File::options().append(true).create(true).open(path)
}

pub(crate) fn url_encoded(text: &str) -> String {
    let mut encoded = String::new();
    for byte in text.bytes() {
        match byte {
            b' ' => encoded.push('+'),
            _ if byte.is_ascii_alphanumeric() || b"*-_.".contains(&byte) => {
                encoded.push(byte.into())
            }
            _ => _ = write!(encoded, "%{byte:02X}"),
        }
    }
    encoded
}
