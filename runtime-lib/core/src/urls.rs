//! Making URLs of users' text.

use std::fmt::Write;
use std::path::Path;

use crate::walk::with_slashes;

/// What has a meaning of its own in a whole URL.
pub const URL_MARKS: &str = "-._~:/?#[]@!$&'()*+,;=%";

/// Percent-encodes all but letters, digits and the characters in `kept`.
pub fn escape(text: &str, kept: &str) -> String {
    text.bytes().fold(String::new(), |mut escaped, byte| {
        match byte.is_ascii_alphanumeric() || kept.as_bytes().contains(&byte) {
            true => escaped.push(char::from(byte)),
            false => _ = write!(escaped, "%{byte:02X}"),
        }
        escaped
    })
}

/// The address of the file at the path `text`, if there is one.
pub fn local_page(text: &str) -> Option<String> {
    let path = Some(Path::new(text)).filter(|path| !text.contains("://") && path.is_file())?;
    let path = with_slashes(&std::path::absolute(path).ok()?);
    Some(format!("file:///{}", escape(path.trim_start_matches('/'), "*-_./")))
}

/// An address for a message, without the login and the query, which may hold secrets.
pub fn shown(address: &str) -> String {
    let address = address.split(['?', '#']).next().unwrap_or_default();
    match address.split_once("://").zip(address.rsplit_once('@')) {
        Some(((scheme, _), (_, rest))) => format!("{scheme}://{rest}"),
        None => address.to_owned(),
    }
}
