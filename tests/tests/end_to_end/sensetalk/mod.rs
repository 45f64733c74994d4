//! SenseTalk's constructs: the Rust that each becomes, and what that Rust does.

mod hosting;
mod limits;
mod random;
mod suites;

use reenact_tests::Folder;

use crate::snapshots::Translations;

#[test]
fn each_script_stands_beside_its_rust_and_its_result() {
    let folder = Folder::copy_of("tests/scripts/sensetalk/translation");
    Translations::of(&folder, ".script").beside_results("sensetalk", &folder.build(&["."]), &[]);
}

/// In these scripts, each line of output is written after a `-->`.
#[test]
fn scripts_print_what_their_comments_say() {
    let folder = Folder::copy_of("tests/scripts/sensetalk/behavior");
    let mut names = folder.files("");
    names.retain(|name| folder.read(name).contains("--> "));
    assert!(names.len() >= 7, "{names:?}");
    let folder = folder.build(&names.iter().map(String::as_str).collect::<Vec<_>>());
    for name in names {
        let script = folder.read(&name);
        let expected =
            script.lines().filter_map(|line| Some(format!("{}\n", line.split_once("--> ")?.1)));
        folder.bin(&["run", &name]).printed(&expected.collect::<String>()).passed();
    }
}
