//! Fetching from URLs and posting to them.

use std::time::Duration;

use reenact_core::{Result, urls};
use reenact_data::http::Request;

use super::urls::{make_url, query, unescape};
use crate::builtins::{Options, take};
use crate::exception::Fault;
use crate::place::Store;
use crate::{Context, Property, Value};

struct Resource {
    address: String,
    headers: Vec<(String, String)>,
}

impl Resource {
    fn new(cx: &Context, address: &Value, options: &Value) -> Result<Self> {
        let address = match cx.resolved(address)? {
            Value::Props(parts) if parts.get("asText").is_none() => make_url(cx, &[parts.into()])?,
            other => other,
        };
        let headers = cx.props(Options(options).get("headers").unwrap_or(&Value::Unassigned))?;
        let headers =
            headers.iter().map(|(name, it)| Ok((name.to_string(), cx.text(it)?.to_string())));
        Ok(Self {
            address: cx.text(&address)?.trim().to_owned(),
            headers: headers.collect::<Result<_>>()?,
        })
    }

    /// The path that a `file:` URL of this machine names.
    fn as_file(&self) -> Option<String> {
        let (scheme, rest) = self.address.split_once(':')?;
        let path = match rest.strip_prefix("//") {
            Some(rest) => {
                Some(rest.trim_start_matches("localhost")).filter(|it| it.starts_with('/'))?
            }
            None => rest,
        };
        let is_on_drive = cfg!(windows) && path.get(2..3) == Some(":");
        scheme.eq_ignore_ascii_case("file").then(|| unescape(&path[usize::from(is_on_drive)..]))
    }

    fn shown(&self) -> String {
        urls::shown(&self.address)
    }

    /// Gives the body. `the result` is the status, or an exception.
    fn exchange(&self, cx: &Context, body: Option<Vec<u8>>) -> Result<Value> {
        let verb = if body.is_some() { "post to" } else { "fetch" };
        let failed = |why: &str| format!("cannot {verb} \"{}\": {why}", self.shown());
        let scheme = self.address.split_once("://").unwrap_or_default().0.to_ascii_lowercase();
        if scheme != "http" && scheme != "https" {
            let why = "a URL starts with http://, https:// or file:///";
            return Err(cx.raise(Fault::Url, failed(why)));
        }
        let limit = cx.duration(&cx.global_property(Property::UrlTimeout))?;
        let request = Request {
            method: if body.is_some() { "POST" } else { "GET" }.to_owned(),
            url: urls::escape(&self.address, urls::URL_MARKS),
            headers: self.headers.clone(),
            body,
            limit: if limit.is_zero() { Duration::MAX } else { limit },
        };
        let response = match cx.without_limit(move || request.send())? {
            Ok(response) => response,
            Err(why) => {
                return cx.set_result(Fault::Url.as_result(failed(&why))).map(|()| Value::EMPTY);
            }
        };
        let (status, level) =
            (f64::from(response.status), cx.global_property(Property::UrlErrorLevel));
        let text = cx.decode_whole(response.body, &format!("\"{}\"", self.shown())).0;
        let mut result = status.into();
        if (1.0..=status).contains(&cx.number(&level)?) {
            result = Fault::Url.as_result(failed(&format!("status {status} {}", response.reason)));
            cx.props_mut(&mut result)?.set("status", status);
            cx.props_mut(&mut result)?.set("body", text.clone());
        }
        cx.set_result(result).map(|()| text)
    }
}

impl Store for Resource {
    fn read(&self, cx: &Context) -> Result<Value> {
        self.exchange(cx, None)
    }

    fn read_to_change(&self, cx: &Context) -> Result<Value> {
        self.write(cx, Value::EMPTY).map(|()| Value::EMPTY)
    }

    fn write(&self, cx: &Context, _: Value) -> Result<()> {
        let reason = format!("cannot store into \"{}\": only a file: URL takes that", self.shown());
        Err(cx.raise(Fault::Url, reason).hint("`post` sends data to a server"))
    }
}

/// A file that is not there is a failed fetch, not empty text.
struct LocalFile(Value);

impl Store for LocalFile {
    fn read(&self, cx: &Context) -> Result<Value> {
        let path = cx.path(&self.0)?;
        cx.load_file(&path)?.map(|(text, _)| text).or_else(|error| {
            let reason = super::files::cannot("fetch", &path, &error);
            cx.set_result(Fault::Url.as_result(reason)).map(|()| Value::EMPTY)
        })
    }

    fn read_to_change(&self, cx: &Context) -> Result<Value> {
        if cx.path(&self.0)?.exists() { self.read(cx) } else { Ok(Value::EMPTY) }
    }

    fn write(&self, cx: &Context, value: Value) -> Result<()> {
        cx.put(value, cx.file_container(self.0.clone()))
    }
}

pub fn url(cx: &Context, arguments: &[Value]) -> Result<Value> {
    let [address, options] = take(arguments);
    let resource = Resource::new(cx, address, options)?;
    Ok(match resource.as_file() {
        Some(path) => Value::container(LocalFile(path.into())),
        None => Value::container(resource),
    })
}

pub fn post_url(cx: &Context, arguments: &[Value]) -> Result<Value> {
    const FORM: &str = "application/x-www-form-urlencoded";
    let [data, address, options] = take(arguments);
    let mut resource = Resource::new(cx, address, options)?;
    let (body, kind) = match cx.resolved(data)? {
        Value::Props(fields) if fields.get("asText").is_none() => {
            (query(cx, &fields)?.into(), FORM)
        }
        Value::Data(bytes) => (bytes.to_vec(), "application/octet-stream"),
        other => (cx.encode_as(&cx.text(&other)?, cx.encoding().for_writing())?, FORM),
    };
    if !resource.headers.iter().any(|(name, _)| name.eq_ignore_ascii_case("Content-Type")) {
        resource.headers.push(("Content-Type".into(), kind.into()));
    }
    resource.exchange(cx, Some(body))
}
