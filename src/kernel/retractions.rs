//! The evidence for `retract` claims without `by`: that there are terms, or that there are none.

use super::evidence::ClaimCheck;
use super::load::closed_type;
use super::model::obstacles;
use super::{Reason, require};
use crate::certificate::{Obstacle, Retraction, RetractionId, StepId, Trial};
use crate::core::{Mode, Power, Statement, Testing, TypeId};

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
    fn entry(&self, id: RetractionId) -> Result<&Retraction, Reason> {
        let entry = self.retractions.get(id.index()).ok_or(Reason::Dangling)?;
        require(entry.mode == self.claim.mode, Reason::WrongForm)?;
        Ok(entry)
    }

    fn parameters(&self, ty: TypeId) -> Result<Vec<TypeId>, Reason> {
        let parameters = self.program.terms.types.parameters(ty);
        self.semantics.meter.spend(parameters.len())?;
        Ok(parameters)
    }

    pub fn retraction(&self, id: RetractionId) -> Result<(), Reason> {
        let (entry, (source, target, power)) = (self.entry(id)?, self.asked()?);
        let counted = [Power::Some, Power::Exactly(entry.by.len() as u32 - 1)].contains(&power);
        require(counted && [entry.source, entry.target] == [source, target], Reason::WrongType)
    }

    /// A finite type is a retract of a power of `o -> o`, and that is one of any type with a pointed parameter.
    pub fn coordinates(&self) -> Result<(), Reason> {
        let (source, target, Power::Some) = self.asked()? else {
            return Err(Reason::WrongForm);
        };
        require(self.claim.mode != Mode::Both, Reason::WrongTesting)?;
        let has_room = self.parameters(target)?.iter().any(|it| it.is_pointed());
        require(self.program.terms.types.is_finite(source) && has_room, Reason::WrongType)
    }

    pub fn obstacle(&mut self, obstacle: &Obstacle) -> Result<(), Reason> {
        match *obstacle {
            Obstacle::Contradiction { testing, ref trials, step } => {
                self.contradiction(testing, trials, step)
            }
            Obstacle::Branching { source, target } => self.branching(source, target),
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

    /// With no unit of choice, copies of a type with few exits cannot stand for one with more.
    fn branching(&self, lower: RetractionId, upper: RetractionId) -> Result<(), Reason> {
        let (source, target, _) = self.asked()?;
        require(self.claim.mode == Mode::Both, Reason::WrongTesting)?;
        let [lower, upper] = [self.entry(lower)?, self.entry(upper)?];
        require([lower.target, upper.source] == [source, target], Reason::WrongType)?;
        let (needed, mut offered) =
            (self.parameters(lower.source)?, self.parameters(upper.target)?);
        offered.retain(|it| it.is_pointed());
        require(needed.iter().chain(&offered).all(|&it| it == TypeId::ANSWER), Reason::NotFlat)?;
        require(needed.len() > offered.len().max(1), Reason::RoomLeft)
    }
}
