//! Statements and loops.

use reenact_core::Result;
use reenact_syntax::sensetalk::ast::{self, Expr, Loop, Statement, StatementKind, Store};
use reenact_syntax::sensetalk::builtins::Kind;

use super::Evaluator;
use crate::{Flow, Nesting, Placement, Value};

impl Evaluator<'_> {
    pub(super) fn block(&self, block: &[Statement]) -> Result<Flow> {
        for statement in block {
            self.step_to(statement.line);
            match self.statement(&statement.kind)? {
                Flow::End => {}
                departure => return Ok(departure),
            }
        }
        Ok(Flow::End)
    }

    fn statement(&self, statement: &StatementKind) -> Result<Flow> {
        match statement {
            StatementKind::If { arms, otherwise } => {
                for arm in arms {
                    self.at(arm.line);
                    if self.truth(&arm.condition)? {
                        return self.block(&arm.body);
                    }
                }
                self.block(otherwise)
            }
            StatementKind::Repeat { kind, index, body } => self.repeat(kind, *index, body),
            StatementKind::Try { body, exception, recovery } => {
                self.cx.attempt(&mut || self.block(body))?.or_else(|caught| {
                    exception.as_ref().inspect(|it| self.with_variable(it, |it| it.bind(caught)));
                    self.block(recovery)
                })
            }
            StatementKind::ExitRepeat => Ok(Flow::ExitRepeat),
            StatementKind::NextRepeat => Ok(Flow::NextRepeat),
            StatementKind::Return(None) => Ok(Flow::Return(Value::EMPTY)),
            StatementKind::Return(Some(value)) => self.value(value).map(Flow::Return),
            StatementKind::ExitAll => self.cx.exit_all().map(|()| Flow::End),
            StatementKind::Pass(pass) => self.pass(pass),
            command => self.command(command).map(|()| Flow::End),
        }
    }

    /// A statement that does not affect the flow.
    fn command(&self, statement: &StatementKind) -> Result<()> {
        let cx = self.cx;
        match statement {
            StatementKind::Display(values) if values.is_empty() => cx.display(""),
            StatementKind::Display(values) => {
                values.iter().try_for_each(|value| cx.display(self.value(value)?))
            }
            StatementKind::Put(store) => self.put(store),
            StatementKind::Insert(Store { value, placement, place, nesting }) => cx.insert_list(
                self.value(value)?,
                self::nesting(*nesting),
                *placement,
                self.destination(place)?,
            ),
            StatementKind::Destructure { value, targets, gathers } => {
                let value = self.value(value)?;
                let targets =
                    targets.iter().map(|it| it.as_ref().map(|it| self.destination(it)).transpose());
                cx.put_each(value, &targets.collect::<Result<Vec<_>>>()?, *gathers)
            }
            StatementKind::Bind { variable, value } => {
                let value = self.value(value)?;
                self.with_variable(variable, |variable| variable.bind(value));
                Ok(())
            }
            StatementKind::Calculate { operator, place, operand } => {
                cx.calculate(*operator, self.destination(place)?, self.value(operand)?)
            }
            StatementKind::Update { place, current, value } => {
                let place = self.destination(place)?;
                self.locals[current.0].bind(cx.current(place.clone())?);
                cx.update(self.value(value)?, place)
            }
            StatementKind::Delete(place) => cx.delete(self.destination(place)?),
            StatementKind::Forget(variable) => {
                self.with_variable(variable, |variable| cx.delete_variable(variable));
                Ok(())
            }
            StatementKind::Command(call) => cx.set_result(self.call(call, Kind::Command)?),
            StatementKind::Evaluate(expr) => cx.set_result(self.value(expr)?),
            StatementKind::Perform(operation) => cx.set_result(self.operation(operation)?),
            StatementKind::Do(text) => cx.execute(self.value(text)?),
            StatementKind::Send { message, arguments, receiver } => {
                let text = self.value(message)?;
                cx.set_result(self.with_message(arguments, Kind::Command, false, |message| {
                    let receiver = receiver.as_ref().map(|it| self.subject(it)).transpose()?;
                    cx.send_text(text, message, receiver)
                })?)
            }
            _ => Ok(()),
        }
    }

    fn pass(&self, pass: &ast::Pass) -> Result<Flow> {
        let cx = if pass.without_helping { self.cx.without_helping() } else { self.cx };
        match (pass.original_to.as_ref().map(|it| self.subject(it)).transpose()?, pass.and_continue)
        {
            (None, false) => cx.pass().map(Flow::Return),
            (None, true) => cx.pass_and_continue().map(|()| Flow::End),
            (Some(object), false) => Ok(cx.pass_original(object)?.map_or(Flow::End, Flow::Return)),
            (Some(object), true) => cx.pass_original_and_continue(object).map(|()| Flow::End),
        }
    }

    fn put(&self, Store { value, placement, place, nesting }: &Store) -> Result<()> {
        let (value, place) = (self.value(value)?, self.destination(place)?);
        match placement {
            Placement::Into => self.cx.put_list(value, self::nesting(*nesting), place),
            Placement::Before => self.cx.put_before(value, place),
            Placement::After => self.cx.put_after(value, place),
        }
    }

    fn repeat(&self, kind: &Loop, index: Option<ast::LocalId>, body: &[Statement]) -> Result<Flow> {
        let cx = self.cx;
        let run = |passes: &mut dyn Iterator<Item = Result<usize>>| {
            self.passes(passes, kind, index, body)
        };
        match kind {
            Loop::Forever | Loop::While { .. } => run(&mut cx.repeat()),
            Loop::Times(count) => run(&mut cx.repeat_times(self.value(count)?)?),
            Loop::Count { variable, from, to, step, down } => {
                self.with_variable(variable, |variable| {
                    let (from, to) = (self.value(from)?, self.value(to)?);
                    let step = self.value(step.as_ref().unwrap_or(&Expr::Number(1.0)))?;
                    match down {
                        true => run(&mut cx.count_down(variable, from, to, step)?),
                        false => run(&mut cx.count_up(variable, from, to, step)?),
                    }
                })
            }
            Loop::Each { variable, unit, source, by_reference } => {
                self.with_variable(variable, |variable| {
                    let chunks = self.chunks(unit)?;
                    match by_reference {
                        true => {
                            run(&mut cx.each_by_reference(variable, chunks, self.place(source)?)?)
                        }
                        false => run(&mut cx.each(variable, chunks, self.series(source)?)?),
                    }
                })
            }
        }
    }

    fn passes(
        &self,
        passes: &mut dyn Iterator<Item = Result<usize>>,
        kind: &Loop,
        index: Option<ast::LocalId>,
        body: &[Statement],
    ) -> Result<Flow> {
        for pass in passes {
            let pass = pass?;
            self.set_index(index, pass);
            if let Loop::While { condition, at_least_once } = kind
                && !(*at_least_once && pass == 1)
                && !self.truth(condition)?
            {
                break;
            }
            match self.block(body)? {
                Flow::End | Flow::NextRepeat => {}
                Flow::ExitRepeat => break,
                departure @ Flow::Return(_) => return Ok(departure),
            }
        }
        Ok(Flow::End)
    }
}

fn nesting(written: Option<ast::Nesting>) -> Nesting {
    match written {
        None => Nesting::Usual,
        Some(ast::Nesting::Nested) => Nesting::Nested,
        Some(ast::Nesting::ItemByItem) => Nesting::ItemByItem,
    }
}
