//! `~`: finding and replacing, as Java's `Matcher` does.

mod class;
mod property;
mod replacement;
#[cfg(test)]
mod tests;
mod translate;

use std::cell::RefCell;
use std::collections::HashMap;
use std::rc::Rc;

use fancy_regex::{Regex, RegexBuilder};
use reenact_core::Result;
use reenact_core::limits::{TEXT_BYTES, too_long};

use crate::value::quoted;
use crate::{Context, Value};

const MOST_CACHED: usize = 256;
const MOST_COMPILED_BYTES: usize = 64 << 20;
const MOST_STEPS_BACK: usize = 50_000_000;

/// The compiled patterns, so that one in a loop is compiled on the first pass only.
#[derive(Default)]
pub(crate) struct Patterns(RefCell<HashMap<String, Rc<Pattern>>>);

struct Pattern {
    regex: Regex,
    /// Each named group's number.
    names: HashMap<String, usize>,
}

impl Patterns {
    fn get(&self, java: &str) -> Result<Rc<Pattern>, String> {
        let mut cache = self.0.borrow_mut();
        if let Some(pattern) = cache.get(java) {
            return Ok(pattern.clone());
        }
        if cache.len() == MOST_CACHED {
            cache.clear();
        }
        let pattern = Rc::new(Pattern::new(java)?);
        cache.insert(java.to_owned(), pattern.clone());
        Ok(pattern)
    }
}

impl Pattern {
    fn new(java: &str) -> Result<Self, String> {
        let invalid = |why| format!("{} is not a valid pattern: {why}", quoted(java));
        let (expression, names) = translate::from_java(java).map_err(invalid)?;
        let mut builder = RegexBuilder::new(&expression);
        builder.backtrack_limit(MOST_STEPS_BACK).delegate_size_limit(MOST_COMPILED_BYTES);
        let regex = builder.build().map_err(|error| invalid(error.to_string()))?;
        Ok(Self { regex, names })
    }

    fn find<'t>(&self, subject: &'t str) -> Result<Option<&'t str>, String> {
        Ok(self.regex.find(subject).map_err(too_slow)?.map(|found| &subject[found.range()]))
    }

    fn replace(&self, subject: &str, replacement: &str) -> Result<String, String> {
        let (mut result, mut copied, mut from) = (String::new(), 0, 0);
        while from <= subject.len()
            && let Some(groups) = self.regex.captures_from_pos(subject, from).map_err(too_slow)?
            && let Some(found) = groups.get(0).map(|whole| whole.range())
        {
            result.push_str(&subject[copied..found.start]);
            let group = |number| groups.get(number).map_or("", |group| &subject[group.range()]);
            replacement::expand(replacement, self, group, &mut result).map_err(|why| {
                format!("{} is not a valid replacement: {why}", quoted(replacement))
            })?;
            if result.len() > TEXT_BYTES {
                return Err(too_long("the text"));
            }
            // Unlike Rust's own iterators, Java takes an empty match right after another match.
            let step = subject[found.end..].chars().next().map_or(1, char::len_utf8);
            (copied, from) = (found.end, found.end + if found.is_empty() { step } else { 0 });
        }
        Ok(result + &subject[copied..])
    }
}

fn too_slow(_: fancy_regex::Error) -> String {
    "the pattern takes too many steps on this text".to_owned()
}

impl Context<'_> {
    pub fn find(&self, subject: impl Into<Value>, pattern: impl Into<Value>) -> Result<Value> {
        self.matching(subject.into(), &pattern.into(), |pattern, subject| {
            Ok(pattern.find(subject)?.map(str::to_owned))
        })
    }

    pub fn replace(
        &self,
        subject: impl Into<Value>,
        pattern: impl Into<Value>,
        replacement: impl Into<Value>,
    ) -> Result<Value> {
        let replacement = replacement.into();
        self.matching(subject.into(), &pattern.into(), |pattern, subject| {
            pattern.replace(subject, &replacement.text().unwrap_or_default()).map(Some)
        })
    }

    fn matching(
        &self,
        subject: Value,
        pattern: &Value,
        apply: impl FnOnce(&Pattern, &str) -> Result<Option<String>, String>,
    ) -> Result<Value> {
        let (Some(text), Some(pattern)) = (subject.text(), pattern.text()) else {
            return Ok(subject);
        };
        let result = self.patterns.get(&pattern).and_then(|pattern| apply(&pattern, &text));
        result.map(Value::from).map_err(|fault| self.frame.fail(fault))
    }
}
