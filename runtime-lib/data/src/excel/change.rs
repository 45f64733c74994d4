//! Changing a workbook in one step, with all that the change does not touch left as it is.

use std::collections::BTreeMap;
use std::fs;
use std::path::Path;

use chrono::{NaiveDate, NaiveDateTime, NaiveTime};
use reenact_core::files;

use super::package::{self, Package, child, children, escape, prefix, source};
use super::sheet_xml::{self, Content, NewCell};
use super::{Address, Cell};
use crate::Result;

const TYPES: &str = "[Content_Types].xml";
const BOOK: &str = "xl/workbook.xml";
const LINKS: &str = "xl/_rels/workbook.xml.rels";
const STYLES: &str = "xl/styles.xml";
const CALCULATION_ORDER: &str = "xl/calcChain.xml";

const MAIN: &str = "http://schemas.openxmlformats.org/spreadsheetml/2006/main";
const RELATION: &str = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
const PACKAGE: &str = "http://schemas.openxmlformats.org/package/2006";
const MEDIA_TYPE: &str = "application/vnd.openxmlformats-officedocument.spreadsheetml";

pub enum Change<'a> {
    /// Text is always stored as text, never as a formula.
    Store {
        sheet: &'a str,
        cells: &'a [(Address, Cell)],
    },
    /// The rows below move up, unless something may refer to them: then the rows are emptied.
    RemoveRows {
        sheet: &'a str,
        rows: &'a [u32],
    },
    AddSheet(&'a str),
}

/// The caller holds [`files::take_turn`], so that runs in parallel lose none of each other's changes.
pub fn change(path: &Path, change: &Change) -> Result<()> {
    let bytes = fs::read(path).map_err(|error| error.to_string())?;
    let mut package = changeable(&bytes)?;
    match *change {
        Change::Store { sheet, cells } => store(&mut package, sheet, cells)?,
        Change::RemoveRows { sheet, rows } => remove_rows(&mut package, sheet, rows)?,
        Change::AddSheet(name) => add_sheet(&mut package, name)?,
    }
    save(package, path)
}

fn changeable(bytes: &[u8]) -> Result<Package<'_>> {
    let package = bytes.starts_with(b"PK").then(|| package::open(bytes)).transpose()?;
    let refusal = "only .xlsx and .xlsm can be changed: save it in one of those formats";
    package.filter(|package| package.has(BOOK)).ok_or_else(|| refusal.to_owned())
}

pub fn can_be_changed(workbook: &[u8]) -> bool {
    changeable(workbook).is_ok()
}

/// A sheet's name, and cells to store in it.
pub type SheetCells<'a> = (&'a str, Vec<(Address, Cell)>);

/// Writes `workbook` to `path` with these cells changed. Without one, the sheets are new.
pub fn save_with(workbook: Option<&[u8]>, sheets: &[SheetCells], path: &Path) -> Result<()> {
    let mut package = workbook.map_or_else(|| Ok(without_sheets()), changeable)?;
    for (sheet, cells) in sheets {
        if workbook.is_none() {
            add_sheet(&mut package, sheet)?;
        }
        if !cells.is_empty() {
            store(&mut package, sheet, cells)?;
        }
    }
    save(package, path)
}

/// Makes a workbook with one empty sheet.
pub fn create(path: &Path, sheet: &str) -> Result<()> {
    save_with(None, &[(sheet, Vec::new())], path)
}

fn without_sheets() -> Package<'static> {
    let mut package = Package::empty();
    let links = |kind: &str, target: &str| {
        format!(
            r#"<Relationships xmlns="{PACKAGE}/relationships"><Relationship Id="rId1" Type="{RELATION}/{kind}" Target="{target}"/></Relationships>"#
        )
    };
    let types = format!(
        r#"<Types xmlns="{PACKAGE}/content-types"><Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/><Default Extension="xml" ContentType="application/xml"/><Override PartName="/{BOOK}" ContentType="{MEDIA_TYPE}.sheet.main+xml"/><Override PartName="/{STYLES}" ContentType="{MEDIA_TYPE}.styles+xml"/></Types>"#
    );
    let styles = format!(
        r#"<styleSheet xmlns="{MAIN}"><fonts count="1"><font><sz val="11"/><name val="Calibri"/></font></fonts><fills count="2"><fill><patternFill patternType="none"/></fill><fill><patternFill patternType="gray125"/></fill></fills><borders count="1"><border/></borders><cellStyleXfs count="1"><xf numFmtId="0" fontId="0" fillId="0" borderId="0"/></cellStyleXfs><cellXfs count="1"><xf numFmtId="0" fontId="0" fillId="0" borderId="0" xfId="0"/></cellXfs><cellStyles count="1"><cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles></styleSheet>"#
    );
    package.set(TYPES, Some(types));
    package.set("_rels/.rels", Some(links("officeDocument", BOOK)));
    package.set(LINKS, Some(links("styles", "styles.xml")));
    let book = format!(r#"<workbook xmlns="{MAIN}" xmlns:r="{RELATION}"><sheets/></workbook>"#);
    package.set(BOOK, Some(book));
    package.set(STYLES, Some(styles));
    package
}

fn save(package: Package, path: &Path) -> Result<()> {
    let packed = package.pack().map_err(|error| format!("it is damaged: {error}"))?;
    files::replace(path, &packed).map_err(|error| error.to_string())
}

/// The name of each sheet, and the part that holds it.
fn sheets(package: &mut Package) -> Result<Vec<(String, String)>> {
    let targets = package.edit(LINKS, |links, _| {
        let target = |link: roxmltree::Node| {
            let (id, target) = (link.attribute("Id")?, link.attribute("Target")?);
            let part = target.strip_prefix('/').map_or(format!("xl/{target}"), str::to_owned);
            Some((id.to_owned(), part))
        };
        Ok(links.children().filter_map(target).collect::<BTreeMap<_, _>>())
    })?;
    package.edit(BOOK, |book, _| {
        let entry = |sheet: roxmltree::Node| {
            let id = sheet.attributes().find(|attribute| attribute.name() == "id")?;
            Some((sheet.attribute("name")?.to_owned(), targets.get(id.value())?.clone()))
        };
        Ok(child(book, "sheets")?.children().filter_map(entry).collect())
    })
}

fn part_of(package: &mut Package, sheet: &str) -> Result<String> {
    let found = sheets(package)?.into_iter().find(|it| it.0.to_lowercase() == sheet.to_lowercase());
    found.map(|(_, part)| part).ok_or_else(|| format!("it has no worksheet \"{sheet}\""))
}

fn store(package: &mut Package, sheet: &str, cells: &[(Address, Cell)]) -> Result<()> {
    let part = part_of(package, sheet)?;
    let is_timed = |cell: &Cell| matches!(cell, Cell::Moment(_) | Cell::Time(_));
    let timed: Vec<_> = cells.iter().filter(|it| is_timed(&it.1)).map(|it| it.0).collect();
    let mut old_styles = match timed.is_empty() {
        true => Vec::new().into_iter(),
        false => package.edit(&part, |sheet, _| sheet_xml::styles(sheet, &timed))?.into_iter(),
    };
    let mut new = BTreeMap::new();
    for (address, cell) in cells {
        if address.row >= Address::ROWS {
            return Err("the worksheet is full".to_owned());
        }
        // Excel's numbers for its own formats of a date, of a date and time, and of a time.
        let (content, format) = match cell {
            Cell::Empty | Cell::Uncalculated => (Content::Nothing, None),
            Cell::Number(number) => (Content::Number(*number), None),
            Cell::Logical(truth) => (Content::Logical(*truth), None),
            Cell::Text(text) | Cell::Error(text) => (Content::Text(text), None),
            Cell::Moment(moment) => {
                let format = if moment.time() == NaiveTime::MIN { 14 } else { 22 };
                (Content::Number(serial(package, *moment)?), Some(format))
            }
            Cell::Time(seconds) => (Content::Number(seconds / 86_400.0), Some(21)),
        };
        let restyle = |format| with_format(package, old_styles.next().unwrap_or(0), format);
        new.insert(*address, NewCell { content, style: format.map(restyle).transpose()? });
    }
    package.edit(&part, |sheet, edits| sheet_xml::store(sheet, edits, &new))?;
    recalculate_on_load(package)
}

/// The days since the workbook's zero.
fn serial(package: &mut Package, moment: NaiveDateTime) -> Result<f64> {
    let is_1904 = package.edit(BOOK, |book, _| {
        let mut settings = children(book, "workbookPr");
        Ok(settings.any(|it| matches!(it.attribute("date1904"), Some("1" | "true"))))
    })?;
    let (year, month, day) = if is_1904 { (1904, 1, 1) } else { (1899, 12, 30) };
    let zero = NaiveDate::from_ymd_opt(year, month, day).unwrap_or_default();
    let days = (moment - zero.and_time(NaiveTime::MIN)).num_milliseconds() as f64 / 86_400_000.0;
    // Excel counts a 29 February 1900 that never was.
    let days = if !is_1904 && days < 61.0 { days - 1.0 } else { days };
    if days >= 1.0 { Ok(days) } else { Err(format!("{moment} is earlier than Excel's calendar")) }
}

/// A style like `old` that shows a date or time, in the number format `format` if `old` does not.
fn with_format(package: &mut Package, old: usize, format: u32) -> Result<usize> {
    package.edit(STYLES, |styles, edits| {
        let list = child(styles, "cellXfs")?;
        let all: Vec<_> = children(list, "xf").collect();
        let base = *all.get(old).ok_or("it is damaged: a cell's style is missing")?;
        let id = base.attribute("numFmtId").unwrap_or("0");
        let custom = styles.descendants().filter(|it| it.attribute("numFmtId") == Some(id));
        let code = custom.filter_map(|it| it.attribute("formatCode")).next().unwrap_or_default();
        let is_timed = matches!(id.parse(), Ok(14..=22 | 45..=47))
            || ["yy", "dd", "h:m", "m:s"].iter().any(|it| code.to_lowercase().contains(it));
        if is_timed {
            return Ok(old);
        }
        let (x, inside) = (prefix(base), base.children().map(source).collect::<String>());
        let kept: String = base
            .attributes()
            .filter(|it| !["numFmtId", "applyNumberFormat"].contains(&it.name()))
            .map(|it| format!(" {}", &styles.document().input_text()[it.range()]))
            .collect();
        let new =
            format!(r#"<{x}xf numFmtId="{format}" applyNumberFormat="1"{kept}>{inside}</{x}xf>"#);
        Ok(all.iter().position(|&style| source(style) == new).unwrap_or_else(|| {
            edits.set_attribute(list, "count", &(all.len() + 1).to_string());
            edits.append(list, &new);
            all.len()
        }))
    })
}

/// Formulas are not calculated here, so the next spreadsheet program to open the file has to.
fn recalculate_on_load(package: &mut Package) -> Result<()> {
    package.edit(BOOK, |book, edits| {
        if let Ok(settings) = child(book, "calcPr") {
            edits.set_attribute(settings, "fullCalcOnLoad", "1");
        }
        Ok(())
    })?;
    // Excel makes this part again, but calls the file damaged if it lists a formula that is gone.
    if package.has(CALCULATION_ORDER) {
        package.set(CALCULATION_ORDER, None);
        for part in [TYPES, LINKS] {
            package.edit(part, |list, edits| {
                let stale = list.children().filter(|it| source(*it).contains("calcChain.xml"));
                stale.for_each(|entry| edits.replace(entry.range(), ""));
                Ok(())
            })?;
        }
    }
    Ok(())
}

fn remove_rows(package: &mut Package, sheet: &str, rows: &[u32]) -> Result<()> {
    let (part, mut rows) = (part_of(package, sheet)?, rows.to_vec());
    rows.sort_unstable();
    rows.dedup();
    let mut is_referred_to = package.edit(&part, |it, _| Ok(sheet_xml::refers_to_rows(it)))?
        || package.edit(BOOK, |book, _| {
            Ok(book.descendants().any(|node| node.tag_name().name() == "definedName"))
        })?;
    for (_, other) in sheets(package)? {
        is_referred_to =
            is_referred_to || package.edit(&other, |it, _| Ok(sheet_xml::has_formulas(it)))?;
    }
    if !is_referred_to {
        return package.edit(&part, |sheet, edits| sheet_xml::remove_rows(sheet, edits, &rows));
    }
    let filled = package.edit(&part, |sheet, _| sheet_xml::cells_in(sheet, &rows))?;
    store(package, sheet, &Vec::from_iter(filled.into_iter().map(|at| (at, Cell::Empty))))
}

fn add_sheet(package: &mut Package, name: &str) -> Result<()> {
    let is_forbidden = |c: char| c.is_control() || r":\/?*[]".contains(c);
    if !(1..=31).contains(&name.chars().count())
        || name.contains(is_forbidden)
        || name.trim_matches('\'') != name
    {
        return Err(r"a worksheet's name has 1 to 31 characters, and none of : \ / ? * [ ]".into());
    }
    if part_of(package, name).is_ok() {
        return Err(format!("it already has a worksheet \"{name}\""));
    }
    let links = package.get(LINKS)?;
    let part = |number: u32| format!("xl/worksheets/sheet{number}.xml");
    let is_free = |&n: &u32| !package.has(&part(n)) && !links.contains(&format!("\"sheet{n}\""));
    let number = (1..).find(is_free).unwrap_or(1);
    let empty =
        format!(r#"<worksheet xmlns="{MAIN}"><dimension ref="A1"/><sheetData/></worksheet>"#);
    package.set(&part(number), Some(empty));
    let entries = [
        (
            TYPES,
            format!(
                r#"Override PartName="/{}" ContentType="{MEDIA_TYPE}.worksheet+xml""#,
                part(number)
            ),
        ),
        (
            LINKS,
            format!(
                r#"Relationship Id="sheet{number}" Type="{RELATION}/worksheet" Target="worksheets/sheet{number}.xml""#
            ),
        ),
    ];
    for (list, entry) in entries {
        package.edit(list, |list, edits| {
            edits.append(list, &format!("<{}{entry}/>", prefix(list)));
            Ok(())
        })?;
    }
    package.edit(BOOK, |book, edits| {
        let list = child(book, "sheets")?;
        let ids = list.children().filter_map(|it| it.attribute("sheetId")?.parse::<u64>().ok());
        let (x, name, id) = (prefix(list), escape(name), ids.max().unwrap_or(0).saturating_add(1));
        let entry = format!(
            r#"<{x}sheet xmlns:r="{RELATION}" name="{name}" sheetId="{id}" r:id="sheet{number}"/>"#
        );
        edits.append(list, &entry);
        Ok(())
    })
}
