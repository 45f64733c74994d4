//! A translated script as generated code describes it, and the object that it is in a run.

use std::cell::RefCell;

use reenact_core::Result;
use reenact_syntax::sensetalk::ast::HandlerKind;

use super::Code;
use crate::value::Props;
use crate::{Context, Message, Value};

/// What a handler becomes.
pub(crate) type Function = fn(&Context, Message) -> Result<Value>;

/// The table through which a message that is addressed at run time finds its Rust function.
pub struct Script {
    /// Its path below the folder of scripts, without the extension.
    pub(crate) name: &'static str,
    /// What failures call it.
    pub(crate) file: &'static str,
    /// 0 for the suite's own scripts, then each helper suite in turn.
    pub(crate) suite: usize,
    pub(crate) initial: Option<Function>,
    pub(crate) properties: Option<Function>,
    pub(crate) handlers: &'static [Handler],
}

impl Script {
    pub const fn new(name: &'static str, file: &'static str) -> Self {
        Self { name, file, suite: 0, initial: None, properties: None, handlers: &[] }
    }

    pub const fn in_helper_suite(self, suite: usize) -> Self {
        Self { suite, ..self }
    }

    pub const fn initial(self, function: Function) -> Self {
        Self { initial: Some(function), ..self }
    }

    pub const fn properties(self, function: Function) -> Self {
        Self { properties: Some(function), ..self }
    }

    pub const fn handlers(self, handlers: &'static [Handler]) -> Self {
        Self { handlers, ..self }
    }
}

/// The name that a script's initial handler answers to.
pub(crate) fn stem(name: &str) -> &str {
    name.rsplit('/').next().unwrap_or(name)
}

pub struct Handler {
    pub(crate) kind: HandlerKind,
    pub(crate) name: &'static str,
    pub(crate) function: Function,
}

macro_rules! constructors {
    ($($constructor:ident $kind:ident)*) => {$(
        pub const fn $constructor(name: &'static str, function: Function) -> Self {
            Self { kind: HandlerKind::$kind, name, function }
        }
    )*};
}

impl Handler {
    constructors! { to Generic  on Command  function Function  get_prop GetProp  set_prop SetProp }
}

/// A script file or a folder of them. Each is one object for the whole run.
pub struct ScriptObject {
    pub(crate) code: Code,
    file: String,
    pub(crate) properties: RefCell<Props>,
}

impl ScriptObject {
    pub(crate) fn new(code: Code, file: String) -> Self {
        Self { code, file, properties: RefCell::default() }
    }

    pub(crate) fn file(&self) -> &str {
        &self.file
    }

    pub(crate) fn properties(&self) -> Props {
        self.properties.borrow().clone()
    }
}
