//! Chunks: the characters, words, lines, items or bytes of a value.

mod edit;
mod landmarks;
mod splitter;
mod view;

use reenact_core::Result;
use reenact_syntax::sensetalk::ast::ChunkKind as Unit;

pub(crate) use landmarks::Landmarks;
use splitter::Span;
pub(crate) use splitter::{Splitter, Words};
pub(crate) use view::View;

use crate::value::Scale;
use crate::{Context, Value};

/// One way to divide a value.
#[derive(Clone)]
pub struct Chunks {
    pub(crate) unit: Unit,
    delimiter: Option<Value>,
}

/// Some of the chunks of a value.
#[derive(Clone)]
pub struct Chunk {
    pub(crate) chunks: Chunks,
    which: Which,
}

#[derive(Clone)]
enum Which {
    /// A position, a range of them or a list of them.
    At(Value),
    Between(Value, Value),
    First(Value),
    Last(Value),
}

/// Positions from 0. They may lie before the first chunk or after the last.
enum Selection {
    One(isize),
    /// From one position up to and including another.
    Run(isize, isize),
    /// Read, these give a list.
    Listed(Vec<isize>),
    /// Read, these give a value of the source's kind.
    Stepped(Vec<isize>),
}

impl Chunks {
    pub const CHARACTERS: Self = Self::of(Unit::Character);
    pub const WORDS: Self = Self::of(Unit::Word);
    pub const LINES: Self = Self::of(Unit::Line);
    pub const ITEMS: Self = Self::of(Unit::Item);
    pub const TEXT_ITEMS: Self = Self::of(Unit::TextItem);
    pub const LIST_ITEMS: Self = Self::of(Unit::ListItem);
    pub const BYTES: Self = Self::of(Unit::Byte);
    pub const KEYS: Self = Self::of(Unit::Key);
    pub const VALUES: Self = Self::of(Unit::Value);

    pub(crate) const fn of(unit: Unit) -> Self {
        Self { unit, delimiter: None }
    }

    pub fn delimited_by(self, delimiter: impl Into<Value>) -> Self {
        Self { delimiter: Some(delimiter.into()), ..self }
    }

    /// A position counts from 1, or back from -1. It may also be `"middle"` or `"any"`.
    #[inline]
    pub fn at(self, position: impl Into<Value>) -> Chunk {
        Chunk { chunks: self, which: Which::At(position.into()) }
    }

    pub fn between(self, first: impl Into<Value>, last: impl Into<Value>) -> Chunk {
        Chunk { chunks: self, which: Which::Between(first.into(), last.into()) }
    }

    pub fn first(self, count: impl Into<Value>) -> Chunk {
        Chunk { chunks: self, which: Which::First(count.into()) }
    }

    pub fn last(self, count: impl Into<Value>) -> Chunk {
        Chunk { chunks: self, which: Which::Last(count.into()) }
    }
}

impl Context<'_> {
    pub fn chunk(&self, chunk: Chunk, source: impl Into<Value>) -> Result<Value> {
        self.read_chunk(&chunk, source.into())
    }

    pub fn count(&self, chunks: Chunks, source: impl Into<Value>) -> Result<f64> {
        Ok(self.view(&chunks, source.into())?.count() as f64)
    }

    pub(crate) fn read_chunk(&self, chunk: &Chunk, source: Value) -> Result<Value> {
        if let (Value::Text(text), &Which::At(Value::Number(position))) = (&source, &chunk.which)
            && position >= 1.0
            && f64::from(position as u32) == position
            && let Some(splitter) = self.splitter(&chunk.chunks, &source)?
        {
            let span = splitter.nth(text, position as usize - 1);
            return Ok(text[span.unwrap_or_default()].into());
        }
        self.resolve(self.stored_chunk(chunk, source)?)
    }

    /// Like `read_chunk`, but an item that is a reference stays one.
    pub(crate) fn stored_chunk(&self, chunk: &Chunk, source: Value) -> Result<Value> {
        let view = self.view(&chunk.chunks, source)?;
        let get = |position: isize| view.get(position.try_into().ok()?);
        Ok(match self.select(&chunk.which, &view)? {
            Selection::One(position) => get(position).unwrap_or(Value::EMPTY),
            Selection::Run(first, last) => view.run(self, first.max(0) as usize, last)?,
            Selection::Listed(positions) => {
                Value::list(positions.into_iter().map(|it| get(it).unwrap_or(Value::EMPTY)))
            }
            Selection::Stepped(positions) => {
                view.assemble(self, positions.into_iter().filter_map(get).collect())?
            }
        })
    }

    fn select(&self, which: &Which, view: &View) -> Result<Selection> {
        let position = |value: &Value| self.position(value, &|| view.count());
        let positions = |values: &Value| -> Result<Vec<isize>> {
            self.items(values.clone())?.iter().map(position).collect()
        };
        Ok(match which {
            Which::At(list @ Value::List(_)) => Selection::Listed(positions(list)?),
            Which::At(whole @ Value::Range(range)) => {
                let bounds = &range.bounds;
                // `2..-2` ends before the last chunk; it does not count down through zero.
                let ascends = bounds.first <= bounds.last || bounds.first * bounds.last < 0.0;
                if ascends && range.stride() == 1.0 && matches!(bounds.scale, Scale::Numbers) {
                    Selection::Run(position(&bounds.start)?, position(&bounds.end)?)
                } else {
                    Selection::Stepped(positions(whole)?)
                }
            }
            Which::At(one) => Selection::One(position(one)?),
            Which::Between(first, last) => Selection::Run(position(first)?, position(last)?),
            Which::First(count) => Selection::Run(0, self.integer(count)?.saturating_sub(1)),
            Which::Last(count) => {
                let (len, count) = (view.count() as isize, self.integer(count)?.max(0));
                Selection::Run((len - count).max(0), len - 1)
            }
        })
    }

    /// The position from 0 that a script's number or word means. Counting is left until needed.
    pub(crate) fn position(&self, value: &Value, count: &dyn Fn() -> usize) -> Result<isize> {
        let number = match value {
            Value::Text(word) if word.starts_with(char::is_alphabetic) => {
                match word.to_ascii_lowercase().as_str() {
                    "first" => 1,
                    "last" => -1,
                    "penultimate" => -2,
                    "middle" | "mid" => return Ok((count() / 2) as isize),
                    "any" => return Ok(self.random_below(count()) as isize),
                    _ => self.integer(value)?,
                }
            }
            _ => self.integer(value)?,
        };
        Ok(if number < 0 { (count() as isize).saturating_add(number) } else { number - 1 })
    }

    pub(crate) fn random_below(&self, limit: usize) -> usize {
        self.state.random.borrow_mut().usize(..limit.max(1))
    }
}
