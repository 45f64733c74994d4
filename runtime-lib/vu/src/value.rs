//! The values of the language, and how they print and compare.

use std::fmt::{self, Display, Formatter};
use std::ops::Deref;
use std::rc::Rc;

use crate::context::{VALUE_BYTES, VALUE_DEPTH};
use crate::text::{Case, Delimiter, Text};
use crate::{Descriptor, Symbol};

#[derive(Clone, Debug, Default)]
pub enum Value {
    #[default]
    Undefined,
    Integer(i16),
    Symbol(Symbol),
    /// The descriptor `[ ]`, which a match gives when it finds nothing.
    Null,
    Text(Text),
    List(Rc<List>),
    Descriptor(Rc<Descriptor>),
}

pub const UNDEFINED: Value = Value::Undefined;
pub const TRUE: Value = Value::Symbol(Symbol::True);
pub const FALSE: Value = Value::Symbol(Symbol::False);
pub const NULL: Value = Value::Null;

#[inline(always)]
pub const fn int(number: i16) -> Value {
    Value::Integer(number)
}

#[inline(always)]
pub const fn symbol(symbol: Symbol) -> Value {
    Value::Symbol(symbol)
}

#[inline(always)]
pub const fn boolean(holds: bool) -> Value {
    Value::Symbol(if holds { Symbol::True } else { Symbol::False })
}

/// `"text"`
pub const fn string(text: &'static str) -> Value {
    Value::Text(Text::literal(Delimiter::Double, text))
}

/// `'text'`
pub const fn quoted(text: &'static str) -> Value {
    Value::Text(Text::literal(Delimiter::Single, text))
}

/// `/text/`
pub const fn pattern(source: &'static str) -> Value {
    Value::Text(Text::literal(Delimiter::Slash, source))
}

/// `/text/` in a classic Mac file.
pub const fn classic_pattern(source: &'static str) -> Value {
    Value::Text(Text::literal(Delimiter::ClassicSlash, source))
}

#[derive(Clone, Debug, Default)]
pub struct List {
    items: Vec<Value>,
    extent: Extent,
}

/// How much a value holds, with shared parts counted each time. Bounding it bounds the time and
/// the stack that printing, comparing and dropping take.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Extent {
    pub(crate) bytes: usize,
    pub(crate) depth: u32,
}

impl Extent {
    /// Counts `part` as one more element.
    #[inline]
    pub(crate) fn holding(self, part: &Value) -> Self {
        let Self { bytes, depth } = part.extent();
        let bytes = self.bytes.saturating_add(bytes).saturating_add(size_of::<Value>());
        Self { bytes, depth: self.depth.max(depth + 1) }
    }

    #[inline]
    pub(crate) fn is_within_limits(self) -> bool {
        self.bytes <= VALUE_BYTES && self.depth <= VALUE_DEPTH
    }
}

impl List {
    #[inline]
    pub(crate) fn extent(&self) -> Extent {
        self.extent
    }

    #[inline]
    pub(crate) fn push(&mut self, item: Value) {
        self.extent = self.extent.holding(&item);
        self.items.push(item);
    }

    pub(crate) fn append(&mut self, more: &[Value]) {
        self.extent = more.iter().fold(self.extent, Extent::holding);
        self.items.extend_from_slice(more);
    }
}

impl Deref for List {
    type Target = [Value];

    fn deref(&self) -> &[Value] {
        &self.items
    }
}

impl Value {
    /// Text that the runtime made, which prints between single quotes.
    pub fn text(text: impl Into<String>) -> Self {
        Self::Text(Text::new(Delimiter::Single, text.into()))
    }

    /// The nearest integer that the language has.
    pub fn clamped(number: impl Into<i64>) -> Self {
        Self::Integer(number.into().clamp(i16::MIN.into(), i16::MAX.into()) as i16)
    }

    /// A point, a rectangle or a setting.
    pub fn numbers<T: Into<i64>>(numbers: impl IntoIterator<Item = T>) -> Self {
        numbers.into_iter().map(Self::clamped).collect()
    }

    #[inline]
    pub fn is_true(&self) -> bool {
        match self {
            Self::Undefined | Self::Null => false,
            Self::Integer(number) => *number != 0,
            Self::Symbol(symbol) => *symbol != Symbol::False,
            Self::Text(text) => !text.source().is_empty(),
            Self::List(items) => !items.is_empty(),
            Self::Descriptor(_) => true,
        }
    }

    #[inline]
    pub(crate) fn as_integer(&self) -> Option<i16> {
        if let Self::Integer(number) = self { Some(*number) } else { None }
    }

    pub(crate) fn as_text(&self) -> Option<&Text> {
        if let Self::Text(text) = self { Some(text) } else { None }
    }

    pub(crate) fn as_list(&self) -> Option<&[Self]> {
        if let Self::List(items) = self { Some(items) } else { None }
    }

    pub(crate) fn as_descriptor(&self) -> Option<&Rc<Descriptor>> {
        if let Self::Descriptor(descriptor) = self { Some(descriptor) } else { None }
    }

    pub(crate) fn as_numbers<const N: usize>(&self) -> Option<[i16; N]> {
        let items: &[Self; N] = self.as_list()?.try_into().ok()?;
        let numbers = items.each_ref().map(Self::as_integer);
        numbers.iter().all(Option::is_some).then(|| numbers.map(Option::unwrap_or_default))
    }

    #[inline]
    pub(crate) fn extent(&self) -> Extent {
        match self {
            Self::Text(text) => Extent { bytes: text.source().len(), depth: 0 },
            Self::List(list) => list.extent,
            Self::Descriptor(descriptor) => descriptor.extent,
            _ => Extent::default(),
        }
    }

    /// What `typeOf` calls it.
    pub(crate) fn type_name(&self) -> &'static str {
        match self {
            Self::Undefined => "undefined",
            Self::Integer(_) => "integer",
            Self::Symbol(_) => "symbol",
            Self::Text(text) if text.is_pattern() => "regularExpression",
            Self::Text(_) => "string",
            Self::List(_) => "list",
            Self::Null | Self::Descriptor(_) => "descriptor",
        }
    }

    /// As `=` has it inside a list, where `undefined` equals itself.
    pub(crate) fn equals(&self, other: &Self, case: Case) -> bool {
        match (self, other) {
            (Self::Undefined, Self::Undefined) | (Self::Null, Self::Null) => true,
            (Self::Integer(left), Self::Integer(right)) => left == right,
            (Self::Symbol(left), Self::Symbol(right)) => left == right,
            (Self::Text(left), Self::Text(right)) => case.same(&left.plain(), &right.plain()),
            (Self::List(left), Self::List(right)) => {
                left.len() == right.len()
                    && left.iter().zip(right.iter()).all(|(left, right)| left.equals(right, case))
            }
            (Self::Descriptor(left), Self::Descriptor(right)) => {
                (left.kind, left.traits.len()) == (right.kind, right.traits.len())
                    && left.has_all_of(right, case)
            }
            _ => false,
        }
    }

    /// The form that it has inside a list, cut short for a message.
    pub(crate) fn brief(&self) -> String {
        const LONGEST: usize = 100;
        struct Short(String);
        impl fmt::Write for Short {
            fn write_str(&mut self, text: &str) -> fmt::Result {
                let room = LONGEST - self.0.len();
                self.0.push_str(&text[..text.floor_char_boundary(room)]);
                if text.len() > room { Err(fmt::Error) } else { Ok(()) }
            }
        }
        let mut short = Short(String::new());
        let is_cut = fmt::write(&mut short, format_args!("{self:#}")).is_err();
        short.0.replace('\n', "∂n").replace(char::is_control, " ") + if is_cut { "..." } else { "" }
    }
}

/// As `print` writes it. With `{:#}`, text has its delimiters, as it does inside a list.
impl Display for Value {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Undefined => f.write_str("undefined"),
            Self::Integer(number) => write!(f, "{number}"),
            Self::Symbol(symbol) => f.write_str(symbol.name()),
            Self::Null => f.write_str("[ ]"),
            Self::Text(text) if f.alternate() => {
                write!(f, "{mark}{}{mark}", text.plain(), mark = text.delimiter().mark())
            }
            Self::Text(text) => f.write_str(&text.plain()),
            Self::List(items) => {
                f.write_str("{")?;
                for (index, item) in items.iter().enumerate() {
                    write!(f, "{}{item:#}", if index == 0 { ' ' } else { ',' })?;
                }
                f.write_str(" }")
            }
            Self::Descriptor(descriptor) => descriptor.fmt(f),
        }
    }
}

impl FromIterator<Self> for Value {
    fn from_iter<T: IntoIterator<Item = Self>>(items: T) -> Self {
        let items = Vec::from_iter(items);
        let extent = items.iter().fold(Extent::default(), Extent::holding);
        Self::List(Rc::new(List { items, extent }))
    }
}

impl From<bool> for Value {
    fn from(holds: bool) -> Self {
        boolean(holds)
    }
}

impl From<Symbol> for Value {
    fn from(symbol: Symbol) -> Self {
        Self::Symbol(symbol)
    }
}

impl From<Descriptor> for Value {
    fn from(descriptor: Descriptor) -> Self {
        Self::Descriptor(Rc::new(descriptor))
    }
}

impl From<Rc<Descriptor>> for Value {
    fn from(descriptor: Rc<Descriptor>) -> Self {
        Self::Descriptor(descriptor)
    }
}
