//! Events, algorithms and declared structures in Lean.

use crate::lake::Lake;
use crate::{decide, decide_as_named, exported, read};

const SOURCE: &str = include_str!("algorithms.lnd");

#[test]
fn a_theorem_states_the_length_of_an_events_proof() {
    let checked = decide_as_named(SOURCE);
    let claims = read(exported(&checked).path(), "Claims.lean");
    let claims = claims.split_whitespace().collect::<Vec<_>>().join(" ");
    assert!(claims.contains("4 []) 2 ∧ Certify.ProvesEvent .must"), "{claims}");
}

#[test]
fn every_form() {
    let Some(lake) = Lake::find() else { return };
    lake.export(&decide(SOURCE)).accepts();
}

#[test]
fn a_changed_length() {
    let Some(lake) = Lake::find() else { return };
    let source = "claim asks_first : may event tt at _, _ asks 1";
    let lengthen = |text: &str| text.replace("[]) 0", "[]) 1");
    lake.export(&decide(source))
        .edit("Proof/Model.lean", lengthen)
        .rejects("Proof/Model.lean", "is false");
}
