//! The list of languages.

use std::path::Path;

use proc_macro2::TokenStream;
use reenact_core::walk::has_extension;
use reenact_syntax::{Diagnostics, Legacy};

use crate::translator::Script;

pub const LANGUAGES: &[&Language] = &[&crate::roboto::LANGUAGE];

pub struct Language {
    /// Its name for `--language`, and of its feature, module and macro in the `reenact` crate.
    pub name: &'static str,
    pub extensions: &'static [&'static str],
    pub(crate) legacy: Legacy,
    /// Reports exactly what `translate` would, without the cost of writing Rust.
    pub(crate) check: fn(&Script<'_>, &mut Diagnostics),
    /// Gives `None` if it reported an error.
    pub(crate) translate: fn(&Script<'_>, &mut Diagnostics) -> Option<Module>,
}

/// The Rust for one script.
pub(crate) struct Module {
    /// The module's items. One is `pub fn run(run: &Run) -> Result<()>`.
    pub(crate) items: TokenStream,
    pub(crate) uses_desktop: bool,
}

impl Language {
    pub fn named(name: &str) -> Option<&'static Self> {
        LANGUAGES.iter().copied().find(|language| language.name == name)
    }

    pub fn of_file(path: &Path) -> Option<&'static Self> {
        LANGUAGES.iter().copied().find(|language| has_extension(path, language.extensions))
    }

    /// The extensions of `language`, or of every language.
    pub fn extensions_of(language: Option<&Self>) -> Vec<&'static str> {
        let chosen = |candidate: &&&Self| language.is_none_or(|only| only.name == candidate.name);
        LANGUAGES.iter().filter(chosen).flat_map(|language| language.extensions).copied().collect()
    }
}
