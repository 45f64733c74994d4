//! The names of keys. Each is a variable that holds one private character, so that a key can be
//! stored, and joined to text.

use std::sync::LazyLock;

/// What a key's character does when it is typed. Keys go by the names that a dry run prints.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum KeyAction {
    Press(&'static str),
    /// Down until the end of the command.
    Modify(&'static str),
    Down(&'static str),
    Up(&'static str),
    /// Stands for the held keys of these kinds.
    Group {
        modifiers: bool,
        others: bool,
    },
}

use KeyAction::*;

/// Stored scripts and data may hold these characters, so new keys go at the end.
#[rustfmt::skip]
const KEYS: &[(&[&str], KeyAction)] = &[
    (&["returnKey", "enterKey", "enter"], Press("enter")), (&["tabKey"], Press("tab")),
    (&["escapeKey", "escape"], Press("escape")), (&["backspace", "backspaceKey"], Press("backspace")),
    (&["deleteKey"], Press("delete")), (&["insertKey"], Press("insert")),
    (&["upArrow"], Press("up")), (&["downArrow"], Press("down")),
    (&["leftArrow"], Press("left")), (&["rightArrow"], Press("right")),
    (&["pageUp"], Press("page-up")), (&["pageDown"], Press("page-down")),
    (&["homeKey"], Press("home")), (&["endKey"], Press("end")), (&["spacebar"], Press("space")),
    (&["capsLock"], Press("caps-lock")), (&["numLock"], Press("num-lock")),
    (&["printScreen"], Press("print-screen")),
    (&["F1"], Press("f1")), (&["F2"], Press("f2")), (&["F3"], Press("f3")), (&["F4"], Press("f4")),
    (&["F5"], Press("f5")), (&["F6"], Press("f6")), (&["F7"], Press("f7")), (&["F8"], Press("f8")),
    (&["F9"], Press("f9")), (&["F10"], Press("f10")), (&["F11"], Press("f11")),
    (&["F12"], Press("f12")), (&["F13"], Press("f13")), (&["F14"], Press("f14")),
    (&["F15"], Press("f15")),
    (&["controlKey", "commandKey"], Modify("ctrl")), (&["shiftKey"], Modify("shift")),
    (&["altKey", "optionKey"], Modify("alt")), (&["windowsKey", "metaKey"], Modify("meta")),
    (&["controlDown", "commandDown"], Down("ctrl")), (&["controlUp", "commandUp"], Up("ctrl")),
    (&["shiftDown"], Down("shift")), (&["shiftUp"], Up("shift")),
    (&["altDown", "optionDown"], Down("alt")), (&["altUp", "optionUp"], Up("alt")),
    (&["windowsDown", "metaDown"], Down("meta")), (&["windowsUp", "metaUp"], Up("meta")),
    (&["AllKeys"], Group { modifiers: true, others: true }),
    (&["AllModifierKeys"], Group { modifiers: true, others: false }),
    (&["AllNonModifierKeys"], Group { modifiers: false, others: true }),
];

/// In the last plane of private characters, which no font's symbols use.
const FIRST: char = '\u{10f000}';

/// The value of the key variable called `name`.
pub(super) fn key_text(name: &str) -> Option<&'static str> {
    static TEXTS: LazyLock<Vec<String>> =
        LazyLock::new(|| (FIRST..).take(KEYS.len()).map(String::from).collect());
    KEYS.iter().position(|(names, _)| super::is_among(name, names)).map(|index| &*TEXTS[index])
}

pub fn key_action(character: char) -> Option<KeyAction> {
    let index = u32::from(character).checked_sub(FIRST.into())?;
    KEYS.get(index as usize).map(|&(_, action)| action)
}
