//! Storing into, inserting at and deleting chunks.

use std::ops::Range;
use std::rc::Rc;

use reenact_core::Result;
use reenact_syntax::sensetalk::builtins::Property;

use super::{Chunk, Selection, Span, Splitter, Unit, View};
use crate::place::{Edit, Step, Walk};
use crate::value::{List, Text};
use crate::{Context, Nesting, Placement, Value};

/// The chunks that one edit applies to.
#[derive(Clone, Copy)]
struct Target {
    first: isize,
    last: isize,
    /// Whether this is a range of chunks, even if of one.
    is_run: bool,
}

impl Target {
    fn one(position: isize) -> Self {
        Self { first: position, last: position, is_run: false }
    }

    /// The positions that are not before the start.
    fn indexes(self) -> Range<usize> {
        let first = self.first.max(0) as usize;
        first..first.max(self.last.saturating_add(1).max(0) as usize)
    }

    /// The positions that exist among `len`.
    fn within(self, len: usize) -> Range<usize> {
        let indexes = self.indexes();
        indexes.start.min(len)..indexes.end.min(len)
    }

    /// How many chunks are missing between this and the first, if it lies before them all.
    fn gap_before(self) -> Option<usize> {
        (self.first < 0 && self.last < 0).then(|| self.last.unsigned_abs() - 1)
    }
}

impl<'e> Walk<'_, 'e> {
    pub(crate) fn descend_chunk(
        &mut self,
        value: &mut Value,
        chunk: &Chunk,
        rest: &[Step],
        edit: Edit<'e>,
    ) -> Result<()> {
        let cx = self.cx;
        if matches!(chunk.chunks.unit, Unit::Key | Unit::Value) {
            return Err(cx.bad_operand("keys and values are changed by name, not by position"));
        }
        let mut chunks = chunk.chunks.clone();
        if matches!(edit, Edit::Insert(..)) && rest.is_empty() && chunks.unit == Unit::Item {
            chunks.unit = Unit::ListItem;
        }
        let mut view = cx.view(&chunks, value.clone())?;
        let selection = cx.select(&chunk.which, &view)?;
        let is_foreign = matches!((&*value, &view), (Value::Foreign(_), View::Sequence(_)));
        let foreign = is_foreign.then(|| value.clone());
        // The view must be the only owner, or the edit would copy.
        *value = Value::EMPTY;
        let outcome = match selection {
            Selection::One(position) => {
                self.edit_view(&mut view, Target::one(position), rest, edit)
            }
            Selection::Run(first, last) => {
                self.edit_view(&mut view, Target { first, last, is_run: true }, rest, edit)
            }
            Selection::Listed(positions) | Selection::Stepped(positions) => {
                let mut numbered: Vec<_> = positions.into_iter().enumerate().collect();
                // From the back, one edit does not move the chunks of the next.
                numbered.sort_by_key(|&(_, position)| std::cmp::Reverse(position));
                if matches!(edit, Edit::Delete) {
                    numbered.dedup_by_key(|&mut (_, position)| position);
                }
                numbered.into_iter().try_for_each(|(index, position)| {
                    self.edit_view(&mut view, Target::one(position), rest, edit.share(index))
                })
            }
        };
        *value = view.into_value();
        if let Some(foreign) = foreign {
            let items = std::mem::replace(value, foreign);
            outcome?;
            *value = cx.with_items(value, items)?;
            return Ok(());
        }
        outcome
    }

    fn edit_view(
        &mut self,
        view: &mut View,
        target: Target,
        rest: &[Step],
        edit: Edit<'e>,
    ) -> Result<()> {
        let is_missing = || target.indexes().next().and_then(|first| view.get(first)).is_none();
        if matches!(edit, Edit::Delete) && is_missing() {
            return Ok(());
        }
        match view {
            View::Sequence(list) => self.edit_list(self.cx.items_mut(list)?, target, rest, edit),
            View::Text(text, splitter) if rest.is_empty() && matches!(edit, Edit::Delete) => {
                delete_text(text, splitter, target.indexes());
                Ok(())
            }
            View::Text(text, splitter) => {
                let span = reach(self.cx, text, splitter, target)?;
                let mut part = text[span.clone()].into();
                self.descend(&mut part, rest, edit)?;
                text.splice(span, &self.cx.text(&part)?);
                Ok(())
            }
            View::Bytes(bytes) => {
                let bytes = Rc::make_mut(bytes);
                self.cx.room_for(target.indexes().start)?;
                bytes.resize(bytes.len().max(target.indexes().start), 0);
                let span = target.within(bytes.len());
                let mut part = Value::data(&bytes[span.clone()]);
                self.descend(&mut part, rest, edit)?;
                bytes.splice(span, self.cx.bytes(&part)?.iter().copied());
                Ok(())
            }
        }
    }

    fn edit_list(
        &mut self,
        list: &mut List,
        mut target: Target,
        rest: &[Step],
        edit: Edit<'e>,
    ) -> Result<()> {
        let cx = self.cx;
        if let Some(gap) = target.gap_before() {
            // `insert x after item 0` needs no room made.
            let is_insertion =
                matches!(edit, Edit::Insert(_, Placement::Before | Placement::After, _));
            cx.room_for(gap)?;
            list.splice(0..0, &vec![Value::Unassigned; gap + usize::from(!is_insertion)]);
            target = Target { first: 0, last: -isize::from(is_insertion), ..target };
        }
        let start = target.indexes().start;
        cx.room_for(start)?;
        list.grow_to(start);
        let span = target.within(list.len());
        match (edit, rest.is_empty()) {
            (Edit::Delete, true) => list.splice(span, &[]),
            (Edit::Store(new, nesting), true)
                if target.is_run || nesting == Nesting::ItemByItem =>
            {
                list.splice(span, &cx.spread(new, nesting)?);
            }
            (Edit::Insert(new, side, nesting), true)
                if target.is_run || side != Placement::Into =>
            {
                let at = if side == Placement::Before { span.start } else { span.end };
                list.splice(at..at, &cx.spread(new, nesting)?);
            }
            (edit, _) if target.is_run => {
                let mut part = Value::list(list[span.clone()].iter().cloned());
                self.descend(&mut part, rest, edit)?;
                list.splice(span, &cx.items(part)?);
            }
            (edit, _) => {
                list.grow_to(start + 1);
                self.descend(&mut list.items_mut()[start], rest, edit)?;
            }
        }
        Ok(())
    }
}

/// Takes the delimiter after the chunks with them, or the one before if they are the last.
fn delete_text(text: &mut Text, splitter: &Splitter, indexes: Range<usize>) {
    let Some(span) = splitter.run(text, indexes.clone()) else { return };
    let previous = || splitter.nth(text, indexes.start.checked_sub(1)?);
    let span = match (splitter.nth(text, indexes.end), splitter) {
        (Some(next), _) => span.start..next.start,
        (None, Splitter::Characters) => span,
        (None, _) => previous().map_or(span.start..text.len(), |previous| previous.end..span.end),
    };
    text.splice(span, "");
}

/// The span of `target`, after filling the text out if that lies beyond either end.
fn reach(cx: &Context, text: &mut Text, splitter: &Splitter, target: Target) -> Result<Span> {
    let indexes = target.indexes();
    if let Some(gap) = target.gap_before() {
        let (filling, separator) = filler(cx, splitter, gap)?;
        text.splice(0..0, &format!("{}{filling}", if text.is_empty() { "" } else { &separator }));
        return Ok(0..0);
    }
    if let Some(span) = splitter.run(text, indexes.clone()) {
        return Ok(span);
    }
    if let Some(first) = splitter.nth(text, indexes.start) {
        return Ok(first.start..first.start);
    }
    let count = splitter.count(text);
    let (filling, separator) = filler(cx, splitter, indexes.start - count)?;
    let last = count.checked_sub(1).and_then(|last| splitter.nth(text, last));
    if last.is_some_and(|last| last.end == text.len()) {
        text.push(&separator);
    }
    text.push(&filling);
    Ok(text.len()..text.len())
}

/// `count` stand-in chunks, each with its separator after it, and that separator.
fn filler(cx: &Context, splitter: &Splitter, count: usize) -> Result<(String, Text)> {
    cx.room_for(count)?;
    let (chunk, separator) = match splitter {
        Splitter::Characters => {
            let filler = cx.text(&cx.global_property(Property::CharacterFiller))?;
            return Ok((filler.chars().cycle().take(count).collect(), Text::EMPTY));
        }
        Splitter::Items(delimiter) => (Text::EMPTY, delimiter.clone()),
        Splitter::Lines(_) => (Text::EMPTY, cx.text(&cx.global_property(Property::LineFiller))?),
        Splitter::Words(_) => match &*cx.items(cx.global_property(Property::WordFiller))? {
            [word, separator, ..] => (cx.text(word)?, cx.text(separator)?),
            [word] => (cx.text(word)?, splitter.separator()),
            [] => (Text::EMPTY, splitter.separator()),
        },
    };
    cx.room_for_text(count.saturating_mul(chunk.len() + separator.len()))?;
    Ok((format!("{chunk}{separator}").repeat(count), separator))
}
