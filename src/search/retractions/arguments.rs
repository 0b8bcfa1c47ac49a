//! Retractions that only move arguments about, and so hold by βη in every mode.

use super::shapes::{Maps, function, select};
use crate::core::{Constant, Term, TermId, Type, TypeId};
use crate::search::limits::Stop;
use crate::search::prover::Prover;

/// Where one argument of the source goes among those of the target.
#[derive(Clone)]
struct Slot {
    position: usize,
    /// Its numeral, if it shares a stream with others.
    index: Option<u64>,
    /// How it is stored, unless the types are equal.
    through: Option<Maps>,
}

impl Prover<'_> {
    /// `source` into `target`, if each argument of the first fits into one of the second.
    pub(super) fn by_arguments(
        &mut self,
        source: TypeId,
        target: TypeId,
    ) -> Result<Option<Maps>, Stop> {
        self.deadline.check()?;
        let [own, hosts] = [source, target].map(|it| self.terms.types.parameters(it));
        let Some(slots) = self.slots(&own, &hosts)? else {
            return Ok(None);
        };
        let parameters = [&[source], &hosts[..]].concat();
        let injection = function(&mut self.terms, &parameters, |terms, variables| {
            slots.iter().fold(variables[0], |call, slot| {
                let mut argument = variables[1 + slot.position];
                if let Some(index) = slot.index {
                    let index = terms.make(Term::Num(index));
                    argument = terms.apply(argument, &[index]);
                }
                if let Some(through) = &slot.through {
                    argument = terms.apply(through.projection(), &[argument]);
                }
                terms.apply(call, &[argument])
            })
        });
        let ty = self.terms.types.arrow(target, source);
        let variables = self.terms.fresh_arguments(ty, 0);
        let mut call = variables[0];
        for (position, &host) in hosts.iter().enumerate() {
            let here = slots.iter().zip(&variables[1..]).filter(|it| it.0.position == position);
            let argument = self.stored(host, &here.collect::<Vec<_>>());
            call = self.terms.apply(call, &[argument]);
        }
        let projection = self.abstracted(&variables, call);
        Ok(Some(Maps::of(&mut self.terms, [injection, projection])))
    }

    /// A term of type `host` that holds these arguments.
    fn stored(&mut self, host: TypeId, arguments: &[(&Slot, &TermId)]) -> TermId {
        let store = |&(slot, &argument): &(&Slot, &TermId)| match &slot.through {
            Some(through) => self.terms.apply(through.by[0], &[argument]),
            None => argument,
        };
        let stored: Vec<_> = arguments.iter().map(store).collect();
        match arguments.first() {
            None if host == TypeId::NUMERAL => self.terms.make(Term::Num(0)),
            None => self.terms.make(Term::Const(Constant::Div, host)),
            Some((Slot { index: None, .. }, _)) => stored[0],
            Some(_) => function(&mut self.terms, &[TypeId::NUMERAL], |terms, index| {
                select(terms, index[0], &stored)
            }),
        }
    }

    /// Gives each of `own` a host of its very type if it can, then a place in a stream, then any other host.
    fn slots(&mut self, own: &[TypeId], hosts: &[TypeId]) -> Result<Option<Vec<Slot>>, Stop> {
        let mut is_taken = vec![false; hosts.len()];
        let mut slots: Vec<Option<Slot>> = Vec::new();
        for &ty in own {
            let position = (0..hosts.len()).find(|&it| !is_taken[it] && hosts[it] == ty);
            position.inspect(|&it| is_taken[it] = true);
            slots.push(position.map(|position| Slot { position, index: None, through: None }));
        }
        let mut in_stream = vec![0; hosts.len()];
        for (slot, &ty) in slots.iter_mut().zip(own).filter(|it| it.0.is_none()) {
            for (position, &host) in hosts.iter().enumerate() {
                if is_taken[position] || !ty.is_pointed() || !host.is_pointed() {
                    continue;
                }
                if let Type::Arrow(TypeId::NUMERAL, element) = self.terms.types.get(host)
                    && let Some(through) = self.by_arguments(ty, element)?
                {
                    let through = (ty != element).then_some(through);
                    *slot = Some(Slot { position, index: Some(in_stream[position]), through });
                    in_stream[position] += 1;
                    break;
                }
                if in_stream[position] == 0
                    && let through @ Some(_) = self.by_arguments(ty, host)?
                {
                    *slot = Some(Slot { position, index: None, through });
                    is_taken[position] = true;
                    break;
                }
            }
            if slot.is_none() {
                return Ok(None);
            }
        }
        Ok(slots.into_iter().collect())
    }
}
