//! Events at types with `N`. It guesses grounds from short runs, and proves the obligations that the kernel forms for them.

mod absence;
mod calls;
mod criteria;
mod families;
mod listing;
mod obligations;
mod proofs;
mod rounds;
mod runs;
mod statements;
mod tree;

use super::limits::Stop;
use super::prover::Prover;
use super::simulation::Effort;
use crate::certificate::{Evidence, Grounds, SymbolicEvent, Verdict};
use crate::core::{Answer, Claim, Constant, Statement, Term, TermId, Testing, TypeId};
use obligations::Scope;
use rounds::Sample;

/// A thorough search proves the obligations of this many guesses.
const THOROUGH_GUESSES: usize = 3;
/// A binder is given the values below this, in the search for a state that is not total.
const SMALL_INSTANCES: u64 = 4;

/// An event in question, with the empty state for each `_`.
struct Inquiry<'s> {
    statement: &'s Statement,
    testing: Testing,
    /// The number of binders.
    fresh: u32,
    term: TermId,
    cell: Vec<TermId>,
    /// The place of the argument that is asked, and its cell.
    asks: Option<(usize, Vec<TermId>)>,
    /// Values for the binders, at which programs are run.
    sample: Sample,
}

impl Prover<'_> {
    /// The greatest element of `ty` if `fails`, and otherwise the empty state.
    fn extreme(&mut self, testing: Testing, fails: bool, ty: TypeId) -> TermId {
        let converges = fails == (testing == Testing::May);
        self.terms.make(Term::Const(if converges { Constant::Err } else { Constant::Div }, ty))
    }

    /// Whether `ty` is pointed, and each of its parameters takes numerals alone.
    fn is_flat(&self, ty: TypeId) -> bool {
        let types = &self.terms.types;
        let takes_numerals = |it| types.parameters(it).iter().all(|it| !it.is_pointed());
        ty.is_pointed() && types.parameters(ty).into_iter().all(takes_numerals)
    }

    /// The first of `guesses` whose obligations can be proved.
    fn first_proved(
        &mut self,
        inquiry: &Inquiry,
        mut guesses: Vec<Grounds>,
    ) -> Result<Option<SymbolicEvent>, Stop> {
        if self.simulation.effort == Effort::Thorough {
            guesses.truncate(THOROUGH_GUESSES);
        }
        let &Inquiry { statement, testing, fresh, .. } = inquiry;
        for grounds in guesses {
            let steps = self.discharged((testing, fresh), |it| it.event(statement, &grounds))?;
            if let Some(steps) = steps {
                return Ok(Some(SymbolicEvent { testing, grounds, steps }));
            }
        }
        Ok(None)
    }

    fn inquiry<'s>(
        &mut self,
        (testing, fresh): Scope,
        statement: &'s Statement,
    ) -> Option<Inquiry<'s>> {
        let &Statement::Event { term, ref cell, ref answer } = statement else {
            return None;
        };
        let ((cell, asks), _) = self.formed((testing, fresh), |it| {
            let cell = it.cell(term, cell)?;
            let Answer::Asks(position, asked) = answer else {
                return Ok((cell, None));
            };
            let place = *position as usize - 1;
            let asked = it.cell(cell[place], asked)?;
            Ok((cell, Some((place, asked))))
        })?;
        let sample = self.sample(fresh, &statement.terms());
        Some(Inquiry { statement, testing, fresh, term, cell, asks, sample })
    }

    /// Evidence that the event is there. It has a proof, unless only the run at its point can be shown.
    fn presence(&mut self, inquiry: &Inquiry) -> Result<Option<SymbolicEvent>, Stop> {
        let Some(point) = self.first_proved(inquiry, vec![Grounds::Point])? else {
            let guesses = self.proofs_by_call(inquiry);
            return self.first_proved(inquiry, guesses);
        };
        let (guesses, effort) = (self.proofs(inquiry), self.simulation.effort);
        let mut proof = self.first_proved(inquiry, guesses.clone());
        if matches!(proof, Ok(None)) && effort == Effort::Quick {
            self.simulation.effort = Effort::Thorough;
            proof = self.first_proved(inquiry, guesses);
            self.simulation.effort = effort;
        }
        Ok(proof.ok().flatten().or(Some(point)))
    }

    /// Evidence that the algorithm has the event of `statement` if `holds`, and otherwise that it lacks it.
    fn symbolic_event(
        &mut self,
        scope: Scope,
        statement: &Statement,
        holds: bool,
    ) -> Result<Option<SymbolicEvent>, Stop> {
        let inquiry = self.inquiry(scope, statement).ok_or(Stop::IllFormed)?;
        if holds {
            return self.presence(&inquiry);
        }
        let guesses = self.absences(&inquiry);
        self.first_proved(&inquiry, guesses)
    }

    /// Whether the algorithm has the event of `claim`, and why. Only the `wanted` answers are looked for.
    pub fn general_event(
        &mut self,
        claim: &Claim,
        testing: Testing,
        wanted: &[bool],
    ) -> Result<(bool, Evidence), Stop> {
        let scope = (testing, claim.binders.len() as u32);
        for &holds in wanted {
            if let Some(evidence) = self.symbolic_event(scope, &claim.statement, holds)? {
                return Ok((holds, Evidence::SymbolicEvent(evidence)));
            }
        }
        Err(Stop::Stuck)
    }

    /// Looks for values of the binders at which an `event` claim fails.
    pub fn event_refutation(&mut self, claim: &Claim) -> Result<Option<Verdict>, Stop> {
        self.at_instances(claim, &claim.statement.terms(), |prover, instance| {
            let pairs: Vec<_> = prover.binders(claim).into_iter().zip(instance.to_vec()).collect();
            let mut statement = claim.statement.clone();
            for term in statement.event_terms() {
                *term = prover.terms.substitute(*term, &pairs);
            }
            let (testings, mut evidence) = (claim.mode.testings(), Vec::new());
            for &testing in testings {
                let found = prover.symbolic_event((testing, 0), &statement, claim.negated)?;
                evidence.extend(found.map(Evidence::SymbolicEvent));
            }
            let needed = if claim.negated { testings.len() } else { 1 };
            let instance = instance.to_vec();
            Ok((evidence.len() >= needed).then_some(Verdict::Refuted { instance, evidence }))
        })
    }

    /// Whether `term` can be shown to be total if `is_total`, or else not to be.
    fn totality(&mut self, testing: Testing, term: TermId, is_total: bool) -> Result<bool, Stop> {
        Ok(self.discharged((testing, 0), |it| it.total(is_total, term))?.is_some())
    }

    /// Whether `term` is shown not to be total, at some small values of its variables.
    pub fn is_partial(&mut self, testing: Testing, term: TermId) -> Result<bool, Stop> {
        if !self.terms.type_of(term).is_pointed() || self.totality(testing, term, true)? {
            return Ok(false);
        }
        let mut values: Vec<u64> = (0..SMALL_INSTANCES).collect();
        values.extend(self.numerals_in(&[term]));
        let binders = self.terms.free_bound(term);
        values.truncate(if binders == 0 { 1 } else { usize::MAX });
        for (&first, &rest) in values.iter().flat_map(|it| values.iter().map(move |to| (it, to))) {
            let values = (0..binders).map(|index| if index == 0 { first } else { rest });
            let instance = self.at_sample(&Sample::of(values.collect()), term);
            if self.totality(testing, instance, false)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// What kept an `event` claim from a verdict, if there is more to say than the goal that was stuck.
    pub fn event_obstacle(&mut self, claim: &Claim) -> Option<String> {
        let Statement::Event { answer, .. } = &claim.statement else {
            return None;
        };
        self.simulation.effort = Effort::Quick;
        for &testing in claim.mode.testings() {
            for &term in &claim.statement.terms()[1..] {
                let is_pointed = self.terms.type_of(term).is_pointed();
                if is_pointed && self.totality(testing, term, true) == Ok(false) {
                    return Some(
                        "the search could not show that each term in a cell is total".into(),
                    );
                }
            }
        }
        let Answer::Asks(position, asked) = answer else {
            return None;
        };
        let mut states = asked.iter().flatten().map(|&it| self.terms.type_of(it));
        if !states.clone().any(TypeId::is_pointed) {
            return None;
        }
        Some(match states.all(|it| !it.is_pointed() || self.is_flat(it)) {
            true => format!(
                "the search found no call of argument {position} that reaches the cell that is asked, \
                 and no term that fails at that cell and is safe to add to the argument"
            ),
            false => "the cell that is asked has a state of a type that is not flat, \
                      and the rules cannot show that such a cell is enabled"
                .into(),
        })
    }
}
