//! M.R. Roboto: a typed macro language for keyboard, mouse and pixel colours.

mod assignment;
mod ast;
mod check;
pub mod checked;
mod expression;
mod line;
mod literal;
mod mistakes;
mod parse;
#[cfg(test)]
mod tests;
mod vocabulary;

pub use vocabulary::{Builtin, KEY_CODES, Type};

use crate::{Diagnostics, Source, limits};

/// Parses and checks a script. Gives `None` if it has errors, which are then in `diagnostics`.
pub fn check<'s>(source: &'s Source, diagnostics: &mut Diagnostics) -> Option<checked::Script<'s>> {
    limits::with_deep_stack(|| {
        let script = parse::script(source, diagnostics)?;
        let checked = check::script(source, &script, diagnostics);
        assignment::check(source, &script, diagnostics);
        (!diagnostics.has_errors()).then_some(checked)
    })
}
