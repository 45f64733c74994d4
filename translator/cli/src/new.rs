//! `reenact new`: a starter suite.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::Path;

use reenact_codegen::Language;
use reenact_core::{Failure, Result};
use reenact_templates::{GITIGNORE, starter};

use crate::{disk, terminal};

/// Writes all of the suite or none of it, and never over a file.
pub(crate) fn write_starter(folder: &Path, language: &Language) -> Result<()> {
    let missing = || Failure::refused(format!("there is no starter suite for {}", language.name));
    let suite = starter(language.name).ok_or_else(missing)?;
    let mut files = Vec::from_iter(suite.iter().map(|(name, text)| (folder.join(name), *text)));
    // A link that leads nowhere is the user's too.
    let is_taken = |path: &Path| path.symlink_metadata().is_ok();
    if let Some((taken, _)) = files.iter().find(|(path, _)| is_taken(path)) {
        let message = format!("{} is there already, so nothing was written", taken.display());
        return Err(Failure::refused(message).hint("name a new or empty folder"));
    }
    files.extend(Some((folder.join(".gitignore"), GITIGNORE)).filter(|(path, _)| !is_taken(path)));

    let mut made = Vec::new();
    for (path, text) in &files {
        let mut write = || -> io::Result<()> {
            fs::create_dir_all(path.parent().unwrap_or(folder))?;
            File::create_new(path).inspect(|_| made.push(path))?.write_all(text.as_bytes())
        };
        if let Err(error) = write() {
            made.iter().for_each(|path| _ = fs::remove_file(path));
            return Err(disk::fault("write", path, &error));
        }
    }
    made.iter().for_each(|path| terminal::note(format!("wrote {}", path.display())));
    let folder = for_shell(folder);
    terminal::note(format!(
        "\nRun it:\n    reenact test {folder}\n\
         With the tests that need the tools which reenact.toml names, if it names any:\n    \
         reenact test {folder} --include-ignored"
    ));
    Ok(())
}

fn for_shell(path: &Path) -> String {
    let text = path.to_string_lossy();
    let is_plain =
        |c: char| c.is_alphanumeric() || "/._-".contains(c) || std::path::is_separator(c);
    if text.chars().all(is_plain) {
        return text.into_owned();
    }
    format!("'{}'", text.replace('\'', r"'\''"))
}

#[cfg(test)]
mod tests {
    #[test]
    fn every_language_has_a_starter() {
        for language in reenact_codegen::LANGUAGES {
            assert!(super::starter(language.name).is_some(), "{}", language.name);
        }
    }
}
