//! A translated script in the hands of a Rust program.

use std::sync::Arc;
use std::time::Duration;

use reenact_core::{Console, Datum, Failure, Host, Job, Program, Settings, Stream, Target, lock};

/// A script that a macro translated, ready to run.
///
/// What is set here beats `REENACT_<NAME>` in the environment, which beats `reenact.toml`.
#[derive(Clone)]
#[must_use = "a script does nothing until `run` is called"]
pub struct Script {
    program: Program,
    settings: Vec<(&'static str, String)>,
    pub(crate) host: Host,
    /// A mistake in setting it up, which `run` reports.
    pub(crate) fault: Option<Failure>,
}

/// What a script that passed leaves behind.
#[derive(Clone, Debug)]
pub struct Outcome {
    output: String,
    #[cfg_attr(not(feature = "macros"), expect(dead_code))]
    pub(crate) returned: Datum,
}

impl Script {
    pub(crate) fn new(program: Program) -> Self {
        Self { program, settings: Vec::new(), host: Host::default(), fault: None }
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
        self.fault.map_or(Ok(()), Err)?;
        let is_lent = !self.host.variables.is_empty() || !self.host.functions.is_empty();
        if is_lent && !self.program.takes_host() {
            return Err(Failure::refused(
                "this script's language cannot use Rust's values or functions",
            ));
        }
        let returned = Arc::default();
        let host = Host {
            returned: self.program.takes_host().then(|| Arc::clone(&returned)),
            ..self.host
        };
        let settings = Settings::resolve(&self.program, &self.settings, Target::for_tests())?;
        let console = Arc::new(Console::echoed());
        Job {
            program: self.program,
            settings,
            arguments: Vec::new(),
            console: console.clone(),
            host,
        }
        .execute_with_retries()?;
        let printed = console.take().into_iter().filter(|(stream, _)| *stream == Stream::Output);
        let returned = std::mem::take(&mut *lock(&returned));
        Ok(Outcome { output: printed.map(|(_, text)| text).collect(), returned })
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
