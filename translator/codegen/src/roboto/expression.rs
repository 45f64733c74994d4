//! Expressions. A string is lent where that is enough, and an int that is only tested is a `bool`.

use proc_macro2::{Literal, TokenStream};
use quote::{ToTokens, format_ident, quote};
use reenact_syntax::roboto::checked::{
    Arithmetic, Comparison, Expression, ExpressionKind, Logic, Piece, Statement, VariableId,
};
use reenact_syntax::roboto::{Builtin, Type};

use super::function::Writer;

/// Where an expression stands.
#[derive(Clone, Copy)]
pub(super) struct Site {
    pub(super) line: u32,
    /// Whether a call around it has told the context the line.
    is_line_set: bool,
    /// Whether its statement assigns inside an expression, which no borrow may be held across.
    assigns: bool,
}

impl Site {
    pub(super) fn of(statement: &Statement<'_>) -> Self {
        let assigns = statement.expressions().iter().any(|expression| expression.assigns());
        Self { line: statement.line, is_line_set: false, assigns }
    }

    /// The context, for a call that can fail.
    pub(super) fn cx(self) -> TokenStream {
        let line = Literal::u32_unsuffixed(self.line);
        if self.is_line_set {
            quote! { cx }
        } else {
            quote! { cx.at(#line) }
        }
    }

    /// The site of such a call's arguments.
    pub(super) fn inner(self) -> Self {
        Self { is_line_set: true, ..self }
    }
}

pub(super) fn int(value: i64) -> TokenStream {
    // Where nothing else gives the type, Rust takes a bare literal for an `i32`.
    match i32::try_from(value) {
        Ok(_) => Literal::i64_unsuffixed(value).into_token_stream(),
        Err(_) => Literal::i64_suffixed(value).into_token_stream(),
    }
}

impl Writer<'_> {
    pub(super) fn place(&self, id: VariableId) -> TokenStream {
        let name = &self.locals[id].name;
        if self.parts.is_some() {
            quote! { vars.#name }
        } else {
            quote! { #name }
        }
    }

    /// An `i64`, a `String` or a `Color`.
    pub(super) fn value(&self, expression: &Expression, site: Site) -> TokenStream {
        let cx = site.cx();
        if let Some(text) = self.as_str(expression) {
            return quote! { #text.to_owned() };
        }
        match &expression.kind {
            ExpressionKind::Int(value) => int(*value),
            ExpressionKind::String(pieces) => {
                let pieces = pieces.iter().map(piece);
                quote! { [#(#pieces),*].concat() }
            }
            ExpressionKind::Color(name) => {
                let name = format_ident!("{name}");
                quote! { Color::#name }
            }
            ExpressionKind::Variable(id) => self.copy(*id),
            ExpressionKind::Assign(id, value) => {
                let (place, value, copy) =
                    (self.place(*id), self.value(value, site), self.copy(*id));
                quote! { { #place = #value; #copy } }
            }
            ExpressionKind::Call(id, arguments) => {
                let function = &self.functions[*id];
                let arguments = arguments.iter().map(|argument| self.lent(argument, site.inner()));
                quote! { #function(#cx, #(#arguments),*)? }
            }
            ExpressionKind::Builtin(builtin, arguments) => self.builtin(builtin, arguments, site),
            ExpressionKind::Join(parts) => {
                let parts = self.join_parts(parts, site.inner());
                quote! { #cx.join(#parts)? }
            }
            ExpressionKind::Arithmetic(operator, operands) => {
                let method = match operator {
                    Arithmetic::Add => quote! { add },
                    Arithmetic::Subtract => quote! { sub },
                    Arithmetic::Multiply => quote! { mul },
                    Arithmetic::Divide => quote! { div },
                };
                let operands = operands.iter().map(|operand| self.value(operand, site.inner()));
                quote! { #cx.#method(#(#operands),*)? }
            }
            ExpressionKind::Compare(..) | ExpressionKind::Logic(..) => {
                let condition = self.condition(expression, site);
                quote! { i64::from(#condition) }
            }
        }
    }

    /// A `bool`.
    pub(super) fn condition(&self, expression: &Expression, site: Site) -> TokenStream {
        match &expression.kind {
            ExpressionKind::Compare(comparison, operands) => {
                self.compare(*comparison, operands, site)
            }
            ExpressionKind::Logic(logic, operands) => {
                let [left, right] = operands.each_ref().map(|operand| {
                    let condition = self.condition(operand, site);
                    match (logic, &operand.kind) {
                        (Logic::And, ExpressionKind::Logic(Logic::Or, _)) => {
                            quote! { (#condition) }
                        }
                        _ => condition,
                    }
                });
                match logic {
                    Logic::And => quote! { #left && #right },
                    Logic::Or => quote! { #left || #right },
                }
            }
            _ => {
                let value = self.value(expression, site);
                quote! { #value != 0 }
            }
        }
    }

    fn compare(
        &self,
        comparison: Comparison,
        operands: &[Expression; 2],
        site: Site,
    ) -> TokenStream {
        let is_ordering = !matches!(comparison, Comparison::Equal | Comparison::NotEqual);
        let [left, right] = operands.each_ref().map(|operand| {
            let value = || self.value(operand, site);
            match (operand.ty, self.as_str(operand)) {
                (_, Some(text)) => text,
                (Type::String, _) => {
                    let string = self.string(operand, site);
                    if is_ordering {
                        quote! { #string.as_str() }
                    } else {
                        string
                    }
                }
                // Comparing two `Color`s borrows them.
                (Type::Color, _) if site.assigns => {
                    [value(), quote! { .rgb() }].into_iter().collect()
                }
                _ => value(),
            }
        });
        let operator = match comparison {
            Comparison::Equal => quote! { == },
            Comparison::NotEqual => quote! { != },
            Comparison::Less => quote! { < },
            Comparison::LessOrEqual => quote! { <= },
            Comparison::Greater => quote! { > },
            Comparison::GreaterOrEqual => quote! { >= },
        };
        quote! { #left #operator #right }
    }

    pub(super) fn builtin(
        &self,
        builtin: &Builtin,
        arguments: &[Expression],
        site: Site,
    ) -> TokenStream {
        let method = format_ident!("{}", builtin.method);
        let inner = if builtin.can_fail { site.inner() } else { site };
        let arguments = arguments.iter().map(|argument| match builtin.method {
            "assert" => self.condition(argument, inner),
            _ => self.lent(argument, inner),
        });
        let cx = site.cx();
        match builtin.can_fail {
            true => quote! { #cx.#method(#(#arguments),*)? },
            false => quote! { cx.#method(#(#arguments),*) },
        }
    }

    /// A `&[&str]`.
    pub(super) fn join_parts(&self, parts: &[Expression], site: Site) -> TokenStream {
        let parts = parts.iter().flat_map(|part| match &part.kind {
            ExpressionKind::String(pieces) => pieces.iter().map(piece).collect(),
            _ => vec![self.lent(part, site)],
        });
        quote! { &[#(#parts),*] }
    }

    /// An argument: like `value`, but a string is borrowed.
    fn lent(&self, expression: &Expression, site: Site) -> TokenStream {
        match (expression.ty, self.as_str(expression)) {
            (_, Some(text)) => text,
            (Type::String, _) => {
                [quote! { & }, self.string(expression, site)].into_iter().collect()
            }
            _ => self.value(expression, site),
        }
    }

    /// A `String` that is only looked at, and so need not be a copy.
    fn string(&self, expression: &Expression, site: Site) -> TokenStream {
        match expression.kind {
            ExpressionKind::Variable(id) if !site.assigns => self.place(id),
            _ => self.value(expression, site),
        }
    }

    /// The expression, if it is a `&str` by nature.
    fn as_str(&self, expression: &Expression) -> Option<TokenStream> {
        match &expression.kind {
            ExpressionKind::String(pieces) => match pieces.as_slice() {
                [] => Some(quote! { "" }),
                [only] => Some(piece(only)),
                _ => None,
            },
            ExpressionKind::Variable(id) if expression.ty == Type::String => {
                self.locals[*id].is_borrowed.then(|| self.place(*id))
            }
            _ => None,
        }
    }

    fn copy(&self, id: VariableId) -> TokenStream {
        let place = self.place(id);
        if self.locals[id].ty == Type::String {
            quote! { #place.clone() }
        } else {
            place
        }
    }
}

fn piece(piece: &Piece) -> TokenStream {
    match piece {
        Piece::Text(text) => text.to_token_stream(),
        Piece::Key(name) => format_ident!("{name}").into_token_stream(),
    }
}
