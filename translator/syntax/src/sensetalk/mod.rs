//! SenseTalk: text to the core form in [`ast`].
//!
//! `tokens` splits the text into lines of tokens, `grammar` parses one line or one pair of
//! brackets at a time, and `lower` builds the blocks and reduces every phrase to the core form.

pub mod ast;
pub mod builtins;
mod check;
mod grammar;
pub mod images;
mod lower;
mod mistakes;
pub mod plist;
mod spelling;
#[cfg(test)]
mod tests;
mod tokens;

pub use check::{check, undefined};

use self::ast::{Fault, Handler, Script};
use crate::limits::with_deep_stack;
use crate::{Diagnostics, Source};

/// What a handler that does not parse is reported as. Either way it gets a [`Fault`], and the
/// script's other handlers are whole.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Broken {
    /// An error for each mistake.
    Refuse,
    /// A warning, for a script that the user did not name.
    Defer,
}

pub fn parse_script(source: &Source, broken: Broken, diagnostics: &mut Diagnostics) -> Script {
    with_deep_stack(|| lower::script(source, broken, diagnostics))
}

/// The statements of `do`.
pub fn parse_statements(text: &str) -> Result<Handler, Fault> {
    with_deep_stack(|| lower::statements(text))
}

/// The expression of `value`, as a handler that returns it.
pub fn parse_expression(text: &str) -> Result<Handler, Fault> {
    with_deep_stack(|| lower::expression(text))
}

/// The template of `merge`, as a handler that returns the merged text.
pub fn parse_template(text: &str, open: &str, close: &str) -> Result<Handler, Fault> {
    with_deep_stack(|| lower::template(text, open, close))
}

/// The message of `send`, as a handler that returns a list of its name and its arguments.
pub fn parse_message(text: &str) -> Result<Handler, Fault> {
    with_deep_stack(|| lower::message(text))
}

fn is_among(name: &str, names: &[&str]) -> bool {
    names.iter().any(|known| known.eq_ignore_ascii_case(name))
}
