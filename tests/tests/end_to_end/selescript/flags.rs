//! The original's command line.

use reenact_tests::{Folder, Ran, reenact_binary};

const SCRIPT: &str = "print $source, ' ', $mongodb, '.', $mongocol, ' ', $debug, ' ', $browser;\n\
                      go { line = $read; print line; }";

#[test]
fn flags_stand_before_or_after_the_script_for_the_command_and_for_a_binary() {
    let folder = Folder::with(&[("a.ss", SCRIPT), ("plain", SCRIPT), ("in.txt", "one\n")]);
    let folder = folder.build(&["a.ss"]);
    let flags = ["-i", "in.txt", "--db", "shop", "--col", "items", "--firefox", "-d"];
    let expected = "a.ss shop.items true firefox\none\n";
    for script in [&["-s", "a.ss"][..], &["a.ss"]] {
        for line in [[&["run"], script, &flags].concat(), [&["run"], &flags[..], script].concat()] {
            folder.reenact(&line).passed().printed(expected);
            folder.bin(&line).passed().printed(expected);
        }
    }
    let traced = folder.bin(&[&flags[..], &["-s", "a.ss"]].concat()).passed().printed(expected);
    traced.said("$input = in.txt\n").said("a.ss:2: go { line = $read; print line; }\n");
    folder.reenact(&["run", "-s", "plain", "--chrome"]).printed("plain ssdb.sscol null chrome\n");

    for mistake in [&["-x"][..], &["--mango", "x"], &["stray"], &["-i"], &["--db", "../up"]] {
        let line = [&["run", "a.ss"], mistake].concat();
        folder.reenact(&line).status(2).printed("");
        folder.bin(&line).status(2).printed("");
    }
    folder.bin(&["-s", "a.ss", "-i", "gone.txt"]).status(1).said("input file `gone.txt`");
    let binary = std::fs::read(folder.path("bin")).unwrap();
    assert!(!String::from_utf8_lossy(&binary).contains("goog:chromeOptions"), "it links a browser");
}

#[test]
fn each_flag_is_a_variable_and_a_key_too() {
    let config = "input = 'in.txt'\noutput = 'out/a.txt'\ndebug = true\ndb = 'd'\ncol = 'c'\nbrowser = 'chrome'";
    let files = [("a.ss", SCRIPT), ("reenact.toml", config), ("in.txt", "one"), ("2.txt", "two")];
    let folder = Folder::with(&files);
    folder.reenact(&["run", "a.ss"]).passed().printed("");
    let mut run = folder.command(reenact_binary(), &["run", "a.ss", "-o", "out/a.txt"]);
    run.envs([("REENACT_INPUT", "2.txt"), ("REENACT_OUTPUT", "unused"), ("REENACT_DEBUG", "off")]);
    Ran::of(run.envs([("REENACT_DB", "e"), ("REENACT_COL", "f")])).passed().printed("");
    assert_eq!(folder.read("out/a.txt"), "a.ss d.c true chrome\none\na.ss e.f null chrome\ntwo\n");
}
