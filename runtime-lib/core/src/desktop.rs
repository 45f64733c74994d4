//! What a language asks of a screen, keyboard and pointer.

use std::fmt;
use std::process::Command;
use std::sync::Arc;
use std::time::Duration;

use crate::interface::{Bounds, Interface, Monitor};
use crate::{Console, Control, Failure, Picture, Result, Settings};

/// A pixel, counted from the top left of the screen.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Point {
    pub x: u32,
    pub y: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Size {
    pub width: u32,
    pub height: u32,
}

/// A colour as `0xRRGGBB`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Rgb(pub u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Button {
    Left,
    Middle,
    Right,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Key {
    /// The key that types this character.
    Char(char),
    /// A function key, from 1.
    F(u8),
    Alt,
    Backspace,
    CapsLock,
    Clear,
    Ctrl,
    Delete,
    Down,
    End,
    Enter,
    Escape,
    Help,
    Home,
    Insert,
    Left,
    Meta,
    NumLock,
    PageDown,
    PageUp,
    PrintScreen,
    Right,
    Shift,
    Tab,
    Up,
}

impl Key {
    /// The key that a dry run prints as `name`, other than a character's.
    pub fn named(name: &str) -> Option<Self> {
        use Key::*;
        #[rustfmt::skip]
        let keys = [
            Char(' '), Alt, Backspace, CapsLock, Ctrl, Delete, Down, End, Enter, Escape, Home, Insert,
            Left, Meta, NumLock, PageDown, PageUp, PrintScreen, Right, Shift, Tab, Up, Clear, Help,
        ];
        keys.into_iter().chain((1..=15).map(F)).find(|key| key.to_string() == name)
    }
}

/// A target that scripts can drive. It need not track what is held: [`crate::Session`] does.
pub trait Desktop: Send {
    fn screen_size(&mut self) -> Result<Size>;
    fn pointer(&mut self) -> Result<Point>;
    fn pixel(&mut self, at: Point) -> Result<Rgb>;
    /// The screen, once it shows what the input so far has done. On a dense display it has more
    /// pixels than `screen_size`, which is the pointer's measure.
    fn capture(&mut self) -> Result<Arc<Picture>>;
    /// The screen at the next frame that the application draws, while it still reacts to the input.
    /// Gives `None` once `capture` need not wait, or if frames cannot be told apart.
    fn glimpse(&mut self) -> Result<Option<Arc<Picture>>> {
        Ok(None)
    }
    /// Returns when the screen may differ from the last capture, and after `limit` at the latest.
    /// Gives false at once if this screen never changes.
    fn wait_for_change(&mut self, limit: Duration) -> Result<bool>;

    fn move_pointer(&mut self, to: Point) -> Result<()>;
    fn click(&mut self, button: Button) -> Result<()>;
    fn double_click(&mut self, button: Button) -> Result<()>;
    fn button_down(&mut self, button: Button) -> Result<()>;
    fn button_up(&mut self, button: Button) -> Result<()>;
    /// Turns the wheel: down for a positive number of notches.
    fn scroll(&mut self, notches: i32) -> Result<()>;

    /// Types printable characters. Each arrives, or the error names the one that could not.
    fn type_text(&mut self, text: &str) -> Result<()>;
    fn press_key(&mut self, key: Key) -> Result<()>;
    fn key_down(&mut self, key: Key) -> Result<()>;
    fn key_up(&mut self, key: Key) -> Result<()>;

    fn clipboard(&mut self) -> Result<String>;
    fn set_clipboard(&mut self, text: &str) -> Result<()>;

    /// Waits, within reason, until the applications have dealt with the input so far.
    fn wait_until_settled(&mut self) -> Result<()> {
        Ok(())
    }

    /// Makes the windows of `command` show here, where that takes more than its own environment.
    fn enter(&self, _command: &mut Command) {}

    fn monitors(&mut self) -> Result<Vec<Monitor>> {
        Ok(vec![Monitor { bounds: Bounds::of_screen(self.screen_size()?), is_primary: true }])
    }

    /// The name of the application whose window is active, where that can be told.
    fn active_application(&mut self) -> Result<Option<String>> {
        Ok(None)
    }

    /// Its windows and their controls. `None` if it shows only pixels.
    fn try_interface(&mut self) -> Option<&mut dyn Interface> {
        None
    }

    fn interface(&mut self) -> Result<&mut dyn Interface> {
        self.try_interface().ok_or_else(|| {
            Failure::error("this target shows only pixels, and not its windows, menus or controls")
                .hint("those need --target private or --target local, on Linux")
        })
    }

    /// What became of the desktop, if it is gone. That explains a failed action better than it can.
    fn loss(&self) -> Option<Failure> {
        None
    }

    /// Lets the application take in the last input, then stops all that was started. Fails if the
    /// application crashed.
    fn close(self: Box<Self>) -> Result<()>;
}

/// What a back end needs to open a real desktop for one run.
pub struct DesktopRequest<'a> {
    pub settings: &'a Settings,
    pub control: &'a Arc<Control>,
    pub console: &'a Arc<Console>,
}

pub type OpenDesktop = fn(&DesktopRequest<'_>) -> Result<Box<dyn Desktop>>;

/// The shortest decimal form of a pause, in seconds.
pub(crate) fn seconds(duration: Duration) -> String {
    let text = format!("{}.{:09}", duration.as_secs(), duration.subsec_nanos());
    text.trim_end_matches('0').trim_end_matches('.').to_owned()
}

impl fmt::Display for Button {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Left => "left",
            Self::Middle => "middle",
            Self::Right => "right",
        })
    }
}

impl fmt::Display for Key {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Char(' ') => "space",
            Self::Char(c) => return write!(f, "{c}"),
            Self::F(number) => return write!(f, "f{number}"),
            Self::Alt => "alt",
            Self::Backspace => "backspace",
            Self::CapsLock => "caps-lock",
            Self::Clear => "clear",
            Self::Ctrl => "ctrl",
            Self::Delete => "delete",
            Self::Down => "down",
            Self::End => "end",
            Self::Enter => "enter",
            Self::Escape => "escape",
            Self::Help => "help",
            Self::Home => "home",
            Self::Insert => "insert",
            Self::Left => "left",
            Self::Meta => "meta",
            Self::NumLock => "num-lock",
            Self::PageDown => "page-down",
            Self::PageUp => "page-up",
            Self::PrintScreen => "print-screen",
            Self::Right => "right",
            Self::Shift => "shift",
            Self::Tab => "tab",
            Self::Up => "up",
        })
    }
}
