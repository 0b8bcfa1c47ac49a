//! `show … domain` and `show … denotation`.

use std::collections::BTreeSet;

use certify::core::{Models, Testing};
use fastrand::Rng;

use super::{graphs, parse_type, report, states, terms, texts, word};
use crate::KNOWN_SIZES;
use crate::model::biorder::Biorder;

fn sizes(types: &[&str]) -> Vec<u64> {
    let shows = types.iter().zip(0..).map(|(ty, place)| format!("show d{place} : domain {ty}\n"));
    let report = report(&shows.collect::<String>());
    (0..types.len()).map(|it| report["shows"][it]["size"].as_u64().unwrap()).collect()
}

#[test]
fn the_known_sizes() {
    assert_eq!(sizes(&KNOWN_SIZES.map(|it| it.0)), KNOWN_SIZES.map(|it| it.1));
}

#[test]
fn larger_sizes_agree_with_both_enumerations() {
    let types = [
        "(o -> o) -> (o -> o) -> bool",
        "(o -> bool) -> o -> o",
        "bool -> o -> bool",
        "(o -> bool) -> bool",
    ];
    for (written, size) in types.iter().zip(sizes(&types)) {
        let (types, ty) = parse_type(written);
        let model = Models::default().of(&types, ty).unwrap();
        assert_eq!(states::all(&model.ocds).len() as u64, size, "{written}");
        let functions = Biorder::of(&types, ty).unwrap().elements.len();
        assert_eq!(functions as u64, size, "{written}");
    }
}

#[test]
fn a_first_order_type_has_an_element_for_each_set_of_arguments_and_err() {
    assert_eq!(sizes(&[&("o -> ".repeat(10) + "o")]), [(1 << 10) + 1]);
}

fn covers(size: usize, is_below: impl Fn(usize, usize) -> bool) -> BTreeSet<(usize, usize)> {
    let pairs = (0..size).flat_map(|x| (0..size).map(move |y| (x, y)));
    let strict: BTreeSet<_> = pairs.filter(|&(x, y)| x != y && is_below(x, y)).collect();
    let is_tight = |&&(x, y): &&(usize, usize)| {
        !(0..size).any(|z| strict.contains(&(x, z)) && strict.contains(&(z, y)))
    };
    strict.iter().filter(is_tight).copied().collect()
}

#[test]
fn the_listed_terms_and_diagrams_are_the_biorder() {
    for ty in ["bool", "(bool -> o) -> o", "(o -> o) -> bool", "bool -> bool"] {
        let shown = &report(&format!("show all : domain {ty}"))["shows"][0];
        let (types, id) = parse_type(ty);
        let biorder = Biorder::of(&types, id).unwrap();
        let denoted = graphs(&texts(&shown["elements"]), ty, Testing::May);
        let places: Vec<_> = denoted.iter().map(|it| biorder.place(it)).collect();
        let size = biorder.elements.len();
        assert_eq!((places.len(), BTreeSet::from_iter(&places).len()), (size, size));
        let diagram =
            |order: &str| serde_json::from_value::<BTreeSet<_>>(shown[order].clone()).unwrap();
        let extensional = covers(size, |x, y| biorder.is_extensionally_below(places[x], places[y]));
        assert_eq!(diagram("extensional"), extensional, "{ty}");
        let stable = covers(size, |x, y| biorder.is_stably_below(places[x], places[y]));
        assert_eq!(diagram("stable"), stable, "{ty}");
    }
}

#[test]
fn a_denotation_is_shown_as_a_term_for_the_same_element() {
    let ty = "bool -> bool";
    let elements = terms(ty, Testing::May);
    for testing in [Testing::May, Testing::Must] {
        let composite = |seed| {
            let mut rng = Rng::with_seed(seed);
            let [f, g, h] = [(); 3].map(|()| format!("({} : {ty})", elements[rng.usize(..88)]));
            format!("(fun x => {f} ({g} x)) + {h}")
        };
        let given: Vec<_> = crate::seeds(40).map(composite).collect();
        let show = |(term, place)| format!("show s{place} : {} denotation {term}\n", word(testing));
        let report = report(&given.iter().zip(0..).map(show).collect::<String>());
        let shown = (0..given.len()).map(|it| report["shows"][it]["terms"][0]["term"].as_str());
        let shown: Vec<_> = shown.map(|term| term.unwrap().to_owned()).collect();
        assert_eq!(graphs(&shown, ty, testing), graphs(&given, ty, testing));
    }
}
