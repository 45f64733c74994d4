//! Virtual User's constructs: the Rust that each becomes, and what that Rust does.

mod actors;
mod files;
mod hosting;
mod limits;

use std::fs;

use reenact_tests::{Folder, Ran, project};

#[test]
fn each_script_stands_beside_its_rust_and_its_result() {
    let (folder, scripts) = (Folder::with(&[]), project().join("tests/scripts/vu"));
    Ran::of(folder.command("cp", &["-r"]).arg(scripts.join(".")).arg(".")).passed();
    let names =
        fs::read_dir(scripts).unwrap().map(|it| it.unwrap().file_name().into_string().unwrap());
    let names = Vec::from_iter(names.filter(|name| name.ends_with(".vu")));
    let translated = names.iter().map(|name| folder.reenact(&["translate", name]).passed().stdout);
    let translated = Vec::from_iter(translated);
    let folder = folder.build(&["."]);
    // The binary carries these.
    folder.remove("tasks.strings.json");
    folder.remove("shelf/prices.vulib");
    for (name, rust) in names.iter().zip(translated) {
        let Ran { status, stdout, stderr, .. } = folder.bin(&["run", name, "--target", "dry-run"]);
        let script = folder.read(name);
        let shown = format!(
            "{script}\n----- Rust\n\n{rust}\n----- dry run, status {status}\n\n{stdout}{stderr}"
        );
        insta::with_settings!(
            { snapshot_path => "../../../snapshots/vu", prepend_module_to_snapshot => false,
              omit_expression => true },
            { insta::assert_snapshot!(name.trim_end_matches(".vu"), shown) }
        );
    }
}
