//! The state of a search, and the kernel's rules as ways to make steps.

use rustc_hash::FxHashMap;

use super::engine::{Engine, Run, Tables};
use super::limits::{Deadline, Stop};
use super::proof::{Literal, Proof};
use super::{Options, biorders, matching, refine, retractions, simulation};
use crate::certificate::{Replacement, Rule, StepId};
use crate::core::{Constant, Definition, Program, Term, TermId, Terms, Testing};

pub struct Prover<'p> {
    pub program: &'p Program,
    pub definitions: &'p [Definition],
    pub max_elements: usize,
    pub depth: u32,
    pub terms: Terms,
    pub proof: Proof,
    pub deadline: Deadline,
    pub refinement: refine::Memory,
    pub biorders: biorders::Memory,
    pub matching: matching::Memory,
    pub retractions: retractions::Memory,
    pub simulation: simulation::Memory,
    engine: Tables,
    /// Whether each closed program converges, and the step that says so once one is needed.
    runs: FxHashMap<(Testing, TermId), (bool, Option<StepId>)>,
}

impl<'p> Prover<'p> {
    pub fn new(program: &'p Program, options: &Options) -> Self {
        Prover {
            program,
            definitions: &program.definitions,
            max_elements: options.max_elements,
            depth: options.depth,
            biorders: biorders::Memory::default(),
            terms: program.terms.clone(),
            proof: Proof::default(),
            deadline: Deadline::after(options.timeout),
            refinement: refine::Memory::default(),
            matching: matching::Memory::default(),
            retractions: retractions::Memory::default(),
            simulation: simulation::Memory::default(),
            engine: Tables::default(),
            runs: FxHashMap::default(),
        }
    }

    fn run(&mut self, testing: Testing, program: TermId) -> Result<(Run<'_>, &mut Proof), Stop> {
        self.deadline.check()?;
        let (terms, tables) = (&mut self.terms, &mut self.engine);
        let engine = Engine::new(terms, self.definitions, tables, testing, self.deadline);
        Ok((engine.run(program)?, &mut self.proof))
    }

    /// Whether a closed program converges, without a proof.
    pub fn converges(&mut self, testing: Testing, program: TermId) -> Result<bool, Stop> {
        if let Some(&(converges, _)) = self.runs.get(&(testing, program)) {
            return Ok(converges);
        }
        let converges = self.run(testing, program)?.0.converges();
        self.runs.insert((testing, program), (converges, None));
        Ok(converges)
    }

    /// Whether a closed program converges, with the step `⊢ p` or `p ⊢`.
    pub fn outcome(&mut self, testing: Testing, program: TermId) -> Result<(bool, StepId), Stop> {
        if let Some(&(converges, Some(step))) = self.runs.get(&(testing, program)) {
            return Ok((converges, step));
        }
        let (converges, holds_under, rule) = match self.terms.get(program) {
            Term::Const(constant, _) => (constant == Constant::Err, None, Rule::Constant),
            _ => {
                let (run, proof) = self.run(testing, program)?;
                let converges = run.converges();
                (converges, Some(testing), Rule::Contract(run.prove(proof)?))
            }
        };
        let literal = Literal { program, converges };
        let step = self.proof.step(holds_under, &[literal], rule);
        self.runs.insert((testing, program), (converges, Some(step)));
        Ok((converges, step))
    }

    /// As `outcome`, but it gives up after `numerals` different numerals, or work in proportion.
    pub fn outcome_within(
        &mut self,
        testing: Testing,
        program: TermId,
        numerals: usize,
    ) -> Result<(bool, StepId), Stop> {
        self.engine.numeral_limit = Some(numerals);
        let outcome = self.outcome(testing, program);
        self.engine.numeral_limit = None;
        outcome
    }

    /// `from ⊢ to`, or `to ⊢ from` if `backwards`, where `from` reaches `to` in `steps` head steps.
    pub fn reduce(&mut self, from: TermId, to: TermId, steps: u32, backwards: bool) -> StepId {
        let (left, right, rule) = match backwards {
            false => (from, to, Rule::Reduce(steps, 0)),
            true => (to, from, Rule::Reduce(0, steps)),
        };
        let clause = [Literal::diverges(left), Literal::converges(right)];
        self.proof.step(None, &clause, rule)
    }

    /// `lower ⊢ upper`, with the side conditions of the premises of `pairs`.
    pub fn replace(&mut self, lower: TermId, upper: TermId, pairs: Vec<Replacement>) -> StepId {
        let mut sides = Vec::new();
        for pair in &pairs {
            let lower = Literal::diverges(self.applied_to_fresh(pair.lower, pair.fresh));
            let upper = Literal::converges(self.applied_to_fresh(pair.upper, pair.fresh));
            let literals = self.proof.clause(pair.premise);
            sides.extend(literals.filter(|&it| it != lower && it != upper));
        }
        sides.sort_unstable();
        sides.dedup();
        let mut clause = vec![Literal::diverges(lower), Literal::converges(upper)];
        clause.extend(sides);
        let testing = self.proof.testing_of(pairs.iter().map(|pair| pair.premise));
        self.proof.step(testing, &clause, Rule::Replace(pairs))
    }

    /// `lower ⊢ upper` from `premises`, or one of them that says more.
    pub fn chain(&mut self, (lower, upper): (TermId, TermId), premises: &[StepId]) -> StepId {
        self.proof.resolve(&[Literal::diverges(lower), Literal::converges(upper)], premises)
    }

    /// The very step `lower ⊢ upper`, from one that may lack a side.
    pub fn exactly(&mut self, [lower, upper]: [TermId; 2], premise: StepId) -> StepId {
        let clause = [Literal::diverges(lower), Literal::converges(upper)];
        if self.proof.clause(premise).eq(clause) {
            return premise;
        }
        self.proof.step(
            self.proof.testing_of([premise]),
            &clause,
            Rule::Instance(premise, Vec::new()),
        )
    }

    pub fn instance(&mut self, premise: StepId, mut pairs: Vec<(TermId, TermId)>) -> StepId {
        pairs.retain(|pair| pair.0 != pair.1);
        let mut clause: Vec<Literal> = self.proof.clause(premise).collect();
        for literal in &mut clause {
            literal.program = self.terms.substitute(literal.program, &pairs);
        }
        let testing = self.proof.testing_of([premise]);
        self.proof.step(testing, &clause, Rule::Instance(premise, pairs))
    }

    /// `term Z̄`, where `Z̄` are the free variables from index `first`.
    pub fn applied_to_fresh(&mut self, term: TermId, first: u32) -> TermId {
        let variables = self.terms.fresh_arguments(self.terms.type_of(term), first);
        self.terms.apply(term, &variables)
    }

    /// `λ variables. body`, where `variables` are free variables with consecutive indices.
    pub fn abstracted(&mut self, variables: &[TermId], body: TermId) -> TermId {
        let Some(&first) = variables.first() else {
            return body;
        };
        let first = self.terms.free_bound(first) - 1;
        let last = first + variables.len() as u32 - 1;
        let body = self.terms.rewrite(body, |terms, part, binders| match terms.get(part) {
            _ if terms.free_bound(part) <= first => Some(part),
            Term::Free(index, ty) if variables.get((index - first) as usize) == Some(&part) => {
                Some(terms.make(Term::Var(binders + last - index, ty)))
            }
            _ => None,
        });
        let types: Vec<_> = variables.iter().map(|&it| self.terms.type_of(it)).collect();
        self.terms.lambdas(&types, body)
    }
}
