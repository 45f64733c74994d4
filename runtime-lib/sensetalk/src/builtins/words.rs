//! Numbers, time intervals and sizes in words.

use reenact_core::Result;

use super::take;
use crate::exception::Fault;
use crate::number::NumberFormat;
use crate::{Context, Value};

const UNITS: [&str; 20] = [
    "zero",
    "one",
    "two",
    "three",
    "four",
    "five",
    "six",
    "seven",
    "eight",
    "nine",
    "ten",
    "eleven",
    "twelve",
    "thirteen",
    "fourteen",
    "fifteen",
    "sixteen",
    "seventeen",
    "eighteen",
    "nineteen",
];
const TENS: [&str; 8] =
    ["twenty", "thirty", "forty", "fifty", "sixty", "seventy", "eighty", "ninety"];
const SCALES: [(u64, &str); 6] = [
    (1_000_000_000_000_000, "quadrillion"),
    (1_000_000_000_000, "trillion"),
    (1_000_000_000, "billion"),
    (1_000_000, "million"),
    (1_000, "thousand"),
    (100, "hundred"),
];
const TIME_UNITS: [(f64, &str); 5] =
    [(604_800.0, "week"), (86_400.0, "day"), (3_600.0, "hour"), (60.0, "minute"), (1.0, "second")];
const SIZE_UNITS: [&str; 5] = ["byte", "kilobyte", "megabyte", "gigabyte", "terabyte"];

fn whole_words(number: u64) -> String {
    let (head, separator, rest) = match SCALES.iter().find(|(scale, _)| number >= *scale) {
        Some((scale, name)) => {
            (format!("{} {name}", whole_words(number / scale)), " ", number % scale)
        }
        None if number >= 20 => (TENS[number as usize / 10 - 2].to_owned(), "-", number % 10),
        None => return UNITS[number as usize].to_owned(),
    };
    if rest == 0 { head } else { format!("{head}{separator}{}", whole_words(rest)) }
}

fn in_words(number: f64) -> String {
    let digits = in_digits(number.abs());
    let decimals = digits.split_once('.').map_or("", |(_, decimals)| decimals);
    let mut words = whole_words(crate::number::round(number.abs(), 6) as u64);
    if !decimals.is_empty() {
        words.push_str(" point");
        words.extend(decimals.bytes().flat_map(|digit| [" ", UNITS[usize::from(digit - b'0')]]));
    }
    if number < 0.0 { format!("negative {words}") } else { words }
}

fn in_digits(number: f64) -> String {
    NumberFormat::default().apply(number).to_string()
}

fn quantity(amount: f64, unit: &str, spell: fn(f64) -> String) -> String {
    format!("{} {unit}{}", spell(amount), if amount.abs() == 1.0 { "" } else { "s" })
}

fn interval(seconds: f64, spell: fn(f64) -> String) -> String {
    let mut rest = crate::number::round(seconds, 6);
    let mut parts = Vec::new();
    for (size, unit) in TIME_UNITS {
        let amount = if size == 1.0 { rest } else { (rest / size).trunc() };
        rest -= amount * size;
        if amount != 0.0 || (size == 1.0 && parts.is_empty()) {
            parts.push(quantity(amount, unit, spell));
        }
    }
    parts.join(" ")
}

fn size(bytes: f64, spell: fn(f64) -> String) -> String {
    let power = (bytes.abs().log2() / 10.0).clamp(0.0, 4.0) as usize;
    quantity(bytes / 1024_f64.powi(power as i32), SIZE_UNITS[power], spell)
}

fn ordinal(number: f64) -> String {
    let words = in_words(number.round());
    let (head, last) = words.split_at(words.rfind([' ', '-']).map_or(0, |at| at + 1));
    let last = match last {
        "one" => "first".to_owned(),
        "two" => "second".to_owned(),
        "three" => "third".to_owned(),
        "five" => "fifth".to_owned(),
        "eight" => "eighth".to_owned(),
        "nine" => "ninth".to_owned(),
        "twelve" => "twelfth".to_owned(),
        _ => last.strip_suffix('y').map_or_else(|| format!("{last}th"), |ten| format!("{ten}ieth")),
    };
    format!("{head}{last}")
}

fn describe(cx: &Context, arguments: &[Value], words: fn(f64) -> String) -> Result<Value> {
    const TOO_LARGE: f64 = 1e18;
    let [value] = take(arguments);
    match cx.number(value)? {
        number if number.abs() < TOO_LARGE => Ok(words(number).into()),
        _ => Err(cx.wrong_kind(Fault::InvalidNumber, "a number of at most 18 digits", value)),
    }
}

pub fn number_words(cx: &Context, arguments: &[Value]) -> Result<Value> {
    describe(cx, arguments, in_words)
}

pub fn ordinal_words(cx: &Context, arguments: &[Value]) -> Result<Value> {
    describe(cx, arguments, ordinal)
}

pub fn time_interval(cx: &Context, arguments: &[Value]) -> Result<Value> {
    describe(cx, arguments, |seconds| interval(seconds, in_digits))
}

pub fn time_interval_words(cx: &Context, arguments: &[Value]) -> Result<Value> {
    describe(cx, arguments, |seconds| interval(seconds, in_words))
}

pub fn byte_size(cx: &Context, arguments: &[Value]) -> Result<Value> {
    describe(cx, arguments, |bytes| size(bytes, in_digits))
}

pub fn byte_size_words(cx: &Context, arguments: &[Value]) -> Result<Value> {
    describe(cx, arguments, |bytes| size(bytes, in_words))
}
