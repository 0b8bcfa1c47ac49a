//! Looks for the obstacle `branching`: under `both`, the source has more exits than a copy of the target.

use super::shapes::Maps;
use crate::certificate::Obstacle;
use crate::core::{Mode, Power, TypeId};
use crate::search::limits::Stop;
use crate::search::prover::Prover;

impl Prover<'_> {
    pub(super) fn branching(
        &mut self,
        [source, target]: [TypeId; 2],
    ) -> Result<Option<Obstacle>, Stop> {
        let Some(flat) = self.flattened(target)? else { return Ok(None) };
        let parameters = self.terms.types.parameters(flat.target);
        let exits = parameters.into_iter().filter(|it| it.is_pointed()).count();
        let wider = vec![TypeId::ANSWER; exits.max(1) + 1];
        let wider = self.terms.types.function(&wider, TypeId::ANSWER);
        let Some(held) = self.by_moving(wider, source)? else { return Ok(None) };
        let source = self.entry(Mode::Both, &held)?;
        match self.entry(Mode::Both, &flat) {
            Ok(target) => Ok(Some(Obstacle::Branching { source, target })),
            Err(Stop::Timeout) => Err(Stop::Timeout),
            Err(_) => Ok(None),
        }
    }

    /// Terms that may put `ty` into a power of a type whose parameters are all `o` or `N`.
    fn flattened(&mut self, ty: TypeId) -> Result<Option<Maps>, Stop> {
        let parameters = self.terms.types.parameters(ty);
        if parameters.iter().all(|it| [TypeId::ANSWER, TypeId::NUMERAL].contains(it)) {
            return self.by_arguments(ty, ty);
        }
        match self.constructed(Mode::Both, [ty, TypeId::UNARY], Power::Some) {
            Err(Stop::Timeout) => Err(Stop::Timeout),
            maps => Ok(maps.ok()),
        }
    }
}
