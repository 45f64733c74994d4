//! Text to checked AST, for every language that reenact translates.
//!
//! This crate is a part of reenact's inside: its interface changes between releases.

#[cfg(any(feature = "thistle", feature = "vu"))]
mod clauses;
mod decode;
mod diagnostic;
pub mod limits;
#[cfg(feature = "roboto")]
pub mod roboto;
#[cfg(feature = "selescript")]
pub mod selescript;
#[cfg(feature = "sensetalk")]
pub mod sensetalk;
mod source;
#[cfg(feature = "thistle")]
pub mod thistle;
#[cfg(feature = "vu")]
pub mod vu;
pub mod wording;

pub use decode::{Legacy, unmarked_encoding};
pub use diagnostic::{Diagnostic, Diagnostics, Position, Severity};
pub use source::{Source, Span};
