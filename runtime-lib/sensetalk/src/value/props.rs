//! Property lists. Keys ignore case, sort that way, and keep the spelling they were first given.

use std::cmp::Ordering;
use std::collections::BTreeMap;
use std::rc::Rc;

use super::{Text, Value};
use crate::search::compare_folded;

#[derive(Clone, Default)]
pub struct Props(Rc<Entries>);

#[derive(Clone, Default)]
struct Entries {
    values: BTreeMap<Key, Value>,
    /// Objects. These lists are hidden: they have no keys.
    helpers: Vec<Value>,
    early_helpers: Vec<Value>,
    has_script: bool,
    /// For each of [`CODE_KEYS`], whether its value came from a data file and so is only text.
    is_inert: [bool; 3],
}

/// The keys whose text is run.
const CODE_KEYS: [&str; 3] = ["script", "asTextFormat", "asListExpression"];

fn code_key(key: &str) -> Option<usize> {
    CODE_KEYS.iter().position(|known| known.eq_ignore_ascii_case(key))
}

/// A name that ignores case.
#[derive(Clone)]
pub(crate) struct Key(pub(crate) Text);

impl Props {
    pub(crate) fn len(&self) -> usize {
        self.0.values.len()
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.0.values.is_empty()
    }

    pub(crate) fn get(&self, key: &str) -> Option<&Value> {
        self.0.values.get(&Key(key.into()))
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
        entries.values.entry(Key(key.into())).or_default()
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
        Rc::make_mut(&mut self.0).values.remove(&Key(key.into()));
    }

    pub(crate) fn retain(&mut self, is_kept: impl Fn(&str) -> bool) {
        Rc::make_mut(&mut self.0).values.retain(|key, _| is_kept(&key.0));
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = (&Text, &Value)> {
        self.0.values.iter().map(|(key, value)| (&key.0, value))
    }

    pub(crate) fn keys(&self) -> impl Iterator<Item = Value> {
        self.0.values.keys().map(|key| key.0.clone().into())
    }

    pub(crate) fn values(&self) -> impl Iterator<Item = &Value> {
        self.0.values.values()
    }

    pub(crate) fn values_mut(&mut self) -> impl Iterator<Item = &mut Value> {
        Rc::make_mut(&mut self.0).values.values_mut()
    }

    /// Whether a script or a helper may give it handlers.
    #[inline]
    pub(crate) fn has_behavior(&self) -> bool {
        self.0.has_script || !self.0.helpers.is_empty() || !self.0.early_helpers.is_empty()
    }

    pub(crate) fn helpers(&self, early: bool) -> &[Value] {
        if early { &self.0.early_helpers } else { &self.0.helpers }
    }

    pub(crate) fn helpers_mut(&mut self, early: bool) -> &mut Vec<Value> {
        let entries = Rc::make_mut(&mut self.0);
        if early { &mut entries.early_helpers } else { &mut entries.helpers }
    }

    pub(crate) fn without_helpers(&self) -> Self {
        let (helpers, early_helpers) = Default::default();
        Self(Rc::new(Entries { helpers, early_helpers, ..Entries::clone(&self.0) }))
    }
}

impl<'k> FromIterator<(&'k str, Value)> for Props {
    fn from_iter<I: IntoIterator<Item = (&'k str, Value)>>(entries: I) -> Self {
        let mut props = Self::default();
        entries.into_iter().for_each(|(key, value)| props.set(key, value));
        props
    }
}

impl Ord for Key {
    fn cmp(&self, other: &Self) -> Ordering {
        compare_folded(&self.0, &other.0)
    }
}

impl PartialOrd for Key {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Key {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Key {}
