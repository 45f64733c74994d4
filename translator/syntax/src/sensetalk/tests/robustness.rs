//! No input makes the parser panic, hang or overflow its stack.

use fastrand::Rng;

use super::{accepted, errors};
use crate::limits::NESTING;
use crate::sensetalk::{Broken, check, parse_expression, parse_script, parse_template};
use crate::{Diagnostics, Source};

/// Uses every part of the grammar.
const TOUR: &str = include_str!("tour.script");

/// Each form that can hold itself, as what stands before and after the inner one.
const RECURSIVE_VALUES: &[(&str, &str)] = &[
    ("(", ")"),
    ("[", "]"),
    ("{a: ", "}"),
    ("f(", ")"),
    ("x.f(", ")"),
    ("x.(", ")"),
    ("[x m: ", "]"),
    ("(if a then ", " else 0)"),
    ("not ", ""),
    ("- ", ""),
    ("item (", ")"),
    ("item (", ") of x"),
    ("item 1 of ", ""),
    ("item - ", ""),
    ("the last word of ", ""),
    ("the f of ", ""),
    ("the f of x with ", ""),
    ("property p of ", ""),
    ("the number of items in ", ""),
    ("the number of occurrences of ", " in x"),
    ("the word number of ", ""),
    ("the offset of ", ""),
    ("the offset of ", " in x"),
    ("every match of ", " in x"),
    ("each item of ", ""),
    ("each item of x where ", ""),
    ("each item of x where a between 1 and ", ""),
    ("the records of t where ", ""),
    ("1 to the f of ", ""),
    ("x sorted by ", ""),
    ("file ", ""),
    ("node \"a\" of ", ""),
    ("new A with ", ""),
    ("<(", ")>"),
    ("<chars in (", ")>"),
    ("", " squared"),
    ("", " + 1"),
    ("", " .p"),
];

const RECURSIVE_STATEMENTS: &[(&str, &str)] = &[
    ("if a then ", ""),
    ("if a then ", " else beep"),
    ("if a\n", "\nelse\nbeep\nend if"),
    ("if a ...\n... is 1:\n", "\nend if"),
    ("try ", ""),
    ("try\n", "\ncatch\nend try"),
    ("repeat\n", "\nend repeat"),
    ("tell a\n", "\nend tell"),
];

fn nestings(depth: usize, core: &str) -> impl Iterator<Item = String> {
    let nest = move |(before, after): &(&str, &str), core: &str| {
        format!("{}{core}{}", before.repeat(depth), after.repeat(depth))
    };
    let values = RECURSIVE_VALUES.iter().map(move |form| format!("put {}", nest(form, core)));
    values.chain(RECURSIVE_STATEMENTS.iter().map(move |form| nest(form, &format!("put {core}"))))
}

/// Trying a form twice at each of 40 levels would never end.
#[test]
fn no_recursive_form_backtracks() {
    nestings(40, "x").for_each(|script| drop(accepted(&script)));
    for broken in ["x * *", "(x", "x y z"] {
        nestings(40, broken).for_each(|script| assert_ne!(errors(&script), [""; 0], "{script}"));
    }
}

#[test]
fn nesting_past_the_limit_is_refused() {
    accepted(&format!("put {}1{}", "(".repeat(NESTING), ")".repeat(NESTING)));
    accepted(&format!("{}put 1{}", "try\n".repeat(NESTING), "\nend try".repeat(NESTING)));
    for script in nestings(NESTING + 2, "x").chain(nestings(1000, "x")) {
        let errors = errors(&script);
        assert!(errors[0].contains("nested too deeply"), "{}: {errors:?}", &script[..60]);
    }
}

#[test]
fn lines_after_blocks_past_the_limit_are_not_parsed() {
    assert_eq!(errors(&format!("{}put * *", "try\n".repeat(NESTING + 2))).len(), 1);
}

#[test]
fn chains_inside_brackets_add_up() {
    let chains = format!("put {}1{}", "(".repeat(20), format!("{})", " + 1".repeat(20)).repeat(20));
    assert!(errors(&chains)[0].contains("nested too deeply"));
}

#[test]
fn flat_forms_have_no_limit() {
    accepted(&format!("put x{}", " & x.y".repeat(2000)));
    accepted(&format!("put x{}", " &&& -x".repeat(2000)));
    accepted(&format!("put [{}]", "a.b + 1, ".repeat(2000)));
    accepted(&format!("if a\n{}end if", "else if a = b then\n".repeat(2000)));
}

fn words(text: &str) -> Vec<&str> {
    text.split_inclusive(|c: char| !c.is_alphanumeric()).collect()
}

fn mutant(rng: &mut Rng, lines: &[&str], pool: &[&str]) -> String {
    const ODD: &[&str] = &[
        "(", ")", "[", "]", "{", "}", "<", ">", "\"", "\n", "...", ":", ",", "é", "\\", "(*",
        "{{\n", "@", "'s ", "[[", "]]",
    ];
    let start = rng.usize(..lines.len());
    let text = lines[start..lines.len().min(start + rng.usize(1..12))].join("\n");
    let mut mutant = words(&text);
    for _ in 0..rng.usize(1..4) {
        let at = rng.usize(..=mutant.len());
        let (end, from) = (mutant.len().min(at + rng.usize(1..3)), rng.usize(..pool.len() - 4));
        match rng.u8(..4) {
            0 => drop(mutant.drain(at..end)),
            1 => mutant.insert(at, ODD[rng.usize(..ODD.len())]),
            2 => drop(mutant.splice(at..at, pool[from..from + rng.usize(1..5)].iter().copied())),
            _ => drop(mutant.splice(at..end, [pool[from]])),
        }
    }
    mutant.concat()
}

/// `REENACT_MUTANTS=1000000` makes a long run of the tests that use this.
fn mutants(usual: u64) -> u64 {
    std::env::var("REENACT_MUTANTS").map_or(usual, |count| count.parse().unwrap())
}

/// Finds recursion that no list of forms thought of.
#[test]
fn no_repeated_phrase_backtracks() {
    let pool: Vec<_> = TOUR
        .split_whitespace()
        .filter(|word| !word.contains(['(', '[', '{', '}', ']', ')']))
        .collect();
    let mut refused = 0;
    for seed in 0..mutants(300) {
        let mut rng = Rng::with_seed(seed);
        let mut piece = || {
            let start = rng.usize(..pool.len() - 4);
            pool[start..start + rng.usize(..5)].join(" ")
        };
        let phrase = format!("{} {} ", piece(), piece());
        refused += errors(&format!("put {}{}", phrase.repeat(40), piece())).len();
    }
    assert!(refused > 0);
}

#[test]
fn mutated_scripts_are_accepted_or_refused_at_a_line() {
    accepted(TOUR);
    let count = mutants(3000);
    let (lines, pool, mut refused) = (TOUR.lines().collect::<Vec<_>>(), words(TOUR), 0);
    for seed in 0..count {
        let text = mutant(&mut Rng::with_seed(seed), &lines, &pool);
        let outcome = std::panic::catch_unwind(|| {
            let (source, mut diagnostics) =
                (Source::new("t.script", &text), Diagnostics::default());
            let script = parse_script(&source, Broken::Refuse, &mut diagnostics);
            check(&source, &script, &[], &mut diagnostics);
            drop((parse_expression(&text), parse_template(&text, "(", ")")));
            let has_errors = diagnostics.has_errors();
            assert!(diagnostics.into_sorted().iter().all(|found| found.position.is_some()));
            has_errors
        });
        refused += u64::from(outcome.unwrap_or_else(|_| panic!("seed {seed}:\n{text}")));
    }
    assert!((count / 2..count * 19 / 20).contains(&refused), "{refused} of {count}");
}
