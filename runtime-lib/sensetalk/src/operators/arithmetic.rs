//! Arithmetic on numbers, on lists of them and on dates.

use reenact_core::Result;
use reenact_syntax::sensetalk::ast::Arithmetic;

use super::{Operand, Quantity, math};
use crate::{Context, Value};

#[inline(always)]
pub(crate) fn apply(operator: Arithmetic, left: f64, right: f64) -> f64 {
    match operator {
        Arithmetic::Add => left + right,
        Arithmetic::Subtract => left - right,
        Arithmetic::Multiply => left * right,
        Arithmetic::Divide => math::divide(left, right),
        Arithmetic::Power => math::power(left, right),
        Arithmetic::Div => math::quotient(left, right),
        Arithmetic::Rem => math::remainder(left, right),
        Arithmetic::Mod => math::modulo(left, right),
    }
}

macro_rules! operators {
    ($($name:ident $operator:ident)*) => {$(
        #[inline(always)]
        pub fn $name(&self, left: impl Operand, right: impl Operand) -> Result<Quantity> {
            match (left.quick_number(), right.quick_number()) {
                (Some(a), Some(b)) => {
                    // A number owns nothing, but its general drop would still cost a call.
                    std::mem::forget((left, right));
                    Ok(Quantity::number(apply(Arithmetic::$operator, a, b)))
                }
                _ => self.slow_arithmetic(Arithmetic::$operator, left, right),
            }
        }
    )*};
}

impl Context<'_> {
    operators! {
        add Add subtract Subtract multiply Multiply divide Divide
        power Power quotient Div remainder Rem modulo Mod
    }

    #[inline]
    pub fn negate(&self, value: impl Operand) -> Result<Quantity> {
        self.multiply(value, -1)
    }

    #[cold]
    #[inline(never)]
    fn slow_arithmetic(
        &self,
        operator: Arithmetic,
        left: impl Operand,
        right: impl Operand,
    ) -> Result<Quantity> {
        self.arithmetic(operator, left.into_value()?, right.into_value()?).map(Quantity::from)
    }

    pub(crate) fn arithmetic(
        &self,
        operator: Arithmetic,
        left: Value,
        right: Value,
    ) -> Result<Value> {
        let (left, right) = (self.resolve(left)?, self.resolve(right)?);
        if let (Some(a), Some(b)) = (self.as_number(&left)?, self.as_number(&right)?) {
            return Ok(apply(operator, a, b).into());
        }
        if left.is_sequence() || right.is_sequence() {
            return self.nested(|| self.vector_arithmetic(operator, left, right));
        }
        if matches!(operator, Arithmetic::Add | Arithmetic::Subtract) {
            let sign = if operator == Arithmetic::Add { 1.0 } else { -1.0 };
            match (self.as_date(&left)?, self.as_date(&right)?) {
                (Some(later), Some(earlier)) if sign < 0.0 => {
                    return Ok(Value::Seconds(later.seconds - earlier.seconds));
                }
                (Some(date), None) => return Ok(date.later_by(sign * self.number(&right)?).into()),
                (None, Some(date)) if sign > 0.0 => {
                    return Ok(date.later_by(self.number(&left)?).into());
                }
                _ => {}
            }
        }
        Ok(apply(operator, self.number(&left)?, self.number(&right)?).into())
    }

    /// Pairs the items of two lists. A single value goes with every item of the other side.
    fn vector_arithmetic(&self, operator: Arithmetic, left: Value, right: Value) -> Result<Value> {
        let len = match (left.sequence_len().unwrap_or(1), right.sequence_len().unwrap_or(1)) {
            (1, len) | (len, 1) => len,
            (a, b) if a == b => a,
            (a, b) => {
                let reason =
                    format!("the lists differ in length: one has {a} items, the other {b}");
                return Err(self.bad_operand(reason));
            }
        };
        self.room_for(len)?;
        let item = |side: &Value, index| match side.sequence_len() {
            Some(len) => side.sequence_item(if len == 1 { 0 } else { index }).unwrap_or_default(),
            None => side.clone(),
        };
        let results =
            (0..len).map(|at| self.arithmetic(operator, item(&left, at), item(&right, at)));
        results.collect::<Result<_>>().map(Value::List)
    }
}
