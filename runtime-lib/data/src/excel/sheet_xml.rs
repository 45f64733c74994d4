//! Changing the cells and rows in the XML of one worksheet, and nothing else in it.

use std::collections::BTreeMap;

use roxmltree::Node;

use super::Address;
use super::package::{Edits, child, children, escape, prefix};
use crate::Result;

/// The most characters that Excel holds in a cell.
const LONGEST_TEXT: usize = 32_767;

/// What a cell is to hold.
pub(super) enum Content<'a> {
    Nothing,
    Number(f64),
    Logical(bool),
    Text(&'a str),
}

pub(super) struct NewCell<'a> {
    pub(super) content: Content<'a>,
    /// Without one, it keeps the style that it has.
    pub(super) style: Option<usize>,
}

/// Children with their positions, which each may leave out if it follows the one before.
fn numbered<'a, 'i>(
    nodes: impl Iterator<Item = Node<'a, 'i>>,
    position: fn(&str) -> Option<u32>,
) -> BTreeMap<u32, Node<'a, 'i>> {
    let mut next = 0;
    let number = |node: Node<'a, 'i>| {
        let own = node.attribute("r").and_then(position).unwrap_or(next);
        next = own + 1;
        (own, node)
    };
    nodes.map(number).collect()
}

fn rows<'a, 'i>(data: Node<'a, 'i>) -> BTreeMap<u32, Node<'a, 'i>> {
    numbered(children(data, "row"), Address::parse_row)
}

fn cells<'a, 'i>(row: Node<'a, 'i>) -> BTreeMap<u32, Node<'a, 'i>> {
    numbered(children(row, "c"), |name| Some(Address::parse(name)?.column))
}

/// The style that each of these cells has.
pub(super) fn styles(sheet: Node, addresses: &[Address]) -> Result<Vec<usize>> {
    let rows = rows(child(sheet, "sheetData")?);
    let style = |at: &Address| {
        cells(*rows.get(&at.row)?).get(&at.column)?.attribute("s")?.parse::<usize>().ok()
    };
    Ok(addresses.iter().map(|address| style(address).unwrap_or(0)).collect())
}

pub(super) fn store(
    sheet: Node,
    edits: &mut Edits,
    new: &BTreeMap<Address, NewCell>,
) -> Result<()> {
    let data = child(sheet, "sheetData")?;
    let (rows, x, new) = (rows(data), prefix(data), Vec::from_iter(new));
    let mut last_rows = String::new();
    for in_row in new.chunk_by(|a, b| a.0.row == b.0.row) {
        let number = in_row[0].0.row;
        let row = rows.get(&number).copied();
        let (old, mut last_cells) = (row.map(cells).unwrap_or_default(), String::new());
        for &(&address, cell) in in_row {
            let replaced = old.get(&address.column).copied();
            let xml = cell_xml(x, address, cell, replaced)?;
            match (replaced, old.range(address.column..).next()) {
                (Some(replaced), _) => edits.replace(replaced.range(), xml),
                (None, Some((_, next))) => edits.insert(next.range().start, xml),
                (None, None) => last_cells.push_str(&xml),
            }
        }
        let whole = || format!("<{x}row r=\"{}\">{last_cells}</{x}row>", number + 1);
        match (row, rows.range(number..).next()) {
            (Some(row), _) => {
                row.attribute_node("spans").inspect(|stale| edits.replace(stale.range(), ""));
                edits.append(row, &last_cells);
            }
            (None, Some((_, next))) => edits.insert(next.range().start, whole()),
            (None, None) => last_rows.push_str(&whole()),
        }
    }
    edits.append(data, &last_rows);
    resize(sheet, edits, |last| {
        new.iter().fold(last, |last, (at, _)| Address {
            row: last.row.max(at.row),
            column: last.column.max(at.column),
        })
    });
    Ok(())
}

/// Keeps the extent that the sheet declares true, since some readers stop there.
fn resize(sheet: Node, edits: &mut Edits, last: impl FnOnce(Address) -> Address) {
    if let Ok(dimension) = child(sheet, "dimension") {
        let old = dimension.attribute("ref").and_then(|it| Address::parse(it.rsplit(':').next()?));
        edits.set_attribute(dimension, "ref", &format!("A1:{}", last(old.unwrap_or_default())));
    }
}

fn cell_xml(x: &str, address: Address, new: &NewCell, old: Option<Node>) -> Result<String> {
    let formula = old.and_then(|old| children(old, "f").next());
    if let Some(span) = formula.and_then(|it| it.attribute("ref")).filter(|it| it.contains(':')) {
        return Err(format!("{address} holds the formula of all of {span}, which would be lost"));
    }
    let kept = old.and_then(|old| old.attribute("s")?.parse().ok());
    let style = new.style.or(kept).map_or(String::new(), |style| format!(" s=\"{style}\""));
    let (kind, inside) = match new.content {
        Content::Nothing => ("", String::new()),
        Content::Number(number) if !number.is_finite() => {
            return Err(format!("a cell cannot hold {number}"));
        }
        Content::Number(number) => ("", format!("<{x}v>{number}</{x}v>")),
        Content::Logical(truth) => (" t=\"b\"", format!("<{x}v>{}</{x}v>", u8::from(truth))),
        Content::Text(text) if text.encode_utf16().count() > LONGEST_TEXT => {
            return Err(format!("the text is too long for a cell: the limit is {LONGEST_TEXT}"));
        }
        Content::Text(text) => (
            " t=\"inlineStr\"",
            format!("<{x}is><{x}t xml:space=\"preserve\">{}</{x}t></{x}is>", cell_text(text)),
        ),
    };
    Ok(format!("<{x}c r=\"{address}\"{style}{kind}>{inside}</{x}c>"))
}

/// Excel writes what XML cannot hold as `_x0001_`, so text of that shape is escaped as well.
fn cell_text(text: &str) -> String {
    let (text, mut out) = (escape(text), String::new());
    for (at, character) in text.char_indices() {
        let looks_escaped = || match text.as_bytes().get(at + 1..at + 7) {
            Some([b'x', digits @ .., b'_']) => digits.iter().all(u8::is_ascii_hexdigit),
            _ => false,
        };
        match character {
            '\n' | '\t' => out.push(character),
            '\r' => out.push_str("&#13;"),
            '_' if looks_escaped() => out.push_str("_x005F_"),
            '\0'..' ' | '\u{fffe}' | '\u{ffff}' => {
                out.push_str(&format!("_x{:04X}_", u32::from(character)));
            }
            _ => out.push(character),
        }
    }
    out
}

/// Whether something in this sheet may refer to a row by its number.
pub(super) fn refers_to_rows(sheet: Node) -> bool {
    const PLAIN: &[&str] = &[
        "sheetPr",
        "dimension",
        "sheetViews",
        "sheetFormatPr",
        "cols",
        "sheetData",
        "printOptions",
        "pageMargins",
        "pageSetup",
        "headerFooter",
        "phoneticPr",
        "sheetProtection",
    ];
    let mut parts = sheet.children().filter(Node::is_element);
    parts.any(|part| !PLAIN.contains(&part.tag_name().name())) || has_formulas(sheet)
}

pub(super) fn has_formulas(sheet: Node) -> bool {
    sheet.descendants().any(|node| node.tag_name().name() == "f")
}

/// Removes rows, which are in order, and moves up those below.
pub(super) fn remove_rows(sheet: Node, edits: &mut Edits, removed: &[u32]) -> Result<()> {
    let moved_up = |row: u32| row - removed.partition_point(|&gone| gone < row) as u32;
    let mut last_row = 0;
    for (number, row) in rows(child(sheet, "sheetData")?) {
        if removed.binary_search(&number).is_ok() {
            edits.replace(row.range(), "");
            continue;
        }
        last_row = moved_up(number);
        if last_row != number {
            edits.set_attribute(row, "r", &(last_row + 1).to_string());
            for (column, cell) in cells(row) {
                edits.set_attribute(cell, "r", &Address { row: last_row, column }.to_string());
            }
        }
    }
    resize(sheet, edits, |last| Address { row: last_row, ..last });
    Ok(())
}

/// The cells that these rows have.
pub(super) fn cells_in(sheet: Node, wanted: &[u32]) -> Result<Vec<Address>> {
    let rows = rows(child(sheet, "sheetData")?);
    let found = wanted.iter().filter_map(|row| Some((*row, cells(*rows.get(row)?))));
    Ok(found
        .flat_map(|(row, it)| it.into_keys().map(move |column| Address { row, column }))
        .collect())
}
