//! What a translated M.R. Roboto script calls. An `int` is an `i64` that is never negative, a
//! `string` is a `String`, and a `color` is a [`Color`].
//!
//! Only generated code uses this crate, as `reenact::roboto`.

mod color;
mod context;
mod input;
mod keys;

pub use color::Color;
pub use context::{Context, Printable};
pub use keys::codes::*;
pub use reenact_core::{Result, Run};
