//! Variables. A local lives in its Rust variable, and moves to the heap only once a reference or
//! evaluated text needs to find it.

use std::cell::{Cell, OnceCell, RefCell};
use std::mem::ManuallyDrop;
use std::rc::Rc;

use reenact_core::Result;
use reenact_syntax::sensetalk::builtins::{Predefined, Property, predefined};

use crate::message::Address;
use crate::value::{Date, Table, Text};
use crate::{Context, Value};

/// A variable as a handler sees it. It is changed through `&`, like a `Cell`.
pub struct Var<'a> {
    cx: &'a Context<'a>,
    pub(crate) name: &'a str,
    /// The bits of the value, if that is a number, or else `ELSEWHERE`.
    number: Cell<u64>,
    /// Left to `Drop`, which skips it in a variable that only ever held a number.
    elsewhere: ManuallyDrop<OnceCell<Elsewhere>>,
}

#[derive(Default)]
struct Elsewhere {
    own: RefCell<Value>,
    /// Once this is set, it holds the value.
    shared: OnceCell<Rc<Slot>>,
}

/// A NaN that arithmetic does not give.
const ELSEWHERE: u64 = u64::MAX;

impl Drop for Var<'_> {
    #[inline(always)]
    fn drop(&mut self) {
        if self.elsewhere.get().is_some() {
            self.release();
        }
    }
}

/// A variable on the heap.
pub(crate) struct Slot {
    pub(crate) name: Text,
    pub(crate) is_local: bool,
    pub(crate) value: RefCell<Value>,
}

impl Slot {
    fn number(&self) -> Option<f64> {
        match *self.value.borrow() {
            Value::Number(number) => Some(number),
            _ => None,
        }
    }
}

/// Variables by name.
#[derive(Default)]
pub(crate) struct Variables(RefCell<Table<Rc<Slot>>>);

impl Variables {
    pub(crate) fn find(&self, name: &str) -> Option<Rc<Slot>> {
        self.0.borrow().get(name).cloned()
    }

    fn find_or_add(&self, name: &str) -> Rc<Slot> {
        self.find(name).unwrap_or_else(|| {
            let new =
                Rc::new(Slot { name: name.into(), is_local: false, value: RefCell::default() });
            self.add(new.clone());
            new
        })
    }

    pub(crate) fn add(&self, slot: Rc<Slot>) {
        self.0.borrow_mut().get_or_add(&slot.name, || slot.clone()).clone_from(&slot);
    }

    pub(crate) fn assigned_names(&self) -> Value {
        let slots = self.0.borrow();
        let assigned = slots.iter().filter(|it| !matches!(*it.1.value.borrow(), Value::Unassigned));
        Value::list(assigned.map(|(_, slot)| slot.name.clone().into()))
    }
}

impl Context<'_> {
    #[inline]
    pub fn local<'v>(&'v self, name: &'v str) -> Var<'v> {
        let variable = Var::new(self, name, ELSEWHERE);
        if self.message.address == Address::Start {
            variable.bind(self.lent_variable(name));
        }
        variable
    }

    /// A local that starts as the argument at `index`, or empty.
    #[inline(always)]
    pub fn parameter<'v>(&'v self, index: usize, name: &'v str) -> Var<'v> {
        match self.message.arguments.get(index) {
            Some(&Value::Number(number)) => Var::new(self, name, number.to_bits()),
            _ => self.other_parameter(index, name),
        }
    }

    fn other_parameter<'v>(&'v self, index: usize, name: &'v str) -> Var<'v> {
        let own = self.argument(index, name).unwrap_or(Value::EMPTY).into();
        let elsewhere = ManuallyDrop::new(Elsewhere { own, shared: OnceCell::new() }.into());
        Var { cx: self, name, number: Cell::new(ELSEWHERE), elsewhere }
    }

    pub fn global<'v>(&'v self, name: &'v str) -> Var<'v> {
        self.variable_in(self.state.globals.find_or_add(name), name)
    }

    pub fn universal<'v>(&'v self, name: &'v str) -> Var<'v> {
        self.variable_in(self.state.universals.find_or_add(name), name)
    }

    /// A local that is kept by name, where evaluated text and each part of a long handler find it.
    pub fn shared<'v>(&'v self, name: &'v str) -> Var<'v> {
        match self.extras().locals.find(name) {
            Some(slot) => self.variable_in(slot, name),
            None => self.share(self.local(name)),
        }
    }

    /// The variable that evaluated text means by `name`.
    pub(crate) fn variable_named<'v>(&'v self, name: &'v str) -> Var<'v> {
        match (self.extras().declared.find(name), self.options().evaluation_context) {
            (Some(slot), _) => self.variable_in(slot, name),
            (_, "Global") => self.global(name),
            (_, "Universal") => self.universal(name),
            _ => self.shared(name),
        }
    }

    fn variable_in<'v>(&'v self, slot: Rc<Slot>, name: &'v str) -> Var<'v> {
        let variable = Var::new(self, name, ELSEWHERE);
        variable.elsewhere().shared.get_or_init(|| slot);
        variable
    }

    /// Lets the text that this handler evaluates, and its other parts, find `variable` by name.
    pub fn share<'v>(&self, variable: Var<'v>) -> Var<'v> {
        let (extras, slot) = (self.extras(), variable.slot().clone());
        if slot.is_local { &extras.locals } else { &extras.declared }.add(slot);
        variable
    }

    /// The value of the variable that keeps it in `cell`. `local` is its name, if it is a local.
    pub(crate) fn read_variable(
        &self,
        cell: &RefCell<Value>,
        local: Option<&str>,
    ) -> Result<Value> {
        let held = cell.borrow();
        match (&*held, local) {
            (Value::Unassigned, Some(name)) => self.unassigned(name),
            (Value::Unassigned, None) => Ok(Value::EMPTY),
            (Value::Reference(place), _) => {
                let reference = Value::Reference(place.clone());
                drop(held);
                self.resolve(reference)
            }
            (value, _) => Ok(value.clone()),
        }
    }

    fn unassigned(&self, name: &str) -> Result<Value> {
        Ok(match predefined(name) {
            Some(Predefined::Text(text)) => text.into(),
            Some(Predefined::Number(number)) => number.into(),
            Some(Predefined::Clock) => match name.to_ascii_lowercase().as_str() {
                "today" => Date::now("").at_noon(Date::INTERNATIONAL_DATE).into(),
                "date" => Date::now("").at_noon(Date::DATE).into(),
                "time" => Date::now(Date::TIME).into(),
                _ => Date::now(Date::INTERNATIONAL_TIME).into(),
            },
            None if self.is_on(Property::StrictVariables) => {
                return Err(self.bad_operand(format!("the variable `{name}` has no value")));
            }
            None => name.into(),
        })
    }
}

impl<'a> Var<'a> {
    #[inline(always)]
    fn new(cx: &'a Context<'a>, name: &'a str, number: u64) -> Self {
        Self { cx, name, number: Cell::new(number), elsewhere: ManuallyDrop::new(OnceCell::new()) }
    }

    #[inline]
    fn elsewhere(&self) -> &Elsewhere {
        match self.elsewhere.get() {
            Some(elsewhere) => elsewhere,
            None => self.elsewhere.get_or_init(Elsewhere::default),
        }
    }

    #[inline]
    fn shared(&self) -> Option<&Rc<Slot>> {
        self.elsewhere.get()?.shared.get()
    }

    /// Where the value is, unless that is a number or there never was one.
    #[inline]
    pub(crate) fn held(&self) -> Option<&RefCell<Value>> {
        let elsewhere = self.elsewhere.get().filter(|_| self.own_number().is_none())?;
        Some(elsewhere.shared.get().map_or(&elsewhere.own, |slot| &slot.value))
    }

    #[inline(always)]
    fn own_number(&self) -> Option<f64> {
        Some(self.number.get()).filter(|&bits| bits != ELSEWHERE).map(f64::from_bits)
    }

    #[inline(always)]
    pub fn get(&self) -> Result<Value> {
        match self.own_number() {
            Some(number) => Ok(Value::Number(number)),
            None => self.read(),
        }
    }

    #[inline]
    pub(crate) fn holds_text(&self) -> bool {
        self.held().is_some_and(|cell| matches!(*cell.borrow(), Value::Text(_)))
    }

    #[inline]
    pub(crate) fn read(&self) -> Result<Value> {
        match self.held().map(RefCell::borrow).as_deref() {
            Some(Value::Text(text)) => return Ok(Value::Text(text.clone())),
            None if let Some(number) = self.own_number() => return Ok(Value::Number(number)),
            _ => {}
        }
        self.read_slowly()
    }

    fn read_slowly(&self) -> Result<Value> {
        let is_local = self.shared().is_none_or(|slot| slot.is_local);
        self.cx.read_variable(self.cell(), is_local.then_some(self.name))
    }

    /// Stores `value` here, even if the variable was a reference to something else.
    #[inline]
    pub fn bind(&self, value: impl Into<Value>) {
        match value.into() {
            value @ Value::Number(number) if self.update_number(|_| number) => value.discard(),
            value => self.replace(value),
        }
    }

    #[inline(always)]
    pub(crate) fn bind_number(&self, number: f64) {
        if !self.update_number(|_| number) {
            self.replace(Value::Number(number));
        }
    }

    fn replace(&self, value: Value) {
        let is_number = matches!(value, Value::Number(_));
        self.cell().replace(value).discard();
        if is_number {
            self.settle();
        }
    }

    /// Moves a number to where it is quickest to reach, unless the variable is shared.
    pub(crate) fn settle(&self) {
        let own = &mut *self.elsewhere().own.borrow_mut();
        if let Value::Number(number) = *own {
            self.number.set(number.to_bits());
            *own = Value::Unassigned;
        }
    }

    #[inline(always)]
    pub(crate) fn number(&self) -> Option<f64> {
        match self.own_number() {
            None => self.shared()?.number(),
            number => number,
        }
    }

    /// Replaces the number that the variable holds, if it holds one. This is the fast way to store.
    #[inline(always)]
    pub(crate) fn update_number(&self, update: impl Fn(f64) -> f64) -> bool {
        if let Some(number) = self.own_number() {
            self.number.set(update(number).to_bits());
            return true;
        }
        match self.shared().map(|slot| slot.value.borrow_mut()).as_deref_mut() {
            Some(Value::Number(number)) => *number = update(*number),
            _ => return false,
        }
        true
    }

    #[inline]
    pub(crate) fn is_reference(&self) -> bool {
        self.held().is_some_and(|cell| matches!(*cell.borrow(), Value::Reference(_)))
    }

    /// Where the value is from now on, until [`Self::settle`].
    #[inline]
    pub(crate) fn cell(&self) -> &RefCell<Value> {
        if let Some(number) = self.own_number() {
            self.elsewhere().own.replace(Value::Number(number));
            self.number.set(ELSEWHERE);
        }
        self.shared().map_or(&self.elsewhere().own, |slot| &slot.value)
    }

    pub(crate) fn slot(&self) -> &Rc<Slot> {
        let cell = self.cell();
        self.elsewhere().shared.get_or_init(|| {
            Rc::new(Slot { name: self.name.into(), is_local: true, value: cell.take().into() })
        })
    }

    #[inline(never)]
    fn release(&mut self) {
        self.elsewhere.take();
    }
}
