//! `reenact generate`: a crate for `cargo test`, kept up to date without undoing anyone's work.

mod record;

use std::path::Path;
use std::{fs, io};

use reenact_codegen::scaffold::{self, Files, ROOT_FILE};
use reenact_codegen::wording::count;
use reenact_codegen::{Translation, Translator, rename_from_common_folder};
use reenact_core::Failure;
use reenact_harness::Status;
use reenact_templates::Crate;

use self::record::{RECORD_FILE, Record, fingerprint};
use crate::arguments::{Flags, Scripts};
use crate::{Result, disk, runtime, scripts, terminal};

enum Change<'a> {
    Write(&'a [u8]),
    Delete,
    /// The file is out of date, but a person has edited it.
    Conflict,
}

pub(crate) fn generate(
    scripts: &Scripts,
    flags: Flags,
    folder: &Path,
    only_check: bool,
) -> Result<Status> {
    let mut files = scripts.files()?;
    rename_from_common_folder(&mut files, &scripts.paths);
    let tests = scripts::translate(Translator::portable().with_flags(flags), &files)?;
    let wanted = crate_files(&tests);
    let earlier = Record::read(folder)?;
    let changes = changes(&wanted, &earlier, folder)?;
    if only_check {
        for (path, _) in &changes {
            terminal::note(format!("{} is out of date", folder.join(path).display()));
        }
        return Ok(if changes.is_empty() { Status::Passed } else { Status::Failed });
    }
    let is_conflict = |(_, change): &&(_, Change<'_>)| matches!(change, Change::Conflict);
    if let Some((path, _)) = changes.iter().find(is_conflict).filter(|_| earlier.0.is_empty()) {
        let message =
            format!("{} is in the way, and reenact did not write it", folder.join(path).display());
        return Err(Failure::refused(message).hint("give -o a new or empty folder").into());
    }
    apply(&changes, Record::of(&wanted), &earlier, folder)?;
    // Cargo prunes and rewrites this file, so it is only ever a starting point.
    if !folder.join("Cargo.lock").exists() {
        disk::write(&folder.join("Cargo.lock"), runtime::LOCK_FILE)?;
    }
    let tests = count(tests.len(), "test");
    terminal::note(format!("{} has {tests}: run `cargo test` there", folder.display()));
    Ok(Status::Passed)
}

fn crate_files(scripts: &[Translation]) -> Files {
    let mut features = runtime::features(scripts);
    features.extend(scripts.iter().any(Translation::takes_host).then_some("host"));
    let under = |folder: &'static str, files: Files| {
        files.into_iter().map(move |(path, text)| (format!("{folder}/{path}"), text))
    };
    let fixed = Crate { root: ROOT_FILE, features: &Vec::from_iter(features.clone()) }.suite();
    let fixed = fixed.into_iter().map(|(path, text)| (path.to_owned(), text.into()));
    let tests = under("scripts", scaffold::test_target(scripts));
    fixed.chain(tests).chain(under("runtime", runtime::files_for(&features))).collect()
}

fn changes<'a>(
    wanted: &'a Files,
    earlier: &'a Record,
    folder: &Path,
) -> Result<Vec<(&'a str, Change<'a>)>> {
    let mut changes = Vec::new();
    let obsolete = earlier.0.keys().filter(|path| !wanted.contains_key(*path));
    for path in wanted.keys().chain(obsolete) {
        let present = match fs::read(folder.join(path)) {
            Ok(bytes) => Some(fingerprint(&bytes)),
            Err(error) if error.kind() == io::ErrorKind::NotFound => None,
            Err(error) => return Err(disk::fault("read", &folder.join(path), &error).into()),
        };
        let (text, written) = (wanted.get(path), earlier.0.get(path));
        let new = text.map(|text| fingerprint(text));
        let is_ours = present.is_none() || present.as_ref() == written;
        changes.push((
            path.as_str(),
            match text {
                _ if present == new => continue,
                Some(text) if is_ours => Change::Write(text),
                None if is_ours => Change::Delete,
                // The person's edit stands on what would be written anyway.
                _ if new.as_ref() == written => continue,
                _ => Change::Conflict,
            },
        ));
    }
    Ok(changes)
}

fn apply(
    changes: &[(&str, Change<'_>)],
    mut record: Record,
    earlier: &Record,
    folder: &Path,
) -> Result<()> {
    for (name, change) in changes {
        let path = folder.join(name);
        match change {
            Change::Write(text) => disk::write(&path, text)?,
            Change::Delete => {
                fs::remove_file(&path).map_err(|error| disk::fault("delete", &path, &error))?;
                // Only an empty folder can be removed this way.
                let parents = path.ancestors().skip(1).take_while(|&parent| parent != folder);
                parents.for_each(|parent| _ = fs::remove_dir(parent));
            }
            Change::Conflict => {
                terminal::note(format!(
                    "warning: {} is out of date, and was kept because it was edited\n  \
                     = hint: delete it to have it brought up to date",
                    path.display()
                ));
                record.0.remove(*name);
                record.0.extend(earlier.0.get(*name).map(|old| ((*name).into(), old.clone())));
            }
        }
    }
    Ok(disk::write(&folder.join(RECORD_FILE), record.text())?)
}
