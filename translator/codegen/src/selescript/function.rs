//! The one function that a script becomes, and its variables.

use proc_macro2::{Ident, TokenStream};
use quote::quote;
use reenact_syntax::selescript::ast::{Script, Statement, StatementKind, VariableId};

use super::control::Scope;
use crate::language::Module;
use crate::names::Names;
use crate::parts::LONGEST_BODY;
use crate::print::{blank_line, mentions};

pub(super) struct Writer<'a> {
    pub(super) variables: Vec<Variable<'a>>,
    pub(super) names: Names<'static>,
    pub(super) scope: Scope,
    /// The functions that a long script is cut into.
    pub(super) parts: Option<TokenStream>,
    pub(super) module: Module,
}

pub(super) struct Variable<'a> {
    pub(super) script_name: &'a str,
    name: Ident,
    is_read: bool,
    is_assigned: bool,
}

pub(super) fn module(script: &Script<'_>) -> Module {
    let mut names = Names::reserving(&["cx", "run", "vars", "pass", "shot"]);
    let variables = script.variables.iter().map(|&script_name| Variable {
        script_name,
        name: names.fresh(script_name),
        is_read: false,
        is_assigned: false,
    });
    let mut writer = Writer {
        variables: variables.collect(),
        names,
        scope: Scope::default(),
        parts: (weight(&script.statements) > LONGEST_BODY).then(TokenStream::new),
        module: Module { takes_no_arguments: true, ..Module::default() },
    };
    let body = writer.function_body(&script.statements, &quote! { Ok(()) });
    let (run, blank) = (writer.run(&body), blank_line());
    Module { items: quote! { use reenact::selescript::*; #blank #run }, ..writer.module }
}

/// How many statements `block` holds, at any depth.
pub(super) fn weight(block: &[Statement<'_>]) -> usize {
    let mut count = 0;
    block.iter().for_each(|it| it.walk(&mut |inner| count += usize::from(is_code(inner))));
    count
}

pub(super) fn is_code(statement: &Statement<'_>) -> bool {
    !matches!(statement.kind, StatementKind::Blank | StatementKind::Comment)
}

impl Writer<'_> {
    fn run(&self, body: &TokenStream) -> TokenStream {
        let used = Vec::from_iter(self.variables.iter().filter(|it| it.is_read || it.is_assigned));
        let names = Vec::from_iter(used.iter().map(|variable| &variable.name));
        let script_names = used.iter().map(|variable| variable.script_name);
        let blank = blank_line();
        if let Some(parts) = &self.parts {
            let allow = used.iter().any(|it| !it.is_read).then(|| quote! { #[allow(dead_code)] });
            return quote! {
                #allow
                #[derive(Default)]
                struct Variables { #(#names: Value),* }
                #blank
                pub fn run(run: &Run) -> Result<()> {
                    let cx = &Context::new(run)?;
                    let vars = &mut Variables::default();
                    #(vars.#names = cx.variable(#script_names)?;)*
                    #blank
                    #body
                }
                #parts
            };
        }
        let lints = [
            used.iter().any(|it| it.is_assigned).then(|| quote! { unused_assignments }),
            used.iter().any(|it| !it.is_read).then(|| quote! { unused_variables }),
        ];
        let lints = Vec::from_iter(lints.into_iter().flatten());
        let allow = (!lints.is_empty()).then(|| quote! { #[allow(#(#lints),*)] });
        let mutable = used.iter().map(|variable| variable.is_assigned.then(|| quote! { mut }));
        let binding = mentions(body, "cx").then(|| quote! { let cx = & });
        quote! {
            #allow
            pub fn run(run: &Run) -> Result<()> {
                #binding Context::new(run)?;
                #(let #mutable #names = cx.variable(#script_names)?;)*
                #blank
                #body
            }
        }
    }

    pub(super) fn read(&mut self, id: VariableId) -> TokenStream {
        self.variables[id].is_read = true;
        self.place(id)
    }

    pub(super) fn assigned(&mut self, id: VariableId) -> TokenStream {
        self.variables[id].is_assigned = true;
        self.place(id)
    }

    fn place(&self, id: VariableId) -> TokenStream {
        let (owner, name) =
            (self.parts.as_ref().map(|_| quote! { vars. }), &self.variables[id].name);
        quote! { #owner #name }
    }
}
