//! Calls, arithmetic, strings and verdicts.

use std::time::Duration;

use reenact_core::limits::{TEXT_BYTES, too_long};
use reenact_core::{Failure, Frame, Result, Run};

use crate::{Color, keys};

/// One call in progress. It knows the script's line, so that a failure can name it.
pub struct Context<'a> {
    pub(crate) frame: Frame<'a>,
}

impl<'a> Context<'a> {
    /// The context of a script's main block.
    pub fn new(run: &'a Run) -> Self {
        Self { frame: Frame::root(run) }
    }

    /// The context for a call of `function`. Fails if calls are nested too deeply.
    #[inline]
    pub fn enter<'b>(&'b self, function: &'b str) -> Result<Context<'b>> {
        Ok(Context { frame: self.frame.enter(function)? })
    }

    /// Notes the script's line for whatever fails next.
    #[inline(always)]
    pub fn at(&self, line: u32) -> &Self {
        self.frame.set_line(line);
        self
    }

    /// Fails if the run has timed out or was interrupted.
    #[inline]
    pub fn checkpoint(&self) -> Result<()> {
        self.frame.checkpoint()
    }

    #[inline]
    pub fn add(&self, left: i64, right: i64) -> Result<i64> {
        left.checked_add(right).ok_or_else(|| self.out_of_range(left, '+', right))
    }

    #[inline]
    pub fn sub(&self, left: i64, right: i64) -> Result<i64> {
        if left >= right { Ok(left - right) } else { Err(self.out_of_range(left, '-', right)) }
    }

    #[inline]
    pub fn mul(&self, left: i64, right: i64) -> Result<i64> {
        left.checked_mul(right).ok_or_else(|| self.out_of_range(left, '*', right))
    }

    #[inline]
    pub fn div(&self, left: i64, right: i64) -> Result<i64> {
        if right > 0 { Ok(left / right) } else { Err(self.out_of_range(left, '/', right)) }
    }

    #[cold]
    fn out_of_range(&self, left: i64, operator: char, right: i64) -> Failure {
        let fault = match operator {
            '-' => "is below zero, and an int cannot be negative".to_owned(),
            '/' => "divides by zero".to_owned(),
            _ => format!("is more than the largest int, {}", i64::MAX),
        };
        self.frame.fail(format!("{left} {operator} {right} {fault}"))
    }

    /// Gives `step` back if a `for` loop can count by it.
    pub fn step(&self, step: i64) -> Result<i64> {
        if step > 0 { Ok(step) } else { Err(self.frame.fail("a loop's step cannot be 0")) }
    }

    pub fn join(&self, parts: &[&str]) -> Result<String> {
        let mut joined = String::new();
        self.append(&mut joined, parts)?;
        Ok(joined)
    }

    pub fn append(&self, text: &mut String, parts: &[&str]) -> Result<()> {
        let added: usize = parts.iter().map(|part| part.len()).sum();
        if text.len() + added > TEXT_BYTES {
            return Err(self.frame.fail(too_long("the string")));
        }
        text.reserve(added);
        text.extend(parts.iter().copied());
        Ok(())
    }

    pub fn length(&self, text: &str) -> i64 {
        text.chars().count() as i64
    }

    /// The characters from `start` up to, but not including, `end`.
    pub fn substring(&self, text: &str, start: i64, end: i64) -> Result<String> {
        let offset = |text: &str, characters: i64| {
            let offsets = text.char_indices().map(|(offset, _)| offset);
            offsets.chain([text.len()]).nth(usize::try_from(characters).ok()?)
        };
        let rest = offset(text, start).map(|from| &text[from..]);
        match rest.and_then(|rest| Some(&rest[..offset(rest, end - start)?])) {
            Some(part) => Ok(part.to_owned()),
            None => Err(self.frame.fail(format!(
                "there is no substring from {start} to {end} in a string of length {}",
                self.length(text)
            ))),
        }
    }

    pub fn wait(&self, seconds: i64) -> Result<()> {
        self.frame.wait(Duration::from_secs(seconds.unsigned_abs()))
    }

    pub fn print(&self, value: impl Printable) -> Result<()> {
        self.frame.print(&(value.printed() + "\n"))
    }

    pub fn assert(&self, holds: bool) -> Result<()> {
        if holds { Ok(()) } else { Err(self.frame.fail("the assertion failed")) }
    }
}

/// A value of one of the language's three types.
pub trait Printable {
    fn printed(self) -> String;
}

impl Printable for i64 {
    fn printed(self) -> String {
        self.to_string()
    }
}

impl Printable for Color {
    fn printed(self) -> String {
        self.to_string()
    }
}

impl<T: AsRef<str> + ?Sized> Printable for &T {
    fn printed(self) -> String {
        keys::spelled(self.as_ref())
    }
}
