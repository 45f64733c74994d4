//! What one statement did to a desktop, a browser or another system.

use std::fmt;
use std::sync::Arc;
use std::time::Duration;

use super::Screen;
use crate::{Point, Rect};

/// One statement can find thousands of places, or press as many keys.
const MOST_DETAILS: usize = 50;

pub struct Step {
    pub file: String,
    /// 0 for the step that shows the screen at the end.
    pub line: u32,
    pub at: Duration,
    pub until: Duration,
    pub actions: Vec<Action>,
    /// As it was before the actions.
    pub screen: Option<Arc<Screen>>,
    pub marks: Vec<Mark>,
    /// The image that was not found.
    pub sought: Option<Arc<Screen>>,
}

pub enum Action {
    Move(Point),
    /// Only the count is kept, since the text may be a password.
    Type(usize),
    Other(String),
}

#[derive(PartialEq, Eq)]
pub struct Mark {
    pub kind: MarkKind,
    pub place: Rect,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum MarkKind {
    Click,
    Match,
    Miss,
}

impl Step {
    pub(super) fn new(file: &str, line: u32, at: Duration) -> Self {
        let (actions, screen, marks, sought) = Default::default();
        Self { file: file.to_owned(), line, at, until: at, actions, screen, marks, sought }
    }

    pub(super) fn add(&mut self, action: Action) {
        let is_full = self.actions.len() == MOST_DETAILS;
        match (self.actions.last_mut(), action) {
            (Some(Action::Move(last)), Action::Move(to)) => *last = to,
            (Some(Action::Type(last)), Action::Type(more)) => *last += more,
            (Some(Action::Other(last)), Action::Other(same)) if *last == same => {}
            (Some(last), _) if is_full => *last = Action::Other("and more".to_owned()),
            (_, action) => self.actions.push(action),
        }
    }

    pub(super) fn mark(&mut self, mark: Mark) {
        if self.marks.len() < MOST_DETAILS && !self.marks.contains(&mark) {
            self.marks.push(mark);
        }
    }

    pub(super) fn has_clicked(&self) -> bool {
        self.marks.iter().any(|mark| mark.kind == MarkKind::Click)
    }
}

impl fmt::Display for Action {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Move(Point { x, y }) => write!(f, "move to {x},{y}"),
            Self::Type(1) => f.write_str("type 1 character"),
            Self::Type(count) => write!(f, "type {count} characters"),
            Self::Other(text) => f.write_str(text),
        }
    }
}
