//! Refinement between programs that compute with known numerals before they do anything else.

use crate::certificate::StepId;
use crate::core::{TermId, Testing};
use crate::search::limits::Stop;
use crate::search::prover::Prover;

/// The most terms that one run may form.
const MOST_WORK: usize = 60_000;

impl Prover<'_> {
    /// The step `lower ⊢ upper`, if both run to a choice, a constant or a variable, and then convert.
    /// Conversion alone leaves their recursion folded.
    pub fn by_running_both(
        &mut self,
        testing: Testing,
        [lower, upper]: [TermId; 2],
    ) -> Result<Option<StepId>, Stop> {
        let Some((left, forwards)) = self.last_reduct(lower) else { return Ok(None) };
        let Some((right, backwards)) = self.last_reduct(upper) else { return Ok(None) };
        let Some(middle) = self.by_conversion(testing, [left, right])? else { return Ok(None) };
        let [before, after] = [(lower, left, forwards, false), (upper, right, backwards, true)]
            .map(|(from, to, count, is_backwards)| self.reduce(from, to, count, is_backwards));
        Ok(Some(self.chain((lower, upper), &[before, middle, after])))
    }

    /// The reduct that has no head step, and how many steps lead there.
    fn last_reduct(&mut self, mut program: TermId) -> Option<(TermId, u32)> {
        let (end, mut count) = (self.terms.requests() + MOST_WORK, 0);
        while let Some(next) = self.terms.head_step(program, self.definitions) {
            // Each step counts, since one that only picks a branch forms nothing.
            if self.terms.requests() + count as usize > end {
                return None;
            }
            (program, count) = (next, count + 1);
        }
        Some((program, count))
    }
}
