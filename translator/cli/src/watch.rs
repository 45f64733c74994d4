//! `reenact test --watch`. It polls, which also works on shared folders and in containers.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::{Duration, Instant, SystemTime};
use std::{fs, thread};

use reenact_codegen::{CONFIG_FILE, ScriptFile, find};
use reenact_core::walk::absolute;
use reenact_core::{Failure, signals};
use reenact_harness::Status;

use crate::testing::Testing;
use crate::{Refusal, Result, terminal};

const SHORTEST_PAUSE: Duration = Duration::from_millis(50);

/// `None` for a file that is not there.
type Stamp = Option<(SystemTime, u64)>;

#[derive(Default)]
struct Watcher {
    /// For each script by its name, the files whose change calls for running it.
    uses: BTreeMap<String, BTreeSet<PathBuf>>,
    stamps: BTreeMap<PathBuf, Stamp>,
    /// The scripts that could not be translated. Any change may be what mends them.
    broken: BTreeSet<String>,
}

fn stamp(path: &Path) -> Stamp {
    fs::metadata(path).and_then(|found| Ok((found.modified()?, found.len()))).ok()
}

pub(crate) fn watch(testing: &Testing) -> Result<Status> {
    testing.scripts.files()?;
    let (is_wanted, mut watcher) = (testing.filter()?, Watcher::default());
    loop {
        let start = Instant::now();
        // An editor may take a file away for a moment as it saves it.
        let files = find(&testing.scripts.paths, testing.scripts.language).unwrap_or_default();
        let mut due = watcher.due(files);
        due.retain(|file| is_wanted(&file.name));
        if due.is_empty() {
            thread::sleep(SHORTEST_PAUSE.max(start.elapsed() * 10));
            continue;
        }
        if let Err(Refusal::Because(failure)) = watcher.run(testing, &due) {
            terminal::note(failure);
        }
        terminal::note("Watching for changes. Ctrl-C ends it.");
    }
}

impl Watcher {
    /// Those of `files` that are new, or use a file that has changed since the last look.
    fn due(&mut self, mut files: Vec<ScriptFile>) -> Vec<ScriptFile> {
        let mut changed = BTreeSet::new();
        for file in &files {
            if !self.uses.contains_key(&file.name) {
                let path = absolute(&file.path);
                let configs = path.ancestors().skip(1).map(|folder| folder.join(CONFIG_FILE));
                self.note_uses(&file.name, configs.chain([path.clone()]));
                changed.insert(path);
            }
        }
        for (path, known) in &mut self.stamps {
            if std::mem::replace(known, stamp(path)) != *known {
                changed.insert(path.clone());
            }
        }
        files.retain(|file| {
            !changed.is_empty()
                && (self.broken.contains(&file.name)
                    || !self.uses[&file.name].is_disjoint(&changed))
        });
        files
    }

    fn note_uses(&mut self, script: &str, paths: impl Iterator<Item = PathBuf>) {
        let uses = self.uses.entry(script.to_owned()).or_default();
        for path in paths {
            self.stamps.entry(path.clone()).or_insert_with(|| stamp(&path));
            uses.insert(path);
        }
    }

    fn run(&mut self, testing: &Testing, due: &[ScriptFile]) -> Result<()> {
        let mut translator = testing.translator();
        let tests = Vec::from_iter(due.iter().filter_map(|file| translator.translate(file)));
        tests.iter().for_each(|test| self.note_uses(test.name(), test.files_used()));
        translator.diagnostics().iter().for_each(terminal::note);
        self.broken.clear();
        if translator.has_errors() {
            self.broken.extend(due.iter().map(|file| file.name.clone()));
            // The mistake may be in a library, which no translation has named.
            for found in translator.diagnostics() {
                let path = absolute(Path::new(&found.file));
                self.stamps.entry(path.clone()).or_insert_with(|| stamp(&path));
            }
        } else if !tests.is_empty() {
            run_to_its_end(testing.command(&testing.compile(&tests)?, 0))?;
        }
        Ok(())
    }
}

/// A signal goes to the tests first, and ends this process once they have cleaned up.
fn run_to_its_end(mut command: Command) -> Result<()> {
    let _signals = signals::Deferred::begin();
    let fault = |error| Failure::refused(format!("cannot run the tests: {error}"));
    let mut child = command.spawn().map_err(fault)?;
    while child.try_wait().map_err(fault)?.is_none() {
        #[cfg(unix)]
        if signals::received().is_some() {
            use rustix::process::{Pid, Signal, kill_process};
            let _ = kill_process(Pid::from_child(&child), Signal::INT);
        }
        thread::sleep(Duration::from_millis(5));
    }
    Ok(())
}
