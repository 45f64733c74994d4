//! What commands do to an application on a private desktop.

use super::{folder, run};

#[test]
fn a_file_is_edited_and_saved_through_menus() {
    let folder = folder();
    run(&folder, "save", &["--launch", "mousepad"]).passed().printed(
        "QUIET WORDS\n\
         { 'File','Edit','Search','View','Document','Help' }\n\
         true false\n\
         [menuItem t:'Save As...' m:[menu t:'File' o:1 e:true] o:9 k:'s' c:'' e:true]\n\
         dialog 0\n",
    );
    assert_eq!(folder.read("saved.txt"), "QUIET WORDS");
}

#[test]
fn a_scroll_bar_moves_the_text() {
    let folder = folder();
    folder.write("long.txt", "line\n".repeat(1000));
    run(&folder, "scroll", &["--launch", "mousepad long.txt"]).passed();
    let text = folder.read("long.txt");
    for (mark, expected) in [("line half", 500), ("line further", 750), ("line back", 250)] {
        let line = text.lines().position(|line| line == mark).expect(mark);
        assert!(line.abs_diff(expected) < 15, "`{mark}` is on line {line}");
    }
}

#[test]
fn an_item_past_the_end_of_the_screen_is_still_selected() {
    let folder = folder();
    folder.write("note.txt", "");
    run(&folder, "long_menu", &["--launch", "mousepad note.txt", "--screen", "800x300"]).passed();
    assert_eq!(folder.read("note.txt"), "still here");
}

#[test]
fn dialogs_that_follow_each_other_need_no_waits() {
    let folder = folder();
    folder.write("terms.txt", "Be kind.");
    let dialogs = "\
        zenity --forms --title Order --add-entry Name --add-combo Size --combo-values 'small|large' > order \
        && zenity --text-info --title Terms --filename terms.txt --checkbox 'I agree' \
        && zenity --list --title Fruit --column Name apples pears plums > fruit \
        && zenity --info --title Done --text 'Thank you' && echo all > done";
    run(&folder, "dialogs", &["--launch", dialogs])
        .passed()
        .printed("[application t:'zenity']\n{ 2,2 }\nfalse\n{ 1,1 }true\nuserItem 1\nfalse\n{ }\n");
    assert_eq!(
        ["order", "fruit", "done"].map(|it| folder.read(it)),
        ["Zoë|large\n", "pears\n", "all\n"]
    );
}

#[test]
fn every_kind_of_control_is_found_and_used() {
    let folder = folder();
    run(&folder, "factory", &["--launch", "gtk3-widget-factory; echo $? > ended"])
        .passed()
        .printed(
            "{ 1,1 }\n{ 1,1 }1\n{ 1,1 }{ 0,1 }\nMickey Mouse\n\
         true\n{ 1,1 }\n{ 0,1 }\nentryway\nword\n\
         ()\n(✓)\npicture\n\
         { [screen r:{ 0,0,1280,800 } m:true] }{ [application t:'gtk3-widget-factory'] }factory\n\
         [keyboard t:AExtendKbd s:0]0true\n{ }\n",
        );
    assert_eq!(folder.read("ended"), "0\n");
}

#[test]
fn a_script_that_looks_at_no_window_starts_no_bus() {
    let folder = folder();
    run(&folder, "pointer", &["--launch", "echo $DBUS_SESSION_BUS_ADDRESS > bus; zenity --info"])
        .passed()
        .printed("{ [application t:'zenity'] }{ [screen r:{ 0,0,1280,800 } m:true] }\n");
    assert_eq!(folder.read("bus"), "disabled:\n");
}
