//! Domains, tables, events and algorithms, against states and functions that are enumerated apart.

mod claims;
mod correspondence;
mod domains;
mod mutants;
mod states;
mod theorem;
mod truth;

use std::path::Path;

use certify::core::{Program, Query, Testing, TypeId, Types};
use certify::input::Input;
use serde_json::Value;

use crate::command::check;
use crate::model::Model;
use crate::model::biorder::{Biorder, Graph};

fn read(source: &str) -> Program {
    let input = Input::from_text(Path::new("a.lnd"), source);
    input.unwrap_or_else(|error| panic!("{error}")).program().clone()
}

fn parse_type(ty: &str) -> (Types, TypeId) {
    let program = read(&format!("show all : domain {ty}"));
    let Query::Domain(ty) = program.shows[0].query else { unreachable!() };
    (program.terms.types, ty)
}

fn report(source: &str) -> Value {
    check("a.lnd", source, &["--json", "--timeout=600"]).json()
}

fn texts(list: &Value) -> Vec<String> {
    serde_json::from_value(list.clone()).unwrap()
}

fn word(testing: Testing) -> &'static str {
    match testing {
        Testing::May => "may",
        Testing::Must => "must",
    }
}

/// What the brute-force model makes of each of `terms`.
fn graphs(terms: &[String], ty: &str, testing: Testing) -> Vec<Graph> {
    let show = |(term, place)| format!("show s{place} : may denotation ({term} : {ty})\n");
    let program = read(&terms.iter().zip(0..).map(show).collect::<String>());
    let mut model = Model::new(&program, testing).unwrap();
    let graph = |query| match query {
        Query::Denotation(_, term) => model.denote(term).unwrap(),
        _ => unreachable!(),
    };
    program.shows.iter().map(|it| it.query).map(graph).collect()
}

/// A term for each element of the brute-force biorder, in its order.
fn terms(ty: &str, testing: Testing) -> Vec<String> {
    let mut listed = texts(&report(&format!("show all : domain {ty}"))["shows"][0]["elements"]);
    if testing == Testing::Must {
        let dual =
            |term: &String| term.replace("err", "#").replace("div", "err").replace('#', "div");
        listed = listed.iter().map(dual).collect();
    }
    let (types, id) = parse_type(ty);
    let denoted = graphs(&listed, ty, testing);
    let term =
        |element: &Graph| listed[denoted.iter().position(|it| it == element).unwrap()].clone();
    Biorder::of(&types, id).unwrap().elements.iter().map(term).collect()
}
