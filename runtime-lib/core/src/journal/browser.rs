//! A browser whose use goes into a journal. Reading a page is no step, as scripts read thousands
//! of times.

use std::sync::Arc;
use std::time::{Duration, Instant};

use super::{Action, Journal, MarkKind, Shot};
use crate::browser::{Browser, Element, Selector};
use crate::{Rect, Result, without_credentials};

/// A browser that took this long to fail would take as long again over a screenshot.
const HUNG: Duration = Duration::from_secs(5);

pub(crate) struct WatchedBrowser {
    browser: Box<dyn Browser>,
    journal: Arc<Journal>,
    is_hung: bool,
}

impl WatchedBrowser {
    pub(crate) fn new(browser: Box<dyn Browser>, journal: Arc<Journal>) -> Self {
        Self { browser, journal, is_hung: false }
    }

    fn ask<T>(&mut self, call: impl FnOnce(&mut dyn Browser) -> Result<T>) -> Result<T> {
        let start = Instant::now();
        let answer = call(&mut *self.browser);
        self.is_hung = answer.is_err() && start.elapsed() > HUNG;
        answer
    }

    fn look(&mut self) -> Option<Shot> {
        let file = (!self.is_hung).then(|| self.ask(|browser| browser.screenshot(None)).ok())??;
        Some(Shot::Png(file.into()))
    }

    fn act_on(&mut self, element: &Element, kind: MarkKind, action: Action) {
        let journal = self.journal.clone();
        journal.split_if(|step| step.screen.is_some());
        journal.change(|step| step.add(action));
        journal.keep_screen(|| {
            let place = self.ask(|browser| browser.reveal(element)).ok()?;
            journal.mark(kind, place);
            self.look()
        });
    }
}

impl Browser for WatchedBrowser {
    fn navigate(&mut self, url: &str) -> Result<()> {
        let journal = self.journal.clone();
        journal.note(format!("open {}", without_credentials(url)));
        self.ask(|browser| browser.navigate(url)).inspect(|()| journal.keep_screen(|| self.look()))
    }

    fn url(&mut self) -> Result<String> {
        self.ask(|browser| browser.url())
    }

    fn title(&mut self) -> Result<String> {
        self.ask(|browser| browser.title())
    }

    fn find_all(&mut self, within: Option<&Element>, by: Selector<'_>) -> Result<Vec<Element>> {
        self.ask(|browser| browser.find_all(within, by))
    }

    fn find(&mut self, within: Option<&Element>, xpath: &str) -> Result<Option<Element>> {
        self.ask(|browser| browser.find(within, xpath))
    }

    fn text(&mut self, within: Option<&Element>, xpath: &str) -> Result<Option<String>> {
        self.ask(|browser| browser.text(within, xpath))
    }

    fn attribute(
        &mut self,
        within: Option<&Element>,
        xpath: &str,
        name: &str,
    ) -> Result<Option<String>> {
        self.ask(|browser| browser.attribute(within, xpath, name))
    }

    fn click(&mut self, element: &Element) -> Result<()> {
        self.act_on(element, MarkKind::Click, Action::Other("click".to_owned()));
        self.ask(|browser| browser.click(element))
    }

    fn submit(&mut self, element: &Element) -> Result<()> {
        self.act_on(element, MarkKind::Match, Action::Other("submit".to_owned()));
        self.ask(|browser| browser.submit(element))
    }

    fn fill(&mut self, element: &Element, text: &str) -> Result<()> {
        self.act_on(element, MarkKind::Match, Action::Type(text.chars().count()));
        self.ask(|browser| browser.fill(element, text))
    }

    fn wait_until_stale(&mut self, element: &Element, limit: Duration) -> Result<bool> {
        self.ask(|browser| browser.wait_until_stale(element, limit))
    }

    fn reveal(&mut self, element: &Element) -> Result<Rect> {
        self.ask(|browser| browser.reveal(element))
    }

    fn screenshot(&mut self, of: Option<&Element>) -> Result<Vec<u8>> {
        self.ask(|browser| browser.screenshot(of))
    }
}

impl Drop for WatchedBrowser {
    fn drop(&mut self) {
        self.journal.clone().conclude(|| self.look());
    }
}
