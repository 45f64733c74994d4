//! A built binary behaves as a libtest binary does.

use reenact_tests::{Folder, Ran, Running, project, reenact_binary};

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
fn a_listed_name_is_one_line_and_no_flag() {
    let folder = Folder::with(&[("-a.mmr", ""), ("b\nc.mmr", "")]);
    let listed = folder.reenact(&["test", ".", "--list", "--format=terse"]);
    listed.printed("./-a.mmr: test\nb\\nc.mmr: test\n");
    for name in ["./-a.mmr", "b\\nc.mmr"] {
        folder.reenact(&["test", ".", "--exact", "--", name]).passed().showed("1 passed");
    }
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
fn nextest_drives_a_built_binary() {
    let folder = suite();
    let found = Ran::of(&mut folder.command("cargo", &["nextest", "--version"]));
    assert_eq!(found.status, 0, "this test needs nextest: cargo install --locked cargo-nextest");
    for file in ["Cargo.toml", "scripts.rs"] {
        folder.write(file, std::fs::read(project().join("examples/ci/built").join(file)).unwrap());
    }
    let nextest = |line: &str| {
        let mut command = folder.command("cargo", &["nextest"]);
        Ran::of(command.args(line.split(' ')).env("REENACT_JUNIT", "junit.xml"))
    };
    nextest("run --no-fail-fast --retries 1")
        .status(100)
        .said("3 tests run: 2 passed, 1 failed, 1 skipped");
    let count = |text: &str| folder.read("junit.xml").matches(text).count();
    assert_eq!([count("<testcase"), count("<rerunFailure")], [3, 1]);
    nextest("archive --archive-file all.tar.zst").passed();
    let part = "run --archive-file all.tar.zst --workspace-remap . pass --partition count";
    nextest(&format!("{part}:1/2")).passed().said("1 test run");
    assert_eq!([count("<testcase"), count("s/pass.mmr\"")], [1, 1]);
    nextest(&format!("{part}:2/2")).passed().said("1 test run");
    assert_eq!([count("<testcase"), count("s/pass.mmr.mmr")], [1, 1]);
}

#[test]
fn a_filter_compiles_only_its_tests() {
    let folder = Folder::with(&[("good.mmr", "assert(1)"), ("broken.mmr", "assert(")]);
    folder.reenact(&["test", ".", "--", "good"]).passed().showed("1 passed").showed("1 filtered");
    folder.reenact(&["test", ".", "--skip", "broken"]).passed().showed("1 filtered");
    folder.reenact(&["test", "."]).status(2).said("broken.mmr:1");
}

#[test]
fn watching_runs_the_tests_that_a_change_concerns() {
    let folder = Folder::with(&[
        ("a.script", "put Helper.greeting()"),
        ("b.script", "put \"bee\""),
        ("Helper.script", "function greeting\nreturn \"first\"\nend greeting"),
        ("reenact.toml", "[script.'Helper.script']\ntest = false"),
    ]);
    let line = ["test", ".", "--watch", "--nocapture"];
    let mut watching = Running::start(&mut folder.command(reenact_binary(), &line));
    watching.wait_for_output("2 passed");
    folder.write("Helper.script", "function greeting\nreturn \"second\"\nend greeting");
    watching.wait_for_output("second\ntest a.script ... ok\n\ntest result: ok. 1 passed");
    folder.write("c.script", "put \"sea\"");
    let output = watching.wait_for_output("sea\ntest c.script ... ok");
    assert_eq!(output.matches("bee").count(), 1, "{output}");
    watching.signal("INT");
    watching.finish().status(130);
    assert_eq!(folder.processes(), [""; 0]);
}
