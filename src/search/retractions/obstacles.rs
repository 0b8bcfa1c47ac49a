//! Shows that a type is no retract of a power of a finite type.

use std::collections::VecDeque;
use std::rc::Rc;

use super::gaps::{Finder, Separation};
use crate::certificate::Obstacle;
use crate::core::{Bits, Mode, Model, Models, Ocds, Orders, Power, Testing, TypeId, Types};
use crate::search::biorders::{by_size, states};
use crate::search::limits::Stop;
use crate::search::prover::Prover;

/// The most cells times contents in a structure, which is what an export takes.
const LARGEST_GRID: usize = 2_048;
/// The sizes of the parts that are tried, in parameters at all depths.
const SMALLEST_PART: usize = 4;
const LARGEST_PART: usize = 128;
/// The most states of a type that are compared with each other.
const MOST_STATES: usize = 512;
/// A count up to this is a shorter proof than gaps are.
const FEW_STATES: usize = 32;

impl Prover<'_> {
    pub(super) fn obstacle(
        &mut self,
        mode: Mode,
        types: [TypeId; 2],
        power: Power,
    ) -> Result<Option<Obstacle>, Stop> {
        match self.no_embedding(mode.testings()[0], types, power)? {
            None if mode == Mode::Both => self.branching(types),
            found => Ok(found),
        }
    }

    pub(super) fn no_embedding(
        &mut self,
        testing: Testing,
        [source, target]: [TypeId; 2],
        power: Power,
    ) -> Result<Option<Obstacle>, Stop> {
        if !self.terms.types.is_finite(target) {
            return Ok(None);
        }
        if !self.terms.types.is_finite(source) {
            return Ok(Some(Obstacle::Infinite));
        }
        // Structures that no proof needs should not use up the claim's limit on building them.
        let mut models = Models::default();
        let Ok(model) = models.of(&self.terms.types, target) else { return Ok(None) };
        let Ok(images) = states(&model.ocds, MOST_STATES, self.deadline)? else { return Ok(None) };
        let to = Orders::of(&model.ocds, &Vec::from_iter(&images));
        let copies = if let Power::Exactly(n) = power { Some(n) } else { None };
        let room = copies.map_or(usize::MAX, |n| images.len().saturating_pow(n));
        for model in parts(&mut self.terms.types, &mut models, source) {
            let listed = states(&model.ocds, MOST_STATES, self.deadline)?;
            let some = listed.clone().unwrap_or_else(|_| chains(&model.ocds));
            let found = if room < some.len().min(FEW_STATES) {
                None
            } else {
                let from = Orders::of(&model.ocds, &Vec::from_iter(&some));
                Finder::new(&from, &to, copies.map(|n| n as usize), self.deadline).find()?
            };
            let (Ok(many) | Err(many)) = &listed;
            let chosen: Vec<&Bits> = match &found {
                Some(found) => found.elements.iter().map(|&it| &some[it]).collect(),
                None if room < many.len() => many[..=room].iter().collect(),
                None => continue,
            };
            let elements = chosen.into_iter().map(|it| self.short_denotation(testing, &model, it));
            let elements = elements.collect::<Result<_, _>>()?;
            let target = self.domain(testing, target)?.id;
            return Ok(Some(match found {
                Some(Separation { gaps, most, .. }) => {
                    Obstacle::Separation { target, elements, gaps, most }
                }
                None => Obstacle::Counting { target, elements },
            }));
        }
        Ok(None)
    }
}

fn is_exportable(ocds: &Ocds) -> bool {
    ocds.cell_count() * (ocds.value_count() + 1) <= LARGEST_GRID
}

/// Two chains of the smallest steps: one fails as early as it can, and the other as late.
fn chains(ocds: &Ocds) -> Vec<Bits> {
    let chain = |is_late: bool| {
        std::iter::successors(Some(ocds.empty()), move |state| {
            let next = ocds.next_events(state).into_iter().map(|it| (it, ocds.with(state, it)));
            let cost = |(event, next): &(usize, Bits)| {
                (next.members().count(), ocds.events()[*event].1.is_none() == is_late)
            };
            next.min_by_key(cost).map(|it| it.1)
        })
    };
    by_size([false, true].into_iter().flat_map(|it| chain(it).take(MOST_STATES / 2)).collect())
}

/// The largest part of `whole` that has a structure, after a few smaller ones, whose proofs are shorter.
fn parts(types: &mut Types, models: &mut Models, whole: TypeId) -> Vec<Rc<Model>> {
    let mut parts: Vec<Rc<Model>> = Vec::new();
    while parts.len() <= LARGEST_PART && parts.last().is_none_or(|it| it.ty != whole) {
        let part = pruned(types, whole, parts.len());
        match models.of(types, part) {
            Ok(model) if is_exportable(&model.ocds) => parts.push(model),
            _ => break,
        }
    }
    let largest = parts.len() - 1;
    let is_tried =
        |size: usize| size == largest || (size >= SMALLEST_PART && size.is_power_of_two());
    parts.into_iter().enumerate().filter(|it| is_tried(it.0)).map(|it| it.1).collect()
}

/// `whole` with only `size` parameters at all depths, the shallowest first.
fn pruned(types: &mut Types, whole: TypeId, size: usize) -> TypeId {
    let (mut kept, mut waiting) = (vec![Vec::new()], VecDeque::from([(0, whole)]));
    while let Some((parent, ty)) = waiting.pop_front() {
        for parameter in types.parameters(ty).into_iter().take(size + 1 - kept.len()) {
            let child = kept.len();
            kept[parent].push(child);
            kept.push(Vec::new());
            waiting.push_back((child, parameter));
        }
    }
    let mut built = vec![TypeId::ANSWER; kept.len()];
    for (node, children) in kept.iter().enumerate().rev() {
        let parameters: Vec<TypeId> = children.iter().map(|&it| built[it]).collect();
        built[node] = types.function(&parameters, TypeId::ANSWER);
    }
    built[0]
}
