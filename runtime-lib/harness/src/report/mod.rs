//! The record of a run, and the files that are written from it.
//!
//! Events go into a ledger, and the files are rewritten from it as the run goes on, so they are
//! whole however it ends. Under cargo and nextest, a run is several processes with one ledger.

mod html;
mod junit;
mod ledger;
mod record;
mod reserve;
mod timeline;

use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant, SystemTime};
use std::{fs, io};

use reenact_core::journal::Journal;
use reenact_core::settings::Reports;
use reenact_core::{Failure, Program, Result, files, lock};
use serde_json::{Value, json};

use self::ledger::Ledger;
pub(crate) use self::ledger::{fresh_id, shared_run};
use self::reserve::Reserve;

/// The folder of pictures inside an HTML report's. All in it is reenact's to delete.
const SCREENS: &str = "reenact-screens";

pub(crate) struct Report {
    pub(crate) files: Reports,
    state: Mutex<State>,
}

struct State {
    ledger: Ledger,
    reserve: Reserve,
    /// Until then, the files are rewritten only at the end, so that many quick tests stay quick.
    resting: Instant,
    /// How the latest writing went.
    written: Result<()>,
}

/// One try of one test.
pub(crate) struct Attempt<'a> {
    pub(crate) journal: Arc<Journal>,
    report: &'a Report,
    program: Program,
    id: String,
    start: Instant,
}

fn cannot_write(path: &Path, error: &io::Error) -> Failure {
    Failure::refused(format!("cannot write {}: {error}", path.display()))
}

fn create_parent(path: &Path) -> io::Result<()> {
    fs::create_dir_all(path.parent().unwrap_or(Path::new("")))
}

fn milliseconds_since_1970() -> u64 {
    SystemTime::UNIX_EPOCH.elapsed().map_or(0, |time| time.as_millis() as u64)
}

impl Report {
    /// Gives `None` if no file is asked for. The processes of one `run` share their record.
    pub(crate) fn open(files: &Reports, run: Option<&str>) -> Result<Option<Self>> {
        let Some(first) = outputs(files).next().map(|(path, _)| path) else {
            return Ok(None);
        };
        files.html.as_deref().map_or(Ok(()), html::require_ours)?;
        let clear = || match files.html.as_ref().map(|it| fs::remove_dir_all(it.join(SCREENS))) {
            Some(Err(error)) if error.kind() != io::ErrorKind::NotFound => Err(error),
            _ => Ok(()),
        };
        let ledger = Ledger::open(&first, run, clear).map_err(|it| cannot_write(&first, &it))?;
        let (reserve, resting) = (Reserve::default(), Instant::now());
        let state = Mutex::new(State { ledger, reserve, resting, written: Ok(()) });
        Ok(Some(Self { files: files.clone(), state }))
    }

    pub(crate) fn page(&self) -> Option<PathBuf> {
        self.files.html.as_ref().map(|folder| folder.join(html::PAGE))
    }

    /// Lists a test before its turn. `test` is what its attempts will be filed under.
    pub(crate) fn expect(&self, test: &str, name: &str, is_ignored: bool) {
        let event = json!({ "test": test, "name": name, "ignored": is_ignored });
        lock(&self.state).ledger.add(&event);
    }

    pub(crate) fn begin(&self, test: &str, program: &Program) -> Attempt<'_> {
        let id = ledger::fresh_id();
        let started = milliseconds_since_1970();
        self.add(&json!({ "test": test, "attempt": id, "started": started }));
        let screens = self.files.html.as_ref().map(|folder| folder.join(SCREENS).join(&id));
        let journal = Arc::new(Journal::new(screens));
        Attempt { journal, report: self, program: *program, id, start: Instant::now() }
    }

    /// Brings the files up to date, and says if that failed.
    pub(crate) fn close(self) -> Result<()> {
        let state = &mut *lock(&self.state);
        state.reserve = Reserve::default();
        if state.ledger.is_own() || state.written.is_err() {
            state.written = self.write(&mut state.ledger);
        }
        state.written.clone()
    }

    fn add(&self, event: &Value) {
        const REST: u32 = 20;
        let (state, start) = (&mut *lock(&self.state), Instant::now());
        state.ledger.add(event);
        // A process that shares its ledger cannot know whether another will come after it.
        if !state.ledger.is_own() || (start >= state.resting && !self.has_stream()) {
            state.written = self.write(&mut state.ledger);
            outputs(&self.files).next().and_then(|(largest, _)| state.reserve.grow(&largest));
            state.resting = start + start.elapsed().min(Duration::from_secs(1)) * REST;
        }
    }

    /// A pipe or a terminal can be written only once.
    fn has_stream(&self) -> bool {
        outputs(&self.files).any(|(path, _)| fs::metadata(path).is_ok_and(|it| !it.is_file()))
    }

    fn write(&self, ledger: &mut Ledger) -> Result<()> {
        let write_all = |events: &mut dyn Iterator<Item = Value>| {
            let record = record::assemble(events);
            let written = outputs(&self.files).map(|(path, format)| {
                create_parent(&path)
                    .and_then(|()| files::replace(&path, format(&record).as_bytes()))
                    .map_err(|error| cannot_write(&path, &error))
            });
            written.fold(Ok(()), Result::and)
        };
        ledger.read(write_all)
    }
}

impl Attempt<'_> {
    pub(crate) fn end(self, result: &Result<()>) {
        let seconds = timeline::seconds(self.start.elapsed());
        let screens = format!("{SCREENS}/{}", self.id);
        let entries = timeline::entries(&self.journal.take(), &self.program, &screens);
        let failure = result.as_ref().err().map(|it| timeline::failure(it, &self.program));
        let end = json!({ "seconds": seconds, "failure": failure, "timeline": entries });
        self.report.add(&json!({ "attempt": self.id, "end": end }));
    }
}

type Format = fn(&Value) -> String;

fn outputs(files: &Reports) -> impl Iterator<Item = (PathBuf, Format)> {
    let in_folder = |name| files.html.as_ref().map(|folder| folder.join(name));
    let as_json: Format = |record| format!("{record}\n");
    let all = [
        (in_folder(html::PAGE), html::page as Format),
        (in_folder("report.json"), as_json),
        (files.junit.clone(), junit::document),
        (files.json.clone(), as_json),
    ];
    all.into_iter().filter_map(|(path, format)| Some((path?, format)))
}
