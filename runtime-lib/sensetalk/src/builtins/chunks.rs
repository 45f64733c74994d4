//! Looking for a value among chunks, and splitting and joining.

use reenact_core::Result;

use super::{Options, take};
use crate::chunk::{Splitter, View};
use crate::print::{Layout, Printer, Quoting};
use crate::search::Anchor;
use crate::value::{Props, Text};
use crate::{Chunks, Context, Value};

/// The number of the first chunk of the source that is, or contains, the target.
fn find_chunk(cx: &Context, arguments: &[Value]) -> Result<Option<usize>> {
    let [target, source, options] = take(arguments);
    let options = Options(options);
    let (comparer, containing) = (options.comparer(cx)?, options.is_on(cx, "containing")?);
    for (index, chunk) in cx.view(&options.chunks(cx)?, source.clone())?.iter().enumerate() {
        cx.frame.checkpoint()?;
        let is_found = match containing {
            true => comparer.contains(&chunk, target, Anchor::Anywhere)?,
            false => comparer.is_match(&chunk, target)?,
        };
        if is_found {
            return Ok(Some(index + 1));
        }
    }
    Ok(None)
}

pub fn is_among(cx: &Context, arguments: &[Value]) -> Result<Value> {
    Ok(find_chunk(cx, arguments)?.is_some().into())
}

pub fn chunk_number(cx: &Context, arguments: &[Value]) -> Result<Value> {
    Ok(find_chunk(cx, arguments)?.unwrap_or(0).into())
}

pub fn count_occurrences(cx: &Context, arguments: &[Value]) -> Result<Value> {
    let [target, source, options] = take(arguments);
    let (options, source) = (Options(options), cx.resolved(source)?);
    let chunks = match (options.get("unit"), &source) {
        (Some(_), _) | (_, Value::List(_) | Value::Range(_)) => options.chunks(cx)?,
        (_, Value::Props(_)) => Chunks::VALUES,
        _ => Chunks::CHARACTERS,
    };
    let comparer = options.comparer(cx)?;
    let count = match cx.view(&chunks, source)? {
        // Among characters, a longer text counts too.
        View::Text(text, Splitter::Characters) => comparer.find_all(&text, target)?.len(),
        view => view.iter().try_fold(0, |count, chunk| {
            cx.frame.checkpoint()?;
            comparer.is_match(&chunk, target).map(|is_match| count + usize::from(is_match))
        })?,
    };
    Ok(count.into())
}

pub fn split(cx: &Context, arguments: &[Value]) -> Result<Value> {
    split_by(cx, take::<1>(arguments)[0], arguments.get(1), arguments.get(2))
}

pub fn split_text(cx: &Context, arguments: &[Value]) -> Result<Value> {
    let [text, options] = take(arguments);
    split_by(cx, text, Options(options).get("delimiter"), Options(options).get("keyDelimiter"))
}

fn split_by(
    cx: &Context,
    text: &Value,
    delimiter: Option<&Value>,
    key_delimiter: Option<&Value>,
) -> Result<Value> {
    let usual = cx.options().item_delimiter.clone().into();
    let text = cx.text(text)?;
    let parts = pieces(cx, &text, delimiter.unwrap_or(&usual))?;
    let Some(key_delimiter) = key_delimiter else {
        return Ok(Value::list(parts.into_iter().map(Value::from)));
    };
    let key_delimiter = cx.text(key_delimiter)?;
    let mut props = Props::default();
    for entry in parts.into_iter().filter(|entry| !entry.is_empty()) {
        let (key, value) = entry.split_once(&*key_delimiter).unwrap_or((entry, ""));
        match props.entry(key) {
            first @ Value::Unassigned => *first = value.into(),
            Value::List(several) => several.push(value.into()),
            one => *one = Value::list([one.clone(), value.into()]),
        }
    }
    Ok(props.into())
}

fn pieces<'t>(cx: &Context, text: &'t str, delimiter: &Value) -> Result<Vec<&'t str>> {
    if text.is_empty() {
        return Ok(Vec::new());
    }
    if let pattern @ Value::Pattern(_) = cx.resolved(delimiter)? {
        let mut start = 0;
        let found = cx.comparing().find_all(text, &pattern)?.into_iter();
        let ends = found.map(|it| it.range).chain(std::iter::once(text.len()..text.len()));
        return Ok(ends
            .map(|end| &text[std::mem::replace(&mut start, end.end)..end.start])
            .collect());
    }
    Ok(match &*cx.text(delimiter)? {
        "" => text.split_inclusive(|_| true).collect(),
        delimiter => text.split(delimiter).collect(),
    })
}

pub fn join(cx: &Context, arguments: &[Value]) -> Result<Value> {
    join_by(cx, take::<1>(arguments)[0], [1, 2, 3].map(|index| arguments.get(index)))
}

pub fn join_items(cx: &Context, arguments: &[Value]) -> Result<Value> {
    let [source, options] = take(arguments);
    join_by(
        cx,
        source,
        ["delimiter", "keyDelimiter", "quotes"].map(|key| Options(options).get(key)),
    )
}

fn join_by(cx: &Context, source: &Value, options: [Option<&Value>; 3]) -> Result<Value> {
    let [delimiter, key_delimiter, quotes] = options;
    let quoting = quotes.map_or(Ok(Quoting::None), |quotes| cx.quoting(quotes))?;
    let mut printer = Printer::by_properties(cx)?.for_joining();
    for layout in [&mut printer.list, &mut printer.props] {
        *layout = Layout {
            separator: delimiter.map_or(Ok(layout.separator.clone()), |it| cx.text(it))?,
            prefix: Text::EMPTY,
            suffix: Text::EMPTY,
            indent: Text::EMPTY,
            quoting: quoting.clone(),
        };
    }
    if delimiter.is_some() {
        printer.key_separator = key_delimiter.map_or(Ok(Text::EMPTY), |it| cx.text(it))?;
    }
    let source = match cx.resolved(source)? {
        props @ Value::Props(_) => props,
        other => cx.items(other)?.into(),
    };
    Ok(printer.print(&source)?.into())
}
