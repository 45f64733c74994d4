//! The commands that rewrite a container: `delete`, `replace`, `sort`, `split` and their like.

use super::Lower;
use super::build::{self, Options, text};
use super::chunk::{chunk_kind, unit_options};
use super::object::entity_kind;
use super::operator::property_operation;
use crate::sensetalk::ast::{Block, ChunkKind, Expr, Selection, StatementKind};
use crate::sensetalk::grammar::{Pair, Parts, Rule, first_word, words};
use crate::sensetalk::mistakes::{self, Lowered, Mistake};

impl<'t> Lower<'t> {
    pub(super) fn edit(&mut self, block: &mut Block, command: &Pair<'t>) -> Lowered<()> {
        let (at, mut parts) = (command.as_str(), Parts::of(command.clone()));
        match command.as_rule() {
            Rule::delete => self.delete(block, command, parts),
            Rule::replace => self.replace(block, command, parts),
            Rule::sort | Rule::reorder => self.reorder(block, at, parts),
            Rule::edit_properties => {
                let (verb, _noun) = (parts.required(), parts.required());
                let properties = self.value(parts.required())?;
                let destination = parts.required();
                let target = self.place(destination.clone())?;
                self.update(block, target, &destination, |this, current| {
                    Ok(this.operation(
                        at,
                        property_operation(words(&verb)),
                        vec![current, properties],
                    ))
                })
            }
            rule => {
                let written = parts.required();
                let target = self.changed_or_read(written.clone())?;
                self.update(block, target, &written, |this, current| match rule {
                    Rule::convert => this.converted(at, current, parts),
                    Rule::split => this.separated(at, "split text", current, parts),
                    _ => this.separated(at, "join items", current, parts),
                })
            }
        }
    }

    /// The operand of a command that takes a container or a value.
    fn changed_or_read(&mut self, pair: Pair<'t>) -> Lowered<Expr> {
        match pair.as_rule() {
            Rule::destination => self.value(Parts::of(pair).required()),
            _ => self.value(pair),
        }
    }

    fn separated(
        &mut self,
        at: &str,
        name: &'static str,
        value: Expr,
        mut parts: Parts<'t>,
    ) -> Lowered<Expr> {
        let mut options = Options::new();
        for key in ["delimiter", "keyDelimiter"] {
            options.extend(
                self.optional_value(parts.optional(Rule::concatenation))?.map(|it| (key, it)),
            );
        }
        if let Some(quotes) = parts.next() {
            options.push((
                "quotes",
                self.optional_value(Parts::of(quotes).next())?.unwrap_or(text("\"")),
            ));
        }
        Ok(self.operation_with(at, name, [value], options))
    }

    fn converted(&mut self, at: &str, value: Expr, mut parts: Parts<'t>) -> Lowered<Expr> {
        parts.skip_over(Rule::to);
        if let Some(unit) = parts.optional(Rule::measure_name) {
            return Ok(self.in_unit(value, &unit));
        }
        let mut operands = vec![value];
        for format in parts {
            operands.push(match format.as_rule() {
                Rule::time_format => Expr::Text(self.label(&format).to_lowercase()),
                _ => self.value(format)?,
            });
        }
        Ok(self.operation(at, "convert time", operands))
    }

    fn reorder(&mut self, block: &mut Block, at: &str, mut parts: Parts<'t>) -> Lowered<()> {
        parts.skip_over(Rule::verb_reorder);
        let mut options = Vec::new();
        while !matches!(parts.rule(), Some(Rule::unit | Rule::destination)) {
            options.push(parts.required());
        }
        let kind = parts.optional(Rule::unit).and_then(|unit| chunk_kind(unit.as_str()));
        let mut unit = build::unit(kind.unwrap_or(ChunkKind::Item));
        self.delimit(&mut unit, &mut parts)?;
        let destination = parts.required();
        let target = self.changed_or_read(destination.clone())?;
        // `sort the first 7 lines of x` sorts lines.
        if let (None, Expr::Chunk(chunk)) = (kind, &target)
            && !matches!(chunk.selection, Selection::One(_))
        {
            unit = chunk.unit.clone();
        }
        self.delimit(&mut unit, &mut parts)?;
        options.extend(parts);
        self.update(block, target, &destination, |this, current| match first_word(at) {
            "sort" => this.sorted(at, current, unit, options),
            "reverse" => {
                Ok(this.operation_with(at, "reverse chunks", [current], unit_options(unit)))
            }
            _ => Ok(this.operation_with(at, "shuffle chunks", [current], unit_options(unit))),
        })
    }

    fn delete(
        &mut self,
        block: &mut Block,
        command: &Pair<'t>,
        mut parts: Parts<'t>,
    ) -> Lowered<()> {
        let (at, all) = (command.as_str(), parts.clone());
        let first = parts.required();
        let statement = match first.as_rule() {
            Rule::variable | Rule::shared => StatementKind::Forget(self.assigned_variable(first)?),
            Rule::entry_kind => {
                let operands = vec![text(entity_kind(&first)), self.value(parts.required())?];
                StatementKind::Perform(self.perform(at, "delete entry", operands))
            }
            Rule::record_word if parts.skip_over(Rule::from) => StatementKind::Evaluate(
                self.limited(command, |this| this.records(at, "delete records", parts))?,
            ),
            Rule::record_word => {
                let record = self.value(parts.required())?;
                StatementKind::Perform(self.perform(at, "delete record", vec![record]))
            }
            Rule::sought
                if parts.peek().is_none()
                    && let Some(place) = Parts::of(first).optional(Rule::concatenation) =>
            {
                return self.change(block, place, StatementKind::Delete);
            }
            _ => return self.replace(block, command, all),
        };
        self.emit(block, statement);
        Ok(())
    }

    /// `replace`, and the `delete` that replaces a text with nothing.
    fn replace(&mut self, block: &mut Block, command: &Pair<'t>, parts: Parts<'t>) -> Lowered<()> {
        let (at, mut options) = (command.as_str(), Options::new());
        let (mut sought, mut new, mut edited) = (None, None, None);
        for option in parts {
            let slot = match option.as_rule() {
                Rule::sought => &mut sought,
                Rule::replacement if command.as_rule() == Rule::replace => &mut new,
                Rule::replacement => {
                    return Err(self.incomplete(&option, at, "`delete` has no replacement"));
                }
                Rule::edited => &mut edited,
                rule => {
                    self.add_option(
                        &mut options,
                        ("case", build::truth(rule == Rule::considering)),
                        &option,
                    )?;
                    continue;
                }
            };
            if slot.replace(option.clone()).is_some() {
                return Err(self.incomplete(
                    &option,
                    at,
                    "the command already has a part of this kind",
                ));
            }
        }
        let lacks = |this: &Self, what| this.incomplete(command, at, &format!("this lacks {what}"));
        let sought = sought.ok_or_else(|| lacks(self, "the text to look for"))?;
        let edited = edited.ok_or_else(|| lacks(self, "`in` and the container to change"))?;
        if new.is_none() && command.as_rule() == Rule::replace {
            return Err(lacks(self, "`with` and the new text"));
        }
        let old = self.sought(sought, &mut options)?;
        let new =
            self.optional_value(new.map(|new| Parts::of(new).required()))?.unwrap_or(text(""));
        let destination = Parts::of(edited).required();
        let target = self.measured(|this| this.term(Parts::of(destination.clone()).required()))?;
        self.update(block, target, &destination, |this, current| {
            Ok(this.operation_with(at, "replace text", [current, old, new], options))
        })
    }

    fn incomplete(&self, pair: &Pair, command: &str, message: &str) -> Mistake {
        Mistake { hint: mistakes::form(first_word(command)), ..self.mistake(pair, message) }
    }

    /// Gives the text to look for, and adds to `options` which of its occurrences are meant.
    fn sought(&mut self, sought: Pair<'t>, options: &mut Options) -> Lowered<Expr> {
        let mut parts = Parts::of(sought.clone());
        parts.skip_over(Rule::every);
        if let Some(Rule::several | Rule::ordinal) = parts.rule() {
            let mut key = "index";
            let value = self.limited(&sought, |this| {
                Ok(match this.ordinals(&mut parts)? {
                    Selection::First(count) => {
                        key = "first";
                        count
                    }
                    Selection::Last(count) => {
                        key = "last";
                        count
                    }
                    Selection::One(index) | Selection::Range(index, _) => index,
                })
            })?;
            options.push((key, value));
        }
        parts.skip_over(Rule::occurrences);
        if let Some(index) = parts.optional(Rule::index) {
            options.push(("index", self.index(index)?));
        }
        self.value(parts.required())
    }
}
