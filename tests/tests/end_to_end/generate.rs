//! `reenact generate`, and the crate that it writes.

use std::fs;

use reenact_tests::{Folder, Ran};

#[test]
fn a_generated_crate_passes_after_a_move_with_the_scripts_gone() {
    let names = ["a-b", "a_b", "A B", "crate", "self", "mod", "1st", "reenact", "ü/main", "ü"];
    let folder = Folder::with(&[("s/desktop.mmr", "moveMouse(1, 1)\nassert(getColor() == BLACK)")]);
    names
        .iter()
        .for_each(|name| folder.write(&format!("s/{name}.mmr"), format!("print(\"{name}\")")));
    folder.write("s/fails.mmr", "\nassert(0)");
    folder.write("s/reenact.toml", "[script.'fails.mmr']\nignore = true");
    folder.reenact(&["generate", "s", "-o", "out"]).passed();
    fs::remove_dir_all(folder.path("s")).unwrap();
    let elsewhere = Folder::with(&[]);
    fs::rename(folder.path("out"), elsewhere.path("moved")).unwrap();

    let cargo = |arguments| {
        Ran::of(elsewhere.command("cargo", arguments).current_dir(elsewhere.path("moved")))
    };
    let ran =
        cargo(&["test", "--", "--show-output"]).passed().showed("11 passed; 0 failed; 1 ignored");
    assert!(!ran.stderr.contains("warning"), "{}", ran.stderr);
    assert!(
        names.iter().all(|name| ran.stdout.contains(&format!("----\n{name}\n"))),
        "{}",
        ran.stdout
    );
    cargo(&["test", "a_b", "--", "--exact"]).passed().showed("1 passed");
    cargo(&["test", "--", "--ignored"])
        .status(101)
        .showed("fails.mmr:2: error: the assertion failed");
}

#[test]
fn check_fails_exactly_when_the_crate_is_stale() {
    let folder = Folder::with(&[("s/a.mmr", "print(1)")]);
    let check = || folder.reenact(&["generate", "s", "-o", "out", "--check"]);
    check().status(1);
    assert!(!folder.path("out").exists());
    let changes: [&dyn Fn(); 3] =
        [&|| folder.write("s/a.mmr", "print(2)"), &|| folder.write("s/in/b.mmr", ""), &|| {
            folder.remove("s/in/b.mmr");
        }];
    for change in changes {
        change();
        check().status(1).said("is out of date");
        folder.reenact(&["generate", "s", "-o", "out"]).passed();
        check().passed();
    }
    assert_eq!(folder.path("out/scripts").read_dir().unwrap().count(), 3);
}

#[test]
fn a_crate_is_still_current_in_another_clone() {
    let script = ("s/a.script", "put file ResourcePath(\"a.txt\")");
    let files = [script, ("s/Resources/a.txt", "text")];
    let (first, second) = (Folder::with(&files), Folder::with(&files));
    first.reenact(&["generate", "s", "-o", "out"]).passed();
    fs::rename(first.path("out"), second.path("out")).unwrap();
    second.reenact(&["generate", "s", "-o", "out", "--check"]).passed();
}

#[test]
fn what_a_person_edited_or_added_is_kept() {
    let folder = Folder::with(&[("s/a.mmr", "print(1)"), ("s/b.mmr", ""), ("s/c.mmr", "")]);
    let generate = || folder.reenact(&["generate", "s", "-o", "out"]).passed();
    generate();
    let mine = ["out/scripts/a.rs", "out/scripts/b.rs", "out/scripts/new.rs", "out/README.md"];
    mine.iter().for_each(|path| folder.write(path, "// mine"));
    folder.write("s/a.mmr", "print(2)");
    folder.remove("s/b.mmr");
    folder.write("s/c.mmr", "print(3)");
    for _ in 0..2 {
        let ran = generate().said("a.rs is out of date").said("b.rs is out of date");
        assert!(!ran.stderr.contains("README"));
    }
    assert!(mine.iter().all(|path| folder.read(path) == "// mine"));
    assert!(folder.read("out/scripts/c.rs").contains("print(3)"));
}

#[test]
fn another_project_s_folder_is_left_alone() {
    let folder = Folder::with(&[("a.mmr", ""), ("theirs/Cargo.toml", "theirs")]);
    folder.reenact(&["generate", "a.mmr", "-o", "theirs"]).status(2).said("is in the way");
    assert_eq!(folder.path("theirs").read_dir().unwrap().count(), 1);
}
