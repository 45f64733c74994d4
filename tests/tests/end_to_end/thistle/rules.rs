//! The language rule by rule: what small packages print, and why others fail.

use reenact_tests::Folder;

use super::run;

/// Statements, and what they print.
#[rustfmt::skip]
const PASSING: &[(&str, &str)] = &[
    // Numbers
    ("System.Write('+5' + 0, ' ', -'-0.50', ' ', -0, ' ', -(0), ' ', 5 -3, ' ', 2 - -1)", "5 0.5 -0 0 2 3"),
    ("System.Write(9223372036854775807 + 1, ' ', -9223372036854775808 div -1)", "9223372036854775808 9223372036854775808"),
    ("System.Write(-2 / 3, ' ', 1 / 8, ' ', 7 mod -2, ' ', -7.5 mod 2, ' ', -1 div 2)", "-0.66666666666666666667 0.125 1 -1.5 0"),
    ("System.Write('' < 'a', 'Z' < 'a', 'é' > 'z', ' 1' = 1, '1.' = 1, 3 > 2 > 0)", "111001"),
    ("if '1.0' and '+01' then System.Write(not '0.00', 1 and '001', 1 or 'never read')", "111"),
    // Scopes
    ("local.System := 1; thistle.System.Write(System, Packages[0].System)", "11"),
    ("t.local.x := 'inner'; x := 'own'; with t do System.Write(local.x, P.x)", "innerown"),
    ("t.a := 1; with t do for i := 1 to 2 do n := i; System.Write(i, t.n, System.Defined('t.i'))", "220"),
    ("t.i := 0; with t do for i := 1 to 2 do; System.Write(t.i, System.Defined('i'))", "20"),
    ("t.a := 1; with local do b := 2; with thistle do Packages[0].c := 3; System.Write(b, c)", "23"),
    ("n := 1; System.Write(Meddle(), n)", "09"),
    ("n := 1; System.Write(n + Meddle(), n)", "19"),
    ("a := 1; b := 2; for v in local do System.Write(System.NodeName(v)); System.Write(System.NodeName(P))", "abP"),
    // Paths and trees
    ("t[1.5] := 'x'; t['..a]['] := 'y'; t[01] := 'z'; System.Write(t[1][5], t.a, t['01'], System.Count(t))", "xyz3"),
    ("t[-1] := 1; t['-1'] := 2; t['-0'] := 3; t[0] := 4; System.Write(System.Count(t), t[0 - 1])", "32"),
    ("['if'] := 1; ['a b'].end := 2; System.Write(local.if, ['a b.end'])", "12"),
    ("t.a := 1; t.b := t; t.b.c := t; t := t.b; System.Write(t.a, t.c.b.a, System.Count(t.c.b))", "111"),
    ("t.a := 1; t.b := 2; delete t.a; t.a := 3; t.b := 4; for v in t do System.Write(v)", "43"),
    ("t.a := 1; delete t.a; u := t; u.x := 1; System.Write(System.NodeType(t), t < u, t = '')", "SubTree10"),
    ("t[Say('key')] := Say('value')", "valuekey"),
    ("s := 'a' # 'b'; t := s; s := s # s # 'c'; u.v := t; u.v := u.v # 1; System.Write(s, t, u.v)", "ababcabab1"),
    ("a.m := System.Write; b := a; c.m := System.Trim; System.Write(a = b, a = c, a.m = b.m)", "101"),
    ("t.x := 1; for i := 1 to 100000 do t.next := t; u := t; u.x := '01'; System.Write(t = u)", "1"),
    // Loops
    ("for i := 1 to 3 do begin System.Write(i); i := 7 end; for i := 1 to 0 do; System.Write(i)", "1237"),
    ("for t.n := '01' to 2.0 do System.Write(t.n); for j := 1 to 0 do; System.Write(System.Defined('j'))", "120"),
    ("t.a := 1; t.b := 2; t.c := 3; for v in t do begin System.Write(v); t.d := 4;
      if v = 1 then begin delete t.b; t.b := 5; t.c := 6 end end; System.Write(System.Defined('v'))", "160"),
    ("v := 'own'; t.a.n := 1; for v in t do for v in v do v := local.v; System.Write(t.a.n, v)", "ownown"),
    ("t.a := 1; repeat with t do break until 0; n := 2; System.Write(System.Defined('t.n'))", "0"),
    ("check 1, Say('never'); for i := 1 to 2 do return; check 0", ""),
    // Calls and System
    ("t.a := 1; u := Echo(t); u.a := 2; System.Write(t.a, Echo(Echo(u.a)), ' ', Down(5000))", "12 5000"),
    ("System.Write(System.SubString('añb', 2, 1), System.SubString('a', 5, 1), System.Pos('b', 'añb'))", "ñ3"),
    ("System.Write(System.Round(-0.001, 2), ' ', System.Round(7, 1), ' ', System.Round(0.5, 0))", "0.00 7.0 1"),
    ("System.Write(System.Defined(''), System.Defined('System.Now'), System.Length(System.Now()))", "0119"),
    ("a := CSV; a.Delimiter := ';'; System.Write(CSV.Delimiter, System.NodeType(a.Read), HTTP.Timeout)", ";Method30"),
    // Names that Rust has other uses for
    ("crate := 1; self := 2; cx := 3; myVar := 4; my_var := 5; pass := 6; value := 7; Größe := 8;
      System.Write(crate, self, cx, myVar, my_var, pass, value, Größe)", "12345678"),
];

/// Statements, and the start of their failure.
#[rustfmt::skip]
const FAILING: &[(&str, &str)] = &[
    ("x := ' 1' + 1", "`+` needs a number, and got ' 1'"),
    ("x := -''", "`-` needs a number, and got ''"),
    ("x := 1 / '0.0'", "division by zero"),
    ("x := 1 and 2", "a condition is 0 or 1, not 2"),
    ("t.a := 1; System.Write('a', t)", "`Write` needs text, and got the subtree (a: 1)"),
    ("x := System.Now # ''", "`#` needs text, and got the method Now"),
    ("x := nothing", "there is no node `P.nothing`"),
    ("t.a := 1; x := t.a.b['c d']", "there is no node `P.t.a.b['c d']`"),
    ("delete x", "there is no node `P.x`"),
    ("t['.'] := 1", "'.' in brackets names no node"),
    ("local := 1", "`P` cannot be assigned"),
    ("delete thistle.Packages[0]", "`thistle.Packages[0]` cannot be deleted"),
    ("Packages := 1", "`thistle.Packages` cannot be assigned"),
    ("System.x := 1", "`thistle.System.x` cannot be assigned: `System` is read-only"),
    ("for m in System do delete m", "`thistle.System.Write` cannot be deleted"),
    ("delete CSV.Delimiter", "`P.CSV.Delimiter` cannot be deleted: it is below an interface node"),
    ("CSV.Delimeter := ';'", "the portal has no setting `Delimeter`"),
    ("CSV.Delimiter := ';;'", "`Delimiter` needs one ASCII character"),
    ("HTTP.Timeout := -1", "`Timeout` needs a number of seconds, and got -1"),
    ("Web.Browser := 'lynx'", "`Browser`: expected firefox or chrome"),
    ("HTTP.Get()", "`Get` takes 1 or 2 arguments, and got 0"),
    ("Desktop.Key('ctrl', 'nothing')", "`Key` needs a character, or a name"),
    ("x := 1; with x do", "`with` needs a subtree, and `P.x` is a leaf"),
    ("x := 1; for v in x do", "`for ... in` needs a subtree"),
    ("t.a := 1; with t do begin delete local.t; b := 1 end", "there is no node `P.t`"),
    ("for i := 1 to 2.5 do", "`for` needs an integer"),
    ("x := 1; x()", "`P.x` is no method: it is 1"),
    ("P()", "`P` is no method"),
    ("Echo(1, 2)", "`Echo` takes 1 argument, and got 2"),
    ("System.NodeName('a')", "`NodeName` needs a variable"),
    ("System.Count(1)", "`Count` needs a subtree, and got 1"),
    ("System.SubString('a', 0, 1)", "`SubString` needs an integer from 1, and got 0"),
    ("System.Round(1, 9999999)", "the number is too long: the limit is 1000000 digits"),
    ("check 1 = 2, gone", "check failed: 1 = 2"),
    ("s := 'x'; while 1 do s := s # s", "the text is too long: the limit is 256 MB"),
];

fn large() -> [(String, &'static str); 5] {
    let many = "n := n + 1;\n".repeat(200);
    let nested = |open: &str, core, close: &str| open.repeat(190) + core + &close.repeat(190);
    let long = format!(
        "n := 0; t.a := 1; for i := 1 to 9 do with t do begin {many} break when i = 2; {many} end;\n\
         System.Write(n); while 1 do begin {many} if n > 0 then return; {many} end; check 0"
    );
    [
        (long, "600"),
        (nested("for i := 1 to 1 do ", "System.Write(i)", ""), "1"),
        (format!("System.Write({})", nested("Echo(", "1", ")")), "1"),
        (format!("System.Write({})", ["1"; 190].join(" + ")), "190"),
        (format!("{}System.Write('last')", "if 0 then check 0 else ".repeat(400)), "last"),
    ]
}

pub(super) fn packages() -> impl Iterator<Item = (String, String)> {
    let named = |kind, (index, (text, _)): (usize, &(&str, &str))| {
        (format!("{kind}{index}.tpk"), (*text).to_owned())
    };
    let passing = PASSING.iter().enumerate().map(move |it| named("passing", it));
    let failing = FAILING.iter().enumerate().map(move |it| named("failing", it));
    let large = large().into_iter().enumerate().map(|(at, it)| (format!("large{at}.tpk"), it.0));
    let endless = [("loop.tpk", "repeat until 0"), ("recursion.tpk", "Down(-1)")];
    passing.chain(failing).chain(large).chain(endless.map(|it| (it.0.into(), it.1.into())))
}

#[test]
fn each_rule_gives_its_result() {
    let folder = Folder::with(&[]);
    let wrong = PASSING.iter().enumerate().filter_map(|(index, (statements, expected))| {
        let ran = run(&folder, &format!("passing{index}.tpk"), &[]);
        (ran.status != 0 || ran.stdout != *expected).then_some((statements, expected, ran))
    });
    let wrong = Vec::from_iter(wrong);
    assert!(wrong.is_empty(), "{wrong:#?}");
}

#[test]
fn a_failure_names_its_line_and_its_cause() {
    let folder = Folder::with(&[]);
    for (index, (_, cause)) in FAILING.iter().enumerate() {
        let name = format!("failing{index}.tpk");
        let ran = run(&folder, &name, &["--target", "dry-run"]).status(1).printed("");
        ran.said(&format!("{name}:2: error: {cause}"));
    }
}

#[test]
fn the_longest_and_deepest_packages_compile() {
    for (index, (_, expected)) in large().iter().enumerate() {
        run(&Folder::with(&[]), &format!("large{index}.tpk"), &[]).passed().printed(expected);
    }
}

#[test]
fn what_has_no_end_is_ended() {
    let folder = Folder::with(&[]);
    run(&folder, "loop.tpk", &["--timeout=0.1"]).status(1).said("loop.tpk:2: error: timed out");
    run(&folder, "recursion.tpk", &[])
        .status(1)
        .said("Down.tuc:1: error: calls are nested too deeply");
}
