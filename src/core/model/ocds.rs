//! Finite ordered concrete data structures, as explicit tables. A set of events is a [`Bits`].

use std::ops::Range;

use rustc_hash::FxHashSet;
use serde::{Deserialize, Serialize};

use super::Bits;

/// A cell with a value, or with • as `None`.
pub type Filling = (u32, Option<u32>);

/// A structure as it is declared. Numbers are positions in `cells` and `values`.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Structure {
    /// The name in the source.
    pub name: String,
    /// The names of the cells.
    pub cells: Vec<String>,
    /// The names of the values.
    pub values: Vec<String>,
    /// Pairs that generate the order on cells, the lower first.
    pub cell_order: Vec<(u32, u32)>,
    /// Pairs that generate the order on values.
    pub value_order: Vec<(u32, u32)>,
    /// The values that can fill each cell.
    pub events: Vec<(u32, u32)>,
    /// The initial cells.
    pub initial: Vec<u32>,
    /// Events, each with a cell that it enables.
    pub enabling: Vec<((u32, u32), u32)>,
}

/// A structure has more events than [`Ocds::LIMIT`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TooLarge;

/// Why a declaration is no structure.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum StructureFault {
    /// It passes [`Ocds::LIMIT`].
    #[error("it has more than {} events", Ocds::LIMIT)]
    TooLarge,
    /// A number is out of range, or something that is no event enables a cell.
    #[error("it refers to a cell, value or event that it does not have")]
    Dangling,
    /// These two cells are each below the other.
    #[error("cells {0} and {1} are each below the other")]
    CellCycle(u32, u32),
    /// These two values are each below the other.
    #[error("values {0} and {1} are each below the other")]
    ValueCycle(u32, u32),
    /// This event enables this cell, which is not strictly above its own.
    #[error("the event {0:?} enables cell {1}, which is not above its own")]
    Enabling((u32, u32), u32),
}

/// A finite structure. Its events are numbered by cell, with • first in each.
#[derive(Clone, Debug)]
pub struct Ocds {
    cells_above: Vec<Bits>,
    values_above: Vec<Bits>,
    pub(super) events: Vec<Filling>,
    pub(super) events_above: Vec<Bits>,
    pub(super) initial: Vec<u32>,
    pub(super) enables: Vec<Vec<u32>>,
}

/// The elements above each of `0..n`, or two that are each below the other.
fn closure(n: usize, pairs: &[(u32, u32)]) -> Result<Vec<Bits>, (u32, u32)> {
    let mut next = vec![Vec::new(); n];
    for &(low, high) in pairs {
        next[low as usize].push(high);
    }
    let above = |start: u32| {
        let (mut above, mut pending) = (Bits::empty(n), vec![start]);
        while let Some(at) = pending.pop() {
            if !above.has(at as usize) {
                above.insert(at as usize);
                if at != start && next[at as usize].contains(&start) {
                    return Err((start, at));
                }
                pending.extend(&next[at as usize]);
            }
        }
        Ok(above)
    };
    (0..n as u32).map(above).collect()
}

impl Ocds {
    /// The most events that a structure may have, counting one failure for each cell.
    pub const LIMIT: usize = 5_000;

    fn new(
        [cells_above, values_above]: [Vec<Bits>; 2],
        mut events: Vec<Filling>,
        initial: Vec<u32>,
        mut enables: impl FnMut(Filling) -> Vec<u32>,
    ) -> Ocds {
        events.extend((0..cells_above.len() as u32).map(|cell| (cell, None)));
        events.sort_unstable();
        events.dedup();
        let is_below = |(c, a): Filling, (d, b): Filling| {
            let values = |a| b.is_some_and(|b| values_above[a as usize].has(b as usize));
            cells_above[c as usize].has(d as usize) && a.is_none_or(values)
        };
        let above = |&event: &Filling| Bits::of(events.len(), |it| is_below(event, events[it]));
        Ocds {
            events_above: events.iter().map(above).collect(),
            enables: events.iter().map(|&event| enables(event)).collect(),
            cells_above,
            values_above,
            events,
            initial,
        }
    }

    /// The structure of `o`.
    pub fn answer() -> Ocds {
        let orders = [vec![Bits::of(1, |_| true)], Vec::new()];
        Ocds::new(orders, Vec::new(), vec![0], |_| Vec::new())
    }

    /// The structure that `declared` describes.
    pub fn declared(declared: &Structure) -> Result<Ocds, StructureFault> {
        let (cells, values) = (declared.cells.len(), declared.values.len());
        let pairs = declared.cell_order.len() + declared.value_order.len();
        if values.max(cells + declared.events.len()).max(pairs / 8) > Ocds::LIMIT {
            return Err(StructureFault::TooLarge);
        }
        let within = |pairs: &[(u32, u32)], m, n| {
            let mut all = pairs.iter();
            all.all(|&(a, b)| (a as usize) < m && (b as usize) < n)
        };
        let events: FxHashSet<_> = declared.events.iter().copied().collect();
        let enabled = declared.enabling.iter().map(|it| &it.1);
        let is_closed = within(&declared.cell_order, cells, cells)
            && within(&declared.value_order, values, values)
            && within(&declared.events, cells, values)
            && declared.enabling.iter().all(|it| events.contains(&it.0))
            && enabled.chain(&declared.initial).all(|&it| (it as usize) < cells);
        if !is_closed {
            return Err(StructureFault::Dangling);
        }
        let cells_above = closure(cells, &declared.cell_order)
            .map_err(|(a, b)| StructureFault::CellCycle(a, b))?;
        let values_above = closure(values, &declared.value_order)
            .map_err(|(a, b)| StructureFault::ValueCycle(a, b))?;
        for &(event @ (from, _), to) in &declared.enabling {
            if from == to || !cells_above[from as usize].has(to as usize) {
                return Err(StructureFault::Enabling(event, to));
            }
        }
        let events = declared.events.iter().map(|&(cell, value)| (cell, Some(value)));
        let enables = |event| {
            let from_here = declared.enabling.iter().filter(|((c, v), _)| event == (*c, Some(*v)));
            from_here.map(|it| it.1).collect()
        };
        let orders = [cells_above, values_above];
        Ok(Ocds::new(orders, events.collect(), declared.initial.clone(), enables))
    }

    /// `self ⇒ to`, and the total states of `self`, of which the first is empty.
    ///
    /// The cell of total state `s` and cell `c` is `s * to.cell_count() + c`. The values are the
    /// cells of `self` and then the values of `to`.
    pub fn arrow(&self, to: &Ocds) -> Result<(Ocds, Vec<Bits>), TooLarge> {
        let (width, asks) = (to.cell_count(), self.cell_count());
        let totals = self.total_states(Ocds::LIMIT / to.events.len().max(1))?;
        let cell = |state: usize, cell: u32| (state * width) as u32 + cell;
        let mut events = Vec::new();
        for (s, state) in totals.iter().enumerate() {
            for asked in self.enabled(state).members() {
                events.extend((0..width as u32).map(|c| (cell(s, c), Some(asked as u32))));
            }
            let given = |&(c, v): &Filling| (cell(s, c), v.map(|v| v + asks as u32));
            events.extend(to.events.iter().map(given));
            if events.len().max(asks + to.values_above.len()) > Ocds::LIMIT {
                return Err(TooLarge);
            }
        }
        let (cells, values) = (totals.len() * width, asks + to.values_above.len());
        let cell_is_below = |a: usize, b: usize| {
            to.cell_is_below(a % width, b % width)
                && totals[a / width].is_subset(&totals[b / width])
        };
        let value_is_below = |a: usize, b: usize| match (a.checked_sub(asks), b.checked_sub(asks)) {
            (None, None) => self.cell_is_below(b, a),
            (Some(a), Some(b)) => to.value_is_below(a, b),
            _ => false,
        };
        let order = |n, is_below: &dyn Fn(usize, usize) -> bool| {
            (0..n).map(|a| Bits::of(n, |b| is_below(a, b))).collect()
        };
        let enables = |(from, value): Filling| {
            let (s, c) = (from as usize / width, from % width as u32);
            match value.map(|value| (value, value.checked_sub(asks as u32))) {
                None => Vec::new(),
                Some((asked, None)) => {
                    let answers = |&t: &usize| self.is_answer(&totals[s], asked, &totals[t]);
                    (0..totals.len()).filter(answers).map(|t| cell(t, c)).collect()
                }
                Some((_, given)) => {
                    let event = to.event((c, given)).expect("it was made from this event");
                    to.enables[event].iter().map(|&d| cell(s, d)).collect()
                }
            }
        };
        let orders = [order(cells, &cell_is_below), order(values, &value_is_below)];
        Ok((Ocds::new(orders, events, to.initial.clone(), enables), totals))
    }

    /// Whether `after` is `before` with more values in `cell`.
    fn is_answer(&self, before: &Bits, cell: u32, after: &Bits) -> bool {
        let added = self.events_at(cell).filter(|&event| after.has(event));
        before != after
            && before.is_subset(after)
            && *after == added.fold(before.clone(), |state, event| self.with(&state, event))
    }

    fn total_states(&self, limit: usize) -> Result<Vec<Bits>, TooLarge> {
        let mut states = vec![self.empty()];
        let mut seen = FxHashSet::from_iter([self.empty()]);
        let mut done = 0;
        while let Some(state) = states.get(done).cloned() {
            let values =
                self.next_events(&state).into_iter().filter(|&it| self.events[it].1.is_some());
            let larger = values.map(|event| self.with(&state, event));
            states.extend(larger.filter(|it| seen.insert(it.clone())));
            if states.len() > limit {
                return Err(TooLarge);
            }
            done += 1;
        }
        Ok(states)
    }

    /// How many cells it has.
    pub fn cell_count(&self) -> usize {
        self.cells_above.len()
    }

    /// How many values it has.
    pub fn value_count(&self) -> usize {
        self.values_above.len()
    }

    /// The order on cells.
    pub fn cell_is_below(&self, low: usize, high: usize) -> bool {
        self.cells_above[low].has(high)
    }

    /// The order on values.
    pub fn value_is_below(&self, low: usize, high: usize) -> bool {
        self.values_above[low].has(high)
    }

    /// The order on events.
    pub fn event_is_below(&self, low: usize, high: usize) -> bool {
        self.events_above[low].has(high)
    }

    /// All events, failures included.
    pub fn events(&self) -> &[Filling] {
        &self.events
    }

    /// The number of an event, if it is one.
    pub fn event(&self, filling: Filling) -> Option<usize> {
        self.events.binary_search(&filling).ok()
    }

    /// The events that fill `cell`. The first is its failure.
    pub fn events_at(&self, cell: u32) -> Range<usize> {
        self.events.partition_point(|it| it.0 < cell)
            ..self.events.partition_point(|it| it.0 <= cell)
    }

    /// The initial cells.
    pub fn initial(&self) -> &[u32] {
        &self.initial
    }

    /// The cells that `event` enables.
    pub fn enables(&self, event: usize) -> &[u32] {
        &self.enables[event]
    }
}
