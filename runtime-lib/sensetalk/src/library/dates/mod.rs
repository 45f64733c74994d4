//! Dates and times.

pub(super) mod formats;
mod natural;
mod read;
mod write;
mod zone;

use chrono::{DateTime, Datelike, Local, Timelike};
use reenact_core::Result;

use crate::builtins::take;
use crate::value::Date;
use crate::{Context, Value, number};

/// The date that the first argument is, or the present if there is none.
fn given_or_now(cx: &Context, arguments: &[Value]) -> Result<Date> {
    arguments.first().map_or_else(|| Ok(Date::now("")), |value| cx.date(value))
}

impl Context<'_> {
    pub(crate) fn local_time(&self, date: &Date) -> Result<DateTime<Local>> {
        date.local().ok_or_else(|| self.outside_calendar(date))
    }

    pub(crate) fn outside_calendar(&self, date: &Date) -> reenact_core::Failure {
        self.bad_operand(format!("{} seconds from 2001 is outside the calendar", date.seconds))
    }
}

fn at_noon(cx: &Context, arguments: &[Value], format: &str) -> Result<Value> {
    Ok(given_or_now(cx, arguments)?.at_noon(&cx.time_format(format)?).into())
}

fn at_instant(cx: &Context, arguments: &[Value], format: &str) -> Result<Value> {
    Ok(given_or_now(cx, arguments)?.in_format(&cx.time_format(format)?).into())
}

macro_rules! families {
    ($($moment:ident $key:literal $plain:ident $short:ident $abbreviated:ident $long:ident;)*) => {$(
        families!(@ $moment $key "" $plain "short" $short "abbreviated" $abbreviated "long" $long);
    )*};
    (@ $moment:ident $key:literal $($adjective:literal $function:ident)*) => {$(
        pub fn $function(cx: &Context, arguments: &[Value]) -> Result<Value> {
            $moment(cx, arguments, concat!($adjective, $key))
        }
    )*};
}

families! {
    at_noon "date" date short_date abbreviated_date long_date;
    at_instant "time" time short_time abbreviated_time long_time;
    at_instant "dateItems" date_items short_date_items abbreviated_date_items long_date_items;
    at_instant "localTime" local_time short_local_time abbreviated_local_time long_local_time;
    at_noon "simpleDate" simple_date short_simple_date abbreviated_simple_date long_simple_date;
    at_noon "basicDate" basic_date short_basic_date abbreviated_basic_date long_basic_date;
    at_instant "basicTime" basic_time short_basic_time abbreviated_basic_time long_basic_time;
    at_noon "commonDate" common_date short_common_date abbreviated_common_date long_common_date;
    at_instant "commonTime" common_time short_common_time abbreviated_common_time long_common_time;
    at_instant "CTime" c_time short_c_time abbreviated_c_time long_c_time;
    at_noon "internationalDate" international_date short_international_date abbreviated_international_date long_international_date;
    at_instant "internationalTime" international_time short_international_time abbreviated_international_time long_international_time;
    at_instant "internetDate" internet_date short_internet_date abbreviated_internet_date long_internet_date;
}

macro_rules! parts {
    ($($function:ident |$at:ident| $part:expr;)*) => {$(
        pub fn $function(cx: &Context, arguments: &[Value]) -> Result<Value> {
            let $at = cx.local_time(&given_or_now(cx, arguments)?)?;
            Ok(f64::from($part).into())
        }
    )*};
}

parts! {
    year |at| at.year();
    month |at| at.month();
    day |at| at.day();
    day_of_week |at| at.weekday().num_days_from_sunday();
    day_of_year |at| at.ordinal();
    day_of_common_era |at| at.num_days_from_ce();
    hour |at| at.hour();
    minute |at| at.minute();
    second |at| at.second();
    millisecond |at| at.timestamp_subsec_millis();
    microsecond |at| at.timestamp_subsec_micros();
    utc_offset |at| at.offset().local_minus_utc();
}

pub fn seconds(cx: &Context, arguments: &[Value]) -> Result<Value> {
    Ok(given_or_now(cx, arguments)?.seconds.floor().into())
}

pub fn short_seconds(cx: &Context, arguments: &[Value]) -> Result<Value> {
    Ok(number::round(given_or_now(cx, arguments)?.seconds, 3).into())
}

pub fn abbreviated_seconds(cx: &Context, arguments: &[Value]) -> Result<Value> {
    Ok(number::round(given_or_now(cx, arguments)?.seconds, 6).into())
}

pub fn long_seconds(cx: &Context, arguments: &[Value]) -> Result<Value> {
    Ok(given_or_now(cx, arguments)?.seconds.into())
}

pub fn ticks(cx: &Context, _: &[Value]) -> Result<Value> {
    Ok((cx.state.started.elapsed().as_secs_f64() * 60.0).floor().into())
}

pub fn as_date(cx: &Context, arguments: &[Value]) -> Result<Value> {
    let [value] = take(arguments);
    let date = cx.date(value)?;
    // A time that is in the format would show the wrong hour at noon.
    let shows_time = ["%H", "%I", "%1H", "%1I"].iter().any(|code| date.format.contains(code));
    Ok(if shows_time { date } else { date.at_noon(&date.format) }.into())
}

pub fn as_time(cx: &Context, arguments: &[Value]) -> Result<Value> {
    let [value] = take(arguments);
    cx.date(value).map(Value::from)
}

pub fn from_now(cx: &Context, arguments: &[Value]) -> Result<Value> {
    let [seconds] = take(arguments);
    Ok(Date::now(Date::INTERNATIONAL_TIME).later_by(cx.number(seconds)?).into())
}

pub fn formatted_time(cx: &Context, arguments: &[Value]) -> Result<Value> {
    let [format] = take(arguments);
    let (format, date) = (cx.text(format)?, given_or_now(cx, arguments.get(1..).unwrap_or(&[]))?);
    Ok(date.in_format(formats::from_unicode_pattern(&format).as_deref().unwrap_or(&format)).into())
}

pub fn convert_time(cx: &Context, arguments: &[Value]) -> Result<Value> {
    let [value] = take(arguments);
    let date = cx.date(value)?;
    let format = |name: &Value| {
        let name = cx.text(name)?;
        let places = match name.to_ascii_lowercase().replace(' ', "").strip_suffix("seconds") {
            Some("") => 0,
            Some("short") => 3,
            Some("long" | "abbreviated" | "abbrev" | "abbr") => 6,
            _ => return Ok(cx.time_format(&name)?.to_string()),
        };
        Ok((number::round(date.seconds, places) + 0.0).to_string())
    };
    let formats = arguments.iter().skip(1).map(format).collect::<Result<Vec<_>>>()?.join(" ");
    Ok(if formats.contains('%') { date.in_format(&formats).into() } else { formats.into() })
}

fn names(names: &[&str], length: usize) -> Result<Value> {
    Ok(Value::list(names.iter().map(|name| name.get(..length).unwrap_or(name).into())))
}

pub fn month_name(cx: &Context, arguments: &[Value]) -> Result<Value> {
    cx.text(&given_or_now(cx, arguments)?.in_format("%B").into()).map(Value::Text)
}

pub fn weekday_name(cx: &Context, arguments: &[Value]) -> Result<Value> {
    cx.text(&given_or_now(cx, arguments)?.in_format("%A").into()).map(Value::Text)
}

pub fn month_names(_: &Context, _: &[Value]) -> Result<Value> {
    names(&write::MONTHS, usize::MAX)
}

pub fn abbreviated_month_names(_: &Context, _: &[Value]) -> Result<Value> {
    names(&write::MONTHS, 3)
}

pub fn short_month_names(_: &Context, _: &[Value]) -> Result<Value> {
    Ok(Value::list((1..=12).map(Value::from)))
}

pub fn weekday_names(_: &Context, _: &[Value]) -> Result<Value> {
    names(&write::WEEKDAYS, usize::MAX)
}

pub fn abbreviated_weekday_names(_: &Context, _: &[Value]) -> Result<Value> {
    names(&write::WEEKDAYS, 3)
}

pub fn short_weekday_names(_: &Context, _: &[Value]) -> Result<Value> {
    Ok(Value::list((0..=6).map(Value::from)))
}
