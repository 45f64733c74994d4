//! The variables and functions that a Rust program lends to a script, and its calls of tasks.

use reenact_core::{Datum, Failure, Host, lock};

use crate::text::Case;
use crate::{Context, Halt, Result, Script, Symbol, Value};

/// A Rust program's call of one task.
pub struct Call {
    /// In lower case.
    pub name: String,
    arguments: Vec<Value>,
}

fn named<'h, T>(lent: &'h [(String, T)], name: &str) -> Option<&'h T> {
    lent.iter().rfind(|(known, _)| Case::Ignored.same(known, name)).map(|(_, it)| it)
}

/// A record becomes a list of pairs, as `assoc` reads it.
fn value(datum: &Datum) -> Result<Value, String> {
    Ok(match datum {
        Datum::Empty => Value::Undefined,
        Datum::Logical(truth) => (*truth).into(),
        Datum::Number(number) if f64::from(*number as i16) == *number => {
            Value::Integer(*number as i16)
        }
        Datum::Number(number) => {
            return Err(format!("{number} is no integer from -32768 to 32767"));
        }
        Datum::Text(text) => Value::text(text),
        Datum::List(items) => items.iter().map(value).collect::<Result<_, _>>()?,
        Datum::Record(entries) => {
            let pair = |(key, datum): &(String, _)| {
                Ok(Value::from_iter([Value::text(key), value(datum)?]))
            };
            entries.iter().map(pair).collect::<Result<_, String>>()?
        }
    })
}

/// A descriptor becomes a record of its `type` and its traits' letters.
fn datum(value: &Value) -> Datum {
    match value {
        Value::Undefined | Value::Null => Datum::Empty,
        Value::Integer(number) => Datum::Number((*number).into()),
        Value::Symbol(Symbol::True | Symbol::False) => Datum::Logical(value.is_true()),
        Value::Symbol(_) | Value::Text(_) => Datum::Text(value.to_string()),
        Value::List(items) => Datum::List(items.iter().map(datum).collect()),
        Value::Descriptor(descriptor) => {
            let kind = ("type".to_owned(), Datum::Text(descriptor.kind.name().to_owned()));
            let traits =
                descriptor.traits.iter().map(|(letter, it)| (letter.to_string(), datum(it)));
            Datum::Record([kind].into_iter().chain(traits).collect())
        }
    }
}

impl Script {
    /// Refuses, before anything runs, a program that lends too little or what the language lacks.
    pub(crate) fn require_borrowed_tasks(&self, host: &Host) -> Result<(), Failure> {
        if let Some(task) =
            self.borrowed_tasks.iter().find(|it| named(&host.functions, it).is_none())
        {
            let failure = Failure::refused(format!("there is no task `{task}`"));
            return Err(failure.hint("define it in the script, or lend it with `function`"));
        }
        host.variables.iter().try_for_each(|(name, datum)| {
            let unfit = |why| Failure::refused(format!("the variable `{name}`: {why}"));
            value(datum).map(drop).map_err(unfit)
        })
    }
}

impl Context<'_> {
    /// What a variable outside the tasks starts as: undefined, unless a Rust program lent it.
    pub fn variable(&self, name: &str) -> Value {
        named(&self.frame.run().host().variables, name)
            .and_then(|it| value(it).ok())
            .unwrap_or_default()
    }

    /// Calls a function that the Rust program lent.
    pub fn call_rust(&self, name: &str, arguments: &[&Value]) -> Value {
        let function = named(&self.frame.run().host().functions, name);
        let reply = function
            .ok_or("it was not lent".to_owned())
            .and_then(|function| value(&function(arguments.iter().copied().map(datum).collect())?));
        reply.unwrap_or_else(|why| self.error(format!("`{name}` failed: {why}")))
    }

    /// The call that is to run in place of the script's own statements.
    pub fn call_from_rust(&self) -> Result<Option<Call>> {
        let Some((name, arguments)) = &self.frame.run().host().call else { return Ok(None) };
        let unfit = |why| Failure::refused(format!("an argument of `{name}`: {why}"));
        let arguments = arguments.iter().map(value).collect::<Result<_, _>>().map_err(unfit)?;
        Ok(Some(Call { name: name.to_lowercase(), arguments }))
    }

    /// Leaves `value` for the Rust program.
    pub fn hand_back(&self, value: &Value) -> Result<()> {
        if let Some(returned) = &self.frame.run().host().returned {
            *lock(returned) = datum(value);
        }
        Ok(())
    }
}

impl Call {
    pub fn arguments<const N: usize>(&self) -> Result<[Option<Value>; N]> {
        let Self { name, arguments } = self;
        if arguments.len() > N {
            let (given, plural) = (arguments.len(), if arguments.len() == 1 { "" } else { "s" });
            let message = format!("`{name}` is given {given} argument{plural}, and takes {N}");
            return Err(Failure::refused(message).into());
        }
        Ok(std::array::from_fn(|index| arguments.get(index).cloned()))
    }

    pub fn unknown(&self) -> Halt {
        Failure::refused(format!("the script has no task `{}`", self.name)).into()
    }
}
