//! Decides `retract` claims: checks given terms, or builds them. `docs/search.md` explains the constructions.

mod arguments;
mod atoms;
mod branching;
mod equations;
mod exhaustive;
mod gaps;
mod obstacles;
mod parts;
mod powers;
mod shapes;
mod universal;

use super::claims::Finding;
use super::limits::{LARGEST_POWER, Stop};
use super::prover::Prover;
use crate::certificate::Evidence;
use crate::core::{Claim, Mode, Power, TermId, TypeId};
pub use atoms::Atoms;
pub use equations::Memory;
use shapes::{Maps, composite, padded};
use universal::Universal;

impl Prover<'_> {
    pub fn retraction(
        &mut self,
        claim: &Claim,
        types @ [source, _]: [TypeId; 2],
        power: Power,
        by: &[TermId],
    ) -> Result<Finding, Stop> {
        if !by.is_empty() {
            return match Maps::new(&mut self.terms, by.to_vec()) {
                Some(maps) => self.equation(claim, &maps),
                None => self.as_equivalence(claim, source, by),
            };
        }
        // What the claim says is tried first, since either attempt may use up its time.
        let mut reason = Stop::NoRetractionFound;
        for is_possible in [!claim.negated, claim.negated] {
            if is_possible {
                match self.existence(claim.mode, types, power) {
                    Ok(evidence) => return Ok((true, evidence).into()),
                    Err(stop) => reason = stop,
                }
            } else if let Some(obstacle) = self.obstacle(claim.mode, types, power)? {
                return Ok((false, Evidence::Obstacle(obstacle)).into());
            }
        }
        let is_finite = types.iter().all(|&it| self.terms.types.is_finite(it));
        match power {
            Power::Exactly(copies) if copies as usize > LARGEST_POWER => Err(reason),
            _ if is_finite => self.exhaustively(claim.mode, types, power),
            _ => Err(reason),
        }
    }

    /// Evidence from the terms of a construction, or from the theorem if they are too many to write out and prove.
    fn existence(
        &mut self,
        mode: Mode,
        types: [TypeId; 2],
        power: Power,
    ) -> Result<Evidence, Stop> {
        let has_room = self.terms.types.parameters(types[1]).iter().any(|it| it.is_pointed());
        let is_covered = self.terms.types.is_finite(types[0])
            && has_room
            && power == Power::Some
            && mode != Mode::Both;
        match self.constructed(mode, types, power).and_then(|maps| self.entry(mode, &maps)) {
            Err(Stop::LargePower | Stop::Timeout) if is_covered => Ok(Evidence::Coordinates),
            entry => entry.map(Evidence::Retraction),
        }
    }

    fn constructed(
        &mut self,
        mode: Mode,
        [source, target]: [TypeId; 2],
        power: Power,
    ) -> Result<Maps, Stop> {
        let count = match power {
            Power::Exactly(count) if count as usize > LARGEST_POWER => {
                return Err(Stop::LargePower);
            }
            Power::Exactly(count) => Some(count as usize),
            Power::Some => None,
        };
        let is_finite = self.terms.types.is_finite(source);
        let maps = match self.by_moving(source, target)? {
            Some(direct) => direct,
            None => match self.through_universal(mode, source, target) {
                Err(Stop::NoRetractionFound) if is_finite => {
                    self.by_coordinates(mode, [source, target], count)?
                }
                other => other?,
            },
        };
        Ok(padded(&mut self.terms, maps, count.unwrap_or(1)))
    }

    /// Follows the chain towards `U` as far as a type that fits into `target`.
    fn through_universal(
        &mut self,
        mode: Mode,
        source: TypeId,
        target: TypeId,
    ) -> Result<Maps, Stop> {
        if self.terms.types.is_finite(target) {
            return Err(Stop::NoRetractionFound);
        }
        let mut links = Vec::new();
        for link in Universal::new(self, mode).links(source)? {
            let reached = link.target;
            links.push(link);
            if let Some(last) = self.by_arguments(reached, target)? {
                links.extend((reached != target).then_some(last));
                return Ok(composite(&mut self.terms, links).expect("there is a link"));
            }
        }
        Err(Stop::NoRetractionFound)
    }

    /// A finite type into at most `room` copies of `target`, each of which holds one coordinate.
    fn by_coordinates(
        &mut self,
        mode: Mode,
        [source, target]: [TypeId; 2],
        room: Option<usize>,
    ) -> Result<Maps, Stop> {
        let holder = self.by_arguments(TypeId::UNARY, target)?.ok_or(Stop::NoRetractionFound)?;
        let mut links = vec![self.coordinates(mode.testings()[0], source, room)?];
        links.extend((target != TypeId::UNARY).then_some(holder));
        Ok(composite(&mut self.terms, links).expect("there is a link"))
    }
}
