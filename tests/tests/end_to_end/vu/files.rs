//! Libraries, and files as old and new machines save them.

use reenact_tests::{Folder, Ran, reenact_binary};

#[test]
fn a_classic_mac_file_keeps_its_meaning() {
    let folder = Folder::with(&[]);
    folder.write("Old Lib", b"task old() begin\r# \xa5\rreturn /^a$/;\rend;\r");
    let script = b"Libraries \xd4old lib\xd5;\r\
        println \"C:\\new\xb6t\xc9\", '^a$' ~= old(), 'a' ~= old(), 'aa9' ~= /\xa5a\xc72\xc8[\xc2a]\xb0/;\r\
        println 1 / 0;\r";
    folder.write("old.vu", script);
    folder
        .reenact(&["run", "old.vu"])
        .status(1)
        .printed("C:\\new\t…truefalsetrue\nundefined\n")
        .said("old.vu:3: error");
}

#[test]
fn libraries_are_found_beside_the_script_and_then_on_the_path() {
    let folder = Folder::with(&[
        ("suite/main.vu", "Libraries 'Near', 'far';\nprintln who();"),
        ("suite/near.vu", "Libraries '::one:deep';\nprintln 'skipped';"),
        ("one/deep.vulib", "Libraries '../suite/near'; task who() begin return 'deep'; end;"),
        ("one/near.vu", "not a library"),
        ("two/far", "task who() begin return 'far'; end;"),
    ]);
    let translate =
        |flags: &[&str]| folder.reenact(&[&["translate", "suite/main.vu"], flags].concat());
    translate(&[]).status(2).said("suite/main.vu:1:19: error: there is no library `far`");
    let found = translate(&["--lib-path", "one", "--lib-path", "two"]).passed();
    let found =
        found.showed("quoted(\"deep\")").said("near.vu:2:1: warning: a library's statements");
    assert!(!found.stdout.contains("quoted(\"far\")"));
    let mut check = folder.command(reenact_binary(), &["check", "suite/main.vu"]);
    Ran::of(check.env("REENACT_LIB_PATH", "one,two")).passed();
    folder.write("suite/reenact.toml", "lib-path = ['../two']");
    translate(&[]).passed().printed(&found.stdout);
}

#[test]
fn calls_are_checked_against_the_libraries() {
    Folder::with(&[
        ("a.vu", "Libraries 'tools';\nsharpen(1, 2);\nshapren();\nreturn 1;"),
        ("b.vu", "Libraries 'broken';\nclick;"),
        ("c.vu", "Libraries 'broken';\nclick;"),
        ("tools.vulib", "task sharpen(blade) begin end;"),
        ("hooks.vulib", "task go() begin before(); end;"),
        ("broken.vulib", "task ("),
    ])
    .reenact(&["check", "."])
    .status(2)
    .said("a.vu:2:1: error: `sharpen` takes 1 argument, and is given 2")
    .said("a.vu:3:1: error: there is no task `shapren`")
    .said("did you mean `sharpen`?")
    .said("a.vu:4:1: error: `return` can stand only in a task")
    .said("hooks.vulib:1:17: warning: there is no task `before` in this library")
    .said("checked 6 scripts: 4 errors, 1 warning");
}

#[test]
fn only_a_script_that_needs_them_links_the_desktop_and_the_buses() {
    let features = |script| {
        let folder = Folder::with(&[("a.vu", script)]);
        folder.reenact(&["generate", "a.vu", "-o", "out"]).passed();
        ["\"desktop\"", "\"interface\""]
            .map(|feature| folder.read("out/Cargo.toml").contains(feature))
    };
    assert_eq!(features("d := [window]; println d, match [time], match [actor];"), [false, false]);
    assert_eq!(features("d := [mouse]; match d; match [target];"), [true, false]);
    assert_eq!(features("d := [window]; click; match [screen]!;"), [true, false]);
    assert_eq!(features("d := [window]; match d;"), [true, true]);
}
