//! The library: dates, files, data formats and the system. Its built-ins are declared in
//! `sensetalk_library!`, and exported with the others from [`crate::builtins`].

mod assertion;
mod colors;
mod dates;
mod dialogs;
pub(crate) mod encoding;
mod files;
pub(crate) mod geometry;
#[cfg(feature = "json")]
mod json;
mod lookup;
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
pub use lookup::*;
use reenact_syntax::sensetalk::builtins::Builtin;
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

use crate::Value;

/// Whether `subject.name` may stand for a call of `builtin`. A record that lacks a `date`, a
/// `color` or a `shell` has none; it does not ask for one to be made from its text.
pub(crate) fn applies_to(builtin: &Builtin, subject: &Value) -> bool {
    const OF_PROPERTIES: &[&str] = &["csv_format", "json_format", "make_url", "tree", "url_encode"];
    let has_keys = match subject {
        Value::Props(props) => props.get("asText").is_none(),
        Value::Foreign(foreign) => subject.is_record() || foreign.get().is_a("tree"),
        _ => false,
    };
    !has_keys || OF_PROPERTIES.contains(&builtin.function) || !builtin.is_of_library()
}
