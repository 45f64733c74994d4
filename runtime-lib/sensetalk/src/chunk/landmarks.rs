//! What a long text remembers of its chunks, so that `item i` in a loop does not start over.

use super::splitter::{Span, Splitter};

/// A text is rarely read in more ways at once than as lines, items, words and characters.
const MOST_TRAILS: usize = 4;

#[derive(Default)]
pub(crate) struct Landmarks(Vec<Trail>);

/// How far one splitter has got through the text.
struct Trail {
    splitter: Splitter,
    /// The number of chunks from one mark to the next.
    stride: usize,
    /// Where the search for every `stride`th chunk starts. The first is 0.
    marks: Vec<usize>,
    count: Option<usize>,
}

impl Landmarks {
    pub(crate) fn nth(&mut self, splitter: &Splitter, text: &str, index: usize) -> Option<Span> {
        let trail = self.trail(splitter);
        trail.explore(text, index / trail.stride);
        let mut offset = *trail.marks.get(index / trail.stride)?;
        std::iter::from_fn(|| splitter.next(text, &mut offset)).nth(index % trail.stride)
    }

    pub(crate) fn count(&mut self, splitter: &Splitter, text: &str) -> usize {
        let trail = self.trail(splitter);
        trail.explore(text, usize::MAX);
        trail.count.unwrap_or_default()
    }

    /// Drops whatever may be wrong once the text has `new` at `offset`.
    pub(crate) fn forget_from(&mut self, offset: usize, new: &str) {
        for trail in &mut self.0 {
            let unchanged = match &trail.splitter {
                Splitter::Characters | Splitter::Items(_) => offset,
                // A longer line end may now match where a shorter one did.
                Splitter::Lines(ends) => {
                    offset.saturating_sub(ends.iter().map(|end| end.len()).max().unwrap_or(0))
                }
                // A new closing quote may pair with one that was left open anywhere before.
                Splitter::Words(words) => match &words.quotes {
                    Some((_, close)) if close.len() > 1 || new.contains(&**close) => 0,
                    _ => offset,
                },
            };
            trail.marks.truncate(trail.marks.partition_point(|&mark| mark < unchanged).max(1));
            trail.count = None;
        }
    }

    fn trail(&mut self, splitter: &Splitter) -> &mut Trail {
        let index = self.0.iter().position(|trail| trail.splitter == *splitter);
        let index = index.unwrap_or_else(|| {
            if self.0.len() == MOST_TRAILS {
                self.0.remove(0);
            }
            let stride = if *splitter == Splitter::Characters { 8 } else { 1 };
            self.0.push(Trail { splitter: splitter.clone(), stride, marks: vec![0], count: None });
            self.0.len() - 1
        });
        &mut self.0[index]
    }
}

impl Trail {
    /// Goes on until the mark at index `wanted` is known, or the text ends.
    fn explore(&mut self, text: &str, wanted: usize) {
        while self.count.is_none() && self.marks.len() <= wanted {
            let last = self.marks.len() - 1;
            let mut offset = self.marks[last];
            let chunks = std::iter::from_fn(|| self.splitter.next(text, &mut offset));
            match chunks.take(self.stride).count() {
                found if found < self.stride => self.count = Some(last * self.stride + found),
                _ => self.marks.push(offset),
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use std::rc::Rc;

    use super::super::splitter::Words;
    use super::*;
    use crate::value::Text;

    #[test]
    fn remembered_chunks_stay_right_through_edits() {
        let words = Words { delimiters: " \n".into(), quotes: Some(("\"".into(), "\"".into())) };
        let splitters = [
            Splitter::Characters,
            Splitter::Items(",,".into()),
            Splitter::Lines(["\r\n".into(), "\r".into(), "\n".into()].into()),
            Splitter::Words(Rc::new(words)),
        ];
        let pieces = ["a", "é", "日本", ",", " ", "\r", "\n", "\"", ""];
        let mut random = fastrand::Rng::with_seed(7);
        let mut text = Text::from("one,, two\r\n".repeat(20));
        for _ in 0..2000 {
            let start = text.floor_char_boundary(random.usize(..text.len() + 40));
            let end = text.floor_char_boundary(start + random.usize(..3));
            text.splice(start..end, pieces[random.usize(..pieces.len())]);
            let splitter = &splitters[random.usize(..splitters.len())];
            let expected: Vec<_> = splitter.spans(&text).collect();
            let index = random.usize(..expected.len() + 2);
            assert_eq!(splitter.nth(&text, index), expected.get(index).cloned());
            assert_eq!(splitter.count(&text), expected.len());
        }
    }
}
