//! The weighted fuzzy matcher: a pure function from a descriptor and candidates to the best of
//! them. Its time is linear in the number of candidates.

use std::cell::RefCell;
use std::collections::HashMap;
use std::rc::Rc;

use regex::Regex;

use crate::kind::Holds;
use crate::pattern::Patterns;
use crate::text::Case;
use crate::{Descriptor, Value};

/// A trait of this weight or more rejects a candidate in which it scores nothing.
const SIGNIFICANT: u32 = 35;
const FULL: u32 = 100;

/// A descriptor, made ready to be held against many candidates.
pub struct Matcher<'a> {
    wanted: &'a Descriptor,
    case: Case,
    tests: Vec<(char, u32, Test<'a>)>,
}

enum Test<'a> {
    /// The characters, with their case folded.
    Text(Vec<char>),
    Character(Option<char>),
    Pattern(Rc<Regex>),
    Equal(&'a Value),
    /// Many items share an owner, whose score is kept by its address. Holding the owner keeps that
    /// address from being used again.
    One(Matcher<'a>, RefCell<HashMap<*const Descriptor, (u32, Rc<Descriptor>)>>),
    Many(Vec<Matcher<'a>>),
}

/// How well a candidate fits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Score {
    /// The sum of each specified trait's weight times its score out of 100.
    pub total: u32,
    /// The total as a share of the highest possible.
    pub percent: u32,
    pub is_rejected: bool,
}

/// `part / whole`, rounded half up, but never from something to nothing.
fn rounded(part: usize, whole: usize) -> u32 {
    ((2 * part + whole) / (2 * whole)).max(usize::from(part > 0)) as u32
}

impl<'a> Matcher<'a> {
    /// Gives the message for a malformed regular expression in `wanted`.
    pub fn new(wanted: &'a Descriptor, patterns: &Patterns) -> Result<Self, String> {
        let case = patterns.case;
        let mut tests = Vec::new();
        for (letter, value) in &wanted.traits {
            let Some((_, weight, holds)) = wanted.kind.trait_named(*letter) else { continue };
            let test = match (value, holds) {
                (Value::Text(text), _) if text.is_pattern() => {
                    Test::Pattern(patterns.compile(text)?)
                }
                (Value::Text(text), _) => {
                    let mut folded = text.source().chars().map(|c| case.fold(c));
                    match holds {
                        Holds::Character => Test::Character(folded.next()),
                        _ => Test::Text(folded.collect()),
                    }
                }
                (Value::Descriptor(one), _) => {
                    Test::One(Self::new(one, patterns)?, RefCell::default())
                }
                (Value::List(items), Holds::Many(_)) => {
                    let items = items.iter().filter_map(Value::as_descriptor);
                    Test::Many(items.map(|it| Self::new(it, patterns)).collect::<Result<_, _>>()?)
                }
                _ => Test::Equal(value),
            };
            tests.push((*letter, weight, test));
        }
        Ok(Self { wanted, case, tests })
    }

    /// The positions of the candidates that share the highest total, in order.
    pub fn best<'c>(&self, candidates: impl IntoIterator<Item = &'c Rc<Descriptor>>) -> Vec<usize> {
        let (mut best, mut highest) = (Vec::new(), 0);
        for (position, candidate) in candidates.into_iter().enumerate() {
            let Score { total, is_rejected, .. } = self.score(candidate);
            if is_rejected || total < highest {
                continue;
            }
            if total > highest {
                best.clear();
                highest = total;
            }
            best.push(position);
        }
        best
    }

    pub fn score(&self, candidate: &Descriptor) -> Score {
        if !candidate.kind.is_a(self.wanted.kind) {
            return Score { total: 0, percent: 0, is_rejected: true };
        }
        let (mut total, mut weights, mut is_rejected) = (0, 0, false);
        for (letter, weight, test) in &self.tests {
            let score = candidate.get(*letter).map_or(0, |actual| test.score(actual, self.case));
            is_rejected |= score == 0 && *weight >= SIGNIFICANT;
            is_rejected |= score < FULL && self.wanted.is_perfect;
            total += weight * score;
            weights += weight;
        }
        match weights {
            0 => Score { total, percent: FULL, is_rejected },
            _ => {
                let percent = rounded(total as usize, weights as usize);
                Score { total, percent, is_rejected: is_rejected || total == 0 }
            }
        }
    }

    /// Binds the variables that the descriptor unifies, given the best candidates. With none, the
    /// variables stay as they are.
    pub(crate) fn unify(&self, best: &[&Descriptor]) {
        let Some(first) = best.first() else { return };
        for unification in &self.wanted.unifications {
            let of = |found: &&Descriptor| found.completed_trait(unification.letter);
            let value =
                if unification.takes_all { best.iter().map(of).collect() } else { of(first) };
            unification.variable.set(value);
        }
        for (letter, _, test) in &self.tests {
            let actual = best.iter().filter_map(|found| found.get(*letter));
            match test {
                Test::One(nested, _) => {
                    nested.unify(&Vec::from_iter(
                        actual.filter_map(|it| Some(&**it.as_descriptor()?)),
                    ));
                }
                Test::Many(given) if given.iter().any(Self::unifies) => {
                    let pairings =
                        Vec::from_iter(actual.filter_map(|it| pair(given, it.as_list()?)));
                    for (index, nested) in given.iter().enumerate() {
                        nested.unify(&Vec::from_iter(pairings.iter().map(|paired| paired[index])));
                    }
                }
                _ => {}
            }
        }
    }

    /// Whether no other candidate could have a higher total.
    pub(crate) fn is_flawless(&self, candidate: &Descriptor) -> bool {
        let Score { total, is_rejected, .. } = self.score(candidate);
        !is_rejected && total == self.tests.iter().map(|(_, weight, _)| weight * FULL).sum::<u32>()
    }

    pub(crate) fn unifies(&self) -> bool {
        !self.wanted.unifications.is_empty()
            || self.tests.iter().any(|(.., test)| match test {
                Test::One(nested, _) => nested.unifies(),
                Test::Many(given) => given.iter().any(Self::unifies),
                _ => false,
            })
    }

    /// The score of a descriptor that is another's trait.
    fn nested_score(&self, candidate: &Descriptor) -> u32 {
        let score = self.score(candidate);
        if score.is_rejected { 0 } else { score.percent }
    }
}

impl Test<'_> {
    fn score(&self, actual: &Value, case: Case) -> u32 {
        let all_or_nothing = |fits| if fits { FULL } else { 0 };
        match (self, actual) {
            (Self::Text(given), Value::Text(actual)) => text_score(given, &actual.plain(), case),
            (Self::Character(given), Value::Text(actual)) => {
                all_or_nothing(*given == actual.plain().chars().next().map(|c| case.fold(c)))
            }
            (Self::Pattern(regex), Value::Text(actual)) => {
                all_or_nothing(regex.is_match(&actual.plain()))
            }
            (Self::Equal(given), _) => all_or_nothing(given.equals(actual, case)),
            (Self::One(nested, known), Value::Descriptor(actual)) => {
                let score = || (nested.nested_score(actual), actual.clone());
                known.borrow_mut().entry(Rc::as_ptr(actual)).or_insert_with(score).0
            }
            (Self::Many(_), Value::List(actual)) if actual.is_empty() => {
                all_or_nothing(matches!(self, Self::Many(given) if given.is_empty()))
            }
            (Self::Many(given), Value::List(actual)) if pair(given, actual).is_some() => {
                rounded(100 * given.len(), actual.len())
            }
            _ => 0,
        }
    }
}

/// The share of `actual` that `given` covers, if its characters all occur there in order.
fn text_score(given: &[char], actual: &str, case: Case) -> u32 {
    let (mut found, mut length) = (0, 0);
    for c in actual.chars() {
        found += usize::from(given.get(found) == Some(&case.fold(c)));
        length += 1;
    }
    match length {
        _ if found < given.len() => 0,
        0 => FULL,
        _ => rounded(100 * found, length),
    }
}

/// For each of `given` in turn, the element not yet taken that fits it best.
fn pair<'v>(given: &[Matcher<'_>], actual: &'v [Value]) -> Option<Vec<&'v Descriptor>> {
    let mut free = Vec::from_iter(actual.iter().filter_map(|it| Some(&**it.as_descriptor()?)));
    let take_best = |matcher: &Matcher<'_>| {
        let scores = free.iter().map(|element| matcher.nested_score(element)).enumerate();
        // Of equals, `max_by_key` gives the last.
        let (position, score) = scores.rev().max_by_key(|&(_, score)| score)?;
        (score > 0).then(|| free.remove(position))
    };
    given.iter().map(take_best).collect()
}

#[cfg(test)]
mod tests;
