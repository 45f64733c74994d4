//! The variables and functions that a Rust program lends to a script.

use std::cell::RefCell;

use reenact_core::{Datum, Failure, Result, lock};
use reenact_syntax::wording::did_you_mean;

use crate::search::compare_folded;
use crate::value::Props;
use crate::{Context, Message, Value};

#[derive(Default)]
struct Loaded(RefCell<Vec<String>>);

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

    /// Makes each lent variable a global too, for the handlers and scripts that the first one calls.
    pub(crate) fn lend_globals(&self) {
        for (name, value) in &self.frame.run().host().variables {
            self.global(name).bind(value.clone());
        }
    }

    /// The names of the program's modules that the script has loaded.
    pub(crate) fn loaded_modules(&self) -> Vec<String> {
        self.extension::<Loaded>().0.borrow().clone()
    }

    /// Gives whether the program has a module of that name.
    pub(crate) fn load_lent_module(&self, name: &str) -> bool {
        let modules = &self.frame.run().host().modules;
        let Some((name, _)) = modules.iter().find(|(known, _)| compare_folded(known, name).is_eq())
        else {
            return false;
        };
        if !self.loaded_modules().contains(name) {
            self.extension::<Loaded>().0.borrow_mut().push(name.clone());
        }
        true
    }

    /// Runs the handler that the program asks for, as a function if it is one and else as a command.
    pub(crate) fn call_for_host(
        &self,
        script: Value,
        name: &str,
        arguments: &[Datum],
    ) -> Result<Value> {
        let (code, arguments) =
            (self.code_of(&script)?, Vec::from_iter(arguments.iter().cloned().map(Value::from)));
        let messages = [Message::function(&arguments), Message::command(&arguments)];
        let Some(message) = messages.into_iter().find(|it| code.named(name, it.kind).is_some())
        else {
            let failure =
                Failure::refused(format!("{} has no handler `{name}`", self.frame.file()));
            return Err(did_you_mean(name, code.handler_names())
                .into_iter()
                .fold(failure, Failure::hint));
        };
        self.send_to(script, name, message)
    }

    pub(crate) fn call_host(&self, name: &str, arguments: &[Value]) -> Result<Option<Value>> {
        let (host, loaded) = (self.frame.run().host(), self.loaded_modules());
        let of_module =
            || loaded.iter().find_map(|module| named(named(&host.modules, module)?, name));
        let Some(function) = named(&host.functions, name).or_else(of_module) else {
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
