//! A package or a usecase as a Rust function, and the parts that a long one is cut into.

use std::collections::{BTreeSet, HashMap};

use proc_macro2::{Ident, Literal, TokenStream};
use quote::{format_ident, quote};
use reenact_syntax::Source;
use reenact_syntax::thistle::ast::{Clause, Declaration, Statement};

use super::Program;
use super::link::{Attached, Linked, Provider};
use super::statement::weight;
use crate::names::Names;
use crate::parts::{LONGEST_BODY, PART_LENGTH};
use crate::print::{self, blank_line, mentions};

pub(super) struct Function<'a> {
    pub(super) source: &'a Source,
    /// The name in the header.
    pub(super) own_name: &'a str,
    /// The line that the next use of the context has to note.
    pub(super) line: Option<u32>,
    pub(super) current: Current,
    names: Names<'a>,
    /// The script's name for each, and the local.
    variables: Vec<(&'a str, Ident)>,
    indices: HashMap<&'a str, usize>,
    /// The functions that a long body is cut into.
    parts: Option<TokenStream>,
    /// How many parts the module has.
    part_count: &'a mut usize,
}

/// What is known of the Rust function that is being written.
#[derive(Default)]
pub(super) struct Current {
    is_part: bool,
    pub(super) loops: usize,
    used: BTreeSet<usize>,
    returns: bool,
    /// It leaves a loop that is outside it.
    breaks: bool,
}

pub(super) fn artefact<'a>(
    program: &'a Program<'a>,
    index: usize,
    Linked { unit, attached }: &'a Linked,
    part_count: &'a mut usize,
) -> TokenStream {
    let artefact = &unit.artefact;
    let mut function = Function {
        source: &unit.source,
        own_name: &artefact.name,
        line: None,
        current: Current::default(),
        names: program.names.inner(),
        variables: Vec::new(),
        indices: HashMap::new(),
        parts: (weight(&artefact.body) > LONGEST_BODY).then(TokenStream::new),
        part_count,
    };
    let declared = artefact.declarations.iter().zip(attached);
    let declarations =
        TokenStream::from_iter(declared.map(|(it, to)| function.declaration(program, it, to)));
    let call = (index == 0 && program.is_callable).then(|| {
        quote! { if let Some(result) = cx.call_from_rust() { return result; } }
    });
    let (statements, returns) = function.block(&artefact.body);
    let end = (!returns).then(|| quote! { Ok(cx.result()) });
    let (bindings, heading) = (function.bindings(), function.heading(artefact.header));
    let (description, body, name) =
        (program.description(index), &program.functions[index], &artefact.name);
    let (file, parameters, parts) = (unit.source.name(), &artefact.parameters, &function.parts);
    let blank = blank_line();
    quote! {
        static #description: Artefact = Artefact {
            name: #name,
            file: #file,
            parameters: &[#(#parameters),*],
            body: #body,
        };
        #blank
        #heading
        fn #body(cx: &Context) -> Result<Value> {
            #bindings
            #blank
            #declarations
            #call
            #blank
            #statements
            #end
        }
        #parts
    }
}

impl<'a> Function<'a> {
    fn index(&mut self, name: &'a str) -> usize {
        *self.indices.entry(name).or_insert_with(|| {
            self.variables.push((name, self.names.fresh(name)));
            self.variables.len() - 1
        })
    }

    /// The local that stands for the first name of a path.
    pub(super) fn local(&mut self, name: &'a str) -> Ident {
        let index = self.index(name);
        self.current.used.insert(index);
        self.variables[index].1.clone()
    }

    /// The context. Its first use in a statement notes the line.
    pub(super) fn cx(&mut self) -> TokenStream {
        match self.line.take().map(Literal::u32_unsuffixed) {
            Some(line) => quote! { cx.at(#line) },
            None => quote! { cx },
        }
    }

    pub(super) fn heading(&self, clause: Clause) -> TokenStream {
        print::quoted_clause(self.source.slice(clause.remarks), self.source.slice(clause.span))
    }

    /// Gives the clause's comment, and makes its line the one to note.
    pub(super) fn begin(&mut self, clause: Clause) -> TokenStream {
        self.line = Some(self.source.line(clause.span));
        self.heading(clause)
    }

    fn bindings(&self) -> TokenStream {
        let used = self.current.used.iter().map(|&index| &self.variables[index]);
        let (names, locals) = (used.clone().map(|it| it.0), used.map(|it| &it.1));
        quote! { #(let #locals = &cx.variable(#names);)* }
    }

    fn declaration(
        &mut self,
        program: &Program<'_>,
        declaration: &'a Declaration,
        attached: &Attached,
    ) -> TokenStream {
        let (heading, cx) = (self.begin(declaration.clause), self.cx());
        let (first, later) = (self.local(&declaration.node[0]), &declaration.node[1..]);
        let node = quote! { #first #(.dot(#later))* };
        let (provider, settings) = match attached {
            Attached::Portal(provider, settings) => (provider, settings),
            Attached::Usecase(index) => {
                let usecase = program.description(*index);
                return quote! { #heading #cx.usecase(#node, &#usecase)?; };
            }
        };
        let portal = match provider {
            Provider::BuiltIn(name) => {
                let open = format_ident!("{}", name.to_lowercase());
                quote! { portals::#open }
            }
            Provider::Lent(name) => quote! { portals::lent(#name) },
        };
        let settings = settings.iter().map(|(name, value)| quote! { (#name, #value) });
        quote! { #heading #cx.interface(#node, #portal, &[#(#settings),*])?; }
    }

    /// Also gives whether the code ends with a `return`.
    pub(super) fn block(&mut self, mut statements: &'a [Statement]) -> (TokenStream, bool) {
        if self.parts.is_none() || weight(statements) <= PART_LENGTH {
            return self.statements(statements);
        }
        let mut code = TokenStream::new();
        while !statements.is_empty() {
            let mut total = 0;
            let fits = |next: &&[Statement]| {
                total += weight(next);
                total <= PART_LENGTH
            };
            let count = statements.chunks(1).take_while(fits).count();
            let (first, rest) = statements.split_at(count.max(1));
            code.extend(if count < 2 { self.statements(first).0 } else { self.part(first) });
            statements = rest;
        }
        (code, false)
    }

    /// Makes a function of `statements`, and gives its call.
    fn part(&mut self, statements: &'a [Statement]) -> TokenStream {
        let outer =
            std::mem::replace(&mut self.current, Current { is_part: true, ..Current::default() });
        let (code, ends_in_return) = self.statements(statements);
        let (bindings, end) =
            (self.bindings(), (!ends_in_return).then(|| quote! { Ok(Flow::Next) }));
        let inner = std::mem::replace(&mut self.current, outer);
        *self.part_count += 1;
        let (name, blank) = (self.names.fresh(&format!("part {}", self.part_count)), blank_line());
        let cx = if mentions(&code, "cx") {
            quote! { cx }
        } else {
            quote! { _ }
        };
        self.parts.get_or_insert_default().extend(quote! {
            #blank
            fn #name(#cx: &Context) -> Result<Flow> { #bindings #blank #code #end }
        });
        if !inner.returns && !inner.breaks {
            return quote! { #name(cx)?; };
        }
        let returned =
            inner.returns.then(|| self.leave_function(&quote! { Ok(value) })).into_iter();
        let broken = inner.breaks.then(|| self.leave_loop()).into_iter();
        quote! {
            match #name(cx)? {
                #(Flow::Return(value) => #returned,)*
                #(Flow::Break => #broken,)*
                _ => {}
            }
        }
    }

    pub(super) fn leave_function(&mut self, result: &TokenStream) -> TokenStream {
        self.current.returns = true;
        let wrap = self.current.is_part.then(|| quote! { .map(Flow::Return) });
        quote! { return #result #wrap }
    }

    pub(super) fn leave_loop(&mut self) -> TokenStream {
        if self.current.loops > 0 {
            return quote! { break };
        }
        self.current.breaks = true;
        quote! { return Ok(Flow::Break) }
    }
}
