//! The main block and the script's functions as Rust functions.

use heck::ToUpperCamelCase;
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};
use reenact_syntax::roboto::Type;
use reenact_syntax::roboto::checked::{Body, Function, FunctionId, Statement, StatementKind};

use super::usage::{self, Usage};
use super::{each_statement, liveness};
use crate::names::Names;
use crate::parts::LONGEST_BODY;
use crate::print::{blank_line, comment, mentions};

/// Writes one body.
pub(super) struct Writer<'a> {
    pub(super) functions: &'a [Ident],
    pub(super) locals: Vec<Local>,
    pub(super) names: Names<'a>,
    /// Only for a long body.
    pub(super) parts: Option<Parts>,
}

pub(super) struct Local {
    pub(super) name: Ident,
    pub(super) ty: Type,
    pub(super) usage: Usage,
    /// A string parameter that is never assigned stays a `&str`.
    pub(super) is_borrowed: bool,
}

pub(super) struct Parts {
    pub(super) variables: Ident,
    pub(super) functions: TokenStream,
}

pub(super) fn main(body: &Body<'_>, functions: &[Ident], names: &Names<'_>) -> TokenStream {
    let mut writer = Writer::new(body, 0, "run", functions, names);
    let (allow, statements) = writer.body(body, 0);
    if !mentions(&statements, "cx") {
        return quote! { #allow pub fn run(_run: &Run) -> Result<()> { #statements Ok(()) } };
    }
    let blank = blank_line();
    quote! {
        #allow
        pub fn run(run: &Run) -> Result<()> {
            let cx = &Context::new(run);
            #blank
            #statements
            Ok(())
        }
    }
}

pub(super) fn named(
    function: &Function<'_>,
    id: FunctionId,
    is_called: bool,
    functions: &[Ident],
    names: &Names<'_>,
) -> TokenStream {
    let Function { remarks, text, name: script_name, parameter_count, body } = function;
    let name = &functions[id];
    let mut writer = Writer::new(body, *parameter_count, &name.to_string(), functions, names);
    let (allow, statements) = writer.body(body, *parameter_count);
    let parameters = writer.locals[..*parameter_count].iter().map(|local| {
        let is_local_copy = local.ty == Type::String || writer.parts.is_some();
        let mutable = (local.usage.is_mutable && !is_local_copy).then(|| quote! { mut });
        let ty = if local.ty == Type::String {
            quote! { &str }
        } else {
            rust_type(local.ty)
        };
        let name = &local.name;
        quote! { #mutable #name: #ty }
    });
    let enter = match mentions(&statements, "cx") {
        true => quote! { let cx = &caller.enter(#script_name)?; },
        false => quote! { caller.enter(#script_name)?; },
    };
    let comments = remarks.iter().chain([text]).map(|line| comment(line));
    let (allow_uncalled, blank) =
        ((!is_called).then(|| quote! { #[allow(dead_code)] }), blank_line());
    quote! {
        #(#comments)*
        #allow_uncalled
        #allow
        fn #name(caller: &Context, #(#parameters),*) -> Result<i64> {
            #enter
            #blank
            #statements
        }
    }
}

pub(super) fn rust_type(ty: Type) -> TokenStream {
    match ty {
        Type::Int => quote! { i64 },
        Type::String => quote! { String },
        Type::Color => quote! { Color },
    }
}

/// How many statements `statement` is, counting those inside it.
pub(super) fn weight(statement: &Statement<'_>) -> usize {
    let mut count = 0;
    statement.walk(&mut |inner| count += usize::from(is_code(inner)));
    count
}

pub(super) fn is_code(statement: &Statement<'_>) -> bool {
    !matches!(statement.kind, StatementKind::Blank | StatementKind::Comment(_))
}

impl<'a> Writer<'a> {
    fn new(
        body: &Body<'_>,
        parameter_count: usize,
        function: &str,
        functions: &'a [Ident],
        outer: &'a Names<'a>,
    ) -> Self {
        let mut length = 0;
        each_statement(body, |statement| length += usize::from(is_code(statement)));
        let parts = (length > LONGEST_BODY).then(|| Parts {
            variables: format_ident!("{}Variables", function.to_upper_camel_case()),
            functions: TokenStream::new(),
        });
        let mut names = outer.inner();
        let usages = usage::of(body, parameter_count).into_iter().enumerate();
        let locals = usages.zip(&body.variables).map(|((id, usage), variable)| {
            let name = names.fresh(variable.name);
            Local {
                name: if usage.is_read { name } else { format_ident!("_{name}") },
                ty: variable.ty,
                is_borrowed: id < parameter_count && !usage.is_assigned && parts.is_none(),
                usage,
            }
        });
        Self { functions, locals: locals.collect(), names, parts }
    }

    /// Gives the attribute that the function needs, if any, and its statements.
    fn body(&mut self, body: &Body<'_>, parameter_count: usize) -> (TokenStream, TokenStream) {
        let statements = self.block(&body.statements);
        let parameters = &self.locals[..parameter_count];
        if let Some(parts) = &self.parts {
            return (TokenStream::new(), self.long_body(parts, parameters, &statements));
        }
        let copied =
            parameters.iter().filter(|local| local.ty == Type::String && !local.is_borrowed);
        let copies = copied.map(|Local { name, .. }| quote! { let mut #name = #name.to_owned(); });
        let usages: Vec<_> = self.locals.iter().map(|local| local.usage.clone()).collect();
        let allow = liveness::has_dead_store(body, parameter_count, &usages)
            .then(|| quote! { #[allow(unused_assignments)] });
        (allow.unwrap_or_default(), quote! { #(#copies)* #statements })
    }

    fn long_body(
        &self,
        parts: &Parts,
        parameters: &[Local],
        statements: &TokenStream,
    ) -> TokenStream {
        let Parts { variables, functions } = parts;
        let fields = self.locals.iter().map(|Local { name, ty, .. }| {
            let ty = rust_type(*ty);
            quote! { #name: #ty }
        });
        let copies = parameters.iter().map(|Local { name, ty, .. }| match ty {
            Type::String => quote! { vars.#name = #name.to_owned(); },
            Type::Int | Type::Color => quote! { vars.#name = #name; },
        });
        let blank = blank_line();
        quote! {
            #[derive(Default)]
            struct #variables { #(#fields),* }
            #functions
            #blank
            let vars = &mut #variables::default();
            #(#copies)*
            #statements
        }
    }
}
