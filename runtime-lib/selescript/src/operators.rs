//! Arithmetic, joining and comparing.

use std::fmt::Write;
use std::rc::Rc;

use reenact_core::limits::{TEXT_BYTES, too_long};
use reenact_core::{Failure, Result};

use crate::{Context, Value};

impl Context<'_> {
    #[inline]
    pub fn add(&self, left: impl Into<Value>, right: impl Into<Value>) -> Result<Value> {
        Ok(self.number(&left.into())?.wrapping_add(self.number(&right.into())?).into())
    }

    #[inline]
    pub fn subtract(&self, left: impl Into<Value>, right: impl Into<Value>) -> Result<Value> {
        Ok(self.number(&left.into())?.wrapping_sub(self.number(&right.into())?).into())
    }

    #[inline]
    pub fn multiply(&self, left: impl Into<Value>, right: impl Into<Value>) -> Result<Value> {
        Ok(self.number(&left.into())?.wrapping_mul(self.number(&right.into())?).into())
    }

    #[inline]
    pub fn divide(&self, left: impl Into<Value>, right: impl Into<Value>) -> Result<Value> {
        match (self.number(&left.into())?, self.number(&right.into())?) {
            (left, 0) => Err(self.frame.fail(format!("{left} / 0 divides by zero"))),
            (left, right) => Ok(left.wrapping_div(right).into()),
        }
    }

    #[inline]
    pub fn negate(&self, value: impl Into<Value>) -> Result<Value> {
        self.subtract(0, value)
    }

    /// For a number in the script that is out of range.
    pub fn overflow(&self, digits: &'static str) -> Result<Value> {
        Err(self.not_a_number(&digits.into()))
    }

    #[inline]
    pub(crate) fn number(&self, value: &Value) -> Result<i64> {
        value.number().ok_or_else(|| self.not_a_number(value))
    }

    #[cold]
    fn not_a_number(&self, value: &Value) -> Failure {
        self.frame.fail(format!("{} is not a number", value.quoted())).hint(match value {
            Value::Null => "a variable is null until it is assigned",
            _ => "a number is whole, has no blanks and fits 64 bits",
        })
    }

    #[inline]
    pub fn same(&self, left: impl Into<Value>, right: impl Into<Value>) -> bool {
        left.into() == right.into()
    }

    /// The value of `==`.
    pub fn equal(&self, left: impl Into<Value>, right: impl Into<Value>) -> Value {
        match left.into() {
            left if left != right.into() => Value::Null,
            Value::Null => true.into(),
            left => left,
        }
    }

    /// Leaves out the nulls, and gives null if nothing else is there.
    pub fn join(&self, parts: &[Value]) -> Result<Value> {
        let mut joined = Value::Null;
        self.append(&mut joined, parts).map(|()| joined)
    }

    /// Adds in place, so that building text in a loop takes linear time.
    pub fn append(&self, value: &mut Value, parts: &[Value]) -> Result<()> {
        if parts.iter().all(Value::is_null) {
            return Ok(());
        }
        let mut shared = match std::mem::take(value) {
            Value::Text(shared) => shared,
            other => {
                let mut text = String::with_capacity(32);
                text.extend(other.text());
                Rc::new(text)
            }
        };
        let text = Rc::make_mut(&mut shared);
        parts.iter().filter(|part| !part.is_null()).try_for_each(|part| self.push(text, part))?;
        *value = Value::Text(shared);
        Ok(())
    }

    /// Adds `part` as `print` shows it.
    pub(crate) fn push(&self, text: &mut String, part: &Value) -> Result<()> {
        if let Value::Number(number) = part {
            let _ = write!(text, "{number}");
        } else {
            text.push_str(part.text().as_deref().unwrap_or("null"));
        }
        if text.len() > TEXT_BYTES { Err(self.frame.fail(too_long("the text"))) } else { Ok(()) }
    }
}
