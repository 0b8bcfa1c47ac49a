//! Bounds that keep a small certificate from costing unbounded time or memory.

use std::cell::Cell;

use super::{Reason, require};
use crate::core::{Program, Term, TermId, Terms};

const DEPTH: usize = 200_000;
const WEIGHT: usize = 120_000_000;
const WORK: usize = 500_000_000;

fn within(amount: usize, limit: usize, what: &'static str) -> Result<(), Reason> {
    require(amount <= limit, Reason::Limit { what, limit })
}

/// Counts the work that is not linear in the certificate's size.
#[derive(Default)]
pub struct Meter {
    spent: Cell<usize>,
    /// The part of [`WEIGHT`] that is not allowed.
    withheld: usize,
}

impl Meter {
    /// A certificate with few `terms` may form fewer, so that one that explodes is refused soon.
    pub fn new(terms: usize) -> Meter {
        let withheld = (WEIGHT - 16_000_000).saturating_sub(terms.saturating_mul(8_000));
        Meter { withheld, ..Meter::default() }
    }

    pub fn spend(&self, work: usize) -> Result<(), Reason> {
        self.spent.set(self.spent.get().saturating_add(work));
        within(self.spent.get(), WORK, "the kernel's work")
    }

    pub fn nesting(&self, depth: usize) -> Result<(), Reason> {
        within(depth, DEPTH, "nesting")
    }

    /// Fails if `choose` is reached from one of `roots`, and pays for the nodes on the way.
    pub fn bounded(&self, program: &Program, roots: &[TermId]) -> Result<(), Reason> {
        let nodes = program.terms.reachable(&program.definitions, roots);
        require(!nodes.contains(&Term::Choose), Reason::Unbounded)?;
        self.spend(4 * nodes.len())
    }

    /// Admits a term that has just been formed.
    pub fn admit(&self, terms: &Terms, term: TermId) -> Result<TermId, Reason> {
        self.nesting(terms.depth(term) as usize)?;
        within(terms.weight(), WEIGHT - self.withheld, "the size of terms")?;
        Ok(term)
    }

    /// `term` after a substitution.
    pub fn substitute(
        &self,
        terms: &mut Terms,
        term: TermId,
        pairs: &[(TermId, TermId)],
    ) -> Result<TermId, Reason> {
        self.spend(pairs.len())?;
        self.form(terms, |terms| Ok(terms.substitute(term, pairs)))
    }

    /// Forms a term by `build`, and pays for the nodes that it visits.
    pub fn form(
        &self,
        terms: &mut Terms,
        build: impl FnOnce(&mut Terms) -> Result<TermId, Reason>,
    ) -> Result<TermId, Reason> {
        let before = terms.requests();
        let term = build(terms)?;
        // Interning a node costs about as much as ten steps of a pass over a body.
        self.spend(10 * (1 + terms.requests() - before))?;
        self.admit(terms, term)
    }
}
