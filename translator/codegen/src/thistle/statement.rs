//! Statements.

use proc_macro2::{Literal, TokenStream};
use quote::quote;
use reenact_syntax::Span;
use reenact_syntax::thistle::ast::{
    Arm, Clause, Expression, Statement, StatementKind, Step, Variable,
};

use super::expression::joined;
use super::function::Function;

/// How many statements `block` holds, at any depth.
pub(super) fn weight(block: &[Statement]) -> usize {
    let of = |statement: &Statement| match &statement.kind {
        StatementKind::Nothing => 0,
        StatementKind::If { arms, otherwise } => {
            arms.iter().map(|arm| 1 + weight(&arm.body)).sum::<usize>() + weight(otherwise)
        }
        StatementKind::Count { body, .. }
        | StatementKind::Each { body, .. }
        | StatementKind::Repeat { body, .. }
        | StatementKind::While(_, body)
        | StatementKind::With(_, body) => 1 + weight(body),
        _ => 1,
    };
    block.iter().map(of).sum()
}

fn is_same_path(one: &Variable, other: &Variable) -> bool {
    let is_same = |steps: (&Step, &Step)| matches!(steps, (Step::Name(one), Step::Name(other)) if one == other);
    one.0.len() == other.0.len() && one.0.iter().zip(&other.0).all(is_same)
}

impl<'a> Function<'a> {
    /// Also gives whether the code ends with a `return`.
    pub(super) fn statements(&mut self, statements: &'a [Statement]) -> (TokenStream, bool) {
        let last = statements.iter().rfind(|it| !matches!(it.kind, StatementKind::Nothing));
        let returns = last.is_some_and(|it| matches!(it.kind, StatementKind::Return(_)));
        (statements.iter().map(|statement| self.statement(statement)).collect(), returns)
    }

    fn statement(&mut self, Statement { clause, kind }: &'a Statement) -> TokenStream {
        let mut code = self.begin(*clause);
        code.extend(match kind {
            StatementKind::Nothing => TokenStream::new(),
            StatementKind::Assign(target, value) => self.assignment(target, value),
            StatementKind::Call(call) => {
                let (cx, inside) = (self.cx(), self.method_and_arguments(call));
                quote! { #cx.perform(#inside)?; }
            }
            StatementKind::If { arms, otherwise } => self.conditional(arms, otherwise),
            StatementKind::Count { counter, bounds, is_downward, body } => {
                let count = if *is_downward {
                    quote! { count_down }
                } else {
                    quote! { count_up }
                };
                let (cx, counter) = (self.cx(), self.place(counter));
                let ([first, last], body) = (self.operands(bounds), self.loop_body(body));
                quote! { for pass in #cx.#count(#counter, #first, #last)? { pass?; #body } }
            }
            StatementKind::Each { alias, tree, body } => {
                let (cx, alias, tree) = (self.cx(), self.local(alias), self.place(tree));
                let body = self.loop_body(body);
                quote! { for pass in #cx.each(#alias, #tree)? { pass?; #body } }
            }
            StatementKind::While(condition, body) => {
                let line = self.take_line();
                let condition = self.truth_from(quote! { cx.pass(#line)? }, condition);
                let body = self.loop_body(body);
                quote! { while #condition { #body } }
            }
            StatementKind::Repeat { body, until, condition } => {
                let body = self.loop_body(body);
                let (heading, line) = (self.begin(*until), self.take_line());
                let condition = self.truth_from(quote! { cx.pass(#line)? }, condition);
                quote! { loop { #body #heading if #condition { break; } } }
            }
            StatementKind::With(nodes, body) => {
                let opened = TokenStream::from_iter(nodes.iter().map(|node| {
                    let (cx, node) = (self.cx(), self.place(node));
                    quote! { let _scope = #cx.with(#node)?; }
                }));
                let body = self.block(body).0;
                quote! { { #opened #body } }
            }
            StatementKind::Delete(node) => {
                let (cx, node) = (self.cx(), self.place(node));
                quote! { #cx.delete(#node)?; }
            }
            StatementKind::Return(value) => {
                let result = value.as_ref().map_or(quote! { Ok(cx.result()) }, |it| self.give(it));
                let leave = self.leave_function(&result);
                quote! { #leave; }
            }
            StatementKind::Check { condition, written, message } => {
                self.check(condition, *written, message.as_ref())
            }
            StatementKind::Break(condition) => {
                let leave = self.leave_loop();
                match condition.as_ref().map(|condition| self.truth(condition)) {
                    Some(condition) => quote! { if #condition { #leave; } },
                    None => quote! { #leave; },
                }
            }
        });
        code
    }

    fn take_line(&mut self) -> Literal {
        Literal::u32_unsuffixed(self.line.take().unwrap_or_default())
    }

    fn loop_body(&mut self, body: &'a [Statement]) -> TokenStream {
        self.current.loops += 1;
        let code = self.block(body).0;
        self.current.loops -= 1;
        code
    }

    /// A `Result` of the value.
    fn give(&mut self, value: &'a Expression) -> TokenStream {
        let (cx, value) = (self.cx(), self.operand(value));
        quote! { #cx.give(#value) }
    }

    fn assignment(&mut self, target: &'a Variable, value: &'a Expression) -> TokenStream {
        let is_computed = target.0.iter().any(|step| matches!(step, Step::Computed(_)));
        // The right side comes first, which shows only if either side has an effect.
        if is_computed && (target.has_call() || value.has_call()) {
            let (value, target) = (self.give(value), self.place(target));
            return quote! { let value = #value?; cx.set(#target, value)?; };
        }
        let (cx, place) = (self.cx(), self.place(target));
        if let parts @ [Expression::Variable(first), _, ..] = &joined(value)[..]
            && is_same_path(first, target)
        {
            let parts = Vec::from_iter(parts.iter().map(|part| self.value(part)));
            return quote! { #cx.append(#place, [#(#parts),*])?; };
        }
        let value = self.operand(value);
        quote! { #cx.set(#place, #value)?; }
    }

    fn conditional(&mut self, arms: &'a [Arm], otherwise: &'a [Statement]) -> TokenStream {
        let mut code = TokenStream::new();
        for (index, Arm { clause, condition, body }) in arms.iter().enumerate() {
            let heading = self.begin(Clause { remarks: Span::default(), ..*clause });
            let (condition, body) = (self.truth(condition), self.block(body).0);
            code.extend(match index {
                0 => quote! { if #condition { #body } },
                _ => quote! { else if #condition { #heading #body } },
            });
        }
        if !otherwise.is_empty() {
            let body = self.block(otherwise).0;
            code.extend(quote! { else { #body } });
        }
        code
    }

    fn check(
        &mut self,
        condition: &'a Expression,
        written: Span,
        message: Option<&'a Expression>,
    ) -> TokenStream {
        let (line, condition) = (self.take_line(), self.truth(condition));
        let written = Vec::from_iter(self.source.slice(written).lines().map(str::trim)).join(" ");
        match message.map(|message| self.give(message)) {
            Some(message) => {
                quote! { cx.checking(#line).check_saying(#condition, #written, || #message)?; }
            }
            None => quote! { cx.checking(#line).check(#condition, #written)?; },
        }
    }
}
