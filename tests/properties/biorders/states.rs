//! Proofs and states by the paper's definitions. Only the tables of a structure are taken from `certify`.

use std::collections::BTreeSet;

use certify::core::Ocds;

pub type Set = BTreeSet<usize>;

fn cell_of(ocds: &Ocds, event: usize) -> u32 {
    ocds.events()[event].0
}

pub fn failure(ocds: &Ocds, cell: u32) -> usize {
    ocds.event((cell, None)).unwrap()
}

/// The cells at which a chain of 0, 1, 2, … events of `set` arrives.
fn arrivals(ocds: &Ocds, set: &Set) -> Vec<BTreeSet<u32>> {
    let mut layers = vec![BTreeSet::from_iter(ocds.initial().iter().copied())];
    while let Some(last) = layers.last().filter(|cells| !cells.is_empty()) {
        let events = set.iter().filter(|&&it| last.contains(&cell_of(ocds, it)));
        layers.push(events.flat_map(|&it| ocds.enables(it)).copied().collect());
    }
    layers
}

pub fn enabled(ocds: &Ocds, set: &Set) -> BTreeSet<u32> {
    arrivals(ocds, set).into_iter().flatten().collect()
}

/// The length of a shortest proof of `event` in `set`.
pub fn proof_length(ocds: &Ocds, set: &Set, event: usize) -> Option<usize> {
    let ends = || set.iter().filter(|&&it| ocds.event_is_below(it, event));
    (arrivals(ocds, set).iter())
        .position(|cells| ends().any(|&it| cells.contains(&cell_of(ocds, it))))
}

pub fn above(ocds: &Ocds, event: usize) -> impl Iterator<Item = usize> {
    (0..ocds.events().len()).filter(move |&it| ocds.event_is_below(event, it))
}

pub fn is_state(ocds: &Ocds, set: &Set) -> bool {
    set.iter().all(|&event| {
        above(ocds, event).all(|it| set.contains(&it)) && proof_length(ocds, set, event).is_some()
    })
}

pub fn is_total(ocds: &Ocds, set: &Set) -> bool {
    set.iter().all(|&it| ocds.events()[it].1.is_some())
}

pub fn is_complete(ocds: &Ocds, set: &Set) -> bool {
    (enabled(ocds, set).iter()).all(|&cell| set.iter().any(|&it| cell_of(ocds, it) == cell))
}

pub fn is_stably_below(ocds: &Ocds, lower: &Set, upper: &Set) -> bool {
    let fails = |&event: &usize| lower.contains(&failure(ocds, cell_of(ocds, event)));
    upper.is_subset(lower) && lower.difference(upper).all(fails)
}

/// Every state. Each event is decided after those below it and those that could prove it.
pub fn all(ocds: &Ocds) -> Vec<Set> {
    let cells_below =
        |cell| (0..ocds.cell_count()).filter(|&it| ocds.cell_is_below(it, cell)).count();
    let mut events: Vec<_> = (0..ocds.events().len()).collect();
    events.sort_by_key(|&event| {
        let below = (0..ocds.events().len()).filter(|&it| ocds.event_is_below(it, event));
        (cells_below(cell_of(ocds, event) as usize), below.count())
    });
    let mut sets = vec![Set::new()];
    for event in events {
        let open = sets.iter().filter(|set| !set.contains(&event));
        let open = open.filter(|set| enabled(ocds, set).contains(&cell_of(ocds, event)));
        let larger = open.map(|set| set.iter().copied().chain(above(ocds, event)).collect());
        sets.extend(larger.collect::<Vec<Set>>());
    }
    sets
}
