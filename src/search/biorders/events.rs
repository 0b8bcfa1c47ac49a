//! Sequential algorithms, their events, and shortest proofs of those.

use crate::certificate::{Algorithm, Definability, DenotationId, Event, Evidence, Segment};
use crate::core::{Answer, Bits, CellArgument, Model, Ocds, TermId, Testing};
use crate::search::limits::Stop;
use crate::search::prover::Prover;

/// The events of a shortest proof of `goal` in `state`, which has it.
fn shortest_proof(ocds: &Ocds, state: &Bits, goal: usize) -> Vec<usize> {
    let depths = ocds.depths(state);
    let cell = |event: usize| ocds.events()[event].0;
    let (length, last) = ocds.nearest_below(state, goal).expect("a state proves its events");
    let mut proof = vec![last];
    for depth in (0..length).rev() {
        let next = cell(proof[proof.len() - 1]);
        let mut at_depth = state.members().filter(|&it| depths[cell(it) as usize] == Some(depth));
        let before = at_depth.find(|&it| ocds.enables(it).contains(&next));
        proof.push(before.expect("an enabled cell has an event before it"));
    }
    proof.reverse();
    proof
}

impl Prover<'_> {
    fn named_cell(
        &mut self,
        testing: Testing,
        model: &Model,
        cell: u32,
    ) -> Result<Vec<DenotationId>, Stop> {
        self.short_denotations(testing, model, &model.states(cell))
    }

    fn named_event(
        &mut self,
        testing: Testing,
        model: &Model,
        event: usize,
    ) -> Result<Event, Stop> {
        let asks = model.asked(event).map(|(position, cell)| {
            let cell = self.named_cell(testing, &model.parameters[position].0, cell)?;
            Ok((position as u32 + 1, cell))
        });
        Ok(Event {
            asks: asks.transpose()?,
            at: self.named_cell(testing, model, model.ocds.events()[event].0)?,
        })
    }

    /// The denotations and the number of a cell as a claim writes it.
    fn written_cell(
        &mut self,
        testing: Testing,
        model: &Model,
        cell: &[CellArgument],
    ) -> Result<(Vec<DenotationId>, u32), Stop> {
        let (mut ids, mut states) = (Vec::new(), Vec::new());
        for ((parameter, _), entry) in model.parameters.iter().zip(cell) {
            let empty = self.term_of_state(testing, parameter, &parameter.ocds.empty());
            let (id, state) = self.denote(testing, entry.unwrap_or(empty))?;
            ids.push(id);
            states.push(state);
        }
        let number = model.cell(&states.iter().collect::<Vec<_>>());
        Ok((ids, number.ok_or(Stop::IllFormed)?))
    }

    /// Whether the algorithm of `term` fills `cell` with `answer`, and why.
    pub fn event(
        &mut self,
        testing: Testing,
        term: TermId,
        cell: &[CellArgument],
        answer: &Answer,
    ) -> Result<(bool, Evidence), Stop> {
        let model = self.model(self.terms.type_of(term))?;
        let (algorithm, state) = self.denote(testing, term)?;
        let (at, number) = self.written_cell(testing, &model, cell)?;
        let (mut asks, mut value) = (None, None);
        if let Answer::Asks(position, asked) = answer {
            let index = *position as usize - 1;
            let (ids, asked) = self.written_cell(testing, &model.parameters[index].0, asked)?;
            (asks, value) = (Some((*position, ids)), Some(model.asking(index, asked)));
        }
        let goal = model.ocds.event((number, value)).filter(|&it| state.has(it));
        let events = goal.map_or(Vec::new(), |it| shortest_proof(&model.ocds, &state, it));
        let proof =
            events.into_iter().map(|it| self.named_event(testing, &model, it).map(Segment::Event));
        let evidence = Evidence::Event {
            algorithm,
            event: Event { at, asks },
            proof: proof.collect::<Result<_, _>>()?,
        };
        Ok((goal.is_some(), evidence))
    }

    pub(super) fn algorithm(
        &mut self,
        testing: Testing,
        term: TermId,
        table: Option<Definability>,
    ) -> Result<Algorithm, Stop> {
        let model = self.model(self.terms.type_of(term))?;
        let (denotation, state) = self.denote(testing, term)?;
        let depths = model.ocds.depths(&state);
        let in_order_of_play = |mut events: Vec<usize>| {
            events.sort_by_key(|&it| depths[model.ocds.events()[it].0 as usize]);
            events.into_iter()
        };
        let events = in_order_of_play(model.ocds.least_events(&state));
        let events = events.map(|it| self.named_event(testing, &model, it));
        let events = events.collect::<Result<_, _>>()?;
        let indices = in_order_of_play(model.indices(&state)).map(|index| {
            let cells = model.ocds.enables(index).iter();
            let cells = cells.map(|&cell| self.named_cell(testing, &model, cell));
            let cells = cells.collect::<Result<_, _>>()?;
            Ok((self.named_event(testing, &model, index)?, cells))
        });
        Ok(Algorithm { denotation, table, events, indices: indices.collect::<Result<_, _>>()? })
    }
}
