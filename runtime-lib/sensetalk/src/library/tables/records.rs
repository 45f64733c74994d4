//! Records: rows as property lists, through which the source is changed.

use std::cell::RefCell;
use std::rc::Rc;

use reenact_core::Result;
use reenact_data::excel::{Address, Cell};

use super::source::{NewField, Source, Table};
use crate::builtins::{Options, take};
use crate::exception::Fault;
use crate::place::Store;
use crate::value::{Foreign, Props, Text};
use crate::{Context, Value};

#[derive(Clone)]
struct Record {
    source: Rc<Source>,
    /// Shared by its copies, which all stand for the one row.
    seen: Rc<RefCell<Seen>>,
}

/// A row as it was when it was last read or changed.
struct Seen {
    position: u32,
    cells: Vec<Cell>,
    fields: Props,
    /// How many rows the table had.
    rows: usize,
}

impl Table {
    fn seen(&self, cx: &Context, source: &Source, (position, cells): &(u32, Vec<Cell>)) -> Seen {
        let fields = source.fields(cx, &self.header, *position, cells);
        Seen { position: *position, cells: cells.clone(), fields, rows: self.rows.len() }
    }

    fn field(&self, cx: &Context, source: &Source, row: u32, key: &str) -> Result<Address> {
        let wanted = key.to_lowercase();
        let column = self.header.iter().position(|name| *name == wanted && !name.is_empty());
        let lacking = || {
            source.fault(
                cx,
                &format!("there is no column \"{key}\", only {}", self.header.join(", ")),
            )
        };
        Ok(Address { row, column: column.ok_or_else(lacking)? as u32 })
    }
}

impl Record {
    /// Where its row is now. Rows move up when one above them is deleted.
    fn position(&self, cx: &Context, table: &Table) -> Result<u32> {
        let seen = self.seen.borrow();
        let above = || table.rows.iter().rev().filter(|row| row.0 <= seen.position);
        // If no row is as it was, another record of the same row has changed it.
        let is_in_place = |row: &&(u32, _)| row.0 == seen.position && table.rows.len() >= seen.rows;
        let row = above().find(|row| row.1 == seen.cells).or_else(|| above().find(is_in_place));
        row.map(|row| row.0).ok_or_else(|| self.source.fault(cx, "the record is no longer there"))
    }

    fn update<'k>(
        &self,
        cx: &Context,
        fields: impl Iterator<Item = (&'k str, Value)>,
    ) -> Result<()> {
        let (source, _turn) = (&*self.source, self.source.take_turn(cx)?);
        let table = source.read(cx)?;
        let position = self.position(cx, &table)?;
        let fields =
            fields.map(|(key, value)| Ok((table.field(cx, source, position, key)?, value)));
        source.store(cx, &fields.collect::<Result<Vec<NewField>>>()?)?;
        let table = source.read(cx)?;
        let row = table.rows.iter().find(|row| row.0 == position).cloned();
        self.seen.replace(table.seen(cx, source, &row.unwrap_or((position, Vec::new()))));
        Ok(())
    }
}

impl Foreign for Record {
    fn kind(&self) -> &'static str {
        "record"
    }

    fn is_a(&self, kind: &str) -> bool {
        matches!(kind, "record" | "propertylist" | "object")
    }

    fn text(&self, cx: &Context) -> Result<Text> {
        let fields = self.seen.borrow().fields.clone();
        cx.text(&fields.into())
    }

    fn equals(&self, cx: &Context, other: &Value) -> Result<Option<bool>> {
        let fields = Value::from(self.seen.borrow().fields.clone());
        let other = if other.is_record() { cx.props(other)?.into() } else { other.clone() };
        cx.comparing().equal(&fields, &other).map(Some)
    }

    fn properties(&self, _: &Context) -> Result<Option<Props>> {
        Ok(Some(self.seen.borrow().fields.clone().into_data()))
    }

    fn with_property(&self, cx: &Context, key: &str, new: Option<Value>) -> Result<Value> {
        self.update(cx, [(key, new.unwrap_or_default())].into_iter())?;
        Ok(Value::foreign(self.clone()))
    }
}

/// The records of the first argument that meet the `where` of the second, if it has one.
fn select(cx: &Context, source: &Rc<Source>, options: &Value) -> Result<Vec<Record>> {
    let table = source.read(cx)?;
    let all = table.rows.iter().map(|row| table.seen(cx, source, row));
    let mut all: Vec<_> = all.collect();
    if let Some(condition) = Options(options).get("where").filter(|_| !table.header.is_empty()) {
        let fields = all.iter().map(|seen| &seen.fields);
        let verdicts = cx.test_records(&cx.text(condition)?, &table.header, fields)?;
        let mut verdicts = verdicts.into_iter();
        all.retain(|_| verdicts.next() == Some(true));
    }
    Ok(all
        .into_iter()
        .map(|seen| Record { source: source.clone(), seen: Rc::new(seen.into()) })
        .collect())
}

pub fn table(cx: &Context, arguments: &[Value]) -> Result<Value> {
    let [name, database] = take(arguments);
    let mut table = cx.props(database)?;
    table.set("name", cx.resolved(name)?);
    Ok(table.into())
}

pub fn records(cx: &Context, arguments: &[Value]) -> Result<Value> {
    let [source, options] = take(arguments);
    let source = Source::of(cx, source)?.into();
    Ok(Value::list(select(cx, &source, options)?.into_iter().map(Value::foreign)))
}

/// The first record that a condition chose, if any.
struct Chosen(Option<Record>);

impl Store for Chosen {
    fn read(&self, _: &Context) -> Result<Value> {
        Ok(self.0.clone().map_or(Value::EMPTY, Value::foreign))
    }

    fn write(&self, cx: &Context, value: Value) -> Result<()> {
        match (&self.0, value.downcast::<Record>()) {
            (None, _) => Err(cx.raise(Fault::Database, "no record meets the condition")),
            // A change to one of its fields is in the source already.
            (Some(own), Some(new)) if Rc::ptr_eq(&own.seen, &new.seen) => Ok(()),
            (Some(own), _) => {
                own.update(cx, cx.props(&value)?.iter().map(|(key, it)| (&**key, it.clone())))
            }
        }
    }

    fn delete(&self, cx: &Context) -> Result<()> {
        delete_record(cx, &[self.read(cx)?]).map(drop)
    }
}

pub fn record(cx: &Context, arguments: &[Value]) -> Result<Value> {
    let [source, options] = take(arguments);
    let source = Source::of(cx, source)?.into();
    Ok(Value::container(Chosen(select(cx, &source, options)?.into_iter().next())))
}

pub fn add_record(cx: &Context, arguments: &[Value]) -> Result<Value> {
    let [records, source] = take(arguments);
    let source = Source::of(cx, source)?;
    let records =
        cx.items(records.clone())?.iter().map(|it| cx.props(it)).collect::<Result<Vec<_>>>()?;
    let (_turn, mut table, mut fields) = (source.take_turn(cx)?, source.read(cx)?, Vec::new());
    // The first record of an empty worksheet names its columns.
    if let Some(first) =
        records.first().filter(|_| table.header.is_empty() && source.is_worksheet())
    {
        table.header = first.iter().map(|(key, _)| key.to_lowercase()).collect();
        fields.extend((0..).map(|column| Address { row: table.end, column }).zip(first.keys()));
        table.end += 1;
    }
    for (row, record) in (table.end..).zip(&records) {
        for (key, value) in record.iter() {
            fields.push((table.field(cx, &source, row, key)?, value.clone()));
        }
    }
    source.store(cx, &fields).map(|()| Value::EMPTY)
}

pub fn delete_record(cx: &Context, arguments: &[Value]) -> Result<Value> {
    let [records] = take(arguments);
    for value in cx.items(records.clone())?.iter().rev() {
        let value = cx.resolved(value)?;
        let expected =
            || cx.wrong_kind(Fault::Database, "a record that was read from a table", &value);
        let record = value.downcast::<Record>().ok_or_else(expected)?;
        let _turn = record.source.take_turn(cx)?;
        record.source.remove(cx, &[record.position(cx, &record.source.read(cx)?)?])?;
        let mut seen = record.seen.borrow_mut();
        (seen.cells, seen.rows) = (Vec::new(), usize::MAX);
    }
    Ok(Value::EMPTY)
}

/// `the result` is how many there were.
pub fn delete_records(cx: &Context, arguments: &[Value]) -> Result<Value> {
    let [source, options] = take(arguments);
    let source = Source::of(cx, source)?.into();
    let chosen = select(cx, &source, options)?;
    let (_turn, table) = (source.take_turn(cx)?, source.read(cx)?);
    let rows = chosen.iter().map(|record| record.position(cx, &table));
    let mut rows = rows.collect::<Result<Vec<_>>>()?;
    rows.sort_unstable();
    if !rows.is_empty() {
        source.remove(cx, &rows)?;
    }
    Ok(rows.len().into())
}
