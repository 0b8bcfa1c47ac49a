//! Accepts a numeral where a `nat` is expected, and nowhere else that it would be an error.

use super::ast::ExprId;
use super::infer::{Inference, Inferred};
use crate::unify::{Shape, Ty};

impl Inference<'_> {
    pub fn nat(&mut self) -> Ty {
        let continuation = self.unifier().arrow(Ty::NUMERAL, Ty::ANSWER);
        self.unifier().arrow(continuation, Ty::ANSWER)
    }

    /// Whether a term of type `found` fits `expected` as a numeral that is returned, if at all.
    pub fn must_be_returned(&mut self, found: Ty, expected: Ty) -> bool {
        let expected = self.unifier().find(expected).1;
        self.unifier().find(found).1 == Shape::Numeral
            && matches!(expected, Shape::Arrow(..) | Shape::Open { pointed: true })
    }

    /// Takes `numeral` as the `nat` that returns it. An open type waits for the rest of the item.
    pub fn return_numeral(&mut self, numeral: ExprId, expected: Ty) -> Inferred<()> {
        self.typing.returned.insert(numeral);
        if self.is_open(expected) {
            self.undecided.push((numeral, expected));
            return Ok(());
        }
        let nat = self.nat();
        // A failed unification leaves `expected` half changed.
        let mut copies = Default::default();
        let original = self.unifier().instantiate(expected, &mut copies);
        match self.unifier().unify(nat, expected) {
            Ok(()) => Ok(()),
            Err(_) => Err(self.mismatch(Ty::NUMERAL, original, self.tree.span(numeral))),
        }
    }

    /// Ends an item whose inference had this `outcome`, by deciding the numerals that waited.
    pub fn settle(&mut self, outcome: Inferred<()>) -> Inferred<()> {
        let mut undecided = std::mem::take(&mut self.undecided);
        outcome?;
        undecided.sort_by_cached_key(|&(_, expected)| self.is_open(expected));
        for (numeral, expected) in undecided {
            if self.is_open(expected) {
                let error = self.mismatch(Ty::NUMERAL, expected, self.tree.span(numeral));
                return Err(error.help(
                    "a function, `+` or `if` never yields `N`; write `: nat` to return the numeral",
                ));
            }
            self.return_numeral(numeral, expected)?;
        }
        Ok(())
    }

    fn is_open(&mut self, ty: Ty) -> bool {
        matches!(self.unifier().find(ty).1, Shape::Open { .. })
    }
}
