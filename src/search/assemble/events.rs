//! Copies the grounds of events at any type.

use super::Copier;
use crate::certificate::{Criterion, Grounds, Listing, Round, StepId, SymbolicEvent, Turn};
use crate::core::TermId;

fn in_chain(chain: &mut [Round]) -> impl Iterator<Item = &mut TermId> {
    chain.iter_mut().flat_map(|Round { questions, range }| {
        let ends = range.iter_mut().flat_map(|it| std::iter::once(&mut it.from).chain(&mut it.to));
        questions.iter_mut().flat_map(|it| it.numerals.iter_mut().flatten()).chain(ends)
    })
}

impl Copier<'_, '_> {
    fn all_terms<'t>(&mut self, terms: impl IntoIterator<Item = &'t mut TermId>) {
        terms.into_iter().for_each(|it| *it = self.term(*it));
    }

    fn all_steps(&mut self, steps: &mut [StepId]) {
        steps.iter_mut().for_each(|it| *it = self.step(*it));
    }

    pub(super) fn symbolic_event(&mut self, evidence: &mut SymbolicEvent) {
        self.all_steps(&mut evidence.steps);
        match &mut evidence.grounds {
            Grounds::Point => {}
            Grounds::Survival(more) => self.all_terms(more),
            Grounds::Unasked(question) => self.all_terms(question.numerals.iter_mut().flatten()),
            Grounds::Proof { calls, chain, last } => {
                for call in calls {
                    self.all_terms(in_chain(&mut call.chain).chain(&mut call.operands));
                    for turn in &mut call.path {
                        if let Turn::Pick(numeral) = turn {
                            *numeral = self.term(*numeral);
                        }
                    }
                }
                let last = last.iter_mut().flat_map(|it| it.numerals.iter_mut().flatten());
                self.all_terms(in_chain(chain).chain(last));
            }
        }
    }

    pub(super) fn listing(&mut self, listing: &mut Listing) {
        for (claim, evidence) in &mut listing.events {
            self.all_terms(claim.statement.event_terms());
            self.symbolic_event(evidence);
        }
        for (criterion, steps) in &mut listing.criteria {
            self.all_steps(steps);
            match criterion {
                Criterion::Total | Criterion::Partial | Criterion::Flat => {}
                Criterion::Bounded(numeral)
                | Criterion::OrderedSafe(numeral)
                | Criterion::OrderedBranching(numeral) => *numeral = self.term(*numeral),
                Criterion::Limit(cell) => self.all_terms(cell.iter_mut().flatten()),
                Criterion::Fan(cell, question, from) => {
                    let entries = cell.iter_mut().chain(&mut question.numerals);
                    self.all_terms(entries.flatten().chain([from]));
                }
            }
        }
    }
}
