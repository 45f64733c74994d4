use super::{brief, errors, parsed};
use crate::sensetalk::Broken;

#[track_caller]
fn each_starts_with(cases: &[(&str, &str)]) {
    let is_wrong = |(script, start): &&(&str, &str)| !matches!(&errors(script)[..], [only] if only.starts_with(start));
    let wrong: Vec<_> =
        cases.iter().filter(is_wrong).map(|case| (case.0, errors(case.0))).collect();
    assert!(wrong.is_empty(), "{wrong:#?}");
}

#[test]
fn a_mistake_in_a_line_says_what_was_expected() {
    each_starts_with(&[
        ("put 1 +", "1:8 expected a value, found the end of the line [the form is `put VALUE into"),
        ("put 1 + into x", "1:9 expected a value, found `into`"),
        (
            "put 5 apples",
            "1:7 expected an operator, `into`, `,` or the end of the line, found `apples`",
        ),
        ("put \"é\" && && b", "1:12 expected a value, found `&&`"),
        ("set x 5", "1:7 expected `to`, found `5`"),
        ("if x beep", "1:6 expected an operator or `then`, found `beep`"),
        ("if then beep", "1:4 expected a value, found `then`"),
        ("put f(1 \"a\")", "1:9 expected an operator, `,` or `)`, found a text"),
        ("put {a: }", "1:9 expected a value, found `}`"),
        ("put [ / 1, / 2 3, / ]", "3:3 expected an operator, `,` or `]`, found `3`"),
        ("5 + 5", "1:1 expected a statement, found `5`"),
        ("global a b", "1:10 expected the end of the line, found `b`"),
        ("properties / a 1 / end properties", "2:1 expected `name: value`, found `a`"),
        ("put x is between 1", "1:10 `between` needs `and` and a second value"),
        ("replace \"a\" in x", "1:1 this lacks `with` and the new text"),
        ("sort x ascending descending", "1:18 the command already has an option of this kind"),
        ("put <1.5 digits>", "1:6 a count is a whole number"),
        ("put 1e999", "1:5 this number is too large"),
        ("put <abc>", "1:5 this data has an odd number of hexadecimal digits"),
    ]);
}

#[test]
fn habits_from_other_languages_get_a_hint() {
    let hints = [
        ("x = 5", "`set CONTAINER to VALUE`]"),
        ("if x == 1 then beep", "[write `=` or `is`]"),
        ("if x != 1 then beep", "[write `<>` or `is not`]"),
        ("if !x then beep", "write `not`]"),
        ("put x[1]", "`item 1 of LIST`]"),
        ("put 'a'", "[text stands between double quotes]"),
        ("beep; beep", "without `;`]"),
        ("insret 1 into x", "[did you mean `insert`?]"),
        ("if x then beep / end if", "takes no `end if`]"),
    ];
    for (script, hint) in hints {
        assert!(errors(script)[0].ends_with(hint), "{:?}", errors(script));
    }
}

#[test]
fn only_a_container_can_be_changed() {
    each_starts_with(&[
        ("put 1 into 2", "1:12 this is not a container"),
        ("put 1 into item 1 of f(x)", "1:12 this is not a container"),
        ("set [a, 2] to b", "1:9 this is not a container"),
        ("add 1 to each item of 1..3", "1:10 this is not a container"),
        ("put @5 into x", "1:5 this is not a container"),
        ("put 1 into Empty", "1:12 `Empty` is a word of the language"),
        ("repeat with up = 1 to 2 / end repeat", "1:13 `up` is a word of the language"),
        ("on Send / end Send", "1:4 `Send` is a word of the language"),
    ]);
}

#[test]
fn what_is_never_closed_is_reported_where_it_opens() {
    each_starts_with(&[
        ("put \"a / beep", "1:5 this text has no closing `\"`"),
        ("beep / put <<a / beep", "2:5 this text has no closing `>>`"),
        ("(* a (* b *) / beep", "1:1 this comment has no closing `*)`"),
        ("put {{A / }}", "1:5 this text block has no closing `}}`"),
        ("put f(1, / beep / beep", "1:6 this `(` has no closing `)`"),
        ("put [1, (2] / beep", "1:9 this `(` has no closing `)`"),
        ("put 1) / beep", "1:6 this `)` closes nothing"),
        ("repeat / if x / end repeat", "2:1 this `if` has no `end if` [`end repeat` on line 3"),
        ("if a /   if b /     beep / end if", "2:3 this `if` has no `end if`"),
        ("on a / try / end a", "2:1 this `try` has no `end try`"),
        ("on a / beep / on b / end b", "1:1 this handler has no `end a`"),
        ("properties / a: 1", "1:1 this `properties` has no `end properties`"),
    ]);
}

#[test]
fn a_line_that_belongs_to_no_block_is_the_mistake() {
    each_starts_with(&[
        ("beep / else", "2:1 this `else` has no `if`"),
        ("repeat / end if / end repeat", "2:1 expected `end repeat`, found `end if`"),
        ("repeat / end repaet", "2:1 expected `end repeat`, found `end repaet`"),
        ("try / catch / catch / end try", "3:1 expected `end try`, found `catch`"),
        ("on a / try / end tyr / beep / end a", "3:1 expected `end try`, found `end tyr`"),
        ("on a / end b", "2:1 expected `end a`, found `end b`"),
        ("on a / end repeat / end a", "2:1 `end repeat` has nothing to end"),
        ("exit repeat", "1:1 this is not inside a `repeat`"),
        ("on a / exit b / end a", "2:6 `b` is not the handler that this `exit` is in"),
        ("fall through", "1:1 `fall through` belongs in a case"),
        ("if x ... / ... 1: fall through / beep / end if", "2:8 `fall through` has to be the last"),
    ]);
}

const THREE_MISTAKES: &str = "on a / if x = then / put 1 + / end if / end a / on b / beep / end b / \
                              function c x y / end c";

#[test]
fn one_run_reports_every_broken_line() {
    let lines: Vec<_> = errors(THREE_MISTAKES).iter().map(|error| error[..1].to_owned()).collect();
    assert_eq!(lines, ["2", "3", "9"]);
    assert_eq!(errors(&"put +\n".repeat(500)).len(), 101);
}

#[test]
fn a_broken_handler_leaves_the_others_whole() {
    let (script, warnings) = parsed(THREE_MISTAKES, Broken::Defer);
    let handlers = script.handlers.iter();
    let found: Vec<_> = handlers
        .map(|it| (&*it.name, it.fault.as_ref().map(|it| it.line), it.body.len()))
        .collect();
    assert_eq!(found, [("a", Some(2), 0), ("b", None, 1), ("c", Some(9), 0)]);
    assert!(warnings.iter().all(|warning| warning.severity == crate::Severity::Warning));
    assert_eq!(
        brief(&warnings)[0],
        "2:8 `a` throws if it is called: expected a value, found `then`"
    );
}
