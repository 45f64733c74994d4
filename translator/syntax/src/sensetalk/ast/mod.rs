//! The core form of SenseTalk, which both the code generator and the run-time evaluator consume.
//!
//! The parser lowers every English spelling and all sugar to these few nodes. A phrase that has a
//! grammar of its own but is only a call into the library becomes an [`Operation`].

mod expression;
mod operation;
mod statement;

pub use expression::{
    Access, Arguments, Arithmetic, Call, Chunk, ChunkKind, Comparison, Constant, Each, Expr,
    Gather, Logic, Name, Passing, Place, Property, Relation, Selection, Unit,
};
pub use operation::Operation;
pub use statement::{Arm, Block, Loop, Nesting, Pass, Placement, Statement, StatementKind, Store};

use crate::Span;

#[derive(Clone, Debug, PartialEq)]
pub struct Script {
    /// The statements outside any handler. Its name is empty: it answers to the script's.
    pub initial: Handler,
    /// In the order of the file. Of two with the same name and kind, only the first is here.
    pub handlers: Vec<Handler>,
    /// The `properties` declarations, as a handler that returns them in one property list.
    pub properties: Option<Handler>,
    /// What the script asks of others by name, for the check that something defines each.
    pub mentions: Vec<Mention>,
}

/// A handler, or text that is evaluated at run time.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Handler {
    /// As declared; `<any>` for the handler that takes every message.
    pub name: String,
    pub kind: HandlerKind,
    pub line: u32,
    /// The first line of the declaration. Empty if there is none.
    pub span: Span,
    pub parameters: Vec<Parameter>,
    /// Indexed by [`LocalId`].
    pub locals: Vec<Local>,
    /// The names in `global` and `universal` declarations. Uses of them in `body` are already
    /// resolved; text evaluated at run time needs the list.
    pub declared: Vec<Variable>,
    pub body: Block,
    /// It uses `do`, `send`, `value`, `merge`, `as list` or the like, so its variables must be
    /// reachable by name.
    pub evaluates_text: bool,
    /// It makes references. [`Local::referenced`] says to which locals.
    pub takes_references: bool,
    /// It does not parse. It has no body, and throws this when called.
    pub fault: Option<Fault>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum HandlerKind {
    /// `to` and `to handle`, which take commands and function calls alike.
    #[default]
    Generic,
    /// `on`
    Command,
    Function,
    GetProp,
    SetProp,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fault {
    pub line: u32,
    pub message: String,
}

/// With no argument and no default, a parameter is empty.
#[derive(Clone, Debug, PartialEq)]
pub struct Parameter {
    pub local: LocalId,
    /// Evaluated in the handler at the call. It may use earlier parameters.
    pub default: Option<Expr>,
    /// `rest...`: a list of all remaining arguments. Only the last parameter can be one.
    pub gathers: bool,
}

/// An index into [`Handler::locals`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct LocalId(pub usize);

/// Until it is assigned, a local reads as the predefined value of that name (`pi`, `tab`,
/// `controlKey`), or else as the name itself.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Local {
    /// As first spelled in the handler.
    pub name: String,
    /// Made by the parser, as for `each`. It is set before it is read, cannot be reached by name,
    /// and may share its name with other locals.
    pub hidden: bool,
    /// It is a parameter, or some statement stores into it, deletes it or refers to it.
    pub assigned: bool,
    /// A reference to it, or to a part of it, is made.
    pub referenced: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Variable {
    Local(LocalId),
    Global(String),
    Universal(String),
}

/// A use of a name that a handler, a script or the library has to define.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Mention {
    pub name: String,
    pub role: Role,
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Role {
    Command,
    Function,
    /// `the name`: a local or global property, or a function.
    Setting,
    Operation,
}
