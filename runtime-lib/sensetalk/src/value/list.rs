//! Lists, and the position that makes a list or range an iterator.

use std::mem;
use std::ops::{Deref, Range};
use std::rc::Rc;

use super::Value;

#[derive(Clone, Default)]
pub struct List {
    items: Rc<Items>,
    pub(crate) cursor: Cursor,
}

#[derive(Clone, Default)]
struct Items {
    stored: Vec<Value>,
    /// How many of `stored` were taken from the front, so that a queue does not shift at each pull.
    taken: usize,
}

impl Drop for Items {
    /// Freeing texts in the order of a sort would take longer than the sort did.
    #[inline]
    fn drop(&mut self) {
        const LARGER_THAN_CACHES: usize = 1 << 16;
        if self.stored.len() > LARGER_THAN_CACHES
            && matches!(self.stored.last(), Some(Value::Text(_)))
        {
            self.stored.sort_unstable_by_key(|item| match item {
                Value::Text(text) => text.address(),
                _ => 0,
            });
        }
    }
}

#[derive(Clone, Copy, Default)]
pub(crate) struct Cursor {
    /// The `currentIndex`: how many items iteration has yielded.
    pub(crate) index: u32,
    /// The loop that is moving it, or 0.
    pub(crate) owner: u32,
}

impl List {
    #[inline]
    pub(crate) fn items_mut(&mut self) -> &mut [Value] {
        let items = Rc::make_mut(&mut self.items);
        &mut items.stored[items.taken..]
    }

    #[inline]
    pub(crate) fn push(&mut self, item: Value) {
        Rc::make_mut(&mut self.items).stored.push(item);
    }

    /// Writes the number straight into its place, where `push` would copy a whole value there.
    #[inline]
    pub(crate) fn push_number(&mut self, number: f64) {
        Rc::make_mut(&mut self.items).stored.extend(std::iter::once(number).map(Value::Number));
    }

    /// Replaces the items in `span`. An iteration in progress keeps its place.
    pub(crate) fn splice(&mut self, span: Range<usize>, new: &[Value]) {
        let index = self.cursor.index as usize;
        if index > span.start {
            self.cursor.index = (index.max(span.end) - span.len() + new.len()) as u32;
        }
        let Items { stored, taken } = Rc::make_mut(&mut self.items);
        if span.start == 0 && new.is_empty() {
            stored[*taken..][span.clone()].fill(Value::Unassigned);
            *taken += span.len();
            if *taken > stored.len() / 2 {
                stored.drain(..mem::take(taken));
            }
        } else {
            stored.splice(*taken + span.start..*taken + span.end, new.iter().cloned());
        }
    }

    /// Adds unassigned items at the end until there are `len`.
    pub(crate) fn grow_to(&mut self, len: usize) {
        if len > self.len() {
            let items = Rc::make_mut(&mut self.items);
            items.stored.resize(items.taken + len, Value::Unassigned);
        }
    }
}

impl Deref for List {
    type Target = [Value];

    #[inline]
    fn deref(&self) -> &[Value] {
        &self.items.stored[self.items.taken..]
    }
}

impl FromIterator<Value> for List {
    fn from_iter<I: IntoIterator<Item = Value>>(items: I) -> Self {
        let items = Items { stored: items.into_iter().collect(), taken: 0 };
        Self { items: Rc::new(items), cursor: Cursor::default() }
    }
}
