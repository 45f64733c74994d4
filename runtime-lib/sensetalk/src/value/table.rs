//! Values under names that ignore case. A name is found by its hash; the names are put in order only
//! when someone goes through them.

use std::cell::OnceCell;

use hashbrown::HashTable;

use super::Text;
use crate::search::{compare_folded, hash_folded};

/// Up to here, looking at each entry's hash is quicker than keeping an index.
const FEW: usize = 8;

#[derive(Clone)]
pub(crate) struct Table<T> {
    entries: Vec<Entry<T>>,
    /// The positions of the entries, once there have been more than a few.
    index: Option<Box<HashTable<usize>>>,
    order: OnceCell<Box<[usize]>>,
}

#[derive(Clone)]
struct Entry<T> {
    hash: u64,
    key: Text,
    value: T,
}

impl<T> Entry<T> {
    #[inline(always)]
    fn is(&self, hash: u64, key: &str) -> bool {
        // A script's mentions of one key mostly share their bytes.
        let is_same =
            |own: &str| std::ptr::eq(own, key) || own == key || compare_folded(own, key).is_eq();
        self.hash == hash && is_same(&self.key)
    }
}

impl<T> Default for Table<T> {
    #[inline]
    fn default() -> Self {
        Self { entries: Vec::new(), index: None, order: OnceCell::new() }
    }
}

impl<T> Table<T> {
    /// The keys differ.
    #[inline]
    pub(crate) fn of_distinct<const N: usize>(entries: [(&'static str, T); N]) -> Self {
        let entry = |(key, value)| Entry { hash: hash_folded(key), key: Text::literal(key), value };
        let mut table =
            Self { entries: Vec::from_iter(entries.into_iter().map(entry)), ..Self::default() };
        if N > FEW {
            table.complete_index();
        }
        table
    }

    pub(crate) fn len(&self) -> usize {
        self.entries.len()
    }

    #[inline(always)]
    fn position(&self, hash: u64, key: &str) -> Option<usize> {
        match &self.index {
            None => self.entries.iter().position(|entry| entry.is(hash, key)),
            Some(index) => index.find(hash, |&at| self.entries[at].is(hash, key)).copied(),
        }
    }

    #[inline]
    pub(crate) fn get(&self, key: &str) -> Option<&T> {
        self.position(hash_folded(key), key).map(|at| &self.entries[at].value)
    }

    #[inline]
    pub(crate) fn get_mut(&mut self, key: &str) -> Option<&mut T> {
        self.position(hash_folded(key), key).map(|at| &mut self.entries[at].value)
    }

    /// A key keeps the spelling that it was first given.
    pub(crate) fn get_or_add(&mut self, key: &str, new: impl FnOnce() -> T) -> &mut T {
        let hash = hash_folded(key);
        let at = self.position(hash, key).unwrap_or_else(|| self.push(hash, key.into(), new()));
        &mut self.entries[at].value
    }

    #[inline(always)]
    fn push(&mut self, hash: u64, key: Text, value: T) -> usize {
        let at = self.entries.len();
        self.entries.push(Entry { hash, key, value });
        self.order.take();
        if at >= FEW || self.index.is_some() {
            self.complete_index();
        }
        at
    }

    fn complete_index(&mut self) {
        let (index, hash) =
            (self.index.get_or_insert_default(), |&at: &usize| self.entries[at].hash);
        for at in index.len()..self.entries.len() {
            index.insert_unique(hash(&at), at, hash);
        }
    }

    pub(crate) fn remove(&mut self, key: &str) {
        let hash = hash_folded(key);
        let Some(at) = self.position(hash, key) else { return };
        let last = self.entries.len() - 1;
        if let Some(index) = &mut self.index {
            if let Ok(slot) = index.find_entry(hash, |&it| it == at) {
                slot.remove();
            }
            if let Some(moved) = index.find_mut(self.entries[last].hash, |&it| it == last) {
                *moved = at;
            }
        }
        self.entries.swap_remove(at);
        self.order.take();
    }

    pub(crate) fn retain(&mut self, is_kept: impl Fn(&str) -> bool) {
        self.entries.retain(|entry| is_kept(&entry.key));
        (self.index, self.order) = Default::default();
        if self.entries.len() > FEW {
            self.complete_index();
        }
    }

    /// In the order of the keys.
    pub(crate) fn iter(&self) -> impl Iterator<Item = (&Text, &T)> {
        let order = self.order.get_or_init(|| {
            let mut order = Box::from_iter(0..self.entries.len());
            order.sort_by(|&a, &b| compare_folded(&self.entries[a].key, &self.entries[b].key));
            order
        });
        order.iter().map(|&at| (&self.entries[at].key, &self.entries[at].value))
    }

    /// In the order of the keys.
    pub(crate) fn values_mut(&mut self) -> impl Iterator<Item = &mut T> {
        let mut entries = Vec::from_iter(&mut self.entries);
        entries.sort_by(|a, b| compare_folded(&a.key, &b.key));
        entries.into_iter().map(|entry| &mut entry.value)
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeMap;

    use super::*;
    use crate::search::folded;

    #[test]
    fn agrees_with_a_sorted_map_of_folded_keys() {
        let letters = [
            "a", "A", "Long Key", "long key", "abc", "k", "\u{212a}", "É", "é", "ς", "Σ", "_",
            "\u{7f}", "",
        ];
        let (mut random, mut table) = (fastrand::Rng::with_seed(3), Table::default());
        let mut model = BTreeMap::new();
        for step in 0..5000 {
            let key = [(); 2].map(|()| letters[random.usize(..letters.len())]).concat();
            assert_eq!(table.get(&key), model.get(&folded(&key)).map(|(_, value)| value));
            match random.u8(..100) {
                0 => {
                    table.retain(|key| key.len() > 3);
                    model.retain(|_, (key, _): &mut (String, _)| key.len() > 3);
                }
                1..40 => {
                    table.remove(&key);
                    model.remove(&folded(&key));
                }
                _ => {
                    *table.get_or_add(&key, || 0) = step;
                    model.entry(folded(&key)).or_insert((key, 0)).1 = step;
                }
            }
            let listed = table.iter().map(|(key, value)| (key.to_string(), *value));
            assert!(listed.eq(model.values().cloned()));
        }
    }
}
