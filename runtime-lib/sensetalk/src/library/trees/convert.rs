//! Text, lists and property lists as trees, and trees as property lists.

use std::rc::Rc;

use reenact_core::Result;
use reenact_data::xml::{self, Document, Element, Node};

use super::{Tree, attributes, found, new_tree};
use crate::builtins::take;
use crate::exception::Fault;
use crate::value::Props;
use crate::{Context, Property, Value};

/// Whether `text` is meant to be XML, so that failing to read it is an error.
fn starts_as_xml(text: &str) -> bool {
    let rest = text.trim_start_matches(['\u{feff}', ' ', '\t', '\r', '\n']).strip_prefix('<');
    rest.is_some_and(|rest| rest.starts_with(|c: char| c.is_alphabetic() || "_?!".contains(c)))
}

pub(super) fn to_tree(cx: &Context, value: &Value) -> Result<xml::Tree> {
    let value = cx.resolved(value)?;
    let node = match &value {
        _ if let Some(tree) = value.downcast::<Tree>() => return Ok(tree.tree.clone()),
        _ if let Some(own) = own_tree(cx, &value)? => return cx.nested(|| to_tree(cx, &own)),
        _ if value.is_object() || value.is_record() => from_props(cx, &cx.props(&value)?)?,
        _ if value.is_sequence() => with_children(cx, Element::default(), &cx.items(value)?)?,
        _ => match cx.text(&value)? {
            text if starts_as_xml(&text) => {
                Node::Element(xml::parse(&text).map_err(|cause| cx.raise(Fault::Xml, cause))?)
            }
            text => Node::Text(text.to_string()),
        },
    };
    Ok(xml::Tree::new(node))
}

/// The tree that an object gives for itself, if it does.
fn own_tree(cx: &Context, object: &Value) -> Result<Option<Value>> {
    let props = object.object_properties().unwrap_or_default();
    match (props.get("asTree"), props.get("asTreeExpression")) {
        (Some(tree), _) => Ok(Some(tree.clone())),
        (_, Some(source)) => {
            let text = cx.text(source)?;
            match starts_as_xml(&text) {
                true => Ok(Some(text.into())),
                false => {
                    cx.on_behalf_of(object, "asTreeExpression", &|cx| cx.evaluate(&text)).map(Some)
                }
            }
        }
        _ => cx.consult(object, "asTree", &[]),
    }
}

/// `element` with `children` added. Text that is not well-formed XML is a child as text.
pub(super) fn with_children(
    cx: &Context,
    mut element: Element,
    children: &[Value],
) -> Result<Node> {
    let joins_text = cx.tree_option(Property::TreeInputFormat, "alwaysJoinText")?;
    for child in children {
        let mut node: Rc<Node> = match cx.resolved(child)? {
            blank if blank.is_blank() => continue,
            Value::Text(text) => match starts_as_xml(&text).then(|| xml::parse(&text)) {
                Some(Ok(parsed)) => Node::Element(parsed),
                _ => Node::Text(text.to_string()),
            }
            .into(),
            other => cx.nested(|| to_tree(cx, &other))?.node().clone(),
        };
        if node.as_element().is_some_and(|inner| inner.document.is_some())
            && let Node::Element(inner) = Rc::make_mut(&mut node)
        {
            inner.document = None;
        }
        if joins_text { element.push(node) } else { element.children.push(node) }
    }
    Ok(Node::Element(element))
}

fn from_props(cx: &Context, props: &Props) -> Result<Node> {
    let text = |value: &Value| cx.text(value).map(|text| text.to_string());
    let instruction = |target: &str, data: &str| {
        Ok(Node::Instruction { target: cx.xml_name(target)?, data: data.trim_start().to_owned() })
    };
    let children_of = |value: &Value| {
        cx.items(value.clone()).map(|items| match value {
            Value::Foreign(_) => vec![value.clone()],
            _ => items.to_vec(),
        })
    };
    let named = |(key, value): (&str, &Value)| match &*key.to_ascii_lowercase() {
        "_text" => Ok(Node::Text(text(value)?)),
        "_comment" | "--" => Ok(Node::Comment(text(value)?)),
        "_processinginstruction" | "_pi" => {
            let whole = text(value)?;
            let (target, data) = whole.trim().split_once(' ').unwrap_or((whole.trim(), ""));
            instruction(target, data)
        }
        _ if let Some(target) = key.strip_prefix('?') => instruction(target, &text(value)?),
        _ => {
            let element = Element { tag: cx.xml_name(key)?, ..Element::default() };
            with_children(cx, element, &children_of(value)?)
        }
    };
    let (tag, info) = (props.get("_tag").or(props.get("_element")), props.get("_xmlinfo"));
    let mut others = props.clone();
    for key in ["_tag", "_element", "_xmlinfo", "_attributes", "_children"] {
        others.remove(key);
    }
    let version = props.get("version").map(|it| cx.as_number(it)).transpose()?.flatten();
    let version =
        version.filter(|&it| (it == 1.0 || it == 1.1) && (tag.is_some() || others.len() > 1));
    // Beside a tag, it is an attribute as well.
    if version.is_some() && tag.is_none() {
        others.remove("version");
    }
    let declared =
        version.map(|it| Value::from(Props::from_iter([("Version", format!("{it:.1}").into())])));
    let mut entries = others.iter().map(|(key, value)| (&**key, value));
    let mut element = Element::default();
    match (tag, entries.next(), others.len()) {
        (Some(tag), ..) => {
            element.tag = if tag.is_empty() { String::new() } else { cx.xml_name(&text(tag)?)? };
            for (key, value) in others.iter().map(|(key, value)| (&**key, value)) {
                match is_special(key) {
                    true => element.push(named((key, value))?.into()),
                    false => cx.set_attribute(&mut element, key, Some(value))?,
                }
            }
        }
        (None, Some(only), 1) => match named(only)? {
            Node::Element(named) => element = named,
            other => return Ok(other),
        },
        (None, first, _) => {
            for entry in first.into_iter().chain(entries) {
                element.push(named(entry)?.into());
            }
        }
    }
    for (name, value) in cx.props(props.get("_attributes").unwrap_or(&Value::Unassigned))?.iter() {
        cx.set_attribute(&mut element, name, Some(value))?;
    }
    element.document = info.or(declared.as_ref()).map(|info| to_document(cx, info)).transpose()?;
    with_children(cx, element, &children_of(props.get("_children").unwrap_or(&Value::Unassigned))?)
}

fn is_special(key: &str) -> bool {
    const SPECIAL: &[&str] = &[
        "_tag",
        "_element",
        "_xmlinfo",
        "_attributes",
        "_children",
        "_text",
        "_comment",
        "--",
        "_pi",
        "_processingInstruction",
    ];
    key.starts_with('?') || SPECIAL.iter().any(|special| special.eq_ignore_ascii_case(key))
}

pub(super) fn to_document(cx: &Context, info: &Value) -> Result<Box<Document>> {
    let mut document = Document::default();
    for (key, value) in cx.props(info)?.iter() {
        let nodes = || -> Result<Vec<_>> {
            cx.items(value.clone())?.iter().map(|it| Ok(to_tree(cx, it)?.node().clone())).collect()
        };
        let detail = match &*key.to_ascii_lowercase() {
            "head" => {
                document.head = nodes()?;
                continue;
            }
            "tail" => {
                document.tail = nodes()?;
                continue;
            }
            "version" if cx.as_number(value)? == Some(1.0) => "1.0".to_owned(),
            "version" => cx.choice(value, &["1.0", "1.1"])?.to_owned(),
            "documentcontenttype" => {
                cx.choice(value, &["XML", "XHTML", "HTML", "Text"])?.to_owned()
            }
            _ => cx.text(value)?.to_string(),
        };
        document.details.push((key.to_string(), detail));
    }
    Ok(document.into())
}

pub(super) fn document_props(document: &Document) -> Props {
    let mut info: Props = document.details.iter().map(|it| (&*it.0, (*it.1).into())).collect();
    for (key, nodes) in [("Head", &document.head), ("Tail", &document.tail)] {
        if !nodes.is_empty() {
            info.set(key, Value::list(nodes.iter().cloned().map(new_tree)));
        }
    }
    info
}

/// The shorter forms are used wherever they read back as the same tree, unless `is_standard`.
pub(super) fn to_props(node: &Node, is_standard: bool) -> Props {
    let only = |key: &str, text: &str| Props::from_iter([(key, text.into())]);
    let element = match node {
        Node::Element(element) => element,
        Node::Text(text) | Node::DocumentType(text) => return only("_text", text),
        Node::Comment(text) => return only("_comment", text),
        Node::Instruction { target, data } => return only(&format!("?{target}"), data),
    };
    let children = Value::list(element.children.iter().map(|child| match &**child {
        Node::Text(text) if !is_standard && !starts_as_xml(text) => (**text).into(),
        child => to_props(child, is_standard).into(),
    }));
    let has_plain_tag = !is_standard && !element.tag.is_empty() && !is_special(&element.tag);
    let mut props = attributes(element);
    if props.is_empty() && has_plain_tag {
        props.set(&element.tag, children);
    } else {
        if !props.is_empty()
            && (is_standard
                || props.iter().any(|(name, _)| is_special(name))
                || props.get("version").is_some())
        {
            props = Props::from_iter([("_attributes", props.into())]);
        }
        props.set("_tag", &*element.tag);
        if !children.is_empty() {
            props.set("_children", children);
        }
    }
    if let Some(document) = &element.document {
        props.set("_xmlinfo", document_props(document));
    }
    props
}

pub fn tree(cx: &Context, arguments: &[Value]) -> Result<Value> {
    let [value] = take(arguments);
    let value = cx.resolved(value)?;
    // What a missing file or a failed export gives.
    if value.is_blank() {
        return Err(cx.raise(Fault::Xml, "the text is empty"));
    }
    to_tree(cx, &value).map(found)
}

pub fn empty_tree(_: &Context, _: &[Value]) -> Result<Value> {
    Ok(new_tree(Node::Element(Element::default())))
}

/// Text that is not XML becomes a text node, and `the result` says why.
fn read_xml(cx: &Context, arguments: &[Value]) -> Result<Node> {
    let [text] = take(arguments);
    let text = cx.text(text)?;
    xml::parse(&text).map(Node::Element).or_else(|cause| {
        cx.set_result(format!("the text is not valid XML: {cause}").into())?;
        Ok(Node::Text(text.to_string()))
    })
}

pub fn tree_from_xml(cx: &Context, arguments: &[Value]) -> Result<Value> {
    read_xml(cx, arguments).map(new_tree)
}

pub fn document_tree_from_xml(cx: &Context, arguments: &[Value]) -> Result<Value> {
    let mut root = match read_xml(cx, arguments)? {
        Node::Element(root) => root,
        text => Element { children: vec![text.into()], ..Element::default() },
    };
    root.document.get_or_insert_default();
    Ok(new_tree(Node::Element(root)))
}

#[cfg(feature = "html")]
fn read_html(cx: &Context, arguments: &[Value]) -> Result<Element> {
    let [text] = take(arguments);
    xml::parse_html(&cx.text(text)?)
        .map_err(|cause| cx.raise(Fault::Xml, format!("the text is not valid HTML: {cause}")))
}

#[cfg(feature = "html")]
pub fn tree_from_html(cx: &Context, arguments: &[Value]) -> Result<Value> {
    read_html(cx, arguments).map(Node::Element).map(new_tree)
}

#[cfg(feature = "html")]
pub fn document_tree_from_html(cx: &Context, arguments: &[Value]) -> Result<Value> {
    let details = vec![("DocumentContentType".to_owned(), "HTML".to_owned())];
    let document = Some(Document { details, ..Document::default() }.into());
    Ok(new_tree(Node::Element(Element { document, ..read_html(cx, arguments)? })))
}
