//! Ends a goal whose two programs are one, but for numerals that are written differently.

use super::attempt::{Attempt, Failure};
use super::execute::Node;
use super::shapes::skeletons;
use crate::certificate::{Move, Side};
use crate::core::{Term, TermId, Terms, TypeId};

const MOST_DIFFERENCES: usize = 16;

impl Attempt<'_, '_> {
    /// Ends `node` as [`Self::identify`] does, if that can be done.
    pub fn is_identified(&mut self, node: &Node) -> bool {
        let heads = node.programs.map(|it| self.prover.terms.spine(it).0);
        if heads[0] != heads[1] || matches!(self.prover.terms.get(heads[0]), Term::Free(..)) {
            return false;
        }
        let start = self.moves.len();
        self.identify(node.clone()).inspect_err(|_| self.moves.truncate(start)).is_ok()
    }

    /// Ends a node whose programs differ only in numerals that the guard shows to be equal.
    pub fn identify(&mut self, mut node: Node) -> Result<(), Failure> {
        let (mut pairs, fresh) = (Vec::new(), node.guard.variables());
        let programs = skeletons(&mut self.prover.terms, node.programs, &mut Vec::new());
        if programs[0] != programs[1] {
            return Err(Failure::Exhausted);
        }
        let common = generalised(&mut self.prover.terms, node.programs, fresh, &mut pairs);
        let common = common.ok_or(Failure::Exhausted)?;
        if pairs.is_empty() {
            self.play(Move::Done);
            return Ok(());
        }
        let (mut bounds, mut variables) = (Vec::new(), Vec::new());
        for (index, &[a, b]) in (fresh..).zip(&pairs) {
            bounds.push(self.equal(&mut node, a, b).ok_or(Failure::Exhausted)?);
            variables.push(self.prover.terms.make(Term::Free(index, TypeId::NUMERAL)));
        }
        let function = self.prover.abstracted(&variables, common);
        let [first, second] = [0, 1].map(|side| {
            let numerals: Vec<_> = pairs.iter().map(|it| it[side]).collect();
            self.prover.terms.apply(function, &numerals)
        });
        let moves = [Move::Cut(first), Move::Reduce(Side::Upper, 1), Move::Done, Move::Cut(second)];
        let more = [Move::Match(bounds), Move::Reduce(Side::Lower, 1), Move::Done];
        moves.into_iter().chain(more).for_each(|it| self.play(it));
        Ok(())
    }
}

/// What two terms have in common, with variables from `fresh` on for the `pairs` of numerals that differ.
fn generalised(
    terms: &mut Terms,
    [a, b]: [TermId; 2],
    fresh: u32,
    pairs: &mut Vec<[TermId; 2]>,
) -> Option<TermId> {
    let node = match (terms.get(a), terms.get(b)) {
        _ if a == b => return Some(a),
        _ if pairs.len() > MOST_DIFFERENCES => return None,
        _ if terms.is_numeral(a) && terms.is_numeral(b) => {
            pairs.push([a, b]);
            Term::Free(fresh + pairs.len() as u32 - 1, TypeId::NUMERAL)
        }
        (Term::App(f, a), Term::App(g, b)) => Term::App(
            generalised(terms, [f, g], fresh, pairs)?,
            generalised(terms, [a, b], fresh, pairs)?,
        ),
        (Term::Lam(ty, a), Term::Lam(other, b)) if ty == other => {
            Term::Lam(ty, generalised(terms, [a, b], fresh, pairs)?)
        }
        _ => return None,
    };
    Some(terms.make(node))
}
