//! The pass over a fact's body.

use certify::certificate::Outcome::{self, Converges, Diverges};
use certify::certificate::{Contract, ContractId};
use certify::core::{Term, Testing};
use certify::kernel::Place;
use certify::kernel::Reason::{self, *};

use crate::sketch::Sketch;

fn alone(outcome: Outcome, subject: &str, call: &str, hints: &[u32]) -> Result<(), Reason> {
    let mut sketch = Sketch::new();
    sketch.fact(outcome, subject, call, hints);
    sketch.last_fact()
}

#[test]
fn constants() {
    assert_eq!(alone(Converges, "err", "()", &[]), Ok(()));
    assert_eq!(alone(Diverges, "(div : o -> o)", "({})", &[]), Ok(()));
    assert_eq!(alone(Converges, "div", "()", &[]), Err(WrongOutcome));
    assert_eq!(alone(Diverges, "(err : o -> o)", "({()})", &[]), Err(WrongOutcome));
    assert_eq!(alone(Converges, "err", "()", &[0]), Err(UnusedHint));
}

#[test]
fn choice() {
    assert_eq!(alone(Converges, "div + err", "()", &[1]), Ok(()));
    assert_eq!(alone(Diverges, "div + div", "()", &[]), Ok(()));
    assert_eq!(alone(Converges, "div + err", "()", &[0]), Err(WrongOutcome));
    assert_eq!(alone(Converges, "div + err", "()", &[2]), Err(BadSide));
    assert_eq!(alone(Converges, "div + err", "()", &[]), Err(MissingHint));
    assert_eq!(alone(Diverges, "div + err", "()", &[]), Err(WrongOutcome));
    assert_eq!(alone(Diverges, "err + div", "()", &[]), Err(WrongOutcome));
}

#[test]
fn choice_under_must_testing() {
    let must = |outcome, hints: &[u32]| {
        let mut sketch = Sketch::new();
        sketch.fact(outcome, "err + div", "()", hints);
        sketch.facts[0].testing = Testing::Must;
        sketch.last_fact()
    };
    assert_eq!(must(Diverges, &[1]), Ok(()));
    assert_eq!(must(Converges, &[0]), Err(WrongOutcome));
}

#[test]
fn variables() {
    assert_eq!(alone(Converges, "id", "({()})", &[]), Ok(()));
    assert_eq!(alone(Converges, "id", "({})", &[]), Err(NotGranted));
    assert_eq!(alone(Converges, "fun (a b : o) => a", "({}{()})", &[]), Err(NotGranted));
    let same = "fun (h : o -> o) => h";
    assert_eq!(alone(Converges, same, "({({()})}{()})", &[]), Ok(()));
    assert_eq!(alone(Converges, same, "({({()})}{})", &[]), Err(NotGranted));
}

#[test]
fn a_variable_at_the_head() {
    let twice = |call, used| {
        let mut sketch = Sketch::new();
        let used = sketch.contract(used).0;
        sketch.fact(Converges, "twice", call, &[used, used]);
        sketch.last_fact()
    };
    assert_eq!(twice("({({()})}{()})", "({()})"), Ok(()));
    assert_eq!(twice("({({()})}{})", "({()})"), Err(NotGranted));
    assert_eq!(twice("({({()})}{})", "({})"), Err(NotGranted));
    assert_eq!(twice("({}{()})", "({()})"), Err(NotGranted));
}

#[test]
fn numerals() {
    assert_eq!(alone(Converges, "test", "(2)", &[]), Ok(()));
    assert_eq!(alone(Diverges, "test", "(3)", &[]), Ok(()));
    assert_eq!(alone(Converges, "test", "(3)", &[]), Err(WrongOutcome));
    assert_eq!(alone(Diverges, "test", "({})", &[]), Err(NotGranted));
    let called = |program| {
        let mut sketch = Sketch::new();
        sketch.fact(Converges, "test", "(2)", &[]);
        sketch.fact(Converges, program, "()", &[0]);
        sketch.last_fact()
    };
    assert_eq!(called("test (suc 1)"), Ok(()));
    assert_eq!(called("test 1"), Err(WrongNumeral));
}

#[test]
fn citing_a_fact() {
    let citing = |outcome, subject, call, hints: &[u32]| {
        let mut sketch = Sketch::new();
        sketch.fact(Converges, "id", "({()})", &[]);
        sketch.fact(outcome, subject, call, hints);
        sketch.last_fact()
    };
    assert_eq!(citing(Converges, "id (id err)", "()", &[0, 0]), Ok(()));
    assert_eq!(citing(Converges, "fun (a : o) => id", "({}{()})", &[0]), Ok(()));
    assert_eq!(citing(Converges, "id div", "()", &[0]), Err(WrongOutcome));
    assert_eq!(citing(Converges, "id (id err)", "()", &[0]), Err(MissingHint));
    assert_eq!(citing(Converges, "fun (a : o) => id", "({}{})", &[0]), Err(NotCovered));
    assert_eq!(citing(Converges, "(fun (a : o) => div) err", "()", &[0]), Err(WrongSubject));
    assert_eq!(citing(Diverges, "id div", "()", &[0]), Err(WrongOutcome));
    assert_eq!(citing(Converges, "id err", "()", &[2]), Err(Dangling));
    assert_eq!(citing(Converges, "choose (fun k => err)", "()", &[0]), Err(WrongSubject));
}

#[test]
fn a_cited_fact_has_the_same_testing() {
    let mut sketch = Sketch::new();
    sketch.fact(Converges, "fun (a : o) => err + a", "({})", &[0]);
    sketch.fact(Converges, "(fun (a : o) => err + a) div", "()", &[0]);
    assert_eq!(sketch.last_fact(), Ok(()));
    sketch.facts[1].testing = Testing::Must;
    assert_eq!(sketch.last_fact(), Err(WrongTesting));
}

#[test]
fn only_divergence_may_rest_on_itself() {
    assert_eq!(alone(Diverges, "spin", "()", &[0]), Ok(()));
    assert_eq!(alone(Converges, "spin", "()", &[0]), Err(Circular));
    let fixed_point = |outcome| {
        let mut sketch = Sketch::new();
        let step = sketch.contract("({()})").0;
        sketch.fact(outcome, "(fix : (o -> o) -> o)", "({({()})})", &[step, 0]);
        sketch.last_fact()
    };
    assert_eq!(fixed_point(Diverges), Ok(()));
    assert_eq!(fixed_point(Converges), Err(Circular));
    // `choose` does not unfold, so a fact about it would be its own only reason.
    assert_eq!(alone(Diverges, "choose", "({})", &[0]), Err(Circular));
}

#[test]
fn a_fact_about_a_lambda_comes_before_its_use() {
    let mut sketch = Sketch::new();
    sketch.fact(Diverges, "(fun (a : o) => a) div", "()", &[1]);
    sketch.fact(Diverges, "fun (a : o) => a", "({()})", &[]);
    assert_eq!(sketch.answer(Place::Fact(0)), Err(Circular));
}

/// A fact about the inner `λ` of `fun a => (fun b => a) div`, and one about the whole.
fn with_context(context: &[(u32, &str)], outer_call: &str) -> Sketch {
    let mut sketch = Sketch::new();
    let outer = "fun (a : o) => (fun (b : o) => a) div";
    sketch.fact(Converges, outer, "({})", &[]);
    sketch.fact(Converges, outer, outer_call, &[0]);
    let Term::Lam(_, body) = sketch.get(sketch.facts[0].subject) else { unreachable!() };
    let Term::App(inner, _) = sketch.get(body) else { unreachable!() };
    sketch.facts[0].subject = inner;
    sketch.facts[0].context = context.iter().map(|it| (it.0, sketch.contract(it.1))).collect();
    sketch
}

#[test]
fn contexts() {
    let inner = |context: &[_]| with_context(context, "({()})").answer(Place::Fact(0));
    assert_eq!(inner(&[(0, "{()}")]), Ok(()));
    assert_eq!(inner(&[]), Err(NotGranted));
    assert_eq!(inner(&[(1, "{()}")]), Err(ContractType));
    assert_eq!(inner(&[(0, "()")]), Err(ContractKind));
    assert_eq!(inner(&[(0, "{()}"), (0, "{}")]), Err(NotCanonical));
    // What the inner fact assumes, its user must grant.
    assert_eq!(with_context(&[(0, "{()}")], "({})").last_fact(), Err(NotGranted));
}

#[test]
fn statements() {
    assert_eq!(alone(Converges, "id", "()", &[]), Err(ContractType));
    assert_eq!(alone(Converges, "err", "({})", &[]), Err(ContractType));
    assert_eq!(alone(Converges, "id", "(1)", &[]), Err(ContractType));
    assert_eq!(alone(Converges, "test", "({()})", &[]), Err(ContractType));
    assert_eq!(alone(Converges, "err", "{}", &[]), Err(ContractKind));
    assert_eq!(alone(Converges, "err + x", "()", &[0]), Err(NotClosed));
}

#[test]
fn the_table_of_contracts() {
    let with = |last: Contract| {
        let mut sketch = Sketch::new();
        sketch.contracts = vec![Contract::Call(Vec::new()), Contract::All(Vec::new()), last];
        sketch.answer(Place::Contract(2))
    };
    let ids = |ids: &[u32]| ids.iter().copied().map(ContractId).collect();
    assert_eq!(with(Contract::Call(ids(&[1, 1]))), Ok(()));
    assert_eq!(with(Contract::Call(ids(&[2]))), Err(Dangling));
    assert_eq!(with(Contract::Call(ids(&[0]))), Err(ContractKind));
    assert_eq!(with(Contract::All(ids(&[1]))), Err(ContractKind));
    assert_eq!(with(Contract::All(ids(&[0, 0]))), Err(NotCanonical));
}
