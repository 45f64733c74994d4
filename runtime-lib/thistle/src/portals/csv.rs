//! The portal CSV.

use std::fs;
use std::rc::Rc;

use encoding_rs::Encoding;
use reenact_core::{Failure, Result};
use reenact_data::csv::{Table, declared_delimiter, write_rows};
use reenact_syntax::unmarked_encoding;

use super::settings::Settings;
use super::{Opened, cannot, save};
use crate::remote::{Remote, Signature};
use crate::spelling::{described, literal};
use crate::tree::{Key, Tree};
use crate::{Context, Value};

const DELIMITER: &str = "Delimiter";
const OTHER_DELIMITERS: [char; 4] = [';', '\t', '|', ','];

struct Csv(Settings);

pub fn csv(_: &Context<'_>) -> Opened {
    let check = |value: &Value, name: &str| match value.text(name)?.as_bytes() {
        [byte] if !b"\"\r\n".contains(byte) => Ok(()),
        _ => Err(value.unfit(name, "one ASCII character that is no quote or line end")),
    };
    Ok(Rc::new(Csv(Settings::new(&[(DELIMITER, ",", check)]))))
}

impl Remote for Csv {
    fn methods(&self) -> &[Signature] {
        &[("Read", 1, 1), ("Write", 2, 2)]
    }

    fn settings(&self) -> Option<&Settings> {
        Some(&self.0)
    }

    fn call(&self, cx: &Context<'_>, method: &str, arguments: &[Value]) -> Result<Value> {
        let (path, delimiter) = (arguments[0].text(method)?, self.0.text(DELIMITER).as_bytes()[0]);
        match arguments.get(1) {
            Some(rows) => write(cx, &path, rows, delimiter),
            None => read(cx, &path, delimiter),
        }
    }
}

fn decoded(bytes: &[u8]) -> Result<String, String> {
    if bytes.starts_with(b"PK\x03\x04") || bytes.starts_with(b"\xd0\xcf\x11\xe0") {
        return Err("it is a workbook or an archive, whatever its name says".to_owned());
    }
    let (encoding, mark) = Encoding::for_bom(bytes).unwrap_or_else(|| (unmarked_encoding(bytes), 0));
    let text = encoding.decode_without_bom_handling_and_without_replacement(&bytes[mark..]);
    match text.ok_or_else(|| format!("it starts as {}, but does not go on so", encoding.name()))? {
        text if text.contains('\0') => Err("it is no text: it holds a zero byte".to_owned()),
        text => Ok(text.into_owned()),
    }
}

/// What to say if the first line is divided by something else than `delimiter`.
fn other_delimiter(text: &str, delimiter: u8) -> Option<String> {
    let first = text.split(['\r', '\n']).find(|line| !line.trim().is_empty())?;
    let unquoted = String::from_iter(first.split('"').step_by(2));
    let other = OTHER_DELIMITERS.into_iter().find(|&other| unquoted.contains(other));
    let other = literal(&other.filter(|_| !unquoted.contains(char::from(delimiter)))?.to_string());
    Some(format!("its headings seem divided by {other}: set the portal's {DELIMITER} to that"))
}

fn read(cx: &Context<'_>, path: &str, delimiter: u8) -> Result<Value> {
    cx.note(|| format!("read {path}"));
    let bytes = fs::read(path).map_err(|error| cannot("read", path, error))?;
    let text = decoded(&bytes).map_err(|cause| cannot("read", path, cause))?;
    let declared = declared_delimiter(&text);
    let doubt = other_delimiter(&text, delimiter).filter(|_| declared.is_none());
    let table = Table::read_minding_case(&text, declared.unwrap_or(delimiter)).map_err(|cause| {
        let usual = "the first line has to hold the headings, with no title above it";
        let hint = doubt.clone().or(cause.contains("has no name").then(|| usual.to_owned()));
        hint.into_iter().fold(cannot("read", path, cause), Failure::hint)
    })?;
    doubt.inspect(|doubt| cx.frame.warn(&format!("\"{path}\" has one column, but {doubt}")));
    let keys = Vec::from_iter(table.header.iter().map(|it| (!it.is_empty()).then(|| Key::new(it))));
    let row = |fields: Vec<String>| {
        let mut row = Tree::with_capacity(keys.len());
        for (key, field) in keys.iter().zip(fields) {
            key.clone().map(|key| row.push(key, field.into()));
        }
        row.into()
    };
    Ok(Tree::list(table.rows.into_iter().map(row)).into())
}

fn write(cx: &Context<'_>, path: &str, rows: &Value, delimiter: u8) -> Result<Value> {
    let rows = cx.children(rows, "Write")?;
    let (mut lines, mut headings, mut has_warned) = (Vec::new(), Tree::default(), false);
    for (name, row) in &rows {
        let unfit = |what: String| cannot("write", path, format!("in row `{}`, {what}", name.text()));
        if !row.has_children() {
            return Err(unfit(format!("{} stands where a subtree is due", described(row))));
        }
        let names = cx.names(row, "Write")?;
        if lines.is_empty() {
            lines.push(Vec::from_iter(names.iter().map(|name| name.text().into_owned())));
            headings = names.iter().map(|name| (name.clone(), Value::default())).collect();
        }
        if let Some(extra) = names.iter().find(|name| !has_warned && headings.get(name).is_none()) {
            let (row, extra) = (name.text(), extra.text());
            cx.frame.warn(&format!("`{extra}` of row `{row}` is not written: the first row lacks it"));
            has_warned = true;
        }
        let field = |(heading, _): (&Key, _)| {
            let value = cx.child(row, heading)?.unwrap_or_default();
            let text = value.as_text().map(String::from);
            text.ok_or_else(|| unfit(format!("`{}` is {}", heading.text(), described(&value))))
        };
        lines.push(headings.iter().map(field).collect::<Result<_>>()?);
    }
    let text = write_rows(&lines, delimiter, false).map_err(|cause| cannot("write", path, cause))?;
    save(cx, path, text.as_bytes())
}
