//! What a handler can ask about itself and its run.

use reenact_core::Result;
use reenact_syntax::sensetalk::builtins::Property;

use super::take;
use crate::print::{Printer, Quoting};
use crate::value::Props;
use crate::{Context, Value};

pub fn param(cx: &Context, arguments: &[Value]) -> Result<Value> {
    let [position] = take(arguments);
    match usize::try_from(cx.integer(position)?) {
        Ok(0) => Ok(cx.message_name().into()),
        Ok(position) => {
            cx.resolve(cx.message.arguments.get(position - 1).cloned().unwrap_or_default())
        }
        Err(_) => Ok(Value::EMPTY),
    }
}

pub fn param_count(cx: &Context, _: &[Value]) -> Result<Value> {
    Ok(cx.message.arguments.len().into())
}

pub fn parameter_list(cx: &Context, _: &[Value]) -> Result<Value> {
    Ok(cx.arguments_from(0))
}

pub fn params(cx: &Context, _: &[Value]) -> Result<Value> {
    let printer = Printer::by_properties(cx)?;
    let mut text = cx.message_name().to_owned();
    for (index, argument) in cx.message.arguments.iter().enumerate() {
        text.push_str(if index == 0 { " " } else { ", " });
        text.push_str(&printer.print_quoted(argument, &Quoting::Standard)?);
    }
    Ok(text.into())
}

pub fn message_type(cx: &Context, _: &[Value]) -> Result<Value> {
    Ok(format!("{:?}", cx.message.kind).into())
}

pub fn result(cx: &Context, _: &[Value]) -> Result<Value> {
    Ok(cx.result())
}

pub fn repeat_index(cx: &Context, _: &[Value]) -> Result<Value> {
    Ok(cx.pass.get().into())
}

pub fn global_names(cx: &Context, _: &[Value]) -> Result<Value> {
    Ok(cx.state.globals.assigned_names())
}

pub fn universal_names(cx: &Context, _: &[Value]) -> Result<Value> {
    Ok(cx.state.universals.assigned_names())
}

pub fn call_stack(cx: &Context, _: &[Value]) -> Result<Value> {
    let frames: Vec<_> = cx.callers().collect();
    Ok(Value::list(frames.into_iter().rev().map(|call| {
        Value::Props(Props::from_iter([
            ("objectType", "SenseTalkFrame".into()),
            ("Handler", call.handler().into()),
            ("Line", f64::from(call.frame.line()).into()),
            ("MessageType", format!("{:?}", call.message.kind).into()),
            ("ScriptObjectID", cx.state.scripts.long_id(call.script.file).into()),
        ]))
    })))
}

pub fn throw(cx: &Context, arguments: &[Value]) -> Result<Value> {
    cx.throw(arguments)
}

pub fn try_depth(cx: &Context, _: &[Value]) -> Result<Value> {
    Ok(cx.state.try_depth.get().into())
}

pub fn exception_name(cx: &Context, _: &[Value]) -> Result<Value> {
    cx.property(cx.global_property(Property::Exception), "name")
}

pub fn exception_reason(cx: &Context, _: &[Value]) -> Result<Value> {
    cx.property(cx.global_property(Property::Exception), "reason")
}

pub fn exception_location(cx: &Context, _: &[Value]) -> Result<Value> {
    cx.property(cx.global_property(Property::Exception), "location")
}
