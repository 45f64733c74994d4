//! An instant together with the format that it prints in.

use chrono::{DateTime, Local, NaiveDateTime, NaiveTime, TimeDelta, TimeZone};

use super::Text;

/// The start of 2001, which is SenseTalk's zero, in Unix time.
const EPOCH_MICROSECONDS: i64 = 978_307_200_000_000;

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
    /// What a date without a time means.
    pub(crate) const NOON: NaiveTime = NaiveTime::from_hms_opt(12, 0, 0).expect("a time of day");

    pub(crate) fn now(format: &str) -> Self {
        Self::at(&chrono::Utc::now(), format)
    }

    pub(crate) fn at<Zone: TimeZone>(instant: &DateTime<Zone>, format: &str) -> Self {
        let microseconds = instant.timestamp_micros().saturating_sub(EPOCH_MICROSECONDS);
        Self { seconds: microseconds as f64 / 1e6, format: format.into() }
    }

    /// The instant at which local clocks first show `moment`, or would if they did not skip it.
    pub(crate) fn from_local(moment: NaiveDateTime, format: &str) -> Option<Self> {
        let found = Local.from_local_datetime(&moment);
        let instant = found.earliest().min(found.latest()).or_else(|| {
            let before = moment.checked_sub_signed(TimeDelta::days(1))?;
            Local.from_local_datetime(&before).earliest()?.checked_add_signed(TimeDelta::days(1))
        });
        Some(Self::at(&instant?, format))
    }

    /// `None` if the instant lies outside the calendar.
    pub(crate) fn local(&self) -> Option<DateTime<Local>> {
        /// Within chrono's range in any zone: about 250,000 years.
        const FARTHEST: f64 = 7.9e12;
        let whole = Some(self.seconds.floor()).filter(|whole| whole.abs() < FARTHEST)?;
        let microseconds = whole as i64 * 1_000_000 + ((self.seconds - whole) * 1e6).round() as i64;
        let instant = DateTime::from_timestamp_micros(microseconds + EPOCH_MICROSECONDS)?;
        Some(instant.with_timezone(&Local))
    }

    pub(crate) fn later_by(&self, seconds: f64) -> Self {
        Self { seconds: self.seconds + seconds, format: self.format.clone() }
    }

    pub(crate) fn in_format(&self, format: &str) -> Self {
        Self { seconds: self.seconds, format: format.into() }
    }

    pub(crate) fn at_noon(&self, format: &str) -> Self {
        let noon = self.local().map(|instant| instant.date_naive().and_time(Self::NOON));
        noon.and_then(|it| Self::from_local(it, format)).unwrap_or_else(|| self.in_format(format))
    }
}
