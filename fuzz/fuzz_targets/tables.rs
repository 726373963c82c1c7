#![no_main]

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    ifc_gauge_fuzz::tables::run(input);
});
