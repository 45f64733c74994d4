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
    // The bit that is set here is the one in which ASCII's two cases differ.
    let add = |hash: u64, code: u32| hash.wrapping_mul(129).wrapping_add(u64::from(code | 0x20));
    let (mut hash, mut all_bits) = (0, 0);
    for byte in text.bytes() {
        (hash, all_bits) = (add(hash, byte.into()), all_bits | byte);
    }
    if !all_bits.is_ascii() {
        hash = text.chars().map(|character| fold(character).into()).fold(0, add);
    }
    hash.wrapping_mul(0x9e37_79b9_7f4a_7c15).rotate_left(26)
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
