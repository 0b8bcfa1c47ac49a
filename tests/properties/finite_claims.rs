//! Verdicts on finite claims agree with the brute-force model.

use std::path::Path;

use certify::core::Query;
use certify::input::Input;
use serde_json::Value;

use crate::command::{Folder, check};
use crate::model::{self, biorder::Biorder};
use crate::random_claims::{self, RandomClaim};

fn parse(text: &str) -> Input {
    Input::from_text(Path::new("test.lnd"), text).unwrap_or_else(|error| panic!("{error}"))
}

#[test]
fn the_model_has_the_known_sizes() {
    for (written, size) in crate::KNOWN_SIZES {
        let input = parse(&format!("show it : domain {written}"));
        let Query::Domain(ty) = input.program().shows[0].query else {
            panic!("not a domain");
        };
        let biorder = Biorder::of(&input.program().terms.types, ty).unwrap();
        assert_eq!(biorder.elements.len() as u64, size, "{written}");
    }
}

#[test]
fn verdicts_on_small_terms_agree_with_the_model() {
    agree(crate::seeds(600).map(|seed| random_claims::generate(seed, 12)));
}

#[test]
fn verdicts_on_large_terms_agree_with_the_model() {
    agree(crate::seeds(200).map(|seed| random_claims::generate(seed, 80)));
}

fn agree(claims: impl Iterator<Item = RandomClaim>) {
    let claims: Vec<_> = claims.collect();
    let true_ones = claims.iter().filter(|claim| claim.holds).count();
    assert!((claims.len() / 4..claims.len() * 3 / 4).contains(&true_ones));
    let text = random_claims::file(&claims);
    let report = check("random.lnd", &text, &["--json", "--timeout", "600"]).json();
    let entries = report["claims"].as_array().unwrap();
    assert_eq!(entries.len(), claims.len());
    for (claim, entry) in claims.iter().zip(entries) {
        let expected = if claim.holds { "proved" } else { "refuted" };
        assert_eq!(entry["verdict"], expected, "{}\n{entry}", claim.text);
        if !claim.holds && !claim.text.contains(": not ") {
            let is_inequation = claim.text.contains(" <= ") || claim.text.contains(" == ");
            assert!(!is_inequation || entry["separations"].is_array(), "{entry}");
        }
    }
    let pasted: Vec<_> = entries.iter().flat_map(pasted_back).collect();
    assert!(pasted.len() > claims.len() / 4);
    all_hold(&pasted);
}

/// For each separation in a report: that one side converges with its arguments, and the other does not.
fn pasted_back(entry: &Value) -> Vec<String> {
    let text = |value: &Value| value.as_str().unwrap().to_owned();
    let list = |value: &Value| value.as_array().cloned().unwrap_or_default();
    let statement = text(&entry["statement"]);
    let mut statements = Vec::new();
    for separation in list(&entry["separations"]) {
        let (_, comparison) = split(&statement, ["may ", "must ", "both "]);
        let (left, right) = split(comparison, [" <= ", " == ", " < "]);
        let bind = |it: Value| format!("let {} := {} in ", text(&it["name"]), text(&it["value"]));
        let bindings: String = list(&entry["instance"]).into_iter().map(bind).collect();
        let arguments = list(&separation["arguments"]).into_iter();
        let arguments: String = arguments.map(|it| format!(" ({})", text(&it))).collect();
        for (side, term) in [("left", left), ("right", right)] {
            let negation = if separation["converges"] == side { "" } else { "not" };
            let testing = text(&separation["testing"]);
            statements.push(format!("{negation} {testing} converge {bindings}({term}){arguments}"));
        }
    }
    statements
}

fn split<'a>(text: &'a str, words: [&str; 3]) -> (&'a str, &'a str) {
    words.iter().find_map(|word| text.split_once(word)).unwrap()
}

fn all_hold(statements: &[String]) {
    let claim = |(index, statement)| format!("claim c{index} : {statement}\n");
    let text: String = statements.iter().enumerate().map(claim).collect();
    check("pasted.lnd", &text, &["--timeout", "600"]).expect_status(0);
    let input = parse(&text);
    for (claim, statement) in input.program().claims.iter().zip(statements) {
        assert_ne!(model::holds(input.program(), claim), Some(false), "{statement}");
    }
}

#[test]
fn the_number_of_jobs_does_not_change_the_bytes() {
    let claims: Vec<_> = (0..60).map(|seed| random_claims::generate(seed, 30)).collect();
    let folder = Folder::with(&[("random.lnd", random_claims::file(&claims))]);
    let run = |jobs| folder.run(&["random.lnd", "--timeout", "600", "--jobs", jobs]);
    let alone = run("1").expect_status(1);
    for jobs in ["2", "3", "16"] {
        let together = run(jobs);
        assert!(together.output == alone.output, "--jobs {jobs}");
        assert_eq!(together.errors, alone.errors);
    }
}
