//! The reference page is made from the table of built-ins.

use std::fmt::Write;
use std::{env, fs};

use reenact_syntax::sensetalk::builtins::{ALL, Kind, Property};

use crate::scratch::Scratch;

const PAGE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../../docs/sensetalk-reference.md");
const INTRODUCTION: &str = "# SenseTalk reference

Every built-in name. Names ignore case, and `the long date` calls `longDate`. A name with a feature
is compiled only into programs that use it; see [the library](sensetalk-library.md).

This page is made from the table in `translator/syntax/src/sensetalk/builtins`, by
`UPDATE_REFERENCE=1 cargo test -p reenact-sensetalk --all-features --test library reference`.
";

fn page() -> Result<String, std::fmt::Error> {
    let mut page = INTRODUCTION.to_owned();
    let sections = [
        (Kind::Function, "Functions", "| name | gives | feature |\n| --- | --- | --- |"),
        (Kind::Command, "Commands", "| name | does | feature |\n| --- | --- | --- |"),
        (Kind::Operation, "Operators and statements", "| phrase | feature |\n| --- | --- |"),
    ];
    for (kind, title, header) in sections {
        writeln!(page, "\n## {title}\n\n{header}")?;
        let mut builtins: Vec<_> = ALL.iter().filter(|builtin| builtin.kind == kind).collect();
        builtins.sort_by_key(|builtin| builtin.names[0].to_lowercase());
        for builtin in builtins {
            let (summary, feature) = (builtin.summary, builtin.feature.unwrap_or_default());
            match kind {
                Kind::Operation if !summary.starts_with('`') => {}
                Kind::Operation => writeln!(page, "| {summary} | {feature} |")?,
                _ => {
                    writeln!(page, "| `{}` | {summary} | {feature} |", builtin.names.join("`, `"))?;
                }
            }
        }
    }
    writeln!(page, "\n## Properties\n\n| name | starts as, in the 2011 dialect |\n| --- | --- |")?;
    let mut names: Vec<_> = Property::ALL.iter().map(|property| property.name()).collect();
    names.sort_by_key(|name| name.to_lowercase());
    for name in names {
        writeln!(page, "| `the {name}` | {} |", start(name))?;
    }
    Ok(page)
}

fn start(property: &str) -> String {
    match property {
        "centuryCutoff" | "defaultCenturyCutoff" => "ten years from now",
        "directory" | "folder" => "the folder in which the program was started",
        "namedColors" => "30 colours",
        "timeFormat" => "the format of each date and time function",
        "timeInputFormat" => "the values of `the timeFormat`",
        "umask" => "the process's",
        _ => {
            return format!(
                "`{}`",
                Scratch::new()
                    .output(&format!("put standardFormat(the {property})"))
                    .replace('\t', "\\t")
            );
        }
    }
    .to_owned()
}

#[test]
fn the_page_is_current() {
    let page = page().unwrap();
    if env::var_os("UPDATE_REFERENCE").is_some() {
        fs::write(PAGE, &page).unwrap();
    }
    let is_current = fs::read_to_string(PAGE).is_ok_and(|written| written == page);
    assert!(
        is_current,
        "docs/sensetalk-reference.md is stale: run this test with UPDATE_REFERENCE=1"
    );
}
