//! Finding images and text in a picture of a screen.
//!
//! This crate is a part of reenact's inside. Programs use the `reenact` crate.

pub mod file;
mod resample;
mod search;
pub mod text;

pub use resample::resized;
pub use search::{Miss, Rule, Scene, Template};

/// A pixel's blue, green, red and alpha.
fn channels(pixel: u32) -> [u8; 4] {
    pixel.to_le_bytes()
}
