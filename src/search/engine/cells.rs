//! Evaluation of cells, and the bookkeeping that evaluates one again when what it read has changed.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use super::Engine;
use super::classes::ClosureId;
use super::flat::FlatCall;
use super::shapes::{Function, Shape};
use super::values::{Frame, Kind, TupleId, Value, Values, position};
use crate::core::{Term, TermId, index_type};
use crate::search::limits::Stop;

/// Deeper cells wait in the queue, so that the stack stays bounded.
const DEPTH_LIMIT: usize = 60_000;
const CELL_LIMIT: usize = 5_000_000;
const STORAGE_LIMIT: usize = 30_000_000;
const NUMERAL_LIMIT: usize = 100_000;

index_type! {
    /// A cell of the present round.
    CellId
}

/// A term, the values of its loose variables, and the values of its arguments.
pub type Key = (TermId, TupleId, TupleId);

/// What a cell's last evaluation did at the top of its body.
#[derive(Clone, Copy)]
pub enum Why {
    Constant,
    /// This side of a choice has the dominant outcome.
    Side(u32),
    /// Neither side has.
    BothSides,
    Branch(TermId),
    Call(CellId),
    /// The class at the head was asked about these arguments.
    Ask(TupleId),
    Flat(FlatCall),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Reader {
    Cell(CellId),
    /// A closure, which read a cell for the entry at this position of its class.
    Closure(ClosureId, u32),
}

/// The head of a linked list of readers.
#[derive(Clone, Copy, Default)]
pub struct Readers(u32);

pub struct Cell {
    pub key: Key,
    /// When it was found to converge. From then on `why` is final and rests on earlier cells.
    pub converged_at: Option<u32>,
    pub why: Why,
    readers: Readers,
    queued: bool,
}

#[derive(Default)]
pub struct Cells {
    pub all: Vec<Cell>,
    ids: FxHashMap<Key, CellId>,
    links: Vec<(Reader, Readers)>,
    stale_cells: VecDeque<CellId>,
    stale_closures: VecDeque<Reader>,
    clock: u32,
}

impl Cells {
    pub fn clear(&mut self) {
        self.all.clear();
        self.ids.clear();
        self.links.clear();
        self.stale_cells.clear();
        self.stale_closures.clear();
        self.clock = 0;
    }

    pub fn converges(&self, cell: CellId) -> bool {
        self.all[cell.index()].converged_at.is_some()
    }

    /// Closures come first, so that cells are evaluated on settled classes.
    pub fn next_stale(&mut self) -> Option<Reader> {
        if let Some(closure) = self.stale_closures.pop_front() {
            return Some(closure);
        }
        let cell = self.stale_cells.pop_front()?;
        self.all[cell.index()].queued = false;
        Some(Reader::Cell(cell))
    }

    pub fn link(&mut self, reader: Reader, rest: Readers) -> Readers {
        self.links.push((reader, rest));
        Readers(self.links.len() as u32)
    }

    pub fn mark_stale(&mut self, reader: Reader) {
        match reader {
            Reader::Closure(..) => self.stale_closures.push_back(reader),
            Reader::Cell(cell) => {
                if !std::mem::replace(&mut self.all[cell.index()].queued, true) {
                    self.stale_cells.push_back(cell);
                }
            }
        }
    }

    pub fn notify(&mut self, mut readers: Readers) {
        while let Some(at) = (readers.0 as usize).checked_sub(1) {
            let (reader, rest) = self.links[at];
            self.mark_stale(reader);
            readers = rest;
        }
    }

    /// Whether `cell` converges. If it does not yet, `reader` hears when it does.
    pub fn read(&mut self, cell: CellId, reader: Reader) -> bool {
        if self.converges(cell) {
            return true;
        }
        self.all[cell.index()].readers = self.link(reader, self.all[cell.index()].readers);
        false
    }
}

/// A cell's body, ready to run.
pub struct Entered {
    pub body: TermId,
    pub frame: Frame,
    /// The arguments that no leading `λ` took.
    pub rest: Values,
}

impl Engine<'_> {
    /// Counts one unit of work.
    pub(super) fn spend(&mut self) -> Result<(), Stop> {
        self.work += 1;
        if !self.work.is_multiple_of(256) {
            return Ok(());
        }
        let (cells, tuples) = (&self.tables.cells, &self.tables.tuples);
        let stored = cells.links.len() + tuples.stored_values() + self.tables.classes.size();
        if cells.all.len() > CELL_LIMIT || stored > STORAGE_LIMIT {
            return Err(Stop::Memory);
        }
        if self.work > self.budget {
            return Err(Stop::Budget);
        }
        self.deadline.check()
    }

    /// The cell with this key, evaluated at least once unless that is under way.
    pub(super) fn cell(
        &mut self,
        term: TermId,
        captured: TupleId,
        arguments: TupleId,
    ) -> Result<CellId, Stop> {
        let (cells, key) = (&mut self.tables.cells, (term, captured, arguments));
        let next = CellId::at(cells.all.len());
        let id = *cells.ids.entry(key).or_insert(next);
        if id == next {
            cells.all.push(Cell {
                key,
                converged_at: None,
                why: Why::Constant,
                readers: Readers::default(),
                queued: false,
            });
            if self.depth < DEPTH_LIMIT {
                self.evaluate(id)?;
            } else {
                cells.mark_stale(Reader::Cell(id));
            }
        }
        Ok(id)
    }

    /// The cell of a closure at `arguments`, less those that it ignores.
    pub(super) fn closure_at(
        &mut self,
        term: TermId,
        captured: TupleId,
        mut arguments: TupleId,
    ) -> Result<CellId, Stop> {
        if let Shape::Function(function) = self.shape(term)
            && function.ignores.contains(&true)
        {
            let mut values = Values::from_slice(self.tables.tuples.get(arguments));
            blank_ignored(&function, &mut values);
            arguments = self.tables.tuples.intern(&values);
        }
        self.cell(term, captured, arguments)
    }

    pub(super) fn enter(&mut self, (term, captured, arguments): Key) -> Entered {
        let (body, bound) = match self.shape(term) {
            Shape::Function(function) => (function.body, function.ignores.len()),
            _ => (term, 0),
        };
        let (parameters, rest) = self.tables.tuples.get(arguments).split_at(bound);
        let mut frame: Frame = (0..).zip(parameters.iter().rev().copied()).collect();
        let indices = self.terms.loose_variables(term).iter();
        let values = self.tables.tuples.get(captured).iter().copied();
        frame.extend(indices.map(|it| it.0 + bound as u32).zip(values));
        let rest = Values::from_slice(rest);
        Entered { body, frame, rest }
    }

    pub(super) fn evaluate(&mut self, cell: CellId) -> Result<(), Stop> {
        if self.tables.cells.converges(cell) {
            return Ok(());
        }
        self.spend()?;
        let entered = self.enter(self.tables.cells.all[cell.index()].key);
        self.depth += 1;
        let (converges, why) = self.body(Reader::Cell(cell), &entered)?;
        self.depth -= 1;
        let cells = &mut self.tables.cells;
        let entry = &mut cells.all[cell.index()];
        entry.why = why;
        if converges {
            entry.converged_at = Some(cells.clock);
            cells.clock += 1;
            let readers = entry.readers;
            cells.notify(readers);
        }
        Ok(())
    }

    fn body(&mut self, reader: Reader, entered: &Entered) -> Result<(bool, Why), Stop> {
        let frame = &entered.frame;
        match self.shape(entered.body) {
            Shape::Constant { converges } => Ok((converges, Why::Constant)),
            Shape::Choice(sides) => {
                for (side, index) in sides.into_iter().zip(0..) {
                    if self.exit(reader, side, frame, TupleId::EMPTY)? == self.dominant() {
                        return Ok((self.dominant(), Why::Side(index)));
                    }
                }
                Ok((!self.dominant(), Why::BothSides))
            }
            Shape::Test(numerals, branches) => {
                let branch = self.branch(numerals, branches, frame)?;
                let converges = self.exit(reader, branch, frame, TupleId::EMPTY)?;
                Ok((converges, Why::Branch(branch)))
            }
            Shape::Application(head, arguments) => self.apply(reader, head, &arguments, entered),
            Shape::Variable(_) | Shape::Function(_) => {
                self.apply(reader, entered.body, &[], entered)
            }
            Shape::Choose => Err(Stop::CountableChoice),
        }
    }

    /// Whether `term`, which takes numerals alone, converges at `numerals`.
    pub(super) fn exit(
        &mut self,
        reader: Reader,
        term: TermId,
        frame: &Frame,
        numerals: TupleId,
    ) -> Result<bool, Stop> {
        if let Term::Var(index, _) = self.terms.get(term) {
            return self.ask(frame[position(frame, index)].1, numerals);
        }
        let captured = self.capture(term, frame);
        let cell = self.cell(term, captured, numerals)?;
        Ok(self.tables.cells.read(cell, reader))
    }

    fn apply(
        &mut self,
        reader: Reader,
        head: TermId,
        arguments: &[TermId],
        entered: &Entered,
    ) -> Result<(bool, Why), Stop> {
        let frame = &entered.frame;
        match self.shape(head) {
            Shape::Variable(index) => {
                let value = frame[position(frame, index)].1;
                if let Kind::Flat(function) = value.kind() {
                    return self.apply_flat(reader, function, arguments, entered);
                }
                let values = self.values(reader, arguments, &[], entered)?;
                let question = self.tables.tuples.intern(&values);
                Ok((self.ask(value, question)?, Why::Ask(question)))
            }
            Shape::Function(function) if function.is_flat => {
                self.apply_flat(reader, head, arguments, entered)
            }
            Shape::Function(function) => {
                let mut values = self.values(reader, arguments, &function.ignores, entered)?;
                blank_ignored(&function, &mut values);
                let values = self.tables.tuples.intern(&values);
                let captured = self.capture(head, frame);
                let callee = self.cell(head, captured, values)?;
                Ok((self.tables.cells.read(callee, reader), Why::Call(callee)))
            }
            _ => unreachable!("the head of a closed application is a variable or a function"),
        }
    }

    fn values(
        &mut self,
        reader: Reader,
        arguments: &[TermId],
        ignores: &[bool],
        entered: &Entered,
    ) -> Result<Values, Stop> {
        let mut values = Values::new();
        for (at, &argument) in arguments.iter().enumerate() {
            values.push(match self.terms.get(argument) {
                _ if ignores.get(at) == Some(&true) => Value::BLANK,
                Term::Var(index, _) => entered.frame[position(&entered.frame, index)].1,
                Term::Num(_) | Term::Suc(_) => self.numeral_value(argument, &entered.frame)?,
                _ => match self.shape(argument) {
                    Shape::Function(it) if it.is_flat => Value::new(Kind::Flat(argument)),
                    _ => {
                        let captured = self.capture(argument, &entered.frame);
                        Value::new(Kind::Class(self.classify(reader, argument, captured)?))
                    }
                },
            });
        }
        values.extend_from_slice(&entered.rest);
        Ok(values)
    }

    /// The values of the loose variables of `term`.
    pub(super) fn capture(&mut self, term: TermId, frame: &Frame) -> TupleId {
        let loose = self.terms.loose_variables(term).iter();
        let values: Values = loose.map(|it| frame[position(frame, it.0)].1).collect();
        self.tables.tuples.intern(&values)
    }

    pub(super) fn branch(
        &self,
        [left, right]: [TermId; 2],
        [same, different]: [TermId; 2],
        frame: &Frame,
    ) -> Result<TermId, Stop> {
        let equal = self.numeral(left, frame)? == self.numeral(right, frame)?;
        Ok(if equal { same } else { different })
    }

    fn numeral(&self, term: TermId, frame: &Frame) -> Result<u64, Stop> {
        let (base, successors) = self.terms.strip_successors(term);
        let base = match base {
            Term::Num(value) => Some(value),
            Term::Var(index, _) => self.number_in(frame[position(frame, index)].1),
            _ => None,
        };
        let base = base.expect("a numeral in a closed program has a value");
        base.checked_add(successors).ok_or(Stop::Counting)
    }

    pub(super) fn number_in(&self, value: Value) -> Option<u64> {
        match value.kind() {
            Kind::Numeral(at) => Some(self.tables.numerals[at]),
            _ => None,
        }
    }

    pub(super) fn numeral_value(&mut self, term: TermId, frame: &Frame) -> Result<Value, Stop> {
        let number = self.numeral(term, frame)?;
        match self.tables.numerals.insert_full(number).0 {
            at if at > NUMERAL_LIMIT => Err(Stop::Counting),
            at => Ok(Value::new(Kind::Numeral(at))),
        }
    }
}

fn blank_ignored(function: &Function, values: &mut [Value]) {
    for (value, _) in values.iter_mut().zip(&function.ignores).filter(|it| *it.1) {
        *value = Value::BLANK;
    }
}
