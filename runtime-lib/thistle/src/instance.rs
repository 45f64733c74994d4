//! The instance log: what a run called, wrote and checked, as a Thistle file.

use std::cell::Cell;
use std::path::{Component, Path, PathBuf};
use std::sync::{Arc, Mutex};

use reenact_core::limits::TEXT_BYTES;
use reenact_core::{Failure, Frame, Result, Run, files, lock, without_credentials};
use reenact_syntax::wording::is_invisible;

use crate::Value;
use crate::spelling::{described, literal, quoted};
use crate::value::too_long;

pub(crate) struct Instance {
    file: Arc<File>,
    /// How many calls are in progress.
    depth: Cell<usize>,
}

struct File {
    path: PathBuf,
    /// All that stands in front of the verdict.
    head: String,
    body: Mutex<String>,
}

impl File {
    fn save(&self, verdict: &str) -> Result<()> {
        let Self { path, head, body } = self;
        let text = format!("{head}  note {};\n\nbegin\n{}end.\n", quoted(verdict), lock(body));
        files::create_folder_of(path).and_then(|()| files::replace(path, text.as_bytes())).map_err(
            |error| {
                Failure::error(format!("cannot write the instance log {}: {error}", path.display()))
            },
        )
    }
}

/// In a folder, each package's log has the package's own path.
fn destination(setting: &Path, run: &Run) -> PathBuf {
    if !setting.is_dir() && !setting.to_string_lossy().ends_with(std::path::is_separator) {
        return setting.to_owned();
    }
    let program = run.program();
    let parts = Path::new(program.file()).components();
    let own = PathBuf::from_iter(parts.filter(|part| matches!(part, Component::Normal(_))));
    setting.join(own.with_extension(match program.starting_line() {
        1 => "tin".to_owned(),
        line => format!("{line}.tin"),
    }))
}

fn comment(text: &str) -> String {
    format!("{{ {} }}", text.replace('{', "(").replace('}', ")").replace(is_invisible, " "))
}

/// What is no text stands in a comment, behind an empty string.
fn argument(value: &Value) -> String {
    match value.as_text() {
        Some(text) => literal(&without_credentials(&text)),
        None => format!("'' {}", comment(&described(value))),
    }
}

impl Instance {
    /// `None` unless the run asks for a log. The file is written at once, so that one that cannot be
    /// stops the run before it acts, and so that a run that is killed leaves no older verdict.
    pub(crate) fn begin(run: &Run, name: &str, about: [&str; 3]) -> Result<Option<Self>> {
        let Some(setting) = &run.settings().instance else { return Ok(None) };
        let path = destination(setting, run);
        if reenact_core::walk::has_extension(&path, &["tpk", "tuc", "tid"]) {
            let message = format!("the instance log would replace the script {}", path.display());
            return Err(Failure::refused(message).hint("give it a name that ends in .tin"));
        }
        let ([creator, description, target], date) = (about.map(quoted), crate::system::now());
        let head = format!(
            "instance {name};\n\n  created by {creator};\n  description {description};\n  \
             date {date};\n  target {target};\n"
        );
        let file = Arc::new(File { path, head, body: Mutex::default() });
        file.save("failed: the run did not come to its end")?;
        let unfinished = file.clone();
        run.control().if_stuck(move || _ = unfinished.save("failed: the run was stopped"));
        Ok(Some(Self { file, depth: Cell::new(0) }))
    }

    pub(crate) fn parameter(&self, name: &str, value: &Value) -> Result<()> {
        self.add(&comment(&format!("{name} is {}", described(value))))
    }

    pub(crate) fn call(&self, frame: &Frame<'_>, method: &str, arguments: &[Value]) -> Result<()> {
        let arguments = Vec::from_iter(arguments.iter().map(argument)).join(", ");
        self.statement(frame, &format!("{method}({arguments})"), "")?;
        self.depth.set(self.depth.get() + 1);
        Ok(())
    }

    pub(crate) fn returned(&self, result: &Value) -> Result<()> {
        let is_nothing = result.as_text().is_some_and(|text| text.is_empty());
        if !is_nothing {
            self.add(&comment(&format!("gives {}", described(result))))?;
        }
        self.depth.set(self.depth.get() - 1);
        Ok(())
    }

    pub(crate) fn write(&self, frame: &Frame<'_>, path: &str, value: &Value) -> Result<()> {
        self.statement(frame, &format!("{path} := {}", argument(value)), "")
    }

    pub(crate) fn check(&self, frame: &Frame<'_>, holds: bool, written: &str) -> Result<()> {
        self.statement(frame, &format!("check {}", u8::from(holds)), &format!(": {written}"))
    }

    fn statement(&self, frame: &Frame<'_>, statement: &str, remark: &str) -> Result<()> {
        let place = comment(&format!("{}:{}{remark}", frame.file(), frame.line()));
        self.add(&format!("{statement}; {place}"))
    }

    fn add(&self, line: &str) -> Result<()> {
        const DEEPEST_INDENT: usize = 16;
        let mut body = lock(&self.file.body);
        if body.len() + line.len() > TEXT_BYTES {
            return Err(too_long("the instance log"));
        }
        body.extend(["  ".repeat(1 + self.depth.get().min(DEEPEST_INDENT)).as_str(), line, "\n"]);
        Ok(())
    }

    pub(crate) fn end(&self, outcome: &Result<()>) -> Result<()> {
        self.file.save(&match outcome {
            Ok(()) => "passed".to_owned(),
            Err(failure) => match failure.file().zip(failure.line()) {
                Some((file, line)) => format!("failed: {file}:{line}: {}", failure.message()),
                None => format!("failed: {}", failure.message()),
            },
        })
    }
}
