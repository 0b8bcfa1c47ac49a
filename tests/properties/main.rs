//! Seeded property tests against independent oracles. `CASES=10 cargo test` runs ten times as many.

mod biorders;
#[allow(dead_code, reason = "the tests of the command use the rest")]
#[path = "../cli/command.rs"]
mod command;
mod counters;
mod damaged_sources;
mod events;
mod finite_claims;
mod model;
mod mutated_certificates;
mod obstacles;
mod random_claims;
mod random_schemes;
mod random_terms;
mod random_types;
mod retractions;
mod runs;
mod schemes;
mod unknowns;

/// Types whose numbers of elements are known independently of this project.
const KNOWN_SIZES: [(&str, u64); 11] = [
    ("o", 2),
    ("o -> o", 3),
    ("bool", 5),
    ("o -> o -> o -> o", 9),
    ("(o -> o) -> o", 4),
    ("bool -> o", 7),
    ("(bool -> o) -> o", 8),
    ("(o -> o) -> o -> o", 8),
    ("((o -> o) -> o) -> o", 5),
    ("bool -> bool", 88),
    ("bool -> bool -> o", 431),
];

/// The seeds of a test that usually has `count` cases.
fn seeds(count: u64) -> std::ops::Range<u64> {
    let factor = std::env::var("CASES").map_or(1, |factor| factor.parse().unwrap());
    0..count * factor
}
