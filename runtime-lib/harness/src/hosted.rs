//! Running a script for a Rust test, whose process has a `main` of its own.

use std::collections::BTreeMap;
use std::sync::{LazyLock, Mutex};

use reenact_core::{Job, Result, lock, signals};

use crate::attempts;
use crate::report::{self, Report};

/// Runs the script as often as the settings allow, and adds it to the reports that they ask for.
pub fn run_hosted(job: &Job) -> Result<()> {
    static RUN: LazyLock<String> =
        LazyLock::new(|| report::shared_run().unwrap_or_else(report::fresh_id));
    // The reports are written before a signal ends the process.
    let _signals = signals::Deferred::begin();
    let Some(report) = Report::open(&job.settings.reports, Some(&RUN))? else {
        return attempts::perform(job, None).result;
    };
    let name = match job.program.starting_line() {
        1 => job.program.file().to_owned(),
        line => format!("{}:{line}", job.program.file()),
    };
    let test = key(&name);
    report.expect(&test, &name, false);
    let result = attempts::perform(job, Some((&report, &test))).result;
    crate::with_reports_closed(result, [report])
}

/// Tells two uses of one script apart, yet is the same when nextest retries the process.
fn key(name: &str) -> String {
    static USES: Mutex<BTreeMap<String, u32>> = Mutex::new(BTreeMap::new());
    let uses = *lock(&USES).entry(name.to_owned()).and_modify(|uses| *uses += 1).or_insert(1);
    format!("{name} {uses} {:?}", Vec::from_iter(std::env::args_os()))
}
