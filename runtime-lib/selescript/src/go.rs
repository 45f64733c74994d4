//! `go`: the passes of a loop.

use std::cell::{Cell, RefCell};
use std::collections::HashSet;
use std::time::{Duration, Instant};

use reenact_core::Result;
use reenact_core::browser::{Element, Selector, is_stale};

use crate::{Context, Flow, Value};

type Strategy = for<'a> fn(&'a str) -> Selector<'a>;

/// A parameter of `go`.
pub struct Go(Kind, Value);

#[derive(Clone, Copy)]
enum Kind {
    Count,
    /// In units of so many milliseconds.
    Time(i64),
    Select(Strategy),
}

parameters! { Go:
    count: Kind::Count,
    milliseconds: Kind::Time(1),
    seconds: Kind::Time(1000),
    minutes: Kind::Time(60 * 1000),
    hours: Kind::Time(60 * 60 * 1000),
    days: Kind::Time(24 * 60 * 60 * 1000),
    xpath: Kind::Select(|text| Selector::XPath(text)),
    id: Kind::Select(|text| Selector::Id(text)),
    class: Kind::Select(|text| Selector::Class(text)),
    name: Kind::Select(|text| Selector::Name(text)),
    tag: Kind::Select(|text| Selector::Tag(text)),
    link_text: Kind::Select(|text| Selector::LinkText(text)),
    partial_link_text: Kind::Select(|text| Selector::PartialLinkText(text)),
}

/// What statements know of the loop around them.
#[derive(Default)]
pub(crate) struct Innermost {
    depth: Cell<i64>,
    count: Cell<i64>,
    deadline: Cell<Option<Instant>>,
    pub(crate) element: RefCell<Option<Element>>,
}

/// A loop in progress. Dropping it makes the enclosing loop the innermost again.
pub struct Passes<'a> {
    cx: &'a Context<'a>,
    line: u32,
    most: i64,
    search: Option<Search>,
    outer: Innermost,
    /// What the parameters asked for, which acts once the loop has finished.
    requested: Flow,
}

struct Search {
    strategy: Strategy,
    text: String,
    waiting: std::vec::IntoIter<Element>,
    seen: HashSet<Element>,
}

impl Context<'_> {
    pub fn go(&self, parameters: &[Go]) -> Result<Passes<'_>> {
        let (mut most, mut milliseconds, mut search) = (i64::MAX, None::<i64>, None);
        for Go(kind, value) in parameters {
            match *kind {
                Kind::Count => most = self.number(value)?,
                Kind::Time(unit) => {
                    let more = self.number(value)?.saturating_mul(unit);
                    milliseconds = Some(milliseconds.unwrap_or(0).saturating_add(more));
                }
                Kind::Select(strategy) => {
                    let (waiting, seen) = Default::default();
                    search = value.text().map(|text| Search {
                        strategy,
                        text: text.into(),
                        waiting,
                        seen,
                    });
                }
            }
        }
        let limit = milliseconds.map(|total| Duration::from_millis(total.try_into().unwrap_or(0)));
        let Innermost { depth, count, deadline, element } = &self.innermost;
        let outer = Innermost {
            depth: depth.replace(depth.get() + 1).into(),
            count: count.take().into(),
            deadline: deadline.replace(limit.and_then(|it| Instant::now().checked_add(it))).into(),
            element: element.clone(),
        };
        let requested = self.flow();
        let most = if requested == Flow::Abort { 0 } else { most };
        Ok(Passes { cx: self, line: self.frame.line(), most, search, outer, requested })
    }

    /// Whether the innermost loop has reached its time limit.
    #[inline]
    pub fn is_time_up(&self) -> bool {
        self.innermost.deadline.get().is_some_and(|deadline| Instant::now() >= deadline)
    }

    #[inline]
    pub fn count(&self) -> Value {
        self.innermost.count.get().into()
    }

    #[inline]
    pub fn depth(&self) -> Value {
        self.innermost.depth.get().into()
    }
}

impl Passes<'_> {
    /// Moves to the next element that has had no pass, if there is one.
    fn advance(&mut self) -> Result<bool> {
        let Some(Search { strategy, text, waiting, seen }) = &mut self.search else {
            return Ok(true);
        };
        if waiting.as_slice().is_empty() {
            let within = self.outer.element.get_mut().as_ref();
            let mut found =
                match self.cx.frame.browser(|page| page.find_all(within, strategy(text))) {
                    Err(failure) if is_stale(&failure) => return Ok(false),
                    found => found?,
                };
            found.retain(|element| seen.insert(element.clone()));
            *waiting = found.into_iter();
        }
        let Some(element) = waiting.next() else { return Ok(false) };
        self.cx.innermost.element.replace(Some(element));
        Ok(!self.cx.is_time_up())
    }
}

impl Iterator for Passes<'_> {
    type Item = Result<()>;

    #[inline]
    fn next(&mut self) -> Option<Result<()>> {
        let (cx, count) = (self.cx, &self.cx.innermost.count);
        if count.get() >= self.most || cx.is_time_up() {
            return None;
        }
        count.set(count.get() + 1);
        cx.frame.set_line(self.line);
        let has_pass = match self.search {
            None => cx.frame.checkpoint().map(|()| true),
            Some(_) => cx.frame.checkpoint().and_then(|()| self.advance()),
        };
        has_pass.map(|has_pass| has_pass.then_some(())).transpose()
    }
}

impl Drop for Passes<'_> {
    fn drop(&mut self) {
        let (inner, outer) = (&self.cx.innermost, &self.outer);
        inner.depth.swap(&outer.depth);
        inner.count.swap(&outer.count);
        inner.deadline.swap(&outer.deadline);
        inner.element.swap(&outer.element);
        self.cx.requested.set(self.requested);
    }
}
