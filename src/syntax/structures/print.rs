//! Structures and claims about them as `.lnd` text that can be pasted back.

use std::borrow::Cow;

use indexmap::IndexMap;

use super::labels;
use crate::core::{Filling, Property, Structure};
use crate::syntax::Printer;
use crate::syntax::ast::{MAIN, Tree};
use crate::syntax::parser::Parser;

/// A label from a certificate, in quotation marks unless it reads back as itself.
fn label(text: &str) -> Cow<'_, str> {
    let mut tree = Tree::default();
    match Parser::new(&mut tree, MAIN, text).and_then(|(mut parser, _)| Ok(parser.label()?)) {
        Ok(read) if read.text == text => text.into(),
        _ => format!("{text:?}").into(),
    }
}

fn list(labels: &[String], numbers: impl Iterator<Item = u32>) -> String {
    let labels = numbers.map(|number| label(&labels[number as usize]));
    labels.collect::<Vec<_>>().join(", ")
}

/// All the labels first, since the order in which they appear numbers them.
fn ordered(word: &str, labels: &[String], order: &[(u32, u32)]) -> Vec<String> {
    let pair = |&(low, high): &(u32, u32)| {
        let [low, high] = [low, high].map(|it| label(&labels[it as usize]));
        format!("{low} < {high}")
    };
    let pairs = order.iter().map(pair).collect::<Vec<_>>().join(", ");
    let lists = [list(labels, 0..labels.len() as u32), pairs].into_iter();
    (lists.filter(|it| !it.is_empty()).map(|it| format!("{word} {it}"))).collect()
}

fn grouped<K: std::hash::Hash + Eq + Copy>(pairs: &[(K, u32)]) -> IndexMap<K, Vec<u32>> {
    let mut groups = IndexMap::<K, Vec<u32>>::new();
    for &(key, member) in pairs {
        groups.entry(key).or_default().push(member);
    }
    groups
}

impl Printer<'_> {
    pub fn structure(structure: &Structure) -> String {
        let Structure { cells, values, .. } = structure;
        let mut clauses = ordered("cells", cells, &structure.cell_order);
        clauses.extend(ordered("values", values, &structure.value_order));
        let initial = list(cells, structure.initial.iter().copied());
        clauses.extend((!initial.is_empty()).then(|| format!("initial {initial}")));
        for (cell, fillers) in grouped(&structure.events) {
            let fillers = list(values, fillers.into_iter());
            clauses.push(format!("fill {} with {fillers}", Self::cell(structure, cell)));
        }
        for ((cell, value), enabled) in grouped(&structure.enabling) {
            let event = Self::filling(structure, (cell, Some(value)));
            clauses.push(format!("{event} enables {}", list(cells, enabled.into_iter())));
        }
        let name = Self::name(&structure.name);
        format!("structure {name} :=\n  | {}", clauses.join("\n  | "))
    }

    pub fn cell(structure: &Structure, cell: u32) -> Cow<'_, str> {
        label(&structure.cells[cell as usize])
    }

    pub fn filling(structure: &Structure, (cell, value): Filling) -> String {
        let value = value.map(|it| label(&structure.values[it as usize]));
        labels::event(&Self::cell(structure, cell), value.as_deref())
    }

    pub(in crate::syntax) fn state_claim(
        &self,
        structure: u32,
        events: &[Filling],
        property: &Property,
    ) -> String {
        let structure = &self.program.structures[structure as usize];
        let braces = |events: &[Filling]| {
            let events = events.iter().map(|&event| Self::filling(structure, event));
            format!("{{{}}}", events.collect::<Vec<_>>().join(", "))
        };
        let (set, name) = (braces(events), Self::name(&structure.name));
        match property {
            Property::State => format!("state {set} in {name}"),
            Property::Total => format!("total {set} in {name}"),
            Property::Complete => format!("complete {set} in {name}"),
            Property::Below(upper) => format!("{set} below {} in {name}", braces(upper)),
        }
    }
}
