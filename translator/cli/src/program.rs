//! The crates that the cache compiles for some scripts.

use std::collections::{BTreeMap, BTreeSet};
use std::env;

use reenact_codegen::Translation;
use reenact_codegen::scaffold::{self, Binary, Files, ROOT_FILE};
use reenact_templates::Crate;

use crate::disk;

/// The name of the binary's crate, with which those of its libraries begin.
pub(crate) const NAME: &str = "scripts";

pub(crate) struct Program {
    /// Each crate's files, by its folder in the cache.
    pub(crate) crates: BTreeMap<String, Files>,
    /// Cargo goes by file times, which can be too coarse. It does compare the variables that a
    /// crate reads, so each reads one that holds a digest of its sources.
    pub(crate) variables: Vec<(String, String)>,
    libraries: Vec<String>,
    is_optimised: bool,
}

impl Program {
    pub(crate) const FOLDER: &str = "program";

    pub(crate) fn of(
        scripts: &[Translation],
        features: &BTreeSet<&str>,
        is_optimised: bool,
    ) -> Self {
        let Binary { files, libraries } = scaffold::binary(scripts);
        let (crates, variables) = Default::default();
        let mut program = Self {
            crates,
            variables,
            libraries: libraries.keys().cloned().collect(),
            is_optimised,
        };
        for (name, sources) in libraries {
            let manifest =
                Crate { root: ROOT_FILE, features: &[] }.library_manifest(&name, denies_warnings());
            let files = program.add(&name, format!("libraries/{name}"), sources);
            files.insert("Cargo.toml".to_owned(), manifest.into());
        }
        program.add(NAME, Self::FOLDER.to_owned(), files);
        program.set_features(features);
        program
    }

    fn add(&mut self, name: &str, folder: String, mut sources: Files) -> &mut Files {
        let variable = format!("REENACT_DIGEST_OF_{}", name.to_uppercase());
        let reading = format!("\nconst _: &str = env!({variable:?});\n");
        self.variables.push((variable, digest_of([&sources], "")));
        sources.entry(ROOT_FILE.to_owned()).or_default().extend(reading.bytes());
        let files = sources.into_iter().map(|(path, text)| (format!("src/{path}"), text));
        self.crates.entry(folder).or_insert(files.collect())
    }

    pub(crate) fn set_features(&mut self, features: &BTreeSet<&str>) {
        let libraries = Vec::from_iter(self.libraries.iter().map(String::as_str));
        let manifest = Crate { root: ROOT_FILE, features: &Vec::from_iter(features.clone()) }
            .program_manifest(&libraries, self.is_optimised, denies_warnings());
        let files = self.crates.entry(Self::FOLDER.to_owned()).or_default();
        files.insert("Cargo.toml".to_owned(), manifest.into());
    }
}

fn denies_warnings() -> bool {
    env::var_os("REENACT_DENY_WARNINGS").is_some()
}

pub(crate) fn digest_of<'a>(crates: impl IntoIterator<Item = &'a Files>, also: &'a str) -> String {
    let parts = crates.into_iter().flatten().flat_map(|(path, text)| [path.as_bytes(), text]);
    disk::digest(parts.chain([also.as_bytes()]))
}
