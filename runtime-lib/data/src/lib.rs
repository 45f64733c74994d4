//! Data formats and HTTP, in terms of no language's values. Each is behind a cargo feature.
//!
//! This crate is a part of reenact's inside. Programs use the `reenact` crate.

#[cfg(feature = "csv")]
pub mod csv;
#[cfg(feature = "excel")]
pub mod excel;
#[cfg(feature = "http")]
pub mod http;
#[cfg(feature = "xml")]
pub mod xml;

/// An error is its cause, in words for the user.
pub type Result<T> = std::result::Result<T, String>;

/// Checks the names in the first row of a table, which must tell its columns apart.
pub fn check_header<'a>(names: impl IntoIterator<Item = &'a str>) -> Result<()> {
    check_names(names, str::to_lowercase)
}

/// Two names are the same if `identity` gives the same for both.
fn check_names<'a>(
    names: impl IntoIterator<Item = &'a str>,
    identity: fn(&str) -> String,
) -> Result<()> {
    let mut seen = std::collections::HashSet::new();
    match names.into_iter().find(|name| !name.is_empty() && !seen.insert(identity(name))) {
        Some(name) => Err(format!("two columns are called \"{name}\"")),
        None => Ok(()),
    }
}
