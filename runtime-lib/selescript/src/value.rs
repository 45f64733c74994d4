//! Text or null.

use std::borrow::Cow;
use std::fmt;
use std::rc::Rc;

use reenact_core::without_credentials;

/// A script cannot tell the three forms of text apart. They only spare it conversions and copies.
#[derive(Clone, Debug, Default)]
pub enum Value {
    #[default]
    Null,
    Number(i64),
    Literal(&'static str),
    Text(Rc<String>),
}

impl Value {
    #[inline]
    pub fn is_null(&self) -> bool {
        matches!(self, Self::Null)
    }

    pub(crate) fn text(&self) -> Option<Cow<'_, str>> {
        match self {
            Self::Null => None,
            Self::Number(number) => Some(number.to_string().into()),
            Self::Literal(text) => Some((*text).into()),
            Self::Text(text) => Some(text.as_str().into()),
        }
    }

    #[inline]
    pub(crate) fn number(&self) -> Option<i64> {
        match self {
            Self::Number(number) => Some(*number),
            _ => self.text()?.parse().ok(),
        }
    }

    /// For a message: short, on one line, and with no password of an address.
    pub(crate) fn quoted(&self) -> String {
        self.text().map_or_else(|| "null".to_owned(), |text| quoted(&text))
    }
}

pub(crate) fn quoted(text: &str) -> String {
    const LONGEST: usize = 120;
    let text = without_credentials(text);
    let shown = &text[..text.floor_char_boundary(LONGEST)];
    let rest = if shown.len() < text.len() { "..." } else { "" };
    format!("`{}{rest}`", shown.replace(char::is_control, " "))
}

impl PartialEq for Value {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Number(left), Self::Number(right)) => left == right,
            _ => self.text() == other.text(),
        }
    }
}

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Number(number) => number.fmt(f),
            _ => f.write_str(self.text().as_deref().unwrap_or("null")),
        }
    }
}

impl From<&Value> for Value {
    #[inline]
    fn from(value: &Value) -> Self {
        value.clone()
    }
}

impl From<i64> for Value {
    #[inline]
    fn from(number: i64) -> Self {
        Self::Number(number)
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

impl From<Option<String>> for Value {
    fn from(text: Option<String>) -> Self {
        text.map_or(Self::Null, Self::from)
    }
}

impl From<bool> for Value {
    #[inline]
    fn from(holds: bool) -> Self {
        if holds { Self::Literal("true") } else { Self::Null }
    }
}
