//! What became of one test, for the terminal and the exit status.

use std::process::ExitCode;

use reenact_core::{Failure, FailureKind, Program, Stream};

use crate::attempts::Tried;

/// How a process ends. The worst of its tests decides.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Status {
    Passed = 0,
    Failed = 1,
    Refused = 2,
}

impl Status {
    pub fn of(failure: &Failure) -> Self {
        if failure.kind() == FailureKind::Refused { Self::Refused } else { Self::Failed }
    }
}

impl From<Status> for ExitCode {
    fn from(status: Status) -> Self {
        Self::from(status as u8)
    }
}

pub(crate) struct Outcome {
    pub(crate) name: &'static str,
    pub(crate) verdict: Verdict,
    pub(crate) output: Vec<(Stream, String)>,
    /// How many tries failed before the last.
    pub(crate) retries: u32,
}

pub(crate) enum Verdict {
    Passed,
    Failed(Failure),
    Ignored,
    /// The run was interrupted before this test's turn.
    NotRun,
}

impl Outcome {
    pub(crate) fn ran(
        program: &Program,
        Tried { result, retries }: Tried,
        output: Vec<(Stream, String)>,
    ) -> Self {
        let verdict = result.map_or_else(Verdict::Failed, |()| Verdict::Passed);
        Self { name: program.file(), verdict, output, retries }
    }

    pub(crate) fn skipped(program: &Program, verdict: Verdict) -> Self {
        Self { name: program.file(), verdict, output: Vec::new(), retries: 0 }
    }

    pub(crate) fn status(&self) -> Status {
        match &self.verdict {
            Verdict::Passed | Verdict::Ignored => Status::Passed,
            Verdict::Failed(failure) => Status::of(failure),
            Verdict::NotRun => Status::Failed,
        }
    }

    /// What the test wrote to the streams that `wanted` picks, in order.
    pub(crate) fn text(&self, wanted: impl Fn(Stream) -> bool) -> String {
        let chunks = self.output.iter().filter(|(stream, _)| wanted(*stream));
        chunks.map(|(_, text)| text.as_str()).collect()
    }
}
