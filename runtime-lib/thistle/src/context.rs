//! One running package or usecase, and the statements that need no more than that.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use reenact_core::{Failure, Frame, Result};

use crate::package::World;
use crate::path::Place;
use crate::remote::Remote;
use crate::scopes::Scope;
use crate::spelling::described;
use crate::tree::{Key, Tree};
use crate::value::extend;
use crate::{Operand, Value};

/// A translated package or usecase.
pub struct Artefact {
    /// The name in its header.
    pub name: &'static str,
    pub file: &'static str,
    pub parameters: &'static [&'static str],
    pub body: fn(&Context<'_>) -> Result<Value>,
}

/// How a part of a long body ended.
pub enum Flow {
    Next,
    Break,
    Return(Value),
}

pub struct Context<'a> {
    pub(crate) frame: Frame<'a>,
    pub(crate) world: &'a World,
    pub(crate) artefact: &'static Artefact,
    /// Its parameters, declarations and variables.
    pub(crate) node: &'a RefCell<Tree>,
    /// The innermost is the last.
    pub(crate) scopes: RefCell<Vec<Scope>>,
    pub(crate) is_checking: Cell<bool>,
    /// The two sides of the latest comparison in a `check`.
    pub(crate) compared: Cell<Option<Box<[Value; 2]>>>,
}

impl<'a> Context<'a> {
    #[inline(always)]
    pub(crate) fn new(
        frame: Frame<'a>,
        world: &'a World,
        artefact: &'static Artefact,
        node: &'a RefCell<Tree>,
    ) -> Self {
        let (scopes, is_checking, compared) = Default::default();
        Self { frame, world, artefact, node, scopes, is_checking, compared }
    }

    #[inline]
    pub(crate) fn is_package(&self) -> bool {
        self.frame.caller().is_none()
    }

    #[inline(always)]
    pub fn at(&self, line: u32) -> &Self {
        self.frame.set_line(line);
        self
    }

    /// As `at`, for a loop's condition. Fails if the run was stopped.
    #[inline]
    pub fn pass(&self, line: u32) -> Result<&Self> {
        self.at(line).frame.checkpoint().map(|()| self)
    }

    #[inline]
    pub fn give(&self, value: impl Operand) -> Result<Value> {
        value.get()
    }

    /// What an artefact gives that ends without a value: a usecase's is its node.
    #[inline(never)]
    pub fn result(&self) -> Value {
        if self.is_package() { Value::default() } else { self.node.take().into() }
    }

    #[inline]
    pub fn set<'p>(&self, target: impl Place<'p>, value: impl Operand) -> Result<()> {
        match value.get()? {
            Value::Integer(number) => target.assign_integer(number),
            value => target.assign(value),
        }
    }

    /// `#`
    #[inline(never)]
    pub fn join<const N: usize>(&self, parts: [Value; N]) -> Result<Value> {
        joined(&parts)
    }

    /// `target := target # ...`, without copying the text.
    #[inline(never)]
    pub fn append<'p, const N: usize>(
        &self,
        target: impl Place<'p>,
        mut parts: [Value; N],
    ) -> Result<()> {
        target.path().append(&mut parts)
    }

    #[inline(never)]
    pub fn delete<'p>(&self, node: impl Place<'p>) -> Result<()> {
        self.remove(&node.path().address()?)
    }

    /// The declaration of a usecase.
    #[inline(never)]
    pub fn usecase<'p>(&self, node: impl Place<'p>, usecase: &'static Artefact) -> Result<()> {
        node.path().declare(Value::Usecase(usecase))
    }

    /// The declaration of an interface.
    #[inline(never)]
    pub fn interface<'p>(
        &self,
        node: impl Place<'p>,
        open: impl FnOnce(&Context<'_>) -> Result<Rc<dyn Remote>>,
        settings: &[(&'static str, &'static str)],
    ) -> Result<()> {
        node.path().declare(self.attach(open(self)?, settings)?)
    }

    fn attach(
        &self,
        portal: Rc<dyn Remote>,
        settings: &[(&'static str, &'static str)],
    ) -> Result<Value> {
        let node = self.world.keep(portal.clone());
        for &(name, value) in settings {
            portal.set(self, &Key::Word(name), value.into())?;
        }
        Ok(node)
    }

    /// As `at`, in front of a `check`'s condition.
    pub fn checking(&self, line: u32) -> &Self {
        self.is_checking.set(true);
        self.at(line)
    }

    pub fn check(&self, holds: bool, written: &str) -> Result<()> {
        self.judge(holds, written, None)
    }

    #[inline(never)]
    pub fn check_saying(
        &self,
        holds: bool,
        written: &str,
        message: impl Fn() -> Result<Value>,
    ) -> Result<()> {
        self.judge(holds, written, Some(&message))
    }

    fn judge(
        &self,
        holds: bool,
        written: &str,
        message: Option<&dyn Fn() -> Result<Value>>,
    ) -> Result<()> {
        self.is_checking.set(false);
        let compared = self.compared.take();
        self.world.instance.iter().try_for_each(|log| log.check(&self.frame, holds, written))?;
        if holds {
            return Ok(());
        }
        let said = message.map(|message| Ok(message()?.text("check")?.into_owned()));
        let failure = match said {
            None => Failure::error(format!("check failed: {written}")),
            Some(Ok(said)) => Failure::error(format!("check failed: {written}: {said}")),
            Some(Err::<_, Failure>(fault)) => Failure::error(format!("check failed: {written}"))
                .note(format!("so did its message: {}", fault.message())),
        };
        Err(match compared.as_deref() {
            Some([left, right]) => {
                failure.note(format!("it compared {} with {}", described(left), described(right)))
            }
            None => failure,
        })
    }
}

fn joined(parts: &[Value]) -> Result<Value> {
    let mut text = String::with_capacity(24);
    extend(&mut text, parts, "#").map(|()| text.into())
}
