//! Runs scripts on the evaluator, which needs no compiler.
#![allow(dead_code, reason = "each test binary uses a part")]

use std::sync::Arc;

use reenact_core::{Console, Failure, Job, Program, Settings, Stream, Target};
use reenact_sensetalk::{Dialect, evaluate_script};

/// What `script` printed, and how it ended.
pub(crate) fn run_with(script: &str, settings: Settings) -> (String, Result<(), Failure>) {
    // An entry point holds no data, so the text travels as the program's listing.
    let listing = Box::leak(Box::from(script));
    let program = Program::new("main.script", |run| {
        evaluate_script(run, run.program().text(), Dialect::Of2011)
    });
    let console = Arc::new(Console::captured());
    let job = Job { program: program.listing(listing), settings, arguments: Vec::new(), console: console.clone(), host: Default::default() };
    let outcome = job.execute();
    let printed = console.take().into_iter().filter(|(stream, _)| *stream == Stream::Output);
    (printed.map(|(_, text)| text).collect(), outcome)
}

pub(crate) fn run(script: &str) -> (String, Result<(), Failure>) {
    run_with(script, Settings { target: Some(Target::DryRun), ..Settings::default() })
}

/// What a script that passes prints, without the last line end.
#[track_caller]
pub(crate) fn output(script: &str) -> String {
    match run(script) {
        (printed, Ok(())) => printed.strip_suffix('\n').unwrap_or(&printed).to_owned(),
        (printed, Err(failure)) => panic!("{failure}\nafter printing:\n{printed}"),
    }
}

#[track_caller]
pub(crate) fn failure(script: &str) -> Failure {
    match run(script) {
        (_, Err(failure)) => failure,
        (printed, Ok(())) => panic!("the script passed, and printed:\n{printed}"),
    }
}
