//! Workbooks. Any format that Excel saves is read; `.xlsx` and `.xlsm` can be changed.

mod address;
mod change;
mod package;
mod read;
mod sheet_xml;

use std::collections::{BTreeMap, BTreeSet};

pub use address::Address;
pub use change::{Change, SheetCells, can_be_changed, change, create, save_with};
use chrono::NaiveDateTime;
pub use read::Workbook;

#[derive(Clone, Debug, Default, PartialEq)]
pub enum Cell {
    #[default]
    Empty,
    Number(f64),
    Text(String),
    Logical(bool),
    /// By the clock on the wall, since a workbook knows no zones.
    Moment(NaiveDateTime),
    /// A time of day or a duration, in seconds.
    Time(f64),
    /// Such as `#DIV/0!`.
    Error(String),
    /// A formula that no spreadsheet program has calculated since it was written.
    Uncalculated,
}

/// The cells of one worksheet that are not empty.
#[derive(Debug, Default)]
pub struct Sheet {
    cells: BTreeMap<Address, Cell>,
    formulas: BTreeSet<Address>,
}

impl Sheet {
    pub fn get(&self, address: Address) -> &Cell {
        self.cells.get(&address).unwrap_or(&Cell::Empty)
    }

    pub fn has_formula(&self, address: Address) -> bool {
        self.formulas.contains(&address)
    }

    pub fn set(&mut self, address: Address, cell: Cell) {
        self.formulas.remove(&address);
        match cell {
            Cell::Empty => self.cells.remove(&address),
            cell => self.cells.insert(address, cell),
        };
    }

    /// How many rows there are up to the last that holds anything.
    pub fn row_count(&self) -> u32 {
        self.cells.last_key_value().map_or(0, |(last, _)| last.row + 1)
    }

    /// Row by row.
    pub fn cells(&self) -> impl Iterator<Item = (Address, &Cell)> {
        self.cells.iter().map(|(&address, cell)| (address, cell))
    }

    /// The last row and the last column that hold anything.
    pub fn extent(&self) -> Option<Address> {
        let column = self.cells.keys().map(|address| address.column).max()?;
        Some(Address { row: self.cells.last_key_value()?.0.row, column })
    }
}
