//! Lists the events in which a term first calls an argument that is not flat.

use super::listing::Draft;
use super::tree::Tree;
use crate::core::{Answer, Constant, Statement, Term, TermId, Testing, TypeId};
use crate::search::limits::Stop;
use crate::search::prover::Prover;

const MOST_CALLS: usize = 8;

impl Prover<'_> {
    /// A term of type `ty` that asks each flat argument for all its cells at once, or for those below `end`.
    fn inquisitive(&mut self, testing: Testing, ty: TypeId, end: Option<TermId>) -> TermId {
        let variables = self.terms.fresh_arguments(ty, 1);
        let (unit, plus) =
            (self.extreme(testing, false, TypeId::ANSWER), self.terms.ground(Constant::Plus));
        let (choose, mut sum) = (self.terms.make(Term::Choose), None);
        for &variable in &variables {
            if !self.is_flat(self.terms.type_of(variable)) {
                continue;
            }
            let first = 1 + variables.len() as u32;
            let mut cell = self.terms.fresh_arguments(self.terms.type_of(variable), first);
            let mut numerals = Vec::new();
            for entry in &mut cell {
                match self.terms.type_of(*entry) {
                    TypeId::NUMERAL => numerals.push(*entry),
                    ty => *entry = self.extreme(testing, false, ty),
                }
            }
            let mut body = self.terms.apply(variable, &cell);
            for &numeral in numerals.iter().rev() {
                body = self.if_below(testing, numeral, end, body);
                let each = self.abstracted(&[numeral], body);
                body = self.terms.apply(choose, &[each]);
            }
            sum = Some(sum.map_or(body, |sum| self.terms.apply(plus, &[sum, body])));
        }
        self.abstracted(&variables, sum.unwrap_or(unit))
    }

    /// `program` if `numeral` is below `end` or there is none, and otherwise the unit.
    fn if_below(
        &mut self,
        testing: Testing,
        numeral: TermId,
        end: Option<TermId>,
        program: TermId,
    ) -> TermId {
        let leq = self.terms.library("leq", TypeId::ANSWER, testing);
        let unit = self.extreme(testing, false, TypeId::ANSWER);
        end.map_or(program, |end| self.terms.apply(leq, &[end, numeral, unit, program]))
    }

    /// The flat `state` cut down to its cells below `end`.
    fn cut_down(&mut self, testing: Testing, state: TermId, end: TermId) -> TermId {
        let variables = self.terms.fresh_arguments(self.terms.type_of(state), 1);
        let mut body = self.terms.apply(state, &variables);
        for &variable in variables.iter().rev() {
            if !self.terms.type_of(variable).is_pointed() {
                body = self.if_below(testing, variable, Some(end), body);
            }
        }
        self.abstracted(&variables, body)
    }

    /// Lists what the term first passes to an argument that is not flat: all of it, and its finite parts.
    pub(super) fn list_calls(&mut self, draft: &mut Draft) -> Result<(), Stop> {
        let Tree { testing, term, .. } = draft.tree;
        let variables = self.terms.fresh_arguments(self.terms.type_of(term), 1);
        if variables.iter().any(|&it| !self.terms.type_of(it).is_pointed()) {
            return Ok(());
        }
        let index = self.terms.make(Term::Free(0, TypeId::NUMERAL));
        let program = self.terms.apply(term, &variables);
        for (exit, _) in self.exits(testing, program, &[index]).calls.into_iter().take(MOST_CALLS) {
            let (head, operands) = self.terms.spine(exit);
            let (ty, place) = (self.terms.type_of(head), self.terms.free_bound(head) - 2);
            let is_shown = |prover: &Self, it| {
                prover.is_flat(prover.terms.type_of(it)) && prover.terms.free_bound(it) <= 1
            };
            if self.is_flat(ty) || !operands.iter().any(|&it| is_shown(self, it)) {
                continue;
            }
            let has_numerals = |&it: &TermId| !self.terms.types.is_finite(self.terms.type_of(it));
            let is_cut = operands.iter().all(|&it| self.terms.free_bound(it) != 1)
                && operands.iter().any(has_numerals);
            for end in is_cut.then_some(Some(index)).into_iter().chain([None]) {
                let mut cell = vec![None; variables.len()];
                cell[place as usize] = Some(self.inquisitive(testing, ty, end));
                let entry = |&it: &TermId| match self.terms.type_of(it) {
                    TypeId::NUMERAL => Some(it),
                    _ if !is_shown(self, it) => None,
                    _ => Some(end.map_or(it, |end| self.cut_down(testing, it, end))),
                };
                let answer = Answer::Asks(place + 1, operands.iter().map(entry).collect());
                self.list_claim(draft, Statement::Event { term, cell, answer })?;
            }
        }
        Ok(())
    }

    fn list_claim(&mut self, draft: &mut Draft, statement: Statement) -> Result<(), Stop> {
        let binders = statement.terms().into_iter().map(|it| self.terms.free_bound(it)).max();
        let binders = binders.unwrap_or(0);
        if let Some(evidence) =
            self.symbolic_event((draft.tree.testing, binders), &statement, true)?
        {
            draft.record(statement, binders as usize, evidence);
        }
        Ok(())
    }
}
