//! The target that performs nothing and prints each action. Its screen is white, or a picture.

use std::fmt::{Arguments, Write};
use std::sync::Arc;

use std::time::Duration;

use crate::interface::{Blank, Interface};
use crate::{Button, Console, Desktop, DesktopRequest, Key, Picture, Point, Result, Rgb, Size};

const WHITE: u32 = 0xff_ff_ff;

pub(crate) struct DryRun {
    console: Arc<Console>,
    is_screenshot: bool,
    screen: Size,
    picture: Option<Arc<Picture>>,
    pointer: Point,
    clipboard: String,
    interface: Blank,
}

impl DryRun {
    pub(crate) fn open(request: &DesktopRequest<'_>) -> Self {
        if let Some(command) = &request.settings.launch {
            request.console.log(&format!("note: a dry run does not launch `{command}`"));
        }
        Self::new(request.console, request.settings.screen())
    }

    /// A screenshot in place of a screen. What a script does to it goes to the log.
    pub(crate) fn showing(picture: Picture, console: &Arc<Console>) -> Self {
        let blank = Self::new(console, picture.size());
        Self { picture: Some(Arc::new(picture)), is_screenshot: true, ..blank }
    }

    fn new(console: &Arc<Console>, screen: Size) -> Self {
        let (picture, pointer, clipboard) = Default::default();
        let (console, interface) = (console.clone(), Blank);
        Self { console, is_screenshot: false, screen, picture, pointer, clipboard, interface }
    }

    fn show(&self, action: Arguments<'_>) -> Result<()> {
        if self.is_screenshot {
            self.console.log(&format!("note: on a screenshot: {action}"));
            return Ok(());
        }
        self.console.print(&format!("{action}\n"))
    }

    /// What is typed may be a password, which only a dry run is asked to show.
    fn show_typing(&self, action: Arguments<'_>) -> Result<()> {
        if self.is_screenshot { self.show(format_args!("typing")) } else { self.show(action) }
    }
}

impl Desktop for DryRun {
    fn screen_size(&mut self) -> Result<Size> {
        Ok(self.screen)
    }

    fn pointer(&mut self) -> Result<Point> {
        Ok(self.pointer)
    }

    fn pixel(&mut self, at: Point) -> Result<Rgb> {
        Ok(self.picture.as_ref().and_then(|picture| picture.color(at)).unwrap_or(Rgb(WHITE)))
    }

    fn capture(&mut self) -> Result<Arc<Picture>> {
        let white = || Arc::new(Picture::filled(self.screen, Picture::OPAQUE | WHITE));
        Ok(self.picture.get_or_insert_with(white).clone())
    }

    fn wait_for_change(&mut self, _: Duration) -> Result<bool> {
        Ok(false)
    }

    fn move_pointer(&mut self, to: Point) -> Result<()> {
        self.pointer = to;
        self.show(format_args!("move {} {}", to.x, to.y))
    }

    fn click(&mut self, button: Button) -> Result<()> {
        self.show(format_args!("click {button}"))
    }

    fn double_click(&mut self, button: Button) -> Result<()> {
        self.show(format_args!("double-click {button}"))
    }

    fn button_down(&mut self, button: Button) -> Result<()> {
        self.show(format_args!("button-down {button}"))
    }

    fn button_up(&mut self, button: Button) -> Result<()> {
        self.show(format_args!("button-up {button}"))
    }

    fn scroll(&mut self, notches: i32) -> Result<()> {
        let direction = if notches < 0 { "up" } else { "down" };
        self.show(format_args!("scroll {direction} {}", notches.unsigned_abs()))
    }

    fn type_text(&mut self, text: &str) -> Result<()> {
        self.show_typing(format_args!("type {}", json_string(text)))
    }

    fn press_key(&mut self, key: Key) -> Result<()> {
        self.show_typing(format_args!("key {key}"))
    }

    fn key_down(&mut self, key: Key) -> Result<()> {
        self.show(format_args!("key-down {key}"))
    }

    fn key_up(&mut self, key: Key) -> Result<()> {
        self.show(format_args!("key-up {key}"))
    }

    fn clipboard(&mut self) -> Result<String> {
        Ok(self.clipboard.clone())
    }

    fn set_clipboard(&mut self, text: &str) -> Result<()> {
        text.clone_into(&mut self.clipboard);
        Ok(())
    }

    fn try_interface(&mut self) -> Option<&mut dyn Interface> {
        Some(&mut self.interface)
    }

    fn close(self: Box<Self>) -> Result<()> {
        Ok(())
    }
}

fn json_string(text: &str) -> String {
    let mut quoted = String::from('"');
    for c in text.chars() {
        match c {
            '"' | '\\' => quoted.extend(['\\', c]),
            '\0'..='\u{1f}' => _ = write!(quoted, "\\u{:04x}", u32::from(c)),
            _ => quoted.push(c),
        }
    }
    quoted + "\""
}
