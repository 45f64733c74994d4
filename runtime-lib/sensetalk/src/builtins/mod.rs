//! The built-in functions and operations. `sensetalk_builtins!` in the syntax crate declares each,
//! and the function of that name here implements it.

mod chunks;
mod collections;
mod conversions;
mod format;
mod handler;
mod kinds;
mod modern;
mod numbers;
mod objects;
mod pauses;
mod search;
mod sort;
mod text;
mod words;

use reenact_core::Result;

pub use chunks::*;
pub use collections::*;
pub use conversions::*;
pub use format::*;
pub use handler::*;
pub use kinds::*;
pub use modern::*;
pub use numbers::*;
pub use objects::*;
pub use pauses::*;
pub use search::*;
pub use sort::*;
pub use text::*;
pub use words::*;

pub use crate::eggplant::*;
use crate::exception::Fault;
pub use crate::library::*;
use crate::operators::Comparer;
use crate::{Chunks, Context, Value};

pub(crate) type Function = fn(&Context, &[Value]) -> Result<Value>;

macro_rules! dispatch {
    ($($kind:ident $names:tt $function:ident $needs:ident $summary:literal $(in $feature:literal)?;)*) => {
        /// In the order of the declarations.
        pub(crate) const FUNCTIONS: &[Function] = &[$($function),*];

        $($(
            #[cfg(not(feature = $feature))]
            pub fn $function(cx: &Context, _: &[Value]) -> Result<Value> {
                Err(cx.lacks_feature($feature))
            }
        )?)*
    };
}
use reenact_syntax::{sensetalk_eggplant, sensetalk_library};
reenact_syntax::sensetalk_builtins!(dispatch);

/// The first `N` arguments. Those that the script left out are empty.
pub(crate) fn take<const N: usize>(arguments: &[Value]) -> [&Value; N] {
    std::array::from_fn(|index| arguments.get(index).unwrap_or(&Value::Unassigned))
}

/// The last operand of an operation: the options that the script gave.
#[derive(Clone, Copy)]
pub(crate) struct Options<'a>(pub(crate) &'a Value);

impl<'a> Options<'a> {
    pub(crate) fn get(self, key: &str) -> Option<&'a Value> {
        match self.0 {
            Value::Props(options) => options.get(key),
            _ => None,
        }
    }

    pub(crate) fn is_on(self, cx: &Context, key: &str) -> Result<bool> {
        self.get(key).map_or(Ok(false), |value| cx.condition(value))
    }

    pub(crate) fn comparer<'c>(self, cx: &'c Context) -> Result<Comparer<'c>> {
        Ok(match self.get("case") {
            Some(case) => cx.comparing().case_sensitive(cx.condition(case)?),
            None => cx.comparing(),
        })
    }

    /// The chunks that `unit` and `delimiter` name, or else items.
    pub(crate) fn chunks(self, cx: &Context) -> Result<Chunks> {
        let chunks = match self.get("unit").map(|unit| cx.text(unit)).transpose()?.as_deref() {
            None | Some("item") => Chunks::ITEMS,
            Some("character") => Chunks::CHARACTERS,
            Some("word") => Chunks::WORDS,
            Some("line") => Chunks::LINES,
            Some("text item") => Chunks::TEXT_ITEMS,
            Some("list item") => Chunks::LIST_ITEMS,
            Some("byte") => Chunks::BYTES,
            Some("key") => Chunks::KEYS,
            Some("value") => Chunks::VALUES,
            Some(unit) => {
                return Err(cx.wrong_kind(Fault::Runtime, "a kind of chunk", &unit.into()));
            }
        };
        Ok(match self.get("delimiter") {
            Some(delimiter) => chunks.delimited_by(delimiter.clone()),
            None => chunks,
        })
    }
}
