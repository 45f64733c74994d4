//! Keyboard and pointer through enigo. This is the whole desktop on macOS and Windows, and the
//! base of the one on Linux.

use std::sync::Arc;
use std::time::Duration;

use enigo::{Axis, Coordinate, Direction, Enigo, Keyboard, Mouse};
use reenact_core::{Button, Desktop, Failure, Key, Picture, Point, Result, Rgb, Size};

use crate::turn::Turn;

/// In the order of X11's numbers.
const BUTTONS: [enigo::Button; 5] = {
    use enigo::Button::*;
    [Left, Middle, Right, ScrollUp, ScrollDown]
};

pub(crate) struct Input {
    enigo: Enigo,
    /// For each of [`BUTTONS`], the one to press so that it arrives.
    buttons: [enigo::Button; 5],
    _turn: Option<Turn>,
}

impl Input {
    pub(crate) fn open(x11_display: Option<&str>, turn: Option<Turn>) -> Result<Self> {
        let settings = enigo::Settings {
            x11_display: x11_display.map(str::to_owned),
            // Enough to give a press and its release different times.
            linux_delay: 1,
            ..Default::default()
        };
        let enigo = Enigo::new(&settings).map_err(|error| {
            Failure::error(format!("cannot take the keyboard and pointer: {error}"))
        })?;
        Ok(Self { enigo, buttons: BUTTONS, _turn: turn })
    }

    /// X11 maps made-up clicks too, as for a left hand. `mapping` is what each button gives.
    #[cfg(target_os = "linux")]
    pub(crate) fn follow_mapping(&mut self, mapping: &[u8]) {
        for (&pressed, &given) in BUTTONS.iter().zip(mapping) {
            if let Some(button) = self.buttons.get_mut(usize::from(given).wrapping_sub(1)) {
                *button = pressed;
            }
        }
    }

    /// Presses or releases a key by its place on the keyboard.
    #[cfg(target_os = "linux")]
    pub(crate) fn keycode(&mut self, keycode: u8, direction: Direction) -> Result<()> {
        self.enigo.raw(keycode.into(), direction).map_err(lost)
    }

    fn key(&mut self, key: Key, direction: Direction) -> Result<()> {
        self.enigo.key(enigo_key(key)?, direction).map_err(lost)
    }

    fn button(&mut self, button: Button, direction: Direction) -> Result<()> {
        let [left, middle, right, ..] = self.buttons;
        let button = match button {
            Button::Left => left,
            Button::Middle => middle,
            Button::Right => right,
        };
        self.enigo.button(button, direction).map_err(lost)
    }
}

fn only_linux(what: &str) -> Failure {
    Failure::error(format!("the local {what} can only be used on Linux"))
        .hint("--target vnc://HOST:PORT works on every system")
}

fn lost(error: enigo::InputError) -> Failure {
    Failure::error(format!("the desktop did not take the input: {error}"))
}

fn enigo_key(key: Key) -> Result<enigo::Key> {
    use enigo::Key as K;
    #[rustfmt::skip]
    const FUNCTION_KEYS: [K; 15] = [
        K::F1, K::F2, K::F3, K::F4, K::F5, K::F6, K::F7, K::F8, K::F9, K::F10, K::F11, K::F12,
        K::F13, K::F14, K::F15,
    ];
    let missing = || Failure::error(format!("this system has no key `{key}`"));
    Ok(match key {
        Key::Char(c) => K::Unicode(c),
        Key::F(number) => {
            *FUNCTION_KEYS.get(usize::from(number).wrapping_sub(1)).ok_or_else(missing)?
        }
        Key::Alt => K::Alt,
        Key::Backspace => K::Backspace,
        Key::CapsLock => K::CapsLock,
        Key::Ctrl => K::Control,
        Key::Delete => K::Delete,
        Key::Down => K::DownArrow,
        Key::End => K::End,
        Key::Enter => K::Return,
        Key::Escape => K::Escape,
        Key::Home => K::Home,
        Key::Left => K::LeftArrow,
        Key::Help => K::Help,
        Key::Meta => K::Meta,
        Key::PageDown => K::PageDown,
        Key::PageUp => K::PageUp,
        Key::Right => K::RightArrow,
        Key::Shift => K::Shift,
        Key::Tab => K::Tab,
        Key::Up => K::UpArrow,
        #[cfg(not(target_os = "macos"))]
        Key::Clear => K::Clear,
        #[cfg(not(target_os = "macos"))]
        Key::Insert => K::Insert,
        #[cfg(not(target_os = "macos"))]
        Key::NumLock => K::Numlock,
        #[cfg(not(target_os = "macos"))]
        Key::PrintScreen => K::PrintScr,
        #[cfg(target_os = "macos")]
        Key::Clear | Key::Insert | Key::NumLock | Key::PrintScreen => return Err(missing()),
    })
}

impl Desktop for Input {
    fn screen_size(&mut self) -> Result<Size> {
        let (width, height) = self.enigo.main_display().map_err(lost)?;
        Ok(Size { width: width.unsigned_abs(), height: height.unsigned_abs() })
    }

    fn pointer(&mut self) -> Result<Point> {
        let (x, y) = self.enigo.location().map_err(lost)?;
        Ok(Point { x: x.max(0).unsigned_abs(), y: y.max(0).unsigned_abs() })
    }

    fn pixel(&mut self, _: Point) -> Result<Rgb> {
        Err(only_linux("screen"))
    }

    fn capture(&mut self) -> Result<Arc<Picture>> {
        Err(only_linux("screen"))
    }

    fn wait_for_change(&mut self, _: Duration) -> Result<bool> {
        Err(only_linux("screen"))
    }

    fn move_pointer(&mut self, to: Point) -> Result<()> {
        self.enigo.move_mouse(to.x.cast_signed(), to.y.cast_signed(), Coordinate::Abs).map_err(lost)
    }

    fn click(&mut self, button: Button) -> Result<()> {
        self.button(button, Direction::Click)
    }

    fn double_click(&mut self, button: Button) -> Result<()> {
        self.click(button)?;
        self.click(button)
    }

    fn button_down(&mut self, button: Button) -> Result<()> {
        self.button(button, Direction::Press)
    }

    fn button_up(&mut self, button: Button) -> Result<()> {
        self.button(button, Direction::Release)
    }

    fn scroll(&mut self, notches: i32) -> Result<()> {
        let is_reversed = self.buttons[3] == enigo::Button::ScrollDown;
        let notches = if is_reversed { notches.saturating_neg() } else { notches };
        self.enigo.scroll(notches, Axis::Vertical).map_err(lost)
    }

    fn type_text(&mut self, text: &str) -> Result<()> {
        self.enigo.text(text).map_err(lost)
    }

    fn press_key(&mut self, key: Key) -> Result<()> {
        self.key(key, Direction::Click)
    }

    fn key_down(&mut self, key: Key) -> Result<()> {
        self.key(key, Direction::Press)
    }

    fn key_up(&mut self, key: Key) -> Result<()> {
        self.key(key, Direction::Release)
    }

    fn clipboard(&mut self) -> Result<String> {
        Err(only_linux("clipboard"))
    }

    fn set_clipboard(&mut self, _: &str) -> Result<()> {
        Err(only_linux("clipboard"))
    }

    fn close(self: Box<Self>) -> Result<()> {
        Ok(())
    }
}
