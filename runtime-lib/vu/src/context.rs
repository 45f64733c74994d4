//! One call of a task: its line, the errors that it flags, and its output.

use std::fmt::Write;

use reenact_core::{Failure, FailureKind, Frame};

use crate::Value;
use crate::actor::Actor;
use crate::commands::needs;
use crate::text::Case;

/// How many calls may be in progress at once.
const CALL_DEPTH: u32 = 1000;
/// A list is bound as a text is.
pub(crate) const VALUE_BYTES: usize = reenact_core::limits::TEXT_BYTES;
pub(crate) const VALUE_DEPTH: u32 = 50_000;

pub type Result<T, E = Halt> = std::result::Result<T, E>;

/// Why an actor's script ends before its last statement.
pub enum Halt {
    Exit,
    Failed(Failure),
}

impl From<Failure> for Halt {
    fn from(failure: Failure) -> Self {
        Self::Failed(failure)
    }
}

/// Runs a part of a very long block, which is compiled apart. It gives the value of a `return`.
#[inline(never)]
pub fn part(statements: &mut dyn FnMut() -> Result<Option<Value>>) -> Result<Option<Value>> {
    statements()
}

pub struct Context<'a> {
    pub(crate) frame: Frame<'a>,
    pub(crate) actor: &'a Actor<'a>,
    pub(crate) depth: u32,
}

impl Context<'_> {
    /// The context for a call of `task`, which stands in `file`.
    #[inline]
    pub fn enter<'b>(&'b self, file: &'b str, task: &'b str) -> Result<Context<'b>> {
        if self.depth == CALL_DEPTH {
            return Err(self.too_deep());
        }
        let frame = self.frame.enter_file(file, task)?;
        Ok(Context { frame, actor: self.actor, depth: self.depth + 1 })
    }

    /// The name of the script's own file.
    #[inline]
    pub fn script(&self) -> &'static str {
        self.frame.run().program().file()
    }

    /// Notes the script's line for whatever fails next.
    #[inline(always)]
    pub fn at(&self, line: u32) -> &Self {
        self.frame.set_line(line);
        self
    }

    /// Starts a statement in a script that can turn tracing on.
    pub fn step(&self, line: u32, statement: &str) {
        self.at(line);
        if self.actor.is_tracing.get() {
            let (file, actor) = (self.frame.file(), self.actor.name());
            let shown = reenact_core::without_credentials(statement);
            self.frame.run().console().log(&format!("{file}:{line}: trace: {actor}: {shown}"));
        }
    }

    /// Fails if the run has timed out or was interrupted.
    #[inline]
    pub fn checkpoint(&self) -> Result<()> {
        Ok(self.frame.checkpoint()?)
    }

    pub fn exit(&self) -> Result<()> {
        Err(Halt::Exit)
    }

    pub fn print(&self, values: &[&Value]) -> Result<()> {
        self.write(values, "")
    }

    pub fn println(&self, values: &[&Value]) -> Result<()> {
        self.write(values, "\n")
    }

    fn write(&self, values: &[&Value], end: &str) -> Result<()> {
        let mut text = self.actor.output.borrow_mut();
        text.clear();
        values.iter().for_each(|value| _ = write!(text, "{value}"));
        text.push_str(end);
        Ok(self.frame.print(&text)?)
    }

    #[inline]
    pub(crate) fn case(&self) -> Case {
        self.actor.patterns.case
    }

    /// Reports an error that lets the script go on, and gives the expression's value.
    #[cold]
    pub(crate) fn flag(&self, failure: Failure) -> Value {
        let run = self.frame.run();
        let located = || run.program().quote(self.frame.locate(failure));
        self.actor.stage.flag(self.actor.seat, located, run.console());
        Value::Undefined
    }

    #[cold]
    pub(crate) fn error(&self, message: String) -> Value {
        self.flag(Failure::error(message))
    }

    #[cold]
    pub(crate) fn wrong(&self, what: &str, expected: &str, found: &Value) -> Value {
        self.flag(needs(what, expected, found))
    }

    /// Flags an error, and passes on what ends the run.
    pub(crate) fn attempt(&self, outcome: Result<Value, Failure>) -> Result<Value> {
        match outcome {
            Err(failure) if failure.kind() == FailureKind::Error => {
                self.frame.checkpoint()?;
                Ok(self.flag(failure))
            }
            other => Ok(other.map_err(|failure| self.frame.locate(failure))?),
        }
    }

    /// Gives `value` back, unless it has grown past the limits.
    pub(crate) fn bounded(&self, value: Value) -> Value {
        let extent = value.extent();
        if extent.bytes > VALUE_BYTES {
            self.too_large()
        } else if extent.depth > VALUE_DEPTH {
            self.error(format!("the value is nested too deeply: the limit is {VALUE_DEPTH} levels"))
        } else {
            value
        }
    }

    pub(crate) fn too_large(&self) -> Value {
        self.error(format!("the value is too large: the limit is {} MB", VALUE_BYTES >> 20))
    }

    #[cold]
    fn too_deep(&self) -> Halt {
        let message = format!("calls are nested too deeply: the limit is {CALL_DEPTH}");
        self.frame.fail(message).hint("does a task call itself without end?").into()
    }
}
