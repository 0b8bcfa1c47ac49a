//! Events and algorithms at types with `N`.

use serde_json::Value;

use crate::command::{Folder, check};

const DEFINITIONS: &str =
    concat!(include_str!("../kernel/walks.lnd"), "def num (n : N) : nat := give n\n");

fn report(items: &str, options: &[&str], status: i32) -> Value {
    let options = [&["--json", "--timeout=600"], options].concat();
    check("a.lnd", &format!("{DEFINITIONS}{items}"), &options).expect_status(status).json()
}

#[test]
fn lengths_are_the_same_from_the_certificate() {
    let cases = [
        (": must event walk 2 at first 7 asks 1 at 7, _", "5"),
        (": must event walk 0 at all asks 1 at 500, _", "500"),
        (": bounded must event fun f => f 1 (walk 3 f) at all fails", "ω"),
        (": must event fun f => walk 0 f + f 4 div at all fails", "1"),
        (": must event give (give (give (walk 1))) at give (give (give all)) fails", "ω+3"),
        (": must event give (fun n x => eq n 2 div x) at stroll fails", "3"),
        (": must event fun b g => b (g all) err at tt, stroll asks 2 at all", "ω"),
        (": both event fun (x : nat) k => x (fun n => k (suc n)) at choose, _ asks 2 at 17", "1"),
        (
            "(n : N) : must event fun g => choose (fun m => g (first m)) at stroll asks 1 at first n",
            "n",
        ),
        (
            "(n : N) : must event fun (f g : U) => fix (fun F m => f m (g m (F (suc m)))) 0 \
             at first (suc n), first n asks 2 at n, _",
            "2·n+1",
        ),
    ];
    let claims = cases.iter().enumerate().map(|(at, it)| format!("claim c{at} {}\n", it.0));
    let folder = Folder::with(&[("a.lnd", DEFINITIONS.to_owned() + &claims.collect::<String>())]);
    folder.write("a.cert", folder.run(&["a.lnd", "--timeout=600"]).expect_status(0).output);
    let verified = folder.run(&["verify", "a.cert", "--json"]).expect_status(0).json();
    for (at, (claim, length)) in cases.into_iter().enumerate() {
        assert_eq!(verified["claims"][at]["length"], length, "{claim}");
    }
}

#[test]
fn an_event_whose_proof_is_not_found_has_no_length() {
    let claim =
        "claim c : must event fun (f : U) => fix (fun F n => f n (F (suc (suc n)))) 0 at all fails";
    let entry = &report(claim, &[], 0)["claims"][0];
    assert!(entry["length"].is_null() && entry["proofs"][0]["length"].is_null(), "{entry}");
}

#[test]
fn a_false_family_is_refuted_at_an_instance() {
    let claims = "
        claim late (n : N) : must event walk 0 at first 3 asks 1 at n, _
        claim early (n : N) : not must event walk 0 at first n asks 1 at 5, _
        claim finite (n : N) : must event fun (x : bool) => x (eq n 2 div err) err at tt fails";
    let report = report(claims, &[], 1);
    let values = [0, 1, 2].map(|at| &report["claims"][at]["instance"][0]["value"]);
    assert_eq!(values, ["4", "5", "0"]);
}

#[test]
fn a_state_that_can_fail_is_bad_input() {
    for claim in [
        ": must event stroll at (fun n x => eq n 9 div x) fails",
        ": must event give all at walk 0 fails",
        ": may event give all at _ asks 1 at first 2",
        "(m : N) : must event stroll at (fun n x => eq m 2 div x) fails",
    ] {
        let outcome = check("a.lnd", &format!("{DEFINITIONS} claim c {claim}"), &[]);
        assert!(outcome.expect_status(2).errors.contains("must denote a total state"), "{claim}");
    }
}

#[test]
fn an_unknown_event_says_why() {
    let report = report("claim c : must event give (walk 0) at give all asks 1 at stroll", &[], 3);
    assert!(report["claims"][0]["reason"].as_str().unwrap().contains("not flat"));
}

#[test]
fn the_depth_bounds_a_listing_with_no_family() {
    let query = "show s : must algorithm fun (f : U) => fix (fun F n => f n (F (suc (suc n)))) 0";
    for (option, depth) in [("--depth=0", 0), ("--depth=2", 2)] {
        let listing = &report(query, &[option], 0)["shows"][0]["listings"][0];
        assert_eq!(listing["events"].as_array().unwrap().len(), depth + 1);
        assert_eq!((&listing["depth"], &listing["total"]), (&depth.into(), &"no".into()));
        assert_eq!(listing["finitely_safe"], "undetermined");
    }
}

#[test]
fn a_listed_event_checks_when_pasted_back() {
    for term in
        ["walk 1", "num", "give all", "fun (x : nat) (k : N -> o) => x (fun n => k (suc n))"]
    {
        let shown = report(&format!("show s : must algorithm {term}"), &[], 0);
        let events = shown["shows"][0]["listings"][0]["events"].as_array().unwrap();
        let claims = events.iter().enumerate().map(|(at, event)| {
            let event = event.as_str().unwrap().trim_start_matches("for each i:");
            format!("claim c{at} (i : N) : must event ({term}) {event}\n")
        });
        assert!(!events.is_empty());
        report(&claims.collect::<String>(), &[], 0);
    }
}

#[test]
fn a_term_of_finite_type_may_choose_and_count() {
    let query = "show s : both denotation fun (x y : o) => choose (fun n => eq (suc n) 3 x y)";
    let terms = &report(query, &[], 0)["shows"][0]["terms"];
    assert_eq!([&terms[0]["term"], &terms[1]["term"]], ["tt + ff"; 2]);
}
