//! Changing a container: the walk along its path, and what happens at the end.

use std::rc::Rc;

use reenact_core::Result;

use super::{Place, Root, Step};
use crate::exception::Fault;
use crate::message::MessageKind;
use crate::object::{Access, helpers_key};
use crate::value::{Date, Text};
use crate::{Container, Context, Message, Placement, Value};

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
    /// The keys that a handler of the script at the root stands for.
    intercepted: &'w [Text],
    length: usize,
    /// These wait until the container is whole again, since they may lead back into it.
    detours: Vec<Detour<'e>>,
}

enum Detour<'e> {
    /// The path ran into a reference or a script, and goes on from there.
    To(Place<'static>, Edit<'e>),
    /// The object before this step has a `getProp` or `setProp` handler for the key.
    Accessor { step: usize, key: Text, edit: Edit<'e> },
}

impl Context<'_> {
    pub(crate) fn edit(&self, place: &Place, edit: Edit) -> Result<()> {
        let (steps, intercepted) = (&*place.steps, &self.intercepted_keys(place)?);
        let mut walk = Walk { cx: self, intercepted, length: steps.len(), detours: Vec::new() };
        let replaces_all = steps.is_empty() && matches!(edit, Edit::Store(..));
        // Taken out, a value has one owner and is changed without a copy.
        let mut value = match &place.root {
            Root::Variable(variable) => variable.cell().take(),
            Root::Slot(slot) => slot.value.take(),
            Root::Script(script) => script.properties.take().into(),
            Root::Property(property) => self.the(*property)?,
            Root::Store(store) if steps.is_empty() && matches!(edit, Edit::Delete) => {
                return store.delete(self);
            }
            Root::Store(_) if replaces_all => Value::EMPTY,
            Root::Store(store) => store.read_to_change(self)?,
            Root::Computed(value) => match (value, steps.first()) {
                (Value::Text(_), Some(Step::Property(..))) => self.object(value)?,
                _ => {
                    return Err(self.wrong_kind(Fault::Runtime, "a container", &self.read(place)?));
                }
            },
        };
        let outcome = walk.descend(&mut value, steps, edit);
        match (&place.root, &outcome) {
            (Root::Variable(variable), _) => _ = variable.cell().replace(value),
            (Root::Slot(slot), _) => _ = slot.value.replace(value),
            (Root::Script(script), _) => self.set_script_properties(script, &value)?,
            (Root::Property(property), Ok(())) => self.set_the(*property, value)?,
            (Root::Store(store), Ok(())) => store.write(self, self.resolve(value)?)?,
            _ => {}
        }
        outcome?;
        walk.detours.into_iter().try_for_each(|detour| match detour {
            Detour::To(place, edit) => self.nested(|| self.edit(&place, edit)),
            Detour::Accessor { step, key, edit } => {
                let owner = Place { root: place.root.clone(), steps: steps[..step].to_vec() };
                self.edit_by_handler(owner.detach(), &key, &steps[step + 1..], edit)
            }
        })
    }

    /// Asks a script about the first step of `place` while it still has its properties.
    fn intercepted_keys(&self, place: &Place) -> Result<Vec<Text>> {
        let mut intercepted = Vec::new();
        if let (Root::Script(script), [Step::Property(keys, _), ..]) = (&place.root, &*place.steps)
        {
            for key in self.items(keys.clone())?.iter() {
                let key = self.text(key)?;
                let is_named = self.naming_property(script, &key).is_some();
                if is_named
                    && !["name", "id"].iter().any(|own| key.eq_ignore_ascii_case(own))
                    && script.properties().get(&key).is_none()
                {
                    return Err(self.bad_operand(format!("a script's `{key}` cannot be changed")));
                }
                if self.has_accessor(&Value::Script(script.clone()), &key)? {
                    intercepted.push(key);
                }
            }
        }
        Ok(intercepted)
    }

    /// Reads the property by `getProp`, edits the value, and hands the outcome to `setProp`.
    fn edit_by_handler(
        &self,
        owner: Place<'static>,
        key: &str,
        rest: &[Step],
        edit: Edit,
    ) -> Result<()> {
        let is_inside = self
            .handles_property(&owner, key)
            .is_some_and(|kind| matches!(kind, MessageKind::GetProp | MessageKind::SetProp));
        let mut direct = owner.clone().direct(key);
        let value = match edit {
            Edit::Store(value, _) if rest.is_empty() && !is_inside => value,
            edit if is_inside || (rest.is_empty() && matches!(edit, Edit::Delete)) => {
                direct.steps.extend_from_slice(rest);
                return self.edit(&direct, edit);
            }
            edit => {
                let copy = Place::from(self.property(owner.clone(), key)?).detach();
                self.edit(&Place { root: copy.root.clone(), steps: rest.to_vec() }, edit)?;
                self.read(&copy)?
            }
        };
        let message = Message::command(std::slice::from_ref(&value)).of_kind(MessageKind::SetProp);
        match self.ask(owner, key, message)? {
            Some(_) => Ok(()),
            None => self.edit(&direct, Edit::Store(value, Nesting::Usual)),
        }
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
        let elsewhere = match (&*value, steps.first()) {
            (Value::Reference(target), _) if !rebinds => Some(Place::clone(target)),
            (Value::Script(_), Some(Step::Property(..))) => Some(value.clone().into()),
            (Value::Text(name), Some(Step::Property(..))) if !name.is_empty() => {
                self.cx.script_named(name)?.map(|script| Value::Script(script).into())
            }
            _ => None,
        };
        if let Some(mut target) = elsewhere {
            target.steps.extend_from_slice(steps);
            self.detours.push(Detour::To(target, edit));
            return Ok(());
        }
        match steps.split_first() {
            None => self.apply(value, edit),
            Some((Step::Chunk(chunk), rest)) => self.descend_chunk(value, chunk, rest, edit),
            Some((Step::Property(Value::List(keys), access), rest)) => {
                keys.iter().enumerate().try_for_each(|(index, key)| {
                    self.descend_property(
                        value,
                        self.cx.text(key)?,
                        *access,
                        rest,
                        edit.share(index),
                    )
                })
            }
            Some((Step::Property(key, access), rest)) => {
                self.descend_property(value, self.cx.text(key)?, *access, rest, edit)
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
        key: Text,
        access: Access,
        rest: &[Step],
        edit: Edit<'e>,
    ) -> Result<()> {
        let (cx, step) = (self.cx, self.length - rest.len() - 1);
        let is_intercepted = step == 0 && self.intercepted.contains(&key);
        if access != Access::Direct
            && (is_intercepted || (owner.has_behavior() && cx.has_accessor(owner, &key)?))
        {
            self.detours.push(Detour::Accessor { step, key, edit });
            return Ok(());
        }
        let key = &*key;
        if let Some(early) = helpers_key(key)
            && cx.props(owner).is_ok_and(|props| props.get(key).is_none())
        {
            let mut helpers = Value::list(cx.props(owner)?.helpers(early).iter().cloned());
            self.descend(&mut helpers, rest, edit)?;
            *cx.props_mut(owner)?.helpers_mut(early) = cx.objects(helpers)?;
            return Ok(());
        }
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
