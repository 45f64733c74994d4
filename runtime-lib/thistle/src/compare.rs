//! The relational operators, and conditions.

use std::cmp::Ordering;
use std::rc::Rc;

use reenact_core::{Failure, Result};

use crate::operand::discard;
use crate::spelling::described;
use crate::{Context, Operand, Value};

macro_rules! relations {
    ($($name:ident: $holds:ident,)*) => {$(
        #[inline(never)]
        pub fn $name(&self, left: impl Operand, right: impl Operand) -> Result<bool> {
            if let Some(a) = left.at_hand()
                && let Some(b) = right.at_hand()
                && !self.is_checking.get()
            {
                discard((left, right));
                return Ok(a.cmp(&b).$holds());
            }
            Ok(self.order(left.get()?, right.get()?)?.is_some_and(Ordering::$holds))
        }
    )*};
}

impl Context<'_> {
    relations! {
        equal: is_eq,
        unequal: is_ne,
        less: is_lt,
        greater: is_gt,
        at_most: is_le,
        at_least: is_ge,
    }

    #[inline(never)]
    pub fn holds(&self, condition: impl Operand) -> Result<bool> {
        truth(&condition.get()?)
    }

    /// `None` where neither is imbedded in the other.
    fn order(&self, left: Value, right: Value) -> Result<Option<Ordering>> {
        let order = if left.has_children() && right.has_children() {
            match (self.is_imbedded(&left, &right)?, self.is_imbedded(&right, &left)?) {
                (false, false) => None,
                (is_in_right, has_right) => Some(has_right.cmp(&is_in_right)),
            }
        } else {
            order_of_leaves(&left, &right)?
        };
        if self.is_checking.get() {
            self.compared.set(Some(Box::new([left, right])));
        }
        Ok(order)
    }

    fn is_imbedded(&self, inner: &Value, outer: &Value) -> Result<bool> {
        let mut pending = vec![(inner.clone(), outer.clone())];
        while let Some((inner, outer)) = pending.pop() {
            self.frame.checkpoint()?;
            if is_same(&inner, &outer) {
                continue;
            }
            if !(inner.has_children() && outer.has_children()) {
                match order_of_leaves(&inner, &outer)? {
                    Some(Ordering::Equal) => continue,
                    _ => return Ok(false),
                }
            }
            for (key, child) in self.children(&inner, "a comparison")? {
                let Some(other) = self.child(&outer, &key)? else { return Ok(false) };
                pending.push((child, other));
            }
        }
        Ok(true)
    }
}

fn order_of_leaves(left: &Value, right: &Value) -> Result<Option<Ordering>> {
    if let (Value::Integer(a), Value::Integer(b)) = (left, right) {
        return Ok(Some(a.cmp(b)));
    }
    if let Some(left) = left.as_number()?
        && let Some(right) = right.as_number()?
    {
        return Ok(Some(left.compare(right)));
    }
    Ok(match (left.as_text(), right.as_text()) {
        (Some(left), Some(right)) => Some(left.cmp(&right)),
        _ => is_same(left, right).then_some(Ordering::Equal),
    })
}

/// Whether both are one method or one tree.
fn is_same(left: &Value, right: &Value) -> bool {
    match (left, right) {
        (Value::Tree(a), Value::Tree(b)) => Rc::ptr_eq(a, b),
        (Value::Remote(a), Value::Remote(b)) => Rc::ptr_eq(a, b),
        (Value::Usecase(a), Value::Usecase(b)) => std::ptr::eq(*a, *b),
        (Value::System(a), Value::System(b)) => a.signature.0 == b.signature.0,
        (Value::Bound(a), Value::Bound(b)) => Rc::ptr_eq(&a.owner, &b.owner) && a.name == b.name,
        _ => false,
    }
}

fn truth(condition: &Value) -> Result<bool> {
    let number = match condition {
        Value::Integer(number) => Some((*number).into()),
        _ => condition.as_number()?.and_then(|number| number.as_integer()),
    };
    number.filter(|number| (0..=1).contains(number)).map(|number| number == 1).ok_or_else(|| {
        let failure =
            Failure::error(format!("a condition is 0 or 1, not {}", described(condition)));
        failure.hint("`and`, `or` and `not` bind before `=` and `<`: write `(a = b) and (c < d)`")
    })
}
