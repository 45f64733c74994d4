//! Thistle's constructs: the Rust that each becomes, and what that Rust does.
//!
//! Every package of these tests goes into one binary, which is built once.

mod files;
mod hosting;
mod instance;
mod rules;
mod systems;

use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::LazyLock;

use reenact_tests::{Folder, Ran, kept};

use crate::snapshots::{Translations, snapshot};

/// A package's name and parameters, and its statements.
type Package = (&'static str, &'static str);

#[rustfmt::skip]
const USECASES: [(&str, &str); 4] = [
    ("Lib/Echo.tuc", "usecase Echo(given); begin return given end."),
    ("Lib/Say.tuc", "usecase Say(word); begin System.Write(word); return word end."),
    ("Lib/Down.tuc", "usecase Down(n); begin if n = 0 then return 0; return Down(n - 1) + 1 end."),
    ("Lib/Meddle.tuc", "usecase Meddle(); begin thistle.Packages[0].n := 9; return System.Defined('n') end."),
];

/// The statements start on line 2. The usecases and portals that they name are declared.
fn package(header: &str, statements: &str) -> String {
    let usecases = ["Echo", "Say", "Down", "Meddle"].map(|it| ("usecase", it, "Lib"));
    let portals = ["Excel", "CSV", "HTTP", "Process", "Desktop", "Web"];
    let all = usecases.into_iter().chain(portals.map(|it| ("interface", it, "CodeMagus")));
    let named = all.filter(|(_, name, _)| statements.contains(name));
    let declared = named.map(|(kind, name, folder)| format!("{kind} {name} : {folder}.{name}; "));
    let preamble = "created by 'a'; desc 'b'; date 2026-01-15T09:00:00; target 'c';";
    format!("package {header}; {preamble} {}begin\n{statements}\nend.", String::from_iter(declared))
}

const SHOWN: &str = "tests/scripts/thistle";

fn binary() -> &'static Path {
    static BINARY: LazyLock<PathBuf> = LazyLock::new(|| {
        let (folder, binary) = (Folder::with(&USECASES), kept("thistle"));
        folder.copy_in(SHOWN, ".");
        for (header, statements) in
            [files::PACKAGES, instance::PACKAGES, systems::PACKAGES].concat()
        {
            let name = header.split('(').next().unwrap();
            folder.write(&format!("{name}.tpk"), package(header, statements));
        }
        rules::packages().for_each(|(name, text)| folder.write(&name, package("P", &text)));
        folder.reenact(&["build", ".", "-o", binary.to_str().unwrap()]).passed();
        binary
    });
    &BINARY
}

/// Runs the package `file` in `folder`.
fn command(folder: &Folder, file: &str, flags: &[&str]) -> Command {
    folder.command(binary(), &[&["run", file], flags].concat())
}

fn run(folder: &Folder, file: &str, flags: &[&str]) -> Ran {
    Ran::of(&mut command(folder, file, flags))
}

#[test]
fn each_script_stands_beside_its_rust_and_its_result() {
    let folder = Folder::copy_of(SHOWN);
    std::os::unix::fs::symlink(binary(), folder.path("bin")).unwrap();
    Translations::of(&folder, ".tpk").beside_results("thistle", &folder, &[]);
}

#[test]
fn one_check_shows_every_mistake_of_a_package_and_of_what_it_declares() {
    let folder = Folder::with(&[
        (
            "a.tpk",
            "package A;\r\n\tusecase Gone : lib.Gone;\r\n\tusecase Bad : lib.bad;\r\n\
             \tusecase Other : lib.Other;\r\n\tinterface X : CodeMagus.Exel;\r\n\
             \tinterface Y : lib.Table;\r\n\tinterface Z : lib.Mail;\r\nbegin end.",
        ),
        ("Lib/Bad.tuc", "usecase Bad;\nbegin\n  x = '你好';\n  break\nend."),
        ("Lib/Other.tuc", "package Other; begin end."),
        ("Lib/Table.tid", "interface Table; external csv; set Quote := '\"'; end."),
        ("Lib/Mail.tid", "interface Mail; external SMTP; end."),
    ]);
    snapshot(
        "thistle",
        "mistakes",
        &folder.reenact(&["check", "a.tpk"]).status(2).printed("").stderr,
    );
}

#[test]
fn artefacts_are_sought_beside_the_package_then_the_declarer_then_along_the_path() {
    let usecase = |word| format!("usecase U; begin return '{word}' end.");
    let folder = Folder::with(&[
        ("suite/a.tpk", "package A; usecase Outer : lib.Outer; begin end."),
        (
            "suite/lib/Outer.tuc",
            "usecase O; usecase A : One; usecase B : Two; usecase C : far.three; \
             usecase D : lib.Outer; begin end.",
        ),
        ("suite/One.tuc", &usecase("beside the package")),
        ("suite/lib/One.tuc", &usecase("hidden")),
        ("suite/lib/Two.tuc", &usecase("beside the declarer")),
        ("shared/Two.tuc", &usecase("hidden")),
        ("shared/Far/THREE.tuc", &usecase("on the path")),
    ]);
    let mut translate =
        folder.command(reenact_tests::reenact_binary(), &["translate", "suite/a.tpk"]);
    Ran::of(translate.env_remove("THISTLE_PATH")).status(2).said("there is no usecase `far.three`");
    let ran = Ran::of(translate.env("THISTLE_PATH", "absent:shared")).passed();
    let ran = ran.showed("beside the package").showed("beside the declarer").showed("on the path");
    assert!(!ran.stdout.contains("hidden"));
    folder.reenact(&["run", "suite/One.tuc"]).status(2).said("only a package runs");
}
