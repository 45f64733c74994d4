//! Descriptors that match nothing, and applications that hang or vanish.

use reenact_tests::{Display, Ran, Running};

use super::{command, folder, run};

#[test]
fn a_miss_lists_the_closest_candidates_and_the_script_goes_on() {
    let folder = folder();
    run(&folder, "mistakes", &["--launch", "zenity --question --title Sure; echo $? > answer"])
        .status(1)
        .said("mistakes.vu:2: error: cannot select: nothing matches [button t:'Yess']")
        .said("= [button t:'Yes' w:'Sure'] scores 0 of 100\n   = [button t:'No' w:'Sure'] scores 0")
        .said("mistakes.vu:3: error: cannot zoom [window t:'Sure']: it has no zoom box")
        .said("the target shows no [menuItem]");
    assert_eq!(folder.read("answer"), "0\n");
}

#[test]
fn what_a_user_could_not_do_is_an_error() {
    run(&folder(), "refusals", &["--launch", "mousepad"])
        .status(1)
        .said("refusals.vu:2: error: cannot select [menuItem t:'Redo' m:'Edit']: it is disabled")
        .said("[menuItem t:'About' m:'Help']: it has no keyboard equivalent")
        .said(
            "refusals.vu:5: error: the window 'Save As' stays in front of 'Untitled 1 - Mousepad'",
        );
}

/// Sends `signal` to a dialog while a script reads its controls over and over.
fn interrupted_by(signal: &str) -> Ran {
    let folder = folder();
    let launch = "zenity --info --title Notice & echo $! > id; wait";
    let mut script = Running::start(&mut command(&folder, "watch", &["--launch", launch]));
    script.wait_for_output("OK\n");
    Ran::of(&mut folder.command("sh", &["-c", &format!("kill -{signal} $(cat id)")])).passed();
    let ran = script.finish().printed("OK\nwent on\n");
    assert_eq!(folder.processes(), [""; 0]);
    ran
}

#[test]
fn an_application_that_hangs_is_an_error() {
    interrupted_by("STOP").status(1).said("watch.vu:3: error: the application of 'Notice' hangs");
}

#[test]
fn a_window_that_closes_during_a_match_is_left_out_of_it() {
    interrupted_by("KILL").passed();
}

#[test]
fn a_target_with_only_pixels_says_so() {
    let (_server, port) = Display::over_vnc(None);
    let (folder, target) = (folder(), format!("vnc://127.0.0.1:{port}"));
    run(&folder, "watch", &["--target", &target])
        .status(1)
        .said("watch.vu:2: error: this target shows only pixels");
    run(&folder, "pointer", &["--target", &target]).passed().showed("[screen r:{ 0,0,1280,800 }");
}

#[test]
fn a_desktop_with_no_bus_says_so() {
    let (display, folder) = (Display::start(), folder());
    let mut command =
        command(&folder, "watch", &["--target", "local", "--launch", "zenity --info"]);
    Ran::of(command.env("DISPLAY", &display.name).env("DBUS_SESSION_BUS_ADDRESS", "disabled:"))
        .status(1)
        .said("watch.vu:2: error: cannot use the accessibility bus")
        .said("at-spi2-core");
}
