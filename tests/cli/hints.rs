//! Invariants, ranks and lemmas.

use crate::command::{Folder, check};
use crate::numerals::CASE;

const MANUAL: &str = include_str!("../../docs/hints.md");

const DEFINITIONS: &str = "
def hop (a b : N) : o := eq a b err (hop (suc (suc a)) b)
def down (a b : N) : o := case a err (fun c => down c (suc b))
def up (a : N) (k : N -> o) : o := k a + up (suc a) k
";

fn source(claims: &str) -> String {
    format!("{CASE}{DEFINITIONS}{claims}")
}

/// The sources in the manual, each with the report that follows it, if one does.
fn examples() -> Vec<(&'static str, Option<&'static str>)> {
    let blocks: Vec<&str> = MANUAL.split("```").skip(1).step_by(2).collect();
    let report = |at: usize| blocks.get(at + 1).and_then(|it| it.strip_prefix("text\n"));
    let each = blocks.iter().enumerate();
    each.filter_map(|(at, it)| Some((it.strip_prefix("lnd\n")?, report(at)))).collect()
}

#[test]
fn the_examples_of_the_manual_do_as_it_says() {
    assert!(examples().len() >= 5);
    for (source, report) in examples() {
        let outcome = check("a.lnd", source, &["--timeout", "600"]);
        let words = |text: &str| text.split_whitespace().collect::<Vec<_>>().join(" ");
        match report {
            Some(report) => {
                assert!(words(&outcome.output).contains(&words(report)), "{}", outcome.output)
            }
            None => drop(outcome.expect_status(0)),
        }
    }
}

#[test]
fn without_its_hint_the_first_example_is_unknown_and_says_what_would_help() {
    let (source, _) = examples()[0].0.split_once("\n  by ").unwrap();
    let output = check("a.lnd", source, &["--timeout", "600"]).expect_status(3).output;
    assert!(output.contains("no rank falls around the goal `err <= trade ?0 ?1`"), "{output}");
    assert!(output.contains("`by rank trade gold silver : …` would help"), "{output}");
}

#[test]
fn a_wrong_hint_is_reported_where_it_fails() {
    let claims = "
claim at_the_start (n : N) : must converge down n 1 by invariant down a b : b == 2*k for some k
claim at_a_call (n : N) : must converge down n 0 by invariant down a b : a <= n and a + 2*b == n
claim in_no_case (n : N) : must converge down n 0 by invariant down a b : b == 0 or b = 1
claim rises (n : N) : must converge down n 0 by rank down a b : a + 2*b
claim below_zero (n : N) : must converge down n 0 by rank down a b : 5 - b
claim in_order (n : N) : must converge down n 0 by rank down a b : b, a
claim relational (n : N) : must down n 0 == down n 1 by invariant down a b, down c d : b > d";
    let outcome = check("a.lnd", &source(claims), &["--timeout", "600"]);
    insta::assert_snapshot!(outcome.expect_status(3).output);
}

#[test]
fn hints_that_hold_but_say_too_little_are_reported() {
    let claims = "
def sevens (n r : N) : o :=
  case n (eq r 1000 div err) (fun m => sevens m (suc (suc (suc (suc (suc (suc (suc r))))))))
claim weak (n : N) : must converge sevens n 0 by invariant sevens m r : m <= n and r >= 0
claim cites (n : N) : must converge sevens n 7 by lemma weak";
    let output = check("a.lnd", &source(claims), &["--timeout", "600"]);
    let output = output.expect_status(3).output;
    assert!(
        output.contains("too weak: they allow the call with n = 1, m = 0, r = 1000"),
        "{output}"
    );
    assert!(output.contains("its lemma `weak` is not proved"), "{output}");
}

#[test]
fn a_hint_neither_proves_a_false_claim_nor_hides_its_refutation() {
    let claims = "
claim odd (n : N) : must converge hop 0 n by invariant hop a b : b == a + 2*k for some k
claim endless : must converge up 0 (fun n => err) by rank up a : 100 - a
claim cites (n : N) : must converge hop 0 n + err by lemma odd
claim absurd : must converge hop 0 1 by invariant hop a : a < a";
    let report = check("a.lnd", &source(claims), &["--json", "--timeout", "600"]).json();
    for entry in report["claims"].as_array().unwrap() {
        assert_eq!(entry["verdict"], "refuted", "{entry}");
    }
}

#[test]
fn lemmas_rewrite_either_side_up_to_equal_numerals() {
    let claims = "
def away (a b : N) : o := eq a b err (away (suc (suc (suc (suc (suc (suc (suc a))))))) b)
claim misses (n : N) : not may converge away n (suc n)
claim ignores (a b : N) : both down a b == down a 0
claim on_the_left (m n : N) : not may converge eq (suc m) n (away m n) (pred n (fun l => away l n))
  by lemma misses
claim in_a_chain (a b c : N) : both down a b == down a c by lemma ignores, misses";
    check("a.lnd", &source(claims), &["--timeout", "600"]).expect_status(0);
}

#[test]
fn hints_are_no_part_of_a_statement_and_threads_change_no_byte() {
    let hinted = examples().into_iter().map(|it| it.0).find(|it| it.contains("by lemma")).unwrap();
    let plain: Vec<&str> = hinted.lines().filter(|it| !it.starts_with("  by ")).collect();
    let folder = Folder::with(&[("hinted.lnd", hinted), ("plain.lnd", &plain.join("\n"))]);
    let [one, several] = ["-j1", "-j4"]
        .map(|jobs| folder.run(&["hinted.lnd", jobs, "--timeout", "600"]).expect_status(0).output);
    assert!(one == several);
    folder.write("a.cert", one);
    folder.run(&["verify", "a.cert", "--source", "plain.lnd"]).expect_status(0);
    folder.run(&["check", "hinted.lnd", "--only", "same", "--timeout", "600"]).expect_status(0);
}

#[test]
fn its_words_are_not_reserved() {
    let text = "def rank (lemma some : N) : o := pred lemma (fun for => rank for some) + err
                claim invariant (or and : N) : may converge rank or and by rank rank for some : for + or + and";
    check("a.lnd", text, &[]).expect_status(0);
}

#[test]
fn bad_hints() {
    let syntax = "
claim a : must converge down 1 2 by induction down
claim b : must converge down 1 2 by rank down x y : x * y
claim c : must converge down 1 2 by invariant down x y : x == 2*k
claim d : must converge down 1 2 by invariant down x y : x == 2*j + 3*k for some j k
claim e : must converge down 1 2 by invariant down x x : x
claim f : must converge down 1 2 by invariant down x : x
claim g : must converge down 1 2 by rank down x : 99999999999 * 99999999999 * x
claim h : must converge down 1 2 by invariant down x : x != 1 != x != 2 != x != 3 != x != 4";
    let names = "
claim a : must converge down 1 2 by lemma b, a, c1
claim b : not must err <= down 1 2 by rank down x : x
claim c : must converge down 1 2 by rank dawn x : x by rank case n : n by lemma b
claim d : may converge up 0 (fun n => err) by rank up a k : k by rank up a, up b : a";
    let errors = [syntax, names].map(|it| check("a.lnd", &source(it), &[]).expect_status(2).errors);
    insta::assert_snapshot!(errors.concat());
}
