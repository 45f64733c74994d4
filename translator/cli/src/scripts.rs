//! From the paths on the command line to translations, with what is wrong shown on the way.

use reenact_codegen::wording::count;
use reenact_codegen::{
    Diagnostic, NO_TESTS, Obstacle, ScriptFile, Severity, Translation, Translator, find,
};
use reenact_core::{Failure, cast};
use serde_json::json;

use crate::arguments::{Flags, Format, OneScript, Scripts};
use crate::{Refusal, Result, terminal};

impl Scripts {
    pub(crate) fn files(&self) -> Result<Vec<ScriptFile>> {
        find(&self.paths, self.language).map_err(|faults| {
            faults.iter().for_each(terminal::note);
            Refusal::Shown
        })
    }

    pub(crate) fn translate(&self, flags: Flags) -> Result<Vec<Translation>> {
        translate(Translator::default().with_flags(flags), &self.files()?)
    }
}

impl OneScript {
    pub(crate) fn translate(self, flags: Flags) -> Result<Translation> {
        let Some(file) = self.file.or_else(|| cast::first_file(&flags).map(Into::into)) else {
            let hint = "give a FILE, or one for each actor: --actor NAME=FILE";
            return Err(Failure::refused("no script is named").hint(hint).into());
        };
        if file.is_dir() {
            let message = format!("{} is a folder, and one script is needed", file.display());
            return Err(Failure::refused(message).hint("`reenact test` runs a folder").into());
        }
        let scripts = Scripts { paths: vec![file], language: self.language }.translate(flags)?;
        scripts.into_iter().next().ok_or(Refusal::Shown)
    }
}

pub(crate) fn translate(
    mut translator: Translator,
    files: &[ScriptFile],
) -> Result<Vec<Translation>> {
    let scripts: Vec<_> = files.iter().filter_map(|file| translator.translate(file)).collect();
    translator.diagnostics().iter().for_each(terminal::note);
    if translator.has_errors() {
        return Err(Refusal::Shown);
    }
    if scripts.is_empty() {
        let hint = "name the scripts to run, or give them `test = true` in reenact.toml";
        return Err(Failure::refused(NO_TESTS).hint(hint).into());
    }
    Ok(scripts)
}

pub(crate) fn check(scripts: &Scripts, flags: Flags, format: Format) -> Result<()> {
    let (mut files, mut found) = (Vec::new(), Vec::new());
    match find(&scripts.paths, scripts.language) {
        Ok(all) => files = all,
        Err(faults) => found = faults,
    }
    let mut translator = Translator::default().with_flags(flags);
    files.iter().for_each(|file| translator.check(file));
    found.extend_from_slice(translator.diagnostics());
    let errors = found.iter().filter(|one| one.severity == Severity::Error).count();
    match format {
        Format::Json => {
            let list: serde_json::Value = found.iter().map(as_json).collect();
            terminal::output(&format!("{list:#}\n"))?;
        }
        Format::Text => {
            found.iter().for_each(terminal::note);
            terminal::note(format!(
                "checked {}: {}, {}",
                count(files.len(), "script"),
                count(errors, "error"),
                count(found.len() - errors, "warning"),
            ));
            summarise(&translator.obstacles());
        }
    }
    if errors > 0 { Err(Refusal::Shown) } else { Ok(()) }
}

/// For someone who is moving a suite: all that stands in the way, each name once.
fn summarise(obstacles: &[Obstacle]) {
    if !obstacles.is_empty() {
        terminal::note("\nWhat will not run:");
    }
    for Obstacle { kind, name, uses, first_place } in obstacles {
        let (name, uses) = (format!("{name:?}"), count(*uses, "use") + ",");
        terminal::note(format!("  {kind:<14}  {name:<24}  {uses:>9} first at {first_place}"));
    }
}

fn as_json(found: &Diagnostic) -> serde_json::Value {
    json!({
        "severity": found.severity.to_string(),
        "file": found.file,
        "line": found.position.as_ref().map(|position| position.line),
        "column": found.position.as_ref().map(|position| position.column),
        "message": found.message,
        "hint": found.hint,
    })
}
