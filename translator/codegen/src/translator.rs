//! The way of one script: read, settings, check, tokens, text.

use std::collections::{BTreeSet, HashMap};
use std::path::{Path, PathBuf};
use std::rc::Rc;

use reenact_core::OneOfEach;
use reenact_syntax::{Diagnostic, Diagnostics, Severity, Source, limits};

use crate::config::{Config, Options};
use crate::language::{Group, Module};
use crate::obstacles::{Obstacle, Obstacles};
use crate::partners::Partner;
use crate::{Language, ScriptFile, print};

pub const NO_TESTS: &str = "none of the scripts is a test: each only holds handlers, takes parameters, or is called by another";

/// What a language is given to check or translate.
pub(crate) struct Script<'a> {
    pub(crate) source: Rc<Source>,
    /// `None` for a script that stands in a Rust file.
    pub(crate) path: Option<&'a Path>,
    pub(crate) folder: PathBuf,
    /// The user did not name it, so a language may let a mistake in it fail only when it is reached.
    pub(crate) may_be_broken: bool,
    /// The Rust must hold no path of this machine.
    pub(crate) is_portable: bool,
    /// It is compiled into a Rust program, which may lend it functions.
    pub(crate) is_in_crate: bool,
    /// Where else its libraries may be: each folder as the user gave it, and its absolute path.
    pub(crate) library_folders: Vec<(String, PathBuf)>,
    /// What languages keep from one script to the next.
    pub(crate) memory: Rc<OneOfEach>,
}

/// A script in Rust, with all that a program needs to describe it to the runtime.
pub struct Translation {
    pub language: &'static Language,
    /// The text of a module.
    pub rust: String,
    /// The files that it was made from, by absolute path.
    pub inputs: Vec<PathBuf>,
    pub(crate) source: Rc<Source>,
    pub(crate) other_sources: Vec<Rc<Source>>,
    pub(crate) options: Options,
    pub(crate) uses_desktop: bool,
    pub(crate) takes_no_arguments: bool,
    pub(crate) features: BTreeSet<&'static str>,
    pub(crate) group: Option<Group>,
    pub(crate) partners: Vec<Partner>,
}

impl Translation {
    pub fn name(&self) -> &str {
        self.source.name()
    }

    /// Whether it can use the variables and functions of a Rust program.
    pub fn takes_host(&self) -> bool {
        self.language.takes_host
    }

    /// Its `inputs`, the files that it carries and their folders, and the same of its partners.
    pub fn files_used(&self) -> impl Iterator<Item = PathBuf> {
        let scripts = [self].into_iter().chain(self.partners.iter().map(|it| &it.script));
        scripts.flat_map(|script| {
            let assets = script.group.iter().flat_map(|group| &group.assets);
            let assets = assets.flat_map(|asset| asset.input.ancestors().take(2));
            script.inputs.iter().cloned().chain(assets.map(Path::to_owned))
        })
    }

    /// Whether `reenact.toml` gives it the setting `name`.
    pub fn has_setting(&self, name: &str) -> bool {
        self.options.settings.contains_key(name)
    }

    /// The features of the `reenact` crate that the Rust needs.
    pub fn features(&self) -> impl Iterator<Item = &'static str> {
        let scripts = [self].into_iter().chain(self.partners.iter().map(|it| &it.script));
        scripts.flat_map(|script| {
            let own = [script.language.name].into_iter().chain(script.features.iter().copied());
            own.chain(script.uses_desktop.then_some("desktop"))
        })
    }
}

/// Translates any number of scripts, and collects what it finds wrong with them.
#[derive(Default)]
pub struct Translator {
    configs: HashMap<PathBuf, Config>,
    diagnostics: Vec<Diagnostic>,
    memory: Rc<OneOfEach>,
    is_portable: bool,
    is_in_crate: bool,
    /// The settings on the command line.
    pub(crate) flags: Vec<(&'static str, String)>,
}

impl Translator {
    /// For the scripts of a crate that is being compiled.
    pub fn in_crate() -> Self {
        Self { is_in_crate: true, ..Self::default() }
    }

    pub fn with_flags(self, flags: Vec<(&'static str, String)>) -> Self {
        Self { flags, ..self }
    }

    /// For Rust that is kept and shared, and so must not depend on where the scripts lie.
    pub fn portable() -> Self {
        Self { is_portable: true, ..Self::default() }
    }

    pub fn check(&mut self, file: &ScriptFile) {
        let Some(source) = self.read(file) else { return };
        let mut script = self.script_of(file, source);
        script.may_be_broken = !self.is_test(file, &script);
        self.collecting(|found| (file.language.check)(&script, found));
        if file.language.has_actors {
            self.partner_files(&script);
        }
    }

    /// Gives `None` if the script has errors, or was found in a folder and is no test.
    pub fn translate(&mut self, file: &ScriptFile) -> Option<Translation> {
        let script = self.read(file).map(|source| self.script_of(file, source))?;
        self.is_test(file, &script).then(|| self.translate_whole(file.language, &script))?
    }

    /// Whether `translate` would take the file for a test. What is wrong with it is left unsaid.
    pub fn holds_a_test(&mut self, file: &ScriptFile) -> bool {
        let ignored = &mut Diagnostics::default();
        Source::read(&file.path, &file.name, file.language.legacy, ignored).is_none_or(|source| {
            let script = self.script_of(file, source);
            self.is_test(file, &script)
        })
    }

    pub(crate) fn translate_partner(&mut self, file: &ScriptFile) -> Option<Translation> {
        let script = self.read(file).map(|source| self.script_of(file, source))?;
        self.translate_script(file.language, &script)
    }

    /// For a script that stands in a Rust file in `folder`.
    pub fn translate_inline(
        &mut self,
        language: &'static Language,
        source: Source,
        folder: &Path,
    ) -> Option<Translation> {
        let script = self.script(source, None, folder.to_owned());
        self.translate_whole(language, &script)
    }

    /// The errors and warnings so far, each file's in the order of its lines.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }

    pub fn has_errors(&self) -> bool {
        self.diagnostics.iter().any(|found| found.severity == Severity::Error)
    }

    /// What the scripts checked so far use, and what will not run.
    pub fn obstacles(&self) -> Vec<Obstacle> {
        self.memory.get::<Obstacles>().sorted()
    }

    fn script_of<'a>(&mut self, file: &'a ScriptFile, source: Source) -> Script<'a> {
        let script = self.script(source, Some(&file.path), file.path.join(".."));
        Script { may_be_broken: !file.is_named, ..script }
    }

    fn script<'a>(
        &mut self,
        source: Source,
        path: Option<&'a Path>,
        folder: PathBuf,
    ) -> Script<'a> {
        let script = Script {
            source: source.into(),
            path,
            folder,
            may_be_broken: false,
            is_portable: self.is_portable,
            is_in_crate: self.is_in_crate,
            library_folders: Vec::new(),
            memory: self.memory.clone(),
        };
        Script { library_folders: self.library_folders(&script), ..script }
    }

    fn translate_whole(
        &mut self,
        language: &'static Language,
        script: &Script<'_>,
    ) -> Option<Translation> {
        let own = self.translate_script(language, script)?;
        if language.has_actors { self.add_partners(script, own) } else { Some(own) }
    }

    fn is_test(&mut self, file: &ScriptFile, script: &Script<'_>) -> bool {
        let stated = self.options(&script.folder, script.path).0.test;
        file.is_named
            || stated
                .unwrap_or_else(|| self.collecting(|found| (file.language.is_test)(script, found)))
    }

    fn translate_script(
        &mut self,
        language: &'static Language,
        script: &Script<'_>,
    ) -> Option<Translation> {
        let (source, path) = (script.source.clone(), script.path);
        let (options, config_file) = self.options(&script.folder, path);
        let (rust, module) = self.collecting(|found| {
            limits::with_deep_stack(|| {
                let mut module = (language.translate)(script, found)?;
                let items = std::mem::take(&mut module.items);
                Some((print::file(&print::heading(&source), items), module))
            })
        })?;
        let Module { uses_desktop, takes_no_arguments, features, inputs, group, .. } = module;
        let companions =
            group.iter().flat_map(|group| &group.companions).map(|it| it.input.clone());
        let inputs = path
            .map(reenact_core::walk::absolute)
            .into_iter()
            .chain(config_file)
            .chain(inputs)
            .chain(companions)
            .collect();
        Some(Translation {
            language,
            rust,
            inputs,
            source,
            other_sources: module.other_sources,
            options,
            uses_desktop,
            takes_no_arguments,
            features,
            group,
            partners: Vec::new(),
        })
    }

    fn read(&mut self, file: &ScriptFile) -> Option<Source> {
        self.collecting(|found| Source::read(&file.path, &file.name, file.language.legacy, found))
    }

    /// Also gives the file that the options came from.
    pub(crate) fn options(
        &mut self,
        folder: &Path,
        script: Option<&Path>,
    ) -> (Options, Option<PathBuf>) {
        let Some(file) = Config::nearest(folder) else {
            return Default::default();
        };
        if !self.configs.contains_key(&file) {
            let config = self.collecting(|found| Config::read(&file, found));
            self.configs.insert(file.clone(), config);
        }
        (self.configs[&file].options(script), Some(file))
    }

    pub(crate) fn collecting<T>(&mut self, pass: impl FnOnce(&mut Diagnostics) -> T) -> T {
        let mut found = Diagnostics::default();
        let result = pass(&mut found);
        self.diagnostics.extend(found.into_sorted());
        result
    }
}
