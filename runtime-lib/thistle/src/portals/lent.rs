//! Portals that users write in Rust.

use std::cell::RefCell;
use std::error::Error;
use std::fmt;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::rc::Rc;

use reenact_core::{Failure, Result, Run, panic_message};

use super::Opened;
use crate::host::{DEEPEST_TREE, too_deep};
use crate::remote::{ANY, Remote, Signature};
use crate::tree::{Key, Tree};
use crate::{Context, Value};

/// A system of your own, as an interface node of a Thistle script.
///
/// Every method has a default, so a portal defines only what it offers. An `Err` or a panic fails
/// the script at the statement. Calls and assignments go into the instance log and the report.
#[expect(unused_variables, reason = "the names are documentation")]
pub trait Portal {
    /// The names that a script can call.
    fn methods(&self) -> Vec<&'static str> {
        Vec::new()
    }

    /// Carries out one of its [`methods`](Portal::methods).
    fn call(&mut self, method: &str, arguments: Vec<Node>) -> Result<Node, Box<dyn Error>> {
        Err("it is listed, but not defined".into())
    }

    /// The child of this name, or `None` if it has none. Inside `with`, it is asked for every name
    /// that starts a path.
    fn get(&mut self, name: &str) -> Result<Option<Node>, Box<dyn Error>> {
        Ok(None)
    }

    /// Takes an assignment, or a `set` of an interface file.
    fn set(&mut self, name: &str, value: Node) -> Result<(), Box<dyn Error>> {
        Err("it cannot be assigned".into())
    }

    /// The children that `for ... in` visits, and that a message about a missing one names.
    fn names(&mut self) -> Result<Vec<String>, Box<dyn Error>> {
        Ok(Vec::new())
    }

    /// Called once when the package ends, whether it passed or not. Portals close in the reverse of
    /// the order in which they opened.
    fn close(&mut self) -> Result<(), Box<dyn Error>> {
        Ok(())
    }
}

/// What passes between a script and a [`Portal`].
#[non_exhaustive]
pub enum Node {
    /// A leaf. Numbers are text too, and true and false are `1` and `0`.
    Text(String),
    /// A subtree's children, in order. The script gets and gives a copy.
    Tree(Vec<(String, Node)>),
    /// Something live, which only a portal can give. From [`Portal::call`] it is an interface node
    /// of its own, such as a connection, and is closed at the end. From [`Portal::get`] it is a
    /// subtree of the portal that gave it, and is only dropped.
    Portal(Box<dyn Portal>),
}

impl Node {
    /// The text of a leaf, or an error that says that it is none.
    pub fn text(&self) -> Result<&str, Box<dyn Error>> {
        match self {
            Self::Text(text) => Ok(text),
            _ => Err("expected text, and got a subtree".into()),
        }
    }
}

/// The empty text, for a method that has nothing to give.
impl Default for Node {
    fn default() -> Self {
        Self::Text(String::new())
    }
}

impl From<String> for Node {
    fn from(text: String) -> Self {
        Self::Text(text)
    }
}

impl From<&str> for Node {
    fn from(text: &str) -> Self {
        Self::Text(text.to_owned())
    }
}

impl fmt::Debug for Node {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Text(text) => fmt::Debug::fmt(text, f),
            Self::Tree(children) => {
                f.debug_map().entries(children.iter().map(|(k, v)| (k, v))).finish()
            }
            Self::Portal(_) => f.write_str("Portal"),
        }
    }
}

/// What a host holds for each portal that it lends.
pub struct Opener(pub Box<dyn Fn() -> Box<dyn Portal> + Send + Sync>);

struct Lent {
    portal: RefCell<Box<dyn Portal>>,
    methods: Vec<Signature>,
    is_interface: bool,
}

pub(crate) fn find<'r>(run: &'r Run, name: &str) -> Result<&'r Opener> {
    let lent = run.host().portals.iter().rfind(|(known, _)| known.eq_ignore_ascii_case(name));
    lent.and_then(|(_, opener)| opener.downcast_ref()).ok_or_else(|| {
        Failure::refused(format!("there is no portal `{name}`"))
            .hint("lend one of that name with `portal`, or describe it in an interface file")
    })
}

pub fn lent(name: &'static str) -> impl Fn(&Context<'_>) -> Opened {
    move |cx| {
        let Opener(open) = find(cx.frame.run(), name)?;
        Lent::of(guarded(name, || Ok(open()))?, true)
    }
}

/// Runs a user's code.
fn guarded<T>(name: &str, work: impl FnOnce() -> Result<T, Box<dyn Error>>) -> Result<T> {
    let outcome = catch_unwind(AssertUnwindSafe(work));
    let outcome =
        outcome.unwrap_or_else(|it| Err(format!("it panicked: {}", panic_message(&*it)).into()));
    outcome.map_err(|cause| Failure::error(format!("`{name}` failed: {cause}")))
}

impl Lent {
    fn of(portal: Box<dyn Portal>, is_interface: bool) -> Opened {
        let methods = guarded("methods", || Ok(portal.methods()))?;
        let methods = methods.into_iter().map(|name| (name, 0, ANY)).collect();
        Ok(Rc::new(Self { portal: RefCell::new(portal), methods, is_interface }))
    }
}

/// `is_result` tells what a method gave from a portal's child.
fn value(cx: &Context<'_>, node: Node, is_result: bool) -> Result<Value> {
    Ok(match node {
        Node::Text(text) => text.into(),
        Node::Tree(children) => {
            let child = |(name, it): (String, _)| Ok((Key::new(&name), value(cx, it, is_result)?));
            children.into_iter().map(child).collect::<Result<Tree>>()?.into()
        }
        Node::Portal(portal) if is_result => cx.world.keep(Lent::of(portal, true)?),
        Node::Portal(portal) => Value::Remote(Lent::of(portal, false)?),
    })
}

fn node(cx: &Context<'_>, value: &Value, user: &str, depth: usize) -> Result<Node> {
    if !value.has_children() {
        return Ok(value.text(user)?.into_owned().into());
    }
    if depth == DEEPEST_TREE {
        return Err(too_deep());
    }
    cx.frame.checkpoint()?;
    let child = |(key, it): (Key, Value)| Ok((key.text().into(), node(cx, &it, user, depth + 1)?));
    cx.children(value, user)?.into_iter().map(child).collect::<Result<_>>().map(Node::Tree)
}

impl Remote for Lent {
    fn methods(&self) -> &[Signature] {
        &self.methods
    }

    fn attributes(&self, _: &Context<'_>) -> Result<Vec<Key>> {
        let names = guarded("names", || self.portal.borrow_mut().names())?;
        Ok(names.iter().map(|name| Key::new(name)).collect())
    }

    fn has(&self, cx: &Context<'_>, key: &Key) -> Result<bool> {
        Ok(self.get(cx, key)?.is_some())
    }

    fn get(&self, cx: &Context<'_>, key: &Key) -> Result<Option<Value>> {
        let child = guarded(&key.text(), || self.portal.borrow_mut().get(&key.text()))?;
        child.map(|child| value(cx, child, false)).transpose()
    }

    fn set(&self, cx: &Context<'_>, key: &Key, value: Value) -> Result<()> {
        let name = key.text();
        let node = node(cx, &value, &name, 0)?;
        guarded(&name, || self.portal.borrow_mut().set(&name, node))
    }

    fn call(&self, cx: &Context<'_>, method: &str, arguments: &[Value]) -> Result<Value> {
        let arguments =
            arguments.iter().map(|it| node(cx, it, method, 0)).collect::<Result<_>>()?;
        value(cx, guarded(method, || self.portal.borrow_mut().call(method, arguments))?, true)
    }

    fn is_interface(&self) -> bool {
        self.is_interface
    }

    fn is_open(&self) -> bool {
        true
    }

    fn close(&self, _: &Run) -> Result<()> {
        guarded("close", || self.portal.borrow_mut().close())
    }
}
