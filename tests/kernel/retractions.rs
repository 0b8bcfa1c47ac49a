//! The rules that rest on an equation: `recursion`, `lemma`, `rewrites`, `coordinates` and the table of retractions.

use std::path::Path;

use certify::certificate::{
    Certificate, Evidence, Link, RetractionId, Rule, Step, StepId, Verdict,
};
use certify::core::{Lemma, Mode, Power, Statement, Term, Testing, TypeId};
use certify::input::Input;
use certify::kernel::Place;
use certify::kernel::Reason::{self, *};
use certify::{kernel, search};

use crate::sketch::{BOTH, MAY, MUST, Sketch};

fn step(testing: Option<Testing>, sequent: &str, by: Rule) -> Result<(), Reason> {
    let mut sketch = Sketch::new();
    sketch.step(testing, sequent, by);
    sketch.last_step()
}

#[test]
fn recursion() {
    let check = |sequent| step(BOTH, sequent, Rule::Recursion);
    assert_eq!(check("spin |- fix (fun again => again)"), Ok(()));
    assert_eq!(check("fix (fun again => again) |- spin"), Ok(()));
    assert_eq!(check("id x |- fix (fun (again : o -> o) a => a) x"), Ok(()));
    assert_eq!(check("id x |- fix (fun (again : o -> o) a => a) y"), Err(Mismatch));
    assert_eq!(check("spin |- fix (fun again => spin)"), Err(Mismatch));
    assert_eq!(check("fix (fun again => err) |- spin"), Err(Mismatch));
    assert_eq!(check("x |- fix (fun again => x)"), Err(WrongForm));
    assert_eq!(check("|- spin"), Err(WrongForm));
    assert_eq!(check("spin, x |- fix (fun again => again)"), Err(WrongForm));
}

#[test]
fn lemma() {
    let long = |unit| {
        format!(
            "(fun (e : nat) => (fun (s : U) k => choose (fun m => s m (k m))) \
             ((fun (e : nat) u a => e (fun v => eq u v a {unit})) e))"
        )
    };
    let context = |last: &str| format!("(fun (l : nat -> nat) => l choose (fun m => {last}))");
    let short = "(fun (e : nat) => e)";
    let check = |testing, left: [&str; 2], right: [&str; 2], lemma| {
        let [left, right] = [left, right].map(|[last, side]| format!("{} {side}", context(last)));
        step(testing, &format!("{left} |- {right}"), Rule::Lemma(lemma))
    };
    let (may, must, stability) = (&*long("div"), &*long("err"), Lemma::CountableStability);
    assert_eq!(check(MAY, ["x", may], ["x", short], stability), Ok(()));
    assert_eq!(check(MAY, ["x", short], ["x", may], stability), Ok(()));
    assert_eq!(check(MUST, ["x", must], ["x", short], stability), Ok(()));
    assert_eq!(check(MUST, ["x", may], ["x", short], stability), Err(Mismatch));
    assert_eq!(check(MAY, ["x", may], ["y", short], stability), Err(Mismatch));
    assert_eq!(check(BOTH, ["x", may], ["x", short], stability), Err(WrongTesting));
    assert_eq!(check(MAY, ["x", may], ["x", short], Lemma::IndexTree), Err(Mismatch));
    assert_eq!(check(MUST, ["x", must], ["x", short], Lemma::IndexTree), Err(WrongTesting));
    assert_eq!(check(MUST, ["x", must], ["x", short], Lemma::FiniteSets), Err(WrongTesting));
    assert_eq!(check(MAY, ["x", may], ["x", short], Lemma::WeakContinuity), Err(WrongTesting));
    for at in [TypeId::NUMERAL, TypeId(9999)] {
        assert_eq!(check(MAY, ["x", may], ["x", short], Lemma::Streams(at)), Err(WrongType));
    }
}

/// The kernel's answer to the search's certificate for `claim`, after `change`.
fn changed(claim: &str, change: impl FnOnce(&mut Certificate)) -> Result<(), Reason> {
    let input = Input::from_text(Path::new("a.lnd"), &format!("claim c : {claim}")).unwrap();
    let mut certificate = search::decide(input.program(), &search::Options::default());
    assert!(matches!(certificate.claims[0].1, Verdict::Proved(_)));
    change(&mut certificate);
    kernel::check(certificate).map(drop).map_err(|it| it.reason)
}

fn set_mode(certificate: &mut Certificate, mode: Mode) {
    certificate.claims[0].0.mode = mode;
    certificate.retractions.iter_mut().for_each(|it| it.mode = mode);
}

/// The first path of the last retraction.
fn path(certificate: &mut Certificate) -> &mut Vec<Link> {
    match &mut certificate.retractions.last_mut().unwrap().evidence[0] {
        Evidence::Rewrites { links, .. } => links,
        other => panic!("{other:?} has no path"),
    }
}

const BOUNDED: &str = "bounded must retract nat into U";
const COMPOSITE: &str = "may retract N -> nat into U";

#[test]
fn a_bounded_equation_serves_bounded_claims_alone() {
    assert_eq!(changed(BOUNDED, |_| {}), Ok(()));
    assert_eq!(changed(BOUNDED, |it| set_mode(it, Mode::Must)), Err(WrongTesting));
    assert_eq!(changed(BOUNDED, |it| it.claims[0].0.mode = Mode::Must), Err(WrongForm));
    let last_alone = |it: &mut Certificate| it.retractions.last_mut().unwrap().mode = Mode::Must;
    assert_eq!(changed(BOUNDED, last_alone), Err(WrongTesting));
    let with_choose = |it: &mut Certificate| set_mode(it, Mode::BoundedMust);
    assert_eq!(changed("must retract nat into U", with_choose), Err(Unbounded));
}

/// `(λc. K) choose a` converts to `K a`, but a context with `choose` is out of a bounded lemma's reach.
#[test]
fn a_bounded_equation_needs_a_bounded_context() {
    let through_choose = |certificate: &mut Certificate| {
        let at = certificate.retractions.iter().position(|it| it.by.len() == 3).unwrap();
        let Evidence::Rewrites { links, .. } = &certificate.retractions[at].evidence[0] else {
            panic!("the lemma is cited by a path");
        };
        let Link::Step(first) = links[0] else { panic!("a path starts with a step") };
        let program = certificate.steps[first.index()].concluded[0];
        let checked = kernel::check(certificate.clone()).unwrap();
        let mut terms = checked.program().terms.clone();
        let Term::App(context, side) = terms.get(program) else { panic!("it is `K a`") };
        let choose = terms.make(Term::Choose);
        let ignoring = terms.lambdas(&[terms.type_of(choose)], context);
        let wrapped = terms.apply(ignoring, &[choose, side]);
        (certificate.terms, certificate.types) = (terms.nodes().into(), terms.types.nodes().into());
        let (assumed, concluded) = (vec![program], vec![wrapped]);
        certificate.steps.push(Step { testing: None, assumed, concluded, by: Rule::Reduce(1, 1) });
        let detour = Link::Step(StepId::at(certificate.steps.len() - 1));
        if let Evidence::Rewrites { links, .. } = &mut certificate.retractions[at].evidence[0] {
            links.insert(1, detour);
        }
    };
    assert_eq!(changed(BOUNDED, through_choose), Err(Unbounded));
}

#[test]
fn a_path_leads_from_one_side_to_the_other() {
    assert_eq!(changed(COMPOSITE, |_| {}), Ok(()));
    assert_eq!(changed(COMPOSITE, |it| path(it).clear()), Err(Mismatch));
    assert_eq!(changed(COMPOSITE, |it| path(it).truncate(2)), Err(Mismatch));
    assert_eq!(changed(COMPOSITE, |it| *path(it) = path(it)[1..].to_vec()), Err(Mismatch));
    assert_eq!(changed(COMPOSITE, |it| path(it).swap(1, 3)), Err(Mismatch));
    assert_eq!(changed(COMPOSITE, |it| path(it).swap(0, 2)), Err(WrongStep));
}

#[test]
fn a_retraction_rests_on_earlier_ones_of_its_testing() {
    let itself = |it: &mut Certificate| {
        let last = RetractionId::at(it.retractions.len() - 1);
        *path(it) = vec![Link::Retraction(last)];
    };
    assert_eq!(changed(COMPOSITE, itself), Err(Dangling));
    assert_eq!(changed(COMPOSITE, |it| it.retractions[0].evidence.clear()), Err(NotEstablished));
    assert_eq!(
        changed(COMPOSITE, |it| it.retractions[0].evidence.truncate(1)),
        Err(NotEstablished)
    );
    assert_eq!(changed(COMPOSITE, |it| it.retractions[0].by.clear()), Err(WrongForm));
    assert_eq!(changed(COMPOSITE, |it| it.retractions[0].by.reverse()), Err(WrongType));
    assert_eq!(changed(COMPOSITE, |it| set_mode(it, Mode::Both)), Err(NotEstablished));
    let other_testing = |it: &mut Certificate| {
        if let Evidence::Rewrites { testing, .. } =
            &mut it.retractions.last_mut().unwrap().evidence[0]
        {
            *testing = Testing::Must;
        }
    };
    assert_eq!(changed(COMPOSITE, other_testing), Err(WrongTesting));
}

#[test]
fn the_found_terms_have_the_types_and_the_power_of_the_claim() {
    let restated = |change: fn(&mut TypeId, &mut TypeId, &mut Power)| {
        changed("must retract bool into (o -> o)^_", |it| {
            if let Statement::Retract { source, target, power, .. } = &mut it.claims[0].0.statement
            {
                change(source, target, power);
            }
        })
    };
    assert_eq!(restated(|_, _, power| *power = Power::Exactly(2)), Ok(()));
    assert_eq!(restated(|_, _, power| *power = Power::Exactly(1)), Err(WrongType));
    assert_eq!(restated(|source, _, _| *source = TypeId::UNARY), Err(WrongType));
    assert_eq!(restated(|_, target, _| *target = TypeId::ANSWER), Err(WrongType));
    let negated = |it: &mut Certificate| it.claims[0].0.negated = true;
    assert_eq!(changed("must retract bool into (o -> o)^_", negated), Err(NotEstablished));
}

#[test]
fn coordinates() {
    let judged = |claim: &str, verdict: fn(_) -> _| {
        let mut sketch = Sketch::claiming(claim);
        sketch.claims[0].1 = verdict(vec![Evidence::Coordinates]);
        sketch.answer(Place::Claim(0))
    };
    let proved = |claim| judged(claim, Verdict::Proved);
    assert_eq!(proved(": may retract (bool -> bool -> bool) -> o into (o -> o)^_"), Ok(()));
    assert_eq!(proved(": must retract o into (N -> nat -> N -> o)^_"), Ok(()));
    assert_eq!(proved("(n : N) : bounded must retract bool into nat^_"), Ok(()));
    assert_eq!(proved(": both retract bool into (o -> o)^_"), Err(WrongTesting));
    assert_eq!(proved(": must retract bool into (o -> o)^2"), Err(WrongForm));
    assert_eq!(proved(": must retract bool into (o -> o)^_ by div, div"), Err(WrongForm));
    assert_eq!(proved(": must converge div"), Err(WrongForm));
    assert_eq!(proved(": must retract nat -> o into (o -> o)^_"), Err(WrongType));
    assert_eq!(proved(": must retract bool into o^_"), Err(WrongType));
    assert_eq!(proved(": must retract bool into (N -> N -> o)^_"), Err(WrongType));
    assert_eq!(proved(": not must retract bool into U^_"), Err(NotEstablished));
    let refuted = |claim| judged(claim, |evidence| Verdict::Refuted { instance: vec![], evidence });
    assert_eq!(refuted(": not must retract bool into U^_"), Ok(()));
    assert_eq!(refuted(": must retract bool into U^_"), Err(NotEstablished));
}
