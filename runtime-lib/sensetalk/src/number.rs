//! Numbers to and from text.

use crate::value::Text;

/// Numbers that differ by less than this are equal.
pub(crate) const TOLERANCE: f64 = 1e-11;

/// The number that `text` spells, with any space around it.
#[inline]
pub(crate) fn parse(text: &str) -> Option<f64> {
    const MOST_EXACT_DIGITS: usize = 15;
    let digit =
        |whole: i64, byte: u8| byte.is_ascii_digit().then(|| whole * 10 + i64::from(byte - b'0'));
    match text.as_bytes() {
        [] | [b'A'..=b'H' | b'J'..=b'z', ..] => None,
        _ if text.len() > MOST_EXACT_DIGITS => parse_any(text),
        _ => text.bytes().try_fold(0, digit).map(|whole| whole as f64).or_else(|| parse_any(text)),
    }
}

fn parse_any(text: &str) -> Option<f64> {
    let text = text.trim_ascii();
    let magnitude = text.strip_prefix(['-', '+']).unwrap_or(text);
    match magnitude.as_bytes() {
        [b'0', b'x' | b'X', digit, ..] if digit.is_ascii_hexdigit() => {
            let number = u64::from_str_radix(&magnitude[2..], 16).ok()? as f64;
            Some(if text.starts_with('-') { -number } else { number })
        }
        // Rust would also read words such as "nan" and "infinity".
        [b'0'..=b'9' | b'.', ..] | b"Inf" => text.parse().ok(),
        _ => None,
    }
}

/// Rounds to `places` decimals, which may be negative. Halves go away from zero.
pub(crate) fn round(number: f64, places: i32) -> f64 {
    const NO_FRACTION_LEFT: f64 = 4_503_599_627_370_496.0;
    let scale = 10_f64.powi(places.clamp(-308, 308).abs());
    match places {
        ..0 => (number / scale).round() * scale,
        _ if (number * scale).abs() < NO_FRACTION_LEFT => (number * scale).round() / scale,
        _ => number,
    }
}

/// A `numberFormat`, such as `00.0##`.
#[derive(Clone)]
pub(crate) struct NumberFormat {
    pub(crate) text: Text,
    least_digits: usize,
    least_decimals: usize,
    most_decimals: usize,
}

impl NumberFormat {
    pub(crate) fn parse(text: Text) -> Option<Self> {
        let (whole, decimals) = text.split_once('.').unwrap_or((&text, ""));
        if text.is_empty() {
            return Some(Self::default());
        }
        whole.chars().chain(decimals.chars()).all(|c| matches!(c, '0' | '#')).then(|| Self {
            least_digits: whole.matches('0').count(),
            least_decimals: decimals.rfind('0').map_or(0, |last| last + 1),
            most_decimals: decimals.len(),
            text: text.clone(),
        })
    }

    /// `number`, if it is whole and this format adds no zeros to it.
    #[inline]
    fn plain_whole(&self, number: f64) -> Option<i64> {
        let whole = number as i64;
        let is_plain = self.least_digits <= 1 && self.least_decimals == 0;
        (whole as f64 == number && number.abs() < 1e15 && is_plain).then_some(whole)
    }

    #[inline]
    pub(crate) fn write(&self, number: f64, to: &mut String) {
        match self.plain_whole(number) {
            Some(whole) => to.push_str(itoa::Buffer::new().format(whole)),
            None => to.push_str(&self.apply(number)),
        }
    }

    pub(crate) fn apply(&self, number: f64) -> Text {
        if let Some(whole) = self.plain_whole(number) {
            return itoa::Buffer::new().format(whole).into();
        }
        if !number.is_finite() {
            let sign = if number < 0.0 { "-" } else { "" };
            return if number.is_nan() { "NaN".into() } else { format!("{sign}Inf").into() };
        }
        let number = round(number, self.most_decimals.try_into().unwrap_or(i32::MAX));
        let shortest = number.abs().to_string();
        let (whole, decimals) = shortest.split_once('.').unwrap_or((&shortest, ""));
        let decimals = decimals[..decimals.len().min(self.most_decimals)].trim_end_matches('0');
        let has_point = !decimals.is_empty() || self.least_decimals > 0;
        let whole = if has_point { whole.trim_start_matches('0') } else { whole };
        [
            if number < 0.0 { "-" } else { "" },
            &"0".repeat(self.least_digits.saturating_sub(whole.len())),
            whole,
            if has_point { "." } else { "" },
            decimals,
            &"0".repeat(self.least_decimals.saturating_sub(decimals.len())),
        ]
        .concat()
        .into()
    }
}

impl Default for NumberFormat {
    fn default() -> Self {
        Self { text: "0.######".into(), least_digits: 1, least_decimals: 0, most_decimals: 6 }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn formats_pad_round_and_never_use_an_exponent() {
        let examples = [
            ("0.######", -0.000_000_1, "0"),
            ("0.######", 1e21, "1000000000000000000000"),
            ("0.######", -1.0 / 8.0, "-0.125"),
            ("0", 2.5, "3"),
            ("000.0#", -7.0, "-007.0"),
            ("#.##", 0.0, "0"),
            ("0.00", f64::NEG_INFINITY, "-Inf"),
        ];
        for (format, number, expected) in examples {
            assert_eq!(&*NumberFormat::parse(format.into()).unwrap().apply(number), expected);
        }
    }

    #[test]
    fn reads_numerals_but_not_words() {
        assert_eq!(parse(" -0x1F "), Some(-31.0));
        assert_eq!(parse(".5e1"), Some(5.0));
        assert_eq!(parse("007"), Some(7.0));
        assert_eq!(parse("Inf"), Some(f64::INFINITY));
        assert_eq!(parse("12345678901234567890"), Some(1.234_567_890_123_456_8e19));
        for text in ["", "nan", "infinity", "1 2", "0x", "0x+1", "--1", "."] {
            assert_eq!(parse(text), None, "{text}");
        }
    }
}
