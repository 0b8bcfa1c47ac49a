//! The obstacle `contradiction`.

use certify::certificate::{Evidence, Obstacle, Replacement, Rule, StepId, Trial, Verdict};
use certify::core::Testing::{self, May, Must};
use certify::core::{Power, Statement, Term, TermId, TypeId};
use certify::kernel::Place;
use certify::kernel::Reason::{self, *};

use crate::sketch::{BOTH, Sketch};

/// A certificate, and the operands of the obstacle that it is to hold.
struct Attempt {
    sketch: Sketch,
    testing: Testing,
    trials: Vec<Trial>,
    step: StepId,
}

/// Decides `(fun x => x) arguments`, which reaches a constant in this many steps.
fn trial(sketch: &mut Sketch, arguments: &[&str], converges: bool, steps: u32) -> Trial {
    let program = format!("(fun e => e) ({})", arguments.join(") ("));
    let (constant, reduction, by, goal) = match converges {
        true => {
            ("|- err", format!("err |- {program}"), Rule::Reduce(0, steps), format!("|- {program}"))
        }
        false => {
            ("div |-", format!("{program} |- div"), Rule::Reduce(steps, 0), format!("{program} |-"))
        }
    };
    let premises = [sketch.step(BOTH, constant, Rule::Constant), sketch.step(BOTH, &reduction, by)];
    let step = sketch.step(BOTH, &goal, Rule::Resolution(premises.into()));
    Trial { arguments: arguments.iter().map(|it| sketch.term(it)).collect(), converges, step }
}

impl Attempt {
    /// Against `o into o^0`, where the round trip ignores its element. `first` takes one step to `err`.
    fn no_copy(claim: &str, first: &str) -> Attempt {
        let mut sketch = Sketch::claiming(claim);
        // No source file has this power.
        if let Statement::Retract { power, .. } = &mut sketch.claims[0].0.statement {
            *power = Power::Exactly(0);
        }
        let trials =
            vec![trial(&mut sketch, &[first], true, 2), trial(&mut sketch, &["div"], false, 1)];
        let sequent = format!("(fun (e : o) => x) ({first}) |- (fun (e : o) => x) div");
        let step = sketch.step(BOTH, &sequent, Rule::Reduce(1, 1));
        Attempt { sketch, testing: Must, trials, step }
    }

    /// Against `o -> o into o`: the image of `id` is that of one constant function or the other.
    fn one_copy(claim: &str) -> Attempt {
        let mut sketch = Sketch::claiming(claim);
        sketch.variables = "(i : (o -> o) -> o) (p : o -> o -> o)";
        let [top, id, bottom] = ["(fun (a : o) => (err : o))", "id", "(fun (a : o) => (div : o))"];
        let trip = |element: &str, at: &str| format!("(fun e => p (i e)) {element} {at}");
        let tests =
            [(top, "div", true), (id, "div", false), (id, "err", true), (bottom, "err", false)];
        let trials =
            tests.map(|(element, at, converges)| trial(&mut sketch, &[element, at], converges, 2));
        let mut premises = Vec::new();
        for (element, at, converges) in tests {
            let sides = [trip(element, at), format!("p (i {element}) {at}")];
            let sequent =
                format!("{} |- {}", sides[usize::from(!converges)], sides[usize::from(converges)]);
            premises.push(sketch.step(
                BOTH,
                &sequent,
                Rule::Reduce(converges.into(), (!converges).into()),
            ));
        }
        let premise = sketch.step(BOTH, "i id |- i id", Rule::Reduce(0, 0));
        for (lower, upper, sequent) in [
            (top, id, format!("p (i {top}) div, i id |- p (i id) div")),
            (id, bottom, format!("p (i id) err |- p (i {bottom}) err, i id")),
        ] {
            let [lower, upper] = [lower, upper].map(|it| sketch.term(&format!("i {it}")));
            let by = Rule::Replace(vec![Replacement { lower, upper, fresh: 0, premise }]);
            premises.push(sketch.step(BOTH, &sequent, by));
        }
        let [a, b, c, d] = tests.map(|(element, at, _)| trip(element, at));
        let step = sketch.step(BOTH, &format!("{a}, {c} |- {b}, {d}"), Rule::Resolution(premises));
        Attempt { sketch, testing: Must, trials: trials.into(), step }
    }

    fn judged(self, verdict: impl FnOnce(Vec<Evidence>) -> Verdict) -> Result<(), Reason> {
        let Attempt { mut sketch, testing, trials, step } = self;
        let obstacle = Obstacle::Contradiction { testing, trials, step };
        sketch.claims[0].1 = verdict(vec![Evidence::Obstacle(obstacle)]);
        sketch.answer(Place::Claim(0))
    }

    fn proved(self) -> Result<(), Reason> {
        self.judged(Verdict::Proved)
    }
}

#[test]
fn it_speaks_of_one_power_of_the_claims_types() {
    let against = |claim: &str| Attempt::one_copy(&format!(": not must retract {claim}")).proved();
    assert_eq!(against("o -> o into o"), Ok(()));
    assert_eq!(against("o -> o into o^2"), Err(WrongStep));
    assert_eq!(against("o -> o into o -> o"), Err(WrongStep));
    assert_eq!(against("o -> o into o^_"), Err(WrongForm));
    assert_eq!(against("o -> o into o by div, div"), Err(WrongForm));
    assert!(matches!(against("bool into o"), Err(IllTyped(_))));
    assert!(matches!(against("o -> o into o^4294967295"), Err(Limit { .. })));
    assert_eq!(Attempt::one_copy(": not must converge div").proved(), Err(WrongForm));
    assert_eq!(Attempt::no_copy(": not must retract o into U", "id err").proved(), Ok(()));
}

#[test]
fn it_makes_the_statement_false() {
    let refuted = |instance| move |evidence| Verdict::Refuted { instance, evidence };
    let attempt = |start: &str| Attempt::one_copy(&format!("{start} retract o -> o into o"));
    assert_eq!(attempt(": must").judged(refuted(vec![])), Ok(()));
    assert_eq!(attempt(": must").proved(), Err(NotEstablished));
    assert_eq!(attempt(": not must").judged(refuted(vec![])), Err(NotEstablished));
    assert_eq!(attempt("(n m : N) : not must").proved(), Ok(()));
    let mut bound = attempt("(n : N) : both");
    let seven = bound.sketch.make(Term::Num(7));
    assert_eq!(bound.judged(refuted(vec![seven])), Ok(()));
}

#[test]
fn its_testing_is_the_claims_and_that_of_its_steps() {
    let attempt = |mode: &str, testing| Attempt {
        testing,
        ..Attempt::one_copy(&format!(": not {mode} retract o -> o into o"))
    };
    for (mode, testing) in [("may", May), ("bounded must", Must), ("both", May), ("both", Must)] {
        assert_eq!(attempt(mode, testing).proved(), Ok(()));
    }
    for (mode, testing) in [("may", Must), ("must", May), ("bounded must", May)] {
        assert_eq!(attempt(mode, testing).proved(), Err(WrongTesting));
    }
    for cited in [|it: &Attempt| it.step, |it: &Attempt| it.trials[1].step] {
        let mut attempt = attempt("both", Must);
        let step = cited(&attempt);
        attempt.sketch.steps[step.index()].testing = Some(May);
        assert_eq!(attempt.proved(), Err(WrongTesting));
    }
}

#[test]
fn each_program_of_the_step_has_a_trial() {
    let with = |damage: fn(&mut Attempt)| {
        let mut attempt = Attempt::one_copy(": not must retract o -> o into o");
        damage(&mut attempt);
        attempt.proved()
    };
    assert_eq!(with(|it| it.trials.reverse()), Ok(()));
    assert_eq!(with(|it| it.trials.push(it.trials[0].clone())), Ok(()));
    assert_eq!(with(|it| drop(it.trials.remove(0))), Err(WrongStep));
    assert_eq!(with(|it| drop(it.trials.remove(1))), Err(WrongStep));
    assert_eq!(with(|it| it.trials.clear()), Err(WrongStep));
    assert_eq!(with(|it| it.trials[0].converges = false), Err(WrongStep));
    assert_eq!(with(|it| it.trials[1].converges = true), Err(WrongStep));
    assert_eq!(with(|it| it.trials[0].step = it.trials[2].step), Err(WrongStep));
    assert_eq!(with(|it| it.trials[1].step = it.trials[3].step), Err(WrongStep));
    assert_eq!(with(|it| it.step = it.trials[0].step), Err(WrongStep));
    assert_eq!(with(|it| it.step = StepId(999)), Err(Dangling));
    assert_eq!(with(|it| it.trials[0].step = StepId(999)), Err(Dangling));
    assert_eq!(with(|it| it.trials[0].arguments[0] = TermId(9999)), Err(Dangling));
    assert_eq!(with(|it| it.trials[0].arguments.truncate(1)), Err(WrongType));
    assert_eq!(with(|it| it.trials[0].arguments.clear()), Err(WrongType));
    assert!(matches!(with(|it| it.trials[0].arguments.reverse()), Err(IllTyped(_))));
    let loose =
        |it: &mut Attempt| it.trials[0].arguments[1] = it.sketch.make(Term::Var(0, TypeId::ANSWER));
    assert_eq!(with(loose), Err(NotClosed));
}

#[test]
fn a_trial_is_closed_and_lies_in_the_claims_language() {
    let against = |mode: &str, ignored: &str| {
        let claim = format!(": not {mode} retract o into o");
        Attempt::no_copy(&claim, &format!("(fun (a : o) => err) {ignored}")).proved()
    };
    assert_eq!(against("bounded must", "spin"), Ok(()));
    assert_eq!(against("must", "pick"), Ok(()));
    assert_eq!(against("bounded must", "pick"), Err(Unbounded));
    assert_eq!(against("must", "x"), Err(NotClosed));
}
