//! The mouse, the keyboard and the clipboard.

use reenact_tests::require;

use super::*;

#[test]
fn a_dry_run_prints_each_action() {
    let script = r#"
Click (10.5, 20.4)
DoubleTap [1, 2] + [3, 4]
DragAndDrop((1, 1), (2, 2), (3, 3))
ScrollWheelUp 3
MouseButtonDown 3
set save to controlKey & "s"
TypeText "a\b", 7, tab, save
TypeText shiftDown, "xy", shiftUp, spacebar, F12
KeyDown altKey, "q", windowsKey
KeyUp AllNonModifierKeys
SetRemoteClipboard "kept"
put RemoteClipboard()
Click (1280, 0)
"#;
    let expected = "move 11 20, click left, move 4 6, double-click left, move 1 1, button-down left, \
        move 2 2, move 3 3, button-up left, scroll up 3, button-down right, type \"a\\\\b7\", key tab, \
        key-down ctrl, key s, key-up ctrl, key-down shift, type \"xy\", key-up shift, key space, key f12, \
        key-down alt, key-down q, key-down meta, key-up q, kept, key-up meta, key-up alt, button-up right, ";
    dry_run(script)
        .status(1)
        .printed(&expected.replace(", ", "\n"))
        .said("Invalid Point - (1280,0)");
}

#[test]
fn run_options_are_properties_and_the_search_time_follows_its_parts() {
    let script = r#"
SetOptions {imageSearchCount: 3, nextKeyDelay: 0.5}
put the imageSearchTime && GetOption(nextKeyDelay) && GetOptions().standardImageTolerance
SetOption imageSearchTme, 1
"#;
    dry_run(script).status(1).printed("0.6 0.5 45\n").said("did you mean `imageSearchTime`?");
}

#[test]
fn eggplant_s_pauses_are_kept_unless_the_setting_drops_them() {
    let script = "set the remoteWorkInterval to 3600\nClick (1, 1)\nput \"first\"\nClick (2, 2)";
    let folder = Folder::with(&[]);
    run(&folder, script, &["--pauses", "off"]).passed();
    run(&folder, script, &["--timeout", "5"]).status(1).printed("first\n").said("main.script:4: ");
}

#[test]
fn a_real_drag_moves_on_the_way_and_the_wheel_turns() {
    require("xev", "x11-utils");
    let folder = Folder::with(&[]);
    let launch = "xev -geometry 300x300+0+0 -event mouse > events";
    run(&folder, "DragAndDrop (100, 100), (200, 200)\nScrollWheelDown 2", &["--launch", launch])
        .passed();
    let events = folder.read("events");
    let held = events.split("ButtonPress").nth(1).unwrap().split_once("ButtonRelease").unwrap();
    assert!(held.0.matches("MotionNotify").count() >= 8, "{events}");
    assert!(held.1.contains("root:(200,200)"), "{events}");
    assert_eq!(events.matches("button 5").count(), 4, "{events}");
}

/// Pastes into an entry, adds to it, and copies it back.
pub(super) const THROUGH_THE_CLIPBOARD: &str = r#"
SetRemoteClipboard "Grüße ツ"
TypeText controlKey, "v"
repeat until ImageFound(text: "Gr", searchRectangle: (400, 300, 900, 500))
end repeat
TypeText " & a:b_C(1) é"
TypeText controlKey, "a", "c"
put RemoteClipboard(60)
"#;

#[test]
fn the_clipboard_works_both_ways() {
    require("zenity", "zenity");
    let flags = ["--launch", "zenity --entry", "--timeout", "200"];
    run(&Folder::with(&[]), THROUGH_THE_CLIPBOARD, &flags)
        .passed()
        .printed("Grüße ツ & a:b_C(1) é\n");
}

#[test]
fn a_long_clipboard_arrives_whole() {
    require("xclip", "xclip");
    let launch = "seq 2000000 | xclip -selection clipboard; xev > /dev/null";
    let script = "put the last line of RemoteClipboard(60)";
    run(&Folder::with(&[]), script, &["--launch", launch]).passed().printed("2000000\n");
}
