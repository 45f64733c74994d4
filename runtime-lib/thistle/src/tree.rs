//! A subtree: children by name, in the order in which they were made.

use std::borrow::Cow;
use std::hash::{Hash, Hasher};
use std::rc::Rc;

use foldhash::HashMap;

use crate::Value;
use crate::remote::Remote;

/// Where the text in a path's brackets is cut.
pub(crate) const CUTS: [char; 3] = ['.', '[', ']'];
/// More children than this are found by hashing, unless their names count up.
const MOST_SEARCHED: usize = 12;

/// The names in a program mostly share their bytes, and those that differ mostly do so at once.
#[inline(always)]
pub(crate) fn is_same_word(a: &str, b: &str) -> bool {
    let (a, b) = (a.as_bytes(), b.as_bytes());
    a.len() == b.len() && (a.as_ptr() == b.as_ptr() || (a.first() == b.first() && a == b))
}

/// A node's name. One that spells an integer in the shortest way is always a `Number`.
#[derive(Clone)]
pub enum Key {
    Number(i64),
    Word(&'static str),
    Text(Rc<String>),
}

impl Key {
    pub(crate) fn new(text: &str) -> Self {
        Self::number(text).unwrap_or_else(|| Self::Text(Rc::new(text.to_owned())))
    }

    pub(crate) fn number(text: &str) -> Option<Self> {
        let is_shortest =
            matches!(text.as_bytes(), b"0" | [b'1'..=b'9', ..] | [b'-', b'1'..=b'9', ..]);
        is_shortest.then(|| text.parse().ok().map(Self::Number))?
    }

    /// Empty for a number.
    #[inline]
    pub(crate) fn word(&self) -> &str {
        match self {
            Self::Number(_) => "",
            Self::Word(word) => word,
            Self::Text(text) => text,
        }
    }

    #[inline(always)]
    pub(crate) fn is(&self, word: &str) -> bool {
        is_same_word(self.word(), word)
    }

    pub(crate) fn text(&self) -> Cow<'_, str> {
        match self {
            Self::Number(number) => number.to_string().into(),
            _ => self.word().into(),
        }
    }

    /// How many of `keys` make up this name, if it is one that a path cuts into pieces. Only a
    /// portal or a Rust program can give a node such a name.
    pub(crate) fn pieces_among(&self, keys: &[Self]) -> Option<usize> {
        let pieces = Some(self.word()).filter(|name| name.contains(CUTS))?.split(CUTS);
        let mut pieces = pieces.filter(|piece| !piece.is_empty());
        let count =
            pieces.try_fold(0, |at, piece| (keys.get(at)?.text() == piece).then_some(at + 1));
        count.filter(|&count| count > 0)
    }
}

impl PartialEq for Key {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Number(a), Self::Number(b)) => a == b,
            (Self::Number(_), _) | (_, Self::Number(_)) => false,
            _ => self.is(other.word()),
        }
    }
}

impl Eq for Key {}

impl Hash for Key {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        match self {
            Self::Number(number) => number.hash(hasher),
            _ => self.word().hash(hasher),
        }
    }
}

impl From<Key> for Value {
    fn from(key: Key) -> Self {
        match key {
            Key::Number(number) => Self::Integer(number),
            Key::Word(word) => Self::Literal(word),
            Key::Text(text) => Self::Text(text),
        }
    }
}

#[derive(Clone)]
struct Entry {
    key: Key,
    /// `None` is the gap that a deletion leaves, so that it moves no other entry.
    value: Option<Value>,
    /// How many children the tree had been given before this one.
    serial: u64,
}

#[derive(Clone, Default)]
pub struct Tree {
    entries: Vec<Entry>,
    gaps: usize,
    added: u64,
    /// False while the names are numbers that count up by one.
    is_scattered: bool,
    has_cut_names: bool,
    index: Option<Box<HashMap<Key, usize>>>,
}

/// Where a path leads, for a change.
pub(crate) enum Reached<'a> {
    Slot(&'a mut Value),
    /// With the number of keys that led to it. More follow.
    Remote(Rc<dyn Remote>, usize),
}

impl Tree {
    #[inline]
    pub(crate) fn with_capacity(capacity: usize) -> Self {
        let entries = Vec::with_capacity(capacity);
        Self { entries, gaps: 0, added: 0, is_scattered: false, has_cut_names: false, index: None }
    }

    /// The items under the names 1, 2, 3 and so on.
    pub(crate) fn list(items: impl IntoIterator<Item = Value>) -> Self {
        (1..).map(Key::Number).zip(items).collect()
    }

    pub(crate) fn record<const N: usize>(fields: [(&'static str, Value); N]) -> Self {
        fields.into_iter().map(|(name, value)| (Key::Word(name), value)).collect()
    }

    pub(crate) fn len(&self) -> usize {
        self.entries.len() - self.gaps
    }

    /// How many children it has ever been given.
    #[inline]
    pub(crate) fn added(&self) -> u64 {
        self.added
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = (&Key, &Value)> {
        self.entries.iter().filter_map(|entry| Some((&entry.key, entry.value.as_ref()?)))
    }

    #[inline]
    pub(crate) fn position(&self, key: &Key) -> Option<usize> {
        if let Some(index) = &self.index {
            return index.get(key).copied();
        }
        if self.is_scattered {
            return self.entries.iter().position(|it| it.key == *key && it.value.is_some());
        }
        let position = self.place_in_list(key)?;
        self.entries.get(position)?.value.as_ref().map(|_| position)
    }

    #[inline]
    pub(crate) fn position_of_word(&self, word: &'static str) -> Option<usize> {
        match &self.index {
            Some(_) => self.position(&Key::Word(word)),
            None => self.entries.iter().position(|it| it.key.is(word) && it.value.is_some()),
        }
    }

    #[inline]
    fn place_in_list(&self, key: &Key) -> Option<usize> {
        let (Key::Number(number), Key::Number(first)) = (key, &self.entries.first()?.key) else {
            return None;
        };
        number.checked_sub(*first)?.try_into().ok()
    }

    pub(crate) fn get(&self, key: &Key) -> Option<&Value> {
        self.at(self.position(key)?)
    }

    /// Whether it has a child `key` that is among the first `count` that it was given.
    pub(crate) fn has_had(&self, key: &Key, count: u64) -> bool {
        self.position(key).is_some_and(|position| self.entries[position].serial < count)
    }

    #[inline]
    pub(crate) fn at(&self, position: usize) -> Option<&Value> {
        self.entries.get(position)?.value.as_ref()
    }

    /// The child at `position`, if it is called `word`.
    #[inline(always)]
    pub(crate) fn named_at(&self, position: usize, word: &str) -> Option<&Value> {
        self.entries.get(position).filter(|entry| entry.key.is(word))?.value.as_ref()
    }

    #[inline]
    pub(crate) fn slot(&mut self, position: usize) -> &mut Value {
        self.entries[position].value.get_or_insert_default()
    }

    /// The position of the child that `keys` start with, and how many of them name it.
    #[inline]
    pub(crate) fn step(&self, keys: &[Key]) -> Option<(usize, usize)> {
        match self.position(keys.first()?) {
            None if self.has_cut_names => self.step_to_cut_name(keys),
            position => Some((position?, 1)),
        }
    }

    #[cold]
    fn step_to_cut_name(&self, keys: &[Key]) -> Option<(usize, usize)> {
        let living = self.entries.iter().enumerate().filter(|(_, entry)| entry.value.is_some());
        let found = living.filter_map(|(at, entry)| Some((at, entry.key.pieces_among(keys)?)));
        found.max_by_key(|&(_, used)| used)
    }

    /// Adds a child that it does not have yet, and gives its position.
    #[inline]
    pub(crate) fn push(&mut self, key: Key, value: Value) -> usize {
        let position = self.entries.len();
        self.is_scattered = self.is_scattered
            || match &key {
                Key::Number(_) => position > 0 && self.place_in_list(&key) != Some(position),
                _ => true,
            };
        self.has_cut_names |= matches!(&key, Key::Text(name) if name.contains(CUTS));
        self.entries.push(Entry { key, value: Some(value), serial: self.added });
        self.added += 1;
        if self.index.is_some() || (self.is_scattered && position >= MOST_SEARCHED) {
            self.index_last();
        }
        position
    }

    /// Moves `values` into an empty tree, under `names`, which differ.
    #[inline]
    pub(crate) fn start_with(&mut self, names: &[&'static str], values: &mut [Value]) {
        // In two passes, so that an integer is not copied as a whole value.
        self.entries.extend(names.iter().zip(&*values).enumerate().map(
            |(serial, (name, value))| {
                let value = Some(Value::Integer(value.as_machine_integer().unwrap_or(0)));
                Entry { key: Key::Word(name), value, serial: serial as u64 }
            },
        ));
        for (position, value) in values.iter_mut().enumerate() {
            if value.as_machine_integer().is_none() {
                std::mem::swap(self.slot(position), value);
            }
        }
        (self.added, self.is_scattered) = (names.len() as u64, true);
    }

    /// Keeps its room.
    #[inline(always)]
    pub(crate) fn clear(&mut self) {
        while let Some(Entry { key: Key::Word(_), value: Some(Value::Integer(_)), .. }) =
            self.entries.last()
        {
            std::mem::forget(self.entries.pop());
        }
        if !self.entries.is_empty() {
            self.entries.clear();
        }
        if self.index.is_some() {
            self.index = None;
        }
        (self.gaps, self.has_cut_names) = (0, false);
    }

    fn index_last(&mut self) {
        let first = if self.index.is_some() { self.entries.len() - 1 } else { 0 };
        let new = self.entries[first..].iter().zip(first..).filter(|it| it.0.value.is_some());
        self.index.get_or_insert_default().extend(new.map(|(entry, at)| (entry.key.clone(), at)));
    }

    pub(crate) fn set(&mut self, key: Key, value: Value) {
        match self.position(&key) {
            Some(position) => *self.slot(position) = value,
            None => _ = self.push(key, value),
        }
    }

    pub(crate) fn remove(&mut self, position: usize) {
        self.entries[position].value = None;
        self.gaps += 1;
        if let Some(index) = &mut self.index {
            index.remove(&self.entries[position].key);
        }
        while self.entries.pop_if(|last| last.value.is_none()).is_some() {
            self.gaps -= 1;
        }
        if self.gaps > self.len() {
            let mut closed = Self::with_capacity(self.len());
            for Entry { key, value, serial } in self.entries.drain(..) {
                closed.added = serial;
                value.map(|value| closed.push(key, value));
            }
            closed.added = self.added;
            *self = closed;
        }
    }

    /// Follows `keys`, of which there is at least one, and makes what is missing.
    #[inline]
    pub(crate) fn reach(&mut self, keys: &[Key]) -> Reached<'_> {
        let (position, used) = self.step_or_add(keys);
        self.slot(position).reach(keys, used)
    }

    #[inline]
    fn step_or_add(&mut self, keys: &[Key]) -> (usize, usize) {
        self.step(keys).unwrap_or_else(|| (self.push(keys[0].clone(), Value::default()), 1))
    }
}

impl Value {
    /// As [`Tree::reach`], where `done` of the keys have led here.
    pub(crate) fn reach(&mut self, keys: &[Key], mut done: usize) -> Reached<'_> {
        let mut slot = self;
        while done < keys.len() {
            match slot {
                Self::Remote(remote) => return Reached::Remote(remote.clone(), done),
                Self::Tree(tree) => {
                    let tree = Rc::make_mut(tree);
                    let (position, used) = tree.step_or_add(&keys[done..]);
                    (slot, done) = (tree.slot(position), done + used);
                }
                _ => *slot = Tree::with_capacity(2).into(),
            }
        }
        Reached::Slot(slot)
    }
}

/// Of two with one name, the later counts.
impl FromIterator<(Key, Value)> for Tree {
    fn from_iter<I: IntoIterator<Item = (Key, Value)>>(children: I) -> Self {
        let children = children.into_iter();
        let mut tree = Self::with_capacity(children.size_hint().0);
        children.for_each(|(key, value)| tree.set(key, value));
        tree
    }
}

/// In a loop, since a script can nest trees deeper than any stack.
impl Drop for Tree {
    #[inline]
    fn drop(&mut self) {
        if self.entries.iter().any(|entry| matches!(entry.value, Some(Value::Tree(_)))) {
            take_apart(std::mem::take(&mut self.entries));
        }
    }
}

fn take_apart(mut entries: Vec<Entry>) {
    while let Some(entry) = entries.pop() {
        if let Some(Value::Tree(inner)) = entry.value
            && let Some(mut inner) = Rc::into_inner(inner)
        {
            entries.append(&mut inner.entries);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_tree_agrees_with_a_plain_list_of_its_children() {
        let mut random = fastrand::Rng::with_seed(11);
        for round in 0..200 {
            let (mut tree, mut plain) = (Tree::default(), Vec::<String>::new());
            for step in 0..200 {
                let name = match random.u8(..20) {
                    _ if round % 2 == 0 && step < 60 => step.to_string(),
                    0 => format!("0{}", random.u8(..5)),
                    _ => random.u8(..60).to_string(),
                };
                let (key, known) = (Key::new(&name), plain.iter().position(|it| *it == name));
                assert_eq!(tree.position(&key).is_some(), known.is_some());
                match tree.position(&key).zip(known) {
                    Some((position, known)) => {
                        tree.remove(position);
                        plain.remove(known);
                    }
                    None if step < 60 || round % 4 != 0 => {
                        tree.set(key, Value::default());
                        plain.push(name);
                    }
                    None => {}
                }
                assert_eq!(tree.len(), plain.len());
            }
            assert_eq!(Vec::from_iter(tree.iter().map(|(key, _)| key.text())), plain);
        }
    }

    #[test]
    fn a_tree_of_any_depth_can_be_dropped() {
        let (mut tree, keys) = (Tree::default(), vec![Key::Word("next"); 200_000]);
        assert!(matches!(tree.reach(&keys), Reached::Slot(Value::Literal(""))));
    }
}
