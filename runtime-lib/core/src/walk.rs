//! Listing the scripts in a folder. The translator and a compiled suite must agree on this.

use std::collections::HashSet;
use std::path::{Component, Path, PathBuf};
use std::{fs, io};

/// The files under `folder` that have one of `extensions`, in any case, sorted and relative to it.
///
/// Hidden entries and cargo's build folders are passed over. Links are followed, each folder once.
pub fn files_under(folder: &Path, extensions: &[&str]) -> io::Result<Vec<PathBuf>> {
    let mut found = all_files_under(folder)?;
    found.retain(|path| has_extension(path, extensions));
    Ok(found)
}

/// The same, whatever their extensions.
pub fn all_files_under(folder: &Path) -> io::Result<Vec<PathBuf>> {
    let mut found = Vec::new();
    let mut visited = HashSet::new();
    let mut pending = vec![PathBuf::new()];
    while let Some(relative) = pending.pop() {
        let current = folder.join(&relative);
        let name_the_folder = |error: io::Error| {
            io::Error::new(error.kind(), format!("{}: {error}", current.display()))
        };
        if !visited.insert(current.canonicalize().map_err(name_the_folder)?) {
            continue;
        }
        let entries = fs::read_dir(&current).map_err(name_the_folder)?;
        let mut names =
            entries.map(|entry| Ok(entry?.file_name())).collect::<io::Result<Vec<_>>>()?;
        names.retain(|name| !name.as_encoded_bytes().starts_with(b"."));
        names.sort();
        for name in names.into_iter().rev() {
            let path = current.join(&name);
            if !path.is_dir() {
                found.push(relative.join(name));
            } else if !path.join("CACHEDIR.TAG").exists() {
                pending.push(relative.join(name));
            }
        }
    }
    found.sort();
    Ok(found)
}

pub fn has_extension(path: &Path, extensions: &[&str]) -> bool {
    path.extension()
        .is_some_and(|actual| extensions.iter().any(|wanted| actual.eq_ignore_ascii_case(wanted)))
}

/// `path` from the root, without `.` and `..`. Links stay, as they are the names that users see.
pub fn absolute(path: &Path) -> PathBuf {
    without_dots(std::path::absolute(path).as_deref().unwrap_or(path))
}

/// `path` with each `..` taken out, together with the name before it.
pub fn without_dots(path: &Path) -> PathBuf {
    let mut plain = PathBuf::new();
    for part in path.components() {
        match part {
            Component::ParentDir => _ = plain.pop(),
            _ => plain.push(part),
        }
    }
    plain
}

/// `path` with `/` between its parts on every system.
pub fn with_slashes(path: &Path) -> String {
    path.to_string_lossy().replace(std::path::MAIN_SEPARATOR, "/")
}

#[cfg(all(test, unix))]
mod tests {
    use super::*;

    #[test]
    fn lists_scripts_once_despite_a_loop_of_links() {
        let folder = tempfile::tempdir().unwrap();
        for file in [
            "b.mmr",
            "sub/A.MMR",
            "notes.txt",
            ".hidden/c.mmr",
            "._b.mmr",
            "target/CACHEDIR.TAG",
            "target/d.mmr",
        ] {
            let path = folder.path().join(file);
            fs::create_dir_all(path.parent().unwrap()).unwrap();
            fs::write(path, "").unwrap();
        }
        std::os::unix::fs::symlink("..", folder.path().join("sub/up")).unwrap();
        assert_eq!(
            files_under(folder.path(), &["mmr"]).unwrap(),
            [Path::new("b.mmr"), Path::new("sub/A.MMR")]
        );
    }
}
