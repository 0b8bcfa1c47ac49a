//! Works out what the outcome of a run rests on.
//!
//! Each call that is needed becomes a fact, with a *slot* for each variable and argument. A slot
//! collects the *uses* made of it, and passes them back to whatever supplied it. When nothing more
//! flows, a use is a call contract and a slot is a need.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::Engine;
use super::cells::{Cell, CellId, Why};
use super::classes::ClosureKey;
use super::shapes::Shape;
use super::values::{Frame, Kind, TupleId, Value, position};
use crate::certificate::ContractId;
use crate::core::{Term, TermId};
use crate::search::limits::Stop;
use crate::search::proof::Hint;

pub type SlotId = u32;
pub type UseId = u32;
pub type CallId = u32;

/// The use of a program, which takes no arguments.
pub const RUN: UseId = 0;

pub struct Slot {
    pub value: Value,
    pub uses: SmallVec<[UseId; 4]>,
    suppliers: SmallVec<[Supplier; 1]>,
    pub need: Option<ContractId>,
}

#[derive(Clone, Copy)]
enum Supplier {
    Slot(SlotId),
    /// An argument in the body of a call.
    Term(CallId, TermId),
}

#[derive(Clone, Copy)]
pub struct Use {
    pub arguments: TupleId,
    /// The slot of the first argument. The others follow it.
    pub slots: SlotId,
    /// For a flat function, the call that does the work.
    flat: Option<CallId>,
    pub contract: Option<ContractId>,
}

pub enum Reason {
    Final(Hint),
    Use(UseId),
    Call(CallId),
}

pub struct Call {
    pub cell: CellId,
    frame: Rc<Frame>,
    /// How many variables of the frame are parameters.
    bound: u32,
    /// The slot of the first captured variable. The other captured variables follow it.
    pub captured: SlotId,
    /// The slot of the first argument.
    pub arguments: SlotId,
    pub reasons: Vec<(TermId, UseId, Reason)>,
}

enum Task {
    Body(CallId, TermId),
    Supply(Supplier, UseId),
}

pub struct Needs<'e, 'a> {
    pub engine: &'e mut Engine<'a>,
    pub root: CellId,
    pub slots: Vec<Slot>,
    pub uses: Vec<Use>,
    /// The first is the root's.
    pub calls: Vec<Call>,
    /// Closures that converge where they are needed to diverge. Only the lazy method leaves any.
    pub obstacles: Vec<(ClosureKey, TupleId)>,
    use_ids: FxHashMap<(Value, TupleId), UseId>,
    call_ids: FxHashMap<CellId, CallId>,
    slotted: FxHashSet<(SlotId, UseId)>,
    derived: FxHashSet<(CallId, TermId, UseId)>,
    tasks: Vec<Task>,
}

impl<'e, 'a> Needs<'e, 'a> {
    pub fn of(engine: &'e mut Engine<'a>, root: CellId) -> Result<Self, Stop> {
        let mut needs = Needs {
            engine,
            root,
            slots: Vec::new(),
            uses: Vec::new(),
            calls: Vec::new(),
            obstacles: Vec::new(),
            use_ids: FxHashMap::default(),
            call_ids: FxHashMap::default(),
            slotted: FxHashSet::default(),
            derived: FxHashSet::default(),
            tasks: Vec::new(),
        };
        needs.use_of(Value::BLANK, TupleId::EMPTY, None);
        needs.call(root);
        while let Some(task) = needs.tasks.pop() {
            match task {
                Task::Body(call, body) => needs.body(call, body)?,
                Task::Supply(Supplier::Slot(slot), wanted) => needs.add(slot, wanted),
                Task::Supply(Supplier::Term(call, term), wanted) => {
                    needs.derive(call, term, wanted)?
                }
            }
        }
        Ok(needs)
    }

    fn new_slots(&mut self, values: TupleId) -> SlotId {
        let first = self.slots.len() as SlotId;
        let values = self.engine.tables.tuples.get(values).iter();
        self.slots.extend(values.map(|&value| Slot {
            value,
            uses: SmallVec::new(),
            suppliers: SmallVec::new(),
            need: None,
        }));
        first
    }

    fn call(&mut self, cell: CellId) -> CallId {
        let next = self.calls.len() as CallId;
        let id = *self.call_ids.entry(cell).or_insert(next);
        if id == next {
            let key @ (_, captured, arguments) = self.engine.tables.cells.all[cell.index()].key;
            let entered = self.engine.enter(key);
            let call = Call {
                cell,
                bound: (entered.frame.len() - self.engine.tables.tuples.get(captured).len()) as u32,
                frame: Rc::new(entered.frame),
                captured: self.new_slots(captured),
                arguments: self.new_slots(arguments),
                reasons: Vec::new(),
            };
            self.calls.push(call);
            self.tasks.push(Task::Body(id, entered.body));
        }
        id
    }

    fn use_of(&mut self, value: Value, arguments: TupleId, flat: Option<CallId>) -> UseId {
        // Every exit is used in the same way, whatever its value.
        let values = self.engine.tables.tuples.get(arguments);
        let is_exit = flat.is_none() && values.iter().all(|it| it.is_numeral());
        let value = if is_exit { Value::BLANK } else { value };
        let next = self.uses.len() as UseId;
        let id = *self.use_ids.entry((value, arguments)).or_insert(next);
        if id == next {
            let slots = match flat {
                Some(call) => self.calls[call as usize].arguments,
                None => self.new_slots(arguments),
            };
            self.uses.push(Use { arguments, slots, flat, contract: None });
        }
        id
    }

    fn variable_slot(&self, call: CallId, index: u32) -> SlotId {
        let call = &self.calls[call as usize];
        match (position(&call.frame, index) as u32).checked_sub(call.bound) {
            Some(outer) => call.captured + outer,
            None => call.arguments + call.bound - 1 - index,
        }
    }

    fn add(&mut self, slot: SlotId, wanted: UseId) {
        if self.slotted.insert((slot, wanted)) {
            let slot = &mut self.slots[slot as usize];
            slot.uses.push(wanted);
            let tasks = slot.suppliers.iter().map(|&it| Task::Supply(it, wanted));
            self.tasks.extend(tasks);
        }
    }

    fn supply(&mut self, slot: SlotId, supplier: Supplier) {
        let slot = &mut self.slots[slot as usize];
        if !slot.value.is_numeral() {
            slot.suppliers.push(supplier);
            let tasks = slot.uses.iter().map(|&it| Task::Supply(supplier, it));
            self.tasks.extend(tasks);
        }
    }

    fn body(&mut self, id: CallId, body: TermId) -> Result<(), Stop> {
        self.engine.spend()?;
        let call = &self.calls[id as usize];
        let why = self.engine.tables.cells.all[call.cell.index()].why;
        self.follow(id, body, why, RUN, call.arguments + call.bound)
    }

    /// Shows that a subterm in the body of `call` serves the use `wanted`.
    fn derive(&mut self, call: CallId, term: TermId, wanted: UseId) -> Result<(), Stop> {
        if let Term::Var(index, _) = self.engine.terms.get(term) {
            self.add(self.variable_slot(call, index), wanted);
            return Ok(());
        }
        if !self.derived.insert((call, term, wanted)) {
            return Ok(());
        }
        let goal = self.uses[wanted as usize];
        if let Some(callee) = goal.flat {
            let reasons = &mut self.calls[call as usize].reasons;
            reasons.push((term, wanted, Reason::Call(callee)));
            return Ok(());
        }
        let captured = self.engine.capture(term, &self.calls[call as usize].frame);
        let cell = self.engine.closure_at(term, captured, goal.arguments)?;
        self.engine.spend()?;
        self.engine.settle(self.root)?;
        let cells = &self.engine.tables.cells;
        if cells.converges(cell) != cells.converges(self.root) {
            self.obstacles.push(((term, captured), goal.arguments));
            return Ok(());
        }
        let Cell { key, why, .. } = cells.all[cell.index()];
        let why = match self.engine.shape(key.0) {
            Shape::Function(_) => Why::Call(cell),
            _ => why,
        };
        self.follow(call, term, why, wanted, goal.slots)
    }

    /// Follows what the run did with `term`, whose further arguments have the slots from `rest`.
    fn follow(
        &mut self,
        call: CallId,
        term: TermId,
        why: Why,
        goal: UseId,
        rest: SlotId,
    ) -> Result<(), Stop> {
        let shape = self.engine.shape(term);
        let mut run = |part| self.tasks.push(Task::Supply(Supplier::Term(call, part), RUN));
        let reason = match (why, &shape) {
            (Why::Constant, _) => return Ok(()),
            (Why::BothSides, &Shape::Choice(sides)) => {
                sides.into_iter().for_each(run);
                return Ok(());
            }
            (Why::Side(side), Shape::Choice(sides)) => {
                run(sides[side as usize]);
                Reason::Final(Hint::Side(side))
            }
            (Why::Branch(branch), _) => {
                run(branch);
                Reason::Final(Hint::Branch(branch))
            }
            (_, Shape::Application(head, given)) => {
                self.application(call, *head, given, why, rest)?
            }
            _ => self.application(call, term, &[], why, rest)?,
        };
        self.calls[call as usize].reasons.push((term, goal, reason));
        Ok(())
    }

    fn application(
        &mut self,
        call: CallId,
        head: TermId,
        given: &[TermId],
        why: Why,
        rest: SlotId,
    ) -> Result<Reason, Stop> {
        let (callee, arguments) = match why {
            Why::Ask(question) => (None, question),
            Why::Call(cell) => (Some(cell), self.engine.tables.cells.all[cell.index()].key.2),
            Why::Flat(flat) => {
                let (function, arguments) = self.engine.witness(flat);
                let cell = self.engine.cell(function, TupleId::EMPTY, arguments)?;
                (Some(cell), arguments)
            }
            _ => unreachable!("an application calls or asks its head"),
        };
        let callee = callee.map(|cell| self.call(cell));
        let (reason, slots) = match (self.engine.terms.get(head), callee) {
            (Term::Var(index, _), _) => {
                let slot = self.variable_slot(call, index);
                let value = self.slots[slot as usize].value;
                debug_assert_eq!(matches!(value.kind(), Kind::Flat(_)), callee.is_some());
                let used = self.use_of(value, arguments, callee);
                self.add(slot, used);
                (Reason::Use(used), self.uses[used as usize].slots)
            }
            (_, Some(callee)) => {
                let first = self.calls[callee as usize].captured;
                for at in 0..self.engine.terms.loose_variables(head).len() {
                    let (index, _) = self.engine.terms.loose_variables(head)[at];
                    let supplier = Supplier::Slot(self.variable_slot(call, index));
                    self.supply(first + at as SlotId, supplier);
                }
                (Reason::Call(callee), self.calls[callee as usize].arguments)
            }
            (_, None) => unreachable!("only a variable is asked"),
        };
        for at in 0..self.engine.tables.tuples.get(arguments).len() {
            let supplier = match given.get(at) {
                Some(&argument) => Supplier::Term(call, argument),
                None => Supplier::Slot(rest + (at - given.len()) as SlotId),
            };
            self.supply(slots + at as SlotId, supplier);
        }
        Ok(reason)
    }
}
