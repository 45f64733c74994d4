//! Operators that the language gained after 2011.

use reenact_core::Result;

use super::{formatted_time, take};
use crate::number::NumberFormat;
use crate::{Context, Value};

/// All properties are renamed at once, so two may swap their names.
pub fn renaming_properties(cx: &Context, arguments: &[Value]) -> Result<Value> {
    let [object, names] = take(arguments);
    let (object, names) = (cx.props(object)?, cx.props(names)?);
    let mut renamed = object.clone();
    renamed.retain(|key| names.get(key).is_none());
    for (old, new) in names.iter() {
        if let Some(value) = object.get(old) {
            renamed.set(&cx.text(new)?, value.clone());
        }
    }
    Ok(renamed.into())
}

pub fn repeat_text(cx: &Context, arguments: &[Value]) -> Result<Value> {
    let [text, count] = take(arguments);
    let (text, count) = (cx.text(text)?, cx.integer(count)?.max(0) as usize);
    cx.room_for_text(text.len().saturating_mul(count))?;
    Ok(text.repeat(count).into())
}

/// A number becomes text, and a date stays a date.
pub fn with_format(cx: &Context, arguments: &[Value]) -> Result<Value> {
    let [value, format] = take(arguments);
    let (value, format) = (cx.resolved(value)?, cx.text(format)?);
    let number = if matches!(value, Value::Date(_)) { None } else { cx.as_number(&value)? };
    match (number, NumberFormat::parse(format.clone())) {
        (Some(number), Some(digits)) => Ok(digits.apply(number).into()),
        (Some(_), None) => cx.unsupported(&format!("the number format \"{}\"", &*format)),
        (None, _) => formatted_time(cx, &[format.into(), value]),
    }
}
