//! An installed command line needs no checkout.

use std::path::PathBuf;
use std::{env, fs};

use reenact_tests::{Folder, Ran, kept, project, require};

#[test]
fn installed_from_git_it_runs_anywhere_after_the_clone_is_gone() {
    require("git", "git");
    let folder = Folder::with(&[]);
    let name = format!("reenact-clone-{}", fastrand::u64(..));
    let install = r#"set -e
        mkdir "$1"
        tar -C "$0" --exclude=.git --exclude=target -c . | tar -C "$1" -x
        git -C "$1" init --quiet
        git -C "$1" add .
        git -C "$1" -c user.name=test -c user.email=test@localhost commit --quiet -m clone
        # Cargo takes a git checkout for unchanged, so it would reuse an earlier run's crates.
        rm -rf "$2"/debug/.fingerprint/reenact*
        cargo install --debug --locked --target-dir "$2" --root installed --git "file://$PWD/$1" reenact-cli
        rm -rf "$1""#;
    let installed = Ran::of(
        folder.command("sh", &["-c", install]).arg(project()).arg(&name).arg(kept("install")),
    );
    let home = env::var_os("CARGO_HOME")
        .map_or_else(|| env::home_dir().unwrap().join(".cargo"), PathBuf::from);
    let copies =
        ["db", "checkouts"].into_iter().flat_map(|kind| fs::read_dir(home.join("git").join(kind)));
    for copy in copies.flatten().flatten() {
        if copy.file_name().to_string_lossy().starts_with(&name) {
            fs::remove_dir_all(copy.path()).unwrap();
        }
    }
    installed.passed();

    let number = fastrand::u32(..);
    let elsewhere = Folder::with(&[("a.mmr", &format!("print({number})\nprint(getX())"))]);
    let mut run = elsewhere.command(folder.path("installed/bin/reenact"), &["run", "a.mmr"]);
    Ran::of(&mut run).passed().printed(&format!("{number}\n1280\n"));
}
