//! Arithmetic, on anything that gives a value.

use reenact_core::{Failure, Result};

use crate::Value;
use crate::number::Number;

/// A value, a literal, a truth, or a path that is read when its operator runs.
pub trait Operand: Sized {
    fn evaluate(self) -> Result<Value>;

    #[inline(never)]
    fn get(self) -> Result<Value> {
        self.evaluate()
    }

    #[inline(never)]
    fn plus(self, other: impl Operand) -> Result<Value> {
        plus(self.evaluate()?, other.evaluate()?)
    }

    #[inline(never)]
    fn minus(self, other: impl Operand) -> Result<Value> {
        minus(self.evaluate()?, other.evaluate()?)
    }

    #[inline(never)]
    fn times(self, other: impl Operand) -> Result<Value> {
        times(self.evaluate()?, other.evaluate()?)
    }

    /// `/`
    #[inline(never)]
    fn divided_by(self, other: impl Operand) -> Result<Value> {
        divided_by(self.evaluate()?, other.evaluate()?)
    }

    /// `div`
    #[inline(never)]
    fn quotient(self, other: impl Operand) -> Result<Value> {
        quotient(self.evaluate()?, other.evaluate()?)
    }

    /// `mod`
    #[inline(never)]
    fn remainder(self, other: impl Operand) -> Result<Value> {
        remainder(self.evaluate()?, other.evaluate()?)
    }

    #[inline(never)]
    fn negated(self) -> Result<Value> {
        minus(Value::Integer(0), self.evaluate()?)
    }
}

macro_rules! plain_operands {
    ($($kind:ty),*) => {$(
        impl Operand for $kind {
            #[inline]
            fn evaluate(self) -> Result<Value> {
                Ok(self.into())
            }
        }
    )*};
}

plain_operands!(Value, i64, bool, &'static str);

macro_rules! operators {
    ($($name:ident $sign:literal: $on_integers:expr, $second:ident;)*) => {$(
        #[inline]
        fn $name(left: Value, right: Value) -> Result<Value> {
            #[inline(never)]
            fn on_decimals(left: Value, right: Value) -> Result<Value> {
                Ok(left.number($sign)?.$name($second(&right, $sign)?).into_value())
            }
            match (left, right) {
                (Value::Integer(a), Value::Integer(b)) => match $on_integers(a, b) {
                    Some(result) => Ok(Value::Integer(result)),
                    None => on_decimals(Value::Integer(a), Value::Integer(b)),
                },
                (left, right) => on_decimals(left, right),
            }
        }
    )*};
}

operators! {
    plus "+": i64::checked_add, any;
    minus "-": i64::checked_sub, any;
    times "*": i64::checked_mul, any;
    divided_by "/": even_quotient, divisor;
    quotient "div": i64::checked_div, divisor;
    remainder "mod": i64::checked_rem, divisor;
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
