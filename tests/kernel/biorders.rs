//! The rules for the model. Each test damages one part of a certificate that the search wrote.

use std::path::Path;
use std::time::Duration;

use certify::certificate::{
    Algorithm, Certificate, DenotationId, Event, Evidence, Instability, Segment, Shown, Tabulation,
    Verdict, Witness,
};
use certify::core::{
    Answer, Claim, Mode, Property, Query, Statement, Structure, StructureFault, Testing, TypeId,
};
use certify::input::Input;
use certify::kernel::Reason::{
    self, Dangling, Incomplete, NotCanonical, NotEnabled, NotEstablished, NotInAlgorithm,
    NotMonotone, NotShortest, NotTotal, Untested, WrongResult, WrongStep, WrongTerm, WrongTesting,
    WrongType, WrongWitness,
};
use certify::{kernel, search};

const DEFINITIONS: &str = "
table either : o -> o -> o := | err, _ => err | _, err => err | _, _ => div
table first : o -> o -> o := | err, _ => err | _, _ => div
table swap : o -> o := | err => div | _ => err
table sniffs : bool -> bool := | err => tt | _ => div
def both_in_turn (x y : bool) : o := if x then (if y then err else err) else div
";

/// The kernel's answer to the certificate of `item`, after `damage`.
fn damaged(item: &str, damage: impl FnOnce(&mut Certificate)) -> Result<(), Reason> {
    let input = Input::from_text(Path::new("model.lnd"), &format!("{DEFINITIONS}{item}"));
    let input = input.unwrap_or_else(|error| panic!("{error}"));
    let mut options = search::Options::default();
    options.timeout = Duration::MAX;
    let mut certificate = search::decide(input.program(), &options);
    assert!(kernel::check(certificate.clone()).is_ok());
    damage(&mut certificate);
    kernel::check(certificate).map(drop).map_err(|it| it.reason)
}

fn evidence(certificate: &mut Certificate) -> &mut Evidence {
    match &mut certificate.claims[0].1 {
        Verdict::Proved(evidence) => &mut evidence[0],
        other => panic!("{other:?}"),
    }
}

fn statement(certificate: &mut Certificate) -> &mut Statement {
    &mut certificate.claims[0].0.statement
}

#[test]
fn denotation() {
    let tests = |damage: fn(&mut Vec<(Vec<DenotationId>, _)>)| {
        damaged("show s : may denotation tt", |it| {
            let Shown::Denotation(results) = &it.shows[0].1 else { unreachable!() };
            damage(&mut it.denotations[results[0].0.index()].tests);
        })
    };
    assert_eq!(tests(|it| it.reverse()), Ok(()));
    assert_eq!(tests(|it| it.clear()), Err(Untested));
    assert_eq!(tests(|it| drop(it.remove(0))), Err(Untested));
    assert_eq!(tests(|it| drop(it.pop())), Err(Untested));
    assert_eq!(tests(|it| it[0].0.reverse()), Err(WrongStep));
    assert_eq!(tests(|it| it[0].1 = it[1].1), Err(WrongStep));
    assert_eq!(tests(|it| it[0].0.truncate(1)), Err(WrongType));
    assert_eq!(tests(|it| it[0].0[0] = DenotationId(99)), Err(Dangling));
    let other_model = damaged("show s : may denotation tt", |it| {
        it.denotations.last_mut().unwrap().testing = Testing::Must;
    });
    assert_eq!(other_model, Err(WrongTesting));
}

#[test]
fn the_denotation_of_a_query() {
    let shown = |damage: fn(&mut Vec<(DenotationId, DenotationId)>)| {
        damaged("show s : both denotation err + div", |it| match &mut it.shows[0].1 {
            Shown::Denotation(results) => damage(results),
            _ => unreachable!(),
        })
    };
    assert_eq!(shown(|it| it.reverse()), Err(WrongTesting));
    assert_eq!(shown(|it| it.truncate(1)), Err(Incomplete));
    assert_eq!(shown(|it| it[0].0 = it[0].1), Err(WrongTerm));
    let other_element = damaged("show s : may denotation tt  show t : may denotation ff", |it| {
        let [(_, Shown::Denotation(s)), (_, Shown::Denotation(t))] = &mut it.shows[..] else {
            unreachable!()
        };
        s[0].1 = t[0].1;
    });
    assert_eq!(other_element, Err(WrongResult));
}

#[test]
fn domain() {
    let query = "show s : domain bool";
    for position in 0..5 {
        let missing = damaged(query, |it| {
            it.domains[0].elements.remove(position);
        });
        assert_eq!(missing, Err(Incomplete));
    }
    assert_eq!(damaged(query, |it| it.domains[0].elements.clear()), Err(Incomplete));
    assert_eq!(
        damaged(query, |it| it.domains[0].elements.extend_from_within(..1)),
        Err(NotCanonical)
    );
    assert_eq!(damaged(query, |it| it.domains[0].ty = TypeId::UNARY), Err(WrongType));
    assert_eq!(
        damaged(query, |it| it.shows[0].0.query = Query::Domain(TypeId::UNARY)),
        Err(WrongType)
    );
    let diagrams = |damage: fn([&mut Vec<(u32, u32)>; 2])| {
        damaged(query, |it| match &mut it.shows[0].1 {
            Shown::Domain { extensional, stable, .. } => damage([extensional, stable]),
            _ => unreachable!(),
        })
    };
    assert_eq!(diagrams(|[it, _]| it.reverse()), Ok(()));
    assert_eq!(diagrams(|[it, _]| it.push((0, 4))), Err(WrongResult));
    assert_eq!(diagrams(|[_, it]| it.truncate(1)), Err(WrongResult));
    assert_eq!(diagrams(|[a, b]| std::mem::swap(a, b)), Err(WrongResult));
}

#[test]
fn stable() {
    let claim = "claim c : may stable first";
    let with = |damage: fn(&mut Tabulation, &mut Vec<Witness>, &mut Vec<u32>)| {
        damaged(claim, |it| match evidence(it) {
            Evidence::Stable { tabulation, witness, indices } => {
                damage(tabulation, witness, indices)
            }
            _ => unreachable!(),
        })
    };
    assert_eq!(with(|_, witness, _| witness.clear()), Err(WrongWitness));
    assert_eq!(with(|_, witness, _| witness.extend_from_within(..1)), Err(WrongWitness));
    assert_eq!(with(|_, witness, _| witness.swap(0, 1)), Err(WrongWitness));
    assert_eq!(with(|_, it, _| it[0].least = it[0].argument.clone()), Err(WrongWitness));
    assert_eq!(with(|_, it, _| it[0].least = it[1].least.clone()), Err(WrongWitness));
    assert_eq!(with(|_, _, indices| indices.push(2)), Err(WrongResult));
    assert_eq!(with(|it, _, _| it.rows.reverse()), Err(WrongTerm));
    assert_eq!(with(|it, _, _| it.rows.truncate(1)), Err(WrongTerm));
    assert_eq!(with(|it, _, _| it.parameters.truncate(1)), Err(WrongType));
    assert_eq!(damaged(claim, |it| it.claims[0].0.mode = Mode::Must), Err(NotEstablished));
    let partial = damaged(claim, |it| {
        it.tables[1].rows.pop();
        let Evidence::Stable { tabulation, .. } = evidence(it) else { unreachable!() };
        tabulation.rows.pop();
    });
    assert_eq!(partial, Err(Incomplete));
}

#[test]
fn a_table_that_is_not_monotone_has_no_witness() {
    let forged = damaged("claim c : not may stable swap", |it| {
        it.claims[0].0.negated = false;
        let Evidence::Unstable(tabulation, _) = evidence(it).clone() else { unreachable!() };
        let [low, high] = it.domains[0].elements[..] else { unreachable!() };
        let witness = vec![Witness { argument: vec![low], result: high, least: vec![high] }];
        *evidence(it) = Evidence::Stable { tabulation, witness, indices: Vec::new() };
    });
    assert_eq!(forged, Err(NotMonotone));
}

#[test]
fn unstable() {
    let with = |claim, damage: fn(&mut [Vec<DenotationId>])| {
        damaged(claim, |it| match evidence(it) {
            Evidence::Unstable(_, Instability::Meet(points)) => damage(points),
            Evidence::Unstable(
                _,
                Instability::Extensional(points) | Instability::StableOrder(points),
            ) => damage(points),
            _ => unreachable!(),
        })
    };
    assert_eq!(with("claim c : not may stable swap", |it| it.reverse()), Err(WrongWitness));
    assert_eq!(
        with("claim c : not may stable sniffs", |it| it[0] = it[1].clone()),
        Err(WrongWitness)
    );
    let parallel = "claim c : not must stable either";
    assert_eq!(with(parallel, |it| it.swap(0, 1)), Ok(()));
    assert_eq!(with(parallel, |it| it[2] = it[0].clone()), Err(WrongWitness));
    assert_eq!(with(parallel, |it| it[3] = it[0].clone()), Err(WrongWitness));
    assert_eq!(with(parallel, |it| it[1] = it[2].clone()), Err(WrongWitness));
}

#[test]
fn the_term_of_a_table() {
    let query = "show s : may term first";
    let applications = |damage: fn(&mut Vec<DenotationId>)| {
        damaged(query, |it| match &mut it.shows[0].1 {
            Shown::Term(results) => damage(&mut results[0].applications),
            _ => unreachable!(),
        })
    };
    assert_eq!(applications(|it| it.truncate(3)), Err(Incomplete));
    assert_eq!(applications(|it| it.swap(0, 1)), Err(WrongTerm));
    let another_table = damaged("show s : may term first  show t : may term either", |it| {
        let [(_, Shown::Term(s)), (_, Shown::Term(t))] = &mut it.shows[..] else { unreachable!() };
        (s[0].term, s[0].applications) = (t[0].term, t[0].applications.clone());
    });
    assert_eq!(another_table, Err(WrongResult));
}

#[test]
fn event() {
    let claim = "claim c : may event both_in_turn at tt, ff fails";
    let with = |claim, damage: fn(&mut Event, &mut Vec<Segment>)| {
        damaged(claim, |it| match evidence(it) {
            Evidence::Event { event, proof, .. } => damage(event, proof),
            _ => unreachable!(),
        })
    };
    fn event_of(segment: &mut Segment) -> &mut Event {
        match segment {
            Segment::Event(event) => event,
            _ => unreachable!(),
        }
    }
    assert_eq!(with(claim, |_, proof| proof.clear()), Err(NotEstablished));
    assert_eq!(with(claim, |_, proof| proof.truncate(2)), Err(NotEstablished));
    assert_eq!(with(claim, |_, proof| drop(proof.remove(0))), Err(NotEnabled));
    assert_eq!(with(claim, |_, proof| drop(proof.remove(1))), Err(NotEnabled));
    assert_eq!(with(claim, |_, proof| event_of(&mut proof[0]).asks = None), Err(NotInAlgorithm));
    assert_eq!(with(claim, |event, _| event.at.reverse()), Err(WrongTerm));
    assert_eq!(
        with(claim, |event, it| event.asks = event_of(&mut it[0]).asks.clone()),
        Err(WrongTerm)
    );
    let absent = "claim c : not may event both_in_turn at ff, _ fails";
    assert_eq!(damaged(absent, |it| it.claims[0].0.negated = false), Err(NotEstablished));
    assert_eq!(
        with(absent, |event, proof| proof.push(Segment::Event(event.clone()))),
        Err(NotInAlgorithm)
    );
}

#[test]
fn a_proof_is_a_shortest_one() {
    let claims = "claim c : may event both_in_turn at tt, _ asks 1 at _, _
        claim d : may event both_in_turn at _, _ asks 1 at _, _";
    let longer = damaged(claims, |it| {
        let Evidence::Event { event, proof, .. } = evidence(it) else { unreachable!() };
        proof.push(Segment::Event(event.clone()));
    });
    assert_eq!(longer, Err(NotShortest));
}

#[test]
fn the_states_of_a_cell_are_total() {
    let claims = "claim c : may event (fun (x : o) => x) at _ asks 1  show s : may denotation err";
    let failing = damaged(claims, |it| {
        let Shown::Denotation(results) = &it.shows[0].1 else { unreachable!() };
        let err = results[0].0;
        let term = it.denotations[err.index()].term;
        let Statement::Event { cell, answer: Answer::Asks(..), .. } = statement(it) else {
            unreachable!()
        };
        cell[0] = Some(term);
        let Evidence::Event { event, .. } = evidence(it) else { unreachable!() };
        event.at[0] = err;
    });
    assert_eq!(failing, Err(NotTotal));
}

#[test]
fn algorithm() {
    let with = |damage: fn(&mut Algorithm)| {
        damaged("show s : may algorithm both_in_turn", |it| match &mut it.shows[0].1 {
            Shown::Algorithm(results) => damage(&mut results[0]),
            _ => unreachable!(),
        })
    };
    assert_eq!(with(|it| it.events.reverse()), Ok(()));
    assert_eq!(with(|it| it.events.truncate(1)), Err(WrongResult));
    assert_eq!(with(|it| it.events[0].asks = None), Err(NotInAlgorithm));
    assert_eq!(with(|it| it.indices.truncate(1)), Err(WrongResult));
    assert_eq!(with(|it| it.indices[0].1.truncate(1)), Err(WrongResult));
    assert_eq!(with(|it| it.denotation = DenotationId(0)), Err(WrongTerm));
}

/// A proved claim about two cells in a row, which each take one value.
fn declared(
    events: &[(u32, Option<u32>)],
    property: Property,
    damage: fn(&mut Structure),
) -> Result<(), Reason> {
    let mut structure = Structure {
        name: "two".into(),
        cells: vec!["first".into(), "second".into()],
        values: vec!["on".into()],
        cell_order: vec![(0, 1)],
        value_order: Vec::new(),
        events: vec![(0, 0), (1, 0)],
        initial: vec![0],
        enabling: vec![((0, 0), 1)],
    };
    damage(&mut structure);
    damaged("claim c : both converge err", |it| {
        let statement = Statement::State { structure: 0, events: events.to_vec(), property };
        let claim = Claim { statement, ..it.claims[0].0.clone() };
        it.claims[0] = (claim, Verdict::Proved(vec![Evidence::Evaluation]));
        it.structures.push(structure);
    })
}

#[test]
fn declared_structures() {
    let (first, second, fails) = ((0, Some(0)), (1, Some(0)), (1, None));
    let claim = |events: &[_], property| declared(events, property, |_| {});
    assert_eq!(claim(&[first, second], Property::Total), Ok(()));
    assert_eq!(claim(&[first, second, fails], Property::Below(vec![first, second])), Ok(()));
    assert_eq!(claim(&[first], Property::State), Err(NotEstablished));
    assert_eq!(claim(&[second], Property::State), Err(NotEstablished));
    assert_eq!(claim(&[first, second, fails], Property::Total), Err(NotEstablished));
    assert_eq!(claim(&[], Property::Complete), Err(NotEstablished));
    assert_eq!(claim(&[first, second], Property::Below(Vec::new())), Err(NotEstablished));
    assert_eq!(claim(&[(2, None)], Property::State), Err(Dangling));
    let fault = |damage| declared(&[], Property::State, damage);
    assert_eq!(fault(|it| it.cell_order.clear()), Err(StructureFault::Enabling((0, 0), 1).into()));
    assert_eq!(fault(|it| it.cell_order.push((1, 0))), Err(StructureFault::CellCycle(0, 1).into()));
    assert_eq!(fault(|it| it.initial.push(2)), Err(StructureFault::Dangling.into()));
}
