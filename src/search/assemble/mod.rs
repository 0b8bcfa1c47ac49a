//! Merges the proofs of all claims into one certificate, which holds only what their verdicts cite.

mod erasures;
mod events;
mod facts;
mod results;
mod retractions;

use indexmap::{IndexMap, IndexSet};
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::proof::{Judgement, Proof, Sequent};
use crate::certificate::{
    Certificate, Contract, ContractId, Denotation, Domain, Fact, FactId, Goal, Move, Replacement,
    Retraction, Rule, Shown, Step, StepId, Substitution, VERSION, Verdict,
};
use crate::core::{Mode, Program, Term, TermId, Terms, Testing, Type, TypeId};

/// What the search of some claims leaves behind. Its terms extend those of the program.
pub struct Batch {
    pub terms: Terms,
    pub proof: Proof,
    pub verdicts: Vec<Verdict>,
    pub results: Vec<Shown>,
}

pub struct Assembly<'a> {
    program: &'a Program,
    terms: Terms,
    contracts: IndexSet<Contract, FxBuildHasher>,
    facts: Vec<Fact>,
    fact_ids: FxHashMap<Judgement, FactId>,
    steps: Vec<Step>,
    step_ids: FxHashMap<Sequent, StepId>,
    denotations: IndexMap<(Testing, TermId), Denotation, FxBuildHasher>,
    domains: Vec<Domain>,
    retractions: IndexMap<(Mode, TypeId, Vec<TermId>), Retraction, FxBuildHasher>,
    verdicts: Vec<Verdict>,
    results: Vec<Shown>,
}

impl<'a> Assembly<'a> {
    pub fn new(program: &'a Program) -> Self {
        Assembly {
            program,
            terms: program.terms.clone(),
            contracts: IndexSet::default(),
            facts: Vec::new(),
            fact_ids: FxHashMap::default(),
            steps: Vec::new(),
            step_ids: FxHashMap::default(),
            denotations: IndexMap::default(),
            domains: Vec::new(),
            retractions: IndexMap::default(),
            verdicts: Vec::new(),
            results: Vec::new(),
        }
    }

    pub fn add(&mut self, mut batch: Batch) {
        let mut copy = Copier {
            out: self,
            terms: &mut batch.terms,
            proof: &batch.proof,
            term_ids: FxHashMap::default(),
            contract_ids: vec![None; batch.proof.contracts.len()],
            fact_ids: vec![None; batch.proof.facts.len()],
            step_ids: FxHashMap::default(),
        };
        for mut verdict in batch.verdicts {
            copy.verdict(&mut verdict);
            copy.out.verdicts.push(verdict);
        }
        for mut shown in batch.results {
            copy.shown(&mut shown);
            copy.out.results.push(shown);
        }
    }

    pub fn finish(mut self) -> Certificate {
        let mut erasures = erasures::Erasures::new(self.program.definitions.clone());
        for shown in &mut self.results {
            if let Shown::Abstraction { term, .. } = *shown {
                *shown = erasures.abstraction(&mut self.terms, term);
            }
        }
        let Program { claims, shows, .. } = self.program;
        Certificate {
            version: VERSION,
            claims: claims.iter().cloned().zip(self.verdicts).collect(),
            shows: shows.iter().cloned().zip(self.results).collect(),
            definitions: erasures.definitions,
            tables: self.program.tables.clone(),
            structures: self.program.structures.clone(),
            types: self.terms.types.nodes().to_vec(),
            terms: self.terms.nodes().to_vec(),
            contracts: self.contracts.into_iter().collect(),
            facts: self.facts,
            steps: self.steps,
            denotations: self.denotations.into_values().collect(),
            domains: self.domains,
            retractions: self.retractions.into_values().collect(),
        }
    }
}

/// Copies from one batch, and remembers where each thing went.
struct Copier<'a, 'p> {
    out: &'a mut Assembly<'p>,
    terms: &'a mut Terms,
    proof: &'a Proof,
    term_ids: FxHashMap<TermId, TermId>,
    contract_ids: Vec<Option<ContractId>>,
    fact_ids: Vec<Option<FactId>>,
    step_ids: FxHashMap<StepId, StepId>,
}

impl Copier<'_, '_> {
    fn ty(&mut self, ty: TypeId) -> TypeId {
        match self.terms.types.get(ty) {
            Type::Arrow(from, to) if !self.out.program.terms.types.contains(ty) => {
                let (from, to) = (self.ty(from), self.ty(to));
                self.out.terms.types.arrow(from, to)
            }
            _ => ty,
        }
    }

    fn each_term(&mut self, terms: &mut [TermId]) {
        for term in terms {
            *term = self.term(*term);
        }
    }

    fn term(&mut self, term: TermId) -> TermId {
        if self.out.program.terms.contains(term) {
            return term;
        }
        if let Some(&copied) = self.term_ids.get(&term) {
            return copied;
        }
        let node = match self.terms.get(term) {
            Term::Var(index, ty) => Term::Var(index, self.ty(ty)),
            Term::Free(index, ty) => Term::Free(index, self.ty(ty)),
            Term::Const(constant, ty) => Term::Const(constant, self.ty(ty)),
            Term::Lam(ty, body) => Term::Lam(self.ty(ty), self.term(body)),
            Term::App(function, argument) => Term::App(self.term(function), self.term(argument)),
            Term::Suc(before) => Term::Suc(self.term(before)),
            leaf @ (Term::Def(..) | Term::Num(_) | Term::Eq | Term::Choose) => leaf,
        };
        let copied = self.out.terms.make(node);
        self.term_ids.insert(term, copied);
        copied
    }

    fn contract(&mut self, id: ContractId) -> ContractId {
        if let Some(copied) = self.contract_ids[id.index()] {
            return copied;
        }
        let mut contract = self.proof.contracts[id.index()].clone();
        if let Contract::Call(parts) | Contract::All(parts) = &mut contract {
            for part in parts {
                *part = self.contract(*part);
            }
        }
        if let Contract::All(calls) = &mut contract {
            calls.sort_unstable();
        }
        let copied = ContractId::at(self.out.contracts.insert_full(contract).0);
        self.contract_ids[id.index()] = Some(copied);
        copied
    }

    fn step(&mut self, id: StepId) -> StepId {
        if let Some(&copied) = self.step_ids.get(&id) {
            return copied;
        }
        let mut step = self.proof.get(id);
        self.each_term(&mut step.assumed);
        self.each_term(&mut step.concluded);
        let sequent = (step.testing, step.assumed.clone(), step.concluded.clone());
        let copied = self.out.step_ids.get(&sequent).copied().unwrap_or_else(|| {
            self.rule(&mut step.by);
            self.out.steps.push(step);
            let copied = StepId::at(self.out.steps.len() - 1);
            self.out.step_ids.insert(sequent, copied);
            copied
        });
        self.step_ids.insert(id, copied);
        copied
    }

    fn rule(&mut self, rule: &mut Rule) {
        match rule {
            Rule::Constant
            | Rule::Reduce(..)
            | Rule::Choice
            | Rule::Stability
            | Rule::Recursion => {}
            Rule::Lemma(lemma) => self.lemma(lemma),
            Rule::Replace(pairs) => pairs.iter_mut().for_each(|pair| self.replacement(pair)),
            Rule::MutualInduction(members) => {
                members.iter_mut().for_each(|it| self.replacement(&mut it.1))
            }
            Rule::Induction(pair) => self.replacement(pair),
            Rule::Instance(premise, pairs) => {
                *premise = self.step(*premise);
                self.substitution(pairs);
            }
            Rule::Resolution(premises) => {
                for premise in premises {
                    *premise = self.step(*premise);
                }
            }
            Rule::Contract(fact) => *fact = self.facts_behind(*fact),
            Rule::Simulation(goals) => goals.iter_mut().for_each(|goal| self.goal(goal)),
        }
    }

    fn replacement(&mut self, pair: &mut Replacement) {
        (pair.lower, pair.upper) = (self.term(pair.lower), self.term(pair.upper));
        pair.premise = self.step(pair.premise);
    }

    fn substitution(&mut self, pairs: &mut Substitution) {
        for pair in pairs {
            *pair = (self.term(pair.0), self.term(pair.1));
        }
    }

    fn goal(&mut self, goal: &mut Goal) {
        (goal.lower, goal.upper) = (self.term(goal.lower), self.term(goal.upper));
        for next in &mut goal.moves {
            match next {
                Move::Witness(_, term) | Move::Cut(term) => *term = self.term(*term),
                Move::Jump { substitution, .. } => self.substitution(substitution),
                Move::Lemma(step, substitution) => {
                    *step = self.step(*step);
                    self.substitution(substitution);
                }
                _ => {}
            }
        }
    }
}
