//! Exact decimals. The digits are a machine integer for as long as they fit one.

use std::borrow::Cow;
use std::cmp::Ordering;
use std::fmt;

use num_bigint::BigInt;
use reenact_core::{Failure, Result};

use crate::Value;

/// Beyond this, one operation would outlast a stop.
pub(crate) const MOST_DIGITS: usize = 1_000_000;
const PLACES_OF_A_QUOTIENT: u32 = 20;

const POWERS_OF_TEN: [i128; 39] = {
    let (mut powers, mut exponent) = ([1; 39], 1);
    while exponent < powers.len() {
        powers[exponent] = powers[exponent - 1] * 10;
        exponent += 1;
    }
    powers
};

#[derive(Clone)]
enum Digits {
    Small(i128),
    Big(BigInt),
}

#[derive(Clone)]
pub(crate) struct Number {
    digits: Digits,
    places: u32,
}

macro_rules! operations {
    ($($name:ident: $checked:ident $sign:tt,)*) => {$(
        #[inline]
        fn $name(&self, other: &Self) -> Self {
            match (self, other) {
                (Self::Small(a), Self::Small(b)) if let Some(result) = a.$checked(*b) => {
                    Self::Small(result)
                }
                _ => self.in_big(other, |a, b| a $sign b),
            }
        }
    )*};
}

impl Digits {
    operations! {
        plus: checked_add +,
        minus: checked_sub -,
        times: checked_mul *,
        quotient: checked_div /,
        remainder: checked_rem %,
    }

    fn big(&self) -> Cow<'_, BigInt> {
        match self {
            Self::Small(digits) => Cow::Owned(BigInt::from(*digits)),
            Self::Big(digits) => Cow::Borrowed(digits),
        }
    }

    #[cold]
    fn in_big(&self, other: &Self, operation: fn(&BigInt, &BigInt) -> BigInt) -> Self {
        Self::of(operation(&self.big(), &other.big()))
    }

    fn of(digits: BigInt) -> Self {
        i128::try_from(&digits).map_or(Self::Big(digits), Self::Small)
    }

    #[inline]
    fn power_of_ten(exponent: u32) -> Self {
        match POWERS_OF_TEN.get(exponent as usize) {
            Some(&power) => Self::Small(power),
            None => Self::Big(BigInt::from(10).pow(exponent)),
        }
    }

    #[inline]
    fn with_zeros(self, count: u32) -> Self {
        if count == 0 { self } else { self.times(&Self::power_of_ten(count)) }
    }

    #[inline]
    fn compare(&self, other: &Self) -> Ordering {
        match (self, other) {
            (Self::Small(a), Self::Small(b)) => a.cmp(b),
            _ => self.big().cmp(&other.big()),
        }
    }

    /// Half away from zero.
    fn rounded_quotient(&self, divisor: &Self) -> Self {
        let quotient = self.quotient(divisor);
        let remainder = self.minus(&quotient.times(divisor));
        // Twice the remainder holds the divisor once, with the result's sign, or not at all.
        quotient.plus(&remainder.plus(&remainder).quotient(divisor))
    }
}

/// Numeric text in its parts: whether it is negative, and the digits before and after the point.
pub(crate) fn split(text: &str) -> Option<(bool, &str, &str)> {
    let unsigned = text.strip_prefix(['+', '-']).unwrap_or(text);
    let (whole, rest) = unsigned.split_at(unsigned.bytes().take_while(u8::is_ascii_digit).count());
    let is_digits = |text: &&str| !text.is_empty() && text.bytes().all(|it| it.is_ascii_digit());
    let fraction = if rest.is_empty() { "" } else { rest.strip_prefix('.').filter(is_digits)? };
    (!whole.is_empty()).then_some((text.starts_with('-'), whole, fraction))
}

pub(crate) fn too_many_digits() -> Failure {
    Failure::error(format!("the number is too long: the limit is {MOST_DIGITS} digits"))
}

impl Number {
    #[inline]
    pub(crate) fn small(digits: i64, places: u8) -> Self {
        Self { digits: Digits::Small(digits.into()), places: places.into() }
    }

    pub(crate) fn whole(number: i128) -> Self {
        Self { digits: Digits::Small(number), places: 0 }
    }

    pub(crate) fn parse(text: &str) -> Result<Option<Self>> {
        let Some((is_negative, whole, fraction)) = split(text) else { return Ok(None) };
        let all = whole.bytes().chain(fraction.bytes());
        let digits = match whole.len() + fraction.len() {
            ..=38 => Digits::Small(all.fold(0, |sum, digit| sum * 10 + i128::from(digit - b'0'))),
            39..=MOST_DIGITS => {
                Digits::of(BigInt::parse_bytes(&Vec::from_iter(all), 10).unwrap_or_default())
            }
            _ => return Err(too_many_digits()),
        };
        let digits = if is_negative { Digits::Small(0).minus(&digits) } else { digits };
        Ok(Some(Self { digits, places: fraction.len() as u32 }))
    }

    /// Both with the same number of places.
    #[inline]
    fn aligned(self, other: Self) -> (Digits, Digits, u32) {
        let places = self.places.max(other.places);
        let widened = |it: Self| it.digits.with_zeros(places - it.places);
        (widened(self), widened(other), places)
    }

    #[inline]
    pub(crate) fn plus(self, other: Self) -> Self {
        let (a, b, places) = self.aligned(other);
        Self { digits: a.plus(&b), places }
    }

    #[inline]
    pub(crate) fn minus(self, other: Self) -> Self {
        let (a, b, places) = self.aligned(other);
        Self { digits: a.minus(&b), places }
    }

    #[inline]
    pub(crate) fn times(self, other: Self) -> Self {
        Self { digits: self.digits.times(&other.digits), places: self.places + other.places }
    }

    pub(crate) fn is_zero(&self) -> bool {
        matches!(self.digits, Digits::Small(0))
    }

    /// The divisor of this and the next two is not zero.
    pub(crate) fn divided_by(self, divisor: Self) -> Self {
        let ((a, b, _), places) = (self.aligned(divisor), PLACES_OF_A_QUOTIENT);
        Self { digits: a.with_zeros(places).rounded_quotient(&b), places }
    }

    pub(crate) fn quotient(self, divisor: Self) -> Self {
        let (a, b, _) = self.aligned(divisor);
        Self { digits: a.quotient(&b), places: 0 }
    }

    pub(crate) fn remainder(self, divisor: Self) -> Self {
        let (a, b, places) = self.aligned(divisor);
        Self { digits: a.remainder(&b), places }
    }

    #[inline]
    pub(crate) fn compare(self, other: Self) -> Ordering {
        let (a, b, _) = self.aligned(other);
        a.compare(&b)
    }

    /// With exactly `places` places, rounded half away from zero.
    pub(crate) fn rounded(self, places: u32) -> Self {
        let digits = match places.checked_sub(self.places) {
            Some(more) => self.digits.with_zeros(more),
            None => self.digits.rounded_quotient(&Digits::power_of_ten(self.places - places)),
        };
        Self { digits, places }
    }

    /// Times ten to the power of `exponent`.
    #[cfg(feature = "http")]
    pub(crate) fn shifted(self, exponent: i16) -> Self {
        let by = u32::from(exponent.unsigned_abs());
        match exponent {
            0.. => Self { digits: self.digits.with_zeros(by), ..self },
            _ => Self { places: self.places + by, ..self },
        }
    }

    pub(crate) fn as_integer(&self) -> Option<i128> {
        let unit = Digits::power_of_ten(self.places);
        match (self.digits.quotient(&unit), self.digits.remainder(&unit)) {
            (Digits::Small(whole), Digits::Small(0)) => Some(whole),
            _ => None,
        }
    }

    /// Without the zeros that say nothing.
    #[inline]
    pub(crate) fn into_value(self) -> Value {
        let Digits::Small(digits) = self.digits else { return self.into_long_value() };
        let (Ok(mut digits), Ok(mut places)) = (i64::try_from(digits), u8::try_from(self.places))
        else {
            return self.into_long_value();
        };
        while places > 0 && digits % 10 == 0 {
            (digits, places) = (digits / 10, places - 1);
        }
        if places == 0 { Value::Integer(digits) } else { Value::Decimal(digits, places) }
    }

    fn into_long_value(self) -> Value {
        // A quotient that comes out even ends in many zeros.
        const STEP: u32 = 10;
        if let Digits::Small(digits) = self.digits
            && self.places >= STEP
            && digits % POWERS_OF_TEN[STEP as usize] == 0
            && digits != 0
        {
            let digits = Digits::Small(digits / POWERS_OF_TEN[STEP as usize]);
            return Self { digits, places: self.places - STEP }.into_value();
        }
        let mut text = self.to_string();
        if self.places > 0 {
            text.truncate(text.trim_end_matches('0').trim_end_matches('.').len());
        }
        text.into()
    }
}

/// With all its places.
impl fmt::Display for Number {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let signed = match &self.digits {
            Digits::Small(digits) => digits.to_string(),
            Digits::Big(digits) => digits.to_string(),
        };
        let (sign, digits) = signed.split_at(usize::from(signed.starts_with('-')));
        let places = self.places as usize;
        let (whole, fraction) = digits.split_at(digits.len().saturating_sub(places));
        let whole = if whole.is_empty() { "0" } else { whole };
        let point = if places > 0 { "." } else { "" };
        write!(f, "{sign}{whole}{point}{}{fraction}", "0".repeat(places - fraction.len()))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn number(text: &str) -> Number {
        Number::parse(text).unwrap().unwrap()
    }

    fn shown(number: Number) -> String {
        number.into_value().as_text().unwrap().into_owned()
    }

    #[test]
    fn only_plain_decimals_are_numeric() {
        for text in ["", "-", "+-1", " 1", "1 ", "1.", ".5", "1e3", "1,5", "1.2.3", "٣"] {
            assert!(split(text).is_none(), "{text}");
        }
        assert_eq!(shown(number("+007.500")), "7.5");
        assert_eq!(shown(number("-0.0")), "0");
    }

    #[test]
    fn halves_round_away_from_zero() {
        let tiny = "0.00000000000000000001";
        assert_eq!(shown(number(tiny).divided_by(number("2"))), tiny);
        assert_eq!(shown(number(tiny).divided_by(number("-2"))), format!("-{tiny}"));
        assert_eq!(shown(number(tiny).divided_by(number("-3"))), "0");
        assert_eq!(shown(number("100").divided_by(number("8"))), "12.5");
        assert_eq!(number("-0.004").rounded(2).to_string(), "0.00");
        assert_eq!(number("-0.995").rounded(2).to_string(), "-1.00");
    }

    #[test]
    fn arithmetic_is_exact_on_both_sides_of_every_machine_size() {
        let mut random = fastrand::Rng::with_seed(6);
        let mut any = || {
            let lengths = [random.usize(1..45), random.usize(1..25)];
            let [whole, part] =
                lengths.map(|n| String::from_iter((0..n).map(|_| random.digit(10))));
            let sign = if random.bool() { "-" } else { "" };
            number(&if random.bool() {
                format!("{sign}{whole}")
            } else {
                format!("{whole}.{part}")
            })
        };
        let again = |it: Number| number(&shown(it));
        for _ in 0..2000 {
            let (a, b) = (any(), any());
            let (a, b) = (|| a.clone(), || b.clone());
            assert_eq!(shown(again(a().plus(b())).minus(b())), shown(a()));
            assert_eq!(a().compare(b()), a().minus(b()).compare(number("0")));
            if !b().is_zero() {
                let whole = again(a().quotient(b())).times(b());
                assert_eq!(shown(whole.plus(a().remainder(b()))), shown(a()));
                let back = again(a().times(b())).divided_by(b());
                assert_eq!(shown(back), shown(a().rounded(PLACES_OF_A_QUOTIENT)));
            }
        }
    }
}
