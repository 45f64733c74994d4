//! Where the modules of scripts that call each other stand.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};
use reenact_syntax::Source;

use super::{Files, inline_module};
use crate::Translation;
use crate::names::Names;
use crate::print::{self, blank_line};

/// Each group is one module at the root. A script that neither calls nor is called is in none.
pub(super) struct Groups<'a>(BTreeMap<&'a Path, Members<'a>>);

struct Members<'a> {
    name: Ident,
    modules: BTreeMap<&'a str, Member<'a>>,
    index: fn(&[Ident]) -> TokenStream,
}

struct Member<'a> {
    rust: &'a str,
    source: &'a Source,
    inputs: &'a [PathBuf],
}

pub(super) struct Home {
    /// From the crate root's folder, without an extension.
    pub(super) file: String,
    pub(super) path: TokenStream,
    /// What a program adds so that failures can quote the group's other scripts.
    pub(super) listings: TokenStream,
}

impl Home {
    pub(super) fn alone(folder: &str, module: &Ident) -> Self {
        Self {
            file: format!("{folder}{module}"),
            path: quote! { #module },
            listings: TokenStream::new(),
        }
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
            modules.extend(group.companions.iter().map(|it| {
                let inputs = std::slice::from_ref(&it.input);
                (&*it.module, Member { rust: &it.rust, source: &it.source, inputs })
            }));
        }
        // As a test, a script has an entry point that it lacks as a companion.
        for (script, group) in grouped() {
            if let Some(Members { modules, .. }) = groups.get_mut(&*group.folder)
                && (!group.companions.is_empty() || modules.contains_key(&*group.module))
            {
                let inputs = &script.inputs[..script.inputs.len() - group.companions.len()];
                modules.insert(
                    &group.module,
                    Member { rust: &script.rust, source: &script.source, inputs },
                );
            }
        }
        Self(groups)
    }

    /// Where `script` stands, as seen from `depth` modules below the root.
    pub(super) fn home(&self, script: &Translation, depth: usize) -> Option<Home> {
        let ups = std::iter::repeat_n(quote! { super:: }, depth);
        self.home_from(script, &quote! { #(#ups)* })
    }

    /// Where `script` stands, if a path that begins with `start` begins at the root.
    pub(super) fn home_from(&self, script: &Translation, start: &TokenStream) -> Option<Home> {
        let group = script.group.as_ref()?;
        let members =
            self.0.get(&*group.folder).filter(|it| it.modules.contains_key(&*group.module))?;
        let (name, module) = (&members.name, format_ident!("{}", group.module));
        let group = quote! { #start #name };
        let (path, listings) =
            (quote! { #group::#module }, quote! { .other_listings(#group::LISTINGS) });
        Some(Home { file: format!("{name}/{module}"), path, listings })
    }

    /// Adds the groups' files, and gives the items that declare them.
    pub(super) fn in_files(
        &self,
        visibility: Option<&TokenStream>,
        files: &mut Files,
    ) -> TokenStream {
        let mut items = TokenStream::new();
        for members @ Members { name, modules, index } in self.in_order() {
            for (module, member) in modules {
                files.insert(format!("{name}/{module}.rs"), member.rust.into());
                files.insert(format!("{name}/{module}.txt"), member.source.text().into());
            }
            let listings = members.listings(&|module, _| {
                let file = format!("{name}/{module}.txt");
                quote! { include_str!(#file) }
            });
            let (modules, blank) = (members.identifiers(), blank_line());
            let index = index(&modules);
            let root = print::file(
                "Scripts that call each other.",
                quote! { #(pub mod #modules;)* #blank #index #blank #listings },
            );
            files.insert(format!("{name}.rs"), root.into());
            items.extend(quote! { #visibility mod #name; });
        }
        items
    }

    pub(super) fn inline(&self) -> TokenStream {
        let group = |members: &Members<'_>| {
            let (name, identifiers) = (&members.name, members.identifiers());
            let modules = identifiers.iter().zip(members.modules.values());
            let modules = modules.map(|(module, it)| inline_module(module, it.rust, it.inputs));
            let listings = members.listings(&|_, text| quote! { #text });
            let index = (members.index)(&identifiers);
            quote! { mod #name { #(pub #modules)* #index #listings } }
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
    /// `text` gives the expression for a module's listing.
    fn listings(&self, text: &dyn Fn(&str, &str) -> TokenStream) -> TokenStream {
        let rows = self.modules.iter().map(|(module, Member { source, .. })| {
            let (file, text) = (source.name(), text(module, source.text()));
            quote! { (#file, #text) }
        });
        quote! { pub static LISTINGS: &[(&str, &str)] = &[#(#rows),*]; }
    }

    fn identifiers(&self) -> Vec<Ident> {
        self.modules.keys().map(|module| format_ident!("{module}")).collect()
    }
}
