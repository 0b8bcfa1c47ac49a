//! The rules for retractions that do not exist. Each test damages a certificate that the search wrote.

use std::path::Path;
use std::time::Duration;

use certify::certificate::{
    Certificate, DenotationId, DomainId, Evidence, Obstacle, RetractionId, Verdict,
};
use certify::core::{Claim, Gap, Mode, Order, Power, Statement, TypeId};
use certify::input::Input;
use certify::kernel::Reason::{
    self, Dangling, Incomplete, KeptOpen, NotCanonical, NotEstablished, NotFlat, RoomLeft,
    WrongForm, WrongTesting, WrongType, WrongWitness,
};
use certify::{kernel, search};

/// The kernel's answer when the evidence against the retraction `impossible` is offered for `offered`, after `damage`.
fn offered(
    impossible: &str,
    offered: &str,
    damage: impl FnOnce(&mut Obstacle),
) -> Result<(), Reason> {
    let mut certificate =
        decided(&format!("claim a : not must retract {impossible}  claim b : {offered}"));
    let Verdict::Proved(mut evidence) = certificate.claims[0].1.clone() else {
        panic!("{impossible}")
    };
    let [Evidence::Obstacle(obstacle)] = &mut evidence[..] else { panic!("{evidence:?}") };
    damage(obstacle);
    certificate.claims[1].1 = Verdict::Proved(evidence);
    answer(certificate)
}

fn decided(source: &str) -> Certificate {
    let input = Input::from_text(Path::new("obstacles.lnd"), source);
    let mut options = search::Options::default();
    options.timeout = Duration::MAX;
    search::decide(input.unwrap_or_else(|error| panic!("{error}")).program(), &options)
}

fn answer(certificate: Certificate) -> Result<(), Reason> {
    kernel::check(certificate).map(drop).map_err(|it| it.reason)
}

fn damaged(impossible: &str, damage: impl FnOnce(&mut Obstacle)) -> Result<(), Reason> {
    offered(impossible, &format!("not must retract {impossible}"), damage)
}

#[test]
fn infinite() {
    let against = |claim| offered("nat into bool", claim, |it| assert_eq!(*it, Obstacle::Infinite));
    assert_eq!(against("not both retract (N -> o) -> bool into (bool -> o)^_"), Ok(()));
    assert_eq!(against("not bounded must retract U into o^7"), Ok(()));
    assert_eq!(against("not may retract bool into o"), Err(WrongType));
    assert_eq!(against("not may retract nat into U"), Err(WrongType));
    assert_eq!(against("may retract nat into bool"), Err(NotEstablished));
    assert_eq!(against("not may retract nat into o by div, div"), Err(WrongForm));
    assert_eq!(against("not may converge err"), Err(WrongForm));
}

#[test]
fn counting() {
    const CROWDED: &str = "bool into o -> o";
    let against = |claim| offered(CROWDED, claim, |_| ());
    assert_eq!(against("not both retract bool into o -> o"), Ok(()));
    assert_eq!(against("not may retract (o -> o) -> bool -> o -> o into o -> o"), Ok(()));
    assert_eq!(against("not must retract bool into (o -> o)^2"), Err(RoomLeft));
    assert_eq!(against("not must retract bool into (o -> o)^4294967295"), Err(RoomLeft));
    assert_eq!(against("not must retract bool into (o -> o)^_"), Err(RoomLeft));
    assert_eq!(against("not must retract bool into bool"), Err(WrongType));
    assert_eq!(against("not must retract o -> o into o -> o"), Err(WrongType));
    assert_eq!(against("not must retract bool -> o into o -> o"), Err(WrongType));
    assert_eq!(against("not must retract N -> N -> o into o -> o"), Err(WrongType));

    let with = |damage: fn(&mut DomainId, &mut Vec<DenotationId>)| {
        damaged(CROWDED, |it| {
            let Obstacle::Counting { target, elements } = it else { panic!("{it:?}") };
            damage(target, elements);
        })
    };
    assert_eq!(with(|_, it| it.reverse()), Ok(()));
    assert_eq!(with(|_, it| it.truncate(3)), Err(RoomLeft));
    assert_eq!(with(|_, it| it[0] = it[1]), Err(NotCanonical));
    assert_eq!(with(|_, it| it.clear()), Err(Incomplete));
    assert_eq!(with(|_, it| it[1] = DenotationId(0)), Err(WrongType));
    assert_eq!(with(|_, it| it[1] = DenotationId(99)), Err(Dangling));
    assert_eq!(with(|it, _| *it = DomainId(9)), Err(Dangling));
}

#[test]
fn separation() {
    const CHAIN: &str = "o -> bool into (o -> o)^2";
    let against = |claim| offered(CHAIN, claim, |_| ());
    assert_eq!(against("not may retract o -> bool into o -> o"), Ok(()));
    assert_eq!(against("not may retract o -> bool into (o -> o)^3"), Err(RoomLeft));
    assert_eq!(against("not may retract o -> bool into (o -> o)^_"), Err(RoomLeft));
    assert_eq!(against("not may retract bool into (o -> o)^2"), Err(WrongType));
    assert_eq!(offered("o -> o into o^9", "not may retract bool into o^_", |_| ()), Ok(()));

    let with = |damage: fn(&mut Vec<Gap>, &mut usize)| {
        damaged(CHAIN, |it| {
            let Obstacle::Separation { gaps, most, .. } = it else { panic!("{it:?}") };
            damage(gaps, most);
        })
    };
    assert_eq!(with(|gaps, _| gaps.reverse()), Ok(()));
    assert_eq!(with(|gaps, most| (*gaps, *most) = (gaps.repeat(2), 2)), Ok(()));
    assert_eq!(with(|gaps, _| gaps.truncate(2)), Err(RoomLeft));
    assert_eq!(with(|gaps, most| (*gaps, *most) = (Vec::new(), 0)), Err(RoomLeft));
    assert_eq!(with(|_, most| *most = 2), Err(RoomLeft));
    assert_eq!(with(|_, most| *most = usize::MAX / 2 + 1), Err(RoomLeft));
    assert_eq!(with(|_, most| *most = 0), Err(KeptOpen));
    assert_eq!(with(|gaps, _| gaps[0] = gaps[1]), Err(KeptOpen));
    assert_eq!(with(|gaps, _| gaps[0] = (Order::Extensional, 0, 1)), Err(WrongWitness));
    assert_eq!(with(|gaps, _| gaps[0] = (Order::Stable, 2, 2)), Err(WrongWitness));
    assert_eq!(with(|gaps, _| gaps[0].1 = 99), Err(WrongWitness));
}

/// The kernel's answer to `branching` for `not both retract S into T^_`, from `B into S` and `T into F`, after `damage`.
fn branched(
    [lower, upper]: [&str; 2],
    damage: impl FnOnce(&mut Claim, &mut [RetractionId; 2]),
) -> Result<(), Reason> {
    let mut certificate = decided(&format!("claim a : {lower}  claim b : {upper}"));
    let mut ids = [0, 1].map(|at| match certificate.claims[at].1.evidence() {
        &[Evidence::Retraction(id)] => id,
        other => panic!("{other:?}"),
    });
    let [lower, upper] = ids.map(|id| &certificate.retractions[id.index()]);
    let (source, target, by) = (lower.target, upper.source, Vec::new());
    let statement = Statement::Retract { source, target, power: Power::Some, by };
    let mut claim =
        Claim { name: "c".into(), negated: true, mode: Mode::Both, statement, ..lower.claim() };
    damage(&mut claim, &mut ids);
    let obstacle = Obstacle::Branching { source: ids[0], target: ids[1] };
    certificate.claims.push((claim, Verdict::Proved(vec![Evidence::Obstacle(obstacle)])));
    answer(certificate)
}

#[test]
fn branching_counts_exits() {
    let from = |lower, upper| {
        let [lower, upper] = [lower, upper].map(|it| format!("both retract {it}"));
        branched([&lower, &upper], |_, _| ())
    };
    assert_eq!(from("bool into bool", "o -> o into o -> o"), Ok(()));
    assert_eq!(from("bool into (bool -> bool)^3", "o -> o into U^2"), Ok(()));
    assert_eq!(from("bool into bool", "o into N -> o"), Ok(()));
    assert_eq!(from("o -> bool into o -> bool", "U into N -> bool"), Ok(()));
    assert_eq!(from("bool into bool", "o -> o into bool"), Err(RoomLeft));
    assert_eq!(from("bool into o -> bool", "bool into N -> bool"), Err(RoomLeft));
    assert_eq!(from("o -> o into bool", "o into o"), Err(RoomLeft));
    assert_eq!(from("N -> bool into N -> bool", "o -> o into o -> o"), Err(NotFlat));
    assert_eq!(from("bool -> o -> o into bool -> o -> o", "o into o"), Err(NotFlat));
    assert_eq!(from("bool into bool", "bool -> o into bool -> o"), Err(NotFlat));
}

#[test]
fn branching_rests_on_entries_for_both_testings() {
    const LOWER: &str = "both retract bool into o -> bool";
    const UPPER: &str = "both retract o -> o into U";
    let with = |damage: fn(&mut Claim, &mut [RetractionId; 2])| branched([LOWER, UPPER], damage);
    let restated = |change: fn(&mut TypeId, &mut TypeId, &mut Power)| {
        branched([LOWER, UPPER], |claim, _| {
            if let Statement::Retract { source, target, power, .. } = &mut claim.statement {
                change(source, target, power);
            }
        })
    };
    assert_eq!(restated(|_, _, power| *power = Power::Exactly(u32::MAX)), Ok(()));
    assert_eq!(restated(|source, _, _| *source = TypeId::UNARY), Err(WrongType));
    assert_eq!(restated(|_, target, _| *target = TypeId::BOOL), Err(WrongType));
    assert_eq!(with(|_, ids| ids.reverse()), Err(WrongType));
    assert_eq!(with(|_, ids| ids[0] = RetractionId(99)), Err(Dangling));
    assert_eq!(with(|_, ids| ids[1] = RetractionId(99)), Err(Dangling));
    assert_eq!(with(|claim, _| claim.negated = false), Err(NotEstablished));
    assert_eq!(branched([&LOWER.replace("both", "may"), UPPER], |_, _| ()), Err(WrongForm));
    assert_eq!(branched([LOWER, &UPPER.replace("both", "must")], |_, _| ()), Err(WrongForm));
    for (word, mode) in
        [("may", Mode::May), ("must", Mode::Must), ("bounded must", Mode::BoundedMust)]
    {
        let [lower, upper] = [LOWER, UPPER].map(|it| it.replace("both", word));
        assert_eq!(branched([&lower, &upper], |claim, _| claim.mode = mode), Err(WrongTesting));
    }
}

#[test]
fn a_table_of_the_orders_is_paid_for_before_it_is_made() {
    let answer = damaged("o -> o into o^_", |it| {
        let Obstacle::Separation { elements, .. } = it else { panic!("{it:?}") };
        *elements = elements.repeat(100_000);
    });
    assert!(matches!(answer, Err(Reason::Limit { .. })));
}
