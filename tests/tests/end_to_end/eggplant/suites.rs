//! A suite as a whole: which scripts are tests, helper suites, and what a program carries.

use std::fs;

use super::*;

fn shop() -> Folder {
    let (black, red) = (cross(BLACK, WHITE), cross(RED, WHITE));
    let folder = with_pictures(&[
        ("Shop.suite/Resources/screen.png", &screen(&[(&black, 10, 10), (&red, 50, 50)])),
        ("Shop.suite/Images/Buy.png", &black),
        ("Base.suite/Images/Logo.png", &red),
    ]);
    let buy = r#"Open
put ImageLocation("Buy") && ImageLocation("Lo" & "go") && Prices.total(2) && file ResourcePath("NOTE.txt")"#;
    for (name, text) in [
        (
            "Shop.suite/SuiteInfo",
            "{helperSuitesInfo = ({filePath = \"<Suite_Root>/Base.suite\";});}",
        ),
        ("Shop.suite/Scripts/Buy.script", buy),
        ("Shop.suite/Scripts/All.script", "RunWithNewResults \"Buy\""),
        (
            "Shop.suite/Scripts/Open.script",
            "Connect type: \"screenshot\", name: ResourcePath(\"screen.png\")",
        ),
        ("Shop.suite/Scripts/Lib/SignIn.script", "params user\nTypeText user"),
        ("Shop.suite/Scripts/Lib/Empty.script", ""),
        ("Shop.suite/Resources/sample.script", "throw \"not a test\""),
        (
            "Base.suite/Scripts/Prices.script",
            "to total n\nreturn n * 5\nend total\nto draft\nput (\nend draft",
        ),
        ("Base.suite/Resources/note.txt", "from the helper"),
    ] {
        folder.write(name, text);
    }
    folder
}

const BOUGHT: &str = "[20,20] [60,60] 10 from the helper\n";

fn tests_of(folder: &Folder) -> String {
    let listed =
        folder.reenact(&["test", "Shop.suite", "--list", "--format=terse"]).passed().stdout;
    listed.replace("Shop.suite/Scripts/", "").replace(".script: test\n", " ")
}

#[test]
fn libraries_are_not_tests_unless_the_settings_say_so() {
    let folder = shop();
    assert_eq!(tests_of(&folder), "All Buy ");
    let settings =
        "[script.'Scripts/All.script']\ntest = false\n[script.'Scripts/Lib']\ntest = true";
    folder.write("Shop.suite/reenact.toml", settings);
    assert_eq!(tests_of(&folder), "Buy Lib/Empty Lib/SignIn ");
    folder.reenact(&["test", "Base.suite"]).status(2).said("none of the scripts is a test");
}

#[test]
fn a_half_written_script_fails_alone() {
    let folder = shop();
    folder.write("Shop.suite/Scripts/Notes.script", "Click \"Buy\"\nif then what");
    let ran = folder.reenact(&["test", "Shop.suite"]).status(1).showed("2 passed; 1 failed");
    ran.showed("Notes.script:2: error: SenseTalk Compiler Exception");
    folder.reenact(&["check", "Shop.suite"]).status(2).said("Notes.script:2:");
    folder.reenact(&["run", "Shop.suite/Scripts/Notes.script"]).status(2);
    assert!(!folder.path("Shop.suite/Results").exists());
}

#[test]
fn a_binary_carries_images_and_resources() {
    let folder = shop().build(&["Shop.suite"]);
    ["Shop.suite", "Base.suite"].iter().for_each(|it| fs::remove_dir_all(folder.path(it)).unwrap());
    folder.bin(&["run", "Shop.suite/Scripts/Buy.script"]).passed().printed(BOUGHT);
}

#[test]
fn check_ends_with_what_will_not_run() {
    let folder = shop();
    let script = "Click \"Buy\"\nWaitFor 5, \"Gone\"\nSwipeUp\nif ImageFound(image: \"gone\") then SwipeUp\n\
                  run \"Old/Checkout\"\nfrobnicate\nClick \"100,200\"";
    folder.write("Shop.suite/Scripts/Old.script", script);
    let said = folder.reenact(&["check", "Shop.suite"]).passed().stderr;
    let summary =
        said.split_once("What will not run:\n").unwrap().1.replace("Shop.suite/Scripts/", "");
    let rows = summary.lines().map(|row| Vec::from_iter(row.split_whitespace()).join(" "));
    let expected = [
        "missing image \"Gone\" 2 uses, first at Old.script:2",
        "missing script \"Old/Checkout\" 1 use, first at Old.script:5",
        "undefined \"frobnicate\" 1 use, first at Old.script:6",
        "unsupported \"SwipeUp\" 2 uses, first at Old.script:3",
    ];
    assert_eq!(Vec::from_iter(rows), expected);
}
