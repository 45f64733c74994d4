//! The operators on plain numbers that differ from Rust's own.

use std::cmp::Ordering;

use crate::number::TOLERANCE;

/// Any division by zero is infinite, even that of zero.
#[inline(always)]
pub fn divide(left: f64, right: f64) -> f64 {
    match right {
        0.0 if left < 0.0 => f64::NEG_INFINITY,
        0.0 => f64::INFINITY,
        _ => left / right,
    }
}

#[inline]
pub fn quotient(left: f64, right: f64) -> f64 {
    let exact = divide(left, right);
    // Without SSE4, `trunc` is a call into the C library.
    if exact.abs() < WHOLE { exact as i64 as f64 } else { exact }
}

/// From here on, a number has no fraction.
const WHOLE: f64 = 9_007_199_254_740_992.0;

#[inline]
pub fn remainder(left: f64, right: f64) -> f64 {
    whole_remainder(left, right).unwrap_or_else(|| left % right)
}

#[inline]
pub fn modulo(left: f64, right: f64) -> f64 {
    whole_remainder(left, right).unwrap_or_else(|| signed_modulo(left, right))
}

/// Positive whole numbers are the usual case, and far quicker as integers.
#[inline(always)]
fn whole_remainder(left: f64, right: f64) -> Option<f64> {
    let (whole_left, whole_right) = (whole(left)?, whole(right)?);
    Some(whole_left.checked_rem(whole_right)? as i64 as f64)
}

/// Reads a whole number out of a float's bits, which is quicker than a cast and its range checks.
#[inline(always)]
pub(crate) fn whole(number: f64) -> Option<u64> {
    const UNITS_IN_LAST_PLACE: f64 = WHOLE / 2.0;
    let shifted = number + UNITS_IN_LAST_PLACE;
    let whole = shifted.to_bits().wrapping_sub(UNITS_IN_LAST_PLACE.to_bits());
    (whole < 1 << 52 && shifted - UNITS_IN_LAST_PLACE == number).then_some(whole)
}

fn signed_modulo(left: f64, right: f64) -> f64 {
    match left % right {
        rest if rest != 0.0 && (rest < 0.0) != (right < 0.0) => rest + right,
        rest => rest,
    }
}

#[inline]
pub fn power(left: f64, right: f64) -> f64 {
    left.powf(right)
}

/// Numbers that differ by less than the tolerance are equal.
#[inline(always)]
pub(crate) fn compare(left: f64, right: f64) -> Ordering {
    let difference = left - right;
    if difference <= -TOLERANCE {
        Ordering::Less
    } else if difference >= TOLERANCE {
        Ordering::Greater
    } else {
        left.is_nan().cmp(&right.is_nan())
    }
}

macro_rules! relations {
    ($($name:ident $test:ident)*) => {$(
        #[inline(always)]
        pub fn $name(left: f64, right: f64) -> bool {
            compare(left, right).$test()
        }
    )*};
}

relations! { equal is_eq  less is_lt  at_most is_le  greater is_gt  at_least is_ge }
