//! A translated script in the hands of a Rust program.

use std::sync::Arc;
use std::time::Duration;

use reenact_core::{Console, Datum, Failure, Host, Job, Program, Settings, Stream, Target, lock};

/// A script that a macro translated, ready to run.
///
/// What is set here beats `REENACT_<NAME>` in the environment, which beats `reenact.toml`.
///
/// ```
/// let script: reenact::Script = reenact::sensetalk! { put 6 * 7 };
/// assert_eq!(script.clone().run()?.output(), script.run()?.output());
/// # Ok::<(), reenact::Failure>(())
/// ```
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
///
/// ```
/// let outcome: reenact::Outcome = reenact::sensetalk! { return "done" }.run()?;
/// assert_eq!(outcome.value::<String>()?, "done");
/// # Ok::<(), reenact::Failure>(())
/// ```
#[derive(Clone, Debug)]
pub struct Outcome {
    output: String,
    #[cfg_attr(not(feature = "host"), expect(dead_code))]
    pub(crate) returned: Datum,
}

impl Script {
    pub(crate) fn new(program: Program) -> Self {
        Self { program, settings: Vec::new(), host: Host::default(), fault: None }
    }

    /// Where the script acts: `"private"`, `"local"`, `"dry-run"` or `"vnc://HOST:PORT"`.
    ///
    /// ```
    /// let outcome = reenact::sensetalk! { Click (4, 5) }.target("dry-run").run()?;
    /// assert_eq!(outcome.output(), "move 4 5\nclick left\n");
    /// # Ok::<(), reenact::Failure>(())
    /// ```
    pub fn target(self, target: impl Into<String>) -> Self {
        self.set("target", target.into())
    }

    /// The application under test. `sh -c` starts it on the target, the script goes on once its
    /// window shows, and it is stopped afterwards.
    ///
    /// ```
    /// reenact::sensetalk! { TypeText "Ada", return }.launch("zenity --entry").run()?;
    /// # Ok::<(), reenact::Failure>(())
    /// ```
    pub fn launch(self, command: impl Into<String>) -> Self {
        self.set("launch", command.into())
    }

    /// Fails the script if it runs for longer. Zero is no limit.
    ///
    /// ```
    /// let slow = reenact::sensetalk! { wait 1 hour };
    /// let failure = slow.timeout(std::time::Duration::from_millis(10)).run().unwrap_err();
    /// assert_eq!(failure.message(), "timed out after 0.01 s");
    /// ```
    pub fn timeout(self, limit: Duration) -> Self {
        self.set("timeout", limit.as_secs_f64().to_string())
    }

    /// Lends a Thistle script the portal `name`. `open` makes one for each declaration that runs.
    ///
    /// ```
    /// use reenact::{Node, Portal};
    ///
    /// #[derive(Default)]
    /// struct Till(u32);
    ///
    /// impl Portal for Till {
    ///     fn methods(&self) -> Vec<&'static str> {
    ///         vec!["Ring"]
    ///     }
    ///
    ///     fn call(&mut self, _: &str, prices: Vec<Node>) -> Result<Node, Box<dyn std::error::Error>> {
    ///         for price in prices {
    ///             self.0 += price.text()?.parse::<u32>()?;
    ///         }
    ///         Ok(self.0.to_string().into())
    ///     }
    /// }
    ///
    /// let script = reenact::thistle! {
    ///     interface Till : Shop.Till;
    ///     Till.Ring(30);
    ///     check Till.Ring(5, 7) = 42
    /// };
    /// script.portal("Shop.Till", Till::default).run()?;
    /// # Ok::<(), reenact::Failure>(())
    /// ```
    #[cfg(feature = "thistle")]
    pub fn portal<P: crate::Portal + 'static>(
        mut self,
        name: impl Into<String>,
        open: impl Fn() -> P + Send + Sync + 'static,
    ) -> Self {
        let opener = reenact_thistle::portals::Opener(Box::new(move || Box::new(open())));
        self.host.portals.push((name.into(), Arc::new(opener)));
        self
    }

    /// Where a Thistle package writes its instance log: a file, or a folder that exists.
    ///
    /// ```
    /// let log = std::env::temp_dir().join(format!("sums-{}.tin", std::process::id()));
    /// reenact::thistle! { check 1 + 1 = 2 }.instance(&log).run()?;
    /// assert!(std::fs::read_to_string(&log)?.contains("note 'passed';"));
    /// # std::fs::remove_file(log)?;
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[cfg(feature = "thistle")]
    pub fn instance(self, path: impl AsRef<std::path::Path>) -> Self {
        self.set("instance", path.as_ref().to_string_lossy().into_owned())
    }

    /// Runs the script to its end, and cleans up after it. What it prints is also shown as a test's
    /// own output is.
    ///
    /// ```
    /// assert!(reenact::sensetalk! { assert that 2 > 1 }.run().is_ok());
    /// assert!(reenact::sensetalk! { assert that 1 > 2 }.run().is_err());
    /// ```
    pub fn run(self) -> Result<Outcome, Failure> {
        if (self.host.lends() || self.host.call.is_some()) && !self.program.takes_host() {
            return Err(Failure::refused(
                "this script's language cannot use Rust's values or functions",
            ));
        }
        let text = self.program.text().to_lowercase();
        let mentions = |name: &str| {
            text.split(|c: char| !c.is_alphanumeric() && c != '_')
                .any(|word| word == name.to_lowercase())
        };
        if let Some((name, _)) = self.host.variables.iter().find(|(name, _)| !mentions(name)) {
            let failure = Failure::refused(format!("the script has no variable `{name}`"));
            return Err(failure.hint("check the spelling of the name that `with` was given"));
        }
        self.run_in_suite()
    }

    /// What a suite lends is for all its scripts, so one may leave it unused.
    pub(crate) fn run_in_suite(self) -> Result<Outcome, Failure> {
        self.fault.map_or(Ok(()), Err)?;
        let returned = Arc::default();
        let host = Host {
            returned: self.program.takes_host().then(|| Arc::clone(&returned)),
            ..self.host
        };
        let settings = Settings::resolve(&self.program, &self.settings, Target::for_tests())?;
        let console = Arc::new(Console::echoed());
        reenact_harness::run_hosted(&Job {
            program: self.program,
            settings,
            arguments: Vec::new(),
            console: console.clone(),
            host,
        })?;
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
    ///
    /// ```
    /// assert_eq!(reenact::sensetalk! { put "a" && "b" }.run()?.output(), "a b\n");
    /// # Ok::<(), reenact::Failure>(())
    /// ```
    pub fn output(&self) -> &str {
        &self.output
    }
}
