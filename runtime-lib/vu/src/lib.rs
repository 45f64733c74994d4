//! What a translated Virtual User script calls. Every variable holds a [`Value`], and every
//! operation is a method of a [`Context`].
//!
//! Only generated code uses this crate, as `reenact::vu`.

mod actor;
mod commands;
mod context;
mod descriptor;
mod host;
mod input;
mod interface;
mod kind;
mod matcher;
mod matching;
mod messages;
mod operators;
mod pattern;
mod script;
mod stage;
mod strings;
mod symbol;
mod system;
mod text;
mod value;
mod variable;

pub use commands::Way::{self, Absolute, Relative};
pub use context::{Context, Halt, Result, part};
pub use descriptor::Descriptor;
pub use descriptor::Part::{self, Is, Unify, UnifyAll};
pub use interface::inspect;
pub use kind::Kind;
pub use matcher::{Matcher, Score};
pub use operators::Piece::{self, Text, Variable};
pub use pattern::Patterns;
pub use reenact_core::{Failure, Run};
pub use script::Script;
pub use symbol::Symbol;
pub use text::{Case, Delimiter};
pub use value::{
    FALSE, NULL, TRUE, UNDEFINED, Value, boolean, classic_pattern, int, pattern, quoted, string,
    symbol,
};
pub use variable::Var;
