//! The one form of error and warning that every language reports.

use std::fmt;

use unicode_width::UnicodeWidthStr;

use crate::wording::is_invisible;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Severity {
    Error,
    Warning,
}

impl fmt::Display for Severity {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Error => "error",
            Self::Warning => "warning",
        })
    }
}

/// Something wrong with a file, in its author's words. It holds all that is needed to show it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    pub severity: Severity,
    pub file: String,
    /// `None` when the fault is with the file as a whole.
    pub position: Option<Box<Position>>,
    pub message: String,
    pub hint: Option<String>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Position {
    pub line: u32,
    /// In characters, from 1.
    pub column: u32,
    /// The line, or the part of a long one around the fault, made safe to print.
    pub excerpt: String,
    caret_indent: usize,
    caret_width: usize,
}

impl Position {
    pub(crate) fn new(line: u32, column: u32, before: &str, fault: &str, after: &str) -> Self {
        const CONTEXT_BYTES: usize = 120;
        let head = |text: &str| match text.floor_char_boundary(CONTEXT_BYTES) {
            end if end < text.len() => printable(&text[..end]) + "...",
            _ => printable(text),
        };
        let before = match before.floor_char_boundary(before.len().saturating_sub(CONTEXT_BYTES)) {
            0 => printable(before),
            start => format!("...{}", printable(&before[start..])),
        };
        let fault = head(fault);
        Self {
            line,
            column,
            excerpt: format!("{before}{fault}{}", head(after).trim_end()),
            caret_indent: before.width(),
            caret_width: fault.width().max(1),
        }
    }
}

fn printable(text: &str) -> String {
    text.replace('\t', "    ").replace(is_invisible, "\u{fffd}")
}

impl Diagnostic {
    pub fn about_file(severity: Severity, file: &str, message: impl Into<String>) -> Self {
        Self {
            severity,
            file: file.to_owned(),
            position: None,
            message: message.into(),
            hint: None,
        }
    }

    pub(crate) fn at(self, position: Position) -> Self {
        Self { position: Some(Box::new(position)), ..self }
    }

    pub fn hint(self, hint: impl Into<String>) -> Self {
        self.maybe_hint(Some(hint.into()))
    }

    pub fn maybe_hint(self, hint: Option<String>) -> Self {
        Self { hint: hint.or(self.hint), ..self }
    }

    /// `file:line:column`, or just the file.
    pub fn place(&self) -> String {
        match &self.position {
            Some(position) => format!("{}:{}:{}", self.file, position.line, position.column),
            None => self.file.clone(),
        }
    }

    /// What follows the message: the line with a caret, and the hint. Each starts with a line end.
    pub fn details(&self) -> String {
        let number =
            self.position.as_ref().map(|position| position.line.to_string()).unwrap_or_default();
        let margin = " ".repeat(number.len());
        let mut details = String::new();
        if let Some(position) = &self.position {
            let (indent, carets) =
                (" ".repeat(position.caret_indent), "^".repeat(position.caret_width));
            details += &format!("\n {number} | {}\n {margin} | {indent}{carets}", position.excerpt);
        }
        if let Some(hint) = &self.hint {
            details += &format!("\n {margin} = hint: {}", printable(hint));
        }
        details
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "{}: {}: {}{}",
            self.place(),
            self.severity,
            printable(&self.message),
            self.details()
        )
    }
}

/// What was found in one file. It stops collecting when more would only be noise.
#[derive(Debug, Default)]
pub struct Diagnostics {
    found: Vec<Diagnostic>,
    errors: usize,
}

impl Diagnostics {
    const MOST_ERRORS: usize = 100;

    pub fn push(&mut self, diagnostic: Diagnostic) {
        if self.is_full() {
            return;
        }
        self.errors += usize::from(diagnostic.severity == Severity::Error);
        self.found.push(diagnostic);
    }

    pub fn has_errors(&self) -> bool {
        self.errors > 0
    }

    /// Once this holds, a pass may stop early.
    pub fn is_full(&self) -> bool {
        self.errors >= Self::MOST_ERRORS
    }

    /// The diagnostics in the order of the file's lines.
    pub fn into_sorted(mut self) -> Vec<Diagnostic> {
        self.found.sort_by_key(|found| {
            found.position.as_ref().map(|position| (position.line, position.column))
        });
        if let (true, Some(last)) = (self.is_full(), self.found.last()) {
            let message = format!("stopped checking this file after {} errors", Self::MOST_ERRORS);
            self.found.push(Diagnostic::about_file(Severity::Warning, &last.file, message));
        }
        self.found
    }
}

#[cfg(test)]
mod tests {
    use crate::{Source, Span};

    fn shown(text: &str, fault: &str) -> String {
        let source = Source::new("a.mmr", text);
        let start = source.text().find(fault).unwrap();
        source.error(Span::new(start, start + fault.len()), "bad").to_string()
    }

    #[test]
    fn the_caret_stands_under_the_fault_after_tabs_and_wide_characters() {
        let expected =
            "a.mmr:2:12: error: bad\n 2 |     type(\"你好\" oops)\n   |                 ^^^^";
        assert_eq!(shown("\u{feff}click()\r\n\ttype(\"你好\" oops)\r\n", "oops"), expected);
    }

    #[test]
    fn a_long_line_is_cut_around_the_fault() {
        let text = format!("{}oops{}", "é".repeat(5000), "é".repeat(5000));
        let shown = shown(&text, "oops");
        assert!(shown.starts_with("a.mmr:1:5001: "), "{shown}");
        assert!(shown.len() < 500, "{shown}");
    }

    #[test]
    fn terminal_escapes_are_not_passed_on() {
        assert!(!shown("\u{1b}[2J oops", "oops").contains('\u{1b}'));
    }
}
