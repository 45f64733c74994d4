//! A worksheet's cells, as containers.

use reenact_core::Result;
use reenact_data::excel::{Address, Change};

use super::workbook::{Workbook, to_cell};
use crate::exception::Fault;
use crate::place::Store;
use crate::value::{Foreign, Props, Text};
use crate::{Context, Value};

#[derive(Clone)]
pub(super) struct Worksheet {
    pub(super) book: Workbook,
    pub(super) name: String,
}

impl Foreign for Worksheet {
    fn kind(&self) -> &'static str {
        "worksheet"
    }

    fn text(&self, _: &Context) -> Result<Text> {
        Ok((*self.name).into())
    }

    fn properties(&self, _: &Context) -> Result<Option<Props>> {
        let book = Value::foreign(self.book.clone());
        Ok(Some(Props::from_iter([("name", (*self.name).into()), ("workbook", book)])))
    }
}

/// The worksheet that comes first, for which a workbook's first stands in, and the other arguments.
fn split(cx: &Context, arguments: &[Value]) -> Result<(Worksheet, Vec<Value>)> {
    let mut arguments = arguments.iter().map(|argument| cx.resolved(argument));
    let first = arguments.next().transpose()?.unwrap_or_default();
    let sheet = match first.downcast::<Worksheet>() {
        Some(sheet) => sheet.clone(),
        None if first.downcast::<Workbook>().is_some() => {
            Workbook::of(cx, &first)?.worksheet(cx, &Value::EMPTY)?
        }
        None => return Err(cx.wrong_kind(Fault::Workbook, "a worksheet", &first)),
    };
    Ok((sheet, arguments.collect::<Result<_>>()?))
}

fn name_of(cx: &Context, value: &Value) -> Result<String> {
    Ok(match cx.as_number(value)? {
        Some(number) => number.to_string(),
        None => cx.text(value)?.trim().replace('$', ""),
    })
}

fn row(cx: &Context, value: &Value) -> Result<u32> {
    Address::parse_row(&name_of(cx, value)?)
        .ok_or_else(|| cx.wrong_kind(Fault::Workbook, "a row from 1 to 1048576", value))
}

/// By its letters or its number.
fn column(cx: &Context, value: &Value) -> Result<u32> {
    let name = name_of(cx, value)?;
    let numbered = Address::parse_row(&name).filter(|&column| column < Address::COLUMNS);
    numbered
        .or_else(|| Address::parse_column(&name))
        .ok_or_else(|| cx.wrong_kind(Fault::Workbook, "a column from A to XFD", value))
}

struct Cells {
    sheet: Worksheet,
    rows: Vec<u32>,
    columns: Vec<u32>,
    /// Whether its value is that of its one cell, and not a list of rows.
    is_single: bool,
}

impl Store for Cells {
    fn read(&self, cx: &Context) -> Result<Value> {
        let (book, cells) = (&self.sheet.book, self.sheet.book.cells(cx, &self.sheet.name)?);
        let value = |row, column| {
            book.value(cx, Address { row, column }, cells.get(Address { row, column }))
        };
        if self.is_single {
            return Ok(value(self.rows[0], self.columns[0]));
        }
        cx.room_for(self.rows.len() * self.columns.len())?;
        let row = |&row: &u32| Value::list(self.columns.iter().map(|&column| value(row, column)));
        Ok(Value::list(self.rows.iter().map(row)))
    }

    fn write(&self, cx: &Context, value: Value) -> Result<()> {
        let rows = match self.is_single {
            true => vec![vec![value]],
            false => self.as_rows(cx, value)?,
        };
        let mut cells = Vec::new();
        for (&row, values) in self.rows.iter().zip(&rows) {
            for (&column, value) in self.columns.iter().zip(values) {
                cells.push((Address { row, column }, to_cell(cx, value)?));
            }
        }
        let _turn = self.sheet.book.take_turn(cx);
        self.sheet.book.change(cx, &Change::Store { sheet: &self.sheet.name, cells: &cells })
    }
}

impl Cells {
    /// A list of rows, one row or column as a plain list, or one value for every cell.
    fn as_rows(&self, cx: &Context, value: Value) -> Result<Vec<Vec<Value>>> {
        cx.room_for(self.rows.len() * self.columns.len())?;
        if !value.is_sequence() {
            return Ok(vec![vec![value; self.columns.len()]; self.rows.len()]);
        }
        let items = cx.items(value)?;
        let rows: Vec<Vec<_>> = match items.iter().any(Value::is_sequence) {
            true => items
                .iter()
                .map(|row| Ok(cx.items(row.clone())?.to_vec()))
                .collect::<Result<_>>()?,
            false if self.columns.len() == 1 => items.iter().map(|it| vec![it.clone()]).collect(),
            false => vec![items.to_vec()],
        };
        if rows.len() > self.rows.len() || rows.iter().any(|row| row.len() > self.columns.len()) {
            let size = format!("{} rows and {} columns", self.rows.len(), self.columns.len());
            return Err(cx.raise(Fault::Workbook, format!("the values do not fit in {size}")));
        }
        Ok(rows)
    }
}

/// `B7`, or a row and a column. Letters are a column wherever they stand.
pub fn cell(cx: &Context, arguments: &[Value]) -> Result<Value> {
    let (sheet, arguments) = split(cx, arguments)?;
    let arguments = match &*arguments {
        [Value::List(pair)] => pair.to_vec(),
        _ => arguments,
    };
    let address = match &*arguments {
        [first, second] if cx.as_number(first)?.is_none() => {
            Address { row: row(cx, second)?, column: column(cx, first)? }
        }
        [first, second] => Address { row: row(cx, first)?, column: column(cx, second)? },
        _ => {
            let name = arguments.first().cloned().unwrap_or_default();
            Address::parse(&cx.text(&name)?)
                .ok_or_else(|| cx.wrong_kind(Fault::Workbook, "a cell such as \"B7\"", &name))?
        }
    };
    let (rows, columns) = (vec![address.row], vec![address.column]);
    Ok(Value::container(Cells { sheet, rows, columns, is_single: true }))
}

/// Two corners, rows or columns, or lists of `rows` and `columns`. The rest is all that is used.
pub fn cell_range(cx: &Context, arguments: &[Value]) -> Result<Value> {
    let (sheet, arguments) = split(cx, arguments)?;
    let (mut rows, mut columns) = (Vec::new(), Vec::new());
    if let [Value::Props(chosen)] = &*arguments {
        let listed = |key, read: fn(&Context, &Value) -> Result<u32>| -> Result<Vec<u32>> {
            let items = cx.items(chosen.get(key).cloned().unwrap_or_default())?;
            items.iter().map(|item| read(cx, item)).collect()
        };
        (rows, columns) = (listed("rows", row)?, listed("columns", column)?);
    } else {
        for corner in &arguments {
            for name in name_of(cx, corner)?.split(':') {
                let (letters, digits) = name
                    .split_at(name.find(|c: char| !c.is_ascii_alphabetic()).unwrap_or(name.len()));
                columns.extend(
                    (!letters.is_empty()).then(|| column(cx, &letters.into())).transpose()?,
                );
                rows.extend((!digits.is_empty()).then(|| row(cx, &digits.into())).transpose()?);
            }
        }
        for ends in [&mut rows, &mut columns] {
            if let Some((&first, &last)) = ends.iter().min().zip(ends.iter().max()) {
                *ends = (first..=last).collect();
            }
        }
    }
    if let Some(last) = sheet.book.cells(cx, &sheet.name)?.extent() {
        for (chosen, last) in [(&mut rows, last.row), (&mut columns, last.column)] {
            if chosen.is_empty() {
                chosen.extend(0..=last);
            }
        }
    }
    Ok(Value::container(Cells { sheet, rows, columns, is_single: false }))
}
