//! The rule `simulation`: each proof in `goals.rs`, and ways to spoil it.

use certify::certificate::Comparison::{Equal, Greater, Less};
use certify::certificate::Move::{self, *};
use certify::certificate::Side::{Lower, Upper};
use certify::certificate::{Bound, Form, Goal, Rule, StepId};
use certify::core::{Term, TypeId};
use certify::kernel::Reason::{self, *};

use crate::goals::*;
use crate::sketch::{BOTH, MAY, MUST, Sketch};

fn goals(sketch: &mut Sketch) -> &mut Vec<Goal> {
    match &mut sketch.steps.last_mut().unwrap().by {
        Rule::Simulation(goals) => goals,
        _ => panic!("the last step is not by simulation"),
    }
}

#[track_caller]
fn spoiled(proof: Proof, spoil: impl FnOnce(&mut Sketch)) -> Reason {
    let mut sketch = Sketch::new();
    proof(&mut sketch);
    spoil(&mut sketch);
    sketch.last_step().expect_err("a faulty proof")
}

/// Why the proof fails with another move at one position of its last goal.
#[track_caller]
fn with_move(proof: Proof, position: usize, other: Move) -> Reason {
    spoiled(proof, |it| goals(it).last_mut().unwrap().moves[position] = other)
}

/// Why `counting` fails with other bounds for the jump in its loop.
#[track_caller]
fn with_bounds(new_guard: Vec<Bound>, new_descent: Vec<Bound>) -> Reason {
    spoiled(counting, |it| {
        let Jump { guard, descent, .. } = &mut goals(it)[1].moves[3] else { unreachable!() };
        (*guard, *descent) = (new_guard, new_descent);
    })
}

fn under_may(sequent: &str, moves: &[Move]) -> Result<(), Reason> {
    let mut sketch = Sketch::new();
    single(&mut sketch, MAY, sequent, moves.to_vec());
    sketch.last_step()
}

fn back(descent: Vec<Bound>) -> Move {
    Jump { goal: 0, substitution: vec![], guard: vec![], descent, measured: vec![] }
}

#[test]
fn every_proof_is_accepted() {
    for (position, proof) in PROOFS.into_iter().enumerate() {
        let mut sketch = Sketch::new();
        proof(&mut sketch);
        assert_eq!(sketch.last_step(), Ok(()), "proof {position}");
    }
}

#[test]
fn no_move_is_missing_or_extra() {
    for proof in PROOFS {
        assert_eq!(spoiled(proof, |it| drop(goals(it)[0].moves.pop())), MissingHint);
        assert_eq!(spoiled(proof, |it| goals(it)[0].moves.push(Done)), UnusedHint);
    }
}

#[test]
fn the_first_goal_is_the_step() {
    assert_eq!(spoiled(commuting, |it| it.steps[0].testing = BOTH), WrongTesting);
    assert_eq!(spoiled(commuting, |it| it.steps[0].assumed.clear()), WrongForm);
    assert_eq!(spoiled(commuting, |it| it.steps[0].concluded.clear()), WrongForm);
    assert_eq!(spoiled(commuting, |it| goals(it).clear()), WrongForm);
    assert_eq!(spoiled(commuting, |it| goals(it)[0].guard.push(constant(-1))), WrongForm);
}

#[test]
fn goals_have_programs_and_ranks_of_one_length() {
    assert_eq!(spoiled(counting, |it| goals(it)[1].upper = it.term("f")), WrongType);
    assert_eq!(spoiled(counting, |it| goals(it)[1].rank.clear()), WrongForm);
}

#[test]
fn done() {
    for sequent in ["div |- x", "x |- err", "x |- x"] {
        assert_eq!(under_may(sequent, &[Done]), Ok(()), "{sequent}");
    }
    for sequent in ["err |- x", "x |- div", "x |- y"] {
        assert_eq!(under_may(sequent, &[Done]), Err(Mismatch), "{sequent}");
    }
}

#[test]
fn absurd() {
    assert_eq!(with_move(naming, 6, Absurd(by(2))), NotImplied);
    assert_eq!(with_move(naming, 6, Absurd(by(3))), Dangling);
}

#[test]
fn split() {
    let wrongly_closed = [Split(form(-1, 1)), Absurd(by(0)), Absurd(by(0))];
    assert_eq!(under_may("|- test n", &wrongly_closed), Err(NotImplied));
    assert_eq!(with_move(naming, 3, Split(Form(0, vec![(6, 1)]))), NotFresh);
}

#[test]
fn name() {
    assert_eq!(with_move(naming, 0, Name(form(-1, 1), vec![])), NotImplied);
    assert_eq!(with_move(naming, 0, Name(Form(1, vec![(5, 1)]), vec![])), NotFresh);
}

#[test]
fn divide() {
    assert_eq!(with_move(halving, 0, Divide(form(1, 1), 0, vec![])), WrongForm);
    assert_eq!(with_move(halving, 0, Divide(form(2, 1), 2, vec![])), NotImplied);
    assert_eq!(with_move(halving, 0, Divide(form(-1, 1), 2, vec![])), NotImplied);
    assert_eq!(with_move(halving, 0, Divide(Form(1, vec![(5, 1)]), 2, vec![])), NotFresh);
}

#[test]
fn cut() {
    let through = |middle: fn(&mut Sketch) -> _| {
        spoiled(cutting, |it| goals(it)[0].moves[0] = Cut(middle(it)))
    };
    assert_eq!(through(|it| it.term("div")), Mismatch);
    assert_eq!(through(|it| it.term("id")), WrongType);
    assert_eq!(through(|it| it.term("x")), NotFresh);
}

#[test]
fn past_a_cut_an_advance_is_not_enough() {
    let mut sketch = Sketch::new();
    let moves = vec![Cut(sketch.term("id err")), Reduce(Upper, 1), Done];
    let moves = [moves, vec![Reduce(Lower, 1), back(vec![])]].concat();
    single(&mut sketch, MAY, "|- spin", moves);
    assert_eq!(sketch.last_step(), Err(Circular));
}

#[test]
fn no_jump_raises_the_measure() {
    let measuring = |measure: Form, bounds: Vec<Bound>| {
        let mut sketch = Sketch::new();
        overshooting(&mut sketch);
        for (goal, measure) in goals(&mut sketch).iter_mut().zip([constant(17), measure]) {
            goal.measure = vec![measure];
            let Some(Jump { measured, .. }) = goal.moves.last_mut() else { unreachable!() };
            *measured = bounds.clone();
        }
        sketch.last_step()
    };
    assert_eq!(measuring(constant(0), vec![vec![]]), Ok(()));
    assert_eq!(measuring(constant(0), vec![]), Err(Circular));
    assert_eq!(measuring(form(0, 1), vec![vec![]]), Err(NotImplied));
    assert_eq!(spoiled(cutting, |it| goals(it)[1].measure.clear()), WrongForm);
}

#[test]
fn reduce() {
    assert_eq!(under_may("|- spin", &[Reduce(Lower, 0), back(vec![])]), Err(WrongForm));
    assert_eq!(under_may("|- spin", &[Reduce(Lower, 1), back(vec![])]), Err(Stuck));
}

#[test]
fn test() {
    assert_eq!(with_move(counting, 2, Test(Upper, Less(by(0)))), NotImplied);
    assert_eq!(with_move(counting, 2, Test(Upper, Greater(by(1)))), NotImplied);
    assert_eq!(with_move(counting, 2, Test(Upper, Equal(by(1), by(0)))), NotImplied);
    assert_eq!(with_move(counting, 4, Test(Upper, Equal(by(1), vec![]))), NotImplied);
    assert_eq!(with_move(counting, 0, Test(Upper, Less(vec![]))), WrongForm);
}

#[test]
fn a_demonic_choice_takes_every_branch() {
    assert_eq!(with_move(commuting, 0, Branch(Lower, 0)), WrongTesting);
    assert_eq!(with_move(commuting, 1, Every(Upper)), WrongTesting);
    assert_eq!(spoiled(commuting, |it| it.steps[0].testing = MUST), WrongTesting);
    assert_eq!(spoiled(naming, |it| it.steps[0].testing = MUST), WrongTesting);
    assert_eq!(spoiled(choosing, |it| it.steps[0].testing = MAY), WrongTesting);
    assert_eq!(under_may("f x |- x", &[Every(Lower), Done]), Err(WrongForm));
}

#[test]
fn branch() {
    assert_eq!(with_move(commuting, 1, Branch(Upper, 0)), Mismatch);
    assert_eq!(with_move(commuting, 1, Branch(Upper, 2)), BadSide);
}

#[test]
fn a_witness_cannot_foresee_a_fresh_variable() {
    assert_eq!(spoiled(choosing, |it| goals(it)[0].moves.swap(0, 1)), NotFresh);
}

#[test]
fn a_fresh_variable_is_not_one_of_the_goal() {
    let sequent = "choose (fun k => eq k n div err) |- div";
    let moves = [Every(Lower), Reduce(Lower, 1), Test(Lower, Equal(vec![], vec![])), Done];
    assert_eq!(under_may(sequent, &moves), Err(NotImplied));
    let in_the_rank = |it: &mut Sketch| goals(it)[0].rank = vec![Form(0, vec![(5, 1)])];
    assert_eq!(spoiled(naming, in_the_rank), NotImplied);
}

#[test]
fn match_() {
    assert_eq!(spoiled(|it| matching_with(it, 3, "f"), |_| ()), NotImplied);
    assert_eq!(spoiled(|it| matching_with(it, 2, "g"), |_| ()), Mismatch);
    assert_eq!(with_move(matching, 0, Match(vec![])), MissingHint);
    assert_eq!(under_may("f x |- g x", &[Match(vec![]), Done]), Err(Mismatch));
    assert_eq!(under_may("id x |- id x", &[Match(vec![]), Done]), Ok(()));
}

#[test]
fn discharge() {
    assert_eq!(with_move(discharging, 0, Discharge(2)), WrongForm);
    assert_eq!(under_may("f err |- f x", &[Discharge(0), Done, Done]), Err(Mismatch));
    assert_eq!(under_may("|- f spin", &[Discharge(0), back(vec![]), Done]), Err(Mismatch));
}

#[test]
fn lemma() {
    assert_eq!(with_move(citing, 0, Lemma(StepId(1), vec![])), Mismatch);
    assert_eq!(with_move(citing, 0, Lemma(StepId(0), vec![])), NotFresh);
    assert_eq!(spoiled(citing, |it| it.steps[2].testing = MUST), WrongTesting);
    let refutation = |it: &mut Sketch| {
        let premise = it.step(MAY, "div |-", Rule::Constant);
        single(it, MAY, "|- div", vec![Lemma(premise, vec![])]);
    };
    assert_eq!(spoiled(refutation, |_| ()), WrongStep);
}

#[test]
fn a_jump_needs_an_advance_or_a_descent() {
    assert_eq!(under_may("spin |- div", &[Reduce(Lower, 1), back(vec![])]), Ok(()));
    assert_eq!(under_may("|- spin", &[Reduce(Upper, 1), back(vec![])]), Err(Circular));
    assert_eq!(under_may("|- spin", &[back(vec![vec![], vec![]])]), Err(Circular));
    assert_eq!(with_bounds(vec![by(1)], vec![by(1)]), Circular);
    assert_eq!(with_bounds(vec![by(1)], vec![vec![], vec![]]), NotImplied);
}

#[test]
fn a_rank_that_falls_must_be_positive() {
    assert_eq!(spoiled(counting, |it| goals(it)[1].rank[1] = form(0, -1)), NotImplied);
}

#[test]
fn the_higher_parts_of_a_rank_must_not_rise() {
    assert_eq!(spoiled(counting, |it| goals(it)[1].rank[0] = form(0, 1)), NotImplied);
}

#[test]
fn a_jump_meets_its_target() {
    let descent = vec![vec![], vec![], by(1)];
    assert_eq!(with_bounds(vec![by(0)], descent.clone()), NotImplied);
    assert_eq!(with_bounds(vec![], descent), MissingHint);
    assert_eq!(with_move(counting, 3, back(vec![])), Mismatch);
    assert_eq!(spoiled(counting, |it| goals(it).truncate(1)), Dangling);
}

#[test]
fn a_substitution_brings_in_no_fresh_variable() {
    let stale = |it: &mut Sketch| {
        let pair = (it.term("y"), it.make(Term::Free(9, TypeId::ANSWER)));
        let Jump { substitution, .. } = &mut goals(it)[1].moves[2] else { unreachable!() };
        substitution.push(pair);
    };
    assert_eq!(spoiled(overshooting, stale), NotFresh);
}

#[test]
fn arithmetic_does_not_wrap() {
    assert_eq!(with_move(counting, 1, Split(constant(i64::MIN))), Overflow);
    let doubled = [Split(constant(i64::MAX)), Absurd(vec![(0, 2)]), Done];
    assert_eq!(under_may("|- div", &doubled), Err(Overflow));
    let huge = "|- eq 18446744073709551615 0 div err";
    assert_eq!(under_may(huge, &[Test(Upper, Less(vec![])), Done]), Err(Overflow));
    let last_index = |it: &mut Sketch| goals(it)[0].rank = vec![Form(0, vec![(u32::MAX, 1)])];
    assert_eq!(spoiled(naming, last_index), Overflow);
}

#[test]
fn a_bound_is_paid_for_before_it_is_summed() {
    let absurd = |size| {
        let moves = [Split(Form(0, vec![(N, 1); size])), Absurd(vec![(0, 1); size])];
        under_may("test n |- div", &moves)
    };
    assert_eq!(absurd(30), Err(NotImplied));
    assert!(matches!(absurd(30_000), Err(Limit { .. })));
}
