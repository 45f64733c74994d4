//! Compiled regular expressions. `regex` searches in linear time; `fancy-regex` takes over where
//! a pattern looks around, and gives up after a bounded number of steps.

use std::cell::RefCell;
use std::collections::HashMap;
use std::ops::Range;
use std::rc::Rc;

const MOST_CACHED: usize = 256;
const MOST_COMPILED_BYTES: usize = 64 << 20;
const MOST_STEPS_BACK: usize = 50_000_000;

pub(super) enum Engine {
    Linear(regex::Regex),
    Backtracking(fancy_regex::Regex),
}

/// A match, and what each group took of it.
pub(super) type Found = (Range<usize>, Vec<Option<Range<usize>>>);

#[derive(Clone, Copy)]
pub(super) enum Fault {
    TooLarge,
    Invalid,
    TooSlow,
}

impl Fault {
    pub(super) fn reason(self) -> &'static str {
        match self {
            Self::TooLarge => "is too large",
            Self::Invalid => "cannot be used: check its counts, and what `preceded by` holds",
            Self::TooSlow => "takes too many steps on this text",
        }
    }
}

impl Engine {
    /// A pattern in a loop is made anew on each pass, and is compiled only on the first.
    pub(super) fn cached(expression: String) -> Result<Rc<Self>, Fault> {
        thread_local!(static CACHE: RefCell<HashMap<String, Rc<Engine>>> = RefCell::default());
        CACHE.with_borrow_mut(|cache| {
            if let Some(engine) = cache.get(&expression) {
                return Ok(engine.clone());
            }
            if cache.len() == MOST_CACHED {
                cache.clear();
            }
            let engine = Rc::new(Self::new(&expression)?);
            cache.insert(expression, engine.clone());
            Ok(engine)
        })
    }

    fn new(expression: &str) -> Result<Self, Fault> {
        match regex::RegexBuilder::new(expression).size_limit(MOST_COMPILED_BYTES).build() {
            Ok(regex) => Ok(Self::Linear(regex)),
            Err(regex::Error::CompiledTooBig(_)) => Err(Fault::TooLarge),
            Err(_) => fancy_regex::RegexBuilder::new(expression)
                .backtrack_limit(MOST_STEPS_BACK)
                .delegate_size_limit(MOST_COMPILED_BYTES)
                .build()
                .map(Self::Backtracking)
                .map_err(|_| Fault::Invalid),
        }
    }

    pub(super) fn is_match(&self, text: &str) -> Result<bool, Fault> {
        match self {
            Self::Linear(regex) => Ok(regex.is_match(text)),
            Self::Backtracking(regex) => regex.is_match(text).map_err(|_| Fault::TooSlow),
        }
    }

    pub(super) fn find_all(&self, text: &str) -> Result<Vec<Found>, Fault> {
        match self {
            Self::Linear(regex) if regex.captures_len() == 1 => {
                Ok(regex.find_iter(text).map(|found| (found.range(), Vec::new())).collect())
            }
            Self::Linear(regex) => Ok(regex
                .captures_iter(text)
                .map(|groups| found(groups.iter().map(|group| Some(group?.range()))))
                .collect()),
            Self::Backtracking(regex) => regex
                .captures_iter(text)
                .map(|groups| {
                    let groups = groups.map_err(|_| Fault::TooSlow)?;
                    Ok(found(groups.iter().map(|group| Some(group?.range()))))
                })
                .collect(),
        }
    }
}

fn found(mut groups: impl Iterator<Item = Option<Range<usize>>>) -> Found {
    (groups.next().flatten().unwrap_or_default(), groups.collect())
}
