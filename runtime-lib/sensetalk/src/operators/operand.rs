//! What the fast paths of arithmetic take and give. A number stays in a register throughout: it
//! never becomes a [`Value`], which has to be copied through memory and dropped.

use reenact_core::Result;

use crate::value::{Date, List, Props, Text};
use crate::{Value, Var};

pub trait Operand {
    /// The number that this is, where that is quick to tell.
    #[inline(always)]
    fn quick_number(&self) -> Option<f64> {
        None
    }

    /// The text that this is, where that is quick to tell.
    #[inline(always)]
    fn quick_text(&self) -> Option<&str> {
        None
    }

    fn into_value(self) -> Result<Value>;
}

/// The outcome of arithmetic: nearly always a number, but maybe a list or a date.
pub struct Quantity {
    number: f64,
    other: Option<Box<Value>>,
}

impl Quantity {
    #[inline(always)]
    pub(crate) fn number(number: f64) -> Self {
        Self { number, other: None }
    }
}

impl From<Value> for Quantity {
    fn from(value: Value) -> Self {
        match value {
            Value::Number(number) => Self::number(number),
            other => Self { number: 0.0, other: Some(Box::new(other)) },
        }
    }
}

impl From<Quantity> for Value {
    #[inline(always)]
    fn from(quantity: Quantity) -> Self {
        match quantity.other {
            None => Self::Number(quantity.number),
            Some(other) => *other,
        }
    }
}

impl Operand for &Var<'_> {
    #[inline(always)]
    fn quick_number(&self) -> Option<f64> {
        self.number()
    }

    fn into_value(self) -> Result<Value> {
        self.read()
    }
}

impl Operand for &str {
    #[inline(always)]
    fn quick_text(&self) -> Option<&str> {
        Some(self)
    }

    #[inline]
    fn into_value(self) -> Result<Value> {
        Ok(self.into())
    }
}

impl Operand for Value {
    #[inline(always)]
    fn quick_number(&self) -> Option<f64> {
        if let Self::Number(number) = self { Some(*number) } else { None }
    }

    #[inline(always)]
    fn quick_text(&self) -> Option<&str> {
        if let Self::Text(text) = self { Some(text) } else { None }
    }

    #[inline]
    fn into_value(self) -> Result<Value> {
        Ok(self)
    }
}

macro_rules! operands {
    ($($kind:ty $(, $this:ident => $number:expr)?;)*) => {$(
        impl Operand for $kind {
            $(
                #[inline(always)]
                fn quick_number(&self) -> Option<f64> {
                    let $this = self;
                    $number
                }
            )?

            #[inline]
            fn into_value(self) -> Result<Value> {
                Ok(self.into())
            }
        }
    )*};
}

operands! {
    f64, number => Some(*number);
    i32, number => Some((*number).into());
    usize, number => Some(*number as f64);
    Quantity, quantity => quantity.other.is_none().then_some(quantity.number);
    bool; String; Text; List; Props; Date;
}
