//! Values and paths as a script would write them, for messages and the instance log.

use std::fmt::Write;

use reenact_core::without_credentials;
use reenact_syntax::thistle::vocabulary::is_reserved;
use reenact_syntax::wording::is_invisible;

use crate::tree::{Key, Tree};
use crate::{Value, number};

fn escape(character: char) -> Option<&'static str> {
    Some(match character {
        '\u{7}' => r"\a",
        '\u{8}' => r"\b",
        '\u{c}' => r"\f",
        '\n' => r"\n",
        '\r' => r"\r",
        '\t' => r"\t",
        '\u{b}' => r"\v",
        '\'' => r"\'",
        '\\' => r"\\",
        _ => return None,
    })
}

/// Only a hexadecimal string can hold it.
fn has_no_escape(character: char) -> bool {
    character.is_control() && escape(character).is_none()
}

/// One string, in which what has no escape is replaced.
pub(crate) fn quoted(text: &str) -> String {
    let mut quoted = String::from('\'');
    for character in text.chars() {
        match escape(character) {
            Some(escaped) => quoted.push_str(escaped),
            None => quoted.push(if character.is_control() { '\u{fffd}' } else { character }),
        }
    }
    quoted + "'"
}

/// An expression of literals that gives exactly `text`.
pub(crate) fn literal(text: &str) -> String {
    if number::split(text).is_some() && !text.starts_with('+') {
        return text.to_owned();
    }
    if !text.contains(has_no_escape) {
        return quoted(text);
    }
    let characters = Vec::from_iter(text.chars());
    let runs = characters.chunk_by(|&a, &b| has_no_escape(a) == has_no_escape(b));
    let mut pieces = Vec::from_iter(runs.map(|run| match has_no_escape(run[0]) {
        true => run.iter().fold("x'".to_owned(), |hex, &c| hex + &format!("{:02X}", c as u8)) + "'",
        false => quoted(&String::from_iter(run)),
    }));
    // Each operator of a chain counts as a level of nesting.
    const LONGEST_CHAIN: usize = 16;
    while pieces.len() > LONGEST_CHAIN {
        pieces = pieces.chunks(LONGEST_CHAIN).map(|it| format!("({})", it.join(" # "))).collect();
    }
    pieces.join(" # ")
}

pub(crate) fn path(names: &[Key]) -> String {
    let mut path = String::new();
    for name in names {
        let word = name.word();
        let is_word = word.starts_with(|c: char| c.is_ascii_alphabetic())
            && word.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_');
        match (is_word, path.is_empty()) {
            (true, false) => path.extend([".", word]),
            (true, true) if !is_reserved(word) => path.push_str(word),
            _ => _ = write!(path, "[{}]", literal(&name.text())),
        }
    }
    path
}

/// The start of `text`, on one line.
pub(crate) fn brief(text: &str) -> String {
    const LONGEST: usize = 200;
    let start = without_credentials(&text[..text.floor_char_boundary(2 * LONGEST)]);
    let shown = start[..start.floor_char_boundary(LONGEST)].replace(is_invisible, " ");
    if start.len() > LONGEST { shown + "..." } else { shown }
}

/// Short enough for a message.
pub(crate) fn described(value: &Value) -> String {
    match value {
        Value::Tree(tree) => format!("the subtree {}", outline(tree, &mut 40)),
        Value::Remote(remote) if remote.is_interface() => "an interface node".to_owned(),
        Value::Remote(_) => "a subtree of a portal".to_owned(),
        Value::Usecase(usecase) => format!("the usecase {}", usecase.name),
        Value::System(builtin) => format!("the method {}", builtin.signature.0),
        Value::Bound(method) => format!("the method {}", method.name.word()),
        _ => {
            let text = value.as_text().unwrap_or_default();
            brief(&literal(&text[..text.floor_char_boundary(1000)]))
        }
    }
}

/// `room` is how many more nodes may be shown.
fn outline(tree: &Tree, room: &mut usize) -> String {
    let mut shown = Vec::new();
    for (key, child) in tree.iter() {
        let Some(less) = room.checked_sub(1) else {
            shown.push("...".to_owned());
            break;
        };
        *room = less;
        let child =
            if let Value::Tree(inner) = child { outline(inner, room) } else { described(child) };
        shown.push(format!("{}: {child}", brief(&key.text())));
    }
    format!("({})", shown.join(", "))
}
