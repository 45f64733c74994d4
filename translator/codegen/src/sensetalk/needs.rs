//! What a script may ask of other scripts and of the runtime, as far as its text shows.
//!
//! A script's name can be computed, and then every script that it might be has to be translated.
//! Most scripts compute none, and this lets them compile only what they use.

use std::collections::BTreeSet;

use reenact_syntax::sensetalk::ast::{
    Access, Call, Expr, Handler, Name, Operation, Script, StatementKind, Store, Variable,
};
use reenact_syntax::sensetalk::builtins::{self, Kind};
use reenact_syntax::sensetalk::{self, Broken};
use reenact_syntax::{Diagnostics, Source};

use super::walk;

#[derive(Default)]
pub(super) struct Needs {
    /// Each of these may be a script or a folder of scripts.
    pub(super) names: BTreeSet<String>,
    /// Scripts that it runs with results of their own. They stay tests, since it passes if they fail.
    pub(super) tests: BTreeSet<String>,
    /// These may be scripts too, once anything sends a message to a computed receiver.
    pub(super) texts: BTreeSet<String>,
    pub(super) has_computed_receiver: bool,
    /// Messages sent to a computed receiver, which any script that handles them may be.
    pub(super) messages: BTreeSet<String>,
    pub(super) every_script: bool,
    pub(super) features: BTreeSet<&'static str>,
    /// It asks for the path of a script or of its suite.
    pub(super) location: bool,
}

impl Needs {
    pub(super) fn of(script: &Script) -> Self {
        let mut needs = Self::default();
        needs.script(script);
        needs
    }

    fn script(&mut self, script: &Script) {
        for handler in script.handlers.iter().chain([&script.initial]).chain(&script.properties) {
            Survey { needs: self, handler }.handler();
        }
    }
}

/// The text that `expr` is sure to be: a literal, or a word that nothing is stored in.
pub(super) fn literal<'a>(expr: &'a Expr, handler: &'a Handler) -> Option<&'a str> {
    match expr {
        Expr::Text(text) => Some(text),
        Expr::Variable(Variable::Local(id)) => {
            let local = &handler.locals[id.0];
            let is_word = !local.assigned && !local.hidden;
            (is_word && builtins::predefined(&local.name).is_none()).then_some(&local.name)
        }
        _ => None,
    }
}

fn is_among(name: &str, names: &[&str]) -> bool {
    names.iter().any(|known| known.eq_ignore_ascii_case(&name.replace(' ', "")))
}

struct Survey<'a> {
    needs: &'a mut Needs,
    handler: &'a Handler,
}

impl Survey<'_> {
    fn handler(&mut self) {
        let handler = self.handler;
        walk::expressions(handler, &mut |expr| self.expression(expr));
        walk::statements(&handler.body, &mut |statement| match &statement.kind {
            StatementKind::Command(call) => self.call(call, Kind::Command),
            StatementKind::Perform(operation) => self.operation(operation),
            StatementKind::Put(store) | StatementKind::Insert(store) => self.store(store),
            StatementKind::Do(text) => self.code(text, &|it| sensetalk::parse_statements(it).ok()),
            StatementKind::Pass(pass) => pass.original_to.iter().for_each(|it| self.object(it)),
            StatementKind::Send { message, receiver, .. } => {
                self.code(message, &|it| sensetalk::parse_message(it).ok());
                let name = literal(message, handler).and_then(|it| it.split_whitespace().next());
                let name = Name::Fixed(name.unwrap_or_default().to_owned());
                let arguments = Default::default();
                self.call(&Call { receiver: receiver.clone(), name, arguments }, Kind::Command);
            }
            _ => {}
        });
    }

    fn expression(&mut self, expr: &Expr) {
        const LONGEST_NAME: usize = 260;
        match expr {
            _ if let Some(text) = literal(expr, self.handler) => {
                self.needs.texts.extend((text.len() <= LONGEST_NAME).then(|| text.to_owned()));
            }
            Expr::Setting(name) => self.message(name, Kind::Function),
            Expr::Call(call) => self.call(call, Kind::Function),
            Expr::Operation(operation) => self.operation(operation),
            Expr::Property(property) if let Name::Fixed(name) = &property.name => {
                let paths = ["longName", "longId", "folder", "directory"];
                self.needs.location |= is_among(name, &paths);
                if property.access == Access::Unified {
                    self.message(name, Kind::Function);
                    // `row.value` is nearly always a key.
                    let is_key = name.eq_ignore_ascii_case("value") && property.object.is_stored();
                    self.needs.has_computed_receiver |= is_key;
                    if !is_key {
                        self.first_argument(name, &property.object);
                    }
                }
            }
            Expr::PropertyList(entries) => {
                for (key, value) in entries {
                    if let Name::Fixed(key) = key {
                        self.special_property(key, value);
                    }
                }
            }
            _ => {}
        }
    }

    fn store(&mut self, store: &Store) {
        let mut place = &store.place;
        while let Expr::Chunk(chunk) = place {
            place = &chunk.source;
        }
        match place {
            Expr::Property(property) if let Name::Fixed(key) = &property.name => {
                self.special_property(key, &store.value);
                self.needs.has_computed_receiver |=
                    literal(&property.object, self.handler).is_some();
            }
            Expr::Setting(name) if is_among(name, &["backScripts", "frontScripts"]) => {
                self.object(&store.value);
            }
            _ => {}
        }
    }

    fn special_property(&mut self, key: &str, value: &Expr) {
        match (value, key.to_ascii_lowercase().replace(' ', "").as_str()) {
            (_, "helpers" | "earlyhelpers" | "prototype") => self.object(value),
            (_, "astextformat") => self.template(value),
            (_, "aslistexpression") => self.code(value, &|it| sensetalk::parse_expression(it).ok()),
            (Expr::Text(text), "script") => {
                let (source, unreported) = (Source::new("", text), &mut Diagnostics::default());
                self.needs.script(&sensetalk::parse_script(&source, Broken::Defer, unreported));
            }
            (_, "script") => self.anything(),
            _ => {}
        }
    }

    fn call(&mut self, call: &Call, kind: Kind) {
        let first = call.receiver.as_ref().or(call.arguments.values.first());
        let Name::Fixed(name) = &call.name else {
            return match call.receiver.as_ref().and_then(|it| literal(it, self.handler)) {
                Some(script) => _ = self.needs.names.insert(script.to_owned()),
                None => self.anything(),
            };
        };
        self.message(name, kind);
        first.inspect(|first| self.first_argument(name, first));
        match call.receiver.as_ref().map(|it| literal(it, self.handler)) {
            None => {}
            Some(Some(script)) => _ = self.needs.names.insert(script.to_owned()),
            Some(None) => {
                self.needs.has_computed_receiver = true;
                if kind == Kind::Command || builtins::find(kind, name).is_none() {
                    self.needs.messages.insert(name.to_lowercase());
                }
            }
        }
    }

    fn message(&mut self, name: &str, kind: Kind) {
        self.needs.location |= is_among(name, &["resourcePath", "suiteInfo", "target"]);
        match builtins::find(kind, name) {
            Some(builtin) => self.needs.features.extend(builtin.feature),
            None => _ = self.needs.names.insert(name.to_owned()),
        }
    }

    /// The built-ins that take a script's name, or text to evaluate.
    fn first_argument(&mut self, function: &str, argument: &Expr) {
        match function.to_ascii_lowercase().as_str() {
            "runwithnewresults" if let Some(name) = literal(argument, self.handler) => {
                self.needs.tests.insert(name.to_owned());
            }
            "runwithnewresults" => self.needs.every_script = true,
            "run" | "handlernames" => self.object(argument),
            "value" if !matches!(argument, Expr::Number(_)) => {
                self.code(argument, &|it| sensetalk::parse_expression(it).ok());
            }
            "merge" => self.template(argument),
            "asobject" | "aslist" => self.needs.has_computed_receiver = true,
            _ => {}
        }
    }

    fn operation(&mut self, Operation { name, operands }: &Operation) {
        self.needs.features.extend(builtins::find(Kind::Operation, name).and_then(|it| it.feature));
        let objects = match (*name, &**operands) {
            ("object" | "start using" | "stop using", [object, ..]) => std::slice::from_ref(object),
            ("exists", [Expr::Text(kind), name @ ..]) if kind == "object" => name,
            ("helped by", [_, helpers @ ..]) => helpers,
            _ => &[],
        };
        objects.iter().for_each(|object| self.object(object));
    }

    /// An expression that stands where an object, or a list of them, is due.
    fn object(&mut self, expr: &Expr) {
        match expr {
            _ if let Some(name) = literal(expr, self.handler) => {
                _ = self.needs.names.insert(name.to_owned());
            }
            Expr::List(objects) => objects.iter().for_each(|object| self.object(object)),
            Expr::Constant(_) | Expr::PropertyList(_) => {}
            Expr::Operation(Operation { name: "object" | "new object" | "helped by", .. }) => {}
            _ => self.needs.every_script = true,
        }
    }

    fn template(&mut self, text: &Expr) {
        self.code(text, &|it| sensetalk::parse_template(it, "[[", "]]").ok());
    }

    /// Text that is run. Its words may be variables of this handler, so each receiver is computed.
    fn code(&mut self, text: &Expr, parse: &dyn Fn(&str) -> Option<Handler>) {
        let Some(text) = literal(text, self.handler) else { return self.anything() };
        if let Some(mut parsed) = parse(text) {
            for local in &mut parsed.locals {
                let outer =
                    self.handler.locals.iter().find(|it| it.name.eq_ignore_ascii_case(&local.name));
                local.assigned |= outer.is_some_and(|outer| outer.assigned);
            }
            Survey { needs: self.needs, handler: &parsed }.handler();
        }
    }

    fn anything(&mut self) {
        self.needs.every_script = true;
        self.needs.features.extend(builtins::ALL.iter().filter_map(|builtin| builtin.feature));
    }
}
