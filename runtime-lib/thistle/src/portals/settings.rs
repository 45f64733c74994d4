//! The settings of one interface node.

use std::cell::RefCell;
use std::time::Duration;

use reenact_core::{Failure, Result};
use reenact_syntax::wording::one_of;

use crate::Value;
use crate::tree::Key;

/// Refuses a value that the setting of this name cannot have.
type Check = fn(&Value, &str) -> Result<()>;

pub struct Settings(Vec<(&'static str, RefCell<Value>, Check)>);

pub(super) const TIMEOUT: &str = "Timeout";

pub(super) fn is_text(value: &Value, name: &str) -> Result<()> {
    value.text(name).map(drop)
}

pub(super) fn is_seconds(value: &Value, name: &str) -> Result<()> {
    value.seconds(name).map(drop)
}

impl Settings {
    /// Each has a name, a first value and a check.
    pub(super) fn new(all: &[(&'static str, &'static str, Check)]) -> Self {
        let setting = |&(name, first, check): &(_, &'static str, _)| {
            (name, RefCell::new(first.into()), check)
        };
        Self(all.iter().map(setting).collect())
    }

    pub(crate) fn names(&self) -> Vec<Key> {
        self.0.iter().map(|setting| Key::Word(setting.0)).collect()
    }

    pub(crate) fn get(&self, name: &str) -> Option<Value> {
        self.0.iter().find(|setting| setting.0 == name).map(|setting| setting.1.borrow().clone())
    }

    pub(crate) fn set(&self, key: &Key, value: Value) -> Result<()> {
        let Some((name, slot, check)) = self.0.iter().find(|setting| key.is(setting.0)) else {
            let names = one_of(&Vec::from_iter(self.0.iter().map(|setting| setting.0)));
            let failure = Failure::error(format!("the portal has no setting `{}`", key.text()));
            return Err(failure.hint(format!("a setting of it is {names}")));
        };
        check(&value, name).map(|()| _ = slot.replace(value))
    }

    pub(super) fn text(&self, name: &str) -> String {
        self.get(name).and_then(|value| value.as_text().map(String::from)).unwrap_or_default()
    }

    pub(super) fn timeout(&self) -> Result<Duration> {
        self.get(TIMEOUT).unwrap_or_default().seconds(TIMEOUT)
    }

    /// The timeout, where 0 is none.
    pub(super) fn limit(&self) -> Result<Duration> {
        self.timeout().map(|limit| if limit.is_zero() { Duration::MAX } else { limit })
    }
}
