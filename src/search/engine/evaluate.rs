//! Evaluation of one cell, which evaluates the new cells that it reads on the way.

use super::Engine;
use super::cells::{CellId, Key, Reader, Why};
use super::shapes::{Function, Shape};
use super::values::{Frame, Kind, TupleId, Value, Values, position};
use crate::core::{Term, TermId};
use crate::search::limits::Stop;

/// Deeper cells wait in the queue, so that the stack stays bounded.
const DEPTH_LIMIT: usize = 60_000;
const CELL_LIMIT: usize = 5_000_000;
const STORAGE_LIMIT: usize = 30_000_000;
const NUMERAL_LIMIT: usize = 100_000;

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
        let stored = cells.link_count() + tuples.stored_values() + self.tables.classes.size();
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
        let (id, is_new) = self.tables.cells.find_or_add((term, captured, arguments));
        match is_new {
            true if self.depth < DEPTH_LIMIT => self.evaluate(id)?,
            true => self.tables.cells.mark_stale(Reader::Cell(id)),
            false => {}
        }
        Ok(id)
    }

    /// The cell of a closure at `arguments`. If the closure only passes its variables to a function,
    /// that is the cell of the call.
    pub(super) fn closure_at(
        &mut self,
        term: TermId,
        captured: TupleId,
        arguments: TupleId,
    ) -> Result<CellId, Stop> {
        let key = self.key_of_closure((term, captured, arguments));
        self.cell(key.0, key.1, key.2)
    }

    // Kept apart from `closure_at`, so that its buffers are off the stack when that recurses.
    #[inline(never)]
    fn key_of_closure(&mut self, key @ (term, captured, arguments): Key) -> Key {
        let (head, given) = match self.shape(term) {
            Shape::Function(_) => (term, None),
            Shape::Application(head, given) if self.terms.is_closed(head) => (head, Some(given)),
            _ => return key,
        };
        let Shape::Function(function) = self.shape(head) else {
            return key;
        };
        let (tuples, mut values) = (&mut self.tables.tuples, Values::new());
        let loose = self.terms.loose_variables(term);
        for &argument in given.iter().flat_map(|given| given.iter()) {
            match self.terms.get(argument) {
                Term::Var(index, _) if !function.is_flat => {
                    values.push(tuples.get(captured)[loose.partition_point(|it| it.0 < index)]);
                }
                _ => return key,
            }
        }
        values.extend_from_slice(tuples.get(arguments));
        blank_ignored(&function, &mut values);
        let captured = if head == term { captured } else { TupleId::EMPTY };
        (head, captured, tuples.intern(&values))
    }

    #[inline(never)]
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
        self.tables.cells.update(cell, converges, why);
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
        let cell = self.closure_at(term, captured, numerals)?;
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
    #[inline(never)]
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
            at if at > self.tables.numeral_limit.unwrap_or(NUMERAL_LIMIT) => Err(Stop::Counting),
            at => Ok(Value::new(Kind::Numeral(at))),
        }
    }
}

fn blank_ignored(function: &Function, values: &mut [Value]) {
    for (value, _) in values.iter_mut().zip(&function.ignores).filter(|it| *it.1) {
        *value = Value::BLANK;
    }
}
