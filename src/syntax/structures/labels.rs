//! The one spelling of each cell and value, shared by the parser, the constructions and the printer.

use std::fmt::Display;

pub fn event(cell: &str, value: Option<&str>) -> String {
    format!("({cell}, {})", value.unwrap_or("fails"))
}

/// A cell or value of the part with this number.
pub fn tagged(label: &str, part: impl Display) -> String {
    format!("{label}.{part}")
}

/// A cell of `A => B`, from the least events of a state of `A`, in any order.
pub fn function_cell(mut events: Vec<String>, cell: &str) -> String {
    events.sort_unstable();
    events.dedup();
    format!("({{{}}}, {cell})", events.join(", "))
}
