//! Products, lifting and function spaces of structures, as explicit tables with the paper's labels.

use std::cmp::Reverse;

use rustc_hash::FxHashSet;

use super::labels;
use crate::core::{Bits, Ocds, Structure, TooLarge};

/// The structure of the type `o`.
pub fn answer() -> Structure {
    Structure { cells: vec!["c".to_owned()], initial: vec![0], ..Structure::default() }
}

/// Adds `factor` to the disjoint union `product`, as the part with this number.
pub fn add_factor(product: &mut Structure, factor: &Structure, part: usize) {
    let (cells, values) = (product.cells.len() as u32, product.values.len() as u32);
    let tag = |label: &String| labels::tagged(label, part);
    let shift = |by: (u32, u32)| move |&(a, b): &(u32, u32)| (a + by.0, b + by.1);
    let event = shift((cells, values));
    product.cells.extend(factor.cells.iter().map(tag));
    product.values.extend(factor.values.iter().map(tag));
    (product.cell_order).extend(factor.cell_order.iter().map(shift((cells, cells))));
    (product.value_order).extend(factor.value_order.iter().map(shift((values, values))));
    product.events.extend(factor.events.iter().map(event));
    (product.initial).extend(factor.initial.iter().map(|cell| cell + cells));
    (product.enabling).extend(factor.enabling.iter().map(|(e, to)| (event(e), to + cells)));
}

/// Adds an initial cell below all others, which no value fills.
pub fn lift(mut structure: Structure) -> Structure {
    let taken: FxHashSet<_> = structure.cells.iter().collect();
    let mut label = "bottom".to_owned();
    while taken.contains(&label) {
        label.push('\'');
    }
    let bottom = structure.cells.len() as u32;
    let raised: FxHashSet<_> = structure.cell_order.iter().map(|it| it.1).collect();
    let least = (0..bottom).filter(|cell| !raised.contains(cell));
    (structure.cell_order).extend(least.map(|cell| (bottom, cell)));
    structure.cells.push(label);
    structure.initial.push(bottom);
    structure
}

/// `from => to`, given each with its meaning.
pub fn arrow(from: (&Structure, &Ocds), to: (&Structure, &Ocds)) -> Result<Structure, TooLarge> {
    let (ocds, totals) = from.1.arrow(to.1)?;
    let cells = totals.iter().flat_map(|state| {
        let least = least_labels(from, state);
        (to.0.cells.iter()).map(move |cell| labels::function_cell(least.clone(), cell))
    });
    let questions = from.0.cells.iter().map(|cell| labels::tagged(cell, 1));
    let results = to.0.values.iter().map(|value| labels::tagged(value, 2));
    let events = ocds.events().iter().enumerate();
    let events = events.filter_map(|(number, &(cell, value))| Some((number, (cell, value?))));
    let enabled = |(number, event)| ocds.enables(number).iter().map(move |&cell| (event, cell));
    Ok(Structure {
        name: String::new(),
        cells: cells.collect(),
        values: questions.chain(results).collect(),
        cell_order: covers(ocds.cell_count(), |a, b| ocds.cell_is_below(a, b)),
        value_order: covers(ocds.value_count(), |a, b| ocds.value_is_below(a, b)),
        events: events.clone().map(|it| it.1).collect(),
        initial: ocds.initial().to_vec(),
        enabling: events.flat_map(enabled).collect(),
    })
}

/// The label of each least event of `state`.
fn least_labels((names, ocds): (&Structure, &Ocds), state: &Bits) -> Vec<String> {
    let label = |&event: &usize| {
        let (cell, value) = ocds.events()[event];
        let value = value.map(|it| &*names.values[it as usize]);
        labels::event(&names.cells[cell as usize], value)
    };
    ocds.least_events(state).iter().map(label).collect()
}

/// The pairs of a partial order on `0..count` with nothing between them.
fn covers(count: usize, is_below: impl Fn(usize, usize) -> bool) -> Vec<(u32, u32)> {
    let above = (0..count).map(|low| Bits::of(count, |high| is_below(low, high)));
    let above: Vec<_> = above.collect();
    let mut ascending: Vec<_> = (0..count).collect();
    ascending.sort_by_cached_key(|&it| Reverse(above[it].members().count()));
    let mut pairs = Vec::new();
    for low in 0..count {
        let mut reached = Bits::empty(count);
        for &high in &ascending {
            if high != low && above[low].has(high) && !reached.has(high) {
                pairs.push((low as u32, high as u32));
                reached = reached.union(&above[high]);
            }
        }
    }
    pairs
}
