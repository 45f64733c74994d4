//! Calls of usecases, of `System`'s methods and of portals'.

use reenact_core::{Failure, Result};
use reenact_syntax::wording::count;

use crate::operand::discard;
use crate::path::{Path, Place, Variable};
use crate::remote::{Bound, Signature};
use crate::spelling::described;
use crate::system::NODE_NAME;
use crate::{Artefact, Context, Operand, Value};

/// Values, or one path. That is passed as it is, since `System.NodeName` wants no value.
pub trait Arguments {
    fn pass(self, cx: &Context<'_>, method: &Path<'_>) -> Result<Value>;
    fn pass_to(self, cx: &Context<'_>, usecase: &'static Artefact) -> Result<Value>;
}

impl<const N: usize> Arguments for [Value; N] {
    fn pass(mut self, cx: &Context<'_>, method: &Path<'_>) -> Result<Value> {
        cx.invoke(method, &cx.method(method)?, &mut self)
    }

    #[inline]
    fn pass_to(mut self, cx: &Context<'_>, usecase: &'static Artefact) -> Result<Value> {
        cx.run_usecase(usecase, &mut self)
    }
}

impl Arguments for Path<'_> {
    fn pass(self, cx: &Context<'_>, path: &Path<'_>) -> Result<Value> {
        match cx.method(path)? {
            Value::System(builtin) if builtin.signature.0 == NODE_NAME => {
                let address = self.address()?;
                cx.require(&address)?;
                let last = address.keys.last().cloned().or_else(|| cx.names_to(&address).pop());
                Ok(last.map(Value::from).unwrap_or_default())
            }
            method => cx.invoke(path, &method, &mut [self.read()?]),
        }
    }

    #[inline]
    fn pass_to(self, cx: &Context<'_>, usecase: &'static Artefact) -> Result<Value> {
        [self.read()?].pass_to(cx, usecase)
    }
}

impl<'a> Arguments for &'a Variable<'a> {
    fn pass(self, cx: &Context<'_>, method: &Path<'_>) -> Result<Value> {
        self.path().pass(cx, method)
    }

    #[inline]
    fn pass_to(self, cx: &Context<'_>, usecase: &'static Artefact) -> Result<Value> {
        [self.get()?].pass_to(cx, usecase)
    }
}

impl Context<'_> {
    #[inline(never)]
    pub fn call<'p>(&self, method: impl Place<'p>, arguments: impl Arguments) -> Result<Value> {
        match method.usecase().filter(|_| self.world.instance.is_none()) {
            Some(usecase) => arguments.pass_to(self, usecase),
            None => arguments.pass(self, &method.path()),
        }
    }

    /// A call whose result is not wanted.
    #[inline(never)]
    pub fn perform<'p>(&self, method: impl Place<'p>, arguments: impl Arguments) -> Result<()> {
        self.call(method, arguments).map(drop)
    }

    pub(crate) fn method(&self, path: &Path<'_>) -> Result<Value> {
        if !self.is_package() && path.is_header_name()? {
            return Ok(Value::Usecase(self.artefact));
        }
        path.read()
    }

    /// `path` is where `method` was found.
    pub(crate) fn invoke(
        &self,
        path: &Path<'_>,
        method: &Value,
        arguments: &mut [Value],
    ) -> Result<Value> {
        let act = |arguments: &mut [Value]| match method {
            Value::Usecase(usecase) => self.run_usecase(usecase, arguments),
            Value::Bound(method) => self.call_portal(path, method, arguments),
            Value::System(builtin) => {
                require_count(builtin.signature, arguments.len())?;
                (builtin.body)(self, arguments)
            }
            _ => {
                let (path, what) = (self.full_path(&path.address()?), described(method));
                Err(Failure::error(format!("`{path}` is no method: it is {what}")))
            }
        };
        match (&self.world.instance, method) {
            (Some(log), Value::Usecase(_) | Value::Bound(_)) => {
                log.call(&self.frame, &self.short_path(&path.address()?), arguments)?;
                let result = act(arguments)?;
                log.returned(&result).map(|()| result)
            }
            _ => act(arguments),
        }
    }

    fn run_usecase(&self, usecase: &'static Artefact, arguments: &mut [Value]) -> Result<Value> {
        let Artefact { name, file, parameters, .. } = *usecase;
        require_count((name, parameters.len(), parameters.len()), arguments.len())?;
        let mut node = self.world.spare_nodes.borrow_mut().pop().unwrap_or_default();
        node.get_mut().start_with(parameters, arguments);
        let number = {
            let cx = Context::new(self.frame.enter_file(file, name)?, self.world, usecase, &node);
            let result = (usecase.body)(&cx).map_err(|failure| cx.frame.locate(failure))?;
            // A value that was just made is slow to copy, and its number is not.
            let Value::Integer(number) = result else {
                node.borrow_mut().clear();
                drop(cx);
                self.world.spare_nodes.borrow_mut().push(node);
                return Ok(result);
            };
            discard(result);
            number
        };
        node.get_mut().clear();
        self.world.spare_nodes.borrow_mut().push(node);
        Ok(Value::Integer(number))
    }

    #[inline(never)]
    fn call_portal(&self, path: &Path<'_>, method: &Bound, arguments: &[Value]) -> Result<Value> {
        let Bound { owner, name } = method;
        owner.signature(name).map_or(Ok(()), |it| require_count(it, arguments.len()))?;
        self.frame.step(|| {
            // The arguments may be passwords. Each portal adds what is safe to show.
            if let Some(journal) = self.frame.journal() {
                journal.note(self.short_path(&path.address()?));
            }
            owner.call(self, name.word(), arguments)
        })
    }
}

#[inline]
fn require_count(signature: Signature, given: usize) -> Result<()> {
    let (_, least, most) = signature;
    if (least..=most).contains(&given) { Ok(()) } else { Err(wrong_count(signature, given)) }
}

#[cold]
fn wrong_count((name, least, most): Signature, given: usize) -> Failure {
    let wanted = match most {
        usize::MAX => format!("at least {}", count(least, "argument")),
        _ if least == most => count(most, "argument"),
        _ => format!("{least} or {most} arguments"),
    };
    Failure::error(format!("`{name}` takes {wanted}, and got {given}"))
}
