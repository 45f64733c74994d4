//! A Rust expression, with its type and how tightly it binds.

use proc_macro2::{Literal, TokenStream};
use quote::{ToTokens, quote};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Type {
    /// An `f64`.
    Number,
    /// A `bool`.
    Logical,
    /// A `&'static str`.
    Text,
    /// What arithmetic gives where an operand may be no number.
    Quantity,
    Value,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Binding {
    /// A block or an `if`.
    Block,
    Logic,
    Sum,
    Product,
    Prefix,
    Primary,
}

#[derive(Clone)]
pub(super) struct Code {
    tokens: TokenStream,
    pub(super) ty: Type,
    binding: Binding,
    /// The tokens are a `Result`, and a `?` follows them.
    is_fallible: bool,
    /// The number, if this is a literal.
    pub(super) constant: Option<f64>,
}

impl Code {
    pub(super) fn new(ty: Type, binding: Binding, tokens: TokenStream) -> Self {
        Self { tokens, ty, binding, is_fallible: false, constant: None }
    }

    pub(super) fn primary(ty: Type, tokens: TokenStream) -> Self {
        Self::new(ty, Binding::Primary, tokens)
    }

    /// A call that gives a `Result` of `ty`.
    pub(super) fn call(ty: Type, tokens: TokenStream) -> Self {
        Self { is_fallible: true, ..Self::primary(ty, tokens) }
    }

    pub(super) fn number(number: f64) -> Self {
        let magnitude = Literal::f64_unsuffixed(number.abs());
        let code = match number < 0.0 {
            true => Self::new(Type::Number, Binding::Prefix, quote! { -#magnitude }),
            false => Self::primary(Type::Number, quote! { #magnitude }),
        };
        Self { constant: Some(number), ..code }
    }

    pub(super) fn text(text: &str) -> Self {
        Self::primary(Type::Text, quote! { #text })
    }

    pub(super) fn binds(&self, binding: Binding) -> bool {
        self.binding >= binding
    }

    /// In parentheses, unless it binds at least as tightly as `binding`.
    pub(super) fn operand(&self, binding: Binding) -> TokenStream {
        if self.binds(binding) {
            quote! { #self }
        } else {
            quote! { (#self) }
        }
    }

    /// With a whole number written as one, for a parameter that takes any kind of value.
    pub(super) fn with_integer(self) -> Self {
        match self.constant.filter(|&number| f64::from(number as i32) == number && number > -2e9) {
            Some(number) => {
                let digits = Literal::i32_unsuffixed(number.abs() as i32);
                let sign = (number < 0.0).then(|| quote! { - });
                Self { tokens: quote! { #sign #digits }, ..self }
            }
            None => self,
        }
    }

    /// As a `Value`, where the context says that one is due.
    pub(super) fn item(&self) -> TokenStream {
        match (self.ty, self.binding) {
            (Type::Value, _) => quote! { #self },
            (_, Binding::Primary) => quote! { #self.into() },
            _ => self.value(),
        }
    }

    pub(super) fn value(&self) -> TokenStream {
        if self.ty == Type::Value {
            quote! { #self }
        } else {
            quote! { Value::from(#self) }
        }
    }

    /// As a `Result<Value>`.
    pub(super) fn result(&self) -> TokenStream {
        let item = self.item();
        if self.is_fallible && self.ty == Type::Value {
            self.tokens.clone()
        } else {
            quote! { Ok(#item) }
        }
    }
}

impl ToTokens for Code {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        tokens.extend(self.tokens.clone());
        tokens.extend(self.is_fallible.then(|| quote! { ? }));
    }
}
