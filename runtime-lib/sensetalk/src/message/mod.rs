//! Messages: calls of a handler that translation found, and the search for one that it did not.

mod pass;
mod route;
mod send;

use std::mem::ManuallyDrop;
use std::ops::Deref;

use reenact_core::Result;
use reenact_syntax::sensetalk::builtins::Kind;

pub(crate) use route::Delivery;

use crate::{Context, Script, Value};

/// One call: how it is made, and with what.
#[derive(Clone, Copy)]
pub struct Message<'a> {
    pub(crate) arguments: &'a [Value],
    /// `None` in a direct call, where the script that holds the handler is also `me`.
    pub(crate) delivery: Option<&'a Delivery<'a>>,
    pub(crate) kind: MessageKind,
    pub(crate) address: Address,
    /// The last argument is a property list whose keys name parameters.
    by_name: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum MessageKind {
    Command,
    Function,
    GetProp,
    SetProp,
}

/// Whom the script addressed when it called a handler's Rust function.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Address {
    Me,
    /// The script that holds the handler: `Tools.sort`.
    Script,
    /// Nobody, so that the message ends at the script of its name.
    ScriptByName,
    /// That script's initial handler and no other: `run`.
    Run,
    /// The runtime has already chosen this handler.
    Settled,
    /// The same, for the first handler of a run.
    Start,
}

impl MessageKind {
    /// The kind of built-in that could take such a message.
    fn builtin(self) -> Option<Kind> {
        match self {
            Self::Command => Some(Kind::Command),
            Self::Function => Some(Kind::Function),
            Self::GetProp | Self::SetProp => None,
        }
    }
}

impl<'a> Message<'a> {
    #[inline]
    pub fn command(arguments: &'a [Value]) -> Self {
        let (kind, address) = (MessageKind::Command, Address::Me);
        Self { arguments, delivery: None, kind, address, by_name: false }
    }

    #[inline]
    pub fn function(arguments: &'a [Value]) -> Self {
        Self::command(arguments).of_kind(MessageKind::Function)
    }

    pub fn by_name(self) -> Self {
        Self { by_name: true, ..self }
    }

    #[inline]
    pub fn to_script(self) -> Self {
        Self { address: Address::Script, ..self }
    }

    #[inline]
    pub fn to_namesake(self) -> Self {
        Self { address: Address::ScriptByName, ..self }
    }

    #[inline]
    pub fn to_run(self) -> Self {
        Self { address: Address::Run, ..self }
    }

    #[inline]
    pub(crate) fn of_kind(self, kind: MessageKind) -> Self {
        Self { kind, ..self }
    }

    pub(crate) fn with_arguments(self, arguments: &'a [Value]) -> Self {
        Self { arguments, ..self }
    }
}

/// The arguments of a direct call. Unlike a plain array, it drops a number or a short text at no cost.
pub struct Arguments<const N: usize>(ManuallyDrop<[Value; N]>);

#[inline(always)]
pub fn args<const N: usize>(values: [Value; N]) -> Arguments<N> {
    Arguments(ManuallyDrop::new(values))
}

impl<const N: usize> Deref for Arguments<N> {
    type Target = [Value];

    #[inline(always)]
    fn deref(&self) -> &[Value] {
        &*self.0
    }
}

impl<const N: usize> Drop for Arguments<N> {
    #[inline(always)]
    fn drop(&mut self) {
        if !self.iter().all(Value::owns_nothing) {
            clear(&mut *self.0);
        }
    }
}

#[inline(never)]
fn clear(values: &mut [Value]) {
    values.iter_mut().for_each(|value| *value = Value::Unassigned);
}

/// Gives the context of a handler's body. A direct call that some other object may have a right to
/// goes along the message path instead, and the handler returns what that gives.
#[macro_export]
macro_rules! enter {
    ($caller:ident, $message:ident, $script:ident, $handler:literal) => {
        if $caller.is_own_call(&$message) {
            $caller.enter_own(&$script, $handler, &$message)?
        } else if $caller.is_direct(&$script, &$message) {
            $caller.enter(&$script, $handler, &$message)?
        } else {
            return $caller.redirect(&$script, $handler, $message);
        }
    };
}

impl Context<'_> {
    /// The commonest kind of direct call: a script's message to itself.
    #[inline(always)]
    pub fn is_own_call(&self, message: &Message) -> bool {
        message.address == Address::Me && self.is_own && !self.state.scripts.has_interceptors.get()
    }

    /// A script's properties are loaded by the first message that reaches its object.
    #[inline(never)]
    pub fn is_direct(&self, script: &Script, message: &Message) -> bool {
        match message.address {
            Address::Me => self.is_own_call(message),
            Address::Settled | Address::Start => true,
            _ if script.properties.is_some() => false,
            Address::ScriptByName => self.is_alone(),
            _ => !self.state.scripts.has_interceptors.get(),
        }
    }

    #[cold]
    pub fn redirect(&self, script: &'static Script, name: &str, message: Message) -> Result<Value> {
        let object = || self.script_object(script).map(Value::Script);
        self.resolve(match message.address {
            Address::Script => self.send_to(object()?, name, message),
            Address::Run => self.send_to(object()?, "run", message),
            _ => self.send(name, message),
        }?)
    }

    /// Whether only this script's own handlers could take a message before a built-in does.
    #[inline(always)]
    fn is_alone(&self) -> bool {
        self.is_own & !self.state.scripts.has_bystanders.get()
    }

    /// Calls a built-in function, unless a helper or a script in use has one of that name.
    #[inline]
    pub fn function(
        &self,
        name: &str,
        builtin: fn(&Context, &[Value]) -> Result<Value>,
        arguments: &[Value],
    ) -> Result<Value> {
        self.resolve(match self.is_alone() {
            true => builtin(self, arguments)?,
            false => self.send_named(name, Message::function(arguments))?,
        })
    }

    /// Runs a built-in command, unless a helper or a script in use has one of that name.
    pub fn command(
        &self,
        name: &str,
        builtin: fn(&Context, &[Value]) -> Result<Value>,
        arguments: &[Value],
    ) -> Result<()> {
        self.set_result(match self.is_alone() {
            true => builtin(self, arguments)?,
            false => self.send_named(name, Message::command(arguments))?,
        })
    }

    /// The name that the message was sent by, which an `<any>` handler does not share.
    pub(crate) fn message_name(&self) -> &str {
        match self.message.delivery {
            Some(delivery) if self.handler() == "<any>" => delivery.route.name,
            _ => self.handler(),
        }
    }

    /// The argument for a parameter, if the caller gave one.
    pub(crate) fn argument(&self, index: usize, name: &str) -> Option<Value> {
        match self.message.arguments.split_last() {
            Some((Value::Props(named), unnamed)) if self.message.by_name => {
                unnamed.get(index).or_else(|| named.get(name)).cloned()
            }
            None if self.message.address == Address::Start => {
                Some(self.lent_variable(name)).filter(|lent| !matches!(lent, Value::Unassigned))
            }
            _ => self.message.arguments.get(index).cloned(),
        }
    }

    /// Whether a parameter has no argument, and so takes its default.
    pub fn lacks_argument(&self, index: usize, name: &str) -> bool {
        self.argument(index, name).is_none()
    }

    /// The arguments from `index` on, as a list.
    pub fn arguments_from(&self, index: usize) -> Value {
        Value::list(self.message.arguments.iter().skip(index).cloned())
    }

    /// `as parameters`: the arguments, with the items of the last in its place.
    pub fn spread_last(&self, arguments: &[Value]) -> Result<Vec<Value>> {
        match arguments.split_last() {
            Some((last, others)) => Ok([others, &self.items(last.clone())?].concat()),
            None => Ok(Vec::new()),
        }
    }
}
