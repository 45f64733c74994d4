//! Virtual User to Rust. A task becomes a function, and a variable a local unless tasks share it.

mod expression;
mod function;
mod libraries;
mod link;
mod statement;
mod strings;

use std::cell::RefCell;
use std::collections::{BTreeMap, BTreeSet, HashMap};

use proc_macro2::{Ident, TokenStream};
use quote::quote;
use reenact_core::walk::has_extension;
use reenact_syntax::vu::ast::{Body, Statement, StatementKind};
use reenact_syntax::{Diagnostics, Legacy};

use self::link::Linked;
use crate::Language;
use crate::language::Module;
use crate::names::Names;
use crate::print::blank_line;
use crate::translator::Script;

pub(crate) const LANGUAGE: Language = Language {
    name: "vu",
    extensions: &["vu", "vulib"],
    legacy: Legacy::MacRoman,
    takes_host: true,
    has_actors: true,
    is_test: |script, diagnostics| {
        !is_library(script)
            && libraries::of_script(script, diagnostics)
                .is_none_or(|it| it.file.tasks.is_empty() || first_action(&it.file.main).is_some())
    },
    check: |script, diagnostics| _ = link::link(script, diagnostics),
    translate: module,
};

/// What generated code calls by a bare name, or names its own.
#[rustfmt::skip]
const RESERVED: &[&str] = &[
    "boolean", "call", "caller", "classic_pattern", "count", "cx", "element", "globals", "int",
    "locals", "main", "part", "pattern", "quoted", "returned", "run", "start", "string", "symbol",
];

fn is_library(script: &Script<'_>) -> bool {
    script.path.is_some_and(|path| has_extension(path, &["vulib"]))
}

fn first_action(body: &Body) -> Option<&Statement> {
    body.statements.iter().find(|it| !matches!(it.kind, StatementKind::Nothing))
}

/// What all the functions of one module share.
struct Program<'a> {
    linked: &'a Linked,
    /// By the task's name in lower case.
    functions: HashMap<String, Ident>,
    /// The fields of `Globals` and the script's names for them, by the name in lower case.
    globals: BTreeMap<String, (Ident, &'a str)>,
    is_tracing: bool,
    needs: RefCell<Needs>,
}

/// What the code written so far asks of the runtime.
#[derive(Default)]
struct Needs {
    desktop: bool,
    /// It writes a descriptor of a part of an application.
    describes_interface: bool,
    /// It matches something that may be such a descriptor.
    searches_interface: bool,
    /// It writes a descriptor of the target or of its devices.
    describes_target: bool,
    searches: bool,
    default_strings: bool,
    reads_strings: bool,
    json_names: BTreeSet<String>,
}

fn module(script: &Script<'_>, diagnostics: &mut Diagnostics) -> Option<Module> {
    let linked = link::link(script, diagnostics)?;
    let is_callable = script.is_in_crate || script.is_portable;
    let tasks = linked.needed_tasks(is_callable);
    let (mut names, mut fields) = (Names::reserving(RESERVED), Names::default());
    let (mut functions, mut globals) = (HashMap::new(), BTreeMap::new());
    for (_, task, _) in &tasks {
        functions.insert(task.name.text.to_lowercase(), names.fresh(&task.name.text));
        for global in task.body.variables.iter().filter(|variable| variable.is_global) {
            let field = || (fields.fresh(&global.name), &*global.name);
            globals.entry(global.name.to_lowercase()).or_insert_with(field);
        }
    }
    let is_tracing =
        linked.script().file.main.is_tracing || tasks.iter().any(|it| it.1.body.is_tracing);
    let program =
        Program { linked: &linked, functions, globals, is_tracing, needs: RefCell::default() };

    let blank = blank_line();
    let mut functions = function::main(&program, &names, is_callable);
    for &(unit, task, is_called) in &tasks {
        functions.extend([blank_line(), function::task(&program, &names, unit, task, is_called)]);
    }
    let (needs, globals) = (program.needs.take(), program.globals_struct());
    let carried = strings::carried(script, &needs, diagnostics)?;
    let rows = carried.iter().map(|strings::File { name, json, .. }| quote! { (#name, #json) });
    let strings = (!carried.is_empty()).then(|| quote! { .strings(&[#(#rows),*]) });
    let borrowed = &linked.borrowed;
    let borrowing = (!borrowed.is_empty()).then(|| quote! { .borrowing(&[#(#borrowed),*]) });
    let items = quote! {
        #![allow(unused_assignments, unused_variables, reason = "a script may set what it never reads")]
        #blank
        use reenact::vu::*;
        #blank
        pub fn run(run: &Run) -> Result<(), Failure> {
            Script::new(main) #strings #borrowing .perform(run)
        }
        #blank
        #globals
        #blank
        #functions
    };
    let uses_interface = needs.describes_interface && needs.searches_interface;
    let libraries = linked.units[1..].iter().filter_map(|unit| unit.path.clone());
    Some(Module {
        items,
        uses_desktop: needs.desktop || uses_interface || (needs.describes_target && needs.searches),
        features: uses_interface.then_some("interface").into_iter().collect(),
        inputs: libraries.chain(carried.into_iter().map(|file| file.input)).collect(),
        ..Module::default()
    })
}

impl Program<'_> {
    fn globals_struct(&self) -> Option<TokenStream> {
        let fields = self.globals.values().map(|(field, _)| field);
        (!self.globals.is_empty()).then(|| {
            quote! {
                #[doc = " The variables that tasks share. Each actor has its own."]
                #[allow(dead_code)]
                struct Globals { #(#fields: Var),* }
            }
        })
    }
}
