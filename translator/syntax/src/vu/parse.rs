//! Nests clauses into statements and tasks.

use std::collections::HashSet;

use pest::error::Error;

use super::ast::{
    Arm, Clause, Delimiter, Expression, File, Name, Piece, Statement, StatementKind, Task,
};
use super::scope::Scope;
use super::{literal, mistakes};
use crate::clauses::{self, Language, parts};
use crate::{Diagnostic, Diagnostics, Source, Span, limits};

#[derive(pest_derive::Parser)]
#[grammar = "vu/grammar.pest"]
pub(crate) struct Grammar;

pub(super) type Pair<'i> = pest::iterators::Pair<'i, Rule>;
pub(super) type Parser<'s> = clauses::Parser<'s, Vu>;

#[derive(Default)]
pub(crate) struct Vu {
    pub(super) scope: Scope,
    /// The words for future use that have had their warning.
    pub(super) warned: HashSet<String>,
    file: File,
    task_names: HashSet<String>,
}

impl Language for Vu {
    type Rule = Rule;
    type Grammar = Grammar;

    fn body_clause(source: &Source) -> Rule {
        if source.is_classic_mac() { Rule::classic } else { Rule::modern }
    }

    fn explain(source: &Source, start: usize, _: Rule, error: &Error<Rule>) -> (Diagnostic, usize) {
        mistakes::explain(source, start, error)
    }

    /// A comment on the same line is about the clause.
    fn trailer(after: &str) -> usize {
        match after.trim_start_matches([' ', '\t']).starts_with('#') {
            true => after.find('\n').unwrap_or(after.len()),
            false => 0,
        }
    }
}

pub(super) fn file(source: &Source, diagnostics: &mut Diagnostics) -> Option<File> {
    let mut parser = Parser::new(source, diagnostics, Vu::default());
    let mut statements = Vec::new();
    while parser.peek() != Some(Rule::EOI) {
        parser.statement(&mut statements);
    }
    statements.push(remarks_of(parser.next().clause));
    let Vu { mut file, scope, .. } = parser.state;
    file.main = scope.body;
    file.main.statements = statements;
    (!parser.has_errors).then_some(file)
}

fn remarks_of(clause: Clause) -> Statement {
    Statement { clause: clause.only_remarks(), kind: StatementKind::Nothing }
}

impl<'s> Parser<'s> {
    /// Adds the next statement, or all those of a block, to `into`.
    fn statement(&mut self, into: &mut Vec<Statement>) {
        let clauses::Read { clause, pair: Some(pair) } = self.next() else { return };
        if self.depth >= limits::NESTING {
            return self.too_deep(clause.span);
        }
        match pair.as_rule() {
            Rule::begin => {
                into.push(remarks_of(clause));
                self.block(clause.span, into);
            }
            Rule::task_head => self.task(clause, pair),
            Rule::end => self.unbalanced(clause.span, "this `end` has no `begin`"),
            Rule::else_head => self.unbalanced(clause.span, "this `else` has no `if`"),
            _ => {
                let kind = self.statement_kind(clause, pair).unwrap_or(StatementKind::Nothing);
                into.push(Statement { clause, kind });
            }
        }
    }

    /// The statements up to the `end` of the block that `opening` began.
    fn block(&mut self, opening: Span, into: &mut Vec<Statement>) {
        self.depth += 1;
        while !matches!(self.peek(), Some(Rule::end | Rule::EOI)) {
            self.statement(into);
        }
        self.depth -= 1;
        match self.peek() {
            Some(Rule::end) => into.push(remarks_of(self.next().clause)),
            _ => self.unbalanced(opening, "this `begin` has no `end`"),
        }
    }

    /// The one statement or block that follows `head`.
    fn body(&mut self, head: Span) -> Vec<Statement> {
        let (mut statements, next) = (Vec::new(), self.peek());
        // A block counts its own level.
        let levels = usize::from(next != Some(Rule::begin));
        self.depth += levels;
        match next {
            Some(Rule::end | Rule::else_head | Rule::EOI) => {
                self.unbalanced(head, "a statement has to follow this")
            }
            _ => self.statement(&mut statements),
        }
        self.depth -= levels;
        statements
    }

    fn statement_kind(&mut self, clause: Clause, pair: Pair<'s>) -> Option<StatementKind> {
        let of = |rule| parts(&pair, rule);
        let variable = of(Rule::variable).next().map(|written| self.variable(written));
        match pair.as_rule() {
            Rule::command => return Some(StatementKind::Command(Box::new(self.command(pair)?))),
            Rule::if_head => return self.conditional(clause, pair),
            Rule::declaration => {
                of(Rule::word).for_each(|word| _ = self.named_variable(&word, true))
            }
            Rule::libraries => of(Rule::text).for_each(|name| self.library(&name)),
            Rule::return_ => self.state.scope.body.returns.push(clause.span),
            _ => {}
        }
        let mut values = Vec::from_iter(of(Rule::expression).map(|it| self.expression(it)));
        Some(match pair.as_rule() {
            Rule::assignment => StatementKind::Assign(variable?, values.pop()?),
            Rule::search => StatementKind::Evaluate(values.pop()?),
            Rule::call => {
                let (word, arguments) = (of(Rule::word).next()?, of(Rule::arguments).next());
                StatementKind::Evaluate(self.call(&word, arguments, &mut 0))
            }
            Rule::print => {
                let ends_line =
                    of(Rule::print_word).next()?.as_str().eq_ignore_ascii_case("println");
                StatementKind::Print { values, ends_line }
            }
            Rule::while_head => StatementKind::While(values.pop()?, self.body(clause.span)),
            Rule::for_each_head => {
                StatementKind::ForEach(variable?, values.pop()?, self.body(clause.span))
            }
            Rule::for_head => {
                values.resize_with(3, || Expression::Integer(1));
                StatementKind::For(variable?, values.try_into().ok()?, self.body(clause.span))
            }
            Rule::return_ => StatementKind::Return(values.pop()),
            Rule::exit => StatementKind::Exit,
            _ => StatementKind::Nothing,
        })
    }

    /// A chain of `else if` is one statement, however long it is.
    fn conditional(&mut self, mut clause: Clause, mut head: Pair<'s>) -> Option<StatementKind> {
        let mut arms = Vec::new();
        loop {
            let condition = self.expression(head.into_inner().nth(1)?);
            arms.push(Arm { clause, condition, body: self.body(clause.span) });
            if self.peek() != Some(Rule::else_head) {
                return Some(StatementKind::If { arms, otherwise: Vec::new() });
            }
            let otherwise = self.next().clause;
            if self.peek() != Some(Rule::if_head) {
                return Some(StatementKind::If { arms, otherwise: self.body(otherwise.span) });
            }
            let read = self.next();
            (clause, head) =
                (Clause { span: otherwise.span.to(read.clause.span), ..otherwise }, read.pair?);
        }
    }

    fn library(&mut self, written: &Pair<'_>) {
        let span = self.span(written);
        match literal::read(written.as_str(), self.source.is_classic_mac(), |_| 0) {
            (Delimiter::Single | Delimiter::Double, ref pieces)
                if let [Piece::Text(name)] = &pieces[..] =>
            {
                self.state.file.libraries.push(Name { text: name.clone(), span });
            }
            _ => self.error(span, "a library's name has to be a string with no variable in it"),
        }
    }

    fn task(&mut self, head: Clause, pair: Pair<'s>) {
        let mut tokens = pair.into_inner();
        let word = tokens.nth(1).expect("a task has a name");
        let name = Name { text: word.as_str().to_owned(), span: self.span(&word) };
        self.check_name(&name.text, name.span, "a task");
        if self.depth > 0 {
            self.unbalanced(name.span, "a task cannot be defined inside a block or another task");
        } else if !self.state.task_names.insert(name.text.to_lowercase()) {
            self.error(name.span, format!("there is a task `{}` in this file already", name.text));
        }
        let outer = std::mem::replace(&mut self.state.scope, Scope::of_task());
        let mut written = Vec::new();
        for mut parameter in
            tokens.filter(|it| it.as_rule() == Rule::parameter).map(Pair::into_inner)
        {
            let word = parameter.next().expect("a parameter has a name");
            if self.state.scope.body.variables.len() > self.named_variable(&word, false) {
                self.error(
                    self.span(&word),
                    format!("there are two parameters `{}`", word.as_str()),
                );
            }
            written.push(parameter.nth(1));
        }
        // A default may use any of the parameters, so they are all named first.
        let defaults = written.into_iter().map(|default| default.map(|it| self.expression(it)));
        let (parameters, mut statements) = (defaults.enumerate().collect(), Vec::new());
        self.block(head.span, &mut statements);
        let mut body = std::mem::replace(&mut self.state.scope, outer).body;
        body.statements = statements;
        self.state.file.tasks.push(Task { name, head, parameters, body });
    }
}
