#![no_main]

libfuzzer_sys::fuzz_target!(|input: &[u8]| loupe_fuzz::orders::check(input));
