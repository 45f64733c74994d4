//! Windows that are on the user's own desktop already, as X's own tools see them.

use reenact_tests::{Display, Folder, Ran, Running, wait_for};

use super::{command, folder};

/// The fields end in the order given.
struct Session {
    _bus: Running,
    address: String,
    display: Display,
    folder: Folder,
}

impl Session {
    fn start() -> Self {
        let (display, folder) = (Display::start(), folder());
        // The stock configuration would also start whatever portals this machine has.
        let service = "/usr/share/dbus-1/services/org.a11y.Bus.service";
        folder.write("services/org.a11y.Bus.service", std::fs::read(service).expect(service));
        let configuration = format!(
            "<busconfig><type>session</type><listen>unix:dir={0}</listen><servicedir>{0}services\
             </servicedir><policy context='default'><allow send_destination='*'/>\
             <allow receive_sender='*'/><allow own='*'/></policy></busconfig>",
            folder.path("").display()
        );
        folder.write("bus.conf", configuration);
        let mut bus = folder.command("dbus-daemon", &["--config-file=bus.conf", "--print-address"]);
        bus.env("DISPLAY", &display.name).env("XDG_RUNTIME_DIR", folder.path(""));
        let mut bus = Running::start(bus.env("GSETTINGS_BACKEND", "memory"));
        let address = bus.wait_for_output("\n").trim().to_owned();
        Self { _bus: bus, address, display, folder }
    }

    fn enter(&self, mut command: std::process::Command) -> Running {
        command.env("DISPLAY", &self.display.name).env("DBUS_SESSION_BUS_ADDRESS", &self.address);
        command.env("XDG_RUNTIME_DIR", self.folder.path("")).env("GSETTINGS_BACKEND", "memory");
        Running::start(command.env_remove("NO_AT_BRIDGE").env_remove("AT_SPI_BUS_ADDRESS"))
    }

    fn show(&self, title: &str) -> Running {
        let dialog = self.enter(self.folder.command("zenity", &["--text-info", "--title", title]));
        wait_for(title, || self.front().contains(title).then_some(()));
        dialog
    }

    fn front(&self) -> String {
        self.display.shell(
            "xprop -id $(xprop -root _NET_CLIENT_LIST_STACKING | sed 's/.* //') _NET_WM_NAME || true",
        )
    }

    /// Has the script do something to the window `First`.
    fn wish(&self, wish: &str) -> Ran {
        self.folder.write("interface/wish.json", format!(r#"{{"STR": {{"1": "{wish}"}}}}"#));
        self.enter(command(&self.folder, "arrange", &["--target", "local"])).finish().passed()
    }

    /// The corners of the frame that the window manager put around `First`.
    fn frame(&self) -> [i32; 4] {
        let said = self.display.shell(
            "xwininfo -id $(xwininfo -children -name First | awk '/Parent/ { print $4 }') \
             | awk '/Absolute|Width|Height/ { print $NF }'",
        );
        let numbers = Vec::from_iter(said.lines().map(|line| line.parse::<i32>().unwrap()));
        [numbers[0], numbers[1], numbers[0] + numbers[2], numbers[1] + numbers[3]]
    }
}

#[test]
fn a_window_is_dragged_sized_zoomed_selected_and_closed() {
    let session = Session::start();
    let (first, second) = (session.show("First"), session.show("Second"));
    let [left, top, right, bottom] = session.frame();
    let (width, height) = (right - left, bottom - top);
    for (wish, frame) in [
        ("drag to", [100, 80, 100 + width, 80 + height]),
        ("size to", [100, 80, 600, 480]),
        ("drag by", [120, 70, 620, 470]),
        ("widen", [120, 70, 720, 470]),
        ("size by", [120, 70, 670, 495]),
        ("zoom", [0, 0, 1280, 800]),
        ("zoom", [120, 70, 670, 495]),
        ("zoom", [0, 0, 1280, 800]),
        ("size to", [0, 0, 500, 400]),
    ] {
        let [left, top, right, bottom] = frame;
        session.wish(wish).printed(&format!("{{ {left},{top},{right},{bottom} }}\n"));
        assert_eq!(session.frame(), frame, "{wish}");
    }
    session.wish("select");
    assert!(session.front().contains("First"));
    // The button is under the other window.
    session.wish("zoom");
    session.wish("press");
    second.finish().passed();
    session.wish("close").printed("undefined\n");
    first.finish().status(1);
}
