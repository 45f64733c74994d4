//! The Rust around translated scripts: a binary's `main`, a tree of tests, a macro's expansion.

mod assets;
mod binary;
mod groups;

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use proc_macro2::{Ident, Literal, TokenStream};
use quote::quote;

use self::assets::Assets;
pub use self::binary::{Binary, binary};
use self::groups::{Groups, Home};
use crate::Translation;
use crate::names::Names;
use crate::partners::Partner;
use crate::print::{self, blank_line};

/// Files by their path from the crate root's folder.
pub type Files = BTreeMap<String, Vec<u8>>;

/// The crate root among [`Files`]. No module can have this name.
pub const ROOT_FILE: &str = "all-scripts.rs";

/// A module with one of these names would hide something that generated code needs.
const CRATES: &[&str] = &["reenact", "std", "core", "prepare_script"];

/// The sources of a test target with one `#[test]` a script.
pub fn test_target(scripts: &[Translation]) -> Files {
    let (mut files, tree) = (Files::new(), Tree::of(scripts));
    let groups = Groups::of(scripts, &mut tree.names());
    let (mut root, assets) = (groups.in_files(None, &mut files), Assets::of(scripts));
    root.extend(assets.in_files(&mut files));
    root.extend(quote! { #[path = "../prepare.rs"] mod prepare_script; });
    root.extend(tests(&tree, "", &blank_line(), &mut |script, folder, module| {
        let (item, home) = match groups.home(script, folder.matches('/').count()) {
            Some(home) => (TokenStream::new(), home),
            None => (quote! { mod #module; }, Home::alone(folder, module)),
        };
        let program = in_files(script, &home, &mut files);
        let carrying = assets.call(script, folder.matches('/').count());
        (
            item,
            quote! { reenact::generated::test(#program #carrying, crate::prepare_script::prepare) },
        )
    }));
    files.insert(ROOT_FILE.to_owned(), print::file("One test for each script.", root).into());
    files
}

/// Items for one `#[test]` a script, with the scripts inside. Each test first evaluates `check`.
/// The tests follow the scripts' folders below `folder`.
pub fn inline_tests(
    scripts: &[Translation],
    folder: &str,
    check: &TokenStream,
    prepare: Option<TokenStream>,
) -> TokenStream {
    let tree = Tree::below(scripts, folder);
    let groups = Groups::of(scripts, &mut tree.names());
    let (mut items, assets) = (groups.inline(), Assets::of(scripts));
    items.extend(assets.inline());
    items.extend(prepare.iter().map(|function| {
        quote! {
            #[allow(non_upper_case_globals)]
            const prepare_script: fn(reenact::Script) -> reenact::Script = #function;
        }
    }));
    items.extend(tests(&tree, "", &TokenStream::new(), &mut |script, folder, module| {
        let (items, program) =
            inline(script, groups.home(script, folder.matches('/').count()), module);
        let carrying = assets.call(script, folder.matches('/').count());
        let ups = std::iter::repeat_n(quote! { super:: }, folder.matches('/').count());
        let prepare = if prepare.is_some() {
            quote! { #(#ups)* prepare_script }
        } else {
            quote! { |it| it }
        };
        (items, quote! { #check?; reenact::generated::test(#program #carrying, #prepare) })
    }));
    items
}

/// An expression that gives `script` as a `reenact::Script`.
pub fn inline_script(script: &Translation) -> TokenStream {
    let mut names = Names::default();
    let groups = Groups::of(std::slice::from_ref(script), &mut names);
    let (items, program) = inline(script, groups.home(script, 0), &names.fresh("script"));
    let groups = groups.inline();
    let assets = Assets::of(std::slice::from_ref(script));
    let (lists, carrying) = (assets.inline(), assets.call(script, 0));
    quote! {{ #groups #lists #items reenact::generated::script(#program #carrying) }}
}

/// Adds the script's module and listing to `files`, and gives its program.
fn in_files(script: &Translation, home: &Home, files: &mut Files) -> TokenStream {
    let listing = format!("{}.txt", home.file);
    files.insert(format!("{}.rs", home.file), script.rust.clone().into());
    files.insert(listing.clone(), script.source.text().into());
    program(script, home, &quote! { include_str!(#listing) })
}

/// The script's module, unless it has a home in a group, and its program.
fn inline(script: &Translation, home: Option<Home>, module: &Ident) -> (TokenStream, TokenStream) {
    let listing = script.source.text();
    let (items, home) = match home {
        Some(home) => (TokenStream::new(), home),
        None => (inline_module(module, &script.rust, &script.inputs), Home::alone("", module)),
    };
    (items, program(script, &home, &quote! { #listing }))
}

/// Naming the inputs makes cargo rebuild when one changes.
fn inline_module(module: &Ident, rust: &str, inputs: &[PathBuf]) -> TokenStream {
    let rust: TokenStream = rust.parse().expect("printed Rust has valid tokens");
    let inputs = inputs.iter().map(|input| input.to_string_lossy());
    quote! { mod #module { #rust #(const _: &[u8] = include_bytes!(#inputs);)* } }
}

fn program(script: &Translation, home: &Home, listing: &TokenStream) -> TokenStream {
    let (name, Home { path: module, listings, .. }) = (script.name(), home);
    let mut program = quote! { reenact::generated::Program::new(#name, #module::run).listing(#listing) #listings };
    if !script.other_sources.is_empty() {
        let names = script.other_sources.iter().map(|source| source.name());
        let texts = script.other_sources.iter().map(|source| source.text());
        program.extend(quote! { .other_listings(&[#((#names, #texts)),*]) });
    }
    if script.source.first_line() > 1 {
        let line = Literal::u32_unsuffixed(script.source.first_line());
        program.extend(quote! { .first_line(#line) });
    }
    if script.takes_no_arguments {
        program.extend(quote! { .without_arguments() });
    }
    if script.language.takes_host {
        program.extend(quote! { .hosted() });
    }
    if script.features.contains("interface") {
        program.extend(quote! { .desktop(reenact::generated::open_with_interface) });
    } else if script.uses_desktop {
        program.extend(quote! { .desktop(reenact::generated::open_desktop) });
    }
    if script.features().any(|feature| feature == "web") {
        program.extend(quote! { .browser(reenact::generated::open_browser) });
    }
    if !script.options.settings.is_empty() {
        let pairs = script.options.settings.iter().map(|(name, value)| quote! { (#name, #value) });
        program.extend(quote! { .settings(&[#(#pairs),*]) });
    }
    if !script.partners.is_empty() {
        let partners = script.partners.iter().map(|Partner { file, module: inner, script }| {
            let home = Home { path: quote! { #module::#inner }, ..Home::alone("", inner) };
            let listing = script.source.text();
            let program = self::program(script, &home, &quote! { #listing });
            quote! { (#file, #program) }
        });
        program.extend(quote! { .partners(const { &[#(#partners),*] }) });
    }
    if script.options.ignore == Some(true) {
        program.extend(quote! { .ignored() });
    }
    program
}

#[derive(Default)]
struct Tree<'a> {
    scripts: Vec<&'a Translation>,
    folders: BTreeMap<&'a str, Tree<'a>>,
}

impl<'a> Tree<'a> {
    fn of(scripts: &'a [Translation]) -> Self {
        Self::below(scripts, "")
    }

    /// The names that [`tests`] will give out at the top.
    fn names(&self) -> Names<'static> {
        let mut names = Names::reserving(CRATES);
        let stems = self.scripts.iter().map(|script| test_name(script));
        stems.chain(self.folders.keys().map(|&it| it.into())).for_each(|it| _ = names.fresh(&it));
        names
    }

    fn below(scripts: &'a [Translation], top: &str) -> Self {
        let mut tree = Self::default();
        for script in scripts {
            let name = script.name().strip_prefix(top).unwrap_or(script.name());
            let folders = name.rsplit_once('/').map_or("", |(folders, _)| folders).split('/');
            let folders = folders.filter(|folder| !folder.is_empty());
            let home = folders.fold(&mut tree, |tree, name| tree.folders.entry(name).or_default());
            home.scripts.push(script);
        }
        tree
    }
}

/// Given a script, its folder of modules and its module's name, gives the module and the test's body.
type TestParts<'a> = dyn FnMut(&Translation, &str, &Ident) -> (TokenStream, TokenStream) + 'a;

fn tests(
    tree: &Tree<'_>,
    folder: &str,
    gap: &TokenStream,
    parts: &mut TestParts<'_>,
) -> TokenStream {
    let mut names = Names::reserving(CRATES);
    let mut items = TokenStream::new();
    for script in &tree.scripts {
        let name = names.fresh(&test_name(script));
        let (module, body) = parts(script, folder, &name);
        let ignore = (script.options.ignore == Some(true)).then(|| {
            let attribute = quote! { ignore = "reenact.toml says so" };
            quote! { #[#attribute] }
        });
        items.extend(quote! {
            #gap
            #module
            #gap
            #[test]
            #ignore
            fn #name() -> ::std::result::Result<(), reenact::Failure> { #body }
        });
    }
    for (name, subtree) in &tree.folders {
        let name = names.fresh(name);
        let inner = tests(subtree, &format!("{folder}{name}/"), gap, parts);
        items.extend(quote! { #gap mod #name { #inner } });
    }
    items
}

fn test_name(script: &Translation) -> std::borrow::Cow<'_, str> {
    Path::new(script.name()).file_stem().unwrap_or_default().to_string_lossy()
}
