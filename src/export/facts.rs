//! Turns the hints of each fact into a derivation, as `Certify/Checker/Facts.lean` reads it.
//!
//! It follows the kernel's pass over the body, and relies on the kernel having accepted it.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::ExportError;
use super::contracts::{ANY, ContractTable, Form};
use super::records::{Table, digit};
use super::terms::TermTable;
use crate::certificate::{Certificate, Contract, ContractId, Fact, FactId, Outcome};
use crate::core::{Constant, Term, TermId, Testing, TypeId};

/// A derivation that is used twice becomes a fact of its own, if it has more digits than this.
const WORTH_SHARING: usize = 16;
/// So does any that has more than this, which keeps Lean's numerals short and its stack shallow.
const LONGEST: usize = 300;
/// Lean's contexts have a digit for every index up to the last. This bounds their number in all.
const MOST_CONTEXT: u64 = 100_000_000;

#[derive(Clone, Copy)]
enum Rule {
    Application,
    Variable,
    Fact,
    Abstraction,
    Constant,
    Both,
    Successor,
}

#[derive(Clone, Copy)]
enum Digit {
    Plain(u32),
    /// A fact of the certificate, which may not have its number yet.
    Cited(FactId),
}

type Derivation = Vec<Digit>;

fn by(rule: Rule, operands: &[u32]) -> Derivation {
    let digits = [&[rule as u32], operands].concat();
    digits.into_iter().map(Digit::Plain).collect()
}

/// The table of facts, and the entry of each of the certificate's.
pub fn encode(
    certificate: &Certificate,
    terms: &mut TermTable,
    contracts: &mut ContractTable,
) -> Result<(Table, Vec<u32>), ExportError> {
    let facts = &certificate.facts;
    let outermost = facts.iter().filter_map(|fact| fact.context.last());
    if outermost.map(|&(index, _)| u64::from(index)).sum::<u64>() > MOST_CONTEXT {
        return Err(ExportError::TooLarge(
            "facts",
            format!("{MOST_CONTEXT} variables around them"),
        ));
    }
    // Most constants do not unfold in Lean, so their facts must precede their uses. They cite nothing.
    let mut order: Vec<_> = (0..facts.len()).collect();
    order.sort_by_key(|&index| !is_abbreviation(terms.terms.get(facts[index].subject)));
    let (mut records, mut entries) = (Vec::new(), vec![0; facts.len()]);
    for index in order {
        let pass = Pass {
            certificate,
            terms,
            contracts,
            records: &mut records,
            fact: &facts[index],
            hints: facts[index].hints.iter(),
            context: Vec::new(),
        };
        entries[index] = pass.fact();
    }
    let mut table = Table::default();
    for record in records {
        let digits = record.iter().map(|digit| match *digit {
            Digit::Plain(digit) => digit,
            Digit::Cited(fact) => entries[fact.index()],
        });
        table.push(digits.collect(), record.len());
    }
    Ok((table, entries))
}

fn is_abbreviation(term: Term) -> bool {
    matches!(term, Term::Eq | Term::Const(..)) && !matches!(term, Term::Const(Constant::Fix, _))
}

struct Pass<'a, 'p> {
    certificate: &'a Certificate,
    terms: &'a mut TermTable<'p>,
    contracts: &'a mut ContractTable,
    records: &'a mut Vec<Vec<Digit>>,
    fact: &'a Fact,
    hints: std::slice::Iter<'a, u32>,
    /// The entry of the need for each bound variable, by de Bruijn index.
    context: Vec<u32>,
}

impl<'a> Pass<'a, '_> {
    fn fact(mut self) -> u32 {
        let Fact { subject, call, .. } = *self.fact;
        for &(index, need) in &self.fact.context {
            self.context.resize(index as usize, ANY);
            self.context.push(self.contracts.entry(need));
        }
        let outer = self.context.clone();
        let derivation = match self.terms.terms.get(subject) {
            Term::Eq | Term::Const(Constant::Plus, TypeId::ANSWER) => by(Rule::Constant, &[]),
            _ => self.abstraction(subject, self.needs(call)),
        };
        self.context = outer;
        self.record(subject, self.contracts.entry(call), derivation)
    }

    fn record(&mut self, subject: TermId, call: u32, derivation: Derivation) -> u32 {
        let aim = u32::from(self.fact.testing == Testing::Must)
            + 2 * u32::from(self.fact.outcome == Outcome::Diverges);
        let header = [aim, self.terms.entry(subject), call, digit(self.context.len())];
        let plain = header.iter().chain(&self.context).copied();
        self.records.push(plain.map(Digit::Plain).chain(derivation).collect());
        digit(self.records.len())
    }

    fn abstraction(&mut self, subject: TermId, needs: &[ContractId]) -> Derivation {
        let (mut body, mut bound) = (self.terms.unfold(subject), 0);
        while let Term::Lam(_, inner) = self.terms.terms.get(body) {
            (body, bound) = (inner, bound + 1);
        }
        let (parameters, goal) = needs.split_at(bound);
        let parameters = parameters.iter().rev();
        let parameters = parameters.map(|&need| self.contracts.entry(need));
        self.context.splice(..0, parameters);
        let goal = self.contracts.call(goal);
        let mut derivation = by(Rule::Abstraction, &[]).repeat(bound);
        derivation.extend(self.derive(body, &[goal]).remove(0));
        derivation
    }

    fn hint(&mut self) -> u32 {
        *self.hints.next().expect("the kernel read the same hints")
    }

    fn needs(&self, call: ContractId) -> &'a [ContractId] {
        match &self.certificate.contracts[call.index()] {
            Contract::Call(needs) => needs,
            _ => unreachable!("the kernel checked that this is a call"),
        }
    }

    /// A derivation for each of the calls `goals`.
    fn derive(&mut self, term: TermId, goals: &[u32]) -> Vec<Derivation> {
        if let Term::Var(..) = self.terms.terms.get(term) {
            let granted = |&goal| by(Rule::Variable, &[goal]);
            return goals.iter().map(granted).collect();
        }
        let (head, arguments) = self.terms.terms.spine(term);
        let premises = match (self.terms.terms.get(head), &arguments[..]) {
            (Term::Const(Constant::Err | Constant::Div, TypeId::ANSWER), _) => Vec::new(),
            (Term::Const(Constant::Plus, TypeId::ANSWER), &[left, right]) => {
                let dominant = self.fact.outcome == Outcome::dominant(self.fact.testing);
                let side = dominant.then(|| self.hint());
                vec![self.branch(left, side != Some(1)), self.branch(right, side != Some(0))]
            }
            (Term::Eq, &[left, right, same, different]) => {
                let (left, right) = (self.numeral(left), self.numeral(right));
                let equal = left.0 == right.0;
                let branches = [self.branch(same, equal), self.branch(different, !equal)];
                [left, right].into_iter().chain(branches).collect()
            }
            _ => return self.application(head, &arguments, goals),
        };
        vec![self.applied(by(Rule::Constant, &[]), premises, goals[0]); goals.len()]
    }

    /// A need for a branch of `+` or `eq`, with its derivation.
    fn branch(&mut self, program: TermId, taken: bool) -> (u32, Derivation) {
        if !taken {
            return (ANY, Vec::new());
        }
        let outcome = self.contracts.make(Form::Outcome);
        let derivation = self.derive(program, &[outcome]).remove(0);
        (outcome, self.shorten(program, outcome, derivation, LONGEST))
    }

    /// The need that gives the value of `term`, with its derivation.
    fn numeral(&mut self, term: TermId) -> (u32, Derivation) {
        match self.terms.terms.get(term) {
            Term::Num(value) => {
                let need = self.contracts.make(Form::Numeral(value));
                (need, by(Rule::Constant, &[]))
            }
            Term::Var(index, _) => {
                let need = self.context[index as usize];
                (need, by(Rule::Variable, &[need]))
            }
            Term::Suc(before) => {
                let (before, premise) = self.numeral(before);
                let Some(Form::Numeral(value)) = self.contracts.form(before) else {
                    unreachable!("the kernel found a value");
                };
                let need = self.contracts.make(Form::Numeral(value + 1));
                let derivation = [by(Rule::Successor, &[before]), premise].concat();
                (need, self.shorten(term, need, derivation, LONGEST))
            }
            _ => unreachable!("the kernel found a value"),
        }
    }

    fn application(
        &mut self,
        head: TermId,
        arguments: &[TermId],
        goals: &[u32],
    ) -> Vec<Derivation> {
        let (mut heads, mut cited) = (Vec::new(), Vec::new());
        for _ in goals {
            let hint = self.hint();
            let (call, derivation) = if let Term::Var(..) = self.terms.terms.get(head) {
                let call = ContractId(hint);
                (call, by(Rule::Variable, &[self.contracts.entry(call)]))
            } else {
                let derivation = vec![Digit::Plain(Rule::Fact as u32), Digit::Cited(FactId(hint))];
                (self.certificate.facts[hint as usize].call, derivation)
            };
            heads.push(derivation);
            cited.push(self.needs(call));
        }
        let mut premises = vec![Vec::new(); goals.len()];
        for (position, &argument) in arguments.iter().enumerate() {
            let needs: Vec<_> = cited.iter().map(|needs| needs[position]).collect();
            for (premises, premise) in premises.iter_mut().zip(self.argument(argument, &needs)) {
                premises.push(premise);
            }
        }
        let each = heads.into_iter().zip(premises).zip(goals);
        each.map(|((head, premises), &goal)| self.applied(head, premises, goal)).collect()
    }

    /// The entry of each need, with a derivation that `term` meets it.
    fn argument(&mut self, term: TermId, needs: &[ContractId]) -> Vec<(u32, Derivation)> {
        let is_variable = matches!(self.terms.terms.get(term), Term::Var(..));
        let mut uses = BTreeMap::<ContractId, usize>::new();
        for need in needs.iter().filter(|_| !is_variable) {
            if let Contract::All(calls) = &self.certificate.contracts[need.index()] {
                for &call in calls {
                    *uses.entry(call).or_default() += 1;
                }
            }
        }
        let mut derived = FxHashMap::default();
        if !uses.is_empty() {
            let goals: Vec<_> = uses.keys().map(|&it| self.contracts.entry(it)).collect();
            let derivations = self.derive(term, &goals);
            for ((goal, derivation), &uses) in goals.into_iter().zip(derivations).zip(uses.values())
            {
                let limit = if uses > 1 { WORTH_SHARING } else { LONGEST };
                derived.insert(goal, self.shorten(term, goal, derivation, limit));
            }
        }
        let premise = |&need| match self.contracts.entry(need) {
            ANY => (ANY, Vec::new()),
            need if is_variable => (need, by(Rule::Variable, &[need])),
            need => match self.contracts.form(need) {
                Some(Form::Numeral(_)) => self.numeral(term),
                _ => (need, self.gathered(need, &derived)),
            },
        };
        needs.iter().map(premise).collect()
    }

    fn gathered(&self, need: u32, derived: &FxHashMap<u32, Derivation>) -> Derivation {
        let Some(Form::Both { below, rest, .. }) = self.contracts.form(need) else {
            return derived[&need].clone();
        };
        let (below, rest) = (self.gathered(below, derived), self.gathered(rest, derived));
        [by(Rule::Both, &[0, digit(below.len())]), below, rest].concat()
    }

    /// From a derivation for a head and a need for each argument, one for their application.
    fn applied(
        &mut self,
        head: Derivation,
        premises: Vec<(u32, Derivation)>,
        goal: u32,
    ) -> Derivation {
        let (mut derivation, mut call) = (Vec::new(), goal);
        for (need, premise) in premises.into_iter().rev() {
            call = self.contracts.make(Form::Call(need, call));
            derivation.extend(by(Rule::Application, &[call, digit(premise.len())]));
            derivation.extend(premise);
        }
        derivation.extend(head);
        derivation
    }

    /// Makes a derivation of more than `limit` digits a fact of its own, and cites that.
    fn shorten(
        &mut self,
        term: TermId,
        goal: u32,
        derivation: Derivation,
        limit: usize,
    ) -> Derivation {
        if derivation.len() <= limit {
            return derivation;
        }
        by(Rule::Fact, &[self.record(term, goal, derivation)])
    }
}
