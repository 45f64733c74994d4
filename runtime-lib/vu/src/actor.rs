//! What is one actor's alone, and the system tasks that change it.

use std::cell::{Cell, RefCell};

use reenact_core::{Failure, FailureKind, Run, Target};

use crate::stage::Stage;
use crate::strings::Strings;
use crate::{Case, Context, Patterns, Result, Script, Value, int};

pub(crate) struct Actor<'a> {
    pub(crate) stage: &'a Stage,
    /// Its position among the actors.
    pub(crate) seat: usize,
    pub(crate) patterns: Patterns,
    pub(crate) strings: Strings,
    pub(crate) patience: Cell<i16>,
    /// Whether text was typed that the application may not have accepted yet.
    pub(crate) has_typed: Cell<bool>,
    /// In pixels a step. With 0, a move is one step.
    pub(crate) mouse_speed: Cell<i16>,
    /// The most characters a second.
    pub(crate) type_speed: Cell<i16>,
    pub(crate) is_tracing: Cell<bool>,
    /// Where a `print` gathers its text.
    pub(crate) output: RefCell<String>,
}

impl<'a> Actor<'a> {
    pub(crate) fn new(stage: &'a Stage, seat: usize, script: &Script, run: &Run) -> Self {
        let case = if run.settings().is_case_sensitive { Case::Sensitive } else { Case::Ignored };
        Self {
            stage,
            seat,
            patterns: Patterns::new(case),
            strings: Strings::new(script.strings),
            patience: Cell::new(1),
            has_typed: Cell::new(false),
            mouse_speed: Cell::new(0),
            type_speed: Cell::new(50),
            is_tracing: Cell::new(false),
            output: RefCell::default(),
        }
    }

    pub(crate) fn name(&self) -> String {
        self.stage.state().seats[self.seat].name.clone()
    }

    /// The name and the kind of the target that it holds.
    pub(crate) fn target(&self) -> Result<(String, Target), Failure> {
        let state = self.stage.state();
        let held = state.held_by(self.seat).map(|it| (it.name.clone(), it.target.clone()));
        held.ok_or_else(|| {
            Failure::error("this actor holds no target").hint("`acquireTarget` takes one")
        })
    }
}

impl Context<'_> {
    pub fn actor_name(&self, name: Option<&Value>) -> Value {
        let before = Value::text(self.actor.name());
        match name {
            Some(Value::Text(name)) => {
                self.actor.stage.state().seats[self.actor.seat].name = name.plain().into_owned();
            }
            Some(other) => return self.wrong("`actorName`", "a string", other),
            None => {}
        }
        before
    }

    pub fn patience(&self, setting: Option<&Value>) -> Value {
        self.exchange("`patience`", &self.actor.patience, 1, setting)
    }

    pub fn mouse_speed(&self, speed: Option<&Value>) -> Value {
        self.exchange("`mouseSpeed`", &self.actor.mouse_speed, 0, speed)
    }

    pub fn type_speed(&self, speed: Option<&Value>) -> Value {
        self.exchange("`typeSpeed`", &self.actor.type_speed, 1, speed)
    }

    pub fn trace(&self, setting: Option<&Value>) -> Value {
        let before = self.actor.is_tracing.get();
        self.actor.is_tracing.set(setting.map_or(before, Value::is_true));
        before.into()
    }

    fn exchange(&self, task: &str, setting: &Cell<i16>, least: i16, new: Option<&Value>) -> Value {
        match new {
            None => int(setting.get()),
            Some(&Value::Integer(new)) if new >= least => int(setting.replace(new)),
            Some(other) => self.wrong(task, &format!("an integer of {least} or more"), other),
        }
    }

    pub fn acquire_target(&self, name: &Value, zone: Option<&Value>) -> Result<Value> {
        let Some(name) = name.as_text() else {
            return Ok(self.wrong("`acquireTarget`", "a target's name", name));
        };
        let is_local_zone = match zone {
            None => true,
            Some(Value::Text(zone)) => zone.plain() == "*",
            Some(other) => return Ok(self.wrong("`acquireTarget`", "a zone's name", other)),
        };
        let (run, mut state) = (self.frame.run(), self.actor.stage.state());
        if state.held_by(self.actor.seat).is_some() {
            return Ok(int(2));
        }
        let mut targets = state.targets.iter();
        let found =
            targets.position(|it| is_local_zone && self.case().same(&it.name, &name.plain()));
        let Some(index) = found else { return Ok(int(3)) };
        let place = &mut state.targets[index];
        if place.holder.is_some() {
            return Ok(int(4));
        }
        place.holder = Some(self.actor.seat);
        let (target, parked) = (place.target.clone(), place.parked.take());
        drop(state);
        let Err(failure) = parked.map_or_else(|| run.visit(target), |open| run.take_over(open))
        else {
            return Ok(int(0));
        };
        self.actor.stage.state().targets[index].holder = None;
        if failure.kind() != FailureKind::Error {
            return Err(self.frame.locate(failure).into());
        }
        self.frame.warn(&format!("cannot acquire `{}`: {}", name.plain(), failure.message()));
        Ok(int(1))
    }

    /// The desktop stays open for whoever acquires it next.
    pub fn release_target(&self) -> Result<Value> {
        if self.actor.target().is_err() {
            return Ok(int(5));
        }
        let mut session = self.frame.run().hand_over();
        if let Some(Err(failure)) = session.as_mut().map(|open| open.release_all()) {
            self.frame.warn(&format!("cannot release the held keys: {}", failure.message()));
        }
        let mut state = self.actor.stage.state();
        if let Some(place) = state.targets.iter_mut().find(|it| it.holder == Some(self.actor.seat))
        {
            (place.holder, place.parked) = (None, session);
        }
        Ok(int(0))
    }
}
