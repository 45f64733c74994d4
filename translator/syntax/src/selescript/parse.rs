//! From a script's items to its blocks and variables.

use std::collections::HashMap;

use pest::Parser;
use pest::iterators::Pair;

use super::ast::{Script, Statement, StatementKind, VariableId};
use super::mistakes;
use super::vocabulary::{Builtin, EXITS, Exit};
use crate::{Diagnostics, Source, Span, limits};

#[derive(pest_derive::Parser)]
#[grammar = "selescript/grammar.pest"]
struct Grammar;

/// Builds the AST of one item after another.
pub(super) struct Builder<'s, 'd> {
    pub(super) source: &'s Source,
    pub(super) diagnostics: &'d mut Diagnostics,
    /// Where the current item starts.
    offset: usize,
    /// The loops that are open, each with the statements in front of it.
    open: Vec<(Span, Statement<'s>, Vec<Statement<'s>>)>,
    block: Vec<Statement<'s>>,
    variables: Vec<Variable<'s>>,
    ids: HashMap<&'s str, VariableId>,
    /// The builtins that this script may write without their `$`.
    bare_exits: Vec<(&'static str, Exit)>,
}

struct Variable<'s> {
    name: &'s str,
    is_assigned: bool,
}

pub(super) fn script<'s>(source: &'s Source, diagnostics: &mut Diagnostics) -> Script<'s> {
    let (script, variables) = Builder::new(source, diagnostics, Vec::new()).script();
    // Only the whole script shows whether `continue` is a variable, so it may be read again.
    let is_bare = |name| variables.iter().any(|it| it.name == name && !it.is_assigned);
    let bare_exits = Vec::from_iter(EXITS.into_iter().filter(|&(name, _)| is_bare(name)));
    match bare_exits.is_empty() {
        true => script,
        false => Builder::new(source, &mut Diagnostics::default(), bare_exits).script().0,
    }
}

/// The next pair, where the grammar guarantees one.
pub(super) fn next<'s>(pairs: &mut impl Iterator<Item = Pair<'s, Rule>>) -> Pair<'s, Rule> {
    pairs.next().expect("the grammar requires this part")
}

impl<'s, 'd> Builder<'s, 'd> {
    fn new(
        source: &'s Source,
        diagnostics: &'d mut Diagnostics,
        bare_exits: Vec<(&'static str, Exit)>,
    ) -> Self {
        let (open, block, variables, ids) = Default::default();
        Self { source, diagnostics, offset: 0, open, block, variables, ids, bare_exits }
    }

    fn script(mut self) -> (Script<'s>, Vec<Variable<'s>>) {
        while let Some(rest) = self.next_item().filter(|_| !self.diagnostics.is_full()) {
            self.offset += self.item(rest);
            if let Some((span, ..)) = self.open.get(limits::NESTING) {
                self.diagnostics.push(limits::nested_too_deeply(self.source, *span));
                self.open.clear();
                break;
            }
        }
        for (span, ..) in &self.open {
            let error = self.source.error(*span, "this loop is never closed");
            self.diagnostics.push(error.hint("a `}` is missing"));
        }
        let variables = self.variables.iter().map(|variable| variable.name).collect();
        (Script { statements: self.block, variables }, self.variables)
    }

    /// Passes over white space, and gives the text that follows it.
    fn next_item(&mut self) -> Option<&'s str> {
        let text = &self.source.text()[self.offset..];
        let rest = text.trim_start_matches([' ', '\t', '\n', '\u{c}']);
        let gap = &text[..text.len() - rest.len()];
        self.offset += gap.len();
        if gap.matches('\n').nth(1).is_some() {
            self.block.push(Statement { line: 0, text: "", kind: StatementKind::Blank });
        }
        (!rest.is_empty()).then_some(rest)
    }

    /// Reads the item at the start of `rest`, and gives its length.
    fn item(&mut self, rest: &'s str) -> usize {
        let parsed = Grammar::parse(Rule::item, rest).map(|mut pairs| next(&mut pairs));
        let (text, kind) = match parsed {
            Ok(pair) if pair.as_rule() == Rule::block_end => {
                self.close(self.span(&pair));
                return 1;
            }
            Ok(pair) => (pair.as_str(), self.statement(pair)),
            Err(error) if limits::is_stack_limit(&error) => {
                (rest, Err(mistakes::explain(self.source, self.offset, &error)))
            }
            Err(error) => {
                let broken = Grammar::parse(Rule::broken, rest).map_or(rest, |it| it.as_str());
                (broken, Err(mistakes::explain(self.source, self.offset, &error)))
            }
        };
        // A broken heading still opens a block, so that its `}` is no second mistake.
        let kind = kind.unwrap_or_else(|error| {
            self.diagnostics.push(error);
            match text.ends_with('{') {
                true => StatementKind::Go(Vec::new(), Vec::new()),
                false => StatementKind::Blank,
            }
        });
        let span = Span::new(self.offset, self.offset + text.len());
        let statement = Statement { line: self.source.line(span), text, kind };
        match statement.kind {
            StatementKind::Go(..) => {
                self.open.push((span, statement, std::mem::take(&mut self.block)));
            }
            _ => self.block.push(statement),
        }
        text.len()
    }

    fn close(&mut self, brace: Span) {
        let Some((_, mut statement, outer)) = self.open.pop() else {
            return self.diagnostics.push(self.source.error(brace, "this `}` closes no loop"));
        };
        if let StatementKind::Go(_, body) = &mut statement.kind {
            *body = std::mem::replace(&mut self.block, outer);
        }
        self.block.push(statement);
    }

    pub(super) fn span(&self, pair: &Pair<'s, Rule>) -> Span {
        let start = self.offset + pair.as_span().start();
        Span::new(start, start + pair.as_str().len())
    }

    /// How many loops enclose the current item.
    pub(super) fn depth(&self) -> usize {
        self.open.len()
    }

    pub(super) fn bare_exit(&self, name: &str) -> Option<Builtin> {
        let found = self.bare_exits.iter().find(|(known, _)| *known == name);
        found.map(|&(_, exit)| Builtin::Leave(exit))
    }

    pub(super) fn variable(&mut self, name: &'s str) -> VariableId {
        *self.ids.entry(name).or_insert_with(|| {
            self.variables.push(Variable { name, is_assigned: false });
            self.variables.len() - 1
        })
    }

    pub(super) fn assigned(&mut self, name: &'s str) -> VariableId {
        let id = self.variable(name);
        self.variables[id].is_assigned = true;
        id
    }
}
