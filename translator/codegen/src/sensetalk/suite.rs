//! The scripts around the one that is translated, read only as they are asked for.

use std::cell::{OnceCell, RefCell};
use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::path::{Path, PathBuf};
use std::rc::Rc;

use proc_macro2::Ident;
use reenact_core::walk::{absolute, files_under, has_extension, with_slashes};
use reenact_syntax::sensetalk::ast::{self, HandlerKind};
use reenact_syntax::sensetalk::builtins::Kind;
use reenact_syntax::sensetalk::{self, Broken};
use reenact_syntax::{Diagnostic, Diagnostics, Severity, Source};

use super::callers::Callers;
use super::layout::Layout;
use super::needs::Needs;
use super::{LANGUAGE, RESERVED, call, suite_info};
use crate::language::Companion;
use crate::names::Names;

/// The suites that one translator has met, by their folder of scripts.
#[derive(Default)]
pub(super) struct Suites(RefCell<HashMap<PathBuf, Rc<Suite>>>);

/// An Eggplant suite with its helpers, or else the folder of a script.
pub(super) struct Suite {
    /// Its own folder of scripts, then each helper suite's.
    pub(super) folders: Vec<PathBuf>,
    pub(super) has_scripts_folder: bool,
    /// The folder that scripts are named from in messages.
    pub(super) base: PathBuf,
    /// The entries of each folder that was looked into, by their names in lower case.
    listings: RefCell<HashMap<PathBuf, Rc<BTreeMap<String, PathBuf>>>>,
    files: RefCell<HashMap<PathBuf, Rc<File>>>,
    modules: RefCell<Names<'static>>,
    everything: OnceCell<Vec<Rc<File>>>,
    pub(super) callers: Callers,
    pub(super) layout: Layout,
}

/// A parsed script, with the Rust names of its parts.
pub(super) struct File {
    pub(super) path: PathBuf,
    /// Which of the suite's folders holds it.
    pub(super) suite: usize,
    /// Its path below that folder, without the extension.
    pub(super) name: String,
    pub(super) source: Rc<Source>,
    pub(super) script: ast::Script,
    pub(super) module: Ident,
    /// For each handler, then for the initial one and for the properties.
    pub(super) functions: Vec<Ident>,
    /// For each handler, then for the initial one.
    pub(super) may_give_reference: Vec<bool>,
    pub(super) names: Names<'static>,
    /// The handlers of each name, which is in lower case.
    positions: HashMap<String, Vec<usize>>,
    needs: OnceCell<Needs>,
    /// What is wrong with it, until that is reported.
    pub(super) warnings: RefCell<Vec<Diagnostic>>,
    is_sound: bool,
    pub(super) companion: OnceCell<Rc<Companion>>,
}

impl Suites {
    /// The suite of a script that lies at `path` and is called `name`.
    pub(super) fn around(
        &self,
        path: &Path,
        name: &str,
        diagnostics: &mut Diagnostics,
    ) -> Rc<Suite> {
        let is_scripts = |folder: &&Path| folder.file_name().is_some_and(|it| it == "Scripts");
        let scripts_folder = path.ancestors().skip(1).find(is_scripts);
        let folder = scripts_folder.or(path.parent()).unwrap_or(path);
        let new = || {
            let root = scripts_folder.and_then(Path::parent);
            let helpers = root.map(|root| suite_info::helper_folders(root, diagnostics));
            let named_from = path.ancestors().find(|base| absolute(&base.join(name)) == path);
            Rc::new(Suite {
                folders: [vec![folder.to_owned()], helpers.unwrap_or_default()].concat(),
                has_scripts_folder: scripts_folder.is_some(),
                base: match named_from {
                    _ if Path::new(name).is_absolute() => PathBuf::new(),
                    Some(base) if !name.contains("..") => base.to_owned(),
                    _ => absolute(Path::new(".")),
                },
                listings: RefCell::default(),
                files: RefCell::default(),
                modules: RefCell::new(Names::reserving(&["reenact", "std", "core"])),
                everything: OnceCell::new(),
                callers: Callers::default(),
                layout: Layout::default(),
            })
        };
        self.0.borrow_mut().entry(folder.to_owned()).or_insert_with(new).clone()
    }
}

impl Suite {
    /// A script that the user named, in which a broken handler is an error.
    pub(super) fn main(
        &self,
        path: &Path,
        source: &Rc<Source>,
        diagnostics: &mut Diagnostics,
    ) -> Rc<File> {
        let known = self.files.borrow().get(path).cloned();
        known.filter(|file| file.is_sound && file.source.name() == source.name()).unwrap_or_else(
            || {
                let script = sensetalk::parse_script(source, Broken::Refuse, diagnostics);
                self.add(path, source.clone(), script, Vec::new())
            },
        )
    }

    /// A script in which a broken handler is only a warning.
    pub(super) fn neighbour(&self, path: &Path) -> Rc<File> {
        let known = self.files.borrow().get(path).cloned();
        known.unwrap_or_else(|| {
            let (name, mut found) = (self.shown(path), Diagnostics::default());
            let source = Source::read(path, &name, LANGUAGE.legacy, &mut found);
            let unreadable = source.is_none();
            let source = Rc::new(source.unwrap_or_else(|| Source::new(name, "")));
            let mut script = sensetalk::parse_script(&source, Broken::Defer, &mut found);
            let as_warning = |found| Diagnostic { severity: Severity::Warning, ..found };
            let warnings: Vec<_> = found.into_sorted().into_iter().map(as_warning).collect();
            if let Some(why) = warnings.first().filter(|_| unreadable) {
                script.initial.fault = Some(ast::Fault { line: 1, message: why.message.clone() });
            }
            self.add(path, source, script, warnings)
        })
    }

    fn add(
        &self,
        path: &Path,
        source: Rc<Source>,
        script: ast::Script,
        warnings: Vec<Diagnostic>,
    ) -> Rc<File> {
        let suite = self.folders.iter().position(|folder| path.starts_with(folder)).unwrap_or(0);
        let name = with_slashes(
            &path.strip_prefix(&self.folders[suite]).unwrap_or(path).with_extension(""),
        );
        let earlier = self.files.borrow().get(path).map(|file| file.module.clone());
        let module = earlier.unwrap_or_else(|| self.modules.borrow_mut().fresh(&name));
        let mut names = Names::reserving(RESERVED);
        let (initial, properties) = (names.fresh("main"), names.fresh("properties"));
        let handlers = script.handlers.iter().map(|handler| match handler.kind {
            HandlerKind::GetProp => names.fresh(&format!("get {}", handler.name)),
            HandlerKind::SetProp => names.fresh(&format!("set {}", handler.name)),
            _ => names.fresh(&handler.name),
        });
        let functions = handlers.chain([initial, properties]).collect();
        let all = script.handlers.iter().chain([&script.initial]);
        let may_give_reference = all.map(call::may_give_reference).collect();
        let mut positions: HashMap<_, Vec<_>> = HashMap::new();
        for (position, handler) in script.handlers.iter().enumerate() {
            positions.entry(handler.name.to_lowercase()).or_default().push(position);
        }
        let (is_sound, warnings) = (warnings.is_empty(), RefCell::new(warnings));
        let (path, needs, companion) = (path.to_owned(), OnceCell::new(), OnceCell::new());
        let file = File {
            path,
            suite,
            name,
            source,
            script,
            module,
            functions,
            may_give_reference,
            names,
            positions,
            needs,
            warnings,
            is_sound,
            companion,
        };
        let file = Rc::new(file);
        self.files.borrow_mut().insert(file.path.clone(), file.clone());
        file
    }

    pub(super) fn shown(&self, path: &Path) -> String {
        way(&self.base, path)
    }

    fn listing(&self, folder: &Path) -> Rc<BTreeMap<String, PathBuf>> {
        let list = || {
            let mut paths: Vec<_> =
                folder.read_dir().into_iter().flatten().flatten().map(|it| it.path()).collect();
            paths.sort_by(|a, b| b.cmp(a));
            let key = |path: &Path| Some(path.file_name()?.to_str()?.to_lowercase());
            let entries = paths.into_iter().filter_map(|path| Some((key(&path)?, path)));
            Rc::new(entries.filter(|(name, _)| !name.starts_with('.')).collect())
        };
        self.listings.borrow_mut().entry(folder.to_owned()).or_insert_with(list).clone()
    }

    /// Each folder in which `name` may lie, as the runtime will search, and its last part.
    fn candidates(&self, name: &str, caller: &File) -> (Vec<PathBuf>, String) {
        let name = name.to_lowercase().replace('\\', "/");
        let name = [".script", ".st"].iter().find_map(|it| name.strip_suffix(it)).unwrap_or(&name);
        let (way, last) =
            name.trim_end_matches('/').rsplit_once('/').unwrap_or(("", name.trim_end_matches('/')));
        let beside = caller.path.parent().map(|folder| (folder, &self.folders[caller.suite]));
        let starts = beside.into_iter().chain(self.folders.iter().map(|top| (&**top, top)));
        let follow = |(start, top): (&Path, &PathBuf)| {
            way.split('/').try_fold(start.to_owned(), |folder, part| match part {
                "" | "." => Some(folder),
                ".." => folder.parent().filter(|up| up.starts_with(top)).map(Path::to_owned),
                _ => self.listing(&folder).get(part).cloned(),
            })
        };
        (starts.filter_map(follow).collect(), last.to_owned())
    }

    /// The script file that `caller` means by `name`.
    pub(super) fn file_named(&self, name: &str, caller: &File) -> Option<Rc<File>> {
        let by_path = Path::new(name).is_absolute().then(|| {
            let paths = ["", ".script", ".st"]
                .map(|ending| absolute(Path::new(&format!("{name}{ending}"))));
            paths
                .into_iter()
                .find(|path| has_extension(path, LANGUAGE.extensions) && path.is_file())
        });
        let (folders, last) = self.candidates(name, caller);
        let by_name = || {
            folders.iter().find_map(|folder| {
                let listing = self.listing(folder);
                let mut paths = LANGUAGE
                    .extensions
                    .iter()
                    .filter_map(|it| listing.get(&format!("{last}.{it}")));
                paths.find(|path| path.is_file()).cloned()
            })
        };
        by_path.flatten().or_else(by_name).map(|path| self.neighbour(&path))
    }

    /// The script of that name, or else those of the folder.
    fn files_named(&self, name: &str, caller: &File) -> Vec<Rc<File>> {
        self.file_named(name, caller).map(|file| vec![file]).unwrap_or_else(|| {
            let (folders, last) = self.candidates(name, caller);
            let named =
                folders.iter().filter_map(|folder| self.listing(folder).get(&last).cloned());
            named.map(|folder| self.files_in(&folder)).find(|it| !it.is_empty()).unwrap_or_default()
        })
    }

    pub(super) fn has_script(&self, name: &str, caller: &File) -> bool {
        name.eq_ignore_ascii_case(caller.stem()) || !self.files_named(name, caller).is_empty()
    }

    fn paths_in(&self, folder: &Path) -> Vec<PathBuf> {
        let is_script = |it: &&PathBuf| has_extension(it, LANGUAGE.extensions) && it.is_file();
        self.listing(folder).values().filter(is_script).cloned().collect()
    }

    fn files_in(&self, folder: &Path) -> Vec<Rc<File>> {
        self.paths_in(folder).iter().map(|path| self.neighbour(path)).collect()
    }

    /// Where all of its scripts and its helpers' lie.
    pub(super) fn all_paths(&self) -> Vec<PathBuf> {
        let under = |top: &PathBuf| match files_under(top, LANGUAGE.extensions) {
            Ok(paths) => {
                // A suite that lies below a loose script keeps its scripts to itself.
                let is_own =
                    |path: &&PathBuf| !path.ancestors().any(|it| has_extension(it, &["suite"]));
                let paths = paths.iter().filter(is_own).map(|path| top.join(path));
                paths.filter(|path| path.is_file()).collect()
            }
            // A subfolder that cannot be read does not hide the scripts beside it.
            Err(_) => self.paths_in(top),
        };
        self.folders.iter().flat_map(under).collect()
    }

    pub(super) fn everything(&self) -> &[Rc<File>] {
        self.everything
            .get_or_init(|| self.all_paths().iter().map(|it| self.neighbour(it)).collect())
    }

    /// The scripts whose handlers `file` is likely to count on.
    pub(super) fn surroundings(&self, file: &File) -> Vec<Rc<File>> {
        match self.has_scripts_folder {
            true => self.everything().to_vec(),
            false => {
                let named = file.needs().names.iter().flat_map(|name| self.files_named(name, file));
                named.chain(self.files_in(&self.folders[0])).collect()
            }
        }
    }

    /// `main` and every script that a run of it may reach.
    pub(super) fn reach(&self, main: &Rc<File>) -> Vec<Rc<File>> {
        let (mut reached, mut seen) = (vec![main.clone()], BTreeSet::from([main.path.clone()]));
        let (mut by_names, mut by_texts, mut has_computed_receiver) = (0, 0, false);
        let mut has_everything = false;
        loop {
            let mut found = Vec::new();
            if let Some(file) = reached.get(by_names) {
                let needs = file.needs();
                let names = needs.names.iter().chain(&needs.tests);
                found.extend(names.flat_map(|name| self.files_named(name, file)));
                if !has_everything && (needs.every_script || !needs.messages.is_empty()) {
                    let wanted =
                        |other: &&Rc<File>| needs.every_script || other.may_take(&needs.messages);
                    found.extend(self.everything().iter().filter(wanted).cloned());
                    has_everything = needs.every_script;
                }
                has_computed_receiver |= needs.has_computed_receiver || needs.every_script;
                by_names += 1;
            } else if let Some(file) = reached.get(by_texts).filter(|_| has_computed_receiver) {
                found.extend(file.needs().texts.iter().flat_map(|it| self.files_named(it, file)));
                by_texts += 1;
            } else {
                return reached;
            }
            reached.extend(found.into_iter().filter(|file| seen.insert(file.path.clone())));
        }
    }
}

/// The way to `path` from the folder `from`.
pub(super) fn way(from: &Path, path: &Path) -> String {
    let mut ancestors = from.ancestors().enumerate();
    let below = ancestors.find_map(|(ups, folder)| Some((ups, path.strip_prefix(folder).ok()?)));
    let (ups, rest) = below.unwrap_or((0, path));
    "../".repeat(ups) + &with_slashes(rest)
}

impl File {
    pub(super) fn needs(&self) -> &Needs {
        self.needs.get_or_init(|| Needs::of(&self.script))
    }

    /// What its initial handler answers to.
    pub(super) fn stem(&self) -> &str {
        self.name.rsplit('/').next().unwrap_or(&self.name)
    }

    pub(super) fn has_initial(&self) -> bool {
        !self.script.initial.body.is_empty() || self.script.initial.fault.is_some()
    }

    /// The position of the handler for a message. One of its own kind beats a generic one.
    pub(super) fn handler_for(&self, name: &str, kind: Kind) -> Option<usize> {
        let own = if kind == Kind::Command { HandlerKind::Command } else { HandlerKind::Function };
        let namesakes = self.positions.get(&name.to_lowercase())?;
        [own, HandlerKind::Generic].into_iter().find_map(|wanted| {
            namesakes.iter().copied().find(|&it| self.script.handlers[it].kind == wanted)
        })
    }

    /// The position of what runs when the script is called by its own name.
    pub(super) fn entry(&self, kind: Kind) -> Option<usize> {
        self.handler_for(self.stem(), kind)
            .or(self.has_initial().then_some(self.script.handlers.len()))
    }

    pub(super) fn handler(&self, position: usize) -> &ast::Handler {
        self.script.handlers.get(position).unwrap_or(&self.script.initial)
    }

    /// Whether it could be the receiver of one of `messages`: by a handler, by a helper, or as a
    /// handler of its folder.
    fn may_take(&self, messages: &BTreeSet<String>) -> bool {
        let names = self.script.handlers.iter().map(|handler| &*handler.name).chain([self.stem()]);
        let is_catch_all = |name: &str| name == "<any>" || name == "undeliveredmessage";
        self.script.properties.is_some()
            || names
                .map(str::to_lowercase)
                .any(|name| is_catch_all(&name) || messages.contains(&name))
    }
}
