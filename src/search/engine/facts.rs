//! Turns the needs of a run into contracts and facts.

use super::needs::{Needs, RUN, Reason, SlotId, UseId};
use super::shapes::Shape;
use super::values::TupleId;
use crate::certificate::{Contract, ContractId, FactId, Outcome};
use crate::search::proof::{Derivation, GROUND, Hint, Judgement, Proof};

impl Needs<'_, '_> {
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
    /// Returns the fact about the root.
    pub fn record(mut self, proof: &mut Proof) -> FactId {
        let outcome = match self.engine.tables.cells.converges(self.root) {
            true => Outcome::Converges,
            false => Outcome::Diverges,
        };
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
                let goal = if goal == RUN { GROUND } else { self.use_contract(goal, proof) };
                derivation.push(((term, goal), hint));
            }
            derivation.sort_by_key(|entry| entry.0);
            derivation.dedup_by_key(|entry| entry.0);
            proof.facts[facts[id].index()] = derivation;
        }
        facts[0]
    }
}
