//! What will not run, summed up over all the scripts of a `check`.

use std::cell::RefCell;
use std::collections::BTreeMap;

/// One name that stands in the way, however often it is used.
#[derive(Clone)]
pub struct Obstacle {
    /// Such as "missing image".
    pub kind: &'static str,
    pub name: String,
    pub uses: usize,
    /// `file:line` of the first use.
    pub first_place: String,
}

/// By kind, and by name in lower case.
#[derive(Default)]
pub(crate) struct Obstacles(RefCell<BTreeMap<(&'static str, String), Obstacle>>);

impl Obstacles {
    pub(crate) fn add(&self, kind: &'static str, name: &str, place: impl FnOnce() -> String) {
        let new = || Obstacle { kind, name: name.to_owned(), uses: 0, first_place: place() };
        self.0.borrow_mut().entry((kind, name.to_lowercase())).or_insert_with(new).uses += 1;
    }

    /// Within each kind, the most used come first.
    pub(crate) fn sorted(&self) -> Vec<Obstacle> {
        let mut all: Vec<_> = self.0.borrow().values().cloned().collect();
        all.sort_by_key(|it| (it.kind, std::cmp::Reverse(it.uses)));
        all
    }
}
