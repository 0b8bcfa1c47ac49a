//! The rules `infinite`, `counting` and `separation`: no terms make a retraction.

use rustc_hash::FxHashSet;

use super::denotations::Semantics;
use crate::certificate::Obstacle;
use crate::core::{Gap, Orders, Power, Type, TypeId, Types};
use crate::kernel::{Meter, Reason, require};

pub fn check(
    semantics: &Semantics,
    types: &Types,
    (source, target, power): (TypeId, TypeId, Power),
    obstacle: &Obstacle,
) -> Result<(), Reason> {
    let Some((domain, elements)) = obstacle.sample() else {
        return require(!types.is_finite(source) && types.is_finite(target), Reason::WrongType);
    };
    let (domain, ocds, images) = semantics.elements(domain)?;
    let first = semantics.get(*elements.first().ok_or(Reason::Incomplete)?)?;
    let states = semantics.states(elements, first.testing, &vec![first.ty; elements.len()])?;
    require(domain.ty == target && types.is_finite(source), Reason::WrongType)?;
    require(is_part(types, semantics.meter, first.ty, source)?, Reason::WrongType)?;
    let &Obstacle::Separation { ref gaps, most, .. } = obstacle else {
        semantics.meter.spend(states.len() * first.model.ocds.events().len())?;
        let count = states.iter().collect::<FxHashSet<_>>().len();
        require(count == states.len(), Reason::NotCanonical)?;
        let is_crowded =
            matches!(power, Power::Exactly(n) if images.len().saturating_pow(n) < count);
        return require(is_crowded, Reason::RoomLeft);
    };
    let [from, to] = [(&first.model.ocds, states), (ocds, images)].map(|(ocds, states)| {
        semantics
            .meter
            .spend(states.len().saturating_pow(2).saturating_mul(ocds.events().len() + 8))?;
        Ok::<_, Reason>(Orders::of(ocds, &states))
    });
    let (from, to) = (from?, to?);
    let is_gap = |&(order, x, y): &Gap| x.max(y) < elements.len() && !from.is_below(order, x, y);
    require(gaps.iter().all(is_gap), Reason::WrongWitness)?;
    let copies = if let Power::Exactly(n) = power { n as usize } else { usize::MAX };
    require(copies.saturating_mul(most) < gaps.len(), Reason::RoomLeft)?;
    let spend = &mut |work| semantics.meter.spend(4 * work);
    require(from.keeps_at_most((&to, gaps, most), &mut Vec::new(), spend)?, Reason::KeptOpen)
}

/// Whether dropping parameters of `whole`, at any depth, gives `part`.
fn is_part(types: &Types, meter: &Meter, part: TypeId, whole: TypeId) -> Result<bool, Reason> {
    let mut rest = part;
    for offered in types.parameters(whole) {
        meter.spend(4)?;
        if let Type::Arrow(wanted, later) = types.get(rest)
            && is_part(types, meter, wanted, offered)?
        {
            rest = later;
        }
    }
    Ok(rest == TypeId::ANSWER)
}
