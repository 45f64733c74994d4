use super::checked::{ExpressionKind, Piece, StatementKind};
use crate::{Diagnostic, Diagnostics, Source};

fn errors(script: &str) -> Vec<Diagnostic> {
    let mut diagnostics = Diagnostics::default();
    let accepted = super::check(&Source::new("t.mmr", script), &mut diagnostics).is_some();
    assert_eq!(accepted, !diagnostics.has_errors());
    diagnostics.into_sorted()
}

/// The line and message of the script's one error. ` / ` separates lines.
#[track_caller]
fn only_error(script: &str) -> (u32, String) {
    match errors(&script.replace(" / ", "\n")).as_slice() {
        [error] => (error.position.as_ref().unwrap().line, error.message.clone()),
        other => panic!("{script}: {other:#?}"),
    }
}

#[track_caller]
fn accepts(script: &str) {
    assert_eq!(errors(&script.replace(" / ", "\n")), [], "{script}");
}

fn literal(text: &str) -> Vec<Piece> {
    let source = Source::new("t.mmr", format!("print({text})"));
    let script = super::check(&source, &mut Diagnostics::default()).unwrap();
    match &script.main.statements[0].kind {
        StatementKind::Command(_, arguments)
            if let ExpressionKind::String(pieces) = &arguments[0].kind =>
        {
            pieces.clone()
        }
        _ => panic!("{text} is not a string"),
    }
}

#[test]
fn strings_mix_key_codes_and_escapes() {
    let text = |text: &str| Piece::Text(text.to_owned());
    assert_eq!(literal(r#""""#), []);
    assert_eq!(literal(r#""""""#), [text("\"")]);
    assert_eq!(
        literal(r#""a\TAB\\F10\b""#),
        [text("a"), Piece::Key("TAB"), Piece::Key("F10"), text("b")]
    );
    assert_eq!(literal(r#""x\HOME""#), [text("x"), Piece::Key("HOME")]);
    assert_eq!(literal(r#""\\END\\""#), [text(r"\END\")]);
    assert_eq!(literal(r#""\\\""#), [text("\\")]);
    assert_eq!(literal(r#""\\\"x""#), [text("\\\"x")]);
    assert_eq!(literal(r#""\t\n\r\b\f\'""#), [text("\t\n\r\u{8}\u{c}'")]);
    assert_eq!(literal(r#""\u00e9\uD83D\uDE00""#), [text("é😀")]);
}

#[test]
fn each_mistake_gives_one_error_on_its_line() {
    let cases = [
        ("intx", 1, "no variable `intx`"),
        ("int x / x = 9223372036854775808", 2, "too large"),
        ("print(1st)", 1, "found `1st`"),
        (r#"type("\uD83D")"#, 1, "half of a character"),
        (r#"type("\uFDD0")"#, 1, "not a character"),
        (r#"type("\UP""x")"#, 1, "not an escape"),
        ("int x = 1 / print(x)", 1, "found `=`"),
        ("int class", 1, "reserved word of Java"),
        ("int getColor", 1, "built-in function"),
        ("color RED", 1, "is a color"),
        ("RED = BLUE", 1, "no variable"),
        ("1 = 2", 1, "only a variable"),
        ("print(click())", 1, "gives no value"),
        ("print(1 ++ 2)", 1, "takes two strings"),
        ("print(RED + RED)", 1, "two ints or two strings"),
        ("if 1 / int a / end / a = 1", 4, "no variable `a`"),
        ("int a / if 1 / int a / end", 3, "declared already"),
        ("string s / for s, 0 to 2 / end", 2, "counts with an int"),
        ("if 1 / click()", 1, "not closed"),
        ("if 1 / else / else / end", 3, "belongs to no `if`"),
        ("if 1 / else if 2 / end", 2, "found `if`"),
        ("while 1 + / click() / end", 1, "expected a value"),
        ("if 1 / end if", 2, "found `if`"),
        ("end", 1, "closes nothing"),
        ("return 1", 1, "last statement"),
        ("function f() / end", 1, "does not end with `return`"),
        ("function f() / if 1 / return 1 / end / return 2 / end", 3, "last statement"),
        ("function f(int a) / int a / return 0 / end", 2, "declared already"),
        ("function f() / return 0 / end / click()", 4, "after a function"),
        ("function f() / return 0 / end / function f() / return 0 / end", 4, "already"),
        ("f(1) / function f(a) / return a / end", 2, "expected a type"),
    ];
    for (script, line, message) in cases {
        let error = only_error(script);
        assert!(error.0 == line && error.1.contains(message), "{script}: {error:?}");
    }
}

#[test]
fn layout_is_free_and_names_may_start_with_keywords() {
    accepts("");
    accepts(
        "int iffy / int ending / int order / iffy = ending = order = 1 / \tprint ( iffy+ending or order )  ",
    );
    accepts("if(1)then / else / end / while(0) / end");
    accepts("if 1 / int a / else / string a / end / color a");
    accepts(
        "int print / print = print(1, 2) / function print(int a, int b) / return a / ** done /  / end / ** over",
    );
}

#[test]
fn a_variable_is_assigned_on_every_path_before_it_is_read() {
    for assigned in [
        "if 1 / x = 1 / else / x = 2 / end / print(x)",
        "for x, 0 to 0 / end / print(x)",
        "while (x = 0) / end / print(x)",
        "if 1 and (x = 1) / print(x) / end",
        "if 0 or (x = 1) / else / print(x) / end",
        "print((1 and (x = 1)) and x)",
    ] {
        accepts(&format!("int x / {assigned}"));
    }
    for unassigned in [
        "x = x",
        "if 1 / x = 1 / end / print(x)",
        "while 1 / x = 1 / end / print(x)",
        "for x, 0 to x / end",
        "if 1 or (x = 1) / print(x) / end",
        "print(1 and (x = 1)) / print(x)",
        "if 1 / int y / y = 1 / else / int y / y = 1 / end / int y / print(y)",
    ] {
        assert!(
            only_error(&format!("int x / {unassigned}")).1.contains("no value yet"),
            "{unassigned}"
        );
    }
}

#[test]
fn depth_is_limited_in_every_form_that_nests() {
    let forms = |depth: usize| {
        [
            format!("{}1{}", "(".repeat(depth), ")".repeat(depth)),
            format!("{}{}", "if 1\n".repeat(depth), "end\n".repeat(depth)),
            format!("1{}", " + 1".repeat(depth)),
            format!("int a\n{}1", "a = ".repeat(depth)),
            format!(
                "{}1{}\nfunction f(int a)\nreturn a\nend",
                "f(".repeat(depth),
                ")".repeat(depth)
            ),
        ]
    };
    forms(200).iter().for_each(|script| assert_eq!(errors(script), []));
    for script in [201, 10_000, 200_000].into_iter().flat_map(forms) {
        assert!(only_error(&script).1.contains("nested too deeply"));
    }
}

#[test]
fn unclosed_brackets_are_refused_without_backtracking() {
    // At three alternatives a level, a grammar that backtracks would never finish these.
    for opener in ["(", "f(", "f(1, ("] {
        assert!(only_error(&format!("{}1", opener.repeat(60))).1.contains("`)`"));
    }
}

#[test]
fn a_flood_of_errors_is_cut_short() {
    let errors = errors(&"?\n".repeat(5000));
    assert_eq!(errors.len(), 101);
    assert!(errors[100].message.contains("stopped checking"));
}

#[test]
fn mutated_scripts_are_accepted_or_refused_with_a_place() {
    let script = "** sample\nint n\nstring s\ns = \"é\\TAB\\\" ++ \"\\u0041\"\nfor n, 0 to length(s) step 2\n\
        if n < 2 and f(n, s) then\ntype(s)\nelse\nwhile getColor() <> RED\nend\nend\nend\n\n\
        function f(int a, string b)\nreturn (a + 1) * 2\nend\n";
    assert_eq!(errors(script), []);
    let alphabet: Vec<char> =
        script.chars().chain("你\u{feff}\u{a0}\u{2003}\r\t!'_".chars()).collect();
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..3000 {
        let mut mutant: Vec<char> = script.chars().collect();
        for _ in 0..random.usize(1..5) {
            let start = random.usize(..mutant.len());
            let end = (start + random.usize(..6)).min(mutant.len());
            mutant.splice(
                start..end,
                (0..random.usize(..3)).map(|_| alphabet[random.usize(..alphabet.len())]),
            );
        }
        for error in errors(&String::from_iter(mutant)) {
            assert!(
                error.position.is_some() && !error.message.starts_with("expected ,"),
                "{error}"
            );
        }
    }
}
