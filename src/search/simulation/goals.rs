//! Turns the drafts of an attempt into the goals of a certificate.

use indexmap::IndexSet;

use super::attempt::{Attempt, Draft, Failure};
use super::execute::{Exit, Node, Planned};
use super::partitions::is_counting;
use super::ranks::{Edge, Ranking};
use super::showing::Showing;
use crate::certificate::{Bound, Form, Goal, Move};
use crate::forms::{difference, opposite, shifted, substituted};

/// Ranks get this many times the work that is left, since an attempt that comes so far is likely to succeed.
const RANK_ALLOWANCE: usize = 4;

fn exits(draft: &Draft) -> impl Iterator<Item = &Exit> {
    draft.moves.iter().filter_map(|planned| match planned {
        Planned::Jump(exit) => Some(&**exit),
        Planned::Move(_) => None,
    })
}

/// The forms that show how `exit` goes from one of `ranks` to another, and whether that is down.
fn descent(exit: &Exit, from: usize, ranks: &[Vec<Form>]) -> (Vec<Form>, bool) {
    let mut forms = Vec::new();
    for (from, to) in ranks[from].iter().zip(&ranks[exit.target]) {
        let to = substituted(to, &exit.values);
        let last = [difference(from, &to, 1), shifted(from.clone(), -1)];
        if last.iter().all(|it| exit.node.guard.implies(it)) {
            forms.extend(last);
            return (forms, true);
        }
        forms.push(difference(from, &to, 0));
    }
    (forms, false)
}

/// The part of `edge` on which the ranks that hints give do not fall, and how surely that is their fault.
fn misranked(edge: &Edge, drafts: &[Draft]) -> Option<(u8, Node, Failure)> {
    let [from, to] = [edge.from, edge.exit.target].map(|it| &drafts[it].hinted_rank);
    if !edge.exit.enters || from.is_empty() || to.is_empty() {
        return None;
    }
    let mut node = edge.exit.node.clone();
    for (from, to) in from.iter().zip(to) {
        let fall = difference(from, &substituted(to, &edge.exit.values), 0);
        let falls = node.guard.implies(&shifted(fall.clone(), -1));
        // A place that falls must do so from a natural number, and any other must not rise.
        let needed = if falls { from } else { &fall };
        if !node.guard.implies(needed) {
            node.guard.assume(opposite(needed));
            return Some((2 - u8::from(falls), node, Failure::Misranked { is_negative: falls }));
        } else if falls {
            return None;
        }
        node.guard.assume(opposite(&shifted(fall, -1)));
    }
    Some((0, node, Failure::Misranked { is_negative: false }))
}

impl Attempt<'_, '_> {
    /// The goals that the first leads to, once a measure and a rank are found for them.
    pub fn goals(&mut self) -> Result<Vec<Goal>, Failure> {
        let drafts = std::mem::take(&mut self.drafts);
        let (mut live, mut edges) = (IndexSet::from([0]), Vec::new());
        let mut next = 0;
        while let Some(&from) = live.get_index(next) {
            for exit in exits(&drafts[from]) {
                live.insert(exit.target);
                edges.push(Edge { from, exit, must_fall: exit.node.is_cut });
            }
            next += 1;
        }
        let measures = match edges.iter().any(|it| it.must_fall) {
            true => self.ranks(&drafts, &live, &edges)?,
            false => vec![Vec::new(); drafts.len()],
        };
        edges.retain(|it| !it.exit.node.advanced && !descent(it.exit, it.from, &measures).1);
        edges.iter_mut().for_each(|it| it.must_fall = true);
        let ranks = self.ranks(&drafts, &live, &edges)?;
        let jump = |from: usize, exit: &Exit| {
            let mut showing = Showing::new(&exit.node.guard);
            let mut shown = |forms: Vec<Form>| {
                forms.iter().map(|it| showing.bound(it)).collect::<Option<Vec<Bound>>>()
            };
            let guard = drafts[exit.target].node.guard.forms.iter();
            let mut substitution = exit.shape.substitution.clone();
            substitution.retain(|it| it.0 != it.1);
            let (measured, is_smaller) = descent(exit, from, &measures);
            if exit.node.is_cut && !is_smaller {
                return None;
            }
            let jump = Move::Jump {
                goal: live.get_index_of(&exit.target)? as u32,
                substitution,
                guard: shown(guard.map(|it| substituted(it, &exit.values)).collect())?,
                descent: match is_smaller || exit.node.advanced {
                    true => Vec::new(),
                    false => shown(Some(descent(exit, from, &ranks)).filter(|it| it.1)?.0)?,
                },
                measured: shown(measured)?,
            };
            showing.moves.push(jump);
            Some(showing.moves)
        };
        let goal = |&index: &usize| {
            let Draft { node, moves, .. } = &drafts[index];
            let moves = moves.iter().map(|planned| match planned {
                Planned::Move(next) => Some(vec![next.clone()]),
                Planned::Jump(exit) => jump(index, exit),
            });
            let moves = moves.collect::<Option<Vec<_>>>().ok_or(Failure::Exhausted)?;
            Ok(Goal {
                guard: node.guard.forms.clone(),
                rank: ranks[index].clone(),
                measure: measures[index].clone(),
                ..Goal::new(node.programs[0], node.programs[1], moves.concat())
            })
        };
        live.iter().map(goal).collect()
    }

    fn ranks(
        &mut self,
        drafts: &[Draft],
        live: &IndexSet<usize>,
        edges: &[Edge],
    ) -> Result<Vec<Vec<Form>>, Failure> {
        let allowed = RANK_ALLOWANCE * self.limit.saturating_sub(self.prover.work());
        let mut ranking = Ranking::new(drafts, allowed);
        let ranks = ranking.ranks(&Vec::from_iter(live.iter().copied()), edges);
        self.prover.simulation.work += ranking.work;
        ranks.map_err(|cycle| {
            let faults =
                cycle.iter().rev().filter_map(|it| Some((misranked(it, drafts)?, it.from)));
            let Some(((_, node, failure), from)) = faults.max_by_key(|it| it.0.0) else {
                let terms = &self.prover.terms;
                let is_counting =
                    |at: usize| drafts[at].node.programs.iter().any(|&it| is_counting(terms, it));
                let first = cycle.iter().map(|it| it.from).min_by_key(|&it| (is_counting(it), it));
                let first = first.unwrap_or(0);
                return self.stuck_at(drafts[first].node.clone(), Failure::Unranked);
            };
            self.scene = Some((failure, node, Some((*drafts[from].node.frame).clone())));
            failure
        })
    }
}
