//! The steps that the cases are made of. `p ⊩ q` says that `q` fails if `p` does.

use super::atoms::{Atom, Call};
use super::{Halt, Tableau};
use crate::certificate::{Replacement, Rule, StepId};
use crate::core::{Lemma, Term, TermId, TypeId};
use crate::search::proof::Literal;
use crate::search::refine::{dominant, oriented};

/// What a simulation that is not found counts as.
const SIMULATION_FUEL: usize = 1_000;

/// Two arguments, the index of the variables that they are applied to, and the step between the results.
pub type Growth = ([TermId; 2], u32, StepId);

impl Tableau<'_, '_> {
    pub(super) fn fails(&self, program: TermId) -> Literal {
        dominant(self.testing, program)
    }

    /// Whether `step` rests on the failure of `program`.
    pub(super) fn assumes(&self, step: StepId, program: TermId) -> bool {
        self.prover.proof.clause(step).any(|it| it == !self.fails(program))
    }

    /// `user`, with its assumption that `program` fails discharged by `giver`.
    pub(super) fn cut(&mut self, giver: StepId, program: TermId, user: StepId) -> StepId {
        let literal = self.fails(program);
        if !self.assumes(user, program) {
            return user;
        }
        let proof = &mut self.prover.proof;
        if proof.clause(giver).all(|it| it != literal) {
            return giver;
        }
        let mut clause: Vec<_> = proof.clause(giver).filter(|&it| it != literal).collect();
        clause.extend(proof.clause(user).filter(|&it| it != !literal));
        proof.resolve(&clause, &[giver, user])
    }

    /// `first ⊩ others`, by a rule with no premise.
    pub(super) fn law(&mut self, first: TermId, others: &[TermId], by: Rule) -> StepId {
        let mut clause = vec![!self.fails(first)];
        clause.extend(others.iter().map(|&it| self.fails(it)));
        self.prover.proof.step(Some(self.testing), &clause, by)
    }

    /// `unit ⊩`, or `⊩ failure`.
    pub(super) fn outcome(&mut self, constant: TermId) -> StepId {
        let fails = self.fails(constant);
        let literal = if constant == self.failure { fails } else { !fails };
        self.prover.proof.step(None, &[literal], Rule::Constant)
    }

    /// `program ⊩ program`.
    pub(super) fn assumption(&mut self, program: TermId) -> StepId {
        self.prover.reduce(program, program, 0, false)
    }

    /// `from ⊩ to` or the converse, where `from` reaches `to` in `steps` head steps.
    pub(super) fn reduces(&mut self, from: TermId, to: TermId, steps: u32, back: bool) -> StepId {
        self.prover.reduce(from, to, steps, oriented(self.testing, back, !back).0)
    }

    fn reduct(&mut self, redex: TermId) -> TermId {
        self.prover.terms.head_step(redex, self.prover.definitions).expect("it is a redex")
    }

    /// `step`, assuming `redex` in place of its reduct.
    pub(super) fn assuming_redex(&mut self, redex: TermId, step: StepId) -> StepId {
        let reduct = self.reduct(redex);
        let reduces = self.reduces(redex, reduct, 1, false);
        self.cut(reduces, reduct, step)
    }

    /// `step`, concluding `redex` in place of its reduct.
    pub(super) fn concluding_redex(&mut self, step: StepId, redex: TermId) -> StepId {
        let reduct = self.reduct(redex);
        let expands = self.reduces(redex, reduct, 1, true);
        self.cut(step, reduct, expands)
    }

    pub(super) fn recursion(&mut self, [small, large]: [TermId; 2]) -> StepId {
        self.law(small, &[large], Rule::Recursion)
    }

    pub(super) fn converts(&mut self, [small, large]: [TermId; 2]) -> Result<StepId, Halt> {
        let programs = oriented(self.testing, small, large).into();
        self.prover.by_conversion(self.testing, programs)?.ok_or(Halt::GaveUp)
    }

    pub(super) fn simulated(
        &mut self,
        [small, large]: [TermId; 2],
    ) -> Result<Option<StepId>, Halt> {
        let step =
            self.prover.simulate_aside(self.testing, oriented(self.testing, small, large).into());
        self.spend(if step.is_some() { 1 } else { SIMULATION_FUEL })?;
        Ok(step)
    }

    /// The instance at `values` of a law about variables of their types, which a simulation proves.
    fn general<const N: usize>(
        &mut self,
        values: [TermId; N],
        programs: impl FnOnce(&mut Self, [TermId; N]) -> [TermId; 2],
    ) -> Result<StepId, Halt> {
        let terms = &mut self.prover.terms;
        let variables =
            std::array::from_fn(|at| terms.make(Term::Free(at as u32, terms.type_of(values[at]))));
        let programs = programs(self, variables);
        let step = self.simulated(programs)?.ok_or(Halt::GaveUp)?;
        Ok(self.prover.instance(step, variables.into_iter().zip(values).collect()))
    }

    /// `small ⊩ large` by the rule `replace`, with the other assumptions and conclusions of `growths`.
    pub(super) fn grows(&mut self, [small, large]: [TermId; 2], growths: &[Growth]) -> StepId {
        let pairs = growths.iter().map(|&([small, large], fresh, premise)| {
            let (lower, upper) = oriented(self.testing, small, large);
            Replacement { lower, upper, fresh, premise }
        });
        let (lower, upper) = oriented(self.testing, small, large);
        self.prover.replace(lower, upper, pairs.collect())
    }

    /// `small ⊩ large`, where each argument that differs never fails, or is the other at one point.
    pub(super) fn extends(&mut self, small: &Call, large: &Call) -> Result<StepId, Halt> {
        let programs = [small, large].map(|it| self.program(it));
        let fresh = programs.iter().map(|&it| self.prover.terms.free_bound(it)).fold(0, u32::max);
        let mut growths = Vec::new();
        for (&own, &other) in small.arguments.iter().zip(&large.arguments).filter(|it| it.0 != it.1)
        {
            let applied = self.prover.applied_to_fresh(own, fresh);
            let mut premise = self.outcome(self.unit);
            if applied != self.unit {
                let reduct = self.reduct(applied);
                if let [point, at, inner, _] = self.prover.terms.spine(reduct).1[..] {
                    premise = match inner == self.unit {
                        true => self.never_fails([point, at])?,
                        false => self.leibniz(other, [point, at])?,
                    };
                }
                premise = self.assuming_redex(applied, premise);
            }
            growths.push(([own, other], fresh, premise));
        }
        Ok(match growths.is_empty() {
            true => self.assumption(programs[0]),
            false => self.grows(programs, &growths),
        })
    }

    /// `eq m n unit unit ⊩`.
    fn never_fails(&mut self, numerals: [TermId; 2]) -> Result<StepId, Halt> {
        let eq = self.prover.terms.make(Term::Eq);
        self.general(numerals, |it, [m, n]| [it.apply(eq, &[m, n, it.unit, it.unit]), it.unit])
    }

    /// `eq m n (stream m) unit ⊩ stream n`.
    pub(super) fn leibniz(&mut self, stream: TermId, [m, n]: [TermId; 2]) -> Result<StepId, Halt> {
        let eq = self.prover.terms.make(Term::Eq);
        self.general([m, n, stream], |it, [m, n, stream]| {
            let [first, second] = [m, n].map(|at| it.apply(stream, &[at]));
            [it.apply(eq, &[m, n, first, it.unit]), second]
        })
    }

    /// `stream numeral ⊩ choose stream`.
    pub(super) fn witness(&mut self, stream: TermId, numeral: TermId) -> Result<StepId, Halt> {
        let choose = self.prover.terms.make(Term::Choose);
        self.general([numeral, stream], |it, [numeral, stream]| {
            [it.apply(stream, &[numeral]), it.apply(choose, &[stream])]
        })
    }

    /// `step`, assuming `choose stream` in place of `stream` at the variable `fresh`.
    pub(super) fn for_any(
        &mut self,
        stream: TermId,
        fresh: u32,
        step: StepId,
    ) -> Result<StepId, Halt> {
        let applied = self.prover.applied_to_fresh(stream, fresh);
        if !self.assumes(step, applied) {
            return Ok(step);
        }
        let choose = self.prover.terms.make(Term::Choose);
        let empty = self.constant(self.unit, self.prover.terms.type_of(stream));
        let programs = [stream, empty].map(|it| self.apply(choose, &[it]));
        let grows = self.grows(programs, &[([stream, empty], fresh, step)]);
        let never = self.simulated([programs[1], self.unit])?.ok_or(Halt::GaveUp)?;
        Ok(self.cut(grows, programs[1], never))
    }

    /// `λw. function (stream at w alone)`.
    pub(super) fn by_points(&mut self, function: TermId, stream: TermId) -> TermId {
        self.lambda(TypeId::NUMERAL, |it, point| {
            let program = it.apply(stream, &[point]);
            let argument = it.only_at(point, program);
            it.apply(function, &[argument])
        })
    }

    /// `function stream ⊩ choose (by_points function stream)`.
    pub(super) fn asks_one(&mut self, values: [TermId; 2]) -> Result<StepId, Halt> {
        let terms = &mut self.prover.terms;
        let variables =
            [0, 1].map(|at| terms.make(Term::Free(at as u32, terms.type_of(values[at]))));
        let step = match self.countable_stability {
            Some(step) => step,
            None => self.countable_stability(variables)?,
        };
        self.countable_stability = Some(step);
        Ok(self.prover.instance(step, variables.into_iter().zip(values).collect()))
    }

    fn countable_stability(&mut self, [function, stream]: [TermId; 2]) -> Result<StepId, Halt> {
        let sides = Lemma::CountableStability.sides(&mut self.prover.terms, self.testing);
        let ty = self.prover.terms.type_of(sides[0]);
        let context = self.lambda(ty, |it, side| it.apply(side, &[function, stream]));
        let [long, short] = sides.map(|it| self.apply(context, &[it]));
        let (choose, points) =
            (self.prover.terms.make(Term::Choose), self.by_points(function, stream));
        let (call, choice) = (self.apply(function, &[stream]), self.apply(choose, &[points]));
        let (before, after) = (self.converts([call, short])?, self.converts([long, choice])?);
        let lemma = self.law(short, &[long], Rule::Lemma(Lemma::CountableStability));
        let step = self.cut(before, short, lemma);
        Ok(self.cut(step, long, after))
    }

    /// From `step`, which concludes `program`, and assuming `atom`: `atom` around `program` fails.
    pub(super) fn carried(&mut self, atom: &Atom, program: TermId, step: StepId) -> StepId {
        let programs = [self.stated(atom), self.around(atom, program)];
        if program == self.failure {
            return self.assumption(programs[0]);
        }
        self.grows(programs, &[([self.failure, program], 0, step)])
    }
}
