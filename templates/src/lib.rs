//! The fixed files of the crates that reenact writes.
//!
//! This crate is a part of reenact's inside: its interface changes between releases.

mod starter;

pub use starter::{GITIGNORE, Starter, starter};

/// What differs between one crate and the next.
pub struct Crate<'a> {
    /// The file name of the crate root.
    pub root: &'a str,
    /// The features of `reenact` that the scripts need.
    pub features: &'a [&'a str],
}

impl Crate<'_> {
    /// The files of a suite for `cargo test`, which has its tests in `scripts/`.
    pub fn suite(&self) -> [(&'static str, String); 4] {
        // Unoptimised, searching the screen or saving it for a report would take seconds.
        let needs = [
            ("gui", &["reenact-vision"][..]),
            ("desktop", &["crc32fast", "fdeflate", "png", "reenact-core", "simd-adler32"]),
        ];
        let optimised = needs.into_iter().filter(|(feature, _)| self.features.contains(feature));
        let profile = |name| format!("[profile.dev.package.{name}]\nopt-level = 3\n\n");
        let profiles = String::from_iter(optimised.flat_map(|(_, names)| names).map(profile));
        let manifest = self.fill(include_str!("../files/suite/Cargo.toml.in"));
        [
            ("Cargo.toml", manifest.replace("{{profiles}}", &profiles)),
            ("prepare.rs", include_str!("../files/suite/prepare.rs.in").to_owned()),
            ("README.md", include_str!("../files/suite/README.md").to_owned()),
            (".gitignore", include_str!("../files/suite/gitignore").to_owned()),
        ]
    }

    /// The manifest of a binary, which has its sources in `src/`. The runtime lies beside it, and so
    /// does the folder `libraries`.
    pub fn program_manifest(
        &self,
        libraries: &[&str],
        optimised: bool,
        deny_warnings: bool,
    ) -> String {
        let dependency = |name| format!("{name} = {{ path = \"../libraries/{name}\" }}\n");
        let profile = |name| format!("{name}.opt-level = {}\n", if optimised { 3 } else { 0 });
        self.fill(include_str!("../files/program/Cargo.toml.in"))
            .replace("{{libraries}}", &String::from_iter(libraries.iter().map(dependency)))
            .replace(
                "{{profiles}}",
                &String::from_iter(["scripts"].iter().chain(libraries).map(profile)),
            )
            .replace("{{warnings}}", warnings(deny_warnings))
    }

    /// The manifest of a crate that holds some of a binary's scripts.
    pub fn library_manifest(&self, name: &str, deny_warnings: bool) -> String {
        self.fill(include_str!("../files/program/library.toml.in"))
            .replace("{{name}}", name)
            .replace("{{warnings}}", warnings(deny_warnings))
    }

    fn fill(&self, template: &str) -> String {
        let features: Vec<_> = self.features.iter().map(|name| format!("{name:?}")).collect();
        template.replace("{{root}}", self.root).replace("{{features}}", &features.join(", "))
    }
}

fn warnings(are_denied: bool) -> &'static str {
    if are_denied { "deny" } else { "allow" }
}
