//! The obstacle `contradiction`, and each warrant for its clauses.

use certify::certificate::{Evidence, Obstacle, StepId, Verdict, Warrant};
use certify::core::Testing::{May, Must};
use certify::core::{Term, TermId, TypeId};
use certify::kernel::Place;
use certify::kernel::Reason::{self, *};

use crate::clauses::Attempt;

impl Attempt {
    fn judged(self, verdict: impl FnOnce(Vec<Evidence>) -> Verdict) -> Result<(), Reason> {
        let Attempt { mut sketch, clauses } = self;
        sketch.claims[0].1 = verdict(vec![Evidence::Obstacle(Obstacle::Contradiction(clauses))]);
        sketch.answer(Place::Claim(0))
    }

    fn proved(self) -> Result<(), Reason> {
        self.judged(Verdict::Proved)
    }

    fn trial_of(&mut self, clause: usize) -> (&mut Vec<TermId>, &mut StepId) {
        let Warrant::Trial { arguments, step } = &mut self.clauses[clause].by else { panic!() };
        (arguments, step)
    }
}

/// The answer to four trials, a step and a resolution against `o -> o into o`, after `damage`.
fn damaged(damage: impl FnOnce(&mut Attempt)) -> Result<(), Reason> {
    let mut attempt = Attempt::one_copy(": not both retract o -> o into o", "must");
    damage(&mut attempt);
    attempt.proved()
}

#[test]
fn it_speaks_of_one_power_of_the_claims_types() {
    let against = |claim: &str| Attempt::one_copy(&format!(": not must {claim}"), "must").proved();
    assert_eq!(against("retract o -> o into o"), Ok(()));
    assert_eq!(against("retract o -> o into o^2"), Err(Mismatch));
    assert_eq!(against("retract o -> o into o -> o"), Err(Mismatch));
    assert_eq!(against("retract o -> o into o^_"), Err(WrongForm));
    assert_eq!(against("retract o -> o into o by div, div"), Err(WrongForm));
    assert_eq!(against("converge div"), Err(WrongForm));
    assert!(matches!(against("retract bool into o"), Err(IllTyped(_))));
    assert!(matches!(against("retract o -> o into o^4294967295"), Err(Limit { .. })));
}

#[test]
fn it_makes_the_statement_false() {
    let refuted = |instance| move |evidence| Verdict::Refuted { instance, evidence };
    let attempt =
        |start: &str| Attempt::one_copy(&format!("{start} retract o -> o into o"), "must");
    assert_eq!(attempt(": must").judged(refuted(vec![])), Ok(()));
    assert_eq!(attempt(": must").proved(), Err(NotEstablished));
    assert_eq!(attempt(": not must").judged(refuted(vec![])), Err(NotEstablished));
    assert_eq!(attempt("(n m : N) : not must").proved(), Ok(()));
    let mut bound = attempt("(n : N) : both");
    let seven = bound.sketch.make(Term::Num(7));
    assert_eq!(bound.judged(refuted(vec![seven])), Ok(()));
}

#[test]
fn the_last_clause_is_empty() {
    assert_eq!(damaged(|it| it.clauses.truncate(5)), Err(NotEstablished));
    assert_eq!(damaged(|it| it.clauses.truncate(2)), Err(NotEstablished));
    assert_eq!(damaged(|it| it.clauses.truncate(1)), Err(NotEstablished));
    assert_eq!(damaged(|it| it.clauses.clear()), Err(NotEstablished));
}

#[test]
fn a_clause_has_programs() {
    let with = |term: fn(&mut Attempt) -> TermId| {
        damaged(|it| {
            let term = term(it);
            it.clauses[4].assumed.push((Must, term));
        })
    };
    assert_eq!(with(|_| TermId(9999)), Err(Dangling));
    assert_eq!(with(|it| it.sketch.term("id")), Err(WrongType));
    assert_eq!(with(|it| it.sketch.make(Term::Var(0, TypeId::ANSWER))), Err(NotClosed));
}

#[test]
fn step() {
    assert_eq!(damaged(|it| it.clauses[4].assumed.reverse()), Ok(()));
    assert_eq!(damaged(|it| it.clauses[4].assumed.truncate(1)), Err(WrongStep));
    assert_eq!(damaged(|it| it.clauses[4].concluded.truncate(1)), Err(WrongStep));
    assert_eq!(damaged(|it| it.clauses[4].concluded[1].0 = May), Err(WrongTesting));
    assert_eq!(
        damaged(|it| it.sketch.steps.last_mut().unwrap().testing = Some(May)),
        Err(WrongTesting)
    );
    assert_eq!(damaged(|it| it.clauses[4].by = Warrant::Step(StepId(0))), Err(WrongStep));
    assert_eq!(damaged(|it| it.clauses[4].by = Warrant::Step(StepId(999))), Err(Dangling));
    assert_eq!(damaged(|it| it.clauses[5].by = it.clauses[4].by.clone()), Err(WrongForm));
}

#[test]
fn trial() {
    assert_eq!(damaged(|it| *it.trial_of(0).1 = *it.trial_of(2).1), Err(WrongStep));
    assert_eq!(damaged(|it| *it.trial_of(1).1 = *it.trial_of(3).1), Err(WrongStep));
    assert_eq!(damaged(|it| *it.trial_of(0).1 = StepId(999)), Err(Dangling));
    assert_eq!(damaged(|it| it.clauses[0].by = it.clauses[2].by.clone()), Err(Mismatch));
    assert_eq!(damaged(|it| it.clauses[5].by = it.clauses[0].by.clone()), Err(WrongForm));
    assert_eq!(damaged(|it| it.clauses[4].by = it.clauses[0].by.clone()), Err(WrongForm));
    assert_eq!(damaged(|it| it.trial_of(0).0[0] = TermId(9999)), Err(Dangling));
    assert_eq!(damaged(|it| it.trial_of(0).0.truncate(1)), Err(Mismatch));
    assert!(matches!(damaged(|it| it.trial_of(0).0.reverse()), Err(IllTyped(_))));
    for clause in [0, 1] {
        let other_outcome = |it: &mut Attempt| {
            let clause = &mut it.clauses[clause];
            std::mem::swap(&mut clause.assumed, &mut clause.concluded);
        };
        assert_eq!(damaged(other_outcome), Err(WrongStep));
    }
    let other_testing = |it: &mut Attempt| {
        let step = *it.trial_of(1).1;
        it.sketch.steps[step.index()].testing = Some(May);
    };
    assert_eq!(damaged(other_testing), Err(WrongTesting));
}

#[test]
fn a_trial_has_a_testing_of_the_claim() {
    let against = |(mode, testing): (&str, &str)| {
        Attempt::one_copy(&format!(": not {mode} retract o -> o into o"), testing).proved()
    };
    for pair in [("may", "may"), ("bounded must", "must"), ("both", "may"), ("both", "must")] {
        assert_eq!(against(pair), Ok(()));
    }
    for pair in [("may", "must"), ("must", "may"), ("bounded must", "may")] {
        assert_eq!(against(pair), Err(WrongTesting));
    }
}

#[test]
fn a_trial_is_closed_and_lies_in_the_claims_language() {
    let against = |mode: &str, ignored: &str| Attempt::no_copy(mode, ignored).proved();
    assert_eq!(against("bounded must", "spin"), Ok(()));
    assert_eq!(against("must", "pick"), Ok(()));
    assert_eq!(against("bounded must", "pick"), Err(Unbounded));
    assert_eq!(against("must", "x"), Err(NotClosed));
}

#[test]
fn tie() {
    let tie = |sequent: &str| {
        damaged(|it| {
            it.sketch.variables = "(x y : o) (e f : bool) (g : bool -> bool)";
            it.add(sequent, Warrant::Tie);
            it.add("|-", Warrant::Resolution(vec![5]));
        })
    };
    assert_eq!(Attempt::tied().proved(), Ok(()));
    assert_eq!(tie("must x |- may x"), Ok(()));
    assert_eq!(tie("may g e err div, must g e div err |- may g e div div"), Ok(()));
    assert_eq!(tie("must e err err |- must e div err, may e err div"), Ok(()));
    for other_programs in [
        "must x |- may y",
        "may f err div, must e div err |- may e div div",
        "may e err div, must f div err |- may e div div",
        "may e err div, must e div err |- may f div div",
        "may e err err, must e div err |- may e div div",
        "may e err div, must e err err |- may e div div",
        "may e err div, must e div err |- may e div x",
        "may x, must x |- may x",
        "must e err div |- must e div err, may e err div",
        "must e err err |- must e div div, may e err div",
        "must e err err |- must e div err, may e div err",
        "must e err err |- must e div err, may f err div",
    ] {
        assert_eq!(tie(other_programs), Err(Mismatch), "{other_programs}");
    }
    for other_form in [
        "may x |- must x",
        "must e div err, may e err div |- may e div div",
        "may e err div, may e div err |- may e div div",
        "may e err div, must e div err |- must e div div",
        "may e err err |- must e div err, may e err div",
        "must e err err |- must e div err, must e err div",
        "|-",
    ] {
        assert_eq!(tie(other_form), Err(WrongForm), "{other_form}");
    }
}

#[test]
fn resolution() {
    let from =
        |premises: &[u32]| damaged(|it| it.clauses[5].by = Warrant::Resolution(premises.into()));
    assert_eq!(from(&[3, 2, 1, 4, 0]), Ok(()));
    assert_eq!(from(&[0, 1, 2, 4]), Err(NoConflict));
    assert_eq!(from(&[]), Err(NoConflict));
    assert_eq!(from(&[0, 1, 4, 2]), Err(NotUnit));
    assert_eq!(from(&[5]), Err(Dangling));
    // A program under one testing says nothing of it under the other.
    assert_eq!(damaged(|it| it.clauses[0].concluded[0].0 = May), Err(NoConflict));
}
