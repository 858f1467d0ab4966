#![no_main]

libfuzzer_sys::fuzz_target!(|input: &[u8]| quickstring_fuzz::check(c"fuzzy", input));
