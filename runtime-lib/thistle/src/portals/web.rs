//! The portal Web.

use std::cell::RefCell;
use std::rc::Rc;

use reenact_core::browser::{Browser, Element, Make, Selector, is_stale};
use reenact_core::urls::local_page;
use reenact_core::{Failure, Result, Run, settings};

use super::settings::{Settings, TIMEOUT, is_seconds};
use super::{Opened, save};
use crate::remote::{Remote, Signature, no_method, not_assignable};
use crate::spelling::brief;
use crate::tree::Key;
use crate::{Context, Value};

const BROWSER: &str = "Browser";
const GRID: &str = "Grid";

struct Web(Rc<Settings>);

/// One browser. It goes by its portal's timeout, as that is at each call.
struct Page {
    browser: RefCell<Option<Box<dyn Browser>>>,
    settings: Rc<Settings>,
}

pub fn web(_: &Context<'_>) -> Opened {
    let all = [
        (BROWSER, "", is_as_for_run as _),
        (GRID, "", is_as_for_run as _),
        (TIMEOUT, "5", is_seconds as _),
    ];
    Ok(Rc::new(Web(Rc::new(Settings::new(&all)))))
}

/// It is empty, which leaves the run's setting of the same name in force, or a value of that.
fn is_as_for_run(value: &Value, name: &str) -> Result<()> {
    let text = value.text(name)?;
    let setting = settings::named(&name.to_lowercase()).filter(|_| !text.is_empty());
    let checked = setting.map_or(Ok(()), |setting| setting.validate(&text));
    checked.map_err(|fault| Failure::error(format!("`{name}`: {fault}")))
}

impl Remote for Web {
    fn methods(&self) -> &[Signature] {
        &[("Connect", 1, 1)]
    }

    fn settings(&self) -> Option<&Settings> {
        Some(&self.0)
    }

    fn call(&self, cx: &Context<'_>, method: &str, arguments: &[Value]) -> Result<Value> {
        let (url, mut wanted) = (arguments[0].text(method)?, cx.frame.run().settings().clone());
        wanted.browser = Make::parse(&self.0.text(BROWSER)).or(wanted.browser);
        wanted.grid = Some(self.0.text(GRID)).filter(|grid| !grid.is_empty()).or(wanted.grid);
        let browser = RefCell::new(Some(cx.frame.run().open_browser(&wanted)?));
        let page = Rc::new(Page { browser, settings: self.0.clone() });
        let node = cx.world.keep(page.clone());
        page.navigate(cx, &url).map(|()| node)
    }
}

impl Page {
    fn act<T>(
        &self,
        cx: &Context<'_>,
        action: impl FnOnce(&mut dyn Browser) -> Result<T>,
    ) -> Result<T> {
        let mut browser = self.browser.borrow_mut();
        let browser = browser.as_mut().ok_or_else(|| Failure::error("this browser was closed"))?;
        cx.frame.step(|| action(&mut **browser))
    }

    fn navigate(&self, cx: &Context<'_>, url: &str) -> Result<()> {
        self.act(cx, |page| page.navigate(local_page(url).as_deref().unwrap_or(url)))
    }

    /// Waits for a first match, and acts on it. One that has just left the page is sought again.
    fn on_match<T>(
        &self,
        cx: &Context<'_>,
        xpath: &str,
        action: impl Fn(&mut dyn Browser, &Element) -> Result<T>,
    ) -> Result<T> {
        let (limit, control) = (self.settings.timeout()?, cx.frame.run().control());
        let attempt = |page: &mut dyn Browser| match page
            .find(None, xpath)?
            .map(|element| action(page, &element))
            .transpose()
        {
            Err(failure) if is_stale(&failure) => Ok(None),
            outcome => outcome,
        };
        self.act(cx, |page| control.poll(limit, || attempt(page)))?.ok_or_else(|| {
            let (xpath, seconds) = (brief(xpath), limit.as_secs_f64());
            Failure::error(format!("nothing on the page matches {xpath} after {seconds} s"))
        })
    }
}

impl Remote for Page {
    fn methods(&self) -> &[Signature] {
        &[
            ("Text", 1, 1),
            ("Attribute", 2, 2),
            ("Count", 1, 1),
            ("Click", 1, 1),
            ("Type", 2, 2),
            ("Submit", 1, 1),
            ("Screenshot", 1, 1),
            ("Close", 0, 0),
        ]
    }

    fn attributes(&self, _: &Context<'_>) -> Result<Vec<Key>> {
        Ok(vec![Key::Word("Url"), Key::Word("Title")])
    }

    fn get(&self, cx: &Context<'_>, key: &Key) -> Result<Option<Value>> {
        Ok(Some(match key.word() {
            "Url" => self.act(cx, |page| page.url())?.into(),
            "Title" => self.act(cx, |page| page.title())?.into(),
            _ => return Ok(None),
        }))
    }

    fn set(&self, cx: &Context<'_>, key: &Key, value: Value) -> Result<()> {
        if key.is("Url") {
            self.navigate(cx, &value.text("Url")?)
        } else {
            Err(not_assignable(key))
        }
    }

    fn call(&self, cx: &Context<'_>, method: &str, arguments: &[Value]) -> Result<Value> {
        let texts = arguments.iter().map(|it| it.text(method)).collect::<Result<Vec<_>>>()?;
        let texts = Vec::from_iter(texts.iter().map(|text| &**text));
        let (nothing, text) =
            (|()| Value::default(), |it: Option<String>| it.unwrap_or_default().into());
        match (method, &texts[..]) {
            ("Text", [xpath]) => {
                self.on_match(cx, xpath, |page, it| page.text(Some(it), ".")).map(text)
            }
            ("Attribute", [xpath, name]) => {
                self.on_match(cx, xpath, |page, it| page.attribute(Some(it), ".", name)).map(text)
            }
            ("Count", [xpath]) => {
                let found = self.act(cx, |page| page.find_all(None, Selector::XPath(xpath)))?;
                Ok(Value::count(found.len()))
            }
            ("Click", [xpath]) => self.on_match(cx, xpath, |page, it| page.click(it)).map(nothing),
            ("Submit", [xpath]) => {
                self.on_match(cx, xpath, |page, it| page.submit(it)).map(nothing)
            }
            ("Type", [xpath, typed]) => {
                self.on_match(cx, xpath, |page, it| page.fill(it, typed)).map(nothing)
            }
            ("Screenshot", [path]) => save(cx, path, &self.act(cx, |page| page.screenshot(None))?),
            ("Close", []) => self.close(cx.frame.run()).map(nothing),
            _ => Err(no_method(method)),
        }
    }

    fn is_open(&self) -> bool {
        self.browser.borrow().is_some()
    }

    fn close(&self, _: &Run) -> Result<()> {
        drop(self.browser.take());
        Ok(())
    }
}
