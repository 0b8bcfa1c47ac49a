//! The rules `induction` and `mutual_induction`.

use certify::certificate::{Replacement, Rule, StepId};
use certify::core::{Term, Testing};
use certify::kernel::Reason::{self, *};

use crate::sketch::{BOTH, MAY, MUST, Sketch};

type Axiom = (Option<Testing>, &'static str, Rule);

fn induced(
    (holds_under, premise, by): Axiom,
    (lower, upper, fresh): (&str, &str, u32),
    (testing, conclusion): (Option<Testing>, &str),
) -> Result<(), Reason> {
    let mut sketch = Sketch::new();
    let premise = sketch.step(holds_under, premise, by);
    let pair = Replacement { lower: sketch.term(lower), upper: sketch.term(upper), fresh, premise };
    sketch.step(testing, conclusion, Rule::Induction(pair));
    sketch.last_step()
}

#[test]
fn a_program() {
    let check = |pair, conclusion| {
        induced((BOTH, "id x |- x", Rule::Reduce(1, 0)), pair, (BOTH, conclusion))
    };
    let pair = ("id x", "x", 0);
    assert_eq!(check(pair, "fix id |- x"), Ok(()));
    assert_eq!(check(pair, "x |- fix id"), Err(WrongForm));
    assert_eq!(check(pair, "id x |- x"), Err(WrongForm));
    assert_eq!(check(pair, "fix id |-"), Err(WrongForm));
    assert_eq!(check(pair, "fix id, y |- x"), Err(WrongForm));
    assert_eq!(check(pair, "fix id |- y"), Err(Mismatch));
    assert_eq!(check(pair, "fix f |- x"), Err(Mismatch));
    assert_eq!(check(("f x", "x", 0), "fix f |- x"), Err(Dropped));
    assert_eq!(check(("id y", "y", 0), "fix id |- y"), Err(Dropped));
    assert_eq!(check(("id x", "f", 0), "fix id |- x"), Err(WrongType));
}

#[test]
fn the_premise_is_about_one_round_from_the_bound() {
    let same = || (BOTH, "x |- x", Rule::Reduce(0, 0));
    assert_eq!(induced(same(), ("x", "x", 0), (BOTH, "fix f |- x")), Err(Mismatch));
    let other = (BOTH, "id div |- div", Rule::Reduce(1, 0));
    assert_eq!(induced(other, ("id div", "div", 0), (BOTH, "fix f |- div")), Err(Mismatch));
    let converse = (BOTH, "x |- id x", Rule::Reduce(0, 1));
    assert_eq!(induced(converse, ("id x", "x", 0), (BOTH, "fix id |- x")), Err(Dropped));
    let converges = (BOTH, "|- err", Rule::Constant);
    assert_eq!(induced(converges, ("f err", "err", 0), (BOTH, "fix f |- err")), Ok(()));
}

#[test]
fn a_function() {
    let check = |premise, fresh, conclusion| {
        let pair = ("(fun (h : o -> o) => h) f", "f", fresh);
        induced((BOTH, premise, Rule::Reduce(1, 0)), pair, (BOTH, conclusion))
    };
    let (at_z, at_x) = ("(fun (h : o -> o) => h) f z |- f z", "(fun (h : o -> o) => h) f x |- f x");
    let goal = "fix (fun (h : o -> o) => h) (g y) |- f (g y)";
    assert_eq!(check(at_z, 5, goal), Ok(()));
    assert_eq!(check(at_z, 5, "fix (fun (h : o -> o) => h) x |- f y"), Err(Mismatch));
    assert_eq!(check(at_z, 5, "fix id |- f x"), Err(WrongForm));
    assert_eq!(check(at_z, 6, goal), Err(Dropped));
    assert_eq!(check(at_x, 0, goal), Err(NotFresh));
}

#[test]
fn the_premise_comes_first_and_holds_under_the_steps_testing() {
    let check = |testing| {
        let premise = (MUST, "id x |- x", Rule::Reduce(1, 0));
        induced(premise, ("id x", "x", 0), (testing, "fix id |- x"))
    };
    assert_eq!(check(MUST), Ok(()));
    assert_eq!(check(MAY), Err(WrongTesting));
    assert_eq!(check(BOTH), Err(WrongTesting));
    let mut sketch = Sketch::new();
    let [lower, upper] = ["f x", "x"].map(|it| sketch.term(it));
    let pair = Replacement { lower, upper, fresh: 0, premise: StepId(0) };
    sketch.step(BOTH, "fix f |- x", Rule::Induction(pair));
    assert_eq!(sketch.last_step(), Err(Dangling));
}

/// `conclusion` from members that share one premise. A name that is no definition stands for a place past the last.
fn mutual(
    (holds_under, premise, by): Axiom,
    members: &[(&str, &str, &str)],
    conclusion: &str,
) -> Result<(), Reason> {
    let mut sketch = Sketch::new();
    let premise = sketch.step(holds_under, premise, by);
    let index = |sketch: &mut Sketch, name| {
        let named = sketch.term(name);
        if let Term::Def(index, _) = sketch.get(named) { index } else { 99 }
    };
    let members = members.iter().map(|&(name, lower, upper)| {
        let [lower, upper] = [lower, upper].map(|it| sketch.term(it));
        (index(&mut sketch, name), Replacement { lower, upper, fresh: 7, premise })
    });
    let rule = Rule::MutualInduction(members.collect());
    sketch.step(BOTH, conclusion, rule);
    sketch.last_step()
}

#[test]
fn mutual_induction() {
    let check =
        |members: &[_], conclusion| mutual((BOTH, "|- err", Rule::Constant), members, conclusion);
    assert_eq!(check(&[("spin", "err", "err")], "spin |- err"), Ok(()));
    let pick = "choose (fun k => err)";
    let both = [("spin", "err", "err"), ("pick", pick, "err")];
    assert_eq!(check(&both, "pick |- err"), Ok(()));
    assert_eq!(check(&both, "pick |- div"), Err(Mismatch));
    assert_eq!(check(&both, "err |- pick"), Err(WrongForm));
    assert_eq!(check(&both[..1], "pick |- err"), Err(WrongForm));
    assert_eq!(check(&[], "spin |- err"), Err(WrongForm));
    assert_eq!(check(&[("spin", "spin", "err")], "spin |- err"), Err(Mismatch));
    assert_eq!(
        check(&[("spin", "err", "err"), ("id", "err", "err")], "spin |- err"),
        Err(Mismatch)
    );
    assert_eq!(check(&[("x", "err", "err")], "spin |- err"), Err(Dangling));

    let check =
        |members: &[_], conclusion| mutual((BOTH, "div |-", Rule::Constant), members, conclusion);
    assert_eq!(check(&[("spin", "div", "div")], "spin |- div"), Ok(()));
    assert_eq!(check(&[("pick", "div", "div")], "pick |- div"), Err(Mismatch));
    let unproved = [("spin", "div", "div"), ("pick", pick, "div")];
    assert_eq!(check(&unproved, "spin |- div"), Err(Dropped));
    let must_only = (MUST, "div |-", Rule::Constant);
    assert_eq!(mutual(must_only, &[("spin", "div", "div")], "spin |- div"), Err(WrongTesting));
}
