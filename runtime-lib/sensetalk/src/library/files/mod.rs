//! Files and folders.

mod attributes;
mod container;
mod entries;
mod listing;
mod paths;

use std::io;
use std::path::Path;

pub use attributes::*;
pub use container::*;
pub use entries::*;
pub use listing::*;
pub use paths::*;

/// Says that `action`, such as `read the file`, failed.
pub(crate) fn cannot(action: &str, path: &Path, error: &io::Error) -> String {
    format!("cannot {action} \"{}\": {}", path.display(), cause(error))
}

/// An error in words, without the system's number for it.
pub(crate) fn cause(error: &io::Error) -> String {
    let text = error.to_string();
    text.split(" (os error").next().unwrap_or_default().to_owned()
}
