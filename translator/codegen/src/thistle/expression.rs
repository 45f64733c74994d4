//! Expressions and paths.
//!
//! An operand is a value, a literal, a `bool`, or a path that is read when its operator runs.

use proc_macro2::{Literal, TokenStream};
use quote::{format_ident, quote};
use reenact_syntax::thistle::ast::{Binary, Call, Expression, Step, Variable};

use super::function::Function;

/// The parts of a chain of `#`, or else the expression alone.
pub(super) fn joined(expression: &Expression) -> Vec<&Expression> {
    match expression {
        Expression::Binary(Binary::Join, operands) => operands.iter().flat_map(joined).collect(),
        _ => vec![expression],
    }
}

/// The context's method for a relational operator.
fn comparison(operator: Binary) -> Option<&'static str> {
    Some(match operator {
        Binary::Equal => "equal",
        Binary::Unequal => "unequal",
        Binary::Less => "less",
        Binary::Greater => "greater",
        Binary::AtMost => "at_most",
        Binary::AtLeast => "at_least",
        _ => return None,
    })
}

/// The operand's method for an arithmetic operator.
fn arithmetic(operator: Binary) -> Option<&'static str> {
    Some(match operator {
        Binary::Add => "plus",
        Binary::Subtract => "minus",
        Binary::Multiply => "times",
        Binary::Divide => "divided_by",
        Binary::Div => "quotient",
        Binary::Mod => "remainder",
        _ => return None,
    })
}

fn integer(text: &str) -> Option<i64> {
    text.parse().ok().filter(|number: &i64| number.to_string() == text)
}

/// `code`, which is `expression`, as it can stand in front of a dot.
fn receiver(expression: &Expression, code: TokenStream) -> TokenStream {
    let is_loose = match expression {
        Expression::Text(text) => integer(text).is_some_and(i64::is_negative),
        Expression::Not(_) | Expression::Binary(Binary::And | Binary::Or, _) => true,
        _ => false,
    };
    if is_loose {
        quote! { (#code) }
    } else {
        code
    }
}

impl<'a> Function<'a> {
    pub(super) fn operand(&mut self, expression: &'a Expression) -> TokenStream {
        match expression {
            Expression::Text(text) => match integer(text).map(Literal::i64_unsuffixed) {
                Some(number) => quote! { #number },
                None => quote! { #text },
            },
            Expression::Variable(variable) => self.place(variable),
            Expression::Call(call) => {
                let inside = self.method_and_arguments(call);
                quote! { cx.call(#inside)? }
            }
            Expression::Negate(operand) => {
                let operand = receiver(operand, self.operand(operand));
                quote! { #operand.negated()? }
            }
            Expression::Binary(Binary::Join, _) => {
                let parts = Vec::from_iter(joined(expression).into_iter().map(|it| self.value(it)));
                quote! { cx.join([#(#parts),*])? }
            }
            Expression::Binary(operator, operands) => match arithmetic(*operator) {
                Some(method) => {
                    let ([left, right], method) =
                        (self.operands(operands), format_ident!("{method}"));
                    let left = receiver(&operands[0], left);
                    quote! { #left.#method(#right)? }
                }
                None => self.truth(expression),
            },
            Expression::Not(_) => self.truth(expression),
        }
    }

    /// The first is read at once if the second may change it.
    pub(super) fn operands(&mut self, [left, right]: &'a [Expression; 2]) -> [TokenStream; 2] {
        let is_urgent = matches!(left, Expression::Variable(_)) && right.has_call();
        [if is_urgent { self.value(left) } else { self.operand(left) }, self.operand(right)]
    }

    /// Code of the type `Value`.
    pub(super) fn value(&mut self, expression: &'a Expression) -> TokenStream {
        let code = receiver(expression, self.operand(expression));
        match expression {
            Expression::Variable(_) => quote! { #code.get()? },
            Expression::Call(_) | Expression::Negate(_) | Expression::Binary(Binary::Join, _) => {
                code
            }
            Expression::Binary(operator, _) if arithmetic(*operator).is_some() => code,
            _ => quote! { #code.into() },
        }
    }

    /// Code of the type `bool`.
    pub(super) fn truth(&mut self, expression: &'a Expression) -> TokenStream {
        let cx = self.cx();
        self.truth_from(cx, expression)
    }

    /// `cx` is what runs first of it.
    pub(super) fn truth_from(
        &mut self,
        cx: TokenStream,
        expression: &'a Expression,
    ) -> TokenStream {
        let is = |expression: &Expression, wanted: Binary| matches!(expression, Expression::Binary(operator, _) if *operator == wanted);
        let enclosed = |code, is_needed| {
            if is_needed {
                quote! { (#code) }
            } else {
                code
            }
        };
        match expression {
            Expression::Not(operand) => {
                let is_loose = is(operand, Binary::And) || is(operand, Binary::Or);
                let operand = enclosed(self.truth_from(cx, operand), is_loose);
                return quote! { !#operand };
            }
            Expression::Binary(operator @ (Binary::And | Binary::Or), operands) => {
                let [left, right] = &**operands;
                let is_loose = |it| *operator == Binary::And && is(it, Binary::Or);
                let left = enclosed(self.truth_from(cx, left), is_loose(left));
                let right = enclosed(self.truth(right), is_loose(right));
                let sign = if *operator == Binary::And {
                    quote! { && }
                } else {
                    quote! { || }
                };
                return quote! { #left #sign #right };
            }
            Expression::Binary(operator, operands) => {
                if let Some(method) = comparison(*operator).map(|it| format_ident!("{it}")) {
                    let [left, right] = self.operands(operands);
                    return quote! { #cx.#method(#left, #right)? };
                }
            }
            _ => {}
        }
        let operand = self.operand(expression);
        quote! { #cx.holds(#operand)? }
    }

    /// One argument that is a path is passed as the path, since `System.NodeName` needs that.
    pub(super) fn method_and_arguments(&mut self, call: &'a Call) -> TokenStream {
        let method = self.place(&call.method);
        if let [Expression::Variable(variable)] = &call.arguments[..] {
            let path = self.place(variable);
            return quote! { #method, #path };
        }
        let arguments = Vec::from_iter(call.arguments.iter().map(|it| self.value(it)));
        quote! { #method, [#(#arguments),*] }
    }

    pub(super) fn place(&mut self, Variable(steps): &'a Variable) -> TokenStream {
        let (mut code, rest) = match &steps[..] {
            [Step::Name(node), Step::Name(name), rest @ ..]
                if node == "local" || node == self.own_name =>
            {
                let (node, variable) = (self.local(node), self.local(name));
                (quote! { #node.own(#variable) }, rest)
            }
            [Step::Name(name), rest @ ..] => {
                let variable = self.local(name);
                (quote! { #variable }, rest)
            }
            _ => (quote! { cx.path() }, &steps[..]),
        };
        for step in rest {
            code.extend(match step {
                Step::Name(name) => quote! { .dot(#name) },
                Step::Computed(key) => {
                    let key = self.operand(key);
                    quote! { .index(#key)? }
                }
            });
        }
        code
    }
}
