//! `missing value`, and numbers with units.

use reenact_core::Result;

use crate::builtins::take;
use crate::value::{Foreign, Text};
use crate::{Context, Value};

pub(super) struct Missing;

impl Foreign for Missing {
    fn kind(&self) -> &'static str {
        "missingvalue"
    }

    fn text(&self, _: &Context) -> Result<Text> {
        Ok("<missing value>".into())
    }

    fn equals(&self, _: &Context, other: &Value) -> Result<Option<bool>> {
        Ok(Some(other.downcast::<Self>().is_some()))
    }
}

pub fn missing_value(_: &Context, _: &[Value]) -> Result<Value> {
    Ok(Value::foreign(Missing))
}

pub fn quantity(cx: &Context, arguments: &[Value]) -> Result<Value> {
    let [_, unit] = take(arguments);
    cx.unsupported(&format!("the unit `{}`", cx.text(unit)?))
        .map_err(|failure| failure.hint("only units of time and of bytes are"))
}
