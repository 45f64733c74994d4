//! SenseTalk to Rust: a script becomes a module, and each of its handlers a function.

mod call;
mod callers;
mod code;
mod control;
mod expression;
mod function;
mod layout;
mod missing;
mod needs;
mod numbers;
mod place;
mod statement;
mod suite;
mod suite_info;
mod walk;

use std::collections::{BTreeSet, HashSet};
use std::path::PathBuf;
use std::rc::Rc;

use proc_macro2::{Ident, Literal, TokenStream};
use quote::quote;
use reenact_core::walk::{absolute, with_slashes};
use reenact_syntax::sensetalk::ast::{HandlerKind, Mention, Role};
use reenact_syntax::sensetalk::builtins::{self, Kind};
use reenact_syntax::{Diagnostics, Legacy, limits, sensetalk};

use self::missing::Lack;
use self::suite::{File, Suite, Suites};
use crate::Language;
use crate::language::{Companion, Group, Module};
use crate::obstacles::Obstacles;
use crate::print::{self, blank_line};
use crate::translator::Script;

pub(crate) const LANGUAGE: Language = Language {
    name: "sensetalk",
    extensions: &["script", "st"],
    legacy: Legacy::Either,
    takes_host: true,
    has_actors: false,
    is_test,
    check: |script, diagnostics| _ = limits::with_deep_stack(|| check(script, diagnostics)),
    translate,
};

/// The names that generated code uses for its own ends.
const RESERVED: &[&str] = &[
    "args",
    "caller",
    "cx",
    "exception",
    "found",
    "holds",
    "message",
    "outcome",
    "pass",
    "place",
    "reply",
    "run",
    "value",
];

fn suite_of(script: &Script<'_>, diagnostics: &mut Diagnostics) -> (Rc<Suite>, PathBuf) {
    // A script inside a Rust file has that file's neighbours.
    let path = script.path.map_or_else(|| absolute(&script.folder.join("inline script")), absolute);
    (script.memory.get::<Suites>().around(&path, script.source.name(), diagnostics), path)
}

fn is_test(script: &Script<'_>, diagnostics: &mut Diagnostics) -> bool {
    let (suite, path) = suite_of(script, diagnostics);
    match suite.has_scripts_folder {
        true => limits::with_deep_stack(|| !suite.is_library(&suite.neighbour(&path))),
        false => !layout::is_beside_scripts(&path),
    }
}

fn warn_of_undefined(
    suite: &Suite,
    file: &File,
    obstacles: &Obstacles,
    diagnostics: &mut Diagnostics,
) {
    let place = |span| move || format!("{}:{}", file.source.name(), file.source.line(span));
    if !sensetalk::undefined(&file.script, &[file.stem()]).is_empty() {
        let others = suite.surroundings(file);
        let names = others.iter().flat_map(|other| {
            other.name.split('/').chain(other.script.handlers.iter().map(|it| &*it.name))
        });
        let names: Vec<_> = names.chain([file.stem()]).collect();
        sensetalk::check(&file.source, &file.script, &names, diagnostics);
        for Mention { name, role, span } in sensetalk::undefined(&file.script, &names) {
            let is_unsupported = *role == Role::Operation || builtins::is_unsupported(name);
            obstacles.add(
                if is_unsupported { "unsupported" } else { "undefined" },
                name,
                place(*span),
            );
        }
    }
    let mut seen = HashSet::new();
    for (lack, name, span) in missing::uses(suite, file) {
        let kind = if lack == Lack::Image { "missing image" } else { "missing script" };
        obstacles.add(kind, name, place(span));
        if seen.insert((lack, name)) && seen.len() <= 100 {
            let message = format!(
                "there is no {} {name:?}, so this throws if it is reached",
                &kind["missing ".len()..]
            );
            diagnostics.push(file.source.warning(span, message));
        }
    }
}

fn check(script: &Script<'_>, diagnostics: &mut Diagnostics) -> (Rc<Suite>, Rc<File>) {
    let (suite, path) = suite_of(script, diagnostics);
    // Real suites hold notes and half-written scripts, which must not stop the others.
    let file = match script.may_be_broken && suite.has_scripts_folder {
        true => suite.neighbour(&path),
        false => suite.main(&path, &script.source, diagnostics),
    };
    file.warnings.take().into_iter().for_each(|warning| diagnostics.push(warning));
    warn_of_undefined(&suite, &file, &script.memory.get(), diagnostics);
    if let (Some(first), Some(namesake)) =
        (file.script.initial.body.first(), file.handler_for(file.stem(), Kind::Command))
    {
        let message = format!(
            "these lines never run: the handler `{}` has the script's name, and runs in their place",
            file.handler(namesake).name
        );
        diagnostics
            .push(file.source.warning(first.span, message).hint("rename the handler or the file"));
    }
    (suite, file)
}

fn translate(script: &Script<'_>, diagnostics: &mut Diagnostics) -> Option<Module> {
    let (suite, main) = check(script, diagnostics);
    if diagnostics.has_errors() {
        return None;
    }
    let reached = suite.reach(&main);
    let mut surroundings = match reached.len() {
        1 => quote! { Suite::default() },
        _ => quote! { Suite::of(super::SCRIPTS) },
    };
    if suite.has_scripts_folder {
        surroundings.extend(quote! { .with_scripts_folder() });
    }
    let features: BTreeSet<_> =
        reached.iter().flat_map(|file| &file.needs().features).copied().collect();
    let (uses_desktop, asks_location) =
        (features.contains("gui"), reached.iter().any(|file| file.needs().location));
    let mut assets = Vec::new();
    assets.extend_from_slice(if uses_desktop { suite.images(diagnostics) } else { &[] });
    assets.extend_from_slice(if asks_location { suite.resources(diagnostics) } else { &[] });
    if (uses_desktop || asks_location)
        && let [own, helpers @ ..] = &Vec::from_iter(suite.roots())[..]
        && !helpers.is_empty()
    {
        let helpers = helpers.iter().map(|helper| suite::way(own, helper));
        surroundings.extend(quote! { .helped_by(&[#(#helpers),*]) });
    }
    if asks_location && !script.is_portable && suite.base.is_absolute() {
        let base = with_slashes(&suite.base);
        surroundings.extend(quote! { .translated_in(#base) });
    }
    let entry =
        quote! { pub fn run(run: &Run) -> Result<()> { #surroundings.start(run, &SCRIPT) } };
    let companions = reached[1..].iter().map(|file| {
        file.warnings.take().into_iter().for_each(|warning| diagnostics.push(warning));
        file.companion.get_or_init(|| companion(&suite, file)).clone()
    });
    let (folder, module) = (suite.folders[0].clone(), main.module.clone());
    Some(Module {
        inputs: Vec::new(),
        other_sources: Vec::new(),
        takes_no_arguments: false,
        items: items(&suite, &main, &entry),
        uses_desktop,
        features,
        group: Some(Group {
            folder,
            module: module.to_string(),
            companions: companions.collect(),
            assets,
            index,
        }),
    })
}

fn companion(suite: &Suite, file: &File) -> Rc<Companion> {
    let rust = print::file(&print::heading(&file.source), items(suite, file, &TokenStream::new()));
    Rc::new(Companion {
        module: file.module.to_string(),
        rust,
        source: file.source.clone(),
        input: file.path.clone(),
    })
}

/// The list through which a name that is computed at run time finds its script.
fn index(modules: &[Ident]) -> TokenStream {
    quote! { static SCRIPTS: &[&reenact::sensetalk::Script] = &[#(&#modules::SCRIPT),*]; }
}

fn items(suite: &Suite, file: &File, entry: &TokenStream) -> TokenStream {
    let (script, blank) = (&file.script, blank_line());
    let (handlers, [initial, properties]) = file.functions.split_at(script.handlers.len()) else {
        unreachable!("each handler has a name, and so have the other two parts");
    };
    let (name, shown) = (&file.name, file.source.name());
    let mut table = quote! { Script::new(#name, #shown) };
    let mut functions = Vec::new();
    if file.suite > 0 {
        let number = Literal::usize_unsuffixed(file.suite);
        table.extend(quote! { .in_helper_suite(#number) });
    }
    if file.has_initial() {
        table.extend(quote! { .initial(#initial) });
        functions.push(function::handler(suite, file, &script.initial, initial, file.stem()));
    }
    if let Some(declarations) = &script.properties {
        table.extend(quote! { .properties(#properties) });
        functions.push(function::handler(suite, file, declarations, properties, "properties"));
    }
    let rows = script.handlers.iter().zip(handlers).map(|(handler, function)| {
        let name = &handler.name;
        functions.push(function::handler(suite, file, handler, function, name));
        match handler.kind {
            HandlerKind::Generic => quote! { Handler::to(#name, #function) },
            HandlerKind::Command => quote! { Handler::on(#name, #function) },
            HandlerKind::Function => quote! { Handler::function(#name, #function) },
            HandlerKind::GetProp => quote! { Handler::get_prop(#name, #function) },
            HandlerKind::SetProp => quote! { Handler::set_prop(#name, #function) },
        }
    });
    if !handlers.is_empty() {
        table.extend(quote! { .handlers(&[#(#rows),*]) });
    }
    quote! {
        use reenact::sensetalk::*;
        #blank
        pub static SCRIPT: Script = #table;
        #blank
        #entry
        #(#blank #functions)*
    }
}
