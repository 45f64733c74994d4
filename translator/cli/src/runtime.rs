//! The runtime's sources, which this program carries and writes out beside generated code.

use std::collections::BTreeSet;

use reenact_codegen::Translation;
use reenact_codegen::scaffold::Files;
use toml::{Table, Value};

struct Crate {
    name: &'static str,
    manifest: &'static str,
    files: &'static [(&'static str, &'static str)],
}

include!(concat!(env!("OUT_DIR"), "/runtime.rs"));

/// The features of the `reenact` crate that `scripts` need.
pub(crate) fn features(scripts: &[Translation]) -> BTreeSet<&'static str> {
    scripts.iter().flat_map(Translation::features).collect()
}

/// Every crate, each in a folder of its name.
pub(crate) fn all_files() -> Files {
    files_for(&CRATES.iter().filter_map(|one| one.name.strip_prefix("reenact-")).collect())
}

/// The `reenact` crate, and the crates that it needs for `features`.
pub(crate) fn files_for(features: &BTreeSet<&str>) -> Files {
    let mut files = Files::new();
    let mut pending = vec!["reenact".to_owned()];
    while let Some(name) = pending.pop() {
        let carried = CRATES.iter().find(|one| one.name == name);
        let carried = carried.expect("the command line depends on every runtime crate");
        let mut manifest: Table = carried.manifest.parse().expect("build.rs wrote valid TOML");
        if name == "reenact" {
            keep_only(features, &mut manifest);
        }
        if files.insert(format!("{name}/Cargo.toml"), manifest.to_string().into()).is_none() {
            let needed = manifest.get("dependencies").and_then(Value::as_table).into_iter();
            let siblings = needed.flat_map(Table::keys).filter(|name| name.starts_with("reenact"));
            pending.extend(siblings.cloned());
            let sources = carried.files.iter();
            files.extend(sources.map(|(path, text)| (format!("{name}/{path}"), (*text).into())));
        }
    }
    files
}

/// Cargo reads even an unused path dependency, so those that are not written out must go. The
/// feature `x` is the one that turns on `reenact-x`.
fn keep_only(features: &BTreeSet<&str>, facade: &mut Table) {
    let mut dropped = vec!["default".to_owned()];
    if let Some(Value::Table(dependencies)) = facade.get_mut("dependencies") {
        dependencies.retain(|name, dependency| {
            let feature =
                name.strip_prefix("reenact-").filter(|_| dependency.get("optional").is_some());
            let unused = feature.filter(|feature| !features.contains(feature));
            dropped.extend(unused.map(str::to_owned));
            unused.is_none()
        });
    }
    if let Some(Value::Table(declared)) = facade.get_mut("features") {
        let is_dropped = |text: &str| {
            let name = text.trim_start_matches("dep:").trim_start_matches("reenact-");
            dropped.iter().any(|gone| name.split(['/', '?']).next() == Some(gone))
        };
        declared.retain(|name, _| !is_dropped(name));
        for needs in declared.iter_mut().filter_map(|(_, needs)| needs.as_array_mut()) {
            needs.retain(|need| !need.as_str().is_some_and(is_dropped));
        }
    }
}
