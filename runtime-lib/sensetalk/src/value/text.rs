//! Text: inline when short, shared when long, and changed in place when it has one owner.

use std::cell::RefCell;
use std::fmt;
use std::ops::{Deref, Range};
use std::rc::Rc;

use arrayvec::ArrayString;

use crate::chunk::Landmarks;
use crate::library::encoding::Encoding;

/// As much as fits without making a `Value` larger.
const INLINE_BYTES: usize = 16;
/// From here on, a text remembers where its chunks are.
const LONG_BYTES: usize = 128;

#[derive(Clone)]
pub struct Text(Storage);

#[derive(Clone)]
enum Storage {
    Inline(ArrayString<INLINE_BYTES>),
    Literal(&'static str),
    /// One allocation, for a text that is not long and has not been changed.
    Fixed(Rc<str>),
    Shared(Rc<Buffer>),
}

struct Buffer {
    string: String,
    landmarks: RefCell<Landmarks>,
    /// The bytes that it was read from, if they are not its own, and the setting that read them.
    source: Option<(Rc<Vec<u8>>, Encoding)>,
}

impl Text {
    pub(crate) const EMPTY: Self = Self(Storage::Inline(ArrayString::new_const()));

    /// For a short constant. A long one is better off with landmarks.
    #[inline(always)]
    pub(crate) const fn literal(text: &'static str) -> Self {
        Self(Storage::Literal(text))
    }

    fn allocated(text: &str) -> Self {
        match text.len() {
            ..LONG_BYTES => Self(Storage::Fixed(text.into())),
            _ => Self::shared(text.to_owned()),
        }
    }

    fn shared(string: String) -> Self {
        Self::with_source(string, None)
    }

    fn with_source(string: String, source: Option<(Rc<Vec<u8>>, Encoding)>) -> Self {
        Self(Storage::Shared(Rc::new(Buffer { string, landmarks: RefCell::default(), source })))
    }

    /// Text that remembers its bytes until it is changed, so that `as data` gives them exactly.
    pub(crate) fn decoded(string: String, bytes: Vec<u8>, setting: Encoding) -> Self {
        Self::with_source(string, Some((bytes.into(), setting)))
    }

    pub(crate) fn source(&self, setting: Encoding) -> Option<Rc<Vec<u8>>> {
        let Storage::Shared(buffer) = &self.0 else { return None };
        buffer.source.clone().filter(|source| source.1 == setting).map(|source| source.0)
    }

    /// Becomes `new`, in the room that it has if that is its own and not far too much.
    pub(crate) fn assign(&mut self, new: &str) {
        if let Storage::Shared(buffer) = &mut self.0
            && let Some(buffer) = Rc::get_mut(buffer)
            && buffer.string.capacity() <= 4 * new.len()
        {
            buffer.string.clear();
            buffer.string.push_str(new);
            if buffer.source.is_some() || !buffer.landmarks.get_mut().is_empty() {
                (buffer.landmarks, buffer.source) = Default::default();
            }
        } else {
            *self = Self::changeable(new.to_owned());
        }
    }

    fn changeable(string: String) -> Self {
        if string.len() <= INLINE_BYTES { string.as_str().into() } else { Self::shared(string) }
    }

    #[inline(always)]
    pub(super) fn is_inline(&self) -> bool {
        matches!(self.0, Storage::Inline(_))
    }

    /// The string to add to, if it is this text's own and nothing is remembered of it.
    #[inline]
    pub(crate) fn growing(&mut self) -> Option<&mut String> {
        let Storage::Shared(buffer) = &mut self.0 else { return None };
        let Buffer { string, landmarks, source } = Rc::get_mut(buffer)?;
        (source.is_none() && landmarks.get_mut().is_empty()).then_some(string)
    }

    /// Where it is in memory, or 0 if it takes none of its own.
    pub(super) fn address(&self) -> usize {
        match &self.0 {
            Storage::Inline(_) | Storage::Literal(_) => 0,
            Storage::Fixed(string) => Rc::as_ptr(string).addr(),
            Storage::Shared(buffer) => Rc::as_ptr(buffer).addr(),
        }
    }

    pub(crate) fn push(&mut self, more: &str) {
        self.splice(self.len()..self.len(), more);
    }

    /// Replaces the bytes in `span` with `new`.
    pub(crate) fn splice(&mut self, span: Range<usize>, new: &str) {
        let appends = span.start == self.len();
        match &mut self.0 {
            Storage::Inline(string) if appends && new.len() <= string.remaining_capacity() => {
                return string.push_str(new);
            }
            Storage::Inline(_) | Storage::Literal(_) | Storage::Fixed(_) => {}
            Storage::Shared(buffer) => {
                if let Some(Buffer { string, landmarks, source }) = Rc::get_mut(buffer) {
                    *source = None;
                    landmarks.get_mut().forget_from(span.start, new);
                    return if appends {
                        string.push_str(new)
                    } else {
                        string.replace_range(span, new)
                    };
                }
            }
        }
        *self = Self::changeable([&self[..span.start], new, &self[span.end..]].concat());
    }

    /// Where earlier searches found this text's chunks, if it is long enough to keep that.
    #[inline]
    pub(crate) fn landmarks(&self) -> Option<&RefCell<Landmarks>> {
        match &self.0 {
            Storage::Shared(buffer) if buffer.string.len() >= LONG_BYTES => Some(&buffer.landmarks),
            _ => None,
        }
    }
}

impl Default for Text {
    fn default() -> Self {
        Self::EMPTY
    }
}

impl Deref for Text {
    type Target = str;

    #[inline]
    fn deref(&self) -> &str {
        match &self.0 {
            Storage::Inline(string) => string,
            Storage::Literal(string) => string,
            Storage::Fixed(string) => string,
            Storage::Shared(buffer) => &buffer.string,
        }
    }
}

impl From<&str> for Text {
    #[inline]
    fn from(text: &str) -> Self {
        match ArrayString::from(text) {
            Ok(string) => Self(Storage::Inline(string)),
            Err(_) => Self::allocated(text),
        }
    }
}

impl From<String> for Text {
    fn from(text: String) -> Self {
        Self::changeable(text)
    }
}

impl From<char> for Text {
    fn from(character: char) -> Self {
        Self::from(&*character.encode_utf8(&mut [0; 4]))
    }
}

impl PartialEq for Text {
    fn eq(&self, other: &Self) -> bool {
        **self == **other
    }
}

impl fmt::Display for Text {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self)
    }
}
