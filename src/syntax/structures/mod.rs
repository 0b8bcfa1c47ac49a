//! Declared concrete data structures, and claims about their states. `docs/biorders.md` has the syntax.

mod ast;
mod constructions;
mod elaborate;
mod labels;
mod parse;
mod print;
mod tables;

pub use ast::{Expression, StateClaim};
pub use elaborate::Structures;
pub use parse::mark_declarations;
