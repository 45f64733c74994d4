//! SenseTalk inside a Rust test, with that test's values and functions.

use std::collections::BTreeMap;

use reenact::Failure;

#[test]
fn a_script_takes_values_calls_rust_and_returns() -> Result<(), Failure> {
    let outcome = reenact::sensetalk! {
        put the sum of weights into load
        put "load:" && load
        return load + packaging(load)
    }
    .with("weights", [4, 6])
    .function("packaging", |load: f64| load / 4.0)
    .run()?;
    assert_eq!(outcome.output(), "load: 10\n");
    assert_eq!(outcome.value::<f64>()?, 12.5);
    assert!(outcome.value::<u8>().is_err());
    Ok(())
}

#[test]
fn values_cross_as_loosely_as_the_script_types_them() -> Result<(), Failure> {
    let outcome = reenact::sensetalk!(
        r#"
        add 1 to stock's figs
        put value("id") && repeated(12, "2")
        return {figs:stock.figs & "", pears:stock.pears}
        "#
    )
    .with("stock", BTreeMap::from([("figs", 2), ("pears", 5)]))
    .with("ID", u64::MAX)
    .function("repeated", |text: String, times: usize| text.repeat(times))
    .run()?;
    assert_eq!(outcome.output(), "18446744073709551615 1212\n");
    let expected = BTreeMap::from([("figs".to_owned(), 3), ("pears".to_owned(), 5)]);
    assert_eq!(outcome.value::<BTreeMap<String, u32>>()?, expected);
    Ok(())
}

#[test]
fn an_error_in_rust_is_an_exception_in_the_script() {
    let line = line!() + 4;
    let script = reenact::sensetalk! {
        try to put parse("x")
        if "invalid digit" is not in the exception then throw "Unexpected", the exception
        put parse([1])
    };
    let failure =
        script.try_function("parse", |text: String| text.parse::<i32>()).run().unwrap_err();
    assert_eq!(failure.line(), Some(line));
    assert!(failure.message().contains("`parse` failed: argument 1: invalid type"), "{failure}");
}

#[test]
fn a_file_brings_the_scripts_that_it_calls() -> Result<(), Failure> {
    let outcome = reenact::include_script!("scripts/sensetalk/translation/callers.script").run()?;
    assert_eq!(outcome.output(), "called directly\n42\ncalled by run\n8\n");
    Ok(())
}

#[test]
fn a_language_without_such_variables_refuses_them() {
    let failure = reenact::roboto!("print(1)").with("n", 1).run().unwrap_err();
    assert!(failure.message().contains("cannot use Rust's values"), "{failure}");
}
