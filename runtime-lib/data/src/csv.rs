//! Delimited text by RFC 4180, and as spreadsheets and people save it.

use crate::{Result, check_names};

/// Rows under a header. Every row has a field for each column.
#[derive(Clone, Debug, PartialEq)]
pub struct Table {
    pub header: Vec<String>,
    pub rows: Vec<Vec<String>>,
    pub delimiter: u8,
    pub uses_crlf: bool,
}

/// A row, and the byte at which it starts.
struct Row(usize, Vec<String>);

/// Reads rows that have no header. Empty rows are left out.
pub fn read_rows(text: &str, delimiter: Option<u8>) -> Result<Vec<Vec<String>>> {
    Ok(split(text, delimiter)?.0.into_iter().map(|row| row.1).collect())
}

impl Table {
    /// Without a `delimiter`, the header decides among comma, semicolon, tab and bar.
    pub fn read(text: &str, delimiter: Option<u8>) -> Result<Self> {
        Self::read_as(text, delimiter, str::to_lowercase)
    }

    /// As `read`, for a language to which `a` and `A` are two names.
    pub fn read_minding_case(text: &str, delimiter: u8) -> Result<Self> {
        Self::read_as(text, Some(delimiter), str::to_owned)
    }

    fn read_as(text: &str, delimiter: Option<u8>, identity: fn(&str) -> String) -> Result<Self> {
        let (rows, delimiter) = split(text, delimiter)?;
        let mut rows = rows.into_iter();
        let Row(header_start, names) = rows.next().unwrap_or(Row(0, Vec::new()));
        let header_line = line_at(text, header_start);
        let mut header: Vec<_> = names.iter().map(|name| name.trim().to_owned()).collect();
        header.truncate(header.iter().rposition(|name| !name.is_empty()).map_or(0, |at| at + 1));
        check_names(header.iter().map(String::as_str), identity)
            .map_err(|cause| format!("line {header_line}: {cause}"))?;
        // People type a space after each comma.
        let is_spaced = names.len() > 1 && names[1..].iter().all(|name| name.starts_with(' '));
        let fit = |Row(start, mut fields): Row| {
            let spaced = fields.iter_mut().skip(1).filter(|it| is_spaced && it.starts_with(' '));
            spaced.for_each(|field| _ = field.remove(0));
            let is_named = |column: usize| header.get(column).is_some_and(|name| !name.is_empty());
            let mut filled = fields.iter().enumerate().filter(|(_, it)| !it.trim().is_empty());
            if let Some((column, field)) = filled.find(|&(column, _)| !is_named(column)) {
                return Err(format!(
                    "line {}: \"{field}\" is in column {}, which has no name in the header on \
                     line {header_line}",
                    line_at(text, start),
                    column + 1,
                ));
            }
            fields.resize(header.len(), String::new());
            Ok(fields)
        };
        let rows = rows.map(fit).collect::<Result<_>>()?;
        Ok(Self { header, rows, delimiter, uses_crlf: text.contains("\r\n") })
    }

    pub fn write(&self) -> Result<String> {
        let rows = std::iter::once(&self.header).chain(&self.rows);
        write_rows(rows, self.delimiter, self.uses_crlf)
    }
}

pub fn write_rows<'a>(
    rows: impl IntoIterator<Item = &'a Vec<String>>,
    delimiter: u8,
    uses_crlf: bool,
) -> Result<String> {
    let end = if uses_crlf { csv::Terminator::CRLF } else { csv::Terminator::Any(b'\n') };
    let mut builder = csv::WriterBuilder::new();
    let mut writer =
        builder.delimiter(delimiter).terminator(end).flexible(true).from_writer(vec![]);
    rows.into_iter().try_for_each(|row| writer.write_record(row)).map_err(|it| it.to_string())?;
    let bytes = writer.into_inner().map_err(|error| error.to_string())?;
    String::from_utf8(bytes).map_err(|error| error.to_string())
}

/// Excel's way to name the delimiter, in a line in front of the header.
pub fn declared_delimiter(text: &str) -> Option<u8> {
    match text.trim_start_matches('\u{feff}').as_bytes() {
        [b's', b'e', b'p', b'=', named, b'\r' | b'\n', ..] => Some(*named),
        _ => None,
    }
}

fn split(text: &str, delimiter: Option<u8>) -> Result<(Vec<Row>, u8)> {
    let mut body = text.trim_start_matches('\u{feff}');
    let declared = declared_delimiter(body);
    if declared.is_some() {
        body = &body["sep=;".len()..];
    }
    let skipped = text.len() - body.len();
    let body = body.trim_end_matches('\u{1a}');
    let delimiter = delimiter.or(declared).unwrap_or_else(|| likeliest_delimiter(body));
    let tidied = checked_quotes(body, delimiter)
        .map_err(|(at, cause)| format!("line {}: {cause}", line_at(text, skipped + at)))?;
    let mut builder = csv::ReaderBuilder::new();
    builder.delimiter(delimiter).has_headers(false).flexible(true);
    let mut rows = Vec::new();
    for record in builder.from_reader(&*tidied.bytes).records() {
        let record = record.map_err(|error| error.to_string())?;
        if record.iter().any(|field| !field.trim().is_empty()) {
            let start = record.position().map_or(0, |position| position.byte() as usize);
            let start = start + tidied.dropped.partition_point(|&at| at < start);
            let is_line_end = |byte: &&u8| matches!(byte, b'\r' | b'\n');
            let blank = body.as_bytes()[start..].iter().take_while(is_line_end).count();
            let fields = record.iter().map(|field| field.replace("\r\n", "\n").replace('\r', "\n"));
            rows.push(Row(skipped + start + blank, fields.collect()));
        }
    }
    Ok((rows, delimiter))
}

fn likeliest_delimiter(text: &str) -> u8 {
    let is_filled = |line: &&str| line.contains(|c: char| !c.is_whitespace());
    let header = text.split(['\r', '\n']).find(is_filled).unwrap_or_default();
    let outside_quotes: String = header.split('"').step_by(2).collect();
    let count = |delimiter: &u8| outside_quotes.bytes().filter(|byte| byte == delimiter).count();
    // The last of equals wins.
    [b'|', b'\t', b';', b','].into_iter().max_by_key(count).unwrap_or(b',')
}

/// The text without the spaces around quoted fields, and where in it each space was.
struct Tidied {
    bytes: Vec<u8>,
    dropped: Vec<usize>,
}

/// The csv crate reads on through a stray quote, which would silently merge rows.
fn checked_quotes(text: &str, delimiter: u8) -> std::result::Result<Tidied, (usize, &'static str)> {
    let (text, mut at) = (text.as_bytes(), 0);
    let mut tidied = Tidied { bytes: Vec::with_capacity(text.len()), dropped: Vec::new() };
    let ends_field = |byte: &u8| [delimiter, b'\r', b'\n'].contains(byte);
    let spaces =
        |at: usize| text[at..].iter().take_while(|&&b| b == b' ' && b != delimiter).count();
    while at < text.len() {
        let open = at + spaces(at);
        if text.get(open) == Some(&b'"') {
            let mut end = open;
            while text.get(end) == Some(&b'"') {
                let quote = text[end + 1..].iter().position(|&byte| byte == b'"');
                end += 2 + quote.ok_or((open, "a quoted field is never closed"))?;
            }
            tidied.dropped.extend((at..open).map(|_| tidied.bytes.len()));
            tidied.bytes.extend(&text[open..end]);
            at = end + spaces(end);
            tidied.dropped.extend((end..at).map(|_| tidied.bytes.len()));
            if !text.get(at).is_none_or(ends_field) {
                return Err((open, "a quoted field goes on after its closing quote"));
            }
        }
        let end = text[at..].iter().position(ends_field).map_or(text.len(), |found| at + found + 1);
        tidied.bytes.extend(&text[at..end]);
        at = end;
    }
    Ok(tidied)
}

fn line_at(text: &str, byte: usize) -> usize {
    let before = &text[..text.floor_char_boundary(byte)];
    1 + before.matches(['\r', '\n']).count() - before.matches("\r\n").count()
}
