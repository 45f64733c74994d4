//! Sending a message whose handler is found only at run time.

use reenact_core::{Failure, Result};
use reenact_syntax::sensetalk::builtins::{self, Builtin, Kind, Needs};
use reenact_syntax::wording;

use super::route::{Reach, Route};
use super::{Message, MessageKind};
use crate::exception::Fault;
use crate::object::{Code, Found};
use crate::{Container, Context, Place, Value};

const UNDELIVERED: &str = "undeliveredMessage";

impl Context<'_> {
    /// Sends a message to `me`.
    pub fn send(&self, name: impl Into<Value>, message: Message) -> Result<Value> {
        self.send_named(&self.text(&name.into())?, message)
    }

    /// Calls a function whose handler was not found at translation.
    pub fn call(&self, name: &str, arguments: &[Value]) -> Result<Value> {
        self.resolve(self.send_named(name, Message::function(arguments))?)
    }

    /// Sends a command whose handler was not found at translation.
    pub fn tell(&self, name: &str, arguments: &[Value]) -> Result<()> {
        self.set_result(self.send_named(name, Message::command(arguments))?)
    }

    pub(super) fn send_named(&self, name: &str, message: Message) -> Result<Value> {
        self.complete(&self.own_route(name, Reach::Everything)?, message)
    }

    /// Follows `route` to its end, where a message that nobody took is an error.
    pub(super) fn complete(&self, route: &Route, message: Message) -> Result<Value> {
        match self.follow(route, message)? {
            Some(reply) => Ok(reply),
            None => self.undelivered(Place::clone(&route.target), route.name, message),
        }
    }

    /// `receiver.name(arguments)`. Text stands for the script of that name, if there is one. A
    /// function that the receiver does not handle is called as `name(receiver, arguments)`.
    pub fn send_to<'p>(
        &self,
        receiver: impl Container<'p>,
        name: impl Into<Value>,
        message: Message,
    ) -> Result<Value> {
        self.send_to_place(&receiver.into(), &self.text(&name.into())?, message)
    }

    pub(crate) fn send_to_place(
        &self,
        place: &Place,
        name: &str,
        message: Message,
    ) -> Result<Value> {
        let (value, is_stored) = self.locate(place)?;
        let home: &dyn Fn() -> _ = &|| place.detach();
        let receiver = Found { value, home: is_stored.then_some(home) };
        let is_run = name.eq_ignore_ascii_case("run");
        let is_function = message.kind == MessageKind::Function && !is_run;
        let script_name = (!receiver.value.is_object()).then(|| receiver.value.clone());
        let object = match self.find_object(&receiver.value)? {
            Some(script @ Value::Script(_)) => Place::from(script),
            Some(props) if props.has_behavior() || !is_function => receiver.into_place(),
            _ if is_function => {
                return match self.apply(name, receiver, message, Reach::Everything)? {
                    Some(reply) => Ok(reply),
                    None => self.undelivered(self.me()?, name, message),
                };
            }
            _ => return Err(self.no_such_object(&receiver.value)),
        };
        let reach = if is_function { Reach::Listeners } else { Reach::Everything };
        let mut reply = match is_run {
            true => self.run_entry(object.clone(), message)?,
            false => self.follow(&self.route(object.clone(), name, reach)?, message)?,
        };
        if reply.is_none() && is_function {
            reply = match script_name {
                Some(text) => {
                    let arguments = [&[text], message.arguments].concat();
                    self.call_builtin(name, message.with_arguments(&arguments))?
                }
                None => {
                    let subject =
                        Found { value: self.read(&object)?, home: Some(&|| object.clone()) };
                    self.apply(name, subject, message, Reach::Everything)?
                }
            };
        }
        reply.map_or_else(|| self.undelivered(object, name, message), Ok)
    }

    /// Offers a message to `object` and its helpers only.
    pub(crate) fn ask(
        &self,
        object: Place<'static>,
        name: &str,
        message: Message,
    ) -> Result<Option<Value>> {
        self.follow(&self.route(object, name, Reach::Object)?, message)
    }

    /// The last resort of `subject.name`.
    pub(crate) fn apply_as_property(
        &self,
        name: &str,
        subject: Found,
        message: Message,
    ) -> Result<Option<Value>> {
        if builtins::find(Kind::Function, name)
            .is_some_and(|it| is_likely_key(it, name, &subject.value))
        {
            let arguments = [&[subject.value], message.arguments].concat();
            let route = self.own_route(name, Reach::Handlers)?;
            return self.follow(&route, message.with_arguments(&arguments));
        }
        self.apply(name, subject, message, Reach::AsProperty)
    }

    /// Calls a function with `subject` before the message's own arguments.
    fn apply(
        &self,
        name: &str,
        subject: Found,
        message: Message,
        reach: Reach,
    ) -> Result<Option<Value>> {
        let row = builtins::position(Kind::Function, name);
        let builtin = row.map(|row| &builtins::ALL[row]);
        let own = Code::Compiled(self.script);
        if let (Some(row), []) = (row, message.arguments)
            && self.is_alone()
            && builtins::ALL[row].needs != Needs::Container
            && own.named(name, message.kind).or(own.for_any(message.kind)).is_none()
        {
            return crate::builtins::FUNCTIONS[row](self, &[subject.value]).map(Some);
        }
        let route = self.own_route(name, reach)?;
        let is_overridden =
            || route.stops.iter().any(|it| it.code.named(name, message.kind).is_some());
        let first = match builtin.is_some_and(|it| it.needs == Needs::Container) && !is_overridden()
        {
            true => Value::Reference(subject.into_place().into()),
            false => subject.value,
        };
        self.follow(&route, message.with_arguments(&[&[first], message.arguments].concat()))
    }

    /// Lets the target deal with a message that nothing took, or else throws.
    #[cold]
    fn undelivered(&self, target: Place<'static>, name: &str, message: Message) -> Result<Value> {
        let mut route = self.route(target, UNDELIVERED, Reach::Listeners)?;
        route.original = Some((name, message));
        let arguments = [&[name.into()], message.arguments].concat();
        let notice = Message::command(&arguments).of_kind(message.kind);
        let is_nested = self.handler().eq_ignore_ascii_case(UNDELIVERED);
        let reply = if is_nested { None } else { self.follow(&route, notice)? };
        reply.ok_or_else(|| self.unknown(&route, name, message.kind))
    }

    fn unknown(&self, route: &Route, name: &str, kind: MessageKind) -> Failure {
        if builtins::is_unsupported(name) {
            return self
                .raise(Fault::UnknownMessage, format!("Eggplant's `{name}` is not supported"));
        }
        let (what, other) = match kind {
            MessageKind::Command => ("command", MessageKind::Function),
            _ => ("function", MessageKind::Command),
        };
        let whose = match self.read(&route.target) {
            Ok(Value::Script(script)) if script.file() != self.script.file => {
                format!(" in {}", script.file())
            }
            _ => String::new(),
        };
        let failure =
            self.raise(Fault::UnknownMessage, format!("there is no {what} `{name}`{whose}"));
        let mut codes = route.stops.iter().map(|stop| &stop.code);
        if codes.clone().any(|code| code.named(name, other).is_some()) {
            return failure
                .hint(format!("its handler takes no {what} calls; `to {name}` takes both kinds"));
        }
        let mut known: Vec<&str> =
            builtins::names(kind.builtin().unwrap_or(Kind::Function)).collect();
        known.extend(codes.by_ref().flat_map(|code| code.handler_names()));
        known.retain(|known| !known.eq_ignore_ascii_case(name));
        match wording::did_you_mean(name, known) {
            Some(hint) => failure.hint(hint),
            None => failure,
        }
    }
}

/// Whether `subject.name` is a record's missing key rather than a call of `builtin`: one that has no
/// use for a property list, such as `color`, `sum` or `value`.
fn is_likely_key(builtin: &Builtin, name: &str, subject: &Value) -> bool {
    const OF_PROPERTY_LISTS: [&str; 9] =
        ["combine", "join", "keys", "length", "lowercase", "run", "tree", "uppercase", "values"];
    let is_record = || {
        matches!(subject, Value::Props(props)
            if props.get("asText").or(props.code("asTextFormat")).is_none())
    };
    let mut spellings = builtin.names.iter().filter(|it| it.eq_ignore_ascii_case(name));
    !crate::library::applies_to(builtin, subject)
        || is_record()
            && spellings
                .any(|it| !it.contains(char::is_uppercase) && !OF_PROPERTY_LISTS.contains(it))
}
