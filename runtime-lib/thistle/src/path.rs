//! A path as a script writes it, with short cuts for those that stay in the artefact's own node.

use std::cell::Cell;
use std::rc::Rc;

use reenact_core::{Failure, Result};

use crate::address::{Address, Keys, Root};
use crate::spelling::described;
use crate::tree::{CUTS, Key, Reached, Tree, is_same_word};
use crate::value::extend;
use crate::{Artefact, Context, Operand, Value};

/// A name that paths start with. It remembers where the artefact's node had it.
pub struct Variable<'a> {
    cx: &'a Context<'a>,
    pub(crate) name: &'static str,
    position: Cell<usize>,
    /// How many children the node had been given when it last lacked this one.
    absent_at: Cell<u64>,
}

pub struct Path<'a> {
    cx: &'a Context<'a>,
    /// Without one, the first key is the first name.
    first: Option<&'a Variable<'a>>,
    /// `first` follows `local` or the artefact's name, so no scope hides it.
    is_own: bool,
    keys: Keys,
}

/// A variable or a longer path.
pub trait Place<'a>: Sized {
    fn path(self) -> Path<'a>;
    fn assign(self, value: Value) -> Result<()>;

    /// A value that was just made is slow to copy, and its number is not.
    #[inline(never)]
    fn assign_integer(self, number: i64) -> Result<()> {
        self.assign(Value::Integer(number))
    }

    /// The usecase that a call of it means, if that takes no more than a look at the artefact's node.
    #[inline]
    fn usecase(&self) -> Option<&'static Artefact> {
        None
    }
}

impl Context<'_> {
    #[inline]
    pub fn variable(&self, name: &'static str) -> Variable<'_> {
        Variable { cx: self, name, position: Cell::new(0), absent_at: Cell::new(u64::MAX) }
    }

    /// For a path that starts with brackets.
    pub fn path(&self) -> Path<'_> {
        Path { cx: self, first: None, is_own: false, keys: Keys::new() }
    }
}

impl<'a> Variable<'a> {
    #[inline(never)]
    pub fn dot(&'a self, name: &'static str) -> Path<'a> {
        let mut path = self.path();
        path.keys.push(Key::Word(name));
        path
    }

    #[inline(never)]
    pub fn index(&'a self, key: impl Operand) -> Result<Path<'a>> {
        self.path().with_key(key.get()?)
    }

    /// `local.name`, where this is `local` or the artefact's name.
    #[inline(never)]
    pub fn own(&'a self, variable: &'a Self) -> Path<'a> {
        match self.is_taken() {
            true => self.dot(variable.name),
            false => Path { is_own: true, ..variable.path() },
        }
    }

    /// Whether a scope or the artefact's node may have a child of this name.
    #[inline]
    fn is_taken(&self) -> bool {
        self.cx.may_hide(self.name) || self.position_in(&self.cx.node.borrow()).is_some()
    }

    #[inline(always)]
    fn position_in(&self, node: &Tree) -> Option<usize> {
        match node.named_at(self.position.get(), self.name) {
            Some(_) => Some(self.position.get()),
            None if self.absent_at.get() == node.added() => None,
            None => self.search(node),
        }
    }

    fn search(&self, node: &Tree) -> Option<usize> {
        let found = node.position_of_word(self.name);
        match found {
            Some(position) => self.position.set(position),
            None => self.absent_at.set(node.added()),
        }
        found
    }
}

impl<'a> Operand for &'a Variable<'a> {
    fn get(self) -> Result<Value> {
        if !self.cx.may_hide(self.name) {
            let node = self.cx.node.borrow();
            match self.position_in(&node).and_then(|position| node.at(position)) {
                Some(&Value::Integer(number)) => return Ok(Value::Integer(number)),
                Some(value) => return Ok(value.clone()),
                None => {}
            }
        }
        self.path().read()
    }

    #[inline(always)]
    fn at_hand(&self) -> Option<i64> {
        if self.cx.may_hide(self.name) {
            return None;
        }
        let node = self.cx.node.borrow();
        node.at(self.position_in(&node)?)?.as_machine_integer()
    }
}

impl<'a> Place<'a> for &'a Variable<'a> {
    #[inline]
    fn path(self) -> Path<'a> {
        Path { cx: self.cx, first: Some(self), is_own: false, keys: Keys::new() }
    }

    fn assign(self, value: Value) -> Result<()> {
        if !self.cx.may_hide(self.name) {
            let mut node = self.cx.node.borrow_mut();
            if let Some(position) = self.position_in(&node) {
                *node.slot(position) = value;
                return Ok(());
            }
            if self.cx.standing_name(self.name).is_none() {
                self.position.set(node.push(Key::Word(self.name), value));
                return Ok(());
            }
        }
        self.path().write(value)
    }

    #[inline(never)]
    fn assign_integer(self, number: i64) -> Result<()> {
        if !self.cx.may_hide(self.name) {
            let mut node = self.cx.node.borrow_mut();
            if let Some(Value::Integer(old)) = self.position_in(&node).map(|it| node.slot(it)) {
                *old = number;
                return Ok(());
            }
        }
        self.assign(Value::Integer(number))
    }

    #[inline]
    fn usecase(&self) -> Option<&'static Artefact> {
        if self.cx.may_hide(self.name) {
            return None;
        }
        let (node, own) = (self.cx.node.borrow(), self.cx.artefact);
        match self.position_in(&node).and_then(|position| node.at(position)) {
            Some(Value::Usecase(usecase)) => Some(usecase),
            None if is_same_word(self.name, own.name) && !self.cx.is_package() => Some(own),
            _ => None,
        }
    }
}

impl Operand for Path<'_> {
    fn get(self) -> Result<Value> {
        self.read()
    }
}

impl<'a> Place<'a> for Path<'a> {
    #[inline]
    fn path(self) -> Self {
        self
    }

    #[inline]
    fn assign(self, value: Value) -> Result<()> {
        self.write(value)
    }
}

impl<'a> Path<'a> {
    #[inline(never)]
    pub fn dot(mut self, name: &'static str) -> Self {
        self.keys.push(Key::Word(name));
        self
    }

    #[inline(never)]
    pub fn index(self, key: impl Operand) -> Result<Self> {
        self.with_key(key.get()?)
    }

    #[inline]
    fn with_key(mut self, key: Value) -> Result<Self> {
        match key {
            Value::Integer(number) => self.keys.push(Key::Number(number)),
            key => self.add_pieces(&key)?,
        }
        Ok(self)
    }

    fn add_pieces(&mut self, key: &Value) -> Result<()> {
        let (text, before) = (key.text("[...]")?, self.keys.len());
        for piece in text.split(CUTS).filter(|piece| !piece.is_empty()) {
            self.keys.push(Key::number(piece).unwrap_or_else(|| match key {
                Value::Literal(word) if word.len() == piece.len() => Key::Word(word),
                Value::Text(text) if text.len() == piece.len() => Key::Text(text.clone()),
                _ => Key::new(piece),
            }));
        }
        if self.keys.len() == before {
            return Err(Failure::error(format!("{} in brackets names no node", described(key))));
        }
        Ok(())
    }

    /// Its first name, if no scope can have that.
    #[inline]
    fn unhidden(&self) -> Option<&'a Variable<'a>> {
        self.first.filter(|first| self.is_own || !self.cx.may_hide(first.name))
    }

    /// Where the artefact's node has its first name, if it surely starts there.
    #[inline]
    fn own_position(&self) -> Option<usize> {
        self.unhidden()?.position_in(&self.cx.node.borrow())
    }

    /// Whether it is the artefact's name alone, and means that.
    pub(crate) fn is_header_name(&self) -> Result<bool> {
        let (first, rest) = self.split();
        Ok(rest.is_empty() && first.is(self.cx.artefact.name) && self.address()?.is_own_node())
    }

    fn split(&self) -> (Key, &[Key]) {
        match self.first {
            Some(first) => (Key::Word(first.name), &self.keys),
            None => (self.keys[0].clone(), &self.keys[1..]),
        }
    }

    /// `None` if nothing has its first name.
    fn known_address(&self) -> Result<Option<Address>> {
        let (first, rest) = self.split();
        let start = match self.is_own {
            true => Some(Address::of(Root::Own, first)),
            false => self.cx.locate(&first)?,
        };
        Ok(start.map(|start| start.extended(rest)))
    }

    fn in_own_node(&self) -> Address {
        let (first, rest) = self.split();
        Address::of(Root::Own, first).extended(rest)
    }

    /// An unknown first name goes under the artefact's node.
    pub(crate) fn address(&self) -> Result<Address> {
        Ok(self.known_address()?.unwrap_or_else(|| self.in_own_node()))
    }

    pub(crate) fn exists(&self) -> Result<bool> {
        let lent = || self.lent_function().is_some();
        self.known_address()?.map_or_else(|| Ok(lent()), |address| self.cx.exists(&address))
    }

    fn lent_function(&self) -> Option<Value> {
        let (first, rest) = self.split();
        self.cx.world.functions.get(&first).filter(|_| rest.is_empty()).cloned()
    }

    pub(crate) fn read(&self) -> Result<Value> {
        if let Some(first) = self.unhidden() {
            let node = self.cx.node.borrow();
            let start = match first.position_in(&node) {
                Some(position) => node.at(position),
                None if !self.is_own
                    && first.name == "System"
                    && self.cx.artefact.name != "System" =>
                {
                    Some(&self.cx.world.system)
                }
                None => None,
            };
            if let Some(start) = start
                && let Ok(value) = self.cx.walk(start, &self.keys, 0, false)?
            {
                return Ok(value);
            }
        }
        if let Some(first) = self.first.filter(|_| !self.is_own)
            && let Some(child) = self.cx.aliased(first.name)?
            && let Ok(value) = self.cx.walk(&child, &self.keys, 0, false)?
        {
            return Ok(value);
        }
        match self.known_address()? {
            Some(address) => self.cx.read(&address),
            None => self.lent_function().ok_or_else(|| self.cx.missing(&self.in_own_node(), 0)),
        }
    }

    fn write(&self, value: Value) -> Result<()> {
        if let Some(position) = self.own_position()
            && let Reached::Slot(slot) =
                self.cx.node.borrow_mut().slot(position).reach(&self.keys, 0)
        {
            *slot = value;
            return Ok(());
        }
        let address = match self.known_address()? {
            Some(address) => address,
            None => {
                let (first, rest) = self.split();
                self.cx.home_of_new_names()?.extended(&[first]).extended(rest)
            }
        };
        self.cx.write(&address, value)
    }

    /// Assigns `parts` joined, of which the first was read from here.
    pub(crate) fn append(&self, parts: &mut [Value]) -> Result<()> {
        let mut text = match std::mem::take(&mut parts[0]) {
            Value::Text(text) => text,
            other => Rc::new(other.text("#")?.into_owned()),
        };
        // Once the tree lets go of the text, it can grow in place.
        let address = self.address()?;
        if let Reached::Slot(slot) = self.cx.root(address.root).borrow_mut().reach(&address.keys) {
            *slot = Value::default();
        }
        extend(Rc::make_mut(&mut text), &parts[1..], "#")?;
        self.cx.write(&address, Value::Text(text))
    }

    /// A declaration may take any name, even the artefact's own.
    pub(crate) fn declare(&self, value: Value) -> Result<()> {
        let is_one_name = self.keys.is_empty();
        self.cx.write(&if is_one_name { self.in_own_node() } else { self.address()? }, value)
    }
}
