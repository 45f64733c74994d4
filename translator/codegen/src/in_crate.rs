//! The scripts of a crate that is being compiled, for the macros and for build scripts.

use std::path::{MAIN_SEPARATOR, Path, PathBuf};

use proc_macro2::TokenStream;
use quote::quote;

use crate::{
    Diagnostic, Language, NO_TESTS, ScriptFile, Severity, Translation, Translator, find, scaffold,
};

/// What lies at one path of the crate. All names start from the crate's root.
pub struct InCrate {
    pub scripts: Vec<Translation>,
    pub diagnostics: Vec<Diagnostic>,
    path: String,
    /// Every script that was found, also those that are no tests.
    names: Vec<String>,
}

impl InCrate {
    pub fn root() -> PathBuf {
        std::env::var_os("CARGO_MANIFEST_DIR").unwrap_or_default().into()
    }

    pub fn translate(path: &str) -> Self {
        let root = format!("{}/", Self::root().display()).replace(MAIN_SEPARATOR, "/");
        let from_root = |name: &str| name.strip_prefix(&root).unwrap_or(name).to_owned();
        let (files, mut diagnostics) = match find(&[Path::new(&root).join(path)], None) {
            Ok(files) => (files, Vec::new()),
            Err(faults) => (Vec::new(), faults),
        };
        let mut translator = Translator::in_crate();
        let names: Vec<_> = files.iter().map(|file| from_root(&file.name)).collect();
        let files =
            files.into_iter().map(|file| ScriptFile { name: from_root(&file.name), ..file });
        let scripts: Vec<_> = files.filter_map(|file| translator.translate(&file)).collect();
        diagnostics.extend_from_slice(translator.diagnostics());
        diagnostics.iter_mut().for_each(|fault| fault.file = from_root(&fault.file));
        if scripts.is_empty() && !names.is_empty() && !translator.has_errors() {
            diagnostics.push(Diagnostic::about_file(Severity::Error, path, NO_TESTS));
        }
        Self { scripts, diagnostics, path: path.to_owned(), names }
    }

    /// One `#[test]` a script. `prepare` is a function from a `Script` to a `Script`.
    pub fn tests(&self, prepare: Option<TokenStream>) -> TokenStream {
        let prefix = self.path.trim_end_matches('/').to_owned() + "/";
        let below = self.names.iter().map(|name| name.strip_prefix(&prefix).unwrap_or(name));
        let (folder, extensions) = (Self::root().join(&self.path), Language::extensions_of(None));
        let folder = folder.to_string_lossy();
        let check = quote! { reenact::generated::check_suite(#folder, &[#(#extensions),*], &[#(#below),*]) };
        // An edit can make a test of a script that was none, so cargo has to watch them all.
        let watched = self.names.iter().map(|name| Self::root().join(name).display().to_string());
        let tests = scaffold::inline_tests(&self.scripts, &prefix, &check, prepare);
        quote! { #tests #(const _: &[u8] = include_bytes!(#watched);)* }
    }
}
