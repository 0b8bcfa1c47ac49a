//! The rejected path of a scheme, in the scheme's own symbols.

use serde::Serialize;

use crate::hrs::{Symbols, path};
use crate::kernel::Checked;
use crate::syntax::Printer;

/// A long path is shown by this many nodes from its start, and this many from its end.
const SHOWN: (usize, usize) = (20, 10);

#[derive(Serialize)]
pub struct RejectedPath {
    /// The nodes from the root on, without the last.
    nodes: Vec<Node>,
    /// Whether `nodes` lead all the way to the failure.
    complete: bool,
    /// The last node. An incomplete path may have several candidates.
    failures: Vec<Node>,
}

#[derive(Serialize)]
struct Node {
    /// It is unknown only where the symbol is rejected in every state.
    #[serde(skip_serializing_if = "Option::is_none")]
    state: Option<String>,
    symbol: String,
    /// Where the path goes on, counted from 1.
    #[serde(skip_serializing_if = "Option::is_none")]
    child: Option<u32>,
}

impl RejectedPath {
    /// `checked` must have the scheme's definitions in the scheme's order.
    pub fn recover(checked: &Checked, symbols: &Symbols) -> Option<RejectedPath> {
        let path = path::recover(checked, symbols.first_terminal)?;
        let node = |terminal: u32, state: Option<u32>, child| Node {
            state: state.and_then(|state| symbols.states.get(state as usize).cloned()),
            symbol: checked.program().definitions[terminal as usize].name.clone(),
            child,
        };
        let mut state = 0;
        let nodes = path.descents.iter().map(|descent| {
            let before = std::mem::replace(&mut state, descent.state);
            node(descent.terminal, Some(before), Some(descent.child))
        });
        let nodes = nodes.collect();
        let last_state = path.is_complete.then_some(state);
        let failures = path.failures.iter();
        let failures = failures.map(|it| node(it.terminal, last_state.or(it.state), None));
        Some(RejectedPath { nodes, complete: path.is_complete, failures: failures.collect() })
    }

    pub fn lines(&self) -> Vec<String> {
        let (first, last) = SHOWN;
        let (start, rest) = self.nodes.split_at(first.min(self.nodes.len()));
        let (skipped, end) = rest.split_at(rest.len().saturating_sub(last));
        let (gap, end) = match skipped.len() {
            _ if !self.complete => {
                (Some("… the rest takes too long to follow …".to_owned()), &[][..])
            }
            0 | 1 => (None, rest),
            count => (Some(format!("… {count} more nodes …")), end),
        };
        let shown = || start.iter().chain(end).chain(&self.failures);
        let widest = |cell: fn(&Node) -> usize| shown().map(cell).max().unwrap_or(0);
        let states = widest(|node| node.state().chars().count());
        let symbols = widest(|node| node.symbol.chars().count());
        let row = |node: &Node| {
            let what = match node.child {
                Some(child) => format!("to child {child}"),
                None if self.failures.len() == 1 => "is rejected".to_owned(),
                None => "is rejected, if the path ends here".to_owned(),
            };
            let (state, symbol) = (node.state(), Printer::name(&node.symbol));
            format!("  in {state:states$}  {symbol:symbols$}  {what}")
        };
        let mut lines = vec!["The automaton fails on this path from the root:".to_owned()];
        lines.extend(start.iter().map(row));
        lines.extend(gap.map(|gap| format!("  {gap}")));
        lines.extend(end.iter().chain(&self.failures).map(row));
        lines
    }
}

impl Node {
    fn state(&self) -> &str {
        self.state.as_deref().unwrap_or("any state")
    }
}
