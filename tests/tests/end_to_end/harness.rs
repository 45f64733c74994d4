//! A built binary behaves as a libtest binary does.

use reenact_tests::{Folder, Ran};

fn suite() -> Folder {
    Folder::with(&[
        ("s/pass.mmr", "print(\"from pass\")"),
        ("s/pass.mmr.mmr", "assert(1)"),
        ("s/fail.mmr", "print(\"from fail\")\nf()\nfunction f()\n  assert(0)\n  return 1\nend\n"),
        ("s/slow.mmr", "assert(0)"),
        ("s/reenact.toml", "[script.'slow.mmr']\nignore = true"),
    ])
    .build(&["s"])
}

#[test]
fn a_run_reads_as_libtest_s_does() {
    let ran = suite().bin(&["--test-threads", "1"]).status(1);
    let expected = "
running 4 tests
test s/fail.mmr ... FAILED
test s/pass.mmr ... ok
test s/pass.mmr.mmr ... ok
test s/slow.mmr ... ignored

failures:

---- s/fail.mmr stdout ----
from fail
s/fail.mmr:4: error: the assertion failed
 4 | assert(0)
   = in f, called at s/fail.mmr:2


failures:
    s/fail.mmr

test result: FAILED. 2 passed; 1 failed; 1 ignored; 0 measured; 0 filtered out";
    assert_eq!(ran.stdout.split("; finished in").next().unwrap(), expected);
}

#[test]
fn each_listed_name_selects_exactly_its_test() {
    let folder = suite();
    let listed = folder.bin(&["--list", "--format", "terse"]).passed().stdout;
    assert_eq!(listed.lines().count(), 4);
    for line in listed.lines() {
        let name = line.strip_suffix(": test").unwrap();
        let ran = folder.bin(&["--exact", name, "--nocapture", "--include-ignored"]);
        ran.status(i32::from(!name.contains("pass"))).showed("running 1 test\n").showed(name);
    }
    folder.bin(&["--list", "--format=terse", "--ignored"]).printed("s/slow.mmr: test\n");
}

#[test]
fn filters_and_output_flags_work() {
    let folder = suite();
    let quiet = folder.bin(&["pass"]).passed().showed("2 passed").showed("2 filtered out");
    assert!(!quiet.stdout.contains("from pass"));
    folder.bin(&["pass", "--nocapture"]).showed("from pass");
    folder.bin(&["pass", "--show-output"]).showed("---- s/pass.mmr stdout ----\nfrom pass");
    folder.bin(&["--skip", "fail", "-q", "--test-threads=1"]).passed().showed("\n..i\n");
    folder.bin(&["--ignored"]).status(1).showed("0 passed; 1 failed");
    folder.bin(&["--exatc"]).status(2).said("--exatc");
    folder.bin(&["run", "pass.mmr"]).status(2).said("--list");
    folder.reenact(&["test", "s", "--exact", "--", "s/pass.mmr"]).passed().showed("1 passed");
}

#[test]
fn parallel_tests_keep_their_output_together() {
    let script = |word| format!("int i\nfor i, 0 to 5000\nprint(\"{word}\")\nend");
    let folder = Folder::with(&[("a.mmr", &script("left")), ("b.mmr", &script("right"))]);
    let ran = folder.reenact(&["test", ".", "--nocapture", "--test-threads", "2"]).passed();
    assert!(["left\n", "right\n"].iter().all(|line| ran.stdout.contains(&line.repeat(5000))));
}

#[test]
fn a_failing_script_is_tried_again_as_often_as_asked() {
    let ran = suite().bin(&["run", "s/fail.mmr", "--retries", "2"]);
    ran.status(1).printed(&"from fail\n".repeat(3));
}

#[test]
fn the_junit_report_is_well_formed_whatever_a_script_prints() {
    let script = "print(\"é <b>& ]]> \\u0012\")\npress(\"<&>\")";
    let folder = Folder::with(&[("a&b.mmr", script), ("fine.mmr", "")]);
    folder.reenact(&["test", ".", "--junit", "out/junit.xml"]).status(1);
    let text = folder.read("out/junit.xml");
    let report = roxmltree::Document::parse(&text).unwrap();
    let first = |tag| report.descendants().find(|node| node.has_tag_name(tag)).unwrap();
    let totals = ["tests", "failures"].map(|name| first("testsuite").attribute(name).unwrap());
    assert_eq!(totals, ["2", "1"]);
    assert_eq!(first("testcase").attribute("name"), Some("a&b.mmr"));
    assert_eq!(first("failure").attribute("message"), Some("\"<&>\" is not one key"));
    assert_eq!(first("system-out").text(), Some("é <b>& ]]> \u{fffd}\n"));
}

#[test]
fn nextest_drives_a_built_binary() {
    let folder = suite();
    let found = Ran::of(&mut folder.command("cargo", &["nextest", "--version"]));
    assert_eq!(found.status, 0, "this test needs nextest: cargo install --locked cargo-nextest");
    let manifest = "[package]\nname = 'host'\nedition = '2024'\n[workspace]\n\
                    [[test]]\nname = 'built'\npath = 'built.rs'\nharness = false\n";
    folder.write("Cargo.toml", manifest);
    folder.write(
        "built.rs",
        "use std::os::unix::process::CommandExt;\nfn main() {\n\
         panic!(\"{}\", std::process::Command::new(\"./bin\").args(std::env::args().skip(1)).exec());\n}",
    );
    Ran::of(&mut folder.command("cargo", &["nextest", "run", "--no-fail-fast"]))
        .status(100)
        .said("3 tests run: 2 passed, 1 failed, 1 skipped");
}
