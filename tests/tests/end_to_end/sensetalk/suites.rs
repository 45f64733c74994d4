//! Finding the scripts that a script calls.

use reenact_tests::{Folder, Ran, kept};

const SUITE_INFO: &str = r#"{ helperSuitesInfo = ({ filePath = "C:\\Work\\Base.suite"; }); }"#;

fn suites() -> Folder {
    Folder::with(&[
        ("Shop.suite/SuiteInfo", SUITE_INFO),
        ("Shop.suite/Scripts/Cart/Order.script", "put [Near(), Peak(), Shared(), Common.ok()]"),
        ("Shop.suite/Scripts/Cart/Near.script", "return \"beside\""),
        ("Shop.suite/Scripts/Near.script", "return \"top\""),
        ("Shop.suite/Scripts/Peak.script", "return 1"),
        ("Shop.suite/Scripts/Failing.script", "put 1\nCommon.fail"),
        ("Base.suite/Scripts/Peak.script", "return 2"),
        ("Base.suite/Scripts/Shared.script", "return Peak()"),
        (
            "Base.suite/Scripts/Common.script",
            "to ok\nreturn true\nend ok\nto fail\nthrow \"No\"\nend fail",
        ),
    ])
}

#[test]
fn a_name_is_sought_beside_the_caller_then_in_the_suite_then_in_its_helpers() {
    let (folder, order) = (suites(), "Shop.suite/Scripts/Cart/Order.script");
    folder.reenact(&["run", order]).passed().printed("[\"beside\",1,2,\"True\"]\n");
    folder.reenact(&["run", order, "--dialect", "2011"]).passed().printed("(beside,1,2,true)\n");
    folder
        .reenact(&["run", "Shop.suite/Scripts/Failing.script"])
        .status(1)
        .said("Base.suite/Scripts/Common.script:5: error: No")
        .said(" 5 | throw \"No\"")
        .said("in fail, called at Shop.suite/Scripts/Failing.script:2");
}

#[test]
fn a_generated_crate_holds_a_shared_script_once() {
    let folder = suites();
    folder.reenact(&["generate", "Shop.suite", "-o", "crate"]).passed();
    let mut search =
        folder.command("grep", &["-rl", "--include=*.rs", "pub fn fail", "crate/scripts"]);
    assert_eq!(Ran::of(&mut search).stdout.lines().count(), 1);
    let mut test = folder.command("cargo", &["test", "--manifest-path", "crate/Cargo.toml"]);
    let ran = Ran::of(&mut test).status(101).showed("cart::order ... ok").showed("1 failed");
    assert!(!ran.stderr.contains("warning"), "{}", ran.stderr);
}

#[test]
fn only_the_scripts_that_may_be_reached_are_read() {
    let folder = Folder::with(&[
        ("notes.script", "this is ( no script"),
        ("tools.script", "function twice n\nreturn 2 * n\nend twice"),
        ("named.script", "put tools.twice(2)"),
        ("handled.script", "put (\"too\" & \"ls\").twice(3)"),
        ("computed.script", "run \"na\" & \"med\""),
    ]);
    let warnings = |name| folder.reenact(&["translate", name]).passed().stderr;
    assert_eq!([warnings("named.script"), warnings("handled.script")], ["", ""]);
    assert!(warnings("computed.script").contains("notes.script:1:"));
}

#[test]
fn lines_that_a_handler_of_the_script_s_name_hides_get_a_warning() {
    Folder::with(&[("greet.script", "greet 1\nto greet\nend greet")])
        .reenact(&["check", "."])
        .passed()
        .said("greet.script:1:1: warning: these lines never run");
}

#[test]
fn a_large_suite_runs_as_a_small_one_does_though_it_is_cut_into_crates() {
    let folder = Folder::with(&[
        ("Scripts/Common.script", "function twice n\nassert that n < 9\nreturn 2 * n\nend twice"),
        ("Resources/word.txt", "carried"),
        ("z.mmr", "print(\"alone\")"),
    ]);
    // Each fills a crate with its comments, which cost the compiler nothing.
    let script = |n| {
        let ballast = format!("-- {}\nput 0 into x\n", "-".repeat(5000)).repeat(60);
        format!("{ballast}put Common.twice({n}) && file ResourcePath(\"word.txt\")")
    };
    folder.write("Scripts/A.script", script(1));
    folder.write("Scripts/B.script", script(2));
    let test = || folder.reenact(&["test", ".", "--show-output"]);
    test().passed().showed("2 carried\n").showed("4 carried\n").showed("alone\n");
    let cache = kept(concat!("cache/reenact-", env!("CARGO_PKG_VERSION")));
    assert!(cache.join("libraries/scripts_3").is_dir());

    folder.write("Scripts/B.script", script(9));
    test()
        .status(1)
        .showed("2 passed; 1 failed")
        .showed(" 2 | assert that n < 9")
        .showed("B.script:121");
}
