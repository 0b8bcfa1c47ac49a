//! Reads contracts off a finished run, keeping only what the outcome rests on.
//!
//! Each call that is needed becomes a fact, with a *slot* for each variable and argument. A slot
//! collects the *uses* made of it, and passes them back to whatever supplied it. When nothing more
//! flows, a use is a call contract and a slot is a need.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::Engine;
use super::cells::{CellId, Why};
use super::shapes::Shape;
use super::values::{Frame, Kind, TupleId, Value, position};
use crate::certificate::{Contract, ContractId, FactId, Outcome};
use crate::core::{Term, TermId};
use crate::search::limits::Stop;
use crate::search::proof::{Derivation, GROUND, Hint, Judgement, Proof};

type SlotId = u32;
type UseId = u32;
type CallId = u32;

/// The use of a program, which takes no arguments.
const RUN: UseId = 0;

struct Slot {
    value: Value,
    uses: SmallVec<[UseId; 4]>,
    suppliers: SmallVec<[Supplier; 1]>,
    need: Option<ContractId>,
}

#[derive(Clone, Copy)]
enum Supplier {
    Slot(SlotId),
    /// An argument in the body of a call.
    Term(CallId, TermId),
}

#[derive(Clone, Copy)]
struct Use {
    arguments: TupleId,
    /// The slot of the first argument. The others follow it.
    slots: SlotId,
    /// For a flat function, the call that does the work.
    flat: Option<CallId>,
    contract: Option<ContractId>,
}

enum Reason {
    Final(Hint),
    Use(UseId),
    Call(CallId),
}

struct Call {
    cell: CellId,
    frame: Rc<Frame>,
    /// How many variables of the frame are parameters.
    bound: u32,
    /// The slot of the first captured variable. The other captured variables follow it.
    captured: SlotId,
    /// The slot of the first argument.
    arguments: SlotId,
    reasons: Vec<(TermId, UseId, Reason)>,
}

enum Task {
    Body(CallId, TermId),
    Supply(Supplier, UseId),
}

struct Extraction<'a> {
    engine: Engine<'a>,
    slots: Vec<Slot>,
    uses: Vec<Use>,
    calls: Vec<Call>,
    use_ids: FxHashMap<(Value, TupleId), UseId>,
    call_ids: FxHashMap<CellId, CallId>,
    slotted: FxHashSet<(SlotId, UseId)>,
    derived: FxHashSet<(CallId, TermId, UseId)>,
    tasks: Vec<Task>,
}

pub fn facts(engine: Engine, root: CellId, proof: &mut Proof) -> Result<FactId, Stop> {
    let outcome = match engine.tables.cells.converges(root) {
        true => Outcome::Converges,
        false => Outcome::Diverges,
    };
    let mut extraction = Extraction {
        engine,
        slots: Vec::new(),
        uses: Vec::new(),
        calls: Vec::new(),
        use_ids: FxHashMap::default(),
        call_ids: FxHashMap::default(),
        slotted: FxHashSet::default(),
        derived: FxHashSet::default(),
        tasks: Vec::new(),
    };
    extraction.use_of(Value::BLANK, TupleId::EMPTY, None);
    let root = extraction.call(root);
    while let Some(task) = extraction.tasks.pop() {
        match task {
            Task::Body(call, body) => extraction.body(call, body)?,
            Task::Supply(Supplier::Slot(slot), wanted) => extraction.add(slot, wanted),
            Task::Supply(Supplier::Term(call, term), wanted) => {
                extraction.derive(call, term, wanted)?;
            }
        }
    }
    Ok(extraction.record(outcome, proof)[root as usize])
}

impl Extraction<'_> {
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
            self.uses.push(Use {
                arguments,
                slots,
                flat,
                contract: None,
            });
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
        let why = match self.engine.shape(term) {
            Shape::Function(_) => Why::Call(cell),
            _ => self.engine.tables.cells.all[cell.index()].why,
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
        let mut run = |part| {
            self.tasks
                .push(Task::Supply(Supplier::Term(call, part), RUN))
        };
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

    fn need(&mut self, slot: SlotId, proof: &mut Proof) -> ContractId {
        let entry = &mut self.slots[slot as usize];
        if let Some(need) = entry.need {
            return need;
        }
        let contract = match self.engine.number_in(entry.value) {
            Some(number) => Contract::Numeral(number),
            None => {
                let uses = entry.uses.clone().into_iter();
                let mut calls: Vec<_> = uses.map(|it| self.use_contract(it, proof)).collect();
                calls.sort_unstable();
                calls.dedup();
                Contract::All(calls)
            }
        };
        let need = proof.contract(contract);
        self.slots[slot as usize].need = Some(need);
        need
    }

    fn call_contract(
        &mut self,
        slots: SlotId,
        arguments: TupleId,
        proof: &mut Proof,
    ) -> ContractId {
        let count = self.engine.tables.tuples.get(arguments).len() as SlotId;
        let needs = (slots..slots + count).map(|slot| self.need(slot, proof));
        let contract = Contract::Call(needs.collect());
        proof.contract(contract)
    }

    fn use_contract(&mut self, id: UseId, proof: &mut Proof) -> ContractId {
        let used = self.uses[id as usize];
        let contract = used.contract;
        let contract =
            contract.unwrap_or_else(|| self.call_contract(used.slots, used.arguments, proof));
        self.uses[id as usize].contract = Some(contract);
        contract
    }

    fn judgement(&mut self, id: usize, outcome: Outcome, proof: &mut Proof) -> Judgement {
        let call = &self.calls[id];
        let (first_captured, first_argument) = (call.captured, call.arguments);
        let (subject, _, arguments) = self.engine.tables.cells.all[call.cell.index()].key;
        let mut context = Vec::new();
        for (at, slot) in (first_captured..first_argument).enumerate() {
            let entry = &self.slots[slot as usize];
            if entry.value.is_numeral() || !entry.uses.is_empty() {
                let (index, _) = self.engine.terms.loose_variables(subject)[at];
                context.push((index, self.need(slot, proof)));
            }
        }
        Judgement {
            testing: self.engine.testing,
            outcome,
            subject,
            context,
            call: self.call_contract(first_argument, arguments, proof),
        }
    }

    /// Records a fact for each call. Calls that say the same share the earliest one's derivation.
    fn record(&mut self, outcome: Outcome, proof: &mut Proof) -> Vec<FactId> {
        let mut order: Vec<usize> = (0..self.calls.len()).collect();
        order.sort_by_cached_key(|&id| {
            let cell = &self.engine.tables.cells.all[self.calls[id].cell.index()];
            let (subject, converged_at) = (cell.key.0, cell.converged_at);
            // The cell of a flat function is made only now, but it rests on no other.
            match self.engine.shape(subject) {
                Shape::Function(function) if function.is_flat => None,
                _ => converged_at,
            }
        });
        let (mut facts, mut fresh) = (vec![FactId(0); order.len()], Vec::new());
        for id in order {
            let judgement = self.judgement(id, outcome, proof);
            let entry = proof.facts.entry(judgement);
            facts[id] = FactId::at(entry.index());
            entry.or_insert_with(|| {
                fresh.push(id);
                Derivation::new()
            });
        }
        for id in fresh {
            let mut derivation = Derivation::new();
            for (term, goal, reason) in std::mem::take(&mut self.calls[id].reasons) {
                let hint = match reason {
                    Reason::Final(hint) => hint,
                    Reason::Use(used) => Hint::Call(self.use_contract(used, proof)),
                    Reason::Call(callee) => Hint::Fact(facts[callee as usize]),
                };
                let goal = if goal == RUN {
                    GROUND
                } else {
                    self.use_contract(goal, proof)
                };
                derivation.push(((term, goal), hint));
            }
            derivation.sort_by_key(|entry| entry.0);
            derivation.dedup_by_key(|entry| entry.0);
            proof.facts[facts[id].index()] = derivation;
        }
        facts
    }
}
