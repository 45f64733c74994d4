//! The code under test.

/// The price in cents of sending a parcel.
pub fn postage(grams: u32) -> Result<u32, String> {
    match grams {
        0..=500 => Ok(290),
        501..=2000 => Ok(550),
        _ => Err(format!("{grams} g is too heavy")),
    }
}
