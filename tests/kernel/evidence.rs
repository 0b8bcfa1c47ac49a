//! From steps to verdicts.

use certify::certificate::{Evidence, Rule, StepId, Verdict};
use certify::core::Testing::{self, May, Must};
use certify::kernel::Place;
use certify::kernel::Reason::{self, *};

use crate::sketch::{BOTH, MAY, Sketch};

fn judged(mut sketch: Sketch, verdict: Verdict) -> Result<(), Reason> {
    sketch.claims[0].1 = verdict;
    sketch.answer(Place::Claim(0))
}

fn refuted(evidence: Vec<Evidence>) -> Verdict {
    let instance = Vec::new();
    Verdict::Refuted { instance, evidence }
}

/// Adds `|- program` or `program |-`, where the program reaches a constant in one step.
fn run(sketch: &mut Sketch, program: &str, converges: bool) -> StepId {
    let (reduction, constant, goal) = match converges {
        true => (format!("err |- {program}"), "|- err", format!("|- {program}")),
        false => (format!("{program} |- div"), "div |-", format!("{program} |-")),
    };
    let steps = Rule::Reduce((!converges).into(), converges.into());
    let premises =
        [sketch.step(BOTH, constant, Rule::Constant), sketch.step(BOTH, &reduction, steps)];
    sketch.step(BOTH, &goal, Rule::Resolution(premises.into()))
}

#[test]
fn convergence() {
    let claim = |statement, testings: &[Testing], verdict: fn(_) -> _| {
        let mut sketch = Sketch::claiming(statement);
        let step = run(&mut sketch, "id err", true);
        let evidence = testings.iter().map(|&it| Evidence::Converges(it, step));
        judged(sketch, verdict(evidence.collect()))
    };
    assert_eq!(claim(": may converge id err", &[May], Verdict::Proved), Ok(()));
    assert_eq!(claim(": both converge id err", &[May, Must], Verdict::Proved), Ok(()));
    assert_eq!(claim(": not must converge id err", &[Must], refuted), Ok(()));
    assert_eq!(claim(": may converge id err", &[], Verdict::Proved), Err(NotEstablished));
    assert_eq!(claim(": may converge id err", &[], refuted), Err(NotEstablished));
    assert_eq!(claim(": may converge id err", &[May], refuted), Err(NotEstablished));
    assert_eq!(claim(": must converge id err", &[May], Verdict::Proved), Err(NotEstablished));
    assert_eq!(claim(": both converge id err", &[May], Verdict::Proved), Err(NotEstablished));
    assert_eq!(claim(": not may converge id err", &[May], Verdict::Proved), Err(NotEstablished));
    assert_eq!(claim(": may converge id div", &[May], Verdict::Proved), Err(WrongStep));
    assert_eq!(claim(": may id err <= div", &[May], Verdict::Proved), Err(WrongForm));
}

#[test]
fn a_step_with_an_assumption_is_no_result() {
    let mut sketch = Sketch::claiming(": may converge spin");
    let step = sketch.step(BOTH, "spin |- spin", Rule::Reduce(0, 0));
    let verdict = Verdict::Proved(vec![Evidence::Converges(May, step)]);
    assert_eq!(judged(sketch, verdict), Err(WrongStep));
}

#[test]
fn refinement() {
    let claim = |statement, testing, reversed| {
        let mut sketch = Sketch::claiming(statement);
        let step = sketch.step(MAY, "x |- x + y", Rule::Choice);
        let evidence = Evidence::Refines { testing, reversed, step };
        judged(sketch, Verdict::Proved(vec![evidence]))
    };
    assert_eq!(claim("(x y : o) : may x <= x + y", May, false), Ok(()));
    assert_eq!(claim("(x y : o) : must x <= x + y", Must, false), Err(WrongTesting));
    assert_eq!(claim("(x y : o) : may x + y <= x", May, false), Err(WrongStep));
    assert_eq!(claim("(x y : o) : may x + y <= x", May, true), Err(NotEstablished));
    assert_eq!(claim("(x y : o) : may x == x + y", May, false), Err(NotEstablished));
}

#[test]
fn the_arguments_of_a_refinement_are_not_its_binders() {
    let mut sketch = Sketch::claiming("(x : o) : may id <= fun a => x");
    let step = sketch.step(BOTH, "id x |- (fun (a : o) => x) x", Rule::Reduce(1, 1));
    let (testing, reversed) = (May, false);
    let verdict = Verdict::Proved(vec![Evidence::Refines { testing, reversed, step }]);
    assert_eq!(judged(sketch, verdict), Err(WrongStep));
}

/// Refutes `statement` at `instance`, by running the two programs.
fn separated(
    statement: &str,
    instance: &[&str],
    arguments: &[&str],
    programs: [&str; 2],
) -> Result<(), Reason> {
    let mut sketch = Sketch::claiming(statement);
    let evidence = vec![Evidence::Separates {
        testing: Must,
        reversed: false,
        arguments: arguments.iter().map(|it| sketch.term(it)).collect(),
        converges: run(&mut sketch, programs[0], true),
        diverges: run(&mut sketch, programs[1], false),
    }];
    let instance = instance.iter().map(|it| sketch.term(it)).collect();
    judged(sketch, Verdict::Refuted { instance, evidence })
}

#[test]
fn separation() {
    let programs = ["id err", "(div : o -> o) err"];
    assert_eq!(separated(": must id <= div", &[], &["err"], programs), Ok(()));
    assert_eq!(separated(": both id == div", &[], &["err"], programs), Ok(()));
    assert_eq!(separated(": may id <= div", &[], &["err"], programs), Err(NotEstablished));
    assert_eq!(separated(": must div <= id", &[], &["err"], programs), Err(WrongStep));
    assert_eq!(separated(": must id <= id", &[], &["err"], programs), Err(WrongStep));
    assert_eq!(separated(": must id <= div", &[], &["div"], programs), Err(WrongStep));
    assert_eq!(separated(": must id <= div", &[], &[], programs), Err(WrongType));
    assert!(matches!(separated(": must id <= div", &[], &["id"], programs), Err(IllTyped(_))));
    let open = ["(err : o -> o) x", "(div : o -> o) x"];
    assert_eq!(separated(": must (err : o -> o) <= div", &[], &["x"], open), Err(NotClosed));
}

#[test]
fn the_instance_of_a_refutation() {
    let (claim, programs) = ("(x : o) : must id x <= id div", ["id err", "id div"]);
    assert_eq!(separated(claim, &["err"], &[], programs), Ok(()));
    assert_eq!(separated(claim, &["div"], &[], programs), Err(WrongStep));
    assert_eq!(separated(claim, &[], &[], programs), Err(WrongType));
    assert_eq!(separated(claim, &["id"], &[], programs), Err(WrongType));
    assert_eq!(separated(claim, &["y"], &[], programs), Err(NotClosed));
}

#[test]
fn a_bounded_claim_is_not_refuted_with_choose() {
    let programs = ["(err : o -> o) pick", "(div : o -> o) pick"];
    assert_eq!(separated(": must (err : o -> o) <= div", &[], &["pick"], programs), Ok(()));
    let bounded = ": bounded must (err : o -> o) <= div";
    assert_eq!(separated(bounded, &[], &["pick"], programs), Err(Unbounded));
    let bounded = "(x : o) : bounded must (err : o -> o) x <= (div : o -> o) x";
    assert_eq!(separated(bounded, &["pick"], &[], programs), Err(Unbounded));
}
