//! The library: dates, files, data formats and the system. Its built-ins are declared in
//! `sensetalk_library!`, and exported with the others from [`crate::builtins`].

mod dates;
mod files;
pub(crate) mod properties;

pub use dates::*;
pub use files::*;
