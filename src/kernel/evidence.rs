//! From checked steps to the verdict of each claim.

use rustc_hash::FxHashSet;

use super::laws::Laws;
use super::load::{closed_type, open_type};
use super::model::criteria::symbolic_event;
use super::model::denotations::Semantics;
use super::model::events::Events;
use super::model::tables::Tabulated;
use super::statements::{self, declared};
use super::steps::{applied_to_fresh, cited};
use super::{Place, Reason, Rejection, each, require};
use crate::certificate::{Certificate, Evidence, Retraction, StepId, Tabulation, Verdict};
use crate::core::{
    Claim, Mode, Program, Relation, Statement, Term, TermId, Terms, Testing, TypeId,
};

pub fn check(program: &mut Program, semantics: &Semantics) -> Result<(), Rejection> {
    let Certificate { retractions, claims, .. } = semantics.certificate;
    each(retractions, Place::Retraction, |index, entry| {
        let (claim, retractions) = (&entry.claim(), &retractions[..index]);
        require(!entry.by.is_empty(), Reason::WrongForm)?;
        statements::claim(program, claim, semantics.meter)?;
        ClaimCheck { program, semantics, claim, retractions, instance: Vec::new() }
            .establishes(&entry.evidence, true)
    })?;
    each(claims, Place::Claim, |_, (claim, verdict)| {
        let mut check = ClaimCheck { program, semantics, claim, retractions, instance: Vec::new() };
        match verdict {
            Verdict::Unknown(_) => Ok(()),
            Verdict::Proved(evidence) => check.establishes(evidence, true),
            Verdict::Refuted { instance, evidence } => {
                check.instantiate(instance)?;
                check.establishes(evidence, false)
            }
        }
    })
}

/// Under a testing, and perhaps reversed, the statement's relation holds or fails.
type Finding = ((Testing, bool), bool);

/// The truth of a claim, in three-valued logic.
fn truth(claim: &Claim, findings: &[Finding]) -> Option<bool> {
    let and = |a: Option<bool>, b: Option<bool>| match (a, b) {
        (Some(false), _) | (_, Some(false)) => Some(false),
        _ => a.and(b),
    };
    let holds = |reversed: bool| {
        let found = |&testing| findings.iter().find(|it| it.0 == (testing, reversed));
        let testings = claim.mode.testings().iter();
        testings.map(|it| Some(found(it)?.1)).fold(Some(true), and)
    };
    let statement = match claim.statement {
        Statement::Converge(_) | Statement::Compare(_, Relation::Below, _) => holds(false),
        Statement::Compare(_, Relation::Equivalent, _) => and(holds(false), holds(true)),
        Statement::Compare(_, Relation::StrictlyBelow, _) => {
            and(holds(false), holds(true).map(|back| !back))
        }
        Statement::Stable(_) | Statement::Event { .. } => holds(false),
        Statement::State { .. } => findings.first().map(|finding| finding.1),
        Statement::Retract { ref by, .. } if by.is_empty() => holds(false),
        Statement::Retract { .. } => and(holds(false), holds(true)),
    };
    statement.map(|holds| holds != claim.negated)
}

pub struct ClaimCheck<'a> {
    pub program: &'a mut Program,
    pub semantics: &'a Semantics<'a>,
    pub claim: &'a Claim,
    /// Those that the evidence may cite.
    pub retractions: &'a [Retraction],
    /// The terms that a refutation puts for the binders.
    instance: Vec<(TermId, TermId)>,
}

impl ClaimCheck<'_> {
    fn establishes(&mut self, evidence: &[Evidence], wanted: bool) -> Result<(), Reason> {
        let mut findings = Vec::new();
        for piece in evidence {
            match *piece {
                Evidence::Retraction(id) => {
                    self.retraction(id)?;
                    findings
                        .extend(self.claim.mode.testings().iter().map(|&it| ((it, false), true)));
                }
                _ => findings.push(self.finding(piece)?),
            }
        }
        require(truth(self.claim, &findings) == Some(wanted), Reason::NotEstablished)
    }

    fn instantiate(&mut self, instance: &[TermId]) -> Result<(), Reason> {
        let binders = &self.claim.binders;
        require(instance.len() == binders.len(), Reason::WrongType)?;
        let terms = &mut self.program.terms;
        for ((binder, &term), index) in binders.iter().zip(instance).zip(0..) {
            require(closed_type(terms, term)? == binder.ty, Reason::WrongType)?;
            let variable = terms.make(Term::Free(index, binder.ty));
            self.instance.push((variable, term));
        }
        self.allowed_by_mode(instance)
    }

    pub fn allowed_by_mode(&self, terms: &[TermId]) -> Result<(), Reason> {
        match self.claim.mode {
            Mode::BoundedMust => self.semantics.meter.bounded(self.program, terms),
            _ => Ok(()),
        }
    }

    /// A term of the statement, at the instance, applied to `arguments`.
    fn at_instance(&mut self, term: TermId, arguments: &[TermId]) -> Result<TermId, Reason> {
        let head =
            self.semantics.meter.substitute(&mut self.program.terms, term, &self.instance)?;
        self.applied(head, arguments)
    }

    pub fn applied(&mut self, head: TermId, arguments: &[TermId]) -> Result<TermId, Reason> {
        self.semantics.meter.form(&mut self.program.terms, |terms: &mut Terms| {
            arguments.iter().try_fold(head, |function, &argument| {
                open_type(terms, argument)?;
                Ok(terms.try_make(Term::App(function, argument))?)
            })
        })
    }

    fn converged(&mut self) -> Result<TermId, Reason> {
        match self.claim.statement {
            Statement::Converge(program) => self.at_instance(program, &[]),
            _ => Err(Reason::WrongForm),
        }
    }

    fn compared(&mut self, reversed: bool, arguments: &[TermId]) -> Result<[TermId; 2], Reason> {
        let [left, right] = match self.claim.statement {
            Statement::Compare(left, _, right) => [left, right],
            Statement::Retract { source, ref by, .. } if !by.is_empty() => {
                self.semantics.meter.spend(by.len())?;
                self.program.terms.retraction_equation(source, by)
            }
            _ => return Err(Reason::WrongForm),
        };
        let left = self.at_instance(left, arguments)?;
        let right = self.at_instance(right, arguments)?;
        Ok(if reversed { [right, left] } else { [left, right] })
    }

    /// `s Z̄` and `t Z̄`, where `Z̄` follow the binders.
    fn at_fresh_arguments(&mut self, reversed: bool) -> Result<[TermId; 2], Reason> {
        let first = u32::try_from(self.claim.binders.len()).unwrap_or(u32::MAX);
        let [lower, upper] = self.compared(reversed, &[])?.map(|side| {
            applied_to_fresh(&mut self.program.terms, self.semantics.meter, side, first)
        });
        Ok([lower?, upper?])
    }

    /// Checks that a step shows `assumed ⊢ concluded` under `testing`.
    pub fn shows(
        &self,
        id: StepId,
        testing: Testing,
        assumed: &[TermId],
        concluded: &[TermId],
    ) -> Result<(), Reason> {
        let step = cited(&self.semantics.certificate.steps, id, Some(testing))?;
        for (stated, allowed) in [(&step.assumed, assumed), (&step.concluded, concluded)] {
            self.semantics.meter.spend(stated.len())?;
            let allowed: FxHashSet<_> = allowed.iter().collect();
            require(stated.iter().all(|it| allowed.contains(it)), Reason::WrongStep)?;
        }
        Ok(())
    }

    fn tabulated(&self, tabulation: &Tabulation) -> Result<Tabulated<'_>, Reason> {
        match self.claim.statement {
            Statement::Stable(table) => {
                Tabulated::check(self.semantics, self.program, table, tabulation)
            }
            _ => Err(Reason::WrongForm),
        }
    }

    fn finding(&mut self, evidence: &Evidence) -> Result<Finding, Reason> {
        match *evidence {
            Evidence::Converges(testing, step) => {
                let program = self.converged()?;
                self.shows(step, testing, &[], &[program])?;
                Ok(((testing, false), true))
            }
            Evidence::Diverges(testing, step) => {
                let program = self.converged()?;
                self.shows(step, testing, &[program], &[])?;
                Ok(((testing, false), false))
            }
            Evidence::Refines { testing, reversed, step } => {
                let [lower, upper] = self.at_fresh_arguments(reversed)?;
                self.shows(step, testing, &[lower], &[upper])?;
                Ok(((testing, reversed), true))
            }
            Evidence::Rewrites { testing, reversed, ref links } => {
                let [lower, upper] = self.at_fresh_arguments(reversed)?;
                let (steps, meter) = (&self.semantics.certificate.steps[..], self.semantics.meter);
                let is_bounded = self.claim.mode == Mode::BoundedMust;
                let laws =
                    Laws { steps, retractions: self.retractions, meter, testing, is_bounded };
                let end =
                    links.iter().try_fold(lower, |at, &it| laws.follow(self.program, at, it))?;
                require(end == upper, Reason::Mismatch)?;
                Ok(((testing, reversed), true))
            }
            Evidence::Retraction(_) => Err(Reason::WrongForm),
            Evidence::Separates { testing, reversed, ref arguments, converges, diverges } => {
                let [lower, upper] = self.compared(reversed, arguments)?;
                let saturated = self.program.terms.type_of(lower) == TypeId::ANSWER;
                require(saturated, Reason::WrongType)?;
                let binders = self.claim.binders.len() - self.instance.len();
                let terms = &self.program.terms;
                let scoped = |&it: &TermId| terms.free_bound(it) as usize <= binders;
                require(arguments.iter().all(scoped), Reason::NotClosed)?;
                self.allowed_by_mode(arguments)?;
                self.shows(converges, testing, &[], &[lower])?;
                self.shows(diverges, testing, &[upper], &[])?;
                Ok(((testing, reversed), false))
            }
            Evidence::Stable { ref tabulation, ref witness, ref indices } => {
                let table = self.tabulated(tabulation)?;
                table.stable(witness, indices)?;
                Ok(((table.testing, false), true))
            }
            Evidence::Unstable(ref tabulation, ref fault) => {
                let table = self.tabulated(tabulation)?;
                table.unstable(fault)?;
                Ok(((table.testing, false), false))
            }
            Evidence::Event { algorithm, ref event, ref proof } => {
                let Statement::Event { term, cell, answer } = &self.claim.statement else {
                    return Err(Reason::WrongForm);
                };
                let (semantics, types) = (self.semantics, &self.program.terms.types);
                let algorithm = semantics.get(algorithm)?;
                require(algorithm.term == *term, Reason::WrongTerm)?;
                let events = Events { semantics, types, algorithm };
                Ok(((algorithm.testing, false), events.claim((cell, answer), event, proof)?))
            }
            Evidence::SymbolicEvent(ref evidence) => {
                let mut statement = self.claim.statement.clone();
                for term in statement.event_terms() {
                    *term = self.at_instance(*term, &[])?;
                }
                let fresh = self.claim.binders.len() - self.instance.len();
                let Semantics { certificate, meter, .. } = self.semantics;
                let context = (&mut *self.program, &certificate.steps[..], *meter);
                let holds = symbolic_event(context, &statement, fresh, evidence)?;
                Ok(((evidence.testing, false), holds))
            }
            Evidence::Coordinates => {
                self.coordinates()?;
                Ok(((self.claim.mode.testings()[0], false), true))
            }
            Evidence::Obstacle(ref obstacle) => {
                self.obstacle(obstacle)?;
                Ok(((self.claim.mode.testings()[0], false), false))
            }
            Evidence::Evaluation => {
                let Statement::State { structure, events, property } = &self.claim.statement else {
                    return Err(Reason::WrongForm);
                };
                let ocds =
                    declared(&self.program.structures[*structure as usize], self.semantics.meter)?;
                let holds = ocds.has_property(events, property).ok_or(Reason::Dangling)?;
                Ok(((Testing::May, false), holds))
            }
        }
    }
}
