//! Text as a date.

use chrono::{Datelike, Days, Local, Months, NaiveDate, NaiveDateTime, NaiveTime, TimeDelta};
use reenact_core::Result;

use super::formats::{DATE_ITEMS, DAYS_BEFORE_TIMES, TIMES_AFTER_DAYS};
use super::write::{MONTHS, WEEKDAYS, expansion};
use super::{natural, zone};
use crate::value::{Date, Text};
use crate::{Context, Value, number};

/// What a text states. The rest is today's, at noon.
#[derive(Clone, Copy, Default)]
struct Parts<'t> {
    year: Option<u32>,
    year_of_century: Option<u32>,
    month: Option<u32>,
    day: Option<u32>,
    day_of_year: Option<u32>,
    hour: Option<u32>,
    is_afternoon: Option<bool>,
    minute: u32,
    second: u32,
    microsecond: u32,
    offset: Option<i32>,
    zone: Option<&'t str>,
}

impl Context<'_> {
    /// The date that `value` is or spells. A number is not one.
    pub(crate) fn as_date(&self, value: &Value) -> Result<Option<Date>> {
        const LONGEST: usize = 200;
        match self.resolved(value)? {
            Value::Date(date) => Ok(Some(Date::clone(&date))),
            Value::List(items) if (5..=8).contains(&items.len()) => {
                let item = |item: &Value| match self.resolved(item)? {
                    Value::Number(number) => Ok(number.to_string().into()),
                    other => self.text(&other),
                };
                let items = items.iter().map(item).collect::<Result<Vec<Text>>>()?;
                Ok(from_items(&Vec::from_iter(items.iter().map(|item| &**item))))
            }
            Value::Text(text) if (1..LONGEST).contains(&text.len()) => self.read_date(text.trim()),
            _ => Ok(None),
        }
    }

    fn read_date(&self, text: &str) -> Result<Option<Date>> {
        if let Some(date) = natural::named(text) {
            return Ok(Some(date));
        } else if let Some(date) = from_items(&Vec::from_iter(text.split(','))) {
            return Ok(Some(date));
        }
        let input = self.input_formats()?;
        let cutoff = self.as_number(&self.options().century_cutoff)?.filter(|&it| it >= 0.0);
        let read = |format: &str| Parts::of(text, format)?.date(cutoff, format);
        let formats = || input.formats.iter().map(|format| &**format);
        let with_times = || {
            let days = formats().filter(|it| !it.contains(':')).chain(DAYS_BEFORE_TIMES.to_vec());
            let days =
                days.filter(|day| text.contains(':') && Parts::default().scan(text, day).is_some());
            let joined = days.flat_map(|day| [" ", ", ", " at "].map(|gap| format!("{day}{gap}")));
            joined.flat_map(|day| TIMES_AFTER_DAYS.iter().map(move |time| day.clone() + time))
        };
        Ok(closest(text, formats().filter_map(read))
            .or_else(|| closest(text, with_times().filter_map(|format| read(&format))))
            .or_else(|| input.is_natural.then(|| natural::phrase(text))?))
    }
}

/// The first reading. If another of the same instant would print as `text` did, in its format.
fn closest(text: &str, mut readings: impl Iterator<Item = Date>) -> Option<Date> {
    let first = readings.next()?;
    let mut alike = std::iter::once(first.clone()).chain(readings);
    let is_exact = |it: &Date| it.seconds == first.seconds && it.to_text().as_deref() == Some(text);
    alike.find(is_exact).or(Some(first))
}

/// Year, month, day, hour, minute, and maybe second, weekday and zone. Any excess carries over.
fn from_items(items: &[&str]) -> Option<Date> {
    let numbers = items.iter().take(7).map(|item| number::parse(item).filter(|it| it.abs() < 1e9));
    let &[year, month, day, hour, minute, ref rest @ ..] = &*numbers.collect::<Option<Vec<_>>>()?
    else {
        return None;
    };
    let months = (year as i64).checked_mul(12)? + month as i64 - 1;
    let first = NaiveDate::from_ymd_opt(months.div_euclid(12).try_into().ok()?, 1, 1)?
        .checked_add_months(Months::new(months.rem_euclid(12) as u32))?;
    let seconds =
        ((day - 1.0) * 24.0 + hour) * 3600.0 + minute * 60.0 + rest.first().unwrap_or(&0.0);
    let since = TimeDelta::try_milliseconds((seconds * 1000.0).round() as i64)?;
    let moment = first.and_time(NaiveTime::MIN).checked_add_signed(since)?;
    match items.get(7..).unwrap_or_default() {
        [] => Date::from_local(moment, DATE_ITEMS[usize::from(items.len() < 7)]),
        [zone] => match number::parse(zone).map(|offset| offset as i32) {
            Some(offset @ -2400..=2400) => {
                at_offset(moment, offset / 100 * 3600 + offset % 100 * 60, DATE_ITEMS[2])
            }
            _ => in_zone(moment, zone.trim(), DATE_ITEMS[3]),
        },
        _ => None,
    }
}

fn at_offset(moment: NaiveDateTime, offset: i32, format: &str) -> Option<Date> {
    let utc = moment.checked_sub_signed(TimeDelta::seconds(offset.into()))?;
    Some(Date::at(&utc.and_utc(), format))
}

fn in_zone(moment: NaiveDateTime, zone: &str, format: &str) -> Option<Date> {
    match zone == zone::local_name() {
        true => Date::from_local(moment, format),
        false => at_offset(moment, zone::offset_in(zone, moment)?, format),
    }
}

impl<'t> Parts<'t> {
    /// `None` unless `format` matches the whole text.
    fn of(text: &'t str, format: &str) -> Option<Self> {
        let mut parts = Self::default();
        parts.scan(text, format)?.is_empty().then_some(parts)
    }

    /// Matches the start of `text`, and gives the rest.
    fn scan(&mut self, mut text: &'t str, format: &str) -> Option<&'t str> {
        let mut format = format.chars();
        while let Some(expected) = format.next() {
            text = match expected {
                '%' => self.scan_code(text, format.find(|code| !matches!(code, '1' | '-'))?)?,
                // A space may be left out before AM and after a comma, but not between digits.
                ' ' if text.starts_with(char::is_whitespace) => text.trim_start(),
                ' ' if format.as_str().starts_with("%p") => text,
                ',' if format.as_str().starts_with(' ') => {
                    format.next();
                    text.strip_prefix(',')?.trim_start()
                }
                _ => text.strip_prefix(|found: char| found.eq_ignore_ascii_case(&expected))?,
            };
        }
        Some(text)
    }

    fn scan_code(&mut self, mut text: &'t str, code: char) -> Option<&'t str> {
        let mut digits = |least: usize, most: usize| {
            let length = text.bytes().take(most).take_while(u8::is_ascii_digit).count();
            let (digits, rest) = text.split_at(length);
            text = rest;
            (length >= least).then(|| digits.parse::<u32>().ok())?
        };
        match code {
            'Y' => self.year = Some(digits(4, 4)?),
            'y' => self.year_of_century = Some(digits(1, 2)?),
            'm' => self.month = Some(digits(1, 2)?),
            'd' | 'e' => self.day = Some(digits(1, 2)?),
            'j' => self.day_of_year = Some(digits(1, 3)?),
            'H' => self.hour = Some(digits(1, 2)?),
            'I' => self.hour = Some(digits(1, 2).filter(|hour| (1..=12).contains(hour))?),
            'M' => self.minute = digits(1, 2)?,
            'S' => self.second = digits(1, 2)?,
            'w' => _ = digits(1, 1)?,
            'F' => {
                let rest = text.trim_start_matches(|c: char| c.is_ascii_digit());
                let fraction = text.get(..text.len() - rest.len()).filter(|it| !it.is_empty())?;
                self.microsecond = format!("{fraction:0<6.6}").parse().ok()?;
                text = rest;
            }
            'b' | 'B' => self.month = Some(name(&mut text, &MONTHS)? + 1),
            'a' | 'A' => _ = name(&mut text, &WEEKDAYS)?,
            'p' => self.is_afternoon = Some(name(&mut text, &["AM", "PM"])? == 1),
            'z' | 'Z' => return self.scan_zone(text, code == 'Z'),
            '%' => return text.strip_prefix('%'),
            _ => return self.scan(text, expansion(code)?),
        }
        Some(text)
    }

    fn scan_zone(&mut self, text: &'t str, takes_names: bool) -> Option<&'t str> {
        let end = text.find(|c: char| !c.is_ascii_alphanumeric() && !"/_+-".contains(c));
        let (word, rest) = text.split_at(end.unwrap_or(text.len()));
        if zone::abbreviated(word).is_some()
            || (takes_names && word.starts_with(char::is_alphabetic))
        {
            self.zone = Some(word);
            return Some(rest);
        }
        let (offset, length) = zone::read_offset(text)?;
        self.offset = Some(offset);
        Some(&text[length..])
    }

    /// Two-digit years up to `cutoff` are in this century. Without one they are in the first.
    fn date(self, cutoff: Option<f64>, format: &str) -> Option<Date> {
        let today = || Local::now().date_naive();
        let full_year = |year: u32| {
            let (Some(cutoff), year) = (cutoff, year.cast_signed()) else { return year as i32 };
            let last = if cutoff < 100.0 { today().year() / 100 * 100 } else { 0 } + cutoff as i32;
            last - (last - year).rem_euclid(100)
        };
        let year = self.year.map(u32::cast_signed).or(self.year_of_century.map(full_year));
        let this_year = || year.unwrap_or_else(|| today().year());
        let day = match (year, self.month, self.day) {
            _ if let Some(day) = self.day_of_year => NaiveDate::from_yo_opt(this_year(), day)?,
            (None, None, None) => today(),
            (None, None, Some(day)) => today().with_day(day)?,
            (_, month, day) => {
                NaiveDate::from_ymd_opt(this_year(), month.unwrap_or(1), day.unwrap_or(1))?
            }
        };
        let hour = match (self.hour, self.is_afternoon) {
            (Some(hour @ ..=12), Some(is_afternoon)) => hour % 12 + 12 * u32::from(is_afternoon),
            (hour, _) => hour.unwrap_or(12),
        };
        let moment = match (hour, self.minute, self.second) {
            (24, 0, 0) => day.checked_add_days(Days::new(1))?.and_time(NaiveTime::MIN),
            _ => day.and_hms_micro_opt(hour, self.minute, self.second, self.microsecond)?,
        };
        match (self.offset, self.zone) {
            (Some(offset), _) => at_offset(moment, offset, format),
            (_, Some(zone)) => in_zone(moment, zone, format),
            _ => Date::from_local(moment, format),
        }
    }
}

/// Takes one of `names`, or its first three letters, from the start of `text`.
pub(super) fn name(text: &mut &str, names: &[&str]) -> Option<u32> {
    let length = text.bytes().take_while(u8::is_ascii_alphabetic).count();
    let (word, rest) = text.split_at(length);
    let is_it = |name: &&str| {
        [name, name.get(..3).unwrap_or(name)].iter().any(|it| it.eq_ignore_ascii_case(word))
    };
    let position = names.iter().position(is_it)?;
    *text = rest;
    Some(position as u32)
}

/// A time of day such as `3:30pm` or `9am`.
pub(super) fn time_of_day(text: &str) -> Option<NaiveTime> {
    let formats = ["%I:%M %p", "%I:%M:%S %p", "%I %p", "%H:%M", "%H:%M:%S"];
    let date = formats.iter().find_map(|format| Parts::of(text, format)?.date(None, format))?;
    Some(date.local()?.time())
}
