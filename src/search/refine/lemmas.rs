//! What holds of every term of a finite type, derived from the kernel's rules when a proof needs it.

use rustc_hash::FxHashMap;

use super::definability::End;
use super::elements::{Ask, Element, Point};
use super::exits::Fork;
use super::opponent::{Ending, Opponent};
use super::{dominant, has, oriented};
use crate::certificate::{Replacement, Rule, StepId};
use crate::core::{Term, TermId, Testing, TypeId};
use crate::search::limits::Stop;
use crate::search::proof::Literal;
use crate::search::prover::Prover;

/// How to prove a clause. Most clauses play no part in the end, so proofs wait until then.
#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Lemma {
    Proved(StepId),
    /// A program and its normal form agree.
    Conversion {
        program: TermId,
        backwards: bool,
    },
    /// The outcome of `head` at `point` carries over to `arguments`, if they lie above the point when
    /// it is dominant and below it when it is not.
    Transfer {
        head: TermId,
        arguments: Vec<TermId>,
        point: Point,
        dominant: bool,
    },
    Monotone {
        head: TermId,
        low: Point,
        high: Point,
    },
    /// If `head` is dominant where all these asks fail, then it is so with the last alone, or without it.
    Split {
        head: TermId,
        cell: Point,
        asks: Vec<Ask>,
    },
    /// A call with many exits is dominant if this side is. Without a side, it is dominant only if one of them is.
    Fork(Fork, Option<usize>),
}

#[derive(Default)]
pub struct Lemmas {
    proved: FxHashMap<(Testing, Lemma), StepId>,
    bounds: FxHashMap<(Testing, Element, bool), StepId>,
}

impl Prover<'_> {
    pub(super) fn prove(
        &mut self,
        testing: Testing,
        lemma: &Lemma,
        clause: &[Literal],
    ) -> Result<StepId, Stop> {
        let key = (testing, lemma.clone());
        if let Some(&known) = self.refinement.lemmas.proved.get(&key) {
            return Ok(known);
        }
        let premises = match *lemma {
            Lemma::Proved(step) => return Ok(step),
            Lemma::Conversion { program, backwards } => {
                return Ok(self.conversion(program, backwards));
            }
            Lemma::Transfer { head, ref arguments, point, dominant } => {
                let mut premises = vec![self.transfer(testing, head, arguments, point, dominant)?];
                if self.terms.is_closed(head) {
                    let program = self.at_point(testing, head, point);
                    premises.push(self.outcome(testing, program)?.1);
                }
                premises
            }
            Lemma::Monotone { head, low, high } => {
                let arguments = self.terms_of(testing, high);
                vec![self.transfer(testing, head, &arguments, low, true)?]
            }
            Lemma::Split { head, cell, ref asks } => self.split(testing, head, cell, asks)?,
            Lemma::Fork(fork, Some(side)) => vec![fork.joined(self, testing, side)?],
            Lemma::Fork(fork, None) => fork.split(self, testing),
        };
        let step = self.proof.resolve(clause, &premises);
        self.refinement.lemmas.proved.insert(key, step);
        Ok(step)
    }

    /// The points at which a term shows that it lies above `element`, or below it.
    pub(super) fn tests(&mut self, element: Element, above: bool) -> Vec<Point> {
        match above {
            true => self.refinement.elements.least_points(element).to_vec(),
            false => self.refinement.elements.reach(element).frontier.clone(),
        }
    }

    /// One `replace` step between `head` at `point` and `head arguments`.
    fn transfer(
        &mut self,
        testing: Testing,
        head: TermId,
        arguments: &[TermId],
        point: Point,
        above: bool,
    ) -> Result<StepId, Stop> {
        let in_order = |known, given| match above {
            true => oriented(testing, known, given),
            false => oriented(testing, given, known),
        };
        let mut pairs = Vec::new();
        for (&element, &given) in self.refinement.elements.parts(point).iter().zip(arguments) {
            let known = self.term_of(testing, element);
            if known != given {
                let (lower, upper) = in_order(known, given);
                let (premise, fresh) = self.bound_on(testing, element, above, given)?;
                pairs.push(Replacement { lower, upper, fresh, premise });
            }
        }
        let known = self.at_point(testing, head, point);
        let (lower, upper) = in_order(known, self.terms.apply(head, arguments));
        Ok(self.replace(lower, upper, pairs))
    }

    /// That `term` lies above or below `element` if it passes the tests, which a closed term is run on.
    /// Also returns the index of the step's first fresh variable.
    fn bound_on(
        &mut self,
        testing: Testing,
        element: Element,
        above: bool,
        term: TermId,
    ) -> Result<(StepId, u32), Stop> {
        let ty = self.terms.type_of(term);
        let fresh = self.terms.free_bound(term).max(1);
        let general = self.terms.fresh_arguments(ty, 1).into_iter();
        let mut pairs: Vec<_> = general.zip(self.terms.fresh_arguments(ty, fresh)).collect();
        pairs.push((self.terms.make(Term::Free(0, ty)), term));
        let bound = self.bound(testing, element, above)?;
        let step = self.instance(bound, pairs);
        if !self.terms.is_closed(term) {
            return Ok((step, fresh));
        }
        let mut premises = vec![step];
        for test in self.tests(element, above) {
            let program = self.at_point(testing, term, test);
            premises.push(self.outcome(testing, program)?.1);
        }
        let known = self.term_of(testing, element);
        let goal = self.beyond(testing, known, term, above, fresh);
        Ok((self.proof.resolve(&goal, &premises), fresh))
    }

    /// The clause that `term` lies above or below `known`.
    fn beyond(
        &mut self,
        testing: Testing,
        known: TermId,
        term: TermId,
        above: bool,
        fresh: u32,
    ) -> Vec<Literal> {
        let known = self.applied_to_fresh(known, fresh);
        let term = self.applied_to_fresh(term, fresh);
        vec![!has(testing, known, above), has(testing, term, above)]
    }

    /// [`Prover::bound_on`] for the free variable 0, with the others as its arguments.
    fn bound(&mut self, testing: Testing, element: Element, above: bool) -> Result<StepId, Stop> {
        if let Some(&known) = self.refinement.lemmas.bounds.get(&(testing, element, above)) {
            return Ok(known);
        }
        let ty = self.refinement.elements.type_of(element);
        let variable = self.terms.make(Term::Free(0, ty));
        let (known, tests) = (self.term_of(testing, element), self.tests(element, above));
        let mut goal = self.beyond(testing, known, variable, above, 1);
        for &test in &tests {
            goal.push(!has(testing, self.at_point(testing, variable, test), above));
        }
        let step = if tests.is_empty() {
            self.constant_at_any_arguments(testing, known, goal[0])?
        } else if ty == TypeId::ANSWER {
            self.proof.resolve(&goal, &[])
        } else {
            self.bound_by_cases(testing, element, above, &goal)?
        };
        self.refinement.lemmas.bounds.insert((testing, element, above), step);
        Ok(step)
    }

    fn constant_at_any_arguments(
        &mut self,
        testing: Testing,
        constant: TermId,
        goal: Literal,
    ) -> Result<StepId, Stop> {
        let Some(ground) = self.terms.head_step(goal.program, self.definitions) else {
            return Ok(self.outcome(testing, constant)?.1);
        };
        let unfolds = self.reduce(goal.program, ground, 1, goal.converges);
        let outcome = self.outcome(testing, ground)?.1;
        Ok(self.proof.resolve(&[goal], &[outcome, unfolds]))
    }

    fn bound_by_cases(
        &mut self,
        testing: Testing,
        element: Element,
        above: bool,
        goal: &[Literal],
    ) -> Result<StepId, Stop> {
        let ty = self.refinement.elements.type_of(element);
        let variable = self.terms.make(Term::Free(0, ty));
        let arguments = self.terms.fresh_arguments(ty, 1);
        let known = self.term_of(testing, element);
        let explain = |prover: &mut Self, opponent: &mut Opponent, point| {
            if let Some(least) = prover.refinement.elements.witness(element, point) {
                let head = if above { variable } else { known };
                opponent.transfer(prover, head, &arguments, least, true);
                return Ok(true);
            }
            let play = prover.play_element(element, point);
            let End::Rests(unasked) = play.end else {
                unreachable!("an element fails only where it is dominant");
            };
            if above {
                let (widest, _) = prover.widest(play.cell, &unasked);
                opponent.transfer(prover, known, &arguments, widest, false);
            } else {
                let frontier = prover.tests(element, false);
                let widest = opponent.rests(prover, variable, play.cell, &unasked, &frontier);
                opponent.transfer(prover, variable, &arguments, widest, false);
            }
            Ok(true)
        };
        match self.exhaust(testing, goal, &arguments, explain)? {
            Ending::Proved(step) => Ok(step),
            Ending::Beaten(_) => unreachable!("every opponent is explained"),
        }
    }

    /// `cell` with all of `asks` failing, and those of them that make a difference.
    pub(super) fn widest(&mut self, cell: Point, asks: &[Ask]) -> (Point, Vec<Ask>) {
        let (mut widest, mut needed) = (cell, Vec::new());
        for &ask in asks {
            let wider = self.refinement.elements.raised(widest, ask.argument, ask.cell);
            if wider != widest {
                needed.push(ask);
                widest = wider;
            }
        }
        (widest, needed)
    }

    /// The premises of [`Lemma::Split`]: the stability law, on a function of two holes.
    fn split(
        &mut self,
        testing: Testing,
        head: TermId,
        cell: Point,
        asks: &[Ask],
    ) -> Result<Vec<StepId>, Stop> {
        let (&last, others) = asks.split_last().expect("a split has two sides");
        let fresh = self.terms.free_bound(head);
        let holes = self.terms.fresh_arguments(TypeId::BOOL, fresh);
        let mut filled: Vec<_> = others.iter().map(|&ask| (ask, holes[0])).collect();
        filled.push((last, holes[1]));
        let arguments = self.terms_with(testing, cell, &filled, fresh + 2);
        let body = self.terms.apply(head, &arguments);
        let function = self.abstracted(&holes, body);
        let [unit, failure] = [false, true].map(|it| self.ground_constant(testing, it));
        let cases = [
            ([failure, failure], asks, true),
            ([failure, unit], others, false),
            ([unit, failure], &[last][..], false),
        ];
        let (mut law, mut premises) = (Vec::new(), Vec::new());
        for (values, failing, is_whole) in cases {
            let program = self.terms.apply(function, &values);
            law.push(has(testing, program, !is_whole));
            let reduct = self.terms.beta(function, &values);
            let backwards = is_whole == dominant(testing, program).converges;
            premises.push(self.reduce(program, reduct, 1, backwards));
            let (point, _) = self.widest(cell, failing);
            let (_, arguments) = self.terms.spine(reduct);
            premises.push(self.transfer(testing, head, &arguments, point, is_whole)?);
        }
        premises.push(self.proof.step(Some(testing), &law, Rule::Stability));
        Ok(premises)
    }
}
