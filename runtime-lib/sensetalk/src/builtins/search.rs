//! Finding and replacing texts and patterns.

use std::ops::Range;
use std::rc::Rc;

use reenact_core::Result;

use super::{Options, take};
use crate::chunk::Splitter;
use crate::operators::Comparer;
use crate::pattern::{Match, Part, Pattern};
use crate::value::{self, Props, Text};
use crate::{Context, Value};

pub fn pattern(cx: &Context, arguments: &[Value]) -> Result<Value> {
    let [source, template] = take(arguments);
    let holes = arguments.iter().skip(2).map(|hole| match cx.resolved(hole)? {
        pattern @ Value::Pattern(_) => Ok(pattern),
        other => cx.text(&other).map(Value::Text),
    });
    let holes = holes.collect::<Result<Vec<_>>>()?;
    let parts = holes.iter().filter_map(|hole| match hole {
        Value::Pattern(pattern) => Some(Part::Pattern(pattern)),
        Value::Text(text) => Some(Part::Text(text)),
        _ => None,
    });
    match Pattern::new(&cx.text(source)?, &cx.text(template)?, &parts.collect::<Vec<_>>()) {
        Ok(pattern) => Ok(Value::Pattern(Rc::new(pattern))),
        Err(error) => Err(cx.bad_operand(error.to_string())),
    }
}

/// A search that starts beyond a position, which counts from 1, or back from -1.
struct Search<'a> {
    comparer: Comparer<'a>,
    target: &'a Value,
    source: Value,
    beyond: isize,
    backwards: bool,
}

impl<'a> Search<'a> {
    /// From `offset(target, source, beyond, caseSensitive, backwards)`.
    fn of_call(cx: &'a Context, arguments: &'a [Value]) -> Result<Self> {
        let [target, source, beyond, case, backwards] = take(arguments);
        let comparer = match case.is_blank() {
            true => cx.comparing(),
            false => cx.comparing().case_sensitive(cx.condition(case)?),
        };
        let (beyond, backwards) = (cx.integer(beyond)?, cx.condition(backwards)?);
        Ok(Self { comparer, target, source: cx.resolved(source)?, beyond, backwards })
    }

    fn of_phrase(cx: &'a Context, arguments: &'a [Value]) -> Result<Self> {
        let [target, source, options] = take(arguments);
        let options = Options(options);
        let (comparer, backwards) = (options.comparer(cx)?, options.get("before").is_some());
        let beyond = match options.get("before").or(options.get("after")) {
            None => 0,
            Some(Value::Text(end)) if &**end == "end" => {
                if backwards {
                    0
                } else {
                    isize::MAX
                }
            }
            Some(position) => cx.integer(position)?,
        };
        Ok(Self { comparer, target, source: cx.resolved(source)?, beyond, backwards })
    }

    /// The positions from 0 at which a match may start, in a source of `len()` parts.
    fn starts(&self, len: impl Fn() -> usize) -> Range<usize> {
        let beyond = match self.beyond {
            ..0 => len().saturating_add_signed(self.beyond + 1),
            beyond => beyond as usize,
        };
        match self.backwards {
            true if self.beyond != 0 => 0..beyond.saturating_sub(1),
            true => 0..usize::MAX,
            false => beyond..usize::MAX,
        }
    }

    /// The positions from 0 that each match covers, and the match if the source is text.
    fn all(&self) -> Result<Vec<(Range<usize>, Option<Match>)>> {
        let cx = self.comparer.cx;
        let mut found = Vec::new();
        if self.source.is_sequence() {
            let (items, run) = (cx.items(self.source.clone())?, self.comparer.run_of(self.target)?);
            for start in 0..items.len() {
                if self.comparer.starts_with_run(&items[start..], &run)? {
                    found.push((start..start + run.len(), None));
                }
            }
        } else {
            let text = cx.text(&self.source)?;
            let (mut offset, mut start) = (0, 0);
            for place in self.comparer.find_all(&text, self.target)? {
                start += text[offset..place.range.start].chars().count();
                offset = place.range.start;
                found.push((start..start + text[place.range.clone()].chars().count(), Some(place)));
            }
        }
        let len = self.len()?;
        let starts = self.starts(|| len);
        found.retain(|(positions, _)| starts.contains(&positions.start));
        Ok(found)
    }

    fn len(&self) -> Result<usize> {
        match self.source.sequence_len() {
            Some(len) => Ok(len),
            None => Ok(Splitter::Characters.count(&self.comparer.cx.text(&self.source)?)),
        }
    }

    /// The first and last positions of the nearest match, as the script counts them, or zeros.
    fn nearest(&self) -> Result<(f64, f64)> {
        let cx = self.comparer.cx;
        let found = match cx.resolved(self.target)? {
            Value::Pattern(_) => self.nearest_of_all()?,
            _ if self.source.is_sequence() => self.nearest_of_all()?,
            target => self.nearest_text(&cx.text(&self.source)?, &cx.text(&target)?),
        };
        let origin = if self.beyond < 0 { self.len()? as f64 + 1.0 } else { 0.0 };
        Ok(found.map_or((0.0, 0.0), |it| (it.start as f64 + 1.0 - origin, it.end as f64 - origin)))
    }

    fn nearest_of_all(&self) -> Result<Option<Range<usize>>> {
        let mut found = self.all()?.into_iter().map(|(positions, _)| positions);
        Ok(if self.backwards { found.next_back() } else { found.next() })
    }

    fn nearest_text(&self, text: &Text, part: &str) -> Option<Range<usize>> {
        let starts = self.starts(|| Splitter::Characters.count(text));
        let byte =
            |position| Splitter::Characters.nth(text, position).map_or(text.len(), |it| it.start);
        let from = if starts.start == 0 { 0 } else { byte(starts.start) };
        let found = match self.backwards {
            true => self.comparer.find_back(text, part, byte(starts.end)),
            false => self.comparer.find(text, part, from),
        }?;
        let start = starts.start + text[from..found.start].chars().count();
        Some(start..start + text[found].chars().count())
    }

    fn list(
        &self,
        describe: impl Fn(&Text, Range<usize>, Option<Match>) -> Value,
    ) -> Result<Value> {
        let text = if self.source.is_sequence() {
            Text::EMPTY
        } else {
            self.comparer.cx.text(&self.source)?
        };
        Ok(Value::list(self.all()?.into_iter().map(|(at, found)| describe(&text, at, found))))
    }

    fn matched(&self, text: &str, positions: &Range<usize>, found: Option<&Match>) -> Value {
        match found {
            Some(found) => text[found.range.clone()].into(),
            None if positions.len() == 1 => {
                self.source.sequence_item(positions.start).unwrap_or_default()
            }
            None => self.target.clone(),
        }
    }
}

fn range_value((first, last): (f64, f64)) -> Value {
    Value::Range(value::Range::of_positions(first, last))
}

fn covering(positions: Range<usize>) -> Value {
    range_value((positions.start as f64 + 1.0, positions.end as f64))
}

pub fn offset(cx: &Context, arguments: &[Value]) -> Result<Value> {
    Ok(Search::of_call(cx, arguments)?.nearest()?.0.into())
}

pub fn range(cx: &Context, arguments: &[Value]) -> Result<Value> {
    Search::of_call(cx, arguments)?.nearest().map(range_value)
}

pub fn offset_of(cx: &Context, arguments: &[Value]) -> Result<Value> {
    Ok(Search::of_phrase(cx, arguments)?.nearest()?.0.into())
}

pub fn range_of(cx: &Context, arguments: &[Value]) -> Result<Value> {
    Search::of_phrase(cx, arguments)?.nearest().map(range_value)
}

pub fn every_offset(cx: &Context, arguments: &[Value]) -> Result<Value> {
    Search::of_phrase(cx, arguments)?.list(|_, positions, _| (positions.start + 1).into())
}

pub fn every_range(cx: &Context, arguments: &[Value]) -> Result<Value> {
    Search::of_phrase(cx, arguments)?.list(|_, positions, _| covering(positions))
}

pub fn every_occurrence(cx: &Context, arguments: &[Value]) -> Result<Value> {
    let search = Search::of_phrase(cx, arguments)?;
    search.list(|text, positions, found| search.matched(text, &positions, found.as_ref()))
}

pub fn every_match(cx: &Context, arguments: &[Value]) -> Result<Value> {
    let search = Search::of_phrase(cx, arguments)?;
    search.list(|text, positions, found| {
        let mut description = Props::default();
        description.set("text", search.matched(text, &positions, found.as_ref()));
        if let Some(found) = &found {
            // A capture in a look-behind lies before the match.
            let position = |byte: usize| match text.get(found.range.start..byte) {
                Some(between) => positions.start + between.chars().count(),
                None => positions.start - text[byte..found.range.start].chars().count(),
            };
            for (name, bytes) in &found.captures {
                description.set(name, &text[bytes.clone()]);
                let range = covering(position(bytes.start)..position(bytes.end));
                description.set(&format!("{name}_range"), range);
            }
        }
        description.set("text_range", covering(positions));
        description.into()
    })
}

/// Replaces in every text that a value holds, at any depth, numbering the occurrences throughout.
struct Replacement<'a> {
    comparer: Comparer<'a>,
    old: Value,
    new: Text,
    chosen: Range<usize>,
    seen: usize,
    replaced: usize,
}

impl Replacement<'_> {
    fn apply(&mut self, value: &mut Value) -> Result<()> {
        let cx = self.comparer.cx;
        match value {
            Value::List(list) => {
                cx.nested(|| list.items_mut().iter_mut().try_for_each(|it| self.apply(it)))
            }
            Value::Props(props) => {
                cx.nested(|| props.values_mut().try_for_each(|it| self.apply(it)))
            }
            _ => self.apply_to_text(value),
        }
    }

    fn apply_to_text(&mut self, value: &mut Value) -> Result<()> {
        let cx = self.comparer.cx;
        let text = cx.text(value)?;
        let (mut changed, mut copied, before) = (String::new(), 0, self.replaced);
        for found in self.comparer.find_all(&text, &self.old)? {
            if self.chosen.contains(&self.seen) {
                changed.push_str(&text[copied..found.range.start]);
                match self.old {
                    Value::Pattern(_) => changed.push_str(&found.expand(&text, &self.new)),
                    _ => changed.push_str(&self.new),
                }
                cx.room_for_text(changed.len())?;
                copied = found.range.end;
                self.replaced += 1;
            }
            self.seen += 1;
        }
        if self.replaced > before {
            *value = (changed + &text[copied..]).into();
        }
        Ok(())
    }
}

pub fn replace_text(cx: &Context, arguments: &[Value]) -> Result<Value> {
    let [source, old, new, options] = take(arguments);
    let (options, mut source) = (Options(options), cx.resolved(source)?);
    let (comparer, old, new) = (options.comparer(cx)?, cx.resolved(old)?, cx.text(new)?);
    let mut replacement = Replacement { comparer, old, new, chosen: 0..0, seen: 0, replaced: 0 };
    if options.get("last").or(options.get("index")).is_some() {
        replacement.apply(&mut source)?;
    }
    let total = std::mem::take(&mut replacement.seen);
    let count = |value| cx.integer(value).map(|count| count.max(0) as usize);
    replacement.chosen = match ["first", "last", "index"].map(|key| options.get(key)) {
        [Some(first), ..] => 0..count(first)?,
        [_, Some(last), _] => total.saturating_sub(count(last)?)..total,
        [.., Some(index)] => {
            usize::try_from(cx.position(index, &|| total)?).map_or(0..0, |at| at..at + 1)
        }
        _ => 0..usize::MAX,
    };
    replacement.apply(&mut source)?;
    cx.set_result(replacement.replaced.into())?;
    Ok(source)
}
