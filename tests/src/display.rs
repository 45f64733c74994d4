//! An X display that stands in for a user's own desktop.

use std::process::Command;

use crate::{Ran, Running, require, wait_for};

/// The fields end in the order given.
pub struct Display {
    pub name: String,
    _window_manager: Running,
    _server: Running,
}

impl Display {
    pub fn start() -> Self {
        require("Xvfb", "xvfb");
        require("openbox", "openbox");
        require("xprop", "x11-utils");
        let arguments = "-displayfd 1 -screen 0 1280x800x24 -noreset -nolisten tcp";
        let mut server = Running::start(Command::new("Xvfb").args(arguments.split(' ')));
        let name = format!(":{}", server.wait_for_output("\n").trim());
        let window_manager = Running::start(Command::new("openbox").env("DISPLAY", &name));
        let display = Self { name, _window_manager: window_manager, _server: server };
        let is_managed =
            || display.shell("xprop -root").contains("_NET_CLIENT_LIST(").then_some(());
        wait_for("the window manager", is_managed);
        display
    }

    /// Runs a command on the display, and gives its output.
    pub fn shell(&self, line: &str) -> String {
        Ran::of(Command::new("sh").args(["-c", line]).env("DISPLAY", &self.name)).passed().stdout
    }
}
