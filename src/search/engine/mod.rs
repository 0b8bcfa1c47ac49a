//! Decides whether a closed program converges, and finds the contracts that show it.
//!
//! A *cell* is a term with values for its variables and arguments. The engine computes the least
//! set of cells that converge, starting from the program. `docs/search.md` explains the method.

mod cells;
mod classes;
mod extract;
mod flat;
mod shapes;
mod values;

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::limits::{Deadline, Stop};
use super::proof::Proof;
use crate::certificate::{FactId, Outcome};
use crate::core::{Definition, TermId, Terms, Testing};
use cells::{CellId, Cells, Reader};
use classes::Classes;
use flat::Summaries;
pub use shapes::body_of;
use shapes::{Shape, Shapes};
use values::{TupleId, Tuples};

/// After this many rounds the engine stops guessing, which is slower but always ends.
const GUESSING_ROUNDS: usize = 64;

/// The engine's tables. They are kept between runs to save allocating them again.
#[derive(Default)]
pub struct Tables {
    shapes: Shapes,
    tuples: Tuples,
    numerals: IndexSet<u64, FxBuildHasher>,
    summaries: Summaries,
    classes: Classes,
    cells: Cells,
}

/// One run of the engine.
pub struct Engine<'a> {
    terms: &'a mut Terms,
    definitions: &'a [Definition],
    tables: &'a mut Tables,
    testing: Testing,
    deadline: Deadline,
    /// Whether a class answers a new question as its first member does, instead of "diverges".
    guessing: bool,
    /// Whether this round has guessed "converges", so that its converging cells may be wrong.
    guessed: bool,
    /// Whether this round has found a member that diverges where its class converges.
    guessed_wrongly: bool,
    depth: usize,
    evaluations: usize,
}

/// A finished run.
pub struct Run<'a> {
    engine: Engine<'a>,
    root: CellId,
}

impl<'a> Engine<'a> {
    pub fn new(
        terms: &'a mut Terms,
        definitions: &'a [Definition],
        tables: &'a mut Tables,
        testing: Testing,
        deadline: Deadline,
    ) -> Self {
        tables.tuples.clear();
        tables.numerals.clear();
        tables.summaries.clear();
        tables.classes.clear();
        Engine {
            terms,
            definitions,
            tables,
            testing,
            deadline,
            guessing: true,
            guessed: false,
            guessed_wrongly: false,
            depth: 0,
            evaluations: 0,
        }
    }

    /// Runs rounds until one is conclusive. Only the classes carry over from a round to the next.
    pub fn run(mut self, program: TermId) -> Result<Run<'a>, Stop> {
        let mut rounds = 0;
        loop {
            let root = self.round(program)?;
            if std::env::var_os("TRACE").is_some() {
                eprintln!(
                    "round {rounds} guessing {} wrong {} root {} evals {} {}",
                    self.guessing,
                    self.guessed_wrongly,
                    self.tables.cells.converges(root),
                    self.evaluations,
                    self.stats()
                );
            }
            // A wrong guess can only make too much converge, so divergence needs no second look.
            if !self.tables.cells.converges(root) || !self.guessed {
                return Ok(Run { engine: self, root });
            }
            rounds += 1;
            self.guessing = self.guessed_wrongly && rounds < GUESSING_ROUNDS;
        }
    }

    fn round(&mut self, program: TermId) -> Result<CellId, Stop> {
        self.tables.cells.clear();
        self.tables.classes.forget_members();
        (self.guessed, self.guessed_wrongly) = (false, false);
        let root = self.cell(program, TupleId::EMPTY, TupleId::EMPTY)?;
        while self.guessed || !self.tables.cells.converges(root) {
            match self.tables.cells.next_stale() {
                Some(Reader::Cell(cell)) => self.evaluate(cell)?,
                Some(Reader::Closure(closure)) => self.reclassify(closure)?,
                None => break,
            }
        }
        Ok(root)
    }

    fn shape(&mut self, term: TermId) -> Shape {
        self.tables.shapes.of(self.terms, self.definitions, term)
    }

    /// Whether the dominant outcome is convergence.
    fn dominant(&self) -> bool {
        Outcome::dominant(self.testing) == Outcome::Converges
    }
}

impl Run<'_> {
    pub fn converges(&self) -> bool {
        self.engine.tables.cells.converges(self.root)
    }

    /// Adds to `proof` the facts that the outcome rests on, and returns the one about the program.
    pub fn prove(self, proof: &mut Proof) -> Result<FactId, Stop> {
        extract::facts(self.engine, self.root, proof)
    }
}
