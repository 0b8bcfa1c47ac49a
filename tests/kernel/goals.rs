//! Proofs by `simulation` that are written by hand, and between them use every move.

use certify::certificate::Comparison::{Equal, Greater, Less};
use certify::certificate::Move::{self, *};
use certify::certificate::Side::{Lower, Upper};
use certify::certificate::{Bound, Form, Goal, Rule, Step};
use certify::core::{Term, TermId, Testing, TypeId};

use crate::sketch::{BOTH, MAY, MUST, Sketch};

/// Adds steps to a sketch, of which the last is by `simulation`.
pub type Proof = fn(&mut Sketch);

pub const PROOFS: [Proof; 10] = [
    counting,
    overshooting,
    commuting,
    choosing,
    naming,
    matching,
    discharging,
    citing,
    halving,
    cutting,
];

/// The index of the variable `n`.
pub const N: u32 = 4;

/// Counts up from its argument until it meets 3.
const UP: &str = "fix (fun (again : N -> o) (u : N) => eq u 3 err (again (suc u)))";

/// `constant + coefficient · n`.
pub fn form(constant: i64, coefficient: i64) -> Form {
    Form(constant, vec![(N, coefficient)])
}

pub fn constant(value: i64) -> Form {
    Form(value, Vec::new())
}

/// The bound that uses one form of the guard once.
pub fn by(position: u32) -> Bound {
    vec![(position, 1)]
}

pub fn numeral(sketch: &mut Sketch, index: u32) -> TermId {
    sketch.make(Term::Free(index, TypeId::NUMERAL))
}

fn goal(sketch: &mut Sketch, programs: [&str; 2], moves: Vec<Move>) -> Goal {
    let [lower, upper] =
        programs.map(|it| sketch.term(if it.trim().is_empty() { "err" } else { it }));
    Goal::new(lower, upper, moves)
}

/// Adds a step with one goal, whose sequent has a right side.
pub fn single(sketch: &mut Sketch, testing: Option<Testing>, sequent: &str, moves: Vec<Move>) {
    let (lower, upper) = sequent.split_once("|-").expect("a sequent");
    let goal = goal(sketch, [lower, upper], moves);
    sketch.step(testing, sequent, Rule::Simulation(vec![goal]));
}

/// A jump to goal 1, with `value` for `n`.
fn jump(sketch: &mut Sketch, value: Term, guard: Bound, descent: Vec<Bound>) -> Move {
    let substitution = vec![(numeral(sketch, N), sketch.make(value))];
    Jump { goal: 1, substitution, guard: vec![guard], descent, measured: vec![] }
}

/// Convergence, by a rank whose second part falls.
pub fn counting(sketch: &mut Sketch) {
    let (start, next) = (format!("{UP} 0"), Term::Suc(numeral(sketch, N)));
    let moves = vec![jump(sketch, Term::Num(0), vec![], vec![vec![], vec![]])];
    let mut first = goal(sketch, ["err", &start], moves);
    first.rank = vec![constant(1), constant(0)];
    let moves = vec![
        Reduce(Upper, 2),
        Split(form(2, -1)),
        Test(Upper, Less(by(1))),
        jump(sketch, next, by(1), vec![vec![], vec![], by(1)]),
        Test(Upper, Equal(by(1), by(0))),
        Done,
    ];
    let mut second = goal(sketch, ["err", &format!("{UP} n")], moves);
    (second.guard, second.rank) = (vec![form(3, -1)], vec![constant(0), form(3, -1)]);
    sketch.step(MUST, &format!("|- {start}"), Rule::Simulation(vec![first, second]));
}

/// Divergence, where the lower program advances before each jump.
pub fn overshooting(sketch: &mut Sketch) {
    let (start, next) = (format!("{UP} 4"), Term::Suc(numeral(sketch, N)));
    let far = (0..13).fold(Term::Num(4), |it, _| Term::Suc(sketch.make(it)));
    let moves = vec![Reduce(Lower, 3 * 13), jump(sketch, far, vec![], vec![])];
    let first = goal(sketch, [&start, "div"], moves);
    let moves =
        vec![Reduce(Lower, 2), Test(Lower, Greater(by(0))), jump(sketch, next, by(0), vec![])];
    let mut second = goal(sketch, [&format!("{UP} n"), "div"], moves);
    second.guard = vec![form(-4, 1)];
    sketch.step(MAY, &format!("{start} |-"), Rule::Simulation(vec![first, second]));
}

pub fn commuting(sketch: &mut Sketch) {
    let moves = vec![Every(Lower), Branch(Upper, 1), Done, Branch(Upper, 0), Done];
    single(sketch, MAY, "x + y |- y + x", moves);
}

/// The fresh variable has the index 2.
pub fn choosing(sketch: &mut Sketch) {
    let fresh = numeral(sketch, 2);
    let moves = vec![
        Every(Upper),
        Witness(Lower, sketch.make(Term::Suc(fresh))),
        Reduce(Lower, 1),
        Test(Lower, Equal(vec![], vec![])),
        Reduce(Upper, 1),
        Done,
    ];
    single(sketch, MUST, "choose (fun k => eq k k x y) |- choose (fun k => x)", moves);
}

/// The fresh variable has the index 5.
pub fn naming(sketch: &mut Sketch) {
    let moves = vec![
        Name(form(1, 1), vec![]),
        Witness(Upper, numeral(sketch, 5)),
        Reduce(Upper, 1),
        Split(Form(-1, vec![(5, 1)])),
        Test(Upper, Equal(by(0), by(1))),
        Done,
        Absurd(vec![(0, 1), (2, 1)]),
    ];
    single(sketch, MAY, "|- choose (fun k => eq k (suc n) err div)", moves);
}

/// `h (suc 1) f (id x) |- h numeral function x`, for a free variable `h`.
pub fn matching_with(sketch: &mut Sketch, numeral: u64, function: &str) {
    let binder = sketch.term("fun (h : N -> (o -> o) -> o -> o) => err");
    let Term::Lam(ty, _) = sketch.get(binder) else { unreachable!() };
    let (head, one) = (sketch.make(Term::Free(7, ty)), sketch.make(Term::Num(1)));
    let lower = [sketch.make(Term::Suc(one)), sketch.term("f"), sketch.term("id x")];
    let upper = [sketch.make(Term::Num(numeral)), sketch.term(function), sketch.term("x")];
    let [lower, upper] = [lower, upper]
        .map(|arguments| arguments.into_iter().fold(head, |f, a| sketch.make(Term::App(f, a))));
    let moves = vec![Match(vec![(vec![], vec![])]), Reduce(Lower, 1), Done];
    let goal = Goal::new(lower, upper, moves);
    sketch.steps.push(Step {
        testing: MUST,
        assumed: vec![lower],
        concluded: vec![upper],
        by: Rule::Simulation(vec![goal]),
    });
}

pub fn matching(sketch: &mut Sketch) {
    matching_with(sketch, 2, "f");
}

pub fn discharging(sketch: &mut Sketch) {
    let sequent = "twice (err : o -> o) x |- twice (fun (a : o) => id err) x";
    single(sketch, MUST, sequent, vec![Discharge(0), Reduce(Upper, 2), Done, Done]);
}

pub fn citing(sketch: &mut Sketch) {
    let expands = sketch.step(BOTH, "x |- id x", Rule::Reduce(0, 1));
    let converges = sketch.step(MAY, "|- err", Rule::Constant);
    let pairs = vec![(sketch.term("x"), sketch.term("err"))];
    single(sketch, MAY, "|- id err", vec![Lemma(expands, pairs), Lemma(converges, vec![])]);
}

/// Half of `n + 1`, in the fresh variable 5, is not more than `n`.
pub fn halving(sketch: &mut Sketch) {
    let moves = vec![
        Divide(form(1, 1), 2, vec![]),
        Split(Form(-1, vec![(N, -1), (5, 1)])),
        Absurd(vec![(1, 1), (2, 2)]),
        Reduce(Upper, 1),
        Done,
    ];
    single(sketch, MAY, "|- (fun (k : N) => err) n", moves);
}

/// `counting` with a cut before each jump, so that its rank serves as a measure.
pub fn cutting(sketch: &mut Sketch) {
    counting(sketch);
    let err = sketch.term("err");
    let Some(Step { by: Rule::Simulation(goals), .. }) = sketch.steps.last_mut() else {
        unreachable!()
    };
    for goal in goals {
        goal.measure = std::mem::take(&mut goal.rank);
        goal.moves.splice(..0, [Cut(err), Done]);
        for next in &mut goal.moves {
            if let Jump { descent, measured, .. } = next {
                std::mem::swap(descent, measured);
            }
        }
    }
}
