//! Key codes such as `\ENTER\`. Each is one character of a string: one of the 32 code points from
//! U+FDD0, which Unicode keeps for a program's own use and never assigns.

use reenact_core::Key;

macro_rules! key_codes {
    ($($name:ident = $code:literal => $key:expr,)*) => {
        pub(crate) mod codes {
            $(pub const $name: &str = concat!($code);)*
        }

        fn key_code(c: char) -> Option<(&'static str, Key)> {
            match c {
                $($code => Some((stringify!($name), $key)),)*
                _ => None,
            }
        }
    };
}

key_codes! {
    F1 = '\u{FDD0}' => Key::F(1),
    F2 = '\u{FDD1}' => Key::F(2),
    F3 = '\u{FDD2}' => Key::F(3),
    F4 = '\u{FDD3}' => Key::F(4),
    F5 = '\u{FDD4}' => Key::F(5),
    F6 = '\u{FDD5}' => Key::F(6),
    F7 = '\u{FDD6}' => Key::F(7),
    F8 = '\u{FDD7}' => Key::F(8),
    F9 = '\u{FDD8}' => Key::F(9),
    F10 = '\u{FDD9}' => Key::F(10),
    F11 = '\u{FDDA}' => Key::F(11),
    F12 = '\u{FDDB}' => Key::F(12),
    ALT = '\u{FDDC}' => Key::Alt,
    CTRL = '\u{FDDD}' => Key::Ctrl,
    SHIFT = '\u{FDDE}' => Key::Shift,
    CAPS_LOCK = '\u{FDDF}' => Key::CapsLock,
    NUM_LOCK = '\u{FDE0}' => Key::NumLock,
    DELETE = '\u{FDE1}' => Key::Delete,
    BACKSPACE = '\u{FDE2}' => Key::Backspace,
    INSERT = '\u{FDE3}' => Key::Insert,
    TAB = '\u{FDE4}' => Key::Tab,
    ENTER = '\u{FDE5}' => Key::Enter,
    ESCAPE = '\u{FDE6}' => Key::Escape,
    UP = '\u{FDE7}' => Key::Up,
    DOWN = '\u{FDE8}' => Key::Down,
    LEFT = '\u{FDE9}' => Key::Left,
    RIGHT = '\u{FDEA}' => Key::Right,
    HOME = '\u{FDEB}' => Key::Home,
    END = '\u{FDEC}' => Key::End,
    PGUP = '\u{FDED}' => Key::PageUp,
    PGDOWN = '\u{FDEE}' => Key::PageDown,
    PRINTSCREEN = '\u{FDEF}' => Key::PrintScreen,
}

/// The key that `c` stands for, if it is not text.
fn special_key(c: char) -> Option<Key> {
    match c {
        '\n' => Some(Key::Enter),
        '\t' => Some(Key::Tab),
        '\u{8}' => Some(Key::Backspace),
        _ => key_code(c).map(|(_, key)| key),
    }
}

/// `text` with its key codes spelled as a script spells them.
pub(crate) fn spelled(text: &str) -> String {
    let mut spelled = String::with_capacity(text.len() + 1);
    for c in text.chars() {
        match key_code(c) {
            Some((name, _)) => spelled.extend(["\\", name, "\\"]),
            None => spelled.push(c),
        }
    }
    spelled
}

/// The key that `text` names: a key code, or a character that needs no Shift on a US keyboard.
pub(crate) fn single_key(text: &str) -> Option<Key> {
    let c = text.parse::<char>().ok()?;
    let is_plain = c.is_ascii_lowercase() || c.is_ascii_digit() || " `-=[]\\;',./".contains(c);
    if is_plain { Some(Key::Char(c)) } else { special_key(c) }
}

#[derive(Debug, PartialEq, Eq)]
pub(crate) enum Stroke<'a> {
    Text(&'a str),
    Key(Key),
}

/// What `type` sends for `text`, or the first character that no key gives.
pub(crate) fn strokes(text: &str) -> Result<Vec<Stroke<'_>>, char> {
    let mut strokes = Vec::new();
    let mut run_start = 0;
    for (offset, c) in text.char_indices() {
        if let Some(key) = special_key(c) {
            strokes.extend([Stroke::Text(&text[run_start..offset]), Stroke::Key(key)]);
            run_start = offset + c.len_utf8();
        } else if c.is_control() {
            return Err(c);
        }
    }
    strokes.push(Stroke::Text(&text[run_start..]));
    strokes.retain(|stroke| *stroke != Stroke::Text(""));
    Ok(strokes)
}

#[cfg(test)]
mod tests {
    use super::codes::{ENTER, F10};
    use super::*;

    #[test]
    fn text_is_typed_in_runs_between_keys() {
        let text = ["Né e", F10, ENTER, "\tz"].concat();
        let keys = [Key::F(10), Key::Enter, Key::Tab].map(Stroke::Key);
        let expected: Vec<_> =
            [Stroke::Text("Né e")].into_iter().chain(keys).chain([Stroke::Text("z")]).collect();
        assert_eq!(strokes(&text), Ok(expected));
        assert_eq!(spelled(&text), "Né e\\F10\\\\ENTER\\\tz");
        assert_eq!(strokes("a\u{c}"), Err('\u{c}'));
    }

    #[test]
    fn only_unshifted_characters_are_keys() {
        assert_eq!(single_key("/"), Some(Key::Char('/')));
        assert_eq!(single_key(ENTER), Some(Key::Enter));
        for not_a_key in ["", "A", "?", "ab", "é"] {
            assert_eq!(single_key(not_a_key), None, "{not_a_key}");
        }
    }
}
