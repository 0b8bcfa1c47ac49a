//! One attempt at a simulation: it finds goals and weakens their guards until every jump has a target.

use std::cmp::Reverse;
use std::collections::BTreeSet;
use std::rc::Rc;
use std::sync::Arc;

use indexmap::IndexMap;
use rustc_hash::FxHashMap;

use super::advice::Guidance;
use super::execute::{Exit, Node, Planned};
use super::frames::Frame;
use super::guard::Guard;
use super::invariant::{Arrival, Invariant};
use super::strategy::{Site, Strategy};
use crate::certificate::Form;
use crate::core::{Term, TermId, Testing, TypeId};
use crate::forms::{substituted, value, variable};
use crate::hints::{Hint, Origin};
use crate::search::prover::Prover;

const MOST_GOALS: usize = 400;
/// More shapes than this, each deeper than the one it came from, mean that an argument grows.
const MOST_GROWTH: usize = 7;

/// Why an attempt failed.
#[derive(Clone, Copy, PartialEq)]
pub enum Failure {
    /// No move applies.
    Mismatch,
    /// No rank falls around a goal.
    Unranked,
    /// No case of the hint at this position holds. The last fails at this condition.
    Unmet(usize, usize),
    /// The rank that a hint gives does not fall at a call, or is negative there.
    Misranked { is_negative: bool },
    /// It passed a limit.
    Exhausted,
}

/// A goal, while its guard may still change.
pub struct Draft {
    /// The root of its tree.
    pub node: Node,
    /// How many of its variables are numerals that a rank may use.
    pub counters: u32,
    invariant: Invariant,
    /// What its frame says, in its variables.
    given: Vec<Form>,
    pub hinted_rank: Vec<Form>,
    pub moves: Vec<Planned>,
    /// The greatest depth of a goal on the way here, and how often that has risen.
    growth: (u32, usize),
}

pub struct Attempt<'a, 'p> {
    pub prover: &'a mut Prover<'p>,
    pub testing: Testing,
    pub strategy: &'a Strategy,
    pub guidance: Option<&'a Guidance>,
    /// The cases of the strategy's partition.
    pub partition: Option<Arc<Hint>>,
    /// The last failure, its node, and the frame of its goal if the node has left that.
    pub scene: Option<(Failure, Node, Option<Frame>)>,
    pub drafts: Vec<Draft>,
    /// The tree of the goal at hand, so far.
    pub moves: Vec<Planned>,
    /// The distinct options at each decision that was met.
    pub sites: IndexMap<Site, BTreeSet<usize>>,
    /// The constants that a widened form may have.
    pub thresholds: BTreeSet<i64>,
    /// The reading of the prover's work at which to give up.
    pub limit: usize,
    by_shape: FxHashMap<([TermId; 2], Rc<Frame>), Vec<usize>>,
    stale: BTreeSet<usize>,
}

impl Exit {
    pub fn arrival(&self) -> Arrival<'_> {
        Arrival { guard: &self.node.guard, values: &self.values[..self.shape.counters] }
    }
}

impl<'a, 'p> Attempt<'a, 'p> {
    pub fn new(
        prover: &'a mut Prover<'p>,
        testing: Testing,
        strategy: &'a Strategy,
        guidance: Option<&'a Guidance>,
        limit: usize,
    ) -> Self {
        Attempt {
            prover,
            testing,
            strategy,
            guidance,
            partition: strategy.partition.hint(),
            scene: None,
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

    /// Whether its guards use the simplex method.
    pub fn is_exact(&self) -> bool {
        self.guidance.is_some() || self.strategy.is_exact()
    }

    /// Notes where `failure` arose.
    pub fn stuck_at(&mut self, node: Node, failure: Failure) -> Failure {
        self.scene = Some((failure, node, None));
        failure
    }

    /// Finds the goals that `programs` lead to, with a tree of moves for each.
    pub fn close(&mut self, programs: [TermId; 2]) -> Result<(), Failure> {
        let mut frame = Frame::default();
        if let Some(Guidance { hints, binders, .. }) = self.guidance {
            for &index in binders {
                let name = hints.iter().enumerate().find_map(|(at, hint)| {
                    Some((at, hint.numerals.iter().position(|it| it.1 == Origin::Binder(index))?))
                });
                // A binder that the programs lack is not a variable of the goal.
                let terms = &mut self.prover.terms;
                let is_there = programs.iter().any(|&it| index < terms.free_bound(it));
                let binder =
                    if is_there { Term::Free(index, TypeId::NUMERAL) } else { Term::Num(0) };
                frame.place(terms.make(binder), false, name);
            }
        }
        self.add(programs, Rc::new(frame), None, 0, Invariant::unconstrained(), (0, 0));
        while let Some(goal) = self.stale.pop_first() {
            self.execute(self.drafts[goal].node.clone())?;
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
        frame: Rc<Frame>,
        caller: Option<u32>,
        counters: u32,
        invariant: Invariant,
        growth: (u32, usize),
    ) -> usize {
        let (terms, goal) = (&self.prover.terms, self.drafts.len());
        let slots = frame.numerals.iter().map(|it| it.term);
        let variables = slots.clone().chain(programs).map(|it| terms.free_bound(it)).max();
        let places: Vec<Form> = slots.filter_map(|it| value(terms, it)).collect();
        let [given, hinted_rank] = [&frame.given, &frame.rank]
            .map(|forms| forms.iter().map(|it| substituted(it, &places)).collect());
        let called = programs.iter().rev().find_map(|&it| match terms.get(terms.spine(it).0) {
            Term::Def(index, _) if goal > 0 => Some(index),
            _ => None,
        });
        let node = Node {
            programs,
            guard: Guard::new(variables.unwrap_or(0)),
            advanced: false,
            is_cut: false,
            frame,
            caller: called.or(caller),
            quotients: Vec::new(),
            rewritten: Vec::new(),
            is_entry: goal > 0,
            depth: 0,
        };
        let moves = Vec::new();
        self.drafts.push(Draft { node, counters, invariant, given, hinted_rank, moves, growth });
        self.renew_guard(goal);
        goal
    }

    /// Gives `goal` the guard that its invariant and its frame say. Its tree is then out of date.
    fn renew_guard(&mut self, goal: usize) {
        let draft = &self.drafts[goal];
        let mut guard = draft.invariant.guard(draft.node.guard.variables());
        draft.given.iter().for_each(|it| guard.assume(it.clone()));
        // The kernel counts a variable as taken only if the goal mentions it.
        if draft
            .node
            .programs
            .iter()
            .all(|&it| self.prover.terms.free_bound(it) < guard.variables())
        {
            guard.assume(variable(guard.variables() - 1));
        }
        self.drafts[goal].node.guard = if self.is_exact() { guard.exact() } else { guard };
        self.stale.insert(goal);
    }

    /// A goal that admits `exit`. If there is none, one is made or weakened.
    fn target(&mut self, exit: &Exit, growth: (u32, usize)) -> Result<usize, Failure> {
        let (programs, arrival) = (exit.shape.programs, exit.arrival());
        let key = (programs, exit.shape.frame.clone());
        let known = self.by_shape.get(&key).cloned().unwrap_or_default();
        let pass = (exit.shape.counters + 1).pow(2) * exit.node.guard.cost();
        self.spend(pass * (1 + known.len()))?;
        let misses = |&goal: &usize| (self.drafts[goal].invariant.misses(arrival), Reverse(goal));
        let with_sums = self.strategy.with_sums;
        let cost = pass * if with_sums { 12 } else { 3 };
        match known.iter().map(misses).min() {
            Some((0, Reverse(goal))) => Ok(goal),
            Some((_, Reverse(goal))) if known.len() >= self.strategy.variants => {
                self.spend(cost)?;
                self.drafts[goal].invariant.widen(arrival, &self.thresholds, with_sums);
                self.renew_guard(goal);
                Ok(goal)
            }
            _ => {
                self.spend(cost)?;
                let depth = programs.iter().map(|&it| self.prover.terms.depth(it)).sum();
                let rises = growth.1 + usize::from(depth > growth.0);
                if rises > MOST_GROWTH || self.drafts.len() > MOST_GOALS {
                    return Err(self.stuck_at(exit.node.clone(), Failure::Exhausted));
                }
                let (counters, growth) = (exit.shape.counters as u32, (growth.0.max(depth), rises));
                let invariant = Invariant::of(arrival, with_sums);
                let goal = self.add(
                    programs,
                    key.1.clone(),
                    exit.node.caller,
                    counters,
                    invariant,
                    growth,
                );
                self.by_shape.entry(key).or_default().push(goal);
                Ok(goal)
            }
        }
    }
}
