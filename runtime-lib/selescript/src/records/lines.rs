//! Records as JSON Lines. The file only ever grows by whole lines.

use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom, Write};

use reenact_core::{Failure, Result, Settings, files};
use serde_json::Value as Json;

use super::{Record, VERSION_FIELD};
use crate::builtins::VERSION;

pub(crate) struct Lines {
    name: String,
    file: File,
}

impl Lines {
    pub(super) fn open(settings: &Settings) -> Result<Self> {
        let name = format!("{}.{}.jsonl", settings.database(), settings.collection());
        let open = |()| File::options().read(true).append(true).create(true).open(&name);
        match files::require_writable(name.as_ref()).and_then(open) {
            Ok(file) => Ok(Self { name, file }),
            Err(error) => Err(unwritable(&name, &error)),
        }
    }

    pub(super) fn add(&mut self, record: &Record<'_>) -> Result<()> {
        let field = |(name, text): &(&str, Option<String>)| {
            format!("{}:{}", Json::from(*name), Json::from(text.as_deref()))
        };
        let fields = Vec::from_iter(record.iter().map(field)).join(",");
        let line = format!("{{\"{VERSION_FIELD}\":\"{VERSION}\",\"data\":{{{fields}}}}}\n");
        // Tests share the file. Where it cannot be locked, appending still keeps their lines apart.
        let _ = self.file.lock();
        let appended = self.append(line);
        let _ = self.file.unlock();
        appended.map_err(|error| unwritable(&self.name, &error))
    }

    fn append(&mut self, mut line: String) -> io::Result<()> {
        let (length, mut last) = (self.file.metadata()?.len(), *b"\n");
        if length > 0 {
            self.file.seek(SeekFrom::End(-1))?;
            self.file.read_exact(&mut last)?;
        }
        // An editor may have dropped the last line end.
        if last != *b"\n" {
            line.insert(0, '\n');
        }
        self.file.write_all(line.as_bytes()).inspect_err(|_| _ = self.file.set_len(length))
    }
}

fn unwritable(name: &str, error: &io::Error) -> Failure {
    Failure::error(format!("cannot write the record to {name}: {error}"))
}
