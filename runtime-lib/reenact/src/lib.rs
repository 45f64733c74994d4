//! Test scripts as Rust.
//!
//! The `reenact` command translates scripts into crates and binaries that stand on this library.
//! With the `macros` feature, scripts can also stand inside Rust tests: `roboto!` and the other
//! languages' macros take a script's text, `include_script!` takes a file, and each gives a
//! [`Script`]. `suite!` makes one `#[test]` of each script in a folder.
//!
//! The default features are the languages and `desktop`, the real keyboard, pointer and screen.

#[doc(hidden)]
pub mod generated;
#[cfg(feature = "macros")]
mod host;
mod script;

#[cfg(feature = "macros")]
pub use host::Function;
pub use reenact_core::Failure;
#[cfg(feature = "macros")]
pub use reenact_macros::*;
#[cfg(feature = "roboto")]
#[doc(hidden)]
pub use reenact_roboto as roboto;
#[cfg(feature = "sensetalk")]
#[doc(hidden)]
pub use reenact_sensetalk as sensetalk;
pub use script::{Outcome, Script};
