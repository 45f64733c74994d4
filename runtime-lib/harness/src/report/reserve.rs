//! Room on the disk that is held while tests run, so that the report fits if one fills the disk.

use std::fs::{self, File};
use std::io::Write;
use std::path::Path;

const LEAST_BYTES: u64 = 1 << 20;

/// A file without a name: the room comes free when this is dropped, or the process is killed.
#[derive(Default)]
pub(super) struct Reserve(Option<File>);

impl Reserve {
    /// Holds what it can of enough to rewrite `output` and its kin, with more tests in them.
    pub(super) fn grow(&mut self, output: &Path) -> Option<()> {
        let wanted = LEAST_BYTES + fs::metadata(output).ok().filter(fs::Metadata::is_file)?.len();
        if self.0.is_none() {
            let path = output.with_file_name(format!(".reenact-{}", super::fresh_id()));
            self.0 = File::create_new(&path).ok();
            fs::remove_file(&path).ok()?;
        }
        let file = self.0.as_mut()?;
        let more = wanted.checked_sub(file.metadata().ok()?.len())?;
        file.write_all(&vec![0xff; more as usize]).ok()
    }
}
