//! The global properties of the library.

use chrono::{Datelike, Utc};
use reenact_core::Result;

use super::system::host;
use super::{colors, dates, encoding};
use crate::exception::Fault;
use crate::value::Props;
use crate::{Context, Property, Value};

/// What a property starts as.
pub(crate) fn initial(property: Property) -> Value {
    use Property::*;
    let options =
        |all: &[(&str, bool)]| all.iter().map(|&(key, on)| (key, on.into())).collect::<Props>();
    match property {
        AssertionBehavior => "Exception".into(),
        BreakpointsEnabled | FolderNamesEndWithSlash | UrlCacheEnabled => true.into(),
        CenturyCutoff => ((Utc::now().year() + 10) % 100).into(),
        ClockFormat => "12 hour".into(),
        ColorFormat => "Basic".into(),
        DefaultStringEncoding => "UTF8".into(),
        NamedColors => colors::named_colors().into(),
        ReadTimeout | UrlTimeout => 30.into(),
        ShellCommand => host::SHELL.into(),
        StrictFiles => false.into(),
        TimeFormat => dates::formats::standard_formats().into(),
        TreeFormat => options(&[("prettyPrint", true), ("useStandardFormat", false)]).into(),
        TreeInputFormat => options(&[("alwaysJoinText", true)]).into(),
        UrlErrorLevel => 400.into(),
        _ => Value::EMPTY,
    }
}

/// What a script reads, when `kept` is what is stored.
pub(crate) fn present(cx: &Context, property: Property, kept: Value) -> Result<Value> {
    Ok(match property {
        Property::Folder | Property::Directory => cx.folder_value(&cx.current_folder()),
        Property::TimeInputFormat if kept.is_empty() => {
            Value::list(cx.listed_input_formats()?.into_iter().map(Value::from))
        }
        Property::Umask if kept.is_empty() => format!("{:03o}", host::umask()).into(),
        _ => kept,
    })
}

/// The value to keep when a script sets `property` to `value`.
pub(crate) fn accept(cx: &Context, property: Property, value: Value) -> Result<Value> {
    use Property::*;
    if matches!(property, TimeFormat | TimeInputFormat) {
        cx.forget_input_formats();
    }
    Ok(match property {
        AssertionBehavior => cx.choice(&value, super::assertion::BEHAVIORS)?.into(),
        BreakpointsEnabled | FolderNamesEndWithSlash | StrictFiles | UrlCacheEnabled => {
            cx.condition(&value)?.into()
        }
        CenturyCutoff if !value.is_empty() => cx.number(&value)?.into(),
        ClockFormat => match cx.text(&value)?.trim().get(..2) {
            Some(hours @ ("12" | "24")) => format!("{hours} hour").into(),
            _ => return Err(cx.wrong_kind(Fault::Runtime, "\"12 hour\" or \"24 hour\"", &value)),
        },
        ColorFormat => cx.choice(&value, colors::FORMATS)?.into(),
        DefaultStringEncoding => encoding::standard_name(cx, &value)?.into(),
        Folder | Directory => cx.set_current_folder(&value).map(|()| Value::EMPTY)?,
        NamedColors => {
            let mut named = cx.props(&value)?;
            for color in named.values_mut() {
                *color = Value::foreign(cx.color(color)?);
            }
            named.into()
        }
        ReadTimeout | UrlErrorLevel | UrlTimeout => cx.number(&value)?.into(),
        ShellCommand => cx.text(&value)?.into(),
        TimeFormat | TreeFormat | TreeInputFormat => cx.props(&value)?.into(),
        Umask => match u32::from_str_radix(&cx.integer(&value)?.to_string(), 8) {
            Ok(mask @ ..=0o777) => format!("{mask:03o}").into(),
            _ => return Err(cx.wrong_kind(Fault::Runtime, "three digits from 0 to 7", &value)),
        },
        _ => value,
    })
}
