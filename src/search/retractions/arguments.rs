//! Retractions that only move arguments about, and so hold by βη in every mode.

use super::shapes::{Maps, composite, function, select};
use crate::core::{Constant, Term, TermId, Type, TypeId};
use crate::search::limits::Stop;
use crate::search::prover::Prover;

/// Where one argument of the source goes among those of the target.
#[derive(Clone)]
struct Slot {
    position: usize,
    storage: Storage,
}

#[derive(Clone)]
enum Storage {
    /// The types are equal.
    Same,
    /// A numeral is stored as the `nat` that returns it.
    Returned,
    Through(Maps),
    /// At this place of a stream, which other arguments may share.
    InStream(u64, Maps),
}

impl Prover<'_> {
    /// `source` into `target`, by its arguments or as something that `target` passes to one of its own.
    pub(super) fn by_moving(
        &mut self,
        source: TypeId,
        target: TypeId,
    ) -> Result<Option<Maps>, Stop> {
        if let Some(direct) = self.by_arguments(source, target)? {
            return Ok(Some(direct));
        }
        for (position, host) in self.terms.types.parameters(target).into_iter().enumerate() {
            let passed = self.terms.types.parameters(host).into_iter().enumerate();
            for (place, ty) in passed.filter(|it| it.1.is_pointed()) {
                if let Some(inner) = self.by_moving(source, ty)? {
                    let outer = self.passed(target, position, place);
                    let links = (source != ty).then_some(inner).into_iter().chain([outer]);
                    return Ok(composite(&mut self.terms, links.collect()));
                }
            }
        }
        Ok(None)
    }

    /// Into `target`, the type of what it passes at `place` to its argument at `position`.
    fn passed(&mut self, target: TypeId, position: usize, place: usize) -> Maps {
        let hosts = self.terms.types.parameters(target);
        let passed = self.terms.types.parameters(hosts[position]);
        let source = passed[place];
        let types =
            [(source, target), (target, source)].map(|it| self.terms.types.arrow(it.0, it.1));
        let [inwards, outwards] = types.map(|it| self.terms.fresh_arguments(it, 0));
        let call = |prover: &mut Self, head, types: &[TypeId], at: usize, argument| {
            let mut arguments: Vec<_> = types.iter().map(|&it| prover.stored(it, &[])).collect();
            arguments[at] = argument;
            prover.terms.apply(head, &arguments)
        };
        let sent = call(self, inwards[1 + position], &passed, place, inwards[0]);
        let received = self.terms.fresh_arguments(hosts[position], outwards.len() as u32);
        let body = self.terms.apply(received[place], &outwards[1..]);
        let receiver = self.abstracted(&received, body);
        let asked = call(self, outwards[0], &hosts, position, receiver);
        let by = [self.abstracted(&inwards, sent), self.abstracted(&outwards, asked)];
        Maps::of(&mut self.terms, by)
    }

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
        let injection = self.injection(source, target, &slots);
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

    fn injection(&mut self, source: TypeId, target: TypeId, slots: &[Slot]) -> TermId {
        let ty = self.terms.types.arrow(source, target);
        let variables = self.terms.fresh_arguments(ty, 0);
        let (mut call, mut returned) = (variables[0], Vec::new());
        for slot in slots {
            let (terms, host) = (&mut self.terms, variables[1 + slot.position]);
            let argument = match &slot.storage {
                Storage::Same => host,
                Storage::Returned => {
                    let index = (variables.len() + returned.len()) as u32;
                    let numeral = terms.make(Term::Free(index, TypeId::NUMERAL));
                    returned.push((host, numeral));
                    numeral
                }
                Storage::Through(maps) => terms.apply(maps.projection(), &[host]),
                Storage::InStream(place, maps) => {
                    let place = terms.make(Term::Num(*place));
                    let element = terms.apply(host, &[place]);
                    terms.apply(maps.projection(), &[element])
                }
            };
            call = terms.apply(call, &[argument]);
        }
        for (host, numeral) in returned.into_iter().rev() {
            let continuation = self.abstracted(&[numeral], call);
            call = self.terms.apply(host, &[continuation]);
        }
        self.abstracted(&variables, call)
    }

    /// A term of type `host` that holds these arguments.
    fn stored(&mut self, host: TypeId, arguments: &[(&Slot, &TermId)]) -> TermId {
        let terms = &mut self.terms;
        let store = |&(slot, &argument): &(&Slot, &TermId)| match &slot.storage {
            Storage::Same => argument,
            Storage::Returned => {
                let continuation = terms.types.parameters(host);
                function(terms, &continuation, |terms, k| terms.apply(k[0], &[argument]))
            }
            Storage::Through(maps) | Storage::InStream(_, maps) => {
                terms.apply(maps.by[0], &[argument])
            }
        };
        let stored: Vec<_> = arguments.iter().map(store).collect();
        match arguments.first().map(|it| &it.0.storage) {
            None if host == TypeId::NUMERAL => terms.make(Term::Num(0)),
            None => terms.make(Term::Const(Constant::Div, host)),
            Some(Storage::InStream(..)) => {
                function(terms, &[TypeId::NUMERAL], |terms, index| select(terms, index[0], &stored))
            }
            Some(_) => stored[0],
        }
    }

    /// Gives each of `own` a host of its very type if it can, and then the first other one that will do.
    fn slots(&mut self, own: &[TypeId], hosts: &[TypeId]) -> Result<Option<Vec<Slot>>, Stop> {
        let sequence = self.terms.types.arrow(TypeId::NUMERAL, TypeId::ANSWER);
        let nat = self.terms.types.arrow(sequence, TypeId::ANSWER);
        let mut is_taken = vec![false; hosts.len()];
        let mut slots: Vec<Option<Slot>> = Vec::new();
        for &ty in own {
            let free = |wanted| (0..hosts.len()).find(|&it| !is_taken[it] && hosts[it] == wanted);
            let returned =
                free(nat).filter(|_| ty == TypeId::NUMERAL).map(|it| (it, Storage::Returned));
            let slot = free(ty).map(|it| (it, Storage::Same)).or(returned);
            slots.push(slot.map(|(position, storage)| Slot { position, storage }));
            slots[slots.len() - 1].iter().for_each(|it| is_taken[it.position] = true);
        }
        let mut in_stream = vec![0; hosts.len()];
        for (slot, &ty) in slots.iter_mut().zip(own).filter(|it| it.0.is_none()) {
            for (position, &host) in hosts.iter().enumerate() {
                if is_taken[position] || !ty.is_pointed() || !host.is_pointed() {
                    continue;
                }
                if let Type::Arrow(TypeId::NUMERAL, element) = self.terms.types.get(host)
                    && let Some(maps) = self.by_arguments(ty, element)?
                {
                    *slot = Some(Slot {
                        position,
                        storage: Storage::InStream(in_stream[position], maps),
                    });
                    in_stream[position] += 1;
                    break;
                }
                if in_stream[position] == 0
                    && let Some(maps) = self.by_arguments(ty, host)?
                {
                    *slot = Some(Slot { position, storage: Storage::Through(maps) });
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
