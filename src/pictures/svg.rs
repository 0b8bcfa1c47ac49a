//! A picture as a self-contained SVG file.

use unicode_width::UnicodeWidthStr;

use super::layout::{self, Layout, Point};
use super::{Flow, Graph, Node, Picture, Shape, escape, wrap};
use crate::syntax::printable;

/// The size of a character of the 13 px monospaced font.
const CHARACTER: Point = Point { x: 7.9, y: 17.0 };
const PADDING: Point = Point { x: 8.0, y: 4.0 };
const MARGIN: f64 = 24.0;
const BETWEEN_GRAPHS: f64 = 56.0;
/// Wider graphs go one under the other.
const WIDEST_PAIR: f64 = 1_400.0;
const TITLE_COLUMNS: usize = 100;
/// A longer key is left out. The tooltips of the nodes still have the terms.
const LONGEST_KEY: usize = 120;
const INK: &str = "#59636e";

#[derive(Default)]
struct Canvas {
    elements: Vec<String>,
    /// The far corner of what has been drawn.
    extent: Point,
}

pub fn draw(picture: &Picture) -> String {
    let mut canvas = Canvas::default();
    let mut top = MARGIN;
    for row in wrap(&picture.title, TITLE_COLUMNS) {
        top = canvas.paragraph(&row, Point { x: MARGIN, y: top }, " font-weight=\"bold\"");
    }
    let mut corner = Point { x: MARGIN, y: top + CHARACTER.y };
    let layouts: Vec<_> = picture.graphs.iter().map(arrange).collect();
    let width = |(graph, layout): (&Graph, &Layout)| layout.size.x.max(text_width(&graph.caption));
    let widths: Vec<_> = picture.graphs.iter().zip(&layouts).map(width).collect();
    let side_by_side = widths.iter().sum::<f64>() < WIDEST_PAIR;
    let widest = widths.iter().copied().fold(0.0, f64::max);
    for ((graph, layout), width) in picture.graphs.iter().zip(&layouts).zip(widths) {
        canvas.graph(graph, layout, corner, if side_by_side { width } else { widest });
        match side_by_side {
            true => corner.x += width + BETWEEN_GRAPHS,
            false => corner.y = canvas.extent.y + BETWEEN_GRAPHS,
        }
    }
    picture.graphs.iter().take(1).for_each(|it| canvas.key(it));
    let (width, height) = (canvas.extent.x + MARGIN, canvas.extent.y + MARGIN);
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width:.0}\" height=\"{height:.0}\" \
         viewBox=\"0 0 {width:.0} {height:.0}\" font-size=\"13\" \
         font-family=\"'DejaVu Sans Mono', Menlo, Consolas, monospace\">\n\
         <title>{}</title>\n\
         <marker id=\"arrow\" viewBox=\"0 0 8 8\" refX=\"8\" refY=\"4\" markerWidth=\"7\" \
         markerHeight=\"7\" orient=\"auto\"><path d=\"M0 0L8 4L0 8z\" fill=\"{INK}\"/></marker>\n\
         <rect width=\"100%\" height=\"100%\" fill=\"white\"/>\n{}\n</svg>\n",
        escape(&printable(&picture.title)),
        canvas.elements.join("\n")
    )
}

fn text_width(text: &str) -> f64 {
    text.width() as f64 * CHARACTER.x
}

fn size(node: &Node) -> Point {
    let rows = node.rows();
    Point {
        x: rows.iter().map(|it| text_width(&it.0)).fold(0.0, f64::max) + 2.0 * PADDING.x,
        y: rows.len() as f64 * CHARACTER.y + 2.0 * PADDING.y,
    }
}

fn arrange(graph: &Graph) -> Layout {
    let sizes: Vec<_> = graph.nodes.iter().map(size).collect();
    layout::arrange(&sizes, &graph.edges)
}

impl Canvas {
    fn cover(&mut self, x: f64, y: f64) {
        self.extent = Point { x: self.extent.x.max(x), y: self.extent.y.max(y) };
    }

    /// A row of text whose top is at `at`.
    fn text(&mut self, text: &str, at: Point, attributes: &str) {
        let (x, baseline, text) = (at.x, at.y + 13.0, escape(text));
        (self.elements)
            .push(format!("<text x=\"{x:.1}\" y=\"{baseline:.1}\"{attributes}>{text}</text>"));
    }

    /// A row of text that starts at `corner`. Returns the top of the next row.
    fn paragraph(&mut self, text: &str, corner: Point, attributes: &str) -> f64 {
        self.text(text, corner, attributes);
        self.cover(corner.x + text_width(text), corner.y + CHARACTER.y);
        corner.y + CHARACTER.y
    }

    fn graph(&mut self, graph: &Graph, layout: &Layout, corner: Point, width: f64) {
        let right = corner.x + width;
        let (middle, top) = ((corner.x + right) / 2.0, corner.y + 2.0 * CHARACTER.y);
        let style = format!(" text-anchor=\"middle\" font-style=\"italic\" fill=\"{INK}\"");
        self.text(&graph.caption, Point { x: middle, ..corner }, &style);
        let moved = |point: &Point| Point {
            x: middle - layout.size.x / 2.0 + point.x,
            y: match graph.flow {
                Flow::Downwards => top + point.y,
                Flow::Upwards => top + layout.size.y - point.y,
            },
        };
        // Where edges are many, lighter ones keep the nodes legible.
        let opacity = (12.0 / (graph.edges.len() as f64).sqrt()).clamp(0.15, 1.0);
        (self.elements)
            .push(format!("<g fill=\"none\" stroke=\"{INK}\" stroke-opacity=\"{opacity:.2}\">"));
        for (route, &(_, target)) in layout.routes.iter().zip(&graph.edges) {
            let has_arrow =
                graph.flow == Flow::Downwards && graph.nodes[target].shape == Shape::Box;
            self.edge(route.iter().map(moved), has_arrow);
        }
        self.elements.push("</g>".to_owned());
        for (node, centre) in graph.nodes.iter().zip(&layout.centres) {
            self.node(node, moved(centre));
        }
        self.cover(right, top + layout.size.y);
    }

    fn edge(&mut self, points: impl Iterator<Item = Point>, has_arrow: bool) {
        let points: Vec<_> = points.map(|it| format!("{:.1} {:.1}", it.x, it.y)).collect();
        let marker = if has_arrow { " marker-end=\"url(#arrow)\"" } else { "" };
        (self.elements).push(format!("<path d=\"M{}\"{marker}/>", points.join("L")));
    }

    fn node(&mut self, node: &Node, centre: Point) {
        let (Point { x: width, y: height }, (fill, stroke)) =
            (size(node), node.shape.fill_and_stroke());
        let (left, top) = (centre.x - width / 2.0, centre.y - height / 2.0);
        let radius = if node.shape == Shape::Pill { 12 } else { 3 };
        let tooltip = |text: &String| format!("<title>{}</title>", escape(&printable(text)));
        self.elements.push(format!(
            "<g text-anchor=\"middle\">{}<rect x=\"{left:.1}\" y=\"{top:.1}\" width=\"{width:.1}\" \
             height=\"{height:.1}\" rx=\"{radius}\" fill=\"{fill}\" stroke=\"{stroke}\"/>",
            node.meaning.as_ref().map(tooltip).unwrap_or_default()
        ));
        for (number, (text, colour)) in node.rows().iter().enumerate() {
            let y = top + PADDING.y + number as f64 * CHARACTER.y;
            self.text(text, Point { y, ..centre }, &format!(" fill=\"{colour}\""));
        }
        self.elements.push("</g>".to_owned());
    }

    /// What the numbered nodes of `graph` stand for, in as many columns as fit under the drawing.
    fn key(&mut self, graph: &Graph) {
        const NUMBER: f64 = 4.0 * CHARACTER.x;
        let entries = graph.nodes.iter().filter(|_| graph.nodes.len() <= LONGEST_KEY);
        let entries =
            entries.filter_map(|it| Some((it, wrap(it.meaning.as_ref()?, TITLE_COLUMNS))));
        let entries: Vec<_> = entries.collect();
        let widths = entries.iter().flat_map(|it| &it.1).map(|row| text_width(row));
        let width = widths.fold(0.0, f64::max) + 2.0 * NUMBER;
        let columns = ((self.extent.x / width) as usize).max(1);
        let (mut x, top) = (MARGIN, self.extent.y + 2.0 * CHARACTER.y);
        for column in entries.chunks(entries.len().div_ceil(columns).max(1)) {
            let mut y = top;
            for (node, rows) in column {
                self.paragraph(&node.rows()[0].0, Point { x, y }, " font-weight=\"bold\"");
                for row in rows {
                    y = self.paragraph(row, Point { x: x + NUMBER, y }, "");
                }
            }
            x += width;
        }
    }
}
