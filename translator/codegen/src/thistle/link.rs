//! Finding and reading the usecases and interfaces that an artefact declares.

use std::cell::RefCell;
use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};
use std::rc::Rc;

use reenact_core::walk::{absolute, has_extension, with_slashes};
use reenact_syntax::thistle::ast::{Artefact, Declaration, External, Kind, Name};
use reenact_syntax::thistle::vocabulary::{self, MAKER, PORTALS};
use reenact_syntax::wording::{did_you_mean, one_of};
use reenact_syntax::{Diagnostic, Diagnostics, Source, thistle};

use crate::lookup::{self, Place, identity, in_any_case};
use crate::translator::Script;

/// A file, read.
pub(super) struct Unit {
    pub(super) source: Rc<Source>,
    /// Absolute, or `None` for a script that stands in a Rust file.
    pub(super) path: Option<PathBuf>,
    pub(super) artefact: Artefact,
}

pub(super) struct Linked {
    pub(super) unit: Rc<Unit>,
    /// One for each declaration.
    pub(super) attached: Vec<Attached>,
}

pub(super) enum Attached {
    /// By its position among the linked.
    Usecase(usize),
    /// With the settings that its interface gives it.
    Portal(Provider, Vec<(String, String)>),
}

pub(super) enum Provider {
    BuiltIn(&'static str),
    /// The Rust program has to lend one of this name.
    Lent(String),
}

/// Many packages share a file, whose mistakes are reported once.
#[derive(Default)]
struct Memory {
    /// `None` is a file that has errors.
    units: RefCell<HashMap<PathBuf, Option<Rc<Unit>>>>,
    reported: RefCell<HashSet<(String, String)>>,
}

struct Linker<'a> {
    script: &'a Script<'a>,
    diagnostics: &'a mut Diagnostics,
    memory: Rc<Memory>,
    linked: Vec<Linked>,
    positions: HashMap<PathBuf, usize>,
}

pub(super) fn kind_of(path: &Path) -> Option<Kind> {
    Kind::ALL.into_iter().find(|kind| has_extension(path, &[kind.extension()]))
}

pub(super) fn a(kind: Kind) -> String {
    let article = if matches!(kind, Kind::Package | Kind::Usecase) { "a" } else { "an" };
    format!("{article} {}", kind.word())
}

fn parse(source: Rc<Source>, path: Option<&Path>, found: &mut Diagnostics) -> Option<Rc<Unit>> {
    let check = if path.is_some() { thistle::check } else { thistle::check_inline };
    let artefact = check(&source, found)?;
    if let Some(due) = path.and_then(kind_of).filter(|&due| due != artefact.kind) {
        let (kind, ending) = (a(artefact.kind), due.extension());
        let message = format!("this is {kind}, but a .{ending} file holds {}", a(due));
        let hint = format!("the name of {kind}'s file ends in .{}", artefact.kind.extension());
        found.push(source.error(artefact.header.span, message).hint(hint));
        return None;
    }
    Some(Rc::new(Unit { source, path: path.map(absolute), artefact }))
}

/// The script, then all that it declares, at any remove. Gives `None` after an error.
pub(super) fn link(script: &Script<'_>, diagnostics: &mut Diagnostics) -> Option<Vec<Linked>> {
    let memory = script.memory.get::<Memory>();
    let mut read = || parse(script.source.clone(), script.path, diagnostics);
    let unit = match script.path.map(identity) {
        Some(path) => memory.units.borrow_mut().entry(path).or_insert_with(read).clone(),
        None => read(),
    }?;
    let positions = script.path.map(|path| (identity(path), 0)).into_iter().collect();
    let linked = vec![Linked { unit: unit.clone(), attached: Vec::new() }];
    let mut linker = Linker { script, diagnostics, memory, linked, positions };
    let mut is_whole = unit.artefact.external.is_none() || linker.portal(&unit).is_some();
    let mut next = 0;
    while let Some(unit) = linker.linked.get(next).map(|it| it.unit.clone()) {
        for declaration in &unit.artefact.declarations {
            let attached = linker.attached(&unit, declaration);
            is_whole &= attached.is_some();
            linker.linked[next].attached.extend(attached);
        }
        next += 1;
    }
    is_whole.then_some(linker.linked)
}

impl Linker<'_> {
    fn attached(&mut self, declarer: &Unit, declaration: &Declaration) -> Option<Attached> {
        let Declaration { kind, origin, .. } = declaration;
        let file = PathBuf::from(format!("{}.{}", origin.text.replace('.', "/"), kind.extension()));
        let places = self.places(declarer);
        let exact = places.iter().map(|place| (place, file.clone()));
        let loose = places.iter().filter_map(|it| Some((it, in_any_case(&it.folder, &file)?)));
        let found = exact.chain(loose).find(|(place, file)| place.folder.join(file).is_file());
        if let Some((place, file)) = found {
            let position = self.load(place, &file)?;
            return match kind {
                Kind::Interface => self.portal(&self.linked[position].unit.clone()),
                _ => Some(Attached::Usecase(position)),
            };
        }
        let makers = origin.text.split_once('.').filter(|it| it.0.eq_ignore_ascii_case(MAKER));
        let hint = match (kind, makers) {
            (Kind::Interface, Some((_, name))) => match vocabulary::portal(name) {
                Some(portal) => {
                    return Some(Attached::Portal(Provider::BuiltIn(portal.name), vec![]));
                }
                None => known_portals(name),
            },
            (Kind::Interface, None) if self.script.is_in_crate => {
                return Some(Attached::Portal(Provider::Lent(origin.text.clone()), Vec::new()));
            }
            _ => format!(
                "{} is sought beside the package, beside this file, and in the folders of THISTLE_PATH",
                with_slashes(&file)
            ),
        };
        let message = format!("there is no {} `{}`", kind.word(), origin.text);
        self.report(declarer.source.error(origin.span, message).hint(hint));
        None
    }

    fn places(&self, declarer: &Unit) -> Vec<Place> {
        let own = &self.linked[0].unit;
        let mut places = lookup::beside(self.script, &own.source, own.path.as_deref());
        places.extend(lookup::beside(self.script, &declarer.source, declarer.path.as_deref()));
        let listed = std::env::var_os("THISTLE_PATH").unwrap_or_default();
        let listed = std::env::split_paths(&listed).filter(|it| !it.as_os_str().is_empty());
        places.extend(listed.map(|shown| Place { folder: absolute(&shown), shown }));
        places.extend(lookup::library_folders(self.script));
        // Checked alone, it has no package. That is usually in a folder further up.
        if own.artefact.kind != Kind::Package {
            let Place { folder, shown } = &places[0];
            let mut shown = shown.clone();
            let above = Vec::from_iter(folder.ancestors().skip(1).map(|folder| {
                if shown.ends_with("..") || !shown.pop() {
                    shown.push("..");
                }
                Place { folder: folder.to_owned(), shown: shown.clone() }
            }));
            places.extend(above);
        }
        places
    }

    /// Gives the file's position among the linked.
    fn load(&mut self, place: &Place, file: &Path) -> Option<usize> {
        let path = place.folder.join(file);
        if let Some(&position) = self.positions.get(&identity(&path)) {
            return Some(position);
        }
        let is_local_fact = self.script.is_portable && place.shown.is_absolute();
        let name = with_slashes(&if is_local_fact { file.into() } else { place.shown.join(file) });
        let read = || {
            let source = Source::read(&path, &name, super::LANGUAGE.legacy, self.diagnostics)?;
            parse(Rc::new(source), Some(&path), self.diagnostics)
        };
        let unit =
            self.memory.units.borrow_mut().entry(identity(&path)).or_insert_with(read).clone()?;
        self.positions.insert(identity(&path), self.linked.len());
        self.linked.push(Linked { unit, attached: Vec::new() });
        Some(self.linked.len() - 1)
    }

    /// The portal that `interface` describes.
    fn portal(&mut self, interface: &Unit) -> Option<Attached> {
        let (External { portal: name, settings }, source) =
            (interface.artefact.external.as_ref()?, &interface.source);
        let presets = settings.iter().map(|(name, value)| (name.text.clone(), value.clone()));
        let Some(portal) = vocabulary::portal(&name.text) else {
            let message = format!("there is no portal `{}`", name.text);
            if self.script.is_portable {
                let hint = "lend one of that name in prepare.rs, by `script.portal`";
                self.report(source.warning(name.span, message).hint(hint));
            } else if !self.script.is_in_crate {
                self.report(source.error(name.span, message).hint(known_portals(&name.text)));
                return None;
            }
            return Some(Attached::Portal(Provider::Lent(name.text.clone()), presets.collect()));
        };
        let is_unknown = |name: &&Name| !portal.settings.contains(&name.text.as_str());
        let unknown = Vec::from_iter(settings.iter().map(|it| &it.0).filter(is_unknown));
        for Name { text, span } in &unknown {
            let hint = match portal.settings {
                [] => "it has none".to_owned(),
                all => format!("a setting of it is {}", one_of(all)),
            };
            let message = format!("the portal {} has no setting `{text}`", portal.name);
            self.report(source.error(*span, message).hint(hint));
        }
        unknown
            .is_empty()
            .then(|| Attached::Portal(Provider::BuiltIn(portal.name), presets.collect()))
    }

    fn report(&mut self, diagnostic: Diagnostic) {
        let key = (diagnostic.place(), diagnostic.message.clone());
        if !self.diagnostics.is_full() && self.memory.reported.borrow_mut().insert(key) {
            self.diagnostics.push(diagnostic);
        }
    }
}

fn known_portals(name: &str) -> String {
    let names = Vec::from_iter(PORTALS.iter().map(|portal| portal.name));
    did_you_mean(name, names.iter().copied())
        .unwrap_or_else(|| format!("a built-in portal is {}", one_of(&names)))
}
