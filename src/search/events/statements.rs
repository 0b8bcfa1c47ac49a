//! Writes a family of events as the statement of an `event` claim.

use super::families::{BINDERS, Family, Streak};
use super::runs::Asked;
use super::tree::Tree;
use crate::core::{Answer, Cell, Statement, Term, TermId, TypeId};
use crate::search::prover::Prover;

/// A question and its answer, with terms for their numerals.
struct Case<'f> {
    answer: &'f [Asked; 2],
    numerals: [Vec<TermId>; 2],
    /// The numeral of the question that runs through the streak.
    running: Option<usize>,
}

impl Prover<'_> {
    /// The numeral `least`, plus the value of `binder` if there is one.
    fn grown(&mut self, least: u64, binder: Option<usize>) -> TermId {
        let Some(binder) = binder else {
            return self.terms.make(Term::Num(least));
        };
        let binder = self.terms.make(Term::Free(binder as u32, TypeId::NUMERAL));
        self.terms.raised(binder, least)
    }

    /// The cell with these numerals and the empty state elsewhere.
    fn initial_cell(&self, ty: TypeId, numerals: &mut impl Iterator<Item = TermId>) -> Cell {
        let parameters = self.terms.types.parameters(ty).into_iter();
        parameters.map(|it| if it.is_pointed() { None } else { numerals.next() }).collect()
    }

    /// The claim that the algorithm has every event of `family`.
    pub(super) fn statement_of(&mut self, tree: &Tree, family: &Family) -> Statement {
        let mut first = family.first.clone();
        let slots = first.slots().into_iter().zip(&family.growth);
        let slots: Vec<_> = slots.map(|(least, &binder)| self.grown(*least, binder)).collect();
        let (ty, mut slots) = (self.terms.type_of(tree.term), slots.into_iter());
        let (types, mut cell) =
            (self.terms.types.parameters(ty), self.initial_cell(ty, &mut slots));
        let mut cases = Vec::new();
        for answer in &first.position.answers {
            let numerals =
                answer.each_ref().map(|it| slots.by_ref().take(it.numerals.len()).collect());
            cases.push(Case { answer, numerals, running: None });
        }
        let mut range = (0, None);
        if let Some(Streak { pass, from, .. }) = &family.streak {
            range = (*from, (family.binders > 0).then(|| self.grown(*from, Some(0))));
            for (answer, running) in pass {
                let numerals = answer.each_ref().map(|it| self.numerals(&it.numerals));
                cases.push(Case { answer, numerals, running: Some(*running) });
            }
        }
        for (place, &ty) in types.iter().enumerate() {
            let own: Vec<_> = cases.iter().filter(|it| it.answer[0].place == place).collect();
            if !own.is_empty() {
                cell[place] = Some(self.state_of_cases(tree, ty, &own, range));
            }
        }
        let answer = first.asks.map_or(Answer::Fails, |Asked { place, .. }| {
            Answer::Asks(place as u32 + 1, self.initial_cell(types[place], &mut slots))
        });
        Statement::Event { term: tree.term, cell, answer }
    }

    /// The state of type `ty` that gives these answers and no other.
    fn state_of_cases(
        &mut self,
        tree: &Tree,
        ty: TypeId,
        cases: &[&Case],
        (from, to): (u64, Option<TermId>),
    ) -> TermId {
        let variables = self.terms.fresh_arguments(ty, BINDERS.len() as u32);
        let mut numerals = variables.clone();
        numerals.retain(|&it| !self.terms.type_of(it).is_pointed());
        let [eq, least] = [Term::Eq, Term::Num(from)].map(|it| self.terms.make(it));
        let leq = self.terms.library("leq", TypeId::ANSWER, tree.testing);
        let unit = self.extreme(tree.testing, false, TypeId::ANSWER);
        let body = cases.iter().rev().fold(unit, |other, case| {
            let value = self.terms.apply(variables[case.answer[1].place], &case.numerals[1]);
            let tests = numerals.iter().zip(&case.numerals[0]).enumerate().rev();
            tests.fold(value, |yes, (at, (&numeral, &wanted))| {
                if case.running != Some(at) {
                    return self.terms.apply(eq, &[numeral, wanted, yes, other]);
                }
                let yes = to.map_or(yes, |to| self.terms.apply(leq, &[to, numeral, other, yes]));
                if from == 0 { yes } else { self.terms.apply(leq, &[least, numeral, yes, other]) }
            })
        });
        self.abstracted(&variables, body)
    }
}
