//! One script gives one result, whichever way it becomes a program.

use std::fs;

use reenact_core::{Picture, Point, Size};
use reenact_tests::{Folder, Ran, project, reenact_binary};

const SCRIPTS: [&str; 3] = [
    "scripts/roboto/keyboard.mmr",
    "scripts/roboto/loops.mmr",
    "scripts/sensetalk/translation/callers.script",
];

#[test]
fn run_build_generate_and_the_macros_agree() {
    let inline = [
        reenact::include_script!("scripts/roboto/keyboard.mmr"),
        reenact::include_script!("scripts/roboto/loops.mmr"),
        reenact::include_script!("scripts/sensetalk/translation/callers.script"),
    ];
    let folder = Folder::with(&[("reenact.toml", "target = 'dry-run'")]);
    let mut copy = folder.command("cp", &["-r"]);
    Ran::of(copy.arg(project().join("tests/scripts")).arg(".")).passed();
    let folder = with_a_picture_and_a_module(folder);
    let paths = [&SCRIPTS[..], &["own"]].concat();
    let folder = folder.build(&paths);
    folder.reenact(&[&["generate", "-o", "out"], &paths[..]].concat()).passed();
    let prepare = folder.read("out/prepare.rs").replace(
        "\n    script\n",
        "\n    script.module(reenact::Module::new(\"extras\").function(\"twice\", |n: i32| n * 2))\n",
    );
    folder.write("out/prepare.rs", prepare);
    fs::remove_dir_all(folder.path("own")).unwrap();

    let mut cargo = folder.command("cargo", &["test", "--", "--show-output"]);
    let generated = Ran::of(cargo.current_dir(folder.path("out"))).passed().showed("(12,7) 42\n");
    for (script, name) in inline.into_iter().zip(SCRIPTS) {
        let outcome = script.target("dry-run").run().unwrap();
        Ran::of(&mut folder.command(reenact_binary(), &["run", name]))
            .passed()
            .printed(outcome.output());
        folder.bin(&["run", name]).passed().printed(outcome.output());
        let shown = format!(" stdout ----\n{}\n", outcome.output());
        assert!(generated.stdout.contains(&shown), "{name}:\n{}", generated.stdout);
    }
}

/// Adds a script that needs what only the generated crate's own files can give it.
fn with_a_picture_and_a_module(folder: Folder) -> Folder {
    let dot = Picture::filled(Size { width: 4, height: 4 }, Picture::OPAQUE);
    let mut screen = Picture::filled(Size { width: 30, height: 20 }, u32::MAX);
    screen.paste(&dot, Point { x: 10, y: 5 });
    folder.write("own/Images/dot.png", dot.to_png());
    folder.write("own/Resources/screen.png", screen.to_png());
    folder.write("own/reenact.toml", "");
    let script = "Connect type: \"screenshot\", name: ResourcePath(\"screen.png\")\n\
                  loadModule \"extras\"\nput ImageLocation(\"dot\") && twice(21)";
    folder.write("own/carried.script", script);
    folder
}
