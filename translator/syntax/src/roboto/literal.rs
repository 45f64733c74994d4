//! The values of integer and string literals.

use pest::iterators::Pair;

use super::KEY_CODES;
use super::checked::Piece;
use super::line::{Builder, Rule};
use crate::{Diagnostic, wording};

/// At run time each key code is one of these, which Unicode sets aside for a program's own use.
const KEY_CHARACTERS: std::ops::RangeInclusive<char> = '\u{FDD0}'..='\u{FDEF}';

const BACKSLASH_HINT: &str =
    r"write `\\` for a backslash; key codes are in capitals, as in `\ENTER\`";

impl<'s> Builder<'s> {
    pub(super) fn integer(&self, pair: &Pair<'s, Rule>) -> Result<i64, Diagnostic> {
        let too_large = format!("this number is too large: the largest int is {}", i64::MAX);
        pair.as_str().parse().map_err(|_| self.source.error(self.span(pair), too_large))
    }

    pub(super) fn string(&self, pair: Pair<'s, Rule>) -> Result<Vec<Piece>, Diagnostic> {
        let (span, has_backslash) = (self.span(&pair), pair.as_str().contains('\\'));
        let mut pieces = Vec::new();
        for part in pair.into_inner() {
            let text = match part.as_rule() {
                Rule::closing_quote => return Ok(pieces),
                Rule::lone_backslash => return Ok(vec![Piece::Text("\\".to_owned())]),
                Rule::key_code => {
                    pieces.push(Piece::Key(self.key_code(&part)?));
                    continue;
                }
                Rule::escape => self.escape(&part)?,
                Rule::doubled_quote => "\"".to_owned(),
                _ => part.as_str().to_owned(),
            };
            if let Some(c) = text.chars().find(|c| KEY_CHARACTERS.contains(c)) {
                let message = format!(
                    "U+{:04X} is not a character, and cannot stand in a string",
                    u32::from(c)
                );
                return Err(self.source.error(self.span(&part), message));
            }
            match pieces.last_mut() {
                Some(Piece::Text(last)) => last.push_str(&text),
                _ => pieces.push(Piece::Text(text)),
            }
        }
        let hint = if has_backslash {
            BACKSLASH_HINT
        } else {
            "a string ends with `\"` on the line where it starts"
        };
        Err(self.source.error(span, "this string is not closed").hint(hint))
    }

    fn key_code(&self, pair: &Pair<'s, Rule>) -> Result<&'static str, Diagnostic> {
        let name = pair.as_str().trim_matches('\\');
        KEY_CODES.iter().copied().find(|&code| code == name).ok_or_else(|| {
            let hint = match wording::nearest(name, KEY_CODES.iter().copied()) {
                Some(near) => format!("did you mean `\\{near}\\`?"),
                None => format!("the key codes are F1 to F12, {}", KEY_CODES[12..].join(", ")),
            };
            self.source
                .error(self.span(pair), format!("there is no key code `\\{name}\\`"))
                .hint(hint)
        })
    }

    fn escape(&self, pair: &Pair<'s, Rule>) -> Result<String, Diagnostic> {
        let error = |message: String| self.source.error(self.span(pair), message);
        let c = match &pair.as_str()[1..] {
            "\\" => '\\',
            "\"" => '"',
            "'" => '\'',
            "n" => '\n',
            "t" => '\t',
            "r" => '\r',
            "b" => '\u{8}',
            "f" => '\u{c}',
            "u" => {
                return Err(
                    error(r"`\u` needs four hexadecimal digits".to_owned()).hint(BACKSLASH_HINT)
                );
            }
            units if units.starts_with('u') => {
                let units = pair
                    .as_str()
                    .split("\\u")
                    .filter_map(|digits| u16::from_str_radix(digits, 16).ok());
                let text = char::decode_utf16(units).collect::<Result<_, _>>();
                return text.map_err(|fault| {
                    error(format!("`\\u{:04X}` is half of a character", fault.unpaired_surrogate()))
                });
            }
            _ => {
                return Err(error(format!("`{}` is not an escape or a key code", pair.as_str()))
                    .hint(BACKSLASH_HINT));
            }
        };
        Ok(c.to_string())
    }
}
