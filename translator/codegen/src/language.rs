//! The list of languages.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use proc_macro2::{Ident, TokenStream};
use reenact_core::walk::has_extension;
use reenact_syntax::{Diagnostics, Legacy, Source};

use crate::translator::Script;

pub const LANGUAGES: &[&Language] = &[
    &crate::roboto::LANGUAGE,
    &crate::selescript::LANGUAGE,
    &crate::sensetalk::LANGUAGE,
    &crate::thistle::LANGUAGE,
    &crate::vu::LANGUAGE,
];

pub struct Language {
    /// Its name for `--language`, and of its feature, module and macro in the `reenact` crate.
    pub name: &'static str,
    pub extensions: &'static [&'static str],
    pub(crate) legacy: Legacy,
    /// Whether its scripts can use the variables and functions of a Rust program.
    pub(crate) takes_host: bool,
    /// Whether the setting `actors` may name other scripts that run beside one of its own.
    pub(crate) has_actors: bool,
    /// Whether a script that was found in a folder is a test, and not only there for others to call.
    pub(crate) is_test: fn(&Script<'_>, &mut Diagnostics) -> bool,
    /// Reports all that `translate` would of this script, without the cost of writing Rust.
    pub(crate) check: fn(&Script<'_>, &mut Diagnostics),
    /// Gives `None` if it reported an error.
    pub(crate) translate: fn(&Script<'_>, &mut Diagnostics) -> Option<Module>,
}

/// The Rust for one script.
#[derive(Default)]
pub(crate) struct Module {
    /// The module's items. One is `pub fn run(run: &Run) -> Result<()>`.
    pub(crate) items: TokenStream,
    pub(crate) uses_desktop: bool,
    pub(crate) takes_no_arguments: bool,
    /// Features of the `reenact` crate that it needs, besides its language's and `desktop`.
    pub(crate) features: BTreeSet<&'static str>,
    /// The files besides the script that went into it, by absolute path.
    pub(crate) inputs: Vec<PathBuf>,
    /// The files in it whose lines a failure should quote.
    pub(crate) other_sources: Vec<Rc<Source>>,
    pub(crate) group: Option<Group>,
}

/// Scripts that may call each other. Their modules stand side by side, each once however many
/// scripts use it.
pub(crate) struct Group {
    /// What tells one group from another.
    pub(crate) folder: PathBuf,
    /// The name by which the others know this script's module.
    pub(crate) module: String,
    /// The other scripts that this one needs.
    pub(crate) companions: Vec<Rc<Companion>>,
    /// The files that it may ask for when it runs.
    pub(crate) assets: Vec<Rc<Asset>>,
    /// Gives the items that stand beside a group's modules.
    pub(crate) index: fn(&[Ident]) -> TokenStream,
}

pub(crate) struct Companion {
    pub(crate) module: String,
    pub(crate) rust: String,
    pub(crate) source: Rc<Source>,
    pub(crate) input: PathBuf,
}

pub(crate) struct Asset {
    /// What the runtime asks for it by.
    pub(crate) key: String,
    pub(crate) input: PathBuf,
    pub(crate) bytes: Vec<u8>,
}

impl Language {
    pub fn named(name: &str) -> Option<&'static Self> {
        LANGUAGES.iter().copied().find(|language| language.name == name)
    }

    pub fn of_file(path: &Path) -> Option<&'static Self> {
        LANGUAGES.iter().copied().find(|language| has_extension(path, language.extensions))
    }

    /// The extensions of `language`, or of every language.
    pub(crate) fn extensions_of(language: Option<&Self>) -> Vec<&'static str> {
        let chosen = |candidate: &&&Self| language.is_none_or(|only| only.name == candidate.name);
        LANGUAGES.iter().filter(chosen).flat_map(|language| language.extensions).copied().collect()
    }
}
