//! Why a run ended badly, and where.

use std::fmt;

pub type Result<T, E = Failure> = std::result::Result<T, E>;

/// Why a script did not pass. It prints the cause, the script's file and line, and the calls that
/// led there.
#[derive(Clone)]
pub struct Failure(Box<Details>);

#[derive(Clone)]
struct Details {
    kind: FailureKind,
    message: String,
    hint: Option<String>,
    notes: Vec<String>,
    trace: Vec<Place>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FailureKind {
    /// A statement failed. A language with exceptions may catch this kind, and no other.
    Error,
    /// The run was ended from outside the script: a time limit, a signal, a crash.
    Stopped,
    /// The run could not be attempted: a bad setting or a missing tool.
    Refused,
}

/// A statement that was running.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Place {
    pub file: String,
    pub line: u32,
    /// The function that holds it; `None` in a script's main part.
    pub function: Option<String>,
    /// The text of the line, where the program carries it.
    pub text: Option<String>,
}

impl Failure {
    /// The cause, without the place.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// The file of the statement that failed, if one did.
    pub fn file(&self) -> Option<&str> {
        self.0.trace.first().map(|place| place.file.as_str())
    }

    /// The line of the statement that failed, from 1.
    pub fn line(&self) -> Option<u32> {
        self.0.trace.first().map(|place| place.line)
    }
}

#[doc(hidden)]
impl Failure {
    #[cold]
    pub fn new(kind: FailureKind, message: impl Into<String>) -> Self {
        let (hint, notes, trace) = Default::default();
        Self(Box::new(Details { kind, message: message.into(), hint, notes, trace }))
    }

    pub fn error(message: impl Into<String>) -> Self {
        Self::new(FailureKind::Error, message)
    }

    pub fn stopped(message: impl Into<String>) -> Self {
        Self::new(FailureKind::Stopped, message)
    }

    pub fn refused(message: impl Into<String>) -> Self {
        Self::new(FailureKind::Refused, message)
    }

    pub fn hint(mut self, hint: impl Into<String>) -> Self {
        self.0.hint = Some(hint.into());
        self
    }

    pub fn note(mut self, note: impl Into<String>) -> Self {
        self.0.notes.push(note.into());
        self
    }

    pub fn kind(&self) -> FailureKind {
        self.0.kind
    }

    /// The statement that failed, then the calls that led to it.
    pub fn trace(&self) -> &[Place] {
        &self.0.trace
    }

    pub fn trace_mut(&mut self) -> &mut Vec<Place> {
        &mut self.0.trace
    }
}

impl fmt::Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Details { message, hint, notes, trace, .. } = &*self.0;
        let mut margin = String::new();
        match trace.first() {
            Some(place) => {
                write!(f, "{}:{}: error: {message}", place.file, place.line)?;
                margin = " ".repeat(place.line.to_string().len());
                if let Some(text) = &place.text {
                    write!(f, "\n {} | {text}", place.line)?;
                }
            }
            None => write!(f, "error: {message}")?,
        }
        for line in calls(trace).iter().chain(notes) {
            write!(f, "\n {margin} = {line}")?;
        }
        match hint {
            Some(hint) => write!(f, "\n {margin} = hint: {hint}"),
            None => Ok(()),
        }
    }
}

/// One line a call, with recursion folded and the middle of a long chain left out.
fn calls(trace: &[Place]) -> Vec<String> {
    const SHOWN_AT_EACH_END: usize = 10;
    let steps: Vec<_> =
        trace.windows(2).map(|pair| (pair[0].function.as_deref(), &pair[1])).collect();
    let describe = |repeats: &[(Option<&str>, &Place)]| {
        let (function, caller) = repeats[0];
        let times =
            if repeats.len() > 1 { format!(" ({} times)", repeats.len()) } else { String::new() };
        format!(
            "in {}, called at {}:{}{times}",
            function.unwrap_or("the script"),
            caller.file,
            caller.line
        )
    };
    let mut lines: Vec<_> = steps.chunk_by(|a, b| a == b).map(describe).collect();
    if lines.len() > 2 * SHOWN_AT_EACH_END + 1 {
        let middle = SHOWN_AT_EACH_END..lines.len() - SHOWN_AT_EACH_END;
        let left_out = format!("... {} more calls", middle.len());
        lines.splice(middle, [left_out]);
    }
    lines
}

/// A test that returns a failure is shown through `Debug`, so that is the readable form too.
impl fmt::Debug for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl std::error::Error for Failure {}
