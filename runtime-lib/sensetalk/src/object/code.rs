//! The handlers of an object, and the choice of one for a message.

use std::rc::Rc;

use reenact_core::Result;
use reenact_syntax::sensetalk::ast::HandlerKind;

use super::{Script, stem};
use crate::evaluate::Parsed;
use crate::message::MessageKind;
use crate::search::compare_folded;
use crate::{Context, Message, Value};

/// The handler that takes messages of any name.
const ANY: &str = "<any>";
/// In a folder, the script that stands for the folder's own initial handler.
const FOLDER_INITIAL: &str = "_initialHandler_";

#[derive(Clone)]
pub(crate) enum Code {
    None,
    Compiled(&'static Script),
    /// Text that became a script during the run.
    Parsed(Rc<Parsed>),
    /// Each of the scripts is a handler.
    Folder(Rc<[&'static Script]>),
}

/// One handler of some [`Code`].
#[derive(Clone, Copy)]
pub(crate) enum Choice {
    Initial,
    Numbered(usize),
}

impl Code {
    pub(crate) fn is(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Compiled(a), Self::Compiled(b)) => std::ptr::eq(*a, *b),
            (Self::Parsed(a), Self::Parsed(b)) => Rc::ptr_eq(a, b),
            (Self::Folder(a), Self::Folder(b)) => Rc::ptr_eq(a, b),
            _ => false,
        }
    }

    fn handler(&self, index: usize) -> Option<(HandlerKind, &str)> {
        match self {
            Self::None => None,
            Self::Compiled(script) => script.handlers.get(index).map(|it| (it.kind, it.name)),
            Self::Parsed(parsed) => {
                parsed.script.handlers.get(index).map(|it| (it.kind, &*it.name))
            }
            Self::Folder(files) => files.get(index).map(|it| (HandlerKind::Generic, stem(it.name))),
        }
    }

    fn handlers(&self) -> impl Iterator<Item = (HandlerKind, &str)> {
        (0..).map_while(|index| self.handler(index))
    }

    /// The name of the initial handler.
    pub(crate) fn name(&self) -> &str {
        match self {
            Self::Compiled(script) => stem(script.name),
            Self::Parsed(parsed) => &parsed.name,
            Self::None | Self::Folder(_) => FOLDER_INITIAL,
        }
    }

    fn has_initial(&self) -> bool {
        match self {
            Self::Compiled(script) => script.initial.is_some(),
            Self::Parsed(parsed) => !parsed.script.initial.body.is_empty(),
            Self::None | Self::Folder(_) => false,
        }
    }

    pub(crate) fn handler_names(&self) -> Vec<&str> {
        let initial = self.has_initial().then(|| self.name());
        let mut names: Vec<_> = self.handlers().map(|(_, name)| name).chain(initial).collect();
        names.sort_by(|a, b| compare_folded(a, b));
        names.dedup_by(|a, b| compare_folded(a, b).is_eq());
        names
    }

    /// The declared handler for a message. One of the message's own kind beats a generic one.
    pub(crate) fn named(&self, name: &str, kind: MessageKind) -> Option<Choice> {
        let find = |wanted| {
            self.handlers().position(|it| it.0 == wanted && compare_folded(it.1, name).is_eq())
        };
        let found = match kind {
            MessageKind::Command => {
                find(HandlerKind::Command).or_else(|| find(HandlerKind::Generic))
            }
            MessageKind::Function => {
                find(HandlerKind::Function).or_else(|| find(HandlerKind::Generic))
            }
            MessageKind::GetProp => find(HandlerKind::GetProp),
            MessageKind::SetProp => find(HandlerKind::SetProp),
        };
        found.map(Choice::Numbered)
    }

    pub(crate) fn for_any(&self, kind: MessageKind) -> Option<Choice> {
        self.named(ANY, kind)
    }

    /// What runs when the script is called by its own name. A script that has nothing but a
    /// handler of that name for the other kind of message does not take this one.
    pub(crate) fn entry(&self, kind: MessageKind) -> Option<Choice> {
        let is_namesake = |(_, name)| compare_folded(name, self.name()).is_eq();
        self.named(self.name(), kind).or_else(|| {
            (self.has_initial() || !self.handlers().any(is_namesake)).then_some(Choice::Initial)
        })
    }

    pub(crate) fn run(&self, caller: &Context, choice: Choice, message: Message) -> Result<Value> {
        match (self, choice) {
            (Self::Compiled(script), Choice::Numbered(index)) => {
                (script.handlers[index].function)(caller, message)
            }
            (Self::Compiled(Script { initial: Some(initial), .. }), _) => initial(caller, message),
            (Self::Parsed(parsed), Choice::Numbered(index)) => {
                parsed.call(caller, &parsed.script.handlers[index], message)
            }
            (Self::Parsed(parsed), _) => parsed.call(caller, &parsed.script.initial, message),
            (Self::Folder(files), Choice::Numbered(index)) => {
                let file = Self::Compiled(files[index]);
                file.run(caller, file.entry(message.kind).unwrap_or(Choice::Initial), message)
            }
            _ => Ok(Value::EMPTY),
        }
    }

    /// The value of the `properties` declarations.
    pub(crate) fn declared_properties(&self, caller: &Context, message: Message) -> Result<Value> {
        match self {
            Self::Compiled(Script { properties: Some(declare), .. }) => declare(caller, message),
            Self::Parsed(parsed) if let Some(declare) = &parsed.script.properties => {
                parsed.call(caller, declare, message)
            }
            Self::Folder(files)
                if let Some(Choice::Numbered(index)) = self.named(FOLDER_INITIAL, message.kind) =>
            {
                Self::Compiled(files[index]).declared_properties(caller, message)
            }
            _ => Ok(Value::EMPTY),
        }
    }
}

impl Context<'_> {
    /// Whether an `<any>` handler of `code` is running, which must not receive its own messages.
    pub(crate) fn is_inside_any(&self, code: &Code) -> bool {
        self.callers().any(|cx| {
            cx.handler() == ANY && cx.message.delivery.is_some_and(|it| it.stop().code.is(code))
        })
    }
}
