//! The rules for sequents.

use certify::certificate::{FactId, Outcome, Replacement, Rule, StepId};
use certify::core::{Term, Testing, TypeId};
use certify::kernel::Reason::{self, *};

use crate::sketch::{BOTH, MAY, MUST, Sketch};

type Case<'a> = (Option<Testing>, &'a str, Result<(), Reason>);

fn axioms(rule: Rule, cases: &[Case]) {
    for (testing, sequent, expected) in cases {
        let mut sketch = Sketch::new();
        sketch.step(*testing, sequent, rule.clone());
        assert_eq!(&sketch.last_step(), expected, "{testing:?} {sequent}");
    }
}

#[test]
fn constant() {
    axioms(
        Rule::Constant,
        &[
            (BOTH, "|- err", Ok(())),
            (BOTH, "div |-", Ok(())),
            (MUST, "|- err", Ok(())),
            (BOTH, "|- div", Err(WrongForm)),
            (BOTH, "err |-", Err(WrongForm)),
            (BOTH, "|- x", Err(WrongForm)),
            (BOTH, "|-", Err(WrongForm)),
            (BOTH, "|- (err : o -> o)", Err(WrongType)),
        ],
    );
}

#[test]
fn a_program_has_no_loose_variable() {
    let mut sketch = Sketch::new();
    sketch.step(BOTH, "x |- x", Rule::Reduce(0, 0));
    let loose = sketch.make(Term::Var(0, TypeId::ANSWER));
    (sketch.steps[0].assumed, sketch.steps[0].concluded) = (vec![loose], vec![loose]);
    assert_eq!(sketch.last_step(), Err(NotClosed));
}

#[test]
fn reduce() {
    axioms(
        Rule::Reduce(1, 0),
        &[
            (BOTH, "id x |- x", Ok(())),
            (BOTH, "twice f x |- f (f x)", Ok(())),
            (BOTH, "(fun a b => b) x y |- y", Ok(())),
            (BOTH, "(f + g) x |- f x + g x", Ok(())),
            (BOTH, "fix f |- f (fix f)", Ok(())),
            (BOTH, "eq 2 (suc 1) x y |- x", Ok(())),
            (BOTH, "eq 2 1 x y |- y", Ok(())),
            (BOTH, "(fun a b => b) x y |- x", Err(DoNotMeet)),
            (BOTH, "eq 2 1 x y |- x", Err(DoNotMeet)),
            (BOTH, "x |- id x", Err(Stuck)),
            (BOTH, "x + y |- x", Err(Stuck)),
            (BOTH, "eq n 0 x y |- y", Err(Stuck)),
            (BOTH, "eq (suc 18446744073709551615) 0 x y |- x", Err(Stuck)),
            (BOTH, "choose (fun k => x) |- x", Err(Stuck)),
            (BOTH, "id x |-", Err(WrongForm)),
            (BOTH, "|- id x", Err(WrongForm)),
        ],
    );
    axioms(Rule::Reduce(0, 0), &[(BOTH, "x |- x", Ok(())), (BOTH, "x |- y", Err(DoNotMeet))]);
}

#[test]
fn a_reduction_that_grows_without_end_meets_a_limit() {
    let mut sketch = Sketch::new();
    let growing = "fix (fun (h : o -> o) a => h (id a)) x |- err";
    sketch.step(BOTH, growing, Rule::Reduce(u32::MAX, 0));
    assert!(matches!(sketch.last_step(), Err(Limit { what: "nesting", .. })));
}

#[test]
fn choice() {
    axioms(
        Rule::Choice,
        &[
            (MAY, "x + y |- x, y", Ok(())),
            (MAY, "x |- x + y", Ok(())),
            (MAY, "y |- x + y", Ok(())),
            (MUST, "x, y |- x + y", Ok(())),
            (MUST, "x + y |- y", Ok(())),
            (MAY, "x + y |- x", Err(WrongForm)),
            (MUST, "x |- x + y", Err(WrongForm)),
            (MAY, "x + y |- x, z", Err(WrongForm)),
            (MAY, "z |- x + y", Err(WrongForm)),
            (MAY, "x |- eq 0 1 x y", Err(WrongForm)),
            (MAY, "|-", Err(WrongForm)),
            (BOTH, "x |- x + y", Err(WrongTesting)),
        ],
    );
}

#[test]
fn stability() {
    axioms(
        Rule::Stability,
        &[
            (MAY, "eq n 0 x y |- eq n 0 x div, eq n 0 div y", Ok(())),
            (MUST, "eq n 0 x err, eq n 0 err y |- eq n 0 x y", Ok(())),
            (MUST, "eq n 0 x div, eq n 0 div y |- eq n 0 x y", Err(WrongForm)),
            (MUST, "eq n 0 x y |- eq n 0 x err, eq n 0 err y", Err(WrongForm)),
            (MAY, "eq n 0 x y |- eq n 0 x div, eq n 1 div y", Err(WrongForm)),
            (MAY, "eq n 0 x y |- eq n 0 div div, eq n 0 div y", Err(WrongForm)),
            (MAY, "eq n 0 x y |- eq n 0 x div", Err(WrongForm)),
            // The law fails at higher types: `twice f x` needs both of its arguments.
            (MAY, "twice f x |- twice f div, twice div x", Err(WrongForm)),
            (BOTH, "x + y |- x + div, div + y", Err(WrongTesting)),
        ],
    );
}

/// `conclusion` by one replacement, whose premise is an axiom.
fn replaced(
    (testing, premise, by): (Option<Testing>, &str, Rule),
    (lower, upper, fresh): (&str, &str, u32),
    conclusion: &str,
) -> Result<(), Reason> {
    let mut sketch = Sketch::new();
    let pair = Replacement {
        premise: sketch.step(testing, premise, by),
        lower: sketch.term(lower),
        upper: sketch.term(upper),
        fresh,
    };
    sketch.step(BOTH, conclusion, Rule::Replace(vec![pair]));
    sketch.last_step()
}

#[test]
fn replace_a_program() {
    let unfold = || (BOTH, "id x |- x", Rule::Reduce(1, 0));
    let same = || (BOTH, "x |- x", Rule::Reduce(0, 0));
    let pair = ("id x", "x", 0);
    assert_eq!(replaced(unfold(), pair, "f (id x) |- f x"), Ok(()));
    assert_eq!(replaced(unfold(), pair, "id x + id x |- x + id x"), Ok(()));
    assert_eq!(replaced(unfold(), pair, "f x |- f (id x)"), Err(Mismatch));
    assert_eq!(replaced(unfold(), pair, "f (id x) |- g x"), Err(Mismatch));
    assert_eq!(replaced(unfold(), pair, "f (id x) |-"), Err(WrongForm));
    assert_eq!(replaced(same(), ("x", "div", 0), "f x |- f div, x"), Ok(()));
    assert_eq!(replaced(same(), ("x", "div", 0), "f x |- f div"), Err(Dropped));
    assert_eq!(replaced(same(), ("x", "div", 0), "f x, x |- f div"), Err(Dropped));
    assert_eq!(replaced(same(), ("x", "f", 0), "x |- x"), Err(WrongType));
    let may_only = (MAY, "x |- x + y", Rule::Choice);
    assert_eq!(replaced(may_only, ("x", "x + y", 0), "f x |- f (x + y)"), Err(WrongTesting));
}

#[test]
fn replace_a_function() {
    let at = |premise| (BOTH, premise, Rule::Reduce(1, 0));
    let eta = "fun a => f a";
    let conclusion = "twice (fun a => f a) x |- twice f x";
    assert_eq!(replaced(at("(fun a => f a) z |- f z"), (eta, "f", 5), conclusion), Ok(()));
    // Agreeing on the argument `x`, which is not fresh, says nothing about other arguments.
    let constant = "fun (a : o) => x";
    let meet = (BOTH, "id x |- (fun (a : o) => x) x", Rule::Reduce(1, 1));
    let conclusion = "id y |- (fun (a : o) => x) y";
    assert_eq!(replaced(meet, ("id", constant, 0), conclusion), Err(NotFresh));
    // Nor may a side condition mention the fresh variable.
    let conclusion = "id y |- (div : o -> o) y, z";
    assert_eq!(replaced(at("id z |- z"), ("id", "(div : o -> o)", 5), conclusion), Err(NotFresh));
    let far = replaced(at("id z |- z"), ("id", "id", u32::MAX), "x |- x");
    assert!(matches!(far, Err(Limit { .. })));
}

#[test]
fn replace_needs_a_premise_for_each_difference() {
    axioms(
        Rule::Replace(Vec::new()),
        &[(BOTH, "f x |- f x", Ok(())), (BOTH, "f x |- f y", Err(Mismatch))],
    );
}

#[test]
fn instance() {
    let instance = |pairs: &[(&str, &str)], testing, conclusion| {
        let mut sketch = Sketch::new();
        let premise = sketch.step(MAY, "x |- x + f y", Rule::Choice);
        let pairs = pairs.iter().map(|it| (sketch.term(it.0), sketch.term(it.1)));
        let rule = Rule::Instance(premise, pairs.collect());
        sketch.step(testing, conclusion, rule);
        sketch.last_step()
    };
    assert_eq!(instance(&[("x", "y"), ("y", "x")], MAY, "y |- y + f x"), Ok(()));
    assert_eq!(instance(&[("f", "id")], MAY, "z, x |- w, x + id y"), Ok(()));
    for length in [2, 40] {
        let mut pairs = vec![("x", "div"); length];
        pairs[0].1 = "err";
        assert_eq!(instance(&pairs, MAY, "err |- err + f y"), Ok(()));
        assert_eq!(instance(&pairs, MAY, "div |- div + f y"), Err(Dropped));
    }
    assert_eq!(instance(&[("x", "err")], MAY, "err |- x + f y"), Err(Dropped));
    assert_eq!(instance(&[], MAY, "|- x + f y"), Err(Dropped));
    assert_eq!(instance(&[], MAY, "x + f y |- x"), Err(Dropped));
    assert_eq!(instance(&[("f y", "z")], MAY, "x |- x + z"), Err(NotAVariable));
    assert_eq!(instance(&[("x", "f")], MAY, "x |- x + f y"), Err(WrongType));
    assert_eq!(instance(&[], MUST, "x |- x + f y"), Err(WrongTesting));
    assert_eq!(instance(&[], BOTH, "x |- x + f y"), Err(WrongTesting));
}

#[test]
fn resolution() {
    let resolved = |testing, conclusion, premises: &[u32]| {
        let mut sketch = Sketch::new();
        sketch.step(MAY, "x + y |- x, y", Rule::Choice);
        sketch.step(MAY, "x |- y + x", Rule::Choice);
        sketch.step(MAY, "y |- y + x", Rule::Choice);
        let premises = premises.iter().copied().map(StepId).collect();
        sketch.step(testing, conclusion, Rule::Resolution(premises));
        sketch.last_step()
    };
    let commutes = "x + y |- y + x";
    assert_eq!(resolved(MAY, commutes, &[1, 2, 0]), Ok(()));
    assert_eq!(resolved(MAY, commutes, &[1, 0, 2]), Ok(()));
    assert_eq!(resolved(MAY, commutes, &[]), Err(NoConflict));
    assert_eq!(resolved(MAY, commutes, &[1, 0]), Err(NoConflict));
    assert_eq!(resolved(MAY, "x + y |- x", &[0, 2]), Err(NoConflict));
    assert_eq!(resolved(MAY, commutes, &[0, 1, 2]), Err(NotUnit));
    assert_eq!(resolved(MAY, commutes, &[1, 1, 2, 0]), Err(NotUnit));
    assert_eq!(resolved(MAY, "|-", &[1, 2, 0]), Err(NotUnit));
    assert_eq!(resolved(MAY, "x |- x", &[1]), Err(WrongForm));
    assert_eq!(resolved(MUST, commutes, &[1, 2, 0]), Err(WrongTesting));
    // A step may cite neither itself nor a later one.
    assert_eq!(resolved(MAY, "|- div", &[3]), Err(Dangling));
    assert_eq!(resolved(MAY, "|- div", &[4]), Err(Dangling));
}

#[test]
fn contract() {
    let cited = |testing, conclusion, fact| {
        let mut sketch = Sketch::new();
        sketch.fact(Outcome::Converges, "err + div", "()", &[0]);
        sketch.fact(Outcome::Diverges, "spin", "()", &[1]);
        sketch.step(testing, conclusion, Rule::Contract(FactId(fact)));
        sketch.last_step()
    };
    assert_eq!(cited(MAY, "|- err + div", 0), Ok(()));
    assert_eq!(cited(MAY, "spin |-", 1), Ok(()));
    assert_eq!(cited(MUST, "|- err + div", 0), Err(WrongTesting));
    assert_eq!(cited(BOTH, "|- err + div", 0), Err(WrongTesting));
    assert_eq!(cited(MAY, "|- spin", 1), Err(WrongOutcome));
    assert_eq!(cited(MAY, "|- spin", 0), Err(WrongSubject));
    assert_eq!(cited(MAY, "|-", 0), Err(WrongForm));
    assert_eq!(cited(MAY, "|- spin", 2), Err(Dangling));
}
