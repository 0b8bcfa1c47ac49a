//! Random tables, events and sets of events.

use certify::core::{Models, Ocds, Program, Statement, Testing};
use fastrand::Rng;
use serde_json::Value;

use super::correspondence::{Correspondence, tuples};
use super::{graphs, parse_type, read, report, states, terms, texts, truth, word};
use crate::model::biorder::Biorder;

const TESTINGS: [Testing; 2] = [Testing::May, Testing::Must];

/// The types of the patterns, and that of the result.
const SHAPES: [(&[&str], &str); 7] = [
    (&["o", "o", "o"], "o"),
    (&["bool"], "o"),
    (&["bool"], "bool"),
    (&["bool", "o"], "o -> o"),
    (&["bool", "bool"], "o"),
    (&["bool -> o"], "bool"),
    (&["o -> o", "o -> o"], "o"),
];

fn function_type(parameters: &[&str], result: &str) -> String {
    parameters.iter().map(|it| format!("({it}) -> ")).collect::<String>() + result
}

fn biorder(ty: &str) -> std::sync::Arc<Biorder> {
    let (types, ty) = parse_type(ty);
    Biorder::of(&types, ty).unwrap()
}

/// Checks every verdict, and that both verdicts are common.
fn assert_true_verdicts(program: &Program, report: &Value) {
    let mut proved = 0;
    for (claim, entry) in program.claims.iter().zip(report["claims"].as_array().unwrap()) {
        let holds = truth::holds(program, claim).unwrap();
        assert_eq!(entry["verdict"], if holds { "proved" } else { "refuted" }, "{entry}");
        proved += usize::from(holds);
    }
    assert!(0 < proved && proved < program.claims.len(), "{proved} proved");
}

/// Stable functions with up to two results changed, each with a claim and a query.
fn random_tables((parameters, result): (&[&str], &str), testing: Testing) -> String {
    let ty = function_type(parameters, result);
    let (functions, codomain, results) = (biorder(&ty), biorder(result), terms(result, testing));
    let patterns: Vec<_> = parameters.iter().map(|it| terms(it, testing)).collect();
    let arguments = tuples(patterns.iter().map(|it| &it[..]));
    let table = |seed| {
        let mut rng = Rng::with_seed(seed);
        let function = rng.choice(&functions.elements).unwrap();
        let chunks = function.chunks(function.len() / arguments.len());
        let mut values: Vec<_> = chunks.map(|it| codomain.place(it)).collect();
        for _ in 0..rng.usize(..3) {
            values[rng.usize(..arguments.len())] = rng.usize(..results.len());
        }
        let default = values[rng.usize(..values.len())];
        let rows = arguments.iter().zip(&values).filter(|it| *it.1 != default);
        let rows = rows.map(|(argument, &value)| {
            let argument: Vec<_> = argument.iter().map(|it| format!("({it})")).collect();
            format!("| {} => {}\n", argument.join(", "), results[value])
        });
        let (rows, rest) = (rows.collect::<String>(), vec!["_"; parameters.len()].join(", "));
        let (mode, default) = (word(testing), &results[default]);
        format!(
            "table t{seed} : {ty} :=\n{rows}| {rest} => {default}\n\
             claim c{seed} : {mode} stable t{seed}\nshow s{seed} : {mode} term t{seed}\n"
        )
    };
    crate::seeds(24).map(table).collect()
}

#[test]
fn a_table_is_stable_and_has_a_term_exactly_if_it_is_an_element() {
    for (shape, testing) in SHAPES.into_iter().flat_map(|it| TESTINGS.map(|t| (it, t))) {
        let source = random_tables(shape, testing);
        let (program, report) = (read(&source), report(&source));
        assert_true_verdicts(&program, &report);
        let domains: Vec<_> = shape.0.iter().map(|it| biorder(it)).collect();
        let arguments = tuples(domains.iter().map(|it| &it.elements[..]));
        for (place, table) in program.tables.iter().enumerate() {
            let (claim, show) = (&report["claims"][place], &report["shows"][place]);
            assert_eq!(claim["verdict"], show["verdict"]);
            let Some(term) = show["terms"][0]["term"].as_str() else {
                assert_eq!(claim["verdict"], "refuted");
                assert!(claim["instability"][0]["points"].is_array());
                continue;
            };
            let graph = truth::graph(&program, table, testing).unwrap();
            let ty = function_type(shape.0, shape.1);
            assert_eq!(graphs(&[term.to_owned()], &ty, testing)[0], graph, "{term}");
            let is_bottom = |graph: &[bool]| !graph.contains(&false);
            let is_strict = |&index: &usize| {
                let mut rows = arguments.iter().zip(graph.chunks(graph.len() / arguments.len()));
                rows.all(|(argument, result)| !is_bottom(argument[index - 1]) || is_bottom(result))
            };
            let indices: Vec<_> = (1..=shape.0.len()).filter(is_strict).collect();
            assert_eq!(claim["stability"][0]["indices"], Value::from(indices));
        }
    }
}

/// The types of the arguments of a function to `o`, each with those of its own arguments.
const ARGUMENTS: [&[&[&str]]; 4] =
    [&[&["bool"]], &[&["o", "o"], &["o", "o"]], &[&["bool"], &[], &[]], &[&["bool -> o"], &[]]];

fn total_terms(ty: &str, testing: Testing) -> Vec<String> {
    let (types, id) = parse_type(ty);
    let views = Correspondence::of(&types, id).unwrap();
    let all = terms(ty, testing).into_iter().zip(&views.biorder.elements);
    let total = all.filter(|it| states::is_total(&views.model.ocds, &views.strat(it.1)));
    total.map(|it| format!("({})", it.0)).chain(["_".to_owned()]).collect()
}

fn random_cell(totals: &[Vec<String>], rng: &mut Rng) -> String {
    let entries: Vec<_> = totals.iter().map(|it| &*it[rng.usize(..it.len())]).collect();
    if entries.is_empty() { String::new() } else { format!("at {}", entries.join(", ")) }
}

#[test]
fn events_and_their_lengths() {
    let mut longest = 0;
    for (arguments, testing) in ARGUMENTS.into_iter().flat_map(|it| TESTINGS.map(|t| (it, t))) {
        let parameters: Vec<_> = arguments.iter().map(|it| function_type(it, "o")).collect();
        let parameters: Vec<_> = parameters.iter().map(String::as_str).collect();
        let totals = |types: &[&str]| types.iter().map(|it| total_terms(it, testing)).collect();
        let own: Vec<_> = totals(&parameters);
        let asked: Vec<Vec<_>> = arguments.iter().map(|it| totals(it)).collect();
        let ty = function_type(&parameters, "o");
        let elements = terms(&ty, testing);
        let claim = |seed| {
            let mut rng = Rng::with_seed(seed);
            let (term, cell) = (rng.choice(&elements).unwrap(), random_cell(&own, &mut rng));
            let answer = match rng.usize(..=asked.len()) {
                0 => "fails".to_owned(),
                position => {
                    format!("asks {position} {}", random_cell(&asked[position - 1], &mut rng))
                }
            };
            format!("claim c{seed} : {} event ({term} : {ty}) {cell} {answer}\n", word(testing))
        };
        let source: String = crate::seeds(100).map(claim).collect();
        let (program, report) = (read(&source), report(&source));
        assert_true_verdicts(&program, &report);
        for (place, claim) in program.claims.iter().enumerate() {
            let length = truth::length(&program, &claim.statement, testing).unwrap();
            let shown = report["claims"][place]["length"].as_str();
            assert_eq!(shown.map(|it| it.parse().unwrap()), length, "{}", claim.name);
            longest = longest.max(length.unwrap_or(0));
        }
    }
    assert!(longest >= 2);
}

#[test]
fn the_events_shown_read_back_as_the_least_of_the_algorithm() {
    for (ty, testing) in [("(bool -> o) -> bool", Testing::May), ("bool -> bool", Testing::Must)] {
        let (types, id) = parse_type(ty);
        let (views, mode) = (Correspondence::of(&types, id).unwrap(), word(testing));
        let terms: Vec<_> = terms(ty, testing).iter().map(|it| format!("({it} : {ty})")).collect();
        let show = |(term, place)| format!("show s{place} : {mode} algorithm {term}\n");
        let report = report(&terms.iter().zip(0..).map(show).collect::<String>());
        for (place, function) in views.biorder.elements.iter().enumerate() {
            let (algorithm, ocds) = (views.strat(function), &views.model.ocds);
            let below =
                |event| algorithm.iter().filter(|&&it| ocds.event_is_below(it, event)).count();
            let events = texts(&report["shows"][place]["algorithms"][0]["events"]);
            assert_eq!(events.len(), algorithm.iter().filter(|&&it| below(it) == 1).count());
            for event in events {
                let program = read(&format!("claim c : {mode} event {} {event}", terms[place]));
                assert_eq!(truth::holds(&program, &program.claims[0]), Some(true), "{event}");
            }
        }
    }
}

/// Four cells and three values, with orders and an enabling that respect their numbering.
pub fn random_structure(rng: &mut Rng) -> String {
    let mut text = "| cells 0, 1, 2, 3 | values 0, 1, 2 | fill 0, 1, 2, 3 with 0, 1, 2".to_owned();
    text += &format!(" | initial 0, {} | values {} < 2", rng.u8(..4), rng.u8(..2));
    for _ in 0..rng.usize(2..6) {
        let from = rng.u8(..3);
        let to = rng.u8(from + 1..4);
        text += &format!(" | cells {from} < {to} | ({from}, {}) enables {to}", rng.u8(..3));
    }
    text
}

pub fn random_state_claim(structure: &str, rng: &mut Rng) -> String {
    let mut set = || {
        let events = (0..rng.usize(..4)).map(|_| {
            let value = ["0", "1", "2", "fails"][rng.usize(..4)];
            format!("({}, {value})", rng.u8(..4) * rng.u8(..2))
        });
        let events = events.collect::<Vec<_>>().join(", ");
        format!("{} {{{events}}}", if rng.u8(..4) == 0 { "" } else { "up" })
    };
    let (first, second) = (set(), set());
    match rng.choice(["state", "total", "complete", ""]).unwrap() {
        "" => format!("{first} below {second} in {structure}"),
        word => format!("{word} {first} in {structure}"),
    }
}

#[test]
fn claims_about_structures() {
    let item = |seed| {
        let (mut rng, name) = (Rng::with_seed(seed), format!("S{seed}"));
        let (structure, claim) = (random_structure(&mut rng), random_state_claim(&name, &mut rng));
        format!("structure {name} := {structure}\nclaim c{seed} : {claim}\n")
    };
    let source: String = crate::seeds(400).map(item).collect();
    let (program, report) = (read(&source), report(&source));
    assert_true_verdicts(&program, &report);
    for entry in report["claims"].as_array().unwrap() {
        assert_eq!(entry["fault"].is_string(), entry["verdict"] == "refuted", "{entry}");
    }
}

fn state_count(declarations: &str, expression: &str) -> usize {
    let source = format!("{declarations} structure S := {expression} claim c : state {{}} in S");
    let program = read(&source);
    assert!(matches!(program.claims[0].statement, Statement::State { structure: 0, .. }));
    states::all(&Ocds::declared(&program.structures[0]).unwrap()).len()
}

#[test]
fn constructions_have_the_states_that_the_paper_gives_them() {
    for seed in crate::seeds(10) {
        let declaration = format!("structure A := {}", random_structure(&mut Rng::with_seed(seed)));
        let count = |expression| state_count(&declaration, expression);
        assert_eq!(count("lift A"), count("A") + 1);
        assert_eq!(count("(o => o) * A"), 3 * count("A"));
    }
    let booleans = "structure B := | cells c | values tt, ff | initial c | fill c with tt, ff";
    for (expression, ty) in [
        ("o * o => o", "bool"),
        ("B => B", "bool -> bool"),
        ("(B => o) => o", "(bool -> o) -> o"),
        ("B * B => o", "bool -> bool -> o"),
    ] {
        let (types, id) = parse_type(ty);
        let size = biorder(ty).elements.len();
        assert_eq!(state_count(booleans, expression), size, "{expression}");
        assert_eq!(states::all(&Models::default().of(&types, id).unwrap().ocds).len(), size);
    }
}
