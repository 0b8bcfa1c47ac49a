//! Where tables and cells are written, for errors that only running the program reveals.

use super::ast::{Statement, Tree};
use crate::source::Span;

#[derive(Debug, Default)]
pub struct Places {
    /// The name of each table.
    pub tables: Vec<Span>,
    /// The name of each claim, and the terms of an `event` in the order written.
    pub claims: Vec<(Span, Vec<Span>)>,
}

impl Places {
    pub fn of(tree: &Tree) -> Places {
        let terms = |statement: &Statement| {
            let Statement::Event { term, cell, asks } = statement else {
                return Vec::new();
            };
            let asked = asks.iter().flat_map(|question| &question.cell.entries);
            let states = cell.entries.iter().chain(asked).flatten();
            let all = std::iter::once(term).chain(states);
            all.map(|&it| tree.span(it)).collect()
        };
        let claims = tree.claims.iter();
        Places {
            tables: tree.tables.iter().map(|table| table.name.span).collect(),
            claims: (claims.map(|it| (it.name.span, terms(&it.statement)))).collect(),
        }
    }
}
