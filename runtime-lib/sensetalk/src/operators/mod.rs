//! The operators, and the expressions that build a collection.

mod arithmetic;
mod compare;
pub mod math;
mod operand;

use reenact_core::Result;
use reenact_syntax::sensetalk::builtins::Property;

pub(crate) use arithmetic::apply;
pub(crate) use compare::Comparer;
pub(crate) use operand::Operand;
pub use operand::Quantity;

use crate::exception::Fault;
use crate::object::helpers_key;
use crate::value::{Bounds, List, Props, Range, Scale, Text};
use crate::{Context, Value};

impl Context<'_> {
    /// `&`
    pub fn concat(&self, parts: &[Value]) -> Result<Value> {
        self.join(parts, "")
    }

    pub(crate) fn join(&self, parts: &[Value], separator: &str) -> Result<Value> {
        if let [only] = parts {
            return Ok(self.text(only)?.into());
        }
        const WORTH_COPYING: usize = 4096;
        let mut joined = self.state.scratch.take();
        self.write_joined(parts, separator, &mut joined)?;
        if joined.len() > WORTH_COPYING {
            return Ok(joined.into());
        }
        let text = Value::from(joined.as_str());
        joined.clear();
        self.state.scratch.set(joined);
        Ok(text)
    }

    #[inline(always)]
    pub(crate) fn write_joined(
        &self,
        parts: &[Value],
        separator: &str,
        to: &mut String,
    ) -> Result<()> {
        for (index, part) in parts.iter().enumerate() {
            if index > 0 && !separator.is_empty() {
                to.push_str(separator);
            }
            match part {
                Value::Text(text) => to.push_str(text),
                Value::Number(number) => self.options().number_format.write(*number, to),
                other => to.push_str(&self.text(other)?),
            }
            self.room_for_text(to.len())?;
        }
        Ok(())
    }

    /// The values of a list that is too long for one Rust expression, a part at a time.
    pub fn gather(&self, parts: &[&dyn Fn() -> Result<Vec<Value>>]) -> Result<Vec<Value>> {
        Ok(parts.iter().map(|part| part()).collect::<Result<Vec<_>>>()?.concat())
    }

    /// `&&&`
    pub(crate) fn append_lists(&self, parts: &[Value]) -> Result<List> {
        let mut list = List::default();
        for part in parts {
            let items = self.items(part.clone())?;
            self.room_for(list.len() + items.len())?;
            list.splice(list.len()..list.len(), &items);
        }
        Ok(list)
    }

    /// A property list from each key and its value in turn.
    pub fn property_list(&self, entries: &[Value]) -> Result<Value> {
        let (mut props, mut gathered) = (Props::default(), Props::default());
        for [key, value] in entries.as_chunks().0 {
            let key = self.text(key)?;
            if let Some(early) = helpers_key(&key) {
                props.helpers_mut(early).extend(self.objects(value.clone())?);
                continue;
            }
            let Some(earlier) = props.get(&key).cloned() else {
                props.set(&key, value.clone());
                continue;
            };
            match &*self.text(&self.global_property(Property::DuplicatePropertyKeyMode))? {
                "first" => {}
                "last" => props.set(&key, value.clone()),
                "list" => {
                    gathered.set_if_missing(&key, Value::list([earlier]));
                    self.items_mut(gathered.entry(&key))?.push(value.clone());
                }
                _ => return Err(self.bad_operand(format!("the key `{key}` is given twice"))),
            }
        }
        gathered.iter().for_each(|(key, values)| props.set(key, values.clone()));
        Ok(props.into())
    }

    pub fn range(&self, start: impl Into<Value>, end: impl Into<Value>) -> Result<Value> {
        self.new_range(start.into(), end.into(), None).map(Value::Range)
    }

    pub fn range_by(
        &self,
        start: impl Into<Value>,
        end: impl Into<Value>,
        step: impl Into<Value>,
    ) -> Result<Value> {
        self.new_range(start.into(), end.into(), Some(step.into())).map(Value::Range)
    }

    pub(crate) fn new_range(&self, start: Value, end: Value, step: Option<Value>) -> Result<Range> {
        let (start, end) = (self.resolve(start)?, self.resolve(end)?);
        let step = step.map(|step| self.step(&step)).transpose()?;
        let are_numbers = self.as_number(&start)?.is_some() && self.as_number(&end)?.is_some();
        let (scale, first, last) = if are_numbers {
            (Scale::Numbers, self.number(&start)?, self.number(&end)?)
        } else if let (Some(first), Some(last)) = (code_point(&start), code_point(&end)) {
            (Scale::Characters, first, last)
        } else if let (Some(first), Some(last)) = (self.as_date(&start)?, self.as_date(&end)?) {
            (Scale::Dates { format: first.format }, first.seconds, last.seconds)
        } else {
            (Scale::Numbers, self.number(&start)?, self.number(&end)?)
        };
        Ok(Range::new(Bounds { start, end, step, scale, first, last }))
    }

    /// The step of a range or a loop. One of zero would never arrive.
    pub(crate) fn step(&self, value: &Value) -> Result<f64> {
        match self.number(value)? {
            step if step.abs() > 0.0 => Ok(step),
            _ => Err(self.wrong_kind(Fault::Runtime, "a step other than zero", value)),
        }
    }
}

/// The code point of a text of one character.
fn code_point(value: &Value) -> Option<f64> {
    let text: &Text = match value {
        Value::Text(text) => text,
        _ => return None,
    };
    text.parse::<char>().ok().map(|character| u32::from(character).into())
}
