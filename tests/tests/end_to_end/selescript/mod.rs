//! Selescript's constructs: the Rust that each becomes, and what that Rust does.

mod flags;
mod pages;
mod records;

use reenact_tests::Folder;

use crate::snapshots::{Translations, snapshot};

#[test]
fn each_script_stands_beside_its_rust_and_its_result() {
    let folder = Folder::copy_of("tests/scripts/selescript");
    Translations::of(&folder, ".ss").beside_results(
        "selescript",
        &folder.build(&["."]),
        &["--chrome"],
    );
}

#[test]
fn one_check_shows_every_mistake_with_its_line() {
    let script = "a = 1\r\nb = 2;\r\ngo css: '你好', c: 1.5 {\r\n\tprint $titel;\r\n\t\
                  $count = a && b;\r\n\t$count = 1;\r\n};\r\ndb 'x';\r\ntype w: 1;\r\nprint 'open;";
    let ran = Folder::with(&[("a.ss", script)]).reenact(&["check", "a.ss"]).status(2).printed("");
    snapshot("selescript", "mistakes", &ran.stderr);
}

#[test]
fn the_longest_and_deepest_scripts_compile() {
    let many = "n = n ++ 1;\n".repeat(200);
    let long = format!(
        "n = 0; unused = 1;\ngo c: 9, day: 1 {{ {many} $count != 1 | continue; {many} $count != 3; {many}\
         (n == 0 & @) | 1; }}\nprint n;\ngo {{ go {{ {many} print n, $abort; {many} }} }} print 'never';"
    );
    let scripts = [
        ("long.ss", long, "1200\n1400Aborting ...\n"),
        ("left.ss", format!("n = 0; {many}{many} print n; $break; {many} print n;"), "400\n"),
        (
            "loops.ss",
            format!("{}print $depth;{}", "go c:1 {".repeat(190), "}".repeat(190)),
            "190\n",
        ),
        ("sum.ss", format!("print {};", ["1"; 190].join(" ++ ")), "190\n"),
        ("choice.ss", format!("print {}1;", "null | 1 & ".repeat(95)), "1\n"),
        ("empty.ss", "// nothing".to_owned(), ""),
        ("dead.ss", "a = 1; go { $continue & $break; print a; } $quit; print b;".to_owned(), ""),
    ];
    let folder = Folder::with(&scripts.each_ref().map(|(name, text, _)| (*name, text.as_str())));
    let folder = folder.build(&["."]);
    for (name, _, expected) in scripts {
        folder.bin(&["run", name]).passed().printed(expected);
    }
}

#[test]
fn a_failure_names_its_line_and_its_cause() {
    let failures = [
        ("print 1 / '0';", "1 / 0 divides by zero"),
        ("print -unset;", "null is not a number"),
        ("print ' 1' ++ 1;", "` 1` is not a number"),
        ("print 9223372036854775808;", "`9223372036854775808` is not a number"),
        ("go c: '0x2' { }", "`0x2` is not a number"),
        ("print u: null;", "`u:` cannot encode null"),
        ("print 'a' ~ '(a)', '$2';", "`$2` is not a valid replacement: there is no group 2"),
        ("!'';", "the test failed: its value is null"),
        ("$input = '.';", "cannot read the input file `.`: is a directory"),
        ("print f: $source + '/x';", "cannot print to `"),
        ("$url = null;", "the address is null"),
        ("click unset;", "the XPath is null"),
        ("shot mem: unset;", "the variable's name is null"),
        ("s = 'x'; go { s = s + s; }", "the text is too long: the limit is 256 MB"),
        ("go { }", "timed out after 2 s"),
    ];
    let folder = Folder::with(&[]);
    for (index, (script, _)) in failures.iter().enumerate() {
        folder.write(&format!("{index}.ss"), format!("print 'before';\n{script}\nprint 'after';"));
    }
    let folder = folder.build(&["."]);
    for (index, (script, cause)) in failures.iter().enumerate() {
        let (name, limit) = (format!("{index}.ss"), if *script == "go { }" { "2" } else { "0" });
        let ran = folder.bin(&["run", &name, "--timeout", limit]).status(1).printed("before\n");
        ran.said(&format!("{name}:2: error: {cause}"));
    }
}
