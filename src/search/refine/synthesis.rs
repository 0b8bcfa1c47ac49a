//! Decides whether any terms make a retraction between finite types, with the terms as the opponent.
//!
//! A *trial* is an element with its arguments, where the round trip must do as the element does.
//! An opponent that passes the trials so far is a retraction, or its fault is the next trial.

use super::elements::Point;
use super::opponent::{Ending, Opponent};
use super::symbolic::Evaluation;
use super::{Comparison, dominant};
use crate::certificate::{Clause, Obstacle, StepId, Warrant};
use crate::core::{TermId, Testing, TypeId};
use crate::search::limits::Stop;
use crate::search::proof::Literal;
use crate::search::prover::Prover;

pub enum Synthesis {
    /// The injections, and then the projection.
    Terms(Vec<TermId>),
    Impossible(Obstacle),
}

struct Trials {
    testing: Testing,
    source: TypeId,
    /// The round trip of the unknown terms, and the identity.
    equation: [TermId; 2],
    /// The outcome that the round trip must have, and the arguments that it gets.
    list: Vec<(Literal, Vec<TermId>)>,
}

impl Trials {
    /// Whether the terms at `point` fail a trial, old or new. Adds the clauses that say why.
    fn exclude(
        &mut self,
        prover: &mut Prover,
        opponent: &mut Opponent,
        point: Point,
    ) -> Result<bool, Stop> {
        let mut evaluation = Evaluation::new(prover, self.testing, opponent, point);
        let mut fails = false;
        for &(wanted, _) in &self.list {
            prover.deadline.check()?;
            let is_dominant = evaluation.is_dominant(prover, wanted.program)?;
            fails |= is_dominant != (wanted == dominant(self.testing, wanted.program));
        }
        if fails {
            return Ok(true);
        }
        let ([trip, identity], by) = (self.equation, prover.terms_of(self.testing, point));
        let [candidate, _] = prover.terms.retraction_equation(self.source, &by);
        for (lower, upper) in [(identity, candidate), (candidate, identity)] {
            let comparison = prover.compare(self.testing, &[], lower, upper)?;
            if let Comparison::SeparatedBy(arguments) = comparison {
                let program = prover.terms.apply(trip, &arguments);
                let wanted = Literal { program, converges: lower == identity };
                opponent.assume(wanted);
                self.list.push((wanted, arguments));
                fails = true;
            }
        }
        Ok(fails)
    }

    /// The obstacle, with the trials that `step` mentions.
    fn obstacle(self, prover: &mut Prover, step: StepId) -> Result<Obstacle, Stop> {
        let (needed, mut clauses) = (Vec::from_iter(prover.proof.clause(step)), Vec::new());
        let clause = |literals: &[Literal], by| {
            let side = |converges| {
                let literals = literals.iter().filter(|it| it.converges == converges);
                literals.map(|it| (self.testing, it.program)).collect()
            };
            Clause { assumed: side(false), concluded: side(true), by }
        };
        for (wanted, arguments) in self.list.into_iter().filter(|it| needed.contains(&!it.0)) {
            let expected = prover.terms.apply(self.equation[1], &arguments);
            let (_, step) = prover.outcome(self.testing, expected)?;
            clauses.push(clause(&[wanted], Warrant::Trial { arguments, step }));
        }
        clauses.push(clause(&needed, Warrant::Step(step)));
        clauses.push(clause(&[], Warrant::Resolution((0..clauses.len() as u32).collect())));
        Ok(Obstacle::Contradiction(clauses))
    }
}

impl Prover<'_> {
    pub fn synthesis(
        &mut self,
        testing: Testing,
        [source, target]: [TypeId; 2],
        copies: u32,
    ) -> Result<Synthesis, Stop> {
        let unknowns = self.terms.unknown_maps(source, target, copies);
        let equation = self.terms.retraction_equation(source, &unknowns);
        let mut trials = Trials { testing, source, equation, list: Vec::new() };
        let explain = |prover: &mut Self, opponent: &mut Opponent, point| {
            trials.exclude(prover, opponent, point)
        };
        Ok(match self.exhaust(testing, &[], &unknowns, explain)? {
            Ending::Beaten(point) => Synthesis::Terms(self.terms_of(testing, point)),
            Ending::Proved(step) => Synthesis::Impossible(trials.obstacle(self, step)?),
        })
    }
}
