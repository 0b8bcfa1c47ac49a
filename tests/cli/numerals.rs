//! Claims with numerals and countable choice.

use crate::command::check;

const CLAIMS: &str = include_str!("numerals.lnd");
const CASE: &str = "def case (n : N) (zero : o) (more : N -> o) : o := eq n 0 zero (pred n more)\n";

#[test]
fn each_claim_has_the_verdict_in_its_name() {
    let report = check("a.lnd", CLAIMS, &["--json", "--timeout", "600"]).json();
    let entries = report["claims"].as_array().unwrap();
    assert_eq!(entries.len(), CLAIMS.matches("\nclaim ").count());
    for entry in entries {
        let is_true = entry["name"].as_str().unwrap().starts_with("true_");
        let expected = if is_true { "proved" } else { "refuted" };
        assert_eq!(entry["verdict"], expected, "{entry}");
    }
}

#[test]
fn the_report_gives_the_rank() {
    let text = "def two (m n : N) : o := case n (case m err (fun l => choose (two l))) (two m)
                claim ends (m n : N) : must converge two m n";
    let output = check("a.lnd", &[CASE, text].concat(), &[]).expect_status(0).output;
    assert!(output.contains("`two x0 x1` lowers the rank ω·x0 + x1."), "{output}");
}

#[test]
fn the_report_gives_the_cycle() {
    let text = "def up (n : N) : o := up (suc n)  claim never (n : N) : not may converge up n";
    let output = check("a.lnd", text, &[]).expect_status(0).output;
    assert!(output.contains("a cycle through `up x0`"), "{output}");
}

#[test]
fn an_unknown_claim_names_the_goal_that_was_stuck() {
    // It is true because the counter stays even, which no guard can say.
    let text = "def even (a b : N) : o := eq a 0 (down b) (pred a (fun c => even c (suc (suc b))))
                def down (b : N) : o := eq b 0 err (pred b (fun c => pred c down))
                claim hard (n : N) : must converge even n 0";
    let outcome = check("a.lnd", text, &["--json", "--timeout", "600"]).expect_status(3);
    let reason = outcome.json()["claims"][0]["reason"].to_string();
    assert!(reason.contains("the goal `err <= "), "{reason}");
}
