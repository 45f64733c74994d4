//! Using controls and menus as a person does: with the pointer and the keys.

use std::time::{Duration, Instant};

use super::{Arrangement, Bounds, Role, Widget, Window};
use crate::{Button, Control, Failure, Key, Point, Result, Session};

/// How long a menu may take to open or close, once its application has read the input.
const MENU_LIMIT: Duration = Duration::from_secs(2);
/// A menu that is taller than the screen has arrows at its ends, which lie over its items.
const MENU_ARROW: i32 = 24;
/// Toolkits take two clicks for a double click within 400 ms, or 500 on some desktops.
const DOUBLE_CLICK: Duration = Duration::from_millis(550);

impl Session {
    /// Clicks the middle of what shows of `widget`. One that is off the screen is activated.
    pub fn click_widget(
        &mut self,
        window: &Window,
        widget: &Widget,
        control: &Control,
    ) -> Result<()> {
        // A double click would select a word or open a row. A button takes it for two clicks.
        if let Some((last, when)) = &self.last_clicked
            && *last == widget.id
            && matches!(widget.role, Role::Field | Role::Label | Role::Canvas)
        {
            control.sleep(DOUBLE_CLICK.saturating_sub(when.elapsed()))?;
        }
        match self.uncover(window, widget)? {
            Some(place) => self.click_in(place)?,
            None => self.interface()?.activate(widget)?,
        }
        self.last_clicked = Some((widget.id.clone(), Instant::now()));
        Ok(())
    }

    /// Opens each of `path`, which starts with a menu or a combo box, and clicks the last. If that
    /// only opens another menu, all are closed again.
    pub fn choose(&mut self, window: &Window, path: &[&Widget], control: &Control) -> Result<()> {
        let (Some(first), Some(last)) = (path.first(), path.last()) else {
            return Ok(());
        };
        let screen = Bounds::of_screen(self.screen_size()?);
        let clear = Bounds { top: MENU_ARROW, bottom: screen.bottom - MENU_ARROW, ..screen };
        let mut place = self.uncover(window, first)?.map(|place| opener(first, place));
        for (index, next) in path.iter().enumerate().skip(1) {
            let Some(owner) = place else { break };
            self.click_in(owner)?;
            control.poll(MENU_LIMIT, || Ok(self.is_open(path[index - 1])?.then_some(())))?;
            if index == 1 && self.covers_opener(first, owner)? {
                control.sleep(DOUBLE_CLICK)?;
            }
            place = self.interface()?.locate(next)?.and_then(|it| it.centre().within(clear));
        }
        let Some(place) = place else {
            self.close_menus(path, control)?;
            return self.interface()?.activate(last);
        };
        self.click_in(place)?;
        if !last.items.is_empty() {
            control.poll(MENU_LIMIT, || Ok(self.is_open(last)?.then_some(())))?;
            self.close_menus(path, control)?;
        }
        Ok(())
    }

    /// Presses the last of `keys` in `window`, while the others are held.
    pub fn press_shortcut(&mut self, window: &Window, keys: &[Key]) -> Result<()> {
        let Some((&key, modifiers)) = keys.split_last() else {
            return Ok(());
        };
        self.interface()?.arrange(window, Arrangement::Raise)?;
        let mut held = Vec::new();
        let mut press = || {
            for &modifier in modifiers {
                held.extend(self.hold_key(modifier)?.then_some(modifier));
            }
            self.press_key(key)
        };
        let pressed = press();
        held.into_iter().rev().map(|key| self.release_key(key).map(drop)).fold(pressed, Result::and)
    }

    /// Brings `window` forward, and gives where `widget` then shows.
    fn uncover(&mut self, window: &Window, widget: &Widget) -> Result<Option<Bounds>> {
        let interface = self.interface()?;
        if interface.windows()?.first().is_none_or(|front| front.id != window.id) {
            interface.arrange(window, Arrangement::Raise)?;
        }
        let (place, windows) = (interface.locate(widget)?, interface.windows()?);
        let Some(rank) = windows.iter().position(|it| it.id == window.id) else {
            return Err(Failure::error(format!("the window '{}' has closed", window.title)));
        };
        let covers = |other: &&Window| {
            other.is_modal || place.is_some_and(|it| it.centre().within(other.bounds).is_some())
        };
        match windows[..rank].iter().find(covers) {
            Some(other) => Err(Failure::error(format!(
                "the window '{}' stays in front of '{}'",
                other.title, window.title
            ))),
            None => Ok(place),
        }
    }

    fn click_in(&mut self, place: Bounds) -> Result<()> {
        let Bounds { left, top, .. } = place.centre();
        self.move_pointer(Point { x: left.unsigned_abs(), y: top.unsigned_abs() })?;
        self.click(Button::Left)
    }

    fn is_open(&mut self, menu: &Widget) -> Result<bool> {
        // A combo box scrolls its list to the item that it shows.
        for item in menu.items.get(menu.chosen.unwrap_or(0)).into_iter().chain(menu.items.last()) {
            if self.interface()?.locate(item)?.is_some() {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// A menu that opens under the pointer may miss the end of the click that opened it. GTK then
    /// takes a quick second click for that end, and ignores it.
    fn covers_opener(&mut self, menu: &Widget, opener: Bounds) -> Result<bool> {
        let Some(item) = menu.items.first() else { return Ok(false) };
        Ok(self.interface()?.locate(item)?.is_none_or(|it| it.top <= opener.centre().top))
    }

    /// Escape closes one menu in some toolkits, and all in others.
    fn close_menus(&mut self, path: &[&Widget], control: &Control) -> Result<()> {
        for menu in path.iter().rev() {
            if self.is_open(menu)? {
                self.press_key(Key::Escape)?;
                control.poll(MENU_LIMIT, || Ok((!self.is_open(menu)?).then_some(())))?;
            }
        }
        Ok(())
    }
}

/// Where a click opens `widget`. Most of a combo box may be a field, but its arrow is at its end.
fn opener(widget: &Widget, place: Bounds) -> Bounds {
    match widget.role {
        Role::ComboBox => Bounds { left: place.left.max(place.right - place.height()), ..place },
        _ => place,
    }
}
