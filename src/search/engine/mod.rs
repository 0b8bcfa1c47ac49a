//! Decides whether a closed program converges, and finds the contracts that show it.
//!
//! A *cell* is a term with values for its variables and arguments. The engine computes the least
//! set of cells that converge, starting from the program. `docs/search.md` explains the method.

mod cells;
mod classes;
mod evaluate;
mod facts;
mod flat;
mod needs;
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
use needs::Needs;
pub use shapes::body_of;
use shapes::{Shape, Shapes};
use values::{TupleId, Tuples};

/// The work allowed to the first attempt. Each method gets it in turn, and then it grows.
const FIRST_BUDGET: usize = 4096;
const BUDGET_FOR_EACH_TERM: usize = 16;
const BUDGET_FOR_EACH_NUMERAL: usize = 64;
const BUDGET_GROWTH: usize = 4;

/// The engine's tables. They are kept between runs to save allocating them again.
#[derive(Default)]
pub struct Tables {
    shapes: Shapes,
    tuples: Tuples,
    numerals: IndexSet<u64, FxBuildHasher>,
    /// How many numerals to follow, if fewer than usual. Each method then gets one short attempt.
    pub numeral_limit: Option<usize>,
    summaries: Summaries,
    classes: Classes,
    cells: Cells,
}

/// What a class does with a question that it has not been asked before.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Method {
    /// It answers as its first member does, and asks the others.
    Guessing,
    /// It answers "diverges", and asks its members.
    Confirming,
    /// It answers "diverges", and asks its members only once a proof would need that answer.
    Lazy,
}

/// One run of the engine.
pub struct Engine<'a> {
    terms: &'a mut Terms,
    definitions: &'a [Definition],
    tables: &'a mut Tables,
    testing: Testing,
    deadline: Deadline,
    method: Method,
    /// Whether this round has guessed "converges", so that its converging cells may be wrong.
    guessed: bool,
    /// Whether this round has found a member that diverges where its class converges.
    guessed_wrongly: bool,
    depth: usize,
    work: usize,
    budget: usize,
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
        Engine {
            terms,
            definitions,
            tables,
            testing,
            deadline,
            method: Method::Guessing,
            guessed: false,
            guessed_wrongly: false,
            depth: 0,
            work: 0,
            budget: FIRST_BUDGET,
        }
    }

    /// Decides `program`. Each method is far better than the other on some inputs, so they take turns.
    pub fn run(mut self, program: TermId) -> Result<Run<'a>, Stop> {
        self.budget += match self.tables.numeral_limit {
            Some(numerals) => BUDGET_FOR_EACH_NUMERAL * numerals,
            None => BUDGET_FOR_EACH_TERM * self.terms.nodes().len(),
        };
        let mut methods = vec![Method::Guessing, Method::Lazy];
        loop {
            for method in methods.clone() {
                match self.attempt(method, program) {
                    Ok(root) => return Ok(Run { engine: self, root }),
                    Err(Stop::Budget) => {}
                    Err(Stop::Timeout) => return Err(Stop::Timeout),
                    Err(stop) if methods.len() == 1 => return Err(stop),
                    Err(_) => methods.retain(|&it| it != method),
                }
            }
            if self.tables.numeral_limit.is_some() {
                return Err(Stop::Counting);
            }
            self.budget = self.budget.saturating_mul(BUDGET_GROWTH);
        }
    }

    fn attempt(&mut self, method: Method, program: TermId) -> Result<CellId, Stop> {
        self.tables.tuples.clear();
        self.tables.numerals.clear();
        self.tables.summaries.clear();
        self.tables.classes.clear();
        (self.method, self.work, self.depth) = (method, 0, 0);
        let mut root = self.round(program)?;
        if method == Method::Lazy {
            while !self.tables.cells.converges(root) && self.split_where_needed(root)? {
                self.settle(root)?;
            }
        }
        // A wrong guess can only make too much converge, so divergence needs no second look.
        while self.tables.cells.converges(root) && self.guessed {
            if !self.guessed_wrongly {
                self.method = Method::Confirming;
            }
            root = self.round(program)?;
        }
        Ok(root)
    }

    /// Evaluates `program` afresh. Only the classes carry over from the round before.
    fn round(&mut self, program: TermId) -> Result<CellId, Stop> {
        self.tables.cells.clear();
        self.tables.classes.forget_members();
        (self.guessed, self.guessed_wrongly) = (false, false);
        let root = self.cell(program, TupleId::EMPTY, TupleId::EMPTY)?;
        self.settle(root)?;
        Ok(root)
    }

    /// Brings everything up to date, or stops early if `root` is sure to converge.
    fn settle(&mut self, root: CellId) -> Result<(), Stop> {
        while self.guessed || !self.tables.cells.converges(root) {
            match self.tables.cells.next_stale() {
                Some(Reader::Cell(cell)) => self.evaluate(cell)?,
                Some(Reader::Closure(closure, at)) => self.reclassify(closure, at as usize)?,
                None => break,
            }
        }
        Ok(())
    }

    /// Tries to read off a proof that `root` diverges, and splits the classes that stand in its way.
    fn split_where_needed(&mut self, root: CellId) -> Result<bool, Stop> {
        let obstacles = Needs::of(self, root)?.obstacles;
        for &(closure, question) in &obstacles {
            self.split(closure, question);
        }
        Ok(!obstacles.is_empty())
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
    pub fn prove(mut self, proof: &mut Proof) -> Result<FactId, Stop> {
        self.engine.budget = usize::MAX;
        Ok(Needs::of(&mut self.engine, self.root)?.record(proof))
    }
}
