//! A file as a whole, and what the shared parser has to know of Thistle.

use pest::Parser as _;
use pest::error::Error;

use super::ast::{Artefact, Kind, Name, Statement};
use super::{mistakes, vocabulary};
use crate::clauses::{self, Language};
use crate::{Diagnostic, Diagnostics, Source, Span, limits};

#[derive(pest_derive::Parser)]
#[grammar = "thistle/grammar.pest"]
pub(crate) struct Grammar;

pub(super) type Pair<'i> = pest::iterators::Pair<'i, Rule>;
pub(super) type Parser<'s> = clauses::Parser<'s, Thistle>;
pub(super) type Read<'s> = clauses::Read<'s, Rule>;

pub(crate) struct Thistle {
    /// How many loops are around the clause at hand.
    pub(super) loops: usize,
    /// What the file's compressed strings may still grow by.
    pub(super) room: usize,
}

impl Language for Thistle {
    type Rule = Rule;
    type Grammar = Grammar;

    fn body_clause(_: &Source) -> Rule {
        Rule::body_clause
    }

    fn explain(
        source: &Source,
        start: usize,
        rule: Rule,
        error: &Error<Rule>,
    ) -> (Diagnostic, usize) {
        mistakes::explain(source, start, rule, error)
    }
}

pub(super) fn artefact(
    source: &Source,
    may_be_bare: bool,
    diagnostics: &mut Diagnostics,
) -> Option<Artefact> {
    let mut parser =
        Parser::new(source, diagnostics, Thistle { loops: 0, room: limits::FILE_BYTES });
    let starts_as_header = || parser.sees(Rule::first_clause).is_some() || parser.sees_package();
    let artefact =
        if may_be_bare && !starts_as_header() { parser.bare() } else { parser.whole()? };
    (!parser.has_errors).then_some(artefact)
}

impl Parser<'_> {
    fn whole(&mut self) -> Option<Artefact> {
        let mut artefact = self.header()?;
        let opening = self.preamble(&mut artefact)?;
        if artefact.kind == Kind::Interface {
            artefact.external = self.external(&opening);
        } else {
            artefact.body.push(Statement::remarks_of(opening.clause));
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
        let mut pairs = Grammar::parse(rule, self.unread()).ok()?;
        pairs.next().as_ref().map(Pair::as_rule)
    }

    fn sees_package(&self) -> bool {
        let first = self.source.text().split_whitespace().next();
        first.is_some_and(|word| word.eq_ignore_ascii_case(Kind::Package.word()))
    }

    /// A name that starts a path, and so may not be a reserved word.
    pub(super) fn name(&mut self, pair: &Pair<'_>) -> Name {
        let name = Name { text: pair.as_str().to_owned(), span: self.span(pair) };
        if vocabulary::is_reserved(&name.text) {
            self.report(mistakes::reserved(self.source, name.span));
        }
        name
    }

    pub(super) fn is_at_end(&self) -> bool {
        self.unread().is_empty()
    }

    /// The place just behind the last clause that was taken.
    pub(super) fn behind_last(&self) -> Span {
        let end = self.source.text().len() - self.unread().len();
        Span::new(end, end)
    }
}
