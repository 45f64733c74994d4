//! Finding nodes by XPath, and storing into them.

use reenact_core::Result;
use reenact_data::xml::{self, Found, Node, Selection};

use super::{Tree, found, new_tree, to_tree, with_text};
use crate::builtins::take;
use crate::exception::Fault;
use crate::place::Store;
use crate::value::Text;
use crate::{Context, Place, Value};

struct NodeAt {
    whole: Place<'static>,
    path: Text,
}

fn select(cx: &Context, tree: &xml::Tree, path: &str) -> Result<Selection> {
    tree.select(path).map_err(|cause| {
        cx.raise(Fault::Xml, format!("the XPath \"{path}\" is not valid: {cause}"))
    })
}

/// An attribute is its text, and a path such as `count(a)` gives its one value.
fn values(selection: Selection) -> Vec<Value> {
    let value = |it| match it {
        Found::Node(tree) => found(tree),
        Found::Attribute { value, .. } => value.into(),
    };
    match selection {
        Selection::Nodes(nodes) => nodes.into_iter().map(value).collect(),
        Selection::Number(number) => vec![number.into()],
        Selection::Logical(truth) => vec![truth.into()],
        Selection::Text(text) => vec![text.into()],
    }
}

impl NodeAt {
    /// A tree takes the node's place, any other value becomes its content, and none removes it.
    fn change(&self, cx: &Context, new: Option<Value>) -> Result<()> {
        let cannot = |why: &str| {
            cx.raise(Fault::Xml, format!("cannot change the node \"{}\": {why}", self.path))
        };
        let whole = to_tree(cx, &cx.read(&self.whole)?)?;
        let first = match select(cx, &whole, &self.path)? {
            Selection::Nodes(nodes) => nodes.into_iter().next(),
            _ => None,
        };
        let (part, node) = match (first, new) {
            (None, None) => return Ok(()),
            (None, Some(_)) => return Err(cannot("there is none")),
            (Some(Found::Attribute { owner, name, .. }), new) => {
                let mut element = owner.node().as_element().cloned().unwrap_or_default();
                cx.set_attribute(&mut element, &name, new.as_ref())?;
                (owner, Some(Node::Element(element).into()))
            }
            (Some(Found::Node(part)), None) => (part, None),
            (Some(Found::Node(part)), Some(new)) => {
                let node = match new.downcast::<Tree>().is_some() || new.is_object() {
                    true => to_tree(cx, &new)?.node().clone(),
                    false => with_text(part.node(), &cx.text(&new)?).into(),
                };
                (part, Some(node))
            }
        };
        let changed =
            whole.with(&part, node).ok_or_else(|| cannot("it is not inside this tree"))?;
        cx.put(new_tree(changed), self.whole.clone())
    }
}

impl Store for NodeAt {
    fn read(&self, cx: &Context) -> Result<Value> {
        let mut selection = select(cx, &to_tree(cx, &cx.read(&self.whole)?)?, &self.path)?;
        if let Selection::Nodes(nodes) = &mut selection {
            nodes.truncate(1);
        }
        Ok(values(selection).pop().unwrap_or(Value::EMPTY))
    }

    fn write(&self, cx: &Context, value: Value) -> Result<()> {
        self.change(cx, Some(value))
    }

    fn append(&self, cx: &Context, value: &Value) -> Result<bool> {
        let old = self.read(cx)?;
        let Some(old) = old.downcast::<Tree>() else { return Ok(false) };
        let mut element = old.element(cx, "children")?;
        element.push(match value.downcast::<Tree>() {
            Some(tree) => tree.tree.node().clone(),
            None => Node::Text(cx.text(value)?.to_string()).into(),
        });
        self.write(cx, new_tree(Node::Element(element))).map(|()| true)
    }

    fn delete(&self, cx: &Context) -> Result<()> {
        self.change(cx, None)
    }
}

pub fn node(cx: &Context, arguments: &[Value]) -> Result<Value> {
    let [whole, path] = take(arguments);
    Ok(Value::container(NodeAt { whole: Place::from(whole.clone()), path: cx.text(path)? }))
}

pub fn all_nodes(cx: &Context, arguments: &[Value]) -> Result<Value> {
    let [whole, path] = take(arguments);
    Ok(Value::list(values(select(cx, &to_tree(cx, whole)?, &cx.text(path)?)?)))
}

pub fn node_path(cx: &Context, arguments: &[Value]) -> Result<Value> {
    let [node] = take(arguments);
    Ok(to_tree(cx, node)?.path().into())
}
