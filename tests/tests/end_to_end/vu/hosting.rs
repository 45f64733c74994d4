//! Rust's values and functions in a script.

use std::collections::BTreeMap;

use reenact::Failure;

#[test]
fn values_and_functions_cross_in_both_directions() -> Result<(), Failure> {
    let outcome = reenact::vu! {
        task cost(item) begin return assoc(item, global prices) * amount(item); end;
        println wanted, missing;
        return { cost(wanted[1]), [button t:"OK" e:1].e, tabKey };
    }
    .with("prices", BTreeMap::from([("tea", 4)]))
    .with("WANTED", ("tea", true))
    .with("missing", None::<u8>)
    .function("amount", |item: String| item.len())
    .run()?;
    assert_eq!(outcome.output(), "{ 'tea',true }undefined\n");
    assert_eq!(outcome.value::<(u8, bool, String)>()?, (12, true, "tabKey".to_owned()));
    Ok(())
}

#[test]
fn a_task_can_be_called_alone() -> Result<(), Failure> {
    let script = || reenact::include_script!("scripts/vu/tasks.vu").with("orders", [0; 0]);
    assert_eq!(script().call("Order", ("jam", 5))?.value::<u8>()?, 15);
    assert_eq!(script().call("order", ("tea",))?.value::<u8>()?, 4);
    assert_eq!(
        script().call("idle", (1,)).unwrap_err().message(),
        "`idle` is given 1 argument, and takes 0"
    );
    assert_eq!(script().call("gone", ()).unwrap_err().message(), "the script has no task `gone`");
    Ok(())
}

#[test]
fn what_the_language_cannot_hold_is_named() {
    let line = line!() + 1;
    let script = || reenact::vu!(r"println 'got ', fetch(n);");
    let message = |script: reenact::Script| script.run().unwrap_err().message().to_owned();
    assert_eq!(message(script()), "there is no task `fetch`");
    let halving = || script().function("fetch", |n: f64| n / 2.0);
    assert_eq!(
        message(halving().with("n", 40_000)),
        "the variable `n`: 40000 is no integer from -32768 to 32767"
    );
    let failure = halving().with("n", 3).run().unwrap_err();
    assert_eq!(failure.message(), "`fetch` failed: 1.5 is no integer from -32768 to 32767");
    assert_eq!((failure.file(), failure.line()), (Some(file!()), Some(line)));
}
