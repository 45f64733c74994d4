//! The grammar of statements and expressions, and a cursor over what it matched.

use pest::Parser;
use pest::iterators::Pairs;

use super::mistakes::{Lowered, Mistake};
use super::tokens::{Run, Tokens};

#[derive(pest_derive::Parser)]
#[grammar = "sensetalk/grammar/words.pest"]
#[grammar = "sensetalk/grammar/numbers.pest"]
#[grammar = "sensetalk/grammar/expressions.pest"]
#[grammar = "sensetalk/grammar/phrases.pest"]
#[grammar = "sensetalk/grammar/patterns.pest"]
#[grammar = "sensetalk/grammar/lines.pest"]
#[grammar = "sensetalk/grammar/commands.pest"]
#[grammar = "sensetalk/grammar/streams.pest"]
struct Grammar;

pub(super) type Pair<'t> = pest::iterators::Pair<'t, Rule>;

pub(super) fn parse<'t>(tokens: &'t Tokens, rule: Rule, run: Run) -> Lowered<Parts<'t>> {
    let stream = tokens.stream(run);
    match Grammar::parse(rule, stream) {
        Ok(pairs) => Ok(Parts::new(pairs)),
        Err(error) => Err(Mistake::of_grammar(tokens, stream, &error)),
    }
}

/// For a reading that is only one of several, so that failing is no mistake.
pub(super) fn attempt<'t>(tokens: &'t Tokens, rule: Rule, run: Run) -> Option<Parts<'t>> {
    Grammar::parse(rule, tokens.stream(run)).ok().map(Parts::new)
}

/// The parts of a match, in order.
#[derive(Clone, Default)]
pub(super) struct Parts<'t> {
    next: Option<Pair<'t>>,
    rest: Option<Pairs<'t, Rule>>,
}

impl<'t> Parts<'t> {
    fn new(pairs: Pairs<'t, Rule>) -> Self {
        let mut parts = Self { next: None, rest: Some(pairs) };
        parts.next();
        parts
    }

    pub(super) fn of(pair: Pair<'t>) -> Self {
        Self::new(pair.into_inner())
    }

    pub(super) fn peek(&self) -> Option<&Pair<'t>> {
        self.next.as_ref()
    }

    pub(super) fn rule(&self) -> Option<Rule> {
        self.peek().map(Pair::as_rule)
    }

    /// The next part, if `rule` matched it.
    pub(super) fn optional(&mut self, rule: Rule) -> Option<Pair<'t>> {
        if self.rule() == Some(rule) { self.next() } else { None }
    }

    pub(super) fn skip_over(&mut self, rule: Rule) -> bool {
        self.optional(rule).is_some()
    }

    /// The next part, which the grammar does not let a script leave out.
    pub(super) fn required(&mut self) -> Pair<'t> {
        self.next().expect("the grammar requires this part")
    }
}

impl<'t> Iterator for Parts<'t> {
    type Item = Pair<'t>;

    fn next(&mut self) -> Option<Pair<'t>> {
        let following = self.rest.as_mut()?.next().filter(|pair| pair.as_rule() != Rule::EOI);
        std::mem::replace(&mut self.next, following)
    }
}

/// The words that `pair` matched, in lower case.
pub(super) fn words<'t>(pair: &Pair<'t>) -> &'t str {
    pair.as_str().trim_end()
}

pub(super) fn first_word(words: &str) -> &str {
    words.split(' ').next().unwrap_or_default()
}
