#![no_main]

libfuzzer_sys::fuzz_target!(|data: &[u8]| max7219fs_fuzz::times(data));
