//! An X display that stands in for a user's own desktop.

use std::path::Path;
use std::process::Command;

use crate::{Ran, Running, free_port, require, wait_for};

/// The fields end in the order given.
pub struct Display {
    pub name: String,
    _window_manager: Running,
    server: Running,
}

impl Display {
    pub fn start() -> Self {
        require("Xvfb", "xvfb");
        Self::on(Command::new("Xvfb").args(["-screen", "0", "1280x800x24", "-noreset"]))
    }

    /// A TigerVNC server on loopback, and its port. `password_file` turns its login on.
    pub fn over_vnc(password_file: Option<&Path>) -> (Self, u16) {
        require("Xtigervnc", "tigervnc-standalone-server");
        let port = free_port();
        let mut server = Command::new("Xtigervnc");
        server.args("-geometry 1280x800 -depth 24 -dpi 96 -localhost -UseBlacklist=0".split(' '));
        server.args(["-rfbport", &port.to_string(), "-SecurityTypes"]);
        match password_file {
            Some(file) => server.args(["VncAuth", "-PasswordFile"]).arg(file),
            None => server.arg("None"),
        };
        (Self::on(&mut server), port)
    }

    fn on(server: &mut Command) -> Self {
        require("openbox", "openbox");
        require("xprop", "x11-utils");
        let mut server = Running::start(server.args(["-displayfd", "1", "-nolisten", "tcp"]));
        let name = format!(":{}", server.wait_for_output("\n").trim());
        let window_manager = Running::start(Command::new("openbox").env("DISPLAY", &name));
        let display = Self { name, _window_manager: window_manager, server };
        let is_managed =
            || display.shell("xprop -root").contains("_NET_CLIENT_LIST(").then_some(());
        wait_for("the window manager", is_managed);
        display
    }

    pub fn kill(&self) {
        self.server.signal("KILL");
    }

    /// Runs a command on the display, and gives its output.
    pub fn shell(&self, line: &str) -> String {
        Ran::of(Command::new("sh").args(["-c", line]).env("DISPLAY", &self.name)).passed().stdout
    }
}
