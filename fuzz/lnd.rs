//! Fuzzes the reader of `.lnd` files, from bytes to a typed program.

#![no_main]

mod source;

use libfuzzer_sys::{Corpus, fuzz_target};

fuzz_target!(|bytes: &[u8]| -> Corpus {
    // An absolute import would read this machine's files.
    if bytes.contains(&b'"') && bytes.contains(&b'/') {
        return Corpus::Reject;
    }
    source::read("input.lnd", bytes);
    Corpus::Keep
});
