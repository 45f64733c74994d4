//! XML text to nodes. No external entity is ever loaded.

use std::collections::HashMap;
use std::rc::Rc;

use roxmltree::{NodeType, ParsingOptions};

use super::{DEEPEST, Document, Element, Node};
use crate::Result;

/// How much text the entities of one document may add to it.
const MOST_EXPANSION: usize = 16 << 20;

pub fn is_name(name: &str) -> bool {
    name.starts_with(|c: char| c.is_alphabetic() || c == '_')
        && name.chars().all(|c| c.is_alphanumeric() || "_-.:".contains(c))
}

/// The root element, which is a document if there is a declaration or anything else beside it.
pub fn parse(text: &str) -> Result<Element> {
    let source = text.trim_start_matches(['\u{feff}', ' ', '\t', '\r', '\n']);
    let skipped_lines = text[..text.len() - source.len()].matches('\n').count();
    if Entities::of(source).expansion(source, 0) > MOST_EXPANSION {
        return Err("its entities expand too far: the limit is 16 MB".to_owned());
    }
    let options = ParsingOptions { allow_dtd: true, ..ParsingOptions::default() };
    let parsed = roxmltree::Document::parse_with_options(source, options).map_err(|error| {
        let at = match error {
            roxmltree::Error::UnclosedRootNode | roxmltree::Error::UnexpectedEndOfStream => {
                return format!("line {}: {error}", text.lines().count());
            }
            _ => error.pos(),
        };
        let cause = error.to_string().replace(&format!(" at {at}"), "");
        format!("line {}, column {}: {cause}", at.row as usize + skipped_lines, at.col)
    })?;
    let root = parsed.root_element();
    let mut document = Document { details: declaration(source), ..Document::default() };
    let doctype = document_type(source, &parsed);
    let is_in_doctype = |at: usize| doctype.as_ref().is_some_and(|span| span.contains(&at));
    for beside in parsed.root().children().filter(|it| !is_in_doctype(it.range().start)) {
        match beside.range().start.cmp(&root.range().start) {
            std::cmp::Ordering::Less => document.head.push(node(beside, 0)?),
            std::cmp::Ordering::Greater => document.tail.push(node(beside, 0)?),
            std::cmp::Ordering::Equal => {}
        }
    }
    document.head.extend(doctype.map(|span| Node::DocumentType(source[span].to_owned()).into()));
    let is_document = document.details.len() + document.head.len() + document.tail.len() > 0;
    Ok(Element { document: is_document.then(|| document.into()), ..element(root, 0)? })
}

fn node(source: roxmltree::Node, depth: usize) -> Result<Rc<Node>> {
    let text = || source.text().unwrap_or_default().to_owned();
    Ok(Rc::new(match (source.node_type(), source.pi()) {
        (_, Some(pi)) => Node::Instruction {
            target: pi.target.to_owned(),
            data: pi.value.unwrap_or_default().to_owned(),
        },
        (NodeType::Text, _) => Node::Text(text()),
        (NodeType::Comment, _) => Node::Comment(text()),
        _ => Node::Element(element(source, depth)?),
    }))
}

fn element(source: roxmltree::Node, depth: usize) -> Result<Element> {
    if depth == DEEPEST {
        return Err(format!("its elements are nested too deeply: the limit is {DEEPEST}"));
    }
    let name_at = |start: usize| {
        let rest = &source.document().input_text()[start..];
        rest.split([' ', '\t', '\r', '\n', '/', '>', '=']).next().unwrap_or_default().to_owned()
    };
    let mut element = Element { tag: name_at(source.range().start + 1), ..Element::default() };
    let inherited = |own| source.parent().is_some_and(|it| it.namespaces().any(|one| one == own));
    for declared in source.namespaces().filter(|&own| !inherited(own)) {
        let name = declared.name().map_or("xmlns".to_owned(), |prefix| format!("xmlns:{prefix}"));
        element.attributes.push((name, declared.uri().to_owned()));
    }
    for attribute in source.attributes() {
        element.attributes.push((name_at(attribute.range().start), attribute.value().to_owned()));
    }
    for child in source.children() {
        element.push(node(child, depth + 1)?);
    }
    element.drop_layout();
    Ok(element)
}

/// The text between the quotes that `text` starts with.
fn quoted(text: &str) -> Option<&str> {
    let quote = text.chars().next().filter(|c| matches!(c, '"' | '\''))?;
    text[1..].split(quote).next()
}

fn declaration(source: &str) -> Vec<(String, String)> {
    let rest = source.strip_prefix("<?xml").filter(|rest| rest.starts_with(char::is_whitespace));
    let inside = rest.and_then(|rest| rest.split("?>").next()).unwrap_or_default();
    let names =
        [("version", "Version"), ("encoding", "CharacterEncoding"), ("standalone", "Standalone")];
    let detail = |(written, name): (&str, &str)| {
        let value = inside.split_once(written)?.1.trim_start().strip_prefix('=')?;
        Some((name.to_owned(), quoted(value.trim_start())?.to_owned()))
    };
    names.into_iter().filter_map(detail).collect()
}

fn document_type(source: &str, parsed: &roxmltree::Document) -> Option<std::ops::Range<usize>> {
    let is_markup = |at: &usize| !parsed.root().children().any(|it| it.range().contains(at));
    let prolog = &source[..parsed.root_element().range().start];
    let start = prolog.match_indices("<!DOCTYPE").map(|(at, _)| at).find(is_markup)?;
    let end = prolog.rmatch_indices('>').map(|(at, _)| at).find(is_markup)?;
    Some(start..end + 1)
}

/// The entities that a text declares. The parser bounds how deep they go, but not their size.
struct Entities<'t> {
    values: HashMap<&'t str, Vec<&'t str>>,
    sizes: HashMap<&'t str, usize>,
}

impl<'t> Entities<'t> {
    fn of(source: &'t str) -> Self {
        let mut values = HashMap::<_, Vec<_>>::new();
        for (at, keyword) in source.match_indices("<!ENTITY") {
            let rest =
                source[at + keyword.len()..].trim_start_matches([' ', '\t', '\r', '\n', '%']);
            if let Some((name, rest)) = rest.split_once(char::is_whitespace) {
                values.entry(name).or_default().extend(quoted(rest.trim_start()));
            }
        }
        Self { values, sizes: HashMap::new() }
    }

    /// At most how many bytes the references in `text` stand for.
    fn expansion(&mut self, text: &'t str, depth: usize) -> usize {
        const DEEPEST_ENTITY: usize = 12;
        if self.values.is_empty() || depth > DEEPEST_ENTITY {
            return 0;
        }
        let names = text.split('&').skip(1).filter_map(|rest| Some(rest.split_once(';')?.0));
        names.fold(0, |total, name| total.saturating_add(self.size(name, depth)))
    }

    fn size(&mut self, name: &'t str, depth: usize) -> usize {
        if let Some(&size) = self.sizes.get(name) {
            return size;
        }
        let values = self.values.get(name).cloned().unwrap_or_default();
        let sizes = values.iter().map(|it| it.len().saturating_add(self.expansion(it, depth + 1)));
        let size = sizes.max().unwrap_or(0);
        self.sizes.insert(name, size);
        size
    }
}
