//! Values, in the three forms that Rust wants them: owned, as an argument, and as a condition.

use proc_macro2::{Literal, TokenStream};
use quote::{format_ident, quote};
use reenact_syntax::selescript::Builtin;
use reenact_syntax::selescript::ast::{Operator, Value};

use super::control::flow;
use super::function::Writer;

/// The operands of a chain of `+`.
pub(super) fn joined_parts<'v, 's>(value: &'v Value<'s>) -> Vec<&'v Value<'s>> {
    match value {
        Value::Binary(Operator::Join, parts) => parts.iter().flat_map(joined_parts).collect(),
        _ => vec![value],
    }
}

impl Writer<'_> {
    /// Anything that converts into a `Value`.
    pub(super) fn argument(&mut self, value: &Value<'_>) -> TokenStream {
        match value {
            Value::Text(text) => quote! { #text },
            Value::Number(number) => number_literal(*number),
            Value::Negate(inner) if let Value::Number(number) = **inner => number_literal(-number),
            Value::Variable(id) => {
                let place = self.read(*id);
                quote! { &#place }
            }
            Value::Not(_) | Value::Binary(Operator::Unequal, _) => self.condition(value, true),
            _ => self.value(value),
        }
    }

    pub(super) fn arguments(&mut self, values: &[Value<'_>]) -> TokenStream {
        let arguments = values.iter().map(|value| self.argument(value));
        quote! { #(#arguments),* }
    }

    /// A `Value`.
    pub(super) fn value(&mut self, value: &Value<'_>) -> TokenStream {
        match value {
            Value::Null => quote! { Value::Null },
            Value::Text(_) | Value::Number(_) | Value::Not(_) => self.converted(value),
            Value::Overflow(digits) => quote! { cx.overflow(#digits)? },
            Value::Variable(id) => {
                let place = self.read(*id);
                quote! { #place.clone() }
            }
            Value::Builtin(builtin) => self.builtin(*builtin),
            Value::Negate(inner) if matches!(**inner, Value::Number(_)) => self.converted(value),
            Value::Negate(inner) => self.call("negate", std::slice::from_ref(inner)),
            Value::Binary(operator, parts) => self.binary(value, *operator, parts),
            Value::Replace(parts) => self.call("replace", &parts[..]),
            Value::At { attribute, xpath } => {
                let xpath = self.argument(xpath);
                self.on_page(&match attribute {
                    Some(name) => quote! { cx.attribute(#name, #xpath) },
                    None => quote! { cx.text(#xpath) },
                })
            }
        }
    }

    fn converted(&mut self, value: &Value<'_>) -> TokenStream {
        let argument = self.argument(value);
        quote! { Value::from(#argument) }
    }

    fn call(&mut self, method: &str, arguments: &[Value<'_>]) -> TokenStream {
        let (method, arguments) = (format_ident!("{method}"), self.arguments(arguments));
        quote! { cx.#method(#arguments)? }
    }

    fn builtin(&mut self, builtin: Builtin) -> TokenStream {
        match builtin {
            Builtin::Leave(exit) => {
                let flow = flow(exit);
                quote! { cx.request(#flow) }
            }
            Builtin::Reading(name @ ("url" | "title")) => {
                self.module.features.insert("web");
                self.call(name, &[])
            }
            Builtin::Reading(name @ "read") => self.call(name, &[]),
            Builtin::Reading(name) => {
                let method = format_ident!("{name}");
                quote! { cx.#method() }
            }
        }
    }

    fn binary(
        &mut self,
        whole: &Value<'_>,
        operator: Operator,
        parts: &[Value<'_>; 2],
    ) -> TokenStream {
        let [left, right] = parts;
        match operator {
            Operator::Multiply => self.call("multiply", parts),
            Operator::Divide => self.call("divide", parts),
            Operator::Add => self.call("add", parts),
            Operator::Subtract => self.call("subtract", parts),
            Operator::Find => self.call("find", parts),
            Operator::Unequal => self.converted(whole),
            Operator::Equal => {
                let arguments = self.arguments(parts);
                quote! { cx.equal(#arguments) }
            }
            Operator::Join => {
                let parts = joined_parts(whole).into_iter().map(|part| self.value(part));
                quote! { cx.join(&[#(#parts),*])? }
            }
            Operator::Or => {
                let (left, right) = (self.value(left), self.value(right));
                quote! { match #left { Value::Null => #right, value => value } }
            }
            Operator::And => {
                let (left, right) = (self.condition(left, true), self.value(right));
                quote! { if #left { #right } else { Value::Null } }
            }
        }
    }

    /// A `bool` that says whether the truth of `value` is `wanted`.
    pub(super) fn condition(&mut self, value: &Value<'_>, wanted: bool) -> TokenStream {
        self.logic(value, wanted).0
    }

    /// Also gives whether it needs brackets to stand beside a `&&`.
    fn logic(&mut self, value: &Value<'_>, wanted: bool) -> (TokenStream, bool) {
        let not = |is_negated: bool| is_negated.then(|| quote! { ! });
        let simple = match value {
            Value::Not(inner) => return self.logic(inner, !wanted),
            Value::Binary(operator @ (Operator::And | Operator::Or), parts) => {
                let is_either = (*operator == Operator::Or) == wanted;
                let [left, right] = parts.each_ref().map(|part| match self.logic(part, wanted) {
                    (loose, true) if !is_either => quote! { (#loose) },
                    (tight, _) => tight,
                });
                let symbol = if is_either {
                    quote! { || }
                } else {
                    quote! { && }
                };
                return (quote! { #left #symbol #right }, is_either);
            }
            Value::Binary(operator @ (Operator::Equal | Operator::Unequal), parts) => {
                let not = not((*operator == Operator::Equal) != wanted);
                let arguments = self.arguments(&parts[..]);
                quote! { #not cx.same(#arguments) }
            }
            _ => {
                let not = not(wanted);
                let value = if let Value::Variable(id) = value {
                    self.read(*id)
                } else {
                    self.value(value)
                };
                quote! { #not #value.is_null() }
            }
        };
        (simple, false)
    }
}

fn number_literal(number: i64) -> TokenStream {
    let literal = Literal::i64_unsuffixed(number);
    quote! { #literal }
}
