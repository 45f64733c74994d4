//! Warnings about what a script asks for by name, if nothing defines it.

use std::collections::HashSet;

use super::ast::{HandlerKind, Mention, Role, Script};
use super::builtins::{self, Kind, Property};
use super::mistake::FORMS;
use crate::{Diagnostics, Source, wording};

/// Past this many, more would only be noise.
const MOST_WARNINGS: usize = 100;

/// Warns of each command, function or property in `script` that neither it, nor the language, nor
/// `elsewhere` defines. `elsewhere` names the scripts and handlers that its messages can reach.
pub fn check(source: &Source, script: &Script, elsewhere: &[&str], diagnostics: &mut Diagnostics) {
    let own = script.handlers.iter().map(|handler| (handler.name.to_lowercase(), handler.kind));
    let others = elsewhere.iter().map(|name| (name.to_lowercase(), HandlerKind::Generic));
    let handlers: HashSet<_> = own.chain(others).collect();
    let has = |name: &str, kind| handlers.contains(&(name.to_owned(), kind));
    let answers = |name: &str, kind| has(name, kind) || has(name, HandlerKind::Generic);
    let mut seen = HashSet::new();
    let undefined = script.mentions.iter().filter(|mention| {
        let name = mention.name.to_lowercase();
        let kind = if mention.role == Role::Command {
            HandlerKind::Command
        } else {
            HandlerKind::Function
        };
        seen.insert((name.clone(), mention.role))
            && !is_built_in(mention)
            && (mention.role == Role::Operation
                || ![&name, "<any>", "undeliveredmessage"].iter().any(|name| answers(name, kind)))
    });
    for mention in undefined.take(MOST_WARNINGS) {
        let (name, lower) = (&mention.name, mention.name.to_lowercase());
        let is_other =
            |handler, built_in| has(&lower, handler) || builtins::find(built_in, name).is_some();
        let (message, hint) = match mention.role {
            Role::Operation => (format!("reenact does not support {}", feature(name)), None),
            Role::Command => (
                format!("nothing defines the command `{name}`"),
                is_other(HandlerKind::Function, Kind::Function)
                    .then(|| format!("`{name}` is a function: write `get {name}(...)`"))
                    .or_else(|| super::mistake::form(&lower)),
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
