//! A parser for the languages whose grammar reads one clause at a time. It goes on after a clause
//! that it cannot read, and never builds a tree that is deeper than the limit.

use std::iter::Peekable;

use pest::RuleType;
use pest::error::Error;
use pest::iterators::{Pair, Pairs};

use crate::{Diagnostic, Diagnostics, Severity, Source, Span, limits};

/// A simple statement, or the head or end of a compound one.
#[derive(Clone, Copy, Debug, Default)]
pub struct Clause {
    pub span: Span,
    /// The white space and comments in front of it.
    pub remarks: Span,
}

impl Clause {
    /// Keeps the comments before a clause that is no statement itself.
    pub(crate) fn only_remarks(self) -> Self {
        Self { span: Span::new(self.span.start(), self.span.start()), ..self }
    }
}

/// A language's grammar. Its value is what that language has to remember while it is read.
pub(crate) trait Language: Sized {
    type Rule: RuleType;
    type Grammar: pest::Parser<Self::Rule>;

    /// The rule for any clause of a body.
    fn body_clause(source: &Source) -> Self::Rule;

    /// What is wrong with the clause at `start`, and where to read on.
    fn explain(
        source: &Source,
        start: usize,
        rule: Self::Rule,
        error: &Error<Self::Rule>,
    ) -> (Diagnostic, usize);

    /// How much of the text after a clause belongs to it.
    fn trailer(_after: &str) -> usize {
        0
    }
}

pub(crate) struct Parser<'s, L: Language> {
    pub(crate) source: &'s Source,
    diagnostics: &'s mut Diagnostics,
    pub(crate) state: L,
    pub(crate) depth: usize,
    /// Where the next clause is read from.
    offset: usize,
    /// Where the pairs of the clause at hand count from.
    base: usize,
    peeked: Option<Read<'s, L::Rule>>,
    pub(crate) has_errors: bool,
    /// After a clause that could not be read, a block that seems not to balance is no news.
    pub(crate) is_lost: bool,
    has_given_up: bool,
}

pub(crate) struct Read<'s, R> {
    pub(crate) clause: Clause,
    /// `None` for a clause that could not be read.
    pub(crate) pair: Option<Pair<'s, R>>,
}

/// A rule's own span runs on over the white space in which it looked for more.
fn end_of<R: RuleType>(pair: &Pair<'_, R>) -> usize {
    let last = std::iter::successors(Some(pair.clone()), |it| it.clone().into_inner().next_back());
    last.last().map_or(0, |token| token.as_span().end())
}

pub(crate) fn parts<'i, R: RuleType>(
    pair: &Pair<'i, R>,
    rule: R,
) -> impl Iterator<Item = Pair<'i, R>> + use<'i, R> {
    pair.clone().into_inner().filter(move |part| part.as_rule() == rule)
}

impl<'s, L: Language> Parser<'s, L> {
    pub(crate) fn new(source: &'s Source, diagnostics: &'s mut Diagnostics, state: L) -> Self {
        Self {
            source,
            diagnostics,
            state,
            depth: 0,
            offset: 0,
            base: 0,
            peeked: None,
            has_errors: false,
            is_lost: false,
            has_given_up: false,
        }
    }

    pub(crate) fn span(&self, pair: &Pair<'_, L::Rule>) -> Span {
        Span::new(self.base + pair.as_span().start(), self.base + end_of(pair))
    }

    pub(crate) fn report(&mut self, diagnostic: Diagnostic) {
        if !self.has_given_up {
            self.has_errors |= diagnostic.severity == Severity::Error;
            self.diagnostics.push(diagnostic);
        }
    }

    pub(crate) fn error(&mut self, span: Span, message: impl Into<String>) {
        self.report(self.source.error(span, message));
    }

    pub(crate) fn unbalanced(&mut self, span: Span, message: &str) {
        if !self.is_lost {
            self.error(span, message);
        }
    }

    pub(crate) fn too_deep(&mut self, span: Span) {
        self.report(limits::nested_too_deeply(self.source, span));
        self.give_up();
    }

    fn give_up(&mut self) {
        (self.offset, self.peeked) = (self.source.text().len(), None);
        (self.has_errors, self.is_lost, self.has_given_up) = (true, true, true);
    }

    /// The text behind the last clause that was taken.
    pub(crate) fn unread(&self) -> &'s str {
        let start = self.peeked.as_ref().map_or(self.offset, |next| next.clause.remarks.start());
        &self.source.text()[start..]
    }

    /// The kind of the body's next clause.
    pub(crate) fn peek(&mut self) -> Option<L::Rule> {
        let (base, read) = (self.base, self.next());
        self.base = base;
        self.peeked.insert(read).pair.as_ref().map(Pair::as_rule)
    }

    pub(crate) fn next(&mut self) -> Read<'s, L::Rule> {
        let read = self.peeked.take().unwrap_or_else(|| self.read(L::body_clause(self.source)));
        self.base = read.clause.remarks.start();
        read
    }

    pub(crate) fn read(&mut self, rule: L::Rule) -> Read<'s, L::Rule> {
        if self.diagnostics.is_full() {
            self.give_up();
        }
        let (text, base) = (self.source.text(), self.offset);
        self.base = base;
        match <L::Grammar as pest::Parser<_>>::parse(rule, &text[base..]) {
            Ok(mut pairs) => {
                let pair = pairs.next().expect("a clause is one pair");
                let own = self.span(&pair);
                self.offset = own.end() + L::trailer(&text[own.end()..]);
                let span = Span::new(own.start(), self.offset);
                Read {
                    clause: Clause { span, remarks: Span::new(base, own.start()) },
                    pair: Some(pair),
                }
            }
            Err(error) => {
                let (diagnostic, resume) = L::explain(self.source, base, rule, &error);
                self.report(diagnostic);
                (self.offset, self.is_lost) = (resume, true);
                Read { clause: Clause::default(), pair: None }
            }
        }
    }
}

pub(crate) type Tokens<'i, R> = Peekable<Pairs<'i, R>>;

/// A language whose grammar gives an expression as a flat run of operands and infix operators.
pub(crate) trait Operators: Language {
    type Expression;
    type Infix;

    /// The most levels of blocks and expressions together.
    const DEEPEST: usize;
    /// Stands for what was too deep.
    const NOTHING: Self::Expression;

    /// An operator, and how tightly it binds.
    fn infix(sign: &str) -> (Self::Infix, u8);

    fn join(operator: Self::Infix, operands: Box<[Self::Expression; 2]>) -> Self::Expression;

    /// The next operand with its prefixes and suffixes, and how many levels it has.
    fn operand(
        parser: &mut Parser<'_, Self>,
        tokens: &mut Tokens<'_, Self::Rule>,
    ) -> (Self::Expression, usize);
}

impl<L: Operators> Parser<'_, L> {
    pub(crate) fn expression(&mut self, pair: Pair<'_, L::Rule>) -> L::Expression {
        self.part(pair, &mut 0)
    }

    /// An expression inside one that is at least `height` levels tall, which it raises.
    pub(crate) fn part(&mut self, pair: Pair<'_, L::Rule>, height: &mut usize) -> L::Expression {
        if self.depth >= L::DEEPEST {
            self.too_deep(self.span(&pair));
            return L::NOTHING;
        }
        self.depth += 1;
        let (expression, own) = self.chain(&mut pair.into_inner().peekable(), 0);
        self.depth -= 1;
        *height = (*height).max(own + 1);
        expression
    }

    /// Drops an expression that `operator` has made too tall.
    pub(crate) fn within_limit(
        &mut self,
        (expression, height): (L::Expression, usize),
        operator: &Pair<'_, L::Rule>,
    ) -> (L::Expression, usize) {
        if self.depth + height <= L::DEEPEST {
            return (expression, height);
        }
        self.too_deep(self.span(operator));
        (L::NOTHING, 0)
    }

    fn chain(&mut self, tokens: &mut Tokens<'_, L::Rule>, loosest: u8) -> (L::Expression, usize) {
        let mut left = L::operand(self, tokens);
        while let Some(sign) = tokens.next_if(|sign| L::infix(sign.as_str()).1 >= loosest) {
            let (operator, level) = L::infix(sign.as_str());
            let right = self.chain(tokens, level + 1);
            let joined = L::join(operator, Box::new([left.0, right.0]));
            left = self.within_limit((joined, left.1.max(right.1) + 1), &sign);
        }
        left
    }
}
