//! Patterns such as `<3 digits, "-">`, as regular expressions.
//!
//! The parser writes a pattern as a template, and this fills in the values that only a run knows.

mod engine;

use std::fmt;
use std::ops::Range;

use self::engine::Engine;

/// A pattern that is put together from itself again and again would otherwise fill the memory.
const LONGEST_EXPRESSION: usize = 1 << 20;

#[derive(Debug)]
pub struct Pattern {
    /// As the script wrote it.
    source: String,
    expression: String,
    /// The names of the capturing groups, in order. A name may repeat.
    captures: Vec<String>,
}

/// A value for a hole in a template.
#[derive(Clone, Copy)]
pub(crate) enum Part<'a> {
    Text(&'a str),
    Pattern(&'a Pattern),
}

/// The ranges are of bytes.
pub(crate) struct Match {
    pub range: Range<usize>,
    pub captures: Vec<(String, Range<usize>)>,
}

#[derive(Debug)]
pub(crate) struct PatternError(String);

impl fmt::Display for PatternError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl fmt::Display for Pattern {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.source)
    }
}

impl Pattern {
    pub(crate) fn new(source: &str, template: &str, holes: &[Part]) -> Result<Self, PatternError> {
        let mut pieces = template.split('%');
        let expression = pieces.next().unwrap_or_default().to_owned();
        let mut pattern = Self { source: source.to_owned(), expression, captures: Vec::new() };
        for (piece, &hole) in pieces.zip(holes) {
            let (mark, rest) = piece.split_at_checked(1).unwrap_or_default();
            pattern.fill(mark, hole)?;
            pattern.expression.push_str(rest);
            if pattern.expression.len() > LONGEST_EXPRESSION {
                return Err(pattern.fault("is too large"));
            }
        }
        Ok(pattern)
    }

    fn fill(&mut self, mark: &str, hole: Part) -> Result<(), PatternError> {
        match (mark, hole) {
            ("e", Part::Pattern(inner)) => {
                self.expression.extend(["(?:", &inner.expression, ")"]);
                self.captures.extend_from_slice(&inner.captures);
            }
            (_, Part::Pattern(inner)) => {
                return Err(self.fault(&format!("needs a text or a count where it has {inner}")));
            }
            ("c", Part::Text(name)) => {
                self.expression.push('(');
                self.captures.push(name.to_owned());
            }
            ("n", Part::Text(count)) => match count.trim().parse::<f64>() {
                Ok(count) if count >= 0.0 && count.fract() == 0.0 => {
                    self.expression.push_str(&count.abs().to_string());
                }
                _ => {
                    return Err(self.fault(&format!("needs a whole number where it has `{count}`")));
                }
            },
            ("s", Part::Text("")) => self.expression.push_str(r"\P{Any}"),
            (_, Part::Text(text)) => self.expression.push_str(&regex::escape(text)),
        }
        Ok(())
    }

    fn fault(&self, what: &str) -> PatternError {
        PatternError(format!("the pattern {} {what}", self.source))
    }

    fn with_engine<T>(
        &self,
        [start, end]: [&str; 2],
        case_sensitive: bool,
        search: impl FnOnce(&Engine) -> Result<T, engine::Fault>,
    ) -> Result<T, PatternError> {
        let flags = if case_sensitive { "" } else { "i" };
        let engine = Engine::cached(format!("{start}(?{flags}:{}){end}", self.expression));
        engine.and_then(|engine| search(&engine)).map_err(|fault| self.fault(fault.reason()))
    }

    pub(crate) fn occurs_in(&self, text: &str, case_sensitive: bool) -> Result<bool, PatternError> {
        self.with_engine(["", ""], case_sensitive, |engine| engine.is_match(text))
    }

    pub(crate) fn begins(&self, text: &str, case_sensitive: bool) -> Result<bool, PatternError> {
        self.with_engine([r"\A", ""], case_sensitive, |engine| engine.is_match(text))
    }

    pub(crate) fn ends(&self, text: &str, case_sensitive: bool) -> Result<bool, PatternError> {
        self.with_engine(["", r"\z"], case_sensitive, |engine| engine.is_match(text))
    }

    pub(crate) fn matches(&self, text: &str, case_sensitive: bool) -> Result<bool, PatternError> {
        self.with_engine([r"\A", r"\z"], case_sensitive, |engine| engine.is_match(text))
    }

    /// Every match, without overlaps.
    pub(crate) fn find_all(
        &self,
        text: &str,
        case_sensitive: bool,
    ) -> Result<Vec<Match>, PatternError> {
        let groups = self.with_engine(["", ""], case_sensitive, |engine| engine.find_all(text))?;
        let named = |(range, groups): engine::Found| {
            let captures = self.captures.iter().zip(groups);
            let captures = captures.filter_map(|(name, group)| Some((name.clone(), group?)));
            Match { range, captures: captures.collect() }
        };
        Ok(groups.into_iter().map(named).collect())
    }
}

impl Match {
    /// `replacement` with each `{:name}` as what that capture matched in `text`.
    pub(crate) fn expand(&self, text: &str, replacement: &str) -> String {
        let mut pieces = replacement.split("{:");
        let mut expanded = pieces.next().unwrap_or_default().to_owned();
        for piece in pieces {
            match piece.split_once('}').filter(|(name, _)| is_name(name)) {
                Some((name, rest)) => expanded.extend([self.captured(text, name), rest]),
                None => expanded.extend(["{:", piece]),
            }
        }
        expanded
    }

    /// A capture that took no part in the match is empty.
    fn captured<'t>(&self, text: &'t str, name: &str) -> &'t str {
        let found =
            self.captures.iter().rfind(|(known, _)| known.to_lowercase() == name.to_lowercase());
        match found {
            Some((_, range)) => &text[range.clone()],
            None if name.eq_ignore_ascii_case("text") => &text[self.range.clone()],
            None => "",
        }
    }
}

fn is_name(name: &str) -> bool {
    !name.is_empty() && name.chars().all(|c| c.is_alphanumeric() || matches!(c, '_' | ' '))
}
