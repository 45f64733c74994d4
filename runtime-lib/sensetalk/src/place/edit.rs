//! Changing a container: the walk along its path, and what happens at the end.

use std::rc::Rc;

use reenact_core::Result;

use super::{Place, Root, Step};
use crate::exception::Fault;
use crate::value::Date;
use crate::{Context, Placement, Value};

#[derive(Clone)]
pub(crate) enum Edit<'e> {
    Store(Value, Nesting),
    Insert(Value, Placement, Nesting),
    Update(&'e dyn Fn(&mut Value) -> Result<()>),
    Delete,
}

/// Whether a list that goes into another stays one item.
#[derive(Clone, Copy, PartialEq)]
pub enum Nesting {
    Usual,
    Nested,
    ItemByItem,
}

/// One edit on its way along a path.
pub(crate) struct Walk<'w, 'e> {
    pub(crate) cx: &'w Context<'w>,
    /// Edits whose path ran into a reference. They wait until the container is whole again, since
    /// the reference may lead back into it.
    detours: Vec<(Place<'static>, Edit<'e>)>,
}

impl Context<'_> {
    pub(crate) fn edit(&self, place: &Place, edit: Edit) -> Result<()> {
        let mut walk = Walk { cx: self, detours: Vec::new() };
        let steps = &*place.steps;
        if let Some(cell) = place.root.cell() {
            // Taken out, the value has one owner and is changed without a copy.
            let mut value = cell.take();
            let outcome = walk.descend(&mut value, steps, edit);
            cell.replace(value);
            outcome?;
        } else {
            let replaces_all = steps.is_empty() && matches!(edit, Edit::Store(..));
            let mut value = match &place.root {
                Root::Property(property) => self.the(*property)?,
                Root::Store(store) if steps.is_empty() && matches!(edit, Edit::Delete) => {
                    return store.delete(self);
                }
                Root::Store(_) if replaces_all => Value::EMPTY,
                Root::Store(store) => store.read_to_change(self)?,
                _ => {
                    return Err(self.wrong_kind(Fault::Runtime, "a container", &self.read(place)?));
                }
            };
            walk.descend(&mut value, steps, edit)?;
            match &place.root {
                Root::Property(property) => self.set_the(*property, value)?,
                Root::Store(store) => store.write(self, self.resolve(value)?)?,
                _ => {}
            }
        }
        walk.detours.into_iter().try_for_each(|(to, edit)| self.nested(|| self.edit(&to, edit)))
    }

    /// The items that `value` adds to a list.
    pub(crate) fn spread(&self, value: Value, nesting: Nesting) -> Result<Vec<Value>> {
        let is_nested = match nesting {
            Nesting::Usual => self.options().inserts_nested,
            chosen => chosen == Nesting::Nested,
        };
        Ok(if value.is_sequence() && !is_nested {
            self.items(value)?.to_vec()
        } else {
            vec![value]
        })
    }
}

impl<'e> Walk<'_, 'e> {
    pub(crate) fn descend(
        &mut self,
        value: &mut Value,
        steps: &[Step],
        edit: Edit<'e>,
    ) -> Result<()> {
        let rebinds = steps.is_empty() && matches!(edit, Edit::Store(Value::Reference(_), _));
        if let (Value::Reference(target), false) = (&*value, rebinds) {
            let mut target = Place::clone(target);
            target.steps.extend_from_slice(steps);
            self.detours.push((target, edit));
            return Ok(());
        }
        match steps.split_first() {
            None => self.apply(value, edit),
            Some((Step::Chunk(chunk), rest)) => self.descend_chunk(value, chunk, rest, edit),
            Some((
                Step::Property(keys @ Value::List(_)) | Step::Member(keys @ Value::List(_)),
                rest,
            )) => {
                let keys = self.cx.items(keys.clone())?;
                keys.iter().enumerate().try_for_each(|(index, key)| {
                    self.descend_property(value, &self.cx.text(key)?, rest, edit.share(index))
                })
            }
            Some((Step::Property(key) | Step::Member(key), rest)) => {
                self.descend_property(value, &self.cx.text(key)?, rest, edit)
            }
        }
    }

    fn apply(&self, value: &mut Value, edit: Edit) -> Result<()> {
        match edit {
            Edit::Store(new, _) => *value = new,
            Edit::Update(update) => update(value)?,
            Edit::Delete => *value = Value::EMPTY,
            Edit::Insert(..) if matches!(value, Value::Foreign(_)) => {
                let mut items = self.cx.items(value.clone())?.into();
                self.apply(&mut items, edit)?;
                *value = self.cx.with_items(value, items)?;
            }
            Edit::Insert(new, Placement::Into | Placement::After, _) if !new.is_sequence() => {
                self.cx.items_mut(value)?.push(new);
            }
            Edit::Insert(new, side, nesting) => {
                let list = self.cx.items_mut(value)?;
                let at = if side == Placement::Before { 0 } else { list.len() };
                list.splice(at..at, &self.cx.spread(new, nesting)?);
            }
        }
        Ok(())
    }

    fn descend_property(
        &mut self,
        owner: &mut Value,
        key: &str,
        rest: &[Step],
        edit: Edit<'e>,
    ) -> Result<()> {
        let cx = self.cx;
        if let Value::Foreign(foreign) = owner {
            let mut part = foreign.get().property(cx, key)?.unwrap_or_default();
            let is_removed = rest.is_empty() && matches!(edit, Edit::Delete);
            self.descend(&mut part, rest, edit)?;
            *owner = foreign.get().with_property(cx, key, (!is_removed).then_some(part))?;
            return Ok(());
        }
        if let Some(mut part) = cx.inner_property(owner, key) {
            self.descend(&mut part, rest, edit)?;
            return self.set_inner_property(owner, key, part);
        }
        match edit {
            Edit::Delete if cx.props(owner)?.get(key).is_none() => Ok(()),
            Edit::Delete if rest.is_empty() => cx.props_mut(owner).map(|props| props.remove(key)),
            edit => self.descend(cx.props_mut(owner)?.entry(key), rest, edit),
        }
    }

    /// Sets a property that a list, range or date has by its nature.
    fn set_inner_property(&self, owner: &mut Value, key: &str, part: Value) -> Result<()> {
        let cx = self.cx;
        match (key.to_ascii_lowercase().as_str(), &mut *owner) {
            ("currentindex", _) => {
                let index = cx.integer(&part)?.clamp(0, u32::MAX as isize) as u32;
                owner.cursor_mut().into_iter().for_each(|cursor| cursor.index = index);
            }
            (_, Value::Date(date)) => {
                *date = Rc::new(Date { seconds: date.seconds, format: cx.text(&part)? });
            }
            (key, Value::Range(range)) => {
                let (mut start, mut end) = (range.bounds.start.clone(), range.bounds.end.clone());
                let mut step = range.bounds.step.map(Value::from);
                match key {
                    "start" => start = part,
                    "end" => end = part,
                    _ => step = Some(part),
                }
                range.bounds = cx.new_range(start, end, step)?.bounds;
            }
            _ => {}
        }
        Ok(())
    }
}

impl Edit<'_> {
    /// The edit for one of several targets. A list of values is dealt out among them.
    pub(crate) fn share(&self, index: usize) -> Self {
        match self {
            Self::Store(values, nesting) if values.is_sequence() && *nesting != Nesting::Nested => {
                Self::Store(values.sequence_item(index).unwrap_or(Value::EMPTY), Nesting::Usual)
            }
            edit => edit.clone(),
        }
    }
}
