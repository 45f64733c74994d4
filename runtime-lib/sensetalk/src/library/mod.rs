//! The library: dates, files, data formats and the system. Its built-ins are declared in
//! `sensetalk_library!`, and exported with the others from [`crate::builtins`].

mod assertion;
mod colors;
mod dates;
mod dialogs;
pub(crate) mod encoding;
mod files;
mod geometry;
#[cfg(feature = "json")]
mod json;
pub(crate) mod properties;
mod rtf;
mod special;
mod streams;
mod system;
#[cfg(feature = "csv")]
mod tables;
#[cfg(feature = "xml")]
mod trees;
mod urls;
#[cfg(feature = "http")]
mod web;

pub use assertion::*;
pub use colors::*;
pub use dates::*;
pub use dialogs::*;
pub use encoding::available_string_encodings;
pub use files::*;
pub use geometry::*;
#[cfg(feature = "json")]
pub use json::*;
pub use rtf::*;
pub use special::*;
pub use streams::*;
pub use system::*;
#[cfg(feature = "csv")]
pub use tables::*;
#[cfg(feature = "xml")]
pub use trees::*;
pub use urls::*;
#[cfg(feature = "http")]
pub use web::*;
