//! What scripts do on a page, as WebDriver commands.

use std::time::Duration;

use base64::Engine;
use base64::engine::general_purpose::STANDARD as BASE64;
use reenact_core::browser::{Browser, Element, Selector, is_stale};
use reenact_core::{Failure, Rect, Result, without_credentials};
use serde_json::{Value, json};

use super::Session;
use crate::selector::locator;
use crate::wire::Fault;

/// The key under which WebDriver names an element.
const ELEMENT: &str = "element-6066-11e4-a52e-4f735466cecf";

/// Chromium shows some faults as a page of its own, and its driver reports success.
const ERROR_PAGE: &str = "return location.protocol === 'chrome-error:' \
    ? document.querySelector('.error-code')?.textContent.trim() || 'it is unreachable' : null";

fn reference(element: &Element) -> Value {
    json!({ ELEMENT: element.0 })
}

fn element_in(value: &Value) -> Option<Element> {
    value[ELEMENT].as_str().map(|id| Element(id.to_owned()))
}

fn bad_xpath(xpath: &str, cause: &str) -> Failure {
    Failure::error(format!("cannot use the XPath `{xpath}`: {cause}"))
}

/// The browser's name for why it could not reach a page. The rest of its message may spell out the
/// address, password and all.
fn network_fault(message: &str) -> Option<&str> {
    let (_, rest) = message.split_once("net::").or(message.split_once("error?e="))?;
    rest.split([' ', '&']).next()
}

impl Session {
    fn execute(&self, script: &str, arguments: Value) -> Result<Value> {
        self.command("execute/sync", Some(json!({ "script": script, "args": arguments })))
    }

    fn get_text(&self, path: &str) -> Result<String> {
        match self.command(path, None)? {
            Value::String(text) => Ok(text),
            other => Err(self.death().unwrap_or_else(|| {
                Failure::error(format!("the browser gave {other} in place of text"))
            })),
        }
    }

    /// Gives an object with a `text` or an `element`, or with neither if nothing matches.
    fn read(&self, within: Option<&Element>, xpath: &str, wanted: [&str; 2]) -> Result<Value> {
        let arguments = json!([within.map(reference), xpath, wanted[0], wanted[1]]);
        let found = self.execute(include_str!("read.js"), arguments)?;
        found["invalid"].as_str().map_or(Ok(()), |cause| Err(bad_xpath(xpath, cause)))?;
        Ok(found)
    }

    fn act_on(&self, element: &Element, action: &str, body: Value) -> Result<()> {
        self.command(&format!("element/{}/{action}", element.0), Some(body)).map(drop)
    }
}

impl Browser for Session {
    fn navigate(&mut self, url: &str) -> Result<()> {
        let cannot = |cause: &str| {
            Failure::error(format!("cannot open {}: {cause}", without_credentials(url)))
        };
        match self.try_command("url", Some(json!({ "url": url })))? {
            Ok(_) => {}
            Err(Fault::Refused { code, .. }) if code == "invalid argument" => {
                return Err(cannot("that is not an address").hint("an address starts as https://"));
            }
            Err(Fault::Refused { ref message, .. }) if let Some(cause) = network_fault(message) => {
                return Err(cannot(cause));
            }
            Err(fault) => return Err(self.explain(fault)),
        }
        // A page that opens an alert or moves on at once cannot be asked, but it was reached.
        let asked = Some(json!({ "script": ERROR_PAGE, "args": [] }));
        let shown = self.try_command("execute/sync", asked)?.unwrap_or_default();
        // With a status and no body, the server did answer.
        let cause = shown.as_str().filter(|cause| !cause.starts_with("HTTP"));
        cause.map_or(Ok(()), |cause| Err(cannot(cause)))
    }

    fn url(&mut self) -> Result<String> {
        self.get_text("url")
    }

    fn title(&mut self) -> Result<String> {
        self.get_text("title")
    }

    fn find_all(&mut self, within: Option<&Element>, by: Selector<'_>) -> Result<Vec<Element>> {
        let path = within.map_or("elements".to_owned(), |it| format!("element/{}/elements", it.0));
        match (self.try_command(&path, Some(locator(by)))?, by) {
            (Ok(found), _) => {
                Ok(found.as_array().into_iter().flatten().filter_map(element_in).collect())
            }
            (Err(Fault::Refused { code, .. }), Selector::XPath(xpath))
                if code == "invalid selector" =>
            {
                self.find(within, xpath)?;
                Err(bad_xpath(xpath, "what it selects is not an element"))
            }
            (Err(fault), _) => Err(self.explain(fault)),
        }
    }

    fn find(&mut self, within: Option<&Element>, xpath: &str) -> Result<Option<Element>> {
        Ok(element_in(&self.read(within, xpath, ["element", ""])?["element"]))
    }

    fn text(&mut self, within: Option<&Element>, xpath: &str) -> Result<Option<String>> {
        let found = self.read(within, xpath, ["text", ""])?;
        match element_in(&found["element"]) {
            Some(element) => self.get_text(&format!("element/{}/text", element.0)).map(Some),
            None => Ok(found["text"].as_str().map(str::to_owned)),
        }
    }

    fn attribute(
        &mut self,
        within: Option<&Element>,
        xpath: &str,
        name: &str,
    ) -> Result<Option<String>> {
        Ok(self.read(within, xpath, ["attribute", name])?["text"].as_str().map(str::to_owned))
    }

    fn click(&mut self, element: &Element) -> Result<()> {
        self.act_on(element, "click", json!({}))
    }

    fn submit(&mut self, element: &Element) -> Result<()> {
        match self.execute(include_str!("submit.js"), json!([reference(element)]))? {
            Value::Bool(false) => Err(Failure::error("cannot submit: the element is in no form")),
            _ => Ok(()),
        }
    }

    fn fill(&mut self, element: &Element, text: &str) -> Result<()> {
        self.act_on(element, "clear", json!({}))?;
        match text {
            "" => Ok(()),
            _ => self.act_on(element, "value", json!({ "text": text })),
        }
    }

    fn wait_until_stale(&mut self, element: &Element, limit: Duration) -> Result<bool> {
        let name = format!("element/{}/name", element.0);
        let left = self.control.poll(limit, || match self.command(&name, None) {
            Ok(_) => Ok(None),
            Err(failure) if is_stale(&failure) => Ok(Some(())),
            Err(failure) => Err(failure),
        })?;
        if left.is_none() {
            return Ok(false);
        }
        let asked = json!({ "script": "return document.readyState", "args": [] });
        let loaded = self.control.poll(self.page_timeout, || {
            match self.try_command("execute/sync", Some(asked.clone()))? {
                Ok(state) => Ok((state == "complete").then_some(true)),
                // The page was replaced under the question.
                Err(Fault::Refused { code, .. }) if code == "javascript error" => Ok(None),
                Err(fault) => Err(self.explain(fault)),
            }
        })?;
        let late = || Fault::Refused { code: "timeout".to_owned(), message: String::new() };
        loaded.ok_or_else(|| self.explain(late()))
    }

    fn reveal(&mut self, element: &Element) -> Result<Rect> {
        let edges = self.execute(include_str!("reveal.js"), json!([reference(element)]))?;
        let [left, top, right, bottom] =
            [0, 1, 2, 3].map(|at| edges[at].as_f64().unwrap_or(0.0) as u32);
        Ok(Rect { left, top, right: right.max(left), bottom: bottom.max(top) })
    }

    fn screenshot(&mut self, of: Option<&Element>) -> Result<Vec<u8>> {
        let path = of.map_or("screenshot".to_owned(), |it| format!("element/{}/screenshot", it.0));
        let png = BASE64.decode(self.get_text(&path)?);
        png.map_err(|error| Failure::error(format!("the browser's screenshot is broken: {error}")))
    }
}
