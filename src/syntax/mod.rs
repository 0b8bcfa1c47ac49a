//! The `.lnd` language: from text to a core program, and from core terms back to text.

mod ast;
mod builtins;
mod elaborate;
mod hints;
mod imports;
mod infer;
mod infer_items;
mod infer_numerals;
mod lexer;
pub mod library;
mod parse_items;
mod parse_terms;
mod parser;
mod places;
mod print;
mod resolve;
mod structures;
mod suggest;

pub use places::Places;
pub use print::{Printer, Vocabulary, printable};

use crate::core::Program;
use crate::hints::Hints;
use crate::source::{Diagnostic, Source};

type Read = Result<(Program, Vocabulary, Places, Hints), Vec<Diagnostic>>;

/// Reads `sources[0]`. The prelude and every import are added to `sources`, for errors to point into.
pub fn read(sources: &mut Vec<Source>) -> Read {
    translate(imports::load(sources)?)
}

/// Reads `sources[0]` as one term in the scope of `file`. It is the subject of the program's only query.
pub fn read_term(sources: &mut Vec<Source>, file: Source) -> Read {
    translate(imports::load_term(sources, file)?)
}

fn translate(tree: ast::Tree) -> Read {
    let mut program = Program::default();
    let (names, unknown) = resolve::resolve(&tree, &mut program.terms.types)?;
    let typing = match infer_items::infer(&tree, &names, &program.terms.types) {
        Ok(typing) if unknown.is_empty() => typing,
        inferred => {
            return Err(unknown.into_iter().chain(inferred.err().into_iter().flatten()).collect());
        }
    };
    let structures = structures::Structures::new(&tree)?;
    let program = elaborate::elaborate(&tree, &names, typing, structures, program)?;
    let hints = hints::attach(&tree, &program)?;
    Ok((program, names.vocabulary, Places::of(&tree), hints))
}
