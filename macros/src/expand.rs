//! Each macro's way through the translator.

use std::path::{Path, PathBuf};

use proc_macro::TokenStream;
use proc_macro2::Span;
use quote::quote;
use reenact_codegen::{Diagnostic, Language, ScriptFile, Severity, Translator, find, scaffold};

use crate::input;

type Expansion = syn::Result<proc_macro2::TokenStream>;

pub(crate) fn inline(language: &str, input: TokenStream) -> TokenStream {
    as_script(|| {
        let language = Language::named(language).expect("each macro is named for a language");
        let source = input::script(&input)?;
        let file = proc_macro::Span::call_site().local_file();
        let folder = file.map_or_else(crate_root, |file| file.join(".."));
        let mut translator = Translator::default();
        let script = translator.translate_inline(language, source, &folder);
        refuse(translator.diagnostics(), |error| {
            let position = error.position.as_ref()?;
            Some(input::token_at(&input, position.line, position.column)?.into())
        })?;
        Ok(script.iter().map(scaffold::inline_script).collect())
    })
}

pub(crate) fn file(input: TokenStream) -> TokenStream {
    as_script(|| {
        let path: syn::LitStr = syn::parse(input)?;
        if crate_root().join(path.value()).is_dir() {
            return Err(syn::Error::new(path.span(), "this is a folder: `suite!` takes those"));
        }
        Ok(translate(&path)?.0.iter().map(scaffold::inline_script).collect())
    })
}

pub(crate) fn suite(input: TokenStream) -> TokenStream {
    let expand = || -> Expansion {
        let path: syn::LitStr = syn::parse(input)?;
        let folder = crate_root().join(path.value());
        if folder.is_file() {
            return Err(syn::Error::new(path.span(), "this is a file: `suite!` takes a folder"));
        }
        let (scripts, names) = translate(&path)?;
        if scripts.is_empty() {
            return Err(syn::Error::new(path.span(), reenact_codegen::NO_TESTS));
        }
        let prefix = path.value().trim_end_matches('/').to_owned() + "/";
        let names = names.iter().map(|name| name.strip_prefix(&prefix).unwrap_or(name));
        let (folder, extensions) = (folder.to_string_lossy(), Language::extensions_of(None));
        let check = quote! {
            reenact::generated::check_suite(#folder, &[#(#extensions),*], &[#(#names),*])
        };
        Ok(scaffold::inline_tests(&scripts, &prefix, &check))
    };
    expand().unwrap_or_else(syn::Error::into_compile_error).into()
}

/// A failed macro still has the type `Script`, so that one mistake gives one error.
fn as_script(expand: impl FnOnce() -> Expansion) -> TokenStream {
    let stand_in = |errors: syn::Error| {
        let errors = errors.into_compile_error();
        quote! {{
            #errors
            reenact::generated::script(reenact::generated::Program::new("", |_| Ok(())))
        }}
    };
    expand().unwrap_or_else(stand_in).into()
}

fn crate_root() -> PathBuf {
    std::env::var_os("CARGO_MANIFEST_DIR").unwrap_or_default().into()
}

/// The tests at `path`, and the names of all the scripts there, as from the crate's root.
fn translate(path: &syn::LitStr) -> syn::Result<(Vec<reenact_codegen::Translation>, Vec<String>)> {
    let root = format!("{}/", crate_root().display()).replace(std::path::MAIN_SEPARATOR, "/");
    let from_root = |name: &str| name.strip_prefix(&root).unwrap_or(name).to_owned();
    let (files, mut faults) = match find(&[Path::new(&root).join(path.value())], None) {
        Ok(files) => (files, Vec::new()),
        Err(faults) => (Vec::new(), faults),
    };
    let mut translator = Translator::default();
    let names = files.iter().map(|file| from_root(&file.name)).collect();
    let files = files.into_iter().map(|file| ScriptFile { name: from_root(&file.name), ..file });
    let scripts = files.filter_map(|file| translator.translate(&file)).collect();
    faults.extend_from_slice(translator.diagnostics());
    faults.iter_mut().for_each(|fault| fault.file = from_root(&fault.file));
    refuse(&faults, |_| Some(path.span())).map(|()| (scripts, names))
}

/// Makes compile errors of the errors. A macro has no way to give warnings.
fn refuse(
    diagnostics: &[Diagnostic],
    span_of: impl Fn(&Diagnostic) -> Option<Span>,
) -> syn::Result<()> {
    let errors = diagnostics.iter().filter(|found| found.severity == Severity::Error);
    let errors = errors.map(|error| {
        let message = format!("{}: {}{}", error.place(), error.message, error.details());
        syn::Error::new(span_of(error).unwrap_or_else(Span::call_site), message)
    });
    let combine = |mut all: syn::Error, next| {
        all.combine(next);
        all
    };
    errors.reduce(combine).map_or(Ok(()), Err)
}
