//! A small clause-learning solver over the outcomes of programs.
//!
//! It is not a crate because refinement makes thousands of tiny incremental instances, and needs the
//! parents of each learnt clause in memory.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use crate::core::{TermId, Testing};
use crate::search::limits::{Deadline, Stop};
use crate::search::proof::Literal;

pub type ClauseId = usize;
/// A literal, and the testing that it speaks of.
pub type Tested = (Testing, Literal);

/// Twice the number of a program, plus one if it converges.
type Code = usize;

const ACTIVITY_GROWTH: f64 = 1.05;
const FIRST_RESTART: usize = 100;

pub enum Origin {
    /// The caller's clause with this number.
    Given(usize),
    /// The caller's assumption with this number. It is no step.
    Assumed(usize),
    /// It follows from these by unit propagation, in this order.
    Learnt(Vec<ClauseId>),
}

pub enum Answer {
    Satisfied,
    /// Unit propagation through these clauses proves the goal.
    Refuted(Vec<ClauseId>),
}

#[derive(Clone, Copy)]
struct Variable {
    value: Option<bool>,
    last_value: bool,
    level: usize,
    reason: Option<ClauseId>,
    activity: f64,
}

/// Looks for outcomes that meet all the clauses and fail the goal.
///
/// Learnt clauses keep their literals of level 0, so each holds without the goal's negation.
#[derive(Default)]
pub struct Solver {
    programs: IndexSet<(Testing, TermId), FxBuildHasher>,
    variables: Vec<Variable>,
    clauses: Vec<(Vec<Code>, Origin)>,
    /// How many of the clauses are watched. The others came after the last search.
    attached: usize,
    watchers: Vec<Vec<ClauseId>>,
    trail: Vec<Code>,
    propagated: usize,
    /// Where on the trail each decision is.
    decisions: Vec<usize>,
    bump: f64,
    /// The variables from the most active down. Those before `next_in_order` have values.
    order: Vec<usize>,
    next_in_order: usize,
}

impl Solver {
    /// `goal` must not be a tautology.
    pub fn new(goal: impl IntoIterator<Item = Tested>) -> Solver {
        let mut solver = Solver { bump: 1.0, ..Solver::default() };
        for (testing, literal) in goal {
            let code = solver.code((testing, !literal));
            if solver.truth(code).is_none() {
                solver.assign(code, None);
            }
        }
        solver
    }

    fn code(&mut self, (testing, literal): Tested) -> Code {
        let (index, is_new) = self.programs.insert_full((testing, literal.program));
        if is_new {
            self.variables.push(Variable {
                value: None,
                // Opponents are small when an outcome that nothing forces is not dominant.
                last_value: testing == Testing::Must,
                level: 0,
                reason: None,
                activity: 0.0,
            });
            self.order.push(index);
            self.watchers.extend([Vec::new(), Vec::new()]);
        }
        2 * index + usize::from(literal.converges)
    }

    fn truth(&self, code: Code) -> Option<bool> {
        self.variables[code / 2].value.map(|it| it == (code % 2 == 1))
    }

    /// The truth of `literal` in the last solution, unless it came later.
    pub fn value(&self, (testing, literal): Tested) -> Option<bool> {
        let index = self.programs.get_index_of(&(testing, literal.program))?;
        self.truth(2 * index + usize::from(literal.converges))
    }

    pub fn add(&mut self, clause: impl IntoIterator<Item = Tested>, origin: Origin) {
        let mut codes: Vec<Code> = clause.into_iter().map(|it| self.code(it)).collect();
        codes.sort_unstable();
        codes.dedup();
        if !codes.windows(2).any(|pair| pair[0] ^ 1 == pair[1]) {
            self.clauses.push((codes, origin));
        }
    }

    pub fn clause(&self, id: ClauseId) -> (Vec<Tested>, &Origin) {
        let (codes, origin) = &self.clauses[id];
        let literal = |&code: &Code| {
            let (testing, program) = self.programs[code / 2];
            (testing, Literal { program, converges: code % 2 == 1 })
        };
        (codes.iter().map(literal).collect(), origin)
    }

    /// `roots` and what they were learnt from, as far back as `descends` says, oldest first.
    pub fn ancestors(
        &self,
        roots: &[ClauseId],
        descends: impl Fn(ClauseId) -> bool,
    ) -> Vec<ClauseId> {
        let (mut seen, mut pending) = (vec![false; self.clauses.len()], roots.to_vec());
        while let Some(id) = pending.pop() {
            if let (false, Origin::Learnt(from)) = (seen[id], &self.clauses[id].1)
                && descends(id)
            {
                pending.extend(from);
            }
            seen[id] = true;
        }
        (0..seen.len()).filter(|&id| seen[id]).collect()
    }

    fn assign(&mut self, code: Code, reason: Option<ClauseId>) {
        let variable = &mut self.variables[code / 2];
        (variable.value, variable.last_value) = (Some(code % 2 == 1), code % 2 == 1);
        (variable.level, variable.reason) = (self.decisions.len(), reason);
        self.trail.push(code);
    }

    fn backtrack(&mut self, level: usize) {
        if let Some(&length) = self.decisions.get(level) {
            for code in self.trail.drain(length..) {
                self.variables[code / 2].value = None;
            }
            self.decisions.truncate(level);
            (self.propagated, self.next_in_order) = (length, 0);
        }
    }

    /// Watches the two literals that became false last, if any did. Fails if all are false.
    fn attach(&mut self, id: ClauseId) -> Result<(), ClauseId> {
        let mut codes = std::mem::take(&mut self.clauses[id].0);
        codes.sort_by_key(|&code| match self.truth(code) {
            Some(false) => usize::MAX - self.variables[code / 2].level,
            _ => 0,
        });
        for &code in codes.iter().take(2) {
            self.watchers[code].push(id);
        }
        let (first, second) = (codes[0], codes.get(1).copied());
        self.clauses[id].0 = codes;
        match self.truth(first) {
            Some(false) => return Err(id),
            None if second.is_none_or(|it| self.truth(it) == Some(false)) => {
                self.assign(first, Some(id))
            }
            _ => {}
        }
        Ok(())
    }

    fn propagate(&mut self) -> Result<(), ClauseId> {
        while let Some(&code) = self.trail.get(self.propagated) {
            self.propagated += 1;
            let mut at = 0;
            while let Some(&id) = self.watchers[code ^ 1].get(at) {
                if self.revisit(id, code ^ 1)? {
                    self.watchers[code ^ 1].swap_remove(at);
                } else {
                    at += 1;
                }
            }
        }
        Ok(())
    }

    /// Deals with a watched literal that has become false, and says whether the watch has moved.
    fn revisit(&mut self, id: ClauseId, falsified: Code) -> Result<bool, ClauseId> {
        let codes = &mut self.clauses[id].0;
        if codes.len() > 1 && codes[0] == falsified {
            codes.swap(0, 1);
        }
        let codes = &self.clauses[id].0;
        let other = codes[0];
        if self.truth(other) == Some(true) {
            return Ok(false);
        }
        if let Some(at) = (2..codes.len()).find(|&at| self.truth(codes[at]) != Some(false)) {
            self.watchers[codes[at]].push(id);
            self.clauses[id].0.swap(1, at);
            return Ok(true);
        }
        if self.truth(other) == Some(false) {
            return Err(id);
        }
        self.assign(other, Some(id));
        Ok(false)
    }

    /// Resolves `conflict` back to the first unique implication point, or all the way at level 0.
    /// Returns what is left of it, and the clauses used in the order of the trail.
    fn analyse(&mut self, conflict: ClauseId) -> (Vec<Code>, Vec<ClauseId>) {
        let level = self.decisions.len();
        let mut seen = vec![false; self.variables.len()];
        let (mut learnt, mut used, mut open) = (Vec::new(), Vec::new(), 0);
        let mut trail = self.trail.iter().rev();
        let mut next = Some(conflict);
        loop {
            for &code in next.iter().flat_map(|&id| &self.clauses[id].0) {
                if !std::mem::replace(&mut seen[code / 2], true) {
                    self.variables[code / 2].activity += self.bump;
                    match self.variables[code / 2].level == level {
                        true => open += 1,
                        false => learnt.push(code),
                    }
                }
            }
            used.extend(next);
            let Some(&code) = trail.find(|&&code| seen[code / 2]) else {
                break;
            };
            open -= 1;
            if open == 0 && level > 0 {
                learnt.push(code ^ 1);
                break;
            }
            next = self.variables[code / 2].reason;
        }
        used.reverse();
        (learnt, used)
    }

    fn age_activities(&mut self) {
        self.bump *= ACTIVITY_GROWTH;
        if self.bump > 1e100 {
            for variable in &mut self.variables {
                variable.activity /= self.bump;
            }
            self.bump = 1.0;
        }
        // Few activities have changed, and this sort is quick on a list that is nearly in order.
        let activity = |index: usize| self.variables[index].activity;
        self.order.sort_by(|&a, &b| activity(b).total_cmp(&activity(a)).then(a.cmp(&b)));
    }

    /// The most active variable without a value, and the oldest of those, at its last value.
    fn decision(&mut self) -> Option<Code> {
        let mut rest = self.order[self.next_in_order..].iter();
        self.next_in_order += rest.position(|&it| self.variables[it].value.is_none())?;
        let index = self.order[self.next_in_order];
        Some(2 * index + usize::from(self.variables[index].last_value))
    }

    fn attach_new_clauses(&mut self) -> Result<(), ClauseId> {
        while self.attached < self.clauses.len() {
            self.attached += 1;
            self.attach(self.attached - 1)?;
        }
        Ok(())
    }

    pub fn solve(&mut self, deadline: Deadline) -> Result<Answer, Stop> {
        deadline.check()?;
        self.backtrack(0);
        let (mut conflicts, mut restart_at) = (0, FIRST_RESTART);
        loop {
            let Err(conflict) = self.attach_new_clauses().and_then(|()| self.propagate()) else {
                if conflicts >= restart_at {
                    (conflicts, restart_at) = (0, restart_at + restart_at / 4);
                    self.backtrack(0);
                }
                let Some(code) = self.decision() else {
                    return Ok(Answer::Satisfied);
                };
                self.decisions.push(self.trail.len());
                self.assign(code, None);
                continue;
            };
            let (learnt, used) = self.analyse(conflict);
            if self.decisions.is_empty() {
                return Ok(Answer::Refuted(used));
            }
            deadline.check()?;
            conflicts += 1;
            self.age_activities();
            let earlier = learnt[..learnt.len() - 1].iter();
            self.backtrack(earlier.map(|code| self.variables[code / 2].level).max().unwrap_or(0));
            self.clauses.push((learnt, Origin::Learnt(used)));
        }
    }
}
