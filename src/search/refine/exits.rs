//! A call of an unknown function with many *exits*, its arguments of type `o`.
//!
//! An opponent may take any set of them, and there are too many sets to explain each.
//! By the stability law such a call is the sum of calls that have one exit each.

use super::{dominant, oriented};
use crate::certificate::{Replacement, Rule, StepId};
use crate::core::{TermId, Testing, TypeId};
use crate::search::limits::Stop;
use crate::search::prover::Prover;

/// With this many exits or fewer, the sets cost less than the law does.
pub const FEW_EXITS: usize = 4;

/// A call, and the positions of two exits that are not the unit of choice.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Fork {
    call: TermId,
    exits: [usize; 2],
}

impl Fork {
    /// The fork of `call`, which has these `arguments`, if its exits are many.
    pub fn of(
        prover: &mut Prover,
        testing: Testing,
        call: TermId,
        arguments: &[TermId],
    ) -> Option<Fork> {
        let is_exit = |&at: &usize| prover.terms.type_of(arguments[at]) == TypeId::ANSWER;
        let exits = (0..arguments.len()).filter(is_exit);
        if exits.clone().count() <= FEW_EXITS {
            return None;
        }
        let exits: Vec<_> = exits.collect();
        let unit = prover.ground_constant(testing, false);
        let mut live = exits.into_iter().rev().filter(|&at| arguments[at] != unit);
        Some(Fork { call, exits: [live.next()?, live.next()?] })
    }

    fn with(self, prover: &mut Prover, exits: [TermId; 2]) -> TermId {
        let (head, mut arguments) = prover.terms.spine(self.call);
        [arguments[self.exits[0]], arguments[self.exits[1]]] = exits;
        prover.terms.apply(head, &arguments)
    }

    /// The two exits as they are, then without the second, and then without the first.
    fn cases(self, prover: &mut Prover, testing: Testing) -> [[TermId; 2]; 3] {
        let (unit, (_, arguments)) =
            (prover.ground_constant(testing, false), prover.terms.spine(self.call));
        let [first, second] = self.exits.map(|at| arguments[at]);
        [[first, second], [first, unit], [unit, second]]
    }

    /// The two calls whose sum it is.
    pub fn sides(self, prover: &mut Prover, testing: Testing) -> [TermId; 2] {
        let [_, sides @ ..] = self.cases(prover, testing);
        sides.map(|exits| self.with(prover, exits))
    }

    /// The premises for: if the call is dominant, then so is one of its sides.
    pub fn split(self, prover: &mut Prover, testing: Testing) -> Vec<StepId> {
        let holes = prover.terms.fresh_arguments(TypeId::BOOL, prover.terms.free_bound(self.call));
        let body = self.with(prover, [holes[0], holes[1]]);
        let function = prover.abstracted(&holes, body);
        let (mut law, mut premises) = (Vec::new(), Vec::new());
        for exits in self.cases(prover, testing) {
            let (program, reduct) =
                (prover.terms.apply(function, &exits), self.with(prover, exits));
            let literal = dominant(testing, program);
            let literal = if reduct == self.call { !literal } else { literal };
            premises.push(prover.reduce(program, reduct, 1, !literal.converges));
            law.push(literal);
        }
        premises.push(prover.proof.step(Some(testing), &law, Rule::Stability));
        premises
    }

    /// If one of the sides is dominant, then so is the call.
    pub fn joined(
        self,
        prover: &mut Prover,
        testing: Testing,
        side: usize,
    ) -> Result<StepId, Stop> {
        let [whole, ..] = self.cases(prover, testing);
        let unit = prover.ground_constant(testing, false);
        let (lower, upper) = oriented(testing, unit, whole[1 - side]);
        let pair =
            Replacement { lower, upper, fresh: 0, premise: prover.outcome(testing, unit)?.1 };
        let (lower, upper) = oriented(testing, self.sides(prover, testing)[side], self.call);
        Ok(prover.replace(lower, upper, vec![pair]))
    }
}
