//! The variables and functions that a Rust program lends to a script.

use reenact_core::{Datum, Result, lock};

use crate::search::compare_folded;
use crate::value::Props;
use crate::{Context, Value};

impl From<Datum> for Value {
    fn from(datum: Datum) -> Self {
        match datum {
            Datum::Empty => Self::EMPTY,
            Datum::Logical(truth) => truth.into(),
            Datum::Number(number) => number.into(),
            Datum::Text(text) => text.into(),
            Datum::List(items) => Self::list(items.into_iter().map(Self::from)),
            Datum::Record(entries) => {
                let mut props = Props::default();
                entries.into_iter().for_each(|(key, value)| props.set(&key, value));
                props.into()
            }
        }
    }
}

fn named<'h, T>(lent: &'h [(String, T)], name: &str) -> Option<&'h T> {
    lent.iter().rfind(|(known, _)| compare_folded(known, name).is_eq()).map(|(_, it)| it)
}

impl Context<'_> {
    /// What a local of the run's first handler starts as.
    #[cold]
    pub(crate) fn lent_variable(&self, name: &str) -> Value {
        named(&self.frame.run().host().variables, name)
            .cloned()
            .map(Value::from)
            .unwrap_or_default()
    }

    pub(crate) fn call_host(&self, name: &str, arguments: &[Value]) -> Result<Option<Value>> {
        let Some(function) = named(&self.frame.run().host().functions, name) else {
            return Ok(None);
        };
        match function(arguments.iter().map(|it| self.datum(it)).collect::<Result<_>>()?) {
            Ok(reply) => Ok(Some(reply.into())),
            Err(reason) => Err(self.bad_operand(format!("`{name}` failed: {reason}"))),
        }
    }

    pub(crate) fn hand_back(&self, value: &Value) -> Result<()> {
        if let Some(returned) = &self.frame.run().host().returned {
            *lock(returned) = self.datum(value)?;
        }
        Ok(())
    }

    fn datum(&self, value: &Value) -> Result<Datum> {
        let inner = |value: &Value| self.nested(|| self.datum(value));
        Ok(match self.resolved(value)? {
            value if value.is_blank() => Datum::Empty,
            Value::Logical(truth) => Datum::Logical(truth),
            Value::Number(number) | Value::Seconds(number) => Datum::Number(number),
            Value::Data(bytes) => {
                Datum::List(bytes.iter().map(|&it| Datum::Number(it.into())).collect())
            }
            Value::Props(props) => {
                let entries = props.iter().map(|(key, value)| Ok((key.to_string(), inner(value)?)));
                Datum::Record(entries.collect::<Result<_>>()?)
            }
            list if list.is_sequence() => {
                Datum::List(self.items(list)?.iter().map(inner).collect::<Result<_>>()?)
            }
            other => Datum::Text(self.text(&other)?.to_string()),
        })
    }
}
