//! However a run ends, no key stays down and no process stays alive.

use reenact_tests::{Display, Folder, Running, require, wait_for};
use x11rb::protocol::xproto::ConnectionExt;

const HOLD: &str = "hold(\"\\CTRL\\\")\nhold(\"\\SHIFT\\\")\nprint(\"holding\")\n";
/// One child leaves the process group, and one ignores a polite request to end.
const UNRULY: &str = "setsid sleep 600 & (trap '' TERM; sleep 600) & xev > /dev/null";

fn endings() -> Folder {
    require("xev", "x11-utils");
    Folder::with(&[
        ("fails.mmr", &format!("{HOLD}assert(0)")),
        ("loops.mmr", &format!("{HOLD}while 1\nend")),
        ("waits.mmr", &format!("{HOLD}wait(600)")),
        ("z-clicks.mmr", "click()"),
    ])
    .build(&["."])
}

fn held_keys(display: &Display) -> u32 {
    let (connection, _) = x11rb::connect(Some(&display.name)).unwrap();
    let keys = connection.query_keymap().unwrap().reply().unwrap().keys;
    keys.iter().map(|byte| byte.count_ones()).sum()
}

#[test]
fn held_keys_are_released_after_a_failure_a_time_out_or_a_signal() {
    let (display, folder) = (Display::start(), endings());
    let start = |script, limit| {
        let mut command = folder.bin_command(&["run", script, "--timeout", limit]);
        Running::start(command.env("DISPLAY", &display.name))
    };
    start("fails.mmr", "0").finish().status(1).said("fails.mmr:4: ");
    assert_eq!(held_keys(&display), 0);
    start("loops.mmr", "2").finish().status(1).said("error: timed out after 2 s");
    assert_eq!(held_keys(&display), 0);
    for (signal, name) in [("INT", "Ctrl-C"), ("TERM", "SIGTERM")] {
        let mut running = start("waits.mmr", "0");
        running.wait_for_output("holding");
        assert_eq!(held_keys(&display), 2);
        running.signal(signal);
        running.finish().status(1).said(&format!("waits.mmr:4: error: interrupted by {name}"));
        assert_eq!(held_keys(&display), 0);
    }
}

#[test]
fn nothing_is_left_after_a_failure_or_a_time_out_and_the_next_test_runs() {
    let folder = endings();
    folder.write("reenact.toml", "[script.'loops.mmr']\ntimeout = 3");
    folder
        .reenact(&["test", ".", "--skip", "waits", "--test-threads", "1", "--launch", UNRULY])
        .status(1)
        .showed("timed out after 3 s")
        .showed("test z-clicks.mmr ... ok")
        .showed("1 passed; 2 failed");
    assert_eq!(folder.processes(), [""; 0]);
}

#[test]
fn nothing_is_left_after_ctrl_c() {
    let folder = endings();
    let flags = ["waits", "z-", "--nocapture", "--test-threads=1", "--launch", UNRULY];
    let mut running = Running::start(&mut folder.bin_command(&flags));
    running.wait_for_output("holding");
    assert!(folder.processes().iter().any(|process| process.starts_with("Xvfb")));
    running.signal("INT");
    running.finish().status(1).showed("interrupted by Ctrl-C: 1 test not run");
    assert_eq!(folder.processes(), [""; 0]);
}

#[test]
fn the_desktop_ends_even_if_the_binary_is_killed_outright() {
    let folder = endings();
    folder.write("scratch/kept", "");
    let mut command = folder.bin_command(&["run", "waits.mmr", "--launch", "xev > /dev/null"]);
    let mut running = Running::start(command.env("TMPDIR", folder.path("scratch")));
    running.wait_for_output("holding");
    running.signal("KILL");
    running.finish().status(128 + 9);
    wait_for("the desktop to end", || folder.processes().is_empty().then_some(()));
    assert_eq!(folder.path("scratch").read_dir().unwrap().count(), 1);
}

#[test]
fn sixteen_tests_at_once_get_sixteen_displays() {
    require("xev", "x11-utils");
    let folder = Folder::with(&[]);
    (0..16).for_each(|number| folder.write(&format!("{number}.mmr"), "click()"));
    // No application shows its window before all have started.
    let launch = "echo $DISPLAY >> displays
                  until [ $(wc -l < displays) = 16 ]; do sleep 0.1; done; xev > /dev/null";
    folder.reenact(&["test", ".", "--test-threads", "16", "--launch", launch]).passed();
    assert_eq!(
        std::collections::HashSet::<_>::from_iter(folder.read("displays").lines()).len(),
        16
    );
    assert_eq!(folder.processes(), [""; 0]);
}

#[test]
fn tests_on_the_local_desktop_take_turns() {
    require("xev", "x11-utils");
    let (display, folder) =
        (Display::start(), Folder::with(&[("a.mmr", "click()"), ("b.mmr", "click()")]));
    let launch = "echo start >> turns; trap 'echo end >> turns' TERM; xev > /dev/null & wait";
    let folder = folder.build(&["."]);
    let mut command =
        folder.bin_command(&["--target=local", "--test-threads=2", "--launch", launch]);
    Running::start(command.env("DISPLAY", &display.name)).finish().passed();
    assert_eq!(folder.read("turns"), "start\nend\nstart\nend\n");
}

#[test]
fn an_application_that_crashes_or_never_shows_fails_the_test() {
    let folder = endings();
    let launch = |command| folder.bin_command(&["run", "waits.mmr", "--launch", command]);
    let crashing =
        "xev > /dev/null & until [ -e crash ]; do sleep 0.1; done; kill -SEGV $!; wait $!";
    let mut running = Running::start(&mut launch(crashing));
    running.wait_for_output("holding");
    folder.write("crash", "");
    running.finish().status(1).said("waits.mmr:4: ").said("crashed: it was killed by SIGSEGV");
    let run = |command| Running::start(&mut launch(command)).finish().status(1);
    run("no-such-program").said("not found").said("showed no window: it exited with status 127");
    run("true").said("showed no window: it exited with status 0");
    assert_eq!(folder.processes(), [""; 0]);
}
