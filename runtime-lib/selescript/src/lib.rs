//! What a translated Selescript script calls.
//!
//! Only generated code uses this crate, as `reenact::selescript`.

/// Gives a statement's type of parameter a constructor for each tag.
macro_rules! parameters {
    ($parameter:ident: $($name:ident: $kind:expr,)*) => {
        impl $parameter {$(
            pub fn $name(value: impl Into<Value>) -> Self {
                Self($kind, value.into())
            }
        )*}
    };
}

mod builtins;
mod context;
mod go;
mod input;
mod operators;
mod page;
mod pattern;
mod print;
mod records;
mod value;

pub use context::{Context, Flow};
pub use go::Go;
pub use page::{Screenshot, Shot};
pub use print::Piece;
pub use reenact_core::browser::is_stale;
pub use reenact_core::{Result, Run};
pub use value::Value;

/// The value of a call that uses the page. If its element has left the page, the loop ends.
#[macro_export]
macro_rules! unless_stale {
    ($call:expr $(,)?) => {
        $crate::unless_stale!($call, break)
    };
    ($call:expr, $leave:expr $(,)?) => {
        match $call {
            Err(failure) if $crate::is_stale(&failure) => $leave,
            outcome => outcome?,
        }
    };
}
