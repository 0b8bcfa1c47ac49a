//! Refinement by running both terms against one opponent at a time.
//!
//! By monotonicity a dominant run speaks for every larger opponent, and any other run for every
//! smaller one. Each opponent is first moved as far as it will go, so that few runs cover them all.

use super::elements::{Element, Point};
use super::lemmas::Lemma;
use super::opponent::{Ending, Opponent};
use super::{Question, dominant};
use crate::core::{TermId, Testing};
use crate::search::limits::Stop;
use crate::search::prover::Prover;

/// An opponent is not moved to an element with more cells and asks than this.
const REACH_LIMIT: usize = 256;

/// A closed function of all the variables, with what its runs have shown.
struct Side {
    testing: Testing,
    function: TermId,
    /// Points where it is not dominant, and points where it is.
    known: [Vec<Point>; 2],
}

impl Side {
    fn new(prover: &mut Prover, question: &Question, program: TermId) -> Side {
        let (head, arguments) = prover.terms.spine(program);
        let own = arguments.len().saturating_sub(question.variables.len());
        let function = prover.terms.apply(head, &arguments[..own]);
        let is_function =
            arguments[own..] == question.variables && prover.terms.is_closed(function);
        Side {
            testing: question.testing,
            function: match is_function {
                true => function,
                false => prover.abstracted(&question.variables, program),
            },
            known: Default::default(),
        }
    }

    fn is_dominant(&mut self, prover: &mut Prover, point: Point) -> Result<bool, Stop> {
        let elements = &mut prover.refinement.elements;
        if self.known[1].iter().any(|&it| elements.point_is_below(it, point)) {
            return Ok(true);
        }
        if self.known[0].iter().any(|&it| elements.point_is_below(point, it)) {
            return Ok(false);
        }
        let program = prover.at_point(self.testing, self.function, point);
        let converges = prover.converges(self.testing, program)?;
        let is_dominant = converges == dominant(self.testing, program).converges;
        self.known[usize::from(is_dominant)].push(point);
        Ok(is_dominant)
    }

    /// Moves `point` down while the outcome stays dominant, or up while it stays the other.
    fn generalise(
        &mut self,
        prover: &mut Prover,
        mut point: Point,
        down: bool,
    ) -> Result<Point, Stop> {
        let count = prover.refinement.elements.parts(point).len();
        // Whole arguments go first, since one that does not matter costs the clause nothing.
        for at in 0..count {
            let elements = &mut prover.refinement.elements;
            let extreme = elements.extremes(elements.parts(point)[at])[usize::from(!down)];
            let moved = elements.replaced(point, at, extreme);
            if self.is_dominant(prover, moved)? == down {
                point = moved;
            }
        }
        for at in 0..count {
            let mut tried = Vec::new();
            while let Some(element) = neighbour(prover, point, at, down, &mut tried)? {
                let moved = prover.refinement.elements.replaced(point, at, element);
                if self.is_dominant(prover, moved)? == down {
                    point = moved;
                }
            }
        }
        Ok(point)
    }

    /// Adds the clause for `program`, which has the given outcome at `point`.
    fn explain(
        &mut self,
        prover: &mut Prover,
        opponent: &mut Opponent,
        variables: &[TermId],
        (program, is_dominant): (TermId, bool),
        point: Point,
    ) -> Result<(), Stop> {
        let point = self.generalise(prover, point, is_dominant)?;
        opponent.transfer(prover, self.function, variables, point, is_dominant);
        let applied = prover.terms.apply(self.function, variables);
        if applied != program {
            let backwards = is_dominant != dominant(self.testing, program).converges;
            let step = prover.reduce(applied, program, 1, backwards);
            opponent.add(&prover.proof.clause(step).collect::<Vec<_>>(), Lemma::Proved(step));
        }
        Ok(())
    }
}

/// An element next to one argument of `point`, which differs from it at a point not yet `tried`.
fn neighbour(
    prover: &mut Prover,
    point: Point,
    at: usize,
    down: bool,
    tried: &mut Vec<Point>,
) -> Result<Option<Element>, Stop> {
    let elements = &mut prover.refinement.elements;
    let element = elements.parts(point)[at];
    let candidates = match down {
        true => elements.least_points(element).to_vec(),
        false => elements.reach(element).next.clone(),
    };
    for candidate in candidates {
        if tried.contains(&candidate) {
            continue;
        }
        prover.deadline.check()?;
        tried.push(candidate);
        let moved = match down {
            true => elements.without(element, candidate, REACH_LIMIT),
            false => Some(elements.with(element, candidate))
                .filter(|&it| elements.reach_within(it, REACH_LIMIT).is_some()),
        };
        if moved.is_some() {
            return Ok(moved);
        }
    }
    Ok(None)
}

impl Prover<'_> {
    /// Stops with [`Stop::Budget`] once it has made more than `limit` runs.
    pub(super) fn by_cubes(&mut self, question: &Question, limit: usize) -> Result<Ending, Stop> {
        let Question { small, large, .. } = *question;
        let mut sides =
            [(small, false), (large, true)].map(|it| (Side::new(self, question, it.0), it));
        let explain = |prover: &mut Self, opponent: &mut Opponent, point| {
            let runs = sides.iter().flat_map(|it| &it.0.known).map(Vec::len);
            if runs.sum::<usize>() > limit {
                return Err(Stop::Budget);
            }
            let mut explained = false;
            for (side, wanted) in &mut sides {
                if side.is_dominant(prover, point)? == wanted.1 {
                    side.explain(prover, opponent, &question.variables, *wanted, point)?;
                    explained = true;
                }
            }
            Ok(explained)
        };
        self.exhaust(question.testing, &question.goal(), &question.variables, explain)
    }

    /// Short terms for an opponent that beats the question, given one that does.
    pub(super) fn simplest(
        &mut self,
        question: &Question,
        point: Point,
    ) -> Result<Vec<TermId>, Stop> {
        let mut small = Side::new(self, question, question.small);
        let mut large = Side::new(self, question, question.large);
        let mut point = small.generalise(self, point, true)?;
        // The greatest element has the shortest term of all.
        for at in 0..question.variables.len() {
            let elements = &mut self.refinement.elements;
            let element = elements.parts(point)[at];
            let [least, greatest] = elements.extremes(element);
            let moved = elements.replaced(point, at, greatest);
            if element != least && !large.is_dominant(self, moved)? {
                point = moved;
            }
        }
        Ok(self.terms_of(question.testing, point))
    }
}
