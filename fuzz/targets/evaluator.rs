#![no_main]

libfuzzer_sys::fuzz_target!(init: loupe_fuzz::evaluator::tolerate_library_panics(), |input: &[u8]| {
    loupe_fuzz::evaluator::check(input, loupe_evaluator::answer)
});
