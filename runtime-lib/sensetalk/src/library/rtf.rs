//! Rich text to plain text.

use reenact_core::Result;

use crate::builtins::take;
use crate::{Context, Value};

/// Groups that hold no part of the document's text.
const HIDDEN: &[&str] =
    &["fonttbl", "colortbl", "stylesheet", "info", "pict", "header", "footer", "listtable"];
#[rustfmt::skip]
const CHARACTERS: &[(&str, char)] = &[
    ("par", '\n'), ("line", '\n'), ("row", '\n'), ("tab", '\t'), ("cell", '\t'), ("emdash", '—'),
    ("endash", '–'), ("bullet", '•'), ("lquote", '‘'), ("rquote", '’'), ("ldblquote", '“'),
    ("rdblquote", '”'),
];

#[derive(Clone, Copy)]
struct Group {
    is_hidden: bool,
    /// How many characters after a `\u` stand in for it in older programs.
    stand_ins: usize,
}

enum Token<'t> {
    Open,
    Close,
    Word(&'t str, Option<i32>),
    Character(char),
}

fn token<'t>(rest: &mut &'t str) -> Option<Token<'t>> {
    let mut characters = rest.trim_start_matches(['\r', '\n']).chars();
    let first = characters.next()?;
    let text = characters.as_str();
    let (token, length) = match (first, characters.next()) {
        ('{', _) => (Token::Open, 0),
        ('}', _) => (Token::Close, 0),
        ('\\', Some('\''))
            if let Some(Ok(byte)) = text.get(1..3).map(|it| u8::from_str_radix(it, 16)) =>
        {
            let bytes = [byte];
            let decoded = encoding_rs::WINDOWS_1252.decode_without_bom_handling(&bytes).0;
            (Token::Character(decoded.chars().next()?), 3)
        }
        ('\\', Some('a'..='z' | 'A'..='Z')) => {
            let letters = text.bytes().take_while(u8::is_ascii_alphabetic).count();
            let sign = usize::from(text[letters..].starts_with('-'));
            let digits = text[letters + sign..].bytes().take_while(u8::is_ascii_digit).count();
            let end = if digits > 0 { letters + sign + digits } else { letters };
            let word = Token::Word(&text[..letters], text[letters..end].parse().ok());
            (word, end + usize::from(text[end..].starts_with(' ')))
        }
        ('\\', Some('\r' | '\n')) => (Token::Character('\n'), 1),
        ('\\', Some('~')) => (Token::Character('\u{a0}'), 1),
        ('\\', Some('_')) => (Token::Character('-'), 1),
        ('\\', Some(plain @ ('\\' | '{' | '}'))) => (Token::Character(plain), 1),
        ('\\', Some(symbol)) => (Token::Word(&text[..symbol.len_utf8()], None), symbol.len_utf8()),
        (plain, _) => (Token::Character(plain), 0),
    };
    *rest = &text[length..];
    Some(token)
}

pub fn rtf_to_text(cx: &Context, arguments: &[Value]) -> Result<Value> {
    let [source] = take(arguments);
    let source = cx.text(source)?;
    if !source.trim_start().starts_with("{\\rtf") {
        return Ok(source.into());
    }
    let (mut rest, mut units, mut skipped) = (source.trim(), Vec::new(), 0);
    let (mut group, mut outer) = (Group { is_hidden: false, stand_ins: 1 }, Vec::new());
    while let Some(token) = token(&mut rest) {
        let character = match token {
            Token::Character(_) if skipped > 0 => {
                skipped -= 1;
                None
            }
            Token::Character(character) => Some(character),
            Token::Word(word, _) if let Some(named) = CHARACTERS.iter().find(|it| it.0 == word) => {
                Some(named.1)
            }
            control => {
                skipped = 0;
                match control {
                    Token::Open => outer.push(group),
                    Token::Close => group = outer.pop().unwrap_or(group),
                    Token::Word("uc", Some(count)) => group.stand_ins = count.max(0) as usize,
                    Token::Word("u", Some(unit)) => {
                        units.extend((!group.is_hidden).then_some(unit as u16));
                        skipped = group.stand_ins;
                    }
                    Token::Word(word, _) => {
                        group.is_hidden |= word == "*" || HIDDEN.contains(&word);
                    }
                    Token::Character(_) => {}
                }
                None
            }
        };
        if let Some(character) = character.filter(|_| !group.is_hidden) {
            units.extend_from_slice(character.encode_utf16(&mut [0; 2]));
        }
    }
    Ok(String::from_utf16_lossy(&units).into())
}
