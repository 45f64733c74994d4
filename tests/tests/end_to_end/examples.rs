//! The suites that users copy.

use reenact_tests::{Folder, Ran, project, reenact_binary, require};

#[test]
fn every_example_suite_passes() {
    require("zenity", "zenity");
    require("xterm", "xterm");
    let entries = project().join("examples").read_dir().unwrap().map(|entry| entry.unwrap().path());
    let suites: Vec<_> = entries
        .filter(|path| path.is_dir() && !path.join("Cargo.toml").exists() && !path.ends_with("ci"))
        .collect();
    assert!(!suites.is_empty());
    for suite in suites {
        let folder = Folder::with(&[]);
        let mut command = folder.command(reenact_binary(), &["test"]);
        let suite = suite.strip_prefix(project()).unwrap();
        Ran::of(command.arg(suite).current_dir(project())).passed().showed("0 failed; 0 ignored");
        assert_eq!(folder.processes(), [""; 0]);
    }
}
