//! Typing, and holding keys.

use reenact_core::{Key, Result};
use reenact_syntax::sensetalk::builtins::{KeyAction, key_action};

use crate::{Context, Property, Value};

const MODIFIERS: [Key; 4] = [Key::Ctrl, Key::Shift, Key::Alt, Key::Meta];

#[derive(Clone, Copy)]
enum Stroke {
    Print(char),
    Press(Key),
    Modify(Key),
    Down(Key),
    Up(Key),
    Group { modifiers: bool, others: bool },
}

impl Context<'_> {
    /// All the arguments as one stream.
    fn strokes(&self, arguments: &[Value]) -> Result<Vec<Stroke>> {
        let mut text = String::new();
        for argument in self.unwrapped(arguments)? {
            match argument {
                Value::List(items) => {
                    items.iter().try_for_each(|it| self.text(it).map(|it| text += &it))?
                }
                one => text += &self.text(&one)?,
            }
        }
        let key = |name| Key::named(name).expect("each key variable names a key");
        let stroke = |c: char| {
            Ok(match (c, key_action(c)) {
                (_, Some(KeyAction::Press(name))) => Stroke::Press(key(name)),
                (_, Some(KeyAction::Modify(name))) => Stroke::Modify(key(name)),
                (_, Some(KeyAction::Down(name))) => Stroke::Down(key(name)),
                (_, Some(KeyAction::Up(name))) => Stroke::Up(key(name)),
                (_, Some(KeyAction::Group { modifiers, others })) => {
                    Stroke::Group { modifiers, others }
                }
                ('\n' | '\r', _) => Stroke::Press(Key::Enter),
                ('\t', _) => Stroke::Press(Key::Tab),
                ('\u{8}', _) => Stroke::Press(Key::Backspace),
                ('\u{1b}', _) => Stroke::Press(Key::Escape),
                ('\u{7f}', _) => Stroke::Press(Key::Delete),
                _ if c.is_control() => {
                    let code = u32::from(c);
                    return Err(self
                        .bad_operand(format!("no key types the control character U+{code:04X}")));
                }
                _ => Stroke::Print(c),
            })
        };
        text.replace("\r\n", "\n").chars().map(stroke).collect()
    }

    /// `modifiers` gathers the keys that are to go up when the command ends.
    fn type_strokes(&self, mut strokes: &[Stroke], modifiers: &mut Vec<Key>) -> Result<()> {
        let gap = self.option(Property::KeyDownDelay)? + self.option(Property::NextKeyDelay)?;
        let longest_run = if self.keeps_pauses() { 1 } else { usize::MAX };
        let printable = |stroke: &Stroke| match *stroke {
            Stroke::Print(c) => Some(c),
            _ => None,
        };
        while let Some(&first) = strokes.first() {
            let mut taken = 1;
            self.desktop(|desktop| match first {
                Stroke::Print(c) if !modifiers.is_empty() => desktop.press_key(Key::Char(c)),
                Stroke::Print(_) => {
                    let run: String =
                        strokes.iter().map_while(printable).take(longest_run).collect();
                    taken = run.chars().count();
                    desktop.type_text(&run)
                }
                Stroke::Press(key) => desktop.press_key(key),
                Stroke::Modify(key) | Stroke::Down(key) => {
                    let is_new = desktop.hold_key(key)?;
                    modifiers.extend((is_new && matches!(first, Stroke::Modify(_))).then_some(key));
                    Ok(())
                }
                Stroke::Up(_) | Stroke::Group { .. } => release(desktop, first),
            })?;
            self.pause(gap)?;
            strokes = &strokes[taken..];
        }
        Ok(())
    }
}

impl Stroke {
    fn stands_for(self, held: Key) -> bool {
        match self {
            Self::Group { modifiers, others } => {
                if MODIFIERS.contains(&held) {
                    modifiers
                } else {
                    others
                }
            }
            _ => self.key() == Some(held),
        }
    }

    fn key(self) -> Option<Key> {
        match self {
            Self::Print(c) => Some(Key::Char(c)),
            Self::Press(key) | Self::Modify(key) | Self::Down(key) | Self::Up(key) => Some(key),
            Self::Group { .. } => None,
        }
    }
}

/// Last pressed first. Scripts release keys to be on the safe side, so one that is up is no fault.
fn release(desktop: &mut reenact_core::Session, stroke: Stroke) -> Result<()> {
    let mut held = desktop.held_keys().into_iter().rev().filter(|&key| stroke.stands_for(key));
    held.try_for_each(|key| desktop.release_key(key).map(drop))
}

pub fn type_text(cx: &Context, arguments: &[Value]) -> Result<Value> {
    let (strokes, mut modifiers) = (cx.strokes(arguments)?, Vec::new());
    cx.act(|| {
        let typed = cx.type_strokes(&strokes, &mut modifiers);
        let release = |&key| cx.desktop(|desktop| desktop.release_key(key)).map(drop);
        typed.and(modifiers.iter().rev().try_for_each(release))
    })
}

pub fn key_down(cx: &Context, arguments: &[Value]) -> Result<Value> {
    let keys: Option<Vec<Key>> = cx.strokes(arguments)?.into_iter().map(Stroke::key).collect();
    let keys = keys.ok_or_else(|| cx.bad_operand("a group of keys can only be released"))?;
    cx.act(|| {
        cx.desktop(|desktop| keys.into_iter().try_for_each(|key| desktop.hold_key(key).map(drop)))
    })
}

pub fn key_up(cx: &Context, arguments: &[Value]) -> Result<Value> {
    let strokes = cx.strokes(arguments)?;
    cx.act(|| cx.desktop(|desktop| strokes.into_iter().try_for_each(|it| release(desktop, it))))
}
