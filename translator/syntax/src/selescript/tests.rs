use super::ast::{StatementKind, Value};
use crate::{Diagnostics, Source};

fn faults(text: &str) -> Vec<String> {
    let mut diagnostics = Diagnostics::default();
    super::check(&Source::new("a.ss", text), &mut diagnostics);
    let found = diagnostics.into_sorted().into_iter();
    found.map(|found| format!("{}: {}", &found.place()[4..], found.message)).collect()
}

/// The parameters of `print`, with every grouping shown.
fn grouped(parameters: &str) -> String {
    fn show(value: &Value<'_>, names: &[&str]) -> String {
        let all = |parts: &[Value<'_>]| Vec::from_iter(parts.iter().map(|it| show(it, names)));
        match value {
            Value::Null => "null".to_owned(),
            Value::Number(number) => number.to_string(),
            Value::Text(text) | Value::Overflow(text) => format!("'{text}'"),
            Value::Variable(id) => names[*id].to_owned(),
            Value::Builtin(builtin) => format!("{builtin:?}"),
            Value::Negate(value) => format!("-{}", show(value, names)),
            Value::Not(value) => format!("Not({})", show(value, names)),
            Value::Binary(operator, parts) => {
                format!("{operator:?}({})", all(&parts[..]).join(" "))
            }
            Value::Replace(parts) => format!("Replace({})", all(&parts[..]).join(" ")),
            Value::At { attribute, xpath } => {
                format!("@{}({})", attribute.unwrap_or_default(), show(xpath, names))
            }
        }
    }
    let source = Source::new("a.ss", format!("print {parameters};"));
    let script = super::check(&source, &mut Diagnostics::default()).expect(parameters);
    let StatementKind::Print(parameters) = &script.statements[0].kind else { unreachable!() };
    Vec::from_iter(parameters.iter().map(|it| show(&it.value, &script.variables))).join(", ")
}

#[test]
fn each_operator_has_a_level_of_its_own() {
    for (written, expected) in [
        ("a / b * c", "Divide(a Multiply(b c))"),
        ("a - b ++ c - d", "Subtract(Subtract(a Add(b c)) d)"),
        ("-a * --b", "Multiply(-a --b)"),
        ("a + b ~ c - d", "Join(a Find(b Subtract(c d)))"),
        ("!a + b == c", "Equal(Not(Join(a b)) c)"),
        ("a != b == c", "Unequal(a Equal(b c))"),
        ("a | b & c | d", "And(Or(a b) Or(c d))"),
        ("a * !b + c == d", "Equal(Multiply(a Not(Join(b c))) d)"),
        ("@ a == b & c", "@(And(Equal(a b) c))"),
        ("@ href: == b", "Equal(@href('.') b)"),
        ("@ + @data-id:a, @", "Join(@('.') @data-id(a)), @('.')"),
        ("@ - 1", "@(-1)"),
        ("a-1, nullable, printer/*c*/, go2 // d\n", "Subtract(a 1), nullable, printer, go2"),
    ] {
        assert_eq!(grouped(written), expected);
    }
}

#[test]
fn a_comma_goes_to_the_first_tilde_that_can_have_it() {
    for (written, expected) in [
        ("a ~ b, c, d", "Replace(a b c), d"),
        ("a ~ b, t: c", "Find(a b), c"),
        (", (a ~ b), c", "Find(a b), c"),
        ("a ~ b + c, d + e", "Join(Replace(a Join(b c) d) e)"),
        ("a ~ b + c", "Join(Find(a b) c)"),
        ("a ~ b, c ~ d, e ++ f", "Replace(Replace(a b c) d Add(e f))"),
        ("a ~ b ~ c, d", "Replace(a Find(b c) d)"),
        ("a ~ b ~ c, d, e", "Replace(a Replace(b c d) e)"),
        ("a ~ b, t: c ~ d, e", "Find(a b), Replace(c d e)"),
        ("a ~ @, @ id: b", "Replace(a @('.') @id(b))"),
    ] {
        assert_eq!(grouped(written), expected);
    }
}

#[test]
fn an_exit_needs_no_dollar_unless_the_script_assigns_its_name() {
    assert_eq!(grouped("break, quit"), "Leave(Break), Leave(Abort)");
    assert_eq!(grouped("break, abort; go { break = 1; } shot mem: 'abort'"), "break, abort");
}

#[test]
fn mistakes_are_named_at_their_place() {
    for (script, expected) in [
        ("a = 1\nb = 2;", ":1:6: expected `;` before `b`"),
        ("print 1", ":1:8: expected `;` before the end of the script"),
        ("go { a = 1 }", ":1:12: expected an operator or `;`, found `}`"),
        ("go { };", ":1:7: expected a statement, found `;`"),
        ("go c:2 {\nprint 1;", ":1:1: this loop is never closed"),
        ("}", ":1:1: this `}` closes no loop"),
        ("print 'a;", ":1:7: this string is never closed"),
        ("a = 1 /* b;", ":1:7: this comment is never closed"),
        ("a = 007;", ":1:5: expected a value, found `007`"),
        ("a = 1, 2;", ":1:6: this `,` belongs to no `~`"),
        ("a = b&@href:;", ":1:5: expected a value, found `b`"),
        ("print 1,;", ":1:9: expected a value, found `;`"),
        ("null = 1;", ":1:6: expected an operator or `;`, found `=`"),
        ("print@id:;", ":1:1: expected a statement, found `print`"),
        ("print x: 1;", ":1:7: `print` has no tag `x:`"),
        ("type w: 1;", ":1:6: `type` has no tag `w:`"),
        ("shot t: 1;", ":1:6: `shot` has no tag `t:`"),
        ("go css: 1 {}", ":1:4: `go` has no tag `css:`"),
        ("db a: 1, 2;", ":1:10: this field of `db` has no name"),
        ("click 'a', w: 'b';", ":1:10: `click` takes only one XPath"),
        ("submit , 'a';", ":1:8: `submit` takes only one XPath"),
        ("click id: 'a';", ":1:7: `click` ignores the tag `id:`"),
        ("print $URL;", ":1:7: there is no builtin `$URL`"),
        ("$debug = 1;", ":1:1: `$debug` cannot be assigned"),
    ] {
        assert_eq!(faults(script), [expected], "{script}");
    }
}

#[test]
fn nesting_is_bounded_and_takes_no_backtracking() {
    let deep = |open: &str, close: &str, n| format!("{}1{};", open.repeat(n), close.repeat(n));
    for (open, close) in [("(", ")"), ("- ", ""), ("!", ""), ("@ ", ""), ("1-", ""), ("1~", ",1")] {
        assert_eq!(faults(&deep(open, close, 190)), [""; 0], "{open}");
        let found = faults(&deep(open, close, 10_000));
        assert!(found.len() == 1 && found[0].contains("nested too deeply"), "{open}: {found:?}");
    }
    assert!(faults(&"go {\n".repeat(10_000))[0].starts_with(":201:1: this is nested too deeply"));
    for open in ["(", "@ -(", "1 ~ (1, "] {
        assert_eq!(faults(&format!("print {}", deep(open, "", 40))).len(), 1, "{open}");
    }
}

#[test]
fn any_run_of_tokens_is_read_or_refused() {
    let tokens =
        "go print db click shot a 1 null 'é' $url $x t: ~ , @ ! - + ++ == = ( ) { } ; ; /* ' é";
    let (tokens, mut random) = (Vec::from_iter(tokens.split(' ')), fastrand::Rng::with_seed(1));
    let accepted = (0..5000).filter(|_| {
        let picked = (0..random.usize(1..9)).map(|_| tokens[random.usize(..tokens.len())]);
        faults(&(Vec::from_iter(picked).join(" ") + ";")).is_empty()
    });
    assert!((100..2500).contains(&accepted.count()));
}
