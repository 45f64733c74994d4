//! The files that a program carries for its scripts. Scripts of one group share one list.

use std::collections::BTreeMap;
use std::path::Path;

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use super::Files;
use crate::Translation;
use crate::language::Asset;

/// No module can have this name.
const FOLDER: &str = "carried-files";

/// Each group's folder, with its assets by their keys.
pub(super) struct Assets<'a>(Vec<(&'a Path, BTreeMap<&'a str, &'a Asset>)>);

impl<'a> Assets<'a> {
    pub(super) fn of(scripts: &'a [Translation]) -> Self {
        let mut lists = Self(Vec::new());
        let groups = scripts.iter().filter_map(|script| script.group.as_ref());
        for group in groups.filter(|group| !group.assets.is_empty()) {
            let index = lists.index(&group.folder).unwrap_or_else(|| {
                lists.0.push((&group.folder, BTreeMap::new()));
                lists.0.len() - 1
            });
            lists.0[index].1.extend(group.assets.iter().map(|asset| (&*asset.key, &**asset)));
        }
        lists
    }

    fn index(&self, folder: &Path) -> Option<usize> {
        self.0.iter().position(|(known, _)| *known == folder)
    }

    /// What gives `script`'s program its files, as seen from `depth` modules below the root.
    pub(super) fn call(&self, script: &Translation, depth: usize) -> Option<TokenStream> {
        let group = script.group.as_ref().filter(|group| !group.assets.is_empty())?;
        let (name, ups) =
            (list_name(self.index(&group.folder)?), std::iter::repeat_n(quote! { super:: }, depth));
        Some(quote! { .carrying(#(#ups)* #name) })
    }

    /// Adds a copy of each to `files`, and gives the items that list them.
    pub(super) fn in_files(&self, files: &mut Files) -> TokenStream {
        self.lists(|index, asset| {
            let path = format!("{FOLDER}/{}.{}", index + 1, asset.key);
            files.insert(path.clone(), asset.bytes.clone());
            path
        })
    }

    pub(super) fn inline(&self) -> TokenStream {
        self.lists(|_, asset| asset.input.to_string_lossy().into_owned())
    }

    fn lists(&self, mut path_of: impl FnMut(usize, &Asset) -> String) -> TokenStream {
        let mut items = TokenStream::new();
        for (index, (_, assets)) in self.0.iter().enumerate() {
            let (name, keys) = (list_name(index), assets.keys());
            let paths = Vec::from_iter(assets.values().map(|asset| path_of(index, asset)));
            items.extend(quote! { static #name: &[(&str, &[u8])] = &[#((#keys, include_bytes!(#paths))),*]; });
        }
        items
    }
}

fn list_name(index: usize) -> Ident {
    format_ident!("FILES_{}", index + 1)
}
