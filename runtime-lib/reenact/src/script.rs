//! A translated script in the hands of a Rust program.

use std::sync::Arc;
use std::time::Duration;

use reenact_core::{Console, Failure, Job, Program, Settings, Stream, Target};

/// A script that a macro translated, ready to run.
///
/// What is set here beats `REENACT_<NAME>` in the environment, which beats `reenact.toml`.
#[derive(Clone)]
#[must_use = "a script does nothing until `run` is called"]
pub struct Script {
    program: Program,
    settings: Vec<(&'static str, String)>,
}

/// What a script that passed leaves behind.
#[derive(Clone, Debug)]
pub struct Outcome {
    output: String,
}

impl Script {
    pub(crate) fn new(program: Program) -> Self {
        Self { program, settings: Vec::new() }
    }

    /// Where the script acts: `"private"`, `"local"` or `"dry-run"`.
    pub fn target(self, target: impl Into<String>) -> Self {
        self.set("target", target.into())
    }

    /// The application under test. `sh -c` starts it on the target, the script goes on once its
    /// window shows, and it is stopped afterwards.
    pub fn launch(self, command: impl Into<String>) -> Self {
        self.set("launch", command.into())
    }

    /// Fails the script if it runs for longer. Zero is no limit.
    pub fn timeout(self, limit: Duration) -> Self {
        self.set("timeout", limit.as_secs_f64().to_string())
    }

    /// Runs the script to its end, and cleans up after it. What it prints is also shown as a test's
    /// own output is.
    pub fn run(self) -> Result<Outcome, Failure> {
        let settings = Settings::resolve(&self.program, &self.settings, Target::for_tests())?;
        let console = Arc::new(Console::echoed());
        Job { program: self.program, settings, arguments: Vec::new(), console: console.clone() }
            .execute_with_retries()?;
        let printed = console.take().into_iter().filter(|(stream, _)| *stream == Stream::Output);
        Ok(Outcome { output: printed.map(|(_, text)| text).collect() })
    }

    fn set(mut self, name: &'static str, value: String) -> Self {
        self.settings.push((name, value));
        self
    }
}

impl std::fmt::Debug for Script {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Script").field("file", &self.program.file()).finish_non_exhaustive()
    }
}

impl Outcome {
    /// All that the script printed.
    pub fn output(&self) -> &str {
        &self.output
    }
}
