//! Retractions of random types are found, accepted by the kernel, and proved again when pasted back.

use fastrand::Rng;
use serde_json::Value;

use crate::command::check;
use crate::random_types::random_type;
use crate::seeds;

fn proved(source: &str) -> Value {
    let outcome = check("a.lnd", source, &["--json", "--timeout", "600"]);
    assert_eq!(outcome.status, 0, "{source}\n{}{}", outcome.errors, outcome.output);
    outcome.json()["claims"][0].clone()
}

fn found_and_pasted_back(statement: &str) -> Value {
    let found = proved(&format!("claim found : {statement}"))["retraction"].clone();
    let joined = |field: &str, separator| {
        let items = found[field].as_array().unwrap().iter();
        items.map(|it| it.as_str().unwrap()).collect::<Vec<_>>().join(separator)
    };
    proved(&format!(
        "{}\nclaim again : {statement} by {}",
        joined("definitions", "\n"),
        joined("by", ", ")
    ));
    found
}

#[test]
fn pointed_types_up_to_order_five_are_retracts_of_the_universal_type() {
    for seed in seeds(24) {
        let ty = random_type(&mut Rng::with_seed(seed), seed as usize / 2 % 6, 3);
        let mode = ["may", "bounded must"][seed as usize % 2];
        let found = found_and_pasted_back(&format!("{mode} retract {ty} into U"));
        assert_eq!(found["chain"].as_array().unwrap().last().unwrap(), "U");
    }
}

#[test]
fn finite_types_are_retracts_of_small_powers() {
    for (seed, (ty, elements)) in (0..).zip(crate::KNOWN_SIZES) {
        let mode = ["may", "must", "bounded must"][seed % 3];
        let found = found_and_pasted_back(&format!("{mode} retract {ty} into (o -> o)^_"));
        let power = found["power"].as_u64().unwrap();
        assert!(3_u64.pow(power as u32) >= elements && power < elements, "{ty}: {power}");
    }
}

#[test]
fn a_chain_of_powers_checks_when_pasted_back() {
    let statement = "must retract (bool -> o) -> o -> o -> o -> bool into (o -> o)^_";
    assert!(found_and_pasted_back(statement)["chain"].as_array().unwrap().len() > 2);
}

#[test]
fn terms_from_the_search_of_all_terms_check_when_pasted_back() {
    found_and_pasted_back("must retract (bool -> o) -> o into ((o -> o) -> (o -> o) -> o)^2");
    found_and_pasted_back("both retract (o -> o) -> o -> o into bool^2");
}

#[test]
fn first_order_types_need_no_continuity() {
    for seed in seeds(8) {
        let ty = random_type(&mut Rng::with_seed(seed), 1, 4);
        found_and_pasted_back(&format!(
            "must retract (N -> N -> o) -> {ty} into U^{}",
            1 + seed % 2
        ));
    }
}
