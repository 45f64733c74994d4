//! Dates in words.

use chrono::{Datelike, Local, NaiveTime, TimeDelta};

use super::read::{name, time_of_day};
use super::write::WEEKDAYS;
use crate::value::Date;

fn days_from_today(word: &str) -> Option<i64> {
    let position =
        ["yesterday", "today", "tomorrow"].iter().position(|it| it.eq_ignore_ascii_case(word));
    position.map(|position| position as i64 - 1)
}

fn from_today(days: i64, time: NaiveTime, format: &str) -> Option<Date> {
    Date::from_local((Local::now().date_naive() + TimeDelta::days(days)).and_time(time), format)
}

/// The words that are always dates.
pub(super) fn named(word: &str) -> Option<Date> {
    match word.eq_ignore_ascii_case("now") {
        true => Some(Date::now(Date::INTERNATIONAL_TIME)),
        false => from_today(days_from_today(word)?, Date::NOON, Date::INTERNATIONAL_DATE),
    }
}

/// A day, a time of day or both, such as `next Tuesday in the afternoon`.
pub(super) fn phrase(text: &str) -> Option<Date> {
    let text = text.to_ascii_lowercase().replace(" am", "am").replace(" pm", "pm");
    let today = i64::from(Local::now().weekday().num_days_from_sunday());
    let (mut days, mut time, mut direction) = (None, None, None);
    for word in text.split([' ', ',']).filter(|word| !word.is_empty()) {
        let hour = |hour| NaiveTime::from_hms_opt(hour, 0, 0);
        let mut rest = word;
        match word {
            "at" | "in" | "on" | "the" | "this" => {}
            "next" | "last" => direction = Some(word),
            "midnight" => time = hour(0),
            "morning" => time = hour(8),
            "noon" | "lunch" => time = hour(12),
            "afternoon" => time = hour(15),
            "evening" => time = hour(19),
            _ if let Some(weekday) = name(&mut rest, &WEEKDAYS).filter(|_| rest.is_empty()) => {
                let ahead = (i64::from(weekday) - today).rem_euclid(7);
                days = Some(match direction.take() {
                    Some("last") => ahead - 7,
                    Some(_) if ahead == 0 => 7,
                    _ => ahead,
                });
            }
            _ if let Some(near) = days_from_today(word) => days = Some(near),
            _ => time = Some(time_of_day(word)?),
        }
    }
    match (days, time, direction) {
        (Some(days), None, None) => from_today(days, Date::NOON, Date::INTERNATIONAL_DATE),
        (_, Some(time), None) => from_today(days.unwrap_or(0), time, Date::INTERNATIONAL_TIME),
        _ => None,
    }
}
