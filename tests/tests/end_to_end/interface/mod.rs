//! Virtual User's descriptors and commands on real applications.

mod commands;
mod failures;
mod inspect;
mod local;

use std::process::Command;
use std::sync::LazyLock;

use reenact_tests::{Folder, Ran, kept, project, reenact_binary, require};

/// A folder to run the scripts of `tests/scripts/interface` in.
fn folder() -> Folder {
    for (program, package) in [
        ("zenity", "zenity"),
        ("mousepad", "mousepad"),
        ("gtk3-widget-factory", "gtk-3-examples"),
        ("dbus-daemon", "dbus at-spi2-core"),
    ] {
        require(program, package);
    }
    Folder::with(&[])
}

/// The command that runs `script`. One binary holds them all.
fn command(folder: &Folder, script: &str, flags: &[&str]) -> Command {
    static BINARY: LazyLock<std::path::PathBuf> = LazyLock::new(|| {
        // Another test process may be running the last one, so it is replaced in one step.
        let (binary, new) = (kept("interface"), kept(&format!("interface-{}", std::process::id())));
        let mut build = Folder::with(&[]).command(reenact_binary(), &["build", "interface", "-o"]);
        Ran::of(build.arg(&new).current_dir(project().join("tests/scripts"))).passed();
        std::fs::rename(new, &binary).unwrap();
        binary
    });
    let mut command = folder.command(&*BINARY, &["run", &format!("interface/{script}.vu")]);
    // The applications keep their recent files and backups out of the user's own.
    command.args(flags).args(["--timeout", "300"]).env("HOME", folder.path(""));
    command.env_remove("XDG_DATA_HOME").env_remove("AT_SPI_BUS_ADDRESS");
    command
}

/// Runs `script` on a private desktop, which must leave nothing behind.
fn run(folder: &Folder, script: &str, flags: &[&str]) -> Ran {
    let ran = Ran::of(&mut command(folder, script, flags));
    assert_eq!(folder.processes(), [""; 0]);
    ran
}
