//! Where the files that a script names are sought.

use std::path::{Path, PathBuf};

use reenact_core::walk::absolute;
use reenact_syntax::Source;

use crate::InCrate;
use crate::translator::Script;

/// A folder to look in, and what messages call it.
pub(crate) struct Place {
    pub(crate) folder: PathBuf,
    pub(crate) shown: PathBuf,
}

/// The same for every path of one file.
pub(crate) fn identity(path: &Path) -> PathBuf {
    path.canonicalize().unwrap_or_else(|_| absolute(path))
}

/// The folder of the file at `path`. Without one, `source` stands in a Rust file, and the crate's
/// root counts too.
pub(crate) fn beside(script: &Script<'_>, source: &Source, path: Option<&Path>) -> Vec<Place> {
    let shown = Path::new(source.name()).parent().unwrap_or(Path::new("")).to_owned();
    match path {
        Some(path) => vec![Place { folder: absolute(&path.join("..")), shown }],
        None => vec![
            Place { folder: absolute(&script.folder), shown },
            Place { folder: InCrate::root(), shown: PathBuf::new() },
        ],
    }
}

/// The folders of the setting `lib-path`.
pub(crate) fn library_folders(script: &Script<'_>) -> impl Iterator<Item = Place> {
    let listed = script.library_folders.iter();
    listed.map(|(shown, folder)| Place { folder: folder.clone(), shown: shown.into() })
}

/// `relative` as it is spelt in `folder`.
pub(crate) fn in_any_case(folder: &Path, relative: &Path) -> Option<PathBuf> {
    relative.iter().try_fold(PathBuf::new(), |found, part| {
        if folder.join(&found).join(part).exists() {
            return Some(found.join(part));
        }
        let wanted = part.to_string_lossy().to_lowercase();
        let names = folder.join(&found).read_dir().ok()?.flatten().map(|entry| entry.file_name());
        Some(
            found.join(names.filter(|name| name.to_string_lossy().to_lowercase() == wanted).min()?),
        )
    })
}
