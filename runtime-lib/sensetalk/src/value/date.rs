//! An instant together with the format that it prints in.

use std::fmt::Write;

use chrono::format::{Parsed, StrftimeItems};
use chrono::{DateTime, Datelike, Local, NaiveDate, NaiveTime, TimeZone};

use super::Text;

/// The start of 2001, which is SenseTalk's zero, in Unix time.
const EPOCH: f64 = 978_307_200.0;
const DAY: f64 = 86_400.0;

/// Text is read as a day, a time of day, or one and then the other. The first match wins.
const DAYS: &[&str] = &[
    "%m/%d/%Y",
    "%m/%d/%y",
    "%Y-%m-%d",
    "%b %e, %Y",
    "%B %e, %Y",
    "%b %e %Y",
    "%B %e %Y",
    "%a, %b %e, %Y",
    "%A, %B %e, %Y",
    "%e %b %Y",
    "%d %B %Y",
    "%a, %e %b %Y",
    "%e %b %y",
    "%b %e %y",
    "%b %e",
    "%B %e",
    "%m/%d",
];
const TIMES: &[&str] = &["%I:%M %p", "%I:%M:%S %p", "%H:%M", "%H:%M:%S", "%H:%M %z", "%H:%M:%S %z"];
const INTERNATIONAL: &[&str] = &["%Y-%m-%dT%H:%M:%S%z", "%Y-%m-%dT%H:%M%z", "%Y-%m-%dT%H:%M:%S"];

#[derive(Clone)]
pub struct Date {
    pub(crate) seconds: f64,
    pub(crate) format: Text,
}

impl Date {
    pub(crate) const DATE: &str = "%m/%d/%y";
    pub(crate) const TIME: &str = "%I:%M %p";
    pub(crate) const INTERNATIONAL_DATE: &str = "%Y-%m-%d";
    pub(crate) const INTERNATIONAL_TIME: &str = "%Y-%m-%d %H:%M:%S %z";

    pub(crate) fn now(format: &str) -> Self {
        Self::at(&Local::now(), format)
    }

    fn at<Zone: TimeZone>(instant: &DateTime<Zone>, format: &str) -> Self {
        Self { seconds: instant.timestamp_micros() as f64 / 1e6 - EPOCH, format: format.into() }
    }

    fn local(&self) -> Option<DateTime<Local>> {
        let micros = ((self.seconds + EPOCH) * 1e6).round() as i64;
        DateTime::from_timestamp_micros(micros).map(|instant| instant.with_timezone(&Local))
    }

    pub(crate) fn later_by(&self, seconds: f64) -> Self {
        Self { seconds: self.seconds + seconds, format: self.format.clone() }
    }

    /// The same day at noon, which is what a date without a time means.
    pub(crate) fn at_noon(&self, format: &str) -> Self {
        let noon = self.local().and_then(|instant| instant.with_time(noon()).earliest());
        noon.map_or_else(|| self.clone(), |noon| Self::at(&noon, format))
    }

    /// `None` if the format has an unknown code, or the instant lies outside the calendar.
    pub(crate) fn to_text(&self) -> Option<String> {
        let mut text = String::new();
        write!(text, "{}", self.local()?.format(&self.format.replace("%e", "%-d"))).ok()?;
        Some(text)
    }

    pub(crate) fn parse(text: &str) -> Option<Self> {
        const LONGEST: usize = 64;
        let text = text.trim();
        if text.len() > LONGEST {
            return None;
        }
        if !text.contains(|c: char| c.is_ascii_digit()) {
            return Self::named(text);
        }
        let whole = DAYS.iter().chain(TIMES).chain(INTERNATIONAL);
        whole.filter_map(|format| Self::parse_as(text, format)).next().or_else(|| {
            let mut both =
                DAYS.iter().flat_map(|day| TIMES.iter().map(move |time| format!("{day} {time}")));
            text.contains(':').then(|| both.find_map(|format| Self::parse_as(text, &format)))?
        })
    }

    fn named(word: &str) -> Option<Self> {
        let days = match word.to_ascii_lowercase().as_str() {
            "now" => return Some(Self::now(Self::INTERNATIONAL_TIME)),
            "yesterday" => -1.0,
            "today" => 0.0,
            "tomorrow" => 1.0,
            _ => return None,
        };
        let today = Self::now("").at_noon("");
        Some(today.later_by(days * DAY).at_noon(Self::INTERNATIONAL_DATE))
    }

    fn parse_as(text: &str, format: &str) -> Option<Self> {
        let mut parts = Parsed::new();
        chrono::format::parse(&mut parts, text, StrftimeItems::new(format)).ok()?;
        // A year of fewer than four digits is for the format with `%y`.
        if parts.year().is_some_and(|year| year < 1000) {
            return None;
        }
        let day = match (parts.month().zip(parts.day()), parts.year().or(parts.year_mod_100())) {
            (None, _) => Local::now().date_naive(),
            (Some((month, day)), None) => NaiveDate::from_ymd_opt(Local::now().year(), month, day)?,
            (Some(_), Some(_)) => parts.to_naive_date().ok()?,
        };
        let time = if parts.minute().is_some() { parts.to_naive_time().ok()? } else { noon() };
        let moment = day.and_time(time);
        Some(match parts.to_fixed_offset() {
            Ok(zone) => Self::at(&moment.and_local_timezone(zone).earliest()?, format),
            Err(_) => Self::at(&moment.and_local_timezone(Local).earliest()?, format),
        })
    }
}

fn noon() -> NaiveTime {
    NaiveTime::MIN + chrono::TimeDelta::hours(12)
}
