//! The target that performs nothing and prints each action.

use std::fmt::{Arguments, Write};
use std::sync::Arc;

use crate::{Button, Console, Desktop, DesktopRequest, Key, Point, Result, Rgb, Size};

pub(crate) struct DryRun {
    console: Arc<Console>,
    screen: Size,
    pointer: Point,
}

impl DryRun {
    pub(crate) fn open(request: &DesktopRequest<'_>) -> Self {
        if let Some(command) = &request.settings.launch {
            request.console.log(&format!("note: a dry run does not launch `{command}`"));
        }
        Self {
            console: request.console.clone(),
            screen: request.settings.screen(),
            pointer: Point::default(),
        }
    }

    fn show(&self, action: Arguments<'_>) -> Result<()> {
        self.console.print(&format!("{action}\n"))
    }
}

impl Desktop for DryRun {
    fn screen_size(&mut self) -> Result<Size> {
        Ok(self.screen)
    }

    fn pointer(&mut self) -> Result<Point> {
        Ok(self.pointer)
    }

    fn pixel(&mut self, _at: Point) -> Result<Rgb> {
        Ok(Rgb(0xFF_FF_FF))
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

    fn type_text(&mut self, text: &str) -> Result<()> {
        self.show(format_args!("type {}", json_string(text)))
    }

    fn press_key(&mut self, key: Key) -> Result<()> {
        self.show(format_args!("key {key}"))
    }

    fn key_down(&mut self, key: Key) -> Result<()> {
        self.show(format_args!("key-down {key}"))
    }

    fn key_up(&mut self, key: Key) -> Result<()> {
        self.show(format_args!("key-up {key}"))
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
