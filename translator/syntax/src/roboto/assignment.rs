//! Definite assignment, by Java's rules: no path may read a variable before it has a value.

use std::collections::HashSet;

use super::ast::{Block, Expression, ExpressionKind, Operator, Script, StatementKind};
use super::checked::Logic;
use crate::{Diagnostics, Source};

pub(super) fn check(source: &Source, script: &Script<'_>, diagnostics: &mut Diagnostics) {
    let mut flow =
        Flow { source, script, diagnostics, unassigned: HashSet::new(), trail: Vec::new() };
    flow.block(&script.main);
    script.functions.iter().for_each(|function| flow.block(&function.body));
}

type Names<'s> = HashSet<&'s str>;

struct Flow<'s, 'a> {
    source: &'a Source,
    script: &'a Script<'s>,
    diagnostics: &'a mut Diagnostics,
    /// Declared, in scope, and not assigned on every path to here.
    unassigned: Names<'s>,
    /// The names taken out of `unassigned`, in order, so that a branch can be undone.
    trail: Vec<&'s str>,
}

/// What a condition assigns only when it is true, and only when it is false.
#[derive(Default)]
struct Outcomes<'s> {
    when_true: Names<'s>,
    when_false: Names<'s>,
}

impl<'s> Flow<'s, '_> {
    fn block(&mut self, block: &Block<'s>) {
        let trail_start = self.trail.len();
        let mut declared = Names::new();
        for statement in block {
            match &statement.kind {
                StatementKind::Blank | StatementKind::Comment(_) => {}
                StatementKind::Declare(_, name) => {
                    declared.insert(name.text);
                    self.unassigned.insert(name.text);
                }
                StatementKind::Evaluate(value) | StatementKind::Return(value) => self.value(value),
                StatementKind::If { condition, then, otherwise } => {
                    let outcomes = self.condition(condition);
                    let then = self.branch(outcomes.when_true, |flow| flow.block(then));
                    let otherwise = self.branch(outcomes.when_false, |flow| flow.block(otherwise));
                    self.assign(&then & &otherwise);
                }
                StatementKind::While { condition, body } => {
                    let outcomes = self.condition(condition);
                    self.branch(outcomes.when_true, |flow| flow.block(body));
                    self.assign(outcomes.when_false);
                }
                StatementKind::For { range, body } => {
                    [&range.start, &range.limit]
                        .into_iter()
                        .chain(&range.step)
                        .for_each(|bound| self.value(bound));
                    self.assign([range.counter.text]);
                    self.branch(Names::new(), |flow| flow.block(body));
                }
                StatementKind::Broken(block) => self.block(block),
            }
        }
        let assigned = self.trail.split_off(trail_start);
        self.trail.extend(assigned.into_iter().filter(|name| !declared.contains(name)));
        declared.iter().for_each(|name| _ = self.unassigned.remove(name));
    }

    /// Checks code that may not run, given `known` more. Gives all that is assigned if it does.
    fn branch(&mut self, known: Names<'s>, check: impl FnOnce(&mut Self)) -> Names<'s> {
        let trail_start = self.trail.len();
        self.assign(known);
        check(self);
        let assigned: Names = self.trail.drain(trail_start..).collect();
        self.unassigned.extend(&assigned);
        assigned
    }

    fn assign(&mut self, names: impl IntoIterator<Item = &'s str>) {
        self.trail.extend(names.into_iter().filter(|name| self.unassigned.remove(name)));
    }

    fn value(&mut self, expression: &Expression<'s>) {
        let outcomes = self.condition(expression);
        self.assign(&outcomes.when_true & &outcomes.when_false);
    }

    fn condition(&mut self, expression: &Expression<'s>) -> Outcomes<'s> {
        match &expression.kind {
            ExpressionKind::Int(_) | ExpressionKind::String(_) => {}
            ExpressionKind::Name(name) => {
                if self.unassigned.contains(name.text)
                    && !self.script.doubtful_names.contains(name.text)
                {
                    let error = self
                        .source
                        .error(name.span, format!("`{}` may have no value yet", name.text));
                    self.diagnostics.push(error.hint("assign it first; an `if` must assign it in both branches, and a loop may not run at all"));
                    self.assign([name.text]);
                }
            }
            ExpressionKind::Call(_, arguments) => {
                arguments.iter().for_each(|argument| self.value(argument));
            }
            ExpressionKind::Assign(name, value) => {
                self.value(value);
                self.assign([name.text]);
            }
            ExpressionKind::Binary(Operator::Logic(logic), _, left, right) => {
                return self.short_circuit(*logic, left, right);
            }
            ExpressionKind::Binary(_, _, left, right) => {
                self.value(left);
                self.value(right);
            }
        }
        Outcomes::default()
    }

    fn short_circuit(
        &mut self,
        logic: Logic,
        left: &Expression<'s>,
        right: &Expression<'s>,
    ) -> Outcomes<'s> {
        // `or` is `and` with true and false swapped.
        let as_for_and = |outcomes: Outcomes<'s>| match logic {
            Logic::And => outcomes,
            Logic::Or => {
                Outcomes { when_true: outcomes.when_false, when_false: outcomes.when_true }
            }
        };
        let first = as_for_and(self.condition(left));
        let mut second = Outcomes::default();
        let reached =
            self.branch(first.when_true, |flow| second = as_for_and(flow.condition(right)));
        as_for_and(Outcomes {
            when_true: &reached | &second.when_true,
            when_false: &first.when_false & &(&reached | &second.when_false),
        })
    }
}
