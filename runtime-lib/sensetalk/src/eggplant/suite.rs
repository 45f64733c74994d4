//! A suite's folders: on disk where it still is, and else from the files that the program carries.

use std::cell::OnceCell;
use std::fs;
use std::path::{Component, Path, PathBuf};

use reenact_core::Result;
use reenact_core::walk::with_slashes;
use tempfile::TempDir;

use crate::builtins::take;
use crate::exception::Fault;
use crate::value::Props;
use crate::{Context, Value};

/// Holds a folder for each suite, named by its number, until the run ends.
#[derive(Default)]
struct Unpacked(OnceCell<TempDir>);

impl Context<'_> {
    /// The suite's folder, then each helper suite's.
    pub(super) fn suite_folders(&self) -> Vec<PathBuf> {
        let own = self.suite_folder();
        let helpers = self.state.scripts.helper_suites().iter();
        let helpers = helpers.filter_map(|helper| self.path_from(&own, &(*helper).into()).ok());
        [own.clone()].into_iter().chain(helpers).collect()
    }

    /// The files that the program carries from a folder of suite `number`, by their paths below it.
    pub(super) fn carried(
        &self,
        number: usize,
        folder: &str,
    ) -> impl Iterator<Item = (&'static str, &'static [u8])> + Clone + use<> {
        let prefix = format!("{number}/{folder}/");
        let files = self.frame.run().program().carried_files().iter();
        files.filter_map(move |&(path, bytes)| Some((path.strip_prefix(&prefix)?, bytes)))
    }

    fn resources_folder(&self, number: usize, suite: &Path) -> Result<PathBuf> {
        let (own, mut carried) =
            (suite.join("Resources"), self.carried(number, "Resources").peekable());
        if own.is_dir() || carried.peek().is_none() {
            return Ok(own);
        }
        let unpacked = self.extension::<Unpacked>();
        let unpack = || -> std::io::Result<PathBuf> {
            let top = match unpacked.0.get() {
                Some(top) => top,
                None => tempfile::tempdir().map(|new| unpacked.0.get_or_init(|| new))?,
            };
            let folder = top.path().join(format!("{number}/Resources"));
            if !folder.exists() {
                for (path, bytes) in carried {
                    fs::create_dir_all(folder.join(path).with_file_name(""))?;
                    fs::write(folder.join(path), bytes)?;
                }
            }
            Ok(folder)
        };
        unpack().map_err(|error| {
            self.raise(Fault::File, format!("cannot unpack the resources: {error}"))
        })
    }

    /// Where this script's screenshots go. It is made when the first is saved.
    pub(super) fn results_folder(&self) -> PathBuf {
        let run = self.frame.run();
        let top = run.settings().results.as_deref().unwrap_or(Path::new("reenact-results"));
        let script = Path::new(run.program().file()).with_extension("");
        let names = script.components().filter(|part| matches!(part, Component::Normal(_)));
        let folder = top.join(PathBuf::from_iter(names));
        std::path::absolute(&folder).unwrap_or(folder)
    }
}

/// A file that no suite has yet belongs to the running one. Suites from Windows ignore case.
pub fn resource_path(cx: &Context, arguments: &[Value]) -> Result<Value> {
    let name = cx.written_path(take::<1>(arguments)[0])?;
    let mut paths = Vec::new();
    for (number, suite) in cx.suite_folders().iter().enumerate() {
        let parts = name.split('/').filter(|part| !part.is_empty());
        paths.push(parts.fold(cx.resources_folder(number, suite)?, in_any_case));
    }
    Ok(with_slashes(paths.iter().find(|path| path.exists()).unwrap_or(&paths[0])).into())
}

fn in_any_case(folder: PathBuf, name: &str) -> PathBuf {
    let is_it = |entry: &fs::DirEntry| {
        entry.file_name().to_string_lossy().to_lowercase() == name.to_lowercase()
    };
    let as_written = folder.join(name);
    let other = || folder.read_dir().ok()?.flatten().find(is_it).map(|entry| entry.path());
    (!as_written.exists()).then(other).flatten().unwrap_or(as_written)
}

pub fn suite_info(cx: &Context, _: &[Value]) -> Result<Value> {
    let folders = cx.suite_folders();
    let (suite, path) = (&folders[0], |folder: &Path| Value::from(with_slashes(folder)));
    let scripts =
        if cx.state.scripts.has_scripts_folder() { suite.join("Scripts") } else { suite.clone() };
    Ok(Value::Props(Props::from_iter([
        ("name", (*suite.file_name().unwrap_or_default().to_string_lossy()).into()),
        ("description", Value::EMPTY),
        ("path", path(suite)),
        ("scriptsFolder", path(&scripts)),
        ("imagesFolder", path(&suite.join("Images"))),
        ("resourcesFolder", path(&cx.resources_folder(0, suite)?)),
        ("resultsFolder", path(&cx.results_folder())),
        ("helperSuites", Value::list(folders[1..].iter().map(|helper| path(helper)))),
    ])))
}
