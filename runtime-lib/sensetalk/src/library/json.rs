//! JSON.

use reenact_core::Result;
use serde_json::Value as Json;

use super::special::Missing;
use crate::builtins::take;
use crate::exception::Fault;
use crate::value::Props;
use crate::{Context, Value};

/// Up to here, a float holds every whole number.
const LARGEST_EXACT: u64 = 1 << 53;

pub fn json_value(cx: &Context, arguments: &[Value]) -> Result<Value> {
    let [text] = take(arguments);
    match serde_json::from_str(cx.text(text)?.trim_start_matches('\u{feff}')) {
        Ok(json) => Ok(from_json(cx, json)),
        Err(error) => Err(cx.raise(Fault::Json, error.to_string())),
    }
}

fn from_json(cx: &Context, json: Json) -> Value {
    match json {
        Json::Null => Value::foreign(Missing),
        Json::Bool(truth) => truth.into(),
        Json::Number(number) => match number.as_i64().map(i64::unsigned_abs).or(number.as_u64()) {
            // Such a number is an identifier, whose last digits matter.
            Some(whole) if whole > LARGEST_EXACT => number.to_string().into(),
            _ => number.as_f64().unwrap_or(f64::NAN).into(),
        },
        Json::String(text) => text.into(),
        Json::Array(items) => Value::list(items.into_iter().map(|item| from_json(cx, item))),
        Json::Object(members) => {
            let mut props = Props::default();
            for (key, value) in members {
                if props.get(&key).is_some() {
                    cx.frame.warn(&format!(
                        "two JSON keys differ only in case, so \"{key}\" replaces the other"
                    ));
                }
                props.set(&key, from_json(cx, value));
            }
            props.into_data().into()
        }
    }
}

pub fn json_format(cx: &Context, arguments: &[Value]) -> Result<Value> {
    let [value] = take(arguments);
    Ok(to_json(cx, value)?.to_string().into())
}

fn to_json(cx: &Context, value: &Value) -> Result<Json> {
    let value = cx.resolved(value)?;
    let object = |props: Props| {
        let members = props.iter().map(|(key, value)| Ok((key.to_string(), to_json(cx, value)?)));
        cx.nested(|| members.collect::<Result<_>>().map(Json::Object))
    };
    match &value {
        &Value::Number(number) | &Value::Seconds(number) => match number.fract() == 0.0 {
            true if number.abs() <= LARGEST_EXACT as f64 => Ok((number as i64).into()),
            _ => serde_json::Number::from_f64(number)
                .map(Json::Number)
                .ok_or_else(|| cx.wrong_kind(Fault::Json, "a number that JSON can hold", &value)),
        },
        Value::Logical(truth) => Ok((*truth).into()),
        Value::List(_) | Value::Range(_) => {
            cx.nested(|| cx.items(value.clone())?.iter().map(|item| to_json(cx, item)).collect())
        }
        _ if value.downcast::<Missing>().is_some() => Ok(Json::Null),
        _ if value.is_object() || value.is_record() => object(cx.props(&value)?),
        _ => Ok((*cx.text(&value)?).into()),
    }
}
