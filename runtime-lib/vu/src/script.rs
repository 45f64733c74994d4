//! Starting a script: as one actor, or as several on threads of their own.

use std::sync::Arc;

use reenact_core::{Failure, Frame, Run, Settings};

use crate::actor::Actor;
use crate::stage::Stage;
use crate::{Context, Halt, Result};

/// A translated script, as its module describes it.
pub struct Script {
    main: fn(&Context<'_>) -> Result<()>,
    pub(crate) strings: &'static [(&'static str, &'static str)],
    pub(crate) borrowed_tasks: &'static [&'static str],
}

/// What a forked run is told of its part.
struct Role {
    stage: Arc<Stage>,
    seat: usize,
}

impl Script {
    pub fn new(main: fn(&Context<'_>) -> Result<()>) -> Self {
        Self { main, strings: &[], borrowed_tasks: &[] }
    }

    /// The name and the JSON of each file of strings that the program carries.
    pub fn strings(self, strings: &'static [(&'static str, &'static str)]) -> Self {
        Self { strings, ..self }
    }

    /// The tasks that it calls and does not define, which a Rust program has to lend.
    pub fn borrowing(self, borrowed_tasks: &'static [&'static str]) -> Self {
        Self { borrowed_tasks, ..self }
    }

    pub fn perform(&self, run: &Run) -> Result<(), Failure> {
        self.require_borrowed_tasks(run.host())?;
        if let Some(Role { stage, seat }) = run.role() {
            return self.play(run, stage, *seat);
        }
        let stage = Arc::new(Stage::new(run)?);
        let played = match &run.settings().actors[..] {
            [] => self.play(run, &stage, 0),
            _ => direct(run, &stage),
        };
        played.and(stage.finish())
    }

    fn play(&self, run: &Run, stage: &Arc<Stage>, seat: usize) -> Result<(), Failure> {
        let actor = Actor::new(stage, seat, self, run);
        let outcome = (self.main)(&Context { frame: Frame::root(run), actor: &actor, depth: 0 });
        let mut state = stage.state();
        state.seats[seat].has_ended = true;
        match outcome {
            Ok(()) | Err(Halt::Exit) => Ok(()),
            Err(Halt::Failed(failure)) => Err(state.blame(seat, failure)),
        }
    }
}

/// Runs every actor to its end. One that cannot go on stops the others, which may be waiting for it.
fn direct(run: &Run, stage: &Arc<Stage>) -> Result<(), Failure> {
    let mut forks = Vec::new();
    for (seat, actor) in run.settings().actors.iter().enumerate() {
        let own = (*run.program(), run.settings().clone());
        let (program, settings) = actor.script.as_deref().cloned().unwrap_or(own);
        let target = Some(stage.state().targets[seat].target.clone());
        let role = Role { stage: stage.clone(), seat };
        forks.push(run.fork(program, Settings { target, ..settings }, role));
    }
    forks.into_iter().map(reenact_core::Fork::join).fold(Ok(()), Result::and)
}
