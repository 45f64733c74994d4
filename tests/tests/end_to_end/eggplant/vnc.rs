//! The VNC target, against TigerVNC.

use std::io::{self, Read, Write};
use std::net::{Shutdown, TcpListener, TcpStream};
use std::{fs, thread};

use reenact_tests::{Display, Running, project, reenact_binary, require};

use super::input::THROUGH_THE_CLIPBOARD;
use super::*;

/// The launched application shows up on `display`, which the script only sees through VNC.
fn through(display: &Display, folder: &Folder, port: u16, arguments: &[&str]) -> Ran {
    let mut command = folder.command(reenact_binary(), arguments);
    command.args(["--target", &format!("vnc://127.0.0.1:{port}")]);
    Ran::of(command.env("DISPLAY", &display.name).env("DBUS_SESSION_BUS_ADDRESS", "disabled:"))
}

#[test]
fn the_calculator_s_suite_passes() {
    require("galculator", "galculator");
    let ((display, port), suite) =
        (Display::over_vnc(None), project().join("examples/Calculator.suite"));
    through(&display, &Folder::with(&[]), port, &["test", suite.to_str().unwrap()])
        .passed()
        .showed("2 passed");
}

#[test]
fn keys_and_the_clipboard_arrive() {
    let ((display, port), folder) =
        (Display::over_vnc(None), Folder::with(&[("a.script", THROUGH_THE_CLIPBOARD)]));
    let arguments = ["run", "a.script", "--launch", "zenity --entry", "--timeout", "200"];
    through(&display, &folder, port, &arguments).passed().printed("Grüße ツ & a:b_C(1) é\n");
}

#[test]
fn a_password_logs_in_and_reaches_no_log() {
    require("tigervncpasswd", "tigervnc-tools");
    let folder = Folder::with(&[]);
    Ran::of(&mut folder.command("sh", &["-c", "echo 's3cret!' | tigervncpasswd -f > password"]))
        .passed();
    let (_display, port) = Display::over_vnc(Some(&folder.path("password")));
    let connect = |password: &str| {
        let script = format!(
            "Connect serverID: \"127.0.0.1\", portNum: {port}, password: \"{password}\"\n\
             put ConnectionInfo()\nDisconnect\nClick (1, 1)"
        );
        folder.write("a.script", script);
        let ran = folder.reenact(&["test", "a.script", "--junit", "report.xml"]).status(1);
        assert!(!format!("{ran:?}{}", folder.read("report.xml")).contains(password), "{ran:?}");
        ran
    };
    connect("s3cret!").showed("(1280,800)").showed("a.script:4: error: No Remote Connection");
    connect("wr0ng").showed("a.script:1: error: cannot connect").showed("it refused the password");

    folder.write("b.script", "Connect \"Lab machine\"\nput RemoteScreenSize()");
    let mut command = folder.command(reenact_binary(), &["run", "b.script"]);
    command.env("REENACT_CONNECTIONS", format!("Lab machine=vnc://127.0.0.1:{port}"));
    Ran::of(&mut command).status(1).said("set REENACT_VNC_PASSWORD");
    Ran::of(command.env("REENACT_VNC_PASSWORD", "s3cret!")).passed().printed("(1280,800)\n");
    let mut command = folder.command(reenact_binary(), &["run", "b.script", "--target"]);
    let in_address = Ran::of(command.arg("vnc://me:s3cret@127.0.0.1")).status(2);
    assert!(!in_address.stderr.contains("s3cret"), "{in_address:?}");
}

/// Passes one connection on to `port`, but lets the server use only `encoding`.
fn forcing(encoding: u8, port: u16) -> u16 {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let own_port = listener.local_addr().unwrap().port();
    thread::spawn(move || -> io::Result<()> {
        let (mut client, mut server) =
            (listener.accept()?.0, TcpStream::connect(("127.0.0.1", port))?);
        let (mut from_server, mut to_client) = (server.try_clone()?, client.try_clone()?);
        thread::spawn(move || io::copy(&mut from_server, &mut to_client));
        // The version, the kind of login, the wish to share, and the pixel format.
        io::copy(&mut Read::by_ref(&mut client).take(12 + 1 + 1 + 20), &mut server)?;
        let mut header = [0; 4];
        client.read_exact(&mut header)?;
        client.read_exact(&mut vec![0; usize::from(header[3]) * 4])?;
        server.write_all(&[2, 0, 0, 2, 0, 0, 0, encoding, 0xff, 0xff, 0xff, 0x11])?;
        io::copy(&mut client, &mut server)?;
        server.shutdown(Shutdown::Both)
    });
    own_port
}

#[test]
fn every_encoding_gives_the_display_s_own_pixels() {
    require("galculator", "galculator");
    let ((display, port), folder) = (Display::over_vnc(None), Folder::with(&[]));
    let mut galculator = folder.command("galculator", &[]);
    galculator.env("DISPLAY", &display.name).env("XDG_CONFIG_HOME", folder.path(""));
    let _application = Running::start(galculator.env("DBUS_SESSION_BUS_ADDRESS", "disabled:"));
    folder.write("park.script", "MoveTo (0, 0)\nWaitFor 600, text: \"sqrt\"");
    through(&display, &folder, port, &["run", "park.script"]).passed();
    let screenshot = |target: &str| {
        let mut command = folder
            .command(reenact_binary(), &["inspect", "--screenshot", "a.png", "--target", target]);
        Ran::of(command.env("DISPLAY", &display.name)).passed();
        fs::read(folder.path("a.png")).unwrap()
    };
    for encoding in [0, 2, 5, 16] {
        let own = screenshot("local");
        let sent = screenshot(&format!("vnc://127.0.0.1:{}", forcing(encoding, port)));
        // The application may still have been drawing.
        assert!(sent == own || sent == screenshot("local"), "encoding {encoding}");
    }
}
