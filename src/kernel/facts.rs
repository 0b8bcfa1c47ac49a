//! Checks each fact by one pass over the body of its subject.

use std::collections::hash_map::Entry;

use rustc_hash::{FxHashMap, FxHashSet};

use super::contracts::Contracts;
use super::{Meter, Place, Reason, Rejection, each, require};
use crate::certificate::{Certificate, Contract, ContractId, Fact, Outcome};
use crate::core::{Constant, Program, Term, TermId, Terms, TypeId};

pub fn check(
    program: &mut Program,
    certificate: &Certificate,
    meter: &Meter,
) -> Result<(), Rejection> {
    let (contracts, facts) = (Contracts(&certificate.contracts), &certificate.facts[..]);
    let (mut fitted, mut bodies) = (FxHashSet::default(), FxHashMap::default());
    // A fact may cite a later one, so all statements are checked before any body.
    each(facts, Place::Fact, |_, fact| {
        statement(&program.terms, contracts, fact, &mut fitted)?;
        if let Entry::Vacant(entry) = bodies.entry(fact.subject) {
            let body = meter.form(&mut program.terms, |terms| {
                let unfolded = terms.unfold(fact.subject, &program.definitions);
                Ok(unfolded.unwrap_or(fact.subject))
            })?;
            entry.insert(body);
        }
        Ok(())
    })?;
    each(facts, Place::Fact, |index, fact| {
        let needs = contracts.needs(fact.call)?;
        let (mut body, mut bound) = (bodies[&fact.subject], 0);
        while let Term::Lam(_, inner) = program.terms.get(body) {
            (body, bound) = (inner, bound + 1);
        }
        let (parameters, goal) = needs.split_at(bound);
        let mut pass = Pass {
            terms: &program.terms,
            contracts,
            meter,
            facts,
            index,
            fact,
            parameters,
            hints: fact.hints.iter(),
        };
        pass.body(body, goal)?;
        require(pass.hints.next().is_none(), Reason::UnusedHint)
    })
}

fn statement(
    terms: &Terms,
    contracts: Contracts,
    fact: &Fact,
    fitted: &mut FxHashSet<(ContractId, TypeId)>,
) -> Result<(), Reason> {
    require(terms.is_listed(fact.subject), Reason::Dangling)?;
    require(terms.free_bound(fact.subject) == 0, Reason::NotClosed)?;
    contracts.needs(fact.call)?;
    contracts.fit(fact.call, terms.type_of(fact.subject), &terms.types, fitted)?;
    let increasing = fact.context.is_sorted_by(|a, b| a.0 < b.0);
    require(increasing, Reason::NotCanonical)?;
    let loose = terms.loose_variables(fact.subject);
    fact.context.iter().try_for_each(|&(index, need)| {
        let is_call = matches!(contracts.get(need)?, Contract::Call(_));
        require(!is_call, Reason::ContractKind)?;
        let found = loose.binary_search_by_key(&index, |variable| variable.0);
        let (_, ty) = loose[found.map_err(|_| Reason::ContractType)?];
        contracts.fit(need, ty, &terms.types, fitted)
    })
}

/// The check of one fact.
struct Pass<'a> {
    terms: &'a Terms,
    contracts: Contracts<'a>,
    meter: &'a Meter,
    facts: &'a [Fact],
    index: usize,
    fact: &'a Fact,
    /// The needs of the subject's leading `λ`s, outermost first.
    parameters: &'a [ContractId],
    hints: std::slice::Iter<'a, u32>,
}

impl<'a> Pass<'a> {
    fn hint(&mut self) -> Result<u32, Reason> {
        self.hints.next().copied().ok_or(Reason::MissingHint)
    }

    /// What the context grants about a bound variable.
    fn granted(&self, index: u32) -> Option<ContractId> {
        let context = &self.fact.context;
        match (index as usize).checked_sub(self.parameters.len()) {
            None => Some(self.parameters[self.parameters.len() - 1 - index as usize]),
            Some(outer) => {
                let found = context.binary_search_by_key(&outer, |entry| entry.0 as usize);
                found.ok().map(|position| context[position].1)
            }
        }
    }

    fn value(&self, numeral: TermId) -> Result<u64, Reason> {
        let (base, successors) = self.terms.strip_successors(numeral);
        self.meter.spend(successors as usize)?;
        let base = match base {
            Term::Num(value) => value,
            Term::Var(index, _) => match self.granted(index).map(|it| self.contracts.get(it)) {
                Some(Ok(&Contract::Numeral(value))) => value,
                _ => return Err(Reason::NotGranted),
            },
            _ => return Err(Reason::NotGranted),
        };
        base.checked_add(successors).ok_or(Reason::WrongNumeral)
    }

    /// Shows that `term` has the outcome when its arguments meet `goal`.
    fn body(&mut self, term: TermId, goal: &'a [ContractId]) -> Result<(), Reason> {
        let Term::Var(index, _) = self.terms.get(term) else {
            return self.compound(term, &[goal]);
        };
        let calls = self.contracts.calls(self.granted(index));
        self.meter.spend(calls.len())?;
        let is_goal = |&call: &ContractId| self.contracts.needs(call) == Ok(goal);
        require(calls.iter().any(is_goal), Reason::NotGranted)
    }

    /// Shows that `term` meets all of `calls`.
    fn argument(&mut self, term: TermId, calls: &[ContractId]) -> Result<(), Reason> {
        if let Term::Var(index, _) = self.terms.get(term) {
            let granted = self.contracts.grants(self.granted(index), calls);
            return require(granted, Reason::NotGranted);
        }
        let goals = calls.iter().map(|&call| self.contracts.needs(call));
        self.compound(term, &goals.collect::<Result<Vec<_>, _>>()?)
    }

    fn compound(&mut self, term: TermId, goals: &[&'a [ContractId]]) -> Result<(), Reason> {
        let (head, arguments) = self.terms.spine(term);
        self.meter.spend(8 + arguments.len())?;
        let outcome = self.fact.outcome;
        match (self.terms.get(head), &arguments[..]) {
            (Term::Const(Constant::Err, TypeId::ANSWER), _) => {
                require(outcome == Outcome::Converges, Reason::WrongOutcome)
            }
            (Term::Const(Constant::Div, TypeId::ANSWER), _) => {
                require(outcome == Outcome::Diverges, Reason::WrongOutcome)
            }
            (Term::Const(Constant::Plus, TypeId::ANSWER), sides @ &[left, right]) => {
                if outcome == Outcome::dominant(self.fact.testing) {
                    let side = sides.get(self.hint()? as usize).ok_or(Reason::BadSide)?;
                    return self.body(*side, &[]);
                }
                self.body(left, &[])?;
                self.body(right, &[])
            }
            (Term::Eq, &[left, right, same, different]) => {
                let equal = self.value(left)? == self.value(right)?;
                self.body(if equal { same } else { different }, &[])
            }
            _ => self.application(head, &arguments, goals),
        }
    }

    fn application(
        &mut self,
        head: TermId,
        arguments: &[TermId],
        goals: &[&'a [ContractId]],
    ) -> Result<(), Reason> {
        let mut cited = Vec::with_capacity(goals.len());
        for goal in goals {
            let needs = self.call_of(head)?;
            require(needs.len() == arguments.len() + goal.len(), Reason::ContractType)?;
            for (&granted, &wanted) in goal.iter().zip(&needs[arguments.len()..]) {
                require(self.covers(Some(granted), wanted)?, Reason::NotCovered)?;
            }
            cited.push(needs);
        }
        let mut calls = Vec::new();
        for (position, &argument) in arguments.iter().enumerate() {
            calls.clear();
            for needs in &cited {
                match self.contracts.get(needs[position])? {
                    Contract::All(more) => calls.extend_from_slice(more),
                    Contract::Numeral(wanted) => {
                        require(self.value(argument)? == *wanted, Reason::WrongNumeral)?;
                    }
                    Contract::Call(_) => return Err(Reason::ContractKind),
                }
            }
            self.meter.spend(cited.len() + calls.len())?;
            if cited.len() > 1 {
                calls.sort_unstable();
                calls.dedup();
            }
            if !calls.is_empty() {
                self.argument(argument, &calls)?;
            }
        }
        Ok(())
    }

    fn covers(&self, granted: Option<ContractId>, wanted: ContractId) -> Result<bool, Reason> {
        if granted != Some(wanted) {
            self.meter.spend(self.contracts.calls(Some(wanted)).len())?;
        }
        self.meter.spend(1)?;
        self.contracts.covers(granted, wanted)
    }

    /// The needs of the call that the next hint gives for `head`.
    fn call_of(&mut self, head: TermId) -> Result<&'a [ContractId], Reason> {
        let hint = self.hint()?;
        if let Term::Var(index, _) = self.terms.get(head) {
            let call = ContractId(hint);
            let granted = self.contracts.grants(self.granted(index), &[call]);
            require(granted, Reason::NotGranted)?;
            return self.contracts.needs(call);
        }
        let cited = self.facts.get(hint as usize).ok_or(Reason::Dangling)?;
        require(cited.subject == head, Reason::WrongSubject)?;
        require(cited.testing == self.fact.testing, Reason::WrongTesting)?;
        require(cited.outcome == self.fact.outcome, Reason::WrongOutcome)?;
        let unfolds = matches!(self.terms.get(head), Term::Def(..) | Term::Const(..) | Term::Eq);
        let may_recur = unfolds && cited.outcome == Outcome::Diverges;
        require(may_recur || (hint as usize) < self.index, Reason::Circular)?;
        for &(index, wanted) in &cited.context {
            let covered = self.covers(self.granted(index), wanted)?;
            require(covered, Reason::NotGranted)?;
        }
        self.contracts.needs(cited.call)
    }
}
