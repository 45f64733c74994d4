//! The `main` of a built binary: libtest's flags and output for all its scripts, or `run` for one.
//!
//! This crate is a part of reenact's inside. Programs use the `reenact` crate.

pub mod flags;
mod junit;
mod outcome;
mod print;
mod schedule;

use std::process::ExitCode;
use std::sync::Arc;
use std::time::Instant;

use reenact_core::{Console, Failure, Job, Program, Result, Settings, Target, signals};

use crate::flags::{Action, Flags};
pub use crate::outcome::Status;
use crate::print::Printer;

pub fn main(programs: &[Program]) -> ExitCode {
    let takes_arguments = |file: &str| find(programs, file).is_ok_and(Program::takes_arguments);
    let flags = Flags::parse(std::env::args_os().skip(1), takes_arguments);
    let status = flags.and_then(|flags| match &flags.action {
        Action::Help => print::say(&flags::help()).map(|()| Status::Passed),
        Action::List => print::list(&flags.select(programs), &flags).map(|()| Status::Passed),
        Action::Test => test(programs, &flags),
        Action::Run { file, arguments } => run(programs, file, arguments, &flags),
    });
    let status = status.unwrap_or_else(|failure| {
        print::complain(&failure);
        Status::of(&failure)
    });
    status.into()
}

fn find<'a>(programs: &'a [Program], file: &str) -> Result<&'a Program> {
    programs.iter().find(|program| program.is_named(file)).ok_or_else(|| {
        Failure::refused(format!("this binary holds no script `{file}`"))
            .hint("--list names the scripts that it holds")
    })
}

fn run(programs: &[Program], file: &str, arguments: &[String], flags: &Flags) -> Result<Status> {
    let program = find(programs, file)?;
    let settings = Settings::resolve_among(program, programs, &flags.settings, Target::for_run())?;
    signals::Deferred::for_good();
    let (arguments, console) = (arguments.to_vec(), Arc::new(Console::direct()));
    let start = Instant::now();
    let result = Job { program: *program, settings, arguments, console, host: Default::default() }
        .execute_with_retries();
    let outcome = outcome::Outcome::ran(program, result.clone(), Vec::new(), start.elapsed());
    junit::write(flags, &[outcome])
        .inspect_err(|_| _ = result.as_ref().map_err(print::complain))?;
    result.map(|()| Status::Passed)
}

fn test(programs: &[Program], flags: &Flags) -> Result<Status> {
    let selected = flags.select(programs);
    // A bad setting is refused before any test starts.
    let settings =
        |program| Settings::resolve_among(program, programs, &flags.settings, Target::for_tests());
    let tests = selected.iter().map(|&program| Ok((program, settings(program)?)));
    let tests = tests.collect::<Result<Vec<_>>>()?;
    signals::Deferred::for_good();
    let mut printer = Printer::start(flags, selected.len(), programs.len() - selected.len());
    let outcomes = schedule::run_all(&tests, flags, |outcome| printer.finished(outcome));
    let printed = printer.summary(&outcomes);
    junit::write(flags, &outcomes).and(printed)?;
    Ok(outcomes.iter().map(outcome::Outcome::status).max().unwrap_or(Status::Passed))
}
