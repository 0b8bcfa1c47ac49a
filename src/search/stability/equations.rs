//! What the tests of a branch say about its numerals, by unification.

use rustc_hash::FxHashMap;

use super::atoms::Atom;
use crate::core::{Term, TermId, Terms};

/// The positions at which `eq` asks when its numerals are equal, and when they differ.
const SAME: usize = 2;
const DIFFERENT: usize = 3;

/// A variable or none, and a number that is added to it.
pub type Value = (Option<u32>, u128);

/// The most general solution of some tests.
#[derive(Default)]
pub struct Solution(FxHashMap<u32, Value>);

impl Solution {
    pub fn of<'a>(
        terms: &Terms,
        atoms: impl Iterator<Item = &'a Atom> + Clone,
    ) -> Option<Solution> {
        let tests = atoms.filter(|it| it.is_test(terms));
        let mut solution = Solution::default();
        for test in tests.clone().filter(|it| it.position == Some(SAME)) {
            solution.unify(solution.values(terms, test))?;
        }
        let holds = |test: &Atom| {
            let [left, right] = solution.values(terms, test);
            test.position == Some(if left == right { SAME } else { DIFFERENT })
        };
        tests.into_iter().all(holds).then_some(solution)
    }

    pub fn value(&self, terms: &Terms, numeral: TermId) -> Value {
        let (mut variable, mut offset) = match terms.strip_successors(numeral) {
            (Term::Free(index, _), more) => (Some(index), u128::from(more)),
            (Term::Num(base), more) => (None, u128::from(base) + u128::from(more)),
            _ => unreachable!("a numeral of a program has no loose variable"),
        };
        while let Some(&(next, more)) = variable.and_then(|it| self.0.get(&it)) {
            (variable, offset) = (next, offset + more);
        }
        (variable, offset)
    }

    fn values(&self, terms: &Terms, test: &Atom) -> [Value; 2] {
        [0, 1].map(|at| self.value(terms, test.numerals[at]))
    }

    fn unify(&mut self, mut sides: [Value; 2]) -> Option<()> {
        sides.sort_by_key(|&(variable, offset)| (offset, variable.is_none()));
        let [low, high] = sides;
        if low != high {
            let variable = low.0.filter(|_| low.0 != high.0)?;
            self.0.insert(variable, (high.0, high.1 - low.1));
        }
        Some(())
    }
}

pub fn equation(terms: &mut Terms, [left, right]: [TermId; 2]) -> Atom {
    Atom { head: terms.make(Term::Eq), position: Some(SAME), numerals: vec![left, right] }
}

fn opposite(test: &Atom) -> Atom {
    Atom { position: test.position.map(|it| SAME + DIFFERENT - it), ..test.clone() }
}

/// Whether `test` holds, if `atoms` settle that.
pub fn decided(terms: &Terms, atoms: &[Atom], test: &Atom) -> Option<bool> {
    let excludes = |other: &Atom| Solution::of(terms, atoms.iter().chain([other])).is_none();
    if excludes(test) { Some(false) } else { excludes(&opposite(test)).then_some(true) }
}

/// A minimal set of the tests among `atoms` that implies `test`, or that has no solution.
pub fn reasons(terms: &Terms, atoms: &[Atom], test: Option<&Atom>) -> Vec<Atom> {
    let denied = test.map(opposite);
    let mut kept: Vec<Atom> = atoms.iter().filter(|it| it.is_test(terms)).cloned().collect();
    for at in (0..kept.len()).rev() {
        if Solution::of(terms, kept[..at].iter().chain(&kept[at + 1..]).chain(&denied)).is_none() {
            kept.remove(at);
        }
    }
    kept
}
