//! Typing, clicking and reading the screen, in real applications.

use reenact_tests::{Display, Folder, Ran, reenact_binary, require};

const ENTRY: &str = "zenity --entry > typed";

/// A folder whose binary types `text` and then Enter.
fn typist(text: &str) -> Folder {
    require("zenity", "zenity");
    let text = text.replace('\\', "\\\\").replace('"', "\"\"");
    let folder = Folder::with(&[("a.mmr", &format!("type(\"{text}\")\npress(\"\\ENTER\\\")"))]);
    folder.build(&["a.mmr"])
}

fn on(display: &Display, folder: &Folder, launch: &str) -> Ran {
    let mut command =
        folder.bin_command(&["run", "a.mmr", "--target", "local", "--launch", launch]);
    Ran::of(command.env("DISPLAY", &display.name).env("DBUS_SESSION_BUS_ADDRESS", "disabled:"))
}

#[test]
fn a_binary_with_no_sources_and_no_cargo_types_exactly() {
    let text = format!("{} àéîõü ÀÉÎÕÜ çñß €£¥", String::from_iter('!'..='~'));
    let folder = typist(&text);
    folder.remove("a.mmr");
    std::fs::create_dir(folder.path("tools")).unwrap();
    for tool in ["Xvfb", "openbox", "zenity"] {
        let link = format!("ln -s \"$(command -v {tool})\" tools");
        Ran::of(&mut folder.command("sh", &["-c", &link])).passed();
    }
    let mut command = folder.bin_command(&["--launch", ENTRY]);
    Ran::of(command.env("PATH", folder.path("tools"))).passed();
    assert_eq!(folder.read("typed"), text + "\n");
}

#[test]
fn the_layout_makes_no_difference() {
    require("setxkbmap", "x11-xkb-utils");
    let text = "xyz XYZ @ я Я ö ^`~ 1!";
    let folder = typist(text);
    for layout in ["de", "us,ru", "ru,us", "fr"] {
        folder.bin(&["--launch", &format!("setxkbmap {layout} && {ENTRY}")]).passed();
        assert_eq!(folder.read("typed"), format!("{text}\n"), "{layout}");
    }
}

#[test]
fn hundreds_of_characters_that_no_key_has_arrive_and_the_keymap_is_restored() {
    require("xmodmap", "x11-xserver-utils");
    let text = format!("é ツ ❤ 😀 {}", String::from_iter(('一'..).take(300)));
    let (display, folder) = (Display::start(), typist(&text));
    let before = display.shell("xmodmap -pke");
    on(&display, &folder, ENTRY).passed();
    assert_eq!(folder.read("typed"), text + "\n");
    assert_eq!(display.shell("xmodmap -pke"), before);
}

#[test]
fn an_application_that_keeps_stalling_loses_nothing() {
    let text = String::from_iter(('α'..='ω').chain('А'..='я'));
    let folder = typist(&text);
    let stalling =
        format!("{ENTRY} & while kill -STOP $!; do sleep 0.2; kill -CONT $!; sleep 0.1; done");
    folder.bin(&["--launch", &stalling]).passed();
    assert_eq!(folder.read("typed"), text + "\n");
}

#[test]
fn a_terminal_gets_the_same_text_though_it_answers_no_ping() {
    require("xterm", "xterm");
    let text = format!("Aa~ {}", String::from_iter('α'..='ω'));
    let folder = typist(&text);
    folder.bin(&["--launch", "xterm -e 'head -n 1 > typed'"]).passed();
    assert_eq!(folder.read("typed"), text + "\n");
}

#[test]
fn caps_lock_neither_turns_the_case_nor_is_lost() {
    use x11rb::protocol::xtest::ConnectionExt;
    require("xset", "x11-xserver-utils");
    let (display, folder) = (Display::start(), typist("aB"));
    let (connection, _) = x11rb::connect(Some(&display.name)).unwrap();
    for press_then_release in [2, 3] {
        connection
            .xtest_fake_input(press_then_release, 66, 0, 0, 0, 0, 0)
            .unwrap()
            .check()
            .unwrap();
    }
    on(&display, &folder, ENTRY).passed();
    assert_eq!(folder.read("typed"), "aB\n");
    assert!(display.shell("xset q").contains("Caps Lock:   on"));
}

#[test]
fn a_held_key_changes_the_keys_that_follow() {
    require("zenity", "zenity");
    let script = r#"type("old")
hold("\CTRL\")
press("a")
release("\CTRL\")
hold("\SHIFT\")
type("Ab")
release("\SHIFT\")
type("cd\LEFT\\BACKSPACE\\ENTER\")"#;
    let folder = Folder::with(&[("a.mmr", script)]);
    folder.reenact(&["run", "a.mmr", "--launch", ENTRY]).passed();
    assert_eq!(folder.read("typed"), "ABd\n");
}

#[test]
fn a_click_changes_a_window_and_its_colour_is_read() {
    require("xterm", "xterm");
    // The terminal reports a click as input, and then takes another background.
    let application = r"stty raw -echo; printf '\033[?9h'; touch ready; head -c 6 > /dev/null
printf '\033]11;#FF0000\007'; exec cat";
    let script = "moveMouse(1270, 10)\nprint(getColor())\nmoveMouse(100, 700)\nprint(getColor())\n\
                  while getColor() <> RED\nclick()\nend\nprint(getColor())";
    let launch = "xterm -geometry 80x24+0+0 -bg '#123456' -e sh application.sh";
    Folder::with(&[("a.mmr", script), ("application.sh", application)])
        .reenact(&["run", "a.mmr", "--launch", launch, "--timeout", "120"])
        .passed()
        .printed("BLACK\n#123456\nRED\n");
}

#[test]
fn each_button_arrives_where_the_pointer_is() {
    require("xev", "x11-utils");
    let script = "moveMouse(150, 649)\nclick()\nrightClick()\nmoveMouse(160, 639)\ndoubleClick()";
    let folder = Folder::with(&[("a.mmr", script)]);
    let launch = "xev -geometry 300x300+0+0 -event button > events";
    folder.reenact(&["run", "a.mmr", "--launch", launch]).passed();
    assert_eq!(presses(&folder), ["1 at 150,150", "3 at 150,150", "1 at 160,160", "1 at 160,160"]);
}

/// The presses of buttons that xev has written to `events`.
fn presses(folder: &Folder) -> Vec<String> {
    let events = folder.read("events");
    let presses = events.split("\n\n").filter(|it| it.trim_start().starts_with("ButtonPress"));
    let described = presses.map(|event| {
        let between = |start, end| event.split(start).nth(1).unwrap().split(end).next().unwrap();
        format!("{} at {}", between("button ", ","), between("root:(", ")"))
    });
    described.collect()
}

#[test]
fn a_mouse_that_is_set_for_a_left_hand_makes_no_difference() {
    require("xev", "x11-utils");
    require("xmodmap", "x11-xserver-utils");
    let script = "Click 150, 150\nRightClick 150, 150\nScrollWheelUp 1";
    let (display, folder) = (Display::start(), Folder::with(&[("a.script", script)]));
    let run = || {
        let launch = "--launch=xev -geometry 300x300+0+0 -event button > events";
        let arguments = ["run", "a.script", "--target=local", "--pauses=off", launch];
        Ran::of(folder.command(reenact_binary(), &arguments).env("DISPLAY", &display.name))
            .passed();
        presses(&folder)
    };
    let expected = ["1 at 150,150", "3 at 150,150", "4 at 150,150"];
    assert_eq!(run(), expected);
    display.shell("xmodmap -e 'pointer = 3 2 1 5 4'");
    assert_eq!(run(), expected);
}

#[test]
fn a_desktop_that_takes_no_input_fails_and_names_the_other_targets() {
    let folder = Folder::with(&[("a.mmr", "click()")]).build(&["a.mmr"]);
    let mut command = folder.bin_command(&["run", "a.mmr", "--target", "local"]);
    let fails = |ran: Ran| ran.status(1).said("a.mmr:1: ").said("--target private").said("dry-run");
    fails(Ran::of(&mut command)).said("DISPLAY is not set");
    fails(Ran::of(command.env("WAYLAND_DISPLAY", "wayland-0"))).said("Wayland");
    fails(Ran::of(command.env("DISPLAY", "not a display"))).said("cannot connect");
}

#[test]
fn a_missing_tool_is_refused_with_the_command_that_installs_it() {
    let folder = Folder::with(&[("a.mmr", "click()"), ("b.mmr", "print(1)")]).build(&["."]);
    let run = |name| Ran::of(folder.bin_command(&["run", name]).env("PATH", ""));
    run("a.mmr").status(2).said("sudo apt-get install xvfb openbox");
    run("b.mmr").passed();
}
