#![no_main]

use reenact_syntax::sensetalk;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    reenact_fuzz::check_and_translate("sensetalk", bytes);
    // The text that `do`, `value`, `send` and `merge` parse while a script runs.
    let text = String::from_utf8_lossy(bytes);
    let line = text.lines().next_back().unwrap_or_default();
    let _ = sensetalk::parse_statements(line);
    let _ = sensetalk::parse_expression(line);
    let _ = sensetalk::parse_message(line);
    let _ = sensetalk::parse_template(line, "[[", "]]");
});
