//! The built-in functions that use the keyboard, the mouse and the screen.

use reenact_core::{Button, Key, Point, Result};

use crate::keys::{self, Stroke};
use crate::{Color, Context};

impl Context<'_> {
    /// `y` counts up from the bottom of the screen. The pointer stops at the edges.
    pub fn move_mouse(&self, x: i64, y: i64) -> Result<()> {
        let within = |at: i64, side: u32| u32::try_from(at).unwrap_or(u32::MAX).min(side - 1);
        self.frame.desktop(|desktop| {
            let screen = desktop.screen_size()?;
            let (x, y) = (within(x, screen.width), within(y, screen.height));
            desktop.move_pointer(Point { x, y: screen.height - 1 - y })
        })
    }

    pub fn click(&self) -> Result<()> {
        self.frame.desktop(|desktop| desktop.click(Button::Left))
    }

    pub fn double_click(&self) -> Result<()> {
        self.frame.desktop(|desktop| desktop.double_click(Button::Left))
    }

    pub fn right_click(&self) -> Result<()> {
        self.frame.desktop(|desktop| desktop.click(Button::Right))
    }

    pub fn screen_width(&self) -> Result<i64> {
        self.frame.desktop(|desktop| Ok(desktop.screen_size()?.width.into()))
    }

    pub fn screen_height(&self) -> Result<i64> {
        self.frame.desktop(|desktop| Ok(desktop.screen_size()?.height.into()))
    }

    pub fn color_at_pointer(&self) -> Result<Color> {
        self.frame.desktop(|desktop| {
            let pointer = desktop.pointer()?;
            Ok(Color(desktop.pixel(pointer)?.0))
        })
    }

    pub fn type_text(&self, text: &str) -> Result<()> {
        let strokes = keys::strokes(text).map_err(|c| {
            self.frame.fail(format!("no key types the control character U+{:04X}", u32::from(c)))
        })?;
        strokes.into_iter().try_for_each(|stroke| {
            self.frame.desktop(|desktop| match stroke {
                Stroke::Text(text) => desktop.type_text(text),
                Stroke::Key(key) => desktop.press_key(key),
            })
        })
    }

    pub fn press(&self, key: &str) -> Result<()> {
        let key = self.key(key)?;
        self.frame.desktop(|desktop| desktop.press_key(key))
    }

    pub fn hold(&self, key: &str) -> Result<()> {
        let key = self.key(key)?;
        if !self.frame.desktop(|desktop| desktop.hold_key(key))? {
            self.frame.warn(&format!("the key `{key}` is held already"));
        }
        Ok(())
    }

    pub fn release(&self, key: &str) -> Result<()> {
        let key = self.key(key)?;
        if !self.frame.desktop(|desktop| desktop.release_key(key))? {
            self.frame.warn(&format!("the key `{key}` is not held"));
        }
        Ok(())
    }

    pub fn release_all(&self) -> Result<()> {
        self.frame.desktop(|desktop| desktop.release_all())
    }

    fn key(&self, text: &str) -> Result<Key> {
        const LONGEST_SHOWN: usize = 40;
        keys::single_key(text).ok_or_else(|| {
            let shown = keys::spelled(&text[..text.floor_char_boundary(LONGEST_SHOWN)]);
            let failure = self.frame.fail(format!("\"{shown}\" is not one key"));
            failure.hint(
                "give a key code such as \"\\ENTER\\\", or one character that needs no Shift; \
                 `type` takes any text",
            )
        })
    }
}
