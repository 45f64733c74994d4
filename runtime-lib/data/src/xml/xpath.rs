//! XPath 1.0. A name without a prefix matches what is written without one, in any namespace.

use std::cmp::Ordering;
use std::collections::HashMap;
use std::rc::Rc;

use xpath_eval::{EvaluationContext, ExpandedName, NodeKind, Value};

use super::{Node, Tree};
use crate::Result;

/// The parser recurses, so this bounds its depth.
const LONGEST_PATH: usize = 4096;

pub enum Selection {
    /// In document order.
    Nodes(Vec<Found>),
    Number(f64),
    Logical(bool),
    Text(String),
}

pub enum Found {
    Node(Tree),
    Attribute { owner: Tree, name: String, value: String },
}

/// The nodes in document order, after an entry for the root above them.
pub(super) struct Index {
    entries: Vec<Entry>,
    /// The first namespace that each prefix is declared as.
    namespaces: HashMap<String, String>,
}

struct Entry {
    node: Rc<Node>,
    parent: usize,
    /// Which child of its parent it is.
    rank: usize,
    children: Vec<usize>,
}

impl Index {
    fn of(top: &Rc<Node>) -> Self {
        let root = Entry { node: top.clone(), parent: 0, rank: 0, children: Vec::new() };
        let mut index = Self { entries: vec![root], namespaces: HashMap::new() };
        index.namespaces.insert("xml".into(), "http://www.w3.org/XML/1998/namespace".into());
        index.add(top, 0);
        index
    }

    fn add(&mut self, node: &Rc<Node>, parent: usize) {
        let (id, rank) = (self.entries.len(), self.entries[parent].children.len());
        self.entries[parent].children.push(id);
        self.entries.push(Entry { node: node.clone(), parent, rank, children: Vec::new() });
        for (name, uri) in node.as_element().iter().flat_map(|element| &element.attributes) {
            if let Some(prefix) = name.strip_prefix("xmlns:") {
                self.namespaces.entry(prefix.to_owned()).or_insert_with(|| uri.clone());
            }
        }
        node.children().iter().for_each(|child| self.add(child, id));
    }

    /// A prefix that nothing declares stands for itself.
    fn namespace<'a>(&'a self, prefix: &'a str) -> &'a str {
        self.namespaces.get(prefix).map_or(prefix, String::as_str)
    }

    fn tree(&self, top: &Tree, id: usize) -> Tree {
        let entry = &self.entries[id];
        if entry.parent == 0 { top.clone() } else { self.tree(top, entry.parent).child(entry.rank) }
    }
}

impl Tree {
    pub fn select(&self, path: &str) -> Result<Selection> {
        if path.len() > LONGEST_PATH {
            return Err(format!("it is too long: the limit is {LONGEST_PATH} bytes"));
        }
        let expression = xpath_eval::parse(path).map_err(|error| error.to_string())?;
        let (top, steps) = self.route();
        let index = top.0.index.get_or_init(|| Index::of(top.node()));
        let id = steps.iter().fold(1, |id, &step| index.entries[id].children[step]);
        let namespaces = |prefix: &str| Some(index.namespace(prefix).to_owned());
        let mut context = EvaluationContext::new(Handle { index, id, attribute: None });
        context.namespaces = Some(&namespaces);
        let found = |handle: Handle| match handle.as_attribute().cloned() {
            Some((name, value)) => {
                Found::Attribute { owner: index.tree(top, handle.id), name, value }
            }
            None => Found::Node(index.tree(top, handle.id)),
        };
        Ok(match xpath_eval::evaluate(&expression, &context).map_err(|it| it.to_string())? {
            Value::NodeSet(mut handles) => {
                handles.sort_by_key(|handle| (handle.id, handle.attribute));
                handles.dedup();
                Selection::Nodes(handles.into_iter().map(found).collect())
            }
            Value::Boolean(truth) => Selection::Logical(truth),
            Value::Number(number) => Selection::Number(number),
            Value::String(text) => Selection::Text(text),
        })
    }
}

#[derive(Clone, Copy)]
struct Handle<'a> {
    index: &'a Index,
    id: usize,
    attribute: Option<usize>,
}

impl PartialEq for Handle<'_> {
    fn eq(&self, other: &Self) -> bool {
        (self.id, self.attribute) == (other.id, other.attribute)
    }
}

impl Eq for Handle<'_> {}

impl<'a> Handle<'a> {
    fn entry(self) -> &'a Entry {
        &self.index.entries[self.id]
    }

    fn as_attribute(self) -> Option<&'a (String, String)> {
        self.entry().node.as_element()?.attributes.get(self.attribute?)
    }

    /// Its namespace if it has a prefix, and the rest of its name.
    fn name(self) -> Option<(Option<&'a str>, &'a str)> {
        let written = match (self.as_attribute(), &*self.entry().node) {
            _ if self.id == 0 => return None,
            (Some((name, _)), _) | (_, Node::Instruction { target: name, .. }) => name,
            (_, Node::Element(element)) => &element.tag,
            _ => return None,
        };
        Some(match written.split_once(':') {
            Some((prefix, local)) => (Some(self.declared(prefix)), local),
            None => (None, written),
        })
    }

    fn declared(self, prefix: &'a str) -> &'a str {
        let nearest = self.inherited(|name| name.strip_prefix("xmlns:") == Some(prefix));
        nearest.unwrap_or_else(|| self.index.namespace(prefix))
    }

    /// The value of the nearest attribute with such a name, on this element or one around it.
    fn inherited(self, is_wanted: impl Fn(&str) -> bool) -> Option<&'a str> {
        let entries = &self.index.entries;
        let ids = std::iter::successors(Some(self.id), |&id| Some(entries[id].parent));
        let elements = ids.take_while(|&id| id != 0).filter_map(|id| entries[id].node.as_element());
        elements.flat_map(|it| &it.attributes).find(|it| is_wanted(&it.0)).map(|it| &*it.1)
    }

    fn default_namespace(self) -> Option<&'a str> {
        let is_element = xpath_eval::Node::kind(self) == NodeKind::Element;
        self.inherited(|name| name == "xmlns").filter(|uri| is_element && !uri.is_empty())
    }
}

impl<'a> xpath_eval::Node<'a> for Handle<'a> {
    fn kind(self) -> NodeKind {
        match *self.entry().node {
            _ if self.id == 0 => NodeKind::Root,
            _ if self.attribute.is_some() => NodeKind::Attribute,
            Node::Element(_) => NodeKind::Element,
            Node::Text(_) => NodeKind::Text,
            Node::Instruction { .. } => NodeKind::ProcessingInstruction,
            Node::Comment(_) | Node::DocumentType(_) => NodeKind::Comment,
        }
    }

    fn parent(self) -> Option<Self> {
        let id = if self.attribute.is_some() { self.id } else { self.entry().parent };
        (self.id != 0).then_some(Self { id, attribute: None, ..self })
    }

    fn children(self) -> impl Iterator<Item = Self> + 'a {
        let children = if self.attribute.is_some() { &[][..] } else { &self.entry().children };
        children.iter().map(move |&id| Self { id, ..self })
    }

    fn attributes(self) -> impl Iterator<Item = Self> + 'a {
        let element = self.entry().node.as_element().filter(|_| self.kind() == NodeKind::Element);
        let attributes = element.into_iter().flat_map(|it| it.attributes.iter().enumerate());
        attributes
            .filter(|(_, (name, _))| name != "xmlns" && !name.starts_with("xmlns:"))
            .map(move |(position, _)| Self { attribute: Some(position), ..self })
    }

    fn namespaces(self) -> impl Iterator<Item = Self> + 'a {
        std::iter::empty()
    }

    fn expanded_name(self) -> Option<ExpandedName> {
        self.name().map(|(uri, local)| ExpandedName {
            namespace_uri: uri.or_else(|| self.default_namespace()).map(str::to_owned),
            local_name: local.to_owned(),
        })
    }

    fn has_expanded_name(self, uri: Option<&str>, local: &str) -> bool {
        self.name() == Some((uri, local))
    }

    fn string_value(self) -> String {
        self.as_attribute().map_or_else(|| self.entry().node.text(), |(_, value)| value.clone())
    }

    fn document_order(self, other: Self) -> Ordering {
        (self.id, self.attribute).cmp(&(other.id, other.attribute))
    }

    fn is_id_attribute(self) -> bool {
        self.as_attribute().is_some_and(|(name, _)| name == "id" || name == "xml:id")
    }
}
