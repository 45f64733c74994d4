//! Character classes, and the escapes that may stand in them.

use super::property;
use super::translate::{NOTHING, Result, Translator};

pub(super) enum Escaped {
    Character(char),
    /// In square brackets.
    Set(String),
}

/// `c` as it may be written both in a class and outside one.
pub(super) fn literal(c: char) -> String {
    if c.is_ascii_alphanumeric() { c.into() } else { format!(r"\x{{{:X}}}", u32::from(c)) }
}

const UNCLOSED: &str = "a `[` is never closed";

impl Translator {
    /// What follows a `[`.
    pub(super) fn class(&mut self) -> Result<String> {
        let negation = self.take_while(1, |c| c == '^');
        let mut operands = vec![String::new()];
        loop {
            let is_empty = operands.iter().all(String::is_empty);
            let item = match self.next().ok_or(UNCLOSED)? {
                ']' if !is_empty => break,
                '[' => self.nested(Self::class)?,
                '&' if self.take("&") => {
                    operands.push(String::new());
                    continue;
                }
                first => self.item(first)?,
            };
            operands.last_mut().into_iter().for_each(|operand| *operand += &item);
        }
        operands.retain(|operand| !operand.is_empty());
        Ok(format!("[{negation}{}]", operands.join("&&")))
    }

    fn item(&mut self, first: char) -> Result<String> {
        let low = match self.member(first)? {
            Escaped::Set(set) => return Ok(set),
            Escaped::Character(low) => low,
        };
        if self.is_before("-]") || self.is_before("-[") || !self.take("-") {
            return Ok(self.range(low, low));
        }
        let last = self.next().ok_or(UNCLOSED)?;
        match self.member(last)? {
            Escaped::Character(high) if low <= high => Ok(self.range(low, high)),
            _ => Err(format!("the range that starts at `{low}` does not go upwards")),
        }
    }

    fn member(&mut self, first: char) -> Result<Escaped> {
        match first {
            '\\' => self.raw().ok_or(UNCLOSED.to_owned()).and_then(|c| self.escaped(c)),
            _ => Ok(Escaped::Character(first)),
        }
    }

    /// With the other case of its ASCII letters, if case is ignored.
    pub(super) fn range(&self, low: char, high: char) -> String {
        let mut range = format!("{}-{}", literal(low), literal(high));
        for letter in ('a'..='z').chain('A'..='Z').filter(|_| self.has('i')) {
            if (low..=high).contains(&letter) {
                range.push((letter as u8 ^ 0x20).into());
            }
        }
        range
    }

    /// What a backslash and `c` start.
    pub(super) fn escaped(&mut self, c: char) -> Result<Escaped> {
        let code = match c {
            'a' => 0x07,
            'e' => 0x1b,
            'f' => 0x0c,
            'n' => 0x0a,
            'r' => 0x0d,
            't' => 0x09,
            'c' => u32::from(self.raw().ok_or(r"`\c` needs a letter")?) ^ 0x40,
            '0' => {
                let is_low = self.peek().is_some_and(|first| first <= '3');
                self.code(8, 1, if is_low { 3 } else { 2 })?
            }
            'x' if self.take("{") => {
                let code = self.code(16, 1, 8)?;
                self.take("}").then_some(code).ok_or(r"a `\x{` is never closed")?
            }
            'x' => self.code(16, 2, 2)?,
            'u' => match self.code(16, 4, 4)? {
                high @ 0xd800..0xdc00 if self.take(r"\u") => {
                    0x10000 + ((high & 0x3ff) << 10 | self.code(16, 4, 4)? & 0x3ff)
                }
                code => code,
            },
            _ if c.is_ascii_alphanumeric() => return self.set(c).map(Escaped::Set),
            _ => c.into(),
        };
        match char::from_u32(code) {
            Some(c) => Ok(Escaped::Character(c)),
            None if code <= 0xdfff => Ok(Escaped::Set(NOTHING.to_owned())),
            None => Err(format!("there is no character {code:X}")),
        }
    }

    fn code(&mut self, radix: u32, least: usize, most: usize) -> Result<u32> {
        let digits = self.take_while(most, |c| c.is_digit(radix));
        let code = u32::from_str_radix(&digits, radix).ok().filter(|_| digits.len() >= least);
        code.ok_or_else(|| "a character's code lacks digits".to_owned())
    }

    fn set(&mut self, letter: char) -> Result<String> {
        let is_unicode = self.has('U');
        let members = match letter.to_ascii_lowercase() {
            class @ ('d' | 's' | 'w') if is_unicode => format!(r"\{class}"),
            'd' => "0-9".to_owned(),
            's' => r"\t-\r\x{20}".to_owned(),
            'w' => "0-9A-Za-z_".to_owned(),
            'h' => r"\t\x{180E}\p{Zs}".to_owned(),
            'v' => r"\n-\r\x{85}\x{2028}\x{2029}".to_owned(),
            'p' => {
                let is_braced = self.take("{");
                let name = self.take_while(if is_braced { usize::MAX } else { 1 }, |c| c != '}');
                let members = property::members(&name, is_unicode, self.has('i'));
                let members = members.filter(|_| !is_braced || self.take("}"));
                members.ok_or(format!("there is no class of characters `{name}`"))?
            }
            _ => return Err(format!(r"`\{letter}` is no escape that can stand here")),
        };
        Ok(format!("[{}{members}]", if letter.is_ascii_uppercase() { "^" } else { "" }))
    }
}
