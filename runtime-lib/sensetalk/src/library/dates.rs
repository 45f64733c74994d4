//! Dates and times.

use reenact_core::Result;

use crate::builtins::take;
use crate::value::Date;
use crate::{Context, Value};

/// The date that the first argument is, or the present if there is none.
fn given_or_now(cx: &Context, arguments: &[Value]) -> Result<Date> {
    arguments.first().map_or_else(|| Ok(Date::now("")), |value| cx.date(value))
}

pub fn date(cx: &Context, arguments: &[Value]) -> Result<Value> {
    Ok(given_or_now(cx, arguments)?.at_noon(Date::DATE).into())
}

pub fn time(cx: &Context, arguments: &[Value]) -> Result<Value> {
    Ok(Date { format: Date::TIME.into(), ..given_or_now(cx, arguments)? }.into())
}

pub fn seconds(cx: &Context, arguments: &[Value]) -> Result<Value> {
    Ok(given_or_now(cx, arguments)?.seconds.floor().into())
}

pub fn as_date(cx: &Context, arguments: &[Value]) -> Result<Value> {
    let [value] = take(arguments);
    let date = cx.date(value)?;
    Ok(date.at_noon(&date.format).into())
}

pub fn as_time(cx: &Context, arguments: &[Value]) -> Result<Value> {
    let [value] = take(arguments);
    cx.date(value).map(Value::from)
}

pub fn from_now(cx: &Context, arguments: &[Value]) -> Result<Value> {
    let [seconds] = take(arguments);
    Ok(Date::now(Date::INTERNATIONAL_TIME).later_by(cx.number(seconds)?).into())
}
