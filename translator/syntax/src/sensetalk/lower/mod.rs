//! From what the grammar matched to the core form.

mod block;
mod build;
mod cases;
mod chunk;
mod command;
mod each;
mod edit;
mod factor;
mod group;
mod interaction;
mod loops;
mod message;
mod object;
mod operator;
mod pattern;
mod place;
mod quantity;
mod scope;
mod script;
mod stream;
mod text;

pub(super) use script::script;
pub(super) use text::{expression, message, statements, template};

use self::scope::Scope;
use super::grammar::{self, Pair, Parts, Rule};
use super::mistakes::{Lowered, Mistake};
use super::tokens::Tokens;
use crate::{Source, Span, limits};

struct Lower<'t> {
    tokens: &'t Tokens<'t>,
    /// `None` for text that a script evaluates, which has no lines of its own.
    source: Option<&'t Source>,
    scope: Scope,
    /// The index of the first line that is not yet parsed.
    next_line: usize,
    /// What is left of the line that is being read.
    clauses: Parts<'t>,
    /// That line's number, and its source until a statement takes it.
    line: u32,
    line_span: Span,
    /// The innermost expression that limits the reach of an `each`.
    enclosing: Option<Pair<'t>>,
}

impl<'t> Lower<'t> {
    fn new(tokens: &'t Tokens<'t>, source: Option<&'t Source>) -> Self {
        Self {
            tokens,
            source,
            scope: Scope::default(),
            next_line: 0,
            clauses: Parts::default(),
            line: 1,
            line_span: Span::default(),
            enclosing: None,
        }
    }

    fn span(&self, pair: &Pair) -> Span {
        self.tokens.span(pair.as_str())
    }

    /// The first token of `pair` as the script spells it.
    fn written(&self, pair: &Pair) -> &'t str {
        self.tokens.slice(self.tokens.first(pair.as_str()).span)
    }

    fn mistake(&self, pair: &Pair, message: impl Into<String>) -> Mistake {
        Mistake::new(self.span(pair), message)
    }

    /// Parses what a pair of brackets holds.
    fn inside(&self, brackets: &Pair, rule: Rule) -> Lowered<Parts<'t>> {
        grammar::parse(self.tokens, rule, self.tokens.first(brackets.as_str()).inside)
    }

    fn try_inside(&self, brackets: &Pair, rule: Rule) -> Option<Parts<'t>> {
        grammar::attempt(self.tokens, rule, self.tokens.first(brackets.as_str()).inside)
    }

    /// Lowers something one level further in. `at` is its place in the stream.
    fn nested<T>(&mut self, at: &str, lower: impl FnOnce(&mut Self) -> Lowered<T>) -> Lowered<T> {
        self.scope.depth += 1;
        self.scope.peak = self.scope.peak.max(self.scope.depth);
        let lowered = self.within_limit(self.scope.depth, at).and_then(|()| lower(self));
        self.scope.depth -= 1;
        lowered
    }

    /// Lowers an operand, to which `grow` may then add levels from above.
    fn measured<T>(&mut self, lower: impl FnOnce(&mut Self) -> Lowered<T>) -> Lowered<T> {
        let outer = std::mem::replace(&mut self.scope.peak, self.scope.depth);
        let lowered = lower(self);
        self.scope.peak = self.scope.peak.max(outer);
        lowered
    }

    /// Notes that an operator has taken what is being `measured` as its operand.
    fn grow(&mut self, at: &str) -> Lowered<()> {
        self.scope.peak += 1;
        self.within_limit(self.scope.peak, at)
    }

    fn within_limit(&self, levels: usize, at: &str) -> Lowered<()> {
        // The innermost value is a level here, but nests nothing.
        if levels > limits::NESTING + 1 {
            return Err(Mistake::too_deep(self.tokens.first(at).span));
        }
        Ok(())
    }
}
