//! Fuzzes the reader of recursion schemes, from bytes to their translation.

#![no_main]

mod source;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| source::read("input.hrs", bytes));
