//! Part of an algorithm at a type with `N`, and what is known of it as a whole.

use serde::Serialize;

use super::events::joined;
use super::{Reader, shortened, under};
use crate::certificate::{self, Criterion};
use crate::core::{Statement, Testing};

#[derive(Serialize)]
pub struct Listing {
    testing: Testing,
    depth: u32,
    events: Vec<String>,
    total: &'static str,
    finitely_safe: &'static str,
    finite_branching: &'static str,
}

/// What a criterion says of being total, finitely safe and finite-branching.
fn findings(criterion: &Criterion) -> [Option<bool>; 3] {
    match criterion {
        Criterion::Total => [Some(true), None, None],
        Criterion::Partial => [Some(false), None, None],
        Criterion::Flat | Criterion::OrderedSafe(_) => [None, Some(true), None],
        Criterion::Bounded(_) => [None, Some(true), Some(true)],
        Criterion::Limit(_) => [None, Some(false), None],
        Criterion::Fan(..) => [None, None, Some(false)],
        Criterion::OrderedBranching(_) => [None, None, Some(true)],
    }
}

impl<'a> Reader<'a> {
    pub(super) fn listing(&mut self, listing: &'a certificate::Listing) -> Listing {
        let [total, finitely_safe, finite_branching] =
            std::array::from_fn(|property| {
                match listing.criteria.iter().find_map(|it| findings(&it.0)[property]) {
                    Some(true) => "yes",
                    Some(false) => "no",
                    None => "undetermined",
                }
            });
        self.printer.name_leq();
        let events = listing.events.iter().filter_map(|(claim, _)| {
            let Statement::Event { cell, answer, .. } = &claim.statement else {
                return None;
            };
            let binders = self.printer.enter(claim).join(", ");
            let event = joined(&self.written_cell(cell), &self.written_answer(answer));
            self.printer.leave();
            Some(if binders.is_empty() { event } else { format!("for each {binders}:  {event}") })
        });
        let (events, testing, depth) = (events.collect(), listing.testing, listing.depth);
        Listing { testing, depth, events, total, finitely_safe, finite_branching }
    }
}

impl Listing {
    pub fn lines(&self) -> Vec<String> {
        let Listing { depth, total, finitely_safe, finite_branching, .. } = self;
        let mut lines = vec![match self.events.is_empty() {
            true => format!("{} the search found no event.", under(self.testing)),
            false => format!("{} the algorithm has these events:", under(self.testing)),
        }];
        lines.extend(shortened(self.events.clone()));
        lines.push(format!(
            "The search went to depth {depth}, which `--depth` sets. \
             That it left no event out is not checked."
        ));
        lines.push(format!(
            "Total: {total}.  Finitely safe: {finitely_safe}.  Finite-branching: {finite_branching}."
        ));
        lines
    }
}
