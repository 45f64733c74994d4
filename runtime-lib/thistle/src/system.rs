//! The methods of `System`.

use reenact_core::{Failure, Result};

use crate::number::{self, MOST_DIGITS};
use crate::remote::{ANY, Signature};
use crate::tree::{CUTS, Key, Tree};
use crate::value::extend;
use crate::{Context, Value};

pub(crate) const NODE_NAME: &str = "NodeName";
pub(crate) const ISO_DATE: &str = "%Y-%m-%dT%H:%M:%S";

type Body = fn(&Context<'_>, &[Value]) -> Result<Value>;

pub struct Builtin {
    pub(crate) signature: Signature,
    pub(crate) body: Body,
}

const fn taking(name: &'static str, count: usize, body: Body) -> Builtin {
    Builtin { signature: (name, count, count), body }
}

static ALL: &[Builtin] = &[
    Builtin { signature: ("Write", 0, ANY), body: |cx, it| write(cx, it, "Write", "") },
    Builtin { signature: ("WriteLine", 0, ANY), body: |cx, it| write(cx, it, "WriteLine", "\n") },
    taking("NodeType", 1, |_, it| Ok(node_type(&it[0]).into())),
    // A call with a path does not get here.
    taking(NODE_NAME, 1, |_, _| Err(Failure::error("`NodeName` needs a variable, not a value"))),
    taking("Count", 1, |cx, it| match &it[0] {
        Value::Tree(tree) => Ok(Value::count(tree.len())),
        other => Ok(Value::count(cx.names(other, "Count")?.len())),
    }),
    taking("Defined", 1, |cx, it| {
        let has_name = !it[0].text("Defined")?.trim_matches(CUTS).is_empty();
        Ok((has_name && cx.path().index(it[0].clone())?.exists()?).into())
    }),
    taking("Length", 1, |_, it| Ok(Value::count(it[0].text("Length")?.chars().count()))),
    taking("SubString", 3, |_, it| {
        let (start, count) = (it[1].size("SubString", 1)?, it[2].size("SubString", 0)?);
        Ok(String::from_iter(it[0].text("SubString")?.chars().skip(start - 1).take(count)).into())
    }),
    taking("Pos", 2, |_, it| {
        let (part, text) = (it[0].text("Pos")?, it[1].text("Pos")?);
        Ok(Value::count(text.find(&*part).map_or(0, |at| text[..at].chars().count() + 1)))
    }),
    taking("Upper", 1, |_, it| Ok(it[0].text("Upper")?.to_uppercase().into())),
    taking("Lower", 1, |_, it| Ok(it[0].text("Lower")?.to_lowercase().into())),
    taking("Trim", 1, |_, it| Ok(it[0].text("Trim")?.trim().to_owned().into())),
    taking("IsNumeric", 1, |_, it| Ok(number::split(&it[0].text("IsNumeric")?).is_some().into())),
    taking("Round", 2, |_, it| match (it[0].number("Round")?, it[1].size("Round", 0)?) {
        (number, places @ ..=MOST_DIGITS) => Ok(number.rounded(places as u32).to_string().into()),
        _ => Err(number::too_many_digits()),
    }),
    taking("Env", 1, |_, it| {
        let value = std::env::var_os(&*it[0].text("Env")?).unwrap_or_default();
        Ok(value.to_string_lossy().into_owned().into())
    }),
    taking("Now", 0, |_, _| Ok(now().into())),
    taking("Wait", 1, |cx, it| cx.frame.wait(it[0].seconds("Wait")?).map(|()| Value::default())),
];

pub(crate) fn node() -> Value {
    Tree::from_iter(ALL.iter().map(|it| (Key::Word(it.signature.0), Value::System(it)))).into()
}

pub(crate) fn now() -> String {
    chrono::Local::now().format(ISO_DATE).to_string()
}

fn write(cx: &Context<'_>, values: &[Value], method: &str, end: &str) -> Result<Value> {
    let mut text = String::new();
    extend(&mut text, values, method)?;
    cx.frame.print(&(text + end)).map(|()| Value::default())
}

fn node_type(node: &Value) -> &'static str {
    match node {
        Value::Integer(_) | Value::Decimal(..) | Value::Literal(_) | Value::Text(_) => "Attribute",
        Value::Remote(remote) if remote.is_interface() => "Interface",
        Value::Tree(_) | Value::Remote(_) => "SubTree",
        Value::Usecase(_) | Value::System(_) | Value::Bound(_) => "Method",
    }
}
