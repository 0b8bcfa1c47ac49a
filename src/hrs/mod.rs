//! Recursion schemes with a tree automaton. `docs/schemes.md` states the translation.

mod automaton;
mod grammar;
mod infer;
mod lexer;
pub mod path;
mod translate;

use crate::core::{Program, Terms};
use crate::source::Diagnostic;

/// What the parts of a translated scheme stand for.
#[derive(Debug)]
pub struct Symbols {
    /// The name of the state that each numeral stands for.
    pub states: Vec<String>,
    /// The definitions from this one on are the terminals.
    pub first_terminal: u32,
}

/// Translates a scheme to a program with the one claim `safe`.
pub fn read(text: &str) -> Result<(Program, Symbols), Vec<Diagnostic>> {
    let mut lexer = lexer::Lexer::new(text)?;
    let grammar = grammar::parse(&mut lexer)?;
    let automaton = automaton::parse(&mut lexer)?;
    let mut terms = Terms::default();
    let sorts = infer::infer(&grammar, &automaton, &lexer.words, &mut terms.types)?;
    Ok(translate::translate(&grammar, &automaton, &sorts, &lexer.words, terms)?)
}
