//! Finding the keys of a property list by their value.

use reenact_core::Result;

use crate::builtins::take;
use crate::{Context, Value};

fn keys_for(cx: &Context, arguments: &[Value]) -> Result<Vec<Value>> {
    let [props, wanted] = take(arguments);
    let mut keys = Vec::new();
    for (key, value) in cx.props(props)?.iter() {
        if cx.comparing().equal(value, wanted)? {
            keys.push(key.clone().into());
        }
    }
    Ok(keys)
}

pub fn key_for_value(cx: &Context, arguments: &[Value]) -> Result<Value> {
    Ok(keys_for(cx, arguments)?.into_iter().next().unwrap_or(Value::EMPTY))
}

pub fn all_keys_for_value(cx: &Context, arguments: &[Value]) -> Result<Value> {
    keys_for(cx, arguments).map(Value::list)
}
