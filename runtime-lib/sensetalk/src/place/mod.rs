//! Containers: a variable, a property or a file, and any path of chunks and properties into it.

mod edit;
mod field;

use std::cell::RefCell;
use std::rc::Rc;

use reenact_core::Result;
use reenact_syntax::sensetalk::builtins::Property;

pub use edit::Nesting;
pub(crate) use edit::{Edit, Walk};

use crate::object::{Access, Found, ScriptObject};
use crate::value::Text;
use crate::variable::Slot;
use crate::{Chunk, Context, Value, Var};

/// Names a container without touching it. Each use finds it afresh.
#[derive(Clone)]
pub struct Place<'a> {
    root: Root<'a>,
    steps: Vec<Step>,
}

#[derive(Clone)]
enum Root<'a> {
    Variable(&'a Var<'a>),
    Slot(Rc<Slot>),
    Property(Property),
    Script(Rc<ScriptObject>),
    Store(Rc<dyn Store>),
    /// A computed value, which can be read but not changed.
    Computed(Value),
}

#[derive(Clone)]
pub(crate) enum Step {
    Chunk(Chunk),
    /// By a key, or by a list of keys.
    Property(Value, Access),
}

/// A container that the library keeps, such as a file or a spreadsheet's cell.
pub(crate) trait Store {
    fn read(&self, cx: &Context) -> Result<Value>;

    /// What a change to a part starts from.
    fn read_to_change(&self, cx: &Context) -> Result<Value> {
        self.read(cx)
    }

    fn write(&self, cx: &Context, value: Value) -> Result<()>;

    /// Adds to the end, if it has a better way to do so than to read and write the whole.
    fn append(&self, _cx: &Context, _value: &Value) -> Result<bool> {
        Ok(false)
    }

    fn delete(&self, cx: &Context) -> Result<()> {
        self.write(cx, Value::EMPTY)
    }
}

impl Value {
    /// What a built-in gives so that its call can be stored into as well as read.
    pub(crate) fn container(store: impl Store + 'static) -> Self {
        Self::Reference(Place::at(Root::Store(Rc::new(store))).into())
    }
}

/// Anything that a command can change.
pub trait Container<'a>: Into<Place<'a>> {
    /// Lets a command on a plain variable skip the general path.
    #[inline]
    fn as_variable(&self) -> Option<&'a Var<'a>> {
        None
    }

    /// Replaces the number that it holds, if that is quick to do.
    #[inline(always)]
    fn update_number(&self, _update: impl Fn(f64) -> f64) -> bool {
        false
    }

    fn chunk(self, chunk: Chunk) -> Place<'a> {
        self.into().then(Step::Chunk(chunk))
    }

    fn property(self, key: impl Into<Value>) -> Place<'a> {
        self.into().then(Step::Property(key.into(), Access::Property))
    }

    fn member(self, name: impl Into<Value>) -> Place<'a> {
        self.into().then(Step::Property(name.into(), Access::Unified))
    }

    fn keyed(self, key: impl Into<Value>) -> Place<'a> {
        self.into().then(Step::Property(key.into(), Access::Keyed))
    }

    /// `my direct key`
    fn direct(self, key: impl Into<Value>) -> Place<'a> {
        self.into().then(Step::Property(key.into(), Access::Direct))
    }
}

impl<'a> Container<'a> for &'a Var<'a> {
    #[inline]
    fn as_variable(&self) -> Option<&'a Var<'a>> {
        Some(self)
    }

    #[inline(always)]
    fn update_number(&self, update: impl Fn(f64) -> f64) -> bool {
        Var::update_number(self, update)
    }
}

impl<'a> Container<'a> for Place<'a> {}
impl Container<'_> for Property {}
impl Container<'_> for Value {}

impl<'a> From<&'a Var<'a>> for Place<'a> {
    #[inline]
    fn from(variable: &'a Var<'a>) -> Self {
        Self::at(Root::Variable(variable))
    }
}

impl From<Property> for Place<'_> {
    fn from(property: Property) -> Self {
        Self::at(Root::Property(property))
    }
}

/// A reference is the container that it refers to. Any other value can only be read.
impl From<Value> for Place<'_> {
    fn from(value: Value) -> Self {
        match value {
            Value::Reference(place) => Rc::unwrap_or_clone(place),
            Value::Script(script) => Self::at(Root::Script(script)),
            value => Self::at(Root::Computed(value)),
        }
    }
}

impl<'a> Place<'a> {
    #[inline]
    fn at(root: Root<'a>) -> Self {
        Self { root, steps: Vec::new() }
    }

    #[inline]
    pub(crate) fn then(mut self, step: Step) -> Self {
        self.steps.push(step);
        self
    }

    /// Where the value is kept, if this is a whole variable.
    #[inline]
    pub(crate) fn cell(&self) -> Option<&RefCell<Value>> {
        self.root.cell().filter(|_| self.steps.is_empty())
    }

    /// The library's container, if this is the whole of one.
    pub(crate) fn store(&self) -> Option<&dyn Store> {
        match &self.root {
            Root::Store(store) if self.steps.is_empty() => Some(&**store),
            _ => None,
        }
    }

    /// Whether both lead equally far into the same variable or script.
    pub(crate) fn is_same_as(&self, other: &Place) -> bool {
        let is_same_root = match (&self.root, &other.root) {
            (Root::Script(a), Root::Script(b)) => Rc::ptr_eq(a, b),
            (Root::Property(a), Root::Property(b)) => a == b,
            (a, b) => a.cell().zip(b.cell()).is_some_and(|(a, b)| std::ptr::eq(a, b)),
        };
        is_same_root && self.steps.len() == other.steps.len()
    }

    /// Drops the value of a variable that is about to be stored into.
    pub(crate) fn release(&self) {
        let cell = self.cell().filter(|cell| !matches!(*cell.borrow(), Value::Reference(_)));
        cell.map(RefCell::take);
    }

    /// The same container, in a form that may outlive the handler.
    pub(crate) fn detach(&self) -> Place<'static> {
        let root = match &self.root {
            Root::Variable(variable) => Root::Slot(variable.slot().clone()),
            Root::Slot(slot) => Root::Slot(slot.clone()),
            Root::Property(property) => Root::Property(*property),
            Root::Script(script) => Root::Script(script.clone()),
            Root::Store(store) => Root::Store(store.clone()),
            Root::Computed(value) => {
                let value = RefCell::new(value.clone());
                Root::Slot(Rc::new(Slot { name: Text::EMPTY, is_local: false, value }))
            }
        };
        Place { root, steps: self.steps.clone() }
    }
}

impl Root<'_> {
    #[inline]
    fn cell(&self) -> Option<&RefCell<Value>> {
        match self {
            Self::Variable(variable) => Some(variable.cell()),
            Self::Slot(slot) => Some(&slot.value),
            _ => None,
        }
    }
}

impl Context<'_> {
    pub fn get<'p>(&self, container: impl Container<'p>) -> Result<Value> {
        self.read(&container.into())
    }

    pub(crate) fn read(&self, place: &Place) -> Result<Value> {
        Ok(self.locate(place)?.0)
    }

    /// The value of `place`, and whether that is kept there rather than computed on the way.
    pub(crate) fn locate(&self, place: &Place) -> Result<(Value, bool)> {
        self.read_part(&place.root, &place.steps)
    }

    fn read_part(&self, root: &Root, steps: &[Step]) -> Result<(Value, bool)> {
        let mut value = match root {
            Root::Variable(variable) => variable.read()?,
            Root::Slot(slot) => {
                self.read_variable(&slot.value, slot.is_local.then(|| &*slot.name))?
            }
            Root::Property(property) => self.the(*property)?,
            Root::Script(script) => Value::Script(script.clone()),
            Root::Store(store) => self.resolve(store.read(self)?)?,
            Root::Computed(value) => self.resolved(value)?,
        };
        let mut is_stored = !matches!(root, Root::Computed(_));
        for (taken, step) in steps.iter().enumerate() {
            match step {
                Step::Chunk(chunk) => value = self.read_chunk(chunk, value)?,
                Step::Property(key, access) => {
                    let home: &dyn Fn() -> _ =
                        &|| Place { root: root.clone(), steps: steps[..taken].to_vec() }.detach();
                    let owner = Found { value, home: is_stored.then_some(home) };
                    let (part, is_kept) = self.read_property(owner, key, *access, &[])?;
                    (value, is_stored) = (part, is_stored && is_kept);
                }
            }
        }
        Ok((value, is_stored))
    }

    /// A reference to `container`, or the same reference again if that holds one.
    pub fn reference<'p>(&self, container: impl Container<'p>) -> Result<Value> {
        let place = container.into();
        Ok(self.held_reference(&place)?.unwrap_or_else(|| Value::Reference(place.detach().into())))
    }

    /// The container that `container` refers to, or else that one itself.
    pub fn referent<'p>(&self, container: impl Container<'p>) -> Result<Place<'static>> {
        self.reference(container).map(Place::from)
    }

    /// The value that a command starts from, for which an unassigned variable is empty.
    pub fn current<'p>(&self, container: impl Container<'p>) -> Result<Value> {
        let place = &container.into();
        match place.cell() {
            Some(cell) => self.read_variable(cell, None),
            None => self.read(place),
        }
    }

    /// Stores what a command made of the [`Self::current`] value. A script keeps its identity.
    pub fn update<'p>(&self, value: impl Into<Value>, container: impl Container<'p>) -> Result<()> {
        let (value, place): (Value, Place) = (value.into(), container.into());
        let held = place.cell().map(|cell| cell.borrow().clone());
        match held.filter(|held| matches!((held, &value), (Value::Script(_), Value::Props(_)))) {
            Some(script) => self.put(value, script),
            None => self.put(value, place),
        }
    }

    pub fn is_reference<'p>(&self, container: impl Container<'p>) -> Result<bool> {
        Ok(self.held_reference(&container.into())?.is_some())
    }

    fn held_reference(&self, place: &Place) -> Result<Option<Value>> {
        let held = match place.steps.split_last() {
            None => place.cell().map(|cell| cell.borrow().clone()),
            Some((last, before)) if place.root.cell().is_some() => {
                match (last, self.read_part(&place.root, before)?.0) {
                    (Step::Chunk(chunk), list @ Value::List(_)) => {
                        Some(self.stored_chunk(chunk, list)?)
                    }
                    (Step::Property(key, _), Value::Props(props)) => {
                        props.get(&self.text(key)?).cloned()
                    }
                    _ => None,
                }
            }
            Some(_) => None,
        };
        Ok(held.filter(|value| matches!(value, Value::Reference(_))))
    }

    /// Whether something was stored in a variable.
    pub fn is_assigned<'p>(&self, variable: impl Container<'p>) -> bool {
        variable.into().cell().is_some_and(|cell| !matches!(*cell.borrow(), Value::Unassigned))
    }

    /// Makes a variable unassigned, which also ends its being a reference.
    pub fn delete_variable<'p>(&self, variable: impl Container<'p>) {
        variable.into().cell().map(RefCell::take);
    }
}
