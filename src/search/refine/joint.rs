//! One term with given may and must denotations.
//!
//! It is the sum of a term for each. No constant is a unit of choice under both testings, so where
//! either has nothing to do it goes on with a *fallback*: one way to play that both denotations allow.

use super::elements::{Ask, Element, Point};
use crate::core::{Constant, Term, TermId, Testing, TypeId};
use crate::search::limits::Stop;
use crate::search::prover::Prover;

impl Prover<'_> {
    /// Terms with the elements of `points` for their may and their must denotations, if those keep all ties.
    pub(super) fn joint_terms(&mut self, points: [Point; 2]) -> Result<Vec<TermId>, Stop> {
        let [may, must] = points.map(|it| self.refinement.elements.parts(it));
        may.iter().zip(must.iter()).map(|(&may, &must)| self.joint_term([may, must])).collect()
    }

    fn joint_term(&mut self, denotations: [Element; 2]) -> Result<TermId, Stop> {
        let ty = self.refinement.elements.type_of(denotations[0]);
        let parameters = self.terms.fresh_arguments(ty, 0);
        let first = self.refinement.elements.bottom(ty);
        let fallback = self.fallback(denotations, &parameters, first)?;
        let name = self.terms.make(Term::Free(parameters.len() as u32, TypeId::ANSWER));
        let is_short = !matches!(self.terms.get(fallback), Term::App(..));
        let unit = Some(if is_short { fallback } else { name });
        let parts = [(Testing::May, [None, unit]), (Testing::Must, [unit, None])];
        let [may, must] = [0, 1].map(|at| {
            let (testing, ends) = parts[at];
            let term = self.term_of(testing, denotations[at]);
            let call = self.terms.apply(term, &parameters);
            let body = self.terms.head_step(call, self.definitions).unwrap_or(call);
            self.with_ends(body, ends)
        });
        let plus = self.terms.ground(Constant::Plus);
        let mut body = if may == must { may } else { self.terms.apply(plus, &[may, must]) };
        if self.terms.free_bound(body) == self.terms.free_bound(name) {
            let rest = self.abstracted(&[name], body);
            body = self.terms.apply(rest, &[fallback]);
        }
        Ok(self.abstracted(&parameters, body))
    }

    /// From `cell` on, it always puts the first open question of the denotations, until one of them fails.
    fn fallback(
        &mut self,
        denotations: [Element; 2],
        parameters: &[TermId],
        cell: Point,
    ) -> Result<TermId, Stop> {
        self.deadline.check()?;
        match self.each_fails(denotations, cell) {
            [true, _] => return Ok(self.terms.ground(Constant::Err)),
            [_, true] => return Ok(self.terms.ground(Constant::Div)),
            _ => {}
        }
        let mut open = self.least_open_asks(cell)?.into_iter();
        let ask = open.find(|it| self.each_fails(denotations, it.failing) == [true; 2]);
        let (ask, mut holes) = (ask.ok_or(Stop::NoRetractionFound)?, Vec::new());
        for answer in self.least_open_asks(ask.cell)? {
            let next = self.refinement.elements.raised(cell, ask.argument, answer.failing);
            if next == cell {
                return Err(Stop::NoRetractionFound);
            }
            holes.push((answer, self.fallback(denotations, parameters, next)?));
        }
        let question = self.terms_with(Testing::May, ask.cell, &holes, parameters.len() as u32);
        Ok(self.terms.apply(parameters[ask.argument], &question))
    }

    fn least_open_asks(&mut self, cell: Point) -> Result<Vec<Ask>, Stop> {
        let (open, elements) = (self.open_asks(cell)?, &mut self.refinement.elements);
        let is_least = |ask: &Ask| {
            let mut others = open.iter().filter(|it| *it != ask && it.argument == ask.argument);
            !others.any(|it| elements.point_is_below(it.cell, ask.cell))
        };
        Ok(open.iter().copied().filter(is_least).collect())
    }
}
