//! Variables that more than one place can change: globals, and those that a descriptor unifies.

use std::cell::{RefCell, RefMut};
use std::rc::{Rc, Weak};

use crate::Value;

#[derive(Debug, Default)]
pub struct Var(pub(crate) Rc<RefCell<Value>>);

/// A descriptor's hold on a variable. Once the variable's task has returned, nothing can read it.
#[derive(Clone, Debug)]
pub(crate) struct Binding(Weak<RefCell<Value>>);

impl Var {
    pub fn new(value: Value) -> Self {
        Self(Rc::new(RefCell::new(value)))
    }

    #[inline]
    pub fn get(&self) -> Value {
        self.0.borrow().clone()
    }

    #[inline]
    pub fn set(&self, value: Value) {
        *self.0.borrow_mut() = value;
    }

    /// The value, to change in place. Nothing else may use the variable meanwhile.
    #[inline]
    pub fn edit(&self) -> RefMut<'_, Value> {
        self.0.borrow_mut()
    }

    pub(crate) fn binding(&self) -> Binding {
        Binding(Rc::downgrade(&self.0))
    }
}

impl Binding {
    pub(crate) fn set(&self, value: Value) {
        if let Some(variable) = self.0.upgrade() {
            variable.replace(value);
        }
    }
}
