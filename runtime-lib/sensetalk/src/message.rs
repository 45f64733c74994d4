//! Messages, and the search for the handler or built-in that takes one.

use reenact_core::Result;
use reenact_syntax::sensetalk::builtins::{self, Kind, Needs};
use reenact_syntax::wording;

use crate::exception::Fault;
use crate::search::compare_folded;
use crate::{Container, Context, HandlerKind, Place, Value};

/// One call: how it is made, and with what.
#[derive(Clone, Copy)]
pub struct Message<'a> {
    pub(crate) kind: Kind,
    pub(crate) arguments: &'a [Value],
    /// The last argument is a property list whose keys name parameters.
    by_name: bool,
    /// The container of the object that it was sent to.
    pub(crate) me: Option<&'a Place<'static>>,
}

impl<'a> Message<'a> {
    #[inline]
    pub fn command(arguments: &'a [Value]) -> Self {
        Self { kind: Kind::Command, arguments, by_name: false, me: None }
    }

    #[inline]
    pub fn function(arguments: &'a [Value]) -> Self {
        Self { kind: Kind::Function, ..Self::command(arguments) }
    }

    pub fn by_name(self) -> Self {
        Self { by_name: true, ..self }
    }

    pub(crate) fn with_arguments(self, arguments: &'a [Value]) -> Self {
        Self { arguments, ..self }
    }

    pub(crate) fn to(self, object: &'a Place<'static>) -> Self {
        Self { me: Some(object), ..self }
    }
}

/// A set of handlers, compiled or parsed at run time.
pub trait Script {
    /// Runs the handler that takes this message, if there is one.
    fn respond(&self, caller: &Context, name: &str, message: Message) -> Option<Result<Value>>;
}

/// A row of a compiled script's table, through which a computed name finds its Rust function.
pub struct Handler {
    kind: HandlerKind,
    name: &'static str,
    function: fn(&Context, Message) -> Result<Value>,
}

impl Handler {
    pub const fn new(
        kind: HandlerKind,
        name: &'static str,
        function: fn(&Context, Message) -> Result<Value>,
    ) -> Self {
        Self { kind, name, function }
    }
}

impl Script for &[Handler] {
    fn respond(&self, caller: &Context, name: &str, message: Message) -> Option<Result<Value>> {
        let handler = choose(self, |handler| (handler.kind, handler.name), name, message)?;
        Some((handler.function)(caller, message))
    }
}

/// The handler for a message. One of the message's own kind is preferred to a generic one.
pub(crate) fn choose<'h, H>(
    handlers: &'h [H],
    describe: impl Fn(&H) -> (HandlerKind, &str),
    name: &str,
    message: Message,
) -> Option<&'h H> {
    let own =
        if message.kind == Kind::Command { HandlerKind::Command } else { HandlerKind::Function };
    [own, HandlerKind::Generic].into_iter().find_map(|wanted| {
        handlers.iter().find(|handler| {
            let (kind, known) = describe(handler);
            kind == wanted && compare_folded(known, name).is_eq()
        })
    })
}

impl Context<'_> {
    /// Sends a message whose handler is not known at translation.
    pub fn send(&self, name: impl Into<Value>, message: Message) -> Result<Value> {
        let name = self.text(&name.into())?;
        self.deliver(&name, message).unwrap_or_else(|| Err(self.unknown(&name, message.kind)))
    }

    /// `receiver.name(arguments)`: the receiver's own handler, or else `name(receiver, arguments)`.
    pub fn send_to<'p>(
        &self,
        receiver: impl Container<'p>,
        name: impl Into<Value>,
        message: Message,
    ) -> Result<Value> {
        let (place, name) = (receiver.into(), self.text(&name.into())?);
        let (receiver, place) = (self.read(&place)?, &|| place.detach());
        if let Some(reply) = self.ask_object(&receiver, place, &name, message)? {
            return Ok(reply);
        }
        if message.kind == Kind::Command {
            return Err(match receiver {
                Value::Props(_) => self.unknown(&name, message.kind),
                _ => self.bad_operand("sending a command to another script is not supported"),
            });
        }
        self.apply_function(&name, &receiver, place, message)
            .unwrap_or_else(|| Err(self.unknown(&name, message.kind)))
    }

    /// Calls a function with `subject` before the message's own arguments.
    pub(crate) fn apply_function(
        &self,
        name: &str,
        subject: &Value,
        place: &dyn Fn() -> Place<'static>,
        message: Message,
    ) -> Option<Result<Value>> {
        let changes_it =
            builtins::find(Kind::Function, name).is_some_and(|it| it.needs == Needs::Container);
        let first = if changes_it { Value::Reference(place().into()) } else { subject.clone() };
        let arguments = [&[first], message.arguments].concat();
        self.deliver(name, message.with_arguments(&arguments))
    }

    fn deliver(&self, name: &str, message: Message) -> Option<Result<Value>> {
        let message = Message { me: self.message.me, ..message };
        self.script.respond(self, name, message).or_else(|| {
            builtins::position(message.kind, name)
                .map(|row| crate::builtins::FUNCTIONS[row](self, message.arguments))
        })
    }

    #[cold]
    fn unknown(&self, name: &str, kind: Kind) -> reenact_core::Failure {
        let what = if kind == Kind::Command { "command" } else { "function" };
        let failure = self.raise(Fault::UnknownMessage, format!("there is no {what} `{name}`"));
        match wording::did_you_mean(name, builtins::names(kind)) {
            Some(hint) => failure.hint(hint),
            None => failure,
        }
    }

    /// The argument for a parameter, if the caller gave one.
    pub(crate) fn argument(&self, index: usize, name: &str) -> Option<Value> {
        match self.message.arguments.split_last() {
            Some((Value::Props(named), unnamed)) if self.message.by_name => {
                unnamed.get(index).or_else(|| named.get(name)).cloned()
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
