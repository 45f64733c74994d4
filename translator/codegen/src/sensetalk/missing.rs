//! The scripts and images that a script names, and that its suite lacks.

use reenact_syntax::Span;
use reenact_syntax::sensetalk::ast::{Call, Expr, Handler, Name, StatementKind};
use reenact_syntax::sensetalk::builtins::{self, Kind, TAKE_PLACES};
use reenact_syntax::sensetalk::images;

use super::needs::literal;
use super::suite::{File, Suite};
use super::walk;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Lack {
    Script,
    Image,
}

/// Each use, with its statement. Only names that stand as literals can be known here.
pub(super) fn uses<'f>(suite: &Suite, file: &'f File) -> Vec<(Lack, &'f str, Span)> {
    let mut found = Vec::new();
    for handler in [&file.script.initial].into_iter().chain(&file.script.handlers) {
        walk::statements(&handler.body, &mut |statement| {
            let mut calls = Vec::new();
            if let StatementKind::Command(call) = &statement.kind {
                calls.push((call, Kind::Command));
            }
            for operand in walk::operands(statement) {
                walk::within(operand, &mut |expr| {
                    if let Expr::Call(call) = expr {
                        calls.push((call, Kind::Function));
                    }
                });
            }
            for (call, kind) in calls {
                let script =
                    script_named(call, kind, handler).filter(|it| !suite.has_script(it, file));
                let images =
                    images_named(call, kind, file).into_iter().filter(|it| !suite.has_image(it));
                found.extend(script.map(|name| (Lack::Script, name, statement.span)));
                found.extend(images.map(|name| (Lack::Image, name, statement.span)));
            }
        });
    }
    found
}

fn script_named<'a>(call: &'a Call, kind: Kind, handler: &'a Handler) -> Option<&'a str> {
    let Name::Fixed(name) = &call.name else { return None };
    let runs = ["run", "runWithNewResults"].iter().any(|it| it.eq_ignore_ascii_case(name));
    // `"text".length()` is no script's function.
    let is_message = kind == Kind::Command || builtins::find(kind, name).is_none();
    match &call.receiver {
        Some(receiver) if runs || is_message => literal(receiver, handler),
        None if runs => literal(call.arguments.values.first()?, handler),
        _ => None,
    }
}

fn images_named<'a>(call: &'a Call, kind: Kind, file: &File) -> Vec<&'a str> {
    let mut names = Vec::new();
    if let (None, Name::Fixed(name)) = (&call.receiver, &call.name)
        && builtins::find(kind, name).is_some_and(|it| TAKE_PLACES.contains(&it.function))
        && file.handler_for(name, kind).is_none()
    {
        call.arguments.values.iter().for_each(|place| add_images(place, &mut names));
    }
    names
}

fn add_images<'a>(place: &'a Expr, names: &mut Vec<&'a str>) {
    match place {
        // Such a text may be a point or a time.
        Expr::Text(name) if name.split(',').all(|part| part.trim().parse::<f64>().is_ok()) => {}
        Expr::Text(name) => names.push(name),
        Expr::List(places) => places.iter().for_each(|place| add_images(place, names)),
        Expr::PropertyList(entries) => {
            let is_place = |key: &str| {
                ["image", "imageName", "searchRectangle"]
                    .iter()
                    .any(|it| it.eq_ignore_ascii_case(key))
            };
            let places =
                entries.iter().filter(|(key, _)| matches!(key, Name::Fixed(key) if is_place(key)));
            places.for_each(|(_, place)| add_images(place, names));
        }
        _ => {}
    }
}

impl Suite {
    fn has_image(&self, name: &str) -> bool {
        let is_path = name.starts_with(['/', '~']) || name.contains("..");
        is_path
            || self
                .image_paths()
                .iter()
                .any(|paths| !images::named(name, paths.iter().map(String::as_str)).is_empty())
    }
}
