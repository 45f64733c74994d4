use super::ast::{Expression, StatementKind};
use crate::{Diagnostics, Severity, Source};

/// Each error as `line:column message`, with its hint in brackets.
fn faults(script: &str) -> Vec<String> {
    let mut found = Diagnostics::default();
    let artefact = super::check(&Source::new("a.tpk", script), &mut found);
    assert_eq!(artefact.is_none(), found.has_errors(), "{script}");
    let errors = found.into_sorted().into_iter().filter(|it| it.severity == Severity::Error);
    let shown = errors.map(|it| {
        let hint = it.hint.as_ref().map(|hint| format!(" ({hint})")).unwrap_or_default();
        format!("{} {}{hint}", it.place().trim_start_matches("a.tpk:"), it.message)
    });
    shown.collect()
}

/// The statements stand from line 2.
fn package(statements: &str) -> String {
    format!("package P; begin\n{statements}\nend.")
}

#[track_caller]
fn each_has_one_fault(mistakes: impl IntoIterator<Item = (String, &'static str)>) {
    let found = mistakes.into_iter().map(|(script, expected)| (faults(&script), script, expected));
    let wrong = found.filter(|(found, _, it)| !matches!(&found[..], [one] if one.starts_with(it)));
    let wrong = Vec::from_iter(wrong);
    assert!(wrong.is_empty(), "{wrong:#?}");
}

#[test]
fn each_mistake_in_a_statement_has_one_message_at_its_place() {
    #[rustfmt::skip]
    let mistakes = [
        ("x := 1\ny := 2", "2:7 expected `;` after the statement"),
        ("begin end y := 2", "2:10 expected `;` after the statement"),
        ("x = 1;", "2:3 expected `:=` or `(`, found `=` (an assignment is written `:=`)"),
        ("System.WriteLine;", "2:17 expected `:=` or `(`, found `;` (a call has brackets"),
        ("if x == 1 then f();", "2:7 expected a value, found `=` (`=` alone tests"),
        ("if x f();", "2:6 expected `then`, found `f`"),
        ("x := 1 + ;", "2:10 expected a value, found `;`"),
        ("x := (y := 1);", "2:9 expected `)`, found `:` (an assignment is a statement"),
        ("f(1 2);", "2:5 expected `,` or `)`, found `2`"),
        ("x := a.1;", "2:8 expected a name, found `1` (a number in a path"),
        ("x := 'open;", "2:6 this string does not end on its line"),
        ("x := 'C:\\dir';", "2:9 `\\d` is no escape"),
        ("x := x'4';", "2:8 expected two hexadecimal digits"),
        ("x := x'41(99999999999999999999)';", "2:6 this is too long"),
        ("{ open", "2:1 this comment has no `}`"),
        ("{ a { b } }", "2:11 expected a statement, found `}` (comments do not nest"),
        ("Date := 1;", "2:1 `Date` is a reserved word"),
        ("x := y div div;", "2:12 `div` is a reserved word"),
        ("_x := 1;", "2:1 expected a statement, found `_x`"),
        ("chekc x;", "2:7 expected `:=` or `(`, found `x` (did you mean `check`?)"),
        ("for i := 1 5 do f();", "2:12 expected `to`, found `5`"),
        ("for a.b in t do f();", "2:5 the variable in front of `in` is one name"),
        ("break when 1", "2:1 `break` can stand only in a loop"),
        ("repeat f()", "2:1 this `repeat` has no `until`"),
        ("f() until 1", "2:5 this `until` has no `repeat`"),
        ("if 1 then f(); g() else h()", "2:20 this `else` has no `if`"),
    ];
    each_has_one_fault(mistakes.map(|(statements, expected)| (package(statements), expected)));
}

#[test]
fn each_mistake_around_the_statements_has_one_message_at_its_place() {
    const THREE: &str = "package P;\ncreated by 'a'; desc 'b'; date 2024-02-29T23:59:59;\n";
    #[rustfmt::skip]
    let mistakes = [
        ("", "1:1 expected `package`, `usecase`, `interface` or `instance`, found the end"),
        ("package check; begin end.", "1:9 `check` is a reserved word"),
        ("usecase U(a, a); begin end.", "1:14 there are two parameters `a`"),
        ("package P;\nx := 1;\ny := 2;", "2:1 expected a section of the preamble or `begin`"),
        ("package P; begin", "1:12 this `begin` has no `end`"),
        ("package P; begin end", "1:21 expected `.` after the last `end`"),
        ("package P; begin end; end;", "1:23 expected the end of the file, found `end`"),
        ("package P; target 'a'; begin end.", "1:12 expected the section `created by`"),
        ("package P; note 'a'; created by 'b'; begin end.", "1:22 `created by` is out of place"),
        (&format!("{THREE}begin end."), "3:1 expected the section `target`"),
        (&format!("{THREE}target 'c'; target 'd'; begin end."), "3:13 `target` is out of place"),
        (&format!("{}target 'c'; begin end.", THREE.replace("24", "23")), "2:32 there is no such"),
        ("package P; usecase A B; begin end.", "1:22 expected `:`, found `B`"),
        ("package P; external CSV; end.", "1:12 only an interface has `external`"),
        ("interface I; begin end.", "1:14 an interface has no statements"),
        ("interface I(a); external CSV; end.", "1:12 an interface has no parameters"),
        ("interface I; external CSV;\nset A := b;\nend.", "2:10 expected a value, found `b`"),
    ];
    each_has_one_fault(mistakes.map(|(script, expected)| (script.to_owned(), expected)));
}

#[test]
fn a_mistake_leaves_the_next_line_readable() {
    assert_eq!(faults(&package("x = 1;\nf();\ny := ;\nlabel := 2")).len(), 3);
}

#[test]
fn every_optional_part_may_be_left_out() {
    let statements = "; if 1 then else; if 1 then ; else ; while 0 do; repeat until 1;\n\
                      for i := 1 to-1 do; with a, [b] do; begin end; iffy := order.End; return";
    assert_eq!(faults(&package(statements)), [""; 0]);
    assert_eq!(faults("INSTANCE instance(); Notes 'a'; modified 'b'; BEGIN END; { }"), [""; 0]);
}

#[test]
fn a_literal_is_the_text_that_it_spells() {
    let script = package(r#"f(-007.50, '\a\b\f\n\r\t\v\'\"\\', "'", x'', X"e94A(2)20(0)")"#);
    let artefact = super::check(&Source::new("a.tpk", script), &mut Diagnostics::default());
    let StatementKind::Call(call) = &artefact.as_ref().unwrap().body[1].kind else { panic!() };
    let texts = call.arguments.iter().map(|argument| match argument {
        Expression::Text(text) => text.as_str(),
        other => panic!("{other:?}"),
    });
    assert_eq!(Vec::from_iter(texts), ["-007.50", "\x07\x08\x0c\n\r\t\x0b'\"\\", "'", "", "éJJ"]);
}

#[test]
fn nesting_is_refused_past_the_limit_and_not_before() {
    let shapes: [fn(usize) -> String; 8] = [
        |n| format!("x := {}1{}", "(".repeat(n), ")".repeat(n)),
        |n| format!("x := {}1{}", "f(".repeat(n), ")".repeat(n)),
        |n| format!("x := {}1{}", "[".repeat(n), "]".repeat(n)),
        |n| format!("x := 1{}", " # 1".repeat(n)),
        |n| format!("x := {}1", "not ".repeat(n)),
        |n| format!("x{} := 1", ".x".repeat(n)),
        |n| format!("{}x := 1", "if 1 then ".repeat(n)),
        |n| format!("{}{}", "repeat begin ".repeat(n / 2), "end until 1 ".repeat(n / 2)),
    ];
    for shape in shapes {
        assert_eq!(faults(&package(&shape(198))), [""; 0], "{}", shape(2));
        for depth in [204, 10_000] {
            let found = faults(&package(&shape(depth)));
            assert!(matches!(&found[..], [one] if one.contains("nested too deeply")), "{found:?}");
        }
    }
    assert_eq!(faults(&package(&"if 0 then f() else ".repeat(1000))), [""; 0]);
}

#[test]
fn no_mix_of_tokens_panics() {
    const TOKENS: &str = "begin end if then else for in to do while repeat until with check break \
                          when usecase x . ; , := : ( ) [ ] - 1 'a' x'4 { } é \\ # \n";
    let (tokens, mut random) = (Vec::from_iter(TOKENS.split(' ')), fastrand::Rng::with_seed(9));
    for _ in 0..1000 {
        let picked = (0..random.usize(..14)).map(|_| tokens[random.usize(..tokens.len())]);
        let text = Vec::from_iter(picked).join(" ");
        for script in [package(&text), format!("package P; {text}")] {
            assert!(faults(&script).iter().all(|it| !it.contains("expected ,")), "{script}");
        }
    }
}
