//! Finding and reading text that a real toolkit has drawn.

use std::os::unix::fs::PermissionsExt;

use reenact_tests::{reenact_binary, require};

use super::*;

/// A folder whose `screen.png` shows a dialog with Pango's `markup` in it.
fn showing(markup: &str) -> Folder {
    require("zenity", "zenity");
    require("tesseract", "tesseract-ocr");
    let (folder, launch) =
        (Folder::with(&[]), format!("zenity --info --no-wrap --text '{markup}'"));
    let flags =
        ["inspect", "--screenshot", "screen.png", "--screen", "640x400", "--launch", &launch];
    folder.reenact(&flags).passed();
    folder
}

const CONNECT: &str = "Connect type: \"screenshot\", name: \"screen.png\"\n";

#[test]
fn light_text_on_colour_is_found_where_it_is() {
    let button = "<span foreground=\"white\" background=\"#1c5fd0\">  <u>S</u>ave  </span>";
    let folder = showing(&format!("Unsent changes      {button}\n\nInvoice 20417 is overdue"));
    let script = r#"
set middle to ImageLocation(text: "save")
put ColorAtLocation(middle - (19, 0)) && ColorAtLocation(middle + (19, 0))
put ImageFound(text: "save", caseSensitive: yes) && ImageFound(text: "sent chan")
put ReadText(ImageRectangle(text: "Invoice 20417") + (-4, -4, 4, 4))
put ReadText(ImageLocation(text: "overdue"))
put "[" & ReadText((0, 0, 50, 50)) & "]"
Click text: "Invoice 20471"
"#;
    run(&folder, &format!("{CONNECT}{script}"), &[])
        .status(1)
        .printed("28,95,208 28,95,208\nfalse true\nInvoice 20417\nInvoice 20417 is overdue\n[]\n")
        .said("the text \"Invoice 20471\" is not on the screen. The nearest is \"Invoice 2041");
}

#[test]
fn a_near_twin_is_not_taken_for_the_image() {
    let folder = showing("Total 18\n\nTotal 13");
    let script = r#"
set [wrong, true13] to [ImageRectangle(text: "Total 18"), ImageRectangle(text: "Total 13")]
CaptureScreen name: "thirteen", rectangle: true13 + (-3, -3, 3, 3)
repeat with each kind in ["tolerant", "smoothed"]
    put ImageFound(image: "thirteen", searchType: kind, searchRectangle: wrong + (-9, -9, 9, 9))
    put ImageRectangle(image: "thirteen", searchType: kind) is true13 + (-3, -3, 3, 3)
end repeat
"#;
    run(&folder, &format!("{CONNECT}{script}"), &[]).passed().printed(&"false\ntrue\n".repeat(2));
}

#[test]
fn an_unchanged_screen_is_read_once() {
    let folder = showing("Apples and pears");
    let path = std::env::var("PATH").unwrap();
    folder.write(
        "tools/tesseract",
        format!("#!/bin/sh\necho >> reads\nPATH='{path}' exec tesseract \"$@\""),
    );
    std::fs::set_permissions(folder.path("tools/tesseract"), PermissionsExt::from_mode(0o755))
        .unwrap();
    let script =
        format!("{CONNECT}put ImageFound(text: \"Apples\") && ImageFound(text: \"pears\")");
    run(&folder, &script, &[]).passed().printed("true true\n");
    let mut command = folder.command(reenact_binary(), &["run", "main.script"]);
    Ran::of(command.env("PATH", folder.path("tools"))).passed();
    assert_eq!(folder.read("reads"), "\n");
    Ran::of(command.env("PATH", "")).status(2).said("sudo apt-get install tesseract-ocr");
}

#[test]
fn a_search_waits_for_the_screen_to_change() {
    require("xterm", "xterm");
    let shell = "until [ -e go ]; do sleep 0.1; done; echo Finished; cat";
    let launch =
        format!("xterm -T Job -fa 'DejaVu Sans Mono' -fs 12 -geometry 30x4+0+0 -e '{shell}'");
    let script = "set the searchRectangle to (0, 0, 400, 150)\nput ImageFound(0, text: \"Finished\")\n\
                  put \"\" into file \"go\"\nWaitFor 600, text: \"Finished\"";
    run(&Folder::with(&[]), script, &["--launch", &launch]).passed().printed("false\n");
}
