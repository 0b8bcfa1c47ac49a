//! The evidence for `retract` claims without `by`: that there are terms, or that there are none.

use super::evidence::ClaimCheck;
use super::model::obstacles;
use super::{Reason, require};
use crate::certificate::{Obstacle, Retraction, RetractionId};
use crate::core::{Mode, Power, Statement, TypeId};

impl ClaimCheck<'_> {
    /// The source, the target and the power of a claim that asks for terms.
    pub fn asked(&self) -> Result<(TypeId, TypeId, Power), Reason> {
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
            Obstacle::Contradiction(ref clauses) => self.contradiction(clauses),
            Obstacle::Branching { source, target } => self.branching(source, target),
            _ => {
                obstacles::check(self.semantics, &self.program.terms.types, self.asked()?, obstacle)
            }
        }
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
