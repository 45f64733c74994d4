//! JSON as a tree. Members keep their order, and numbers their digits.

use std::fmt;

use serde::de::{Deserializer, MapAccess, Visitor};
use serde_json::value::RawValue;

use crate::Value;
use crate::host::{DEEPEST_TREE, too_deep};
use crate::number::Number;
use crate::tree::{Key, Tree};

struct Members;

impl<'de> Visitor<'de> for Members {
    type Value = Vec<(String, &'de RawValue)>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("an object")
    }

    fn visit_map<A: MapAccess<'de>>(self, mut members: A) -> Result<Self::Value, A::Error> {
        std::iter::from_fn(|| members.next_entry().transpose()).collect()
    }
}

pub(super) fn tree(text: &str) -> serde_json::Result<Value> {
    node(serde_json::from_str(text)?, 0)
}

fn node(json: &RawValue, depth: usize) -> serde_json::Result<Value> {
    let text = json.get();
    if depth > DEEPEST_TREE {
        return Err(serde::de::Error::custom(too_deep().message()));
    }
    Ok(match text.as_bytes().first() {
        Some(b'{') => {
            let members = serde_json::Deserializer::from_str(text).deserialize_map(Members)?;
            let child = |(name, json): (String, _)| Ok((Key::new(&name), node(json, depth + 1)?));
            members.into_iter().map(child).collect::<serde_json::Result<Tree>>()?.into()
        }
        Some(b'[') => {
            let items = serde_json::from_str::<Vec<&RawValue>>(text)?.into_iter();
            Tree::list(items.map(|it| node(it, depth + 1)).collect::<Result<Vec<_>, _>>()?).into()
        }
        Some(b'"') => serde_json::from_str::<String>(text)?.into(),
        Some(b't' | b'f') => (text == "true").into(),
        Some(b'n') => Value::default(),
        _ => without_exponent(text).unwrap_or_else(|| text.to_owned().into()),
    })
}

fn without_exponent(number: &str) -> Option<Value> {
    const LARGEST_EXPONENT: u16 = 400;
    let (digits, exponent) = number.split_once(['e', 'E'])?;
    let exponent =
        exponent.parse().ok().filter(|it: &i16| it.unsigned_abs() <= LARGEST_EXPONENT)?;
    Some(Number::parse(digits).ok()??.shifted(exponent).into_value())
}
