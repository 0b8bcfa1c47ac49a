//! `retract` claims, and the library lemmas behind them.

use serde_json::Value;

use crate::command::check;

const EXAMPLE: &str = include_str!("../../certificates/retractions.lnd");

fn entry(source: &str, name: &str) -> Value {
    let report = check("a.lnd", source, &["--json", "--timeout", "600"]).json();
    report["claims"].as_array().unwrap().iter().find(|it| it["name"] == name).unwrap().clone()
}

/// The example's definitions, with one claim.
fn with_claim(definitions: &str, statement: &str) -> Value {
    let definitions = definitions.lines().filter(|it| !it.starts_with("claim"));
    entry(&format!("{}\nclaim c {statement}", definitions.collect::<Vec<_>>().join("\n")), "c")
}

const ROWS: &str = ": may retract N -> U into U by flatten, row";

#[test]
fn the_chain_for_the_reflexive_type_is_the_papers() {
    let found = entry("claim c : may retract U -> U into U", "c");
    let chain = [
        "U -> U",
        "N -> o -> U -> o",
        "N -> o -> N -> nat",
        "N -> N -> o -> nat",
        "N -> N -> nat",
        "N -> N -> U",
        "N -> U",
        "U",
    ];
    assert_eq!(found["retraction"]["chain"], serde_json::json!(chain));
}

#[test]
fn a_refutation_names_an_element_that_does_not_come_back() {
    let statement = ": may retract bool into (o -> o)^2 by on_true, on_false, rejoin";
    let refuted = with_claim(EXAMPLE, statement);
    assert_eq!(refuted["verdict"], "refuted");
    let x = refuted["separations"][0]["arguments"][0].as_str().unwrap();
    let differs = format!(": not may rejoin (on_true ({x})) (on_false ({x})) == ({x})");
    assert_eq!(with_claim(EXAMPLE, &differs)["verdict"], "proved");
}

#[test]
fn a_lemma_is_matched_whatever_the_names_and_the_way_of_recursion() {
    let variants = [
        EXAMPLE.replace("zip", "merge").replace("halve", "tree"),
        EXAMPLE.replace(
            "def zip xs ys := push (xs 0) (zip ys (drop xs))",
            "def zip := fix (fun go xs ys => let x := xs 0 in push x (fun n => go ys (drop xs) n))",
        ),
    ];
    for source in variants {
        assert_ne!(source, EXAMPLE);
        assert_eq!(with_claim(&source, ROWS)["verdict"], "proved");
    }
    let equation = "(rows : N -> N -> nat) : must rows == row (flatten rows)";
    assert_eq!(with_claim(EXAMPLE, equation)["verdict"], "proved");
    let half = "(xs ys : U) : both halve (drop (zip xs ys)) == ys";
    assert_eq!(with_claim(EXAMPLE, half)["verdict"], "proved");
}

#[test]
fn a_term_that_is_slightly_wrong_is_refuted() {
    let slips = [
        ("zip ys (drop xs)", "zip (drop xs) ys"),
        ("halve (drop (drop xs))", "halve (drop xs)"),
        ("(from (suc u))) 0", "(from (suc u))) 1"),
        ("(halve (drop rest))", "(halve rest)"),
    ];
    for (right, wrong) in slips {
        let verdict = &with_claim(&EXAMPLE.replace(right, wrong), ROWS)["verdict"];
        assert_eq!(verdict, "refuted", "{wrong}");
    }
}

#[test]
fn must_testing_gets_the_reason_why_the_construction_fails() {
    let unknown = entry("claim c : must retract U -> o into U", "c");
    assert_eq!(unknown["verdict"], "unknown");
    assert!(unknown["reason"].as_str().unwrap().contains("needs continuity"), "{unknown}");
}

#[test]
fn other_targets_than_the_papers() {
    let statements = [
        "both retract bool into nat",
        "both retract bool -> o into ((bool -> o) -> o)^_",
        "both retract nat into (nat -> o) -> o",
        "may retract o -> bool into ((o -> o) -> (o -> o) -> o)^2",
        "both retract o -> nat into nat",
        "may retract U -> o into N -> nat",
        "may retract U -> U into nat -> nat",
        "must retract bool -> bool into U",
        "must retract bool -> o into bool^5",
        "may retract o -> o -> o -> o into bool^2",
        "must retract bool into (bool -> o) -> o",
        "bounded must retract bool -> o into ((o -> o) -> o)^3",
        "must retract (o -> o) -> o into (bool -> o) -> o",
    ];
    for statement in statements {
        assert_eq!(
            entry(&format!("claim c : {statement}"), "c")["verdict"],
            "proved",
            "{statement}"
        );
    }
}

#[test]
fn a_large_finite_type_goes_by_a_chain_of_powers() {
    let found =
        entry("claim c : must retract bool -> bool -> bool -> bool -> bool into bool^_", "c");
    let found = &found["retraction"];
    assert_eq!(found["chain"].as_array().unwrap()[1..], ["bool -> o -> o", "o -> o", "bool"]);
    assert_eq!(found["powers"], serde_json::json!([1, 176, 880, 880]));
}

#[test]
fn many_exits_take_one_copy_each() {
    let found =
        entry(&format!("claim c : may retract {}o into (o -> o)^_", "o -> ".repeat(24)), "c");
    assert_eq!(found["retraction"]["power"], 24);
}

#[test]
fn terms_that_are_too_many_to_write_give_way_to_the_theorem() {
    let huge = "retract ((bool -> bool) -> bool) -> o";
    let proved = entry(&format!("claim c : must {huge} into (o -> o)^_"), "c");
    assert_eq!(proved["verdict"], "proved");
    assert!(proved["theorem"].is_string() && proved["retraction"].is_null(), "{proved}");
    // The theorem says nothing of a target without a pointed parameter.
    assert_eq!(entry(&format!("claim c : must {huge} into (N -> o)^_"), "c")["verdict"], "unknown");
}

#[test]
fn an_embedding_that_no_projection_undoes() {
    let statement = "may retract (o -> o) -> (o -> o) -> o into ((o -> o) -> o)^3";
    let refuted = entry(&format!("claim c : {statement}"), "c");
    assert_eq!(refuted["verdict"], "refuted");
    assert!(refuted["obstacle"]["elements"].as_array().unwrap().len() > 1, "{refuted}");
}

#[test]
fn terms_for_both_testings_cannot_make_up_for_exits() {
    let statements = [
        "bool into (o -> o)^_",
        "o -> bool into bool^7",
        "(bool -> o) -> o into ((o -> o) -> o)^_",
        "bool into (bool -> o)^_",
        "U -> U into U",
    ];
    for statement in statements {
        let verdict = &entry(&format!("claim c : both retract {statement}"), "c")["verdict"];
        assert_eq!(verdict, "refuted", "{statement}");
    }
}

#[test]
fn both_testings_may_need_one_copy_more_than_each() {
    let verdict = |mode, power| {
        let claim = format!("claim c : {mode} retract bool -> o into ((o -> o) -> o)^{power}");
        entry(&claim, "c")["verdict"].clone()
    };
    assert_eq!([verdict("may", "2"), verdict("must", "2")], ["proved"; 2]);
    assert_eq!(verdict("both", "2"), "refuted");
    assert_eq!([verdict("both", "3"), verdict("both", "9"), verdict("both", "_")], ["proved"; 3]);
}

#[test]
fn a_long_chain_of_gaps_is_an_obstacle() {
    let claim = format!("claim c : must retract {}o into (o -> o)^29", "o -> ".repeat(30));
    assert_eq!(entry(&claim, "c")["obstacle"]["gaps"].as_array().unwrap().len(), 30);
}

#[test]
fn the_wrong_number_of_terms_gets_the_expected_types() {
    let source = "claim c : must retract o into (o -> o)^2 by fun x y => x, fun f => f div";
    let errors = check("a.lnd", source, &[]).expect_status(2).errors;
    let help = "give 2 of type `bool`, and then a projection of type `(o -> o) -> (o -> o) -> o`";
    assert!(errors.contains(help), "{errors}");
}

#[test]
fn calls_of_one_variable_are_compared_by_their_arguments() {
    let source = "def back (k : N -> o) (n : N) : o := pred (suc n) k
                  claim c (f : nat -> o) (e : nat) : both f (fun k => e (back k)) == f e";
    assert_eq!(entry(source, "c")["verdict"], "proved");
}

#[test]
fn a_users_composite_is_checked_from_its_parts() {
    let members = "def member (f : nat) : U := fun u x => f (fun v => eq u v x div)
                   def some (f : U) : nat := fun k => choose (fun w => f w (k w))
                   def store f := flatten (fun n => member (f n))";
    let statement = ": may retract N -> nat into U by store, fun s n => some (row s n)";
    assert_eq!(with_claim(&format!("{EXAMPLE}{members}"), statement)["verdict"], "proved");
}

#[test]
fn parts_that_lead_back_to_the_whole_are_left_alone() {
    let source = "def up (f : U) : U := again f   def again (f : U) : U := up f
                  def down (f : U) : U := more f  def more (f : U) : U := down f
                  claim c : may retract U into U by up, down";
    assert_eq!(entry(source, "c")["verdict"], "refuted");
}
