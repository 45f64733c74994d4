//! The list of what `generate` wrote, by which it tells its own files from a person's.

use std::collections::BTreeMap;
use std::path::{Component, Path};
use std::{fs, io};

use reenact_codegen::scaffold::Files;
use reenact_core::{Failure, Result};

use crate::disk;

pub(super) const RECORD_FILE: &str = ".reenact-generated";
const HEADING: &str = "# The files that reenact generated. Format 1.";

/// Fingerprints by path.
pub(super) struct Record(pub(super) BTreeMap<String, String>);

/// Carriage returns do not count, since git may add them on checkout.
pub(super) fn fingerprint(bytes: &[u8]) -> String {
    let plain: Vec<_> = bytes.iter().copied().filter(|&byte| byte != b'\r').collect();
    disk::digest([plain.as_slice()])
}

impl Record {
    pub(super) fn of(files: &Files) -> Self {
        Self(files.iter().map(|(path, text)| (path.clone(), fingerprint(text))).collect())
    }

    /// Empty if nothing was generated in `folder` yet.
    pub(super) fn read(folder: &Path) -> Result<Self> {
        let file = folder.join(RECORD_FILE);
        let text = match fs::read_to_string(&file) {
            Ok(text) => text,
            Err(error) if error.kind() == io::ErrorKind::NotFound => HEADING.to_owned(),
            Err(error) => return Err(disk::fault("read", &file, &error)),
        };
        let unreadable = |line: usize| {
            Failure::refused(format!("{}:{line}: this line is not in format 1", file.display()))
                .hint("a later reenact may have written it; or generate into a new folder")
        };
        let mut lines = text.lines();
        if lines.next() != Some(HEADING) {
            return Err(unreadable(1));
        }
        // A listed file may get deleted, so it has to be inside the folder.
        let is_inside = |path: &str| {
            Path::new(path).components().all(|part| matches!(part, Component::Normal(_)))
        };
        let entries = lines.zip(2..).map(|(line, number)| match line.split_once(' ') {
            Some((print, path)) if is_inside(path) => Ok((path.to_owned(), print.to_owned())),
            _ => Err(unreadable(number)),
        });
        entries.collect::<Result<_>>().map(Self)
    }

    pub(super) fn text(&self) -> String {
        let lines = self.0.iter().map(|(path, print)| format!("{print} {path}\n"));
        format!("{HEADING}\n{}", String::from_iter(lines))
    }
}
