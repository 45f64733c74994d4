//! However a run ends, its browser and its driver end too, and their files go.

use std::process::Command;

use reenact_tests::{Answer, Folder, Ran, Running, Site, require, wait_for};

/// Scripts that open a page of `site`, and then end in different ways.
pub(super) fn endings(site: &Site) -> Folder {
    require("chromedriver", "chromium-driver");
    let script = |rest| format!("$url = '{}';\nprint $title;\n{rest}", site.address);
    Folder::with(&[
        ("aborts.ss", &script("$abort;")),
        ("fails.ss", &script("print 1 / 0;")),
        ("hangs.ss", &script(&format!("$url = '{}/never';", site.address))),
        ("reads.ss", &script("go { title = $title; }")),
        ("tmp/kept", ""),
    ])
    .build(&["."])
}

pub(super) fn site() -> Site {
    Site::answering(|_| Answer::html("<title>opened</title>"))
}

fn start(folder: &Folder, arguments: &[&str]) -> Running {
    let mut command = folder.bin_command(&[&["run", "--chrome"], arguments].concat());
    let mut running = Running::start(command.env("TMPDIR", folder.path("tmp")));
    running.wait_for_output("opened");
    running
}

#[track_caller]
fn assert_nothing_left(folder: &Folder) {
    assert_eq!(folder.processes(), [""; 0]);
    assert_eq!(folder.path("tmp").read_dir().unwrap().count(), 1);
}

#[test]
fn nothing_is_left_after_a_failure_an_abort_a_slow_page_or_a_signal() {
    let folder = endings(&site());
    start(&folder, &["aborts.ss"]).finish().passed();
    start(&folder, &["fails.ss"]).finish().status(1).said("fails.ss:3: ");
    assert_nothing_left(&folder);

    let interrupted = start(&folder, &["hangs.ss"]);
    interrupted.signal("INT");
    interrupted.finish().status(1).said("interrupted by Ctrl-C");
    assert_nothing_left(&folder);

    let slow = Ran::of(&mut folder.bin_command(&["run", "hangs.ss", "--page-timeout=2"]));
    slow.status(1).said("error: the page did not load in 2 s");

    let killed = start(&folder, &["reads.ss"]);
    killed.signal("KILL");
    killed.finish().status(128 + 9);
    wait_for("the browser to end", || folder.processes().is_empty().then_some(()));
    assert_nothing_left(&folder);
}

#[test]
fn a_browser_or_a_driver_that_dies_fails_the_script_at_its_line() {
    let folder = endings(&site());
    for (victim, cause) in [("--headless", "the browser has died"), ("chromedriver", "has died")] {
        let running = start(&folder, &["reads.ss"]);
        folder.kill(|command| command.contains(victim) && !command.contains("--type="));
        running.finish().status(1).said("reads.ss:3: error: ").said(cause);
        assert_nothing_left(&folder);
    }
}

#[test]
fn a_missing_driver_or_display_is_named() {
    let folder = endings(&site());
    let run =
        |flags: &[&str]| -> Command { folder.bin_command(&[&["run", "fails.ss"], flags].concat()) };
    Ran::of(run(&[]).env("PATH", "")).status(2).said("sudo apt-get install chromium-driver");
    Ran::of(run(&["--firefox"]).env("PATH", "")).status(2).said("needs geckodriver: not found");
    Ran::of(&mut run(&["--chrome", "--headed"])).status(2).said("--headed needs a display");
}
