//! The folder in which scripts are compiled, so that the runtime is compiled only once.
//!
//! `runtime/`, `program/` and `libraries/` are sources, `target/` is cargo's, and `bin/` keeps the latest
//! binaries under a digest of all that went into them. Only the holder of `lock` changes anything.

use std::collections::BTreeSet;
use std::ffi::OsString;
use std::fs::{self, File, TryLockError};
use std::path::{Path, PathBuf};
use std::time::SystemTime;
use std::{env, io};

use reenact_codegen::Translation;
use reenact_codegen::scaffold::Files;
use reenact_core::{Failure, Result};

use crate::program::{Program, digest_of};
use crate::{cargo, disk, runtime, terminal};

const KEPT_BINARIES: usize = 64;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Profile {
    /// Only the runtime is optimised, for a short way from an edit to its result.
    Quick {
        has_mongo_flag: bool,
    },
    Optimised,
}

/// The feature whose crates take longer to compile than all the others.
const MONGO: &str = "mongo";

impl Profile {
    /// For a binary that will be run at once, with `flags`.
    pub(crate) fn quick(flags: &[OsString]) -> Self {
        let is_mongo = |flag: &OsString| flag.as_encoded_bytes().starts_with(b"--mongo=");
        Self::Quick { has_mongo_flag: flags.iter().any(is_mongo) }
    }

    fn may_use_mongo(self, scripts: &[Translation]) -> bool {
        self != Self::Quick { has_mongo_flag: false }
            || env::var_os("REENACT_MONGO").is_some_and(|uri| !uri.is_empty())
            || scripts.iter().any(|script| script.has_setting(MONGO))
    }
}

pub(crate) struct Cache {
    pub(crate) folder: PathBuf,
}

impl Cache {
    pub(crate) fn open() -> Result<Self> {
        let variable = |name| env::var_os(name).filter(|path| !path.is_empty()).map(PathBuf::from);
        let shared = || {
            let in_home = || Some(env::home_dir()?.join(".cache"));
            variable("XDG_CACHE_HOME").or_else(|| variable("LOCALAPPDATA")).or_else(in_home)
        };
        let top = variable("REENACT_CACHE_DIR").or_else(|| Some(shared()?.join("reenact")));
        let top = top.ok_or_else(|| {
            Failure::refused("there is no home folder to keep builds in")
                .hint("set REENACT_CACHE_DIR to a folder")
        })?;
        let folder = top.join(concat!("reenact-", env!("CARGO_PKG_VERSION")));
        let absolute = std::path::absolute(&folder);
        Ok(Self { folder: absolute.map_err(|error| disk::fault("find", &folder, &error))? })
    }

    /// A binary that holds `scripts`, compiled now unless it was before.
    pub(crate) fn binary(&self, scripts: &[Translation], profile: Profile) -> Result<PathBuf> {
        // With the desktop always in, one compiled runtime serves scripts with it and without.
        let mut features: BTreeSet<&str> = runtime::features(scripts);
        features.insert("desktop");
        if features.contains("selescript") {
            features.insert("web");
        }
        if !profile.may_use_mongo(scripts) {
            features.remove(MONGO);
        }
        let mut program = Program::of(scripts, &features, profile == Profile::Optimised);
        let runtime = runtime::all_files();
        let runtime_digest = digest_of([&runtime], runtime::LOCK_FILE);
        let digest = digest_of(program.crates.values(), &runtime_digest);
        let binary = self.folder.join("bin").join(format!("{digest}{}", env::consts::EXE_SUFFIX));
        if mark_used(&binary) {
            return Ok(binary);
        }
        let _lock = self.lock()?;
        if mark_used(&binary) {
            return Ok(binary);
        }
        let target = self.folder.join("target");
        let record = target.join(format!("features-{runtime_digest}"));
        let compiled = fs::read_to_string(&record).unwrap_or_default();
        if profile != Profile::Optimised && !features.contains(MONGO) {
            features = widened(features, &compiled);
            program.set_features(&features);
        }
        mirror(&runtime, &self.folder.join("runtime"))?;
        for (folder, files) in &program.crates {
            mirror(files, &self.folder.join(folder))?;
        }
        let folder = self.folder.join(Program::FOLDER);
        disk::write(&folder.join("Cargo.lock"), runtime::LOCK_FILE)?;

        let set = Vec::from_iter(features).join(" ");
        let is_first = !compiled.lines().any(|known| known == set);
        if is_first {
            terminal::note(
                "Compiling the runtime that these scripts need. This takes some minutes, only once.",
            );
        }
        let built = cargo::build(&folder, &target, &program.variables, is_first)?;
        if is_first {
            disk::write(&record, format!("{compiled}{set}\n"))?;
        }
        disk::copy(&built, &binary)?;
        mark_used(&binary);
        self.forget_old_binaries();
        Ok(binary)
    }

    fn lock(&self) -> Result<File> {
        let path = self.folder.join("lock");
        let take = || -> io::Result<File> {
            fs::create_dir_all(&self.folder)?;
            let lock = File::create(&path)?;
            if let Err(TryLockError::WouldBlock) = lock.try_lock() {
                terminal::note("Waiting for another reenact to finish compiling.");
            }
            lock.lock().map(|()| lock)
        };
        take().map_err(|error| {
            disk::fault("lock", &path, &error).hint("REENACT_CACHE_DIR names another folder")
        })
    }

    /// A binary that cannot be deleted now is tried again after the next build.
    fn forget_old_binaries(&self) {
        let entries = fs::read_dir(self.folder.join("bin")).into_iter().flatten().flatten();
        let dated =
            entries.filter_map(|one| Some((one.metadata().ok()?.modified().ok()?, one.path())));
        let mut binaries: Vec<_> = dated.collect();
        binaries.sort();
        binaries.iter().rev().skip(KEPT_BINARIES).for_each(|(_, path)| _ = fs::remove_file(path));
    }
}

/// Each set of features is compiled anew. So a run takes a set that is there already, if one has
/// all that it wants, and else one that will also serve the runs so far. `compiled` has one a line.
fn widened<'a>(wanted: BTreeSet<&'a str>, compiled: &'a str) -> BTreeSet<&'a str> {
    let sets = compiled.lines().map(|set| BTreeSet::from_iter(set.split(' ')));
    let sets = sets.filter(|set| !set.contains(MONGO));
    let enough = sets.clone().filter(|set| set.is_superset(&wanted)).min_by_key(BTreeSet::len);
    enough.unwrap_or_else(|| sets.flatten().chain(wanted).collect())
}

/// Gives whether `binary` is there.
fn mark_used(binary: &Path) -> bool {
    // The time only decides which binary is forgotten first.
    File::open(binary).map(|file| _ = file.set_modified(SystemTime::now())).is_ok()
}

/// Makes `folder` hold `files`, and nothing else.
fn mirror(files: &Files, folder: &Path) -> Result<()> {
    let mut pending = vec![String::new()];
    while let Some(prefix) = pending.pop() {
        for entry in fs::read_dir(folder.join(&prefix)).into_iter().flatten().flatten() {
            let (name, path) =
                (prefix.clone() + &entry.file_name().to_string_lossy(), entry.path());
            if entry.file_type().is_ok_and(|kind| kind.is_dir()) {
                pending.push(name + "/");
            } else if !files.contains_key(&name) {
                fs::remove_file(&path).map_err(|error| disk::fault("delete", &path, &error))?;
            }
        }
    }
    files.iter().try_for_each(|(path, text)| disk::write(&folder.join(path), text))
}
