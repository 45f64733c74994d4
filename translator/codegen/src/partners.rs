//! The settings that name other files for the translator: library folders, and actors' scripts.

use std::path::{Path, PathBuf};

use proc_macro2::Ident;
use reenact_core::cast::{self, Actor};
use reenact_core::settings;
use reenact_core::walk::{absolute, with_slashes, without_dots};
use reenact_syntax::{Diagnostic, Severity};

use crate::names::Names;
use crate::translator::Script;
use crate::{ScriptFile, Translation, Translator};

/// The script of another actor. Its module stands inside that of the script that it plays with.
pub(crate) struct Partner {
    /// As the setting names it.
    pub(crate) file: String,
    pub(crate) module: Ident,
    pub(crate) script: Translation,
}

impl Translator {
    /// A setting's value for `script`, and the folder that its paths start from: that of
    /// `reenact.toml`, or `None` for the current one.
    fn setting(&mut self, name: &str, script: &Script<'_>) -> (String, Option<PathBuf>) {
        if let Some(value) = settings::named(name).and_then(|setting| setting.given(&self.flags)) {
            return (value, None);
        }
        let (mut options, file) = self.options(&script.folder, script.path);
        (options.settings.remove(name).unwrap_or_default(), file.map(|it| absolute(&it.join(".."))))
    }

    pub(crate) fn library_folders(&mut self, script: &Script<'_>) -> Vec<(String, PathBuf)> {
        let (value, base) = self.setting("lib-path", script);
        let folders = cast::entries(&value).flat_map(std::env::split_paths);
        let base = base.unwrap_or_default();
        folders.map(|folder| (with_slashes(&folder), absolute(&base.join(folder)))).collect()
    }

    /// The files that `actors` names for `script`, other than itself.
    pub(crate) fn partner_files(&mut self, script: &Script<'_>) -> Vec<(String, ScriptFile)> {
        let (value, base) = self.setting("actors", script);
        let mut files: Vec<(String, ScriptFile)> = Vec::new();
        // A bad value is refused where it is given.
        for file in Actor::parse_all(&value).into_iter().flatten().filter_map(|actor| actor.file) {
            if file == script.source.name() || files.iter().any(|(known, _)| *known == file) {
                continue;
            }
            let path = absolute(&base.clone().unwrap_or_default().join(&file));
            let beside =
                path.strip_prefix(absolute(&script.folder)).ok().filter(|_| base.is_some());
            let name = match beside {
                Some(below) => with_slashes(&Path::new(script.source.name()).with_file_name(below)),
                None if file.contains("..") => file.clone(),
                None => with_slashes(&without_dots(Path::new(&file))),
            };
            if path.is_file() {
                files.push((
                    file,
                    ScriptFile { path, name, language: &crate::vu::LANGUAGE, is_named: true },
                ));
            } else {
                let message = "`actors` names this script, and there is no such file";
                self.collecting(|found| {
                    found.push(Diagnostic::about_file(Severity::Error, &name, message))
                });
            }
        }
        files
    }

    /// Gives `None` if a partner has errors.
    pub(crate) fn add_partners(
        &mut self,
        script: &Script<'_>,
        mut own: Translation,
    ) -> Option<Translation> {
        let mut names = Names::default();
        for (file, found) in self.partner_files(script) {
            let stem = found.path.file_stem().unwrap_or_default().to_string_lossy();
            let (module, script) =
                (names.fresh(&format!("actor {stem}")), self.translate_partner(&found)?);
            let lines =
                script.rust.lines().map(|line| format!("    {line}").trim_end().to_owned() + "\n");
            own.rust += &format!("\npub mod {module} {{\n{}}}\n", String::from_iter(lines));
            own.inputs.extend(script.inputs.iter().cloned());
            own.partners.push(Partner { file, module, script });
        }
        Some(own)
    }
}
