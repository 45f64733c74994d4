//! `read`, `write` and `seek`.

use std::fs::File;
use std::io::{self, Seek, SeekFrom, Write};
use std::time::Duration;

use reenact_core::{Failure, Result, lock};

use super::binary::Layout;
use super::reader::{Reading, Shortfall};
use super::{Head, Link, Stream};
use crate::builtins::{Options, take};
use crate::exception::Fault;
use crate::library::files::cause;
use crate::{Context, Property, Value};

impl Stream {
    fn cannot(&self, cx: &Context, action: &str, why: &str) -> Failure {
        let fault = match self.link {
            Link::Socket(..) => Fault::Socket,
            Link::Process { .. } => Fault::Process,
            Link::File { .. } | Link::Device(_) => Fault::File,
        };
        cx.raise(fault, format!("cannot {action} the {} \"{}\": {why}", self.kind, self.name))
    }

    /// Gives `None` for what is not a file, and so has no position.
    fn with_file<T>(
        &self,
        cx: &Context,
        action: &str,
        act: impl FnOnce(&mut File) -> io::Result<T>,
    ) -> Result<Option<T>> {
        let outcome = self.reader.borrow_mut().file().and_then(|file| file.map(act).transpose());
        outcome.map_err(|error| self.cannot(cx, action, &cause(&error)))
    }

    /// A position before the start is the start.
    fn seek(&self, cx: &Context, origin: SeekFrom, bytes: isize) -> Result<()> {
        let moved = self.with_file(cx, "seek in", |file| {
            let position = file.seek(origin)?.saturating_add_signed(bytes as i64);
            file.seek(SeekFrom::Start(position))
        });
        moved.map(drop)
    }

    /// `at` counts from 1.
    fn go_to(&self, cx: &Context, at: Option<&Value>) -> Result<()> {
        match at {
            Some(at) if cx.is_end(&cx.text(at)?) => self.seek(cx, SeekFrom::End(0), 0),
            Some(at) => match cx.integer(at)? {
                back @ ..0 => self.seek(cx, SeekFrom::End(0), back),
                forward => self.seek(cx, SeekFrom::Start(0), forward - 1),
            },
            None => Ok(()),
        }
    }
}

impl Context<'_> {
    fn is_end(&self, text: &str) -> bool {
        matches!(self.global_property(Property::EndValue), Value::Text(end) if *end == *text)
    }
}

pub fn seek_stream(cx: &Context, arguments: &[Value]) -> Result<Value> {
    let [name, position, options] = take(arguments);
    let (is_end, stream) = (cx.is_end(&cx.text(position)?), cx.stream("file", name)?);
    let bytes = if is_end { 0 } else { cx.integer(position)? };
    let origin = match Options(options).get("from").map(|it| cx.text(it)).transpose()?.as_deref() {
        Some("current") => SeekFrom::Current(0),
        Some("end") => SeekFrom::End(0),
        None if is_end || bytes < 0 => SeekFrom::End(0),
        _ => SeekFrom::Start(0),
    };
    stream.seek(cx, origin, bytes).map(|()| Value::EMPTY)
}

/// The options of a `read`.
#[derive(Default)]
struct Wanted<'a> {
    at: Option<&'a Value>,
    count: Option<&'a Value>,
    timeout: Option<&'a Value>,
    unit: Option<&'a Value>,
    until: Option<&'a Value>,
}

impl<'a> Wanted<'a> {
    /// In one pass, since a script may read millions of times.
    fn of(options: &'a Value) -> Self {
        let mut wanted = Self::default();
        let Value::Props(options) = options else { return wanted };
        for (key, value) in options.iter() {
            *match &**key {
                "at" => &mut wanted.at,
                "count" => &mut wanted.count,
                "timeout" => &mut wanted.timeout,
                "type" => &mut wanted.unit,
                "until" => &mut wanted.until,
                _ => continue,
            } = Some(value);
        }
        wanted
    }
}

pub fn read_stream(cx: &Context, arguments: &[Value]) -> Result<Value> {
    let [kind, name, options] = take(arguments);
    let (kind, wanted, setting) = (&*cx.text(kind)?, Wanted::of(options), cx.encoding());
    let limit =
        || cx.duration(wanted.timeout.unwrap_or(&cx.global_property(Property::ReadTimeout)));
    let encoding = setting.for_writing().encoding;
    if kind == "input" {
        return read(cx, cx.standard_input()?.reading(cx, encoding, limit()?), &wanted, true, &[]);
    }
    let stream = cx.stream(kind, name)?;
    if !stream.may_read {
        return Err(stream.cannot(cx, "read from", "it is open only for writing"));
    }
    stream.go_to(cx, wanted.at)?;
    let mut reader = stream.reader.borrow_mut();
    let Link::File { head, .. } = &stream.link else {
        return read(cx, reader.reading(cx, encoding, limit()?), &wanted, kind == "file", &[]);
    };
    let saved = head.borrow_mut().saved(cx, setting).unwrap_or(setting.for_writing());
    let mark = if !saved.mark.is_empty() && reader.is_at_start() { saved.mark } else { &[] };
    read(cx, reader.reading(cx, saved.encoding, Duration::MAX), &wanted, true, mark)
}

/// `has_end` says that the end is worth waiting for. `mark` is not a part of the text.
fn read(
    cx: &Context,
    mut reading: Reading,
    wanted: &Wanted,
    has_end: bool,
    mark: &[u8],
) -> Result<Value> {
    let count = wanted.count.map_or(Ok(1), |count| cx.integer(count))?.max(0) as usize;
    let unit = wanted.unit.map(|unit| cx.text(unit)).transpose()?;
    let unit = unit.as_deref().unwrap_or("character");
    let is_chunk = ["char", "word", "line", "item", "text"].iter().any(|it| unit.starts_with(it));
    let layout = if is_chunk { None } else { Layout::named(unit) };
    if is_chunk && !mark.is_empty() {
        reading.skip(mark)?;
    }
    let until = wanted.until.map(|until| cx.text(until)).transpose()?;
    let value = match (until, unit.trim_end_matches('s')) {
        (Some(until), _) if until.is_empty() || cx.is_end(&until) => {
            if has_end { reading.rest()? } else { reading.available()? }.into()
        }
        (Some(until), _) => reading.through(&[&until], 1)?.0.into(),
        (None, _) if let Some(layout) = layout => {
            let values = reading.values(count, layout.size)?.chunks(layout.size);
            Value::list(values.map(|bytes| layout.read(bytes).into()))
        }
        (None, "byte") => Value::data(reading.values(count, 1)?),
        (None, "character" | "char") => reading.characters(count)?.into(),
        (None, "word") => reading.words(count, &cx.options().words.delimiters)?.into(),
        (None, "line") => chunks(&mut reading, &cx.options().line_ends, count)?,
        (None, "item" | "text item") => {
            chunks(&mut reading, std::slice::from_ref(&cx.options().item_delimiter), count)?
        }
        _ => return cx.unsupported(&format!("reading a `{unit}`")),
    };
    cx.set_result(match reading.shortfall {
        Some(Shortfall::End) => "eof".into(),
        Some(Shortfall::TimeOut) => "time out".into(),
        None => Value::EMPTY,
    })?;
    Ok(value)
}

/// The last delimiter is read, but not given.
fn chunks(reading: &mut Reading, delimiters: &[crate::value::Text], count: usize) -> Result<Value> {
    let delimiters: Vec<&str> = delimiters.iter().map(|it| &**it).collect();
    let (mut text, mut last) = reading.through(&delimiters, count.saturating_sub(1))?;
    if count > 0 && reading.shortfall.is_none() {
        let (chunk, end) = reading.through(&delimiters, 1)?;
        // The last chunk of all is whole without a delimiter.
        reading.shortfall.take_if(|why| *why == Shortfall::End && !chunk.is_empty());
        (text, last) = (if text.is_empty() { chunk } else { text + &chunk }, end);
    }
    let last = last.or_else(|| delimiters.iter().copied().find(|&it| text.ends_with(it)));
    Ok(text.strip_suffix(last.unwrap_or_default()).unwrap_or(&text).into())
}

pub fn write_stream(cx: &Context, arguments: &[Value]) -> Result<Value> {
    let [kind, name, value, options] = take(arguments);
    let (kind, options) = (&*cx.text(kind)?, Options(options));
    let value = match options.get("type") {
        Some(layout) => as_numbers(cx, value, layout)?,
        None => cx.resolved(value)?,
    };
    if let "output" | "error" = kind {
        let console = cx.frame.run().console();
        let stream =
            if kind == "output" { reenact_core::Stream::Output } else { reenact_core::Stream::Log };
        let written = match &value {
            Value::Data(bytes) => match str::from_utf8(bytes) {
                Ok(text) => console.write(stream, text),
                Err(_) => {
                    return cx
                        .unsupported(&format!("writing bytes that are not text to the {kind}"));
                }
            },
            other => console.write(stream, &cx.text(other)?),
        };
        return written.map(|()| Value::EMPTY).map_err(|failure| cx.frame.locate(failure));
    }
    let stream = cx.stream(kind, name)?;
    if !stream.may_write {
        return Err(stream.cannot(cx, "write to", "it is open only for reading"));
    }
    stream.go_to(cx, options.get("at"))?;
    let encoded = |encoding| match &value {
        Value::Data(bytes) => Ok(bytes.to_vec()),
        other => cx.encode(&cx.text(other)?, encoding).map(|bytes| bytes.into_owned()),
    };
    let usual = cx.encoding().for_writing();
    match &stream.link {
        Link::File { head, cut } => {
            let saved = head.borrow_mut().saved(cx, cx.encoding()).unwrap_or(usual);
            let mut bytes = encoded(saved.encoding)?;
            let end = stream.with_file(cx, "write to", |file| {
                if !saved.mark.is_empty()
                    && !matches!(value, Value::Data(_))
                    && file.stream_position()? == 0
                {
                    bytes.splice(..0, saved.mark.iter().copied());
                    head.replace(Head::new(saved.mark.to_vec()));
                }
                file.write_all(&bytes)?;
                if cut.is_some() { file.stream_position() } else { Ok(0) }
            })?;
            cut.iter().for_each(|cut| cut.set(cut.get().max(end)));
        }
        Link::Device(pipe) | Link::Socket(pipe, _) | Link::Process { input: pipe, .. } => {
            let (pipe, bytes) = (pipe.clone(), encoded(usual.encoding)?);
            let limit = cx.duration(&cx.global_property(Property::ReadTimeout))?;
            // A short limit is for a quick look at what has arrived, and must not fail a write.
            let limit = limit.max(Duration::from_secs(1));
            match cx.within(limit, move || lock(&pipe).write_all(&bytes))? {
                Some(Ok(())) => {}
                Some(Err(error)) => return Err(stream.cannot(cx, "write to", &cause(&error))),
                None => {
                    return Err(stream.cannot(cx, "write to", "timed out, as it does not read"));
                }
            }
        }
    }
    Ok(Value::EMPTY)
}

fn as_numbers(cx: &Context, value: &Value, layout: &Value) -> Result<Value> {
    let name = cx.text(layout)?;
    let Some(layout) = Layout::named(&name) else {
        return cx.unsupported(&format!("writing as `{name}`"));
    };
    let (mut numbers, mut bytes) = (Vec::new(), Vec::new());
    cx.gather_numbers(value, &mut numbers)?;
    for number in numbers {
        let too_large =
            || cx.raise(Fault::InvalidNumber, format!("{number} does not fit in {name}"));
        bytes.extend(layout.write(number).ok_or_else(too_large)?);
    }
    Ok(Value::Data(bytes.into()))
}
