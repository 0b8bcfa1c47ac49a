//! Turns the drafts of an attempt into the goals of a certificate.

use indexmap::IndexSet;

use super::attempt::{Attempt, Draft, Failure};
use super::execute::{Exit, Planned};
use super::forms::{difference, shifted, substituted};
use super::ranks::{Edge, Ranking};
use crate::certificate::{Bound, Form, Goal, Move};

/// Ranks get this many times the work that is left, since an attempt that comes so far is likely to succeed.
const RANK_ALLOWANCE: usize = 4;

fn exits(draft: &Draft) -> impl Iterator<Item = &Exit> {
    draft.moves.iter().filter_map(|planned| match planned {
        Planned::Jump(exit) => Some(exit),
        Planned::Move(_) => None,
    })
}

fn descent(exit: &Exit, from: &[Form], to: &[Form]) -> Option<Vec<Bound>> {
    let mut bounds = Vec::new();
    for (from, to) in from.iter().zip(to) {
        let to = substituted(to, &exit.values);
        let falls = exit.guard.bound(&difference(from, &to, 1));
        let is_positive = || exit.guard.bound(&shifted(from.clone(), -1));
        if let Some(last) = falls.and_then(|falls| Some([falls, is_positive()?])) {
            bounds.extend(last);
            return Some(bounds);
        }
        bounds.push(exit.guard.bound(&difference(from, &to, 0))?);
    }
    None
}

impl Attempt<'_, '_> {
    pub fn goals(&mut self) -> Result<Vec<Goal>, Failure> {
        let drafts = &self.drafts;
        let (mut live, mut edges) = (IndexSet::from([0]), Vec::new());
        let mut next = 0;
        while let Some(&from) = live.get_index(next) {
            for exit in exits(&drafts[from]) {
                live.insert(exit.target);
                edges.extend((!exit.advanced).then_some(Edge { from, exit }));
            }
            next += 1;
        }
        let allowed = RANK_ALLOWANCE * self.limit.saturating_sub(self.prover.work());
        let mut ranking = Ranking::new(drafts, allowed);
        let ranks = ranking.ranks(&Vec::from_iter(live.iter().copied()), &edges);
        self.prover.simulation.work += ranking.work;
        let ranks = ranks.map_err(|goal| Failure::Unranked(drafts[goal].programs))?;
        let jump = |from: usize, exit: &Exit| {
            let guard = drafts[exit.target].guard.forms.iter();
            let guard = guard.map(|it| exit.guard.bound(&substituted(it, &exit.values)));
            let mut substitution = exit.shape.substitution.clone();
            substitution.retain(|it| it.0 != it.1);
            Some(Move::Jump {
                goal: live.get_index_of(&exit.target)? as u32,
                substitution,
                guard: guard.collect::<Option<_>>()?,
                descent: match exit.advanced {
                    true => Vec::new(),
                    false => descent(exit, &ranks[from], &ranks[exit.target])?,
                },
            })
        };
        let goal = |&index: &usize| {
            let draft = &drafts[index];
            let moves = draft.moves.iter().map(|planned| match planned {
                Planned::Move(next) => Some(next.clone()),
                Planned::Jump(exit) => jump(index, exit),
            });
            let moves = moves.collect::<Option<_>>();
            Ok(Goal {
                lower: draft.programs[0],
                upper: draft.programs[1],
                guard: draft.guard.forms.clone(),
                rank: ranks[index].clone(),
                moves: moves.ok_or(Failure::Unranked(draft.programs))?,
            })
        };
        live.iter().map(goal).collect()
    }
}
