//! Where the modules of scripts that call each other stand.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use super::{Files, inline_module};
use crate::Translation;
use crate::names::Names;
use crate::print::{self, blank_line};

/// Each group is one module at the root. A script that neither calls nor is called is in none.
pub(super) struct Groups<'a>(BTreeMap<&'a Path, Members<'a>>);

struct Members<'a> {
    name: Ident,
    /// The text and the inputs of each module.
    modules: BTreeMap<&'a str, (&'a str, &'a [PathBuf])>,
    index: fn(&[Ident]) -> TokenStream,
}

pub(super) struct Home {
    /// From the crate root's folder, without an extension.
    pub(super) file: String,
    pub(super) path: TokenStream,
}

impl Home {
    pub(super) fn alone(folder: &str, module: &Ident) -> Self {
        Self { file: format!("{folder}{module}"), path: quote! { #module } }
    }
}

impl<'a> Groups<'a> {
    pub(super) fn of(scripts: &'a [Translation], names: &mut Names<'_>) -> Self {
        let grouped = || scripts.iter().filter_map(|script| Some((script, script.group.as_ref()?)));
        let mut groups = BTreeMap::new();
        for (_, group) in grouped().filter(|(_, group)| !group.companions.is_empty()) {
            let new = || Members {
                name: names.fresh("scripts"),
                modules: BTreeMap::new(),
                index: group.index,
            };
            let modules = &mut groups.entry(&*group.folder).or_insert_with(new).modules;
            let companions = group.companions.iter();
            modules.extend(
                companions.map(|it| (&*it.module, (&*it.rust, std::slice::from_ref(&it.input)))),
            );
        }
        // As a test, a script has an entry point that it lacks as a companion.
        for (script, group) in grouped() {
            if let Some(Members { modules, .. }) = groups.get_mut(&*group.folder)
                && (!group.companions.is_empty() || modules.contains_key(&*group.module))
            {
                let own = &script.inputs[..script.inputs.len() - group.companions.len()];
                modules.insert(&group.module, (&script.rust, own));
            }
        }
        Self(groups)
    }

    /// Where `script` stands, as seen from `depth` modules below the root.
    pub(super) fn home(&self, script: &Translation, depth: usize) -> Option<Home> {
        let group = script.group.as_ref()?;
        let members =
            self.0.get(&*group.folder).filter(|it| it.modules.contains_key(&*group.module))?;
        let (name, module) = (&members.name, format_ident!("{}", group.module));
        let ups = std::iter::repeat_n(quote! { super:: }, depth);
        Some(Home { file: format!("{name}/{module}"), path: quote! { #(#ups)* #name::#module } })
    }

    /// Adds the groups' files, and gives the items that declare them.
    pub(super) fn in_files(&self, files: &mut Files) -> TokenStream {
        let mut items = TokenStream::new();
        for members @ Members { name, modules, index } in self.in_order() {
            files.extend(
                modules
                    .iter()
                    .map(|(module, (rust, _))| (format!("{name}/{module}.rs"), (*rust).into())),
            );
            let (modules, blank) = (members.identifiers(), blank_line());
            let index = index(&modules);
            let root = print::file(
                "Scripts that call each other.",
                quote! { #(pub mod #modules;)* #blank #index },
            );
            files.insert(format!("{name}.rs"), root.into());
            items.extend(quote! { mod #name; });
        }
        items
    }

    pub(super) fn inline(&self) -> TokenStream {
        let group = |members: &Members<'_>| {
            let (name, identifiers) = (&members.name, members.identifiers());
            let modules = identifiers.iter().zip(members.modules.values());
            let modules =
                modules.map(|(module, (rust, inputs))| inline_module(module, rust, inputs));
            let index = (members.index)(&identifiers);
            quote! { mod #name { #(pub #modules)* #index } }
        };
        self.in_order().into_iter().map(group).collect()
    }

    fn in_order(&self) -> Vec<&Members<'a>> {
        let mut groups: Vec<_> = self.0.values().collect();
        groups.sort_by_key(|members| members.name.to_string());
        groups
    }
}

impl Members<'_> {
    fn identifiers(&self) -> Vec<Ident> {
        self.modules.keys().map(|module| format_ident!("{module}")).collect()
    }
}
