//! What the may and the must denotation of one term have in common.
//!
//! At a cell where neither fails they put the same questions, and one of those is still open there.
//! Each way of breaking that contradicts one of the kernel's *ties*.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::elements::{Ask, Element, Point};
use super::sat::Tested;
use crate::core::{Constant, Term, TermId, Testing, TypeId};
use crate::search::limits::Stop;
use crate::search::proof::Literal;
use crate::search::prover::Prover;

impl Prover<'_> {
    /// Ties about `unknown` that fail if it has these may and must denotations.
    pub(super) fn broken_ties(
        &mut self,
        unknown: TermId,
        denotations: [Element; 2],
    ) -> Result<Vec<Vec<Tested>>, Stop> {
        let first = self.refinement.elements.bottom(self.terms.type_of(unknown));
        let mut cells: IndexSet<Point, FxBuildHasher> = IndexSet::from_iter([first]);
        let (mut done, mut ties) = (0, Vec::new());
        while let Some(&cell) = cells.get_index(done) {
            self.deadline.check()?;
            done += 1;
            if self.each_fails(denotations, cell) != [false; 2] {
                continue;
            }
            let asks = self.refinement.elements.asks(cell);
            let asked: Vec<_> =
                asks.iter().map(|&it| (it, self.each_fails(denotations, it.failing))).collect();
            let open = self.open_asks(cell)?;
            if let Some(&(ask, [in_may, _])) = asked.iter().find(|it| it.1[0] != it.1[1]) {
                ties.push(self.same_question(unknown, ask, in_may));
            } else if !asked.iter().any(|it| it.1[0] && open.contains(&it.0)) {
                let program = self.at_point(Testing::Must, unknown, cell);
                let converges = Literal::converges(program);
                ties.push(vec![(Testing::Must, !converges), (Testing::May, converges)]);
            } else {
                let elements = &mut self.refinement.elements;
                for (ask, _) in asked.into_iter().filter(|it| it.1[0]) {
                    for answer in elements.asks(ask.cell).iter() {
                        cells.insert(elements.raised(cell, ask.argument, answer.failing));
                    }
                }
            }
        }
        Ok(ties)
    }

    /// Whether each of the denotations is dominant at `point`.
    pub(super) fn each_fails(&mut self, denotations: [Element; 2], point: Point) -> [bool; 2] {
        denotations.map(|it| self.refinement.elements.holds(it, point))
    }

    /// The asks at which the terms for `cell` can come to a unit of choice.
    pub(super) fn open_asks(&mut self, cell: Point) -> Result<Vec<Ask>, Stop> {
        // Their unit is `err`, which may testing sees.
        let (arguments, mut open) = (self.terms_of(Testing::Must, cell), Vec::new());
        for &ask in self.refinement.elements.asks(cell).iter() {
            let program = self.at_point(Testing::May, arguments[ask.argument], ask.cell);
            open.extend(self.converges(Testing::May, program)?.then_some(ask));
        }
        Ok(open)
    }

    /// The tie against an `unknown` that puts `ask` under may testing alone, or under must testing alone.
    fn same_question(&mut self, unknown: TermId, ask: Ask, in_may: bool) -> Vec<Tested> {
        let call = self.at_point(Testing::May, unknown, ask.failing);
        let ends = self.terms.fresh_arguments(TypeId::BOOL, self.terms.free_bound(unknown));
        let body = self.with_ends(call, [Some(ends[0]), Some(ends[1])]);
        let function = self.abstracted(&ends, body);
        let [err, div] = self.terms.err_and_div();
        let mut at = |ends: [TermId; 2]| Literal::converges(self.terms.apply(function, &ends));
        let (reaches, avoids) = (at([err, div]), at([div, err]));
        match in_may {
            true => vec![
                (Testing::May, !reaches),
                (Testing::Must, !avoids),
                (Testing::May, at([div, div])),
            ],
            false => vec![
                (Testing::Must, !at([err, err])),
                (Testing::Must, avoids),
                (Testing::May, reaches),
            ],
        }
    }

    /// `term` with these programs for its `err`s and for its `div`s.
    pub(super) fn with_ends(&mut self, term: TermId, ends: [Option<TermId>; 2]) -> TermId {
        self.terms.rewrite(term, |terms, part, _| match terms.get(part) {
            Term::Const(constant @ (Constant::Err | Constant::Div), ty) => {
                let end = ends[usize::from(constant == Constant::Div)]?;
                Some(terms.lambdas(&terms.types.parameters(ty), end))
            }
            _ => None,
        })
    }
}
