//! A value seen as a series of chunks.

use std::rc::Rc;

use reenact_core::Result;

use super::{Chunks, Splitter, Unit, Words};
use crate::value::Text;
use crate::{Context, Value};

pub(crate) enum View {
    Text(Text, Splitter),
    /// A list or a range.
    Sequence(Value),
    Bytes(Rc<Vec<u8>>),
}

impl Context<'_> {
    pub(crate) fn view(&self, chunks: &Chunks, source: Value) -> Result<View> {
        let source = self.resolve(source)?;
        if let Some(splitter) = self.splitter(chunks, &source)? {
            return Ok(View::Text(self.take_text(source)?, splitter));
        }
        Ok(match chunks.unit {
            Unit::Byte => View::Bytes(self.bytes(&source)?),
            _ if source.is_sequence() && chunks.unit != Unit::Key => View::Sequence(source),
            Unit::Key => View::Sequence(Value::list(self.props(&source)?.keys())),
            Unit::Value => View::Sequence(Value::list(self.props(&source)?.values().cloned())),
            _ => View::Sequence(self.items(source)?.into()),
        })
    }

    /// How `source` is split, if these chunks of it are parts of a text.
    #[inline]
    pub(super) fn splitter(&self, chunks: &Chunks, source: &Value) -> Result<Option<Splitter>> {
        let is_collection = source.is_sequence()
            || source.is_object()
            || matches!(source, Value::Foreign(foreign) if foreign.get().items().is_some());
        Ok(Some(match (chunks.unit, &chunks.delimiter) {
            (Unit::ListItem | Unit::Byte | Unit::Key | Unit::Value, _) => return Ok(None),
            (Unit::Item, None) if is_collection => return Ok(None),
            (Unit::Item | Unit::TextItem, given) => {
                let delimiter = match given {
                    Some(delimiter) => self.text(delimiter)?,
                    None => self.options().item_delimiter.clone(),
                };
                return Ok((!delimiter.is_empty()).then_some(Splitter::Items(delimiter)));
            }
            (Unit::Character, _) => Splitter::Characters,
            (Unit::Line, None) => Splitter::Lines(self.options().line_ends.clone()),
            (Unit::Line, Some(ends)) => Splitter::Lines(self.line_ends(ends)?),
            (Unit::Word, None) => Splitter::Words(self.options().words.clone()),
            (Unit::Word, Some(delimiters)) => Splitter::Words(Rc::new(Words::new(
                self.word_delimiters(delimiters)?,
                self.options().words.quotes.clone(),
            ))),
        }))
    }
}

impl View {
    pub(crate) fn count(&self) -> usize {
        match self {
            Self::Text(text, splitter) => splitter.count(text),
            Self::Sequence(sequence) => sequence.sequence_len().unwrap_or_default(),
            Self::Bytes(bytes) => bytes.len(),
        }
    }

    pub(crate) fn get(&self, index: usize) -> Option<Value> {
        match self {
            Self::Text(text, splitter) => splitter.nth(text, index).map(|span| text[span].into()),
            Self::Sequence(sequence) => sequence.sequence_item(index),
            Self::Bytes(bytes) => bytes.get(index..=index).map(Value::data),
        }
    }

    /// The chunk at `bookmark`, which starts as 0 and then moves on.
    pub(crate) fn next(&self, bookmark: &mut usize) -> Option<Value> {
        if let Self::Text(text, splitter) = self {
            return splitter.next(text, bookmark).map(|span| text[span].into());
        }
        self.get(*bookmark).inspect(|_| *bookmark += 1)
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = Value> {
        let mut bookmark = 0;
        std::iter::from_fn(move || self.next(&mut bookmark))
    }

    /// The chunks that exist from `first` to `last`, with whatever lies between them.
    pub(super) fn run(&self, cx: &Context, first: usize, last: isize) -> Result<Value> {
        let end = last.saturating_add(1).max(0) as usize;
        Ok(match self {
            Self::Text(text, splitter) => {
                splitter.run(text, first..end).map_or(Value::EMPTY, |span| text[span].into())
            }
            Self::Sequence(sequence) => {
                cx.room_for(end.min(self.count()).saturating_sub(first))?;
                Value::list((first..end).map_while(|index| sequence.sequence_item(index)))
            }
            Self::Bytes(bytes) => {
                Value::data(bytes.get(first..end.min(bytes.len())).unwrap_or_default())
            }
        })
    }

    /// A value of this kind that consists of `chunks`.
    pub(crate) fn assemble(&self, cx: &Context, chunks: Vec<Value>) -> Result<Value> {
        match self {
            Self::Text(_, splitter) => cx.join(&chunks, &splitter.separator()),
            Self::Sequence(_) => Ok(Value::list(chunks)),
            Self::Bytes(_) => {
                let mut bytes = Vec::new();
                for chunk in &chunks {
                    bytes.extend_from_slice(&cx.bytes(chunk)?);
                }
                Ok(Value::Data(bytes.into()))
            }
        }
    }

    pub(super) fn into_value(self) -> Value {
        match self {
            Self::Text(text, _) => text.into(),
            Self::Sequence(sequence) => sequence,
            Self::Bytes(bytes) => Value::Data(bytes),
        }
    }
}
