//! Containers, and the chunks and properties that lead into them.

use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, format_ident, quote};
use reenact_syntax::sensetalk::ast::{
    Access, Chunk, ChunkKind, Constant, Expr, Name, Property, Selection, Unit,
};
use reenact_syntax::sensetalk::builtins::{self, Kind};

use super::code::{Binding, Code, Type};
use super::function::Writer;

/// An expression whose type is a `Container`.
pub(super) enum Place {
    Variable(Ident),
    /// Of the type `Place`.
    Path(TokenStream),
    /// A global property, a variable's field or a value, which binds as tightly as a call.
    Other(TokenStream),
    /// A block or an `if`, of any of those types.
    Block(TokenStream),
}

impl Place {
    /// To stand before a method's dot.
    pub(super) fn receiver(&self) -> TokenStream {
        match self {
            Self::Variable(name) => quote! { #name },
            Self::Block(tokens) => quote! { (#tokens) },
            Self::Path(tokens) | Self::Other(tokens) => tokens.clone(),
        }
    }

    pub(super) fn path(&self) -> TokenStream {
        match self {
            Self::Path(tokens) => tokens.clone(),
            _ => quote! { Place::from(#self) },
        }
    }
}

impl ToTokens for Place {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        tokens.extend(match self {
            Self::Variable(name) => quote! { &#name },
            Self::Path(tokens) | Self::Other(tokens) | Self::Block(tokens) => tokens.clone(),
        });
    }
}

pub(super) fn setting(property: builtins::Property) -> TokenStream {
    let variant = format_ident!("{}", format!("{property:?}"));
    quote! { Property::#variant }
}

/// The method, of both a context and a container, that reaches a property in this way.
pub(super) fn accessor(property: &Property) -> Ident {
    format_ident!(
        "{}",
        match (property.access, &property.name) {
            (Access::Unified, Name::Fixed(_)) => "member",
            (Access::Unified, Name::Computed(_)) => "keyed",
            (Access::Property, _) => "property",
            (Access::Direct, _) => "direct",
        }
    )
}

impl Writer<'_> {
    pub(super) fn place(&mut self, expr: &Expr) -> Place {
        let unsupported = |what: &str| Place::Path(quote! { cx.unsupported::<Place>(#what)? });
        match expr {
            Expr::Variable(variable) if self.plain(variable).is_none() => {
                Place::Variable(self.variable(variable))
            }
            Expr::Setting(name) => match builtins::Property::named(name) {
                Some(property) => Place::Other(setting(property)),
                None => self.computed(expr),
            },
            Expr::Constant(Constant::Me) => Place::Path(quote! { cx.me()? }),
            Expr::Constant(Constant::ThisObject) => Place::Path(quote! { cx.this_object()? }),
            Expr::Constant(Constant::Target) => Place::Path(quote! { cx.target()? }),
            Expr::Chunk(chunk) => {
                let (source, chunk) = (self.place(&chunk.source).receiver(), self.chunk(chunk));
                Place::Path(quote! { #source.chunk(#chunk) })
            }
            Expr::Property(property) if !property.arguments.is_empty() => {
                unsupported("setting a property with parameters")
            }
            Expr::Property(property) => {
                let (owner, name) = (self.place(&property.object), self.name(&property.name));
                let (object, accessor) = (owner.receiver(), accessor(property));
                let path = quote! { #object.#accessor(#name) };
                match (owner, property.access) {
                    (Place::Variable(_), Access::Unified) => Place::Other(path),
                    _ => Place::Path(path),
                }
            }
            Expr::Choice { condition, then, otherwise } => {
                let (condition, then) = (self.condition(condition), self.place(then).path());
                let otherwise = self.place(otherwise).path();
                Place::Block(quote! { if #condition { #then } else { #otherwise } })
            }
            Expr::Referent(inner) if let Expr::Call(call) = &**inner => {
                let reply = self.sent(call, Kind::Function);
                Place::Other(quote! { #reply? })
            }
            Expr::Referent(inner) => {
                let inner = self.subject(inner);
                Place::Path(quote! { cx.referent(#inner)? })
            }
            Expr::Operation(operation) => {
                let call = self.operation(operation);
                Place::Other(quote! { #call? })
            }
            _ => self.computed(expr),
        }
    }

    /// A container that is stored into. There, `the name` has to be a property.
    pub(super) fn destination(&mut self, expr: &Expr) -> Place {
        match expr {
            Expr::Setting(name) if builtins::Property::named(name).is_none() => {
                Place::Path(quote! { cx.unknown_setting(#name)? })
            }
            _ => self.place(expr),
        }
    }

    /// What a message is sent to: its container if it has one, so that it can change itself.
    pub(super) fn subject(&mut self, expr: &Expr) -> Place {
        if expr.is_stored() { self.place(expr) } else { self.computed(expr) }
    }

    /// What a loop goes through. Only a variable is followed as the body changes it.
    pub(super) fn series(&mut self, source: &Expr) -> Place {
        if matches!(source, Expr::Variable(_)) { self.place(source) } else { self.computed(source) }
    }

    fn computed(&mut self, expr: &Expr) -> Place {
        let code = self.any(expr);
        let is_block = code.ty == Type::Value && !code.binds(Binding::Primary);
        if is_block { Place::Block(code.value()) } else { Place::Other(code.value()) }
    }

    /// The variable, if these are its chunks of `kind`, with the usual delimiter.
    pub(super) fn divided_variable(
        &mut self,
        kind: ChunkKind,
        unit: &Unit,
        source: &Expr,
    ) -> Option<Ident> {
        match source {
            Expr::Variable(variable) if unit.kind == kind && unit.delimiter.is_none() => {
                self.plain(variable).is_none().then(|| self.variable(variable))
            }
            _ => None,
        }
    }

    /// The position and the variable of such as `item n of x`.
    pub(super) fn chunk_of_variable(
        &mut self,
        kind: ChunkKind,
        chunk: &Chunk,
    ) -> Option<(Code, Ident)> {
        let Selection::One(position) = &chunk.selection else { return None };
        let (variable, position) =
            (self.divided_variable(kind, &chunk.unit, &chunk.source)?, self.operand(position));
        Some((self.loosen(position), variable))
    }

    pub(super) fn chunks(&mut self, unit: &Unit) -> TokenStream {
        let kind = format_ident!(
            "{}",
            match unit.kind {
                ChunkKind::Character => "CHARACTERS",
                ChunkKind::Word => "WORDS",
                ChunkKind::Line => "LINES",
                ChunkKind::Item => "ITEMS",
                ChunkKind::TextItem => "TEXT_ITEMS",
                ChunkKind::ListItem => "LIST_ITEMS",
                ChunkKind::Byte => "BYTES",
                ChunkKind::Key => "KEYS",
                ChunkKind::Value => "VALUES",
            }
        );
        let delimiter = unit.delimiter.as_ref().map(|delimiter| self.any(delimiter)).into_iter();
        quote! { Chunks::#kind #(.delimited_by(#delimiter))* }
    }

    pub(super) fn chunk(&mut self, chunk: &Chunk) -> TokenStream {
        let chunks = self.chunks(&chunk.unit);
        let (method, positions) = match &chunk.selection {
            Selection::One(position) => (quote! { at }, vec![position]),
            Selection::Range(first, last) => (quote! { between }, vec![first, last]),
            Selection::First(count) => (quote! { first }, vec![count]),
            Selection::Last(count) => (quote! { last }, vec![count]),
        };
        let positions = positions.into_iter().map(|position| self.any(position));
        quote! { #chunks.#method(#(#positions),*) }
    }
}
