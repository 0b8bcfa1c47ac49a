//! Faults that other proof checkers have shipped. `tests/cli/faults.rs` has those of a whole command.

use certify::certificate::{Evidence, Outcome, Replacement, Rule, StepId, Verdict};
use certify::core::Testing::May;
use certify::kernel::Place;
use certify::kernel::Reason::{self, *};

use crate::sketch::{BOTH, MAY, Sketch};

#[test]
fn a_step_with_no_premises() {
    let rules = [
        (Rule::Resolution(Vec::new()), NoConflict),
        (Rule::Replace(Vec::new()), Mismatch),
        (Rule::Reduce(0, 0), DoNotMeet),
    ];
    for (rule, reason) in rules {
        let mut sketch = Sketch::new();
        sketch.step(MAY, "err |- div", rule);
        assert_eq!(sketch.last_step(), Err(reason));
    }
    let mut sketch = Sketch::new();
    sketch.step(MAY, "err |- div", Rule::Simulation(Vec::new()));
    assert_eq!(sketch.last_step(), Err(WrongForm));
}

#[test]
fn an_empty_list_of_hints_or_evidence() {
    let mut sketch = Sketch::new();
    sketch.fact(Outcome::Converges, "spin", "()", &[]);
    sketch.fact(Outcome::Converges, "id spin", "()", &[]);
    assert_eq!(sketch.answer(Place::Fact(0)), Err(MissingHint));
    for statement in [": may converge div", ": may err <= div", ": may retract bool into o"] {
        let mut sketch = Sketch::claiming(statement);
        sketch.claims[0].1 = Verdict::Proved(Vec::new());
        assert_eq!(sketch.answer(Place::Claim(0)), Err(NotEstablished), "{statement}");
    }
}

#[test]
fn a_local_assumption_as_the_final_result() {
    let mut sketch = Sketch::claiming(": may converge spin");
    let assuming = sketch.step(BOTH, "spin |- spin", Rule::Reduce(0, 0));
    sketch.claims[0].1 = Verdict::Proved(vec![Evidence::Converges(May, assuming)]);
    assert_eq!(sketch.answer(Place::Claim(0)), Err(WrongStep));

    let mut sketch = Sketch::new();
    let assuming = sketch.step(BOTH, "spin |- spin", Rule::Reduce(0, 0));
    sketch.step(BOTH, "|- spin", Rule::Instance(assuming, Vec::new()));
    assert_eq!(sketch.last_step(), Err(Dropped));
}

#[test]
fn a_proof_that_uses_itself() {
    let own = StepId(0);
    for rule in [Rule::Resolution(vec![own]), Rule::Instance(own, Vec::new())] {
        let mut sketch = Sketch::new();
        sketch.step(BOTH, "|- div", rule);
        assert_eq!(sketch.last_step(), Err(Dangling));
    }
    let by_itself = |outcome| {
        let mut sketch = Sketch::new();
        sketch.fact(outcome, "spin", "()", &[0]);
        sketch.last_fact()
    };
    assert_eq!(by_itself(Outcome::Converges), Err(Circular));
    assert_eq!(by_itself(Outcome::Diverges), Ok(()));
}

/// `f x ⊢ g x` at the one variable `x` would give `f y ⊢ g y`, if `x` were not required to be fresh.
#[test]
fn a_side_condition_that_is_skipped() {
    let replace = |lower: &str, upper: &str| -> Result<(), Reason> {
        let mut sketch = Sketch::new();
        let premise = sketch.step(BOTH, &format!("{lower} x |- {upper} x"), Rule::Reduce(1, 1));
        let pair =
            Replacement { lower: sketch.term(lower), upper: sketch.term(upper), fresh: 0, premise };
        sketch.step(BOTH, &format!("{lower} y |- {upper} y"), Rule::Replace(vec![pair]));
        sketch.last_step()
    };
    assert_eq!(replace("id", "(fun (a : o) => a)"), Ok(()));
    assert_eq!(replace("id", "(fun (a : o) => x)"), Err(NotFresh));
}
