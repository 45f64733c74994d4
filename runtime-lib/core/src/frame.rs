//! One call of a script function: what generated code hands from call to call.

use std::cell::Cell;
use std::time::Duration;

use crate::browser::Browser;
use crate::journal::Journal;
use crate::limits::CALL_DEPTH;
use crate::{Failure, Place, Result, Run, Session};

/// Set in a frame's line once the journal knows of the statement. The next statement clears it, at
/// no cost.
const IN_JOURNAL: u32 = 1 << 31;

/// Frames link up through the Rust stack, so a call costs no allocation, and a failure can name
/// the whole chain at the moment it is made.
pub struct Frame<'a> {
    run: &'a Run,
    caller: Option<&'a Frame<'a>>,
    file: &'a str,
    function: Option<&'a str>,
    line: Cell<u32>,
    depth: u32,
}

impl<'a> Frame<'a> {
    /// The frame of the main part of `run`'s script.
    pub fn root(run: &'a Run) -> Self {
        Self {
            run,
            caller: None,
            file: run.program().file(),
            function: None,
            line: Cell::new(0),
            depth: 0,
        }
    }

    /// The frame for a call of `function`, which stands in the same file.
    #[inline]
    pub fn enter<'b>(&'b self, function: &'b str) -> Result<Frame<'b>> {
        self.enter_file(self.file, function)
    }

    #[inline]
    pub fn enter_file<'b>(&'b self, file: &'b str, function: &'b str) -> Result<Frame<'b>> {
        self.checkpoint()?;
        if self.depth >= CALL_DEPTH || self.run.is_stack_low(std::ptr::from_ref(self).addr()) {
            return Err(self.too_deep());
        }
        let (line, depth) = (Cell::new(0), self.depth + 1);
        Ok(Frame { run: self.run, caller: Some(self), file, function: Some(function), line, depth })
    }

    #[inline]
    pub fn run(&self) -> &'a Run {
        self.run
    }

    /// `None` in a script's main part.
    pub fn function(&self) -> Option<&'a str> {
        self.function
    }

    pub fn caller(&self) -> Option<&'a Frame<'a>> {
        self.caller
    }

    pub fn file(&self) -> &'a str {
        self.file
    }

    #[inline]
    pub fn line(&self) -> u32 {
        self.line.get() & !IN_JOURNAL
    }

    #[inline(always)]
    pub fn set_line(&self, line: u32) {
        self.line.set(line);
    }

    /// Fails if the run was stopped. Every loop pass calls this, so no script outlives its limit.
    #[inline]
    pub fn checkpoint(&self) -> Result<()> {
        if self.run.control().is_stopping() { self.stop_here() } else { Ok(()) }
    }

    /// A failure of the current statement.
    #[cold]
    pub fn fail(&self, message: impl Into<String>) -> Failure {
        self.locate(Failure::error(message))
    }

    /// Gives `failure` the current statement as its place, unless it has one.
    #[cold]
    pub fn locate(&self, mut failure: Failure) -> Failure {
        if failure.trace().is_empty() {
            let frames = std::iter::successors(Some(self), |frame| frame.caller);
            failure.trace_mut().extend(frames.map(|frame| Place {
                file: frame.file.to_owned(),
                line: frame.line(),
                function: frame.function.map(str::to_owned),
                text: None,
            }));
        }
        failure
    }

    pub fn print(&self, text: &str) -> Result<()> {
        self.run.console().print(text).map_err(|failure| self.locate(failure))
    }

    pub fn warn(&self, message: &str) {
        self.run.console().log(&format!("{}:{}: warning: {message}", self.file, self.line()));
    }

    /// A pause that the script asked for. A dry run prints it instead.
    pub fn wait(&self, duration: Duration) -> Result<()> {
        self.checkpoint()?;
        self.run.wait(duration).map_err(|failure| self.locate(failure))
    }

    /// Acts on the desktop, which opens at the first call.
    pub fn desktop<T>(&self, action: impl FnOnce(&mut Session) -> Result<T>) -> Result<T> {
        self.step(|| self.run.with_desktop(action))
    }

    /// Acts on the run's browser, which opens at the first call.
    pub fn browser<T>(&self, action: impl FnOnce(&mut dyn Browser) -> Result<T>) -> Result<T> {
        self.step(|| self.run.with_browser(action))
    }

    /// Acts on something outside the script, as a step of the current statement.
    pub fn step<T>(&self, action: impl FnOnce() -> Result<T>) -> Result<T> {
        self.checkpoint()?;
        let journal = self.journal();
        let outcome = action();
        journal.inspect(|journal| journal.touch());
        outcome.map_err(|failure| self.locate(failure))
    }

    /// The journal, at the current statement, if the run is reported.
    pub fn journal(&self) -> Option<&'a Journal> {
        self.run.journal().inspect(|journal| {
            let is_new = self.line.replace(self.line() | IN_JOURNAL) & IN_JOURNAL == 0;
            journal.enter(self.file, self.line(), is_new);
        })
    }

    #[cold]
    fn stop_here(&self) -> Result<()> {
        self.run.control().check().map_err(|reason| self.locate(reason))
    }

    #[cold]
    fn too_deep(&self) -> Failure {
        let message = match self.depth {
            CALL_DEPTH => format!("calls are nested too deeply: the limit is {CALL_DEPTH}"),
            depth => format!("calls are nested too deeply: the stack is full after {depth}"),
        };
        self.fail(message).hint("does a function call itself without end?")
    }
}
