//! A sequential algorithm, by its least events and its Kahn–Plotkin indices.

use indexmap::IndexMap;
use serde::Serialize;

use super::{Reader, aligned, shortened, under};
use crate::certificate::{self, DenotationId};
use crate::core::{Model, Testing};
use crate::pictures::{Flow, Graph, Line, Node, Shape};
use crate::syntax::Printer;

#[derive(Serialize)]
pub struct Algorithm {
    testing: Testing,
    /// A term for the table, if the query names one.
    #[serde(skip_serializing_if = "Option::is_none")]
    term: Option<String>,
    /// The least events.
    events: Vec<String>,
    /// The cells that the algorithm reaches, each after a cell that enables it where there is one.
    cells: Vec<Cell>,
}

#[derive(Serialize)]
struct Cell {
    cell: String,
    fails: bool,
    indices: Vec<Index>,
    #[serde(skip)]
    has_least_event: bool,
}

#[derive(Serialize)]
struct Index {
    value: String,
    /// Whether the event is least. Otherwise upward closure brings it from a smaller cell.
    least: bool,
    /// Positions in the list of cells.
    enables: Vec<usize>,
}

/// The cells met so far, by their numbers in the structure.
type Cells = IndexMap<u32, Cell>;

impl Reader<'_> {
    pub(super) fn algorithm(&mut self, algorithm: &certificate::Algorithm) -> Algorithm {
        let (model, state) = (self.model(algorithm.denotation), self.state(algorithm.denotation));
        let depths = model.ocds.depths(&state);
        let asking = algorithm.indices.iter();
        let asking = asking.flat_map(|(event, enabled)| std::iter::once(&event.at).chain(enabled));
        let mut cells = Cells::new();
        for states in algorithm.events.iter().map(|it| &it.at).chain(asking) {
            let number = self.cell_number(&model, states);
            cells.entry(number).or_insert_with(|| Cell {
                cell: self.cell(states),
                fails: state.has(model.ocds.events_at(number).start),
                indices: Vec::new(),
                has_least_event: false,
            });
        }
        cells.sort_by_cached_key(|&number, _| (depths[number as usize], number));
        let least = algorithm.events.iter().map(|it| self.event_number(&model, it));
        let mut least: Vec<_> = least.zip(&algorithm.events).collect();
        least.sort_by_key(|it| it.0.map(|at| (cells.get_index_of(&model.ocds.events()[at].0), at)));
        for event in &algorithm.events {
            let place = self.place(&model, &cells, &event.at);
            cells[place].has_least_event = true;
        }
        for (event, enabled) in &algorithm.indices {
            let number = self.event_number(&model, event);
            let index = Index {
                value: self.value(event),
                least: least.iter().any(|it| it.0 == number),
                enables: enabled.iter().map(|it| self.place(&model, &cells, it)).collect(),
            };
            let place = self.place(&model, &cells, &event.at);
            cells[place].indices.push(index);
        }
        Algorithm {
            testing: self.testing(algorithm.denotation),
            term: algorithm.table.as_ref().map(|it| self.printer.term(it.term)),
            events: least.iter().map(|it| self.event(it.1)).collect(),
            cells: cells.into_values().collect(),
        }
    }

    fn place(&mut self, model: &Model, cells: &Cells, states: &[DenotationId]) -> usize {
        let place = cells.get_index_of(&self.cell_number(model, states));
        place.expect("every cell was listed first")
    }
}

impl Cell {
    fn title(&self) -> &str {
        match &*self.cell {
            "" => "the initial cell",
            written => written,
        }
    }
}

impl Algorithm {
    pub fn lines(&self) -> Vec<String> {
        let under = under(self.testing);
        let mut lines = vec![match self.events.len() {
            0 => format!("{under} the algorithm has no event."),
            1 => format!("{under} the algorithm has one least event:"),
            count => format!("{under} the algorithm has {count} least events:"),
        }];
        lines.extend(shortened(self.events.clone()));
        let asking = self.cells.iter().filter(|cell| !cell.indices.is_empty());
        let rows = asking.map(|cell| {
            let values: Vec<_> = cell.indices.iter().map(|it| &*it.value).collect();
            [cell.title().to_owned(), values.join(";  ")]
        });
        let rows: Vec<_> = rows.collect();
        if !rows.is_empty() {
            lines.push("Its Kahn–Plotkin indices at each cell:".to_owned());
            lines.extend(shortened(aligned(&rows)));
        }
        lines.extend(self.term.iter().map(|it| format!("The table is  {it}")));
        lines
    }

    /// The cells that indices lead to from those with a least event, each with whether one enables it.
    ///
    /// The others are reached only by asking again, and hold nothing new.
    fn drawn_cells(&self) -> IndexMap<usize, bool> {
        let roots = (0..self.cells.len()).filter(|&it| self.cells[it].has_least_event);
        let mut drawn: IndexMap<_, _> = roots.map(|place| (place, place == 0)).collect();
        let mut done = 0;
        while let Some((&place, _)) = drawn.get_index(done) {
            let enabled = self.cells[place].indices.iter().flat_map(|it| &it.enables);
            drawn.extend(enabled.map(|&next| (next, true)));
            done += 1;
        }
        drawn.sort_unstable_keys();
        drawn
    }

    /// A box for each cell, which holds the values that enable nothing. Other values have their own nodes.
    pub fn graph(&self) -> Graph {
        let drawn = self.drawn_cells();
        let boxes = drawn.keys().map(|&it| Node::new(Shape::Box, self.cells[it].title()));
        let (mut nodes, mut edges): (Vec<_>, _) = (boxes.collect(), Vec::new());
        for (node, (&place, &is_enabled)) in drawn.iter().enumerate() {
            let (cell, lines) = (&self.cells[place], &mut nodes[node].lines);
            lines.extend((!is_enabled).then(|| Line::Inherited("(after asking again)".into())));
            lines.extend(cell.fails.then(|| match cell.has_least_event {
                true => Line::Failure("fails".to_owned()),
                false => Line::Inherited("fails".to_owned()),
            }));
            for index in &cell.indices {
                let line = match index.least {
                    true => Line::Value(index.value.clone()),
                    false => Line::Inherited(index.value.clone()),
                };
                if index.enables.is_empty() {
                    nodes[node].lines.push(line);
                    continue;
                }
                let enabled = index.enables.iter().filter_map(|it| drawn.get_index_of(it));
                edges.push((node, nodes.len()));
                edges.extend(enabled.map(|next| (nodes.len(), next)));
                nodes.push(Node { shape: Shape::Pill, lines: vec![line], meaning: None });
            }
        }
        if nodes.is_empty() {
            nodes.push(Node::new(Shape::Box, "no event"));
        }
        Graph {
            caption: format!(
                "{} testing; grey events follow by upward closure",
                Printer::testing(self.testing)
            ),
            flow: Flow::Downwards,
            nodes,
            edges,
        }
    }
}
