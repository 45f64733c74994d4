//! The commonest uses of a list, a text or a property list in a variable. Each does what the general
//! way does, and falls back on it for anything unusual.

use std::cell::{Ref, RefMut};

use reenact_core::Result;

use crate::operators::Operand;
use crate::value::List;
use crate::{Chunks, Container, Context, Value, Var, args, math};

/// The index from 0 that `position` means, if it is a whole number from 1 to `count`.
#[inline(always)]
fn index(position: Option<f64>, count: usize) -> Option<usize> {
    let index = math::whole(position?)?.wrapping_sub(1);
    (index < count as u64).then_some(index as usize)
}

impl Context<'_> {
    /// `item position of list`
    #[inline]
    pub fn item(&self, position: impl Operand, list: &Var) -> Result<Value> {
        if let Some(cell) = list.held()
            && let Value::List(items) = &*cell.borrow()
            && let Some(index) = index(position.quick_number(), items.len())
        {
            match &items[index] {
                Value::Number(number) => return Ok(Value::Number(*number)),
                Value::Reference(_) | Value::Unassigned => {}
                item => return Ok(item.clone()),
            }
        }
        self.chunk(Chunks::ITEMS.at(position.into_value()?), list.read()?)
    }

    /// `word position of text`
    #[inline]
    pub fn word(&self, position: impl Operand, text: &Var) -> Result<Value> {
        match position.quick_number() {
            Some(position) => self.word_at(position, text),
            None => self.chunk(Chunks::WORDS.at(position.into_value()?), text.read()?),
        }
    }

    fn word_at(&self, position: f64, text: &Var) -> Result<Value> {
        if let Some(cell) = text.held()
            && let Value::Text(text) = &*cell.borrow()
            && let Some(index) = index(Some(position), u32::MAX as usize)
            && text.landmarks().is_none()
        {
            return Ok(text[self.options().words.nth(text, index).unwrap_or_default()].into());
        }
        self.chunk(Chunks::WORDS.at(position), text.read()?)
    }

    /// `put value into item position of list`
    #[inline]
    pub fn put_item(&self, value: impl Operand, position: impl Operand, list: &Var) -> Result<()> {
        if let (Some(number), Some(position)) = (value.quick_number(), position.quick_number())
            && let Some(mut items) = list.list_mut()
            && let Some(index) = index(Some(position), items.len())
            && let Value::Number(item) = &mut items.items_mut()[index]
        {
            *item = number;
            std::mem::forget(value);
            return Ok(());
        }
        self.put_any_item(value.into_value()?, position.into_value()?, list)
    }

    fn put_any_item(&self, value: Value, position: Value, list: &Var) -> Result<()> {
        if let Some(mut items) = list.list_mut()
            && let Some(index) = index(position.quick_number(), items.len())
            && !matches!(items[index], Value::Reference(_))
        {
            items.items_mut()[index] = value;
            return Ok(());
        }
        self.put(value, list.chunk(Chunks::ITEMS.at(position)))
    }

    /// `put a & b & ... after text`
    #[inline]
    pub fn append<const N: usize>(&self, parts: [Value; N], text: &Var) -> Result<()> {
        self.append_all(&args(parts), text)
    }

    fn append_all(&self, parts: &[Value], text: &Var) -> Result<()> {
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
    #[inline(always)]
    pub(crate) fn list_mut(&self) -> Option<RefMut<'_, List>> {
        let held = self.held()?.borrow_mut();
        RefMut::filter_map(held, |it| if let Value::List(list) = it { Some(list) } else { None })
            .ok()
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
    pub(crate) fn plain_property(&self, key: &str) -> Option<Ref<'_, Value>> {
        let is_plain = |it: &&Value| !matches!(it, Value::Reference(_) | Value::Unassigned);
        let found = Ref::filter_map(self.held()?.borrow(), |held| match held {
            Value::Props(props) if !props.has_behavior() => props.get(key).filter(is_plain),
            _ => None,
        });
        found.ok()
    }

    /// Changes the number that the property list here has under `key`, if it has one there.
    #[inline]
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
