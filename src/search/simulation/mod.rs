//! Proves `lower ⊢ upper` with numerals and countable choice, by the kernel's rule `simulation`.
//!
//! `err ⊢ p` is convergence and `p ⊢ div` is divergence. `docs/search.md` explains the method.

mod advice;
mod arguments;
mod attempt;
mod candidates;
mod choices;
mod deterministic;
mod execute;
mod frames;
mod goals;
mod graph;
mod guard;
mod invariant;
mod lemmas;
mod numerals;
mod partitions;
mod questions;
mod ranks;
mod runs;
mod shapes;
mod shifts;
mod showing;
mod simplex;
mod strategy;
mod stuck;
mod summaries;
mod trial;

use std::collections::VecDeque;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::limits::Stop;
use super::proof::Literal;
use super::prover::Prover;
use crate::certificate::{Rule, StepId};
use crate::core::{Constant, Term, TermId, Testing};
use advice::Guidance;
use attempt::{Attempt, Failure};
use lemmas::Lemma;
pub use shapes::reachable;
use strategy::Strategy;
use stuck::Scene;
use summaries::{Fixed, Summary};

/// Lemmas about arguments may rest on further ones to this depth.
const DEEPEST_LEMMA: usize = 2;
const MOST_CONSTANTS: usize = 7;
const MOST_STRATEGIES: usize = 5_000;
/// Hints make for larger guards, so they get this many times the work.
const HINT_ALLOWANCE: usize = 4;

/// How hard to look. A claim is tried quickly in every way before any way is tried thoroughly.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Effort {
    /// For one of many instances of a claim.
    Glance,
    #[default]
    Quick,
    Thorough,
}

impl Effort {
    /// The work allowed to one simulation.
    fn work(self) -> usize {
        match self {
            Effort::Glance => 40_000,
            Effort::Quick => 150_000,
            Effort::Thorough => 2_500_000,
        }
    }
}

/// What the search for simulations keeps between questions.
#[derive(Default)]
pub struct Memory {
    pub effort: Effort,
    /// The work that does not show in the table of terms.
    work: usize,
    lemma_depth: usize,
    /// Small numerals, and those near the ones that the claim mentions.
    constants: Vec<u64>,
    recursive: FxHashMap<u32, bool>,
    /// The step for each pair of programs, or the work that was not enough.
    known: FxHashMap<(Testing, [TermId; 2]), Result<StepId, usize>>,
    /// The first telling failure of this claim.
    stuck: Option<Scene>,
    /// How many simulations of this claim have failed after a thorough search.
    failures: usize,
    /// How many simulations at instances of this claim may still try the refined strategies.
    spare_tries: usize,
    summaries: FxHashMap<(TermId, Fixed), Option<Summary>>,
    /// The invariants and ranks of this claim, for each direction.
    guidance: Vec<Arc<Guidance>>,
    /// The lemmas that this claim cites.
    lemmas: Vec<Lemma>,
    /// What each claim that has been cited gives, unless it was not proved.
    cited: FxHashMap<String, Option<Vec<Lemma>>>,
}

impl Prover<'_> {
    fn work(&self) -> usize {
        self.simulation.work + self.terms.requests()
    }

    fn is_recursive(&mut self, index: u32) -> bool {
        let memory = &mut self.simulation;
        *memory.recursive.entry(index).or_insert_with(|| {
            let body = self.definitions[index as usize].body;
            let nodes = reachable(&self.terms, self.definitions, &[body]);
            memory.work += nodes.len();
            let is_itself = |it: &Term| matches!(*it, Term::Def(other, _) if other == index);
            nodes.iter().any(is_itself)
        })
    }

    fn note_constants(&mut self, roots: &[TermId]) {
        let mut constants = vec![0, 1, 2];
        for node in reachable(&self.terms, self.definitions, roots) {
            if let Term::Num(value @ 2..=0xffff_ffff) = node {
                constants.extend([value, value + 1]);
            }
        }
        constants.sort_unstable();
        constants.dedup();
        // A choice that is passed on under `suc` must be one less.
        let before: Vec<u64> = constants.iter().map(|it| it.saturating_sub(1)).collect();
        for value in before {
            constants.extend((!constants.contains(&value)).then_some(value));
        }
        constants.truncate(MOST_CONSTANTS);
        self.simulation.constants = constants;
    }

    /// The step `lower ⊢ upper`, in the course of another simulation.
    fn lemma(&mut self, testing: Testing, programs: [TermId; 2], work: usize) -> Option<StepId> {
        if self.simulation.lemma_depth == DEEPEST_LEMMA {
            return None;
        }
        self.simulation.lemma_depth += 1;
        let step = self.simulate_within(testing, programs, work);
        self.simulation.lemma_depth -= 1;
        step.ok().flatten()
    }

    /// The step `lower ⊢ upper`, without a side that is `err` on the left or `div` on the right.
    pub fn simulate(
        &mut self,
        testing: Testing,
        programs: [TermId; 2],
    ) -> Result<Option<StepId>, Stop> {
        self.note_constants(&programs);
        self.simulate_within(testing, programs, self.simulation.effort.work())
    }

    fn simulate_within(
        &mut self,
        testing: Testing,
        programs: [TermId; 2],
        work: usize,
    ) -> Result<Option<StepId>, Stop> {
        match self.simulation.known.get(&(testing, programs)) {
            Some(&Ok(step)) => return Ok(Some(step)),
            Some(&Err(spent)) if spent >= work => return Ok(None),
            _ => {}
        }
        let [err, div] = [Constant::Err, Constant::Div].map(|it| self.terms.ground(it));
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
        let known = &mut self.simulation.known;
        known.insert((testing, programs), step.ok_or(work));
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
        let [err, div] = [Constant::Err, Constant::Div].map(|it| self.terms.ground(it));
        let (program, converges) = if lower == err { (upper, true) } else { (lower, false) };
        (lower == err || upper == div)
            && self.terms.is_closed(program)
            && self.seems_to_converge(testing, program) == converges
    }

    fn guidance_for(&self, programs: [TermId; 2]) -> Option<Arc<Guidance>> {
        self.simulation.guidance.iter().find(|it| it.programs == programs).cloned()
    }

    fn refined_strategies(&mut self, programs: [TermId; 2]) -> Vec<Strategy> {
        let nodes = reachable(&self.terms, self.definitions, &programs);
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
        (strategies, work, with_preferences): (Vec<Strategy>, usize, bool),
    ) -> Result<Option<StepId>, Stop> {
        let guidance = self.guidance_for(programs);
        let [err, div] = [Constant::Err, Constant::Div].map(|it| self.terms.ground(it));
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
