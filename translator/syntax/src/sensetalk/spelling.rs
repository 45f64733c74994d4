//! The values of literals, of numbers and ordinals in words, and of units.

const SMALL: [(&str, &str); 20] = [
    ("zero", "zeroth"),
    ("one", "first"),
    ("two", "second"),
    ("three", "third"),
    ("four", "fourth"),
    ("five", "fifth"),
    ("six", "sixth"),
    ("seven", "seventh"),
    ("eight", "eighth"),
    ("nine", "ninth"),
    ("ten", "tenth"),
    ("eleven", "eleventh"),
    ("twelve", "twelfth"),
    ("thirteen", "thirteenth"),
    ("fourteen", "fourteenth"),
    ("fifteen", "fifteenth"),
    ("sixteen", "sixteenth"),
    ("seventeen", "seventeenth"),
    ("eighteen", "eighteenth"),
    ("nineteen", "nineteenth"),
];

const TENS: [(&str, &str); 8] = [
    ("twenty", "twentieth"),
    ("thirty", "thirtieth"),
    ("forty", "fortieth"),
    ("fifty", "fiftieth"),
    ("sixty", "sixtieth"),
    ("seventy", "seventieth"),
    ("eighty", "eightieth"),
    ("ninety", "ninetieth"),
];

/// The value of a number word below a hundred, or of its ordinal.
fn below_hundred(
    word: &str,
    spelling: fn(&(&'static str, &'static str)) -> &'static str,
) -> Option<f64> {
    let find = |names: &[_]| names.iter().position(|it| spelling(it).eq_ignore_ascii_case(word));
    find(&SMALL).or_else(|| find(&TENS).map(|index| 20 + index * 10)).map(|value| value as f64)
}

pub(super) fn cardinal(word: &str) -> Option<f64> {
    below_hundred(word, |names| names.0)
}

pub(super) fn scale(word: &str) -> Option<f64> {
    Some(match word {
        "dozen" => 12.0,
        "hundred" => 1e2,
        "thousand" => 1e3,
        "million" => 1e6,
        "billion" => 1e9,
        "trillion" => 1e12,
        _ => return None,
    })
}

pub(super) fn is_hyphenated_number(tens: &str, units: &str) -> bool {
    let units = cardinal(units).or_else(|| below_hundred(units, |names| names.1));
    cardinal(tens).is_some_and(|tens| tens >= 20.0) && units.is_some_and(|units| units < 10.0)
}

#[derive(Default)]
struct Whole {
    thousands: f64,
    rest: f64,
}

impl Whole {
    fn scale(&mut self, scale: f64) {
        self.rest = self.rest.max(1.0) * scale;
        if scale >= 1000.0 {
            self.thousands += std::mem::take(&mut self.rest);
        }
    }

    fn take(&mut self) -> f64 {
        std::mem::take(&mut self.thousands) + std::mem::take(&mut self.rest)
    }
}

/// `words` is a number in words as the grammar matched it, in lower case.
pub(super) fn number_in_words(words: &str) -> f64 {
    let (mut sign, mut before_fraction, mut whole) = (1.0, 0.0, Whole::default());
    let mut decimals: Option<String> = None;
    let has_fraction = words.split_whitespace().last().is_some_and(|last| denominator(last) > 1.0);
    for word in words.split_whitespace() {
        match (word, cardinal(word), &mut decimals) {
            (_, Some(digits), Some(decimals)) => decimals.push_str(&digits.to_string()),
            (_, Some(value), None) => whole.rest += value,
            ("negative", ..) => sign = -1.0,
            ("a" | "an", ..) => whole.rest = 1.0,
            ("and", ..) if has_fraction => before_fraction += whole.take(),
            ("and", ..) => {}
            ("point", ..) => decimals = Some("0.".to_owned()),
            _ if let Some(scale) = scale(word) => whole.scale(scale),
            _ => whole.rest = whole.take().max(1.0) / denominator(word),
        }
    }
    let decimals = decimals.and_then(|decimals| decimals.parse().ok()).unwrap_or(0.0);
    sign * (before_fraction + whole.take() + decimals)
}

fn denominator(word: &str) -> f64 {
    match word.trim_end_matches('s') {
        "half" | "halve" => 2.0,
        "quarter" => 4.0,
        word => ordinal_in_words(word).unwrap_or(1.0),
    }
}

/// The position that `third`, `twenty first` or `last` names. It is negative from the end.
pub(super) fn ordinal_in_words(words: &str) -> Option<f64> {
    let words = words.trim_end();
    let (leading, last) = words.rsplit_once(' ').unwrap_or(("", words));
    let rest = if leading.is_empty() { 0.0 } else { number_in_words(leading) };
    let mut whole = Whole { thousands: 0.0, rest };
    match last {
        "last" | "end" => return Some(-1.0),
        "penultimate" => return Some(-2.0),
        _ if let Some(scale) = last.strip_suffix("th").and_then(scale) => whole.scale(scale),
        _ => whole.rest += below_hundred(last, |names| names.1)?,
    }
    Some(whole.take())
}

/// `None` if it is too large to hold.
pub(super) fn numeral(written: &str) -> Option<f64> {
    let written = written.replace('_', "");
    let radix = match written.get(..2) {
        Some("0x" | "0X") => 16,
        Some("0o" | "0O") => 8,
        Some("0b" | "0B") => 2,
        _ => return written.parse().ok().filter(|number: &f64| number.is_finite()),
    };
    let digits = written[2..].chars().filter_map(|digit| digit.to_digit(radix));
    let number = digits.fold(0.0, |sum, digit| sum * f64::from(radix) + f64::from(digit));
    number.is_finite().then_some(number)
}

/// `None` if a digit is left over.
pub(super) fn data(written: &str) -> Option<Vec<u8>> {
    let digits: Vec<_> = written.chars().filter_map(|digit| digit.to_digit(16)).collect();
    let (pairs, odd) = digits.as_chunks();
    odd.is_empty().then(|| pairs.iter().map(|&[high, low]| (high * 16 + low) as u8).collect())
}

/// What stands between the quotes of any kind of text literal.
pub(super) fn text(written: &str) -> String {
    if let Some(escaped) = written.strip_prefix("@\"") {
        return unescaped(&escaped[..escaped.len() - 1]);
    }
    if written.starts_with("{{") {
        let lines = written.split_once(['\n', '\r']).and_then(|it| it.1.rsplit_once(['\n', '\r']));
        return lines.map_or("", |lines| lines.0).to_owned();
    }
    let quote = if written.starts_with("<<") { 2 } else { written.ceil_char_boundary(1) };
    written[quote..written.len() - quote].to_owned()
}

fn unescaped(escaped: &str) -> String {
    let (mut text, mut rest) = (String::new(), escaped);
    while let Some((before, after)) = rest.split_once('\\') {
        text.push_str(before);
        let (character, length) = match after.as_bytes().first() {
            Some(b'n') => ('\n', 1),
            Some(b'r') => ('\r', 1),
            Some(b't') => ('\t', 1),
            Some(b'"') => ('"', 1),
            Some(b'\\') => ('\\', 1),
            Some(b'u') if let Some(character) = code_point(after.get(1..5)) => (character, 5),
            _ => ('\\', 0),
        };
        text.push(character);
        rest = &after[length..];
    }
    text + rest
}

fn code_point(digits: Option<&str>) -> Option<char> {
    char::from_u32(u32::from_str_radix(digits?, 16).ok()?)
}

/// A unit that is only a factor, because times are seconds and sizes are bytes.
#[derive(Clone, Copy)]
pub(super) struct PlainUnit {
    pub times: f64,
    /// A divisor, so that `30 ticks` is exactly a half.
    pub over: f64,
    pub is_time: bool,
}

pub(super) fn plain_unit(name: &str) -> Option<PlainUnit> {
    let time = |times, over| Some(PlainUnit { times, over, is_time: true });
    let size = |power| Some(PlainUnit { times: 1024_f64.powi(power), over: 1.0, is_time: false });
    let name = name.trim_end();
    match if name.len() > 2 { name.trim_end_matches('s') } else { name } {
        "nanosecond" => time(1.0, 1e9),
        "microsecond" => time(1.0, 1e6),
        "millisecond" | "msec" | "ms" => time(1.0, 1e3),
        "tick" => time(1.0, 60.0),
        "second" | "sec" | "s" => time(1.0, 1.0),
        "minute" | "min" => time(60.0, 1.0),
        "hour" | "hr" | "h" => time(3600.0, 1.0),
        "day" => time(86_400.0, 1.0),
        "week" | "wk" => time(604_800.0, 1.0),
        "fortnight" => time(1_209_600.0, 1.0),
        "byte" => size(0),
        "kilobyte" | "kb" => size(1),
        "megabyte" | "mb" => size(2),
        "gigabyte" | "gb" => size(3),
        "terabyte" | "tb" => size(4),
        _ => None,
    }
}
