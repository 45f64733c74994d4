use super::{accepted, brief, source};
use crate::Diagnostics;
use crate::sensetalk::check;

fn warnings(script: &str, elsewhere: &[&str]) -> Vec<String> {
    let mut diagnostics = Diagnostics::default();
    check(&source(script), &accepted(script), elsewhere, &mut diagnostics);
    assert!(!diagnostics.has_errors());
    let brief = brief(&diagnostics.into_sorted()).into_iter();
    brief.map(|warning| warning.replace(", so this throws if it is reached", "")).collect()
}

#[test]
fn an_unknown_name_is_reported_once_with_a_near_one() {
    let script =
        "put lenght(1) & lenght(2) / Logni / put the itemDelimter / greeet / to greet / end greet";
    let expected = [
        "1:5 nothing defines the function `lenght` [did you mean `length`?]",
        "2:1 nothing defines the command `Logni` [did you mean `Login`?]",
        "3:9 nothing defines `the itemDelimter` [did you mean `itemDelimiter`?]",
        "4:1 nothing defines the command `greeet` [did you mean `greet`?]",
    ];
    assert_eq!(warnings(script, &["Login"]), expected);
}

#[test]
fn a_handler_of_the_other_kind_does_not_answer() {
    let expected = [
        "1:1 nothing defines the command `area` [`area` is a function: write `get area(...)`]",
        "2:5 nothing defines the function `draw` [`draw` is a command: write it at the start of a line]",
    ];
    assert_eq!(
        warnings("area / put draw() / function area / end area / on draw / end draw", &[]),
        expected
    );
}

#[test]
fn what_something_may_answer_is_not_reported() {
    let none: [&str; 0] = [];
    assert_eq!(warnings("LOGIN / put the Login & x.unknown / Other.unknown", &["Login"]), none);
    assert_eq!(warnings("anything / on <any> / end <any>", &[]), none);
    assert_eq!(warnings("anything / to undeliveredMessage / end undeliveredMessage", &[]), none);
}

#[test]
fn a_name_inside_an_interpolation_is_reported_at_its_literal() {
    assert_eq!(warnings("put !\"a [[qqq()]]\"", &[]), ["1:6 nothing defines the function `qqq`"]);
}
