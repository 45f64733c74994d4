//! An open desktop, with a record of what the script holds down on it.

use std::ops::{Deref, DerefMut};
use std::time::Instant;

use crate::interface::WidgetId;
use crate::{Button, Desktop, Key, Result};

pub struct Session {
    desktop: Box<dyn Desktop>,
    /// In the order pressed.
    held: Vec<Held>,
    pub(crate) last_clicked: Option<(WidgetId, Instant)>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Held {
    Key(Key),
    Button(Button),
}

impl Session {
    pub(crate) fn new(desktop: Box<dyn Desktop>) -> Self {
        Self { desktop, held: Vec::new(), last_clicked: None }
    }

    /// Holds `key` until it is released or the run ends. Gives false, and sends nothing, if it is
    /// held already.
    pub fn hold_key(&mut self, key: Key) -> Result<bool> {
        self.hold(Held::Key(key))
    }

    /// Gives false, and sends nothing, if `key` is not held.
    pub fn release_key(&mut self, key: Key) -> Result<bool> {
        self.release(Held::Key(key))
    }

    /// In the order pressed.
    pub fn held_keys(&self) -> Vec<Key> {
        let keys = self.held.iter().filter_map(|held| match held {
            Held::Key(key) => Some(*key),
            Held::Button(_) => None,
        });
        keys.collect()
    }

    pub fn holds_a_button(&self) -> bool {
        self.held.iter().any(|held| matches!(held, Held::Button(_)))
    }

    pub fn holds_button(&self, button: Button) -> bool {
        self.held.contains(&Held::Button(button))
    }

    pub fn hold_button(&mut self, button: Button) -> Result<bool> {
        self.hold(Held::Button(button))
    }

    pub fn release_button(&mut self, button: Button) -> Result<bool> {
        self.release(Held::Button(button))
    }

    /// Releases every key and button, last pressed first. One that fails does not keep the others down.
    pub fn release_all(&mut self) -> Result<()> {
        let mut outcome = Ok(());
        while let Some(&last) = self.held.last() {
            outcome = outcome.and(self.release(last).map(drop));
        }
        outcome
    }

    pub fn close(mut self) -> Result<()> {
        let (released, loss) = (self.release_all(), self.desktop.loss());
        self.desktop.close().and(released).map_err(|fault| loss.unwrap_or(fault))
    }

    fn hold(&mut self, input: Held) -> Result<bool> {
        if self.held.contains(&input) {
            return Ok(false);
        }
        match input {
            Held::Key(key) => self.desktop.key_down(key)?,
            Held::Button(button) => self.desktop.button_down(button)?,
        }
        self.held.push(input);
        Ok(true)
    }

    fn release(&mut self, input: Held) -> Result<bool> {
        let Some(index) = self.held.iter().position(|&held| held == input) else {
            return Ok(false);
        };
        match self.held.remove(index) {
            Held::Key(key) => self.desktop.key_up(key)?,
            Held::Button(button) => self.desktop.button_up(button)?,
        }
        Ok(true)
    }
}

impl Deref for Session {
    type Target = dyn Desktop;

    fn deref(&self) -> &Self::Target {
        &*self.desktop
    }
}

impl DerefMut for Session {
    fn deref_mut(&mut self) -> &mut Self::Target {
        &mut *self.desktop
    }
}
