//! One line, from pest's pairs to the AST.

use pest::Parser;
use pest::iterators::{Pair, Pairs};

use super::ast::{Expression, Header, Name, Range, StatementKind};
use super::{Type, mistakes};
use crate::{Diagnostic, Source, Span};

#[derive(pest_derive::Parser)]
#[grammar = "roboto/grammar.pest"]
struct Grammar;

pub(super) enum Line<'s> {
    Simple(StatementKind<'s>),
    Opens(Opener<'s>),
    Else,
    End,
}

pub(super) enum Opener<'s> {
    If(Expression<'s>),
    While(Expression<'s>),
    For(Box<Range<'s>>),
    Function(Header<'s>),
}

/// Builds the AST of the line that starts at `offset`.
pub(super) struct Builder<'s> {
    pub(super) source: &'s Source,
    offset: usize,
}

pub(super) fn parse(source: &Source, line: Span) -> Result<Line<'_>, Diagnostic> {
    let mut pairs = Grammar::parse(Rule::line, source.slice(line))
        .map_err(|error| mistakes::explain(source, line, &error))?;
    Builder { source, offset: line.start() }.line(next(&mut pairs))
}

/// The next pair, where the grammar guarantees one.
pub(super) fn next<'s>(pairs: &mut impl Iterator<Item = Pair<'s, Rule>>) -> Pair<'s, Rule> {
    pairs.next().expect("the grammar requires this part")
}

pub(super) fn only(rule: Rule, pairs: Pairs<'_, Rule>) -> impl Iterator<Item = Pair<'_, Rule>> {
    pairs.filter(move |pair| pair.as_rule() == rule)
}

impl<'s> Builder<'s> {
    fn line(&self, pair: Pair<'s, Rule>) -> Result<Line<'s>, Diagnostic> {
        let parts = pair.clone().into_inner();
        let mut expressions = only(Rule::expression, parts.clone());
        let name = || self.name(&next(&mut only(Rule::new_name, parts.clone())));
        let mut expression = || self.expression(next(&mut expressions));
        Ok(match pair.as_rule() {
            Rule::EOI => Line::Simple(StatementKind::Blank),
            Rule::comment => Line::Simple(StatementKind::Comment(pair.as_str().trim_end())),
            Rule::declaration => {
                let (ty, name) = self.typed_name(pair);
                Line::Simple(StatementKind::Declare(ty, name))
            }
            Rule::expression => Line::Simple(StatementKind::Evaluate(self.expression(pair)?)),
            Rule::return_line => Line::Simple(StatementKind::Return(expression()?)),
            Rule::if_line => Line::Opens(Opener::If(expression()?)),
            Rule::while_line => Line::Opens(Opener::While(expression()?)),
            Rule::for_line => {
                let (counter, start, limit) = (name(), expression()?, expression()?);
                let step = expressions.next().map(|step| self.expression(step)).transpose()?;
                Line::Opens(Opener::For(Box::new(Range { counter, start, limit, step })))
            }
            Rule::function_line => {
                let parameters = only(Rule::parameter, parts.clone())
                    .map(|pair| self.typed_name(pair))
                    .collect();
                Line::Opens(Opener::Function(Header { name: name(), parameters }))
            }
            Rule::else_keyword => Line::Else,
            Rule::end_keyword => Line::End,
            rule => unreachable!("{rule:?} is not a statement"),
        })
    }

    fn typed_name(&self, pair: Pair<'s, Rule>) -> (Type, Name<'s>) {
        let mut parts = pair.into_inner();
        let ty = match next(&mut parts).as_str() {
            "int" => Type::Int,
            "string" => Type::String,
            _ => Type::Color,
        };
        (ty, self.name(&next(&mut parts)))
    }

    pub(super) fn name(&self, pair: &Pair<'s, Rule>) -> Name<'s> {
        Name { text: pair.as_str(), span: self.span(pair) }
    }

    /// Without the blanks that pest takes in while it looks for an optional part.
    pub(super) fn span(&self, pair: &Pair<'s, Rule>) -> Span {
        let start = self.offset + pair.as_span().start();
        Span::new(start, start + pair.as_str().trim_end().len())
    }
}
