//! Kinds of value that the library adds, such as colours and trees.

use std::any::Any;
use std::rc::Rc;

use reenact_core::Result;

use super::{List, Props, Text};
use crate::{Context, Value};

/// Like any value, one of these is never changed: an edit gives a new one.
pub(crate) trait Foreign: Any {
    /// Its name for `is a`, in lower case and without spaces.
    fn kind(&self) -> &'static str;

    fn is_a(&self, kind: &str) -> bool {
        kind == self.kind()
    }

    fn text(&self, cx: &Context) -> Result<Text>;

    /// `None` leaves it to a comparison of the two as text.
    fn equals(&self, _cx: &Context, _other: &Value) -> Result<Option<bool>> {
        Ok(None)
    }

    /// What `keys` and `values` see.
    fn properties(&self, _cx: &Context) -> Result<Option<Props>> {
        Ok(None)
    }

    fn as_object(&self, cx: &Context) -> Result<Option<Props>> {
        self.properties(cx)
    }

    fn property(&self, cx: &Context, key: &str) -> Result<Option<Value>> {
        Ok(self.properties(cx)?.and_then(|props| props.get(key).cloned()))
    }

    /// The value with `key` set, or with it removed.
    fn with_property(&self, cx: &Context, key: &str, _new: Option<Value>) -> Result<Value> {
        Err(cx.bad_operand(format!("the `{key}` of a {} cannot be changed", self.kind())))
    }

    /// What `item` and `each item` see. Without any, they see its text.
    fn items(&self) -> Option<List> {
        None
    }

    fn with_items(&self, _cx: &Context, items: List) -> Result<Value> {
        Ok(items.into())
    }
}

/// A value of one of the library's kinds.
#[derive(Clone)]
pub struct Shared(Rc<dyn Foreign>);

impl Shared {
    pub(crate) fn get(&self) -> &dyn Foreign {
        &*self.0
    }
}

impl Value {
    pub(crate) fn foreign(value: impl Foreign) -> Self {
        Self::Foreign(Shared(Rc::new(value)))
    }

    /// Whether it is a row of a table, which is a property list to all that reads it.
    pub(crate) fn is_record(&self) -> bool {
        matches!(self, Self::Foreign(foreign) if foreign.get().kind() == "record")
    }

    pub(crate) fn downcast<T: Foreign>(&self) -> Option<&T> {
        match self {
            Self::Foreign(foreign) => (foreign.get() as &dyn Any).downcast_ref(),
            _ => None,
        }
    }
}

impl Context<'_> {
    /// `whole` once an edit has left it with `props`. A tree stays a tree.
    pub(crate) fn with_properties(&self, whole: &Value, props: Props) -> Result<Value> {
        match self.resolved(whole)? {
            Value::Foreign(tree) if tree.get().is_a("tree") => {
                tree.get().with_property(self, "_attributes", Some(props.into()))
            }
            _ => Ok(props.into()),
        }
    }

    /// `whole` once an edit has left it with `items`.
    pub(crate) fn with_items(&self, whole: &Value, items: Value) -> Result<Value> {
        match whole {
            Value::Foreign(foreign) => foreign.get().with_items(self, self.items(items)?),
            _ => Ok(items),
        }
    }
}
