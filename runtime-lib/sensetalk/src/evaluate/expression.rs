//! Expressions, as values and as containers.

use reenact_core::Result;
use reenact_syntax::sensetalk::ast::{
    self, Arguments, Call, Constant, Expr, Gather, Logic, Name, Operation, Passing, Selection,
    Variable,
};
use reenact_syntax::sensetalk::builtins::{self, Kind, Needs};

use super::Evaluator;
use crate::builtins::FUNCTIONS;
use crate::object::Access;
use crate::place::Step;
use crate::{Chunk, Chunks, Container, Message, Place, Property, Value};

impl Evaluator<'_> {
    pub(super) fn value(&self, expr: &Expr) -> Result<Value> {
        let cx = self.cx;
        match expr {
            Expr::Number(number) => Ok((*number).into()),
            Expr::Text(text) => Ok(text.as_str().into()),
            Expr::Data(bytes) => Ok(Value::data(bytes)),
            Expr::Constant(Constant::True) => Ok(true.into()),
            Expr::Constant(Constant::False) => Ok(false.into()),
            Expr::Constant(Constant::End) => cx.the(Property::EndValue),
            Expr::Constant(_) | Expr::Referent(_) => cx.get(self.place(expr)?),
            Expr::Variable(variable) => self.with_variable(variable, |variable| variable.get()),
            Expr::Setting(name) => match Property::named(name) {
                Some(property) => cx.the(property),
                None => cx.resolve(cx.send(name.as_str(), Message::function(&[]))?),
            },
            Expr::List(items) => self.values(items).map(Value::list),
            Expr::PropertyList(entries) => {
                let entries = entries.iter().flat_map(|(key, it)| [Err(key), Ok(it)]);
                let entries =
                    entries.map(|part| part.map_or_else(|key| self.name(key), |it| self.value(it)));
                cx.property_list(&entries.collect::<Result<Vec<_>>>()?)
            }
            Expr::Range { from, to, step: None } => cx.range(self.value(from)?, self.value(to)?),
            Expr::Range { from, to, step: Some(step) } => {
                cx.range_by(self.value(from)?, self.value(to)?, self.value(step)?)
            }
            Expr::Negate(operand) => cx.negate(self.value(operand)?).map(Value::from),
            Expr::Arithmetic(operator, left, right) => {
                cx.arithmetic(*operator, self.value(left)?, self.value(right)?)
            }
            Expr::Concat(parts) => cx.concat(&self.values(parts)?),
            Expr::Not(operand) => Ok((!self.truth(operand)?).into()),
            Expr::Compare(comparison) => self.compare(comparison).map(Value::from),
            Expr::Logic(logic, left, right) => self.logic(*logic, left, right).map(Value::from),
            Expr::Choice { condition, then, otherwise } => {
                self.value(if self.truth(condition)? { then } else { otherwise })
            }
            Expr::Chunk(chunk) => cx.chunk(self.chunk(chunk)?, self.value(&chunk.source)?),
            Expr::Count { unit, source } => {
                cx.count(self.chunks(unit)?, self.value(source)?).map(Value::from)
            }
            Expr::Property(property) => self.property(property),
            Expr::Call(call) => cx.resolve(self.call(call, Kind::Function)?),
            Expr::Operation(operation) => cx.resolve(self.operation(operation)?),
            Expr::Each(each) => self.each(each),
            Expr::With { local, value, body } => {
                self.locals[local.0].bind(self.value(value)?);
                self.value(body)
            }
            Expr::Reference(place) => cx.reference(self.place(place)?),
            Expr::IsReference(place) => cx.is_reference(self.subject(place)?).map(Value::from),
            Expr::Exists(place) => match &**place {
                Expr::Property(it) => {
                    cx.has_property(self.value(&it.object)?, self.name(&it.name)?)
                }
                variable => Ok(cx.is_assigned(self.place(variable)?)),
            }
            .map(Value::from),
        }
    }

    pub(super) fn values(&self, exprs: &[Expr]) -> Result<Vec<Value>> {
        exprs.iter().map(|expr| self.value(expr)).collect()
    }

    pub(super) fn truth(&self, expr: &Expr) -> Result<bool> {
        self.cx.truth(self.value(expr)?)
    }

    fn name(&self, name: &Name) -> Result<Value> {
        match name {
            Name::Fixed(name) => Ok(name.as_str().into()),
            Name::Computed(name) => self.value(name),
        }
    }

    fn compare(&self, comparison: &ast::Comparison) -> Result<bool> {
        let (left, right) = (self.value(&comparison.left)?, self.value(&comparison.right)?);
        let usual = self.cx.comparing();
        let comparer = comparison.case_sensitive.map_or(usual, |case| usual.case_sensitive(case));
        let comparer = if comparison.as_text { comparer.textually() } else { comparer };
        comparer.holds(left, comparison.relation, right)
    }

    fn logic(&self, logic: Logic, left: &Expr, right: &Expr) -> Result<bool> {
        Ok(match logic {
            Logic::And => self.truth(left)? & self.truth(right)?,
            Logic::Or => self.truth(left)? | self.truth(right)?,
            Logic::AndIf => self.truth(left)? && self.truth(right)?,
            Logic::OrIf => self.truth(left)? || self.truth(right)?,
        })
    }

    pub(super) fn chunks(&self, unit: &ast::Unit) -> Result<Chunks> {
        Ok(match &unit.delimiter {
            Some(delimiter) => Chunks::of(unit.kind).delimited_by(self.value(delimiter)?),
            None => Chunks::of(unit.kind),
        })
    }

    fn chunk(&self, chunk: &ast::Chunk) -> Result<Chunk> {
        let chunks = self.chunks(&chunk.unit)?;
        Ok(match &chunk.selection {
            Selection::One(position) => chunks.at(self.value(position)?),
            Selection::Range(first, last) => chunks.between(self.value(first)?, self.value(last)?),
            Selection::First(count) => chunks.first(self.value(count)?),
            Selection::Last(count) => chunks.last(self.value(count)?),
        })
    }

    fn property(&self, property: &ast::Property) -> Result<Value> {
        let (object, name) = (self.subject(&property.object)?, self.name(&property.name)?);
        self.cx.access(&object, &name, access(property), &self.values(&property.arguments)?)
    }

    pub(super) fn call(&self, call: &Call, kind: Kind) -> Result<Value> {
        let receiver = call.receiver.as_ref().map(|it| self.subject(it)).transpose()?;
        let name = self.name(&call.name)?;
        let changes_first = matches!(&call.name, Name::Fixed(name) if receiver.is_none()
            && builtins::find(kind, name).is_some_and(|it| it.needs == Needs::Container));
        self.with_message(&call.arguments, kind, changes_first, |message| match receiver {
            Some(receiver) => self.cx.send_to(receiver, name, message),
            None => self.cx.send(name, message),
        })
    }

    pub(super) fn with_message(
        &self,
        arguments: &Arguments,
        kind: Kind,
        first_by_reference: bool,
        send: impl FnOnce(Message) -> Result<Value>,
    ) -> Result<Value> {
        let mut values = self.arguments(&arguments.values, first_by_reference)?;
        if arguments.passing == Passing::Spread {
            values = self.cx.spread_last(&values)?;
        }
        let message = match kind {
            Kind::Command => Message::command(&values),
            _ => Message::function(&values),
        };
        send(if arguments.passing == Passing::ByName { message.by_name() } else { message })
    }

    fn arguments(&self, arguments: &[Expr], first_by_reference: bool) -> Result<Vec<Value>> {
        let values = arguments.iter().enumerate().map(|(index, argument)| match index {
            0 if first_by_reference => self.cx.reference(self.subject(argument)?),
            _ => self.value(argument),
        });
        values.collect()
    }

    pub(super) fn operation(&self, operation: &Operation) -> Result<Value> {
        let row = builtins::position(Kind::Operation, operation.name);
        let changes_first = row.is_some_and(|row| builtins::ALL[row].needs == Needs::Container);
        let operands = self.arguments(&operation.operands, changes_first)?;
        match row {
            Some(row) => FUNCTIONS[row](self.cx, &operands),
            None => self.cx.unsupported_operation(operation.name, &operands),
        }
    }

    fn each(&self, each: &ast::Each) -> Result<Value> {
        let mut results = Vec::new();
        let (element, chunks) = (&self.locals[each.element.0], self.chunks(&each.unit)?);
        for pass in self.cx.each(element, chunks, self.series(&each.source)?)? {
            self.set_index(each.index, pass?);
            if !each.filter.as_ref().map_or(Ok(true), |filter| self.truth(filter))? {
                continue;
            }
            match each.gather {
                Gather::List => results.push(self.value(&each.result)?),
                Gather::All if !self.truth(&each.result)? => return Ok(false.into()),
                Gather::Any if self.truth(&each.result)? => return Ok(true.into()),
                Gather::All | Gather::Any => {}
            }
        }
        Ok(match each.gather {
            Gather::List => Value::list(results),
            gather => (gather == Gather::All).into(),
        })
    }

    pub(super) fn set_index(&self, index: Option<ast::LocalId>, pass: usize) {
        index.inspect(|index| self.locals[index.0].bind(pass));
    }

    /// What a loop goes through. Only a variable is followed as the body changes it.
    pub(super) fn series(&self, source: &Expr) -> Result<Place<'_>> {
        match source {
            Expr::Variable(_) => self.place(source),
            _ => self.value(source).map(Place::from),
        }
    }

    /// What a message is sent to: its container if it has one, so that it can change itself.
    pub(super) fn subject(&self, expr: &Expr) -> Result<Place<'_>> {
        if expr.is_stored() { self.place(expr) } else { self.value(expr).map(Place::from) }
    }

    /// A container that is stored into. There, `the name` has to be a property.
    pub(super) fn destination(&self, expr: &Expr) -> Result<Place<'_>> {
        match expr {
            Expr::Setting(name) if Property::named(name).is_none() => self.cx.unknown_setting(name),
            _ => self.place(expr),
        }
    }

    pub(super) fn place(&self, expr: &Expr) -> Result<Place<'_>> {
        let cx = self.cx;
        Ok(match expr {
            Expr::Variable(Variable::Local(local)) => (&self.locals[local.0]).into(),
            Expr::Variable(variable) => self.with_variable(variable, |it| Place::from(it).detach()),
            Expr::Setting(name) => match Property::named(name) {
                Some(property) => property.into(),
                None => self.value(expr)?.into(),
            },
            Expr::Constant(Constant::Me) => cx.me()?,
            Expr::Constant(Constant::ThisObject) => cx.this_object()?,
            Expr::Constant(Constant::Target) => cx.target()?,
            Expr::Chunk(chunk) => self.place(&chunk.source)?.chunk(self.chunk(chunk)?),
            Expr::Property(property) if !property.arguments.is_empty() => {
                cx.unsupported("setting a property with parameters")?
            }
            Expr::Property(property) => {
                let (object, name) = (self.place(&property.object)?, self.name(&property.name)?);
                object.then(Step::Property(name, access(property)))
            }
            Expr::Choice { condition, then, otherwise } => {
                self.place(if self.truth(condition)? { then } else { otherwise })?
            }
            Expr::Referent(inner) => match &**inner {
                Expr::Call(call) => self.call(call, Kind::Function)?.into(),
                other => cx.referent(self.subject(other)?)?,
            },
            Expr::Operation(operation) => self.operation(operation)?.into(),
            _ => self.value(expr)?.into(),
        })
    }
}

fn access(property: &ast::Property) -> Access {
    match (property.access, &property.name) {
        (ast::Access::Unified, Name::Computed(_)) if property.arguments.is_empty() => Access::Keyed,
        (ast::Access::Unified, _) => Access::Unified,
        (ast::Access::Property, _) => Access::Property,
        (ast::Access::Direct, _) => Access::Direct,
    }
}
