//! The text of URLs.

use reenact_core::Result;
use reenact_core::urls::escape;

use crate::builtins::take;
use crate::value::Props;
use crate::{Context, Value};

/// What needs no escape anywhere, beside letters and digits.
const UNRESERVED: &str = "-._~";
const IN_PATH: &str = "-._~/!$&'()*+,=:@";

/// Bytes that are not UTF-8 are taken as Latin-1, which older servers send.
pub(super) fn unescape(text: &str) -> String {
    let mut parts = text.split('%');
    let mut bytes = parts.next().unwrap_or_default().as_bytes().to_vec();
    for part in parts {
        let digits = part.get(..2).filter(|digits| digits.bytes().all(|it| it.is_ascii_hexdigit()));
        match digits.and_then(|digits| u8::from_str_radix(digits, 16).ok()) {
            Some(byte) => bytes.extend([&[byte], &part.as_bytes()[2..]].concat()),
            None => bytes.extend([b"%", part.as_bytes()].concat()),
        }
    }
    let chunks = bytes.utf8_chunks();
    chunks.flat_map(|it| it.valid().chars().chain(it.invalid().iter().map(|&b| b.into()))).collect()
}

fn form_escape(text: &str) -> String {
    escape(text, " ").replace(' ', "+")
}

fn form_unescape(text: &str) -> String {
    unescape(&text.replace('+', " "))
}

/// A key whose value is a list comes once for each item.
pub(super) fn query(cx: &Context, fields: &Props) -> Result<String> {
    let mut pairs = Vec::new();
    for (key, value) in fields.iter() {
        let value = cx.resolved(value)?;
        let values = if value.is_sequence() { cx.items(value)?.to_vec() } else { vec![value] };
        for value in &values {
            pairs.push(format!("{}={}", form_escape(key), form_escape(&cx.text(value)?)));
        }
    }
    Ok(pairs.join("&"))
}

pub fn url_encode(cx: &Context, arguments: &[Value]) -> Result<Value> {
    let [value] = take(arguments);
    Ok(match cx.resolved(value)? {
        Value::Props(fields) if fields.get("asText").is_none() => query(cx, &fields)?,
        other => form_escape(&cx.text(&other)?),
    }
    .into())
}

pub fn url_decode(cx: &Context, arguments: &[Value]) -> Result<Value> {
    let [text] = take(arguments);
    Ok(form_unescape(&cx.text(text)?).into())
}

pub fn make_url(cx: &Context, arguments: &[Value]) -> Result<Value> {
    let [parts] = take(arguments);
    let parts = cx.props(parts)?;
    let part = |key: &str, before: &str, kept: &str| -> Result<String> {
        let text = match parts.get(key).map(|it| cx.resolved(it)).transpose()? {
            Some(Value::Number(number)) => number.to_string().into(),
            other => cx.text(&other.unwrap_or_default())?,
        };
        Ok(if text.is_empty() { String::new() } else { before.to_owned() + &escape(&text, kept) })
    };
    let scheme = Some(part("scheme", "", "+-.")?).filter(|it| !it.is_empty());
    let login = part("user", "", UNRESERVED)? + &part("password", ":", UNRESERVED)?;
    let (host, path) = (part("host", "", "-._~:[]")?, part("path", "", IN_PATH)?);
    let is_bare_ipv6 = host.matches(':').count() > 1 && !host.starts_with('[');
    let query = match parts.get("query").map(|it| cx.resolved(it)).transpose()? {
        Some(Value::Props(fields)) if !fields.is_empty() => format!("?{}", query(cx, &fields)?),
        Some(Value::Props(_)) => String::new(),
        _ => part("query", "?", "-._~/!$&'()*+,=:@;?%")?,
    };
    Ok([
        scheme.unwrap_or("http".into()) + "://",
        if login.is_empty() { login } else { login + "@" },
        if is_bare_ipv6 { format!("[{host}]") } else { host },
        part("port", ":", "")?,
        if path.is_empty() || path.starts_with('/') { path } else { format!("/{path}") },
        part("parameters", ";", "-._~=;,")?,
        query,
        part("fragment", "#", IN_PATH)?,
    ]
    .concat()
    .into())
}

pub fn extract_url(cx: &Context, arguments: &[Value]) -> Result<Value> {
    fn cut(text: &str, at: char) -> (&str, &str) {
        text.split_once(at).unwrap_or((text, ""))
    }
    let [url] = take(arguments);
    let url = cx.text(url)?;
    let (rest, fragment) = cut(url.trim(), '#');
    let (rest, query) = cut(rest, '?');
    let is_scheme = |name: &str| {
        name.starts_with(char::is_alphabetic)
            && name.chars().all(|c| c.is_ascii_alphanumeric() || "+-.".contains(c))
    };
    let (scheme, rest) = rest.split_once(':').filter(|it| is_scheme(it.0)).unwrap_or(("", rest));
    let (authority, path) = match rest.strip_prefix("//") {
        Some(rest) => rest.split_at(rest.find('/').unwrap_or(rest.len())),
        None => ("", rest),
    };
    let (login, server) = authority.rsplit_once('@').unwrap_or(("", authority));
    let (host, port) =
        server.rsplit_once(':').filter(|it| !it.1.contains(']')).unwrap_or((server, ""));
    let ((user, password), (path, parameters)) = (cut(login, ':'), cut(path, ';'));
    let found = [
        ("scheme", scheme),
        ("user", user),
        ("password", password),
        ("host", host.trim_matches(['[', ']'])),
        ("port", port),
        ("path", path),
        ("parameters", parameters),
        ("fragment", fragment),
    ];
    let present = found.into_iter().filter(|(_, text)| !text.is_empty());
    let mut parts: Props = present.map(|(key, text)| (key, unescape(text).into())).collect();
    for (key, value) in query.split('&').filter(|it| !it.is_empty()).map(|pair| cut(pair, '=')) {
        let value = Value::from(form_unescape(value));
        match cx.props_mut(parts.entry("query"))?.entry(&form_unescape(key)) {
            first @ Value::Unassigned => *first = value,
            Value::List(earlier) => earlier.push(value),
            earlier => *earlier = Value::list([earlier.clone(), value]),
        }
    }
    Ok(parts.into())
}
