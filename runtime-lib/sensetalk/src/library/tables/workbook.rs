//! Workbooks. A value only names the file: every use sees it as it then is.

use std::cell::RefCell;
use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::time::SystemTime;
use std::{fs, io};

use chrono::NaiveTime;
use reenact_core::walk::with_slashes;
use reenact_core::{Failure, Result, files};
use reenact_data::excel::{self, Address, Cell, Change, Sheet};

use super::worksheet::Worksheet;
use crate::builtins::take;
use crate::exception::Fault;
use crate::library::files::cause;
use crate::library::special::Missing;
use crate::value::{Date, Foreign, Props, Text};
use crate::{Context, Value};

#[derive(Clone)]
pub(super) struct Workbook {
    pub(super) path: PathBuf,
}

/// The size of a file, and when it was changed.
type Stamp = (u64, Option<SystemTime>);

/// The workbooks that were read.
#[derive(Default)]
struct Parsed {
    books: RefCell<HashMap<PathBuf, (Stamp, excel::Workbook)>>,
    warned: RefCell<HashSet<PathBuf>>,
}

impl Workbook {
    /// A workbook, or the path of one.
    pub(super) fn of(cx: &Context, value: &Value) -> Result<Self> {
        let value = cx.resolved(value)?;
        value.downcast().cloned().map_or_else(|| Ok(Self { path: cx.named_path(&value)? }), Ok)
    }

    pub(super) fn cannot(&self, cx: &Context, action: &str, why: &str) -> Failure {
        let why = why.split(" (os error").next().unwrap_or(why);
        cx.raise(Fault::Workbook, format!("cannot {action} \"{}\": {why}", self.path.display()))
    }

    fn read<T>(
        &self,
        cx: &Context,
        look: impl FnOnce(&mut excel::Workbook) -> reenact_data::Result<T>,
    ) -> Result<T> {
        let parsed = cx.extension::<Parsed>();
        let read = || {
            let found = fs::metadata(&self.path).map_err(|error| cause(&error))?;
            if !found.is_file() {
                return Err("it is not a file".to_owned());
            }
            let (stamp, mut books) =
                ((found.len(), found.modified().ok()), parsed.books.borrow_mut());
            let mut book = match books.remove(&self.path) {
                Some((old, book)) if old == stamp => book,
                _ => excel::Workbook::open(&self.path)?,
            };
            let seen = look(&mut book);
            books.insert(self.path.clone(), (stamp, book));
            seen
        };
        read().map_err(|why| self.cannot(cx, "read", &why))
    }

    pub(super) fn names(&self, cx: &Context) -> Result<Vec<String>> {
        self.read(cx, |book| Ok(book.names().map(str::to_owned).collect()))
    }

    pub(super) fn cells(&self, cx: &Context, sheet: &str) -> Result<Rc<Sheet>> {
        self.read(cx, |book| book.sheet(sheet))
    }

    /// By its name or its number. Without either, the first.
    pub(super) fn worksheet(&self, cx: &Context, which: &Value) -> Result<Worksheet> {
        let (names, which) = (self.names(cx)?, cx.resolved(which)?);
        let number = if which.is_empty() { Some(1.0) } else { cx.as_number(&which)? };
        let numbered = number
            .and_then(|number| (number as usize).checked_sub(1))
            .filter(|&it| it < names.len());
        let name = cx.text(&which)?;
        let position = self.read(cx, |book| match (&which, numbered) {
            (Value::Number(_), Some(position)) => Ok(position),
            _ => book.find(&name).or_else(|why| numbered.ok_or(why)),
        })?;
        Ok(Worksheet { book: self.clone(), name: names.get(position).cloned().unwrap_or_default() })
    }

    /// Keeps other runs from changing it until the value is dropped, and forgets what was read.
    pub(super) fn take_turn(&self, cx: &Context) -> Option<fs::File> {
        let turn = files::take_turn(&self.path);
        cx.extension::<Parsed>().books.borrow_mut().remove(&self.path);
        turn
    }

    /// The caller has taken its turn.
    pub(super) fn change(&self, cx: &Context, change: &Change) -> Result<()> {
        cx.extension::<Parsed>().books.borrow_mut().remove(&self.path);
        excel::change(&self.path, change).map_err(|why| self.cannot(cx, "change", &why))
    }

    pub(super) fn value(&self, cx: &Context, address: Address, cell: &Cell) -> Value {
        match cell {
            Cell::Empty => Value::EMPTY,
            Cell::Number(number) => (*number).into(),
            Cell::Text(text) | Cell::Error(text) => (**text).into(),
            Cell::Logical(truth) => (*truth).into(),
            Cell::Moment(moment) => Date::from_local(*moment, Date::INTERNATIONAL_TIME)
                .map_or_else(|| moment.to_string().into(), Value::from),
            Cell::Time(seconds) => {
                let (sign, whole) =
                    (if *seconds < 0.0 { "-" } else { "" }, seconds.abs().round() as u64);
                format!("{sign}{:02}:{:02}:{:02}", whole / 3600, whole / 60 % 60, whole % 60).into()
            }
            Cell::Uncalculated => {
                if cx.extension::<Parsed>().warned.borrow_mut().insert(self.path.clone()) {
                    cx.frame.warn(&format!(
                        "the formula in {address} of \"{}\" was never calculated, so it reads as \
                         empty; open and save the file in a spreadsheet program",
                        self.path.display()
                    ));
                }
                Value::EMPTY
            }
        }
    }
}

/// A date is stored as it prints: with or without its day, and its time.
pub(super) fn to_cell(cx: &Context, value: &Value) -> Result<Cell> {
    Ok(match cx.resolved(value)? {
        Value::Number(number) | Value::Seconds(number) => Cell::Number(number),
        Value::Logical(truth) => Cell::Logical(truth),
        Value::Date(date) => {
            let (moment, format) =
                (cx.local_time(&date)?.naive_local(), date.format.replace("%1", "%"));
            let shows =
                |codes: &str| codes.chars().any(|code| format.contains(&format!("%{code}")));
            match (shows("dejcx"), shows("HIcX")) {
                (true, true) => Cell::Moment(moment),
                (true, false) => Cell::Moment(moment.date().and_time(NaiveTime::MIN)),
                (false, true) => Cell::Time((moment.time() - NaiveTime::MIN).as_seconds_f64()),
                (false, false) => Cell::Text(cx.text(value)?.to_string()),
            }
        }
        other if other.is_blank() || other.downcast::<Missing>().is_some() => Cell::Empty,
        other => Cell::Text(cx.text(&other)?.to_string()),
    })
}

impl Foreign for Workbook {
    fn kind(&self) -> &'static str {
        "workbook"
    }

    fn text(&self, _: &Context) -> Result<Text> {
        Ok(with_slashes(&self.path).into())
    }

    fn properties(&self, cx: &Context) -> Result<Option<Props>> {
        let name = self.path.file_name().unwrap_or_default().to_string_lossy();
        Ok(Some(Props::from_iter([("name", (*name).into()), ("file", self.text(cx)?.into())])))
    }
}

pub fn workbook(cx: &Context, arguments: &[Value]) -> Result<Value> {
    let [path] = take(arguments);
    let book = Workbook::of(cx, path)?;
    book.names(cx)?;
    Ok(Value::foreign(book))
}

pub fn worksheet(cx: &Context, arguments: &[Value]) -> Result<Value> {
    let [book, which] = take(arguments);
    Workbook::of(cx, book)?.worksheet(cx, which).map(Value::foreign)
}

pub fn worksheet_names(cx: &Context, arguments: &[Value]) -> Result<Value> {
    let [book] = take(arguments);
    Ok(Value::list(Workbook::of(cx, book)?.names(cx)?.into_iter().map(Value::from)))
}

/// Also makes the workbook, if there is none.
pub fn new_worksheet(cx: &Context, arguments: &[Value]) -> Result<Value> {
    let [book, name] = take(arguments);
    let (book, name) = (Workbook::of(cx, book)?, cx.text(name)?.to_string());
    let create =
        |path: &Path| cx.creating(path, || excel::create(path, &name).map_err(io::Error::other));
    let _turn = book.take_turn(cx);
    match book.path.exists() {
        true => book.change(cx, &Change::AddSheet(&name))?,
        false => create(&book.path).map_err(|error| book.cannot(cx, "create", &cause(&error)))?,
    }
    Ok(Value::foreign(Worksheet { book, name }))
}
