use super::ast::{Delimiter, Expression, Piece, StatementKind};
use crate::{Diagnostics, Legacy, Source};

/// Each diagnostic as `line:column message`, with its hint in brackets.
fn faults(script: &str) -> Vec<String> {
    let mut found = Diagnostics::default();
    let file = super::check(&Source::new("a.vu", script), &mut found);
    assert_eq!(file.is_none(), found.has_errors(), "{script}");
    let shown = found.into_sorted().into_iter().map(|it| {
        let hint = it.hint.as_ref().map(|hint| format!(" ({hint})")).unwrap_or_default();
        format!("{} {}{hint}", it.place().trim_start_matches("a.vu:"), it.message)
    });
    shown.collect()
}

#[test]
fn each_mistake_has_one_message_at_its_place() {
    #[rustfmt::skip]
    let mistakes = [
        ("x := 1\nclick;", "1:7 expected `;` after the statement"),
        ("click", "1:6 expected `;` after the statement"),
        ("x = 1;", "1:3 expected `:=` or `;`, found `=` (an assignment is written `:=`)"),
        ("if x == 1 click;", "1:7 expected a value, found `=` (`=` alone tests for equality)"),
        ("if f(1 click;", "1:8 expected `,` or `)`, found `click`"),
        ("x := 1.5;", "1:8 expected a name, found `5` (the only numbers are integers)"),
        ("x := 1 + ;", "1:10 expected a value, found `;`"),
        ("x := (1;", "1:8 expected `)`, found `;`"),
        ("x := { 1 2 };", "1:10 expected `,` or `}`, found `2`"),
        ("x := [window 'a'];", "1:14 expected a trait such as `t:` or `]`, found `'`"),
        ("x := 'open;\nclick;", "1:6 this string does not end on its line"),
        ("x := \"C:\\\";", "1:6 this string does not end on its line (`\\` is an escape"),
        ("x := /a;", "1:6 this regular expression does not end on its line"),
        ("click;\n(* a (* b *)\nclick;", "2:1 this comment has no `*)`"),
        ("x := (* 1;", "1:6 this comment has no `*)`"),
        ("pritnln 1;", "1:9 expected `:=` or `;`, found `1` (did you mean `println`?)"),
        ("@", "1:1 expected a statement, found `@`"),
        ("for i := 1 5 click;", "1:12 expected `to`, found `5`"),
        ("for each x { } click;", "1:12 expected `in`, found `{`"),
        ("task t() click;", "1:10 expected `begin`, found `click`"),
        ("begin click;", "1:1 this `begin` has no `end`"),
        ("end;", "1:1 this `end` has no `begin`"),
        ("click; else click;", "1:8 this `else` has no `if`"),
        ("while x", "1:1 a statement has to follow this"),
        ("type := 1;", "1:1 `type` is a reserved word, and cannot name a variable"),
        ("x := random;", "1:6 `random` is a system task, and cannot name a variable (a call"),
        ("task plain begin end;", "1:6 `plain` is a symbol, and cannot name a task"),
        ("window(1);", "1:1 `window` is a type of descriptor, and not a task"),
        ("wait(1, 2, 3, 4);", "1:1 `wait` takes 3 arguments, and is given 4"),
        ("task a begin end; task A begin end;", "1:24 there is a task `A` in this file already"),
        ("if 1 task a begin end;", "1:11 a task cannot be defined inside a block or another task"),
        ("task a(x, X) begin end;", "1:11 there are two parameters `X`"),
        ("task a begin print \"{x}\"; global x; end;", "1:34 `x` is local to this task already"),
        ("x := [buton];", "1:7 there is no type of descriptor `buton` (did you mean `button`?)"),
        ("x := [mouse t:1];", "1:13 [mouse] has no trait `t` (a trait starts with `p:` or `b:`)"),
        ("x := [menu title:?a text:'b'];", "1:21 the trait `t` is given twice"),
        ("close;", "1:1 `close` needs a descriptor (for example: close [window o:1];)"),
        ("type 'a';", "1:6 `type` takes no operand"),
        ("drag d;", "1:1 `drag` needs the argument `a:` or `r:`"),
        ("zoom d a:1;", "1:8 `zoom` has no argument `a:`"),
        ("size d w:1 r:x;", "1:12 `size` cannot take `r:` after `w:`"),
        ("Libraries \"{x}\";", "1:11 a library's name has to be a string with no variable in it"),
        ("Libraries tools;", "1:11 expected a string, found `tools`"),
        ("font := 1; FONT := 2;", "1:1 `font` is reserved for future use"),
        ("if a != b click;", "1:6 `!=` is read as `!`, a perfect match, and then `=`"),
    ];
    let wrong = mistakes.iter().map(|(script, expected)| (script, expected, faults(script)));
    let wrong = wrong.filter(
        |(_, expected, found)| !matches!(&found[..], [only] if only.starts_with(**expected)),
    );
    let wrong = Vec::from_iter(wrong);
    assert!(wrong.is_empty(), "{wrong:#?}");
}

#[test]
fn a_mistake_leaves_the_next_line_readable() {
    let found = faults("if 1 + begin\n  x := ;\nend;\nmove;\n");
    let lines = Vec::from_iter(found.iter().map(|fault| &fault[..1]));
    assert_eq!(lines, ["1", "2", "4"], "{found:?}");
}

#[test]
fn odd_but_legal_forms_are_read() {
    let scripts = [
        "iffy := 1; ending := iffy; println ending mod 2, order, notes, cards, printer;",
        "x := [window or:1 close:true size :da t:?a:$global b:'c' r:$d];",
        "size d h:1 w:2; select d key:true; if a begin end else do begin end",
        "task t(a := b, b := a) begin global c, d; for global e := 1 to 2; return; end t; t(,);",
        "x := a / b / c; y := //; z := /'a/b'['\"]/; w := /it's/;",
        "größe := “a” + ’b’;\u{a0}collect x; Libraries 'a', \"b\"; # no line end",
    ];
    for script in scripts {
        assert_eq!(faults(script), [""; 0], "{script}");
    }
}

#[test]
fn only_a_classic_file_lacks_the_backslash() {
    let text = |bytes: &[u8]| {
        let found = &mut Diagnostics::default();
        let source = Source::decode(bytes, "a.vu", Legacy::MacRoman, found).unwrap();
        match super::check(&source, found).unwrap().main.statements.remove(0).kind {
            StatementKind::Assign(_, Expression::Text(delimiter, pieces)) => (delimiter, pieces),
            other => panic!("{other:?}"),
        }
    };
    let plain = |delimiter, text: &str| (delimiter, vec![Piece::Text(text.to_owned())]);
    assert_eq!(text(b"x := \"a\\tb\";\r\n"), plain(Delimiter::Double, "a\tb"));
    assert_eq!(text(b"x := \"a\\tb\\\";\r"), plain(Delimiter::Double, "a\\tb\\"));
    assert_eq!(text(b"x := /\\\xb6?/;\n"), plain(Delimiter::ClassicSlash, "∂\\∂?"));
    let found = &mut Diagnostics::default();
    let source = Source::decode(b"x := \"a\\\"b\";\r", "a.vu", Legacy::MacRoman, found).unwrap();
    assert!(super::check(&source, found).is_none());
    let hint = std::mem::take(found).into_sorted().remove(0).hint.unwrap();
    assert!(hint.ends_with("the only escape character is `∂`"), "{hint}");
    assert_eq!(text(b"x := /\\?'\\{x}'/;"), plain(Delimiter::Slash, "∂?'∂\\{x}'"));
}

#[test]
fn what_is_nested_too_deeply_is_refused_once() {
    #[rustfmt::skip]
    let forms = [
        ("x := ", "(", "1", ")"), ("x := ", "{", "1", "}"), ("x := ", "f(", "1", ")"),
        ("x := ", "not ", "1", ""), ("x := ", "1 + ", "1", ""), ("x := ", "", "a", "[1]"),
        ("x := ", "", "a", "!"), ("x := ", "[menuItem m:", "1", "]"), ("x := ", "a[", "1", "]"),
        ("", "if 1 ", "", ""), ("", "begin ", "", " end"), ("", "while 1 begin ", "", " end"),
    ];
    for (start, open, core, close) in forms {
        let script = |depth| format!("{start}{}{core}{};", open.repeat(depth), close.repeat(depth));
        assert_eq!(faults(&script(190)), [""; 0], "{open}{close}");
        for depth in [210, 10_000] {
            let found = faults(&script(depth));
            assert!(
                matches!(&found[..], [only] if only.contains("nested too deeply")),
                "{found:?}"
            );
        }
    }
}

#[test]
fn unclosed_brackets_do_not_make_the_parser_try_every_way() {
    for open in ["(", "{", "f(", "a[", "[menuItem m:", "[menuItem m:?a:", "(*", "f(,"] {
        assert_eq!(faults(&format!("if {}", open.repeat(60))).len(), 1, "{open}");
    }
}

#[test]
fn no_run_of_tokens_makes_it_panic() {
    let words = "if else begin end ; ; for each in to x := 1 task ( ) , { } [ ] window t: ? $ ! . + \
                 - / ' \" ∂ \\ (* *) # \n size r: global return match é Libraries";
    let (words, mut random) = (Vec::from_iter(words.split(' ')), fastrand::Rng::with_seed(7));
    for _ in 0..5000 {
        let script =
            Vec::from_iter((0..random.usize(1..14)).map(|_| words[random.usize(..words.len())]));
        faults(&script.join(if random.bool() { " " } else { "" }));
    }
}
