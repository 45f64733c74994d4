//! Arithmetic, on anything that gives a value.

use reenact_core::{Failure, Result};

use crate::Value;
use crate::number::Number;

macro_rules! operators {
    ($($name:ident $sign:literal: $on_integers:expr, $second:ident;)*) => {$(
        #[doc = $sign]
        #[inline(never)]
        fn $name(self, other: impl Operand) -> Result<Value> {
            fn on_values(left: Value, right: Value) -> Result<Value> {
                if let (Value::Integer(a), Value::Integer(b)) = (&left, &right)
                    && let Some(result) = $on_integers(*a, *b)
                {
                    return Ok(Value::Integer(result));
                }
                Ok(left.number($sign)?.$name($second(&right, $sign)?).into_value())
            }
            if let Some(a) = self.at_hand()
                && let Some(b) = other.at_hand()
                && let Some(result) = $on_integers(a, b)
            {
                discard((self, other));
                return Ok(Value::Integer(result));
            }
            on_values(self.get()?, other.get()?)
        }
    )*};
}

/// A value, a literal, a truth, or a path that is read when its operator runs.
pub trait Operand: Sized {
    fn get(self) -> Result<Value>;

    /// Its value, if that is a machine integer that takes no search to find.
    #[inline]
    fn at_hand(&self) -> Option<i64> {
        None
    }

    operators! {
        plus "+": i64::checked_add, any;
        minus "-": i64::checked_sub, any;
        times "*": i64::checked_mul, any;
        divided_by "/": even_quotient, divisor;
        quotient "div": i64::checked_div, divisor;
        remainder "mod": i64::checked_rem, divisor;
    }

    fn negated(self) -> Result<Value> {
        0.minus(self)
    }
}

/// Spares operands that were at hand the call that would find nothing in them to drop.
#[inline]
pub(crate) fn discard<T>(operands: T) {
    std::mem::forget(operands);
}

macro_rules! plain_operands {
    ($($kind:ty: $at_hand:expr,)*) => {$(
        impl Operand for $kind {
            #[inline]
            fn get(self) -> Result<Value> {
                Ok(self.into())
            }

            #[inline]
            fn at_hand(&self) -> Option<i64> {
                $at_hand(self)
            }
        }
    )*};
}

plain_operands! {
    Value: Value::as_machine_integer,
    i64: |number: &i64| Some(*number),
    bool: |truth: &bool| Some(i64::from(*truth)),
    &'static str: |_| None,
}

#[inline]
fn even_quotient(dividend: i64, divisor: i64) -> Option<i64> {
    (dividend.checked_rem(divisor)? == 0).then(|| dividend / divisor)
}

#[inline]
fn any(value: &Value, sign: &str) -> Result<Number> {
    value.number(sign)
}

fn divisor(value: &Value, sign: &str) -> Result<Number> {
    let divisor = Some(value.number(sign)?).filter(|it| !it.is_zero());
    divisor.ok_or_else(|| Failure::error("division by zero"))
}
