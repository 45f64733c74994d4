//! Virtual User's constructs: the Rust that each becomes, and what that Rust does.

mod actors;
mod files;
mod hosting;
mod limits;

use reenact_tests::Folder;

use crate::snapshots::Translations;

#[test]
fn each_script_stands_beside_its_rust_and_its_result() {
    let folder = Folder::copy_of("tests/scripts/vu");
    let (translations, folder) = (Translations::of(&folder, ".vu"), folder.build(&["."]));
    // The binary carries these.
    folder.remove("tasks.strings.json");
    folder.remove("shelf/prices.vulib");
    translations.beside_results("vu", &folder, &["--target", "dry-run"]);
}
