//! Keys by the names that X11 and VNC share.

use reenact_core::{Failure, Key, Result};
use xkeysym::Keysym;

pub(crate) fn keysym(key: Key) -> Result<Keysym> {
    let keysym = match key {
        Key::Char(c) => Keysym::from_char(c),
        Key::F(number @ 1..=35) => Keysym::new(Keysym::F1.raw() + u32::from(number) - 1),
        Key::F(_) => Keysym::NoSymbol,
        Key::Alt => Keysym::Alt_L,
        Key::Backspace => Keysym::BackSpace,
        Key::CapsLock => Keysym::Caps_Lock,
        Key::Clear => Keysym::Clear,
        Key::Ctrl => Keysym::Control_L,
        Key::Delete => Keysym::Delete,
        Key::Down => Keysym::Down,
        Key::End => Keysym::End,
        Key::Enter => Keysym::Return,
        Key::Escape => Keysym::Escape,
        Key::Help => Keysym::Help,
        Key::Home => Keysym::Home,
        Key::Insert => Keysym::Insert,
        Key::Left => Keysym::Left,
        Key::Meta => Keysym::Super_L,
        Key::NumLock => Keysym::Num_Lock,
        Key::PageDown => Keysym::Page_Down,
        Key::PageUp => Keysym::Page_Up,
        Key::PrintScreen => Keysym::Print,
        Key::Right => Keysym::Right,
        Key::Shift => Keysym::Shift_L,
        Key::Tab => Keysym::Tab,
        Key::Up => Keysym::Up,
    };
    match keysym {
        Keysym::NoSymbol => {
            Err(Failure::error(format!("cannot type `{key}`: no key code stands for it")))
        }
        _ => Ok(keysym),
    }
}
