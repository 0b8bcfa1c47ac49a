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
mod identity;
mod invariant;
mod lemmas;
mod numerals;
mod partitions;
mod questions;
mod ranks;
mod rounds;
mod runs;
mod shapes;
mod shifts;
mod showing;
mod simplex;
mod strategy;
mod stuck;
mod summaries;
mod trial;

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::limits::Stop;
use super::prover::Prover;
use crate::certificate::StepId;
use crate::core::{Term, TermId, Testing};
use advice::Guidance;
use lemmas::Lemma;
use stuck::Scene;
use summaries::{Fixed, Summary};

/// Lemmas about arguments may rest on further ones to this depth.
const DEEPEST_LEMMA: usize = 2;
const MOST_CONSTANTS: usize = 7;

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

    pub fn is_recursive(&mut self, index: u32) -> bool {
        let memory = &mut self.simulation;
        *memory.recursive.entry(index).or_insert_with(|| {
            let body = self.definitions[index as usize].body;
            let nodes = self.terms.reachable(self.definitions, &[body]);
            memory.work += nodes.len();
            let is_itself = |it: &Term| matches!(*it, Term::Def(other, _) if other == index);
            nodes.iter().any(is_itself)
        })
    }

    fn note_constants(&mut self, roots: &[TermId]) {
        let mut constants = vec![0, 1, 2];
        for node in self.terms.reachable(self.definitions, roots) {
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
        let step = self.in_rounds(testing, programs, work)?;
        let known = &mut self.simulation.known;
        known.insert((testing, programs), step.ok_or(work));
        Ok(step)
    }
}
