//! Decides whether any terms make a retraction between finite types, with the terms as the opponent.
//!
//! A *trial* is an element with its arguments, where the round trip must do as the element does.
//! An opponent that passes the trials so far is a retraction, or its fault is the next trial.

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::Comparison;
use super::elements::Point;
use super::opponent::Opponent;
use super::sat::{Answer, ClauseId, Origin, Tested};
use super::symbolic::Evaluation;
use crate::certificate::{Clause, Obstacle, Warrant};
use crate::core::{TermId, Testing, TypeId};
use crate::search::limits::Stop;
use crate::search::proof::Literal;
use crate::search::prover::Prover;

pub enum Synthesis {
    /// The injections, and then the projection.
    Terms(Vec<TermId>),
    Impossible(Obstacle),
}

#[derive(PartialEq, Eq, Hash)]
enum Assumption {
    /// The round trip has this outcome at these arguments.
    Trial(Tested, Vec<TermId>),
    Tie(Vec<Tested>),
}

struct Search {
    source: TypeId,
    unknowns: Vec<TermId>,
    /// The round trip of the unknowns, and the identity.
    equation: [TermId; 2],
    opponent: Opponent,
    assumptions: IndexSet<Assumption, FxBuildHasher>,
}

impl Search {
    fn assume(&mut self, assumption: Assumption) {
        let clause = match &assumption {
            Assumption::Trial(outcome, _) => vec![*outcome],
            Assumption::Tie(clause) => clause.clone(),
        };
        if let (index, true) = self.assumptions.insert_full(assumption) {
            self.opponent.solver.add(clause, Origin::Assumed(index));
        }
    }

    /// Whether the terms at `point` fail an old trial. Adds the clauses that say why.
    fn fails(&mut self, prover: &mut Prover, testing: Testing, point: Point) -> Result<bool, Stop> {
        let mut evaluation = Evaluation::new(prover, testing, &mut self.opponent, point);
        let mut fails = false;
        for assumption in &self.assumptions {
            if let Assumption::Trial((own, wanted), _) = *assumption
                && own == testing
            {
                prover.deadline.check()?;
                fails |= !evaluation.holds(prover, wanted)?;
            }
        }
        Ok(fails)
    }

    /// Whether the terms at `point` are no retraction. Each way in which they fail becomes a trial.
    fn errs(&mut self, prover: &mut Prover, testing: Testing, point: Point) -> Result<bool, Stop> {
        let ([trip, identity], by) = (self.equation, prover.terms_of(testing, point));
        let [candidate, _] = prover.terms.retraction_equation(self.source, &by);
        let mut errs = false;
        for (lower, upper) in [(identity, candidate), (candidate, identity)] {
            let comparison = prover.compare(testing, &[], lower, upper)?;
            if let Comparison::SeparatedBy(arguments) = comparison {
                let program = prover.terms.apply(trip, &arguments);
                let wanted = Literal { program, converges: lower == identity };
                self.assume(Assumption::Trial((testing, wanted), arguments));
                errs = true;
            }
        }
        Ok(errs)
    }

    /// Whether no terms have `points` for their may and their must denotations. Adds the ties that say why.
    fn disagrees(&mut self, prover: &mut Prover, points: [Point; 2]) -> Result<bool, Stop> {
        let [may, must] = points.map(|it| prover.refinement.elements.parts(it));
        let mut disagrees = false;
        for (at, unknown) in self.unknowns.clone().into_iter().enumerate() {
            for tie in prover.broken_ties(unknown, [may[at], must[at]])? {
                let mut holds = false;
                for &(testing, literal) in &tie {
                    let point = points[usize::from(testing == Testing::Must)];
                    let mut evaluation =
                        Evaluation::new(prover, testing, &mut self.opponent, point);
                    holds |= evaluation.holds(prover, literal)?;
                }
                disagrees |= !holds;
                self.assume(Assumption::Tie(tie));
            }
        }
        Ok(disagrees)
    }

    /// The terms of the solver's opponent, unless it has just been excluded.
    fn terms(
        &mut self,
        prover: &mut Prover,
        testings: &[Testing],
    ) -> Result<Option<Vec<TermId>>, Stop> {
        let points = testings.iter().map(|&testing| {
            self.opponent.testing = testing;
            self.opponent.point(prover)
        });
        let Some(points) = Option::<Vec<_>>::from_iter(Vec::from_iter(points)) else {
            return Ok(None);
        };
        let mut is_excluded = false;
        for (&testing, &point) in testings.iter().zip(&points) {
            is_excluded |= self.fails(prover, testing, point)?;
        }
        for (&testing, &point) in testings.iter().zip(&points) {
            is_excluded = is_excluded || self.errs(prover, testing, point)?;
        }
        Ok(match points[..] {
            _ if is_excluded => None,
            [may, must] if self.disagrees(prover, [may, must])? => None,
            [may, must] => Some(prover.joint_terms([may, must])?),
            _ => Some(prover.terms_of(testings[0], points[0])),
        })
    }

    /// The clauses of the solver's refutation. A step stands for all that it was learnt from.
    fn obstacle(&self, prover: &mut Prover, last: &[ClauseId]) -> Result<Obstacle, Stop> {
        let (solver, steps) = (&self.opponent.solver, self.opponent.replay(prover, last)?);
        let (mut clauses, mut places) = (Vec::new(), FxHashMap::default());
        for id in solver.ancestors(last, |id| !steps.contains_key(&id)) {
            let (mut literals, origin) = solver.clause(id);
            let by = match origin {
                Origin::Assumed(index) => match &self.assumptions[*index] {
                    Assumption::Trial((testing, _), arguments) => {
                        let expected = prover.terms.apply(self.equation[1], arguments);
                        let (_, step) = prover.outcome(*testing, expected)?;
                        Warrant::Trial { arguments: arguments.clone(), step }
                    }
                    Assumption::Tie(in_order) => {
                        literals.clone_from(in_order);
                        Warrant::Tie
                    }
                },
                Origin::Learnt(from) if !steps.contains_key(&id) => {
                    Warrant::Resolution(from.iter().map(|id| places[id]).collect())
                }
                _ => Warrant::Step(steps[&id]),
            };
            places.insert(id, clauses.len() as u32);
            clauses.push(clause(&literals, by));
        }
        clauses.push(clause(&[], Warrant::Resolution(last.iter().map(|id| places[id]).collect())));
        Ok(Obstacle::Contradiction(clauses))
    }
}

fn clause(literals: &[Tested], by: Warrant) -> Clause {
    let side = |converges| {
        let literals = literals.iter().filter(|it| it.1.converges == converges);
        literals.map(|&(testing, literal)| (testing, literal.program)).collect()
    };
    Clause { assumed: side(false), concluded: side(true), by }
}

impl Prover<'_> {
    /// Terms that make a retraction under all of `testings`, or why there are none.
    /// Stops with [`Stop::Budget`] once it has met `rounds` opponents.
    pub fn synthesis(
        &mut self,
        testings: &[Testing],
        [source, target]: [TypeId; 2],
        copies: u32,
        rounds: usize,
    ) -> Result<Synthesis, Stop> {
        let unknowns = self.terms.unknown_maps(source, target, copies);
        let mut search = Search {
            source,
            equation: self.terms.retraction_equation(source, &unknowns),
            opponent: Opponent::new(testings[0], &[], &unknowns),
            unknowns,
            assumptions: IndexSet::default(),
        };
        for _ in 0..rounds {
            if let Answer::Refuted(last) = search.opponent.solver.solve(self.deadline)? {
                return Ok(Synthesis::Impossible(search.obstacle(self, &last)?));
            }
            if let Some(by) = search.terms(self, testings)? {
                return Ok(Synthesis::Terms(by));
            }
        }
        Err(Stop::Budget)
    }
}
