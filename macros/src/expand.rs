//! Each macro's way through the translator.

use proc_macro::{Group, TokenStream, TokenTree};
use proc_macro2::Span;
use quote::quote;
use reenact_codegen::{Diagnostic, InCrate, Language, Severity, Translator, scaffold};
use syn::parse::{ParseStream, Parser};

use crate::input;

type Tokens = proc_macro2::TokenStream;

/// Expands the input after its first token, which then stands wherever the result says `reenact`.
pub(crate) fn in_crate(input: TokenStream, expand: fn(TokenStream) -> Tokens) -> TokenStream {
    let mut input = input.into_iter();
    let path = input.next().expect("the wrapper passes its crate");
    renamed(expand(input.collect()).into(), &path)
}

fn renamed(tokens: TokenStream, path: &TokenTree) -> TokenStream {
    let (mut tokens, mut result) = (tokens.into_iter().peekable(), Vec::new());
    while let Some(token) = tokens.next() {
        let starts_path = matches!(tokens.peek(), Some(TokenTree::Punct(next))
            if *next == ':' && next.spacing() == proc_macro::Spacing::Joint);
        result.push(match token {
            TokenTree::Ident(name) if starts_path && name.to_string() == "reenact" => path.clone(),
            TokenTree::Group(group) => {
                let mut new = Group::new(group.delimiter(), renamed(group.stream(), path));
                new.set_span(group.span());
                new.into()
            }
            other => other,
        });
    }
    result.into_iter().collect()
}

pub(crate) fn inline(input: TokenStream) -> Tokens {
    let mut input = input.into_iter();
    let language = input.next().and_then(|name| Language::named(&name.to_string()));
    let (language, input) = (language.expect("the wrapper names a language"), input.collect());
    as_script(|| {
        let source = input::script(&input)?;
        let file = input.clone().into_iter().next().and_then(|first| first.span().local_file());
        let folder = file.map_or_else(InCrate::root, |file| file.join(".."));
        let mut translator = Translator::in_crate();
        let script = translator.translate_inline(language, source, &folder);
        let is_bare = syn::parse::<syn::LitStr>(input.clone()).is_err();
        refuse(translator.diagnostics(), is_bare, |error| {
            let position = error.position.as_ref()?;
            Some(input::token_at(&input, position.line, position.column)?.into())
        })?;
        Ok(script.iter().map(scaffold::inline_script).collect())
    })
}

pub(crate) fn file(input: TokenStream) -> Tokens {
    as_script(|| {
        let path: syn::LitStr = syn::parse(input)?;
        if InCrate::root().join(path.value()).is_dir() {
            return Err(syn::Error::new(path.span(), "this is a folder: `suite!` takes those"));
        }
        Ok(translate(&path)?.scripts.iter().map(scaffold::inline_script).collect())
    })
}

pub(crate) fn suite(input: TokenStream) -> Tokens {
    let arguments = |input: ParseStream| {
        let (path, comma): (syn::LitStr, Option<syn::Token![,]>) = (input.parse()?, input.parse()?);
        let prepare: Option<syn::Expr> =
            comma.filter(|_| !input.is_empty()).map(|_| input.parse()).transpose()?;
        input.parse::<Option<syn::Token![,]>>().map(|_| (path, prepare))
    };
    let expand = || {
        let (path, prepare) = arguments.parse(input)?;
        if InCrate::root().join(path.value()).is_file() {
            return Err(syn::Error::new(path.span(), "this is a file: `suite!` takes a folder"));
        }
        Ok(translate(&path)?.tests(prepare.map(|function| quote! { #function })))
    };
    expand().unwrap_or_else(syn::Error::into_compile_error)
}

/// A failed macro still has the type `Script`, so that one mistake gives one error.
fn as_script(expand: impl FnOnce() -> syn::Result<Tokens>) -> Tokens {
    expand().unwrap_or_else(|errors| {
        let errors = errors.into_compile_error();
        quote! {{ #errors reenact::generated::stand_in() }}
    })
}

fn translate(path: &syn::LitStr) -> syn::Result<InCrate> {
    let found = InCrate::translate(&path.value());
    refuse(&found.diagnostics, false, |_| Some(path.span())).map(|()| found)
}

/// Makes compile errors of the errors. A macro has no way to give warnings. Where the script is
/// bare tokens, rustc itself shows the line.
fn refuse(
    diagnostics: &[Diagnostic],
    is_bare: bool,
    span_of: impl Fn(&Diagnostic) -> Option<Span>,
) -> syn::Result<()> {
    let errors = diagnostics.iter().filter(|found| found.severity == Severity::Error);
    let errors = errors.map(|error| match span_of(error) {
        Some(span) if is_bare => {
            let hint = error.hint.as_ref().map(|hint| format!("\nhint: {hint}"));
            syn::Error::new(span, error.message.clone() + &hint.unwrap_or_default())
        }
        span => {
            let message = format!("{}: {}{}", error.place(), error.message, error.details());
            syn::Error::new(span.unwrap_or_else(Span::call_site), message)
        }
    });
    let combine = |mut all: syn::Error, next| {
        all.combine(next);
        all
    };
    errors.reduce(combine).map_or(Ok(()), Err)
}
