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
    let failure = script.function("parse", |text: String| text.parse::<i32>()).run().unwrap_err();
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

#[test]
fn every_kind_of_error_and_a_panic_can_be_caught() -> Result<(), Failure> {
    let mut calls = 0;
    let outcome = reenact::sensetalk! {
        repeat with each name in ["boxed", "worded", "panics", "counts"]
            try
                do "put" && name & "(1)"
            catch e
                put e.reason
            end try
        end repeat
        put counts() && counts() && worded(2)
    }
    .function("boxed", |_: u8| -> Result<(), Box<dyn std::error::Error>> { Err("sealed".into()) })
    .function("worded", |n: u8| if n == 1 { Err(format!("not {n}")) } else { Ok([n]) })
    .function("panics", |n: u8| assert!(n > 1, "too small"))
    .function("counts", move || {
        calls += 1;
        calls
    })
    .run()?;
    let expected = "`boxed` failed: sealed\n`worded` failed: not 1\n`panics` failed: it panicked: too small\n\
                    `counts` failed: it takes 0 arguments at most, and got 1\n1 2 (2)\n";
    assert_eq!(outcome.output(), expected);
    Ok(())
}

#[test]
fn a_module_counts_once_it_is_loaded() -> Result<(), Failure> {
    let outcome = reenact::sensetalk! {
        try to put twice(1)
        put the exception.name
        loadModule "Extras.xmodule"
        put twice(2) && the last item of the loadedModules
    }
    .module(reenact::Module::new("extras").function("twice", |n: i32| n * 2))
    .run()?;
    assert_eq!(outcome.output(), "STUnknownMessage\n4 extras\n");
    Ok(())
}

#[test]
fn one_handler_runs_without_the_main_part() -> Result<(), Failure> {
    let script = reenact::sensetalk! {
        throw "the main part ran"
        on greet names
            global greeting
            put greeting && names joined by "+"
        end greet
    }
    .with("greeting", "Hello");
    assert_eq!(script.clone().call("greet", (["Al", "Bo"],))?.output(), "Hello Al+Bo\n");
    let failure = script.call("great", ()).unwrap_err().to_string();
    assert!(
        failure.contains("has no handler `great`") && failure.contains("`greet`?"),
        "{failure}"
    );
    Ok(())
}

#[test]
fn a_misspelt_variable_is_refused_before_anything_runs() {
    let failure = reenact::sensetalk! { put prices }.with("price", 1).run().unwrap_err();
    assert_eq!(failure.message(), "the script has no variable `price`");
}

#[test]
fn sixteen_inline_scripts_work_sixteen_applications_at_once() {
    reenact_tests::require("xterm", "xterm");
    let folder = reenact_tests::Folder::with(&[]);
    std::thread::scope(|scope| {
        for number in 0..16 {
            let launch =
                format!("xterm -e 'head -n 1 > {}'", folder.path(&number.to_string()).display());
            let script = reenact::sensetalk! { TypeText "Test ", n, return };
            scope.spawn(move || {
                script.with("n", number).target("private").launch(launch).run().unwrap()
            });
        }
    });
    (0..16).for_each(|number| {
        assert_eq!(folder.read(&number.to_string()), format!("Test {number}\n"))
    });
}
