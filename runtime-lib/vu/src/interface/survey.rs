//! Reading as much of the interface as a descriptor can match.

use std::rc::Rc;

use reenact_core::interface::{Interface, Role, Widget, Window};
use reenact_core::{Failure, Result};

use super::describe;
use crate::{Descriptor, Kind, Matcher, Value};

/// Something that a descriptor could match, and the way to it.
pub(super) struct Candidate {
    pub(super) descriptor: Rc<Descriptor>,
    pub(super) window: Rc<Window>,
    /// A control or a menu, and then the index of an item in each menu on the way.
    route: Option<(Rc<Widget>, Vec<usize>)>,
}

/// How much of the interface is of use.
#[derive(Clone, Copy)]
pub(super) enum Need<'a> {
    /// All candidates, and the contents of the windows that match best.
    Results(&'a Matcher<'a>),
    /// The best one. Nothing behind a window with a flawless match can beat it.
    Best(&'a Matcher<'a>),
    Everything,
}

/// A window closed while it was read, so the others' ranks are out of date.
enum Interruption {
    Closed(String),
    Failed(Failure),
}

impl From<Failure> for Interruption {
    fn from(failure: Failure) -> Self {
        Self::Failed(failure)
    }
}

impl Candidate {
    /// The control or menu, and each item down to this one. Empty for a window.
    pub(super) fn path(&self) -> Vec<&Widget> {
        let Some((top, indices)) = &self.route else { return Vec::new() };
        let mut path = vec![&**top];
        indices.iter().for_each(|&index| path.push(&path[path.len() - 1].items[index]));
        path
    }
}

/// The candidates for `wanted`: windows from the front, and what is in each in the order of its tree.
pub(super) fn candidates(
    interface: &mut dyn Interface,
    wanted: &Descriptor,
    need: Need<'_>,
) -> Result<Vec<Candidate>> {
    const ATTEMPTS: usize = 5;
    let mut title = String::new();
    for _ in 0..ATTEMPTS {
        let mut survey = Survey { interface, wanted, need, found: Vec::new() };
        match survey.read() {
            Ok(()) => return Ok(survey.found),
            Err(Interruption::Failed(failure)) => return Err(failure),
            Err(Interruption::Closed(closed)) => title = closed,
        }
    }
    Err(Failure::error(format!("the window '{title}' closed during the match"))
        .note(format!("so did a window in each of {ATTEMPTS} attempts")))
}

struct Survey<'a> {
    interface: &'a mut dyn Interface,
    wanted: &'a Descriptor,
    need: Need<'a>,
    found: Vec<Candidate>,
}

impl Survey<'_> {
    fn read(&mut self) -> Result<(), Interruption> {
        let (kind, with_contents) = (self.wanted.kind, asks_for_contents(self.wanted));
        for (index, window) in self.interface.windows()?.into_iter().map(Rc::new).enumerate() {
            let start = self.found.len();
            if index == 0 && matches!(kind, Kind::Menu | Kind::MenuItem) {
                self.read_menus(&window)?;
            }
            if kind == Kind::Menu {
                break;
            }
            if !self.has_enough(start) {
                self.read_window(&window, index, with_contents)?;
            }
            if self.has_enough(start) {
                break;
            }
        }
        if let (Kind::Window, Need::Results(matcher), false) = (kind, self.need, with_contents) {
            for index in matcher.best(self.found.iter().map(|it| &it.descriptor)) {
                let controls = self.controls(&self.found[index].window.clone(), &|_| true)?;
                let descriptor = &mut self.found[index].descriptor;
                *descriptor =
                    Rc::new((**descriptor).clone().with('k', describe::contents(&controls)));
            }
        }
        Ok(())
    }

    fn has_enough(&self, start: usize) -> bool {
        let Need::Best(matcher) = self.need else { return false };
        let is_flawless = |candidate: &Candidate| matcher.is_flawless(&candidate.descriptor);
        !matcher.unifies() && self.found[start..].iter().any(is_flawless)
    }

    fn controls(
        &mut self,
        window: &Window,
        wanted: &dyn Fn(Role) -> bool,
    ) -> Result<Vec<Widget>, Interruption> {
        self.interface
            .controls(window, wanted)?
            .ok_or_else(|| Interruption::Closed(window.title.clone()))
    }

    fn read_window(
        &mut self,
        window: &Rc<Window>,
        index: usize,
        with_contents: bool,
    ) -> Result<(), Interruption> {
        let kind = self.wanted.kind;
        let class = if kind == Kind::MenuItem { Kind::Popup } else { kind };
        let is_wanted = |role| describe::kind(role).is_a(class);
        let controls = match (with_contents, kind) {
            (true, _) => self.controls(window, &|_| true)?,
            (false, Kind::Window) => Vec::new(),
            (false, _) => self.controls(window, &is_wanted)?,
        };
        let mut owner = describe::window(window, index);
        if with_contents {
            owner = owner.with('k', describe::contents(&controls));
        }
        let owner = Rc::new(owner);
        if kind == Kind::Window {
            self.found.push(Candidate { descriptor: owner, window: window.clone(), route: None });
            return Ok(());
        }
        for control in controls.into_iter().filter(|control| is_wanted(control.role)) {
            self.add(describe::control(&control).with('w', owner.clone()), window, control);
        }
        Ok(())
    }

    fn read_menus(&mut self, window: &Rc<Window>) -> Result<(), Interruption> {
        let menus = self
            .interface
            .menus(window)?
            .ok_or_else(|| Interruption::Closed(window.title.clone()))?;
        for (index, menu) in menus.into_iter().enumerate() {
            self.add(describe::menu(&menu, index), window, menu);
        }
        Ok(())
    }

    /// Adds a control or a menu, or else its items if those are wanted.
    fn add(&mut self, descriptor: Descriptor, window: &Rc<Window>, widget: Widget) {
        let route = Some((Rc::new(widget), Vec::new()));
        let candidate =
            Candidate { descriptor: Rc::new(descriptor), window: window.clone(), route };
        match self.wanted.kind {
            Kind::MenuItem => self.found.extend(items_below(&candidate)),
            _ => self.found.push(candidate),
        }
    }
}

/// The items of a menu or a popup, each followed by those of its submenu.
pub(super) fn items_below(owner: &Candidate) -> Vec<Candidate> {
    let (path, mut found) = (owner.path(), Vec::new());
    for (index, item) in path.last().into_iter().flat_map(|last| last.items.iter().enumerate()) {
        let descriptor =
            Rc::new(describe::item(item, index, Some(owner.descriptor.clone().into())));
        let mut route = owner.route.clone();
        route.iter_mut().for_each(|(_, indices)| indices.push(index));
        let candidate = Candidate { descriptor, window: owner.window.clone(), route };
        let below = items_below(&candidate);
        found.push(candidate);
        found.extend(below);
    }
    found
}

/// Whether it, or an owner that it names, specifies or unifies a window's contents.
fn asks_for_contents(wanted: &Descriptor) -> bool {
    let unified = wanted.unifications.iter().map(|unification| unification.letter);
    let mut letters = wanted.traits.iter().map(|(letter, _)| *letter).chain(unified);
    let mut owners = ['w', 'm']
        .into_iter()
        .filter_map(|letter| wanted.get(letter).and_then(Value::as_descriptor));
    wanted.kind == Kind::Window && letters.any(|letter| letter == 'k')
        || owners.any(|owner| asks_for_contents(owner))
}
