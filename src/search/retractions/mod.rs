//! Decides `retract` claims: checks given terms, or builds them. `docs/search.md` explains the constructions.

mod arguments;
mod atoms;
mod equations;
mod gaps;
mod graphs;
mod obstacles;
mod parts;
mod shapes;
mod universal;

use super::claims::Finding;
use super::limits::Stop;
use super::prover::Prover;
use super::refine::MOST_COORDINATES;
use crate::certificate::Evidence;
use crate::core::{Claim, Mode, Power, TermId, Testing, TypeId};
pub use equations::Memory;
use shapes::{Maps, function, padded};
use universal::{Universal, composite};

impl Prover<'_> {
    pub fn retraction(
        &mut self,
        claim: &Claim,
        [source, target]: [TypeId; 2],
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
        let mut stop = Stop::NoRetractionFound;
        for is_possible in [!claim.negated, claim.negated] {
            if is_possible {
                match self.constructed(claim.mode, [source, target], power) {
                    Ok(maps) => {
                        let entry = self.entry(claim.mode, &maps)?;
                        return Ok((true, Evidence::Retraction(entry)).into());
                    }
                    Err(reason) => stop = reason,
                }
            } else if let Some(obstacle) =
                self.obstacle(claim.mode.testings()[0], [source, target], power)?
            {
                return Ok((false, Evidence::Obstacle(obstacle)).into());
            }
        }
        let (Power::Exactly(copies), false) = (power, stop == Stop::LargePower) else {
            return Err(stop);
        };
        let maps =
            self.by_graphs(claim.mode.testings()[0], [source, target], copies).ok_or(stop)?;
        Ok((true, Evidence::Retraction(self.entry(claim.mode, &maps)?)).into())
    }

    fn constructed(
        &mut self,
        mode: Mode,
        [source, target]: [TypeId; 2],
        power: Power,
    ) -> Result<Maps, Stop> {
        let count = match power {
            Power::Exactly(count) if count as usize > MOST_COORDINATES => {
                return Err(Stop::LargePower);
            }
            Power::Exactly(count) => Some(count as usize),
            Power::Some => None,
        };
        let is_finite = self.terms.types.is_finite(source);
        let single = match self.by_arguments(source, target)? {
            Some(direct) => direct,
            None => match self.through_universal(mode, source, target) {
                Err(Stop::NoRetractionFound) if is_finite => {
                    return self.by_coordinates(mode, [source, target], count);
                }
                other => other?,
            },
        };
        Ok(padded(&mut self.terms, single, count.unwrap_or(1)))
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

    /// `source` into a power of `o -> o`.
    fn coordinates(&mut self, testing: Testing, source: TypeId) -> Result<Maps, Stop> {
        let by = self.coordinate_terms(testing, source)?;
        Ok(Maps::of(&mut self.terms, by))
    }

    /// A finite type into `count` copies of `target`, each of which holds one coordinate.
    fn by_coordinates(
        &mut self,
        mode: Mode,
        [source, target]: [TypeId; 2],
        count: Option<usize>,
    ) -> Result<Maps, Stop> {
        let holder = self.by_arguments(TypeId::UNARY, target)?.ok_or(Stop::NoRetractionFound)?;
        let plain = self.coordinates(mode.testings()[0], source)?;
        let needed = plain.injections().len();
        let count = count.unwrap_or(needed);
        if count < needed {
            return Err(Stop::SmallPower(needed));
        }
        if target == TypeId::UNARY {
            return Ok(padded(&mut self.terms, plain, count));
        }
        let terms = &mut self.terms;
        let held = |&coordinate: &TermId| {
            function(terms, &[source], |terms, x| {
                let coordinate = terms.apply(coordinate, x);
                terms.apply(holder.by[0], &[coordinate])
            })
        };
        let mut by: Vec<_> = plain.injections().iter().map(held).collect();
        by.push(function(terms, &vec![target; needed], |terms, copies| {
            copies.iter().fold(plain.projection(), |call, &copy| {
                let coordinate = terms.apply(holder.projection(), &[copy]);
                terms.apply(call, &[coordinate])
            })
        }));
        let maps = Maps::of(terms, by);
        Ok(padded(terms, maps, count))
    }
}
