//! Equality, order and containment.

use std::cmp::Ordering;

use reenact_core::Result;
use reenact_syntax::sensetalk::builtins::Property;

use super::{Operand, math};
use crate::search::{Anchor, compare_folded};
use crate::value::Props;
use crate::{Context, Relation, Value, number};

/// Compares values under one choice of options.
#[derive(Clone, Copy)]
pub struct Comparer<'c> {
    pub(crate) cx: &'c Context<'c>,
    pub(crate) case_sensitive: bool,
    as_text: bool,
}

macro_rules! orderings {
    ($($name:ident $relation:ident)*) => {$(
        #[inline(always)]
        pub fn $name(&self, left: impl Operand, right: impl Operand) -> Result<bool> {
            match (left.quick_number(), right.quick_number()) {
                (Some(a), Some(b)) => {
                    std::mem::forget((left, right));
                    Ok(math::$name(a, b))
                }
                _ => self.relate(left, Relation::$relation, right),
            }
        }
    )*};
}

macro_rules! searches {
    ($($name:ident $relation:ident)*) => {$(
        pub fn $name(&self, left: impl Operand, right: impl Operand) -> Result<bool> {
            self.relate(left, Relation::$relation, right)
        }
    )*};
}

impl Context<'_> {
    orderings! {
        equal Equal  less Less  at_most LessOrEqual  greater Greater  at_least GreaterOrEqual
    }

    searches! {
        contains Contains is_in IsIn begins_with BeginsWith ends_with EndsWith matches Matches
    }

    #[inline(never)]
    fn relate(&self, left: impl Operand, relation: Relation, right: impl Operand) -> Result<bool> {
        if let (Some(a), Relation::Equal, Some(b)) =
            (left.quick_text(), relation, right.quick_text())
            && number::parse(b).is_none()
        {
            return Ok(self.comparing().order_texts(a, b).is_eq());
        }
        self.comparing().relates(&left.into_value()?, relation, &right.into_value()?)
    }

    /// Compares as `the caseSensitive` says.
    pub fn comparing(&self) -> Comparer<'_> {
        Comparer { cx: self, case_sensitive: self.options().case_sensitive, as_text: false }
    }
}

impl Comparer<'_> {
    pub fn case_sensitive(self, case_sensitive: bool) -> Self {
        Self { case_sensitive, ..self }
    }

    /// Compares even numbers by their text.
    pub fn textually(self) -> Self {
        Self { as_text: true, ..self }
    }

    pub fn holds(
        self,
        left: impl Into<Value>,
        relation: Relation,
        right: impl Into<Value>,
    ) -> Result<bool> {
        self.relates(&left.into(), relation, &right.into())
    }

    fn relates(self, left: &Value, relation: Relation, right: &Value) -> Result<bool> {
        match relation {
            Relation::Equal => self.equal(left, right),
            Relation::Less => self.order(left, right).map(Ordering::is_lt),
            Relation::LessOrEqual => self.order(left, right).map(Ordering::is_le),
            Relation::Greater => self.order(left, right).map(Ordering::is_gt),
            Relation::GreaterOrEqual => self.order(left, right).map(Ordering::is_ge),
            Relation::Contains if let (Value::Text(whole), Value::Text(part)) = (left, right) => {
                Ok(self.find(whole, part, 0).is_some())
            }
            Relation::Contains => self.contains(left, right, Anchor::Anywhere),
            Relation::IsIn => self.contains(right, left, Anchor::Anywhere),
            Relation::BeginsWith => self.contains(left, right, Anchor::Start),
            Relation::EndsWith => self.contains(left, right, Anchor::End),
            Relation::Matches => match (self.cx.resolved(left)?, self.cx.resolved(right)?) {
                (pattern @ Value::Pattern(_), text) | (text, pattern) => {
                    self.text_contains(&self.cx.text(&text)?, &pattern, Anchor::Both)
                }
            },
        }
    }

    pub(crate) fn equal(self, left: &Value, right: &Value) -> Result<bool> {
        self.order(left, right).map(Ordering::is_eq)
    }

    pub(crate) fn order(self, left: &Value, right: &Value) -> Result<Ordering> {
        let cx = self.cx;
        match (left, right) {
            (Value::Reference(_), _) | (_, Value::Reference(_)) => {
                return self.order(&cx.resolved(left)?, &cx.resolved(right)?);
            }
            _ if self.as_text => {}
            (Value::Text(a), Value::Text(b)) => {
                return Ok(match number::parse(a).and_then(|a| Some((a, number::parse(b)?))) {
                    Some((a, b)) => math::compare(a, b),
                    None => self.order_texts(a, b),
                });
            }
            (Value::Script(_), Value::Script(_) | Value::Text(_))
            | (Value::Text(_), Value::Script(_)) => {
                return self.order(&cx.identity(left), &cx.identity(right));
            }
            (Value::Foreign(foreign), other) | (other, Value::Foreign(foreign)) => {
                if let Some(is_equal) = foreign.get().equals(cx, other)? {
                    let by_text =
                        || Ok(str::cmp(&cx.text(left)?, &cx.text(right)?).then(Ordering::Less));
                    return if is_equal { Ok(Ordering::Equal) } else { by_text() };
                }
            }
            // This spares a large collection its conversion in `is empty`.
            _ if left.is_empty() || right.is_empty() => {
                return Ok(right.is_empty().cmp(&left.is_empty()));
            }
            (Value::Date(a), Value::Date(b)) => return Ok(math::compare(a.seconds, b.seconds)),
            (Value::Data(a), Value::Data(b)) => return Ok(a.cmp(b)),
            (Value::Props(a), Value::Props(b)) => return cx.nested(|| self.order_props(a, b)),
            (Value::List(_), _) | (_, Value::List(_)) | (Value::Range(_), Value::Range(_)) => {
                return cx.nested(|| self.order_lists(left, right));
            }
            _ => {
                if let Some(a) = cx.as_number(left)?
                    && let Some(b) = cx.as_number(right)?
                {
                    return Ok(math::compare(a, b));
                }
            }
        }
        Ok(self.order_texts(&cx.text(left)?, &cx.text(right)?))
    }

    fn order_texts(self, left: &str, right: &str) -> Ordering {
        if self.case_sensitive { left.cmp(right) } else { compare_folded(left, right) }
    }

    fn order_lists(self, left: &Value, right: &Value) -> Result<Ordering> {
        let (left, right) = (self.cx.items(left.clone())?, self.cx.items(right.clone())?);
        for (a, b) in left.iter().zip(right.iter()) {
            if let unequal @ (Ordering::Less | Ordering::Greater) = self.order(a, b)? {
                return Ok(unequal);
            }
        }
        Ok(left.len().cmp(&right.len()))
    }

    fn order_props(self, left: &Props, right: &Props) -> Result<Ordering> {
        for ((a_key, a), (b_key, b)) in left.iter().zip(right.iter()) {
            let order = compare_folded(a_key, b_key).then(self.order(a, b)?);
            if order.is_ne() {
                return Ok(order);
            }
        }
        Ok(left.len().cmp(&right.len()))
    }

    pub(crate) fn contains(self, whole: &Value, part: &Value, anchor: Anchor) -> Result<bool> {
        let cx = self.cx;
        let (whole, part) = (cx.resolved(whole)?, cx.resolved(part)?);
        match &whole {
            Value::List(_) | Value::Range(_) => {
                cx.nested(|| self.list_contains(&cx.items(whole.clone())?, &part, anchor))
            }
            object if object.is_object() && anchor == Anchor::Anywhere => {
                match cx.consult(
                    object,
                    "containsItem",
                    &[part.clone(), self.case_sensitive.into()],
                )? {
                    Some(reply) => cx.condition(&reply),
                    None => self.object_contains(object, &part),
                }
            }
            _ => self.text_contains(&cx.text(&whole)?, &part, anchor),
        }
    }

    /// Looks for a value or a run of values, in nested lists too.
    fn list_contains(self, items: &[Value], part: &Value, anchor: Anchor) -> Result<bool> {
        let run = self.run_of(part)?;
        let (starts, nested) = match (anchor, items.len().checked_sub(run.len())) {
            (Anchor::Start, fits) => (fits.map_or(0..0, |_| 0..1), &items[..items.len().min(1)]),
            (Anchor::End, fits) => {
                (fits.map_or(0..0, |at| at..at + 1), &items[items.len().saturating_sub(1)..])
            }
            (_, fits) => (fits.map_or(0..0, |last| 0..last + 1), items),
        };
        for start in starts {
            if self.starts_with_run(&items[start..], &run)? {
                return Ok(true);
            }
        }
        for item in nested {
            let may_nest = item.is_sequence() || matches!(item, Value::Reference(_));
            if may_nest
                && self.cx.resolved(item)?.is_sequence()
                && self.contains(item, part, anchor)?
            {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// The items that must follow one another for a list to contain `part`. There is at least one.
    pub(crate) fn run_of(self, part: &Value) -> Result<Vec<Value>> {
        match part.sequence_len() {
            Some(1..) => Ok(self.cx.items(part.clone())?.to_vec()),
            _ => Ok(vec![part.clone()]),
        }
    }

    pub(crate) fn starts_with_run(self, items: &[Value], run: &[Value]) -> Result<bool> {
        for (item, wanted) in items.iter().zip(run) {
            if !self.is_match(item, wanted)? {
                return Ok(false);
            }
        }
        Ok(items.len() >= run.len())
    }

    /// Whether `value` equals `wanted`, or matches it if that is a pattern.
    pub(crate) fn is_match(self, value: &Value, wanted: &Value) -> Result<bool> {
        match wanted {
            Value::Pattern(_) => self.text_contains(&self.cx.text(value)?, wanted, Anchor::Both),
            _ => self.equal(value, wanted),
        }
    }

    pub(crate) fn object_contains(self, object: &Value, part: &Value) -> Result<bool> {
        let cx = self.cx;
        let definition = cx.text(&cx.global_property(Property::ObjectContainsItemDefinition))?;
        if &*definition == "AsTextContains" {
            return self.text_contains(&cx.text(object)?, part, Anchor::Anywhere);
        }
        for (key, value) in cx.props(object)?.iter() {
            let is_found = match &*definition {
                "KeyOrValueEquals" => {
                    self.equal(&key.clone().into(), part)? || self.equal(value, part)?
                }
                _ => cx.nested(|| self.contains(value, part, Anchor::Anywhere))?,
            };
            if is_found {
                return Ok(true);
            }
        }
        Ok(false)
    }
}
