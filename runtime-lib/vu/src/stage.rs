//! What the actors of a run share: their names, the targets, their sessions and their errors.

use std::collections::HashMap;
use std::path::Path;
use std::sync::{Condvar, Mutex, MutexGuard};

use reenact_core::{Console, Failure, Result, Run, Session, Target, lock};

use crate::messages::End;

/// A loop that goes wrong on every pass would otherwise bury the first errors.
const ERRORS_SHOWN: u64 = 1000;

pub(crate) struct Stage {
    state: Mutex<State>,
    /// Told when a session or a message may have come.
    pub(crate) news: Condvar,
}

#[derive(Default)]
pub(crate) struct State {
    pub(crate) seats: Vec<Seat>,
    pub(crate) targets: Vec<Place>,
    /// By the seat whose end it is, and the seat at the other end.
    pub(crate) ends: HashMap<(usize, usize), End>,
    first_error: Option<Failure>,
    errors: u64,
}

pub(crate) struct Seat {
    pub(crate) name: String,
    pub(crate) has_ended: bool,
}

/// A target that actors know by name.
pub(crate) struct Place {
    pub(crate) name: String,
    pub(crate) target: Target,
    pub(crate) holder: Option<usize>,
    /// Its open desktop, while no actor holds it.
    pub(crate) parked: Option<Session>,
}

impl Stage {
    /// Seats the actors that the settings name, each with the target of its own position.
    pub(crate) fn new(run: &Run) -> Result<Self> {
        let settings = run.settings();
        let mut names = Vec::from_iter(settings.actors.iter().map(|actor| actor.name.clone()));
        if names.is_empty() {
            let stem = Path::new(run.program().file()).file_stem().unwrap_or_default();
            names.push(stem.to_string_lossy().into_owned());
        }
        let mut state = State::default();
        for (seat, name) in names.into_iter().enumerate() {
            let own = settings.actors.get(seat).and_then(|actor| actor.script.as_ref());
            let mut target =
                own.map_or(settings, |it| &it.1).target.clone().unwrap_or(Target::Private);
            // There is only one of the user's desktop, or of a server's.
            let is_taken = state.targets.iter().any(|other| other.target == target);
            if is_taken && matches!(target, Target::Local | Target::Vnc(_)) {
                target = Target::Private;
            }
            let kind = match target {
                Target::Private => "xvfb",
                Target::Local => "local",
                Target::DryRun => "dry-run",
                Target::Vnc(_) => "vnc",
            };
            let place = if seat == 0 { kind.to_owned() } else { format!("{kind}-{}", seat + 1) };
            state.targets.push(Place { name: place, target, holder: Some(seat), parked: None });
            state.seats.push(Seat { name, has_ended: false });
        }
        for (name, target) in settings.named_targets.iter().cloned() {
            if state.targets.iter().any(|other| other.name.eq_ignore_ascii_case(&name)) {
                return Err(Failure::refused(format!("two targets are named `{name}`")));
            }
            state.targets.push(Place { name, target, holder: None, parked: None });
        }
        Ok(Self { state: Mutex::new(state), news: Condvar::new() })
    }

    pub(crate) fn state(&self) -> MutexGuard<'_, State> {
        lock(&self.state)
    }

    pub(crate) fn flag(&self, seat: usize, failure: impl FnOnce() -> Failure, console: &Console) {
        let mut state = self.state();
        state.errors += 1;
        if state.errors <= ERRORS_SHOWN {
            let failure = state.blame(seat, failure());
            console.log(&failure.to_string());
            state.first_error.get_or_insert(failure);
        } else if state.errors == ERRORS_SHOWN + 1 {
            console.log(&format!("note: errors after the first {ERRORS_SHOWN} are only counted"));
        }
    }

    /// Closes the desktops that no actor holds, and fails if any actor flagged an error.
    pub(crate) fn finish(&self) -> Result<()> {
        let mut state = self.state();
        let parked = state.targets.iter_mut().filter_map(|place| place.parked.take());
        let closed = parked.map(Session::close).fold(Ok(()), Result::and);
        let Some(first) = state.first_error.take() else { return closed };
        Err(first.note(match state.errors {
            1 => "the script went on after this, its only error".to_owned(),
            errors => format!("the script went on after this, the first of {errors} errors"),
        }))
    }
}

impl State {
    pub(crate) fn held_by(&self, seat: usize) -> Option<&Place> {
        self.targets.iter().find(|place| place.holder == Some(seat))
    }

    /// Names the actor, where there are several.
    pub(crate) fn blame(&self, seat: usize, failure: Failure) -> Failure {
        match self.seats.len() {
            1 => failure,
            _ => failure.note(format!("in the actor {}", self.seats[seat].name)),
        }
    }
}
