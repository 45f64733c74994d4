//! Time zones by name.

use std::env;
use std::sync::LazyLock;

use chrono::NaiveDateTime;

/// The abbreviations of RFC 2822, with their hours from UTC.
#[rustfmt::skip]
const ABBREVIATIONS: &[(&str, i32)] = &[
    ("Z", 0), ("UT", 0), ("UTC", 0), ("GMT", 0), ("EST", -5), ("EDT", -4), ("CST", -6), ("CDT", -5),
    ("MST", -7), ("MDT", -6), ("PST", -8), ("PDT", -7),
];

/// What `TZ` names, or else the system's zone.
pub(super) fn local_name() -> &'static str {
    static NAME: LazyLock<String> = LazyLock::new(|| {
        let chosen = env::var("TZ").ok().filter(|_| cfg!(unix)).and_then(|zone| {
            let name = zone.trim_start_matches(':').rsplit("zoneinfo/").next()?;
            (!name.starts_with('/')).then(|| name.to_owned())
        });
        let name = chosen.or_else(|| iana_time_zone::get_timezone().ok());
        name.filter(|name| !name.is_empty()).unwrap_or_else(|| "UTC".to_owned())
    });
    &NAME
}

/// The seconds east of UTC in `Z`, `+0530`, `-07:00` or `+02`, and how many bytes that takes.
pub(super) fn read_offset(text: &str) -> Option<(i32, usize)> {
    let sign = match text.as_bytes().first()? {
        b'Z' => return Some((0, 1)),
        b'+' => 1,
        b'-' => -1,
        _ => return None,
    };
    let two_digits = |at: usize| {
        let digits = text.get(at..at + 2).filter(|it| it.bytes().all(|b| b.is_ascii_digit()));
        digits?.parse::<i32>().ok()
    };
    let hours = two_digits(1).filter(|&hours| hours < 24)?;
    let start = if text[3..].starts_with(':') { 4 } else { 3 };
    let (minutes, end) = two_digits(start).map_or((0, 3), |minutes| (minutes, start + 2));
    (minutes < 60).then_some((sign * (hours * 3600 + minutes * 60), end))
}

pub(super) fn abbreviated(name: &str) -> Option<i32> {
    ABBREVIATIONS.iter().find(|it| it.0.eq_ignore_ascii_case(name)).map(|it| it.1 * 3600)
}

/// The seconds east of UTC in the zone called `name`, when its clocks show `moment`.
pub(super) fn offset_in(name: &str, moment: NaiveDateTime) -> Option<i32> {
    abbreviated(name).or_else(|| {
        // Only a name in the system's database, never a path.
        let is_name = name.starts_with(|c: char| c.is_ascii_uppercase()) && !name.contains('.');
        let zone = tz::TimeZone::from_posix_tz(Some(name).filter(|_| is_name)?).ok()?;
        let offset_at = |time| Some(zone.find_local_time_type(time).ok()?.ut_offset());
        let shown = moment.and_utc().timestamp();
        offset_at(shown - i64::from(offset_at(shown - i64::from(offset_at(shown - 86_400)?))?))
    })
}
