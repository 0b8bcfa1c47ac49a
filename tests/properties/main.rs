//! Seeded property tests against independent oracles. `CASES=10 cargo test` runs ten times as many.

mod biorders;
#[path = "../cli/command.rs"]
mod command;
mod damaged_sources;
mod finite_claims;
mod model;
mod mutated_certificates;
mod random_claims;
mod random_schemes;
mod random_terms;
mod schemes;

/// The seeds of a test that usually has `count` cases.
fn seeds(count: u64) -> std::ops::Range<u64> {
    let factor = std::env::var("CASES").map_or(1, |factor| factor.parse().unwrap());
    0..count * factor
}
