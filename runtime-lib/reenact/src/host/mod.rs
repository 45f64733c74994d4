//! Rust's values and functions in a script, and the script's value in Rust.

mod datum;
mod function;

use reenact_core::{Failure, HostFunction};
use serde::Serialize;
use serde::de::DeserializeOwned;

pub use self::function::{Arguments, Function};
use crate::{Outcome, Script};

/// Rust functions that a script can call once it has asked for them by `loadModule`.
///
/// ```
/// let stats = reenact::Module::new("stats").function("spread", |all: Vec<i32>| all[1] - all[0]);
/// let script = reenact::sensetalk! {
///     loadModule "/Library/stats.xmodule"
///     put spread([3, 10])
/// };
/// assert_eq!(script.module(stats).run()?.output(), "7\n");
/// # Ok::<(), reenact::Failure>(())
/// ```
#[derive(Clone)]
#[must_use = "a module does nothing until it is given to a script"]
pub struct Module {
    name: String,
    functions: Vec<(String, HostFunction)>,
}

impl Module {
    /// `name` is the last part of the path that scripts load, without `.xmodule`. See [`Module`].
    pub fn new(name: impl Into<String>) -> Self {
        Self { name: name.into(), functions: Vec::new() }
    }

    /// Adds a function and command, as [`Script::function`] does. See [`Module`].
    pub fn function<S>(mut self, name: impl Into<String>, function: impl Function<S>) -> Self {
        self.functions.push((name.into(), function::shared(function)));
        self
    }
}

impl std::fmt::Debug for Module {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Module").field("name", &self.name).finish_non_exhaustive()
    }
}

impl Script {
    /// Gives the script's main part a variable, and its handlers a global of the same name.
    /// Sequences become lists, and structs and maps property lists. The run fails if the script
    /// never mentions `name`.
    ///
    /// ```
    /// let stock = std::collections::BTreeMap::from([("pears", 4)]);
    /// let outcome = reenact::sensetalk! { put stock.pears }.with("stock", stock).run()?;
    /// assert_eq!(outcome.output(), "4\n");
    /// # Ok::<(), reenact::Failure>(())
    /// ```
    pub fn with(mut self, name: impl Into<String>, value: impl Serialize) -> Self {
        match (name.into(), datum::datum(value)) {
            (name, Ok(value)) => self.host.variables.push((name, value)),
            (name, Err(why)) => {
                self.fault.get_or_insert(Failure::refused(format!("the variable `{name}`: {why}")));
            }
        }
        self
    }

    /// Lets the script call `function`, as a function or as a command. The script's own handler of
    /// that name comes first, and a built-in after. An `Err` or a panic is thrown in the script.
    ///
    /// ```
    /// let script = reenact::sensetalk! { put root(-4) };
    /// let root = |n: f64| if n < 0.0 { Err("it is negative") } else { Ok(n.sqrt()) };
    /// let failure = script.function("root", root).run().unwrap_err();
    /// assert!(failure.message().ends_with("`root` failed: it is negative"));
    /// ```
    pub fn function<S>(mut self, name: impl Into<String>, function: impl Function<S>) -> Self {
        self.host.functions.push((name.into(), function::shared(function)));
        self
    }

    /// Lets the script load `module`. See [`Module`].
    pub fn module(mut self, module: Module) -> Self {
        self.host.modules.push((module.name, module.functions));
        self
    }

    /// Runs one handler of the script in place of its main part.
    ///
    /// ```
    /// let prices = reenact::include_script!("doc/prices.script");
    /// assert_eq!(prices.call("share", (12, 3))?.value::<i32>()?, 4);
    /// # Ok::<(), reenact::Failure>(())
    /// ```
    pub fn call(mut self, handler: &str, arguments: impl Arguments) -> Result<Outcome, Failure> {
        let unfit = |why| Failure::refused(format!("an argument of `{handler}`: {why}"));
        self.host.call = Some((handler.to_owned(), arguments.into_data().map_err(unfit)?));
        self.run()
    }
}

impl Outcome {
    /// The fields of each record that a Selescript script wrote with `db`, in order. They are read
    /// as [`Outcome::value`] reads.
    ///
    /// ```
    /// # std::env::set_current_dir(std::env::temp_dir()).unwrap();
    /// let outcome = reenact::selescript! { go c: 2 { db square: $count * $count; } }.run()?;
    /// let records = outcome.records::<std::collections::HashMap<String, u32>>()?;
    /// assert_eq!(records[1]["square"], 4);
    /// # std::fs::remove_file("ssdb.sscol.jsonl").unwrap();
    /// # Ok::<(), reenact::Failure>(())
    /// ```
    pub fn records<T: DeserializeOwned>(&self) -> Result<Vec<T>, Failure> {
        datum::read(self.returned.clone())
            .map_err(|error| Failure::error(format!("cannot read the script's records: {error}")))
    }

    /// What the script returned. Text that spells a number is read as one, and the other way round.
    ///
    /// ```
    /// let outcome = reenact::sensetalk! { return ["7", 8] }.run()?;
    /// assert_eq!(outcome.value::<(u8, String)>()?, (7, "8".to_owned()));
    /// assert!(outcome.value::<bool>().is_err());
    /// # Ok::<(), reenact::Failure>(())
    /// ```
    pub fn value<T: DeserializeOwned>(&self) -> Result<T, Failure> {
        datum::read(self.returned.clone())
            .map_err(|error| Failure::error(format!("cannot read the script's value: {error}")))
    }
}
