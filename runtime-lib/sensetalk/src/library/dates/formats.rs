//! The standard formats, as `the timeFormat` and `the timeInputFormat` hold them.

use std::cell::RefCell;
use std::rc::Rc;

use reenact_core::Result;

use crate::value::{Props, Text};
use crate::{Context, Property, Value};

/// Each family's format: plain, short, abbreviated and long.
#[rustfmt::skip]
const FAMILIES: &[(&str, [&str; 4])] = &[
    ("date", ["%m/%d/%y", "%1m/%e/%y", "%a, %b %e, %Y", "%A, %B %e, %Y"]),
    ("time12", ["%I:%M %p", "%I:%M", "%I:%M:%S", "%I:%M:%S %p"]),
    ("time24", ["%H:%M", "%H:%M", "%H:%M:%S", "%H:%M:%S"]),
    ("localTime", ["%I:%M %p %Z", "%I:%M %p %z", "%I:%M:%S %p %z", "%I:%M:%S %p %Z"]),
    ("dateItems", DATE_ITEMS),
    ("simpleDate", ["%m/%d", "%1m/%e", "%b %e", "%B %e"]),
    ("basicDate", ["%b %e, %Y", "%b %e %y", "%B %e %y", "%B %e, %Y"]),
    ("basicTime", ["%b %e, %Y %I:%M %p", "%b %e %y %1I:%M %p", "%B %e %y %I:%M:%S %p", "%B %e, %Y %I:%M:%S %p"]),
    ("commonDate", ["%e %b %Y", "%e %b %y", "%d %b %Y", "%d %B %Y"]),
    ("commonTime", ["%e %b %Y %I:%M %p", "%e %b %y %I:%M %p", "%d %b %Y %I:%M %p", "%d %B %Y %I:%M %p"]),
    ("CTime", [C_TIME, "%b %e %H:%M %Y", "%b %e %H:%M:%S %Y", "%A %B %e %H:%M:%S %Y"]),
    ("internationalDate", ["%Y-%m-%d", "%Y-%m", "%Y-%m", "%Y-%m-%d"]),
    ("internationalTime", ["%Y-%m-%dT%H:%M:%S%z", "%Y-%m-%dT%H:%M%z", "%Y-%m-%d %H:%M:%S %z", "%Y-%m-%dT%H:%M:%S.%F%z"]),
    ("internetDate", ["%a, %e %b %Y %H:%M:%S %z", "%e %b %Y %H:%M %z", "%e %b %Y %H:%M:%S %z", "%A, %e %B %Y %H:%M:%S %z"]),
];
pub(super) const C_TIME: &str = "%a %b %e %H:%M:%S %Y";
pub(super) const DATE_ITEMS: [&str; 4] = [
    "%Y,%m,%d,%H,%M,%S,%w",
    "%Y,%m,%d,%H,%M,%S",
    "%Y,%m,%d,%H,%M,%S,%w,%z",
    "%Y,%m,%d,%H,%M,%S,%w,%Z",
];

/// What programs write. These are read whatever `the timeInputFormat` is.
const ALWAYS_READ: &[&str] = &[
    "%Y-%m-%d %H:%M",
    "%Y-%m-%d %H:%M:%S",
    "%Y-%m-%d %H:%M:%S %z",
    "%Y-%m-%d %H:%M:%S.%F",
    "%Y-%m-%d %H:%M:%S.%F %z",
    "%Y-%m-%dT%H:%M",
    "%Y-%m-%dT%H:%M:%S",
    "%Y-%m-%dT%H:%M:%S.%F",
];
/// A day that any of the script's formats or these reads may be followed by one of the times.
pub(super) const DAYS_BEFORE_TIMES: &[&str] = &["%m/%d/%Y", "%1m/%e/%Y", "%Y-%m-%d"];
pub(super) const TIMES_AFTER_DAYS: &[&str] = &[
    "%I:%M %p",
    "%I:%M:%S %p",
    "%H:%M",
    "%H:%M:%S",
    "%H:%M:%S.%F",
    "%H:%M %z",
    "%H:%M:%S %z",
    "%I:%M %p %z",
    "%I:%M:%S %p %z",
    "%I:%M %p %Z",
    "%I:%M:%S %p %Z",
    "%H:%M %Z",
    "%H:%M:%S %Z",
];

pub(crate) fn standard_formats() -> Props {
    let mut formats = Props::default();
    for (family, variants) in FAMILIES {
        let capitalized = family[..1].to_uppercase() + &family[1..];
        formats.set(family, variants[0]);
        for (adjective, format) in ["short", "abbreviated", "long"].iter().zip(&variants[1..]) {
            formats.set(&format!("{adjective}{capitalized}"), *format);
        }
    }
    formats
}

/// The formats that text is tried against, in order.
pub(super) struct InputFormats {
    pub(super) formats: Vec<Text>,
    pub(super) is_natural: bool,
}

#[derive(Default)]
struct Remembered(RefCell<Option<Rc<InputFormats>>>);

impl Context<'_> {
    /// The format with a name such as `long basic date`, on the clock that the script chose.
    pub(crate) fn time_format(&self, name: &str) -> Result<Text> {
        let key = name.to_ascii_lowercase().replace(' ', "");
        let rest = ["abbreviated", "abbrev", "abbr"].iter().find_map(|it| key.strip_prefix(it));
        let key = rest.map_or(key.clone(), |rest| format!("abbreviated{rest}"));
        let formats = self.props(&self.global_property(Property::TimeFormat))?;
        let has_24_hours = self.text(&self.global_property(Property::ClockFormat))?.contains("24");
        let hours = if has_24_hours { "24" } else { "12" };
        let format = formats.get(&key).or_else(|| formats.get(&format!("{key}{hours}")));
        let format = self.text(format.ok_or_else(|| {
            self.bad_operand(format!("the timeFormat has no format called \"{name}\""))
        })?)?;
        Ok(match has_24_hours {
            true => format.replace("%I", "%H").replace("%1I", "%1H").replace(" %p", "").into(),
            false => format,
        })
    }

    /// `the timeInputFormat`, which follows `the timeFormat` while it is empty.
    pub(crate) fn listed_input_formats(&self) -> Result<Vec<Text>> {
        match self.global_property(Property::TimeInputFormat) {
            linked if linked.is_empty() => {
                self.formats_of(&self.global_property(Property::TimeFormat))
            }
            formats @ Value::Props(_) => self.formats_of(&formats),
            list => self.items(list)?.iter().map(|format| self.text(format)).collect(),
        }
    }

    /// The values in key order, each with two-digit years after its like with four.
    fn formats_of(&self, formats: &Value) -> Result<Vec<Text>> {
        let mut listed = Vec::new();
        for format in self.props(formats)?.values() {
            let format = self.text(format)?;
            for variant in [format.replace("%y", "%Y").into(), format] {
                if !listed.contains(&variant) {
                    listed.push(variant);
                }
            }
        }
        Ok(listed)
    }

    pub(super) fn input_formats(&self) -> Result<Rc<InputFormats>> {
        let remembered = self.extension::<Remembered>();
        if let Some(formats) = remembered.0.borrow().clone() {
            return Ok(formats);
        }
        let mut formats = self.listed_input_formats()?;
        let is_natural = formats.iter().any(|format| format.eq_ignore_ascii_case("natural"));
        if is_natural {
            formats.retain(|format| !format.eq_ignore_ascii_case("natural"));
            formats.extend(self.formats_of(&standard_formats().into())?);
        }
        formats.extend(ALWAYS_READ.iter().map(|&format| Text::from(format)));
        let formats = Rc::new(InputFormats { formats, is_natural });
        remembered.0.replace(Some(formats.clone()));
        Ok(formats)
    }

    pub(crate) fn forget_input_formats(&self) {
        self.extension::<Remembered>().0.take();
    }
}

/// Turns a Unicode pattern such as `yyyy-MM-dd` into a format. `None` for any other text.
pub(super) fn from_unicode_pattern(pattern: &str) -> Option<String> {
    let mut format = String::new();
    for (index, part) in pattern.split('\'').enumerate() {
        if index % 2 == 1 {
            format.push_str(if part.is_empty() { "'" } else { part });
            continue;
        }
        for run in Vec::from_iter(part.chars()).chunk_by(|a, b| a == b) {
            format.push_str(match (run[0], run.len()) {
                ('y' | 'Y', 2) => "%y",
                ('y' | 'Y', _) => "%Y",
                ('M', 1) => "%1m",
                ('M', 2) => "%m",
                ('M', 3) => "%b",
                ('M', _) => "%B",
                ('d', 1) => "%e",
                ('d', _) => "%d",
                ('D', 1) => "%1j",
                ('D', _) => "%j",
                ('E', ..=3) => "%a",
                ('E', _) => "%A",
                ('H', 1) => "%1H",
                ('H', _) => "%H",
                ('h', 1) => "%1I",
                ('h', _) => "%I",
                ('m', 1) => "%1M",
                ('m', _) => "%M",
                ('s', 1) => "%1S",
                ('s', _) => "%S",
                ('S', _) => "%F",
                ('a', _) => "%p",
                ('Z' | 'X' | 'x', _) => "%z",
                ('z' | 'V', _) => "%Z",
                ('T', 1) => "T",
                (other, _) if other.is_alphabetic() || other == '%' => return None,
                _ => {
                    format.extend(run);
                    continue;
                }
            });
        }
    }
    (!pattern.contains('%')).then_some(format)
}
