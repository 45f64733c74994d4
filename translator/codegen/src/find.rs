//! From the paths that a user names to script files.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use reenact_core::walk::{absolute, files_under, with_slashes};
use reenact_syntax::wording::one_of;
use reenact_syntax::{Diagnostic, Severity};

use crate::{LANGUAGES, Language};

pub struct ScriptFile {
    pub path: PathBuf,
    /// What messages and test lists call it: at first, the path as the user gave it.
    pub name: String,
    pub language: &'static Language,
    /// False if it was only found in a folder.
    pub is_named: bool,
}

/// The scripts that `paths` name or hold, each once, or all that is wrong with the paths.
pub fn find(
    paths: &[PathBuf],
    language: Option<&'static Language>,
) -> Result<Vec<ScriptFile>, Vec<Diagnostic>> {
    let (mut files, mut faults) = (Vec::new(), Vec::new());
    for path in paths {
        match scripts_at(path, language) {
            Ok(found) => files.extend(found),
            Err(fault) => faults.push(fault),
        }
    }
    let mut seen = HashSet::new();
    files.retain(|file| seen.insert(absolute(&file.path)));
    if faults.is_empty() { Ok(files) } else { Err(faults) }
}

fn scripts_at(
    path: &Path,
    language: Option<&'static Language>,
) -> Result<Vec<ScriptFile>, Diagnostic> {
    let fault = |message| Diagnostic::about_file(Severity::Error, &with_slashes(path), message);
    let extensions = Language::extensions_of(language);
    let endings: Vec<_> = extensions.iter().map(|extension| format!(".{extension}")).collect();
    let endings = one_of(&endings.iter().map(String::as_str).collect::<Vec<_>>());
    let script = |path: PathBuf, is_named| {
        let language = language.or_else(|| Language::of_file(&path))?;
        Some(ScriptFile { name: with_slashes(&path), path, language, is_named })
    };
    let metadata = path.metadata().map_err(|error| fault(format!("cannot read it: {error}")))?;
    if !metadata.is_dir() {
        let names: Vec<_> = LANGUAGES.iter().map(|language| language.name).collect();
        return script(path.to_owned(), true).map(|script| vec![script]).ok_or_else(|| {
            fault(format!("its language is unknown: a script's name ends in {endings}"))
                .hint(format!("or give --language with {}", one_of(&names)))
        });
    }
    let found = files_under(path, &extensions)
        .map_err(|error| fault(format!("cannot read the folder {error}")))?;
    if found.is_empty() {
        return Err(fault(format!("the folder holds no script: no name ends in {endings}")));
    }
    let folder = if path == Path::new(".") { Path::new("") } else { path };
    Ok(found.iter().filter_map(|relative| script(folder.join(relative), false)).collect())
}

/// Names each file from the deepest folder that holds all of `paths`, so that the names do not
/// depend on the current folder.
pub fn rename_from_common_folder(files: &mut [ScriptFile], paths: &[PathBuf]) {
    let folder = |path: &PathBuf| absolute(&path.join(if path.is_dir() { "" } else { ".." }));
    let common = paths.iter().map(folder).reduce(|common, next| {
        common.iter().zip(&next).take_while(|(a, b)| a == b).map(|(part, _)| part).collect()
    });
    let common = common.unwrap_or_default();
    for file in files {
        let path = absolute(&file.path);
        file.name = with_slashes(path.strip_prefix(&common).unwrap_or(&path));
    }
}
