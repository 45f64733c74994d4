//! Text to bytes and back, by `the defaultStringEncoding`.

use std::borrow::Cow;

use encoding_rs as table;
use reenact_core::Result;

use crate::exception::Fault;
use crate::{Context, Property, Value};

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Encoding {
    Utf8,
    Utf16 {
        is_big_endian: bool,
    },
    /// UTF-16 after a byte-order mark.
    Unicode,
    /// The characters up to this code, a byte each.
    UpTo(u8),
    Table(&'static table::Encoding),
}

#[rustfmt::skip]
static NAMED: &[(&str, Encoding)] = &[
    ("UTF8", Encoding::Utf8),
    ("ASCII", Encoding::UpTo(0x7f)),
    ("Unicode", Encoding::Unicode),
    ("UTF16", Encoding::Unicode),
    ("UTF16BigEndian", Encoding::Utf16 { is_big_endian: true }),
    ("UTF16LittleEndian", Encoding::Utf16 { is_big_endian: false }),
    ("ISOLatin1", Encoding::UpTo(0xff)),
    ("ISOLatin2", Encoding::Table(&table::ISO_8859_2_INIT)),
    ("WindowsCP1250", Encoding::Table(&table::WINDOWS_1250_INIT)),
    ("WindowsCP1251", Encoding::Table(&table::WINDOWS_1251_INIT)),
    ("WindowsCP1252", Encoding::Table(&table::WINDOWS_1252_INIT)),
    ("WindowsCP1253", Encoding::Table(&table::WINDOWS_1253_INIT)),
    ("WindowsCP1254", Encoding::Table(&table::WINDOWS_1254_INIT)),
    ("MacOSRoman", Encoding::Table(&table::MACINTOSH_INIT)),
    ("ShiftJIS", Encoding::Table(&table::SHIFT_JIS_INIT)),
    ("JapaneseEUC", Encoding::Table(&table::EUC_JP_INIT)),
];

pub fn available_string_encodings(_: &Context, _: &[Value]) -> Result<Value> {
    Ok(Value::list(NAMED.iter().map(|&(name, _)| name.into())))
}

/// The standard spelling of an encoding's name, which may also be written `utf-8`.
pub(super) fn standard_name(cx: &Context, name: &Value) -> Result<&'static str> {
    let names: Vec<_> = NAMED.iter().map(|&(name, _)| name).collect();
    cx.choice(&cx.text(name)?.replace(['-', '_', ' '], "").into(), &names)
}

/// How some bytes were saved.
#[derive(Clone, Copy)]
pub(crate) struct Saved {
    pub(crate) encoding: Encoding,
    /// The byte-order mark that they start with, if any.
    pub(crate) mark: &'static [u8],
    pub(crate) is_guess: bool,
}

impl Encoding {
    pub(crate) fn name(self) -> &'static str {
        NAMED.iter().find(|named| named.1 == self).map_or("", |named| named.0)
    }

    /// How new text is saved.
    pub(crate) fn for_writing(self) -> Saved {
        let (encoding, mark): (_, &[u8]) = match self {
            Self::Unicode => (Self::Utf16 { is_big_endian: false }, b"\xff\xfe"),
            other => (other, b""),
        };
        Saved { encoding, mark, is_guess: false }
    }

    /// How bytes that start with `head` were saved, going by their mark alone.
    pub(crate) fn by_mark(self, head: &[u8]) -> Saved {
        let (encoding, mark): (_, &[u8]) = match (self, head) {
            (Self::Utf8 | Self::Unicode, [0xef, 0xbb, 0xbf, ..]) => (Self::Utf8, b"\xef\xbb\xbf"),
            (Self::Utf8 | Self::Unicode | Self::Utf16 { .. }, [0xff, 0xfe, ..]) => {
                (Self::Utf16 { is_big_endian: false }, b"\xff\xfe")
            }
            (Self::Utf8 | Self::Unicode | Self::Utf16 { .. }, [0xfe, 0xff, ..]) => {
                (Self::Utf16 { is_big_endian: true }, b"\xfe\xff")
            }
            _ => (self.for_writing().encoding, b""),
        };
        Saved { encoding, mark, is_guess: false }
    }

    /// How the bytes of a whole file were saved. What should be UTF-8 often is not.
    pub(crate) fn detect(self, bytes: &[u8]) -> Saved {
        let marked = self.by_mark(bytes);
        if self != Self::Utf8 || !marked.mark.is_empty() {
            return marked;
        }
        let encoding = match reenact_syntax::unmarked_encoding(bytes) {
            found if found == table::UTF_8 => return marked,
            found if found == table::UTF_16BE => Self::Utf16 { is_big_endian: true },
            found if found == table::UTF_16LE => Self::Utf16 { is_big_endian: false },
            _ if !is_binary(bytes) && has_utf8_beyond_ascii(bytes) => Self::Utf8,
            found => Self::Table(found),
        };
        Saved { encoding, mark: b"", is_guess: !matches!(encoding, Self::Utf16 { .. }) }
    }

    pub(crate) fn decode(self, bytes: &[u8]) -> Cow<'_, str> {
        let table = match self {
            Self::Utf8 => {
                return str::from_utf8(bytes).map_or_else(|_| mixed(bytes).into(), Cow::from);
            }
            Self::UpTo(last) => {
                let character = |&byte| if byte <= last { char::from(byte) } else { '\u{fffd}' };
                return bytes.iter().map(character).collect();
            }
            Self::Utf16 { is_big_endian: true } => table::UTF_16BE,
            Self::Utf16 { .. } | Self::Unicode => table::UTF_16LE,
            Self::Table(table) => table,
        };
        table.decode_without_bom_handling(bytes).0
    }

    /// Gives the first character that this encoding lacks, if there is one.
    fn encode(self, text: &str) -> Result<Cow<'_, [u8]>, char> {
        Ok(match self {
            Self::Utf8 => text.as_bytes().into(),
            Self::UpTo(last) => {
                let byte = |c: char| u8::try_from(c).ok().filter(|&byte| byte <= last).ok_or(c);
                text.chars().map(byte).collect::<Result<Vec<_>, _>>()?.into()
            }
            Self::Utf16 { is_big_endian: true } => {
                text.encode_utf16().flat_map(u16::to_be_bytes).collect()
            }
            Self::Utf16 { .. } | Self::Unicode => {
                text.encode_utf16().flat_map(u16::to_le_bytes).collect()
            }
            Self::Table(table) => match table.encode(text) {
                (bytes, _, false) => bytes,
                _ => {
                    let is_lacking = |c: &char| table.encode(c.encode_utf8(&mut [0; 4])).2;
                    return Err(text.chars().find(is_lacking).unwrap_or_default());
                }
            },
        })
    }

    /// How many bytes the first character takes, or `None` if `bytes` ends before it does.
    pub(crate) fn character_length(self, bytes: &[u8]) -> Option<usize> {
        let first = *bytes.first()?;
        let length = match self {
            Self::Utf8 => {
                let wanted = (first.leading_ones() as usize).clamp(1, 4);
                let is_other = |byte: &u8| byte.leading_ones() != 1;
                bytes.iter().take(wanted).skip(1).position(is_other).map_or(wanted, |at| at + 1)
            }
            Self::Utf16 { .. } | Self::Unicode => {
                let high = usize::from(self != Self::Utf16 { is_big_endian: true });
                if (0xd8..0xdc).contains(bytes.get(high)?) { 4 } else { 2 }
            }
            Self::Table(table) if table == table::SHIFT_JIS => {
                1 + usize::from(matches!(first, 0x81..=0x9f | 0xe0..=0xfc))
            }
            Self::Table(table) if table == table::EUC_JP => {
                1 + usize::from(first >= 0x80) + usize::from(first == 0x8f)
            }
            Self::UpTo(_) | Self::Table(_) => 1,
        };
        (length <= bytes.len()).then_some(length)
    }
}

fn is_binary(bytes: &[u8]) -> bool {
    bytes.iter().any(|byte| matches!(byte, 0..=8 | 14..=25))
}

/// Text in a code page seldom forms such a character by chance.
fn has_utf8_beyond_ascii(bytes: &[u8]) -> bool {
    let (valid, stray) = bytes.utf8_chunks().fold((0, 0), |(valid, stray), chunk| {
        let beyond = chunk.valid().chars().filter(|c| !c.is_ascii()).count();
        (valid + beyond, stray + chunk.invalid().len())
    });
    valid * 4 >= stray
}

/// UTF-8 into which bytes of Windows-1252 have strayed.
fn mixed(bytes: &[u8]) -> String {
    bytes.utf8_chunks().fold(String::new(), |text, chunk| {
        text + chunk.valid() + &table::WINDOWS_1252.decode_without_bom_handling(chunk.invalid()).0
    })
}

impl Saved {
    pub(crate) fn decode(self, bytes: &[u8]) -> Cow<'_, str> {
        self.encoding.decode(&bytes[self.mark.len()..])
    }
}

impl Context<'_> {
    pub(crate) fn encoding(&self) -> Encoding {
        match self.global_property(Property::DefaultStringEncoding) {
            Value::Text(name) => NAMED.iter().find(|it| it.0 == &*name).map(|it| it.1),
            _ => None,
        }
        .unwrap_or(Encoding::Utf8)
    }

    /// Without a byte-order mark.
    pub(crate) fn encode<'t>(&self, text: &'t str, encoding: Encoding) -> Result<Cow<'t, [u8]>> {
        encoding.encode(text).map_err(|lacking| {
            let reason = format!("the encoding {} has no {lacking:?}", encoding.name());
            self.raise(Fault::Runtime, reason)
        })
    }

    pub(crate) fn encode_as(&self, text: &str, saved: Saved) -> Result<Vec<u8>> {
        Ok([saved.mark, &self.encode(text, saved.encoding)?].concat())
    }

    /// The text of a file or a response. As data, it is still those bytes.
    pub(crate) fn decode_whole(&self, bytes: Vec<u8>, source: &str) -> (Value, Saved) {
        let saved = self.encoding().detect(&bytes);
        if saved.is_guess && !is_binary(&bytes) {
            let guess = match saved.encoding {
                Encoding::Utf8 => {
                    "has bytes that are not UTF-8, which are read as WindowsCP1252".into()
                }
                other => format!("is not UTF-8, so it is read as {}", other.name()),
            };
            self.frame.warn(&format!("{source} {guess}; set the defaultStringEncoding to choose"));
        }
        let bytes = match saved {
            Saved { encoding: Encoding::Utf8, mark: [], .. } => match String::from_utf8(bytes) {
                Ok(text) => return (text.into(), saved),
                Err(error) => error.into_bytes(),
            },
            _ => bytes,
        };
        let text = saved.decode(&bytes).into_owned();
        (crate::value::Text::decoded(text, bytes, self.encoding()).into(), saved)
    }
}
