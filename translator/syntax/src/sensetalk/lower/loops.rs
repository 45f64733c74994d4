//! `repeat`, and the statements that leave a loop or a handler.

use super::Lower;
use super::build::{self, arithmetic, local};
use super::chunk::{chunk_kind, every_operation};
use super::quantity::is_duration;
use crate::Span;
use crate::sensetalk::ast::{
    Arithmetic, Arm, Block, ChunkKind, Expr, Loop, Relation, Statement, StatementKind, Variable,
};
use crate::sensetalk::grammar::{Pair, Parts, Rule, words};
use crate::sensetalk::mistake::Lowered;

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
            _ => return self.each_loop(body, &form, parts),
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

    fn each_loop(
        &mut self,
        body: &mut Block,
        form: &Pair<'t>,
        mut parts: Parts<'t>,
    ) -> Lowered<Loop> {
        let (at, mut unit) = (form.as_str(), build::unit(ChunkKind::Item));
        let (mut name, mut search) = (None, None);
        while parts.rule() != Some(Rule::expression) {
            self.delimit(&mut unit, &mut parts)?;
            match parts.rule() {
                Some(Rule::expression) => {}
                Some(Rule::unit) => {
                    unit.kind = chunk_kind(parts.required().as_str()).unwrap_or(unit.kind)
                }
                Some(Rule::occurrences) => {
                    search = Some((parts.required(), self.value(parts.required())?))
                }
                _ => {
                    if let Some(first) = name.replace(parts.required()) {
                        return Err(self.mistake(&first, "this loop names two variables"));
                    }
                }
            }
        }
        let written = parts.required();
        let mut source = self.value(written.clone())?;
        if let Some((noun, sought)) = search {
            source = self.operation_with(
                at,
                every_operation(words(&noun)),
                [sought, source],
                Vec::new(),
            );
        }
        let (mut by_reference, mut filters) = (false, Vec::new());
        while let Some(rule) = parts.rule() {
            if rule == Rule::delimiter {
                self.delimit(&mut unit, &mut parts)?;
                continue;
            }
            let option = parts.required();
            self.grow(option.as_str())?;
            match rule {
                Rule::by_reference => by_reference = true,
                Rule::backwards => {
                    let options = super::chunk::unit_options(unit.clone());
                    source = self.operation_with(at, "reverse chunks", [source], options);
                }
                _ => filters.push(option),
            }
        }
        // The parts of a value that is no container, such as records, are changed as they are.
        by_reference &= source.is_container();
        if by_reference {
            source = self.referenced(source, &written)?;
        }
        self.scope.loops.push(None);
        let span = self.take_span();
        let variable = match name {
            None => self.scope.it(),
            Some(names) if matches!(names.as_rule(), Rule::parens | Rule::brackets) => {
                source = self.operation(at, "entries", vec![source]);
                by_reference = false;
                let entry = self.scope.hidden("entry");
                if self.destructure(body, local(entry), &names)?.is_some() {
                    return Err(self.mistake(&names, "expected a name, or several in brackets"));
                }
                Variable::Local(entry)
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
