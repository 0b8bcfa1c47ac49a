//! Decides a closed program that makes no choice and ends soon, by running it.

use crate::certificate::{Rule, StepId};
use crate::core::{Constant, Term, TermId};
use crate::search::proof::Literal;
use crate::search::prover::Prover;
use crate::search::terms::DEEPEST_PROGRAM;

impl Prover<'_> {
    /// Whether `program` converges, with the step that says so.
    pub(super) fn by_running(&mut self, program: TermId) -> Option<(bool, StepId)> {
        let end = self.work() + self.simulation.effort.work() / 2;
        let (mut last, mut steps) = (program, 0);
        while let Some(next) = self.terms.head_step(last, self.definitions) {
            (last, steps) = (next, steps + 1);
            self.simulation.work += 1;
            if self.work() > end || self.terms.depth(last) > DEEPEST_PROGRAM {
                return None;
            }
        }
        let Term::Const(constant, _) = self.terms.get(last) else {
            return None;
        };
        let converges = constant == Constant::Err;
        let [ending, whole] = [last, program].map(|program| Literal { program, converges });
        let ends = self.proof.step(None, &[ending], Rule::Constant);
        let reduces = self.reduce(program, last, steps, converges);
        Some((converges, self.proof.resolve(&[whole], &[ends, reduces])))
    }
}
