//! The names of one task, or of the statements outside the tasks.

use std::collections::HashMap;

use super::ast::{Body, Variable, VariableId};
use super::parse::{Pair, Parser, Rule};
use super::vocabulary;
use crate::Span;

#[derive(Default)]
pub(super) struct Scope {
    pub(super) body: Body,
    pub(super) is_task: bool,
    /// By the name in lower case.
    ids: HashMap<String, VariableId>,
}

impl Scope {
    pub(super) fn of_task() -> Self {
        Self { is_task: true, ..Self::default() }
    }

    /// The variable of that name. Its first use decides whether it is global.
    pub(super) fn id(&mut self, name: &str, is_global: bool) -> VariableId {
        *self.ids.entry(name.to_lowercase()).or_insert_with(|| {
            let is_global = is_global && self.is_task;
            self.body.variables.push(Variable {
                name: name.to_owned(),
                is_global,
                is_unified: false,
            });
            self.body.variables.len() - 1
        })
    }
}

impl Parser<'_> {
    /// From a rule that holds a word, maybe after `global`.
    pub(super) fn variable(&mut self, pair: Pair<'_>) -> VariableId {
        let mut parts = pair.into_inner();
        let is_global = parts.peek().is_some_and(|first| first.as_rule() == Rule::global);
        let word = parts.next_back().expect("a variable ends in a word");
        self.named_variable(&word, is_global)
    }

    pub(super) fn named_variable(&mut self, word: &Pair<'_>, is_global: bool) -> VariableId {
        let (name, span, known) =
            (word.as_str(), self.span(word), self.state.scope.body.variables.len());
        let id = self.state.scope.id(name, is_global);
        if id == known {
            self.check_name(name, span, "a variable");
        } else if is_global
            && self.state.scope.is_task
            && !self.state.scope.body.variables[id].is_global
        {
            let error = self.source.error(span, format!("`{name}` is local to this task already"));
            self.report(
                error.hint("write `global` at a variable's first use in the task, or before it"),
            );
        }
        id
    }

    pub(super) fn check_name(&mut self, name: &str, span: Span, named: &str) {
        if let Some(what) = vocabulary::reserved_as(name) {
            let error =
                self.source.error(span, format!("`{name}` is {what}, and cannot name {named}"));
            self.report(error.hint(match what {
                "a system task" => format!("a call has brackets: `{name}()`"),
                _ => "a name with an underscore in it is never reserved".to_owned(),
            }));
        } else if vocabulary::is_for_future_use(name)
            && self.state.warned.insert(name.to_lowercase())
        {
            self.report(self.source.warning(span, format!("`{name}` is reserved for future use")));
        }
    }
}
