//! Typing exactly the characters asked for, whatever the layout.
//!
//! enigo's own typing binds every capital and symbol to a spare key, and unbinds them when they
//! run out, whether or not the application has read them yet. So keys are chosen here: the layout's
//! own, with Shift if need be. Only a character that the layout lacks gets a spare key.

use enigo::Direction;
use reenact_core::{Failure, Key, Result};
use xkeysym::Keysym;

use super::settle::Audience;
use super::x11::{Display, Layout, Stroke};
use crate::input::Input;
use crate::keysym::keysym;

#[derive(Default)]
pub(super) struct Keyboard {
    /// Spare keys that now have a meaning, and must get rid of it at the end.
    bound: Vec<(u8, Keysym)>,
    /// A key is released by the code that pressed it, even if the layout has changed.
    held: Vec<(Key, u8)>,
}

impl Keyboard {
    pub(super) fn press(
        &mut self,
        keys: impl IntoIterator<Item = Key>,
        input: &mut Input,
        audience: Audience<'_>,
    ) -> Result<()> {
        let layout = audience.display.layout()?;
        keys.into_iter().try_for_each(|key| {
            audience.control.check()?;
            let stroke = self.stroke(key, &layout, audience)?;
            self.send(stroke, Direction::Click, input)
        })
    }

    pub(super) fn hold(
        &mut self,
        key: Key,
        input: &mut Input,
        audience: Audience<'_>,
    ) -> Result<()> {
        let stroke = self.stroke(key, &audience.display.layout()?, audience)?;
        self.send(stroke, Direction::Press, input)?;
        self.held.push((key, stroke.keycode));
        Ok(())
    }

    pub(super) fn release(&mut self, key: Key, input: &mut Input) -> Result<()> {
        let mut released = self.held.extract_if(.., |(held, _)| *held == key);
        released.try_for_each(|(_, keycode)| input.keycode(keycode, Direction::Release))
    }

    /// Leaves the keymap as it was found.
    pub(super) fn unbind_all(&mut self, display: &Display) -> Result<()> {
        self.bound.drain(..).try_for_each(|(keycode, _)| display.bind(keycode, Keysym::NoSymbol))
    }

    fn send(&self, stroke: Stroke, direction: Direction, input: &mut Input) -> Result<()> {
        let is_shift_held = self.held.iter().any(|&(key, _)| key == Key::Shift);
        let Some(shift) = stroke.shift.filter(|_| !is_shift_held) else {
            return input.keycode(stroke.keycode, direction);
        };
        input.keycode(shift, Direction::Press)?;
        let sent = input.keycode(stroke.keycode, direction);
        input.keycode(shift, Direction::Release).and(sent)
    }

    fn stroke(&mut self, key: Key, layout: &Layout, audience: Audience<'_>) -> Result<Stroke> {
        let keysym = keysym(key)?;
        // `layout` may be older than the latest binding, so what it says of those keys is ignored.
        if let Some(&(keycode, _)) = self.bound.iter().find(|&&(_, bound)| bound == keysym) {
            return Ok(Stroke { keycode, shift: None });
        }
        if let Some(stroke) = layout.find(keysym).filter(|stroke| !self.is_bound(stroke.keycode)) {
            return Ok(stroke);
        }
        let fault = |cause| Failure::error(format!("cannot type `{key}`: {cause}"));
        let keycode = match layout.spare_keys().find(|&spare| !self.is_bound(spare)) {
            Some(spare) => spare,
            None => self.reclaim(audience)?.map_err(fault)?,
        };
        audience.display.bind(keycode, keysym)?;
        self.bound.push((keycode, keysym));
        Ok(Stroke { keycode, shift: None })
    }

    /// Takes back the spare key that was bound longest ago, once the application has read it.
    fn reclaim(&mut self, audience: Audience<'_>) -> Result<Result<u8, &'static str>> {
        let is_held = |keycode| self.held.iter().any(|&(_, held)| held == keycode);
        let Some(oldest) = self.bound.iter().position(|&(keycode, _)| !is_held(keycode)) else {
            return Ok(Err("the layout lacks it, and has no spare key"));
        };
        if !audience.wait_until_read()? {
            return Ok(Err("the application has stopped reading its input"));
        }
        Ok(Ok(self.bound.remove(oldest).0))
    }

    fn is_bound(&self, keycode: u8) -> bool {
        self.bound.iter().any(|&(bound, _)| bound == keycode)
    }
}
