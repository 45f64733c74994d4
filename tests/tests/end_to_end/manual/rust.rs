//! Those of the manual's examples in Rust that stand in no other test, word for word.

use reenact::Failure;

#[test]
fn saves() -> Result<(), reenact::Failure> {
    let outcome = reenact::roboto!(
        r#"
        hold("\CTRL\")
        press("s")
    "#
    )
    .target("dry-run")
    .run()?;
    assert_eq!(outcome.output(), "key-down ctrl\nkey s\nkey-up ctrl\n");
    Ok(())
}

#[test]
fn greets() -> Result<(), reenact::Failure> {
    reenact::sensetalk! {
        TypeText "Hello, Zoë"
        Click text: "OK", waitFor: 30
    }
    .launch("zenity --entry")
    .run()?;
    Ok(())
}

#[test]
fn lends() -> Result<(), Failure> {
    let outcome = reenact::sensetalk! {
        put the sum of weights into load
        return load + packaging(load)
    }
    .with("weights", [4, 6])
    .function("packaging", |load: f64| load / 4.0)
    .run()?;
    assert_eq!(outcome.value::<f64>()?, 12.5);
    Ok(())
}
