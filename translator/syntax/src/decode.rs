//! Bytes, as editors old and new save them, to text with LF line ends.

use encoding_rs::{DecoderResult, Encoding, MACINTOSH, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

/// How a language reads a file that is not Unicode.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Legacy {
    Windows1252,
    /// Unless it plainly comes from Windows.
    MacRoman,
    /// Whichever of the two gives the likelier text. The user is told which.
    Either,
}

pub(crate) struct Decoded {
    pub(crate) text: String,
    /// The name of the code page, when it was a guess.
    pub(crate) guessed: Option<&'static str>,
    /// It is in Mac Roman, or its lines end in CR.
    pub(crate) is_classic_mac: bool,
}

pub(crate) struct Undecodable {
    /// The text in front of the fault.
    pub(crate) before: String,
    pub(crate) reason: String,
}

pub(crate) fn decode(bytes: &[u8], legacy: Legacy) -> Result<Decoded, Undecodable> {
    let (mut guessed, mut is_mac_roman) = (None, false);
    let text = if let Some((encoding, mark_length)) = Encoding::for_bom(bytes) {
        strictly(encoding, &bytes[mark_length..])?
    } else if let Some(encoding) = unmarked_utf16(bytes) {
        strictly(encoding, bytes)?
    } else if let Ok(text) = str::from_utf8(bytes) {
        text.to_owned()
    } else {
        let encoding = match legacy {
            Legacy::Windows1252 => WINDOWS_1252,
            Legacy::MacRoman if !is_plainly_windows(bytes) => MACINTOSH,
            Legacy::MacRoman | Legacy::Either => {
                let encoding = likelier_code_page(bytes);
                guessed = Some(if encoding == MACINTOSH { "Mac Roman" } else { "Windows-1252" });
                encoding
            }
        };
        is_mac_roman = encoding == MACINTOSH;
        strictly(encoding, bytes)?
    };
    let line_end = text.find(['\r', '\n']).map_or("", |at| &text[at..]);
    let is_classic_mac =
        is_mac_roman || (line_end.starts_with('\r') && !line_end.starts_with("\r\n"));
    let text = normalise(text);
    match text.find('\0') {
        Some(offset) => Err(Undecodable {
            before: text[..offset].to_owned(),
            reason: "this is not a text file: it holds a zero byte".to_owned(),
        }),
        None => Ok(Decoded { text, guessed, is_classic_mac }),
    }
}

/// The likeliest encoding of a data file that has no byte-order mark.
pub fn unmarked_encoding(bytes: &[u8]) -> &'static Encoding {
    const SAMPLE: usize = 64 * 1024;
    let is_text = |encoding: &&'static Encoding| {
        let start = encoding.decode_without_bom_handling(&bytes[..bytes.len().min(4096)]).0;
        bytes.len() >= 8
            && !start.contains(|c: char| c.is_control() && !c.is_whitespace() && c != '\u{1a}')
    };
    unmarked_utf16(bytes).filter(is_text).unwrap_or_else(|| match str::from_utf8(bytes) {
        Ok(_) => UTF_8,
        Err(error) => {
            let near = &bytes[error.valid_up_to().saturating_sub(SAMPLE / 2)..];
            likelier_code_page(&near[..near.len().min(SAMPLE)])
        }
    })
}

/// Makes every line end an LF, and drops a repeated byte-order mark and DOS's end-of-file mark.
pub(crate) fn normalise(mut text: String) -> String {
    if text.contains('\r') {
        text = text.replace("\r\n", "\n").replace('\r', "\n");
    }
    text.truncate(text.trim_end_matches('\u{1a}').len());
    text.drain(..text.len() - text.trim_start_matches('\u{feff}').len());
    text
}

fn strictly(encoding: &'static Encoding, bytes: &[u8]) -> Result<String, Undecodable> {
    let mut decoder = encoding.new_decoder_without_bom_handling();
    let most_bytes_a_unit = if encoding == UTF_8 { 1 } else { 3 };
    let mut text = String::with_capacity(bytes.len() * most_bytes_a_unit + 8);
    match decoder.decode_to_string_without_replacement(bytes, &mut text, true).0 {
        DecoderResult::InputEmpty => Ok(text),
        _ => Err(Undecodable {
            before: normalise(text),
            reason: format!("the file starts as {}, but the bytes here are not", encoding.name()),
        }),
    }
}

/// Scripts are mostly ASCII, so in UTF-16 every other byte is mostly zero.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let start = &bytes[..bytes.len().min(4096)];
    let zeros_from = |first| start.iter().skip(first).step_by(2).filter(|&&byte| byte == 0).count();
    let (even, odd, units) = (zeros_from(0), zeros_from(1), start.len() / 2);
    if !bytes.len().is_multiple_of(2) || even.max(odd) * 4 <= units || even.min(odd) * 8 > units {
        None
    } else if odd > even {
        Some(UTF_16LE)
    } else {
        Some(UTF_16BE)
    }
}

/// Where Windows has small letters with accents, a Mac has capitals and rare signs, which do not
/// follow a small letter.
fn is_plainly_windows(bytes: &[u8]) -> bool {
    bytes.contains(&b'\n')
        && bytes.windows(2).any(|pair| matches!(pair, [b'a'..=b'z', 0xe0..=0xfd]))
        && likelier_code_page(bytes) == WINDOWS_1252
}

fn likelier_code_page(bytes: &[u8]) -> &'static Encoding {
    let score =
        |encoding: &'static Encoding| plausibility(&encoding.decode_without_bom_handling(bytes).0);
    let classic_mac_line_ends = bytes.contains(&b'\r') && !bytes.contains(&b'\n');
    if (score(MACINTOSH), classic_mac_line_ends) > (score(WINDOWS_1252), false) {
        MACINTOSH
    } else {
        WINDOWS_1252
    }
}

/// Counts the characters beyond ASCII that stand where Western text has them.
fn plausibility(text: &str) -> usize {
    let characters: Vec<char> = text.chars().collect();
    let fits = |window: &&[char]| match **window {
        [_, c, _] if c.is_ascii() => false,
        [before, 'ß'..='ÿ' | 'œ', after] => before.is_alphabetic() || after.is_alphabetic(),
        [before, 'À'..='Þ', after] => {
            !before.is_lowercase() && (before.is_uppercase() || after.is_alphabetic())
        }
        [_, '’', _] => true,
        [_, '€' | '£' | '¥' | '§', after] => !after.is_alphabetic(),
        [before, c, after] => {
            "°©®™«»‘“”…•¿¡–—".contains(c) && !(before.is_alphabetic() && after.is_alphabetic())
        }
        _ => false,
    };
    characters.windows(3).filter(fits).count()
}

#[cfg(test)]
mod tests {
    use super::*;

    const CLEAN: &str = "print(\"Grüße à café, 5 €\")\nprint(\"don’t\")\n";

    fn text(bytes: &[u8]) -> String {
        decode(bytes, Legacy::Either).map_err(|fault| fault.reason).unwrap().text
    }

    #[test]
    fn every_encoding_and_line_end_gives_the_clean_text() {
        for line_end in ["\n", "\r\n", "\r"] {
            let saved = CLEAN.replace('\n', line_end);
            let marked = format!("\u{feff}{saved}");
            for form in [&saved, &marked] {
                assert_eq!(text(form.as_bytes()), CLEAN);
                assert_eq!(
                    text(&form.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>()),
                    CLEAN
                );
                assert_eq!(
                    text(&form.encode_utf16().flat_map(u16::to_be_bytes).collect::<Vec<_>>()),
                    CLEAN
                );
            }
            assert_eq!(text(&WINDOWS_1252.encode(&saved).0), CLEAN);
            assert_eq!(text(&MACINTOSH.encode(&saved).0), CLEAN);
        }
    }

    #[test]
    fn one_accent_is_enough_to_tell_the_code_pages_apart() {
        for word in ["\"café\"", "\"Ärger\"", "\"5 €\"", "\"niño\"", "\"über\"", "\"naïve\""]
        {
            assert_eq!(text(&WINDOWS_1252.encode(word).0), word);
            assert_eq!(text(&MACINTOSH.encode(word).0), word);
        }
    }

    #[test]
    fn a_language_may_fix_the_code_page() {
        let read = |legacy| decode(b"\xb6", legacy).ok().unwrap();
        assert_eq!(
            (read(Legacy::MacRoman).text.as_str(), read(Legacy::MacRoman).guessed),
            ("∂", None)
        );
        assert_eq!(read(Legacy::Windows1252).text, "¶");
    }

    #[test]
    fn damage_is_located_not_replaced() {
        let fault = decode(b"\xef\xbb\xbfone\r\ntw\xe9o", Legacy::Either).err().unwrap();
        assert_eq!(fault.before, "one\ntw");
        let fault = decode(b"\x7fELF\x02\x01\x01\0\0\0\0\0", Legacy::Either).err().unwrap();
        assert!(fault.reason.contains("not a text file"));
    }

    #[test]
    fn the_dos_end_mark_is_dropped() {
        assert_eq!(text(b"click()\r\n\x1a"), "click()\n");
    }
}
