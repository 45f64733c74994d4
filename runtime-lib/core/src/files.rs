//! Changing a user's file so that a failure halfway loses nothing.

use std::fs::{self, File};
use std::io::{self, ErrorKind, Write};
use std::path::Path;
use std::sync::atomic::{AtomicU64, Ordering};

/// Gives the file new contents in one step. It keeps its permissions, and links still lead to it.
pub fn replace(path: &Path, contents: &[u8]) -> io::Result<()> {
    static WRITTEN: AtomicU64 = AtomicU64::new(0);
    let old = fs::metadata(path).ok();
    if old.is_some() {
        require_writable(path)?;
    }
    if old.as_ref().map_or(path.is_symlink(), |old| !can_be_exchanged(old)) {
        return fs::write(path, contents);
    }
    let path = &fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
    let serial = WRITTEN.fetch_add(1, Ordering::Relaxed);
    let draft = path.with_file_name(format!(".reenact-{}-{serial}.tmp", std::process::id()));
    let mut file = match File::create_new(&draft) {
        // A file may be writable in a folder that is not.
        Err(error) if error.kind() == ErrorKind::PermissionDenied => {
            return fs::write(path, contents);
        }
        created => created?,
    };
    let written = old.map_or(Ok(()), |old| take_after(&file, &old));
    let written = written.and_then(|()| file.write_all(contents));
    drop(file);
    match written.and_then(|()| fs::rename(&draft, path)) {
        Ok(()) => Ok(()),
        Err(error) => {
            let _ = fs::remove_file(&draft);
            // A file that is mounted into a container cannot be exchanged.
            let is_mounted = error.kind() == ErrorKind::ResourceBusy;
            if is_mounted { fs::write(path, contents) } else { Err(error) }
        }
    }
}

pub fn create_folder_of(path: &Path) -> io::Result<()> {
    path.parent().map_or(Ok(()), fs::create_dir_all)
}

/// Refuses a read-only file even to the superuser, as whom tests often run.
pub fn require_writable(path: &Path) -> io::Result<()> {
    match fs::metadata(path) {
        Ok(found) if found.permissions().readonly() => {
            Err(io::Error::new(ErrorKind::PermissionDenied, "it is read-only"))
        }
        Ok(found) if found.is_file() => File::options().write(true).open(path).map(drop),
        _ => Ok(()),
    }
}

/// Makes runs that read, change and replace a file in this one's folder take turns, until the
/// value is dropped. Where folders cannot be locked, there is nothing to hold.
pub fn take_turn(path: &Path) -> Option<File> {
    File::open(path.parent()?).ok().filter(|folder| folder.lock().is_ok())
}

/// Devices, pipes and files with several names have to be written in place.
fn can_be_exchanged(file: &fs::Metadata) -> bool {
    #[cfg(unix)]
    if std::os::unix::fs::MetadataExt::nlink(file) != 1 {
        return false;
    }
    file.is_file()
}

fn take_after(new: &File, old: &fs::Metadata) -> io::Result<()> {
    #[cfg(unix)]
    {
        use std::os::unix::fs::{MetadataExt, fchown};
        // Only the superuser may give a file away.
        let _ = fchown(new, Some(old.uid()), Some(old.gid()));
    }
    new.set_permissions(old.permissions())
}

#[cfg(all(test, unix))]
mod tests {
    use std::io::Read;
    use std::os::unix::fs::{PermissionsExt, symlink};

    use super::*;

    #[test]
    fn a_reader_of_the_old_file_never_sees_half_of_the_new() {
        let folder = tempfile::tempdir().unwrap();
        let (path, link) = (folder.path().join("data"), folder.path().join("link"));
        fs::write(&path, "old").unwrap();
        fs::set_permissions(&path, fs::Permissions::from_mode(0o640)).unwrap();
        symlink(&path, &link).unwrap();
        let (mut reader, mut seen) = (File::open(&path).unwrap(), String::new());
        replace(&link, b"new").unwrap();
        reader.read_to_string(&mut seen).unwrap();
        assert_eq!((&*seen, &*fs::read_to_string(&path).unwrap()), ("old", "new"));
        assert_eq!(fs::metadata(&path).unwrap().permissions().mode() & 0o777, 0o640);
        assert!(link.is_symlink());
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 2);
    }

    #[test]
    fn a_read_only_file_is_left_alone() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("data");
        fs::write(&path, "old").unwrap();
        fs::set_permissions(&path, fs::Permissions::from_mode(0o444)).unwrap();
        assert_eq!(replace(&path, b"new").unwrap_err().to_string(), "it is read-only");
        assert_eq!(fs::read_to_string(&path).unwrap(), "old");
    }
}
