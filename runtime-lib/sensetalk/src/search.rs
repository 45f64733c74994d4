//! Finding a text or a pattern in a text, with or without regard to case.

use std::cmp::Ordering;
use std::ops::Range;

use reenact_core::Result;

use crate::Value;
use crate::operators::Comparer;
use crate::pattern::{Match, PatternError};

/// Where in the whole a part has to be.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Anchor {
    Anywhere,
    Start,
    End,
    Both,
}

/// Lower case, one character for one, so that positions stay as they are.
fn fold(character: char) -> char {
    match character {
        _ if character.is_ascii() => character.to_ascii_lowercase(),
        'ς' => 'σ',
        _ => character.to_lowercase().next().unwrap_or(character),
    }
}

pub(crate) fn folded(text: &str) -> String {
    if text.is_ascii() { text.to_ascii_lowercase() } else { text.chars().map(fold).collect() }
}

/// Texts that [`compare_folded`] finds equal have the same hash.
#[inline]
pub(crate) fn hash_folded(text: &str) -> u64 {
    match hash_bytes(text.as_bytes()) {
        (hash, true) => hash,
        (_, false) => hash_bytes(folded(text).as_bytes()).0,
    }
}

/// A hash that is blind to ASCII's case, taken eight bytes at a time, and whether all are ASCII.
#[inline(always)]
fn hash_bytes(bytes: &[u8]) -> (u64, bool) {
    const EACH_BYTE: u64 = u64::MAX / 0xff;
    let (mut hash, mut all_bits) = (bytes.len() as u64, 0);
    let mut add = |word: u64| {
        // The bit that is set here is the one in which the two cases differ.
        let wide = u128::from(hash ^ (word | (0x20 * EACH_BYTE))) * 0x9e37_79b9_7f4a_7c15;
        (hash, all_bits) = (wide as u64 ^ (wide >> 64) as u64, all_bits | word);
    };
    if let Some(&last) = bytes.last_chunk() {
        bytes[..bytes.len() - 1].as_chunks().0.iter().for_each(|&it| add(u64::from_le_bytes(it)));
        add(u64::from_le_bytes(last));
    } else if let (Some(&first), Some(&last)) = (bytes.first_chunk(), bytes.last_chunk()) {
        add(u64::from(u32::from_le_bytes(first)) << 32 | u64::from(u32::from_le_bytes(last)));
    } else {
        add(bytes.iter().fold(0, |word, &byte| word << 8 | u64::from(byte)));
    }
    (hash, all_bits & (0x80 * EACH_BYTE) == 0)
}

pub(crate) fn compare_folded(left: &str, right: &str) -> Ordering {
    for (at, (a, b)) in left.bytes().zip(right.bytes()).enumerate() {
        if !(a | b).is_ascii() {
            return left[at..].chars().map(fold).cmp(right[at..].chars().map(fold));
        }
        if a != b && !a.eq_ignore_ascii_case(&b) {
            return a.to_ascii_lowercase().cmp(&b.to_ascii_lowercase());
        }
    }
    left.len().cmp(&right.len())
}

impl Comparer<'_> {
    /// The length of the start of `text` that equals `part`.
    fn prefix(self, text: &str, part: &str) -> Option<usize> {
        if self.case_sensitive {
            return text.starts_with(part).then_some(part.len());
        }
        // As far as both are ASCII, bytes are characters.
        for (own, wanted) in text.bytes().zip(part.bytes()).take_while(|(a, b)| (a | b).is_ascii())
        {
            if !own.eq_ignore_ascii_case(&wanted) {
                return None;
            }
        }
        let mut rest = text.chars();
        let is_prefix = part.chars().all(|wanted| rest.next().map(fold) == Some(fold(wanted)));
        is_prefix.then(|| text.len() - rest.as_str().len())
    }

    /// The first place of `part` from the byte `from` on. Empty text is found nowhere.
    pub(crate) fn find(self, text: &str, part: &str, from: usize) -> Option<Range<usize>> {
        let first = fold(part.chars().next()?);
        let rest = text.get(from..)?;
        if self.case_sensitive {
            return rest.find(part).map(|at| from + at..from + at + part.len());
        }
        let place = |at: usize| Some(from + at..from + at + self.prefix(&rest[at..], part)?);
        if !first.is_ascii() {
            return rest.match_indices(|it| fold(it) == first).find_map(|(at, _)| place(at));
        }
        // Two characters beyond ASCII fold into it: the Kelvin sign and the dotted capital I.
        let (lower, rare) = (first as u8, if first == 'k' { 0xe2 } else { 0xc4 });
        memchr::memchr3_iter(lower, lower.to_ascii_uppercase(), rare, rest.as_bytes())
            .find_map(place)
    }

    /// The last place of `part` that starts before the byte `before`.
    pub(crate) fn find_back(self, text: &str, part: &str, before: usize) -> Option<Range<usize>> {
        let mut starts = text.get(..before).filter(|_| !part.is_empty())?.char_indices().rev();
        starts.find_map(|(at, _)| Some(at..at + self.prefix(&text[at..], part)?))
    }

    /// Every place of a text or pattern, without overlaps.
    pub(crate) fn find_all(self, text: &str, target: &Value) -> Result<Vec<Match>> {
        if let Value::Pattern(pattern) = self.cx.resolved(target)? {
            return self.checked(pattern.find_all(text, self.case_sensitive));
        }
        let part = self.cx.text(target)?;
        let places = std::iter::successors(self.find(text, &part, 0), |previous| {
            self.find(text, &part, previous.end)
        });
        Ok(places.map(|range| Match { range, captures: Vec::new() }).collect())
    }

    pub(crate) fn text_contains(self, text: &str, target: &Value, anchor: Anchor) -> Result<bool> {
        if let Value::Pattern(pattern) = target {
            return self.checked(match anchor {
                Anchor::Anywhere => pattern.occurs_in(text, self.case_sensitive),
                Anchor::Start => pattern.begins(text, self.case_sensitive),
                Anchor::End => pattern.ends(text, self.case_sensitive),
                Anchor::Both => pattern.matches(text, self.case_sensitive),
            });
        }
        let part = self.cx.text(target)?;
        Ok(match anchor {
            Anchor::Anywhere => self.find(text, &part, 0).is_some(),
            Anchor::Start => !part.is_empty() && self.prefix(text, &part).is_some(),
            Anchor::End => {
                let start = text.char_indices().rev().take(part.chars().count()).last();
                start.is_some_and(|(at, _)| self.prefix(&text[at..], &part).is_some())
            }
            Anchor::Both => self.prefix(text, &part) == Some(text.len()),
        })
    }

    fn checked<T>(self, outcome: Result<T, PatternError>) -> Result<T> {
        outcome.map_err(|error| self.cx.bad_operand(error.to_string()))
    }
}
