//! A worksheet or a delimited file as a table whose first row names its columns.

use std::fs::File;
use std::path::{Path, PathBuf};

use reenact_core::{Failure, Result, files};
use reenact_data::excel::{Address, Cell, Change};
use reenact_data::{check_header, csv};

use super::delimited::delimiter;
use super::workbook::{Workbook, to_cell};
use super::worksheet::Worksheet;
use crate::builtins::Options;
use crate::exception::Fault;
use crate::library::encoding::Saved;
use crate::library::files::{cannot, cause};
use crate::value::Props;
use crate::{Context, Value};

pub(super) struct Source {
    kind: Kind,
    is_writable: bool,
}

enum Kind {
    Excel(Worksheet),
    Delimited { path: PathBuf, delimiter: Option<u8>, trims: bool },
}

pub(super) struct Table {
    /// In lower case. A column without a name has an empty one.
    pub(super) header: Vec<String>,
    /// Each with its position in the source.
    pub(super) rows: Vec<(u32, Vec<Cell>)>,
    /// Where a new row goes.
    pub(super) end: u32,
}

/// A position and a column, and what is to be there.
pub(super) type NewField = (Address, Value);

impl Source {
    pub(super) fn of(cx: &Context, description: &Value) -> Result<Self> {
        let description = cx.resolved(description)?;
        if let Some(sheet) = description.downcast::<Worksheet>() {
            return Ok(Self { kind: Kind::Excel(sheet.clone()), is_writable: true });
        }
        let options = Options(&description);
        let kind = options.get("type").map(|it| cx.text(it)).transpose()?.unwrap_or_default();
        let (kind, file) = (kind.to_ascii_lowercase(), options.get("file"));
        let kind = match (&*kind, file) {
            ("odbc", _) => return cx.unsupported("an ODBC database"),
            ("excel", Some(file)) => {
                let name = options.get("name").unwrap_or(&Value::Unassigned);
                Kind::Excel(Workbook::of(cx, file)?.worksheet(cx, name)?)
            }
            ("csv", Some(file)) => Kind::Delimited {
                path: cx.named_path(file)?,
                delimiter: delimiter(cx, options)?,
                trims: options.is_on(cx, "trimValues")?,
            },
            // The value is not shown, since it may hold a password.
            _ => {
                let reason =
                    "records come from {type:\"excel\", file:...} or {type:\"csv\", file:...}";
                return Err(cx.raise(Fault::Database, reason));
            }
        };
        let is_writable = options.is_on(cx, "writable")? || options.is_on(cx, "writeable")?;
        Ok(Self { kind, is_writable })
    }

    pub(super) fn is_worksheet(&self) -> bool {
        matches!(self.kind, Kind::Excel(_))
    }

    pub(super) fn fault(&self, cx: &Context, why: &str) -> Failure {
        let place = match &self.kind {
            Kind::Excel(sheet) => {
                format!("\"{}\" of \"{}\"", sheet.name, sheet.book.path.display())
            }
            Kind::Delimited { path, .. } => format!("\"{}\"", path.display()),
        };
        cx.raise(Fault::Database, format!("{place}: {why}"))
    }

    fn delimited(
        &self,
        cx: &Context,
        path: &Path,
        delimiter: Option<u8>,
    ) -> Result<(csv::Table, Saved)> {
        let (text, saved) = cx
            .load_file(path)?
            .map_err(|it| cx.raise(Fault::File, cannot("read the file", path, &it)))?;
        let table = csv::Table::read(&cx.text(&text)?, delimiter);
        Ok((table.map_err(|why| self.fault(cx, &why))?, saved))
    }

    pub(super) fn read(&self, cx: &Context) -> Result<Table> {
        let (header, rows, end) = match &self.kind {
            Kind::Excel(sheet) => {
                let (cells, mut rows) = (sheet.book.cells(cx, &sheet.name)?, Vec::new());
                let is_filled =
                    |cell: &Cell| !matches!(cell, Cell::Text(it) if it.trim().is_empty());
                for (at, cell) in cells.cells().filter(|(_, cell)| is_filled(cell)) {
                    if rows.last().is_none_or(|&(row, _)| row != at.row) {
                        rows.push((at.row, Vec::new()));
                    }
                    if let Some((_, row)) = rows.last_mut() {
                        row.resize(at.column as usize, Cell::Empty);
                        row.push(cell.clone());
                    }
                }
                let end = cells.extent().map_or(0, |last| last.row + 1);
                (self.take_header(cx, &mut rows)?, rows, end)
            }
            Kind::Delimited { path, delimiter, trims } => {
                let table = self.delimited(cx, path, *delimiter)?.0;
                let cell = |it: String| Cell::Text(if *trims { it.trim().to_owned() } else { it });
                let rows = table.rows.into_iter().map(|row| row.into_iter().map(cell).collect());
                let rows: Vec<_> = (0..).zip(rows).collect();
                let end = rows.len() as u32;
                (table.header, rows, end)
            }
        };
        Ok(Table { header: header.iter().map(|name| name.to_lowercase()).collect(), rows, end })
    }

    /// Notes beside a table are left alone, but a title above it must not be taken for its header.
    fn take_header(&self, cx: &Context, rows: &mut Vec<(u32, Vec<Cell>)>) -> Result<Vec<String>> {
        if rows.is_empty() {
            return Ok(Vec::new());
        }
        let (row, cells) = rows.remove(0);
        let name = |cell| Ok(cx.text(&self.value(cx, Address::default(), cell))?.trim().to_owned());
        let header = cells.iter().map(name).collect::<Result<Vec<_>>>()?;
        check_header(header.iter().map(String::as_str)).map_err(|why| self.fault(cx, &why))?;
        let filled = |cells: &[Cell]| cells.iter().filter(|&cell| *cell != Cell::Empty).count();
        let wider = rows.iter().filter(|(_, below)| filled(below) > 1).count();
        if filled(&cells) == 1 && wider * 2 > rows.len() {
            let why = format!("row {} must name the columns, but holds only a title", row + 1);
            return Err(self.fault(cx, &why));
        }
        let is_named = |column: usize| header.get(column).is_some_and(|name| !name.is_empty());
        rows.retain(|(_, cells)| {
            cells.iter().enumerate().any(|(at, it)| *it != Cell::Empty && is_named(at))
        });
        Ok(header)
    }

    fn value(&self, cx: &Context, address: Address, cell: &Cell) -> Value {
        match (&self.kind, cell) {
            (Kind::Excel(sheet), _) => sheet.book.value(cx, address, cell),
            (_, Cell::Text(text)) => (**text).into(),
            _ => Value::EMPTY,
        }
    }

    pub(super) fn fields(
        &self,
        cx: &Context,
        header: &[String],
        row: u32,
        cells: &[Cell],
    ) -> Props {
        let field = |column: u32| {
            self.value(
                cx,
                Address { row, column },
                cells.get(column as usize).unwrap_or(&Cell::Empty),
            )
        };
        let named = (0..).zip(header).filter(|(_, name)| !name.is_empty());
        named.map(|(column, name)| (&**name, field(column))).collect()
    }

    /// Keeps other runs from changing it until the value is dropped.
    pub(super) fn take_turn(&self, cx: &Context) -> Result<Option<File>> {
        match &self.kind {
            _ if !self.is_writable => {
                Err(self.fault(cx, "it can be changed only with `writable:yes`"))
            }
            Kind::Excel(sheet) => Ok(sheet.book.take_turn(cx)),
            Kind::Delimited { path, .. } => Ok(files::take_turn(path)),
        }
    }

    pub(super) fn store(&self, cx: &Context, fields: &[NewField]) -> Result<()> {
        if let Kind::Excel(sheet) = &self.kind {
            let cells = fields.iter().map(|(at, value)| Ok((*at, to_cell(cx, value)?)));
            let cells = &cells.collect::<Result<Vec<_>>>()?;
            return sheet.book.change(cx, &Change::Store { sheet: &sheet.name, cells });
        }
        self.rewrite(cx, |table| {
            for (at, value) in fields {
                let rows = table.rows.len().max(at.row as usize + 1);
                table.rows.resize(rows, vec![String::new(); table.header.len()]);
                table.rows[at.row as usize][at.column as usize] = cx.text(value)?.to_string();
            }
            Ok(())
        })
    }

    /// The positions are in order.
    pub(super) fn remove(&self, cx: &Context, rows: &[u32]) -> Result<()> {
        if let Kind::Excel(sheet) = &self.kind {
            return sheet.book.change(cx, &Change::RemoveRows { sheet: &sheet.name, rows });
        }
        self.rewrite(cx, |table| {
            let mut positions = 0..;
            table
                .rows
                .retain(|_| positions.next().is_some_and(|it| rows.binary_search(&it).is_err()));
            Ok(())
        })
    }

    fn rewrite(
        &self,
        cx: &Context,
        edit: impl FnOnce(&mut csv::Table) -> Result<()>,
    ) -> Result<()> {
        let Kind::Delimited { path, delimiter, .. } = &self.kind else { return Ok(()) };
        let (mut table, saved) = self.delimited(cx, path, *delimiter)?;
        edit(&mut table)?;
        let text = table.write().map_err(|why| self.fault(cx, &why))?;
        files::replace(path, &cx.encode_as(&text, saved)?).map_err(|it| self.fault(cx, &cause(&it)))
    }
}
