//! The zip archive that a workbook is. Parts that are not changed are copied byte for byte.

use std::collections::BTreeMap;
use std::io::{Cursor, Read, Write};
use std::ops::Range;

use roxmltree::{Document, Node};
use zip::write::SimpleFileOptions;
use zip::{ZipArchive, ZipWriter};

use crate::Result;

const MOST_UNPACKED: u128 = 1 << 30;

pub(super) struct Package<'a> {
    archive: Option<ZipArchive<Cursor<&'a [u8]>>>,
    /// `None` for a part that is removed.
    changed: BTreeMap<String, Option<String>>,
}

pub(super) fn open(bytes: &[u8]) -> Result<Package<'_>> {
    let archive =
        ZipArchive::new(Cursor::new(bytes)).map_err(|it| format!("it is damaged: {it}"))?;
    if archive.decompressed_size().is_some_and(|size| size > MOST_UNPACKED) {
        return Err("it is too large: the limit is 1 GB when unpacked".to_owned());
    }
    Ok(Package { archive: Some(archive), changed: BTreeMap::new() })
}

impl Package<'_> {
    pub(super) fn empty() -> Self {
        Self { archive: None, changed: BTreeMap::new() }
    }

    pub(super) fn has(&self, name: &str) -> bool {
        let is_packed =
            || self.archive.as_ref().is_some_and(|it| it.index_for_name(name).is_some());
        self.changed.get(name).map_or_else(is_packed, Option::is_some)
    }

    pub(super) fn get(&mut self, name: &str) -> Result<String> {
        if let Some(Some(text)) = self.changed.get(name) {
            return Ok(text.clone());
        }
        let part = self.archive.as_mut().and_then(|archive| archive.by_name(name).ok());
        let mut text = String::new();
        part.ok_or_else(|| format!("it is damaged: it lacks {name}"))?
            .take(MOST_UNPACKED as u64)
            .read_to_string(&mut text)
            .map_err(|error| format!("it is damaged: {name}: {error}"))?;
        Ok(text)
    }

    pub(super) fn set(&mut self, name: &str, text: Option<String>) {
        self.changed.insert(name.to_owned(), text);
    }

    /// Changes a part of XML by the edits that `plan` makes for its root element.
    pub(super) fn edit<T>(
        &mut self,
        name: &str,
        plan: impl FnOnce(Node, &mut Edits) -> Result<T>,
    ) -> Result<T> {
        let text = self.get(name)?;
        let parsed = Document::parse(&text).map_err(|it| format!("it is damaged: {name}: {it}"))?;
        let mut edits = Edits::default();
        let outcome = plan(parsed.root_element(), &mut edits)?;
        if !edits.0.is_empty() {
            self.set(name, Some(edits.apply(&text)));
        }
        Ok(outcome)
    }

    pub(super) fn pack(mut self) -> zip::result::ZipResult<Vec<u8>> {
        let mut packed = ZipWriter::new(Cursor::new(Vec::new()));
        let write = |packed: &mut ZipWriter<_>, name: &str, text: Option<String>| {
            let Some(text) = text else { return zip::result::ZipResult::Ok(()) };
            packed.start_file(name, SimpleFileOptions::default().compression_level(Some(2)))?;
            Ok(packed.write_all(text.as_bytes())?)
        };
        if let Some(archive) = &mut self.archive {
            for index in 0..archive.len() {
                let part = archive.by_index_raw(index)?;
                let changed = self.changed.remove_entry(&*part.name()?);
                match changed {
                    Some((name, text)) => write(&mut packed, &name, text)?,
                    None => packed.raw_copy_file(part)?,
                }
            }
        }
        self.changed.into_iter().try_for_each(|(name, text)| write(&mut packed, &name, text))?;
        Ok(packed.finish()?.into_inner())
    }
}

/// Replacements of spans of a text that do not overlap.
#[derive(Default)]
pub(super) struct Edits(Vec<(Range<usize>, String)>);

impl Edits {
    pub(super) fn replace(&mut self, span: Range<usize>, new: impl Into<String>) {
        self.0.push((span, new.into()));
    }

    pub(super) fn insert(&mut self, at: usize, new: impl Into<String>) {
        self.replace(at..at, new);
    }

    /// Adds `content` at the end of `element`. Once an element is enough.
    pub(super) fn append(&mut self, element: Node, content: &str) {
        let (written, end) = (source(element), element.range().end);
        match written.ends_with("/>") {
            true => self.replace(end - 2..end, format!(">{content}</{}>", written_name(element))),
            false => self.insert(end - end_tag_length(written), content),
        }
    }

    pub(super) fn set_attribute(&mut self, element: Node, name: &str, value: &str) {
        match element.attribute_node(name) {
            Some(old) => self.replace(old.range(), format!("{name}=\"{value}\"")),
            None => {
                let at = element.range().start + 1 + written_name(element).len();
                self.insert(at, format!(" {name}=\"{value}\""));
            }
        }
    }

    fn apply(mut self, text: &str) -> String {
        self.0.sort_by_key(|(span, _)| (span.start, span.end));
        let (mut new, mut done) = (String::with_capacity(text.len()), 0);
        for (span, replacement) in &self.0 {
            new.extend([&text[done..span.start], replacement]);
            done = span.end;
        }
        new + &text[done..]
    }
}

fn end_tag_length(element: &str) -> usize {
    element.len() - element.rfind('<').unwrap_or(0)
}

pub(super) fn source<'a>(node: Node<'a, '_>) -> &'a str {
    &node.document().input_text()[node.range()]
}

fn written_name<'a>(element: Node<'a, '_>) -> &'a str {
    source(element)[1..].split([' ', '\t', '\r', '\n', '/', '>']).next().unwrap_or_default()
}

/// What the names of `element` and its kind start with, such as `x:`. Mostly nothing.
pub(super) fn prefix<'a>(element: Node<'a, '_>) -> &'a str {
    written_name(element).strip_suffix(element.tag_name().name()).unwrap_or_default()
}

pub(super) fn children<'a, 'i>(
    parent: Node<'a, 'i>,
    name: &'static str,
) -> impl Iterator<Item = Node<'a, 'i>> {
    parent.children().filter(move |child| child.tag_name().name() == name)
}

pub(super) fn child<'a, 'i>(parent: Node<'a, 'i>, name: &'static str) -> Result<Node<'a, 'i>> {
    children(parent, name).next().ok_or_else(|| format!("it is damaged: it lacks <{name}>"))
}

pub(super) fn escape(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}
