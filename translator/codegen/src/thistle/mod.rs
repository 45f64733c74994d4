//! Thistle to Rust. A package or a usecase becomes a function, with a local for each name that its
//! paths start with.

mod expression;
mod function;
mod link;
mod statement;

use std::collections::BTreeSet;

use proc_macro2::Ident;
use quote::{format_ident, quote};
use reenact_syntax::thistle::ast::{About, Kind};
use reenact_syntax::{Diagnostics, Legacy};

use self::link::{Attached, Provider};
use crate::Language;
use crate::language::Module;
use crate::names::Names;
use crate::print::{blank_line, mentions};
use crate::translator::Script;

pub(crate) const LANGUAGE: Language = Language {
    name: "thistle",
    extensions: &["tpk", "tuc", "tid", "tin"],
    legacy: Legacy::Either,
    takes_host: true,
    has_actors: false,
    is_test: |script, _| script.path.and_then(link::kind_of).is_none_or(|it| it == Kind::Package),
    check: |script, diagnostics| _ = link::link(script, diagnostics),
    translate: module,
};

/// What generated code calls by a bare name, or names its own.
const RESERVED: &[&str] = &["cx", "pass", "portals", "result", "run", "value"];

/// What all the functions of one module share.
struct Program<'a> {
    /// Each artefact's function, in the order of linking.
    functions: Vec<Ident>,
    names: Names<'a>,
    /// Whether a Rust program may call the package's usecases.
    is_callable: bool,
}

impl Program<'_> {
    /// The static that describes an artefact to the runtime.
    fn description(&self, artefact: usize) -> Ident {
        format_ident!("{}", self.functions[artefact].to_string().to_uppercase())
    }
}

fn module(script: &Script<'_>, diagnostics: &mut Diagnostics) -> Option<Module> {
    let linked = link::link(script, diagnostics)?;
    let package = &linked[0].unit.artefact;
    if package.kind != Kind::Package {
        let message = format!("only a package runs, and this is {}", link::a(package.kind));
        diagnostics.push(script.source.error(package.header.span, message));
        return None;
    }
    let runnable = || linked.iter().enumerate().filter(|it| it.1.unit.artefact.external.is_none());
    let mut names = Names::reserving(RESERVED);
    let functions = linked.iter().map(|it| names.fresh(&it.unit.artefact.name)).collect();
    let program =
        Program { functions, names, is_callable: script.is_in_crate || script.is_portable };

    let (mut parts, blank) = (0, blank_line());
    let functions =
        runnable().map(|(index, it)| function::artefact(&program, index, it, &mut parts));
    let functions = Vec::from_iter(functions);
    let functions = quote! { #(#blank #functions)* };
    let (mut features, mut borrowed) = (BTreeSet::new(), BTreeSet::new());
    for attached in linked.iter().flat_map(|it| &it.attached) {
        match attached {
            Attached::Portal(Provider::BuiltIn(name), _) => features.extend(features_of(name)),
            Attached::Portal(Provider::Lent(name), _) => _ = borrowed.insert(name),
            Attached::Usecase(_) => {}
        }
    }
    let about = package.about.as_ref().map(|About { creator, description, target }| {
        quote! { .about(#creator, #description, #target) }
    });
    let borrowing = (!borrowed.is_empty()).then(|| quote! { .borrowing(&[#(#borrowed),*]) });
    let allow = (mentions(&functions, "return") || mentions(&functions, "break")).then(|| {
        quote! { #![allow(unreachable_code, reason = "a statement may follow a jump")] }
    });
    let description = program.description(0);
    let items = quote! {
        #allow
        #blank
        use reenact::thistle::*;
        #blank
        pub fn run(run: &Run) -> Result<()> {
            Package::new(&#description) #about #borrowing .perform(run)
        }
        #functions
    };
    Some(Module {
        items,
        uses_desktop: features.remove("desktop"),
        takes_no_arguments: true,
        features,
        inputs: linked[1..].iter().filter_map(|it| it.unit.path.clone()).collect(),
        other_sources: runnable().skip(1).map(|(_, it)| it.unit.source.clone()).collect(),
        ..Module::default()
    })
}

fn features_of(portal: &str) -> &'static [&'static str] {
    match portal {
        "Excel" => &["excel"],
        "CSV" => &["csv"],
        "HTTP" => &["http"],
        "Process" => &["desktop"],
        "Desktop" => &["desktop", "gui"],
        _ => &["web"],
    }
}
