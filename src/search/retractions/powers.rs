//! A finite type in a power of `o -> o`: in one step, or some parameters at a time.
//!
//! One step has the smallest power, but the proof of its equation takes more than linear time.

use super::shapes::{Maps, Shape, composite};
use crate::core::{Testing, TypeId};
use crate::search::limits::{LARGEST_POWER, Stop};
use crate::search::prover::Prover;
use crate::search::refine::FEW_EXITS;

/// A step takes on another parameter while it stays within this many coordinates.
const SHORT_STEP: usize = 200;
/// The most coordinates of a step, unless the claim's own power leaves no other way.
const LONG_STEP: usize = 600;

struct Step {
    /// Those that later steps take, and then its own.
    parameters: Vec<TypeId>,
    /// How many are left to later steps.
    left: usize,
}

impl Prover<'_> {
    /// `source` in at most `room` copies of `o -> o`, or in any number that can be written out.
    pub(super) fn coordinates(
        &mut self,
        testing: Testing,
        source: TypeId,
        room: Option<usize>,
    ) -> Result<Maps, Stop> {
        match (self.steps(source, room.unwrap_or(LARGEST_POWER)), room) {
            (Ok(steps), _) => self.chained(testing, source, steps),
            (Err(Stop::LargePower), Some(room)) => {
                match self.coordinate_count(source, LARGEST_POWER)? {
                    needed if needed > room => Err(Stop::SmallPower(needed)),
                    _ => self.one_step(testing, source),
                }
            }
            (Err(stop), _) => Err(stop),
        }
    }

    fn one_step(&mut self, testing: Testing, source: TypeId) -> Result<Maps, Stop> {
        let by = self.coordinate_terms(testing, source)?;
        Ok(Maps::of(&mut self.terms, by))
    }

    fn count_within(&mut self, parameters: &[TypeId], most: usize) -> Result<usize, Stop> {
        let ty = self.terms.types.function(parameters, TypeId::ANSWER);
        self.coordinate_count(ty, most)
    }

    /// Each step turns the last parameters into copies of one of type `o`.
    fn steps(&mut self, source: TypeId, mut room: usize) -> Result<Vec<Step>, Stop> {
        let (mut parameters, mut steps) = (self.terms.types.parameters(source), Vec::new());
        loop {
            let (exits, others): (Vec<_>, Vec<_>) =
                parameters.iter().partition(|&&it| it == TypeId::ANSWER);
            let (mut taken, mut left) = (Vec::new(), Vec::new());
            for parameter in others {
                match self.count_within(&[&taken[..], &[parameter], &exits].concat(), SHORT_STEP) {
                    Ok(_) | Err(Stop::LargePower) if exits.len() > FEW_EXITS => {
                        left.push(parameter)
                    }
                    Err(Stop::LargePower) if !taken.is_empty() => left.push(parameter),
                    Ok(_) | Err(Stop::LargePower) => taken.push(parameter),
                    Err(stop) => return Err(stop),
                }
            }
            taken.extend(exits);
            room /= self.count_within(&taken, LONG_STEP.min(room))?;
            if left.is_empty() {
                steps.push(Step { parameters, left: 0 });
                return Ok(steps);
            }
            steps.push(Step { parameters: [&left[..], &taken].concat(), left: left.len() });
            parameters = [left, vec![TypeId::ANSWER]].concat();
        }
    }

    fn chained(
        &mut self,
        testing: Testing,
        mut source: TypeId,
        steps: Vec<Step>,
    ) -> Result<Maps, Stop> {
        let mut links = Vec::new();
        for Step { parameters, left } in steps {
            let [sorted, taken] = [&parameters[..], &parameters[left..]]
                .map(|it| self.terms.types.function(it, TypeId::ANSWER));
            if sorted != source {
                links.extend(self.by_arguments(source, sorted)?);
            }
            let mut link = self.one_step(testing, taken)?;
            if left > 0 {
                link = Shape::Result(parameters[..left].to_vec(), link).maps(&mut self.terms);
            }
            source = link.target;
            links.push(link);
        }
        Ok(composite(&mut self.terms, links).expect("there is a step"))
    }
}
