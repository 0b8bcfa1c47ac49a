//! Looks for the obstacle `branching`: under `both`, the source has more exits than a copy of the target.

use super::shapes::Maps;
use crate::certificate::{Obstacle, RetractionId};
use crate::core::{Mode, Power, TypeId};
use crate::search::limits::Stop;
use crate::search::prover::Prover;

impl Prover<'_> {
    pub(super) fn branching(
        &mut self,
        [source, target]: [TypeId; 2],
    ) -> Result<Option<Obstacle>, Stop> {
        let parameters = self.terms.types.parameters(target);
        let is_flat = parameters.iter().all(|it| [TypeId::ANSWER, TypeId::NUMERAL].contains(it));
        if !is_flat && !self.terms.types.is_finite(target) {
            return Ok(None);
        }
        let mut exits = 1;
        while self.with_exits(exits + 1, target)?.is_some() {
            exits += 1;
        }
        let Some(held) = self.with_exits(exits + 1, source)? else { return Ok(None) };
        let flat = if is_flat { target } else { self.choice_type(exits) };
        let Some(target) = self.flattening([target, flat])? else { return Ok(None) };
        Ok(Some(Obstacle::Branching { source: self.entry(Mode::Both, &held)?, target }))
    }

    /// `o -> … -> o`, with this many parameters.
    fn choice_type(&mut self, exits: usize) -> TypeId {
        self.terms.types.function(&vec![TypeId::ANSWER; exits], TypeId::ANSWER)
    }

    fn with_exits(&mut self, exits: usize, target: TypeId) -> Result<Option<Maps>, Stop> {
        let source = self.choice_type(exits);
        self.by_moving(source, target)
    }

    /// An entry that puts the first type into some power of the second.
    fn flattening(&mut self, types: [TypeId; 2]) -> Result<Option<RetractionId>, Stop> {
        let built = self.constructed(Mode::Both, types, Power::Some);
        match built.and_then(|maps| self.entry(Mode::Both, &maps)) {
            Ok(entry) => Ok(Some(entry)),
            Err(Stop::Timeout) => Err(Stop::Timeout),
            Err(_) => {
                let maps = self.in_few_copies(Mode::Both, types, u32::MAX)?;
                maps.map(|it| self.entry(Mode::Both, &it)).transpose()
            }
        }
    }
}
