//! Reading any value as the kind that an operation needs.

use std::rc::Rc;

use reenact_core::{Failure, Result};

use crate::exception::Fault;
use crate::value::{Date, List, Props, Text};
use crate::{Context, Value, number};

impl Context<'_> {
    /// The value that `value` stands for: never a reference, and never unassigned.
    #[inline(always)]
    pub fn resolve(&self, value: Value) -> Result<Value> {
        match value {
            Value::Reference(_) | Value::Unassigned => self.follow_reference(value),
            _ => Ok(value),
        }
    }

    fn follow_reference(&self, value: Value) -> Result<Value> {
        match value {
            Value::Reference(place) => self.nested(|| self.read(&place)),
            _ => Ok(Value::EMPTY),
        }
    }

    pub(crate) fn resolved(&self, value: &Value) -> Result<Value> {
        self.resolve(value.clone())
    }

    pub(crate) fn text(&self, value: &Value) -> Result<Text> {
        Ok(match value {
            Value::Text(text) => text.clone(),
            Value::Unassigned => Text::EMPTY,
            Value::Seconds(seconds) if self.is_current_dialect() => {
                format!("{} seconds", self.text(&Value::Number(*seconds))?).into()
            }
            Value::Number(number) | Value::Seconds(number) => {
                self.options().number_format.apply(*number)
            }
            Value::Logical(truth) => match (truth, self.is_current_dialect()) {
                (true, true) => "True".into(),
                (false, true) => "False".into(),
                (true, false) => "true".into(),
                (false, false) => "false".into(),
            },
            Value::List(_) | Value::Props(_) => self.collection_text(value)?,
            Value::Script(script) => self.script_text(script)?,
            Value::Range(range) => {
                let bounds = &range.bounds;
                let ends = format!("{} to {}", self.text(&bounds.start)?, self.text(&bounds.end)?);
                match bounds.step {
                    Some(step) => format!("{ends} by {}", self.text(&step.into())?).into(),
                    None => ends.into(),
                }
            }
            Value::Date(date) => date.to_text().ok_or_else(|| self.outside_calendar(date))?.into(),
            Value::Data(bytes) => Text::from(&*self.encoding().by_mark(bytes).decode(bytes)),
            Value::Pattern(pattern) => pattern.to_string().into(),
            Value::Foreign(foreign) => self.nested(|| foreign.get().text(self))?,
            Value::Reference(place) => self.nested(|| self.text(&self.read(place)?))?,
        })
    }

    /// Like `text`, but keeps sole ownership, so that the text can be changed in place.
    pub(crate) fn take_text(&self, value: Value) -> Result<Text> {
        match value {
            Value::Text(text) => Ok(text),
            other => self.text(&other),
        }
    }

    /// Turns `value` into text where it is, and gives that.
    pub(crate) fn text_mut<'v>(&self, value: &'v mut Value) -> Result<&'v mut Text> {
        match value {
            Value::Text(text) => Ok(text),
            other => {
                *other = self.text(other)?.into();
                self.text_mut(other)
            }
        }
    }

    /// The number that `value` is, if it is one. Empty is not.
    pub(crate) fn as_number(&self, value: &Value) -> Result<Option<f64>> {
        Ok(match value {
            Value::Number(number) | Value::Seconds(number) => Some(*number),
            Value::Text(text) => number::parse(text),
            Value::Data(bytes) => str::from_utf8(bytes).ok().and_then(number::parse),
            Value::List(list) if list.len() == 1 => self.nested(|| self.as_number(&list[0]))?,
            Value::Reference(place) => self.nested(|| self.as_number(&self.read(place)?))?,
            _ => None,
        })
    }

    /// `value` for arithmetic, where empty is 0.
    pub(crate) fn number(&self, value: &Value) -> Result<f64> {
        if let Some(number) = self.as_number(value)? {
            return Ok(number);
        }
        match self.resolved(value)? {
            Value::Date(date) => Ok(date.seconds),
            value if value.is_blank() => Ok(0.0),
            object if let Some(own) = self.own_form(&object, "asNumber")? => {
                self.nested(|| self.number(&own))
            }
            value => Err(self.wrong_kind(Fault::InvalidNumber, "a number", &value)),
        }
    }

    /// `value` as a position or a count.
    pub(crate) fn integer(&self, value: &Value) -> Result<isize> {
        match value {
            Value::Number(number) if f64::from(*number as i32) == *number => Ok(*number as isize),
            _ => Ok(self.number(value)?.round() as isize),
        }
    }

    pub(crate) fn as_truth(&self, value: &Value) -> Result<Option<bool>> {
        if let Value::Logical(truth) = value {
            return Ok(Some(*truth));
        }
        let text = self.text(value)?;
        let is_any = |words: [&str; 3]| words.iter().any(|word| word.eq_ignore_ascii_case(&text));
        let (is_true, is_false) = (is_any(["true", "yes", "on"]), is_any(["false", "no", "off"]));
        Ok((is_true || is_false).then_some(is_true))
    }

    /// `value` as a condition, where empty is false.
    pub fn truth(&self, value: impl Into<Value>) -> Result<bool> {
        self.condition(&value.into())
    }

    pub(crate) fn condition(&self, value: &Value) -> Result<bool> {
        match self.as_truth(value)? {
            Some(truth) => Ok(truth),
            None if self.resolved(value)?.is_empty() => Ok(false),
            None => Err(self.wrong_kind(Fault::InvalidBoolean, "true or false", value)),
        }
    }

    /// The items of a list or range. Empty has none, and any other value is its only item.
    pub(crate) fn items(&self, value: Value) -> Result<List> {
        Ok(match self.resolve(value)? {
            Value::List(list) => list,
            Value::Range(range) => {
                self.room_for(range.len())?;
                let mut list: List = range.iter().collect();
                list.cursor = range.cursor;
                list
            }
            Value::Foreign(foreign) if let Some(items) = foreign.get().items() => items,
            value if value.is_blank() => List::default(),
            value => List::from_iter([value]),
        })
    }

    /// Turns `value` into a list where it is, and gives that.
    pub(crate) fn items_mut<'v>(&self, value: &'v mut Value) -> Result<&'v mut List> {
        match value {
            Value::List(list) => Ok(list),
            other => {
                *other = self.items(other.clone())?.into();
                self.items_mut(other)
            }
        }
    }

    /// `value` as a property list. Empty has no properties.
    pub(crate) fn props(&self, value: &Value) -> Result<Props> {
        match self.resolved(value)? {
            Value::Props(props) => Ok(props),
            Value::Script(script) => Ok(script.properties()),
            Value::Foreign(foreign) if let Some(props) = foreign.get().properties(self)? => {
                Ok(props)
            }
            value if value.is_empty() => Ok(Props::default()),
            value => Err(self.wrong_kind(Fault::Runtime, "a property list", &value)),
        }
    }

    pub(crate) fn props_mut<'v>(&self, value: &'v mut Value) -> Result<&'v mut Props> {
        match value {
            Value::Props(props) => Ok(props),
            other => {
                *other = self.props(other)?.into();
                self.props_mut(other)
            }
        }
    }

    pub(crate) fn bytes(&self, value: &Value) -> Result<Rc<Vec<u8>>> {
        match self.resolved(value)? {
            Value::Data(bytes) => Ok(bytes),
            Value::Text(text) if let Some(bytes) = text.source(self.encoding()) => Ok(bytes),
            other => Ok(self.encode_as(&self.text(&other)?, self.encoding().for_writing())?.into()),
        }
    }

    /// `value` as a date, where a number counts seconds from the start of 2001.
    pub(crate) fn date(&self, value: &Value) -> Result<Date> {
        match self.as_number(value)? {
            Some(seconds) => Ok(Date { seconds, format: Date::INTERNATIONAL_TIME.into() }),
            None => self
                .as_date(value)?
                .ok_or_else(|| self.wrong_kind(Fault::Runtime, "a date or time", value)),
        }
    }

    /// The numbers in `value`: one, a list, text with commas, or any mixture at any depth.
    pub(crate) fn gather_numbers(&self, value: &Value, numbers: &mut Vec<f64>) -> Result<()> {
        match self.resolved(value)? {
            value if value.is_sequence() => self.nested(|| {
                self.items(value)?.iter().try_for_each(|item| self.gather_numbers(item, numbers))
            }),
            Value::Text(text) if text.is_empty() => Ok(()),
            Value::Text(text) => text.split(',').try_for_each(|part| {
                numbers.push(self.number(&part.into())?);
                Ok(())
            }),
            value => self.number(&value).map(|number| numbers.push(number)),
        }
    }

    #[cold]
    pub(crate) fn wrong_kind(&self, fault: Fault, expected: &str, found: &Value) -> Failure {
        const LONGEST_SHOWN: usize = 60;
        match self.text(found) {
            Ok(text) => {
                let shown = &text[..text.floor_char_boundary(LONGEST_SHOWN)];
                let more = if shown.len() < text.len() { "..." } else { "" };
                self.raise(fault, format!("expected {expected}, found {shown:?}{more}"))
            }
            Err(failure) => failure,
        }
    }
}
