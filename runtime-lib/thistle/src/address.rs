//! A path whose start is settled, and reading, assigning and deleting what it leads to.

use std::cell::RefCell;
use std::rc::Rc;

use reenact_core::{Failure, Result};
use reenact_syntax::wording::{by_nearness, did_you_mean};
use smallvec::SmallVec;

use crate::remote::Remote;
use crate::spelling::{self, described};
use crate::tree::{Key, Reached, Tree};
use crate::{Context, Value};

pub(crate) type Keys = SmallVec<[Key; 3]>;

/// From `thistle` to the package's node.
pub(crate) const TO_PACKAGE: [Key; 2] = [Key::Word("Packages"), Key::Number(0)];

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Root {
    /// The node of the running artefact.
    Own,
    Package,
    /// `thistle`. The package's node is kept apart from it.
    Top,
}

#[derive(Clone)]
pub(crate) struct Address {
    pub(crate) root: Root,
    pub(crate) keys: Keys,
}

/// A node's value, or else how many of the keys lead to a node.
type Found = Result<Value, usize>;

impl Address {
    pub(crate) fn root(root: Root) -> Self {
        Self { root, keys: Keys::new() }
    }

    pub(crate) fn of(root: Root, key: Key) -> Self {
        Self { root, keys: smallvec::smallvec![key] }
    }

    pub(crate) fn extended(mut self, keys: &[Key]) -> Self {
        keys.iter().for_each(|key| self.keys.push(key.clone()));
        if self.root == Root::Top && self.keys.starts_with(&TO_PACKAGE) {
            self.keys.drain(..TO_PACKAGE.len());
            self.root = Root::Package;
        }
        self
    }

    pub(crate) fn is_own_node(&self) -> bool {
        self.root == Root::Own && self.keys.is_empty()
    }

    fn holds_package(&self) -> bool {
        self.root == Root::Top && TO_PACKAGE.starts_with(&self.keys)
    }

    fn first(&self, count: usize) -> Self {
        Self { root: self.root, keys: self.keys[..count].iter().cloned().collect() }
    }
}

impl Context<'_> {
    pub(crate) fn root(&self, root: Root) -> &RefCell<Tree> {
        match root {
            Root::Own => self.node,
            Root::Package => &self.world.package,
            Root::Top => &self.world.top,
        }
    }

    /// Every name from the root's to the node's own.
    pub(crate) fn names_to(&self, address: &Address) -> Vec<Key> {
        let start = match address.root {
            Root::Own => vec![Key::Word(self.artefact.name)],
            Root::Package => [Key::Word("thistle")].into_iter().chain(TO_PACKAGE).collect(),
            Root::Top => vec![Key::Word("thistle")],
        };
        start.into_iter().chain(address.keys.iter().cloned()).collect()
    }

    pub(crate) fn full_path(&self, address: &Address) -> String {
        spelling::path(&self.names_to(address))
    }

    /// Without the artefact's name in front.
    pub(crate) fn short_path(&self, address: &Address) -> String {
        let is_below_own = address.root == Root::Own && !address.keys.is_empty();
        if is_below_own { spelling::path(&address.keys) } else { self.full_path(address) }
    }

    /// Follows the keys after the first `done` from `start`. A probe gives no real value, and spares
    /// a portal the work of finding one.
    #[inline]
    pub(crate) fn walk(
        &self,
        start: &Value,
        keys: &[Key],
        mut done: usize,
        is_probe: bool,
    ) -> Result<Found> {
        let mut node = start;
        while done < keys.len() {
            match node {
                Value::Tree(tree) => {
                    let step = tree.step(&keys[done..]);
                    let child = step.and_then(|(at, used)| Some((tree.at(at)?, done + used)));
                    let Some(child) = child else { return Ok(Err(done)) };
                    (node, done) = child;
                }
                Value::Remote(remote) => return self.walk_remote(remote, keys, done, is_probe),
                _ => return Ok(Err(done)),
            }
        }
        Ok(Ok(node.clone()))
    }

    fn walk_remote(
        &self,
        remote: &Rc<dyn Remote>,
        keys: &[Key],
        done: usize,
        is_probe: bool,
    ) -> Result<Found> {
        if is_probe && done + 1 == keys.len() {
            let has = remote.signature(&keys[done]).is_some() || remote.has(self, &keys[done])?;
            return Ok(if has { Ok(Value::default()) } else { Err(done) });
        }
        match self.remote_step(remote, &keys[done..])? {
            Some((child, used)) => self.walk(&child, keys, done + used, is_probe),
            None => Ok(Err(done)),
        }
    }

    /// The child that `keys` start with, and how many of them name it.
    fn remote_step(&self, remote: &Rc<dyn Remote>, keys: &[Key]) -> Result<Option<(Value, usize)>> {
        if let Some(child) = self.remote_child(remote, &keys[0])? {
            return Ok(Some((child, 1)));
        }
        let names = remote.attributes(self)?.into_iter();
        let cut = names.filter_map(|name| Some((name.pieces_among(keys)?, name)));
        let Some((used, name)) = cut.max_by_key(|it| it.0) else { return Ok(None) };
        Ok(self.remote_child(remote, &name)?.map(|child| (child, used)))
    }

    fn find(&self, address: &Address, is_probe: bool) -> Result<Found> {
        let (root, keys) = (self.root(address.root).borrow(), &address.keys);
        if keys.is_empty() || address.holds_package() {
            let mut copy = root.clone();
            if address.holds_package()
                && let Reached::Slot(slot) = copy.reach(&TO_PACKAGE)
            {
                *slot = self.world.package.borrow().clone().into();
            }
            return self.walk(&copy.into(), keys, 0, is_probe);
        }
        match root.step(keys).and_then(|(at, used)| Some((root.at(at)?, used))) {
            Some((start, used)) => self.walk(start, keys, used, is_probe),
            None => Ok(Err(0)),
        }
    }

    pub(crate) fn exists(&self, address: &Address) -> Result<bool> {
        Ok(self.find(address, true)?.is_ok())
    }

    pub(crate) fn try_read(&self, address: &Address) -> Result<Option<Value>> {
        Ok(self.find(address, false)?.ok())
    }

    pub(crate) fn read(&self, address: &Address) -> Result<Value> {
        self.find(address, false)?.map_err(|done| self.missing(address, done))
    }

    pub(crate) fn require(&self, address: &Address) -> Result<()> {
        self.find(address, true)?.map(drop).map_err(|done| self.missing(address, done))
    }

    pub(crate) fn write(&self, address: &Address, value: Value) -> Result<()> {
        self.require_changeable(address, "assigned")?;
        let (remote, done) = match self.root(address.root).borrow_mut().reach(&address.keys) {
            Reached::Remote(remote, done) => (remote, done),
            Reached::Slot(slot) => {
                *slot = value;
                return Ok(());
            }
        };
        let path = || self.short_path(address);
        self.world.instance.iter().try_for_each(|log| log.write(&self.frame, &path(), &value))?;
        self.frame.step(|| {
            self.frame.journal().inspect(|journal| journal.note(format!("set {}", path())));
            let last = address.keys.len() - 1;
            match self.walk(&Value::Remote(remote), &address.keys[..last], done, false)? {
                Ok(Value::Remote(parent)) => parent.set(self, &address.keys[last], value),
                Ok(_) => {
                    Err(Failure::error(format!("its portal does not let `{}` be assigned", path())))
                }
                Err(done) => Err(self.missing(address, done)),
            }
        })
    }

    pub(crate) fn remove(&self, address: &Address) -> Result<()> {
        self.require_changeable(address, "deleted")?;
        self.require(address)?;
        let mut root = self.root(address.root).borrow_mut();
        let (mut tree, mut keys) = (&mut *root, &address.keys[..]);
        while let Some((position, used)) = tree.step(keys) {
            keys = &keys[used..];
            if keys.is_empty() {
                tree.remove(position);
                return Ok(());
            }
            let Value::Tree(inner) = tree.slot(position) else { break };
            tree = Rc::make_mut(inner);
        }
        let path = self.full_path(address);
        Err(Failure::error(format!("`{path}` cannot be deleted: it is below an interface node")))
    }

    fn require_changeable(&self, address: &Address, change: &str) -> Result<()> {
        let cause = match address.keys.first() {
            _ if address.holds_package() => "it holds the running package",
            None => "it is the node of a running package or usecase",
            Some(first) if address.root == Root::Top && first.is("System") => {
                "`System` is read-only"
            }
            Some(_) => return Ok(()),
        };
        Err(Failure::error(format!("`{}` cannot be {change}: {cause}", self.full_path(address))))
    }

    /// The first `done` keys of `address` lead to a node, and the next does not.
    #[cold]
    pub(crate) fn missing(&self, address: &Address, done: usize) -> Failure {
        const MOST_NAMED: usize = 8;
        let failure = Failure::error(format!("there is no node `{}`", self.full_path(address)));
        let parent = address.first(done);
        let (path, lacking) = (self.full_path(&parent), address.keys[done].text());
        let Ok(Some(node)) = self.try_read(&parent) else { return failure };
        let Ok(own) = self.names(&node, "") else {
            return failure.note(format!("`{path}` is a leaf: {}", described(&node)));
        };
        let in_scope = if parent.is_own_node() { self.names_in_scope() } else { Vec::new() };
        let (own, in_scope) = (own.iter().map(Key::text), in_scope.iter().map(Key::text));
        let (own, in_scope) = (Vec::from_iter(own), Vec::from_iter(in_scope));
        let nearest = by_nearness(&lacking, own.iter().map(|name| &**name));
        let named = nearest.iter().take(MOST_NAMED).map(|it| format!("`{}`", spelling::brief(it)));
        let named = Vec::from_iter(named).join(", ");
        let failure = failure.note(match own.len() {
            0 => format!("`{path}` is empty"),
            1..=MOST_NAMED => format!("`{path}` has {named}"),
            count => format!("`{path}` has {named} and {} more", count - MOST_NAMED),
        });
        match did_you_mean(&lacking, own.iter().chain(&in_scope).map(|name| &**name)) {
            Some(hint) if !matches!(address.keys[done], Key::Number(_)) => failure.hint(hint),
            _ => failure,
        }
    }
}
