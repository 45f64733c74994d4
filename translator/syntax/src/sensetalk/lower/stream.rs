//! The commands for files, sockets, processes and URLs.

use super::Lower;
use super::build::{self, Options, text};
use super::object::entity_kind;
use crate::sensetalk::ast::{Block, Constant, Expr, Placement, Role, StatementKind};
use crate::sensetalk::grammar::{Pair, Parts, Rule, first_word, words};
use crate::sensetalk::mistakes::{self, Lowered, Mistake};

impl<'t> Lower<'t> {
    pub(super) fn stream_command(&mut self, block: &mut Block, command: &Pair<'t>) -> Lowered<()> {
        let (at, mut parts) = (command.as_str(), Parts::of(command.clone()));
        let statement = match command.as_rule() {
            Rule::open => self.open(at, parts)?,
            Rule::close => {
                let closed = parts.required();
                let (name, operands) = match words(&closed) {
                    _ if closed.as_rule() == Rule::stream => ("close stream", self.stream(closed)?),
                    "all sockets" => ("close all", vec![text("socket")]),
                    "all processes" => ("close all", vec![text("process")]),
                    _ => ("close all", vec![text("file")]),
                };
                StatementKind::Perform(self.perform(at, name, operands))
            }
            Rule::read => return self.read(block, command, parts),
            Rule::write => self.write(at, parts)?,
            Rule::seek => {
                let name = self.value(parts.required())?;
                let (_to, position) = (parts.required(), parts.required());
                let (position, origin) = match position.as_rule() {
                    Rule::source_end => (Expr::Number(0.0), Some("end")),
                    _ => (self.value(position)?, parts.next().map(|it| first_word(it.as_str()))),
                };
                let origin =
                    origin.map(|it| ("from", text(if it == "beginning" { "start" } else { it })));
                self.perform_with(at, "seek stream", [name, position], origin.into_iter().collect())
            }
            Rule::post => {
                let multipart = parts.optional(Rule::multipart);
                let mut data = self.value(parts.required())?;
                if let Some(multipart) = multipart {
                    self.mention(Role::Function, "multipartMIME", multipart.as_str());
                    data = build::function("multipartMIME", vec![data]);
                }
                let (_to, address) = (parts.required(), self.value(parts.required())?);
                let headers = self.headers(&mut parts)?;
                let value = self.operation_with(at, "post url", [data, address], headers);
                StatementKind::Bind { variable: self.scope.it(), value }
            }
            _ => self.entry_command(command, parts)?,
        };
        self.emit(block, statement);
        Ok(())
    }

    /// The kind of a stream, and its name.
    fn stream(&mut self, stream: Pair<'t>) -> Lowered<Vec<Expr>> {
        let mut parts = Parts::of(stream);
        let kind = match words(&parts.required()) {
            "stdin" => "input",
            "stdout" => "output",
            "stderr" => "error",
            kind => kind,
        };
        Ok(vec![text(kind), self.optional_value(parts.next())?.unwrap_or(text(""))])
    }

    fn position(&mut self, position: Pair<'t>) -> Lowered<Expr> {
        if position.as_rule() == Rule::source_end {
            Ok(Expr::Constant(Constant::End))
        } else {
            self.value(position)
        }
    }

    fn data_type(&self, written: &Pair) -> Expr {
        let name = self.tokens.slice(self.span(written)).to_lowercase();
        Expr::Text(name.split_whitespace().collect::<Vec<_>>().join(" ").replace(" - ", "-"))
    }

    fn open(&mut self, at: &str, mut parts: Parts<'t>) -> Lowered<StatementKind> {
        let (name, key, operands) = match parts.optional(Rule::stream) {
            Some(stream) => ("open stream", "options", self.stream(stream)?),
            None => ("open application", "with", vec![self.value(parts.required())?]),
        };
        let mut options = Options::new();
        options.extend(parts.optional(Rule::mode).map(|mode| ("mode", text(words(&mode)))));
        options.extend(self.optional_value(parts.next())?.map(|value| (key, value)));
        Ok(self.perform_with(at, name, operands, options))
    }

    fn read(&mut self, block: &mut Block, command: &Pair<'t>, parts: Parts<'t>) -> Lowered<()> {
        let (mut stream, mut destination, mut options) = (None, None, Options::new());
        for option in parts {
            let mut inner = Parts::of(option.clone());
            let entry = match option.as_rule() {
                Rule::read_from if stream.is_none() => {
                    stream = Some(self.stream(inner.required())?);
                    continue;
                }
                Rule::read_into if destination.is_none() => {
                    destination = inner.next();
                    continue;
                }
                Rule::read_at => ("at", self.value(inner.required())?),
                Rule::read_until => ("until", self.position(inner.required())?),
                Rule::read_timeout => ("timeout", self.value(inner.required())?),
                Rule::read_amount => {
                    let count = self.optional_value(inner.optional(Rule::index))?;
                    self.add_option(
                        &mut options,
                        ("count", count.unwrap_or(Expr::Number(1.0))),
                        &option,
                    )?;
                    let Some(kind) = inner.next() else { continue };
                    ("type", self.data_type(&kind))
                }
                _ => {
                    return Err(
                        self.mistake(&option, "the command already has an option of this kind")
                    );
                }
            };
            self.add_option(&mut options, entry, &option)?;
        }
        let stream = stream.ok_or_else(|| Mistake {
            hint: mistakes::form("read"),
            ..self.mistake(command, "this lacks `from` and what to read")
        })?;
        let value = self.operation_with(command.as_str(), "read stream", stream, options);
        if let Some(destination) = destination {
            return self.put_into(block, value, Placement::Into, None, destination);
        }
        let variable = self.scope.it();
        self.emit(block, StatementKind::Bind { variable, value });
        Ok(())
    }

    fn write(&mut self, at: &str, mut parts: Parts<'t>) -> Lowered<StatementKind> {
        let mut value = self.value(parts.required())?;
        while let Some(conversion) = parts.optional(Rule::conversion) {
            self.grow(conversion.as_str())?;
            value = self.postfix(value, conversion)?;
        }
        let kind = parts.optional(Rule::data_type).map(|kind| ("type", self.data_type(&kind)));
        parts.skip_over(Rule::to);
        let mut operands = self.stream(parts.required())?;
        operands.push(value);
        let position = parts.next().map(|position| self.position(position)).transpose()?;
        let options = position.map(|position| ("at", position)).into_iter().chain(kind).collect();
        Ok(self.perform_with(at, "write stream", operands, options))
    }

    /// `create`, `rename`, `copy`, `move`, `zip` and `unzip`.
    fn entry_command(
        &mut self,
        command: &Pair<'t>,
        mut parts: Parts<'t>,
    ) -> Lowered<StatementKind> {
        let (at, verb) = (command.as_str(), first_word(command.as_str()));
        parts.skip_over(Rule::verb_transfer);
        let mut operands =
            vec![text(entity_kind(&parts.required())), self.value(parts.required())?];
        let mut destination = None;
        if let Some(preposition) =
            parts.optional(Rule::to).or_else(|| parts.optional(Rule::preposition))
        {
            let is_folder =
                parts.optional(Rule::entry_kind).is_some_and(|it| entity_kind(&it) == "folder");
            let preposition =
                if is_folder && words(&preposition) == "to" { "into" } else { words(&preposition) };
            destination = Some((preposition, self.value(parts.required())?));
        }
        let written_options = parts.next();
        let properties =
            self.optional_value(written_options.clone().map(|it| Parts::of(it).required()))?;
        let mut options: Options = properties.map(|it| ("properties", it)).into_iter().collect();
        let name = match verb {
            "create" => "create entry",
            "zip" => "zip entry",
            "unzip" => "unzip entry",
            _ => {
                let (Some((preposition, destination)), None) = (destination, written_options)
                else {
                    let message = format!("`{verb}` takes a name and a destination");
                    return Err(Mistake {
                        hint: mistakes::form(verb),
                        ..self.mistake(command, message)
                    });
                };
                operands.extend([text(preposition), destination]);
                let name = match verb {
                    "copy" => "copy entry",
                    "move" => "move entry",
                    _ => "rename entry",
                };
                return Ok(StatementKind::Perform(self.perform(at, name, operands)));
            }
        };
        options.extend(destination.map(|(_, destination)| ("to", destination)));
        Ok(self.perform_with(at, name, operands, options))
    }
}
