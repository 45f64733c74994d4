//! The commands that store, calculate, wait and throw.

use super::Lower;
use super::build::{self, Options, local, text};
use super::operator::property_operation;
use crate::Span;
use crate::sensetalk::ast::{
    Arithmetic, Block, ChunkKind, Expr, Loop, Nesting, Operation, Placement, Relation, Selection,
    Statement, StatementKind, Store, Variable,
};
use crate::sensetalk::builtins::Property;
use crate::sensetalk::grammar::{Pair, Parts, Rule, first_word, words};
use crate::sensetalk::mistakes::Lowered;

/// `set` takes these for the property even without `the`.
const SET_WITHOUT_THE: [Property; 4] = [
    Property::NumberFormat,
    Property::ItemDelimiter,
    Property::LineDelimiter,
    Property::WordDelimiter,
];

fn nesting(parts: &mut Parts) -> Option<Nesting> {
    let written = parts.optional(Rule::nesting)?;
    Some(if words(&written) == "nested" { Nesting::Nested } else { Nesting::ItemByItem })
}

fn placement(written: &Pair) -> Placement {
    match words(written) {
        "before" => Placement::Before,
        "after" => Placement::After,
        _ => Placement::Into,
    }
}

/// What is written as data shows as hexadecimal digits, and other data as text.
fn displayed(value: Expr) -> Expr {
    let is_bytes = matches!(&value, Expr::Chunk(chunk) if chunk.unit.kind == ChunkKind::Byte);
    if !is_bytes && !build::calls(&value, "asData") {
        return value;
    }
    Expr::Operation(Operation { name: "show data", operands: vec![value] })
}

impl<'t> Lower<'t> {
    /// A statement that has no block.
    pub(super) fn command(&mut self, block: &mut Block, command: Pair<'t>) -> Lowered<()> {
        let (at, mut parts) = (command.as_str(), Parts::of(command.clone()));
        let kind = match command.as_rule() {
            Rule::command => self.plain_command(parts)?,
            Rule::put => return self.put(block, parts),
            Rule::set | Rule::let_be => return self.set(block, parts),
            Rule::store => {
                let value = self.value(parts.required())?;
                return self.put_into(block, value, Placement::Into, None, parts.required());
            }
            Rule::get => {
                let value = self.value(parts.required())?;
                StatementKind::Bind { variable: self.scope.it(), value }
            }
            Rule::add | Rule::subtract => return self.add_or_subtract(block, at, parts),
            Rule::scale_by => {
                let is_division = words(&parts.required()) == "divide";
                let operator = if is_division { Arithmetic::Divide } else { Arithmetic::Multiply };
                let (destination, _by) = (parts.required(), parts.required());
                let operand = self.value(parts.required())?;
                return self.calculate(block, operator, operand, destination);
            }
            Rule::insert => return self.insert(block, at, parts),
            Rule::take => return self.take(block, parts),
            Rule::turn => {
                let (first, second) = (parts.required(), parts.required());
                let is_switch_first = first.as_rule() == Rule::switch;
                let (switch, place) =
                    if is_switch_first { (first, second) } else { (second, first) };
                let value = build::truth(words(&switch) == "on");
                return self.put_into(block, value, Placement::Into, None, place);
            }
            Rule::wait => self.wait(at, parts)?,
            Rule::throw => {
                let arguments = self.items(&mut parts)?.arguments;
                StatementKind::Perform(self.perform(at, "throw", arguments.values))
            }
            Rule::assert => return self.assert(block, at, parts),
            Rule::reset_random => {
                let seed = self.optional_value(parts.next())?.map(|seed| ("seed", seed));
                self.perform_with(at, "reset random", [], seed.into_iter().collect())
            }
            Rule::update => {
                let (_noun, record) = (parts.required(), self.value(parts.required())?);
                StatementKind::Perform(self.perform(at, "update record", vec![record]))
            }
            Rule::declaration => return self.declaration(parts),
            Rule::params => return self.params(&command),
            Rule::return_value => StatementKind::Return(self.optional_value(parts.next())?),
            Rule::run
            | Rule::send
            | Rule::do_text
            | Rule::pass
            | Rule::message
            | Rule::path_change => self.message_command(&command)?,
            Rule::delete
            | Rule::replace
            | Rule::sort
            | Rule::reorder
            | Rule::split
            | Rule::join
            | Rule::convert
            | Rule::edit_properties => return self.edit(block, &command),
            Rule::ask => self.ask(at, parts)?,
            _ => return self.stream_command(block, &command),
        };
        self.emit(block, kind);
        Ok(())
    }

    pub(super) fn perform_with(
        &mut self,
        at: &str,
        name: &'static str,
        operands: impl Into<Vec<Expr>>,
        options: Options,
    ) -> StatementKind {
        let mut operands = operands.into();
        operands.push(build::options(options));
        StatementKind::Perform(self.perform(at, name, operands))
    }

    fn put(&mut self, block: &mut Block, mut parts: Parts<'t>) -> Lowered<()> {
        const RULE_LENGTH: usize = 33;
        let mut values = match parts.optional(Rule::ruler) {
            Some(rule) => vec![Expr::Text(words(&rule).repeat(RULE_LENGTH))],
            None => self.items(&mut parts)?.arguments.values,
        };
        let nesting = nesting(&mut parts);
        let Some(preposition) = parts.next() else {
            let shown = values.into_iter().map(displayed).collect();
            self.emit(block, StatementKind::Display(shown));
            return Ok(());
        };
        let Some(value) = values.pop() else {
            return Err(self.mistake(&preposition, "expected a value to put"));
        };
        self.put_into(block, value, placement(&preposition), nesting, parts.required())
    }

    pub(super) fn put_into(
        &mut self,
        block: &mut Block,
        value: Expr,
        placement: Placement,
        nesting: Option<Nesting>,
        destination: Pair<'t>,
    ) -> Lowered<()> {
        let value = match placement {
            Placement::Into => self.destructure(block, value, &destination)?,
            _ => Some(value),
        };
        value.map_or(Ok(()), |value| {
            self.store(block, value, destination, |value, place| {
                StatementKind::Put(Store { value, placement, place, nesting })
            })
        })
    }

    fn set(&mut self, block: &mut Block, mut parts: Parts<'t>) -> Lowered<()> {
        let destination = parts.required();
        parts.skip_over(Rule::becomes);
        let value = self.value(parts.required())?;
        let name = words(&destination);
        self.put_into(block, value, Placement::Into, nesting(&mut parts), destination)?;
        if let Some(property) =
            SET_WITHOUT_THE.iter().find(|it| it.name().eq_ignore_ascii_case(name))
        {
            let value = Expr::Variable(self.scope.variable(name));
            self.emit(
                block,
                build::put(value, Placement::Into, Expr::Setting(property.name().to_owned())),
            );
        }
        Ok(())
    }

    fn add_or_subtract(
        &mut self,
        block: &mut Block,
        at: &str,
        mut parts: Parts<'t>,
    ) -> Lowered<()> {
        let is_properties = parts.skip_over(Rule::properties);
        let is_record = parts.skip_over(Rule::record_word);
        let value = self.value(parts.required())?;
        let (_preposition, destination) = (parts.required(), parts.required());
        if is_properties {
            let target = self.place(destination.clone())?;
            return self.update(block, target, &destination, |this, current| {
                Ok(this.operation(at, property_operation("add"), vec![current, value]))
            });
        }
        if is_record {
            let source = self.value(Parts::of(destination).required())?;
            let operation = self.perform(at, "add record", vec![value, source]);
            self.emit(block, StatementKind::Perform(operation));
            return Ok(());
        }
        let operator = if first_word(at) == "add" { Arithmetic::Add } else { Arithmetic::Subtract };
        self.calculate(block, operator, value, destination)
    }

    fn calculate(
        &mut self,
        block: &mut Block,
        operator: Arithmetic,
        operand: Expr,
        destination: Pair<'t>,
    ) -> Lowered<()> {
        self.store(block, operand, destination, |operand, place| StatementKind::Calculate {
            operator,
            place,
            operand,
        })
    }

    fn insert(&mut self, block: &mut Block, at: &str, mut parts: Parts<'t>) -> Lowered<()> {
        let (_verb, value) = (parts.required(), self.value(parts.required())?);
        let nesting = nesting(&mut parts);
        let (placement, destination) = (placement(&parts.required()), parts.required());
        if destination.as_rule() == Rule::path_end {
            let operation = self.perform(at, "start using", vec![value, text(words(&destination))]);
            self.emit(block, StatementKind::Perform(operation));
            return Ok(());
        }
        self.store(block, value, destination, |value, place| {
            StatementKind::Insert(Store { value, placement, place, nesting })
        })
    }

    /// `pop` takes the last item of a list, and `pull` the first.
    fn take(&mut self, block: &mut Block, mut parts: Parts<'t>) -> Lowered<()> {
        let position = Expr::Number(if words(&parts.required()) == "pop" { -1.0 } else { 1.0 });
        let list = self.place(parts.required())?;
        let item = build::chunk(Selection::One(position), build::unit(ChunkKind::ListItem), list);
        let taken = self.scope.hidden("taken");
        self.emit(block, build::bind(taken, item.clone()));
        self.emit(block, StatementKind::Delete(item));
        if let Some(destination) = parts.next() {
            return self.put_into(block, local(taken), Placement::Into, None, destination);
        }
        let variable = self.scope.it();
        self.emit(block, StatementKind::Bind { variable, value: local(taken) });
        Ok(())
    }

    fn wait(&mut self, at: &str, mut parts: Parts<'t>) -> Lowered<StatementKind> {
        let first = parts.required();
        let Some(condition) = self.optional_value(parts.next())? else {
            let seconds = self.value(first)?;
            return Ok(StatementKind::Perform(self.perform(at, "wait", vec![seconds])));
        };
        let condition = build::not_if(first.as_rule() == Rule::until, condition);
        let poll = StatementKind::Perform(self.perform(at, "poll", Vec::new()));
        let body = vec![Statement { kind: poll, line: self.line, span: Span::default() }];
        let kind = Loop::While { condition, at_least_once: false };
        Ok(StatementKind::Repeat { kind, index: None, body })
    }

    fn assert(&mut self, block: &mut Block, at: &str, mut parts: Parts<'t>) -> Lowered<()> {
        let written = parts.required();
        let source = text(self.tokens.slice(self.span(&written)));
        let mut condition = self.value(written)?;
        let mut options = Options::new();
        options.extend(parts.optional(Rule::behavior).map(|it| ("behavior", text(words(&it)))));
        options.extend(self.optional_value(parts.next())?.map(|message| ("message", message)));
        // The report shows both sides of a comparison, so each is evaluated first.
        let (is_negated, tested) = match &mut condition {
            Expr::Not(tested) => (true, &mut **tested),
            tested => (false, tested),
        };
        if let Expr::Compare(comparison) = tested {
            let relation = relation_words(comparison.relation);
            let relation = if is_negated { format!("not {relation}") } else { relation.to_owned() };
            for (key, side) in [("left", &mut comparison.left), ("right", &mut comparison.right)] {
                let held = self.scope.hidden(key);
                self.emit(block, build::bind(held, std::mem::replace(side, local(held))));
                options.push((key, local(held)));
            }
            options.push(("relation", Expr::Text(relation)));
        }
        let assertion = self.perform_with(at, "assert", [condition, source], options);
        self.emit(block, assertion);
        Ok(())
    }

    fn declaration(&mut self, mut parts: Parts<'t>) -> Lowered<()> {
        let kind = parts.required().as_rule();
        for name in parts {
            let name = self.variable_name(&name)?;
            match kind {
                Rule::global => self.scope.declare(name, Variable::Global(name.to_owned())),
                Rule::universal => self.scope.declare(name, Variable::Universal(name.to_owned())),
                _ => drop(self.scope.variable(name)),
            }
        }
        Ok(())
    }
}

/// What follows "is" in the report of an assertion.
fn relation_words(relation: Relation) -> &'static str {
    match relation {
        Relation::Equal => "equal to",
        Relation::Less => "less than",
        Relation::LessOrEqual => "less than or equal to",
        Relation::Greater => "greater than",
        Relation::GreaterOrEqual => "greater than or equal to",
        Relation::Contains => "containing",
        Relation::IsIn => "in",
        Relation::BeginsWith => "beginning with",
        Relation::EndsWith => "ending with",
        Relation::Matches => "matching",
    }
}
