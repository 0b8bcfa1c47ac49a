//! Steps about the numerals of a branch, and the numerals to try for `choose`.

use indexmap::{IndexMap, IndexSet};

use super::atoms::Atom;
use super::equations::{Solution, decided, equation, reasons};
use super::{Branch, Halt, Tableau};
use crate::certificate::StepId;
use crate::core::{Term, TermId, TypeId};

const MOST_WITNESSES: usize = 24;
/// A witness is a variable under at most this many `suc`s, unless it is in sight.
const MOST_SUCCESSORS: u128 = 64;

impl Tableau<'_, '_> {
    /// That `goal` fails if the arithmetic `atoms` hold, if a simulation shows it.
    pub(super) fn arithmetic(
        &mut self,
        mut atoms: Vec<Atom>,
        goal: TermId,
    ) -> Result<Option<StepId>, Halt> {
        // Tests come first, for the guards of the loops. Nothing runs after an outright failure.
        atoms.sort_by_key(|it| (it.position.is_none(), it.is_loop(&self.prover.terms)));
        let (mut nest, mut step) = (self.failure, self.outcome(self.failure));
        for atom in atoms.iter().rev() {
            (step, nest) = (self.carried(atom, nest, step), self.around(atom, nest));
        }
        Ok(self.simulated([nest, goal])?.map(|it| self.cut(step, nest, it)))
    }

    /// That `test` holds, which the tests of `branch` imply.
    pub(super) fn tested(&mut self, branch: &Branch, test: &Atom) -> Result<StepId, Halt> {
        let stated = self.stated(test);
        if branch.atoms.contains(test) {
            return Ok(self.assumption(stated));
        }
        let reasons = reasons(&self.prover.terms, &branch.atoms, Some(test));
        self.arithmetic(reasons, stated)?.ok_or(Halt::GaveUp)
    }

    /// `step`, assuming `known` in place of `atom`, whose numerals the branch makes equal to its own.
    pub(super) fn renamed(
        &mut self,
        branch: &Branch,
        known: &Atom,
        mut atom: Atom,
        mut step: StepId,
    ) -> Result<StepId, Halt> {
        for (at, &own) in known.numerals.iter().enumerate() {
            let numerals = [own, atom.numerals[at]];
            if numerals[0] == numerals[1] {
                continue;
            }
            let stream = self.lambda(TypeId::NUMERAL, |it, numeral| {
                atom.numerals[at] = numeral;
                it.stated(&atom)
            });
            atom.numerals[at] = own;
            let [from, to] = numerals.map(|it| self.apply(stream, &[it]));
            let (test, before) = (equation(&mut self.prover.terms, numerals), self.stated(&atom));
            let (around, stated) = (self.around(&test, from), self.stated(&test));
            let expands = self.reduces(from, before, 1, true);
            let (carried, holds) =
                (self.carried(&test, from, expands), self.tested(branch, &test)?);
            let (carried, leibniz) =
                (self.cut(holds, stated, carried), self.leibniz(stream, numerals)?);
            let leibniz = self.assuming_redex(around, leibniz);
            let (moved, user) = (self.cut(carried, around, leibniz), self.assuming_redex(to, step));
            step = self.cut(moved, to, user);
        }
        Ok(step)
    }

    /// The variables that the tests of `branch` show not to be 0, but give no predecessor.
    pub(super) fn positive_variables(&mut self, branch: &Branch) -> Vec<TermId> {
        let terms = &mut self.prover.terms;
        let solution = Solution::of(terms, branch.atoms.iter()).unwrap_or_default();
        let tests = branch.atoms.iter().filter(|it| it.is_test(terms));
        let values = tests.flat_map(|it| &it.numerals).map(|&it| solution.value(terms, it));
        let indices: IndexSet<u32> = values.filter_map(|it| it.0).collect();
        let zero = terms.make(Term::Num(0));
        let positive = indices.into_iter().filter_map(|index| {
            let variable = terms.make(Term::Free(index, TypeId::NUMERAL));
            let is_zero = equation(terms, [variable, zero]);
            (decided(terms, &branch.atoms, &is_zero) == Some(false)).then_some(variable)
        });
        positive.collect()
    }

    /// `choose (λw. eq numeral (suc w) failure unit)`.
    pub(super) fn is_successor(&mut self, numeral: TermId) -> TermId {
        let [eq, choose] = [Term::Eq, Term::Choose].map(|it| self.prover.terms.make(it));
        let stream = self.lambda(TypeId::NUMERAL, |it, before| {
            let after = it.prover.terms.make(Term::Suc(before));
            it.apply(eq, &[numeral, after, it.failure, it.unit])
        });
        self.apply(choose, &[stream])
    }

    /// The numerals of the branch and of `program`, those next to them, and the smallest.
    pub(super) fn witnesses(&mut self, branch: &Branch, program: TermId) -> Vec<TermId> {
        let terms = &mut self.prover.terms;
        let mut sight = Vec::new();
        for atom in branch.atoms.iter().rev() {
            // A test may come from a witness, and its neighbours would call for tests without end.
            let is_variable = |it: &&TermId| matches!(terms.get(**it), Term::Free(..));
            sight.extend(atom.numerals.iter().filter(|it| !atom.is_test(terms) || is_variable(it)));
        }
        for root in
            branch.calls.iter().chain(branch.atoms.iter().map(|it| &it.head)).chain([&program])
        {
            terms.rewrite(*root, |terms, part, _| {
                let is_numeral = terms.is_numeral(part);
                sight.extend(is_numeral.then_some(part));
                is_numeral.then_some(part)
            });
        }
        sight.push(terms.make(Term::Num(0)));
        let solution = Solution::of(terms, branch.atoms.iter()).unwrap_or_default();
        let mut found = IndexMap::new();
        for numeral in sight {
            found.entry(solution.value(terms, numeral)).or_insert(numeral);
        }
        let values: Vec<_> = found.keys().copied().collect();
        for (shift, &(variable, offset)) in
            [-1, 1, -2, 2].iter().flat_map(|&by| values.iter().map(move |it| (by, it)))
        {
            let Some(offset) = offset.checked_add_signed(shift) else { continue };
            let numeral = match (variable, u64::try_from(offset)) {
                (None, Ok(value)) => terms.make(Term::Num(value)),
                (Some(index), _) if offset <= MOST_SUCCESSORS => {
                    let base = terms.make(Term::Free(index, TypeId::NUMERAL));
                    terms.raised(base, offset as u64)
                }
                _ => continue,
            };
            found.entry((variable, offset)).or_insert(numeral);
        }
        found.into_values().take(MOST_WITNESSES).collect()
    }
}
