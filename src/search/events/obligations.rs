//! Has the kernel's own code form the obligations of a guess, and proves them.

use crate::certificate::StepId;
use crate::core::{Constant, Term, TermId, Testing};
use crate::kernel::{Meter, Obligations, Reason};
use crate::search::limits::Stop;
use crate::search::prover::Prover;

/// A testing, and the number of binders that are in scope.
pub type Scope = (Testing, u32);

impl Prover<'_> {
    /// What `build` gives, and the obligations that it forms. Grounds that the kernel would reject give nothing.
    pub(super) fn formed<T>(
        &mut self,
        (testing, fresh): Scope,
        build: impl FnOnce(&mut Obligations) -> Result<T, Reason>,
    ) -> Option<(T, Vec<[TermId; 2]>)> {
        self.terms.seal();
        let (tables, meter) = ((&mut self.terms, self.definitions), Meter::default());
        let mut obligations = Obligations::new(tables, &meter, testing, fresh);
        Some((build(&mut obligations).ok()?, obligations.list))
    }

    /// The step that if the first program fails, so does the second.
    fn obligation(
        &mut self,
        testing: Testing,
        mut programs: [TermId; 2],
    ) -> Result<Option<StepId>, Stop> {
        programs.rotate_left(usize::from(testing == Testing::Must));
        let (program, converges) = match programs.map(|it| self.terms.get(it)) {
            _ if programs[0] == programs[1] => {
                return Ok(Some(self.reduce(programs[0], programs[1], 0, false)));
            }
            [Term::Const(Constant::Err, _), _] => (programs[1], true),
            [_, Term::Const(Constant::Div, _)] => (programs[0], false),
            _ => return self.simulate(testing, programs),
        };
        match self.general_outcome(testing, program, &[converges]) {
            Ok((outcome, step)) => Ok((outcome == converges).then_some(step)),
            Err(Stop::Stuck) => Ok(None),
            Err(stop) => Err(stop),
        }
    }

    /// A step for each obligation that `build` forms, if all can be proved.
    pub(super) fn discharged<T>(
        &mut self,
        scope: Scope,
        build: impl FnOnce(&mut Obligations) -> Result<T, Reason>,
    ) -> Result<Option<Vec<StepId>>, Stop> {
        let Some((_, list)) = self.formed(scope, build) else {
            return Ok(None);
        };
        // A wrong guess most often shows at its end.
        let mut steps = Vec::new();
        for &programs in list.iter().rev() {
            match self.obligation(scope.0, programs)? {
                Some(step) => steps.push(step),
                None => return Ok(None),
            }
        }
        steps.reverse();
        Ok(Some(steps))
    }
}
