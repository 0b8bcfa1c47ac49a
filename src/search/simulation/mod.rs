//! Proves `lower ⊢ upper` with numerals and countable choice, by the kernel's rule `simulation`.
//!
//! `err ⊢ p` is convergence and `p ⊢ div` is divergence. `docs/search.md` explains the method.

mod arguments;
mod attempt;
mod candidates;
mod choices;
mod deterministic;
mod execute;
mod forms;
mod goals;
mod graph;
mod guard;
mod invariant;
mod questions;
mod ranks;
mod runs;
mod shapes;
mod strategy;
mod trial;

use std::collections::VecDeque;

use rustc_hash::{FxHashMap, FxHashSet};

use super::limits::Stop;
use super::proof::Literal;
use super::prover::Prover;
use crate::certificate::{Rule, StepId};
use crate::core::{Constant, Term, TermId, Testing};
use attempt::{Attempt, Failure};
pub use shapes::reachable;
use strategy::Strategy;

/// Lemmas about arguments may rest on further ones to this depth.
const DEEPEST_LEMMA: usize = 2;
const MOST_CONSTANTS: usize = 7;
const MOST_STRATEGIES: usize = 5_000;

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
    stuck: Option<Failure>,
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
        let step = self.try_strategies(testing, programs, work)?;
        let known = &mut self.simulation.known;
        known.insert((testing, programs), step.ok_or(work));
        Ok(step)
    }

    /// Tries the plain strategies, then those with one preference, then those with two, and so on.
    fn try_strategies(
        &mut self,
        testing: Testing,
        programs: [TermId; 2],
        work: usize,
    ) -> Result<Option<StepId>, Stop> {
        let [err, div] = [Constant::Err, Constant::Div].map(|it| self.terms.ground(it));
        let lower = (programs[0] != err).then_some(Literal::diverges(programs[0]));
        let upper = (programs[1] != div).then_some(Literal::converges(programs[1]));
        let clause: Vec<Literal> = lower.into_iter().chain(upper).collect();
        let mut pending = VecDeque::from(Strategy::plain(clause.len() == 2));
        let (mut seen, end) = (FxHashSet::default(), self.work() + work);
        let mut share = work / 2;
        while let Some(strategy) = pending.pop_front().filter(|_| self.work() < end) {
            self.deadline.check()?;
            let limit = self.work() + std::mem::replace(&mut share, work / 6);
            let mut attempt = Attempt::new(self, testing, &strategy, limit);
            let goals = attempt.close(programs).and_then(|()| attempt.goals());
            let sites = attempt.sites;
            match goals {
                Ok(goals) => {
                    let rule = Rule::Simulation(goals);
                    return Ok(Some(self.proof.step(Some(testing), &clause, rule)));
                }
                Err(Failure::Exhausted) => {}
                Err(failure) => drop(self.simulation.stuck.get_or_insert(failure)),
            }
            for (site, options) in sites {
                if strategy.preferred.contains_key(&site) || seen.len() > MOST_STRATEGIES {
                    continue;
                }
                for &option in &options[1..] {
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
