//! Which task each call means, among a script's own and its libraries'.

use std::collections::{BTreeSet, HashMap};
use std::rc::Rc;

use reenact_syntax::Diagnostics;
use reenact_syntax::vu::ast::{Name, Task};
use reenact_syntax::vu::vocabulary::{STATEMENT_WORDS, SYSTEM_TASKS};
use reenact_syntax::wording::{count, did_you_mean};

use super::libraries::{self, Unit};
use crate::translator::Script;

pub(super) struct Linked {
    /// The script, then its libraries.
    pub(super) units: Vec<Rc<Unit>>,
    /// The position of a unit and of a task in it, by the task's name in lower case.
    tasks: HashMap<String, (usize, usize)>,
    /// The tasks that a Rust program has to lend.
    pub(super) borrowed: BTreeSet<String>,
}

/// Gives `None` after an error.
pub(super) fn link(script: &Script<'_>, diagnostics: &mut Diagnostics) -> Option<Linked> {
    let units = libraries::load(script, diagnostics)?;
    let mut tasks = HashMap::new();
    for (unit, Unit { file, .. }) in units.iter().map(Rc::as_ref).enumerate() {
        for (position, task) in file.tasks.iter().enumerate() {
            tasks.entry(task.name.text.to_lowercase()).or_insert((unit, position));
        }
    }
    let (mut linked, mut borrowed) =
        (Linked { units, tasks, borrowed: BTreeSet::new() }, BTreeSet::new());
    let own = linked.script();
    // In a Rust program, it gives the script's value.
    for &span in own.file.main.returns.iter().filter(|_| !script.is_in_crate) {
        let error = own.source.error(span, "`return` can stand only in a task");
        diagnostics.push(error.hint("`exit` ends the script"));
    }
    let of_tasks = linked
        .units
        .iter()
        .flat_map(|unit| unit.file.tasks.iter().map(move |it| (&**unit, &it.body)));
    for (Unit { source, .. }, body) in of_tasks.chain([(own, &own.file.main)]) {
        for (Name { text: name, span }, given) in &body.calls {
            match linked.task(name) {
                _ if diagnostics.is_full() => return None,
                Some(task) if *given > task.parameters.len() => {
                    let most = count(task.parameters.len(), "argument");
                    diagnostics.push(
                        source.error(*span, format!("`{name}` takes {most}, and is given {given}")),
                    );
                }
                Some(_) => {}
                None if script.is_in_crate => _ = borrowed.insert(name.clone()),
                // The script that loads a library may define what it calls.
                None if script.may_be_broken && super::first_action(&own.file.main).is_none() => {
                    let warning =
                        source.warning(*span, format!("there is no task `{name}` in this library"));
                    diagnostics.push(warning.maybe_hint(linked.suggestion(name)));
                }
                None => {
                    let error = source.error(*span, format!("there is no task `{name}`"));
                    diagnostics.push(error.maybe_hint(linked.suggestion(name)));
                }
            }
        }
    }
    linked.borrowed = borrowed;
    (!diagnostics.has_errors()).then_some(linked)
}

impl Linked {
    pub(super) fn script(&self) -> &Unit {
        &self.units[0]
    }

    pub(super) fn task(&self, name: &str) -> Option<&Task> {
        self.tasks.get(&name.to_lowercase()).map(|&(unit, task)| &self.units[unit].file.tasks[task])
    }

    fn suggestion(&self, name: &str) -> Option<String> {
        let defined = self.units.iter().flat_map(|unit| &unit.file.tasks).map(|it| &*it.name.text);
        let built_in =
            SYSTEM_TASKS.iter().map(|task| task.name).chain(STATEMENT_WORDS.iter().copied());
        did_you_mean(name, defined.chain(built_in.map(|it| it as &str)))
    }

    /// The script's own tasks and the libraries' that those or its statements may call, each with
    /// whether anything does. If `is_callable`, a Rust program may call the script's own.
    pub(super) fn needed_tasks(&self, is_callable: bool) -> Vec<(&Unit, &Task, bool)> {
        let own = || (0..self.script().file.tasks.len()).map(|task| (0, task));
        let from_main =
            self.script().file.main.calls.iter().filter_map(|(name, _)| self.place(name));
        let called = self.reached(from_main.chain(own().filter(|_| is_callable)).collect());
        let needed = self.reached(own().chain(called.iter().copied()).collect());
        let describe = |place @ (unit, task): (usize, usize)| {
            (&*self.units[unit], &self.units[unit].file.tasks[task], called.contains(&place))
        };
        needed.into_iter().map(describe).collect()
    }

    fn place(&self, name: &Name) -> Option<(usize, usize)> {
        self.tasks.get(&name.text.to_lowercase()).copied()
    }

    fn reached(&self, mut pending: Vec<(usize, usize)>) -> BTreeSet<(usize, usize)> {
        let mut reached = BTreeSet::new();
        while let Some((unit, task)) = pending.pop() {
            if reached.insert((unit, task)) {
                let calls = &self.units[unit].file.tasks[task].body.calls;
                pending.extend(calls.iter().filter_map(|(name, _)| self.place(name)));
            }
        }
        reached
    }
}
