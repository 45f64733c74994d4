//! A handler as a Rust function, and its variables.

use std::collections::{BTreeMap, BTreeSet};

use proc_macro2::{Ident, Literal, TokenStream};
use quote::quote;
use reenact_syntax::Span;
use reenact_syntax::sensetalk::ast::{Expr, Handler, LocalId, Name, Variable};

use super::control::Scope;
use super::numbers::{self, Storage};
use super::suite::{File, Suite};
use super::walk;
use crate::names::Names;
use crate::parts::LONGEST_BODY;
use crate::print::{blank_line, comment, mentions};

/// Writes one handler.
pub(super) struct Writer<'a> {
    pub(super) suite: &'a Suite,
    pub(super) file: &'a File,
    pub(super) handler: &'a Handler,
    pub(super) names: Names<'a>,
    pub(super) storage: Vec<Storage>,
    identifiers: BTreeMap<Key, Ident>,
    /// The variables that the function or part has mentioned so far, with their names in the script.
    pub(super) used: BTreeMap<Key, String>,
    /// The plain numbers that were read.
    pub(super) read: BTreeSet<usize>,
    pub(super) reads_result: bool,
    pub(super) scope: Scope,
    /// The functions that hold the parts of a long handler.
    pub(super) parts: Option<TokenStream>,
    /// rustc is slow to settle the types of thousands of integers in one function.
    pub(super) avoids_integers: bool,
}

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Key {
    Local(usize),
    /// By the name in lower case.
    Global(String),
    Universal(String),
}

pub(super) fn handler(
    suite: &Suite,
    file: &File,
    handler: &Handler,
    rust_name: &Ident,
    name: &str,
) -> TokenStream {
    let mut writer = Writer::new(suite, file, handler);
    let heading = writer.source(handler.span);
    let body = writer.body();
    let enter = quote! { enter!(caller, message, SCRIPT, #name) };
    let enter = if mentions(&body, "cx") {
        quote! { let cx = &#enter; }
    } else {
        quote! { #enter; }
    };
    let (allow, parts) = (writer.allowances(), writer.parts);
    quote! {
        #heading
        #allow
        pub fn #rust_name(caller: &Context, message: Message) -> Result<Value> { #parts #enter #body }
    }
}

impl<'a> Writer<'a> {
    fn new(suite: &'a Suite, file: &'a File, handler: &'a Handler) -> Self {
        let is_long =
            walk::count(&handler.body) > LONGEST_BODY || handler.locals.len() > LONGEST_BODY;
        let mut reads_result = handler.evaluates_text;
        walk::expressions(handler, &mut |expr| {
            reads_result |= match expr {
                Expr::Setting(name) => name.eq_ignore_ascii_case("result"),
                Expr::Call(call) => {
                    matches!(&call.name, Name::Fixed(it) if it.eq_ignore_ascii_case("result"))
                }
                _ => false,
            };
        });
        Self {
            suite,
            file,
            handler,
            names: file.names.inner(),
            storage: match is_long {
                true => vec![Storage::Dynamic; handler.locals.len()],
                false => numbers::storage(handler),
            },
            identifiers: BTreeMap::new(),
            used: BTreeMap::new(),
            read: BTreeSet::new(),
            reads_result,
            scope: Scope::default(),
            parts: is_long.then(TokenStream::new),
            avoids_integers: false,
        }
    }

    fn body(&mut self) -> TokenStream {
        if let Some(fault) = &self.handler.fault {
            let (line, message) = (Literal::u32_unsuffixed(fault.line), &fault.message);
            return quote! { cx.at(#line).syntax_error(#message) };
        }
        let defaults = self.defaults();
        let body = self.last_block(&self.handler.body);
        let end = (!body.diverges).then(|| quote! { Ok(Value::EMPTY) });
        let (shared, declarations, blank) = (self.shared(), self.declarations(), blank_line());
        quote! { #shared #declarations #defaults #blank #body #end }
    }

    /// Gives the parameters that lack an argument their defaults, and gathers the remaining ones.
    fn defaults(&mut self) -> TokenStream {
        let mut code = TokenStream::new();
        for (index, parameter) in self.handler.parameters.iter().enumerate() {
            let index = Literal::usize_unsuffixed(index);
            if parameter.gathers {
                let variable = self.local(parameter.local);
                code.extend(quote! { #variable.bind(cx.arguments_from(#index)); });
            } else if let Some(default) = &parameter.default {
                let (variable, default) = (self.local(parameter.local), self.any(default));
                let line = Literal::u32_unsuffixed(self.handler.line);
                let name = &self.handler.locals[parameter.local.0].name;
                code.extend(quote! {
                    if cx.at(#line).lacks_argument(#index, #name) { #variable.bind(#default); }
                });
            }
        }
        code
    }

    fn keeps_by_name(&self) -> bool {
        self.handler.evaluates_text || self.parts.is_some()
    }

    /// Puts the parameters and declared variables where they are found by name.
    fn shared(&self) -> TokenStream {
        let parameters = self.handler.parameters.iter().enumerate().map(|(index, parameter)| {
            let (index, name) =
                (Literal::usize_unsuffixed(index), &self.handler.locals[parameter.local.0].name);
            quote! { cx.share(cx.parameter(#index, #name)); }
        });
        let declared = self.handler.declared.iter().filter(|_| self.handler.evaluates_text);
        let declared = declared.map(|variable| match variable {
            Variable::Global(name) => quote! { cx.share(cx.global(#name)); },
            Variable::Universal(name) => quote! { cx.share(cx.universal(#name)); },
            Variable::Local(_) => TokenStream::new(),
        });
        parameters.filter(|_| self.keeps_by_name()).chain(declared).collect()
    }

    /// A `let` for each variable that was mentioned.
    pub(super) fn declarations(&self) -> TokenStream {
        let declare = |(key, name): (&Key, &String)| {
            let value = match key {
                Key::Global(_) => quote! { cx.global(#name) },
                Key::Universal(_) => quote! { cx.universal(#name) },
                Key::Local(id) => self.new_local(*id, name)?,
            };
            let is_plain = matches!(key, Key::Local(id) if self.storage[*id] == Storage::Number);
            let (mutable, identifier) = (is_plain.then(|| quote! { mut }), &self.identifiers[key]);
            Some(quote! { let #mutable #identifier = #value; })
        };
        self.used.iter().filter_map(declare).collect()
    }

    fn new_local(&self, id: usize, name: &str) -> Option<TokenStream> {
        let position = self.handler.parameters.iter().position(|it| it.local.0 == id);
        Some(match (self.storage[id], self.handler.locals[id].hidden) {
            (Storage::Counter, _) => return None,
            (Storage::Number, _) => quote! { 0.0 },
            (_, true) if self.parts.is_some() => {
                let name = format!("{name} {id}");
                quote! { cx.shared(#name) }
            }
            (_, false) if self.keeps_by_name() => quote! { cx.shared(#name) },
            _ if let Some(index) = position.map(Literal::usize_unsuffixed) => {
                quote! { cx.parameter(#index, #name) }
            }
            _ => quote! { cx.local(#name) },
        })
    }

    /// A script may store a number that it never reads, and each starts as 0 in any case.
    fn allowances(&self) -> Option<TokenStream> {
        let is_plain = |id: &usize| {
            self.storage[*id] == Storage::Number && self.used.contains_key(&Key::Local(*id))
        };
        let plain: Vec<_> = (0..self.storage.len()).filter(is_plain).collect();
        let unread =
            plain.iter().any(|id| !self.read.contains(id)).then(|| quote! { , unused_variables });
        (!plain.is_empty()).then(|| quote! { #[allow(unused_assignments #unread)] })
    }

    pub(super) fn local(&mut self, id: LocalId) -> Ident {
        self.variable(&Variable::Local(id))
    }

    pub(super) fn variable(&mut self, variable: &Variable) -> Ident {
        let (key, name) = match variable {
            Variable::Local(id) => (Key::Local(id.0), &self.handler.locals[id.0].name),
            Variable::Global(name) => (Key::Global(name.to_lowercase()), name),
            Variable::Universal(name) => (Key::Universal(name.to_lowercase()), name),
        };
        self.used.entry(key.clone()).or_insert_with(|| name.clone());
        self.identifiers.entry(key).or_insert_with(|| self.names.fresh(name)).clone()
    }

    /// The local that `variable` is, if that is an `f64`.
    pub(super) fn plain(&self, variable: &Variable) -> Option<LocalId> {
        match variable {
            Variable::Local(id) if self.storage[id.0] != Storage::Dynamic => Some(*id),
            _ => None,
        }
    }

    /// The source at `span` as a comment, below the script's own comments and blank lines.
    pub(super) fn source(&self, span: Span) -> TokenStream {
        let (source, start) = (&self.file.source, span.start());
        if start == span.end() {
            return TokenStream::new();
        }
        let before = source.text()[..start].trim_end_matches([' ', '\t']);
        let above = before
            .strip_suffix('\n')
            .into_iter()
            .flat_map(|above| above.rsplit('\n'))
            .map(str::trim);
        let is_remark = |line: &&str| {
            line.is_empty() || ["--", "//", "#"].iter().any(|it| line.starts_with(it))
        };
        let remarks: Vec<_> = above.take_while(is_remark).collect();
        let lines = remarks.into_iter().rev().chain([source.slice(span)]);
        lines.map(|line| if line.is_empty() { blank_line() } else { comment(line) }).collect()
    }
}
