//! Scripts inside Rust tests.

use reenact::{Failure, sensetalk};

// A folder of scripts, with no `build.rs`. `suite.rs` shows the other way.
reenact::suite!("tests/scripts", |script| script.function("postage", postage::postage));

#[test]
fn an_order_pays_for_each_parcel() -> Result<(), Failure> {
    let outcome = sensetalk! {
        return the sum of (postage(each) for each item of weights)
    }
    .with("weights", [120, 500, 501])
    .function("postage", postage::postage)
    .run()?;
    assert_eq!(outcome.value::<u32>()?, 1130);
    Ok(())
}

/// This starts a desktop of its own, so it needs no display.
#[test]
fn the_dialog_shows_the_price() -> Result<(), Failure> {
    let cents = postage::postage(800).expect("a parcel of 800 g can be sent");
    sensetalk! {
        WaitFor 30, text: "Postage is" && cents
        TypeText return
    }
    .with("cents", cents)
    .target("private")
    .launch(format!("zenity --info --text 'Postage is {cents} cents'"))
    .run()?;
    Ok(())
}
