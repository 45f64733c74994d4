//! A task, or the statements outside the tasks, as a Rust function.

use std::collections::HashSet;

use proc_macro2::{Ident, Literal, TokenStream};
use quote::quote;
use reenact_syntax::Source;
use reenact_syntax::vu::ast::{Body, Task, VariableId};

use super::Program;
use super::libraries::Unit;
use crate::names::Names;
use crate::print::blank_line;

/// With more locals than this, rustc's time grows with their square, so they share a vector.
const MOST_LOCALS: usize = 100;

/// Where a variable's value is kept.
pub(super) enum Storage {
    /// In a local of the type `Value`.
    Plain(Ident),
    /// In the `Var` that this names.
    Shared(TokenStream),
}

pub(super) struct Function<'a> {
    pub(super) program: &'a Program<'a>,
    pub(super) source: &'a Source,
    pub(super) body: &'a Body,
    pub(super) is_task: bool,
    pub(super) storage: Vec<Storage>,
    /// The plain locals that the code so far changes.
    pub(super) changed: HashSet<VariableId>,
    /// The line that the next use of the context has to note.
    pub(super) line: Option<u32>,
    /// The code is inside a closure that holds a part of a long block.
    pub(super) is_in_part: bool,
    /// The local of each variable that has one.
    locals: Vec<Option<Ident>>,
    /// The variables in the vector `locals`.
    in_vector: Vec<VariableId>,
}

pub(super) fn main(program: &Program<'_>, names: &Names<'_>, is_callable: bool) -> TokenStream {
    let Unit { source, file, .. } = program.linked.script();
    let mut function = Function::new(program, source, &file.main, None, &mut names.inner());
    let (statements, returns) = function.block(&file.main.statements);
    let fields = program
        .globals
        .values()
        .map(|(field, name)| quote! { #field: Var::new(cx.variable(#name)) });
    let globals =
        (!program.globals.is_empty()).then(|| quote! { let globals = &Globals { #(#fields),* }; });
    let calls = is_callable.then(|| calls_from_rust(program, &file.tasks));
    let (declarations, end, blank) =
        (function.declarations(0), (!returns).then(|| quote! { Ok(()) }), blank_line());
    quote! {
        fn main(cx: &Context) -> Result<()> {
            #globals
            #calls
            #declarations
            #blank
            #statements
            #end
        }
    }
}

fn calls_from_rust(program: &Program<'_>, tasks: &[Task]) -> TokenStream {
    let globals = (!program.globals.is_empty()).then(|| quote! { globals, });
    let arms = tasks.iter().map(|task| {
        let (name, mut names) = (task.name.text.to_lowercase(), Names::reserving(super::RESERVED));
        let function = &program.functions[&name];
        names.fresh(&function.to_string());
        let given = Vec::from_iter(
            task.parameters.iter().map(|(id, _)| names.fresh(&task.body.variables[*id].name)),
        );
        let passed =
            given.iter().zip(&task.parameters).map(|(given, (_, default))| match default {
                Some(_) => quote! { #given },
                None => quote! { #given.unwrap_or_default() },
            });
        quote! {
            #name => {
                let [#(#given),*] = call.arguments()?;
                cx.hand_back(&#function(cx, #globals #(#passed),*)?)
            }
        }
    });
    let outcome = match tasks {
        [] => quote! { Err(call.unknown()) },
        _ => quote! { match call.name.as_str() { #(#arms)* _ => Err(call.unknown()), } },
    };
    quote! { if let Some(call) = cx.call_from_rust()? { return #outcome; } }
}

pub(super) fn task(
    program: &Program<'_>,
    names: &Names<'_>,
    unit: &Unit,
    task: &Task,
    is_called: bool,
) -> TokenStream {
    let mut names = names.inner();
    let mut function = Function::new(program, &unit.source, &task.body, Some(task), &mut names);
    let (mut opening, mut defaults) = (TokenStream::new(), TokenStream::new());
    let mut flags = Vec::new();
    for (id, default) in &task.parameters {
        flags.push(default.as_ref().map(|default| {
            let flag = names.fresh(&format!("has_{}", task.body.variables[*id].name));
            function.line = Some(unit.source.line(task.head.span));
            let assignment = function.assign(*id, default);
            defaults.extend(quote! { if !#flag { #assignment } });
            flag
        }));
    }
    let (statements, returns) = function.block(&task.body.statements);
    let mut parameters =
        Vec::from_iter((!program.globals.is_empty()).then(|| quote! { globals: &Globals }));
    for (id, flag) in flags.into_iter().enumerate() {
        let (local, mutable) =
            (&function.locals[id], function.changed.contains(&id).then(|| quote! { mut }));
        parameters.push(match flag {
            Some(flag) => {
                opening.extend(quote! { let (#flag, #mutable #local) = (#local.is_some(), #local.unwrap_or_default()); });
                quote! { #local: Option<Value> }
            }
            None => quote! { #mutable #local: Value },
        });
        if matches!(function.storage[id], Storage::Shared(_)) {
            opening.extend(quote! { let #local = Var::new(#local); });
        }
    }
    let (name, written) = (&program.functions[&task.name.text.to_lowercase()], &task.name.text);
    let file = match (std::ptr::eq(unit, program.linked.script()), unit.source.name()) {
        (true, _) => quote! { caller.script() },
        (false, library) => quote! { #library },
    };
    let (heading, declarations) =
        (function.heading(task.head), function.declarations(task.parameters.len()));
    let (unused, end) = (
        (!is_called).then(|| quote! { #[allow(dead_code)] }),
        (!returns).then(|| quote! { Ok(UNDEFINED) }),
    );
    let blank = blank_line();
    quote! {
        #heading
        #unused
        fn #name(caller: &Context, #(#parameters),*) -> Result<Value> {
            let cx = &caller.enter(#file, #written)?;
            #opening
            #declarations
            #defaults
            #blank
            #statements
            #end
        }
    }
}

impl<'a> Function<'a> {
    fn new(
        program: &'a Program<'a>,
        source: &'a Source,
        body: &'a Body,
        task: Option<&Task>,
        names: &mut Names<'_>,
    ) -> Self {
        let parameters = task.map_or(0, |task| task.parameters.len());
        let (mut storage, mut locals, mut in_vector) = (Vec::new(), Vec::new(), Vec::new());
        for (id, variable) in body.variables.iter().enumerate() {
            let global = program.globals.get(&variable.name.to_lowercase());
            let (place, local) = match global.filter(|_| variable.is_global || task.is_none()) {
                Some((field, _)) => (Storage::Shared(quote! { globals.#field }), None),
                None if id >= parameters + MOST_LOCALS => {
                    let index = Literal::usize_unsuffixed(in_vector.len());
                    in_vector.push(id);
                    (Storage::Shared(quote! { locals[#index] }), None)
                }
                None => match names.fresh(&variable.name) {
                    local if variable.is_unified => {
                        (Storage::Shared(quote! { #local }), Some(local))
                    }
                    local => (Storage::Plain(local.clone()), Some(local)),
                },
            };
            storage.push(place);
            locals.push(local);
        }
        let (is_task, changed) = (task.is_some(), HashSet::new());
        Self {
            program,
            source,
            body,
            is_task,
            storage,
            changed,
            line: None,
            is_in_part: false,
            locals,
            in_vector,
        }
    }

    /// A `let` for each local from the one at `first`, once the code that uses them is written.
    fn declarations(&self, first: usize) -> TokenStream {
        let start = |name| {
            if self.is_task {
                quote! { UNDEFINED }
            } else {
                quote! { cx.variable(#name) }
            }
        };
        let declare = |(id, local): (usize, &Option<Ident>)| {
            let name = &self.body.variables[id].name;
            let (local, start) = (local.as_ref()?, start(quote! { #name }));
            Some(match self.storage[id] {
                Storage::Shared(_) => quote! { let #local = Var::new(#start); },
                Storage::Plain(_) if self.changed.contains(&id) => {
                    quote! { let mut #local = #start; }
                }
                Storage::Plain(_) => quote! { let #local = #start; },
            })
        };
        let mut declarations: TokenStream =
            self.locals.iter().enumerate().skip(first).filter_map(declare).collect();
        if !self.in_vector.is_empty() {
            let (names, start) = (
                self.in_vector.iter().map(|&id| &self.body.variables[id].name),
                start(quote! { name }),
            );
            declarations.extend(quote! { let locals = Vec::from_iter([#(#names),*].iter().map(|name| Var::new(#start))); });
        }
        declarations
    }

    /// The context. Its first use in a statement notes the line.
    pub(super) fn cx(&mut self) -> TokenStream {
        match self.line.take().map(Literal::u32_unsuffixed) {
            Some(line) => quote! { cx.at(#line) },
            None => quote! { cx },
        }
    }
}
