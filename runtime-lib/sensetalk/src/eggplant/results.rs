//! The log, and what a run counts: successes, warnings, errors and exceptions.

use std::cell::RefCell;
use std::time::Instant;

use reenact_core::{Failure, FailureKind, Result};

use crate::builtins::{run_command, take};
use crate::exception::Thrown;
use crate::value::{Date, Props};
use crate::{Context, Value};

#[derive(Default)]
struct Results {
    tally: RefCell<Tally>,
    test_cases: RefCell<Vec<TestCase>>,
    /// What each `RunWithNewResults` gave, by the name of its script.
    children: RefCell<Vec<(String, Props)>>,
}

#[derive(Default)]
struct Tally {
    counts: Counts,
    /// The script goes on after an error, but its run fails.
    first_error: Option<Failure>,
}

#[derive(Clone, Copy, Default)]
struct Counts {
    successes: usize,
    warnings: usize,
    errors: usize,
    exceptions: usize,
}

struct TestCase {
    name: String,
    started: (Date, Instant),
    before: Counts,
}

impl Counts {
    fn since(self, before: Self) -> Props {
        let count = |of: fn(Self) -> usize| Value::from(of(self).saturating_sub(of(before)));
        Props::from_iter([
            ("Successes", count(|it| it.successes)),
            ("Warnings", count(|it| it.warnings)),
            ("Errors", count(|it| it.errors)),
            ("Exceptions", count(|it| it.exceptions)),
        ])
    }
}

impl Context<'_> {
    fn log_line(&self, kind: &str, message: &str) {
        let line = format!("{}:{}: {kind}: {message}", self.frame.file(), self.frame.line());
        self.frame.run().console().log(&line);
    }

    fn tally<T>(&self, change: impl FnOnce(&mut Tally) -> T) -> T {
        change(&mut self.extension::<Results>().tally.borrow_mut())
    }

    pub(crate) fn log_success(&self, message: &str) {
        self.log_line("success", message);
        self.tally(|tally| tally.counts.successes += 1);
    }

    pub(crate) fn log_warning(&self, message: &str) {
        self.log_line("warning", message);
        self.tally(|tally| tally.counts.warnings += 1);
    }

    pub(crate) fn log_error(&self, message: &str) {
        self.log_line("error", message);
        self.tally(|tally| {
            tally.counts.errors += 1;
            tally.first_error.get_or_insert_with(|| self.frame.fail(message));
        });
    }

    pub(crate) fn count_exception(&self) {
        self.tally(|tally| tally.counts.exceptions += 1);
    }

    /// How a run ends whose script gave `outcome`.
    pub(crate) fn conclude(&self, outcome: Result<()>) -> Result<()> {
        let Tally { counts, first_error } = self.tally(std::mem::take);
        let outcome = outcome.and(first_error.map_or(Ok(()), |first| {
            Err(match counts.errors {
                1 => first.note("the script logged this error, and went on"),
                all => {
                    first.note(format!("this is the first of {all} errors that the script logged"))
                }
            })
        }));
        #[cfg(feature = "gui")]
        let outcome = outcome.map_err(|failure| self.with_screenshot(failure));
        outcome
    }

    /// Hands each argument to `log` as a line. With none, it gets one empty line.
    fn log_each(&self, arguments: &[Value], log: impl Fn(&str)) -> Result<Value> {
        for argument in arguments.iter().chain(arguments.is_empty().then_some(&Value::Unassigned)) {
            log(&self.text(argument)?);
        }
        Ok(Value::EMPTY)
    }
}

pub fn log_command(cx: &Context, arguments: &[Value]) -> Result<Value> {
    cx.log_each(arguments, |line| cx.log_line("log", line))
}

pub fn log_success(cx: &Context, arguments: &[Value]) -> Result<Value> {
    cx.log_each(arguments, |line| cx.log_success(line))
}

pub fn log_warning(cx: &Context, arguments: &[Value]) -> Result<Value> {
    cx.log_each(arguments, |line| cx.log_warning(line))
}

pub fn log_error(cx: &Context, arguments: &[Value]) -> Result<Value> {
    cx.log_each(arguments, |line| cx.log_error(line))
}

pub fn pause_script(cx: &Context, _: &[Value]) -> Result<Value> {
    cx.log_warning("the script asked to pause, and goes on");
    Ok(Value::EMPTY)
}

pub fn running_from_command_line(_: &Context, _: &[Value]) -> Result<Value> {
    Ok(true.into())
}

pub fn begin_test_case(cx: &Context, arguments: &[Value]) -> Result<Value> {
    let name = cx.text(take::<1>(arguments)[0])?.to_string();
    cx.log_line("test case begins", &name);
    let (started, before) = (now(), cx.tally(|tally| tally.counts));
    cx.extension::<Results>().test_cases.borrow_mut().push(TestCase { name, started, before });
    Ok(Value::EMPTY)
}

/// Without a name, it ends the latest.
pub fn end_test_case(cx: &Context, arguments: &[Value]) -> Result<Value> {
    let (name, results) = (cx.text(take::<1>(arguments)[0])?, cx.extension::<Results>());
    let is_it =
        |case: &TestCase| name.is_empty() || case.name.to_lowercase() == name.to_lowercase();
    let Some(index) = results.test_cases.borrow().iter().rposition(is_it) else {
        cx.frame.warn(&format!("no test case `{name}` has begun"));
        return Ok(Value::EMPTY);
    };
    let TestCase { name, started, before } = results.test_cases.borrow_mut().remove(index);
    let mut report = cx.tally(|tally| tally.counts).since(before);
    report.set("TestCase", name);
    report.set("StartTime", started.0);
    report.set("Duration", started.1.elapsed().as_secs_f64());
    let report = Value::from(report);
    cx.log_line("test case ends", &cx.text(&report)?);
    Ok(report)
}

pub fn run_with_new_results(cx: &Context, arguments: &[Value]) -> Result<Value> {
    let arguments = cx.unwrapped(arguments)?;
    let name = cx.text(take::<1>(&arguments)[0])?.to_string();
    let (callers, started) = (cx.tally(std::mem::take), now());
    let outcome = run_command(cx, &arguments);
    let Tally { mut counts, first_error } = cx.tally(|own| std::mem::replace(own, callers));
    let (returned, thrown) = match (outcome, cx.state.thrown.take()) {
        (Ok(returned), _) => (cx.resolve(returned)?, None),
        (Err(_), Some(Thrown::ExitAll)) => (Value::EMPTY, None),
        (Err(failure), _) if failure.kind() == FailureKind::Error => (Value::EMPTY, Some(failure)),
        (Err(stop), _) => return Err(stop),
    };
    if let Some(failure) = &thrown {
        cx.frame.run().console().log(&failure.to_string());
        (counts.errors, counts.exceptions) = (counts.errors + 1, counts.exceptions + 1);
    }
    let failure = thrown.or(first_error);
    let status = if failure.is_some() { "Failure" } else { "Success" };
    cx.log_line("log", &format!("{name}: {status}"));
    let mut report = counts.since(Counts::default());
    report.set("Status", status);
    report.set("ErrorMessage", failure.as_ref().map_or("", Failure::message));
    report.set("ReturnValue", returned);
    report.set("RunDate", started.0);
    report.set("Duration", started.1.elapsed().as_secs_f64());
    // The log is the run's own, and no file.
    report.set("LogFile", "");
    cx.extension::<Results>().children.borrow_mut().push((name, report.clone()));
    Ok(report.into())
}

pub fn script_results(cx: &Context, arguments: &[Value]) -> Result<Value> {
    let plain = |name: &str| name.to_lowercase().trim_end_matches(".script").to_owned();
    let wanted = plain(&cx.text(take::<1>(arguments)[0])?);
    let children = cx.extension::<Results>().children.borrow().clone();
    let chosen =
        children.into_iter().filter(|(name, _)| wanted.is_empty() || plain(name) == wanted);
    Ok(Value::list(chosen.map(|(_, report)| report.into())))
}

fn now() -> (Date, Instant) {
    (Date::now(Date::INTERNATIONAL_TIME), Instant::now())
}
