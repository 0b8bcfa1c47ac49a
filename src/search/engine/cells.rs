//! The cells of a round, and the bookkeeping that says which must be evaluated again.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use super::classes::ClosureId;
use super::flat::FlatCall;
use super::values::TupleId;
use crate::core::{TermId, index_type};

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

    /// The cell with this key, and whether it is new.
    pub fn find_or_add(&mut self, key: Key) -> (CellId, bool) {
        let next = CellId::at(self.all.len());
        let id = *self.ids.entry(key).or_insert(next);
        if id == next {
            self.all.push(Cell {
                key,
                converged_at: None,
                why: Why::Constant,
                readers: Readers::default(),
                queued: false,
            });
        }
        (id, id == next)
    }

    /// Records the result of an evaluation.
    pub fn update(&mut self, cell: CellId, converges: bool, why: Why) {
        let entry = &mut self.all[cell.index()];
        entry.why = why;
        if converges {
            entry.converged_at = Some(self.clock);
            self.clock += 1;
            let readers = entry.readers;
            self.notify(readers);
        }
    }

    pub fn link_count(&self) -> usize {
        self.links.len()
    }
}
