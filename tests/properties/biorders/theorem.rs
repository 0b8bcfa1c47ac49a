//! The paper's theorem: the states of a type's structure are its monotone stable functions.

use std::collections::BTreeSet;

use super::correspondence::Correspondence;
use super::{graphs, parse_type, report, states};
use certify::core::Testing;

const TYPES: [&str; 12] = [
    "o",
    "o -> o",
    "bool",
    "bool -> o",
    "(o -> o) -> o -> o",
    "(bool -> o) -> o",
    "((bool -> o) -> o) -> o",
    "(o -> o) -> (o -> o) -> o",
    "(o -> bool) -> o",
    "(bool -> o) -> bool",
    "bool -> bool",
    "bool -> bool -> o",
];

fn views(ty: &str) -> Correspondence {
    let (types, ty) = parse_type(ty);
    Correspondence::of(&types, ty).unwrap()
}

#[test]
fn fun_and_strat_are_inverse() {
    for ty in TYPES {
        let views = views(ty);
        let (ocds, functions) = (&views.model.ocds, &views.biorder.elements);
        let algorithms = states::all(ocds);
        assert_eq!(BTreeSet::from_iter(&algorithms).len(), functions.len(), "{ty}");
        for algorithm in &algorithms {
            let function = views.fun(algorithm);
            assert!(states::is_state(ocds, algorithm) && functions.contains(&function), "{ty}");
            assert_eq!(views.strat(&function), *algorithm, "{ty}");
        }
        for function in functions {
            let algorithm = views.strat(function);
            assert!(algorithms.contains(&algorithm), "{ty}");
            assert_eq!(views.fun(&algorithm), *function, "{ty}");
        }
    }
}

#[test]
fn fun_preserves_and_reflects_both_orders() {
    for ty in TYPES {
        let views = views(ty);
        let (ocds, biorder) = (&views.model.ocds, &views.biorder);
        let algorithms = states::all(ocds);
        let functions: Vec<_> = algorithms.iter().map(|it| biorder.place(&views.fun(it))).collect();
        for (x, &f) in algorithms.iter().zip(&functions) {
            for (y, &g) in algorithms.iter().zip(&functions) {
                assert_eq!(x.is_subset(y), biorder.is_extensionally_below(f, g), "{ty}");
                let is_below = states::is_stably_below(ocds, x, y);
                assert_eq!(is_below, biorder.is_stably_below(f, g), "{ty}");
            }
        }
    }
}

#[test]
fn an_algorithm_can_be_a_choice_in_two_ways() {
    let report = report(
        "def t00 (x0 x1 : bool) : bool := if x0 then (if x1 then tt else tt) else (if x1 then ff else ff)
         def t01 (x0 x1 : bool) : bool := if x0 then x1 else x1
         def t10 (x0 x1 : bool) : bool := if x1 then x0 else x0
         def t11 (x0 x1 : bool) : bool := if x1 then (if x0 then tt else tt) else (if x0 then ff else ff)
         show crossed : both algorithm t01 + t10   show straight : both algorithm t00 + t11
         show a : may algorithm t00   show b : may algorithm t01
         show c : may algorithm t10   show d : may algorithm t11",
    );
    let events = |show: usize, testing: usize| {
        BTreeSet::from_iter(super::texts(&report["shows"][show]["algorithms"][testing]["events"]))
    };
    for testing in 0..2 {
        assert_eq!(events(0, testing), events(1, testing));
        assert_eq!(events(0, testing).len(), 8);
    }
    assert_eq!(BTreeSet::from_iter((2..6).map(|show| events(show, 0))).len(), 4);
}

#[test]
fn the_algorithm_of_a_choice_is_the_union() {
    for ty in ["(bool -> o) -> o", "bool -> o -> o"] {
        let (views, terms) = (views(ty), super::terms(ty, Testing::May));
        let algorithms: Vec<_> = views.biorder.elements.iter().map(|it| views.strat(it)).collect();
        for (left, x) in terms.iter().zip(&algorithms) {
            let sums: Vec<_> = terms.iter().map(|it| format!("({left}) + ({it})")).collect();
            for (sum, y) in graphs(&sums, ty, Testing::May).iter().zip(&algorithms) {
                assert_eq!(views.strat(sum), x | y, "{ty}");
            }
        }
    }
}
