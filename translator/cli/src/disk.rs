//! Writing files so that a reader never sees half of one.

use std::path::Path;
use std::{fs, io};

use reenact_core::{Failure, Result};
use sha2::{Digest, Sha256};

pub(crate) fn fault(verb: &str, path: &Path, error: &io::Error) -> Failure {
    Failure::refused(format!("cannot {verb} {}: {error}", path.display()))
}

/// Leaves a file that already holds `contents` untouched, so that cargo does not rebuild from it.
pub(crate) fn write(path: &Path, contents: impl AsRef<[u8]>) -> Result<()> {
    if fs::read(path).is_ok_and(|present| present == contents.as_ref()) {
        return Ok(());
    }
    replace(path, |draft| fs::write(draft, &contents))
}

pub(crate) fn copy(from: &Path, to: &Path) -> Result<()> {
    replace(to, |draft| fs::copy(from, draft).map(drop))
}

fn replace(path: &Path, fill: impl Fn(&Path) -> io::Result<()>) -> Result<()> {
    let attempt = || {
        // Renaming over a device such as /dev/null would replace the device.
        if path.metadata().is_ok_and(|present| !present.is_file()) {
            return Err(io::Error::other("it is not a plain file"));
        }
        let folder = std::path::absolute(path)?.with_file_name("");
        fs::create_dir_all(&folder)?;
        let draft = tempfile::Builder::new().make_in(folder, &fill)?;
        draft.persist(path).map_err(|failed| failed.error)
    };
    attempt().map_err(|error| fault("write", path, &error))
}

/// A name for `parts` that no other sequence of parts has.
pub(crate) fn digest<'a>(parts: impl IntoIterator<Item = &'a [u8]>) -> String {
    let mut hasher = Sha256::new();
    for part in parts {
        hasher.update((part.len() as u64).to_le_bytes());
        hasher.update(part);
    }
    hasher.finalize()[..16].iter().map(|byte| format!("{byte:02x}")).collect()
}
