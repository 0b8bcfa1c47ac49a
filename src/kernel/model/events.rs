//! Events of sequential algorithms, and their proofs.

use super::denotations::{Denoted, Semantics};
use crate::certificate::{Algorithm, DenotationId, Event, Segment};
use crate::core::{Answer, CellArgument, Model, Types};
use crate::kernel::{Reason, require};

/// Reads the events of one checked denotation.
pub struct Events<'a> {
    pub semantics: &'a Semantics<'a>,
    pub types: &'a Types,
    pub algorithm: &'a Denoted,
}

impl Events<'_> {
    fn cell(&self, model: &Model, ids: &[DenotationId]) -> Result<u32, Reason> {
        let types = self.types.parameters(model.ty);
        let states = self.semantics.states(ids, self.algorithm.testing, &types)?;
        self.semantics.meter.spend(model.ocds.cell_count())?;
        model.cell(&states).ok_or(Reason::NotTotal)
    }

    /// The number of `event`, or `None` if it asks a cell that is not enabled.
    fn number(&self, event: &Event) -> Result<Option<usize>, Reason> {
        let model = &self.algorithm.model;
        let mut value = None;
        if let Some((position, asked)) = &event.asks {
            let position = (*position as usize).wrapping_sub(1);
            let (parameter, _) = model.parameters.get(position).ok_or(Reason::WrongType)?;
            value = Some(model.asking(position, self.cell(parameter, asked)?));
        }
        Ok(model.ocds.event((self.cell(model, &event.at)?, value)))
    }

    /// The number of an event that the algorithm must have.
    fn member(&self, event: &Event) -> Result<usize, Reason> {
        let number = self.number(event)?.filter(|&it| self.algorithm.state.has(it));
        number.ok_or(Reason::NotInAlgorithm)
    }

    /// Checks that `ids` are the denotations of a cell as a claim writes it.
    fn written(&self, cell: &[CellArgument], ids: &[DenotationId]) -> Result<(), Reason> {
        require(cell.len() == ids.len(), Reason::WrongTerm)?;
        cell.iter().zip(ids).try_for_each(|(term, &id)| {
            let denoted = self.semantics.get(id)?;
            let agrees = term.map_or(denoted.state.is_empty(), |it| it == denoted.term);
            require(agrees, Reason::WrongTerm)
        })
    }

    /// Whether the algorithm has the event of a claim. If it has, `proof` must be a shortest proof.
    pub fn claim(
        &self,
        (cell, answer): (&[CellArgument], &Answer),
        event: &Event,
        proof: &[Segment],
    ) -> Result<bool, Reason> {
        self.written(cell, &event.at)?;
        match (answer, &event.asks) {
            (Answer::Fails, None) => {}
            (Answer::Asks(i, cell), Some((j, ids))) if i == j => self.written(cell, ids)?,
            _ => return Err(Reason::WrongTerm),
        }
        let (ocds, state) = (&self.algorithm.model.ocds, &self.algorithm.state);
        let Some(goal) = self.number(event)?.filter(|&it| state.has(it)) else {
            return require(proof.is_empty(), Reason::NotInAlgorithm).map(|()| false);
        };
        let (mut enabled, mut last) = (ocds.initial(), None);
        for Segment::Event(event) in proof {
            let number = self.member(event)?;
            require(enabled.contains(&ocds.events()[number].0), Reason::NotEnabled)?;
            (enabled, last) = (ocds.enables(number), Some(number));
        }
        let reaches = last.is_some_and(|it| ocds.event_is_below(it, goal));
        require(reaches, Reason::NotEstablished)?;
        self.semantics.meter.spend(8 * ocds.events().len())?;
        let shortest = ocds.nearest_below(state, goal).map(|(length, _)| length);
        require(shortest == Some(proof.len() - 1), Reason::NotShortest)?;
        Ok(true)
    }

    /// Checks that `shown` lists the least events and the indices of the algorithm.
    pub fn listing(&self, shown: &Algorithm) -> Result<(), Reason> {
        let Denoted { model, state, .. } = self.algorithm;
        self.semantics.meter.spend(model.ocds.events().len().pow(2))?;
        let events = shown.events.iter().map(|it| self.member(it));
        let events = events.collect::<Result<Vec<_>, _>>()?;
        require(is_permutation(events, &model.ocds.least_events(state)), Reason::WrongResult)?;
        let mut indices = Vec::new();
        for (event, cells) in &shown.indices {
            let number = self.member(event)?;
            let cells = cells.iter().map(|it| self.cell(model, it));
            let cells = cells.collect::<Result<Vec<_>, _>>()?;
            require(is_permutation(cells, model.ocds.enables(number)), Reason::WrongResult)?;
            indices.push(number);
        }
        require(is_permutation(indices, &model.indices(state)), Reason::WrongResult)
    }
}

pub fn is_permutation<T: Ord + Clone>(mut listed: Vec<T>, expected: &[T]) -> bool {
    let mut expected = expected.to_vec();
    listed.sort_unstable();
    expected.sort_unstable();
    listed == expected
}
