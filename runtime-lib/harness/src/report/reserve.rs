//! Room on the disk that is held while a test runs, so that its report fits if it fills the disk.

use std::fs::{self, File};
use std::io::Write;
use std::path::Path;

const LEAST_BYTES: u64 = 128 * 1024;

/// A file without a name: the room comes free when this is dropped, or the process is killed.
pub(super) struct Reserve {
    _file: Option<File>,
}

impl Reserve {
    /// Holds what it can of enough to rewrite `output`, and its kin, with one more test in it.
    pub(super) fn beside(output: Option<&Path>) -> Self {
        let hold = |output: &Path| {
            let size = fs::metadata(output).ok().filter(fs::Metadata::is_file)?.len();
            let path = output.with_file_name(format!(".reenact-{}", super::ledger::fresh_id()));
            let mut file = File::create_new(&path).ok()?;
            fs::remove_file(&path).ok()?;
            let _ = file.write_all(&vec![0xff; (LEAST_BYTES + size) as usize]);
            Some(file)
        };
        Self { _file: output.and_then(hold) }
    }
}
