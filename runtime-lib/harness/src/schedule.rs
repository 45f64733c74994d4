//! Running tests on several threads, each with output of its own.

use std::num::NonZeroUsize;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, mpsc};
use std::thread;

use reenact_core::{Console, Job, Program, Settings, signals};

use crate::attempts;
use crate::flags::Flags;
use crate::outcome::{Outcome, Verdict};
use crate::report::Report;

pub(crate) struct Test<'a> {
    pub(crate) program: &'a Program,
    pub(crate) settings: Settings,
    pub(crate) report: Option<&'a Report>,
}

/// Gives the outcomes in the order of `tests`. Only the calling thread calls `finished`.
pub(crate) fn run_all(
    tests: &[Test<'_>],
    flags: &Flags,
    mut finished: impl FnMut(&Outcome),
) -> Vec<Outcome> {
    let threads = flags.threads.or_else(|| thread::available_parallelism().ok());
    let threads = threads.map_or(1, NonZeroUsize::get).min(tests.len());
    // With nothing to get mixed up with, output need not wait for the test's end.
    let is_live = flags.nocapture && threads == 1;
    crate::memory::prepare_for(threads);
    let next = AtomicUsize::new(0);
    let mut outcomes = Vec::new();
    thread::scope(|scope| {
        let (sender, receiver) = mpsc::sync_channel(0);
        for _ in 0..threads {
            let (sender, next) = (sender.clone(), &next);
            scope.spawn(move || {
                while let index = next.fetch_add(1, Ordering::Relaxed)
                    && let Some(test) = tests.get(index)
                {
                    // The sender waits for the line that reports the test, to keep the order.
                    let (printed, wait) = mpsc::channel::<()>();
                    let _ = sender.send((index, run(test, flags, is_live), printed));
                    let _ = wait.recv();
                }
            });
        }
        drop(sender);
        for (index, outcome, _printed) in receiver {
            finished(&outcome);
            outcomes.push((index, outcome));
        }
    });
    outcomes.sort_by_key(|&(index, _)| index);
    outcomes.into_iter().map(|(_, outcome)| outcome).collect()
}

fn run(test: &Test<'_>, flags: &Flags, is_live: bool) -> Outcome {
    let &Test { program, ref settings, report } = test;
    if flags.ignores(program) {
        return Outcome::skipped(program, Verdict::Ignored);
    }
    if signals::received().is_some() {
        return Outcome::skipped(program, Verdict::NotRun);
    }
    let console = Arc::new(if is_live { Console::direct() } else { Console::captured() });
    let job = Job {
        program: *program,
        settings: settings.clone(),
        arguments: Vec::new(),
        console: console.clone(),
        host: Default::default(),
    };
    let tried = attempts::perform(&job, report.map(|report| (report, program.file())));
    Outcome::ran(program, tried, console.take())
}
