//! What a long text remembers of its chunks, so that `item i` in a loop does not start over.

use super::splitter::{Span, Splitter};

/// A text is rarely read in more ways at once than as lines, items, words and characters.
const MOST_TRAILS: usize = 4;

#[derive(Default)]
pub(crate) struct Landmarks {
    trails: Vec<Trail>,
    /// Whether each byte is known to be a character. It is asked once, and a deletion keeps it.
    is_ascii: Option<bool>,
}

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
    #[inline]
    pub(crate) fn is_empty(&self) -> bool {
        self.trails.is_empty() && self.is_ascii.is_none()
    }

    pub(crate) fn nth(&mut self, splitter: &Splitter, text: &str, index: usize) -> Option<Span> {
        if self.counts_bytes(splitter, text) {
            return (index < text.len()).then(|| index..index + 1);
        }
        let trail = self.trail(splitter);
        trail.explore(text, index / trail.stride);
        let mut offset = *trail.marks.get(index / trail.stride)?;
        std::iter::from_fn(|| splitter.next(text, &mut offset)).nth(index % trail.stride)
    }

    pub(crate) fn count(&mut self, splitter: &Splitter, text: &str) -> usize {
        if self.counts_bytes(splitter, text) {
            return text.len();
        }
        let trail = self.trail(splitter);
        trail.explore(text, usize::MAX);
        trail.count.unwrap_or_default()
    }

    /// Drops whatever may be wrong once the text has `new` at `offset`.
    pub(crate) fn forget_from(&mut self, offset: usize, new: &str) {
        self.is_ascii = self.is_ascii.map(|was| was && new.is_ascii());
        for trail in &mut self.trails {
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

    fn counts_bytes(&mut self, splitter: &Splitter, text: &str) -> bool {
        matches!(splitter, Splitter::Characters)
            && *self.is_ascii.get_or_insert_with(|| text.is_ascii())
    }

    fn trail(&mut self, splitter: &Splitter) -> &mut Trail {
        let index = self.trails.iter().position(|trail| trail.splitter == *splitter);
        let index = index.unwrap_or_else(|| {
            if self.trails.len() == MOST_TRAILS {
                self.trails.remove(0);
            }
            let stride = if *splitter == Splitter::Characters { 8 } else { 1 };
            self.trails.push(Trail {
                splitter: splitter.clone(),
                stride,
                marks: vec![0],
                count: None,
            });
            self.trails.len() - 1
        });
        &mut self.trails[index]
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
        let words = Words::new(" \n".into(), Some(("\"".into(), "\"".into())));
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
