//! Scripts inside Rust tests.

use std::time::Duration;

use reenact_tests::{Folder, Ran, project, require};

reenact::suite!("scripts/suite");

#[test]
fn a_raw_string_takes_what_rust_s_lexer_would_refuse() -> Result<(), reenact::Failure> {
    let script = reenact::roboto!(
        r#"
        ** it's a comment ( with no end
        hold("\CTRL\")
        type("a ""b""\ENTER\")
        "#
    );
    let expected = "key-down ctrl\ntype \"a \\\"b\\\"\"\nkey enter\nkey-up ctrl\n";
    assert_eq!(script.target("dry-run").run()?.output(), expected);
    Ok(())
}

#[test]
fn bare_tokens_keep_their_lines_and_spacing() {
    let line = line!() + 5;
    let script = reenact::roboto! {
        string s // Rust's comments may stand here.
        s = "a\tb" ++ "é"
        assert(length(s) <> 3)
        assert(length(s) >= 5)
    };
    let failure = script.run().unwrap_err();
    assert_eq!((failure.file(), failure.line()), (Some(file!()), Some(line)));
    assert!(failure.to_string().contains("| assert(length(s) >= 5)"), "{failure}");
}

#[test]
fn a_file_gives_what_it_gives_on_the_command_line() -> Result<(), reenact::Failure> {
    let outcome =
        reenact::include_script!("scripts/roboto/keyboard.mmr").target("dry-run").run()?;
    let path = project().join("tests/scripts/roboto/keyboard.mmr");
    let arguments = ["run", path.to_str().unwrap(), "--target", "dry-run"];
    Folder::with(&[]).reenact(&arguments).printed(outcome.output());
    Ok(())
}

#[test]
fn an_inline_script_drives_an_application() -> Result<(), reenact::Failure> {
    require("zenity", "zenity");
    let folder = Folder::with(&[]);
    let launch = format!("zenity --entry > '{}'", folder.path("typed").display());
    reenact::roboto!(r#"type("Größe: 5 €\ENTER\")"#).target("private").launch(launch).run()?;
    assert_eq!(folder.read("typed"), "Größe: 5 €\n");
    Ok(())
}

#[test]
fn a_time_limit_and_a_bad_target_are_failures() {
    let endless = reenact::roboto!("while 1\nend");
    let late = endless.clone().timeout(Duration::from_millis(50)).run().unwrap_err();
    assert_eq!(late.message(), "timed out after 0.05 s");
    assert!(endless.target("nowhere").run().unwrap_err().message().contains("`nowhere`"));
}

#[test]
fn mistakes_are_compile_errors() {
    trybuild::TestCases::new().compile_fail("ui/*.rs");
}

#[test]
fn cargo_sees_every_change_to_a_suite_under_any_name_for_the_crate() {
    let manifest = format!(
        "[package]\nname = 'user'\nedition = '2018'\n[workspace]\n\
         [profile.dev]\ndebug = 'line-tables-only'\n[dev-dependencies]\n\
         renamed = {{ package = 'reenact', path = {:?}, default-features = false, features = ['macros', 'roboto'] }}",
        project().join("runtime-lib/reenact")
    );
    let folder = Folder::with(&[
        ("Cargo.toml", &manifest),
        ("Cargo.lock", &std::fs::read_to_string(project().join("Cargo.lock")).unwrap()),
        ("tests/all.rs", "#[allow(dead_code)] struct Result; renamed::suite!(\"scripts\");"),
        ("scripts/first.mmr", "assert(1)"),
        ("scripts/in/second.mmr", "assert(1)"),
    ]);
    let test = || Ran::of(&mut folder.command("cargo", &["test"]));
    test().passed().showed("test first ... ok").showed("2 passed");
    folder.write("scripts/first.mmr", "assert(0)");
    test().status(101).showed("scripts/first.mmr:1: error: the assertion failed");
    folder.remove("scripts/first.mmr");
    test().passed().showed("1 passed");
    folder.write("scripts/third.mmr", "assert(1)");
    test().status(101).showed("third.mmr is newer than this suite").showed("build.rs");
    folder.write("build.rs", "fn main() { println!(\"cargo::rerun-if-changed=scripts\"); }");
    test().passed().showed("2 passed");
    folder.write("scripts/in/fourth.mmr", "assert(1)");
    test().passed().showed("3 passed");
}

#[test]
fn expansion_ignores_the_names_around_it() -> Result<(), reenact::Failure> {
    #[allow(dead_code)]
    struct Result;
    #[allow(dead_code, non_snake_case)]
    fn Ok() {}
    let (cx, script) = (2, "kept");
    let outcome =
        reenact::sensetalk! { put cx * reenact }.with("cx", cx).with("reenact", 3).run()?;
    assert_eq!((outcome.output(), script), ("6\n", "kept"));
    std::result::Result::Ok(())
}
