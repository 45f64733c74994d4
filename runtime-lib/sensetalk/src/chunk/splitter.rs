//! Where the characters, words, lines and items of a text lie.

use std::ops::Range;
use std::rc::Rc;

use crate::value::Text;

/// A range of bytes.
pub(crate) type Span = Range<usize>;

#[derive(Clone, PartialEq)]
pub(crate) enum Splitter {
    Characters,
    /// Separated by one text, which is not empty.
    Items(Text),
    /// Ended by any of several texts, none of them empty.
    Lines(Rc<[Text]>),
    Words(Rc<Words>),
}

#[derive(Clone, PartialEq)]
pub(crate) struct Words {
    /// Any run of these characters separates two words.
    pub(crate) delimiters: Text,
    /// What opens and closes a word that may hold delimiters. Neither is empty.
    pub(crate) quotes: Option<(Text, Text)>,
    /// For each byte, whether it is a delimiter. `None` if a delimiter is not ASCII.
    separates: Option<[bool; 256]>,
    /// Whether the delimiters are the space, and otherwise only control characters.
    are_blank: bool,
}

impl Splitter {
    /// The first chunk from `offset` on, which then moves to where the search for the next starts.
    pub(crate) fn next(&self, text: &str, offset: &mut usize) -> Option<Span> {
        let start = *offset;
        let rest = text.get(start..)?;
        let (span, skip) = match self {
            Self::Characters => (0..rest.chars().next()?.len_utf8(), 0),
            Self::Items(_) if text.is_empty() => return None,
            // Unlike a line end, a final delimiter has one more, empty item after it.
            Self::Items(delimiter) => {
                (0..find(rest, delimiter).unwrap_or(rest.len()), delimiter.len())
            }
            Self::Lines(_) if rest.is_empty() => return None,
            Self::Lines(ends) => {
                let (end, skip) = find_any(rest, ends).unwrap_or((rest.len(), 0));
                (0..end, skip)
            }
            Self::Words(words) => (words.first(rest, 0)?, 0),
        };
        *offset = start + span.end + skip;
        Some(start + span.start..start + span.end)
    }

    pub(crate) fn spans<'t>(&'t self, text: &'t str) -> impl Iterator<Item = Span> + 't {
        let mut offset = 0;
        std::iter::from_fn(move || self.next(text, &mut offset))
    }

    pub(crate) fn count(&self, text: &Text) -> usize {
        match text.landmarks() {
            Some(landmarks) => landmarks.borrow_mut().count(self, text),
            None if matches!(self, Self::Characters) && text.is_ascii() => text.len(),
            None => self.spans(text).count(),
        }
    }

    /// The chunk at `index`, counting from 0.
    pub(crate) fn nth(&self, text: &Text, index: usize) -> Option<Span> {
        match text.landmarks() {
            Some(landmarks) => landmarks.borrow_mut().nth(self, text, index),
            None if let Self::Words(words) = self => words.nth(text, index),
            None => self.spans(text).nth(index),
        }
    }

    /// The text that the chunks at `indexes` cover, as far as they exist.
    pub(crate) fn run(&self, text: &Text, indexes: Range<usize>) -> Option<Span> {
        let first = self.nth(text, indexes.clone().next()?)?;
        if indexes.len() == 1 {
            return Some(first);
        }
        let last = self.nth(text, indexes.end - 1).or_else(|| self.nth(text, self.count(text) - 1));
        Some(first.start..last?.end)
    }

    /// What to put between two chunks.
    pub(crate) fn separator(&self) -> Text {
        match self {
            Self::Characters => Text::EMPTY,
            Self::Items(delimiter) => delimiter.clone(),
            Self::Lines(ends) => {
                ends.iter().find(|end| &***end == "\n").unwrap_or(&ends[0]).clone()
            }
            Self::Words(words) => words.delimiters.chars().next().unwrap_or(' ').into(),
        }
    }
}

impl Words {
    pub(crate) fn new(delimiters: Text, quotes: Option<(Text, Text)>) -> Self {
        let mut separates = [false; 256];
        delimiters.bytes().for_each(|byte| separates[usize::from(byte)] = true);
        let are_blank = delimiters.bytes().max() == Some(b' ');
        Self {
            separates: delimiters.is_ascii().then_some(separates),
            are_blank,
            delimiters,
            quotes,
        }
    }

    /// The first word from `offset` on.
    #[inline(always)]
    fn first(&self, text: &str, offset: usize) -> Option<Span> {
        let start = self.find(text, offset, false)?;
        if let Some((open, close)) = &self.quotes
            && open.as_bytes().first() == text.as_bytes().get(start)
            && let Some(inside) = text[start..].strip_prefix(&**open).and_then(|it| find(it, close))
        {
            return Some(start..start + open.len() + inside + close.len());
        }
        Some(start..self.find(text, start, true).unwrap_or(text.len()))
    }

    /// The first character from `offset` on that is a delimiter, or the first that is none.
    #[inline(always)]
    fn find(&self, text: &str, offset: usize, is_delimiter: bool) -> Option<usize> {
        let distance = match &self.separates {
            Some(separates) => (text.as_bytes().get(offset..)?.iter())
                .position(|&byte| separates[usize::from(byte)] == is_delimiter),
            None => text.get(offset..)?.find(|it| self.delimiters.contains(it) == is_delimiter),
        };
        Some(offset + distance?)
    }

    /// The word at `index`, counting from 0.
    pub(crate) fn nth(&self, text: &str, index: usize) -> Option<Span> {
        let (passed, offset) = self.pass_plain_words(text, index);
        let mut word = self.first(text, offset)?;
        for _ in passed..index {
            word = self.first(text, word.end)?;
        }
        Some(word)
    }

    /// Passes over up to `most` words, if no quote could matter. Gives how many, and where they end.
    /// The loop has no branch but its end, since words end where no processor can guess.
    #[inline(always)]
    fn pass_plain_words(&self, text: &str, most: usize) -> (usize, usize) {
        let quote = self.quotes.as_ref().and_then(|(open, _)| open.bytes().next());
        let Some(separates) = self.separates.as_ref().filter(|_| most > 0) else { return (0, 0) };
        let (start, mut ended) = match quote.unwrap_or(0) {
            quote if self.are_blank => pass_spaced_words(text.as_bytes(), most, quote),
            _ => (0, 0),
        };
        let mut was_inside = start > 0 && text.as_bytes()[start - 1] != b' ';
        let end = text.as_bytes()[start..].iter().position(|&byte| {
            let is_delimiter = separates[usize::from(byte)];
            ended += usize::from(was_inside & is_delimiter);
            was_inside = !is_delimiter;
            (ended == most) | (Some(byte) == quote)
        });
        end.filter(|_| ended == most).map_or((0, 0), |end| (most, start + end))
    }
}

/// Passes eight bytes at a time, while fewer than `most` words have ended, and no byte is `quote` or
/// a control character. Gives how many bytes it passed, and how many words ended in them.
#[inline(always)]
fn pass_spaced_words(text: &[u8], most: usize, quote: u8) -> (usize, usize) {
    const EACH: u64 = u64::MAX / 0xff;
    // A mark is the top bit of a byte.
    let mark_below = |bytes: u64, limit: u64| {
        !(((bytes & (0x7f * EACH)) + (0x80 - limit) * EACH) | bytes) & (0x80 * EACH)
    };
    let (mut passed, mut ended, mut last_space) = (0, 0, 0x80);
    for &block in text.as_chunks().0 {
        let bytes = u64::from_le_bytes(block);
        let odd = mark_below(bytes, 0x20) | mark_below(bytes ^ (u64::from(quote) * EACH), 1);
        let spaces = mark_below(bytes, 0x21);
        let ends = spaces & !(spaces << 8 | last_space);
        let count = ((ends >> 7).wrapping_mul(EACH) >> 56) as usize;
        if odd != 0 || ended + count >= most {
            break;
        }
        (passed, ended, last_space) = (passed + 8, ended + count, spaces >> 56);
    }
    (passed, ended)
}

fn find(text: &str, delimiter: &str) -> Option<usize> {
    match delimiter.as_bytes() {
        // Searching for a character needs no set-up, unlike searching for a text.
        &[byte] => memchr::memchr(byte, text.as_bytes()),
        _ => text.find(delimiter),
    }
}

/// The position and length of the first delimiter. At one position, the first listed wins.
fn find_any(text: &str, delimiters: &[Text]) -> Option<(usize, usize)> {
    if let [only] = delimiters {
        return Some((find(text, only)?, only.len()));
    }
    text.char_indices().find_map(|(at, _)| {
        let found = delimiters.iter().find(|delimiter| text[at..].starts_with(&***delimiter))?;
        Some((at, found.len()))
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_word_by_its_number_is_the_one_that_counting_finds() {
        let pieces =
            ["a", "b c d", "é", " ", " ", "\t", "\"", "<", "<<", ">>", "—", "ef  gh! ", "\x01"];
        let mut random = fastrand::Rng::with_seed(11);
        for _ in 0..3000 {
            let delimiters = [" \t", " —", " \"", ""][random.usize(..4)];
            let quotes = [None, Some(("\"", "\"")), Some(("<<", ">>"))][random.usize(..3)];
            let words = Words::new(delimiters.into(), quotes.map(|(a, b)| (a.into(), b.into())));
            let text = String::from_iter((0..12).map(|_| pieces[random.usize(..pieces.len())]));
            let (splitter, index) = (Splitter::Words(words.clone().into()), random.usize(..12));
            assert_eq!(words.nth(&text, index), splitter.spans(&text).nth(index), "{text}");
        }
    }
}
