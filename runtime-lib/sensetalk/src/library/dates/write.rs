//! A date as text.

use std::fmt::Write;

use chrono::{DateTime, Datelike, Local, Timelike};

use super::formats::C_TIME;
use super::zone;
use crate::value::Date;

#[rustfmt::skip]
pub(super) const MONTHS: [&str; 12] = [
    "January", "February", "March", "April", "May", "June", "July", "August", "September",
    "October", "November", "December",
];
pub(super) const WEEKDAYS: [&str; 7] =
    ["Sunday", "Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday"];

/// The format that a code is short for.
pub(super) fn expansion(code: char) -> Option<&'static str> {
    match code {
        'c' => Some(C_TIME),
        'x' => Some(Date::DATE),
        'X' => Some("%I:%M:%S %p"),
        _ => None,
    }
}

impl Date {
    /// `None` if the instant lies outside the calendar. An unknown code stays as it is written.
    pub(crate) fn to_text(&self) -> Option<String> {
        let mut text = String::new();
        write(&mut text, &self.local()?, &self.format).ok()?;
        Some(text)
    }
}

fn write(out: &mut String, at: &DateTime<Local>, format: &str) -> std::fmt::Result {
    let (month, weekday) = (MONTHS[at.month0() as usize], at.weekday().num_days_from_sunday());
    let mut rest = format;
    while let Some((plain, coded)) = rest.split_once('%') {
        out.push_str(plain);
        let is_padded = !coded.starts_with(['1', '-']);
        let mut characters = coded[usize::from(!is_padded)..].chars();
        let code = characters.next().unwrap_or_default();
        rest = characters.as_str();
        let mut number = |number: u32, width: usize| {
            write!(out, "{number:0width$}", width = if is_padded { width } else { 1 })
        };
        match code {
            'd' => number(at.day(), 2),
            'e' => number(at.day(), 1),
            'F' => number(at.timestamp_subsec_millis(), 3),
            'H' => number(at.hour(), 2),
            'I' => number(at.hour12().1, 2),
            'j' => number(at.ordinal(), 3),
            'm' => number(at.month(), 2),
            'M' => number(at.minute(), 2),
            'S' => number(at.second(), 2),
            'w' => number(weekday, 1),
            'y' => number(at.year().rem_euclid(100).cast_unsigned(), 2),
            'Y' => write!(out, "{:04}", at.year()),
            'a' => out.write_str(&WEEKDAYS[weekday as usize][..3]),
            'A' => out.write_str(WEEKDAYS[weekday as usize]),
            'b' => out.write_str(&month[..3]),
            'B' => out.write_str(month),
            'p' => out.write_str(if at.hour12().0 { "PM" } else { "AM" }),
            'z' => write!(out, "{}", at.format("%z")),
            'Z' => out.write_str(zone::local_name()),
            '%' => out.write_str("%"),
            _ if let Some(longer) = expansion(code) => write(out, at, longer),
            _ => {
                rest = coded;
                out.write_str("%")
            }
        }?;
    }
    out.write_str(rest)
}
