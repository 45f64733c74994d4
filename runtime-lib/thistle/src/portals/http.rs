//! The portal HTTP.

use std::rc::Rc;
use std::time::Duration;

use encoding_rs::{Encoding, UTF_8};
use reenact_core::{Result, urls};
use reenact_data::http::{Request, Response};

use super::settings::{Settings, TIMEOUT, is_seconds, is_text};
use super::{Opened, cannot, json};
use crate::remote::{Remote, Signature};
use crate::tree::{Key, Tree};
use crate::{Context, Value};

const BASE_URL: &str = "BaseUrl";

struct Http(Settings);

pub fn http(_: &Context<'_>) -> Opened {
    Ok(Rc::new(Http(Settings::new(&[(BASE_URL, "", is_text), (TIMEOUT, "30", is_seconds)]))))
}

impl Remote for Http {
    fn methods(&self) -> &[Signature] {
        &[("Get", 1, 2), ("Post", 2, 3), ("Request", 3, 4)]
    }

    fn settings(&self) -> Option<&Settings> {
        Some(&self.0)
    }

    fn call(&self, cx: &Context<'_>, name: &str, arguments: &[Value]) -> Result<Value> {
        let (method, arguments) = match name {
            "Request" => (arguments[0].text(name)?.to_uppercase(), &arguments[1..]),
            _ => (name.to_uppercase(), arguments),
        };
        let url = urls::escape(&(self.0.text(BASE_URL) + &arguments[0].text(name)?), urls::URL_MARKS);
        let (body, headers) = arguments[1..].split_at(usize::from(name != "Get"));
        let body = body.first().map(|body| body.text(name)).transpose()?;
        let is_sent = |body: &Vec<u8>| !body.is_empty() || ["POST", "PUT", "PATCH"].contains(&&*method);
        let body = body.map(|text| text.as_bytes().to_vec()).filter(is_sent);
        let header = |(key, value): (Key, Value)| Ok((key.text().into(), value.text(&key.text())?.into()));
        let headers = headers.first().map(|headers| cx.children(headers, name)).transpose()?;
        let headers = headers.into_iter().flatten().map(header).collect::<Result<_>>()?;
        let shown = urls::shown(&url);
        if !["http://", "https://"].iter().any(|scheme| shown.to_lowercase().starts_with(scheme)) {
            let failure = cannot(&method, &shown, "it does not start with http:// or https://");
            return Err(failure.hint(format!("the portal's {BASE_URL} is put in front of it")));
        }
        cx.note(|| format!("{method} {shown}"));
        let request = Request { method: method.clone(), url, headers, body, limit: self.0.limit()? };
        let sent = cx.frame.run().control().blocking(Duration::MAX, move || request.send())?;
        let response = sent.unwrap_or_else(|| Err("it timed out".to_owned()));
        let response = response.map_err(|cause| cannot(&method, &shown, cause))?;
        cx.note(|| format!("status {}", response.status));
        Ok(reply(cx, response))
    }
}

fn reply(cx: &Context<'_>, response: Response) -> Value {
    let mut headers = Tree::default();
    for (name, value) in response.headers {
        let earlier = headers.get(&Key::new(&name)).and_then(Value::as_text);
        let all = earlier.map_or(String::new(), |earlier| format!("{earlier}, ")) + &value;
        headers.set(Key::new(&name), all.into());
    }
    let kind = headers.get(&Key::Word("content-type")).and_then(Value::as_text).unwrap_or_default();
    let kind = kind.to_lowercase();
    let mut parts = kind.split(';').map(str::trim);
    let is_json = parts.next().is_some_and(|media| media.ends_with("/json") || media.ends_with("+json"));
    let charset = parts.find_map(|part| part.strip_prefix("charset="));
    let encoding = charset.and_then(|name| Encoding::for_label(name.trim_matches('"').as_bytes()));
    let body = encoding.unwrap_or(UTF_8).decode(&response.body).0.into_owned();
    let json = (is_json && !body.is_empty()).then(|| json::tree(&body));
    let status = i64::from(response.status).into();
    let mut reply = Tree::record([("Status", status), ("Body", body.into()), ("Headers", headers.into())]);
    match json {
        Some(Ok(json)) => reply.set(Key::Word("Json"), json),
        Some(Err(cause)) => cx.frame.warn(&format!("the reply has no `Json`: {cause}")),
        None => {}
    }
    reply.into()
}
