//! A script's text, and places in it.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use crate::decode::{self, Legacy};
use crate::{Diagnostic, Diagnostics, Position, Severity, limits};

/// A range of bytes in a [`Source`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Span {
    start: u32,
    end: u32,
}

impl Span {
    pub fn new(start: usize, end: usize) -> Self {
        // A script within the size limit decodes to far less than 4 GB.
        Self { start: start as u32, end: end as u32 }
    }

    pub fn start(self) -> usize {
        self.start as usize
    }

    pub fn end(self) -> usize {
        self.end as usize
    }

    /// From the start of this span to the end of `last`.
    pub fn to(self, last: Self) -> Self {
        Self { start: self.start, end: last.end }
    }
}

impl From<pest::Span<'_>> for Span {
    fn from(span: pest::Span<'_>) -> Self {
        Self::new(span.start(), span.end())
    }
}

/// The decoded text of a script. Its lines end in LF.
#[derive(Debug)]
pub struct Source {
    name: String,
    text: String,
    line_starts: Vec<u32>,
    first_line: u32,
    first_column: u32,
    is_classic_mac: bool,
}

impl Source {
    /// `name` is what messages call the script.
    pub fn new(name: impl Into<String>, text: impl Into<String>) -> Self {
        let text = decode::normalise(text.into());
        let later_starts = text.match_indices('\n').map(|(offset, _)| offset as u32 + 1);
        let line_starts = std::iter::once(0).chain(later_starts).collect();
        Self {
            name: name.into(),
            text,
            line_starts,
            first_line: 1,
            first_column: 1,
            is_classic_mac: false,
        }
    }

    /// For a script that stands inside another file, so that places are that file's.
    pub fn starting_at(self, first_line: u32, first_column: u32) -> Self {
        Self { first_line, first_column, ..self }
    }

    /// Reads and decodes a file. Gives `None` after reporting why it could not.
    pub fn read(
        path: &Path,
        name: &str,
        legacy: Legacy,
        diagnostics: &mut Diagnostics,
    ) -> Option<Self> {
        let mut bytes = Vec::new();
        let most = limits::FILE_BYTES as u64 + 1;
        if let Err(error) =
            File::open(path).and_then(|file| file.take(most).read_to_end(&mut bytes))
        {
            diagnostics.push(Diagnostic::about_file(
                Severity::Error,
                name,
                format!("cannot read the file: {error}"),
            ));
            return None;
        }
        Self::decode(&bytes, name, legacy, diagnostics)
    }

    pub fn decode(
        bytes: &[u8],
        name: &str,
        legacy: Legacy,
        diagnostics: &mut Diagnostics,
    ) -> Option<Self> {
        if bytes.len() > limits::FILE_BYTES {
            let message = format!(
                "the file is too large: the limit for a script is {} MB",
                limits::FILE_BYTES >> 20
            );
            diagnostics.push(Diagnostic::about_file(Severity::Error, name, message));
            return None;
        }
        const SAVE_AS_UTF8: &str = "save the script as UTF-8";
        match decode::decode(bytes, legacy) {
            Ok(decoded) => {
                let is_classic_mac = decoded.is_classic_mac;
                let source = Self { is_classic_mac, ..Self::new(name, decoded.text) };
                let first_guess = source.text.char_indices().find(|(_, c)| !c.is_ascii());
                if let (Some(code_page), Some((offset, c))) = (decoded.guessed, first_guess) {
                    let message = format!("the file is not UTF-8, and was read as {code_page}");
                    let warning = source.warning(Span::new(offset, offset + c.len_utf8()), message);
                    diagnostics.push(
                        warning.hint(format!("if `{c}` is not what you wrote, {SAVE_AS_UTF8}")),
                    );
                }
                Some(source)
            }
            Err(fault) => {
                let readable = Self::new(name, fault.before);
                let end = readable.text.len();
                diagnostics
                    .push(readable.error(Span::new(end, end), fault.reason).hint(SAVE_AS_UTF8));
                None
            }
        }
    }

    pub fn name(&self) -> &str {
        &self.name
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    pub fn slice(&self, span: Span) -> &str {
        &self.text[span.start()..span.end()]
    }

    /// Whether its file was in Mac Roman, or had CR line ends.
    pub fn is_classic_mac(&self) -> bool {
        self.is_classic_mac
    }

    pub fn first_line(&self) -> u32 {
        self.first_line
    }

    /// The number of the line on which `span` starts.
    pub fn line(&self, span: Span) -> u32 {
        self.first_line + self.line_index(span.start()) as u32
    }

    /// The span of each line, without its line end.
    pub fn lines(&self) -> impl Iterator<Item = Span> {
        (0..self.line_starts.len()).map(|index| self.line_span(index))
    }

    pub fn error(&self, span: Span, message: impl Into<String>) -> Diagnostic {
        Diagnostic::about_file(Severity::Error, &self.name, message).at(self.position(span))
    }

    pub fn warning(&self, span: Span, message: impl Into<String>) -> Diagnostic {
        Diagnostic::about_file(Severity::Warning, &self.name, message).at(self.position(span))
    }

    fn position(&self, span: Span) -> Position {
        let start = self.text.floor_char_boundary(span.start());
        let index = self.line_index(start);
        let line = self.line_span(index);
        let end = self.text.floor_char_boundary(span.end().clamp(start, line.end()));
        let before = &self.text[line.start()..start];
        let column = before.chars().count() as u32 + if index == 0 { self.first_column } else { 1 };
        Position::new(
            self.first_line + index as u32,
            column,
            before,
            &self.text[start..end],
            &self.text[end..line.end()],
        )
    }

    fn line_index(&self, offset: usize) -> usize {
        self.line_starts.partition_point(|&start| start as usize <= offset) - 1
    }

    fn line_span(&self, index: usize) -> Span {
        let end =
            self.line_starts.get(index + 1).map_or(self.text.len(), |&next| next as usize - 1);
        Span::new(self.line_starts[index] as usize, end)
    }
}
