//! A picture as a Graphviz file, with a cluster for each graph.

use super::{Flow, Node, Picture, Shape, escape};
use crate::syntax::printable;

pub fn draw(picture: &Picture) -> String {
    let (direction, arrowhead) = match picture.graphs.first().map(|graph| graph.flow) {
        Some(Flow::Upwards) => ("BT", "none"),
        _ => ("TB", "normal"),
    };
    let mut lines = vec![
        "digraph {".to_owned(),
        format!("  label=<{}>;", label(&printable(&picture.title))),
        format!("  labelloc=t; rankdir={direction}; fontname=monospace;"),
        "  node [shape=box, fontname=monospace];".to_owned(),
        format!("  edge [arrowhead={arrowhead}];"),
    ];
    for (number, graph) in picture.graphs.iter().enumerate() {
        lines.push(format!("  subgraph cluster_{number} {{"));
        lines.push(format!("    label=<{}>; peripheries=0;", label(&graph.caption)));
        for (place, node) in graph.nodes.iter().enumerate() {
            lines.push(format!("    n{number}_{place} [{}];", attributes(node)));
        }
        let edge = |(from, to): &(usize, usize)| format!("    n{number}_{from} -> n{number}_{to};");
        lines.extend(graph.edges.iter().map(edge));
        lines.push("  }".to_owned());
    }
    lines.join("\n") + "\n}\n"
}

/// Graphviz reads `\N` and its like even in an HTML-like label.
fn label(text: &str) -> String {
    escape(text).replace('\\', "\\\\")
}

fn attributes(node: &Node) -> String {
    let row = |(text, colour): &(String, &str)| {
        format!("<font color=\"{colour}\">{}</font>", label(text))
    };
    let rows: Vec<_> = node.rows().iter().map(row).collect();
    let (fill, stroke) = node.shape.fill_and_stroke();
    let style = match node.shape {
        Shape::Box => "filled",
        Shape::Pill => "filled,rounded",
    };
    let tooltip = |text: &String| format!(", tooltip=\"{}\"", label(&printable(text)));
    format!(
        "label=<{}>, style=\"{style}\", fillcolor=\"{fill}\", color=\"{stroke}\"{}",
        rows.join("<br/>"),
        node.meaning.as_ref().map(tooltip).unwrap_or_default()
    )
}
