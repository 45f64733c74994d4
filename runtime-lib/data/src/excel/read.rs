//! Reading workbooks, with calamine.

use std::fs;
use std::io::Cursor;
use std::panic::{self, AssertUnwindSafe};
use std::path::Path;
use std::rc::Rc;

use calamine::{Data, Reader, Sheets};
use chrono::{NaiveDate, NaiveTime};

use super::{Address, Cell, Sheet, package};
use crate::Result;

/// A workbook as it was when it was opened. A sheet is parsed at its first use.
pub struct Workbook {
    source: Sheets<Cursor<Rc<[u8]>>>,
    sheets: Vec<(String, Option<Rc<Sheet>>)>,
}

impl Workbook {
    pub fn open(path: &Path) -> Result<Self> {
        Self::of(fs::read(path).map_err(|error| error.to_string())?.into())
    }

    pub fn of(bytes: Rc<[u8]>) -> Result<Self> {
        let is_archive = bytes.starts_with(b"PK");
        if is_archive {
            package::open(&bytes)?;
        } else if !bytes.starts_with(b"\xd0\xcf\x11\xe0") {
            return Err("it is not an Excel workbook, whatever its name says".to_owned());
        }
        let bytes = Cursor::new(bytes);
        let source = guarded(|| {
            calamine::open_workbook_auto_from_rs(bytes.clone()).map_err(|_| {
                // The reader for the usual format knows what is wrong.
                match calamine::Xlsx::new(bytes).err() {
                    Some(calamine::XlsxError::Password) => "it has a password".to_owned(),
                    Some(error) if is_archive => damaged(error),
                    _ => "it is damaged, or has a password".to_owned(),
                }
            })
        })?;
        let sheets = source.sheet_names().into_iter().map(|name| (name, None)).collect();
        Ok(Self { source, sheets })
    }

    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.sheets.iter().map(|(name, _)| &**name)
    }

    /// The position of the sheet with this name, in any case.
    pub fn find(&self, name: &str) -> Result<usize> {
        let wanted = name.to_lowercase();
        self.names().position(|own| own.to_lowercase() == wanted).ok_or_else(|| {
            let names: Vec<_> = self.names().map(|name| format!("\"{name}\"")).collect();
            format!("it has no worksheet \"{name}\", only {}", names.join(", "))
        })
    }

    pub fn sheet(&mut self, name: &str) -> Result<Rc<Sheet>> {
        let position = self.find(name)?;
        let (name, parsed) = &mut self.sheets[position];
        Ok(match parsed {
            Some(sheet) => sheet.clone(),
            None => parsed.insert(guarded(|| read(&mut self.source, name))?.into()).clone(),
        })
    }

    /// A copy of the sheet that is the caller's to change.
    pub fn read_sheet(&mut self, name: &str) -> Result<Sheet> {
        let position = self.find(name)?;
        guarded(|| read(&mut self.source, &self.sheets[position].0))
    }
}

fn damaged(error: impl std::fmt::Display) -> String {
    format!("it is damaged: {error}")
}

/// A damaged file can make the reader panic.
fn guarded<T>(read: impl FnOnce() -> Result<T>) -> Result<T> {
    panic::catch_unwind(AssertUnwindSafe(read)).unwrap_or_else(|_| Err("it is damaged".to_owned()))
}

fn read(source: &mut Sheets<Cursor<Rc<[u8]>>>, name: &str) -> Result<Sheet> {
    let (mut filled, mut formulas) = (Vec::new(), Vec::new());
    let mut add = |(row, column), cell| {
        if cell != Cell::Empty && row < Address::ROWS && column < Address::COLUMNS {
            filled.push((Address { row, column }, cell));
        }
    };
    // Cell by cell, because a range holds every cell up to the farthest.
    if let Sheets::Xlsx(book) = source {
        let mut cells = book.worksheet_cells_reader(name).map_err(damaged)?;
        while let Some(found) = cells.next_cell_with_formula().map_err(damaged)? {
            formulas.extend(found.formula.is_some().then_some(found.pos));
            match Data::from(found.value) {
                Data::Empty if found.formula.is_some() => add(found.pos, Cell::Uncalculated),
                data => add(found.pos, cell(data)),
            }
        }
    } else {
        let range = source.worksheet_range(name).map_err(damaged)?;
        let (top, left) = range.start().unwrap_or_default();
        for (row, column, data) in range.used_cells() {
            add((top + row as u32, left + column as u32), cell(data.clone()));
        }
        // The values count, even where the reader does not understand a formula.
        let range = source.worksheet_formula(name).unwrap_or_default();
        let (top, left) = range.start().unwrap_or_default();
        formulas.extend(range.used_cells().map(|it| (top + it.0 as u32, left + it.1 as u32)));
    }
    let formulas = formulas.into_iter().map(|(row, column)| Address { row, column }).collect();
    Ok(Sheet { cells: filled.into_iter().collect(), formulas })
}

fn cell(data: Data) -> Cell {
    match data {
        Data::Empty => Cell::Empty,
        Data::Int(number) => Cell::Number(number as f64),
        // Excel keeps 15 digits. The rest is the noise of binary fractions.
        Data::Float(number) if number.fract() != 0.0 => {
            Cell::Number(format!("{number:.14e}").parse().unwrap_or(number))
        }
        Data::Float(number) => Cell::Number(number),
        Data::String(text) if text.is_empty() => Cell::Empty,
        Data::String(text) | Data::DurationIso(text) => Cell::Text(text),
        Data::Bool(truth) => Cell::Logical(truth),
        Data::DateTime(time) if time.is_duration() || (0.0..1.0).contains(&time.as_f64()) => {
            Cell::Time((time.as_f64() * 86_400_000.0).round() / 1000.0)
        }
        Data::DateTime(time) => {
            time.as_datetime().map_or(Cell::Number(time.as_f64()), Cell::Moment)
        }
        Data::DateTimeIso(text) => {
            let day = || text.parse().map(|day: NaiveDate| day.and_time(NaiveTime::MIN));
            text.parse().or_else(|_| day()).map_or(Cell::Text(text), Cell::Moment)
        }
        Data::Error(error) => Cell::Error(error.to_string()),
    }
}
