//! SenseTalk: text to the core form in [`ast`].

pub mod ast;
pub mod builtins;
