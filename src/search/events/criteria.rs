//! Whether an algorithm is total, finitely safe and finite-branching, by the kernel's criteria.

use super::families::{Family, Occurrence};
use super::listing::Draft;
use super::runs::Asked;
use crate::certificate::{Criterion, Question, StepId};
use crate::core::{Cell, Statement, Term, TermId, TypeId};
use crate::search::limits::Stop;
use crate::search::prover::Prover;

const MOST_FANS: usize = 4;

impl Prover<'_> {
    /// For each of the three properties, the first criterion that can be proved.
    pub(super) fn criteria(
        &mut self,
        draft: &Draft,
    ) -> Result<Vec<(Criterion, Vec<StepId>)>, Stop> {
        let (testing, term) = (draft.tree.testing, draft.tree.term);
        let mut asked = draft.families.iter().filter_map(|it| it.first.asks.as_ref());
        let least = asked.next().and_then(|it| it.numerals.first()).copied().unwrap_or(0);
        let least = self.terms.make(Term::Num(least));
        let bounded: Vec<_> = self.bounds(draft).into_iter().map(Criterion::Bounded).collect();
        let limits = draft.limits.iter().map(|it| Criterion::Limit(it.0.clone()));
        let safety = [Criterion::Flat].into_iter().chain(limits).chain(bounded.clone());
        let branching = self.fans(draft).into_iter().chain(bounded);
        let guesses: [Vec<Criterion>; 3] = [
            vec![Criterion::Total, Criterion::Partial],
            safety.chain([Criterion::OrderedSafe(least)]).collect(),
            branching.chain([Criterion::OrderedBranching(least)]).collect(),
        ];
        let mut met = Vec::new();
        for criteria in guesses {
            for criterion in criteria {
                let steps = self.discharged((testing, 0), |it| it.criterion(term, &criterion))?;
                if let Some(steps) = steps {
                    met.push((criterion, steps));
                    break;
                }
            }
        }
        met.dedup();
        Ok(met)
    }

    /// Numerals that may lie above all that is asked: a constant, or one counted from a parameter.
    fn bounds(&mut self, draft: &Draft) -> Vec<TermId> {
        let term = draft.tree.term;
        let asked = draft.families.iter().flat_map(|it| &it.first.asks).flat_map(|it| &it.numerals);
        let greatest = asked.copied().chain(self.numerals_in(&[term])).max().unwrap_or(0);
        let mut bounds = self.numerals(&[greatest.saturating_add(1)]);
        for variable in self.terms.fresh_arguments(self.terms.type_of(term), 0) {
            if self.terms.type_of(variable) == TypeId::NUMERAL {
                bounds.push(self.terms.raised(variable, 1 + greatest.min(u8::MAX.into())));
            }
        }
        bounds
    }

    fn fan(&mut self, cell: Cell, asked: &Asked, running: usize) -> Criterion {
        let mut numerals: Vec<_> = self.numerals(&asked.numerals).into_iter().map(Some).collect();
        let from = numerals[running].take().expect("every entry has its numeral");
        Criterion::Fan(cell, Question { argument: asked.place as u32 + 1, numerals }, from)
    }

    /// Cells that may have infinitely many values: where only a question grows, and at the end of a streak.
    fn fans(&mut self, draft: &Draft) -> Vec<Criterion> {
        let mut fans = Vec::new();
        for family in &draft.families {
            let Some(asked) = &family.first.asks else { continue };
            let (before, own) = family.growth.split_at(family.growth.len() - asked.numerals.len());
            let is_alone = |&binder: &Option<usize>| {
                let counts_passes = binder == Some(0) && family.streak.is_some();
                binder.is_some() && !before.contains(&binder) && !counts_passes
            };
            let at = Occurrence { position: family.first.position.clone(), asks: None };
            if let (Some(running), Statement::Event { cell, .. }) =
                (own.iter().position(is_alone), self.statement_of(&draft.tree, &Family::single(at)))
            {
                fans.push(self.fan(cell, asked, running));
            }
        }
        for (cell, limit) in &draft.limits {
            for ([asked, _], running) in limit.streak.iter().flat_map(|it| it.pass.first()) {
                fans.push(self.fan(cell.clone(), asked, *running));
            }
        }
        fans.truncate(MOST_FANS);
        fans
    }
}
