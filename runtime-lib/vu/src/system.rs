//! The system tasks for values, chance and time.

use std::time::Duration;

use reenact_core::Target;

use crate::{Context, FALSE, Result, Value, boolean, int, quoted};

impl Context<'_> {
    pub fn assoc(&self, key: &Value, pairs: &Value) -> Value {
        const EXPECTED: &str = "a list of pairs such as { { key,value } }";
        let Some(list) = pairs.as_list() else { return self.wrong("`assoc`", EXPECTED, pairs) };
        for pair in list {
            match pair.as_list() {
                Some([own, value, ..]) if own.equals(key, self.case()) => return value.clone(),
                Some([_, _, ..]) => {}
                _ => return self.wrong("`assoc`", EXPECTED, pairs),
            }
        }
        FALSE
    }

    pub fn is_member(&self, element: &Value, list: &Value) -> Value {
        match list.as_list() {
            Some(items) => boolean(items.iter().any(|item| item.equals(element, self.case()))),
            None => self.wrong("`isMember`", "a list", list),
        }
    }

    pub fn insert(&self, element: &Value, position: &Value, list: &Value) -> Value {
        self.splice("`insert`", list, position, 0, Some(element))
    }

    pub fn remove(&self, position: &Value, list: &Value) -> Value {
        self.splice("`remove`", list, position, 1, None)
    }

    pub fn replace(&self, element: &Value, position: &Value, list: &Value) -> Value {
        self.splice("`replace`", list, position, 1, Some(element))
    }

    /// A copy of `list` with `new` in place of the `removed` elements at `position`.
    fn splice(
        &self,
        task: &str,
        list: &Value,
        position: &Value,
        removed: usize,
        new: Option<&Value>,
    ) -> Value {
        let Some(items) = list.as_list() else { return self.wrong(task, "a list", list) };
        let Some(at) = position.as_integer() else {
            return self.wrong(task, "an integer for the position", position);
        };
        let index = usize::try_from(at).ok().and_then(|at| at.checked_sub(1));
        let Some(index) = index.filter(|index| index + removed <= items.len()) else {
            return Value::Undefined;
        };
        self.bounded(
            items[..index].iter().chain(new).chain(&items[index + removed..]).cloned().collect(),
        )
    }

    pub fn is_undefined(&self, value: &Value) -> Value {
        boolean(matches!(value, Value::Undefined))
    }

    pub fn type_of(&self, value: &Value) -> Value {
        quoted(value.type_name())
    }

    pub fn desc_type(&self, value: &Value) -> Value {
        value.as_descriptor().map(|it| quoted(it.kind.name())).unwrap_or_default()
    }

    pub fn random(&self, low: Option<&Value>, high: Option<&Value>) -> Value {
        match (low.unwrap_or(&int(0)), high.unwrap_or(&int(i16::MAX))) {
            (&Value::Integer(low), &Value::Integer(high)) if low <= high => {
                int(fastrand::i16(low..=high))
            }
            (Value::Integer(low), Value::Integer(high)) => {
                self.error(format!("`random` has no number from {low} up to {high}"))
            }
            (Value::Integer(_), other) | (other, _) => self.wrong("`random`", "integers", other),
        }
    }

    pub fn wait(
        &self,
        seconds: Option<&Value>,
        minutes: Option<&Value>,
        hours: Option<&Value>,
    ) -> Result<Value> {
        let mut total = 0;
        for (amount, unit) in [(seconds, 1), (minutes, 60), (hours, 3600)] {
            match amount {
                None => {}
                Some(&Value::Integer(amount @ 0..)) => {
                    total += u64::from(amount.unsigned_abs()) * unit
                }
                Some(other) => return Ok(self.wrong("`wait`", "integers of 0 or more", other)),
            }
        }
        let (run, duration) = (self.frame.run(), Duration::from_secs(total));
        // The run's own wait opens the desktop, which an actor without a target has no right to.
        let waited =
            match self.actor.target().is_ok() || run.settings().target == Some(Target::DryRun) {
                true => self.frame.wait(duration),
                false => run.control().sleep(duration),
            };
        self.attempt(waited.map(|()| Value::Undefined))
    }
}
