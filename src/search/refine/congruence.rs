//! Refinement between two calls of one head, argument by argument.

use crate::certificate::{Replacement, StepId};
use crate::core::{Claim, TermId, Testing, TypeId};
use crate::search::limits::Stop;
use crate::search::prover::Prover;

const CONVERSION: usize = 20_000;
/// Each level may cost a simulation that fails.
const DEEPEST: usize = 6;

impl Prover<'_> {
    /// The step `lower ⊢ upper`, if the programs convert to calls whose arguments refine each other.
    pub fn by_congruence(
        &mut self,
        claim: &Claim,
        testing: Testing,
        programs: [TermId; 2],
    ) -> Result<Option<StepId>, Stop> {
        self.congruence_within(claim, testing, programs, DEEPEST)
    }

    fn congruence_within(
        &mut self,
        claim: &Claim,
        testing: Testing,
        [lower, upper]: [TermId; 2],
        depth: usize,
    ) -> Result<Option<StepId>, Stop> {
        let forms = (self.normalised(lower, CONVERSION)?, self.normalised(upper, CONVERSION)?);
        let (Some(left), Some(right)) = forms else {
            return Ok(None);
        };
        let [(head, own), (other_head, others)] = [left, right].map(|it| self.terms.spine(it));
        let differing: Vec<_> = own.into_iter().zip(others).filter(|it| it.0 != it.1).collect();
        let is_numeral = |it: &(TermId, TermId)| self.terms.type_of(it.0) == TypeId::NUMERAL;
        if depth == 0 || head != other_head || differing.iter().any(is_numeral) {
            return Ok(None);
        }
        let mut pairs = Vec::new();
        for (lower, upper) in differing {
            let fresh = self.terms.free_bound(lower).max(self.terms.free_bound(upper));
            let programs = [lower, upper].map(|it| self.applied_to_fresh(it, fresh));
            let mut premise = self.by_conversion(testing, programs)?;
            if premise.is_none() {
                premise = self.congruence_within(claim, testing, programs, depth - 1)?;
            }
            if premise.is_none() {
                premise = self.general_refinement(claim, testing, programs)?;
            }
            let Some(premise) = premise else {
                return Ok(None);
            };
            pairs.push(Replacement { lower, upper, fresh, premise });
        }
        let steps = [
            self.conversion(lower, false),
            self.replace(left, right, pairs),
            self.conversion(upper, true),
        ];
        Ok(Some(self.chain((lower, upper), &steps)))
    }
}
