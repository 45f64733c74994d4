//! The nodes whose children live outside the run: interface nodes, and the subtrees below them.

use std::rc::Rc;

use reenact_core::{Failure, Result, Run};

use crate::portals::settings::Settings;
use crate::tree::Key;
use crate::{Context, Value};

/// A method's name, and the least and the most arguments that it takes.
pub(crate) type Signature = (&'static str, usize, usize);
/// As many arguments as there are.
pub(crate) const ANY: usize = usize::MAX;

/// By default, its children are its methods and its settings.
pub trait Remote {
    fn methods(&self) -> &[Signature] {
        &[]
    }

    fn settings(&self) -> Option<&Settings> {
        None
    }

    /// The names of the children that are no methods.
    fn attributes(&self, _: &Context<'_>) -> Result<Vec<Key>> {
        Ok(self.settings().map(Settings::names).unwrap_or_default())
    }

    fn has(&self, cx: &Context<'_>, key: &Key) -> Result<bool> {
        Ok(self.attributes(cx)?.contains(key))
    }

    fn get(&self, _: &Context<'_>, key: &Key) -> Result<Option<Value>> {
        Ok(self.settings().and_then(|settings| settings.get(key.word())))
    }

    fn set(&self, _: &Context<'_>, key: &Key, value: Value) -> Result<()> {
        self.settings().ok_or_else(|| not_assignable(key))?.set(key, value)
    }

    /// `method` is one of its methods, and has a fitting number of arguments.
    fn call(&self, _: &Context<'_>, method: &str, _arguments: &[Value]) -> Result<Value> {
        Err(no_method(method))
    }

    /// False for a subtree below an interface node.
    fn is_interface(&self) -> bool {
        true
    }

    /// Whether `close` would have something to do.
    fn is_open(&self) -> bool {
        false
    }

    fn close(&self, _: &Run) -> Result<()> {
        Ok(())
    }

    fn signature(&self, key: &Key) -> Option<Signature> {
        self.methods().iter().find(|signature| key.is(signature.0)).copied()
    }
}

/// A method, and the node that it belongs to.
pub struct Bound {
    pub(crate) owner: Rc<dyn Remote>,
    pub(crate) name: Key,
}

pub(crate) fn no_method(name: &str) -> Failure {
    Failure::error(format!("the portal has no method `{name}`"))
}

pub(crate) fn not_assignable(key: &Key) -> Failure {
    Failure::error(format!("the portal has no `{}` that can be assigned", key.text()))
}

impl Context<'_> {
    pub(crate) fn remote_child(&self, remote: &Rc<dyn Remote>, key: &Key) -> Result<Option<Value>> {
        let bound = || Value::Bound(Rc::new(Bound { owner: remote.clone(), name: key.clone() }));
        remote.signature(key).map_or_else(|| remote.get(self, key), |_| Ok(Some(bound())))
    }

    pub(crate) fn child(&self, node: &Value, key: &Key) -> Result<Option<Value>> {
        match node {
            Value::Tree(tree) => Ok(tree.get(key).cloned()),
            Value::Remote(remote) => self.remote_child(remote, key),
            _ => Ok(None),
        }
    }

    /// The names of its children. `user` is what needs it to have some.
    pub(crate) fn names(&self, node: &Value, user: &str) -> Result<Vec<Key>> {
        match node {
            Value::Tree(tree) => Ok(tree.iter().map(|(key, _)| key.clone()).collect()),
            Value::Remote(remote) => {
                let methods = remote.methods().iter().map(|signature| Key::Word(signature.0));
                Ok(remote.attributes(self)?.into_iter().chain(methods).collect())
            }
            _ => Err(node.unfit(user, "a subtree")),
        }
    }

    pub(crate) fn children(&self, node: &Value, user: &str) -> Result<Vec<(Key, Value)>> {
        let with_value = |key| Some(self.child(node, &key).transpose()?.map(|value| (key, value)));
        self.names(node, user)?.into_iter().filter_map(with_value).collect()
    }

    /// Adds a detail to the report's current step.
    pub(crate) fn note(&self, detail: impl FnOnce() -> String) {
        self.frame.journal().inspect(|journal| journal.note(detail()));
    }
}
