//! SenseTalk's values, operators and built-ins, and an evaluator for the text that a script turns
//! into code while it runs.
//!
//! Generated code and the evaluator call the same methods of [`Context`]. This crate is a part of
//! reenact's inside. Programs use the `reenact` crate.

pub mod builtins;
mod chunk;
mod commands;
mod context;
mod convert;
mod eggplant;
mod evaluate;
mod exception;
mod host;
mod library;
mod loops;
mod message;
mod number;
mod object;
mod operators;
mod pattern;
mod place;
mod print;
mod properties;
mod search;
mod shortcuts;
mod value;
mod variable;

pub use chunk::{Chunk, Chunks};
pub use context::Context;
pub use evaluate::evaluate_script;
pub use exception::Flow;
pub use message::{Message, args};
pub use object::{Handler, Script, Suite};
pub use operators::{Quantity, math};
pub use place::{Container, Nesting, Place};
pub use reenact_core::settings::Dialect;
pub use reenact_core::{Result, Run};
pub use reenact_syntax::sensetalk::ast::{Placement, Relation};
pub use reenact_syntax::sensetalk::builtins::Property;
pub use value::Value;
pub use variable::Var;
