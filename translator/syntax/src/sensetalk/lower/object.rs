//! Phrases about properties, objects, files, trees, records and references.

use super::Lower;
use super::build::{self, Options, function, local, not_if, text};
use super::chunk::{chunk_kind, unit_options};
use super::operator::is_negated;
use crate::sensetalk::ast::{Access, Call, ChunkKind, Expr, Name, Property, Relation, Role};
use crate::sensetalk::grammar::{Pair, Parts, Rule, words};
use crate::sensetalk::mistakes::Lowered;

/// `the NAME of file x` is about the file itself for these, and about its text for all others.
const FILE_PROPERTIES: &[&str] = &[
    "name",
    "short name",
    "long name",
    "display name",
    "folder",
    "directory",
    "size",
    "creation date",
    "modification date",
    "permissions",
    "owner permissions",
    "group permissions",
    "other permissions",
    "locked",
    "immutable",
    "entry type",
    "type code",
    "creator code",
    "owner name",
    "group name",
    "owner id",
    "group id",
    "link destination",
];

/// `file`, `folder`, `link`, `url` or `object`.
pub(super) fn entity_kind<'t>(kind: &Pair<'t>) -> &'t str {
    match words(kind) {
        "directory" => "folder",
        kind => kind,
    }
}

/// The kind and the remaining parts of a factor that is `file x` or the like and nothing else.
fn entity<'t>(factor: &Pair<'t>) -> Option<(&'t str, Parts<'t>)> {
    let entity = Parts::of(factor.clone()).optional(Rule::entity)?;
    let is_all = entity.as_str() == factor.as_str().trim_start_matches("the ");
    let mut parts = Parts::of(is_all.then_some(entity)?);
    Some((entity_kind(&parts.required()), parts))
}

impl<'t> Lower<'t> {
    pub(super) fn object_phrase(&mut self, phrase: &Pair<'t>) -> Lowered<Expr> {
        let (at, mut parts) = (phrase.as_str(), Parts::of(phrase.clone()));
        Ok(match phrase.as_rule() {
            Rule::label_of | Rule::short_length => self.label_of(at, parts)?,
            Rule::property => {
                let name = self.key(parts.required())?;
                self.property_of(name, Access::Property, parts)?
            }
            Rule::entity | Rule::whole_entity => self.entity(at, parts)?,
            Rule::there_is => {
                let is_negated = is_negated(&mut parts) != parts.skip_over(Rule::no);
                not_if(is_negated, self.exists(parts.required())?)
            }
            Rule::new => self.new_object(at, parts)?,
            Rule::reference => {
                let target = self.nested(at, |this| this.signed(&mut parts))?;
                Expr::Reference(Box::new(self.referenced(target, phrase)?))
            }
            Rule::referent => {
                let holder = self.factor(parts.required())?;
                Expr::Referent(Box::new(holder))
            }
            Rule::node => {
                let is_all = parts.skip_over(Rule::every) || at.starts_with("nodes ");
                let (path, tree) = (self.factor(parts.required())?, self.factor(parts.required())?);
                self.operation(at, if is_all { "all nodes" } else { "node" }, vec![tree, path])
            }
            Rule::table => {
                let operands = self.factors(parts)?;
                self.operation(at, "table", operands)
            }
            _ => self.selected_records(at, parts)?,
        })
    }

    fn label_of(&mut self, at: &str, mut parts: Parts<'t>) -> Lowered<Expr> {
        let key = parts.required();
        let label = words(&key);
        if let Some(arguments) = parts.optional(Rule::parens) {
            let (name, arguments) = (self.key(key)?, self.arguments_in(&arguments)?);
            let receiver = Some(self.factor(parts.required())?);
            self.nothing_left(&parts)?;
            return Ok(Expr::Call(Box::new(Call { receiver, name, arguments })));
        }
        let has_overlap = parts.clone().nth(1).is_some_and(|it| it.as_rule() == Rule::overlap);
        if has_overlap || label.starts_with("unique ") {
            return self.selected_parts(at, label, parts);
        }
        if let Some((kind @ ("file" | "folder" | "link"), mut path)) = parts.peek().and_then(entity)
            && let Some(name) = file_property(label)
        {
            let path = self.nested(at, |this| this.signed(&mut path))?;
            parts.next();
            self.nothing_left(&parts)?;
            return Ok(self.operation(at, "file property", vec![text(kind), path, text(name)]));
        }
        let name = self.key(key)?;
        self.scope.may_call(&name);
        self.property_of(name, Access::Unified, parts)
    }

    fn property_of(&mut self, name: Name, access: Access, mut parts: Parts<'t>) -> Lowered<Expr> {
        let object = self.factor(parts.required())?;
        let arguments = match parts.next().map(|with| Parts::of(with).required()) {
            Some(list) if list.as_str() == "() " => self.nested(list.as_str(), |this| {
                this.arguments_in(&list).map(|arguments| arguments.values)
            })?,
            Some(only) => vec![self.factor(only)?],
            None => Vec::new(),
        };
        Ok(Expr::Property(Box::new(Property { object, name, access, arguments })))
    }

    /// `the unique items of x`, and `the items of x that are not in y`.
    fn selected_parts(&mut self, at: &str, label: &str, mut parts: Parts<'t>) -> Lowered<Expr> {
        let source = parts.required();
        let Some(kind) = chunk_kind(label.trim_start_matches("unique ")) else {
            let message = "only items, words, lines or characters can be selected in this way";
            return Err(self.mistake(&source, message));
        };
        let (unit, all) = (build::unit(kind), self.scope.hidden("source"));
        let value = self.factor(source.clone())?;
        let other = parts.optional(Rule::overlap).map(Parts::of);
        self.nothing_left(&parts)?;
        let (element, index) = (self.scope.hidden("each"), self.scope.hidden("repeatIndex"));
        let mut conditions = Vec::new();
        if label.starts_with("unique ") {
            let operands = [local(element), local(all)];
            let first =
                self.operation_with(at, "chunk number", operands, unit_options(unit.clone()));
            conditions.push(build::compare(first, Relation::Equal, local(index)));
        }
        let mut bound = vec![(all, value)];
        if let Some(mut other) = other {
            let is_excluded = other.required().as_rule() == Rule::excluded;
            let others = self.scope.hidden("others");
            bound.push((others, self.factor(other.required())?));
            let operands = [local(element), local(others)];
            let is_among =
                self.operation_with(at, "is among", operands, unit_options(unit.clone()));
            conditions.push(not_if(is_excluded, is_among));
        }
        let selected = super::each::selection(unit, local(all), element, index, conditions);
        Ok(bound.into_iter().rfold(selected, |body, (id, value)| build::with(id, value, body)))
    }

    fn entity(&mut self, at: &str, mut parts: Parts<'t>) -> Lowered<Expr> {
        let kind = parts.required();
        // `folder(x)` is the function, which gives the folder that holds `x`.
        let is_call = self.tokens.text[self.span(&kind).end()..].starts_with('(');
        let name = match parts.optional(Rule::concatenation) {
            Some(name) => self.value(name)?,
            None => self.nested(at, |this| this.signed(&mut parts))?,
        };
        Ok(match entity_kind(&kind) {
            "url" => {
                let headers = self.headers(&mut parts)?;
                self.operation_with(at, "url", [name], headers)
            }
            _ if let Some(headers) = parts.peek() => {
                return Err(self.mistake(headers, "only a URL has headers"));
            }
            "file" => self.operation(at, "file", vec![name]),
            "object" => self.operation(at, "object", vec![name]),
            _ if is_call => {
                self.mention(Role::Function, words(&kind), kind.as_str());
                function(words(&kind), vec![name])
            }
            _ => name,
        })
    }

    pub(super) fn headers(&mut self, parts: &mut Parts<'t>) -> Lowered<Options> {
        let headers = parts.optional(Rule::headers).map(|headers| Parts::of(headers).required());
        Ok(self.optional_value(headers)?.map(|headers| ("headers", headers)).into_iter().collect())
    }

    pub(super) fn exists(&mut self, factor: Pair<'t>) -> Lowered<Expr> {
        let at = factor.as_str();
        if let Some((kind, mut name)) = entity(&factor).filter(|(kind, _)| *kind != "url") {
            let name = self.nested(at, |this| this.signed(&mut name))?;
            return Ok(self.operation(at, "exists", vec![text(kind), name]));
        }
        match self.factor(factor.clone())? {
            place @ (Expr::Variable(_) | Expr::Property(_)) => Ok(Expr::Exists(Box::new(place))),
            Expr::Operation(file) if matches!(file.name, "file" | "object") => {
                let operands = std::iter::once(text(file.name)).chain(file.operands).collect();
                Ok(self.operation(at, "exists", operands))
            }
            _ => Err(self.mistake(
                &factor,
                "only a file, a folder, an object, a property or a variable can be said to exist",
            )),
        }
    }

    fn new_object(&mut self, at: &str, mut parts: Parts<'t>) -> Lowered<Expr> {
        let is_empty = parts.skip_over(Rule::empty);
        let prototype = parts.required();
        let mut options = Options::new();
        if words(&prototype) != "object" {
            options.push(("prototype", self.nested(at, |this| this.term(prototype))?));
        }
        options.extend(is_empty.then(|| ("empty", build::truth(true))));
        if let Some(properties) = parts.optional(Rule::factor) {
            options.push(("properties", self.factor(properties)?));
        }
        if let Some(helpers) = parts.next() {
            options.push(("helpers", Expr::List(self.factors(Parts::of(helpers))?)));
        }
        Ok(self.operation_with(at, "new object", [], options))
    }

    fn selected_records(&mut self, at: &str, mut parts: Parts<'t>) -> Lowered<Expr> {
        if let Some(noun) = parts.optional(Rule::record_word) {
            return self.records(
                at,
                if words(&noun) == "record" { "record" } else { "records" },
                parts,
            );
        }
        let selection = self.ordinals(&mut parts)?;
        parts.skip_over(Rule::record_word);
        let records = self.records(at, "records", parts)?;
        Ok(build::chunk(selection, build::unit(ChunkKind::ListItem), records))
    }

    /// `parts` is the source, and maybe a condition on its columns, which are known only when it runs.
    pub(super) fn records(
        &mut self,
        at: &str,
        name: &'static str,
        mut parts: Parts<'t>,
    ) -> Lowered<Expr> {
        let source = self.factor(parts.required())?;
        let mut options = Options::new();
        if let Some(filter) = parts.next() {
            let condition = Parts::of(filter).required();
            options.push(("where", text(self.tokens.slice(self.span(&condition)))));
            self.nested(at, |this| this.value(condition))?;
            self.scope.handler.evaluates_text = true;
        }
        Ok(self.operation_with(at, name, [source], options))
    }
}

/// The standard spelling of a file property, which may also be written as one word.
fn file_property(label: &str) -> Option<&'static str> {
    let letters = |name: &str| name.replace(' ', "");
    FILE_PROPERTIES.iter().copied().find(|name| letters(name) == letters(label))
}
