//! The examples and links of the README and of `docs`.

mod portal;
mod rust;

use std::fs;
use std::path::PathBuf;

use reenact_tests::{Folder, project, require};

const EXTENSIONS: [(&str, &str); 5] = [
    ("roboto", "mmr"),
    ("selescript", "ss"),
    ("sensetalk", "script"),
    ("thistle", "tpk"),
    ("vu", "vu"),
];

fn pages() -> impl Iterator<Item = (PathBuf, String)> {
    let docs = fs::read_dir(project().join("docs")).unwrap().map(|entry| entry.unwrap().path());
    let paths = docs.filter(|path| path.extension().is_some_and(|it| it == "md"));
    paths
        .chain([project().join("README.md")])
        .map(|it| (it.clone(), fs::read_to_string(it).unwrap()))
}

/// The language and the text of each fenced block.
fn blocks(page: &str) -> Vec<(&str, &str)> {
    page.split("```").skip(1).step_by(2).map(|block| block.split_once('\n').unwrap()).collect()
}

/// Layout is rustfmt's business.
fn squeezed(rust: &str) -> String {
    rust.replace(char::is_whitespace, "").replace(",)", ")").replace(",}", "}")
}

/// A `text` block right after a script is its output, and a `rust` block there a part of its Rust.
#[test]
fn each_script_runs_and_gives_what_stands_after_it() {
    require("galculator", "galculator");
    require("mousepad", "mousepad");
    let folder = Folder::copy_of("tests/scripts/manual");
    folder.copy_in("examples/Calculator.suite", "Calculator.suite");
    let mut examples = Vec::new();
    for (path, page) in pages() {
        let (blocks, stem) = (blocks(&page), path.file_stem().unwrap().to_str().unwrap());
        let home =
            if matches!(stem, "README" | "eggplant") { "Calculator.suite/Scripts" } else { stem };
        for (at, (language, script)) in blocks.iter().enumerate() {
            let Some((_, extension)) = EXTENSIONS.iter().find(|it| it.0 == *language) else {
                continue;
            };
            let name = format!("{home}/{stem}{at}.{extension}");
            folder.write(&name, script);
            let follows =
                |next: &&(&str, &str)| page.contains(&format!("{script}```\n\n```{}\n", next.0));
            let next = blocks.get(at + 1).filter(follows);
            examples.push((name, next.map(|(kind, text)| (kind.to_string(), text.to_string()))));
        }
    }
    assert!(examples.len() >= 9, "{examples:?}");
    for (name, next) in &examples {
        let ran = folder.reenact(&["run", name]).passed();
        match next {
            Some((kind, output)) if kind == "text" => _ = ran.printed(output),
            Some((_, part)) => {
                let rust = folder.reenact(&["translate", name]).passed().stdout;
                assert!(squeezed(&rust).contains(&squeezed(part)), "{name} is now\n{rust}");
            }
            None => {}
        }
    }
    assert!(folder.path("draft.txt").is_file());
}

#[test]
fn each_piece_of_rust_stands_in_a_file_that_is_tested() {
    let folder = Folder::copy_of("tests/tests");
    folder.copy_in("examples/rust-tests", "example");
    let tested = squeezed(&String::from_iter(folder.files(".rs").iter().map(|it| folder.read(it))));
    for (path, page) in pages() {
        for (language, text) in blocks(&page) {
            assert!(!language.is_empty(), "{}: name the language of\n{text}", path.display());
            let is_translation = page.contains(&format!("```\n\n```rust\n{text}"));
            let is_tested = tested.contains(&squeezed(text));
            assert!(
                language != "rust" || is_translation || is_tested,
                "{}:\n{text}",
                path.display()
            );
        }
    }
}

#[test]
fn each_link_leads_somewhere() {
    let anchor = |line: &str| {
        let title = line.strip_prefix('#')?.trim_start_matches(['#', ' ']).to_lowercase();
        Some(title.replace(' ', "-").replace(|it: char| !it.is_alphanumeric() && it != '-', ""))
    };
    for (path, page) in pages() {
        let prose: String = page.split('`').step_by(2).collect();
        let links = prose.split("](").skip(1).map(|rest| rest.split_once(')').unwrap().0);
        for link in links.filter(|link| !link.starts_with("https://")) {
            let (file, section) = link.split_once('#').unwrap_or((link, ""));
            let target = if file.is_empty() { path.clone() } else { path.with_file_name(file) };
            let has_section =
                |text: String| text.lines().filter_map(anchor).any(|it| it == section);
            let is_there = section.is_empty() || fs::read_to_string(&target).is_ok_and(has_section);
            assert!(target.exists() && is_there, "{}: {link}", path.display());
        }
    }
}
