//! The `main` of a built binary: libtest's flags and output for all its scripts, or `run` for one.
//!
//! This crate is a part of reenact's inside. Programs use the `reenact` crate.

mod attempts;
pub mod flags;
mod hosted;
mod memory;
mod outcome;
mod print;
mod report;
mod schedule;
pub mod terminal;

use std::process::ExitCode;
use std::sync::Arc;

use reenact_core::{Console, Failure, Job, Program, Result, Settings, Target, signals};

use crate::flags::{Action, Flags};
pub use crate::hosted::run_hosted;
pub use crate::outcome::Status;
use crate::print::Printer;
use crate::report::Report;
use crate::schedule::Test;

pub fn main(programs: &[Program]) -> ExitCode {
    let takes_arguments = |file: &str| find(programs, file).is_ok_and(Program::takes_arguments);
    let flags = Flags::parse(std::env::args_os().skip(1), takes_arguments);
    let status = flags.and_then(|flags| match &flags.action {
        Action::Help => terminal::output(&flags::help()).map(|()| Status::Passed),
        Action::List => print::list(&flags.select(programs), &flags).map(|()| Status::Passed),
        Action::Test => test(programs, &flags),
        Action::Run { file, arguments } => run(programs, file, arguments, &flags),
    });
    let status = status.unwrap_or_else(|failure| {
        terminal::note(&failure);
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
    memory::prepare_for(1);
    signals::Deferred::for_good();
    let (arguments, console) = (arguments.to_vec(), Arc::new(Console::direct()));
    let reports = open_reports([(program, &settings)], flags)?;
    let job = Job { program: *program, settings, arguments, console, host: Default::default() };
    let result = attempts::perform(&job, reports.first().map(|it| (it, program.file()))).result;
    with_reports_closed(result, reports).map(|()| Status::Passed)
}

fn test(programs: &[Program], flags: &Flags) -> Result<Status> {
    let selected = flags.select(programs);
    // A bad setting is refused before any test starts.
    let settings =
        |program| Settings::resolve_among(program, programs, &flags.settings, Target::for_tests());
    let tests = selected.iter().map(|&program| Ok((program, settings(program)?)));
    let tests = tests.collect::<Result<Vec<_>>>()?;
    signals::Deferred::for_good();
    let reports =
        open_reports(tests.iter().map(|(program, settings)| (*program, settings)), flags)?;
    let tests = Vec::from_iter(tests.into_iter().map(|(program, settings)| {
        let report = reports.iter().find(|report| report.files == settings.reports);
        Test { program, settings, report }
    }));
    let filtered_out = flags.left_out + programs.len() - selected.len();
    let mut printer = Printer::start(flags, selected.len(), filtered_out);
    let outcomes = schedule::run_all(&tests, flags, |outcome| printer.finished(outcome));
    let printed = printer.summary(&outcomes);
    let pages = reports.iter().filter_map(Report::page);
    pages.for_each(|page| terminal::note(format_args!("The report is {}", page.display())));
    with_reports_closed(printed, reports)?;
    Ok(outcomes.iter().map(outcome::Outcome::status).max().unwrap_or(Status::Passed))
}

/// One report for each set of files that the tests' settings name, with its tests listed.
fn open_reports<'a>(
    tests: impl IntoIterator<Item = (&'a Program, &'a Settings)>,
    flags: &Flags,
) -> Result<Vec<Report>> {
    let (mut reports, run) = (Vec::<Report>::new(), std::env::var("NEXTEST_RUN_ID").ok());
    let run = run.filter(|_| flags.is_one_test());
    for (program, settings) in tests {
        let is_it = |report: &&Report| report.files == settings.reports;
        if !reports.iter().any(|report| is_it(&report)) {
            reports.extend(Report::open(&settings.reports, run.as_deref())?);
        }
        let is_ignored = flags.action == Action::Test && flags.ignores(program);
        reports
            .iter()
            .filter(is_it)
            .for_each(|it| it.expect(program.file(), program.file(), is_ignored));
    }
    Ok(reports)
}

/// A report that cannot be written fails the run, without hiding the run's own failure.
fn with_reports_closed(
    result: Result<()>,
    reports: impl IntoIterator<Item = Report>,
) -> Result<()> {
    let closed = reports.into_iter().map(Report::close).fold(Ok(()), Result::and);
    closed.inspect_err(|_| _ = result.as_ref().map_err(terminal::note)).and(result)
}
