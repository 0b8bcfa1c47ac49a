//! Claims with numerals and countable choice.

use crate::command::check;

pub const CASE: &str =
    "def case (n : N) (zero : o) (more : N -> o) : o := eq n 0 zero (pred n more)\n";

/// Checks that each claim has the verdict in its name, but for those that may be `open`.
fn expect_verdicts(claims: &str, open: &[&str]) {
    let report = check("a.lnd", claims, &["--json", "--timeout", "600"]).json();
    let entries = report["claims"].as_array().unwrap();
    assert_eq!(entries.len(), claims.matches("\nclaim ").count());
    for entry in entries {
        let name = entry["name"].as_str().unwrap();
        let expected = if name.starts_with("true_") { "proved" } else { "refuted" };
        let is_open = open.contains(&name) && entry["verdict"] == "unknown";
        assert!(is_open || entry["verdict"] == expected, "{entry}");
    }
}

#[test]
fn each_claim_has_the_verdict_in_its_name() {
    expect_verdicts(include_str!("numerals.lnd"), &[]);
}

#[test]
fn forty_claims_of_which_half_are_false() {
    expect_verdicts(include_str!("forty.lnd"), &["true_choose_out"]);
}

#[test]
fn claims_that_need_cases_or_induction() {
    expect_verdicts(include_str!("induction.lnd"), &[]);
}

#[test]
fn claims_that_need_the_stability_of_an_unknown_function() {
    expect_verdicts(include_str!("unknowns.lnd"), &[]);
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
fn a_comparison_of_long_closed_computations_is_run() {
    let text = "import streams  claim back : both unmerge (merge eq) 1 1 == tt";
    check("a.lnd", text, &["--timeout", "600"]).expect_status(0);
}
