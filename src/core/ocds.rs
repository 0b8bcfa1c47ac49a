//! Finite ordered concrete data structures, as explicit tables. A set of events is a [`Bits`].

use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};
use serde::{Deserialize, Serialize};

use super::{Bits, Property};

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
    events: Vec<Filling>,
    events_above: Vec<Bits>,
    initial: Vec<u32>,
    enables: Vec<Vec<u32>>,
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

    /// The empty state.
    pub fn empty(&self) -> Bits {
        Bits::empty(self.events.len())
    }

    /// `set + event`.
    pub fn with(&self, set: &Bits, event: usize) -> Bits {
        set.union(&self.events_above[event])
    }

    /// `set + (cell, •)`.
    pub fn failing(&self, set: &Bits, cell: u32) -> Bits {
        self.with(set, self.events_at(cell).start)
    }

    /// For each enabled cell, how many events of `set` it takes to enable it.
    pub fn depths(&self, set: &Bits) -> Vec<Option<usize>> {
        let mut depths = vec![None; self.cell_count()];
        let mut queue: Vec<_> = self.initial.iter().map(|&cell| (cell, 0)).collect();
        let mut done = 0;
        while let Some(&(cell, depth)) = queue.get(done) {
            done += 1;
            if depths[cell as usize].is_none() {
                depths[cell as usize] = Some(depth);
                for event in self.events_at(cell).filter(|&it| set.has(it)) {
                    queue.extend(self.enables[event].iter().map(|&next| (next, depth + 1)));
                }
            }
        }
        depths
    }

    /// The cells that `set` enables.
    pub fn enabled(&self, set: &Bits) -> Bits {
        let depths = self.depths(set);
        Bits::of(depths.len(), |cell| depths[cell].is_some())
    }

    /// The events outside `set` at the cells that it enables.
    pub fn next_events(&self, set: &Bits) -> Vec<usize> {
        let enabled = self.enabled(set);
        let events = enabled.members().flat_map(|cell| self.events_at(cell as u32));
        events.filter(|&it| !set.has(it)).collect()
    }

    /// Whether `set` is closed upwards and proves each of its events.
    pub fn is_state(&self, set: &Bits) -> bool {
        let enabled = self.enabled(set);
        let proved = set.members().filter(|&it| enabled.has(self.events[it].0 as usize));
        *set == proved.fold(self.empty(), |closure, event| self.with(&closure, event))
    }

    /// Whether no cell is filled with •.
    pub fn is_total(&self, set: &Bits) -> bool {
        set.members().all(|it| self.events[it].1.is_some())
    }

    /// Whether `set` has an event at `cell`.
    pub fn fills(&self, set: &Bits, cell: u32) -> bool {
        self.events_at(cell).any(|it| set.has(it))
    }

    /// Whether every enabled cell is filled.
    pub fn is_complete(&self, set: &Bits) -> bool {
        self.enabled(set).members().all(|cell| self.fills(set, cell as u32))
    }

    /// Whether `set` fills `cell` with •.
    pub fn fails(&self, set: &Bits, cell: u32) -> bool {
        set.has(self.events_at(cell).start)
    }

    /// The stable order on states.
    pub fn is_stably_below(&self, low: &Bits, high: &Bits) -> bool {
        high.is_subset(low)
            && low.members().all(|it| high.has(it) || self.fails(low, self.events[it].0))
    }

    /// The set of these events, if they are events.
    pub fn set(&self, events: &[Filling]) -> Option<Bits> {
        let mut set = self.empty();
        for &event in events {
            set.insert(self.event(event)?);
        }
        Some(set)
    }

    /// Whether `events` are a state with `property`, or `None` if one of them is no event.
    pub fn has_property(&self, events: &[Filling], property: &Property) -> Option<bool> {
        let set = self.set(events)?;
        let has_property = match property {
            Property::State => true,
            Property::Total => self.is_total(&set),
            Property::Complete => self.is_complete(&set),
            Property::Below(other) => {
                let other = self.set(other)?;
                self.is_state(&other) && self.is_stably_below(&set, &other)
            }
        };
        Some(has_property && self.is_state(&set))
    }

    /// The events of `set` with no other below them.
    pub fn least_events(&self, set: &Bits) -> Vec<usize> {
        let is_least =
            |&high: &usize| !set.members().any(|it| it != high && self.event_is_below(it, high));
        set.members().filter(is_least).collect()
    }

    /// The length of the shortest proofs of `goal` in `set`, and the last event of one.
    pub fn nearest_below(&self, set: &Bits, goal: usize) -> Option<(usize, usize)> {
        let depths = self.depths(set);
        let below = set.members().filter(|&it| self.event_is_below(it, goal));
        below.filter_map(|it| Some((depths[self.events[it].0 as usize]?, it))).min()
    }

    /// The covers of the extensional and of the stable order on `states`, which are all the states.
    pub fn covers(&self, states: &[&Bits]) -> [Vec<(u32, u32)>; 2] {
        let positions: FxHashMap<&Bits, u32> = states.iter().copied().zip(0..).collect();
        let least_extensions = |state, events: &[usize]| {
            let larger: Vec<Bits> = events.iter().map(|&it| self.with(state, it)).collect();
            let least = larger
                .iter()
                .filter(|&high| !larger.iter().any(|it| it != high && it.is_subset(high)));
            least.map(|it| positions[it]).collect::<Vec<_>>()
        };
        let (mut extensional, mut stable) = (Vec::new(), Vec::new());
        for (state, at) in states.iter().zip(0..) {
            let mut next = self.next_events(state);
            extensional.extend(least_extensions(state, &next).into_iter().map(|it| (at, it)));
            next.retain(|&it| self.events[it].1.is_none());
            stable.extend(least_extensions(state, &next).into_iter().map(|it| (it, at)));
        }
        [extensional, stable]
    }
}
