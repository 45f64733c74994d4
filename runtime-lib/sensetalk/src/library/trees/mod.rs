//! Trees: XML as a value whose items are its children and whose properties are its attributes.

mod convert;
mod nodes;

use std::cell::OnceCell;
use std::rc::Rc;

pub use convert::*;
pub use nodes::*;
use reenact_core::Result;
use reenact_data::xml::{self, Element, Node};

use crate::exception::Fault;
use crate::value::{Foreign, List, Props, Text};
use crate::{Context, Property, Value};

struct Tree {
    tree: xml::Tree,
    children: OnceCell<List>,
}

fn found(tree: xml::Tree) -> Value {
    Value::foreign(Tree { tree, children: OnceCell::new() })
}

fn new_tree(node: impl Into<Rc<Node>>) -> Value {
    found(xml::Tree::new(node))
}

impl Context<'_> {
    fn tree_option(&self, property: Property, key: &str) -> Result<bool> {
        let options = self.props(&self.global_property(property))?;
        options.get(key).map_or(Ok(false), |option| self.condition(option))
    }

    fn xml_name(&self, name: &str) -> Result<String> {
        match xml::is_name(name) {
            true => Ok(name.to_owned()),
            false => Err(self.wrong_kind(Fault::Xml, "a name that XML allows", &name.into())),
        }
    }

    /// Sets or removes an attribute. Its name ignores case, unless one matches exactly.
    fn set_attribute(&self, element: &mut Element, name: &str, new: Option<&Value>) -> Result<()> {
        let new = new.map(|value| self.text(value)).transpose()?;
        match (attribute_position(element, name), new) {
            (Some(at), Some(new)) => element.attributes[at].1 = new.to_string(),
            (Some(at), None) => _ = element.attributes.remove(at),
            (None, Some(new)) => element.attributes.push((self.xml_name(name)?, new.to_string())),
            (None, None) => {}
        }
        Ok(())
    }
}

fn attribute_position(element: &Element, name: &str) -> Option<usize> {
    let names = || element.attributes.iter().map(|(name, _)| name);
    names().position(|own| own == name).or(names().position(|own| own.eq_ignore_ascii_case(name)))
}

fn attributes(element: &Element) -> Props {
    element.attributes.iter().map(|(name, value)| (&**name, (**value).into())).collect()
}

/// `node` with nothing but `text` as its content.
fn with_text(node: &Node, text: &str) -> Node {
    match node.clone() {
        Node::Element(element) => {
            let children = (!text.is_empty()).then(|| Node::Text(text.to_owned()).into());
            Node::Element(Element { children: Vec::from_iter(children), ..element })
        }
        Node::Comment(_) => Node::Comment(text.to_owned()),
        Node::Instruction { target, .. } => Node::Instruction { target, data: text.to_owned() },
        Node::Text(_) | Node::DocumentType(_) => Node::Text(text.to_owned()),
    }
}

impl Tree {
    fn node(&self) -> &Node {
        self.tree.node()
    }

    fn node_type(&self) -> &'static str {
        match self.node() {
            Node::Element(Element { document: Some(_), .. }) => "Document",
            Node::Element(_) => "Element",
            Node::Text(_) => "Text",
            Node::Comment(_) => "Comment",
            Node::Instruction { .. } => "ProcessingInstruction",
            Node::DocumentType(_) => "DTD",
        }
    }

    fn element(&self, cx: &Context, lacking: &str) -> Result<Element> {
        self.node().as_element().cloned().ok_or_else(|| {
            cx.raise(Fault::Xml, format!("a {} node cannot have {lacking}", self.node_type()))
        })
    }
}

impl Foreign for Tree {
    fn kind(&self) -> &'static str {
        "tree"
    }

    fn is_a(&self, kind: &str) -> bool {
        kind == "tree" || kind.trim_end_matches("node").eq_ignore_ascii_case(self.node_type())
    }

    fn text(&self, cx: &Context) -> Result<Text> {
        Ok(match self.node() {
            Node::Text(text) => (**text).into(),
            node => node.to_xml(cx.tree_option(Property::TreeFormat, "prettyPrint")?).into(),
        })
    }

    fn equals(&self, _: &Context, other: &Value) -> Result<Option<bool>> {
        Ok(other.downcast::<Self>().map(|other| self.node() == other.node()))
    }

    fn properties(&self, _: &Context) -> Result<Option<Props>> {
        Ok(Some(self.node().as_element().map(attributes).unwrap_or_default()))
    }

    fn as_object(&self, cx: &Context) -> Result<Option<Props>> {
        let is_standard = cx.tree_option(Property::TreeFormat, "useStandardFormat")?;
        Ok(Some(to_props(self.node(), is_standard)))
    }

    fn property(&self, _: &Context, key: &str) -> Result<Option<Value>> {
        let element = self.node().as_element();
        let attribute =
            element.and_then(|it| Some(&*it.attributes[attribute_position(it, key)?].1));
        Ok(match (&*key.to_ascii_lowercase(), element) {
            ("_tag" | "_element", Some(element)) => Some((*element.tag).into()),
            ("_children", _) => Some(self.items().unwrap_or_default().into()),
            ("_attributes", _) => Some(element.map(attributes).unwrap_or_default().into()),
            ("_xmlinfo", Some(element)) => {
                element.document.as_deref().map(|it| document_props(it).into())
            }
            ("_text", _) => Some(self.node().text().into()),
            _ if attribute.is_some() => attribute.map(Value::from),
            ("text", _) => Some(self.node().text().into()),
            ("nodetype" | "_nodetype", _) => Some(self.node_type().into()),
            ("nodepath", _) => Some(self.tree.path().into()),
            (_, Some(Element { document: Some(document), .. })) => {
                document.detail(key).map(Value::from)
            }
            _ => None,
        })
    }

    fn with_property(&self, cx: &Context, key: &str, new: Option<Value>) -> Result<Value> {
        let has_attribute = self.node().as_element().and_then(|it| attribute_position(it, key));
        let (lower, given) = (key.to_ascii_lowercase(), new.clone().unwrap_or_default());
        if lower == "_text" || (lower == "text" && has_attribute.is_none()) {
            return Ok(new_tree(with_text(self.node(), &cx.text(&given)?)));
        }
        let mut element = self.element(cx, "properties")?;
        match &*lower {
            "_tag" | "_element" if given.is_empty() => element.tag.clear(),
            "_tag" | "_element" => element.tag = cx.xml_name(&cx.text(&given)?)?,
            "_children" => return self.with_items(cx, cx.items(given)?),
            "_attributes" => {
                let new = cx.props(&given)?;
                element.attributes.retain(|(name, _)| new.get(name).is_some());
                new.iter()
                    .try_for_each(|(name, it)| cx.set_attribute(&mut element, name, Some(it)))?;
            }
            "_xmlinfo" => element.document = new.map(|info| to_document(cx, &info)).transpose()?,
            "nodetype" | "_nodetype" | "nodepath" if has_attribute.is_none() => {
                return Err(cx.raise(Fault::Xml, format!("a node's {key} cannot be changed")));
            }
            _ => cx.set_attribute(&mut element, key, new.as_ref())?,
        }
        Ok(new_tree(Node::Element(element)))
    }

    fn items(&self) -> Option<List> {
        self.node().as_element()?;
        Some(self.children.get_or_init(|| self.tree.children().map(found).collect()).clone())
    }

    fn with_items(&self, cx: &Context, items: List) -> Result<Value> {
        let element = Element { children: Vec::new(), ..self.element(cx, "children")? };
        with_children(cx, element, &items).map(new_tree)
    }
}
