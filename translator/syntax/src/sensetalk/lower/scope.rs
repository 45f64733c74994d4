//! The handler that is being lowered: its variables, and what it asks of others.

use std::collections::{HashMap, HashSet};

use super::Lower;
use super::block::OpenIf;
use super::build::{self, Options};
use super::cases::Falling;
use super::each::Generator;
use crate::Span;
use crate::sensetalk::ast::{
    Expr, Handler, Local, LocalId, Mention, Name, Operation, Role, Variable,
};
use crate::sensetalk::builtins::{self, Kind, Needs};
use crate::sensetalk::grammar::{Pair, Parts, Rule, words};
use crate::sensetalk::mistakes::Lowered;

/// Words that have a meaning wherever a value may stand.
const RESTRICTED: &[&str] = &[
    "down",
    "else",
    "empty",
    "end",
    "false",
    "field",
    "fld",
    "global",
    "if",
    "repeat",
    "return",
    "target",
    "then",
    "true",
    "universal",
    "up",
];

#[derive(Default)]
pub(super) struct Scope {
    pub handler: Handler,
    /// By their names in lower case.
    names: HashMap<String, Variable>,
    pub parameters: HashSet<LocalId>,
    pub mentions: Vec<Mention>,
    /// For each open loop, the local that `repeatIndex()` reads, once something does.
    pub loops: Vec<Option<LocalId>>,
    /// The each expressions whose reach has not ended.
    pub generators: Vec<Generator>,
    /// The local of a `repeatIndex()` that stands before its each expression.
    pub early_index: Option<LocalId>,
    /// What `each` means here, innermost last.
    pub each: Vec<Variable>,
    /// The receiver of commands inside `tell`.
    pub told: Option<LocalId>,
    /// The rules that opened the blocks around the statement that is being read.
    pub blocks: Vec<Rule>,
    /// The kinds and first words of the blocks whose `end` is indented less than they are.
    pub outdented: Vec<(&'static str, Span)>,
    pub open_if: Option<OpenIf>,
    pub falling: Option<Falling>,
    /// The local in which a merge template gathers its text.
    pub output: Option<LocalId>,
    pub depth: usize,
    /// The deepest level in what is being measured.
    pub peak: usize,
}

impl Scope {
    pub(super) fn hidden(&mut self, name: &str) -> LocalId {
        self.add(Local { name: name.to_owned(), hidden: true, assigned: true, referenced: false })
    }

    fn add(&mut self, local: Local) -> LocalId {
        self.handler.locals.push(local);
        LocalId(self.handler.locals.len() - 1)
    }

    pub(super) fn known(&self, name: &str) -> Option<&Variable> {
        self.names.get(&name.to_lowercase())
    }

    /// Whether the handler has so far given `name` a value, or declared it.
    pub(super) fn has_value(&self, name: &str) -> bool {
        self.known(name).is_some_and(|variable| match variable {
            Variable::Local(id) => self.handler.locals[id.0].assigned,
            _ => true,
        })
    }

    pub(super) fn variable(&mut self, name: &str) -> Variable {
        match self.known(name) {
            Some(variable) => variable.clone(),
            None => Variable::Local(self.new_local(name)),
        }
    }

    pub(super) fn new_local(&mut self, name: &str) -> LocalId {
        let id = self.add(Local { name: name.to_owned(), ..Local::default() });
        self.names.insert(name.to_lowercase(), Variable::Local(id));
        id
    }

    pub(super) fn declare(&mut self, name: &str, variable: Variable) {
        if self.names.insert(name.to_lowercase(), variable.clone()).as_ref() != Some(&variable) {
            self.handler.declared.push(variable);
        }
    }

    pub(super) fn assigned(&mut self, variable: Variable) -> Variable {
        if let Variable::Local(id) = variable {
            self.handler.locals[id.0].assigned = true;
        }
        variable
    }

    pub(super) fn it(&mut self) -> Variable {
        let it = self.variable("it");
        self.assigned(it)
    }

    /// A function of this name may end up as a built-in that reads the handler's variables.
    pub(super) fn may_call(&mut self, name: &Name) {
        self.handler.evaluates_text |= matches!(name, Name::Fixed(name)
            if builtins::find(Kind::Function, name).is_some_and(|it| it.needs == Needs::Variables));
    }
}

impl<'t> Lower<'t> {
    pub(super) fn mention(&mut self, role: Role, name: &str, at: &str) {
        let span = self.tokens.span(at);
        self.scope.mentions.push(Mention { name: name.to_owned(), role, span });
    }

    /// `at` is the phrase in the stream that stands for the operation.
    pub(super) fn perform(
        &mut self,
        at: &str,
        name: &'static str,
        operands: Vec<Expr>,
    ) -> Operation {
        self.mention(Role::Operation, name, at);
        Operation { name, operands }
    }

    pub(super) fn operation(&mut self, at: &str, name: &'static str, operands: Vec<Expr>) -> Expr {
        Expr::Operation(self.perform(at, name, operands))
    }

    pub(super) fn operation_with(
        &mut self,
        at: &str,
        name: &'static str,
        operands: impl Into<Vec<Expr>>,
        options: Options,
    ) -> Expr {
        let mut operands = operands.into();
        operands.push(build::options(options));
        self.operation(at, name, operands)
    }

    /// The spelling of a name that is to be a variable.
    pub(super) fn variable_name(&self, name: &Pair) -> Lowered<&'t str> {
        let written = self.written(name);
        if RESTRICTED.contains(&words(name)) {
            let message =
                format!("`{written}` is a word of the language, and cannot be a variable");
            return Err(self.mistake(name, message).hint("choose another name"));
        }
        Ok(written)
    }

    /// A name, `variable name`, `global name` or `universal name`.
    pub(super) fn named_variable(&mut self, pair: Pair<'t>) -> Lowered<Variable> {
        if !matches!(pair.as_rule(), Rule::shared | Rule::variable) {
            let name = self.variable_name(&pair)?;
            return Ok(self.scope.variable(name));
        }
        let mut parts = Parts::of(pair);
        let first = parts.required();
        Ok(match first.as_rule() {
            Rule::global => Variable::Global(self.written(&parts.required()).to_owned()),
            Rule::universal => Variable::Universal(self.written(&parts.required()).to_owned()),
            _ => self.named_variable(first)?,
        })
    }

    pub(super) fn assigned_variable(&mut self, pair: Pair<'t>) -> Lowered<Variable> {
        let variable = self.named_variable(pair)?;
        Ok(self.scope.assigned(variable))
    }
}
