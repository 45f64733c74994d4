//! Strings and regular expressions.

use std::borrow::Cow;
use std::cmp::Ordering;
use std::rc::Rc;

/// What a text was written between.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Delimiter {
    Single,
    Double,
    /// A regular expression, in which the operators also have ASCII spellings.
    Slash,
    /// A regular expression from a classic Mac file, in which they do not.
    ClassicSlash,
}

#[derive(Clone, Debug)]
pub struct Text(Body);

/// The delimiter stands in each variant, so that a value fits three words.
#[derive(Clone, Debug)]
enum Body {
    Literal(Delimiter, &'static str),
    Made(Delimiter, Rc<Made>),
}

#[derive(Clone, Debug)]
struct Made {
    source: String,
    characters: usize,
}

/// Whether comparisons tell capitals from small letters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Case {
    Ignored,
    Sensitive,
}

impl Delimiter {
    pub(crate) fn is_escape(self, c: char) -> bool {
        c == '∂' || (c == '\\' && self == Self::Slash)
    }

    pub(crate) fn mark(self) -> char {
        match self {
            Self::Single => '\'',
            Self::Double => '"',
            Self::Slash | Self::ClassicSlash => '/',
        }
    }
}

/// What `c` means after the escape character.
pub(crate) fn escaped(c: char) -> char {
    match c {
        'n' => '\n',
        't' => '\t',
        _ => c,
    }
}

impl Text {
    pub(crate) const fn literal(delimiter: Delimiter, source: &'static str) -> Self {
        Self(Body::Literal(delimiter, source))
    }

    pub(crate) fn new(delimiter: Delimiter, source: String) -> Self {
        Self(Body::Made(delimiter, Rc::new(Made { characters: source.chars().count(), source })))
    }

    pub(crate) fn delimiter(&self) -> Delimiter {
        let (Body::Literal(delimiter, _) | Body::Made(delimiter, _)) = self.0;
        delimiter
    }

    pub(crate) fn is_pattern(&self) -> bool {
        matches!(self.delimiter(), Delimiter::Slash | Delimiter::ClassicSlash)
    }

    /// A string's characters, or a regular expression with its escapes still in it.
    pub(crate) fn source(&self) -> &str {
        match &self.0 {
            Body::Literal(_, source) => source,
            Body::Made(_, made) => &made.source,
        }
    }

    /// The characters that are printed, counted and compared.
    pub(crate) fn plain(&self) -> Cow<'_, str> {
        let is_escape = |c| self.delimiter().is_escape(c);
        if !self.is_pattern() || !self.source().contains(is_escape) {
            return Cow::Borrowed(self.source());
        }
        let mut rest = self.source().chars();
        let next =
            || rest.next().map(|c| if is_escape(c) { rest.next().map_or(c, escaped) } else { c });
        std::iter::from_fn(next).collect()
    }

    /// What this text adds to one that is written between `delimiter`s.
    pub(crate) fn within(&self, delimiter: Delimiter) -> Cow<'_, str> {
        if delimiter.mark() == '/' { self.source().into() } else { self.plain() }
    }

    pub(crate) fn count(&self) -> usize {
        match &self.0 {
            Body::Made(_, made) if !self.is_pattern() => made.characters,
            _ => self.plain().chars().count(),
        }
    }

    /// The character at `index`, from 0.
    pub(crate) fn character(&self, index: usize) -> Option<Self> {
        const ASCII: &str = {
            const BYTES: [u8; 128] = {
                let (mut bytes, mut code) = ([0; 128], 0);
                while code < 128 {
                    bytes[code] = code as u8;
                    code += 1;
                }
                bytes
            };
            match str::from_utf8(&BYTES) {
                Ok(ascii) => ascii,
                Err(_) => "",
            }
        };
        let found = match &self.0 {
            Body::Made(_, made) if made.characters == made.source.len() && !self.is_pattern() => {
                char::from(*made.source.as_bytes().get(index)?)
            }
            _ => self.plain().chars().nth(index)?,
        };
        Some(match ASCII.get(found as usize..=found as usize) {
            Some(one) => Self::literal(Delimiter::Single, one),
            None => Self::new(Delimiter::Single, found.into()),
        })
    }

    /// Copies only if another value shares the characters.
    pub(crate) fn append(&mut self, other: &Self) {
        let added = other.within(self.delimiter());
        match &mut self.0 {
            Body::Literal(delimiter, start) => {
                *self = Self::new(*delimiter, [*start, &added].concat())
            }
            Body::Made(_, made) => {
                let made = Rc::make_mut(made);
                made.source.push_str(&added);
                made.characters += added.chars().count();
            }
        }
    }
}

impl Case {
    pub(crate) fn fold(self, c: char) -> char {
        match self {
            Self::Sensitive => c,
            Self::Ignored if c.is_ascii() => c.to_ascii_lowercase(),
            // A final sigma has the same capital as the other one.
            Self::Ignored if c == 'ς' => 'σ',
            Self::Ignored => c.to_lowercase().next().unwrap_or(c),
        }
    }

    pub(crate) fn order(self, left: &str, right: &str) -> Ordering {
        left.chars().map(|c| self.fold(c)).cmp(right.chars().map(|c| self.fold(c)))
    }

    pub(crate) fn same(self, left: &str, right: &str) -> bool {
        left == right || self.order(left, right).is_eq()
    }
}
