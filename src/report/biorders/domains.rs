//! The elements of a type, and the Hasse diagrams of its two orders.

use serde::Serialize;

use super::{MOST_LINES, Reader, aligned};
use crate::certificate::DomainId;
use crate::pictures::{Flow, Graph, Node, Shape};

/// In a larger diagram the nodes are numbers, and a key gives their terms.
const MOST_LABELLED: usize = 24;

#[derive(Serialize)]
pub struct Domain {
    size: usize,
    elements: Vec<String>,
    /// Covers, as positions in `elements` with the lower first.
    extensional: Vec<(u32, u32)>,
    stable: Vec<(u32, u32)>,
}

impl Reader<'_> {
    pub(super) fn domain(
        &mut self,
        domain: DomainId,
        extensional: &[(u32, u32)],
        stable: &[(u32, u32)],
    ) -> Domain {
        let elements = self.terms(&self.certificate().domains[domain.index()].elements);
        Domain {
            size: elements.len(),
            elements,
            extensional: extensional.to_vec(),
            stable: stable.to_vec(),
        }
    }
}

impl Domain {
    pub fn lines(&self) -> Vec<String> {
        let above = |covers: &[(u32, u32)], element: usize| {
            let covers = covers.iter().filter(|it| it.0 as usize == element);
            let mut above: Vec<_> = covers.map(|it| it.1).collect();
            above.sort_unstable();
            above.iter().map(u32::to_string).collect::<Vec<_>>().join(" ")
        };
        let row = |(number, term): (usize, &String)| {
            let [extensional, stable] =
                [&self.extensional, &self.stable].map(|it| above(it, number));
            [number.to_string(), extensional, stable, term.clone()]
        };
        let mut rows = vec![["", "extensional", "stable", "term"].map(String::from)];
        rows.extend(self.elements.iter().enumerate().take(MOST_LINES - 1).map(row));
        let (size, more) = (self.size, self.size + 1 - rows.len());
        let mut lines = vec![format!(
            "{size} elements under may testing, each with those just above it in the two orders:"
        )];
        lines.extend(aligned(&rows).iter().map(|line| format!("  {line}")));
        lines.extend((more > 0).then(|| format!("  … and {more} more, which `--json` lists")));
        lines
    }

    pub fn diagrams(&self) -> [Graph; 2] {
        let node = |(number, term): (usize, &String)| match self.size {
            ..=MOST_LABELLED => Node::new(Shape::Box, term),
            _ => Node { meaning: Some(term.clone()), ..Node::new(Shape::Box, &number.to_string()) },
        };
        let orders = [("extensional", &self.extensional), ("stable", &self.stable)];
        orders.map(|(order, covers)| Graph {
            caption: format!("{order} order"),
            flow: Flow::Upwards,
            nodes: self.elements.iter().enumerate().map(node).collect(),
            edges: (covers.iter().map(|&(low, high)| (low as usize, high as usize))).collect(),
        })
    }
}
