//! The values and functions that a Rust program lends to a package, and its calls of usecases.

use std::rc::Rc;

use reenact_core::{Datum, Failure, Host, HostFunction, Result, lock};

use crate::remote::{Bound, Remote};
use crate::tree::{Key, Tree};
use crate::{Context, Value};

/// Rust's side reads a tree by recursion.
pub(crate) const DEEPEST_TREE: usize = 200;

pub(crate) fn too_deep() -> Failure {
    Failure::error(format!("the tree is nested too deeply: the limit is {DEEPEST_TREE} levels"))
}

pub(crate) fn value(datum: &Datum) -> Value {
    match datum {
        Datum::Empty => Value::default(),
        Datum::Logical(truth) => (*truth).into(),
        Datum::Number(number) => Value::of_float(*number),
        Datum::Text(text) => text.clone().into(),
        Datum::List(items) => Tree::list(items.iter().map(value)).into(),
        Datum::Record(fields) => {
            Tree::from_iter(fields.iter().map(|(name, it)| (Key::new(name), value(it)))).into()
        }
    }
}

/// A subtree whose names count from 1 is a list. Methods and interface nodes are left out.
fn datum(value: &Value, depth: usize) -> Result<Option<Datum>> {
    let Value::Tree(tree) = value else {
        let text = value.as_text();
        return Ok(text.map(|it| if it.is_empty() { Datum::Empty } else { Datum::Text(it.into()) }));
    };
    if depth == DEEPEST_TREE {
        return Err(too_deep());
    }
    let mut fields = Vec::new();
    for (key, child) in tree.iter() {
        fields.extend(datum(child, depth + 1)?.map(|child| (key, child)));
    }
    Ok(Some(match fields.iter().zip(1..).all(|(field, number)| *field.0 == Key::Number(number)) {
        true => Datum::List(fields.into_iter().map(|field| field.1).collect()),
        false => Datum::Record(fields.into_iter().map(|it| (it.0.text().into(), it.1)).collect()),
    }))
}

struct Function(HostFunction);

impl Remote for Function {
    fn call(&self, _: &Context<'_>, name: &str, arguments: &[Value]) -> Result<Value> {
        let datum = |it| datum(it, 0)?.ok_or_else(|| it.unfit(name, "text or a subtree"));
        let reply = self.0(arguments.iter().map(datum).collect::<Result<_>>()?);
        reply.map(|it| value(&it)).map_err(|why| Failure::error(format!("`{name}` failed: {why}")))
    }
}

pub(crate) fn functions(host: &Host) -> Tree {
    let bound = |(name, function): &(String, HostFunction)| {
        let method = Bound { owner: Rc::new(Function(function.clone())), name: Key::new(name) };
        (Key::new(name), Value::Bound(Rc::new(method)))
    };
    host.functions.iter().map(bound).collect()
}

pub(crate) fn hand_back(host: &Host, result: &Value) -> Result<()> {
    if let Some(returned) = &host.returned {
        *lock(returned) = datum(result, 0)?.unwrap_or_default();
    }
    Ok(())
}

impl Context<'_> {
    /// The result of the call that a Rust program wants in place of the package's statements.
    pub fn call_from_rust(&self) -> Option<Result<Value>> {
        let (name, arguments) = self.frame.run().host().call.as_ref()?;
        Some(self.path().index(Value::from(name.clone())).and_then(|path| {
            let mut arguments = Vec::from_iter(arguments.iter().map(value));
            self.invoke(&path, &path.read()?, &mut arguments)
        }))
    }
}
