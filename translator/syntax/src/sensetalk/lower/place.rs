//! Containers: what a command stores into, and what a reference refers to.

use super::Lower;
use super::build::{self, local};
use crate::Span;
use crate::sensetalk::ast::{
    Arm, Block, Constant, Expr, Loop, Place, Statement, StatementKind, Variable,
};
use crate::sensetalk::builtins::Property;
use crate::sensetalk::grammar::{Pair, Parts, Rule};
use crate::sensetalk::mistakes::{Lowered, Mistake};

/// Functions whose value stands for a container.
const CELLS: [&str; 2] = ["cell", "cellRange"];

/// Functions that read like properties, so that `sort the keys of x` sorts a copy.
const LISTINGS: [&str; 5] = ["keys", "values", "files", "folders", "filesAndFolders"];

/// Visits the variables that may hold all of `place`.
fn each_root(place: &Expr, visit: &mut impl FnMut(&Variable)) {
    match place {
        Expr::Variable(variable) => visit(variable),
        Expr::Chunk(chunk) => each_root(&chunk.source, visit),
        Expr::Property(property) => each_root(&property.object, visit),
        Expr::Referent(holder) => each_root(holder, visit),
        Expr::Choice { then, otherwise, .. } => {
            each_root(then, visit);
            each_root(otherwise, visit);
        }
        Expr::Operation(node) if node.name == "node" => each_root(&node.operands[0], visit),
        _ => {}
    }
}

/// Reads `container x` and a spreadsheet's cell as the containers that they stand for.
fn as_place(value: Expr) -> Expr {
    match value {
        Expr::Reference(place) => *place,
        Expr::Call(ref call) if CELLS.iter().any(|name| build::is_named(&call.name, name)) => {
            Expr::Referent(Box::new(value))
        }
        Expr::Chunk(mut chunk) => {
            chunk.source = as_place(chunk.source);
            Expr::Chunk(chunk)
        }
        _ => value,
    }
}

/// Whether a command such as `sort` changes `value` itself, rather than setting `it`.
fn is_changed_in_place(value: &Expr) -> bool {
    match value {
        Expr::Setting(name) => Property::named(name).is_some(),
        Expr::Chunk(chunk) => is_changed_in_place(&chunk.source),
        Expr::Property(property) => {
            !LISTINGS.iter().any(|name| build::is_named(&property.name, name))
                && !matches!(property.object, Expr::Text(_) | Expr::Number(_) | Expr::List(_))
        }
        _ => value.is_container(),
    }
}

impl<'t> Lower<'t> {
    /// Checks that `value` is a container, and notes that it is changed.
    pub(super) fn stored(&mut self, value: Expr, written: &Pair) -> Lowered<Place> {
        let place = as_place(value);
        if !place.is_container() {
            return Err(self.not_a_container(written));
        }
        each_root(&place, &mut |variable| drop(self.scope.assigned(variable.clone())));
        Ok(place)
    }

    fn not_a_container(&self, written: &Pair) -> Mistake {
        self.mistake(written, "this is not a container, so it cannot be changed")
            .hint("a container is a variable, a property or a file, or a chunk of one")
    }

    /// The same for the operand of `@`, which may also be a function that returns a reference.
    pub(super) fn referenced(&mut self, value: Expr, written: &Pair) -> Lowered<Place> {
        let value = match value {
            Expr::Call(_) => Expr::Referent(Box::new(value)),
            _ => value,
        };
        let place = self.stored(value, written)?;
        self.note_reference(&place);
        Ok(place)
    }

    fn note_reference(&mut self, place: &Place) {
        let handler = &mut self.scope.handler;
        handler.takes_references = true;
        each_root(place, &mut |variable| {
            if let Variable::Local(id) = variable {
                handler.locals[id.0].referenced = true;
            }
        });
    }

    /// Lowers what is to be changed, leaving open the each expressions in it. One word is a
    /// variable here, even if it has a value of its own elsewhere.
    pub(super) fn target(&mut self, pair: Pair<'t>) -> Lowered<Expr> {
        let only = pair
            .clone()
            .into_inner()
            .flatten()
            .last()
            .filter(|name| name.as_rule() == Rule::name && name.as_str() == pair.as_str());
        self.measured(|this| match (only, pair.as_rule()) {
            (Some(name), _) if name.as_str() == "me " => Ok(Expr::Constant(Constant::Me)),
            (Some(name), _) => this.named_variable(name).map(Expr::Variable),
            (None, Rule::destination) => this.term(Parts::of(pair).required()),
            (None, _) => this.operands(Parts::of(pair)),
        })
    }

    /// A container with no each expression in it.
    pub(super) fn place(&mut self, pair: Pair<'t>) -> Lowered<Place> {
        let value = self.limited(&pair, |this| this.target(pair.clone()))?;
        self.stored(value, &pair)
    }

    /// Emits `change` for a container, or for each of those that an each expression selects.
    pub(super) fn change(
        &mut self,
        block: &mut Block,
        pair: Pair<'t>,
        change: impl FnOnce(Place) -> StatementKind,
    ) -> Lowered<()> {
        let target = self.target(pair.clone())?;
        let place = self.stored(target, &pair)?;
        let statement = self.for_each_place(change(place), &pair)?;
        self.emit(block, statement);
        Ok(())
    }

    /// The same with a value, which is evaluated once however many containers there are.
    pub(super) fn store(
        &mut self,
        block: &mut Block,
        mut value: Expr,
        pair: Pair<'t>,
        change: impl FnOnce(Expr, Place) -> StatementKind,
    ) -> Lowered<()> {
        let is_each = |part: Pair| part.as_rule() == Rule::each;
        if !matches!(value, Expr::Number(_) | Expr::Text(_))
            && pair.clone().into_inner().flatten().any(is_each)
        {
            let held = self.scope.hidden("value");
            self.emit(block, build::bind(held, std::mem::replace(&mut value, local(held))));
        }
        self.change(block, pair, |place| change(value, place))
    }

    /// Wraps `statement` in a loop by reference for each each expression that is open.
    fn for_each_place(
        &mut self,
        mut kind: StatementKind,
        written: &Pair,
    ) -> Lowered<StatementKind> {
        let (line, span) = (self.line, Span::default());
        while let Some(generator) = self.scope.generators.pop() {
            self.grow(written.as_str())?;
            let mut body = vec![Statement { kind, line, span }];
            if let Some(condition) = generator.filter {
                let arms = vec![Arm { condition, line, span, body }];
                let kind = StatementKind::If { arms, otherwise: Vec::new() };
                body = vec![Statement { kind, line, span }];
            }
            let source = self.referenced(generator.source, written)?;
            let variable = Variable::Local(generator.element);
            let each = Loop::Each { variable, unit: generator.unit, source, by_reference: true };
            kind = StatementKind::Repeat { kind: each, index: generator.index, body };
        }
        Ok(kind)
    }

    /// Emits a command that rewrites a container, or leaves its outcome in `it` if given a value.
    pub(super) fn update(
        &mut self,
        block: &mut Block,
        target: Expr,
        written: &Pair,
        rewrite: impl FnOnce(&mut Self, Expr) -> Lowered<Expr>,
    ) -> Lowered<()> {
        let (current, target) = (self.scope.hidden("current"), as_place(target));
        let generators = std::mem::take(&mut self.scope.generators);
        let value = rewrite(self, local(current))?;
        let statement = if is_changed_in_place(&target) {
            self.scope.generators = generators;
            let place = self.stored(target, written)?;
            self.for_each_place(StatementKind::Update { place, current, value }, written)?
        } else if generators.is_empty() {
            StatementKind::Bind {
                variable: self.scope.it(),
                value: build::with(current, target, value),
            }
        } else {
            return Err(self.not_a_container(written));
        };
        self.emit(block, statement);
        Ok(())
    }

    /// Emits the store into `(a, , rest...)` or `[a, b]`. Gives `value` back if `pair` is no such list.
    pub(super) fn destructure(
        &mut self,
        block: &mut Block,
        value: Expr,
        pair: &Pair,
    ) -> Lowered<Option<Expr>> {
        if !matches!(pair.as_str(), "() " | "[] " | "{} ") {
            return Ok(Some(value));
        }
        let parts = self.inside(pair, Rule::items)?;
        let is_list = |part: Pair| matches!(part.as_rule(), Rule::comma | Rule::ellipsis);
        if pair.as_str() == "() " && !parts.clone().any(is_list) {
            return Ok(Some(value));
        }
        let (mut targets, mut gathers, mut is_filled) = (Vec::new(), false, false);
        for part in parts {
            match part.as_rule() {
                _ if gathers => return Err(self.mistake(&part, "nothing may follow `...`")),
                Rule::expression => targets.push(Some(self.place(part.clone())?)),
                Rule::comma if is_filled => {}
                Rule::comma => targets.push(None),
                Rule::ellipsis => gathers = true,
                _ => return Err(self.not_a_container(&part)),
            }
            is_filled = part.as_rule() != Rule::comma;
        }
        if targets.is_empty() {
            return Err(self.not_a_container(pair));
        }
        self.emit(block, StatementKind::Destructure { value, targets, gathers });
        Ok(None)
    }
}
