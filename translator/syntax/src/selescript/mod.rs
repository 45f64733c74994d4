//! Selescript: loops over the elements of web pages, with text as its only type.

pub mod ast;
mod expression;
mod mistakes;
mod parse;
mod statement;
#[cfg(test)]
mod tests;
mod vocabulary;

pub use vocabulary::{Builtin, Exit, Tag};

use crate::{Diagnostics, Source, limits};

/// Parses and checks a script. Gives `None` if it has errors, which are then in `diagnostics`.
pub fn check<'s>(source: &'s Source, diagnostics: &mut Diagnostics) -> Option<ast::Script<'s>> {
    let script = limits::with_deep_stack(|| parse::script(source, diagnostics));
    (!diagnostics.has_errors()).then_some(script)
}
