//! Virtual User: a language that finds windows, menus and controls by description.

pub mod ast;
mod command;
mod expression;
mod literal;
mod mistakes;
mod parse;
mod scope;
#[cfg(test)]
mod tests;
pub mod vocabulary;

use crate::{Diagnostics, Source, limits};

/// Parses and checks one file. Its calls are left to be checked against its libraries. Gives `None`
/// if it has errors, which are then in `diagnostics`.
pub fn check(source: &Source, diagnostics: &mut Diagnostics) -> Option<ast::File> {
    limits::with_deep_stack(|| parse::file(source, diagnostics))
}
