//! HTML to nodes. End tags that HTML lets authors leave out are supplied, but no start tags.

use html5gum::{DefaultEmitter, Error, Token, Tokenizer};

use super::{DEEPEST, Element, Node};
use crate::Result;

const VOID: &[&str] = &[
    "area", "base", "br", "col", "embed", "hr", "img", "input", "link", "meta", "param", "source",
    "track", "wbr",
];
const BLOCKS: &[&str] = &[
    "address",
    "article",
    "aside",
    "blockquote",
    "dd",
    "details",
    "div",
    "dl",
    "dt",
    "fieldset",
    "figure",
    "footer",
    "form",
    "h1",
    "h2",
    "h3",
    "h4",
    "h5",
    "h6",
    "header",
    "hr",
    "li",
    "main",
    "menu",
    "nav",
    "ol",
    "p",
    "pre",
    "section",
    "table",
    "ul",
];
/// A start tag ends no element outside the nearest of these.
const SCOPES: &[&str] = &["button", "dl", "menu", "ol", "select", "table", "template", "ul"];

/// The one element at the top, or a nameless one around all that is there.
pub fn parse_html(text: &str) -> Result<Element> {
    let mut emitter = DefaultEmitter::<usize>::new_with_span();
    emitter.naively_switch_states(true);
    let (mut top, mut open) = (Element::default(), Vec::<Element>::new());
    let string = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
    for Ok(token) in Tokenizer::new_with_emitter(text, emitter) {
        let node = match token {
            Token::StartTag(start) => {
                let tag = string(&start.name);
                if let Some(depth) = ended_by(&tag, &open) {
                    close(&mut top, &mut open, depth);
                }
                if open.len() == DEEPEST {
                    return Err(format!("it is nested too deeply: the limit is {DEEPEST}"));
                }
                let mut found: Vec<_> = start.attributes.iter().collect();
                found.sort_by_key(|(_, value)| value.span.start);
                let attributes = found.iter().map(|it| (string(it.0), string(it.1))).collect();
                let is_empty = start.self_closing || VOID.contains(&&*tag);
                let element = Element { tag, attributes, ..Element::default() };
                if !is_empty {
                    open.push(element);
                    continue;
                }
                Node::Element(element)
            }
            Token::EndTag(end) => {
                if let Some(depth) = open.iter().rposition(|it| it.tag.as_bytes() == &end.name[..])
                {
                    close(&mut top, &mut open, depth);
                }
                continue;
            }
            Token::String(text) => Node::Text(string(&text)),
            Token::Comment(text) if !open.is_empty() => Node::Comment(string(&text)),
            Token::Error(error) if matches!(*error, Error::EofInTag | Error::EofInComment) => {
                return Err("it ends inside a tag or comment".to_owned());
            }
            Token::Comment(_) | Token::Doctype(_) | Token::Error(_) => continue,
        };
        open.last_mut().unwrap_or(&mut top).push(node.into());
    }
    close(&mut top, &mut open, 0);
    top.drop_layout();
    match &*top.children {
        [] => Err("it is empty".to_owned()),
        [only] => Ok(only.as_element().cloned().unwrap_or(top)),
        _ => Ok(top),
    }
}

/// The depth of the open element that a start tag ends, if it does.
fn ended_by(tag: &str, open: &[Element]) -> Option<usize> {
    let ends = |other: &str| match other {
        "p" => BLOCKS.contains(&tag),
        "head" => tag == "body",
        "li" => tag == "li",
        "dd" | "dt" => matches!(tag, "dd" | "dt"),
        "option" => matches!(tag, "option" | "optgroup"),
        "optgroup" => tag == "optgroup",
        "td" | "th" => matches!(tag, "td" | "th" | "tr" | "tbody" | "tfoot"),
        "tr" => matches!(tag, "tr" | "tbody" | "tfoot"),
        "thead" | "tbody" => matches!(tag, "tbody" | "tfoot"),
        _ => false,
    };
    let scope = open.iter().rposition(|it| SCOPES.contains(&&*it.tag)).map_or(0, |at| at + 1);
    (scope..open.len()).find(|&depth| ends(&open[depth].tag))
}

fn close(top: &mut Element, open: &mut Vec<Element>, depth: usize) {
    while open.len() > depth
        && let Some(mut element) = open.pop()
    {
        element.drop_layout();
        open.last_mut().unwrap_or(top).push(Node::Element(element).into());
    }
}
