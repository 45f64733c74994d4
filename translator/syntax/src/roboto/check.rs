//! Resolves names and checks types.
//!
//! A part with an error gives `None` and is left out, so one mistake is reported once.

use std::collections::HashMap;

use super::ast::{self, Name, Operator};
use super::checked::{
    Arithmetic, Block, Body, Expression, ExpressionKind, Function, FunctionId, Range, Script,
    Statement, StatementKind, Variable, VariableId,
};
use super::vocabulary::{BUILTINS, COLORS, KEYWORDS, reserved_as};
use super::{Builtin, Type};
use crate::wording::{count, did_you_mean};
use crate::{Diagnostic, Diagnostics, Source, Span};

/// As in Java, which the original compiled to.
const MOST_PARAMETERS: usize = 255;

pub(super) fn script<'s>(
    source: &'s Source,
    script: &ast::Script<'s>,
    diagnostics: &mut Diagnostics,
) -> Script<'s> {
    let mut checker = Checker {
        source,
        script,
        diagnostics,
        functions: HashMap::new(),
        variables: Vec::new(),
        visible: HashMap::new(),
    };
    script
        .functions
        .iter()
        .enumerate()
        .for_each(|(id, function)| checker.define(id, &function.header));
    let statements = checker.block(&script.main, None);
    let main = Body { variables: std::mem::take(&mut checker.variables), statements };
    let functions = script.functions.iter().map(|function| checker.function(function)).collect();
    Script { main, functions, closing_remarks: script.closing_remarks.clone() }
}

struct Checker<'s, 'a> {
    source: &'s Source,
    script: &'a ast::Script<'s>,
    diagnostics: &'a mut Diagnostics,
    functions: HashMap<&'s str, FunctionId>,
    /// Of the body being checked.
    variables: Vec<Variable<'s>>,
    visible: HashMap<&'s str, (VariableId, Span)>,
}

enum Callee {
    Function(FunctionId),
    Builtin(&'static Builtin),
}

impl<'s> Checker<'s, '_> {
    fn report<T>(&mut self, diagnostic: Diagnostic) -> Option<T> {
        self.diagnostics.push(diagnostic);
        None
    }

    fn refuse_if_reserved(&mut self, name: Name<'s>) {
        if let Some(kind) = reserved_as(name.text) {
            let error = self
                .source
                .error(name.span, format!("`{}` is {kind}, and cannot be a name", name.text));
            self.diagnostics.push(error.hint("choose another name"));
        }
    }

    fn define(&mut self, id: FunctionId, header: &ast::Header<'s>) {
        let name = header.name;
        self.refuse_if_reserved(name);
        let first = *self.functions.entry(name.text).or_insert(id);
        if first != id {
            let line = self.source.line(self.script.functions[first].span);
            let message = format!("there is a function `{}` already, on line {line}", name.text);
            self.diagnostics.push(self.source.error(name.span, message));
        }
        if header.parameters.len() > MOST_PARAMETERS {
            let message =
                format!("`{}` has too many parameters: the limit is {MOST_PARAMETERS}", name.text);
            self.diagnostics.push(self.source.error(name.span, message));
        }
    }

    fn function(&mut self, function: &ast::Function<'s>) -> Function<'s> {
        let ast::Header { name, parameters } = &function.header;
        self.visible.clear();
        parameters.iter().for_each(|&(ty, name)| _ = self.declare(ty, name));
        let is_code = |statement: &&ast::Statement| {
            !matches!(statement.kind, ast::StatementKind::Blank | ast::StatementKind::Comment(_))
        };
        let last = function.body.iter().rfind(is_code);
        if !last.is_some_and(|last| {
            matches!(last.kind, ast::StatementKind::Return(_) | ast::StatementKind::Broken(_))
        }) {
            let error =
                self.source.error(name.span, format!("`{}` does not end with `return`", name.text));
            self.diagnostics
                .push(error.hint("every function gives an int; put `return 0` before its `end`"));
        }
        let statements = self.block(&function.body, last.map(|last| last.span));
        Function {
            remarks: function.remarks.clone(),
            text: self.source.slice(function.span),
            name: name.text,
            parameter_count: parameters.len(),
            body: Body { variables: std::mem::take(&mut self.variables), statements },
        }
    }

    fn declare(&mut self, ty: Type, name: Name<'s>) -> VariableId {
        self.refuse_if_reserved(name);
        let id = self.variables.len();
        self.variables.push(Variable { name: name.text, ty });
        let (first, first_span) = *self.visible.entry(name.text).or_insert((id, name.span));
        if first != id {
            let message = format!(
                "`{}` is declared already, on line {}",
                name.text,
                self.source.line(first_span)
            );
            self.diagnostics.push(self.source.error(name.span, message));
        }
        id
    }

    /// `return_place` is the one statement that may be a `return`.
    fn block(&mut self, block: &ast::Block<'s>, return_place: Option<Span>) -> Block<'s> {
        let mut checked = Vec::with_capacity(block.len());
        for statement in block {
            if self.diagnostics.is_full() {
                break;
            }
            let (line, text) =
                (self.source.line(statement.span), self.source.slice(statement.span));
            checked.extend(self.statement(statement, return_place).map(|kind| Statement {
                line,
                text,
                kind,
            }));
        }
        for statement in block {
            if let ast::StatementKind::Declare(_, name) = statement.kind
                && self.visible.get(name.text).is_some_and(|&(_, span)| span == name.span)
            {
                self.visible.remove(name.text);
            }
        }
        checked
    }

    fn statement(
        &mut self,
        statement: &ast::Statement<'s>,
        return_place: Option<Span>,
    ) -> Option<StatementKind<'s>> {
        Some(match &statement.kind {
            ast::StatementKind::Blank => StatementKind::Blank,
            ast::StatementKind::Comment(text) => StatementKind::Comment(text),
            ast::StatementKind::Declare(ty, name) => {
                StatementKind::Declare(self.declare(*ty, *name))
            }
            ast::StatementKind::Evaluate(expression) => self.evaluation(expression)?,
            ast::StatementKind::Return(value) if return_place == Some(statement.span) => {
                StatementKind::Return(self.of_type(Type::Int, value, "a function's result")?)
            }
            ast::StatementKind::Return(_) => {
                let error = self
                    .source
                    .error(statement.span, "`return` can only be the last statement of a function");
                return self.report(
                    error.hint("keep the result in a variable, and return that at the end"),
                );
            }
            ast::StatementKind::If { condition, then, otherwise } => {
                let condition = self.of_type(Type::Int, condition, "a condition");
                let (then, otherwise) = (self.block(then, None), self.block(otherwise, None));
                StatementKind::If { condition: condition?, then, otherwise }
            }
            ast::StatementKind::While { condition, body } => {
                let condition = self.of_type(Type::Int, condition, "a condition");
                let body = self.block(body, None);
                StatementKind::While { condition: condition?, body }
            }
            ast::StatementKind::For { range, body } => {
                let range = self.range(range);
                let body = self.block(body, None);
                StatementKind::For { range: Box::new(range?), body }
            }
            ast::StatementKind::Broken(block) => {
                self.block(block, None);
                return None;
            }
        })
    }

    fn evaluation(&mut self, expression: &ast::Expression<'s>) -> Option<StatementKind<'s>> {
        if let ast::ExpressionKind::Call(name, arguments) = &expression.kind
            && let Some(Callee::Builtin(builtin @ Builtin { result: None, .. })) =
                self.callee(name.text)
        {
            return Some(StatementKind::Command(
                builtin,
                self.arguments(*name, builtin.parameters, arguments)?,
            ));
        }
        let mut value = self.expression(expression)?;
        let mut targets = Vec::new();
        while let ExpressionKind::Assign(target, inner) = value.kind {
            targets.retain(|&later| later != target);
            targets.insert(0, target);
            value = *inner;
        }
        Some(if targets.is_empty() {
            StatementKind::Evaluate(value)
        } else {
            StatementKind::Assign(targets, value)
        })
    }

    fn range(&mut self, range: &ast::Range<'s>) -> Option<Range> {
        let counter = self.variable(range.counter).and_then(|id| match self.variables[id].ty {
            Type::Int => Some(id),
            ty => {
                let message =
                    format!("a loop counts with an int, but `{}` is {ty}", range.counter.text);
                self.report(self.source.error(range.counter.span, message))
            }
        });
        let start = self.of_type(Type::Int, &range.start, "the start of a loop");
        let limit = self.of_type(Type::Int, &range.limit, "the limit of a loop");
        let step = match &range.step {
            Some(step) => self.of_type(Type::Int, step, "the step of a loop"),
            None => Some(Expression { ty: Type::Int, kind: ExpressionKind::Int(1) }),
        };
        Some(Range { counter: counter?, start: start?, limit: limit?, step: step? })
    }

    fn of_type(
        &mut self,
        wanted: Type,
        expression: &ast::Expression<'s>,
        role: &str,
    ) -> Option<Expression> {
        let checked = self.expression(expression)?;
        if checked.ty == wanted {
            return Some(checked);
        }
        self.report(
            self.source.error(
                expression.span,
                format!("{role} must be {wanted}, but this is {}", checked.ty),
            ),
        )
    }

    fn expression(&mut self, expression: &ast::Expression<'s>) -> Option<Expression> {
        let (ty, kind) = match &expression.kind {
            ast::ExpressionKind::Int(value) => (Type::Int, ExpressionKind::Int(*value)),
            ast::ExpressionKind::String(pieces) => {
                (Type::String, ExpressionKind::String(pieces.clone()))
            }
            ast::ExpressionKind::Name(name) => {
                match COLORS.iter().find(|&&color| color == name.text) {
                    Some(color) => (Type::Color, ExpressionKind::Color(color)),
                    None => self
                        .variable(*name)
                        .map(|id| (self.variables[id].ty, ExpressionKind::Variable(id)))?,
                }
            }
            ast::ExpressionKind::Assign(name, value) => {
                let Some(id) = self.variable(*name) else {
                    return self.expression(value).and(None);
                };
                let value = self.of_type(
                    self.variables[id].ty,
                    value,
                    &format!("a value for `{}`", name.text),
                )?;
                match value.kind {
                    // rustc warns of `x = x`.
                    ExpressionKind::Variable(same) if same == id => return Some(value),
                    _ => (value.ty, ExpressionKind::Assign(id, Box::new(value))),
                }
            }
            ast::ExpressionKind::Call(name, arguments) => self.call(*name, arguments)?,
            ast::ExpressionKind::Binary(operator, span, left, right) => {
                let (left, right) = (self.expression(left), self.expression(right));
                self.binary(*operator, *span, [left?, right?])?
            }
        };
        Some(Expression { ty, kind })
    }

    fn binary(
        &mut self,
        operator: Operator,
        span: Span,
        operands: [Expression; 2],
    ) -> Option<(Type, ExpressionKind)> {
        const ADD: Operator = Operator::Arithmetic(Arithmetic::Add);
        let (left, right) = (operands[0].ty, operands[1].ty);
        let takes = match (operator, left) {
            (Operator::Compare(comparison), _) if left == right => {
                return Some((Type::Int, ExpressionKind::Compare(comparison, Box::new(operands))));
            }
            (Operator::Logic(logic), Type::Int) if left == right => {
                return Some((Type::Int, ExpressionKind::Logic(logic, Box::new(operands))));
            }
            (Operator::Arithmetic(arithmetic), Type::Int) if left == right => {
                return Some((
                    Type::Int,
                    ExpressionKind::Arithmetic(arithmetic, Box::new(operands)),
                ));
            }
            (Operator::Join | ADD, Type::String) if left == right => {
                let parts = operands.into_iter().flat_map(|operand| match operand.kind {
                    ExpressionKind::Join(parts) => parts,
                    _ => vec![operand],
                });
                return Some((Type::String, ExpressionKind::Join(parts.collect())));
            }
            (Operator::Compare(_), _) => "two values of one type",
            (ADD, _) => "two ints or two strings",
            (Operator::Join, _) => "two strings",
            (Operator::Logic(_) | Operator::Arithmetic(_), _) => "two ints",
        };
        let message =
            format!("`{}` takes {takes}, but has {left} and {right}", self.source.slice(span));
        let hint = (left != right).then(|| "nothing converts one type to another".to_owned());
        self.report(self.source.error(span, message).maybe_hint(hint))
    }

    fn callee(&self, name: &str) -> Option<Callee> {
        let builtin = || BUILTINS.iter().find(|builtin| builtin.name == name).map(Callee::Builtin);
        self.functions.get(name).map(|&id| Callee::Function(id)).or_else(builtin)
    }

    fn call(
        &mut self,
        name: Name<'s>,
        arguments: &[ast::Expression<'s>],
    ) -> Option<(Type, ExpressionKind)> {
        match self.callee(name.text) {
            Some(Callee::Function(id)) => {
                let parameters: Vec<_> = self.script.functions[id]
                    .header
                    .parameters
                    .iter()
                    .map(|&(ty, _)| Some(ty))
                    .collect();
                Some((
                    Type::Int,
                    ExpressionKind::Call(id, self.arguments(name, &parameters, arguments)?),
                ))
            }
            Some(Callee::Builtin(builtin @ Builtin { result: Some(ty), .. })) => Some((
                *ty,
                ExpressionKind::Builtin(
                    builtin,
                    self.arguments(name, builtin.parameters, arguments)?,
                ),
            )),
            Some(Callee::Builtin(_)) => {
                let error = self.source.error(name.span, format!("`{}` gives no value", name.text));
                self.report(error.hint("call it on a line of its own"))
            }
            None if self.script.doubtful_names.contains(name.text) => None,
            None => {
                let known = BUILTINS
                    .iter()
                    .map(|builtin| builtin.name)
                    .chain(self.functions.keys().copied());
                let error =
                    self.source.error(name.span, format!("there is no function `{}`", name.text));
                self.report(error.maybe_hint(did_you_mean(name.text, known)))
            }
        }
    }

    fn arguments(
        &mut self,
        callee: Name<'s>,
        parameters: &[Option<Type>],
        arguments: &[ast::Expression<'s>],
    ) -> Option<Vec<Expression>> {
        if arguments.len() != parameters.len() {
            let message = format!(
                "`{}` takes {}, but has {}",
                callee.text,
                count(parameters.len(), "argument"),
                arguments.len()
            );
            return self.report(self.source.error(callee.span, message));
        }
        let check = |(index, (parameter, argument)): (usize, (&Option<Type>, _))| match *parameter {
            Some(ty) => {
                self.of_type(ty, argument, &format!("argument {} of `{}`", index + 1, callee.text))
            }
            None => self.expression(argument),
        };
        let checked: Vec<_> = parameters.iter().zip(arguments).enumerate().map(check).collect();
        checked.into_iter().collect()
    }

    fn variable(&mut self, name: Name<'s>) -> Option<VariableId> {
        let Name { text, span } = name;
        if let Some(&(id, _)) = self.visible.get(text) {
            return Some(id);
        }
        if self.script.doubtful_names.contains(text) {
            return None;
        }
        let in_main = |statement: &ast::Statement| matches!(statement.kind, ast::StatementKind::Declare(_, name) if name.text == text && name.span.start() < span.start());
        let hint = if self.callee(text).is_some() {
            format!("to call the function, write `{text}(...)`")
        } else if COLORS.contains(&text) {
            format!("`{text}` is a color")
        } else if self.variables.iter().any(|variable| variable.name == text) {
            "a variable ends with the block that declares it".to_owned()
        } else if self.script.main.iter().any(in_main) {
            "a function does not see the main block's variables; pass it as an argument".to_owned()
        } else {
            let known = self.visible.keys().chain(COLORS).chain(KEYWORDS).copied();
            did_you_mean(text, known).unwrap_or(format!("declare it first, as in `int {text}`"))
        };
        self.report(self.source.error(span, format!("there is no variable `{text}`")).hint(hint))
    }
}
