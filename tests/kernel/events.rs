//! The rules for events at infinite types. Each test damages one part of a certificate that the search wrote.

use std::path::Path;
use std::time::Duration;

use certify::certificate::{
    Call, Certificate, Criterion, Evidence, Grounds, Listing, Question, Range, Round, Shown,
    StepId, SymbolicEvent, Turn, Verdict,
};
use certify::core::{Mode, Query, Statement, Term, TermId, Testing, TypeId};
use certify::input::Input;
use certify::kernel::Reason::{
    self, Dangling, DoNotMeet, Incomplete, NotClosed, NotEstablished, NotFlat, NotFresh,
    NotInAlgorithm, Stuck, WrongForm, WrongStep, WrongTerm, WrongTesting, WrongType,
};
use certify::{kernel, search};

const DEFINITIONS: &str = include_str!("walks.lnd");

const LIMIT: &str = "claim c : must event walk 0 at all fails";
const FINITE: &str = "claim c : must event walk 0 at all asks 1 at 2, _";
const PAST_LIMIT: &str = "claim c : must event give (walk 0) at give all fails";
const FAILED: &str = "claim c : must event give (fun n x => eq n 1 div x) at stroll fails";
const REACHED: &str =
    "claim c : must event fun g => err + choose (fun m => g (first m)) at stroll asks 1 at first 2";
const SURVIVED: &str =
    "claim c : not must event fun g => choose (fun m => g (first m)) at stroll asks 1 at all";
const UNASKED: &str = "claim c : not must event give all at until 1 0 asks 1 at first 2";

fn certificate(item: &str) -> Certificate {
    let input = Input::from_text(Path::new("events.lnd"), &format!("{DEFINITIONS}{item}"));
    let input = input.unwrap_or_else(|error| panic!("{error}"));
    let mut options = search::Options::default();
    options.timeout = Duration::MAX;
    let certificate = search::decide(input.program(), &options);
    assert!(kernel::check(certificate.clone()).is_ok());
    certificate
}

/// The kernel's answer to a copy of `certificate` after `damage`.
fn damaged(certificate: &Certificate, damage: impl FnOnce(&mut Certificate)) -> Result<(), Reason> {
    let mut certificate = certificate.clone();
    damage(&mut certificate);
    kernel::check(certificate).map(drop).map_err(|it| it.reason)
}

fn evidence(certificate: &mut Certificate) -> &mut SymbolicEvent {
    let (Verdict::Proved(evidence) | Verdict::Refuted { evidence, .. }) =
        &mut certificate.claims[0].1
    else {
        panic!("the claim is unknown")
    };
    match &mut evidence[0] {
        Evidence::SymbolicEvent(evidence) => evidence,
        other => panic!("{other:?}"),
    }
}

fn proof(it: &mut Certificate) -> (&mut Vec<Call>, &mut Vec<Round>, &mut Option<Question>) {
    match &mut evidence(it).grounds {
        Grounds::Proof { calls, chain, last } => (calls, chain, last),
        other => panic!("{other:?}"),
    }
}

/// The index of `node`, which is added if it is new.
fn term(certificate: &mut Certificate, node: Term) -> TermId {
    let known = certificate.terms.iter().position(|it| *it == node);
    TermId::at(known.unwrap_or_else(|| {
        certificate.terms.push(node);
        certificate.terms.len() - 1
    }))
}

fn subject(certificate: &Certificate) -> TermId {
    certificate.claims[0].0.statement.terms()[0]
}

#[test]
fn every_obligation_needs_its_own_step() {
    let point = "claim c (n : N) : must event fun f => f 3 (f n div) at all fails";
    let survival = "claim c : not must event stroll at all fails";
    let items = [LIMIT, FINITE, PAST_LIMIT, FAILED, REACHED, SURVIVED, UNASKED, point, survival];
    for (item, count) in items.into_iter().zip([6, 10, 6, 7, 11, 4, 4, 2, 2]) {
        let mut whole = certificate(item);
        let steps = evidence(&mut whole).steps.clone();
        assert_eq!(steps.len(), count, "{item}");
        for at in 0..count {
            let other = *steps.iter().find(|&&it| it != steps[at]).unwrap();
            assert_eq!(damaged(&whole, |it| evidence(it).steps[at] = other), Err(WrongStep));
        }
        assert_eq!(damaged(&whole, |it| evidence(it).steps.truncate(count - 1)), Err(Incomplete));
        assert_eq!(damaged(&whole, |it| evidence(it).steps.push(steps[0])), Err(Incomplete));
        assert_eq!(damaged(&whole, |it| evidence(it).steps[0] = StepId(9999)), Err(Dangling));
        assert_eq!(damaged(&whole, |it| it.claims[0].0.negated ^= true), Err(NotEstablished));
        assert_eq!(damaged(&whole, |it| it.claims[0].0.mode = Mode::May), Err(NotEstablished));
        assert_eq!(damaged(&whole, |it| evidence(it).testing = Testing::May), Err(WrongTesting));
    }
}

#[test]
fn a_question_fits_its_argument() {
    let whole = certificate(FINITE);
    let question = |damage: fn(&mut Question, [TermId; 3])| {
        damaged(&whole, |it| {
            let nodes = [Term::Num(1), Term::Free(0, TypeId::NUMERAL), Term::Eq];
            let terms = nodes.map(|node| term(it, node));
            damage(&mut proof(it).1[0].questions[0], terms);
        })
    };
    assert_eq!(question(|_, _| {}), Ok(()));
    assert_eq!(question(|it, _| it.argument = 0), Err(WrongType));
    assert_eq!(question(|it, _| it.argument = 2), Err(WrongType));
    assert_eq!(question(|it, _| it.numerals.clear()), Err(WrongType));
    assert_eq!(question(|it, _| it.numerals[0] = None), Err(WrongForm));
    assert_eq!(question(|it, _| it.numerals[0] = Some(TermId(99_999))), Err(Dangling));
    assert_eq!(question(|it, [one, ..]| it.numerals[0] = Some(one)), Err(WrongStep));
    assert_eq!(question(|it, [_, free, _]| it.numerals[0] = Some(free)), Err(NotFresh));
    assert_eq!(question(|it, [.., eq]| it.numerals[0] = Some(eq)), Err(WrongType));
    assert_eq!(damaged(&whole, |it| proof(it).1.reverse()), Err(WrongStep));
    assert_eq!(damaged(&whole, |it| proof(it).1[0].questions.clear()), Err(WrongForm));
}

#[test]
fn a_round_with_a_range() {
    let whole = certificate(LIMIT);
    let round = |damage: fn(&mut Round, [TermId; 2])| {
        damaged(&whole, |it| {
            let terms = [Term::Num(1), Term::Free(0, TypeId::NUMERAL)].map(|node| term(it, node));
            damage(&mut proof(it).1[0], terms);
        })
    };
    assert_eq!(round(|it, _| it.range = None), Err(WrongForm));
    assert_eq!(round(|it, [one, _]| it.questions[0].numerals[0] = Some(one)), Err(WrongForm));
    assert_eq!(round(|it, [from, _]| it.range = Some(Range { from, to: None })), Err(WrongStep));
    assert_eq!(round(|it, [one, _]| it.range.as_mut().unwrap().to = Some(one)), Err(WrongStep));
    assert_eq!(round(|it, [_, from]| it.range = Some(Range { from, to: None })), Err(NotFresh));
    assert_eq!(round(|it, [_, free]| it.range.as_mut().unwrap().to = Some(free)), Err(NotFresh));
    assert_eq!(damaged(&whole, |it| proof(it).1.extend_from_within(..)), Err(WrongForm));
}

#[test]
fn a_call_follows_one_run_to_its_argument() {
    let whole = certificate(REACHED);
    let call = |damage: fn(&mut Call, [TermId; 2])| {
        damaged(&whole, |it| {
            let terms = [Term::Num(7), Term::Free(0, TypeId::NUMERAL)].map(|node| term(it, node));
            damage(&mut proof(it).0[0], terms);
        })
    };
    let path = proof(&mut whole.clone()).0[0].path.clone();
    assert!(matches!(path[..], [Turn::Reduce(1), Turn::Right, Turn::Pick(_), Turn::Reduce(1)]));
    assert_eq!(call(|it, _| it.path[0] = Turn::Reduce(2)), Err(Stuck));
    assert_eq!(call(|it, _| it.path[1] = Turn::Left), Err(WrongForm));
    assert_eq!(call(|it, _| it.path[2] = Turn::Right), Err(WrongForm));
    assert_eq!(call(|it, [seven, _]| it.path[2] = Turn::Pick(seven)), Err(DoNotMeet));
    assert_eq!(call(|it, [_, free]| it.path[2] = Turn::Pick(free)), Err(NotFresh));
    assert_eq!(call(|it, _| it.path.truncate(3)), Err(DoNotMeet));
    assert_eq!(call(|it, _| it.operands.clear()), Err(DoNotMeet));
    assert_eq!(call(|it, _| it.argument = 0), Err(WrongType));
    assert_eq!(call(|it, _| it.argument = 2), Err(WrongType));
}

/// The kernel's answer to `grounds` for the statement of `item`, before any step is read.
fn forged(item: &str, grounds: impl FnOnce(&mut Certificate) -> Grounds) -> Result<(), Reason> {
    damaged(&certificate(item), |it| {
        let (testing, grounds, steps) = (Testing::Must, grounds(it), Vec::new());
        let evidence = Evidence::SymbolicEvent(SymbolicEvent { testing, grounds, steps });
        it.claims[0].1 = Verdict::Proved(vec![evidence]);
    })
}

fn calling(operands: Vec<TermId>) -> Grounds {
    let call = Call { chain: Vec::new(), argument: 1, path: vec![Turn::Reduce(1)], operands };
    Grounds::Proof { calls: vec![call], chain: Vec::new(), last: None }
}

#[test]
fn a_call_has_no_operand_that_mentions_its_argument() {
    let nested = "claim c : must event fun (g : U -> o) => g (fun n x => g all) at _ fails";
    assert_eq!(forged(nested, |_| calling(Vec::new())), Err(NotFresh));
    let flat = "claim c : must event fun (f : U) => f 0 div at all fails";
    assert_eq!(forged(flat, |_| calling(Vec::new())), Err(WrongType));
}

#[test]
fn steps_compare_only_flat_states() {
    let question = Question { argument: 1, numerals: Vec::new() };
    let chain = vec![Round { questions: vec![question.clone()], range: None }];
    let asking = |_: &mut _| Grounds::Proof { calls: Vec::new(), chain, last: None };
    assert_eq!(forged(PAST_LIMIT, asking), Err(NotFlat));
    let higher = "claim c : must event give stroll at give all asks 1 at until 0 0";
    assert_eq!(forged(higher, |_| Grounds::Point), Err(NotFlat));
    assert_eq!(forged(higher, |_| Grounds::Unasked(question)), Err(NotFlat));
}

#[test]
fn the_ending_fits_the_number_of_calls() {
    let (even, odd, reached) = (certificate(PAST_LIMIT), certificate(FAILED), certificate(REACHED));
    let last = proof(&mut odd.clone()).2.clone();
    assert_eq!((proof(&mut even.clone()).0.len(), proof(&mut odd.clone()).0.len()), (2, 1));
    assert_eq!(damaged(&even, |it| proof(it).0.truncate(1)), Err(WrongForm));
    assert_eq!(damaged(&even, |it| *proof(it).2 = last.clone()), Err(WrongForm));
    assert_eq!(damaged(&odd, |it| *proof(it).2 = None), Err(WrongForm));
    assert_eq!(damaged(&odd, |it| proof(it).0.clear()), Err(WrongForm));
    assert_eq!(damaged(&reached, |it| *proof(it).2 = last.clone()), Err(WrongForm));
    let other_argument =
        "claim c : must event fun (g h : U -> o) => g all at stroll, stroll asks 2 at all";
    let operands = |it: &mut Certificate| calling(it.claims[0].0.statement.terms()[3..].to_vec());
    assert_eq!(forged(other_argument, operands), Err(WrongForm));
}

#[test]
fn the_grounds_fit_the_claim() {
    let question = Question { argument: 1, numerals: Vec::new() };
    assert_eq!(forged(FINITE, |_| Grounds::Survival(None)), Err(WrongForm));
    assert_eq!(forged(LIMIT, |it| Grounds::Survival(Some(subject(it)))), Err(WrongForm));
    assert_eq!(forged(LIMIT, |_| Grounds::Unasked(question)), Err(WrongForm));
    assert_eq!(forged(SURVIVED, |it| Grounds::Survival(Some(subject(it)))), Err(WrongType));
    assert_eq!(forged("claim c : must converge err", |_| Grounds::Point), Err(WrongForm));
}

#[test]
fn a_refutation_is_checked_at_its_instance() {
    let whole = certificate("claim c (n : N) : must event walk 0 at first 1 asks 1 at n, _");
    let moved = damaged(&whole, |it| {
        let zero = term(it, Term::Num(0));
        let Verdict::Refuted { instance, .. } = &mut it.claims[0].1 else { unreachable!() };
        instance[0] = zero;
    });
    assert_eq!(moved, Err(WrongStep));
}

fn listing(certificate: &mut Certificate) -> &mut Listing {
    match &mut certificate.shows[0].1 {
        Shown::Families(listings) => &mut listings[0],
        other => panic!("{other:?}"),
    }
}

#[test]
fn a_listing_has_events_of_the_querys_term() {
    let whole =
        certificate("claim c : not must event walk 0 at _ fails show s : must algorithm walk 0");
    assert_eq!(damaged(&whole, |it| listing(it).events.reverse()), Ok(()));
    assert_eq!(damaged(&whole, |it| listing(it).testing = Testing::May), Err(WrongTesting));
    assert_eq!(damaged(&whole, |it| listing(it).events[0].0.mode = Mode::Both), Err(WrongTesting));
    assert_eq!(damaged(&whole, |it| listing(it).events[0].0.negated = true), Err(WrongTerm));
    assert_eq!(damaged(&whole, |it| listing(it).events[0].0.binders.clear()), Err(NotClosed));
    assert_eq!(damaged(&whole, |it| listing(it).events[0].1.steps.reverse()), Err(WrongStep));
    let query = |query: fn(&mut Certificate) -> Query| {
        damaged(&whole, |it| it.shows[0].0.query = query(it))
    };
    assert_eq!(query(|it| Query::Algorithm(Mode::Must, term(it, Term::Choose))), Err(WrongTerm));
    assert_eq!(query(|it| Query::Algorithm(Mode::Both, subject(it))), Err(Incomplete));
    assert_eq!(query(|it| Query::Denotation(Mode::Must, subject(it))), Err(WrongForm));
    let absent = damaged(&whole, |it| {
        let mut event = (it.claims[0].0.clone(), evidence(it).clone());
        assert!(matches!(event.0.statement, Statement::Event { .. }));
        event.0.negated = false;
        listing(it).events.push(event);
    });
    assert_eq!(absent, Err(NotInAlgorithm));
}

#[test]
fn every_obligation_of_a_criterion_needs_its_step() {
    let mut met = Vec::new();
    for term in ["walk 0", "stroll", "first 2"] {
        let mut whole = certificate(&format!("show s : must algorithm {term}"));
        let other = listing(&mut whole).events[0].1.steps.last().copied().unwrap();
        for (at, (criterion, steps)) in listing(&mut whole).criteria.clone().iter().enumerate() {
            let name = format!("{criterion:?}");
            met.push(format!("{} {}", name.split('(').next().unwrap(), steps.len()));
            for step in 0..steps.len() {
                let wrong = damaged(&whole, |it| listing(it).criteria[at].1[step] = other);
                assert_eq!(wrong, Err(WrongStep), "{name}");
            }
        }
    }
    let expected = "Partial 1, Limit 3, OrderedBranching 2, Total 1, OrderedSafe 2, Fan 3, \
                    Total 1, Flat 0, Bounded 1";
    assert_eq!(met.join(", "), expected);
}

#[test]
fn a_criterion_needs_its_type() {
    let forged = |subject: &str, criterion: fn([TermId; 2]) -> Criterion| {
        damaged(&certificate(&format!("show s : must algorithm {subject}")), |it| {
            let terms = [Term::Num(0), Term::Free(0, TypeId::NUMERAL)].map(|node| term(it, node));
            listing(it).criteria = vec![(criterion(terms), Vec::new())];
        })
    };
    let (stream, higher) = ("(err : U -> o)", "(err : (U -> o) -> o)");
    let fixed = |[zero, _]: [TermId; 2]| {
        Criterion::Fan(vec![None], Question { argument: 1, numerals: vec![Some(zero)] }, zero)
    };
    assert_eq!(forged("all", |_| Criterion::Flat), Ok(()));
    assert_eq!(forged(stream, |_| Criterion::Flat), Err(NotFlat));
    assert_eq!(forged("(err : nat -> o)", |[zero, _]| Criterion::Bounded(zero)), Err(NotFlat));
    assert_eq!(forged(higher, |_| Criterion::Limit(vec![None])), Err(NotFlat));
    assert_eq!(forged(stream, |_| Criterion::Limit(Vec::new())), Err(WrongType));
    assert_eq!(forged(stream, |[zero, _]| Criterion::Limit(vec![Some(zero)])), Err(WrongType));
    assert_eq!(forged("all", |_| Criterion::Limit(vec![None, None])), Err(WrongType));
    assert_eq!(forged("all", |[_, free]| Criterion::Limit(vec![Some(free), None])), Err(NotClosed));
    assert_eq!(forged(stream, fixed), Err(WrongForm));
    assert_eq!(forged(higher, |[zero, _]| Criterion::OrderedSafe(zero)), Err(WrongType));
    assert_eq!(forged(stream, |[_, free]| Criterion::OrderedBranching(free)), Err(NotFresh));
}
