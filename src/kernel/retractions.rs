//! The evidence for `retract` claims without `by`: that there are terms, or that there are none.

use super::evidence::ClaimCheck;
use super::load::closed_type;
use super::model::obstacles;
use super::{Reason, require};
use crate::certificate::{Obstacle, RetractionId, StepId, Trial};
use crate::core::{Power, Statement, Testing, TypeId};

impl ClaimCheck<'_> {
    /// The source, the target and the power of a claim that asks for terms.
    fn asked(&self) -> Result<(TypeId, TypeId, Power), Reason> {
        match self.claim.statement {
            Statement::Retract { source, target, power, ref by } if by.is_empty() => {
                Ok((source, target, power))
            }
            _ => Err(Reason::WrongForm),
        }
    }

    /// One pair of terms must serve under all the testings, so the entry has the claim's own mode.
    pub fn retraction(&self, id: RetractionId) -> Result<(), Reason> {
        let entry = self.retractions.get(id.index()).ok_or(Reason::Dangling)?;
        let (source, target, power) = self.asked()?;
        require(entry.mode == self.claim.mode, Reason::WrongForm)?;
        let counted = [Power::Some, Power::Exactly(entry.by.len() as u32 - 1)].contains(&power);
        require(counted && [entry.source, entry.target] == [source, target], Reason::WrongType)
    }

    pub fn obstacle(&mut self, obstacle: &Obstacle) -> Result<(), Reason> {
        match *obstacle {
            Obstacle::Contradiction { testing, ref trials, step } => {
                self.contradiction(testing, trials, step)
            }
            _ => {
                obstacles::check(self.semantics, &self.program.terms.types, self.asked()?, obstacle)
            }
        }
    }

    /// Whatever the injections and the projection are, the round trip differs from the identity at some trial.
    fn contradiction(
        &mut self,
        testing: Testing,
        trials: &[Trial],
        step: StepId,
    ) -> Result<(), Reason> {
        let (source, target, Power::Exactly(count)) = self.asked()? else {
            return Err(Reason::WrongForm);
        };
        require(self.claim.mode.testings().contains(&testing), Reason::WrongTesting)?;
        self.semantics.meter.nesting(count as usize)?;
        self.semantics.meter.spend(64 * count as usize)?;
        let [trip, identity] = self.program.terms.general_equation(source, target, count);
        self.semantics.meter.admit(&self.program.terms, trip)?;
        let (mut converging, mut diverging, mut arguments) = (Vec::new(), Vec::new(), Vec::new());
        for trial in trials {
            for &argument in &trial.arguments {
                closed_type(&self.program.terms, argument)?;
                arguments.push(argument);
            }
            let expected = self.applied(identity, &trial.arguments)?;
            require(self.program.terms.type_of(expected) == TypeId::ANSWER, Reason::WrongType)?;
            let returned = self.applied(trip, &trial.arguments)?;
            if trial.converges {
                self.shows(trial.step, testing, &[], &[expected])?;
                converging.push(returned);
            } else {
                self.shows(trial.step, testing, &[expected], &[])?;
                diverging.push(returned);
            }
        }
        self.allowed_by_mode(&arguments)?;
        self.shows(step, testing, &converging, &diverging)
    }
}
