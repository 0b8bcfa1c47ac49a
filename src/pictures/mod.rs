//! Draws acyclic graphs as SVG and as DOT.

mod dot;
mod files;
mod layout;
mod svg;

pub use files::write_all;
use unicode_width::UnicodeWidthStr;

use crate::syntax::printable;

/// Text is wrapped at this many columns.
const COLUMNS: usize = 44;
/// A longer text ends in `…`.
const MOST_ROWS: usize = 8;

/// Graphs that stand side by side in one file.
pub struct Picture {
    /// The name of the query, from which the names of the files are made.
    pub name: String,
    pub title: String,
    pub graphs: Vec<Graph>,
}

pub struct Graph {
    pub caption: String,
    pub flow: Flow,
    pub nodes: Vec<Node>,
    /// Positions in `nodes`. They form no cycle.
    pub edges: Vec<(usize, usize)>,
}

/// Which way the edges go.
#[derive(Clone, Copy, PartialEq)]
pub enum Flow {
    /// Plain lines, as in a Hasse diagram.
    Upwards,
    /// Arrows.
    Downwards,
}

pub struct Node {
    pub shape: Shape,
    pub lines: Vec<Line>,
    /// What a node that shows only a number stands for.
    pub meaning: Option<String>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Shape {
    Box,
    Pill,
}

/// Text, by the part that it plays.
pub enum Line {
    Title(String),
    Value(String),
    Inherited(String),
    Failure(String),
}

impl Line {
    fn text_and_colour(&self) -> (&str, &'static str) {
        match self {
            Line::Title(text) => (text, "#1f2328"),
            Line::Value(text) => (text, "#0550ae"),
            Line::Inherited(text) => (text, "#818b98"),
            Line::Failure(text) => (text, "#cf222e"),
        }
    }
}

impl Shape {
    fn fill_and_stroke(self) -> (&'static str, &'static str) {
        match self {
            Shape::Box => ("#f6f8fa", "#59636e"),
            Shape::Pill => ("#ddf4ff", "#54aeff"),
        }
    }
}

impl Node {
    pub fn new(shape: Shape, title: &str) -> Node {
        Node { shape, lines: vec![Line::Title(title.to_owned())], meaning: None }
    }

    /// The wrapped text, with the colour of each row.
    fn rows(&self) -> Vec<(String, &'static str)> {
        let lines = self.lines.iter().map(Line::text_and_colour);
        let rows = |(text, colour)| wrap(text, COLUMNS).into_iter().map(move |it| (it, colour));
        lines.flat_map(rows).collect()
    }
}

/// Breaks `text` between words. Characters that could not be shown are escaped.
fn wrap(text: &str, columns: usize) -> Vec<String> {
    let mut rows: Vec<String> = Vec::new();
    for word in printable(text).split(' ') {
        let is_full = rows.len() == MOST_ROWS;
        match rows.last_mut() {
            Some(row) if row.width() + 1 + word.width() <= columns => row.extend([" ", word]),
            Some(row) if is_full => {
                row.push_str(" …");
                break;
            }
            _ => rows.push(word.to_owned()),
        }
    }
    rows
}

/// `text` as it stands in XML, and in the HTML-like labels of DOT.
fn escape(text: &str) -> String {
    let entities = [("&", "&amp;"), ("<", "&lt;"), (">", "&gt;"), ("\"", "&quot;")];
    let replace = |text: String, (plain, entity)| text.replace::<&str>(plain, entity);
    entities.into_iter().fold(text.to_owned(), replace)
}
