//! CSV.

use reenact_core::Result;
use reenact_data::csv::{self, Table};

use crate::builtins::{Options, take};
use crate::exception::Fault;
use crate::value::Props;
use crate::{Context, Value};

pub(super) fn delimiter(cx: &Context, options: Options) -> Result<Option<u8>> {
    let Some(given) = options.get("delimiter") else { return Ok(None) };
    match *cx.text(given)?.as_bytes() {
        [byte] if !b"\"\r\n".contains(&byte) => Ok(Some(byte)),
        _ => Err(cx.wrong_kind(Fault::Csv, "one ASCII character as the delimiter", given)),
    }
}

pub fn csv_value(cx: &Context, arguments: &[Value]) -> Result<Value> {
    let [text, options] = take(arguments);
    let (text, options) = (cx.text(text)?, &cx.resolved(options)?);
    let (options, invalid) = (Options(options), |cause| cx.raise(Fault::Csv, cause));
    let (delimiter, trims) = (delimiter(cx, options)?, options.is_on(cx, "trimValues")?);
    let value = |field: &String| Value::from(if trims { field.trim() } else { field });
    if options.is_on(cx, "asLists")? {
        let rows = csv::read_rows(&text, delimiter).map_err(invalid)?;
        return Ok(Value::list(rows.iter().map(|row| Value::list(row.iter().map(value)))));
    }
    let table = Table::read(&text, delimiter).map_err(invalid)?;
    Ok(Value::list(table.rows.iter().map(|row| {
        let named = table.header.iter().zip(row).filter(|(name, _)| !name.is_empty());
        named.map(|(name, field)| (&**name, value(field))).collect::<Props>().into_data().into()
    })))
}

/// Property lists get a header, from the option `columns` or from all their keys.
pub fn csv_format(cx: &Context, arguments: &[Value]) -> Result<Value> {
    let [rows, options] = take(arguments);
    let (rows, options) = (cx.items(rows.clone())?, &cx.resolved(options)?);
    let rows = rows.iter().map(|row| cx.resolved(row)).collect::<Result<Vec<_>>>()?;
    let is_keyed = |row: &Value| row.is_object() || row.is_record();
    let mut keys = Props::default();
    for row in rows.iter().filter(|row| is_keyed(row)) {
        cx.props(row)?.iter().for_each(|(key, _)| keys.set(key, true));
    }
    let texts = |values: &[Value]| -> Result<Vec<String>> {
        values.iter().map(|value| Ok(cx.text(value)?.to_string())).collect()
    };
    let columns = Options(options).get("columns").cloned().unwrap_or(Value::list(keys.keys()));
    let header = texts(&cx.items(columns)?)?;
    let mut lines = Vec::from_iter((!header.is_empty()).then(|| header.clone()));
    for row in rows {
        lines.push(if is_keyed(&row) {
            let row = cx.props(&row)?;
            texts(&Vec::from_iter(
                header.iter().map(|key| row.get(key).cloned().unwrap_or_default()),
            ))?
        } else {
            texts(&cx.items(row)?)?
        });
    }
    let text = csv::write_rows(&lines, delimiter(cx, Options(options))?.unwrap_or(b','), false);
    text.map(Value::from).map_err(|cause| cx.raise(Fault::Csv, cause))
}
