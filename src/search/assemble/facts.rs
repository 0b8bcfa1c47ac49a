//! Copies facts, and lists their hints as the kernel reads them.

use super::Copier;
use crate::certificate::{Contract, ContractId, Fact, FactId, Outcome};
use crate::core::{Constant, Term, TermId};
use crate::search::engine::body_of;
use crate::search::proof::{Derivation, GROUND, Hint, Judgement};

impl<'a> Copier<'a, '_> {
    fn judgement(&mut self, judgement: &Judgement) -> Judgement {
        let context = judgement.context.iter();
        Judgement {
            context: context.map(|&(at, need)| (at, self.contract(need))).collect(),
            subject: self.term(judgement.subject),
            call: self.contract(judgement.call),
            ..*judgement
        }
    }

    /// Copies a fact and all that it rests on, in an order that the kernel accepts.
    pub(super) fn facts_behind(&mut self, root: FactId) -> FactId {
        let (mut found, mut pending) = (Vec::new(), vec![root]);
        while let Some(id) = pending.pop() {
            if self.fact_ids[id.index()].is_some() {
                continue;
            }
            let (local, derivation) = self.proof.facts.get_index(id.index()).expect("a fact");
            let judgement = self.judgement(local);
            let known = self.out.fact_ids.get(&judgement).copied();
            // A new fact is marked here, and numbered below.
            self.fact_ids[id.index()] = known.or(Some(id));
            if known.is_none() {
                let (body, _) = body_of(self.terms, &self.out.program.definitions, local.subject);
                let mut hints = Vec::new();
                self.hints(derivation, body, &[GROUND], &mut hints);
                pending.extend(hints.iter().filter_map(|hint| match hint {
                    Hint::Fact(cited) => Some(*cited),
                    _ => None,
                }));
                found.push((self.rank(id, local), id, judgement, hints));
            }
        }
        found.sort_unstable_by_key(|it| (it.0, it.1));
        for (position, (_, id, ..)) in (self.out.facts.len()..).zip(&found) {
            self.fact_ids[id.index()] = Some(FactId::at(position));
        }
        for (_, id, judgement, hints) in found {
            let hints = hints.into_iter().filter_map(|hint| match hint {
                Hint::Side(side) => Some(side),
                Hint::Branch(_) => None,
                Hint::Call(call) => Some(self.contract(call).0),
                Hint::Fact(cited) => Some(self.copied_fact(cited).0),
            });
            let fact = Fact {
                hints: hints.collect(),
                testing: judgement.testing,
                outcome: judgement.outcome,
                subject: judgement.subject,
                context: judgement.context.clone(),
                call: judgement.call,
            };
            self.out.facts.push(fact);
            self.out.fact_ids.insert(judgement, self.copied_fact(id));
        }
        self.copied_fact(root)
    }

    fn copied_fact(&self, id: FactId) -> FactId {
        self.fact_ids[id.index()].expect("a cited fact is copied")
    }

    /// Facts of convergence were recorded in order. One of divergence follows those on its `λ`s.
    fn rank(&self, id: FactId, judgement: &Judgement) -> u32 {
        match (judgement.outcome, self.terms.get(judgement.subject)) {
            (Outcome::Converges, _) => id.0,
            (_, Term::Lam(..) | Term::App(..)) => self.terms.depth(judgement.subject),
            _ => u32::MAX,
        }
    }

    /// Lists the hints for `term` in the order in which the kernel reads them.
    fn hints(
        &mut self,
        derivation: &Derivation,
        term: TermId,
        goals: &[ContractId],
        out: &mut Vec<Hint>,
    ) {
        let hint = |goal| {
            let found = derivation.binary_search_by_key(&(term, goal), |entry| entry.0);
            found.ok().map(|at| derivation[at].1)
        };
        if let Term::Var(..) = self.terms.get(term) {
            return;
        }
        let (head, arguments) = self.terms.spine(term);
        let first = out.len();
        out.extend(goals.iter().filter_map(|&goal| hint(goal)));
        match out.get(first) {
            Some(&Hint::Side(side)) => self.hints(derivation, arguments[side as usize], goals, out),
            Some(&Hint::Branch(branch)) => self.hints(derivation, branch, goals, out),
            None => {
                let is_choice = matches!(self.terms.get(head), Term::Const(Constant::Plus, _));
                debug_assert!(is_choice || arguments.is_empty());
                for side in arguments {
                    self.hints(derivation, side, goals, out);
                }
            }
            Some(_) => {
                let cited: Vec<_> = out[first..].iter().map(|&it| self.needs(it)).collect();
                let mut calls = Vec::new();
                for (at, argument) in arguments.into_iter().enumerate() {
                    if let Term::Var(..) = self.terms.get(argument) {
                        continue;
                    }
                    calls.clear();
                    for needs in &cited {
                        if let Contract::All(more) = &self.proof.contracts[needs[at].index()] {
                            calls.extend_from_slice(more);
                        }
                    }
                    calls.sort_by_cached_key(|&call| self.contract(call));
                    calls.dedup();
                    if !calls.is_empty() {
                        self.hints(derivation, argument, &calls, out);
                    }
                }
            }
        }
    }

    /// The needs of the call that a hint gives for a head.
    fn needs(&self, hint: Hint) -> &'a [ContractId] {
        let call = match hint {
            Hint::Call(call) => call,
            Hint::Fact(fact) => self.proof.facts.get_index(fact.index()).expect("a fact").0.call,
            Hint::Side(_) | Hint::Branch(_) => GROUND,
        };
        match &self.proof.contracts[call.index()] {
            Contract::Call(needs) => needs,
            _ => unreachable!("a hint names a call"),
        }
    }
}
