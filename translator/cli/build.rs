//! Puts the runtime's sources inside the command line, so that it works wherever it is installed.
//!
//! Each runtime crate says where it is through its `links` key. That holds in a checkout, a git
//! install and a registry alike.

use std::error::Error;
use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::{env, fs};

use toml::{Table, Value};

type Result<T> = std::result::Result<T, Box<dyn Error>>;

fn main() -> Result<()> {
    let is_root = |name: &str| name.starts_with("DEP_REENACT") && name.ends_with("_ROOT");
    let roots = env::vars_os().filter(|(name, _)| name.to_str().is_some_and(is_root));
    let mut roots: Vec<PathBuf> = roots.map(|(_, root)| root.into()).collect();
    roots.sort();
    let mut code = String::from("static CRATES: &[Crate] = &[\n");
    for root in &roots {
        let manifest = standalone_manifest(root)?;
        let name = &manifest["package"]["name"];
        writeln!(code, "Crate {{ name: {name}, manifest: {:?}, files: &[", manifest.to_string())?;
        watch(&root.join("src"));
        for file in files_under(&root.join("src"))? {
            let relative = file.strip_prefix(root)?.to_string_lossy().replace('\\', "/");
            writeln!(code, "({relative:?}, include_str!({file:?})),")?;
        }
        code += "] },\n";
    }
    let here = PathBuf::from(env::var("CARGO_MANIFEST_DIR")?);
    let lock = here.ancestors().map(|folder| folder.join("Cargo.lock")).find(|lock| lock.is_file());
    let lock = lock.ok_or("there is no Cargo.lock to pin the runtime's dependencies with")?;
    writeln!(code, "];\npub(crate) const LOCK_FILE: &str = include_str!({lock:?});")?;
    Ok(fs::write(Path::new(&env::var("OUT_DIR")?).join("runtime.rs"), code)?)
}

fn watch(path: &Path) {
    println!("cargo::rerun-if-changed={}", path.display());
}

fn files_under(folder: &Path) -> Result<Vec<PathBuf>> {
    let mut files = Vec::new();
    for entry in fs::read_dir(folder)? {
        let path = entry?.path();
        let is_source = path
            .extension()
            .is_some_and(|kind| ["css", "html", "js", "pest", "rs"].iter().any(|it| kind == *it));
        if path.is_dir() {
            files.extend(files_under(&path)?);
        } else if is_source {
            files.push(path);
        }
    }
    files.sort();
    Ok(files)
}

fn read_manifest(folder: &Path) -> Result<Table> {
    let path = folder.join("Cargo.toml");
    watch(&path);
    Ok(fs::read_to_string(path)?.parse()?)
}

/// The crate's manifest with nothing inherited, and with its siblings in the folders beside it.
fn standalone_manifest(root: &Path) -> Result<Table> {
    let mut manifest = read_manifest(root)?;
    let parents = root.ancestors().skip(1).filter(|folder| folder.join("Cargo.toml").is_file());
    let workspace =
        parents.filter_map(|folder| read_manifest(folder).ok()?.remove("workspace")).next();
    let inherited = |section: &str, key: &str| workspace.as_ref()?.get(section)?.get(key).cloned();

    manifest.retain(|key, _| ["package", "features", "dependencies", "target"].contains(&key));
    for (key, section) in &mut manifest {
        let section = section.as_table_mut().ok_or("a manifest's sections are tables")?;
        match key.as_str() {
            "package" => {
                section.retain(|key, _| ["name", "version", "edition", "license"].contains(&key));
                for (key, value) in section.iter_mut().filter(|(_, value)| value.is_table()) {
                    *value = inherited("package", key).ok_or("the workspace lacks a field")?;
                }
            }
            "dependencies" => resolve(section, &inherited),
            "target" => {
                for platform in section.iter_mut().filter_map(|(_, value)| value.as_table_mut()) {
                    platform.retain(|key, _| key == "dependencies");
                    let lists = platform.iter_mut().filter_map(|(_, list)| list.as_table_mut());
                    lists.for_each(|list| resolve(list, &inherited));
                }
            }
            _ => {}
        }
    }
    // Path dependencies show their warnings, and a later Rust may find some.
    manifest.extend("[lints.rust]\nwarnings = 'allow'".parse::<Table>()?);
    Ok(manifest)
}

fn resolve(dependencies: &mut Table, inherited: &dyn Fn(&str, &str) -> Option<Value>) {
    let as_table = |value: Value| match value {
        Value::Table(table) => table,
        version => Table::from_iter([("version".to_owned(), version)]),
    };
    for (name, value) in dependencies {
        let mut own = as_table(value.clone());
        let base = own.remove("workspace").and_then(|_| inherited("dependencies", name));
        for (key, from_base) in base.map(as_table).unwrap_or_default() {
            match (own.get_mut(&key), from_base) {
                (Some(Value::Array(features)), Value::Array(more)) => features.extend(more),
                (Some(_), _) => {}
                (None, from_base) => _ = own.insert(key, from_base),
            }
        }
        if name.starts_with("reenact") {
            own.insert("path".to_owned(), format!("../{name}").into());
        }
        *value = own.into();
    }
}
