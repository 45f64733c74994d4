//! reenact's translator, for a `build.rs`.
//!
//! It does what the macro `reenact::suite!` does. Beyond that, cargo sees a new script at once, and
//! shows the scripts' warnings. The crate needs `reenact` as a dev-dependency, under that name.

use std::path::Path;
use std::{env, fmt, fs};

use reenact_codegen::{InCrate, Severity};

/// A folder of scripts, to become one `#[test]` each.
///
/// ```
/// # fn build_rs() -> Result<(), reenact_build::Error> {
/// reenact_build::Suite::at("tests/scripts").prepared_by("lend").write("scripts.rs")?;
/// # Ok(()) }
/// # assert!(build_rs().unwrap_err().to_string().contains("tests/scripts"));
/// ```
///
/// A test file then holds `include!(concat!(env!("OUT_DIR"), "/scripts.rs"));`.
#[derive(Clone, Debug)]
#[must_use = "nothing is translated until `write` is called"]
pub struct Suite {
    folder: String,
    prepare: Option<String>,
}

/// Why a suite was not written. It prints each mistake with its script's line. See [`Suite`].
pub struct Error(String);

impl Suite {
    /// `folder` is a path from the crate's root. See [`Suite`].
    pub fn at(folder: impl Into<String>) -> Self {
        Self { folder: folder.into(), prepare: None }
    }

    /// Has each test pass its `reenact::Script` through `function`, which is a path from where the
    /// tests are included. See [`Suite`].
    pub fn prepared_by(self, function: impl Into<String>) -> Self {
        Self { prepare: Some(function.into()), ..self }
    }

    /// Writes the tests to `file` in `OUT_DIR`, and tells cargo to watch the folder. See [`Suite`].
    pub fn write(self, file: impl AsRef<Path>) -> Result<(), Error> {
        println!("cargo::rerun-if-changed={}", self.folder);
        let found = InCrate::translate(&self.folder);
        let (errors, warnings): (Vec<_>, Vec<_>) =
            found.diagnostics.iter().partition(|it| it.severity == Severity::Error);
        // What no script defines may be among the functions that Rust lends.
        let may_be_lent =
            |message: &str| self.prepare.is_some() && message.starts_with("nothing defines");
        for warning in warnings.iter().filter(|warning| !may_be_lent(&warning.message)) {
            warning.to_string().lines().for_each(|line| println!("cargo::warning={line}"));
        }
        if !errors.is_empty() {
            return Err(Error(errors.iter().map(|error| format!("\n{error}")).collect()));
        }
        // Helper suites and settings lie outside the folder.
        let inputs =
            std::collections::BTreeSet::from_iter(found.scripts.iter().flat_map(|it| &it.inputs));
        inputs.iter().for_each(|input| println!("cargo::rerun-if-changed={}", input.display()));

        let unfit = |function| Error(format!("`{function}` is not the path of a function"));
        let prepare =
            self.prepare.as_ref().map(|it| it.parse().map_err(|_| unfit(it))).transpose()?;
        let out = env::var_os("OUT_DIR")
            .ok_or_else(|| Error("this is for a build script: OUT_DIR is not set".into()))?;
        let path = Path::new(&out).join(file);
        fs::write(&path, found.tests(prepare).to_string())
            .map_err(|error| Error(format!("cannot write {}: {error}", path.display())))
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

/// A build script that returns an error is shown through `Debug`.
impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl std::error::Error for Error {}
