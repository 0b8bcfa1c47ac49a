//! The `.lnd` language: from text to a core program, and from core terms back to text.

mod ast;
mod elaborate;
mod imports;
mod infer;
mod infer_items;
mod lexer;
mod parse_items;
mod parse_terms;
mod parser;
mod places;
mod print;
mod print_items;
mod resolve;
mod structures;

pub use places::Places;
pub use print::{Printer, Vocabulary, printable};

use crate::core::Program;
use crate::input::{Diagnostic, Source};

/// Reads `sources[0]`. The prelude and every import are added to `sources`, for errors to point into.
pub fn read(sources: &mut Vec<Source>) -> Result<(Program, Vocabulary, Places), Vec<Diagnostic>> {
    let tree = imports::load(sources)?;
    let mut program = Program::default();
    let names = resolve::resolve(&tree, &mut program.terms.types)?;
    let typing = infer_items::infer(&tree, &names, &program.terms.types)?;
    let structures = structures::Structures::new(&tree)?;
    let program = elaborate::elaborate(&tree, &names, typing, structures, program)?;
    Ok((program, names.vocabulary, Places::of(&tree)))
}
