//! `$read` and `$input`: a file of lines, read as they are needed.

use std::fs::File;
use std::io::{self, BufRead, BufReader, Cursor, Read};

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};
use reenact_core::limits::{TEXT_BYTES, too_long};
use reenact_core::{Failure, Result};
use reenact_syntax::unmarked_encoding;

use crate::value::quoted;
use crate::{Context, Flow, Value};

pub(crate) struct Input {
    name: String,
    reader: Box<dyn BufRead>,
    is_started: bool,
    /// What lines that are not UTF-8 are read as, once there has been one.
    code_page: Option<&'static Encoding>,
}

impl Input {
    pub(crate) fn open(name: &str) -> Result<Self> {
        let file = File::open(name).and_then(|file| match file.metadata()?.is_dir() {
            true => Err(io::ErrorKind::IsADirectory.into()),
            false => Ok(file),
        });
        let reader = Box::new(BufReader::new(file.map_err(|error| unreadable(name, &error))?));
        Ok(Self { name: name.to_owned(), reader, is_started: false, code_page: None })
    }

    /// The next line that is neither empty nor a comment.
    fn next(&mut self) -> io::Result<Option<String>> {
        if !std::mem::replace(&mut self.is_started, true) {
            self.convert_utf16()?;
        }
        while let Some(bytes) = self.raw_line()? {
            let line =
                String::from_utf8(bytes).unwrap_or_else(|error| self.legacy(error.as_bytes()));
            if line.contains('\0') {
                return Err(io::Error::other("it is not a text file: it holds a zero byte"));
            }
            // Files that were joined have a byte-order mark on later lines too.
            match line.trim_start_matches('\u{feff}') {
                "" | "\u{1a}" => {}
                comment if comment.starts_with('#') => {}
                line => return Ok(Some(line.to_owned())),
            }
        }
        Ok(None)
    }

    fn convert_utf16(&mut self) -> io::Result<()> {
        let start = self.reader.fill_buf()?;
        let encoding = Encoding::for_bom(start).map_or_else(|| unmarked_encoding(start), |it| it.0);
        if encoding == UTF_16LE || encoding == UTF_16BE {
            let mut bytes = Vec::new();
            self.reader.read_to_end(&mut bytes)?;
            let text = encoding.decode_without_bom_handling_and_without_replacement(&bytes);
            let text =
                text.ok_or(io::Error::other("it starts as UTF-16, but does not go on so"))?;
            self.reader = Box::new(Cursor::new(text.into_owned()));
        }
        Ok(())
    }

    /// Up to a CR or an LF. A CRLF thus also gives an empty line.
    fn raw_line(&mut self) -> io::Result<Option<Vec<u8>>> {
        let mut line = Vec::new();
        while line.len() <= TEXT_BYTES {
            let buffer = self.reader.fill_buf()?;
            if buffer.is_empty() {
                return Ok(Some(line).filter(|line| !line.is_empty()));
            }
            let end = buffer.iter().position(|byte| b"\r\n".contains(byte));
            line.extend(&buffer[..end.unwrap_or(buffer.len())]);
            let taken = end.map_or(buffer.len(), |end| end + 1);
            self.reader.consume(taken);
            if end.is_some() {
                return Ok(Some(line));
            }
        }
        Err(io::Error::other(too_long("the text")))
    }

    fn legacy(&mut self, line: &[u8]) -> String {
        // The lines that follow make the guess a better one.
        let mut sample = || [line, b"\n", self.reader.fill_buf().unwrap_or_default()].concat();
        let guess = self.code_page.unwrap_or_else(|| unmarked_encoding(&sample()));
        self.code_page.insert(guess).decode_without_bom_handling(line).0.into_owned()
    }
}

fn unreadable(name: &str, error: &io::Error) -> Failure {
    Failure::error(format!("cannot read the input file {}: {error}", quoted(name)))
}

impl Context<'_> {
    pub fn input(&self) -> Value {
        self.input.borrow().as_ref().map(|input| input.name.clone()).into()
    }

    /// Null starts the current file again.
    pub fn open_input(&self, name: impl Into<Value>) -> Result<()> {
        let (name, current) = (name.into(), self.input());
        if let Some(name) = name.text().or(current.text()) {
            self.input.replace(Some(Input::open(&name).map_err(|it| self.frame.locate(it))?));
        }
        Ok(())
    }

    /// Gives null at the end, and then acts as `$break`.
    pub fn read(&self) -> Result<Value> {
        let line = match &mut *self.input.borrow_mut() {
            Some(input) => self.next_line(input)?,
            None => None,
        };
        if line.is_none() {
            self.request(Flow::Break);
            if self.depth() == 0.into() {
                self.frame.warn(match self.input() {
                    Value::Null => "`$read` has no input file, so the script ends here",
                    _ => "`$read` is at the end of its file, so the script ends here",
                });
            }
        }
        Ok(line.into())
    }

    fn next_line(&self, input: &mut Input) -> Result<Option<String>> {
        let before = input.code_page.unwrap_or(UTF_8);
        let line =
            input.next().map_err(|error| self.frame.locate(unreadable(&input.name, &error)))?;
        if let Some(guess) = input.code_page.filter(|&guess| guess != before) {
            let (name, guess) = (quoted(&input.name), guess.name());
            self.frame.warn(&format!("{name} is not UTF-8, and is read as {guess}"));
        }
        Ok(line)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn lines(bytes: &[u8]) -> io::Result<Vec<String>> {
        let file = tempfile::NamedTempFile::new()?;
        std::fs::write(&file, bytes)?;
        let mut input = Input::open(file.path().to_str().unwrap()).unwrap();
        std::iter::from_fn(|| input.next().transpose()).collect()
    }

    #[test]
    fn a_file_gives_the_same_lines_however_it_was_saved() {
        const CLEAN: &str = "# names\ncafé crème\n\n  déjà # vu \nlast";
        let utf16 = |text: &str, bytes: fn(u16) -> [u8; 2]| -> Vec<u8> {
            text.encode_utf16().flat_map(bytes).collect()
        };
        for bytes in [
            CLEAN.into(),
            format!("\u{feff}{CLEAN}\n\u{1a}").into(),
            CLEAN.replace('\n', "\r\n").into(),
            CLEAN.replace('\n', "\r").into(),
            utf16(&format!("\u{feff}{CLEAN}"), u16::to_be_bytes),
            utf16(CLEAN, u16::to_le_bytes),
            encoding_rs::WINDOWS_1252.encode(CLEAN).0.into_owned(),
            encoding_rs::MACINTOSH.encode(CLEAN).0.into_owned(),
        ] {
            assert_eq!(lines(&bytes).unwrap(), ["café crème", "  déjà # vu ", "last"], "{bytes:?}");
        }
    }

    #[test]
    fn a_file_that_is_no_text_is_an_error() {
        assert!(lines(b"PK\x03\x04\x14\0\x08\x08abcdefgh").is_err());
        assert!(lines(b"\xff\xfea\0\0\xd8").is_err());
    }
}
