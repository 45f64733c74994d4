//! The scripts of a run, and finding one by its name.

use std::cell::{Cell, OnceCell, RefCell};
use std::collections::{BTreeMap, HashMap};
use std::path::{Path, PathBuf};
use std::rc::Rc;

use reenact_core::walk::{absolute, with_slashes};
use reenact_core::{Result, Run};
use reenact_syntax::wording;

use super::{Code, Script, ScriptObject, stem};
use crate::evaluate::Parsed;
use crate::search::folded;
use crate::{Context, Dialect, Value};

/// The surroundings that a script was translated in.
#[derive(Clone, Copy, Default)]
pub struct Suite {
    scripts: &'static [&'static Script],
    has_scripts_folder: bool,
    helpers: &'static [&'static str],
    base: Option<&'static str>,
}

impl Suite {
    /// The scripts that the main one can reach.
    pub fn of(scripts: &'static [&'static Script]) -> Self {
        Self { scripts, ..Self::default() }
    }

    /// For scripts that lie under a folder called `Scripts`, as those of an Eggplant suite do.
    pub fn with_scripts_folder(self) -> Self {
        Self { has_scripts_folder: true, ..self }
    }

    /// The folders of its helper suites, by their paths from its own.
    pub fn helped_by(self, helpers: &'static [&'static str]) -> Self {
        Self { helpers, ..self }
    }

    /// The folder that the scripts' file names start from, for a script that asks where it is.
    pub fn translated_in(self, base: &'static str) -> Self {
        Self { base: Some(base), ..self }
    }

    pub fn start(self, run: &Run, main: &'static Script) -> Result<()> {
        let usual = if self.has_scripts_folder { Dialect::Current } else { Dialect::Of2011 };
        Context::start(run, usual, Scripts::new(self, main), &|cx| cx.script_object(main))
    }
}

/// A helper suite's number, and a path in lower case below its folder of scripts.
type Key = (usize, String);

pub(crate) struct Scripts {
    suite: Suite,
    pub(crate) main: &'static Script,
    by_name: OnceCell<BTreeMap<Key, &'static Script>>,
    /// By the address of the script.
    files: RefCell<BTreeMap<usize, Rc<ScriptObject>>>,
    folders: RefCell<BTreeMap<Key, Rc<ScriptObject>>>,
    /// The `script` properties that have been parsed, by their text.
    parsed: RefCell<HashMap<String, Rc<Parsed>>>,
    /// Something may now take a message before the script that it is sent to: a front script, an
    /// early helper, or text that was stored in a script file's `script` property.
    pub(crate) has_interceptors: Cell<bool>,
    /// Something may now take a message before a built-in: those, a helper or a back script.
    pub(crate) has_bystanders: Cell<bool>,
}

impl Scripts {
    pub(crate) fn new(suite: Suite, main: &'static Script) -> Self {
        let (by_name, files, folders, parsed, has_interceptors, has_bystanders) =
            Default::default();
        Self { suite, main, by_name, files, folders, parsed, has_interceptors, has_bystanders }
    }

    /// Ends direct calls for the rest of the run, as far as they might now pass a handler by.
    pub(crate) fn note_listeners(&self, before: bool, after: bool) {
        self.has_interceptors.update(|has| has | before);
        self.has_bystanders.update(|has| has | before | after);
    }

    pub(crate) fn parsed(&self, text: &str) -> Rc<Parsed> {
        const MOST_KEPT: usize = 1000;
        let mut parsed = self.parsed.borrow_mut();
        if let Some(known) = parsed.get(text) {
            return known.clone();
        }
        if parsed.len() == MOST_KEPT {
            parsed.clear();
        }
        parsed.entry(text.to_owned()).or_insert(Rc::new(Parsed::from_property(text))).clone()
    }

    /// The absolute path of a script's file.
    pub(crate) fn long_id(&self, file: &str) -> String {
        with_slashes(&absolute(&Path::new(self.suite.base.unwrap_or("")).join(file)))
    }

    /// The folder that holds `Scripts`, or else the main script.
    pub(crate) fn suite_folder(&self) -> PathBuf {
        let depth = self.main.name.split('/').count() + usize::from(self.suite.has_scripts_folder);
        let main = self.long_id(self.main.file);
        Path::new(&main).ancestors().nth(depth).unwrap_or(Path::new("/")).to_owned()
    }

    pub(crate) fn helper_suites(&self) -> &'static [&'static str] {
        self.suite.helpers
    }

    pub(crate) fn has_scripts_folder(&self) -> bool {
        self.suite.has_scripts_folder
    }

    pub(crate) fn advice(&self, name: &str) -> String {
        let names = self.by_name().values().flat_map(|script| [script.name, stem(script.name)]);
        wording::did_you_mean(name, names).unwrap_or_else(|| {
            "scripts are found at translation, in the main script's folder or suite".to_owned()
        })
    }

    fn by_name(&self) -> &BTreeMap<Key, &'static Script> {
        self.by_name.get_or_init(|| {
            let scripts = self.suite.scripts.iter().rev().copied().chain([self.main]);
            scripts.map(|script| ((script.suite, folded(script.name)), script)).collect()
        })
    }

    /// Where `name` may be: beside the caller, among the suite's scripts, then in each helper suite.
    fn candidates(&self, name: &str, caller: &Script) -> Vec<Key> {
        let name = folded(name).replace('\\', "/");
        let name = [".script", ".st"].iter().find_map(|it| name.strip_suffix(it)).unwrap_or(&name);
        let beside = folded(&caller.name[..caller.name.len() - stem(caller.name).len()]);
        let last_suite = self.by_name().last_key_value().map_or(0, |((suite, _), _)| *suite);
        let folders = [(caller.suite, &*beside)].into_iter();
        let folders = folders.chain((0..=last_suite).map(|suite| (suite, "")));
        folders.filter_map(|(suite, folder)| Some((suite, join(folder, name)?))).collect()
    }

    fn file_named(&self, name: &str, caller: &Script) -> Option<&'static Script> {
        let is_it = |script: &&&Script| self.long_id(script.file) == name;
        let by_path = Path::new(name).is_absolute().then(|| self.by_name().values().find(is_it));
        let by_name = || self.candidates(name, caller).iter().find_map(|it| self.by_name().get(it));
        by_path.flatten().or_else(by_name).copied()
    }

    /// A folder's key, the name of its file and the scripts that lie directly in it.
    fn folder_named(&self, name: &str, caller: &Script) -> Option<(Key, String, Code)> {
        self.candidates(name, caller).into_iter().find_map(|(suite, folder)| {
            let prefix = format!("{folder}/");
            let below = self.by_name().range((suite, prefix.clone())..);
            let below = below.take_while(|(key, _)| key.0 == suite && key.1.starts_with(&prefix));
            let own = below.filter(|(key, _)| !key.1[prefix.len()..].contains('/'));
            let scripts: Rc<[_]> = own.map(|(_, script)| *script).collect();
            let file = scripts.first()?.file.rsplit_once('/').map_or(".", |(folder, _)| folder);
            Some(((suite, folder), file.to_owned(), Code::Folder(scripts)))
        })
    }
}

/// Scripts that help each other would otherwise keep each other alive.
impl Drop for Scripts {
    fn drop(&mut self) {
        let objects = self.files.get_mut().values().chain(self.folders.get_mut().values());
        objects.for_each(|object| drop(object.properties.take()));
    }
}

/// `None` if the path leaves the folder of scripts.
fn join(folder: &str, path: &str) -> Option<String> {
    let mut parts = Vec::new();
    for part in folder.split('/').chain(path.split('/')) {
        match part {
            "" | "." => {}
            ".." => _ = parts.pop()?,
            _ => parts.push(part),
        }
    }
    Some(parts.join("/")).filter(|_| !path.is_empty())
}

impl Context<'_> {
    /// The folder of the running suite, which holds its `Resources` and `Images`.
    pub(crate) fn suite_folder(&self) -> PathBuf {
        self.state.scripts.suite_folder()
    }

    pub(crate) fn script_object(&self, script: &'static Script) -> Result<Rc<ScriptObject>> {
        let (files, key) = (&self.state.scripts.files, std::ptr::from_ref(script).addr());
        if let Some(known) = files.borrow().get(&key) {
            return Ok(known.clone());
        }
        let object = Rc::new(ScriptObject::new(Code::Compiled(script), script.file.to_owned()));
        files.borrow_mut().insert(key, object.clone());
        self.load(object).inspect_err(|_| _ = files.borrow_mut().remove(&key))
    }

    /// The script file, or else the folder of scripts, that this handler means by `name`.
    pub(crate) fn script_named(&self, name: &str) -> Result<Option<Rc<ScriptObject>>> {
        const LONGEST_PATH: usize = 4096;
        let scripts = &self.state.scripts;
        if name.len() > LONGEST_PATH {
            return Ok(None);
        }
        if let Some(script) = scripts.file_named(name, self.script) {
            return self.script_object(script).map(Some);
        }
        let is_it = |folder: &&Rc<ScriptObject>| scripts.long_id(folder.file()) == name;
        if let Some(by_path) = scripts.folders.borrow().values().find(is_it) {
            return Ok(Some(by_path.clone()));
        }
        let Some((key, file, code)) = scripts.folder_named(name, self.script) else {
            return Ok(None);
        };
        if let Some(known) = scripts.folders.borrow().get(&key) {
            return Ok(Some(known.clone()));
        }
        let object = Rc::new(ScriptObject::new(code, file));
        scripts.folders.borrow_mut().insert(key, object.clone());
        self.load(object).map(Some)
    }

    /// Gives a new object the properties that its script declares.
    pub(crate) fn load(&self, object: Rc<ScriptObject>) -> Result<Rc<ScriptObject>> {
        let me = Value::Script(object.clone());
        let declared = self.deliver_to(&me, "properties", &|message| {
            object.code.declared_properties(self, message)
        })?;
        self.set_script_properties(&object, &declared)?;
        Ok(object)
    }

    pub(crate) fn set_script_properties(&self, script: &ScriptObject, new: &Value) -> Result<()> {
        let props = self.props(new)?;
        let is_intercepted = !props.helpers(true).is_empty() || props.get("script").is_some();
        self.state.scripts.note_listeners(is_intercepted, !props.helpers(false).is_empty());
        script.properties.replace(props);
        Ok(())
    }
}
