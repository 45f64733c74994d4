//! Tests of what a value is, and of where it lies.

use reenact_core::Result;

use super::{Options, take};
use crate::exception::Fault;
use crate::number::{self, TOLERANCE};
use crate::value::{Range, Scale};
use crate::{Context, Value};

pub fn is_a(cx: &Context, arguments: &[Value]) -> Result<Value> {
    let [value, kind] = take(arguments);
    let (value, name) = (cx.resolved(value)?, cx.text(kind)?);
    if let Some(reply) = cx.consult(&value, "isObjectType", &[name.clone().into()])? {
        return cx.condition(&reply).map(Value::from);
    }
    let is_built_in_kind = built_in_kind(cx, &value, &name.to_ascii_lowercase().replace(' ', ""))?;
    match (&value, is_built_in_kind) {
        (_, Some(true)) => Ok(true.into()),
        (object, _) if object.is_object() => cx.has_object_type(object, &name).map(Value::from),
        (_, Some(false)) => Ok(false.into()),
        (_, None) => Err(cx.wrong_kind(Fault::Runtime, "a kind such as `number` or `list`", kind)),
    }
}

/// `None` if `kind` is not one that the language knows.
fn built_in_kind(cx: &Context, value: &Value, kind: &str) -> Result<Option<bool>> {
    let number = |test: fn(f64) -> bool| Ok(cx.as_number(value)?.is_some_and(test));
    let all = |test: fn(char) -> bool| {
        cx.text(value).map(|text| !text.is_empty() && text.chars().all(test))
    };
    match kind {
        _ if matches!(value, Value::Foreign(foreign) if foreign.get().is_a(kind)) => Ok(true),
        "number" => number(|_| true),
        "integer" | "int" => number(is_whole),
        "evennumber" | "eveninteger" | "even" => number(|n| is_whole(n) && n.round() % 2.0 == 0.0),
        "oddnumber" | "oddinteger" | "odd" => number(|n| is_whole(n) && n.round() % 2.0 != 0.0),
        "positivenumber" | "positive" => number(|n| n > 0.0),
        "negativenumber" | "negative" => number(|n| n < 0.0),
        "positiveinteger" => number(|n| n > 0.0 && is_whole(n)),
        "negativeinteger" => number(|n| n < 0.0 && is_whole(n)),
        "point" => Ok(coordinates(cx, value)?.len() == 2),
        "rectangle" | "rect" => Ok(coordinates(cx, value)?.len() == 4),
        "date" | "time" => Ok(cx.as_date(value)?.is_some()),
        "boolean" | "logical" => Ok(cx.as_truth(value)?.is_some()),
        "list" => Ok(matches!(value, Value::List(_))),
        "range" => Ok(matches!(value, Value::Range(_))),
        "iterator" => Ok(value.is_sequence()),
        "object" | "propertylist" => Ok(value.is_object()),
        "pattern" => Ok(matches!(value, Value::Pattern(_))),
        "data" => Ok(matches!(value, Value::Data(_))),
        "color" => Ok(cx.as_color(value)?.is_some()),
        "tree"
        | "document"
        | "element"
        | "comment"
        | "processinginstruction"
        | "dtd"
        | "text"
        | "record"
        | "workbook"
        | "worksheet"
        | "filedescription"
        | "reference" => Ok(false),
        "file" => cx.file_exists(value.clone()),
        "folder" | "directory" => cx.folder_exists(value.clone()),
        "digit" | "digits" => all(|c| c.is_ascii_digit()),
        "letter" | "letters" => all(char::is_alphabetic),
        "alphanumeric" | "alphanumerics" => all(char::is_alphanumeric),
        "uppercase" => all(char::is_uppercase),
        "lowercase" => all(char::is_lowercase),
        "blank" | "blanks" | "whitespace" => all(|c| matches!(c, ' ' | '\t')),
        "blankorreturn" | "whitespaceorreturn" => all(char::is_whitespace),
        "punctuation" => all(is_punctuation),
        "controlchar" | "controlchars" => all(char::is_control),
        _ => return Ok(None),
    }
    .map(Some)
}

fn is_whole(number: f64) -> bool {
    (number - number.round()).abs() < TOLERANCE
}

fn is_punctuation(character: char) -> bool {
    let is_symbol = "$+<=>^`|~".contains(character);
    (character.is_ascii_punctuation() && !is_symbol)
        || matches!(character, '¡' | '§' | '«' | '¶' | '·' | '»' | '¿' | '‐'..='‧' | '、' | '。')
}

/// The numbers of a point or a rectangle. Any other value has none.
pub(crate) fn coordinates(cx: &Context, value: &Value) -> Result<Vec<f64>> {
    Ok(match cx.resolved(value)? {
        Value::Text(text) => {
            let parts = text.split(',').take(5).map(number::parse);
            parts.collect::<Option<_>>().unwrap_or_default()
        }
        Value::List(list) if matches!(list.len(), 2 | 4) => {
            let numbers = list.iter().map(|item| cx.as_number(item));
            match (numbers.collect::<Result<Option<_>>>()?, &*list) {
                (Some(numbers), _) => numbers,
                (None, [a, b]) => {
                    let corners = cx.nested(|| Ok([coordinates(cx, a)?, coordinates(cx, b)?]))?;
                    if corners.iter().all(|it| it.len() == 2) {
                        corners.concat()
                    } else {
                        Vec::new()
                    }
                }
                (None, _) => Vec::new(),
            }
        }
        _ => Vec::new(),
    })
}

fn lies_between(number: f64, one_end: f64, other_end: f64) -> bool {
    (one_end.min(other_end) - TOLERANCE..=one_end.max(other_end) + TOLERANCE).contains(&number)
}

pub fn is_within(cx: &Context, arguments: &[Value]) -> Result<Value> {
    let [inner, outer] = take(arguments);
    if let Value::Range(range) = cx.resolved(outer)? {
        return is_within_range(cx, inner, &range).map(Value::from);
    }
    let &[left, top, right, bottom] = &*coordinates(cx, outer)? else {
        return Err(cx.wrong_kind(Fault::Runtime, "a rectangle or a range", outer));
    };
    let points = coordinates(cx, inner)?;
    if !matches!(points.len(), 2 | 4) {
        return Err(cx.wrong_kind(Fault::Runtime, "a point or a rectangle", inner));
    }
    let is_inside =
        |at: &[f64]| lies_between(at[0], left, right) && lies_between(at[1], top, bottom);
    Ok(points.chunks(2).all(is_inside).into())
}

fn is_within_range(cx: &Context, value: &Value, range: &Range) -> Result<bool> {
    let bounds = &range.bounds;
    let point = match (cx.resolved(value)?, &bounds.scale) {
        (Value::Range(inner), _) => {
            let ends = [inner.bounds.first, inner.bounds.last];
            return Ok(ends.iter().all(|&end| lies_between(end, bounds.first, bounds.last)));
        }
        (_, Scale::Numbers) => cx.number(value)?,
        (_, Scale::Dates { .. }) => cx.date(value)?.seconds,
        (value, Scale::Characters) => {
            return cx.truth(is_between(cx, &[value, bounds.start.clone(), bounds.end.clone()])?);
        }
    };
    Ok(lies_between(point, bounds.first, bounds.last))
}

pub fn is_between(cx: &Context, arguments: &[Value]) -> Result<Value> {
    let [value, one_end, other_end, options] = take(arguments);
    let comparer = Options(options).comparer(cx)?;
    let (one, other) = (comparer.order(value, one_end)?, comparer.order(value, other_end)?);
    Ok((one.is_eq() || one != other).into())
}

pub fn is_multiple_of(cx: &Context, arguments: &[Value]) -> Result<Value> {
    let [number, divisor] = take(arguments);
    let (number, divisor) = (cx.number(number)?, cx.number(divisor)?);
    let nearest = if divisor == 0.0 { 0.0 } else { (number / divisor).round() * divisor };
    Ok(((number - nearest).abs() < TOLERANCE).into())
}
