//! The largest scripts and values, and every word of the vocabulary.

use reenact_syntax::vu::vocabulary::{DESCRIPTOR_TYPES, SYMBOLS, SYSTEM_TASKS};
use reenact_tests::Folder;

fn passes(scripts: &[(&str, String, &str)]) {
    let folder = Folder::with(&[]);
    scripts.iter().for_each(|(name, text, _)| folder.write(name, text));
    let ran = folder.reenact(&["test", ".", "--show-output", "--target", "dry-run"]).passed();
    for (name, _, expected) in scripts {
        assert!(
            ran.stdout.contains(&format!("{name} stdout ----\n{expected}\n")),
            "{}",
            ran.stdout
        );
    }
}

#[test]
fn the_longest_and_deepest_scripts_compile() {
    let numbered = |count, line: fn(usize) -> String| String::from_iter((1..=count).map(line));
    let long =
        numbered(1500, |n| format!("v{n} := v{} + 1; if v{n} = stop return 'at {n}';\n", n - 1));
    let chain = numbered(400, |n| format!("if n = {n} println 'arm {n}'; else "));
    let nested = |open: &str, core, close: &str| open.repeat(190) + core + &close.repeat(190);
    passes(&[
        (
            "long.vu",
            format!("task f(stop) begin v0 := 0;\n{long} end; println f(1400), f(0);"),
            "at 1400undefined",
        ),
        ("chain.vu", format!("n := 399; {chain} println 'none';"), "arm 399"),
        (
            "list.vu",
            format!("println card {{ {} 0 }};", numbered(3000, |n| format!("'{n}',"))),
            "3001",
        ),
        ("blocks.vu", nested("if 1 begin ", "println 1;", "end;"), "1"),
        ("sum.vu", format!("println {};", ["1"; 190].join(" + ")), "190"),
        (
            "calls.vu",
            format!("task f(n) begin return n + 1; end; println {};", nested("f(", "1", ")")),
            "191",
        ),
        (
            "depth.vu",
            "task f(n) begin if n = 1000 return n; return f(n + 1); end; println f(1);".to_owned(),
            "1000",
        ),
    ]);
}

#[test]
fn a_value_cannot_grow_without_end() {
    let grow = "list := { 1 }; while list list := { list, list };
        deep := { 1 }; while deep deep := { deep };
        long := 'ab'; for n := 1 to 15 long := long + long; println card long;
        for n := 1 to 2000 x := 1 / 0;";
    Folder::with(&[("grow.vu", grow)])
        .reenact(&["run", "grow.vu"])
        .status(1)
        .said("grow.vu:1: error: the value is too large: the limit is 256 MB")
        .said("grow.vu:2: error: the value is nested too deeply: the limit is 50000 levels")
        .said("grow.vu:3: error: the count 65536 is out of range")
        .said("errors after the first 1000 are only counted")
        .said("the first of 2003 errors");
}

/// The translator and the runtime each have a list of them.
#[test]
fn the_runtime_has_every_symbol_trait_and_system_task() {
    let traits = DESCRIPTOR_TYPES.iter().flat_map(|kind| {
        kind.traits.chars().map(move |letter| format!("x := [{} {letter}:[time]];\n", kind.name))
    });
    let tasks = SYSTEM_TASKS.iter().map(|task| format!("{};\n", task.name));
    let script = format!(
        "println {{ {} }};\n{}",
        SYMBOLS.join(",").to_uppercase(),
        String::from_iter(traits.chain(tasks))
    );
    let ran = Folder::with(&[("all.vu", &script)])
        .reenact(&["run", "all.vu", "--target", "dry-run"])
        .printed(&format!("{{ {} }}\nwait 0\n", SYMBOLS.join(",")))
        .said("the trait `s` of [time] needs an integer, not [time]");
    assert!(!ran.stderr.contains("has no trait"), "{}", ran.stderr);
}
