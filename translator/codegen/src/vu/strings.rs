//! The files of strings that a program carries, for `getString` and `getIndString`.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use reenact_core::walk::{absolute, with_slashes};
use reenact_syntax::{Diagnostics, Legacy, Source};

use super::Needs;
use crate::translator::Script;

const ENDING: &str = ".strings.json";

pub(super) struct File {
    /// As the script asks for it.
    pub(super) name: String,
    pub(super) json: String,
    pub(super) input: PathBuf,
}

/// The script's own file and those that it names. If it names any, it may also compute a name, so
/// every `*.strings.json` beside it comes too. Gives `None` after an error.
pub(super) fn carried(
    script: &Script<'_>,
    needs: &Needs,
    diagnostics: &mut Diagnostics,
) -> Option<Vec<File>> {
    let (folder, shown) = (absolute(&script.folder), Path::new(script.source.name()));
    let mut names = BTreeSet::new();
    if needs.default_strings {
        names.insert(format!("{}{ENDING}", shown.file_stem().unwrap_or_default().display()));
    }
    if needs.reads_strings {
        let beside = folder.read_dir().into_iter().flatten().flatten();
        let beside = beside.filter_map(|entry| entry.file_name().into_string().ok());
        names.extend(
            beside.filter(|name| name.ends_with(ENDING)).chain(needs.json_names.iter().cloned()),
        );
    }
    let read = |name: String| {
        let (input, shown) = (folder.join(&name), with_slashes(&shown.with_file_name(&name)));
        let json = Source::read(&input, &shown, Legacy::MacRoman, diagnostics)?.text().to_owned();
        Some(File { name, json, input })
    };
    names.into_iter().filter(|name| folder.join(name).is_file()).map(read).collect()
}
