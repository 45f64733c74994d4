//! What reads a page or acts on it.

use std::borrow::Cow;
use std::path::Path;
use std::time::Duration;

use base64::prelude::{BASE64_STANDARD, Engine};
use reenact_core::browser::{Browser, Element};
use reenact_core::urls::local_page;
use reenact_core::{Result, files};

use crate::print;
use crate::value::quoted;
use crate::{Context, Piece, Value};

const STALENESS_LIMIT: Duration = Duration::from_secs(5);

/// A parameter of `shot`.
pub struct Shot(Kind, Value);

#[derive(Clone, Copy, PartialEq, Eq)]
enum Kind {
    XPath,
    File,
    Base64Variable,
    HtmlVariable,
}

parameters! { Shot:
    xpath: Kind::XPath,
    file: Kind::File,
    base64_variable: Kind::Base64Variable,
    html_variable: Kind::HtmlVariable,
}

pub struct Screenshot {
    png: Vec<u8>,
    base64_variable: Option<String>,
    html_variable: Option<String>,
}

impl Screenshot {
    pub fn base64(&self) -> Value {
        BASE64_STANDARD.encode(&self.png).into()
    }

    pub fn html(&self) -> Value {
        format!("<img src='data:image/png;base64,{}'>", self.base64()).into()
    }

    /// The variables whose names the script computed, each with its new value.
    pub fn assignments(&self) -> impl Iterator<Item = (&str, Value)> {
        let base64 = self.base64_variable.as_deref().map(|name| (name, self.base64()));
        base64.into_iter().chain(self.html_variable.as_deref().map(|name| (name, self.html())))
    }
}

type Action = fn(&mut dyn Browser, &Element) -> Result<()>;

impl Context<'_> {
    pub fn navigate(&self, url: impl Into<Value>) -> Result<()> {
        let url = url.into();
        let url = self.required(&url, "the address")?;
        let url = local_page(&url).map_or(url, Cow::Owned);
        self.frame.browser(|page| page.navigate(&url))
    }

    pub fn url(&self) -> Result<Value> {
        self.frame.browser(|page| page.url()).map(Value::from)
    }

    pub fn title(&self) -> Result<Value> {
        self.frame.browser(|page| page.title()).map(Value::from)
    }

    /// `@`
    pub fn text(&self, xpath: impl Into<Value>) -> Result<Value> {
        self.look(&xpath.into(), |page, within, xpath| page.text(within, xpath)).map(Value::from)
    }

    /// `@` with a tag.
    pub fn attribute(&self, name: &str, xpath: impl Into<Value>) -> Result<Value> {
        let found =
            self.look(&xpath.into(), |page, within, xpath| page.attribute(within, xpath, name));
        found.map(Value::from)
    }

    pub fn click(&self, xpath: impl Into<Value>) -> Result<()> {
        self.act("click", &xpath.into(), |page, element| page.click(element)).map(drop)
    }

    pub fn submit(&self, xpath: impl Into<Value>) -> Result<()> {
        self.act("submit", &xpath.into(), |page, element| page.submit(element)).map(drop)
    }

    pub fn click_and_wait(&self, xpath: impl Into<Value>) -> Result<()> {
        self.act_and_wait("click", &xpath.into(), |page, element| page.click(element))
    }

    pub fn submit_and_wait(&self, xpath: impl Into<Value>) -> Result<()> {
        self.act_and_wait("submit", &xpath.into(), |page, element| page.submit(element))
    }

    pub fn type_pieces(&self, pieces: &[Piece]) -> Result<()> {
        let (text, here) = (self.joined(pieces)?, Value::from("."));
        let xpath = pieces.iter().rfind(|piece| piece.0 == print::Kind::XPath);
        let xpath = xpath.map_or(&here, |piece| &piece.1);
        self.act("type", xpath, |page, element| page.fill(element, &text)).map(drop)
    }

    /// Gives `None` if its XPath matches nothing.
    pub fn shot(&self, parameters: &[Shot]) -> Result<Option<Screenshot>> {
        let last = |kind| parameters.iter().rfind(|it| it.0 == kind).map(|it| &it.1);
        let variable = |kind| {
            let name = last(kind).map(|name| self.required(name, "the variable's name"));
            let name = name.transpose().map_err(|failure| failure.hint("put the name in quotes"));
            name.map(|name| name.map(Cow::into_owned))
        };
        let base64_variable = variable(Kind::Base64Variable)?;
        let html_variable = variable(Kind::HtmlVariable)?;
        let element = match last(Kind::XPath).filter(|xpath| !xpath.is_null()) {
            Some(xpath) => match self.first_match("shot", xpath)? {
                None => return Ok(None),
                found => found,
            },
            None => None,
        };
        let png = self.frame.browser(|page| page.screenshot(element.as_ref()))?;
        if let Some(name) = last(Kind::File).and_then(Value::text) {
            let path = Path::new(&*name);
            let saved = files::create_folder_of(path).and_then(|()| files::replace(path, &png));
            saved.map_err(|error| {
                self.frame.fail(format!("cannot save {}: {error}", quoted(&name)))
            })?;
        }
        Ok(Some(Screenshot { png, base64_variable, html_variable }))
    }

    fn act_and_wait(&self, verb: &str, xpath: &Value, action: Action) -> Result<()> {
        let Some(element) = self.act(verb, xpath, action)? else { return Ok(()) };
        if self.frame.browser(|page| page.wait_until_stale(&element, STALENESS_LIMIT))? {
            return Ok(());
        }
        let (xpath, limit) = (xpath.quoted(), STALENESS_LIMIT.as_secs());
        let failure = self.frame.fail(format!("{xpath} is still on the page after {limit} s"));
        Err(failure.hint("`w:` waits for the element to go, as it does when another page loads"))
    }

    /// Gives the element that it acted on.
    fn act(
        &self,
        verb: &str,
        xpath: &Value,
        action: impl FnOnce(&mut dyn Browser, &Element) -> Result<()>,
    ) -> Result<Option<Element>> {
        let Some(element) = self.first_match(verb, xpath)? else { return Ok(None) };
        self.frame.browser(|page| action(page, &element)).map(|()| Some(element))
    }

    fn first_match(&self, verb: &str, xpath: &Value) -> Result<Option<Element>> {
        let found = self.look(xpath, |page, within, xpath| page.find(within, xpath))?;
        if found.is_none() {
            self.frame
                .warn(&format!("nothing matches {}, so `{verb}` did nothing", xpath.quoted()));
        }
        Ok(found)
    }

    /// Searches from the current element.
    fn look<T>(
        &self,
        xpath: &Value,
        search: impl FnOnce(&mut dyn Browser, Option<&Element>, &str) -> Result<T>,
    ) -> Result<T> {
        let (xpath, within) = (self.required(xpath, "the XPath")?, self.innermost.element.borrow());
        self.frame.browser(|page| search(page, within.as_ref(), &xpath))
    }

    fn required<'v>(&self, value: &'v Value, what: &str) -> Result<Cow<'v, str>> {
        value.text().ok_or_else(|| self.frame.fail(format!("{what} is null")))
    }
}
