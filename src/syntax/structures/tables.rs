//! Numbers the cells and values of a structure that is written out, and words its faults.

use indexmap::IndexSet;

use super::ast::{Event, Listing};
use crate::core::{Filling, Ocds, Structure, StructureFault};
use crate::source::{Diagnostic, Span};
use crate::syntax::ast::Name;

pub type Elaborated<T> = Result<T, Diagnostic>;

#[derive(Default)]
pub struct Labels {
    cells: IndexSet<String>,
    values: IndexSet<String>,
}

pub fn too_large(span: Span) -> Diagnostic {
    let limit = Ocds::LIMIT;
    span.error(format!("this structure is past the limit of {limit} events"))
}

/// The structure that `listing` spells out. Its orders and enablings are yet to be checked.
pub fn tabulate(listing: &Listing, span: Span) -> Elaborated<Structure> {
    let mut labels = Labels::default();
    let cell_order = declare(&listing.cells, &mut labels.cells);
    let value_order = declare(&listing.values, &mut labels.values);
    let mut events = IndexSet::new();
    for [cells, values] in &listing.fillings {
        for (cell, value) in (cells.iter()).flat_map(|c| values.iter().map(move |v| (c, v))) {
            events.insert((labels.cell(cell)?, labels.value(value)?));
            if events.len() > Ocds::LIMIT {
                return Err(too_large(span));
            }
        }
    }
    let enabling = listing.enabling.iter().map(|(event, enabled)| {
        let (cell, Some(value)) = labels.filling(event)? else {
            return Err(event.span.error("a failure enables nothing"));
        };
        if !events.contains(&(cell, value)) {
            return Err(no_event(event));
        }
        Ok(((cell, value), labels.cell(enabled)?))
    });
    let initial = listing.initial.iter().map(|cell| labels.cell(cell));
    Ok(Structure {
        name: String::new(),
        initial: initial.collect::<Elaborated<_>>()?,
        enabling: enabling.collect::<Elaborated<_>>()?,
        cells: labels.cells.into_iter().collect(),
        values: labels.values.into_iter().collect(),
        cell_order,
        value_order,
        events: events.into_iter().collect(),
    })
}

/// Numbers the members of `chains`, and returns the pairs that they put in order.
fn declare(chains: &[Vec<Name>], labels: &mut IndexSet<String>) -> Vec<(u32, u32)> {
    let mut order = Vec::new();
    for chain in chains {
        let number = |name: &Name| labels.insert_full(name.text.clone()).0 as u32;
        let chain: Vec<_> = chain.iter().map(number).collect();
        order.extend(chain.windows(2).map(|pair| (pair[0], pair[1])));
    }
    order
}

pub fn no_event(event: &Event) -> Diagnostic {
    let error = (event.span).error(format!("`{}` is not an event", event.text()));
    error.label("this value cannot fill this cell")
}

impl Labels {
    pub fn of(structure: &Structure) -> Labels {
        let [cells, values] =
            [&structure.cells, &structure.values].map(|it| it.iter().cloned().collect());
        Labels { cells, values }
    }

    fn cell(&self, name: &Name) -> Elaborated<u32> {
        position("cell", &self.cells, name)
    }

    fn value(&self, name: &Name) -> Elaborated<u32> {
        position("value", &self.values, name)
    }

    pub fn filling(&self, event: &Event) -> Elaborated<Filling> {
        let value = event.value.as_ref().map(|value| self.value(value));
        Ok((self.cell(&event.cell)?, value.transpose()?))
    }
}

fn position(kind: &str, labels: &IndexSet<String>, name: &Name) -> Elaborated<u32> {
    const SHOWN: usize = 8;
    let found = labels.get_index_of(&name.text).map(|it| it as u32);
    found.ok_or_else(|| {
        let error = (name.span).error(format!("the structure has no {kind} `{}`", name.text));
        let shown: Vec<_> = labels.iter().take(SHOWN).map(|it| format!("`{it}`")).collect();
        let error = match labels.len() {
            0 => error,
            1..=SHOWN => error.help(format!("its {kind}s are {}", shown.join(", "))),
            _ => error.help(format!("its {kind}s include {}", shown.join(", "))),
        };
        error.suggest(&name.text, labels.iter().map(String::as_str))
    })
}

/// The error for `fault`. It points into `listing`, if the structure was written out.
pub fn explain(
    fault: StructureFault,
    structure: &Structure,
    span: Span,
    listing: Option<&Listing>,
) -> Diagnostic {
    let cycle = |kind, labels: &[String], [a, b]: [u32; 2]| {
        let (a, b) = (&labels[a as usize], &labels[b as usize]);
        span.error(format!("the {kind} `{a}` and `{b}` are each below the other"))
    };
    match fault {
        StructureFault::TooLarge => too_large(span),
        StructureFault::Dangling => span.error(format!("this is no structure: {fault}")),
        StructureFault::CellCycle(a, b) => cycle("cells", &structure.cells, [a, b]),
        StructureFault::ValueCycle(a, b) => cycle("values", &structure.values, [a, b]),
        StructureFault::Enabling(event @ (from, value), to) => {
            let place = structure.enabling.iter().position(|&it| it == (event, to));
            let written = listing.zip(place).map(|(it, place)| &it.enabling[place]);
            let span = written.map_or(span, |(event, cell)| event.span.to(cell.span));
            let [from, to] = [from, to].map(|cell| &structure.cells[cell as usize]);
            let value = &structure.values[value as usize];
            let error = span.error(format!(
                "`({from}, {value})` enables `{to}`, but `{from} < {to}` does not hold"
            ));
            error.help("an event can enable only cells strictly above its own")
        }
    }
}
