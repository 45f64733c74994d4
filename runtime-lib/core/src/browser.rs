//! What a language asks of a web browser.

use std::sync::Arc;
use std::time::Duration;

use crate::tools::Tool;
use crate::{Console, Control, Failure, Rect, Result, Settings};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Make {
    Chrome,
    Firefox,
}

/// The browser's name for one element of a page. It is the same whenever that element is found.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Element(pub String);

/// Apart from an XPath, the text is only ever text, whatever quotes or brackets it holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Selector<'a> {
    XPath(&'a str),
    Id(&'a str),
    Class(&'a str),
    Name(&'a str),
    Tag(&'a str),
    LinkText(&'a str),
    PartialLinkText(&'a str),
}

/// One browser window. Dropping it closes the browser.
///
/// A search starts at `within`. With `None`, `find_all` starts at the document, and the others at
/// its root element. Whatever is given an element that has left the page fails with [`stale`].
pub trait Browser {
    /// Returns when the page has loaded, and fails if it could not be reached.
    fn navigate(&mut self, url: &str) -> Result<()>;
    fn url(&mut self) -> Result<String>;
    fn title(&mut self) -> Result<String>;

    /// In document order.
    fn find_all(&mut self, within: Option<&Element>, by: Selector<'_>) -> Result<Vec<Element>>;
    /// The first match.
    fn find(&mut self, within: Option<&Element>, xpath: &str) -> Result<Option<Element>>;
    /// The visible text of the first match.
    fn text(&mut self, within: Option<&Element>, xpath: &str) -> Result<Option<String>>;
    /// The first match's property of this name, or else its attribute.
    fn attribute(
        &mut self,
        within: Option<&Element>,
        xpath: &str,
        name: &str,
    ) -> Result<Option<String>>;

    fn click(&mut self, element: &Element) -> Result<()>;
    /// Submits the form that holds `element`.
    fn submit(&mut self, element: &Element) -> Result<()>;
    /// Clears the field, then types.
    fn fill(&mut self, element: &Element, text: &str) -> Result<()>;
    /// Gives true once `element` has left the page and the page has loaded, and false if it is
    /// still there after `limit`.
    fn wait_until_stale(&mut self, element: &Element, limit: Duration) -> Result<bool>;

    /// Scrolls `element` into view if it is not, and gives its place in a screenshot of the window.
    fn reveal(&mut self, element: &Element) -> Result<Rect>;
    /// A PNG file of the window, or of one element.
    fn screenshot(&mut self, of: Option<&Element>) -> Result<Vec<u8>>;
}

/// What a back end needs to open a browser for one run.
pub struct Request<'a> {
    pub settings: &'a Settings,
    pub control: &'a Arc<Control>,
    pub console: &'a Arc<Console>,
}

pub type Open = fn(&Request<'_>) -> Result<Box<dyn Browser>>;

const STALE: &str = "the element is no longer on the page";

pub fn stale() -> Failure {
    Failure::error(STALE)
}

pub fn is_stale(failure: &Failure) -> bool {
    failure.message() == STALE
}

impl Make {
    pub const CHOICES: &str = "firefox or chrome";

    pub fn parse(name: &str) -> Option<Self> {
        match name.to_ascii_lowercase().as_str() {
            "chrome" | "chromium" => Some(Self::Chrome),
            "firefox" => Some(Self::Firefox),
            _ => None,
        }
    }

    /// The one that `settings` name, or else Firefox unless only Chromium's driver is installed.
    pub fn chosen(settings: &Settings) -> Self {
        let has = |make: Self| make.driver().find().is_some();
        let is_only_chrome = || has(Self::Chrome) && !has(Self::Firefox);
        settings.browser.unwrap_or_else(|| match is_only_chrome() {
            true => Self::Chrome,
            false => Self::Firefox,
        })
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Chrome => "chrome",
            Self::Firefox => "firefox",
        }
    }

    pub const fn driver(self) -> Tool {
        let purpose = "a script that uses a browser";
        match self {
            Self::Chrome => Tool { program: "chromedriver", package: "chromium-driver", purpose },
            Self::Firefox => Tool { program: "geckodriver", package: "firefox-esr", purpose },
        }
    }
}
