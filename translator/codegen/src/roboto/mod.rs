//! M.R. Roboto to Rust. Its types are static, so variables become plain `i64`s, `String`s and
//! `Color`s.

mod expression;
mod function;
mod liveness;
mod statement;
mod usage;

use proc_macro2::Ident;
use quote::quote;
use reenact_syntax::roboto::checked::{Body, ExpressionKind, Script, Statement, StatementKind};
use reenact_syntax::{Legacy, roboto};

use crate::Language;
use crate::language::Module;
use crate::names::Names;
use crate::print::{blank_line, comment};

pub(crate) const LANGUAGE: Language = Language {
    name: "roboto",
    extensions: &["mmr"],
    legacy: Legacy::Either,
    takes_host: false,
    has_actors: false,
    is_test: |_, _| true,
    check: |script, diagnostics| _ = roboto::check(&script.source, diagnostics),
    translate: |script, diagnostics| Some(module(&roboto::check(&script.source, diagnostics)?)),
};

fn module(script: &Script<'_>) -> Module {
    let mut names = Names::reserving(&["cx", "run", "caller", "vars"]);
    let functions: Vec<Ident> =
        script.functions.iter().map(|function| names.fresh(function.name)).collect();
    let is_called = called_functions(script);
    let blank = blank_line();
    let mut items = quote! { use reenact::roboto::*; #blank };
    items.extend(function::main(&script.main, &functions, &names));
    for (id, function) in script.functions.iter().enumerate() {
        items.extend([blank_line()]);
        items.extend(function::named(function, id, is_called[id], &functions, &names));
    }
    items.extend([blank_line()]);
    items.extend(script.closing_remarks.iter().map(|remark| comment(remark)));

    let mut uses_desktop = false;
    let bodies = script.functions.iter().map(|function| &function.body).chain([&script.main]);
    for body in bodies {
        each_statement(body, |statement| uses_desktop |= acts_on_desktop(statement));
    }
    Module { items, uses_desktop, ..Module::default() }
}

fn each_statement<'s>(body: &Body<'s>, mut visit: impl FnMut(&Statement<'s>)) {
    body.statements.iter().for_each(|statement| statement.walk(&mut visit));
}

fn acts_on_desktop(statement: &Statement<'_>) -> bool {
    let asks =
        |kind: &_| matches!(kind, ExpressionKind::Builtin(builtin, _) if builtin.uses_desktop);
    matches!(&statement.kind, StatementKind::Command(builtin, _) if builtin.uses_desktop)
        || statement.expressions().iter().any(|expression| expression.contains(asks))
}

/// For each function, whether the main block can reach it.
fn called_functions(script: &Script<'_>) -> Vec<bool> {
    let mut is_called = vec![false; script.functions.len()];
    let mut pending = vec![&script.main];
    while let Some(body) = pending.pop() {
        each_statement(body, |statement| {
            for expression in statement.expressions() {
                expression.walk(&mut |part| {
                    if let ExpressionKind::Call(id, _) = part.kind
                        && !std::mem::replace(&mut is_called[id], true)
                    {
                        pending.push(&script.functions[id].body);
                    }
                });
            }
        });
    }
    is_called
}
