//! SenseTalk's constructs: the Rust that each becomes, and what that Rust does.

mod hosting;
mod limits;
mod random;
mod suites;

use std::fs;
use std::path::Path;

use reenact_tests::{Folder, project};

/// A copy of a folder of `tests/scripts/sensetalk`, and the names of its files.
fn copy_of(name: &str) -> (Folder, Vec<String>) {
    let (top, folder) = (project().join("tests/scripts/sensetalk").join(name), Folder::with(&[]));
    let (mut names, mut pending) = (Vec::new(), vec![top.clone()]);
    while let Some(path) = pending.pop() {
        if path.is_dir() {
            pending.extend(fs::read_dir(path).unwrap().map(|entry| entry.unwrap().path()));
        } else {
            let name = path.strip_prefix(&top).map(Path::to_string_lossy).unwrap().into_owned();
            folder.write(&name, fs::read(&path).unwrap());
            names.push(name);
        }
    }
    names.sort();
    (folder, names)
}

#[test]
fn each_script_stands_beside_its_rust_and_its_result() {
    let (folder, names) = copy_of("translation");
    let folder = folder.build(&["."]);
    for name in names {
        let rust = folder.reenact(&["translate", &name]).passed().stdout;
        let ran = folder.bin(&["run", &name]);
        let shown = format!(
            "{}\n----- Rust\n\n{rust}\n----- run, status {}\n\n{}{}",
            folder.read(&name),
            ran.status,
            ran.stdout,
            ran.stderr
        );
        insta::with_settings!(
            { snapshot_path => "../../../snapshots/sensetalk", prepend_module_to_snapshot => false,
              omit_expression => true },
            { insta::assert_snapshot!(name.trim_end_matches(".script"), shown) }
        );
    }
}

/// In these scripts, each line of output is written after a `-->`.
#[test]
fn scripts_print_what_their_comments_say() {
    let (folder, mut names) = copy_of("behavior");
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
