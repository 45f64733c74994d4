//! `repeat`, and the statements that leave a loop or a handler.

use super::Lower;
use super::build::{self, arithmetic, local};
use super::chunk::{chunk_kind, every_operation, unit_options};
use super::quantity::is_duration;
use crate::Span;
use crate::sensetalk::ast::{
    Arithmetic, Arm, Block, ChunkKind, Expr, Loop, Relation, Statement, StatementKind, Unit,
    Variable,
};
use crate::sensetalk::grammar::{Pair, Parts, Rule, words};
use crate::sensetalk::mistakes::Lowered;

/// What the first line of a `repeat with each` says.
struct EachHead<'t> {
    name: Option<Pair<'t>>,
    unit: Unit,
    source: Expr,
    by_reference: bool,
    filters: Vec<Pair<'t>>,
}

impl<'t> Lower<'t> {
    pub(super) fn repeat(&mut self, block: &mut Block, opener: &Pair<'t>) -> Lowered<()> {
        let mut body = Block::new();
        let kind = self.loop_head(block, &mut body, opener)?;
        let (line, span) = (self.line, self.take_span());
        body.extend(self.inner_block(opener, None)?);
        self.close(opener, &["repeat"])?;
        let index = self.scope.loops.pop().flatten();
        block.push(Statement { kind: StatementKind::Repeat { kind, index, body }, line, span });
        Ok(())
    }

    /// Opens the loop. Some forms add statements before it, in `block`, or at the start of `body`.
    pub(super) fn loop_head(
        &mut self,
        block: &mut Block,
        body: &mut Block,
        opener: &Pair<'t>,
    ) -> Lowered<Loop> {
        let Some(form) = Parts::of(opener.clone()).next() else {
            self.scope.loops.push(None);
            return Ok(Loop::Forever);
        };
        let (at, mut parts) = (form.as_str(), Parts::of(form.clone()));
        let kind = match form.as_rule() {
            Rule::repeat_while => {
                let at_least_once = parts.skip_over(Rule::once);
                let is_until = parts.required().as_rule() == Rule::until;
                self.scope.loops.push(None);
                let condition = build::not_if(is_until, self.value(parts.required())?);
                return Ok(Loop::While { condition, at_least_once });
            }
            Rule::repeat_times => {
                let written = parts.required();
                let count = self.value(written.clone())?;
                match parts.next().is_none() && is_duration(&written) {
                    true => self.timed_loop(block, at, count),
                    false => Loop::Times(count),
                }
            }
            Rule::repeat_count => self.counting_loop(parts)?,
            _ => return self.each_loop(body, &form),
        };
        self.scope.loops.push(None);
        Ok(kind)
    }

    fn timed_loop(&mut self, block: &mut Block, at: &str, seconds: Expr) -> Loop {
        let (deadline, now) =
            (self.scope.hidden("deadline"), self.operation(at, "clock", Vec::new()));
        self.emit(block, build::bind(deadline, arithmetic(Arithmetic::Add, now.clone(), seconds)));
        Loop::While {
            condition: build::compare(now, Relation::Less, local(deadline)),
            at_least_once: false,
        }
    }

    fn counting_loop(&mut self, mut parts: Parts<'t>) -> Lowered<Loop> {
        let name = parts.required();
        let from = self.value(parts.required())?;
        let down = parts.skip_over(Rule::down);
        let (to, step) = (self.optional_value(parts.next())?, self.optional_value(parts.next())?);
        let variable = self.assigned_variable(name)?;
        Ok(match to {
            Some(to) => Loop::Count { variable, from, to, step, down },
            None => Loop::Each {
                variable,
                unit: build::unit(ChunkKind::Item),
                source: from,
                by_reference: false,
            },
        })
    }

    fn each_loop(&mut self, body: &mut Block, form: &Pair<'t>) -> Lowered<Loop> {
        let at = form.as_str();
        let EachHead { name, unit, mut source, by_reference, filters } = self.each_head(form)?;
        self.scope.loops.push(None);
        let span = self.take_span();
        let has_unit = Parts::of(form.clone()).any(|part| part.as_rule() == Rule::unit);
        let variable = match name {
            None => self.scope.it(),
            Some(names) if matches!(names.as_rule(), Rule::parens | Rule::brackets) => {
                if by_reference {
                    return Err(self.mistake(&names, "a loop by reference has one variable"));
                }
                source = self.operation(at, "entries", vec![source]);
                let entry = self.scope.hidden("entry");
                if self.destructure(body, local(entry), &names)?.is_some() {
                    return Err(self.mistake(&names, "expected a name, or several in brackets"));
                }
                Variable::Local(entry)
            }
            Some(name) if !by_reference && !has_unit && matches!(words(&name), "key" | "value") => {
                let listing = if words(&name) == "key" { "keys" } else { "values" };
                let variable = self.assigned_variable(name)?;
                source = self.listing_of_object(body, at, listing, source, variable.clone());
                variable
            }
            Some(name) => self.assigned_variable(name)?,
        };
        for filter in filters {
            let condition = build::not(self.filter(variable.clone(), filter)?);
            let skip = self.guarded(condition, StatementKind::NextRepeat);
            self.emit(body, skip);
        }
        self.line_span = span;
        Ok(Loop::Each { variable, unit, source, by_reference })
    }

    fn each_head(&mut self, form: &Pair<'t>) -> Lowered<EachHead<'t>> {
        let (at, mut parts) = (form.as_str(), Parts::of(form.clone()));
        let (mut unit, mut source) = (build::unit(ChunkKind::Item), build::text(""));
        let (mut name, mut search, mut by_reference, mut filters) = (None, None, false, Vec::new());
        loop {
            self.delimit(&mut unit, &mut parts)?;
            let Some(part) = parts.next() else { break };
            match part.as_rule() {
                Rule::unit => unit.kind = chunk_kind(part.as_str()).unwrap_or(unit.kind),
                Rule::occurrences => {
                    search = Some((every_operation(words(&part)), self.value(parts.required())?));
                }
                Rule::expression => {
                    source = self.value(part)?;
                    if let Some((name, sought)) = search.take() {
                        source = self.operation_with(at, name, [sought, source], Vec::new());
                    }
                }
                Rule::backwards => {
                    self.grow(part.as_str())?;
                    source = self.operation_with(
                        at,
                        "reverse chunks",
                        [source],
                        unit_options(unit.clone()),
                    );
                }
                Rule::by_reference if at.contains(" in reverse ") => {
                    return Err(
                        self.mistake(&part, "a loop in reverse order cannot be by reference")
                    );
                }
                Rule::by_reference => by_reference = true,
                Rule::condition | Rule::filter_group => filters.push(part),
                _ if name.is_some() => {
                    return Err(self.mistake(&part, "this loop names two variables"));
                }
                _ => name = Some(part),
            }
        }
        // What is no container, such as a table's records, has nothing to refer to.
        by_reference &= source.is_container();
        if by_reference {
            source = self.referenced(source, form)?;
        }
        Ok(EachHead { name, unit, source, by_reference, filters })
    }

    /// In `each key of x`, `key` is the variable. If `x` is a property list it is also the kind of
    /// part to go through, and then `it` is set as for any other kind.
    fn listing_of_object(
        &mut self,
        body: &mut Block,
        at: &str,
        listing: &str,
        source: Expr,
        variable: Variable,
    ) -> Expr {
        let (held, is_object) = (self.scope.hidden("source"), self.scope.hidden("isObject"));
        let get =
            StatementKind::Bind { variable: self.scope.it(), value: Expr::Variable(variable) };
        let get = self.guarded(local(is_object), get);
        self.emit(body, get);
        let parts = Expr::Choice {
            condition: Box::new(local(is_object)),
            then: Box::new(build::function(listing, vec![local(held)])),
            otherwise: Box::new(local(held)),
        };
        let test = self.operation(at, "is a", vec![local(held), build::text("object")]);
        build::with(held, source, build::with(is_object, test, parts))
    }

    fn guarded(&self, condition: Expr, kind: StatementKind) -> StatementKind {
        let (line, span) = (self.line, Span::default());
        let arms = vec![Arm { condition, line, span, body: vec![Statement { kind, line, span }] }];
        StatementKind::If { arms, otherwise: Block::new() }
    }

    /// `exit` and `next repeat`.
    pub(super) fn leave(&mut self, block: &mut Block, written: &Pair<'t>) -> Lowered<()> {
        let mut parts = Parts::of(written.clone());
        let left = parts.optional(Rule::leaving).or_else(|| parts.optional(Rule::any_message));
        let kind = match left {
            _ if written.as_rule() == Rule::next => StatementKind::NextRepeat,
            Some(left) if words(&left) == "repeat" => StatementKind::ExitRepeat,
            Some(left) if matches!(words(&left), "all" | "to top") => StatementKind::ExitAll,
            Some(left) => {
                self.names_this_handler(&left, "exit").map(|()| StatementKind::Return(None))?
            }
            None => StatementKind::Return(None),
        };
        if matches!(kind, StatementKind::NextRepeat | StatementKind::ExitRepeat)
            && self.scope.loops.is_empty()
        {
            return Err(self.mistake(written, "this is not inside a `repeat`"));
        }
        let kind =
            match self.optional_value(parts.next().map(|only_if| Parts::of(only_if).required()))? {
                Some(condition) => self.guarded(condition, kind),
                None => kind,
            };
        self.emit(block, kind);
        Ok(())
    }
}
