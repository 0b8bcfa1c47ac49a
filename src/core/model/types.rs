//! The structure of each finite type, read by arguments instead of one `⇒` at a time.

use std::cell::OnceCell;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::{Bits, Ocds, TooLarge};
use crate::core::{Type, TypeId, Types};

/// The structure of a finite type.
#[derive(Debug)]
pub struct Model {
    /// The type.
    pub ty: TypeId,
    /// Its cells, values, events and enabling.
    pub ocds: Ocds,
    /// The structure of each argument, and its total states.
    pub parameters: Vec<(Rc<Model>, Rc<[Bits]>)>,
    points: Vec<OnceCell<Vec<Bits>>>,
}

/// The structures built so far.
#[derive(Default)]
pub struct Models {
    built: FxHashMap<TypeId, Result<Rc<Model>, TooLarge>>,
    work: usize,
}

/// Ordering the events is quadratic, and this much of it takes a few seconds.
const WORK_LIMIT: usize = 40 * Ocds::LIMIT * Ocds::LIMIT;

impl Models {
    /// The structure of `ty`. A type with `N` is too large.
    pub fn of(&mut self, types: &Types, ty: TypeId) -> Result<Rc<Model>, TooLarge> {
        if let Some(known) = self.built.get(&ty) {
            return known.clone();
        }
        let model = self.build(types, ty).map(Rc::new);
        self.built.entry(ty).or_insert(model).clone()
    }

    fn build(&mut self, types: &Types, ty: TypeId) -> Result<Model, TooLarge> {
        let (ocds, parameters) = match types.get(ty) {
            Type::Answer => (Ocds::answer(), Vec::new()),
            Type::Numeral => return Err(TooLarge),
            Type::Arrow(from, to) => {
                let (from, to) = (self.of(types, from)?, self.of(types, to)?);
                if self.work > WORK_LIMIT {
                    return Err(TooLarge);
                }
                let (ocds, totals) = from.ocds.arrow(&to.ocds)?;
                (ocds, [&[(from, totals.into())], &to.parameters[..]].concat())
            }
        };
        self.work += ocds.events().len().pow(2);
        Ok(Model { ty, points: vec![OnceCell::new(); ocds.events().len()], ocds, parameters })
    }
}

impl Model {
    /// The cell with these states of the arguments, if they are total.
    pub fn cell(&self, states: &[&Bits]) -> Option<u32> {
        let mut cell = (states.len() == self.parameters.len()).then_some(0)?;
        for ((_, totals), &state) in self.parameters.iter().zip(states) {
            cell = cell * totals.len() + totals.iter().position(|it| it == state)?;
        }
        Some(cell as u32)
    }

    /// The total state of each argument at `cell`.
    pub fn states(&self, cell: u32) -> Vec<Bits> {
        let (mut rest, mut states) = (cell as usize, Vec::new());
        for (_, totals) in self.parameters.iter().rev() {
            states.push(totals[rest % totals.len()].clone());
            rest /= totals.len();
        }
        states.reverse();
        states
    }

    /// The value that asks `cell` of the argument at `position`, counted from 0.
    pub fn asking(&self, position: usize, cell: u32) -> u32 {
        let before = self.parameters[..position].iter();
        before.map(|it| it.0.ocds.cell_count() as u32).sum::<u32>() + cell
    }

    /// The position and cell that `event` asks, or `None` if it is a failure.
    pub fn asked(&self, event: usize) -> Option<(usize, u32)> {
        let mut value = self.ocds.events()[event].1?;
        for (position, (parameter, _)) in self.parameters.iter().enumerate() {
            match value.checked_sub(parameter.ocds.cell_count() as u32) {
                Some(rest) => value = rest,
                None => return Some((position, value)),
            }
        }
        None
    }

    /// The arguments at which a function must fail for its algorithm to have `event`.
    pub fn point(&self, event: usize) -> &[Bits] {
        self.points[event].get_or_init(|| {
            let mut states = self.states(self.ocds.events()[event].0);
            if let Some((position, cell)) = self.asked(event) {
                let parameter = &self.parameters[position].0.ocds;
                states[position] = parameter.failing(&states[position], cell);
            }
            states
        })
    }

    /// The Kahn–Plotkin indices of an algorithm: what it asks at the cells that it reaches and does
    /// not fail at, less what it has had the answer to.
    pub fn indices(&self, algorithm: &Bits) -> Vec<usize> {
        let (enabled, least) = (self.ocds.enabled(algorithm), self.ocds.least_events(algorithm));
        let is_index = |&event: &usize| {
            let (cell, _) = self.ocds.events()[event];
            let is_new = |(position, asked): (usize, u32)| {
                let parameter = &self.parameters[position].0.ocds;
                least.contains(&event) || !parameter.fills(&self.states(cell)[position], asked)
            };
            enabled.has(cell as usize)
                && !self.ocds.fails(algorithm, cell)
                && self.asked(event).is_some_and(is_new)
        };
        algorithm.members().filter(is_index).collect()
    }
}
