//! The rules for sequents, one function each.

use std::hash::Hash;

use rustc_hash::{FxHashMap, FxHashSet};

use super::load::open_type;
use super::{Meter, Place, Reason, Rejection, each, require};
use crate::certificate::{Certificate, Fact, FactId, Outcome, Replacement, Rule, Step, StepId};
use crate::core::{Constant, Definition, Program, Term, TermId, Terms, Testing, TypeId};

pub fn check(
    program: &mut Program,
    certificate: &Certificate,
    meter: &Meter,
) -> Result<(), Rejection> {
    each(&certificate.steps, Place::Step, |index, step| {
        meter.spend(step.assumed.len() + step.concluded.len())?;
        for &term in step.assumed.iter().chain(&step.concluded) {
            let ty = open_type(&program.terms, term)?;
            require(ty == TypeId::ANSWER, Reason::WrongType)?;
        }
        let mut check = StepCheck {
            terms: &mut program.terms,
            definitions: &program.definitions,
            earlier: &certificate.steps[..index],
            meter,
            step,
        };
        match &step.by {
            Rule::Constant => check.constant(),
            Rule::Reduce(left, right) => check.reduce(*left, *right),
            Rule::Choice => check.choice(),
            Rule::Stability => check.stability(),
            Rule::Replace(pairs) => check.replace(pairs),
            Rule::Instance(premise, pairs) => check.instance(*premise, pairs),
            Rule::Resolution(premises) => check.resolution(premises),
            Rule::Contract(fact) => check.contract(&certificate.facts, *fact),
            Rule::Simulation(goals) => check.simulation(goals),
            Rule::Recursion => check.recursion(),
            Rule::Induction(pair) => check.induction(pair),
            Rule::MutualInduction(members) => check.mutual_induction(members),
            Rule::Lemma(lemma) => check.lemma(*lemma),
        }
    })
}

pub struct StepCheck<'a> {
    pub terms: &'a mut Terms,
    pub definitions: &'a [Definition],
    earlier: &'a [Step],
    pub meter: &'a Meter,
    pub step: &'a Step,
}

/// A program, and whether it stands on the left of its sequent.
type Literal = (TermId, bool);

/// The left and the right of a sequent.
pub type Sides<'a, P> = [&'a [P]; 2];

fn sides(step: &Step) -> Sides<'_, TermId> {
    [&step.assumed, &step.concluded]
}

fn literals<P: Copy>([left, right]: Sides<P>) -> impl Iterator<Item = (P, bool)> {
    let left = left.iter().map(|&program| (program, true));
    left.chain(right.iter().map(|&program| (program, false)))
}

/// Checks that unit propagation through `premises` refutes the negation of `sequent`.
pub fn propagate<'a, P: Copy + Eq + Hash + 'a, Id: Copy>(
    sequent: Sides<P>,
    premises: &[Id],
    cite: impl Fn(Id) -> Result<Sides<'a, P>, Reason>,
) -> Result<(), Reason> {
    let mut converges = FxHashMap::default();
    for (program, on_left) in literals(sequent) {
        let consistent = converges.insert(program, on_left) != Some(!on_left);
        require(consistent, Reason::WrongForm)?;
    }
    let (&last, units) = premises.split_last().ok_or(Reason::NoConflict)?;
    for &premise in units {
        let mut open = None;
        for literal @ (program, on_left) in literals(cite(premise)?) {
            match converges.get(&program) {
                Some(&known) => require(known == on_left, Reason::NotUnit)?,
                None => require(*open.get_or_insert(literal) == literal, Reason::NotUnit)?,
            }
        }
        let (program, on_left) = open.ok_or(Reason::NotUnit)?;
        converges.insert(program, !on_left);
    }
    let is_against = |(program, on_left)| converges.get(&program) == Some(&on_left);
    require(literals(cite(last)?).all(is_against), Reason::NoConflict)
}

impl<'a> StepCheck<'a> {
    pub fn premise(&self, id: StepId) -> Result<&'a Step, Reason> {
        let premise = cited(self.earlier, id, self.step.testing)?;
        self.meter.spend(premise.assumed.len() + premise.concluded.len())?;
        Ok(premise)
    }

    /// The step's testing, and its sequent read as `Γ ⊩ Δ`.
    fn mirrored(&self) -> Result<(Testing, &'a [TermId], &'a [TermId]), Reason> {
        let (left, right) = (&self.step.assumed, &self.step.concluded);
        match self.step.testing.ok_or(Reason::WrongTesting)? {
            Testing::May => Ok((Testing::May, left, right)),
            Testing::Must => Ok((Testing::Must, right, left)),
        }
    }

    /// Reads the step as `p ⊢ q`.
    pub fn implication(&self) -> Result<[TermId; 2], Reason> {
        match (&self.step.assumed[..], &self.step.concluded[..]) {
            (&[p], &[q]) => Ok([p, q]),
            _ => Err(Reason::WrongForm),
        }
    }

    /// Reads `program` as `e p q`.
    fn last_two_arguments(&self, program: TermId) -> Option<[TermId; 3]> {
        let Term::App(function, q) = self.terms.get(program) else {
            return None;
        };
        let Term::App(e, p) = self.terms.get(function) else {
            return None;
        };
        (self.terms.type_of(e) == TypeId::BOOL).then_some([e, p, q])
    }

    /// Reads `program` as `p + q`.
    fn summands(&self, program: TermId) -> Option<[TermId; 2]> {
        let [head, p, q] = self.last_two_arguments(program)?;
        (self.terms.get(head) == Term::Const(Constant::Plus, TypeId::ANSWER)).then_some([p, q])
    }

    /// `⊢ err` and `div ⊢`.
    fn constant(&self) -> Result<(), Reason> {
        let (program, constant) = match (&self.step.assumed[..], &self.step.concluded[..]) {
            (&[], &[program]) => (program, Constant::Err),
            (&[program], &[]) => (program, Constant::Div),
            _ => return Err(Reason::WrongForm),
        };
        let is_constant = self.terms.get(program) == Term::Const(constant, TypeId::ANSWER);
        require(is_constant, Reason::WrongForm)
    }

    /// `p ⊢ q`, when both reduce to one program.
    fn reduce(&mut self, left: u32, right: u32) -> Result<(), Reason> {
        let [p, q] = self.implication()?;
        require(self.reduct(p, left)? == self.reduct(q, right)?, Reason::DoNotMeet)
    }

    pub fn reduct(&mut self, program: TermId, steps: u32) -> Result<TermId, Reason> {
        (0..steps).try_fold(program, |program, _| {
            let step =
                |terms: &mut Terms| terms.head_step(program, self.definitions).ok_or(Reason::Stuck);
            self.meter.form(self.terms, step)
        })
    }

    /// `p + q ⊩ p, q` and `p ⊩ p + q` and `q ⊩ p + q`.
    fn choice(&self) -> Result<(), Reason> {
        let holds = match self.mirrored()? {
            (_, &[sum], &[p, q]) => self.summands(sum) == Some([p, q]),
            (_, &[side], &[sum]) => self.summands(sum).is_some_and(|both| both.contains(&side)),
            _ => false,
        };
        require(holds, Reason::WrongForm)
    }

    /// `e p q ⊩ e p u, e u q`.
    fn stability(&mut self) -> Result<(), Reason> {
        let (testing, &[whole], &[first, second]) = self.mirrored()? else {
            return Err(Reason::WrongForm);
        };
        let [e, p, q] = self.last_two_arguments(whole).ok_or(Reason::WrongForm)?;
        let u = self.terms.ground(testing.unit());
        let holds = self.last_two_arguments(first) == Some([e, p, u])
            && self.last_two_arguments(second) == Some([e, u, q]);
        require(holds, Reason::WrongForm)
    }

    /// From `a Z̄ ⊢ b Z̄` for each pair, conclude `K[ā] ⊢ K[b̄]`.
    fn replace(&mut self, pairs: &[Replacement]) -> Result<(), Reason> {
        let ([lower, ..], [upper, ..]) = (&self.step.assumed[..], &self.step.concluded[..]) else {
            return Err(Reason::WrongForm);
        };
        let left = self.step.assumed[1..].iter().map(|&it| (it, true));
        let right = self.step.concluded[1..].iter().map(|&it| (it, false));
        let side_conditions = left.chain(right).collect();
        for pair in pairs {
            self.replacement(pair, &side_conditions)?;
        }
        let mut matched: FxHashSet<_> = pairs.iter().map(|it| (it.lower, it.upper)).collect();
        let mut pending = vec![(*lower, *upper)];
        while let Some((a, b)) = pending.pop() {
            self.meter.spend(4)?;
            match (self.terms.get(a), self.terms.get(b)) {
                _ if a == b || !matched.insert((a, b)) => {}
                (Term::App(f, x), Term::App(g, y)) => pending.extend([(f, g), (x, y)]),
                _ => return Err(Reason::Mismatch),
            }
        }
        Ok(())
    }

    pub fn replacement(
        &mut self,
        pair: &Replacement,
        side_conditions: &FxHashSet<Literal>,
    ) -> Result<(), Reason> {
        let ty = open_type(self.terms, pair.lower)?;
        let same_type = open_type(self.terms, pair.upper)? == ty;
        require(same_type && ty.is_pointed(), Reason::WrongType)?;
        let lower = applied_to_fresh(self.terms, self.meter, pair.lower, pair.fresh)?;
        let upper = applied_to_fresh(self.terms, self.meter, pair.upper, pair.fresh)?;
        let avoids = |term| ty == TypeId::ANSWER || self.terms.free_bound(term) <= pair.fresh;
        require(avoids(pair.lower) && avoids(pair.upper), Reason::NotFresh)?;
        for literal in literals(sides(self.premise(pair.premise)?)) {
            if literal != (lower, true) && literal != (upper, false) {
                require(avoids(literal.0), Reason::NotFresh)?;
                require(side_conditions.contains(&literal), Reason::Dropped)?;
            }
        }
        Ok(())
    }

    pub fn check_substitution(&self, pairs: &[(TermId, TermId)]) -> Result<(), Reason> {
        for &(variable, term) in pairs {
            let ty = open_type(self.terms, variable)?;
            let is_variable = matches!(self.terms.get(variable), Term::Free(..));
            require(is_variable, Reason::NotAVariable)?;
            require(open_type(self.terms, term)? == ty, Reason::WrongType)?;
        }
        Ok(())
    }

    /// From `Γ ⊢ Δ`, conclude `Γθ ⊢ Δθ`.
    fn instance(&mut self, premise: StepId, pairs: &[(TermId, TermId)]) -> Result<(), Reason> {
        self.check_substitution(pairs)?;
        let stated: FxHashSet<Literal> = literals(sides(self.step)).collect();
        for (program, side) in literals(sides(self.premise(premise)?)) {
            let program = self.meter.substitute(self.terms, program, pairs)?;
            require(stated.contains(&(program, side)), Reason::Dropped)?;
        }
        Ok(())
    }

    fn resolution(&self, premises: &[StepId]) -> Result<(), Reason> {
        propagate(sides(self.step), premises, |id| self.premise(id).map(sides))
    }

    /// `⊢ p` or `p ⊢`, as a fact about `p` says.
    fn contract(&self, facts: &[Fact], id: FactId) -> Result<(), Reason> {
        let (program, outcome) = match (&self.step.assumed[..], &self.step.concluded[..]) {
            (&[], &[program]) => (program, Outcome::Converges),
            (&[program], &[]) => (program, Outcome::Diverges),
            _ => return Err(Reason::WrongForm),
        };
        // The subject is closed and of type `o`, so its context and its call are empty.
        let fact = facts.get(id.index()).ok_or(Reason::Dangling)?;
        require(fact.subject == program, Reason::WrongSubject)?;
        let same_testing = self.step.testing == Some(fact.testing);
        require(same_testing, Reason::WrongTesting)?;
        require(fact.outcome == outcome, Reason::WrongOutcome)
    }
}

/// One of `steps`, which must hold under `testing`, or under both if that is `None`.
pub fn cited(steps: &[Step], id: StepId, testing: Option<Testing>) -> Result<&Step, Reason> {
    let step = steps.get(id.index()).ok_or(Reason::Dangling)?;
    require(step.testing.is_none() || step.testing == testing, Reason::WrongTesting)?;
    Ok(step)
}

/// `term Z̄`, where `Z̄` are the free variables from index `first`.
pub fn applied_to_fresh(
    terms: &mut Terms,
    meter: &Meter,
    term: TermId,
    first: u32,
) -> Result<TermId, Reason> {
    let (what, limit) = ("the index of a variable", u32::MAX as usize / 2);
    require(first as usize <= limit, Reason::Limit { what, limit })?;
    meter.form(terms, |terms| {
        let variables = terms.fresh_arguments(terms.type_of(term), first);
        Ok(terms.apply(term, &variables))
    })
}
