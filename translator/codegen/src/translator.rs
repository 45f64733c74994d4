//! The way of one script: read, settings, check, tokens, text.

use std::any::Any;
use std::cell::RefCell;
use std::collections::{BTreeSet, HashMap};
use std::path::{Path, PathBuf};
use std::rc::Rc;

use reenact_syntax::{Diagnostic, Diagnostics, Severity, Source, limits};

use crate::config::{Config, Options};
use crate::language::{Group, Module};
use crate::{Language, ScriptFile, print};

/// What a language is given to check or translate.
pub(crate) struct Script<'a> {
    pub(crate) source: &'a Rc<Source>,
    /// `None` for a script that stands in a Rust file.
    pub(crate) path: Option<&'a Path>,
    pub(crate) folder: &'a Path,
    memory: &'a Memory,
}

/// What languages keep from one script to the next, one value of each type.
type Memory = RefCell<Vec<Rc<dyn Any>>>;

impl Script<'_> {
    pub(crate) fn remembered<T: Default + 'static>(&self) -> Rc<T> {
        let mut memory = self.memory.borrow_mut();
        memory.iter().find_map(|kept| kept.clone().downcast().ok()).unwrap_or_else(|| {
            let new = Rc::new(T::default());
            memory.push(new.clone());
            new
        })
    }
}

/// A script in Rust, with all that a program needs to describe it to the runtime.
pub struct Translation {
    pub language: &'static Language,
    /// The text of a module.
    pub rust: String,
    /// The files that it was made from, by absolute path.
    pub inputs: Vec<PathBuf>,
    pub(crate) source: Rc<Source>,
    pub(crate) options: Options,
    pub(crate) uses_desktop: bool,
    features: BTreeSet<&'static str>,
    pub(crate) group: Option<Group>,
}

impl Translation {
    pub fn name(&self) -> &str {
        self.source.name()
    }

    /// The features of the `reenact` crate that the Rust needs.
    pub fn features(&self) -> impl Iterator<Item = &'static str> {
        let own = [self.language.name].into_iter().chain(self.features.iter().copied());
        own.chain(self.uses_desktop.then_some("desktop"))
    }
}

/// Translates any number of scripts, and collects what it finds wrong with them.
#[derive(Default)]
pub struct Translator {
    configs: HashMap<PathBuf, Config>,
    diagnostics: Vec<Diagnostic>,
    memory: Rc<Memory>,
}

impl Translator {
    pub fn check(&mut self, file: &ScriptFile) {
        self.options(&file.path.join(".."), Some(&file.path));
        if let Some(source) = self.read(file) {
            let (source, folder, memory) =
                (&Rc::new(source), &file.path.join(".."), &self.memory.clone());
            let script = Script { source, path: Some(&file.path), folder, memory };
            self.collecting(|found| (file.language.check)(&script, found));
        }
    }

    /// Gives `None` if the script has errors.
    pub fn translate(&mut self, file: &ScriptFile) -> Option<Translation> {
        let source = self.read(file)?;
        self.translate_source(file.language, source, &file.path.join(".."), Some(&file.path))
    }

    /// For a script that stands in a Rust file in `folder`.
    pub fn translate_inline(
        &mut self,
        language: &'static Language,
        source: Source,
        folder: &Path,
    ) -> Option<Translation> {
        self.translate_source(language, source, folder, None)
    }

    /// The errors and warnings so far, each file's in the order of its lines.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }

    pub fn has_errors(&self) -> bool {
        self.diagnostics.iter().any(|found| found.severity == Severity::Error)
    }

    fn translate_source(
        &mut self,
        language: &'static Language,
        source: Source,
        folder: &Path,
        path: Option<&Path>,
    ) -> Option<Translation> {
        let (options, config_file) = self.options(folder, path);
        let (source, memory) = (Rc::new(source), &self.memory.clone());
        let (rust, Module { uses_desktop, features, group, .. }) = self.collecting(|found| {
            limits::with_deep_stack(|| {
                let script = Script { source: &source, path, folder, memory };
                let mut module = (language.translate)(&script, found)?;
                let items = std::mem::take(&mut module.items);
                Some((print::file(&print::heading(&source), items), module))
            })
        })?;
        let companions =
            group.iter().flat_map(|group| &group.companions).map(|it| it.input.clone());
        let inputs = path
            .map(crate::find::absolute)
            .into_iter()
            .chain(config_file)
            .chain(companions)
            .collect();
        Some(Translation { language, rust, inputs, source, options, uses_desktop, features, group })
    }

    fn read(&mut self, file: &ScriptFile) -> Option<Source> {
        self.collecting(|found| Source::read(&file.path, &file.name, file.language.legacy, found))
    }

    /// Also gives the file that the options came from.
    fn options(&mut self, folder: &Path, script: Option<&Path>) -> (Options, Option<PathBuf>) {
        let Some(file) = Config::nearest(folder) else {
            return Default::default();
        };
        if !self.configs.contains_key(&file) {
            let config = self.collecting(|found| Config::read(&file, found));
            self.configs.insert(file.clone(), config);
        }
        (self.configs[&file].options(script), Some(file))
    }

    fn collecting<T>(&mut self, pass: impl FnOnce(&mut Diagnostics) -> T) -> T {
        let mut found = Diagnostics::default();
        let result = pass(&mut found);
        self.diagnostics.extend(found.into_sorted());
        result
    }
}
