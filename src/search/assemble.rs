//! Merges the proofs of all claims into one certificate, which holds only what their verdicts cite.

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::engine::body_of;
use super::proof::{Derivation, GROUND, Hint, Judgement, Proof, Sequent};
use crate::certificate::{
    Certificate, Contract, ContractId, Evidence, Fact, FactId, Outcome, Rule, Shown, Step, StepId,
    VERSION, Verdict,
};
use crate::core::{Constant, Program, Term, TermId, Terms, Type, TypeId};

/// What the search of some claims leaves behind. Its terms extend those of the program.
pub struct Batch {
    pub terms: Terms,
    pub proof: Proof,
    pub verdicts: Vec<Verdict>,
}

pub struct Assembly<'a> {
    program: &'a Program,
    terms: Terms,
    contracts: IndexSet<Contract, FxBuildHasher>,
    facts: Vec<Fact>,
    fact_ids: FxHashMap<Judgement, FactId>,
    steps: Vec<Step>,
    step_ids: FxHashMap<Sequent, StepId>,
    verdicts: Vec<Verdict>,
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
            verdicts: Vec::new(),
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
    }

    pub fn finish(self, unshown: &str) -> Certificate {
        let Program { claims, shows, .. } = self.program;
        let unknown = std::iter::repeat_with(|| Shown::Unknown(unshown.to_owned()));
        Certificate {
            version: VERSION,
            claims: claims.iter().cloned().zip(self.verdicts).collect(),
            shows: shows.iter().cloned().zip(unknown).collect(),
            definitions: self.program.definitions.clone(),
            tables: self.program.tables.clone(),
            types: self.terms.types.nodes().to_vec(),
            terms: self.terms.nodes().to_vec(),
            contracts: self.contracts.into_iter().collect(),
            facts: self.facts,
            steps: self.steps,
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

impl<'a> Copier<'a, '_> {
    fn verdict(&mut self, verdict: &mut Verdict) {
        let evidence = match verdict {
            Verdict::Unknown(_) => return,
            Verdict::Proved(evidence) => evidence,
            Verdict::Refuted { instance, evidence } => {
                self.each_term(instance);
                evidence
            }
        };
        for piece in evidence {
            match piece {
                Evidence::Converges(_, step)
                | Evidence::Diverges(_, step)
                | Evidence::Refines { step, .. } => *step = self.step(*step),
                Evidence::Separates {
                    arguments,
                    converges,
                    diverges,
                    ..
                } => {
                    self.each_term(arguments);
                    (*converges, *diverges) = (self.step(*converges), self.step(*diverges));
                }
            }
        }
    }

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
            Rule::Constant | Rule::Reduce(..) | Rule::Choice | Rule::Stability => {}
            Rule::Replace(pairs) => {
                for pair in pairs {
                    (pair.lower, pair.upper) = (self.term(pair.lower), self.term(pair.upper));
                    pair.premise = self.step(pair.premise);
                }
            }
            Rule::Instance(premise, pairs) => {
                *premise = self.step(*premise);
                for pair in pairs {
                    *pair = (self.term(pair.0), self.term(pair.1));
                }
            }
            Rule::Resolution(premises) => {
                for premise in premises {
                    *premise = self.step(*premise);
                }
            }
            Rule::Contract(fact) => *fact = self.facts_behind(*fact),
        }
    }

    fn judgement(&mut self, judgement: &Judgement) -> Judgement {
        let context = judgement.context.iter();
        Judgement {
            context: context
                .map(|&(at, need)| (at, self.contract(need)))
                .collect(),
            subject: self.term(judgement.subject),
            call: self.contract(judgement.call),
            ..*judgement
        }
    }

    /// Copies a fact and all that it rests on, in an order that the kernel accepts.
    fn facts_behind(&mut self, root: FactId) -> FactId {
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
            Hint::Fact(fact) => {
                self.proof
                    .facts
                    .get_index(fact.index())
                    .expect("a fact")
                    .0
                    .call
            }
            Hint::Side(_) | Hint::Branch(_) => GROUND,
        };
        match &self.proof.contracts[call.index()] {
            Contract::Call(needs) => needs,
            _ => unreachable!("a hint names a call"),
        }
    }
}
