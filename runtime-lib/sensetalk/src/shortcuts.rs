//! The commonest uses of a list, a text or a property list in a variable. Each does what the general
//! way does, and falls back on it for anything unusual.

use reenact_core::Result;

use crate::operators::Operand;
use crate::value::List;
use crate::{Chunks, Container, Context, Value, Var};

/// The index from 0 of the item at `position`, if `list` has one there.
#[inline(always)]
fn index(list: &List, position: Option<f64>) -> Option<usize> {
    let position = position?;
    let index = (position as i64).wrapping_sub(1);
    ((index + 1) as f64 == position && (index as usize) < list.len()).then_some(index as usize)
}

impl Context<'_> {
    /// `item position of list`
    #[inline]
    pub fn item(&self, position: impl Operand, list: &Var) -> Result<Value> {
        if let Some(cell) = list.held()
            && let Value::List(items) = &*cell.borrow()
            && let Some(index) = index(items, position.quick_number())
        {
            match &items[index] {
                Value::Number(number) => return Ok(Value::Number(*number)),
                Value::Reference(_) | Value::Unassigned => {}
                item => return Ok(item.clone()),
            }
        }
        self.chunk(Chunks::ITEMS.at(position.into_value()?), list.read()?)
    }

    /// `put value into item position of list`
    #[inline]
    pub fn put_item(
        &self,
        value: impl Into<Value>,
        position: impl Operand,
        list: &Var,
    ) -> Result<()> {
        let value = value.into();
        if let (Some(position), Some(cell)) = (position.quick_number(), list.held())
            && let Value::List(items) = &mut *cell.borrow_mut()
            && let Some(index) = index(items, Some(position))
            && !matches!(items[index], Value::Reference(_))
        {
            std::mem::replace(&mut items.items_mut()[index], value).discard();
            return Ok(());
        }
        self.put(value, list.chunk(Chunks::ITEMS.at(position.into_value()?)))
    }

    /// `put a & b & ... after text`
    pub fn append(&self, parts: &[Value], text: &Var) -> Result<()> {
        // Anything else might run a handler or fail halfway.
        let is_short = |part: &Value| match part {
            Value::Text(part) => part.len() < 1 << 16,
            other => matches!(other, Value::Number(_)),
        };
        if parts.iter().all(is_short)
            && let Some(cell) = text.held()
            && let Value::Text(held) = &mut *cell.borrow_mut()
            && let Some(string) = held.growing().filter(|string| string.len() < 1 << 30)
        {
            return self.write_joined(parts, "", string);
        }
        self.put_after(self.concat(parts)?, text)
    }

    /// `the number of items in list`
    #[inline]
    pub fn count_items(&self, list: &Var) -> Result<f64> {
        if let Some(cell) = list.held()
            && let Value::List(items) = &*cell.borrow()
        {
            return Ok(items.len() as f64);
        }
        self.count(Chunks::ITEMS, list.read()?)
    }
}

impl Var<'_> {
    /// Adds one item to the list here, or gives it back.
    #[inline]
    pub(crate) fn push_item(&self, item: Value) -> Option<Value> {
        match self.held().map(|cell| cell.borrow_mut()).as_deref_mut() {
            Some(Value::List(list)) if !item.is_sequence() => list.push(item),
            _ => return Some(item),
        }
        None
    }

    /// Adds `more` to the text here, if both are text.
    pub(crate) fn push_text(&self, cx: &Context, more: &Value) -> Result<bool> {
        match (self.held().map(|cell| cell.borrow_mut()).as_deref_mut(), more) {
            (Some(Value::Text(text)), Value::Text(more)) => {
                cx.room_for_text(text.len() + more.len())?;
                text.push(more);
                Ok(true)
            }
            _ => Ok(false),
        }
    }

    /// A plain value that the property list here has, where no handler could say otherwise.
    #[inline]
    pub(crate) fn plain_property(&self, key: &str) -> Option<Value> {
        match &*self.held()?.borrow() {
            Value::Props(props) if !props.has_behavior() => match props.get(key)? {
                Value::Number(number) => Some(Value::Number(*number)),
                Value::Reference(_) | Value::Unassigned => None,
                other => Some(other.clone()),
            },
            _ => None,
        }
    }

    /// Changes the number that the property list here has under `key`, if it has one there.
    pub(crate) fn update_property(&self, key: &str, update: impl Fn(f64) -> f64) -> bool {
        if let Some(cell) = self.held()
            && let Value::Props(props) = &mut *cell.borrow_mut()
            && !props.has_behavior()
            && let Some(Value::Number(number)) = props.data_mut(key)
        {
            *number = update(*number);
            return true;
        }
        false
    }
}
