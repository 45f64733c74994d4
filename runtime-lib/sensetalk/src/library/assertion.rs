//! `assert`.

use reenact_core::Result;

use crate::builtins::{Options, take};
use crate::exception::Fault;
use crate::{Context, Property, Value};

pub(super) const BEHAVIORS: &[&str] = &["Exception", "Error", "Warning", "Pause"];

pub fn assert(cx: &Context, arguments: &[Value]) -> Result<Value> {
    let [condition, source, options] = take(arguments);
    let (source, options) = (cx.text(source)?, Options(options));
    if cx.condition(condition)? {
        cx.log_success(&format!("Assertion Succeeded: {source}"));
        return Ok(Value::EMPTY);
    }
    let side = |key| match cx.resolved(options.get(key).unwrap_or(&Value::Unassigned))? {
        Value::Text(text) => Ok(format!("{:?}", &*text)),
        other => cx.text(&other).map(|text| text.to_string()),
    };
    let mut report = match options.get("relation").map(|it| cx.text(it)).transpose()? {
        Some(relation) => {
            let truth =
                relation.strip_prefix("not ").map_or(format!("NOT {relation}"), str::to_owned);
            format!(
                "(assertion: {source}; actually: {} IS {truth} {})",
                side("left")?,
                side("right")?
            )
        }
        None => format!("(false: {source})"),
    };
    if let Some(message) = options.get("message") {
        report = format!("{} {report}", cx.text(message)?);
    }
    let usual = cx.global_property(Property::AssertionBehavior);
    match cx.choice(options.get("behavior").unwrap_or(&usual), BEHAVIORS)? {
        "Exception" => return Err(cx.raise(Fault::Assertion, report)),
        "Error" => cx.log_error(&format!("Assertion Failed: {report}")),
        _ => cx.log_warning(&format!("Assertion Failed: {report}")),
    }
    Ok(Value::EMPTY)
}
