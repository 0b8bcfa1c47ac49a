//! Which strategies a simulation tries, in what order, and with how much work.

use std::collections::VecDeque;
use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::advice::Guidance;
use super::attempt::{Attempt, Failure};
use super::strategy::Strategy;
use super::stuck::Scene;
use super::{Effort, partitions, summaries};
use crate::certificate::{Rule, StepId};
use crate::core::{Constant, Term, TermId, Testing};
use crate::search::limits::Stop;
use crate::search::proof::Literal;
use crate::search::prover::Prover;

const MOST_STRATEGIES: usize = 5_000;
/// Hints make for larger guards, so they get this many times the work.
const HINT_ALLOWANCE: usize = 4;

/// Strategies, the work for all of them, and whether to go on to preferences.
type Round = (Vec<Strategy>, usize, bool);

impl Prover<'_> {
    pub(super) fn in_rounds(
        &mut self,
        testing: Testing,
        programs: [TermId; 2],
        work: usize,
    ) -> Result<Option<StepId>, Stop> {
        let [err, div] = self.terms.err_and_div();
        let plain = Strategy::plain(programs[0] != err && programs[1] != div);
        let is_guided = self.guidance_for(programs).is_some();
        let allowed = if is_guided { HINT_ALLOWANCE * work } else { work };
        // The refined strategies are costly, so each time that they fail for a claim they get less.
        let (is_thorough, failures) = (work >= Effort::Thorough.work(), self.simulation.failures);
        let refined = if is_thorough && failures < 2 {
            self.refined_strategies(programs)
        } else {
            Vec::new()
        };
        let again = if failures == 0 { refined.clone() } else { Vec::new() };
        // The quick pass has tried the plain strategies already, so the refined ones get a first look here.
        let mut step = None;
        for round in [(refined, work, false), (plain, allowed, true), (again, 2 * work, true)] {
            if step.is_none() {
                step = self.try_strategies(testing, programs, round)?;
            }
        }
        if step.is_none() && is_thorough && failures == 0 {
            step = self.with_shifts(testing, programs, work)?;
        }
        let is_spared = self.simulation.spare_tries > 0 && self.simulation.lemma_depth == 0;
        if step.is_none() && is_spared && self.is_worth_refining(testing, programs) {
            self.simulation.spare_tries -= 1;
            let round = (self.refined_strategies(programs), Effort::Thorough.work() / 2, false);
            step = self.try_strategies(testing, programs, round)?;
        }
        self.simulation.failures += usize::from(is_thorough && step.is_none());
        Ok(step)
    }

    /// Tries again with lemmas that count what continuations add, if there are any.
    fn with_shifts(
        &mut self,
        testing: Testing,
        programs: [TermId; 2],
        work: usize,
    ) -> Result<Option<StepId>, Stop> {
        let (shifts, cited) = (self.shift_lemmas(testing, programs), self.simulation.lemmas.len());
        let strategies = if shifts.is_empty() { Vec::new() } else { Strategy::for_shifts() };
        self.simulation.lemmas.extend(shifts);
        let step = self.try_strategies(testing, programs, (strategies, work, true));
        self.simulation.lemmas.truncate(cited);
        step
    }

    /// Whether the pair is about one closed program, and a short run agrees with it.
    fn is_worth_refining(&mut self, testing: Testing, [lower, upper]: [TermId; 2]) -> bool {
        let [err, div] = self.terms.err_and_div();
        let (program, converges) = if lower == err { (upper, true) } else { (lower, false) };
        (lower == err || upper == div)
            && self.terms.is_closed(program)
            && self.seems_to_converge(testing, program) == converges
    }

    fn guidance_for(&self, programs: [TermId; 2]) -> Option<Arc<Guidance>> {
        self.simulation.guidance.iter().find(|it| it.programs == programs).cloned()
    }

    fn refined_strategies(&mut self, programs: [TermId; 2]) -> Vec<Strategy> {
        let nodes = self.terms.reachable(self.definitions, &programs);
        let (mut loops, mut has_summaries) = (false, false);
        for node in nodes {
            match node {
                Term::Def(index, ty) if self.is_recursive(index) => {
                    loops = true;
                    has_summaries |= summaries::continuation(&self.terms.types, ty).is_some();
                }
                Term::Const(Constant::Fix, _) => loops = true,
                _ => {}
            }
        }
        let moduli = partitions::moduli(&self.terms, self.definitions, &programs);
        if loops { Strategy::refined(&moduli, has_summaries) } else { Vec::new() }
    }

    /// Keeps the claim's first failure, unless this one says more.
    fn note_failure(&mut self, scene: Scene) {
        let weight =
            |it: &Scene| (it.guidance.is_some(), !matches!(it.failure, Failure::Exhausted));
        let memory = &mut self.simulation;
        let says_more = memory.stuck.as_ref().is_none_or(|it| weight(&scene) > weight(it));
        if memory.lemma_depth == 0 && says_more {
            memory.stuck = Some(scene);
        }
    }

    /// Tries `strategies`, then those with one preference, then those with two, and so on.
    fn try_strategies(
        &mut self,
        testing: Testing,
        programs: [TermId; 2],
        (strategies, work, with_preferences): Round,
    ) -> Result<Option<StepId>, Stop> {
        let guidance = self.guidance_for(programs);
        let [err, div] = self.terms.err_and_div();
        let lower = (programs[0] != err).then_some(Literal::diverges(programs[0]));
        let upper = (programs[1] != div).then_some(Literal::converges(programs[1]));
        let clause: Vec<Literal> = lower.into_iter().chain(upper).collect();
        let mut pending = VecDeque::from(strategies);
        let (mut seen, end) = (FxHashSet::default(), self.work() + work);
        let mut share = work / 2;
        while let Some(strategy) = pending.pop_front().filter(|_| self.work() < end) {
            self.deadline.check()?;
            let limit = self.work() + std::mem::replace(&mut share, work / 6);
            let mut attempt = Attempt::new(self, testing, &strategy, guidance.as_deref(), limit);
            let goals = attempt.close(programs).and_then(|()| attempt.goals());
            let Attempt { sites, scene, .. } = attempt;
            match goals {
                Ok(goals) => {
                    let rule = Rule::Simulation(goals);
                    return Ok(Some(self.proof.step(Some(testing), &clause, rule)));
                }
                Err(failure) => {
                    if let Some((_, node, from)) = scene.filter(|it| it.0 == failure) {
                        self.note_failure(Scene {
                            failure,
                            node,
                            from,
                            guidance: guidance.clone(),
                        });
                    }
                }
            }
            for (site, options) in sites.into_iter().filter(|_| with_preferences) {
                if strategy.preferred.contains_key(&site) || seen.len() > MOST_STRATEGIES {
                    continue;
                }
                for option in options.into_iter().skip(1) {
                    let mut next = strategy.clone();
                    next.preferred.insert(site, option);
                    if seen.insert(next.clone()) {
                        pending.push_back(next);
                    }
                }
            }
        }
        Ok(None)
    }
}
