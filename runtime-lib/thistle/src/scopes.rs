//! Where a path's first name is sought, and the statements that open scopes or count.

use std::vec;

use reenact_core::{Failure, Result};

use crate::address::{Address, Root};
use crate::number::Number;
use crate::path::{Path, Place, Variable};
use crate::tree::{Key, Tree, is_same_word};
use crate::{Context, Operand, Value};

/// It knows its node by address, so the tree can go on sharing what is in it with copies.
pub(crate) struct Scope {
    /// The variable of a `for`-`in`. A `with` has none.
    alias: Option<&'static str>,
    address: Address,
}

/// Closes the innermost scope when it is dropped.
pub struct Opened<'a>(&'a Context<'a>);

impl Drop for Opened<'_> {
    fn drop(&mut self) {
        self.0.scopes.borrow_mut().pop();
    }
}

/// The passes of a `for`-`in`.
pub struct Each<'a> {
    scope: Opened<'a>,
    line: u32,
    tree: Address,
    names: vec::IntoIter<Key>,
    /// How many children the tree had been given at the start.
    added: u64,
}

/// The passes of a counting `for`.
pub struct Count<'a> {
    cx: &'a Context<'a>,
    line: u32,
    counter: Address,
    /// Where the artefact's node has the counter, if it does.
    position: usize,
    next: Option<i128>,
    last: i128,
    step: i128,
}

impl Context<'_> {
    /// Whether a scope may have the first name `name`.
    #[inline(always)]
    pub(crate) fn may_hide(&self, name: &str) -> bool {
        let scopes = self.scopes.borrow();
        !scopes.is_empty() && any_may_have(&scopes, name)
    }

    /// The child that `name` stands for, if it is a `for`-`in` variable that no `with` may hide.
    pub(crate) fn aliased(&self, name: &str) -> Result<Option<Value>> {
        let scopes = self.scopes.borrow();
        match scopes.iter().rfind(|scope| scope.may_have(name)) {
            Some(Scope { alias: Some(_), address }) => self.try_read(address),
            _ => Ok(None),
        }
    }

    /// The node that `name` means at the start of a path.
    pub(crate) fn locate(&self, name: &Key) -> Result<Option<Address>> {
        for Scope { alias, address } in self.scopes.borrow().iter().rev() {
            match alias {
                Some(alias) if name.is(alias) => return Ok(Some(address.clone())),
                Some(_) => {}
                None => {
                    let child = address.clone().extended(std::slice::from_ref(name));
                    if self.exists(&child)? {
                        return Ok(Some(child));
                    }
                }
            }
        }
        let own = self.node.borrow().position(name).map(|_| Address::of(Root::Own, name.clone()));
        Ok(own.or_else(|| self.standing_name(name.word())))
    }

    /// The node that `name` means unless a scope or a variable has taken it.
    #[inline]
    pub(crate) fn standing_name(&self, name: &str) -> Option<Address> {
        Some(match name {
            _ if name == "local" || name == self.artefact.name => Address::root(Root::Own),
            "thistle" => Address::root(Root::Top),
            "System" => Address::of(Root::Top, Key::Word("System")),
            "Packages" => Address::of(Root::Top, Key::Word("Packages")),
            _ => return None,
        })
    }

    /// The node of the innermost `with`, or else the artefact's.
    pub(crate) fn home_of_new_names(&self) -> Result<Address> {
        match self.scopes.borrow().iter().rfind(|scope| scope.alias.is_none()) {
            Some(Scope { address, .. }) => self.require(address).map(|()| address.clone()),
            None => Ok(Address::root(Root::Own)),
        }
    }

    /// The first names that the artefact's node does not have.
    pub(crate) fn names_in_scope(&self) -> Vec<Key> {
        let mut names =
            Vec::from(["local", self.artefact.name, "System", "thistle"].map(Key::Word));
        names.extend(self.world.functions.iter().map(|(name, _)| name.clone()));
        for Scope { alias, address } in self.scopes.borrow().iter() {
            let children = || self.names(&self.try_read(address).ok()??, "with").ok();
            let own = alias.map_or_else(children, |alias| Some(vec![Key::Word(alias)]));
            names.extend(own.into_iter().flatten());
        }
        names
    }

    /// The node at `path`, which `user` needs to have children.
    fn interior(&self, path: &Path<'_>, user: &str) -> Result<(Address, Value)> {
        let (address, node) = (path.address()?, path.read()?);
        if node.has_children() {
            return Ok((address, node));
        }
        let path = self.full_path(&address);
        Err(Failure::error(format!("`{user}` needs a subtree, and `{path}` is a leaf")))
    }

    fn open(&self, alias: Option<&'static str>, address: Address) -> Opened<'_> {
        self.scopes.borrow_mut().push(Scope { alias, address });
        Opened(self)
    }

    #[inline(never)]
    pub fn with<'p>(&self, node: impl Place<'p>) -> Result<Opened<'_>> {
        Ok(self.open(None, self.interior(&node.path(), "with")?.0))
    }

    #[inline(never)]
    pub fn each<'p>(&self, alias: &Variable<'_>, tree: impl Place<'p>) -> Result<Each<'_>> {
        self.each_of(alias.name, &tree.path())
    }

    fn each_of(&self, alias: &'static str, tree: &Path<'_>) -> Result<Each<'_>> {
        let (tree, node) = self.interior(tree, "for ... in")?;
        let added = if let Value::Tree(node) = &node { node.added() } else { 0 };
        let names = self.names(&node, "for ... in")?.into_iter();
        let (line, scope) = (self.frame.line(), self.open(Some(alias), tree.clone()));
        Ok(Each { scope, line, tree, names, added })
    }

    #[inline(never)]
    pub fn count_up<'p>(
        &self,
        counter: impl Place<'p>,
        first: impl Operand,
        last: impl Operand,
    ) -> Result<Count<'_>> {
        self.count(&counter.path(), [first.get()?, last.get()?], 1)
    }

    #[inline(never)]
    pub fn count_down<'p>(
        &self,
        counter: impl Place<'p>,
        first: impl Operand,
        last: impl Operand,
    ) -> Result<Count<'_>> {
        self.count(&counter.path(), [first.get()?, last.get()?], -1)
    }

    fn count(
        &self,
        counter: &Path<'_>,
        [first, last]: [Value; 2],
        step: i128,
    ) -> Result<Count<'_>> {
        let (first, last) = (first.integer("for")?, last.integer("for")?);
        let next =
            Some(first).filter(|&first| if step > 0 { first <= last } else { first >= last });
        let (line, counter) = (self.frame.line(), counter.address()?);
        Ok(Count { cx: self, line, counter, position: 0, next, last, step })
    }
}

impl Scope {
    fn may_have(&self, name: &str) -> bool {
        self.alias.is_none_or(|alias| is_same_word(alias, name))
    }
}

fn any_may_have(scopes: &[Scope], name: &str) -> bool {
    scopes.iter().any(|scope| scope.may_have(name))
}

impl Each<'_> {
    /// Gives false once no child is left.
    fn advance(&mut self) -> Result<bool> {
        let cx = self.scope.0.pass(self.line)?;
        for name in self.names.by_ref() {
            let is_there = |tree: &Tree| tree.has_had(&name, self.added);
            let is_there = match self.tree.keys.is_empty() {
                true => is_there(&cx.root(self.tree.root).borrow()),
                false => match cx.try_read(&self.tree)? {
                    Some(Value::Tree(tree)) => is_there(&tree),
                    Some(Value::Remote(remote)) => {
                        remote.signature(&name).is_some() || remote.has(cx, &name)?
                    }
                    _ => false,
                },
            };
            if is_there && let Some(scope) = cx.scopes.borrow_mut().last_mut() {
                scope.address = self.tree.clone().extended(&[name]);
                return Ok(true);
            }
        }
        Ok(false)
    }
}

impl Iterator for Each<'_> {
    type Item = Result<()>;

    fn next(&mut self) -> Option<Result<()>> {
        self.advance().map(|goes_on| goes_on.then_some(())).transpose()
    }
}

impl Count<'_> {
    fn assign(&mut self, number: i128) -> Result<()> {
        let cx = self.cx.pass(self.line)?;
        let value = i64::try_from(number)
            .map_or_else(|_| Number::whole(number).into_value(), Value::Integer);
        let (Root::Own, [key @ Key::Word(name)]) = (self.counter.root, &self.counter.keys[..])
        else {
            return cx.write(&self.counter, value);
        };
        let mut node = cx.node.borrow_mut();
        if node.named_at(self.position, name).is_none() {
            self.position = node.position(key).unwrap_or_else(|| node.push(key.clone(), 0.into()));
        }
        *node.slot(self.position) = value;
        Ok(())
    }
}

impl Iterator for Count<'_> {
    type Item = Result<()>;

    fn next(&mut self) -> Option<Result<()>> {
        let number = self.next?;
        self.next = (number != self.last).then(|| number + self.step);
        Some(self.assign(number))
    }
}
