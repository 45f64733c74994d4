use super::{accepted, parsed};
use crate::sensetalk::ast::{Expr, HandlerKind, Local, StatementKind, Variable};
use crate::sensetalk::{Broken, parse_expression, parse_message, parse_statements, parse_template};

fn body(script: &str) -> Vec<StatementKind> {
    accepted(script).initial.body.into_iter().map(|statement| statement.kind).collect()
}

#[test]
fn spellings_of_one_thing_have_one_core_form() {
    let groups: &[&[&str]] = &[
        &["put 1 into x", "set x to 1", "SET x = one", "set x to be equal to 0x1", "let x be 1"],
        &["put a >= b", "put a is at least b", "put a ≥ b", "put a is greater than or equal to b"],
        &["put a <> b", "put a isn’t b", "put a does not equal b", "put not (a is b)"],
        &["put x.size", "put x's size", "put the size of x", "put size of x", "put x.\"size\""],
        &["put item 2 of x", "put the second item in x", "put the 2nd item of x"],
        &["put [1, 2]", "put (1, 2,)", "put {1, / 2}", "put [ / 1 / 2 / ]"],
        &["go a: 1, b: 2", "go (a: 1, b: 2)", "go {a: 1 / b: 2}", "go, a: 1, b: 2,"],
        &["run \"S\" 1", "run \"S\", 1", "\"S\" 1", "run (\"S\") 1"],
        &["run S.go 1", "S.go 1", "S's go(1)", "run S's \"go\", 1"],
        &["put @x into y", "set y to refer to x", "put a reference to x into y"],
        &["wait 120", "wait 2 minutes", "wait for 1 min 60s", "wait two minutes"],
        &["put \"a \" & x", "put \"a\" && x", "put !\"a [[x]]\"", "put \"a\" space & x"],
    ];
    for group in groups {
        for spelling in &group[1..] {
            assert_eq!(body(spelling), body(group[0]), "{spelling}");
        }
    }
}

#[test]
fn a_word_that_starts_with_a_keyword_is_a_name() {
    let script = accepted("put 3 into iffy / put iffy into endless / putter items_2, notable");
    let names: Vec<_> = script.initial.locals.iter().map(|local| local.name.as_str()).collect();
    assert_eq!(names, ["iffy", "endless", "items_2", "notable"]);
}

#[test]
fn locals_say_how_they_are_used() {
    let script = accepted("params p / put Read into item 1 of stored.part / go @shared, READ");
    let flags = |local: &Local| (local.name.clone(), local.assigned, local.referenced);
    let expected = [
        ("p", true, false),
        ("Read", false, false),
        ("stored", true, false),
        ("shared", true, true),
    ];
    let expected =
        expected.map(|(name, assigned, referenced)| (name.to_owned(), assigned, referenced));
    assert_eq!(script.initial.locals.iter().map(flags).collect::<Vec<_>>(), expected);
    assert!(script.initial.takes_references);
}

#[test]
fn only_a_handler_that_evaluates_text_says_so() {
    for script in [
        "do x",
        "send x",
        "put value(x)",
        "put the merge of x",
        "put x as list",
        "put !\"[[put 1]]\"",
    ] {
        assert!(accepted(script).initial.evaluates_text, "{script}");
    }
    for script in ["put !\"[[x + 1]]\"", "put 1..3 as list", "put x as text"] {
        assert!(!accepted(script).initial.evaluates_text, "{script}");
    }
}

#[test]
fn a_declaration_changes_the_uses_after_it() {
    let shown = |kind: &StatementKind| match kind {
        StatementKind::Display(values) => values[0].clone(),
        other => panic!("{other:?}"),
    };
    let values: Vec<_> = body("put n / global N / put n").iter().map(shown).collect();
    assert!(matches!(values[0], Expr::Variable(Variable::Local(_))));
    assert_eq!(values[1], Expr::Variable(Variable::Global("N".to_owned())));
}

#[test]
fn statements_know_their_lines_and_their_source() {
    let text = "-- note\nput 1 \\\n  + 2 -- sum\nif a then beep\nelse beep 2\n";
    let body = accepted(text).initial.body;
    let shown = |span: crate::Span| &text[span.start()..span.end()];
    assert_eq!((body[0].line, shown(body[0].span)), (2, "put 1 \\\n  + 2"));
    assert_eq!((body[1].line, shown(body[1].span)), (4, "if a then beep"));
    let StatementKind::If { arms, otherwise } = &body[1].kind else { panic!("{body:?}") };
    assert_eq!((arms[0].body[0].line, shown(arms[0].body[0].span)), (4, ""));
    assert_eq!((otherwise[0].line, shown(otherwise[0].span)), (5, "else beep 2"));
}

#[test]
fn every_kind_of_handler_is_declared() {
    let script = accepted(
        "to handle a with x, y:2, rest... / end a / on b(x) / end on / function c of x / end C / \
         getProp d / end d / setProp d given x / end setProp / on <any> / end on <any> / \
         to handle / end handle / to e given / end e",
    );
    let found: Vec<_> =
        script.handlers.iter().map(|it| (it.name.as_str(), it.kind, it.parameters.len())).collect();
    let expected = [
        ("a", HandlerKind::Generic, 3),
        ("b", HandlerKind::Command, 1),
        ("c", HandlerKind::Function, 1),
        ("d", HandlerKind::GetProp, 0),
        ("d", HandlerKind::SetProp, 1),
        ("<any>", HandlerKind::Command, 0),
        ("handle", HandlerKind::Generic, 0),
        ("e", HandlerKind::Generic, 1),
    ];
    assert_eq!(found, expected);
}

#[test]
fn the_scripts_own_statements_are_its_first_run_of_them() {
    assert_eq!(accepted("on a / end a / beep / beep").initial.body.len(), 2);
    let (script, warnings) = parsed("beep / on a / end a / beep / beep", Broken::Refuse);
    assert_eq!(script.initial.body.len(), 1);
    assert!(warnings[0].message.ends_with("never run"), "{}", warnings[0]);
}

#[test]
fn text_for_a_running_script_reports_its_own_line() {
    let fault = parse_statements("put 1\r\nput (2").unwrap_err();
    assert_eq!((fault.line, fault.message.as_str()), (2, "this `(` has no closing `)`"));
    assert_eq!(
        parse_statements("on a\nend a").unwrap_err().message,
        "a handler cannot be declared here"
    );
    assert_eq!(parse_expression("1\n2").unwrap_err().message, "expected only one line");
    assert_eq!(parse_message("").unwrap_err().message, "expected the name of a message");
    assert_eq!(
        parse_template("[[if a]]b", "[[", "]]").unwrap_err().message,
        "this `if` has no `end if`"
    );
}

#[test]
fn a_template_keeps_its_line_ends() {
    let merged = parse_template("a\r\n[[\"b\"]]\r", "[[", "]]").unwrap().body.remove(0).kind;
    let expected = Expr::Concat(vec![Expr::Text("a\r\nb\r".to_owned())]);
    assert_eq!(merged, StatementKind::Return(Some(expected)));
}
