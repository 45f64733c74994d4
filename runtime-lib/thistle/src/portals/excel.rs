//! The portal Excel, and a workbook that it has opened.

use std::cell::{OnceCell, RefCell};
use std::collections::{BTreeSet, HashSet};
use std::fs;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use reenact_core::walk::{absolute, has_extension};
use reenact_core::{Failure, Result, Run, files};
use reenact_data::excel::{self, Address, Cell, Sheet, SheetCells, Workbook};

use super::sheets::Sheets;
use super::{Opened, cannot};
use crate::remote::{Remote, Signature};
use crate::tree::Key;
use crate::{Context, Value};

struct Excel;

struct BookNode(Rc<Book>);

pub(super) struct Book {
    /// As the script wrote it.
    pub(super) name: String,
    path: PathBuf,
    /// `None` for a new one.
    source: Option<Source>,
    pub(super) pages: Vec<Page>,
    /// The file and line of the first change since it was saved.
    unsaved: RefCell<Option<(String, u32)>>,
    /// The lines that were warned of a formula.
    warned: RefCell<HashSet<(String, u32)>>,
}

/// The file as it was when it was opened.
struct Source {
    bytes: Rc<[u8]>,
    reader: RefCell<Workbook>,
}

/// A worksheet. It is read at its first use.
pub(super) struct Page {
    pub(super) name: Key,
    cells: OnceCell<RefCell<Sheet>>,
    changed: RefCell<BTreeSet<Address>>,
}

pub fn excel(_: &Context<'_>) -> Opened {
    Ok(Rc::new(Excel))
}

impl Remote for Excel {
    fn methods(&self) -> &[Signature] {
        &[("Connect", 1, 1), ("Create", 1, 1)]
    }

    fn call(&self, cx: &Context<'_>, method: &str, arguments: &[Value]) -> Result<Value> {
        let name = arguments[0].text(method)?.into_owned();
        let page = |name: &str| Page {
            name: Key::new(name),
            cells: OnceCell::new(),
            changed: RefCell::default(),
        };
        let (source, pages) = if method == "Create" {
            (None, vec![page("Sheet1")])
        } else {
            cx.note(|| format!("open {name}"));
            let bytes: Rc<[u8]> = fs::read(&name).map_err(|it| cannot("open", &name, it))?.into();
            let reader = Workbook::of(bytes.clone()).map_err(|it| cannot("open", &name, it))?;
            let pages = reader.names().map(page).collect();
            (Some(Source { bytes, reader: RefCell::new(reader) }), pages)
        };
        let (path, unsaved) = (absolute(Path::new(&name)), source.is_none().then(|| place(cx)));
        let (unsaved, warned) = (RefCell::new(unsaved), RefCell::default());
        let book = Book { name, path, source, pages, unsaved, warned };
        Ok(cx.world.keep(Rc::new(BookNode(Rc::new(book)))))
    }
}

fn place(cx: &Context<'_>) -> (String, u32) {
    (cx.frame.file().to_owned(), cx.frame.line())
}

impl Remote for BookNode {
    fn methods(&self) -> &[Signature] {
        &[("Save", 0, 1)]
    }

    fn attributes(&self, _: &Context<'_>) -> Result<Vec<Key>> {
        Ok(vec![Key::Word("WorkSheet")])
    }

    fn has(&self, _: &Context<'_>, key: &Key) -> Result<bool> {
        Ok(key.is("WorkSheet") || key.is("WorkSheets"))
    }

    fn get(&self, cx: &Context<'_>, key: &Key) -> Result<Option<Value>> {
        Ok(self.has(cx, key)?.then(|| Value::Remote(Rc::new(Sheets(self.0.clone())))))
    }

    fn call(&self, cx: &Context<'_>, method: &str, arguments: &[Value]) -> Result<Value> {
        let name = arguments.first().map(|name| name.text(method)).transpose()?;
        self.0.save(cx, name.as_deref()).map(|()| Value::default())
    }

    /// A subtree of it that the script still holds can yet be changed.
    fn is_open(&self) -> bool {
        self.0.unsaved.borrow().is_some() || Rc::strong_count(&self.0) > 1
    }

    fn close(&self, run: &Run) -> Result<()> {
        if let Some((file, line)) = self.0.unsaved.take() {
            let name = &self.0.name;
            let message = format!("the changes to \"{name}\" from here on were not saved by `Save`");
            run.console().log(&format!("{file}:{line}: warning: {message}"));
        }
        Ok(())
    }
}

impl Book {
    pub(super) fn cells(&self, page: usize) -> Result<&RefCell<Sheet>> {
        let Page { name, cells, .. } = &self.pages[page];
        if let Some(cells) = cells.get() {
            return Ok(cells);
        }
        let read = self.source.as_ref().map(|it| it.reader.borrow_mut().read_sheet(&name.text()));
        let sheet = read.transpose().map_err(|cause| cannot("read", &self.name, cause))?;
        Ok(cells.get_or_init(|| RefCell::new(sheet.unwrap_or_default())))
    }

    pub(super) fn store(&self, cx: &Context<'_>, page: usize, at: Address, cell: Cell) -> Result<()> {
        self.cells(page)?.borrow_mut().set(at, cell);
        self.pages[page].changed.borrow_mut().insert(at);
        self.unsaved.borrow_mut().get_or_insert_with(|| place(cx));
        Ok(())
    }

    /// Says once for each line that a formula's value may be out of date.
    pub(super) fn warn_of_formula(&self, cx: &Context<'_>, cell: impl FnOnce() -> String) {
        let is_changed = self.pages.iter().any(|page| !page.changed.borrow().is_empty());
        if is_changed && self.warned.borrow_mut().insert(place(cx)) {
            let fact = "holds a formula, which was not recalculated after the workbook changed";
            cx.frame.warn(&format!("{} {fact}", cell()));
        }
    }

    fn save(&self, cx: &Context<'_>, other: Option<&str>) -> Result<()> {
        let name = other.unwrap_or(&self.name);
        let path = other.map_or_else(|| self.path.clone(), |other| absolute(Path::new(other)));
        cx.note(|| format!("save {name}"));
        let refusal = |cause: String| cannot("save", name, cause);
        let original = self.source.as_ref().map(|source| &*source.bytes);
        let kept = original.filter(|bytes| excel::can_be_changed(bytes));
        let is_converted = original.is_some() && kept.is_none();
        if is_converted && path == self.path {
            let failure = refusal("only .xlsx and .xlsm can be changed".to_owned());
            return Err(Failure::hint(failure, "give `Save` the name of a new .xlsx file"));
        }
        let names = Vec::from_iter(self.pages.iter().map(|page| page.name.text()));
        let to_save = |(page, name)| Ok((name, self.cells_to_save(page, is_converted)?));
        let sheets = names.iter().map(|name| &**name).enumerate().map(to_save);
        let sheets: Vec<SheetCells> = sheets.collect::<Result<_>>()?;
        files::create_folder_of(&path).map_err(|error| refusal(error.to_string()))?;
        // What others have saved into the file since it was opened stays in it.
        let _turn = files::take_turn(&path);
        let latest = kept.filter(|_| path == self.path).and_then(|_| fs::read(&path).ok());
        excel::save_with(latest.as_deref().or(kept), &sheets, &path).map_err(refusal)?;
        if !has_extension(&path, &["xlsx", "xlsm"]) {
            cx.frame.warn(&format!("\"{name}\" was saved as .xlsx, whatever its name says"));
        }
        self.unsaved.take();
        Ok(())
    }

    fn cells_to_save(&self, page: usize, is_all: bool) -> Result<Vec<(Address, Cell)>> {
        let changed = self.pages[page].changed.borrow();
        if changed.is_empty() && !is_all {
            return Ok(Vec::new());
        }
        let sheet = self.cells(page)?.borrow();
        Ok(match is_all {
            true => sheet.cells().map(|(at, cell)| (at, cell.clone())).collect(),
            false => changed.iter().map(|&at| (at, sheet.get(at).clone())).collect(),
        })
    }
}
