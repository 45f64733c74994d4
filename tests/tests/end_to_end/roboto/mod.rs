//! M.R. Roboto's constructs: the Rust that each becomes, and what that Rust does.

mod random;

use reenact_tests::Folder;

use crate::snapshots::Translations;

#[test]
fn each_script_stands_beside_its_rust_and_its_result() {
    let folder = Folder::copy_of("tests/scripts/roboto");
    Translations::of(&folder, ".mmr").beside_results(
        "roboto",
        &folder.build(&["."]),
        &["--target", "dry-run"],
    );
}

#[test]
fn the_longest_and_deepest_scripts_compile() {
    let long = "n = n + 1\nif n > 0\ns = s ++ \"x\"\nend\n".repeat(1500);
    let long = format!("int n\nstring s\nn = 0\ns = \"\"\n{long}print(n + length(s))\n");
    let blocks = format!("{}print(1)\n{}", "if 1\n".repeat(190), "end\n".repeat(190));
    let sum = format!("print({})\n", ["1"; 190].join(" + "));
    let calls = format!("print({}1{})\n", "f(".repeat(190), ")".repeat(190));
    let calls = calls + "function f(int n)\nreturn n + 1\nend\n";
    let scripts = [
        ("long.mmr", &long, "3000\n"),
        ("blocks.mmr", &blocks, "1\n"),
        ("sum.mmr", &sum, "190\n"),
        ("calls.mmr", &calls, "191\n"),
    ];
    let folder = Folder::with(&scripts.map(|(name, text, _)| (name, text.as_str())));
    for (name, _, expected) in scripts {
        folder.reenact(&["run", name]).passed().printed(expected);
    }
}

#[test]
fn endless_recursion_fails_its_own_test_only() {
    let endless = "f(1)\nfunction f(int n)\nreturn f(n + 1)\nend\n";
    Folder::with(&[("endless.mmr", endless), ("fine.mmr", "assert(1)")])
        .reenact(&["test", "."])
        .status(1)
        .showed("endless.mmr:3: error: calls are nested too deeply: the limit is 10000")
        .showed("in f, called at endless.mmr:3 (9999 times)")
        .showed("test fine.mmr ... ok");
}
