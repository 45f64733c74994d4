//! The sources of a binary that runs scripts.
//!
//! rustc's memory grows with a crate, it reads one on a single core, and any change compiles all of
//! it again. So a large suite is cut into libraries, each with its own copy of what its scripts call.

use std::collections::BTreeMap;

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use super::assets::Assets;
use super::groups::{Groups, Home};
use super::{CRATES, Files, ROOT_FILE, program};
use crate::Translation;
use crate::names::Names;
use crate::print::{self, blank_line};

/// How much Rust a library takes before the next begins. It is about 1,500 lines of script.
const LIBRARY_BYTES: usize = 250_000;

pub struct Binary {
    pub files: Files,
    /// The sources of the crates that it needs besides `reenact`, by their names.
    pub libraries: BTreeMap<String, Files>,
}

pub fn binary(scripts: &[Translation]) -> Binary {
    let (mut files, mut libraries, assets) = (Files::new(), BTreeMap::new(), Assets::of(scripts));
    let mut items = assets.in_files(&mut files);
    let mut programs = Vec::new();
    let batches = batches(scripts);
    for (number, batch) in (1_usize..).zip(&batches) {
        let library = (batches.len() > 1).then(|| format_ident!("scripts_{number}"));
        let mut own = Files::new();
        let (modules, homes) = modules(batch, library.as_ref(), &mut own);
        for (script, home) in batch.iter().zip(homes) {
            let listing = format!("listings-{number}/{}.txt", home.file);
            let program = program(script, &home, &quote! { include_str!(#listing) });
            let carrying = assets.call(script, 0);
            programs.push(quote! { #program #carrying });
            files.insert(listing, script.source.text().into());
        }
        match library {
            Some(name) => {
                own.insert(
                    ROOT_FILE.to_owned(),
                    print::file("Some of the scripts.", modules).into(),
                );
                libraries.insert(name.to_string(), own);
            }
            None => {
                files.append(&mut own);
                items.extend(modules);
            }
        }
    }
    let blank = blank_line();
    let root = quote! {
        #items
        #blank
        static PROGRAMS: &[reenact::generated::Program] = &[#(#programs),*];
        #blank
        fn main() -> std::process::ExitCode {
            reenact::generated::main(PROGRAMS)
        }
    };
    files.insert(ROOT_FILE.to_owned(), print::file("Runs the scripts as tests.", root).into());
    Binary { files, libraries }
}

/// Adds the modules of `scripts` to `files`. Gives the items that declare them, and each one's home.
fn modules(
    scripts: &[Translation],
    library: Option<&Ident>,
    files: &mut Files,
) -> (TokenStream, Vec<Home>) {
    let mut names = Names::reserving(CRATES);
    let groups = Groups::of(scripts, &mut names);
    let visibility = library.map(|_| quote! { pub });
    let mut items = groups.in_files(visibility.as_ref(), files);
    let start = library.map(|name| quote! { #name:: }).unwrap_or_default();
    let homes = scripts.iter().map(|script| {
        let home = groups.home_from(script, &start).unwrap_or_else(|| {
            let module = names.fresh(script.name());
            items.extend(quote! { #visibility mod #module; });
            Home { path: quote! { #start #module }, ..Home::alone("", &module) }
        });
        files.insert(format!("{}.rs", home.file), script.rust.clone().into());
        home
    });
    let homes = homes.collect();
    (items, homes)
}

/// A batch ends only once its scripts outweigh what they call, since the next may copy all of that.
fn batches(scripts: &[Translation]) -> Vec<&[Translation]> {
    let (mut batches, mut start, mut own, mut called) = (Vec::new(), 0, 0, BTreeMap::new());
    for (index, script) in scripts.iter().enumerate() {
        let companions = script.group.iter().flat_map(|group| &group.companions);
        called.extend(companions.map(|it| (&it.input, it.rust.len())));
        own += script.rust.len();
        if index + 1 == scripts.len()
            || own >= LIBRARY_BYTES.max(2 * called.values().sum::<usize>())
        {
            batches.push(&scripts[start..=index]);
            (start, own, called) = (index + 1, 0, BTreeMap::new());
        }
    }
    batches
}
