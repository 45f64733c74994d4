//! The sizes past which a script is refused, and the stack that those sizes need.

use crate::{Diagnostic, Source, Span};

pub const FILE_BYTES: usize = 32 * 1024 * 1024;

/// How deep blocks and expressions may nest. Each operator of a chain is one level, because it is
/// one in the AST and in the Rust.
pub const NESTING: usize = 200;

/// Enough for pest, the AST's passes, syn and prettyplease at `NESTING`, unoptimised.
const STACK_BYTES: usize = 96 * 1024 * 1024;

/// Runs `work` with room for the deepest script allowed, whatever thread calls it.
pub fn with_deep_stack<T>(work: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(STACK_BYTES / 4 * 3, STACK_BYTES, work)
}

pub fn nested_too_deeply(source: &Source, span: Span) -> Diagnostic {
    source
        .error(span, format!("this is nested too deeply: the limit is {NESTING} levels"))
        .hint("blocks, brackets and chained operators all count; move a part into a variable or a function")
}

/// Whether pest gave up because the input nests deeper than its stack allows.
pub fn is_stack_limit<R: pest::RuleType>(error: &pest::error::Error<R>) -> bool {
    matches!(&error.variant, pest::error::ErrorVariant::CustomError { message } if message == "stack limit reached")
}
