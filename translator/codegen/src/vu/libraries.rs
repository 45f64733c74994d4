//! Finding and reading the libraries that a script declares.

use std::cell::RefCell;
use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};
use std::rc::Rc;

use reenact_core::walk::{absolute, with_slashes};
use reenact_syntax::vu::ast::{File, Name};
use reenact_syntax::{Diagnostics, Legacy, Source, vu};

use crate::lookup::{self, Place, identity, in_any_case};
use crate::translator::Script;

/// A script or a library, read.
pub(super) struct Unit {
    pub(super) source: Rc<Source>,
    /// Absolute, or `None` for a script that stands in a Rust file.
    pub(super) path: Option<PathBuf>,
    pub(super) file: File,
}

/// Each file is read once, so that its mistakes are reported once. `None` is one that has errors.
#[derive(Default)]
struct Read(RefCell<HashMap<PathBuf, Option<Rc<Unit>>>>);

/// The libraries whose statements have had their warning.
#[derive(Default)]
struct Warned(RefCell<HashSet<PathBuf>>);

fn parse(
    source: Rc<Source>,
    path: Option<&Path>,
    diagnostics: &mut Diagnostics,
) -> Option<Rc<Unit>> {
    let file = vu::check(&source, diagnostics)?;
    Some(Rc::new(Unit { source, path: path.map(absolute), file }))
}

pub(super) fn of_script(script: &Script<'_>, diagnostics: &mut Diagnostics) -> Option<Rc<Unit>> {
    let mut parse = || parse(script.source.clone(), script.path, diagnostics);
    let Some(path) = script.path else { return parse() };
    script.memory.get::<Read>().0.borrow_mut().entry(identity(path)).or_insert_with(parse).clone()
}

/// The script, then its libraries in the order in which they load. Gives `None` after an error.
pub(super) fn load(script: &Script<'_>, diagnostics: &mut Diagnostics) -> Option<Vec<Rc<Unit>>> {
    let (mut units, mut is_whole) = (Vec::new(), true);
    let mut seen: HashSet<_> = script.path.map(identity).into_iter().collect();
    let mut loaded = Some(of_script(script, diagnostics)?);
    let mut pending: Vec<(Rc<Unit>, Name)> = Vec::new();
    loop {
        if let Some(unit) = loaded.take() {
            pending
                .extend(unit.file.libraries.iter().rev().map(|name| (unit.clone(), name.clone())));
            units.push(unit);
        }
        let Some((declarer, name)) = pending.pop() else { return is_whole.then_some(units) };
        let places = places(script, &declarer);
        let found = places.iter().find_map(|place| Some((place, find(&place.folder, &name.text)?)));
        let Some((place, relative)) = found else {
            let error =
                declarer.source.error(name.span, format!("there is no library `{}`", name.text));
            diagnostics.push(error.hint(
                "a library is a file of that name, maybe with .vulib or .vu, beside this one or in \
                 a folder of --lib-path",
            ));
            is_whole = false;
            continue;
        };
        let path = place.folder.join(&relative);
        if seen.insert(identity(&path)) {
            let mut shown = place.shown.join(relative);
            if script.is_portable && shown.is_absolute() {
                shown = shown.file_name().unwrap_or_default().into();
            }
            loaded = library(script, &path, &with_slashes(&shown), diagnostics);
            is_whole &= loaded.is_some();
        }
    }
}

fn library(
    script: &Script<'_>,
    path: &Path,
    name: &str,
    diagnostics: &mut Diagnostics,
) -> Option<Rc<Unit>> {
    let read = || {
        let source = Source::read(path, name, Legacy::MacRoman, diagnostics)?;
        parse(Rc::new(source), Some(path), diagnostics)
    };
    let unit = script
        .memory
        .get::<Read>()
        .0
        .borrow_mut()
        .entry(identity(path))
        .or_insert_with(read)
        .clone()?;
    if let Some(action) = super::first_action(&unit.file.main)
        && script.memory.get::<Warned>().0.borrow_mut().insert(identity(path))
    {
        let message = "a library's statements outside its tasks are not run";
        diagnostics.push(unit.source.warning(action.clause.span, message));
    }
    Some(unit)
}

fn places(script: &Script<'_>, declarer: &Unit) -> Vec<Place> {
    let mut places = lookup::beside(script, &declarer.source, declarer.path.as_deref());
    places.extend(lookup::library_folders(script));
    places
}

/// The path from `folder` of the library `name`. As on a Mac, a first `:` is the folder itself, and
/// each further one in a row the folder above.
fn find(folder: &Path, name: &str) -> Option<PathBuf> {
    let parts = name.strip_prefix(':').unwrap_or(name).split(':');
    let name =
        Vec::from_iter(parts.map(|part| if part.is_empty() { ".." } else { part })).join("/");
    let candidates = ["", ".vulib", ".vu"].map(|ending| PathBuf::from(format!("{name}{ending}")));
    let in_any_case = candidates.iter().filter_map(|relative| in_any_case(folder, relative));
    candidates.iter().cloned().chain(in_any_case).find(|relative| folder.join(relative).is_file())
}
