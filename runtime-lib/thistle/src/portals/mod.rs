//! The portals that are built in, each opened by a function of its name, and those that Rust lends.

use std::fmt::Display;
use std::path::Path;
use std::rc::Rc;

use reenact_core::{Failure, Result, files};

use crate::remote::Remote;
use crate::spelling::brief;
use crate::{Context, Value};

pub(crate) mod lent;
mod process;
pub(crate) mod settings;
mod web;

pub use lent::{Node, Opener, Portal, lent};
pub use process::process;
pub use web::web;

macro_rules! behind_features {
    ($($portal:ident: $feature:literal,)*) => {$(
        #[cfg(feature = $feature)]
        mod $portal;
        #[cfg(feature = $feature)]
        pub use $portal::$portal;

        #[cfg(not(feature = $feature))]
        pub fn $portal(_: &Context<'_>) -> Opened {
            Err(Failure::refused("this program was built without that portal")
                .hint(concat!("turn on the feature `", $feature, "` of the crate `reenact`")))
        }
    )*};
}

behind_features! {
    csv: "csv",
    desktop: "gui",
    excel: "excel",
    http: "http",
}

#[cfg(feature = "http")]
mod json;
#[cfg(feature = "excel")]
mod sheets;

type Opened = Result<Rc<dyn Remote>>;

/// `action` is a verb, and `subject` a file, an address or a program.
fn cannot(action: &str, subject: &str, cause: impl Display) -> Failure {
    Failure::error(format!("cannot {action} \"{}\": {cause}", brief(subject)))
}

/// Writes the whole file or nothing, and makes the folders above it.
fn save(cx: &Context<'_>, name: &str, contents: &[u8]) -> Result<Value> {
    cx.note(|| format!("write {name}"));
    let path = Path::new(name);
    let saved = files::create_folder_of(path).and_then(|()| files::replace(path, contents));
    saved.map(|()| Value::default()).map_err(|error| cannot("write", name, error))
}
