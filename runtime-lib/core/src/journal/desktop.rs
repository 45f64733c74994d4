//! A desktop whose use goes into a journal.

use std::process::Command;
use std::sync::Arc;
use std::time::Duration;

use super::{Action, Journal, MarkKind, Shot};
use crate::interface::{Interface, Monitor};
use crate::{Button, Desktop, Failure, Key, Picture, Point, Rect, Result, Rgb, Size};

pub(crate) struct WatchedDesktop {
    pub(crate) desktop: Box<dyn Desktop>,
    pub(crate) journal: Arc<Journal>,
    /// A dry run's screen is not worth showing.
    pub(crate) is_blank: bool,
}

impl WatchedDesktop {
    /// A screen that cannot be had is for the action itself to complain of.
    fn look(desktop: &mut dyn Desktop, is_blank: bool) -> Option<Shot> {
        (!is_blank).then(|| desktop.capture().ok().map(Shot::Pixels))?
    }

    fn keep_screen(&mut self) {
        self.journal.keep_screen(|| Self::look(&mut *self.desktop, self.is_blank));
    }

    fn act(&mut self, action: Action) {
        self.keep_screen();
        self.journal.change(|step| step.add(action));
    }

    fn mark(&mut self, kind: MarkKind, at: Point) {
        let shown = self.journal.change(|step| step.screen.as_ref().map(|screen| screen.size));
        let density = shown.and_then(|shown| {
            Some(f64::from(shown.width) / f64::from(self.desktop.screen_size().ok()?.width))
        });
        let [x, y] = [at.x, at.y].map(|it| (f64::from(it) * density.unwrap_or(1.0)) as u32);
        self.journal.mark(kind, Rect::at(Point { x, y }, Size { width: 1, height: 1 }));
    }

    fn use_button(&mut self, verb: &str, button: Button) {
        let at = self.desktop.pointer().ok();
        let place = at.map_or(String::new(), |Point { x, y }| format!(" at {x},{y}"));
        self.journal.change(|step| step.actions.pop_if(|last| matches!(last, Action::Move(_))));
        self.journal.note(format!("{verb} {button}{place}"));
        at.into_iter().for_each(|at| self.mark(MarkKind::Click, at));
    }
}

fn key_action(verb: &str, key: Key) -> Action {
    match key {
        Key::Char(_) => Action::Other(format!("{verb} a key")),
        _ => Action::Other(format!("{verb} {key}")),
    }
}

impl Desktop for WatchedDesktop {
    fn screen_size(&mut self) -> Result<Size> {
        self.desktop.screen_size()
    }

    fn pointer(&mut self) -> Result<Point> {
        self.desktop.pointer()
    }

    fn pixel(&mut self, at: Point) -> Result<Rgb> {
        let color = self.desktop.pixel(at)?;
        self.act(Action::Other(format!("read #{:06x} at {},{}", color.0, at.x, at.y)));
        self.mark(MarkKind::Match, at);
        Ok(color)
    }

    fn capture(&mut self) -> Result<Arc<Picture>> {
        let picture = self.desktop.capture()?;
        if !self.is_blank {
            self.journal.saw(&picture);
        }
        Ok(picture)
    }

    fn glimpse(&mut self) -> Result<Option<Arc<Picture>>> {
        Ok(self.desktop.glimpse()?.inspect(|picture| self.journal.saw(picture)))
    }

    fn wait_for_change(&mut self, limit: Duration) -> Result<bool> {
        self.desktop.wait_for_change(limit)
    }

    fn move_pointer(&mut self, to: Point) -> Result<()> {
        // The next click of a statement, as in a menu, is on another screen. A drag is not.
        self.journal.split_if(|step| {
            let is_click = |it: &Action| matches!(it, Action::Other(it) if it.contains("click"));
            step.has_clicked() && step.actions.last().is_some_and(is_click)
        });
        self.act(Action::Move(to));
        self.desktop.move_pointer(to)
    }

    fn click(&mut self, button: Button) -> Result<()> {
        self.keep_screen();
        self.use_button("click", button);
        self.desktop.click(button)
    }

    fn double_click(&mut self, button: Button) -> Result<()> {
        self.keep_screen();
        self.use_button("double-click", button);
        self.desktop.double_click(button)
    }

    fn button_down(&mut self, button: Button) -> Result<()> {
        self.keep_screen();
        self.use_button("hold", button);
        self.desktop.button_down(button)
    }

    fn button_up(&mut self, button: Button) -> Result<()> {
        self.use_button("release", button);
        self.desktop.button_up(button)
    }

    fn scroll(&mut self, notches: i32) -> Result<()> {
        self.act(Action::Other(format!("scroll by {notches}")));
        self.desktop.scroll(notches)
    }

    fn type_text(&mut self, text: &str) -> Result<()> {
        self.act(Action::Type(text.chars().count()));
        self.desktop.type_text(text)
    }

    fn press_key(&mut self, key: Key) -> Result<()> {
        let is_typed = matches!(key, Key::Char(_));
        self.act(if is_typed { Action::Type(1) } else { key_action("press", key) });
        self.desktop.press_key(key)
    }

    fn key_down(&mut self, key: Key) -> Result<()> {
        self.act(key_action("hold", key));
        self.desktop.key_down(key)
    }

    fn key_up(&mut self, key: Key) -> Result<()> {
        self.journal.change(|step| step.add(key_action("release", key)));
        self.desktop.key_up(key)
    }

    fn clipboard(&mut self) -> Result<String> {
        self.journal.note("read the clipboard");
        self.desktop.clipboard()
    }

    fn set_clipboard(&mut self, text: &str) -> Result<()> {
        self.journal.note("set the clipboard");
        self.desktop.set_clipboard(text)
    }

    fn wait_until_settled(&mut self) -> Result<()> {
        self.desktop.wait_until_settled()
    }

    fn enter(&self, command: &mut Command) {
        self.desktop.enter(command);
    }

    fn monitors(&mut self) -> Result<Vec<Monitor>> {
        self.desktop.monitors()
    }

    fn active_application(&mut self) -> Result<Option<String>> {
        self.desktop.active_application()
    }

    fn try_interface(&mut self) -> Option<&mut dyn Interface> {
        self.keep_screen();
        self.desktop.try_interface()
    }

    fn loss(&self) -> Option<Failure> {
        self.desktop.loss()
    }

    fn close(mut self: Box<Self>) -> Result<()> {
        let mut look = || Self::look(&mut *self.desktop, self.is_blank);
        // In a stopped run, the first try fails on its wait for the application.
        self.journal.conclude(|| look().or_else(look));
        self.desktop.close()
    }
}
