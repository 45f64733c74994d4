//! The record of a run, and the reports that are written from it.

mod page;
mod record;
mod runners;

use reenact_tests::Folder;
use serde_json::Value;

/// Fails the first time that it runs in a folder.
const FLAKY: &str =
    "if there is no file \"tried\" then\nput 1 into file \"tried\"\nthrow \"once\"\nend if";

fn record(folder: &Folder, file: &str) -> Value {
    serde_json::from_str(&folder.read(file)).unwrap()
}

fn statuses(record: &Value) -> String {
    let of = |test: &Value| ["name", "status"].map(|it| test[it].as_str().unwrap()).join(" ");
    Vec::from_iter(record["tests"].as_array().unwrap().iter().map(of)).join(", ")
}
