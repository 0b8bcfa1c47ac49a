//! Fuzzes the reader of certificates, and the kernel behind it.

#![no_main]

use std::ops::Range;

use certify::certificate::Verdict;
use certify::kernel;
use fastrand::Rng;
use libfuzzer_sys::{fuzz_mutator, fuzz_target, fuzzer_mutate};

fuzz_target!(|text: &str| {
    let Ok(checked) = kernel::read(text).and_then(kernel::check) else {
        return;
    };
    let mut certificate = checked.certificate().clone();
    assert_eq!(kernel::read(&certificate.to_json()).as_ref(), Ok(&certificate));
    // A proof of a claim must not also prove its negation.
    let mut claims = certificate.claims.iter_mut().rev();
    if let Some((claim, _)) = claims.find(|it| matches!(it.1, Verdict::Proved(_))) {
        claim.negated = !claim.negated;
        assert!(kernel::check(certificate).is_err());
    }
});

// Changes to bytes nearly always break the JSON, so most changes here keep it whole.
fuzz_mutator!(|data: &mut [u8], size: usize, max_size: usize, seed: u32| {
    let mut random = Rng::with_seed(seed.into());
    match edit(&data[..size], &mut random).filter(|it| it.len() <= max_size) {
        Some(edited) => {
            data[..edited.len()].copy_from_slice(&edited);
            edited.len()
        }
        None => fuzzer_mutate(data, size, max_size),
    }
});

/// Replaces a number, a word or a table's entry, or leaves the choice to libFuzzer.
fn edit(text: &[u8], random: &mut Rng) -> Option<Vec<u8>> {
    const EXTREMES: [u64; 6] = [0, 1 << 31, (1 << 32) - 2, (1 << 32) - 1, u64::MAX / 2, u64::MAX];
    let kind = random.usize(..10);
    let pieces = match kind {
        0..=5 => runs(text, u8::is_ascii_digit),
        6 => runs(text, |byte| byte.is_ascii_alphabetic() || *byte == b'_'),
        7 | 8 => runs(text, |byte| *byte != b'\n'),
        _ => return None,
    };
    let chosen = random.choice(0..pieces.len())?;
    let old = &text[pieces[chosen].clone()];
    let near = random.usize(chosen.saturating_sub(8)..pieces.len().min(chosen + 8));
    let new = match kind {
        0 => random.choice(EXTREMES)?.to_string().into_bytes(),
        1 | 2 => {
            let number: u64 = str::from_utf8(old).ok()?.parse().ok()?;
            number.wrapping_add_signed(random.i64(-2..=2)).to_string().into_bytes()
        }
        3 => random.choice([Vec::new(), [old, b",", old].concat()])?,
        6 => text[random.choice(&pieces)?.clone()].to_vec(),
        _ => text[pieces[near].clone()].to_vec(),
    };
    let Range { start, mut end } = pieces[chosen];
    end += usize::from(new.is_empty() && text.get(end) == Some(&b','));
    Some([&text[..start], &new, &text[end..]].concat())
}

/// The longest stretches of `text` whose bytes are all `wanted`.
fn runs(text: &[u8], wanted: impl Fn(&u8) -> bool) -> Vec<Range<usize>> {
    let (mut found, mut start) = (Vec::new(), 0);
    for run in text.split(|byte| !wanted(byte)) {
        found.extend((!run.is_empty()).then_some(start..start + run.len()));
        start += run.len() + 1;
    }
    found
}
