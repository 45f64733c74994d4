//! A list of bounded weight, which keeps its start and its end.

use std::collections::VecDeque;

pub(super) struct Ends<T> {
    items: VecDeque<T>,
    /// How many of the items are the start, and their weight. It gets a quarter of the room.
    head: (usize, usize),
    weight: usize,
    room: usize,
    left_out: usize,
    weigh: fn(&T) -> usize,
}

impl<T> Ends<T> {
    pub(super) fn new(room: usize, weigh: fn(&T) -> usize) -> Self {
        Self { items: VecDeque::new(), head: (0, 0), weight: 0, room, left_out: 0, weigh }
    }

    /// Gives `dismiss` the items that have to make way.
    pub(super) fn push(&mut self, item: T, mut dismiss: impl FnMut(T)) {
        self.weight += (self.weigh)(&item);
        self.items.push_back(item);
        while self.weight > self.room && self.head.0 + 1 < self.items.len() {
            let weight = (self.weigh)(&self.items[self.head.0]);
            if self.left_out == 0 && self.head.1 + weight <= self.room / 4 {
                self.head = (self.head.0 + 1, self.head.1 + weight);
            } else if let Some(oldest) = self.items.remove(self.head.0) {
                (self.weight, self.left_out) = (self.weight - weight, self.left_out + weight);
                dismiss(oldest);
            }
        }
    }

    pub(super) fn pop_if(&mut self, is_wanted: impl FnOnce(&T) -> bool) -> Option<T> {
        let last = self.items.pop_back_if(|last| is_wanted(last))?;
        self.weight -= (self.weigh)(&last);
        Some(last)
    }

    /// The items, and the weight of those that were left out.
    pub(super) fn take(&mut self) -> (Vec<T>, usize) {
        let all = std::mem::replace(self, Self::new(self.room, self.weigh));
        (all.items.into(), all.left_out)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_middle_makes_way() {
        let (mut ends, mut dismissed) = (Ends::new(8, |_| 1), Vec::new());
        (1..=12).for_each(|number| ends.push(number, |it| dismissed.push(it)));
        assert_eq!(ends.take(), (vec![1, 2, 7, 8, 9, 10, 11, 12], 4));
        assert_eq!(dismissed, [3, 4, 5, 6]);
    }
}
