//! Turns an open branch into closed terms: each function asks just what the branch assumes.

use indexmap::IndexSet;

use super::atoms::Atom;
use super::equations::Solution;
use super::{Branch, Tableau};
use crate::core::{Constant, Term, TermId, TypeId};

/// A distance that keeps numerals apart under the few `suc`s of a claim.
const WIDE: u64 = 7;

impl Tableau<'_, '_> {
    /// Values for `variables`, for a few ways to choose the numerals that the branch leaves open.
    pub(super) fn least_values(
        &mut self,
        branch: &Branch,
        variables: &[TermId],
    ) -> Vec<Vec<TermId>> {
        let terms = &self.prover.terms;
        let solution = Solution::of(terms, branch.atoms.iter()).unwrap_or_default();
        let mut roots = vec![branch.goal];
        roots.extend(variables);
        roots.extend(branch.atoms.iter().flat_map(|it| it.numerals.iter().chain([&it.head])));
        let (mut open, mut beyond) = (IndexSet::new(), 0);
        for node in terms.reachable(self.prover.definitions, &roots) {
            match node {
                Term::Num(value) => beyond = value.saturating_add(WIDE).max(beyond),
                Term::Free(_, TypeId::NUMERAL) => {
                    let variable = self.prover.terms.make(node);
                    open.extend(solution.value(&self.prover.terms, variable).0);
                }
                _ => {}
            }
        }
        open.sort_unstable();
        let mut tuples = IndexSet::new();
        for (first, gap) in [(0, 0), (0, 1), (1, 1), (beyond, WIDE)] {
            for _ in ["rising", "falling"] {
                let number = |it: &mut Self, numeral| {
                    let (variable, offset) = solution.value(&it.prover.terms, numeral);
                    let place = variable.and_then(|it| open.get_index_of(&it));
                    let base = place.map_or(0, |at| first.saturating_add(gap * at as u64));
                    let value = u64::try_from(offset + u128::from(base)).unwrap_or(u64::MAX);
                    it.prover.terms.make(Term::Num(value))
                };
                let values = variables.iter().map(|&it| self.least_value(branch, it, &number));
                tuples.insert(values.collect());
                open.reverse();
            }
        }
        tuples.into_iter().collect()
    }

    fn least_value(
        &mut self,
        branch: &Branch,
        variable: TermId,
        number: &impl Fn(&mut Self, TermId) -> TermId,
    ) -> TermId {
        let terms = &mut self.prover.terms;
        let ty = terms.type_of(variable);
        if ty == TypeId::NUMERAL {
            return number(self, variable);
        }
        if branch.calls.iter().any(|&it| terms.spine(it).0 == variable) {
            return self.constant(self.failure, ty);
        }
        let (parameters, plus) = (terms.fresh_arguments(ty, 0), terms.ground(Constant::Plus));
        let mut summands = IndexSet::new();
        for atom in branch.atoms.iter().filter(|it| it.head == variable) {
            let numerals = atom.numerals.iter().map(|&it| number(self, it)).collect();
            summands.insert(self.acting(&Atom { numerals, ..atom.clone() }, &parameters));
        }
        match summands.into_iter().reduce(|sum, next| self.apply(plus, &[sum, next])) {
            Some(body) => self.prover.abstracted(&parameters, body),
            None => self.constant(self.unit, ty),
        }
    }

    /// The body of a function that does what `atom` says, and nothing else.
    fn acting(&mut self, atom: &Atom, parameters: &[TermId]) -> TermId {
        let terms = &mut self.prover.terms;
        let own: Vec<_> =
            parameters.iter().filter(|&&it| !terms.type_of(it).is_pointed()).collect();
        let point = &atom.numerals[own.len()..];
        let action = atom.position.map_or(self.failure, |at| terms.apply(parameters[at], point));
        let eq = terms.make(Term::Eq);
        let tests = own.into_iter().zip(&atom.numerals).rev();
        tests.fold(action, |body, (&own, &value)| terms.apply(eq, &[own, value, body, self.unit]))
    }
}
