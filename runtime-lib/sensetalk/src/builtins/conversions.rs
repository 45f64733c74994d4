//! Asking for a value in one form, and evaluating text.

use std::fmt::Write;

use reenact_core::Result;
use reenact_syntax::sensetalk::builtins::Property;

use super::take;
use crate::print::{Printer, Quoting};
use crate::{Context, Value};

pub fn as_text(cx: &Context, arguments: &[Value]) -> Result<Value> {
    let [value] = take(arguments);
    cx.text(value).map(Value::Text)
}

pub fn as_number(cx: &Context, arguments: &[Value]) -> Result<Value> {
    let [value] = take(arguments);
    cx.number(value).map(Value::Number)
}

pub fn as_data(cx: &Context, arguments: &[Value]) -> Result<Value> {
    let [value] = take(arguments);
    cx.bytes(value).map(Value::Data)
}

pub fn show_data(cx: &Context, arguments: &[Value]) -> Result<Value> {
    let [value] = take(arguments);
    let hex = |group: &[u8]| {
        group.iter().fold(String::new(), |mut digits, byte| {
            let _ = write!(digits, "{byte:02x}");
            digits
        })
    };
    let groups: Vec<_> = cx.bytes(value)?.chunks(4).map(hex).collect();
    Ok(format!("<{}>", groups.join(" ")).into())
}

pub fn standard_format(cx: &Context, arguments: &[Value]) -> Result<Value> {
    let [value] = take(arguments);
    Printer::standard(cx).print_quoted(value, &Quoting::Standard).map(Value::Text)
}

pub fn as_list(cx: &Context, arguments: &[Value]) -> Result<Value> {
    let [source] = take(arguments);
    let source = cx.resolved(source)?;
    let list = match &source {
        _ if let Some(object) = source.object_properties() => {
            match (object.get("asList"), object.code("asListExpression")) {
                (Some(list), _) => list.clone(),
                (_, Some(expression)) => {
                    let expression = cx.text(expression)?;
                    cx.on_behalf_of(&source, "asListExpression", &|cx| cx.evaluate(&expression))?
                }
                _ => cx.consult(&source, "asList", &[])?.unwrap_or(source),
            }
        }
        Value::Text(text) => cx.evaluate(text)?,
        _ => source,
    };
    cx.items(list).map(Value::List)
}

pub fn as_object(cx: &Context, arguments: &[Value]) -> Result<Value> {
    let [source] = take(arguments);
    let source = match cx.resolved(source)? {
        Value::Text(text) => cx.evaluate(&text)?,
        Value::Foreign(foreign) if let Some(props) = foreign.get().as_object(cx)? => props.into(),
        other => other,
    };
    cx.find_object(&source)?.map_or_else(|| cx.props(&source).map(Value::Props), Ok)
}

/// An error is offered as `the result`, which by default throws it after all.
pub fn value(cx: &Context, arguments: &[Value]) -> Result<Value> {
    let [source] = take(arguments);
    let text = match cx.resolved(source)? {
        Value::Text(text) => text,
        evaluated => return Ok(evaluated),
    };
    cx.evaluate(&text).or_else(|failure| match cx.is_on(Property::ThrowExceptionResults) {
        true => Err(failure),
        false => cx.set_result(cx.catch(failure)?).map(|()| Value::EMPTY),
    })
}

pub fn merge(cx: &Context, arguments: &[Value]) -> Result<Value> {
    let [template, open, close] = take(arguments).map(|argument| cx.text(argument));
    let (template, open, close) = (template?, open?, close?);
    match (&*open, &*close) {
        ("", _) => cx.merge(&template, "[[", "]]"),
        (both, "") => cx.merge(&template, both, both),
        (open, close) => cx.merge(&template, open, close),
    }
}
