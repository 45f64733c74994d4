//! Thistle: data-driven tests in the manner of Pascal, with one tree of names.

pub mod ast;
mod expression;
mod literal;
mod mistakes;
mod parse;
mod preamble;
mod statement;
#[cfg(test)]
mod tests;
pub mod vocabulary;

use crate::{Diagnostics, Source, limits};

/// Parses and checks one file. What it declares is left to be found. Gives `None` if it has errors,
/// which are then in `diagnostics`.
pub fn check(source: &Source, diagnostics: &mut Diagnostics) -> Option<ast::Artefact> {
    limits::with_deep_stack(|| parse::artefact(source, false, diagnostics))
}

/// As [`check`], for a script in a Rust file, which may be only declarations and statements.
pub fn check_inline(source: &Source, diagnostics: &mut Diagnostics) -> Option<ast::Artefact> {
    limits::with_deep_stack(|| parse::artefact(source, true, diagnostics))
}
