//! The text that a number, a string or a hexadecimal string stands for.

use super::parse::{Pair, Parser, Rule};
use crate::{Diagnostic, Span, limits};

fn escaped(letter: char) -> Option<char> {
    Some(match letter {
        'a' => '\u{7}',
        'b' => '\u{8}',
        'f' => '\u{c}',
        'n' => '\n',
        'r' => '\r',
        't' => '\t',
        'v' => '\u{b}',
        '\'' | '"' | '\\' => letter,
        _ => return None,
    })
}

/// The character of the pair that `text` starts with, how often it counts, and what follows.
fn hex_pair(text: &str) -> Option<(char, usize, &str)> {
    let (digits, rest) = text.split_at_checked(2)?;
    let code = digits.chars().try_fold(0, |code, digit| Some(code * 16 + digit.to_digit(16)?))?;
    let Some(rest) = rest.strip_prefix('(') else { return Some((char::from_u32(code)?, 1, rest)) };
    let (count, rest) = rest.split_once(')')?;
    let is_count = !count.is_empty() && count.bytes().all(|it| it.is_ascii_digit());
    is_count.then_some((char::from_u32(code)?, count.parse().unwrap_or(usize::MAX), rest))
}

impl Parser<'_> {
    pub(super) fn literal(&mut self, pair: &Pair<'_>) -> String {
        let (written, span) = (pair.as_str(), self.span(pair));
        let inside = |opening: usize| &written[opening..written.len() - 1];
        let text = match pair.as_rule() {
            Rule::text => self.string(inside(1), span.start() + 1),
            Rule::hex => self.hexadecimal(inside(2), span),
            _ => Ok(written.to_owned()),
        };
        text.map_err(|fault| self.report(fault)).unwrap_or_default()
    }

    fn string(&self, written: &str, start: usize) -> Result<String, Diagnostic> {
        let (mut text, mut characters) = (String::new(), written.char_indices());
        while let Some((at, character)) = characters.next() {
            let Some((_, letter)) = (character == '\\').then(|| characters.next()).flatten() else {
                text.push(character);
                continue;
            };
            text.push(escaped(letter).ok_or_else(|| {
                let span = Span::new(start + at, start + at + 1 + letter.len_utf8());
                let error = self.source.error(span, format!("`\\{letter}` is no escape"));
                error.hint("write `\\\\` for a backslash")
            })?);
        }
        Ok(text)
    }

    fn hexadecimal(&mut self, mut written: &str, span: Span) -> Result<String, Diagnostic> {
        let mut text = String::new();
        while !written.is_empty() {
            let (character, count, rest) = hex_pair(written).ok_or_else(|| {
                let at = span.end() - 1 - written.len();
                let message = "expected two hexadecimal digits, and maybe a count such as `(3)`";
                self.source.error(Span::new(at, span.end() - 1), message)
            })?;
            self.state.room = self.state.room.checked_sub(count).ok_or_else(|| {
                let most = limits::FILE_BYTES >> 20;
                self.source.error(span, format!("this is too long: a script's limit is {most} MB"))
            })?;
            text.extend(std::iter::repeat_n(character, count));
            written = rest;
        }
        Ok(text)
    }
}
