//! Reads clauses with pest, and goes on after one that it cannot read.

use pest::Parser as _;

use super::ast::{Artefact, Clause, Kind, Name};
use super::{mistakes, vocabulary};
use crate::{Diagnostic, Diagnostics, Severity, Source, Span, limits};

#[derive(pest_derive::Parser)]
#[grammar = "thistle/grammar.pest"]
struct Grammar;

pub(super) type Pair<'i> = pest::iterators::Pair<'i, Rule>;

pub(super) struct Parser<'s> {
    pub(super) source: &'s Source,
    diagnostics: &'s mut Diagnostics,
    pub(super) depth: usize,
    /// How many loops are around the clause at hand.
    pub(super) loops: usize,
    /// What the file's compressed strings may still grow by.
    pub(super) room: usize,
    /// Where the next clause is read from.
    offset: usize,
    /// Where the pairs of the clause at hand count from.
    base: usize,
    peeked: Option<Read<'s>>,
    has_errors: bool,
    /// After a clause that could not be read, a block that seems not to balance is no news.
    is_lost: bool,
    has_given_up: bool,
}

pub(super) struct Read<'s> {
    pub(super) clause: Clause,
    /// `None` for a clause that could not be read.
    pub(super) pair: Option<Pair<'s>>,
}

pub(super) fn artefact(
    source: &Source,
    may_be_bare: bool,
    diagnostics: &mut Diagnostics,
) -> Option<Artefact> {
    let mut parser = Parser {
        source,
        diagnostics,
        depth: 0,
        loops: 0,
        room: limits::FILE_BYTES,
        offset: 0,
        base: 0,
        peeked: None,
        has_errors: false,
        is_lost: false,
        has_given_up: false,
    };
    let starts_as_header = || parser.sees(Rule::first_clause).is_some() || parser.sees_package();
    let artefact =
        if may_be_bare && !starts_as_header() { parser.bare() } else { parser.whole()? };
    (!parser.has_errors).then_some(artefact)
}

/// A rule's own span runs on over the white space in which it looked for more.
fn end_of(pair: &Pair<'_>) -> usize {
    let last = std::iter::successors(Some(pair.clone()), |it| it.clone().into_inner().next_back());
    last.last().map_or(0, |token| token.as_span().end())
}

pub(super) fn parts<'i>(pair: &Pair<'i>, rule: Rule) -> impl Iterator<Item = Pair<'i>> + use<'i> {
    pair.clone().into_inner().filter(move |part| part.as_rule() == rule)
}

impl<'s> Parser<'s> {
    fn whole(&mut self) -> Option<Artefact> {
        let mut artefact = self.header()?;
        let opening = self.preamble(&mut artefact)?;
        if artefact.kind == Kind::Interface {
            artefact.external = self.external(&opening);
        } else {
            artefact.body.push(opening.clause.only_remarks());
            self.block(opening.clause.span, &mut artefact.body);
        }
        if !self.is_lost && self.read(Rule::last_clause).pair.is_some() {
            self.read(Rule::nothing_more);
        }
        Some(artefact)
    }

    /// Declarations and statements, as the body of a package that has no name.
    fn bare(&mut self) -> Artefact {
        let mut artefact = Artefact { name: "Inline".to_owned(), ..Artefact::default() };
        while self.sees(Rule::preamble_clause) == Some(Rule::declaration) {
            let read = self.read(Rule::preamble_clause);
            artefact.declarations.extend(self.declaration(&read));
        }
        self.statements(Rule::EOI, &mut artefact.body);
        artefact
    }

    fn sees(&self, rule: Rule) -> Option<Rule> {
        let mut pairs = Grammar::parse(rule, &self.source.text()[self.offset..]).ok()?;
        pairs.next().as_ref().map(Pair::as_rule)
    }

    fn sees_package(&self) -> bool {
        let first = self.source.text().split_whitespace().next();
        first.is_some_and(|word| word.eq_ignore_ascii_case(Kind::Package.word()))
    }

    pub(super) fn span(&self, pair: &Pair<'_>) -> Span {
        Span::new(self.base + pair.as_span().start(), self.base + end_of(pair))
    }

    /// A name that starts a path, and so may not be a reserved word.
    pub(super) fn name(&mut self, pair: &Pair<'_>) -> Name {
        let name = Name { text: pair.as_str().to_owned(), span: self.span(pair) };
        if vocabulary::is_reserved(&name.text) {
            self.report(mistakes::reserved(self.source, name.span));
        }
        name
    }

    pub(super) fn report(&mut self, diagnostic: Diagnostic) {
        if !self.has_given_up {
            self.has_errors |= diagnostic.severity == Severity::Error;
            self.diagnostics.push(diagnostic);
        }
    }

    pub(super) fn error(&mut self, span: Span, message: impl Into<String>) {
        self.report(self.source.error(span, message));
    }

    pub(super) fn unbalanced(&mut self, span: Span, message: &str) {
        if !self.is_lost {
            self.error(span, message);
        }
    }

    pub(super) fn too_deep(&mut self, span: Span) {
        self.report(limits::nested_too_deeply(self.source, span));
        self.give_up();
    }

    fn give_up(&mut self) {
        (self.offset, self.peeked) = (self.source.text().len(), None);
        (self.has_errors, self.is_lost, self.has_given_up) = (true, true, true);
    }

    pub(super) fn is_at_end(&self) -> bool {
        self.offset == self.source.text().len()
    }

    /// The kind of the body's next clause.
    pub(super) fn peek(&mut self) -> Option<Rule> {
        let (base, read) = (self.base, self.next());
        self.base = base;
        self.peeked.insert(read).pair.as_ref().map(Pair::as_rule)
    }

    pub(super) fn next(&mut self) -> Read<'s> {
        let read = self.peeked.take().unwrap_or_else(|| self.read(Rule::body_clause));
        self.base = read.clause.remarks.start();
        read
    }

    /// The place just behind the last clause that was taken.
    pub(super) fn behind_last(&self) -> Span {
        let end = self.peeked.as_ref().map_or(self.offset, |next| next.clause.remarks.start());
        Span::new(end, end)
    }

    pub(super) fn read(&mut self, rule: Rule) -> Read<'s> {
        if self.diagnostics.is_full() {
            self.give_up();
        }
        let base = self.offset;
        self.base = base;
        match Grammar::parse(rule, &self.source.text()[base..]) {
            Ok(mut pairs) => {
                let pair = pairs.next().expect("a clause is one pair");
                let span = self.span(&pair);
                self.offset = span.end();
                let clause = Clause { span, remarks: Span::new(base, span.start()) };
                Read { clause, pair: Some(pair) }
            }
            Err(error) => {
                let (diagnostic, resume) = mistakes::explain(self.source, base, rule, &error);
                self.report(diagnostic);
                (self.offset, self.is_lost) = (resume, true);
                Read { clause: Clause::default(), pair: None }
            }
        }
    }
}
