//! The values that a script computes with. Every one is cheap to clone, and is copied only when a
//! shared one is changed.

mod date;
mod foreign;
mod list;
mod props;
mod range;
mod table;
mod text;

use std::rc::Rc;

pub(crate) use date::Date;
pub(crate) use foreign::Foreign;
pub(crate) use list::{Cursor, List};
pub(crate) use props::Props;
pub(crate) use range::{Bounds, Range, Scale};
pub(crate) use table::Table;
pub(crate) use text::Text;

use crate::Place;
use crate::object::ScriptObject;
use crate::pattern::Pattern;

#[derive(Clone, Default)]
pub enum Value {
    /// A variable or list item that nothing was stored in. As a value it is empty.
    #[default]
    Unassigned,
    Number(f64),
    /// The difference of two times: a number that the current dialect prints with its unit.
    Seconds(f64),
    Logical(bool),
    Text(Text),
    List(List),
    Props(Props),
    /// A script file or a folder of them, which is never copied.
    Script(Rc<ScriptObject>),
    Range(Range),
    Date(Rc<Date>),
    Data(Rc<Vec<u8>>),
    Pattern(Rc<Pattern>),
    Foreign(foreign::Shared),
    /// Stands for another container. Only an expression that asks for a reference yields one, but
    /// any variable, item, property or argument may hold one.
    Reference(Rc<Place<'static>>),
}

impl Value {
    pub const EMPTY: Self = Self::Text(Text::EMPTY);

    pub fn list(items: impl IntoIterator<Item = Self>) -> Self {
        Self::List(items.into_iter().collect())
    }

    /// A property list whose keys differ, and of which none names helpers.
    #[inline]
    pub fn props<const N: usize>(entries: [(&'static str, Self); N]) -> Self {
        Self::Props(Props::of_distinct(entries))
    }

    pub fn data(bytes: &[u8]) -> Self {
        Self::Data(Rc::new(bytes.to_vec()))
    }

    /// Whether this equals `empty`, as empty collections do.
    pub(crate) fn is_empty(&self) -> bool {
        match self {
            Self::Unassigned => true,
            Self::Text(text) => text.is_empty(),
            Self::List(list) => list.is_empty(),
            Self::Props(props) => props.is_empty(),
            Self::Data(bytes) => bytes.is_empty(),
            _ => false,
        }
    }

    /// Whether this is empty text, which any kind of container may grow from.
    pub(crate) fn is_blank(&self) -> bool {
        matches!(self, Self::Unassigned | Self::Text(_)) && self.is_empty()
    }

    /// Whether it need not be dropped. The general drop would cost a call to find that out.
    #[inline(always)]
    pub(crate) fn owns_nothing(&self) -> bool {
        matches!(self, Self::Number(_)) || matches!(self, Self::Text(text) if text.is_inline())
    }

    #[inline(always)]
    pub(crate) fn discard(self) {
        if self.owns_nothing() {
            std::mem::forget(self);
        }
    }

    #[inline]
    pub(crate) fn is_sequence(&self) -> bool {
        matches!(self, Self::List(_) | Self::Range(_))
    }

    /// The length of a list or range.
    pub(crate) fn sequence_len(&self) -> Option<usize> {
        match self {
            Self::List(list) => Some(list.len()),
            Self::Range(range) => Some(range.len()),
            _ => None,
        }
    }

    /// An item of a list or range as it is stored, counting from 0.
    pub(crate) fn sequence_item(&self, index: usize) -> Option<Self> {
        match self {
            Self::List(list) => list.get(index).cloned(),
            Self::Range(range) => range.get(index),
            _ => None,
        }
    }

    pub(crate) fn cursor_mut(&mut self) -> Option<&mut Cursor> {
        match self {
            Self::List(list) => Some(&mut list.cursor),
            Self::Range(range) => Some(&mut range.cursor),
            _ => None,
        }
    }
}

impl From<f64> for Value {
    #[inline]
    fn from(number: f64) -> Self {
        Self::Number(number)
    }
}

impl From<i32> for Value {
    #[inline]
    fn from(number: i32) -> Self {
        Self::Number(number.into())
    }
}

impl From<usize> for Value {
    #[inline]
    fn from(count: usize) -> Self {
        Self::Number(count as f64)
    }
}

impl From<bool> for Value {
    #[inline]
    fn from(truth: bool) -> Self {
        Self::Logical(truth)
    }
}

impl From<&str> for Value {
    #[inline]
    fn from(text: &str) -> Self {
        Self::Text(text.into())
    }
}

impl From<String> for Value {
    fn from(text: String) -> Self {
        Self::Text(text.into())
    }
}

impl From<Text> for Value {
    fn from(text: Text) -> Self {
        Self::Text(text)
    }
}

impl From<List> for Value {
    fn from(list: List) -> Self {
        Self::List(list)
    }
}

impl From<Props> for Value {
    fn from(props: Props) -> Self {
        Self::Props(props)
    }
}

impl From<Date> for Value {
    fn from(date: Date) -> Self {
        Self::Date(Rc::new(date))
    }
}
