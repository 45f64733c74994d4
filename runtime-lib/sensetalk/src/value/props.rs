//! Property lists. Keys ignore case, sort that way, and keep the spelling they were first given.

use std::rc::Rc;

use super::{Table, Text, Value};

#[derive(Clone, Default)]
pub struct Props(Rc<Entries>);

#[derive(Clone, Default)]
struct Entries {
    values: Table<Value>,
    /// The objects that help it, then those that do so early. These lists are hidden: they have no keys.
    helpers: Option<Box<[Vec<Value>; 2]>>,
    has_script: bool,
    /// For each of [`CODE_KEYS`], whether its value came from a data file and so is only text.
    is_inert: [bool; 3],
}

/// The keys whose text is run.
const CODE_KEYS: [&str; 3] = ["script", "asTextFormat", "asListExpression"];

#[inline]
fn code_key(key: &str) -> Option<usize> {
    CODE_KEYS.iter().position(|known| known.eq_ignore_ascii_case(key))
}

impl Props {
    /// The keys differ, and none names helpers.
    #[inline]
    pub(crate) fn of_distinct<const N: usize>(entries: [(&'static str, Value); N]) -> Self {
        let has_script = entries.iter().any(|(key, _)| key.eq_ignore_ascii_case("script"));
        let values = Table::of_distinct(entries);
        Self(Rc::new(Entries { values, helpers: None, has_script, is_inert: [false; 3] }))
    }

    pub(crate) fn len(&self) -> usize {
        self.0.values.len()
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.len() == 0
    }

    #[inline]
    pub(crate) fn get(&self, key: &str) -> Option<&Value> {
        self.0.values.get(key)
    }

    /// The value of `key`, if it is there and is never run.
    #[inline]
    pub(crate) fn data_mut(&mut self, key: &str) -> Option<&mut Value> {
        Rc::make_mut(&mut self.0).values.get_mut(key).filter(|_| code_key(key).is_none())
    }

    /// The value of a key whose text is run, unless it is only data.
    pub(crate) fn code(&self, key: &str) -> Option<&Value> {
        self.get(key).filter(|_| code_key(key).is_none_or(|index| !self.0.is_inert[index]))
    }

    /// Marks entries that were read from outside the script, so that none of them is ever run.
    #[cfg(any(feature = "csv", feature = "json"))]
    pub(crate) fn into_data(mut self) -> Self {
        let entries = Rc::make_mut(&mut self.0);
        (entries.has_script, entries.is_inert) = (false, [true; 3]);
        self
    }

    /// The value of `key`, which is added as unassigned if it is missing.
    pub(crate) fn entry(&mut self, key: &str) -> &mut Value {
        let entries = Rc::make_mut(&mut self.0);
        if let Some(index) = code_key(key) {
            entries.has_script |= CODE_KEYS[index] == "script";
            entries.is_inert[index] = false;
        }
        entries.values.get_or_add(key, Value::default)
    }

    pub(crate) fn set(&mut self, key: &str, value: impl Into<Value>) {
        *self.entry(key) = value.into();
    }

    pub(crate) fn set_if_missing(&mut self, key: &str, value: impl Into<Value>) {
        if self.get(key).is_none() {
            self.set(key, value);
        }
    }

    pub(crate) fn remove(&mut self, key: &str) {
        Rc::make_mut(&mut self.0).values.remove(key);
    }

    pub(crate) fn retain(&mut self, is_kept: impl Fn(&str) -> bool) {
        Rc::make_mut(&mut self.0).values.retain(is_kept);
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = (&Text, &Value)> {
        self.0.values.iter()
    }

    pub(crate) fn keys(&self) -> impl Iterator<Item = Value> {
        self.iter().map(|(key, _)| key.clone().into())
    }

    pub(crate) fn values(&self) -> impl Iterator<Item = &Value> {
        self.iter().map(|(_, value)| value)
    }

    pub(crate) fn values_mut(&mut self) -> impl Iterator<Item = &mut Value> {
        Rc::make_mut(&mut self.0).values.values_mut()
    }

    /// Whether a script or a helper may give it handlers.
    #[inline]
    pub(crate) fn has_behavior(&self) -> bool {
        self.0.has_script || !self.helpers(false).is_empty() || !self.helpers(true).is_empty()
    }

    #[inline]
    pub(crate) fn helpers(&self, early: bool) -> &[Value] {
        self.0.helpers.as_ref().map_or(&[], |lists| &lists[usize::from(early)])
    }

    pub(crate) fn helpers_mut(&mut self, early: bool) -> &mut Vec<Value> {
        &mut Rc::make_mut(&mut self.0).helpers.get_or_insert_default()[usize::from(early)]
    }

    pub(crate) fn without_helpers(&self) -> Self {
        Self(Rc::new(Entries { helpers: None, ..Entries::clone(&self.0) }))
    }
}

impl<'k> FromIterator<(&'k str, Value)> for Props {
    fn from_iter<I: IntoIterator<Item = (&'k str, Value)>>(entries: I) -> Self {
        let mut props = Self::default();
        entries.into_iter().for_each(|(key, value)| props.set(key, value));
        props
    }
}
