//! Ways to build and to run terms that several searches need, and the kernel does not.

use rustc_hash::FxHashSet;

use crate::certificate::Turn;
use crate::core::{Constant, Definition, Term, TermId, Terms, TypeId};

/// No run is followed past a program that nests deeper.
pub const DEEPEST_PROGRAM: u32 = 2_000;

/// `turns`, with each stretch of head steps as one turn.
pub fn joined(turns: impl Iterator<Item = Turn>) -> Vec<Turn> {
    let mut path = Vec::new();
    for turn in turns {
        match (path.last_mut(), turn) {
            (Some(Turn::Reduce(steps)), Turn::Reduce(more)) => *steps += more,
            _ => path.push(turn),
        }
    }
    path
}

/// Visits each distinct part of `term`, from the top down and as far as `descends` says.
pub fn visit(terms: &Terms, term: TermId, mut descends: impl FnMut(TermId) -> bool) {
    let (mut pending, mut seen) = (vec![term], FxHashSet::default());
    while let Some(part) = pending.pop() {
        match terms.get(part) {
            _ if !seen.insert(part) || !descends(part) => {}
            Term::App(function, argument) => pending.extend([argument, function]),
            Term::Lam(_, body) => pending.push(body),
            _ => {}
        }
    }
}

impl Terms {
    /// The programs `err` and `div`.
    pub(super) fn err_and_div(&mut self) -> [TermId; 2] {
        [Constant::Err, Constant::Div].map(|it| self.ground(it))
    }

    /// `numeral` under `count` more `suc`s.
    pub(super) fn raised(&mut self, numeral: TermId, count: u64) -> TermId {
        (0..count).fold(numeral, |it, _| self.make(Term::Suc(it)))
    }

    /// Whether `part` has type `N` and no loose variable, so that it has one value wherever it stands.
    pub(super) fn is_numeral(&self, part: TermId) -> bool {
        self.type_of(part) == TypeId::NUMERAL && self.loose_bound(part) == 0
    }

    /// The first `most` definitions of type `ty`.
    pub(super) fn definitions_of(
        &mut self,
        definitions: &[Definition],
        ty: TypeId,
        most: usize,
    ) -> Vec<TermId> {
        let fitting = (0..).zip(definitions).filter(|it| self.type_of(it.1.body) == ty);
        let indices: Vec<u32> = fitting.map(|it| it.0).take(most).collect();
        indices.into_iter().map(|it| self.make(Term::Def(it, ty))).collect()
    }

    /// The programs that `program` goes on to, with `choices` for `choose`.
    pub(super) fn turns(
        &mut self,
        definitions: &[Definition],
        program: TermId,
        choices: &[TermId],
    ) -> Vec<(Turn, TermId)> {
        if self.depth(program) > DEEPEST_PROGRAM {
            return Vec::new();
        }
        if let Some(next) = self.head_step(program, definitions) {
            return vec![(Turn::Reduce(1), next)];
        }
        let (head, parts) = self.spine(program);
        match self.get(head) {
            Term::Const(Constant::Plus, _) => vec![(Turn::Left, parts[0]), (Turn::Right, parts[1])],
            Term::Choose => {
                choices.iter().map(|&it| (Turn::Pick(it), self.apply(parts[0], &[it]))).collect()
            }
            _ => Vec::new(),
        }
    }
}
