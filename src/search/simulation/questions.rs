//! Convergence and refinement where the engine and the finite methods do not reach.

use super::Effort;
use crate::certificate::StepId;
use crate::core::{Claim, Constant, Mode, Term, TermId, Testing, TypeId};
use crate::search::limits::Stop;
use crate::search::prover::Prover;

/// The engine follows this many numerals before a simulation is tried.
const FEW_NUMERALS: usize = 100;
/// What such a run counts as, if it does not end.
const ENGINE_WORK: usize = 40_000;
const MOST_ARGUMENTS: usize = 1_500;
const MOST_INSTANCES: usize = 200;
/// The refined strategies are tried for this many of them.
const SPARE_TRIES: usize = 2;
/// The values at which a claim's numerals are tried, before a proof for all of them is looked for.
const SAMPLES: [u64; 2] = [0, 2];

/// Arguments, with the steps that one side converges on them and that the other does not.
pub type Separation = (Vec<TermId>, StepId, StepId);

impl Prover<'_> {
    /// Whether `program` converges for all values of its variables or for none, with the step that says so.
    /// Only the `wanted` outcomes are looked for, unless the engine decides it.
    pub fn general_outcome(
        &mut self,
        testing: Testing,
        program: TermId,
        wanted: &[bool],
    ) -> Result<(bool, StepId), Stop> {
        let (mut wanted, is_claimed) = (wanted.to_vec(), wanted.len() > 1);
        if !is_claimed && self.simulation.effort == Effort::Glance {
            self.note_constants(&[program]);
            if !self.seems_always(testing, program, wanted[0]) {
                return Err(Stop::Stuck);
            }
        }
        let mut counts_far = false;
        if self.terms.is_closed(program) {
            match self.by_engine(testing, program) {
                Err(Stop::Counting) => counts_far = true,
                Err(Stop::CountableChoice) => {}
                exact => return exact,
            }
        }
        self.note_constants(&[program]);
        if counts_far {
            let run = self.by_running(program);
            if let Some(outcome) = run.or_else(|| self.by_one_run(testing, program)) {
                return Ok(outcome);
            }
        }
        if is_claimed && self.seems_always(testing, program, wanted[1]) {
            wanted.reverse();
        }
        let [err, div] = self.terms.err_and_div();
        for converges in wanted {
            let programs = if converges { [err, program] } else { [program, div] };
            if let Some(step) = self.simulate(testing, programs)? {
                return Ok((converges, step));
            }
        }
        if !counts_far
            && self.terms.is_closed(program)
            && let Some(outcome) = self.by_one_run(testing, program)
        {
            return Ok(outcome);
        }
        if counts_far && self.simulation.effort == Effort::Thorough && is_claimed {
            match self.outcome(testing, program) {
                Err(Stop::Counting | Stop::CountableChoice) => {}
                exact => return exact,
            }
        }
        Err(Stop::Stuck)
    }

    /// The engine's outcome. It gets little work for a program that can count.
    fn by_engine(&mut self, testing: Testing, program: TermId) -> Result<(bool, StepId), Stop> {
        let nodes = self.terms.reachable(self.definitions, &[program]);
        let outcome = match nodes.iter().any(|it| matches!(it, Term::Suc(_))) {
            true => self.outcome_within(testing, program, FEW_NUMERALS),
            false => self.outcome(testing, program),
        };
        let is_used_up = outcome == Err(Stop::Counting);
        self.simulation.work += if is_used_up { ENGINE_WORK } else { nodes.len() };
        outcome
    }

    pub(super) fn free_variables(&mut self, roots: &[TermId]) -> Vec<TermId> {
        let mut nodes = self.terms.reachable(self.definitions, roots);
        nodes.retain(|it| matches!(it, Term::Free(..)));
        nodes.into_iter().map(|it| self.terms.make(it)).collect()
    }

    /// Whether `program` seems to have the outcome at each sample of its variables.
    fn seems_always(&mut self, testing: Testing, program: TermId, converges: bool) -> bool {
        if self.terms.is_closed(program) {
            return self.seems_to_converge(testing, program) == converges;
        }
        let variables = self.free_variables(&[program]);
        SAMPLES.into_iter().all(|sample| {
            let pairs = variables.iter().map(|&variable| {
                let value = match self.terms.type_of(variable) {
                    TypeId::NUMERAL => Term::Num(sample),
                    ty if sample == 0 => Term::Const(Constant::Div, ty),
                    ty => Term::Const(Constant::Err, ty),
                };
                (variable, self.terms.make(value))
            });
            let pairs: Vec<_> = pairs.collect();
            let closed = self.terms.substitute(program, &pairs);
            self.seems_to_converge(testing, closed) == converges
        })
    }

    /// The step `lower Z̄ ⊢ upper Z̄`, where `Z̄` follow the claim's binders.
    pub fn general_refinement(
        &mut self,
        claim: &Claim,
        testing: Testing,
        sides: [TermId; 2],
    ) -> Result<Option<StepId>, Stop> {
        let programs = sides.map(|it| self.applied_to_fresh(it, claim.binders.len() as u32));
        self.simulate(testing, programs)
    }

    /// Arguments that separate the sides at all values of the claim's binders.
    pub fn general_separation(
        &mut self,
        claim: &Claim,
        testing: Testing,
        sides: [TermId; 2],
    ) -> Result<Option<Separation>, Stop> {
        self.note_constants(&sides);
        let mut numerals = self.free_variables(&sides);
        numerals.retain(|&it| self.terms.type_of(it) == TypeId::NUMERAL);
        let types = self.terms.types.parameters(self.terms.type_of(sides[0]));
        let may_choose = claim.mode != Mode::BoundedMust;
        let end = self.work() + 2 * self.simulation.effort.work();
        for arguments in self.candidate_tuples(&types, &numerals, may_choose, MOST_ARGUMENTS) {
            self.deadline.check()?;
            if self.work() > end {
                break;
            }
            let programs = sides.map(|it| self.terms.apply(it, &arguments));
            if let Some([converges, diverges]) = self.told_apart(testing, programs)? {
                return Ok(Some((arguments, converges, diverges)));
            }
        }
        Ok(None)
    }

    /// The steps `⊢ lower` and `upper ⊢`.
    pub fn told_apart(
        &mut self,
        testing: Testing,
        [lower, upper]: [TermId; 2],
    ) -> Result<Option<[StepId; 2]>, Stop> {
        if !self.seems_always(testing, lower, true) || !self.seems_always(testing, upper, false) {
            return Ok(None);
        }
        let mut shown = |program, wanted| match self.general_outcome(testing, program, &[wanted]) {
            Err(Stop::Timeout) => Err(Stop::Timeout),
            outcome => Ok(outcome.ok().filter(|it| it.0 == wanted).map(|it| it.1)),
        };
        let Some(diverges) = shown(upper, false)? else {
            return Ok(None);
        };
        Ok(shown(lower, true)?.map(|converges| [converges, diverges]))
    }

    /// As `simulate`, for a goal that is no part of the claim, and so is never named as its obstacle.
    pub fn simulate_aside(&mut self, testing: Testing, programs: [TermId; 2]) -> Option<StepId> {
        self.note_constants(&programs);
        self.lemma(testing, programs, self.simulation.effort.work())
    }

    /// Tries `refute` at small values of the claim's binders, until it succeeds or the work is used up.
    pub fn at_instances<T>(
        &mut self,
        claim: &Claim,
        terms: &[TermId],
        mut refute: impl FnMut(&mut Self, &[TermId]) -> Result<Option<T>, Stop>,
    ) -> Result<Option<T>, Stop> {
        self.note_constants(terms);
        let constants = &mut self.simulation.constants;
        constants.extend(3..8);
        constants.sort_unstable();
        constants.dedup();
        let types: Vec<TypeId> = claim.binders.iter().map(|it| it.ty).collect();
        let may_choose = claim.mode != Mode::BoundedMust;
        let effort = self.simulation.effort;
        let end = self.work() + 2 * effort.work();
        let mut found = Ok(None);
        self.simulation.spare_tries = if effort == Effort::Thorough { SPARE_TRIES } else { 0 };
        self.simulation.effort = match effort {
            Effort::Thorough => Effort::Quick,
            _ => Effort::Glance,
        };
        for instance in self.candidate_tuples(&types, &[], may_choose, MOST_INSTANCES) {
            found = refute(self, &instance);
            if !matches!(found, Ok(None)) || self.work() > end {
                break;
            }
        }
        (self.simulation.effort, self.simulation.spare_tries) = (effort, 0);
        found
    }

    /// Forgets where earlier claims were stuck.
    pub fn start_simulations(&mut self) {
        (self.simulation.stuck, self.simulation.failures) = (None, 0);
    }
}
