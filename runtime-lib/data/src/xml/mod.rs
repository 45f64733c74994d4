//! XML as trees that share their unchanged parts, with XPath 1.0.

#[cfg(feature = "html")]
mod html;
mod parse;
mod print;
mod xpath;

use std::cell::OnceCell;
use std::rc::Rc;

#[cfg(feature = "html")]
pub use html::parse_html;
pub use parse::{is_name, parse};
pub use xpath::{Found, Selection};

/// How deep the elements of parsed text may be nested.
const DEEPEST: usize = 1000;

#[derive(Clone, Debug)]
pub enum Node {
    Element(Element),
    Text(String),
    Comment(String),
    Instruction {
        target: String,
        data: String,
    },
    /// The whole `<!DOCTYPE ...>`, which is kept only to be written again.
    DocumentType(String),
}

/// Names keep their prefixes, and namespace declarations are attributes.
#[derive(Clone, Debug, Default)]
pub struct Element {
    pub tag: String,
    pub attributes: Vec<(String, String)>,
    pub children: Vec<Rc<Node>>,
    /// A document is its root element with this added.
    pub document: Option<Box<Document>>,
}

#[derive(Clone, Debug, Default)]
pub struct Document {
    /// By the names `Version`, `CharacterEncoding`, `Standalone` and `DocumentContentType`.
    pub details: Vec<(String, String)>,
    pub head: Vec<Rc<Node>>,
    pub tail: Vec<Rc<Node>>,
}

impl Document {
    pub fn detail(&self, name: &str) -> Option<&str> {
        self.details.iter().find(|it| it.0.eq_ignore_ascii_case(name)).map(|it| &*it.1)
    }
}

impl Element {
    pub fn attribute(&self, name: &str) -> Option<&str> {
        self.attributes.iter().find(|it| it.0 == name).map(|it| &*it.1)
    }

    /// Adds a child. Text joins the text before it.
    pub fn push(&mut self, child: Rc<Node>) {
        if let (Node::Text(more), Some(last)) = (&*child, self.children.last_mut())
            && matches!(**last, Node::Text(_))
            && let Node::Text(text) = Rc::make_mut(last)
        {
            return text.push_str(more);
        }
        self.children.push(child);
    }

    /// Drops the white space that only lays out child elements. Among text, it is content.
    fn drop_layout(&mut self) {
        let is_blank = |node: &Node| matches!(node, Node::Text(it) if it.trim_ascii().is_empty());
        let has_text =
            self.children.iter().any(|it| matches!(**it, Node::Text(_)) && !is_blank(it));
        if !has_text && self.attribute("xml:space") != Some("preserve") {
            self.children.retain(|child| !is_blank(child));
        }
    }
}

impl Node {
    pub fn as_element(&self) -> Option<&Element> {
        match self {
            Self::Element(element) => Some(element),
            _ => None,
        }
    }

    pub fn children(&self) -> &[Rc<Node>] {
        self.as_element().map_or(&[], |element| &element.children)
    }

    /// Its content without any markup.
    pub fn text(&self) -> String {
        fn gather(node: &Node, all: &mut String) {
            match node {
                Node::Text(text) => all.push_str(text),
                _ => node.children().iter().for_each(|child| gather(child, all)),
            }
        }
        match self {
            Self::Element(_) => {
                let mut all = String::new();
                gather(self, &mut all);
                all
            }
            Self::Text(text)
            | Self::Comment(text)
            | Self::DocumentType(text)
            | Self::Instruction { data: text, .. } => text.clone(),
        }
    }
}

/// The order of attributes does not count, nor does a declaration that only states the defaults.
impl PartialEq for Node {
    fn eq(&self, other: &Self) -> bool {
        let (Self::Element(a), Self::Element(b)) = (self, other) else {
            return self.to_xml(false) == other.to_xml(false);
        };
        let (plain, documents) = (Box::default(), [&a.document, &b.document]);
        let [one, another] = documents.map(|document| {
            let document: &Document = document.as_ref().unwrap_or(&plain);
            let encoding = document.detail("CharacterEncoding").unwrap_or("UTF-8").to_uppercase();
            (document.detail("Version").unwrap_or("1.0"), encoding, &document.head, &document.tail)
        });
        a.tag == b.tag
            && a.attributes.len() == b.attributes.len()
            && a.attributes.iter().all(|attribute| b.attributes.contains(attribute))
            && a.children == b.children
            && one == another
    }
}

/// A node that knows where in its tree it was found.
#[derive(Clone)]
pub struct Tree(Rc<Position>);

struct Position {
    node: Rc<Node>,
    /// Its parent, and which child of that it is.
    parent: Option<(Tree, usize)>,
    /// Made for the topmost node at the first search.
    index: OnceCell<xpath::Index>,
}

impl Tree {
    pub fn new(node: impl Into<Rc<Node>>) -> Self {
        Self(Rc::new(Position { node: node.into(), parent: None, index: OnceCell::new() }))
    }

    pub fn node(&self) -> &Rc<Node> {
        &self.0.node
    }

    pub fn children(&self) -> impl Iterator<Item = Self> {
        (0..self.node().children().len()).map(|index| self.child(index))
    }

    fn child(&self, index: usize) -> Self {
        let (node, parent) = (self.node().children()[index].clone(), Some((self.clone(), index)));
        Self(Rc::new(Position { node, parent, index: OnceCell::new() }))
    }

    /// The topmost node, and the children that lead from there to this one.
    fn route(&self) -> (&Self, Vec<usize>) {
        let (mut top, mut steps) = (self, Vec::new());
        while let Some((parent, index)) = &top.0.parent {
            top = parent;
            steps.push(*index);
        }
        steps.reverse();
        (top, steps)
    }

    /// An XPath to this node, such as `order/product[1]`.
    pub fn path(&self) -> String {
        fn test(node: &Node) -> &str {
            match node {
                Node::Element(element) => &element.tag,
                Node::Text(_) => "text()",
                Node::Comment(_) => "comment()",
                _ => "processing-instruction()",
            }
        }
        let own = test(self.node());
        let Some((parent, index)) = &self.0.parent else { return own.to_owned() };
        let alike = parent.node().children()[..=*index].iter().filter(|node| test(node) == own);
        format!("{}/{own}[{}]", parent.path(), alike.count())
    }

    /// This node with `part` exchanged for `new`, or removed. `None` if `part` is not inside it.
    pub fn with(&self, part: &Self, mut new: Option<Rc<Node>>) -> Option<Rc<Node>> {
        let (own, mut part) = (self.route().1, part);
        let depth = part.route().1.strip_prefix(&*own)?.len();
        for _ in 0..depth {
            let (parent, index) = part.0.parent.as_ref()?;
            let mut element = parent.node().as_element()?.clone();
            element.children.splice(*index..=*index, new);
            (new, part) = (Some(Node::Element(element).into()), parent);
        }
        new
    }
}
