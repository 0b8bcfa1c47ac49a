//! The states of a finite structure, and their two orders.

use rustc_hash::FxHashMap;

use super::{Bits, Filling, Ocds};
use crate::core::Property;

impl Ocds {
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
