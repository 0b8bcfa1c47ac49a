//! One attempt at a simulation: it finds goals and weakens their guards until every jump has a target.

use std::cmp::Reverse;
use std::collections::BTreeSet;

use indexmap::IndexMap;
use rustc_hash::FxHashMap;

use super::execute::{Exit, Node, Planned};
use super::guard::Guard;
use super::invariant::{Arrival, Invariant};
use super::strategy::{Site, Strategy};
use crate::core::{TermId, Testing};
use crate::search::prover::Prover;

const MOST_GOALS: usize = 400;
/// More shapes than this, each deeper than the one it came from, mean that an argument grows.
const MOST_GROWTH: usize = 7;

/// Why an attempt failed.
#[derive(Clone, Copy)]
pub enum Failure {
    /// No move applies to these programs.
    Mismatch([TermId; 2]),
    /// No rank falls around the goal with these programs.
    Unranked([TermId; 2]),
    /// It passed a limit.
    Exhausted,
}

/// A goal, while its guard may still change.
pub struct Draft {
    pub programs: [TermId; 2],
    pub numerals: u32,
    invariant: Invariant,
    pub guard: Guard,
    pub moves: Vec<Planned>,
    /// The greatest depth of a goal on the way here, and how often that has risen.
    growth: (u32, usize),
}

pub struct Attempt<'a, 'p> {
    pub prover: &'a mut Prover<'p>,
    pub testing: Testing,
    pub strategy: &'a Strategy,
    pub drafts: Vec<Draft>,
    /// The tree of the goal at hand, so far.
    pub moves: Vec<Planned>,
    /// The distinct options at each decision that was met.
    pub sites: IndexMap<Site, Vec<usize>>,
    /// The constants that a widened form may have.
    pub thresholds: BTreeSet<i64>,
    /// The reading of the prover's work at which to give up.
    pub limit: usize,
    by_shape: FxHashMap<[TermId; 2], Vec<usize>>,
    stale: BTreeSet<usize>,
}

impl Exit {
    pub fn arrival(&self) -> Arrival<'_> {
        Arrival { guard: &self.guard, values: &self.values }
    }
}

impl<'a, 'p> Attempt<'a, 'p> {
    pub fn new(
        prover: &'a mut Prover<'p>,
        testing: Testing,
        strategy: &'a Strategy,
        limit: usize,
    ) -> Self {
        Attempt {
            prover,
            testing,
            strategy,
            drafts: Vec::new(),
            moves: Vec::new(),
            sites: IndexMap::new(),
            thresholds: BTreeSet::from([-1, 0, 1]),
            limit,
            by_shape: FxHashMap::default(),
            stale: BTreeSet::new(),
        }
    }

    pub fn spend(&mut self, work: usize) -> Result<(), Failure> {
        self.prover.simulation.work += work;
        match self.prover.work() <= self.limit {
            true => Ok(()),
            false => Err(Failure::Exhausted),
        }
    }

    /// Finds the goals that `programs` lead to, with a tree of moves for each.
    pub fn close(&mut self, programs: [TermId; 2]) -> Result<(), Failure> {
        self.add(programs, 0, Invariant::unconstrained(), (0, 0));
        while let Some(goal) = self.stale.pop_first() {
            let draft = &self.drafts[goal];
            self.execute(Node {
                programs: draft.programs,
                guard: draft.guard.clone(),
                advanced: false,
                is_entry: goal > 0,
                depth: 0,
            })?;
            let mut moves = std::mem::take(&mut self.moves);
            for planned in &mut moves {
                if let Planned::Jump(exit) = planned {
                    exit.target = self.target(exit, self.drafts[goal].growth)?;
                }
            }
            self.drafts[goal].moves = moves;
        }
        Ok(())
    }

    fn add(
        &mut self,
        programs: [TermId; 2],
        numerals: u32,
        invariant: Invariant,
        growth: (u32, usize),
    ) -> usize {
        let [lower, upper] = programs.map(|it| self.prover.terms.free_bound(it));
        self.stale.insert(self.drafts.len());
        self.drafts.push(Draft {
            programs,
            numerals,
            guard: invariant.guard(lower.max(upper)),
            invariant,
            moves: Vec::new(),
            growth,
        });
        self.drafts.len() - 1
    }

    /// A goal that admits `exit`. If there is none, one is made or weakened.
    fn target(&mut self, exit: &Exit, growth: (u32, usize)) -> Result<usize, Failure> {
        let (programs, arrival) = (exit.shape.programs, exit.arrival());
        let known = self.by_shape.get(&programs).cloned().unwrap_or_default();
        let pass = (exit.values.len() + 1).pow(2) * exit.guard.cost();
        self.spend(pass * (1 + known.len()))?;
        let misses = |&goal: &usize| (self.drafts[goal].invariant.misses(arrival), Reverse(goal));
        let with_sums = self.strategy.with_sums;
        let cost = pass * if with_sums { 12 } else { 3 };
        match known.iter().map(misses).min() {
            Some((0, Reverse(goal))) => Ok(goal),
            Some((_, Reverse(goal))) if known.len() >= self.strategy.variants => {
                self.spend(cost)?;
                let draft = &mut self.drafts[goal];
                draft.invariant.widen(arrival, &self.thresholds, with_sums);
                draft.guard = draft.invariant.guard(draft.guard.variables());
                self.stale.insert(goal);
                Ok(goal)
            }
            _ => {
                self.spend(cost)?;
                let depth = programs.iter().map(|&it| self.prover.terms.depth(it)).sum();
                let rises = growth.1 + usize::from(depth > growth.0);
                if rises > MOST_GROWTH || self.drafts.len() > MOST_GOALS {
                    return Err(Failure::Exhausted);
                }
                let (numerals, growth) = (exit.values.len() as u32, (growth.0.max(depth), rises));
                let invariant = Invariant::of(arrival, with_sums);
                let goal = self.add(programs, numerals, invariant, growth);
                self.by_shape.entry(programs).or_default().push(goal);
                Ok(goal)
            }
        }
    }
}
