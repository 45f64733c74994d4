//! Encodings, line ends and old-style property lists.
#![no_main]

use reenact_syntax::sensetalk::plist;
use reenact_syntax::{Diagnostics, Legacy, Source};

fn decode(bytes: &[u8], legacy: Legacy) -> Option<Source> {
    let mut found = Diagnostics::default();
    let source = Source::decode(bytes, "input", legacy, &mut found);
    assert_eq!(source.is_none(), found.has_errors());
    found.into_sorted().iter().for_each(|diagnostic| drop(diagnostic.to_string()));
    source
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    reenact_syntax::unmarked_encoding(bytes);
    decode(bytes, Legacy::MacRoman);
    decode(bytes, Legacy::Windows1252);
    let Some(source) = decode(bytes, Legacy::Either) else { return };
    assert!(!source.text().contains(['\r', '\0']));
    plist::scalars(source.text());

    let saved = format!("\u{feff}{}", source.text().replace('\n', "\r\n"));
    let saved = Vec::from_iter(saved.encode_utf16().flat_map(u16::to_le_bytes));
    assert_eq!(decode(&saved, Legacy::Either).unwrap().text(), source.text());
});
