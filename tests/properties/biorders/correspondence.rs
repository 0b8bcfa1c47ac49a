//! The paper's `fun` and `strat`, between the states of a type and its brute-force functions.

use std::rc::Rc;
use std::sync::Arc;

use certify::core::{Bits, Model, Models, TypeId, Types};

use super::states::{self, Set};
use crate::model::biorder::{Biorder, Graph};

pub struct Correspondence {
    pub model: Rc<Model>,
    pub biorder: Arc<Biorder>,
    pub parameters: Vec<Parameter>,
}

pub struct Parameter {
    pub views: Correspondence,
    /// The algorithm of each element of the biorder.
    pub states: Vec<Set>,
}

impl Correspondence {
    pub fn of(types: &Types, ty: TypeId) -> Option<Correspondence> {
        let parameter = |ty| {
            let views = Correspondence::of(types, ty)?;
            let states = views.biorder.elements.iter().map(|it| views.strat(it)).collect();
            Some(Parameter { views, states })
        };
        Some(Correspondence {
            biorder: Biorder::of(types, ty)?,
            model: Models::default().of(types, ty).ok()?,
            parameters: types.parameters(ty).into_iter().map(parameter).collect::<Option<_>>()?,
        })
    }

    /// The total state of each argument at `cell`.
    pub fn cell(&self, cell: u32) -> Vec<Set> {
        (self.model.states(cell).iter().map(|it: &Bits| it.members().collect())).collect()
    }

    /// The events at whose points `function` fails.
    pub fn strat(&self, function: &[bool]) -> Set {
        let fails = |&event: &usize| {
            let mut point = self.cell(self.model.ocds.events()[event].0);
            if let Some((position, cell)) = self.model.asked(event) {
                let ocds = &self.parameters[position].views.model.ocds;
                point[position].extend(states::above(ocds, states::failure(ocds, cell)));
            }
            let places = self.parameters.iter().zip(&point);
            function[places.fold(0, |row, (it, state)| row * it.states.len() + it.place(state))]
        };
        (0..self.model.ocds.events().len()).filter(fails).collect()
    }

    /// It fails where the algorithm, at a cell within the arguments, fails or asks a cell that does.
    pub fn fun(&self, algorithm: &Set) -> Graph {
        let cells = algorithm.iter().map(|&it| (self.cell(self.model.ocds.events()[it].0), it));
        let cells: Vec<_> = cells.collect();
        let fails = |arguments: &Vec<&Set>| {
            cells.iter().any(|(cell, event)| {
                let asks_a_failure = |(position, cell): (usize, u32)| {
                    let ocds = &self.parameters[position].views.model.ocds;
                    arguments[position].contains(&states::failure(ocds, cell))
                };
                cell.iter().zip(arguments).all(|(known, it)| known.is_subset(it))
                    && self.model.asked(*event).is_none_or(asks_a_failure)
            })
        };
        tuples(self.parameters.iter().map(|it| &it.states[..])).iter().map(fails).collect()
    }
}

impl Parameter {
    pub fn place(&self, state: &Set) -> usize {
        let place = self.states.iter().position(|it| it == state);
        place.expect("every state is the algorithm of a function")
    }
}

/// The product of `lists`, with the last varying fastest.
pub fn tuples<'a, T: 'a>(lists: impl Iterator<Item = &'a [T]>) -> Vec<Vec<&'a T>> {
    lists.fold(vec![Vec::new()], |tuples, list| {
        let longer = |tuple: &Vec<&'a T>| {
            let tuple = tuple.clone();
            list.iter().map(move |last| [&tuple[..], &[last]].concat())
        };
        tuples.iter().flat_map(longer).collect()
    })
}
