//! Which scripts of an Eggplant suite are only there for others to call.

use std::cell::{Cell, OnceCell};
use std::collections::HashSet;
use std::path::PathBuf;
use std::rc::Rc;

use reenact_syntax::sensetalk::builtins::Kind;
use reenact_syntax::{Diagnostics, Source};

use super::LANGUAGE;
use super::suite::{File, Suite};

/// For this many scripts, searching the suite's text is quicker than parsing all of it.
const MOST_SEARCHES: usize = 32;

#[derive(Default)]
pub(super) struct Callers {
    searches: Cell<usize>,
    /// Each script's path, and the [`letters`] of its text.
    texts: OnceCell<Vec<(PathBuf, String)>>,
    all_called: OnceCell<HashSet<PathBuf>>,
}

/// In lower case, and without what may stand between the pieces of a name that is joined.
fn letters(text: &str) -> String {
    text.chars().flat_map(char::to_lowercase).filter(char::is_ascii_alphanumeric).collect()
}

impl Suite {
    /// A script is a library if it has nothing to run, needs arguments, or is called by another.
    pub(super) fn is_library(&self, file: &File) -> bool {
        let entry = file.entry(Kind::Command).map(|position| file.handler(position));
        entry.is_none_or(|it| it.parameters.iter().any(|it| it.default.is_none()))
            || self.is_called(file)
    }

    fn is_called(&self, file: &File) -> bool {
        let Callers { searches, texts, all_called } = &self.callers;
        if searches.replace(searches.get() + 1) >= MOST_SEARCHES {
            let called = || self.everything().iter().flat_map(|it| self.called_by(it)).collect();
            return all_called.get_or_init(called).contains(&file.path);
        }
        let read = |path: PathBuf| {
            let source = Source::read(&path, "", LANGUAGE.legacy, &mut Diagnostics::default())?;
            Some((path, letters(source.text())))
        };
        let texts = texts.get_or_init(|| self.all_paths().into_iter().filter_map(read).collect());
        let name = letters(file.stem());
        let mut mentions = texts.iter().filter(|(_, text)| text.contains(&name));
        mentions.any(|(path, _)| self.called_by(&self.neighbour(path)).contains(&file.path))
    }

    fn called_by(&self, caller: &Rc<File>) -> Vec<PathBuf> {
        let callees = caller.needs().names.iter().filter_map(|name| self.file_named(name, caller));
        callees.map(|it| it.path.clone()).filter(|path| *path != caller.path).collect()
    }
}
