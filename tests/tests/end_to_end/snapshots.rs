//! A snapshot holds a script, its Rust and its result, so that a reviewer needs nothing else open.

use reenact_tests::{Folder, Ran};

pub(crate) fn snapshot(language: &str, name: &str, text: &str) {
    insta::with_settings!(
        { snapshot_path => format!("../../snapshots/{language}"),
          prepend_module_to_snapshot => false, omit_expression => true },
        { insta::assert_snapshot!(name, text) }
    );
}

/// The name and the Rust of each script at the top of a folder.
pub(crate) struct Translations(Vec<(String, String)>);

impl Translations {
    pub(crate) fn of(folder: &Folder, extension: &str) -> Self {
        let names = folder.files(extension).into_iter().filter(|name| !name.contains('/'));
        let rust = |name: &str| folder.reenact(&["translate", name]).passed().stdout;
        let all = Vec::from_iter(names.map(|name| (name.clone(), rust(&name))));
        assert!(!all.is_empty());
        Self(all)
    }

    /// Runs each with `flags` in the binary that `built` has.
    pub(crate) fn beside_results(&self, language: &str, built: &Folder, flags: &[&str]) {
        let run = if flags.contains(&"dry-run") { "dry run" } else { "run" };
        for (name, rust) in &self.0 {
            let Ran { status, stdout, stderr } = built.bin(&[&["run", name], flags].concat());
            let (script, result) = (built.read(name), format!("{run}, status {status}"));
            let shown =
                format!("{script}\n----- Rust\n\n{rust}\n----- {result}\n\n{stdout}{stderr}");
            snapshot(language, name.rsplit_once('.').unwrap().0, &shown);
        }
    }
}
