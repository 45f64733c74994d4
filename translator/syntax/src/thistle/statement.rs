//! Nests the body's clauses into statements.

use super::ast::{Arm, Clause, Statement, StatementKind, Step};
use super::parse::{Pair, Parser, Read, Rule};
use crate::clauses::parts;
use crate::{Span, limits};

impl Statement {
    pub(super) fn remarks_of(clause: Clause) -> Self {
        Self { clause: clause.only_remarks(), kind: StatementKind::Nothing }
    }
}

fn ends_statement(rule: Option<Rule>) -> bool {
    matches!(
        rule,
        Some(Rule::semicolon | Rule::end | Rule::until_tail | Rule::else_head | Rule::EOI)
    )
}

impl<'s> Parser<'s> {
    /// The statements up to the `end` of the block that `opening` began.
    pub(super) fn block(&mut self, opening: Span, into: &mut Vec<Statement>) {
        match self.statements(Rule::end, into) {
            Some(end) => into.push(Statement::remarks_of(end.clause)),
            None => {
                self.unbalanced(opening, "this `begin` has no `end`");
                self.is_lost = true;
            }
        }
    }

    /// Adds the statements in front of `closer`. Gives that, unless the file ends first.
    pub(super) fn statements(
        &mut self,
        closer: Rule,
        into: &mut Vec<Statement>,
    ) -> Option<Read<'s>> {
        loop {
            let stray = match self.peek() {
                Some(rule) if rule == closer => return Some(self.next()),
                Some(Rule::EOI) => return None,
                // It is for a block further out.
                Some(Rule::end) if closer == Rule::until_tail => return None,
                Some(Rule::end) => "this `end` has no `begin`",
                Some(Rule::until_tail) => "this `until` has no `repeat`",
                Some(Rule::else_head) => "this `else` has no `if`",
                Some(Rule::semicolon) => {
                    self.next();
                    continue;
                }
                _ => {
                    self.statement(into);
                    if self.peek().is_some() && !ends_statement(self.peek()) {
                        self.unbalanced(self.behind_last(), "expected `;` after the statement");
                    }
                    continue;
                }
            };
            let span = self.next().clause.span;
            self.unbalanced(span, stray);
        }
    }

    /// Adds the next statement, or all those of a block, to `into`.
    fn statement(&mut self, into: &mut Vec<Statement>) {
        let Read { clause, pair: Some(pair) } = self.next() else { return };
        if self.depth >= limits::NESTING {
            return self.too_deep(clause.span);
        }
        if pair.as_rule() == Rule::begin {
            into.push(Statement::remarks_of(clause));
            self.depth += 1;
            self.block(clause.span, into);
            self.depth -= 1;
        } else {
            into.extend(self.statement_kind(clause, pair).map(|kind| Statement { clause, kind }));
        }
    }

    /// The one statement or block that follows a head, if there is one.
    fn body(&mut self) -> Vec<Statement> {
        let (mut statements, next) = (Vec::new(), self.peek());
        // A block counts its own level.
        let levels = usize::from(next != Some(Rule::begin));
        if !ends_statement(next) {
            self.depth += levels;
            self.statement(&mut statements);
            self.depth -= levels;
        }
        statements
    }

    fn loop_body(&mut self) -> Vec<Statement> {
        self.state.loops += 1;
        let body = self.body();
        self.state.loops -= 1;
        body
    }

    fn statement_kind(&mut self, clause: Clause, pair: Pair<'s>) -> Option<StatementKind> {
        match (pair.as_rule(), parts(&pair, Rule::arguments).next()) {
            (Rule::if_head, _) => return self.conditional(clause, pair),
            (Rule::repeat_, _) => return self.repetition(clause),
            (Rule::break_, _) if self.state.loops == 0 => {
                self.unbalanced(clause.span, "`break` can stand only in a loop");
            }
            (_, Some(arguments)) => {
                let method = parts(&pair, Rule::variable).next()?;
                return Some(StatementKind::Call(self.call(method, arguments, &mut 0)));
            }
            _ => {}
        }
        let mut variables =
            Vec::from_iter(parts(&pair, Rule::variable).map(|it| self.variable(it, &mut 0)));
        let mut values =
            Vec::from_iter(parts(&pair, Rule::expression).map(|it| self.expression(it)));
        Some(match (pair.as_rule(), parts(&pair, Rule::direction).next()) {
            (Rule::simple, _) => StatementKind::Assign(variables.pop()?, values.pop()?),
            (Rule::for_head, Some(direction)) => StatementKind::Count {
                counter: variables.pop()?,
                bounds: values.try_into().ok()?,
                is_downward: direction.as_str().eq_ignore_ascii_case("downto"),
                body: self.loop_body(),
            },
            (Rule::for_head, None) => {
                let alias = match &variables.first()?.0[..] {
                    [Step::Name(name)] => name.clone(),
                    _ => {
                        let span = self.span(&parts(&pair, Rule::variable).next()?);
                        self.error(span, "the variable in front of `in` is one name, not a path");
                        String::new()
                    }
                };
                StatementKind::Each { alias, tree: variables.pop()?, body: self.loop_body() }
            }
            (Rule::while_head, _) => StatementKind::While(values.pop()?, self.loop_body()),
            (Rule::with_head, _) => {
                if self.depth + variables.len() > limits::NESTING {
                    self.too_deep(clause.span);
                }
                StatementKind::With(variables, self.body())
            }
            (Rule::deletion, _) => StatementKind::Delete(variables.pop()?),
            (Rule::return_, _) => StatementKind::Return(values.pop()),
            (Rule::break_, _) => StatementKind::Break(values.pop()),
            (Rule::check, _) => {
                let written = self.span(&parts(&pair, Rule::expression).next()?);
                StatementKind::Check { condition: values.remove(0), written, message: values.pop() }
            }
            _ => return None,
        })
    }

    /// A chain of `else if` is one statement, however long it is.
    fn conditional(&mut self, mut clause: Clause, mut head: Pair<'s>) -> Option<StatementKind> {
        let mut arms = Vec::new();
        loop {
            let condition = self.expression(parts(&head, Rule::expression).next()?);
            arms.push(Arm { clause, condition, body: self.body() });
            if self.peek() != Some(Rule::else_head) {
                return Some(StatementKind::If { arms, otherwise: Vec::new() });
            }
            let otherwise = self.next().clause;
            if self.peek() != Some(Rule::if_head) {
                return Some(StatementKind::If { arms, otherwise: self.body() });
            }
            let read = self.next();
            let word = Span::new(otherwise.span.end() - "else".len(), otherwise.span.end());
            (clause, head) = (Clause { span: word.to(read.clause.span), ..otherwise }, read.pair?);
        }
    }

    fn repetition(&mut self, head: Clause) -> Option<StatementKind> {
        let mut body = Vec::new();
        (self.depth, self.state.loops) = (self.depth + 1, self.state.loops + 1);
        let tail = self.statements(Rule::until_tail, &mut body);
        (self.depth, self.state.loops) = (self.depth - 1, self.state.loops - 1);
        let Some(Read { clause: until, pair }) = tail else {
            self.unbalanced(head.span, "this `repeat` has no `until`");
            return None;
        };
        let condition = self.expression(parts(&pair?, Rule::expression).next()?);
        Some(StatementKind::Repeat { body, until, condition })
    }
}
