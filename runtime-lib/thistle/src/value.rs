//! What a node holds.

use std::borrow::Cow;
use std::rc::Rc;
use std::time::Duration;

use reenact_core::limits::{self, TEXT_BYTES};
use reenact_core::{Failure, Result};

use crate::Artefact;
use crate::number::Number;
use crate::remote::{Bound, Remote};
use crate::spelling::described;
use crate::system::Builtin;
use crate::tree::Tree;

/// The first four are all text to a script. They only save converting it.
#[derive(Clone)]
// With a narrower tag, it is copied in odd pieces.
#[repr(u64)]
pub enum Value {
    Integer(i64),
    /// The digits, which do not end in 0, and how many of them follow the point.
    Decimal(i64, u8),
    Literal(&'static str),
    Text(Rc<String>),
    /// Copies share it until one of them changes.
    Tree(Rc<Tree>),
    /// An interface node, or a subtree below one.
    Remote(Rc<dyn Remote>),
    Usecase(&'static Artefact),
    System(&'static Builtin),
    /// A method of a portal.
    Bound(Rc<Bound>),
}

impl Default for Value {
    #[inline]
    fn default() -> Self {
        Self::Literal("")
    }
}

impl From<i64> for Value {
    #[inline]
    fn from(number: i64) -> Self {
        Self::Integer(number)
    }
}

impl From<bool> for Value {
    #[inline]
    fn from(truth: bool) -> Self {
        Self::Integer(truth.into())
    }
}

impl From<&'static str> for Value {
    #[inline]
    fn from(text: &'static str) -> Self {
        Self::Literal(text)
    }
}

impl From<String> for Value {
    fn from(text: String) -> Self {
        Self::Text(Rc::new(text))
    }
}

impl From<Tree> for Value {
    fn from(tree: Tree) -> Self {
        Self::Tree(Rc::new(tree))
    }
}

impl Value {
    pub(crate) fn count(count: usize) -> Self {
        Self::Integer(count as i64)
    }

    /// The shortest decimal that means `number`.
    pub(crate) fn of_float(number: f64) -> Self {
        let is_small_integer = number.abs() < 1e15 && number.fract() == 0.0;
        if is_small_integer { Self::Integer(number as i64) } else { number.to_string().into() }
    }

    /// `None` unless it is an attribute.
    pub(crate) fn as_text(&self) -> Option<Cow<'_, str>> {
        Some(match self {
            Self::Literal(text) => Cow::Borrowed(*text),
            Self::Text(text) => Cow::Borrowed(text.as_str()),
            Self::Integer(number) => number.to_string().into(),
            Self::Decimal(digits, places) => Number::small(*digits, *places).to_string().into(),
            _ => return None,
        })
    }

    #[inline]
    pub(crate) fn as_machine_integer(&self) -> Option<i64> {
        if let Self::Integer(number) = self { Some(*number) } else { None }
    }

    pub(crate) fn has_children(&self) -> bool {
        matches!(self, Self::Tree(_) | Self::Remote(_))
    }

    /// `None` unless it is numeric text.
    #[inline]
    pub(crate) fn as_number(&self) -> Result<Option<Number>> {
        match self {
            Self::Integer(number) => Ok(Some(Number::small(*number, 0))),
            Self::Decimal(digits, places) => Ok(Some(Number::small(*digits, *places))),
            Self::Literal(text) => Number::parse(text),
            Self::Text(text) => Number::parse(text),
            _ => Ok(None),
        }
    }

    /// `user` is what wants it, for the message.
    pub(crate) fn text(&self, user: &str) -> Result<Cow<'_, str>> {
        self.as_text().ok_or_else(|| self.unfit(user, "text"))
    }

    #[inline]
    pub(crate) fn number(&self, user: &str) -> Result<Number> {
        self.as_number()?.ok_or_else(|| self.unfit(user, "a number"))
    }

    pub(crate) fn integer(&self, user: &str) -> Result<i128> {
        let whole = self.as_number()?.and_then(|number| number.as_integer());
        whole.ok_or_else(|| self.unfit(user, "an integer of at most 38 digits"))
    }

    /// An integer from `least`. One beyond all sizes counts as the largest.
    pub(crate) fn size(&self, user: &str, least: u8) -> Result<usize> {
        let whole = self.as_number()?.and_then(|number| number.as_integer());
        let size = whole.filter(|&it| it >= least.into()).map(usize::try_from);
        let size = size.ok_or_else(|| self.unfit(user, &format!("an integer from {least}")))?;
        Ok(size.unwrap_or(usize::MAX))
    }

    pub(crate) fn seconds(&self, user: &str) -> Result<Duration> {
        let seconds = self.as_number()?.and_then(|number| number.to_string().parse().ok());
        let duration = seconds.and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
        duration.ok_or_else(|| self.unfit(user, "a number of seconds"))
    }

    #[cold]
    pub(crate) fn unfit(&self, user: &str, wanted: &str) -> Failure {
        Failure::error(format!("`{user}` needs {wanted}, and got {}", described(self)))
    }
}

/// Adds the text of `parts` to `text`.
pub(crate) fn extend(text: &mut String, parts: &[Value], user: &str) -> Result<()> {
    parts.iter().try_for_each(|part| {
        let part = part.text(user)?;
        if text.len() + part.len() > TEXT_BYTES {
            return Err(too_long("the text"));
        }
        text.push_str(&part);
        Ok(())
    })
}

pub(crate) fn too_long(what: &str) -> Failure {
    Failure::error(limits::too_long(what))
}
