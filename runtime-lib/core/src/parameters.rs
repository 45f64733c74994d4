//! The values of a Thistle package's parameters. Each name is a setting of its own.

use std::env;

use crate::{Failure, Result};

pub const SETTING: &str = "param";
/// Between the entries of the setting. No flag or variable can hold it, and a value may hold all else.
pub const SEPARATOR: &str = "\0";
const VARIABLE_PREFIX: &str = "REENACT_PARAM_";

pub(crate) fn parse(entries: &str) -> Result<Vec<(String, String)>, &'static str> {
    let pairs = entries.split_terminator(SEPARATOR).map(|entry| {
        let (name, value) = entry.split_once('=').filter(|(name, _)| !name.is_empty())?;
        Some((name.to_owned(), value.to_owned()))
    });
    pairs.collect::<Option<_>>().ok_or("NAME=VALUE")
}

/// Those of `reenact.toml`, then the environment's, then the flags'. Of two with one name, the
/// later counts.
pub(crate) fn gather(
    stored: &[(&str, &str)],
    flags: &[(&str, String)],
) -> Result<Vec<(String, String)>> {
    let entries = |(name, value): (&str, &str)| match name {
        SETTING => parse(value).map_err(|form| {
            Failure::refused(format!("--{name}: expected {form}, found `{value}`"))
        }),
        _ => Ok(Vec::new()),
    };
    let mut all = Vec::new();
    for &setting in stored {
        all.extend(entries(setting)?);
    }
    for (variable, value) in env::vars_os() {
        if let Some(name) = variable.to_str().and_then(|it| it.strip_prefix(VARIABLE_PREFIX)) {
            let not_text = |_| Failure::refused(format!("{VARIABLE_PREFIX}{name} is not UTF-8"));
            all.push((name.to_owned(), value.into_string().map_err(not_text)?));
        }
    }
    for (name, value) in flags {
        all.extend(entries((name, value))?);
    }
    Ok(all)
}
