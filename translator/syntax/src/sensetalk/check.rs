//! Warnings about what a script asks for by name, if nothing defines it.

use std::collections::{HashMap, HashSet};

use super::ast::{HandlerKind, Mention, Role, Script};
use super::builtins::{self, Kind, Property};
use super::mistakes::FORMS;
use crate::{Diagnostics, Source, wording};

/// Past this many, more would only be noise.
const MOST_WARNINGS: usize = 100;

/// Each use of a command, function or property that neither `script`, nor the language, nor
/// `elsewhere` defines. `elsewhere` names the scripts and handlers that its messages can reach.
pub fn undefined<'s>(script: &'s Script, elsewhere: &[&str]) -> Vec<&'s Mention> {
    let own = script.handlers.iter().map(|handler| (handler.name.to_lowercase(), handler.kind));
    let others = elsewhere.iter().map(|name| (name.to_lowercase(), HandlerKind::Generic));
    let handlers: HashSet<_> = own.chain(others).collect();
    let has = |name: &str, kind| handlers.contains(&(name.to_owned(), kind));
    let answers = |name: &str, kind| has(name, kind) || has(name, HandlerKind::Generic);
    let mut verdicts = HashMap::new();
    let undefined = script.mentions.iter().filter(|mention| {
        *verdicts.entry((&mention.name, mention.role)).or_insert_with(|| {
            let kind = match mention.role {
                Role::Command => HandlerKind::Command,
                _ => HandlerKind::Function,
            };
            let takers = [&mention.name.to_lowercase(), "<any>", "undeliveredmessage"];
            !is_built_in(mention)
                && (mention.role == Role::Operation || !takers.iter().any(|it| answers(it, kind)))
        })
    });
    undefined.collect()
}

/// Warns of the first use of each name that is [`undefined`].
pub fn check(source: &Source, script: &Script, elsewhere: &[&str], diagnostics: &mut Diagnostics) {
    let has = |name: &str, kind| {
        script.handlers.iter().any(|it| it.kind == kind && it.name.to_lowercase() == name)
    };
    let mut seen = HashSet::new();
    let undefined = undefined(script, elsewhere).into_iter();
    let undefined = undefined.filter(|it| seen.insert((it.name.to_lowercase(), it.role)));
    for mention in undefined.take(MOST_WARNINGS) {
        let (name, lower) = (&mention.name, mention.name.to_lowercase());
        let is_other =
            |handler, built_in| has(&lower, handler) || builtins::find(built_in, name).is_some();
        let (message, hint) = match mention.role {
            Role::Operation => (format!("reenact does not support {}", feature(name)), None),
            _ if builtins::is_unsupported(name) => {
                (format!("reenact does not support Eggplant's `{name}`"), None)
            }
            Role::Command => (
                format!("nothing defines the command `{name}`"),
                is_other(HandlerKind::Function, Kind::Function)
                    .then(|| format!("`{name}` is a function: write `get {name}(...)`"))
                    .or_else(|| super::mistakes::form(&lower)),
            ),
            Role::Function => (
                format!("nothing defines the function `{name}`"),
                is_other(HandlerKind::Command, Kind::Command)
                    .then(|| format!("`{name}` is a command: write it at the start of a line")),
            ),
            Role::Setting => (format!("nothing defines `the {name}`"), None),
        };
        let hint = hint.or_else(|| near_name(mention, script, elsewhere));
        let warning =
            source.warning(mention.span, format!("{message}, so this throws if it is reached"));
        diagnostics.push(warning.maybe_hint(hint));
    }
}

fn is_built_in(Mention { name, role, .. }: &Mention) -> bool {
    let is = |kind| builtins::find(kind, name).is_some();
    match role {
        Role::Command => is(Kind::Command),
        Role::Function => is(Kind::Function),
        Role::Setting => is(Kind::Function) || Property::named(name).is_some(),
        Role::Operation => is(Kind::Operation),
    }
}

fn near_name(mention: &Mention, script: &Script, elsewhere: &[&str]) -> Option<String> {
    let mut names: Vec<&str> = match mention.role {
        Role::Operation => return None,
        _ if builtins::is_unsupported(&mention.name) => return None,
        Role::Command => {
            builtins::names(Kind::Command).chain(FORMS.iter().map(|form| form.0)).collect()
        }
        Role::Function | Role::Setting => builtins::names(Kind::Function).collect(),
    };
    if mention.role == Role::Setting {
        names.extend(Property::ALL.iter().map(|property| property.name()));
    }
    names.extend(script.handlers.iter().map(|handler| handler.name.as_str()));
    names.extend(elsewhere);
    wording::did_you_mean(&mention.name, names)
}

/// An operation in the user's words.
fn feature(operation: &str) -> String {
    match operation {
        "quantity" | "in unit" => "units other than those of time and size".to_owned(),
        _ => format!("`{}`", operation.trim_end_matches(" entry").trim_end_matches(" stream")),
    }
}
