//! What valid schemes mean, and how their paths are shown.

use serde_json::json;

use crate::command::{Folder, check};

fn scheme(rules: &str, automaton: &str) -> String {
    format!("%BEGING {rules} %ENDG {automaton}")
}

#[test]
fn the_corners_of_the_format() {
    let ranks = "%BEGINR a -> 1. c -> 0. %ENDR %BEGINATA";
    let cases = [
        ("S -> a (a c).", "%BEGINA q a -> top. %ENDA".to_owned(), 0),
        ("S -> c.", "%BEGINA top a -> q. %ENDA".to_owned(), 0),
        ("S -> a (a c).", format!("{ranks} q a -> (1, top). %ENDATA"), 0),
        ("S = a Spin. Spin = Spin.", "%BEGINA q a -> r. %ENDA".to_owned(), 0),
        ("S -> F c. F -> a.", "%BEGINA q a -> q. q a -> q. q c -> . %ENDA".to_owned(), 0),
        ("S -> F c. F a -> a.", "%BEGINA q c -> . %ENDA".to_owned(), 0),
        ("S -> (_fun x -> (_fun x -> x) c) d.", "%BEGINA q c -> . %ENDA".to_owned(), 0),
        ("S -> unknown c c.", "%BEGINA q c -> . %ENDA".to_owned(), 1),
        ("S -> a c.", format!("{ranks} q a -> (1, q) /\\ ((1, r)). q c -> true. %ENDATA"), 1),
        ("S -> a c.", format!("{ranks} q a -> true /\\ false. %ENDATA"), 1),
        ("S -> a c.", format!("{ranks} q a -> (true). %ENDATA"), 0),
    ];
    for (rules, automaton, status) in cases {
        let text = scheme(rules, &automaton);
        assert_eq!(check("a.hrs", &text, &[]).status, status, "{text}");
    }
}

/// `action` repeated 2^`levels` times, and then `end`.
fn doubled(levels: usize, action: &str, end: &str) -> String {
    let rule = |level| format!("F{level} f x -> F{0} (F{0} f) x. ", level + 1);
    let rules: String = (0..levels).map(rule).collect();
    format!(
        "S -> a (G {action}). G f -> H (F0 f) ({end}). H f x -> f x. {rules} F{levels} f x -> f x."
    )
}

/// The report for a scheme where only `c` is rejected.
fn path(rules: &str) -> String {
    let text = scheme(rules, "%BEGINA even a -> odd. odd a -> even. %ENDA");
    check("a.hrs", &text, &[]).expect_status(1).output
}

/// `F0` applies a function on trees 2^`levels` times, by as many levels of second order.
fn squared(levels: usize) -> String {
    let rule = |level| format!("F{level} f x -> F{} (Twice f) x. ", level + 1);
    let rules: String = (0..levels).map(rule).collect();
    format!("{rules} F{levels} f x -> f x. Twice f x -> f (f x). Skip x -> x.")
}

#[test]
fn verify_recovers_the_path_when_it_has_the_source() {
    let text = scheme("S -> a (a c).", "%BEGINA q a -> q. %ENDA");
    let folder = Folder::with(&[("a.hrs", text)]);
    folder.write("a.cert", folder.run(&["a.hrs"]).output);
    let report = folder.run(&["verify", "a.cert", "--source", "a.hrs", "--json"]).json();
    let step = json!({"state": "q", "symbol": "a", "child": 1});
    let failure = json!({"state": "q", "symbol": "c"});
    let expected = json!({"nodes": [step, step], "complete": true, "failures": [failure]});
    assert_eq!(report["claims"][0]["path"], expected);
}

#[test]
fn a_long_path_is_shortened() {
    insta::assert_snapshot!(path(&format!("S -> F0 a c. {}", squared(8))));
}

#[test]
fn a_huge_path_shows_its_start_and_its_failure() {
    insta::assert_snapshot!(path(&format!("S -> F0 a c. {}", squared(100))));
}

#[test]
fn a_huge_silent_run_does_not_hide_a_short_path() {
    let at_the_end = doubled(100, "Skip", "c") + " Skip x -> x.";
    let in_the_middle = format!("S -> a (F0 Skip (a (a c))). {}", squared(100));
    insta::assert_snapshot!(path(&at_the_end) + &path(&in_the_middle));
}
