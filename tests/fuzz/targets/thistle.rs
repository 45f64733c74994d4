#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| reenact_fuzz::check_and_translate("thistle", bytes));
