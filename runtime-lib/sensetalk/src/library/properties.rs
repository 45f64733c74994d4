//! The global properties of the library.

use reenact_core::Result;

use crate::{Context, Property, Value};

/// What a property starts as.
pub(crate) fn initial(property: Property) -> Value {
    match property {
        Property::StrictFiles => false.into(),
        _ => Value::EMPTY,
    }
}

/// The value to keep when a script sets `property` to `value`.
pub(crate) fn accept(cx: &Context, property: Property, value: Value) -> Result<Value> {
    Ok(match property {
        Property::StrictFiles => cx.condition(&value)?.into(),
        _ => value,
    })
}
