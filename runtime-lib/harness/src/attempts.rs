//! Running a script, and again after a failure, with each try going into the reports.

use std::sync::Arc;

use reenact_core::{FailureKind, Job, Result, signals};

use crate::report::Report;

/// The result of the last try, and how many failed before it.
pub(crate) struct Tried {
    pub(crate) result: Result<()>,
    pub(crate) retries: u32,
}

/// `test` is the key by which `report` knows the script.
pub(crate) fn perform(job: &Job, report: Option<(&Report, &str)>) -> Tried {
    let mut retries = 0;
    loop {
        let attempt = report.map(|(report, test)| report.begin(test, &job.program));
        job.console.keep_in(attempt.as_ref().map(|attempt| Arc::clone(&attempt.journal)));
        let result = job.clone().execute();
        job.console.keep_in(None);
        attempt.into_iter().for_each(|attempt| attempt.end(&result));
        match &result {
            Err(failure)
                if retries < job.settings.retries.unwrap_or(0)
                    && failure.kind() != FailureKind::Refused
                    && signals::received().is_none() =>
            {
                retries += 1;
                job.console.log(&format!("{failure}\nnote: trying again (retry {retries})"));
            }
            Ok(()) if retries > 0 => {
                let file = job.program.file();
                job.console.log(&format!("note: {file} is flaky: it passed on retry {retries}"));
                return Tried { result, retries };
            }
            _ => return Tried { result, retries },
        }
    }
}
