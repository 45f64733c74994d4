//! The subtrees of a workbook: its sheets, their columns, and cells as text.

use std::rc::Rc;

use chrono::SubsecRound;
use reenact_core::{Failure, Result};
use reenact_data::excel::{Address, Cell};

use super::excel::Book;
use crate::remote::Remote;
use crate::system::ISO_DATE;
use crate::tree::Key;
use crate::{Context, Value, number};

const ROW_COUNT: &str = "RowCount";

pub(super) struct Sheets(pub(super) Rc<Book>);

#[derive(Clone)]
struct Sheet {
    book: Rc<Book>,
    page: usize,
}

struct Column {
    sheet: Sheet,
    column: u32,
}

fn only_cells(key: &Key) -> Failure {
    Failure::error(format!("`{}` is no cell, so it cannot be assigned", key.text()))
        .hint("a cell is `book.WorkSheet.Sheet1.A[1]`: columns are A to XFD, and rows count from 1")
}

impl Remote for Sheets {
    fn attributes(&self, _: &Context<'_>) -> Result<Vec<Key>> {
        Ok(self.0.pages.iter().map(|page| page.name.clone()).collect())
    }

    fn get(&self, _: &Context<'_>, key: &Key) -> Result<Option<Value>> {
        let page = self.0.pages.iter().position(|page| page.name == *key);
        Ok(page.map(|page| Value::Remote(Rc::new(Sheet { book: self.0.clone(), page }))))
    }

    fn set(&self, _: &Context<'_>, key: &Key, _: Value) -> Result<()> {
        Err(only_cells(key))
    }

    fn is_interface(&self) -> bool {
        false
    }
}

/// Only capitals count, so that `with` a sheet leaves variables such as `sum` in sight.
fn column(key: &Key) -> Option<u32> {
    Address::parse_column(key.word())
        .filter(|_| key.word().bytes().all(|it| it.is_ascii_uppercase()))
}

fn row(key: &Key) -> Option<u32> {
    let Key::Number(number) = *key else { return None };
    u32::try_from(number).ok()?.checked_sub(1).filter(|&row| row < Address::ROWS)
}

impl Sheet {
    fn row_count(&self) -> Result<i64> {
        Ok(self.book.cells(self.page)?.borrow().row_count().into())
    }
}

impl Remote for Sheet {
    /// The columns up to the last that holds anything.
    fn attributes(&self, _: &Context<'_>) -> Result<Vec<Key>> {
        let count = self.book.cells(self.page)?.borrow().extent().map_or(0, |last| last.column + 1);
        Ok((0..count).map(|column| Key::new(&Address::letters(column))).collect())
    }

    fn has(&self, _: &Context<'_>, key: &Key) -> Result<bool> {
        Ok(key.is(ROW_COUNT) || column(key).is_some())
    }

    fn get(&self, _: &Context<'_>, key: &Key) -> Result<Option<Value>> {
        if key.is(ROW_COUNT) {
            return Ok(Some(self.row_count()?.into()));
        }
        Ok(column(key).map(|column| Value::Remote(Rc::new(Column { sheet: self.clone(), column }))))
    }

    fn set(&self, _: &Context<'_>, key: &Key, _: Value) -> Result<()> {
        Err(only_cells(key))
    }

    fn is_interface(&self) -> bool {
        false
    }
}

impl Remote for Column {
    /// The rows up to the sheet's last.
    fn attributes(&self, _: &Context<'_>) -> Result<Vec<Key>> {
        Ok((1..=self.sheet.row_count()?).map(Key::Number).collect())
    }

    fn has(&self, _: &Context<'_>, key: &Key) -> Result<bool> {
        Ok(row(key).is_some())
    }

    fn get(&self, cx: &Context<'_>, key: &Key) -> Result<Option<Value>> {
        let Some(row) = row(key) else { return Ok(None) };
        let (Sheet { book, page }, at) = (&self.sheet, Address { row, column: self.column });
        let name = || format!("{}!{at} of \"{}\"", book.pages[*page].name.text(), book.name);
        let cells = book.cells(*page)?.borrow();
        let value = text_of(cells.get(at)).ok_or_else(|| {
            Failure::error(format!("{} holds a formula that was never calculated", name()))
                .hint("open the workbook in a spreadsheet program, and save it")
        })?;
        if cells.has_formula(at) {
            book.warn_of_formula(cx, name);
        }
        Ok(Some(value))
    }

    fn set(&self, cx: &Context<'_>, key: &Key, value: Value) -> Result<()> {
        let at = Address { row: row(key).ok_or_else(|| only_cells(key))?, column: self.column };
        let text = value.as_text().ok_or_else(|| value.unfit(&at.to_string(), "text"))?;
        self.sheet.book.store(cx, self.sheet.page, at, cell_of(&text))
    }

    fn is_interface(&self) -> bool {
        false
    }
}

fn text_of(cell: &Cell) -> Option<Value> {
    Some(match cell {
        Cell::Empty => Value::default(),
        Cell::Number(number) => Value::of_float(*number),
        Cell::Text(text) | Cell::Error(text) => text.clone().into(),
        Cell::Logical(truth) => (*truth).into(),
        Cell::Moment(moment) => moment.round_subsecs(0).format(ISO_DATE).to_string().into(),
        Cell::Time(time) => {
            let (sign, seconds) = (if *time <= -0.5 { "-" } else { "" }, time.abs().round() as u64);
            format!("{sign}{:02}:{:02}:{:02}", seconds / 3600, seconds / 60 % 60, seconds % 60)
                .into()
        }
        Cell::Uncalculated => return None,
    })
}

/// A number only where it reads back as the same text, in Excel too.
fn cell_of(text: &str) -> Cell {
    const MOST_DIGITS: usize = 15;
    let digits = text.trim_start_matches(['-', '0', '.']).bytes().filter(u8::is_ascii_digit);
    let is_short = number::split(text).is_some() && digits.count() <= MOST_DIGITS && text != "-0";
    match text.parse::<f64>() {
        _ if text.is_empty() => Cell::Empty,
        Ok(number) if is_short && number.to_string() == text => Cell::Number(number),
        _ => Cell::Text(text.to_owned()),
    }
}
