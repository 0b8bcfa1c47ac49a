//! Splits a claim into convergences and refinements, and gathers the evidence for its verdict.

use super::limits::Stop;
use super::prover::Prover;
use super::refine::Comparison;
use super::simulation::Effort;
use super::stability::Cases;
use crate::certificate::{Evidence, StepId, Verdict};
use crate::core::{Claim, Ocds, Relation, Statement, Term, TermId, Testing};

/// Whether a statement holds, and why.
pub struct Finding {
    pub holds: bool,
    pub evidence: Vec<Evidence>,
    /// If it fails, the values of the binders where it does.
    instance: Vec<TermId>,
}

impl Finding {
    pub fn all_of(evidence: Vec<Evidence>) -> Finding {
        Finding { holds: true, evidence, instance: Vec::new() }
    }

    fn by(holds: bool, evidence: Evidence) -> Finding {
        Finding { holds, evidence: vec![evidence], instance: Vec::new() }
    }
}

impl From<(bool, Evidence)> for Finding {
    fn from((holds, evidence): (bool, Evidence)) -> Finding {
        Finding::by(holds, evidence)
    }
}

/// One direction of a claim's comparison, under one testing: the first side refines the second.
pub struct Inequation<'c> {
    pub claim: &'c Claim,
    pub testing: Testing,
    pub reversed: bool,
    pub sides: [TermId; 2],
    /// The claim's binders, and then the arguments of the sides.
    pub variables: Vec<TermId>,
    /// The sides at those arguments.
    pub programs: [TermId; 2],
}

impl Inequation<'_> {
    /// The evidence that a step between the programs is.
    pub fn by(&self, step: StepId) -> Evidence {
        Evidence::Refines { testing: self.testing, reversed: self.reversed, step }
    }
}

/// The conjunction of `parts`. One that fails settles it, even after another has stopped.
fn all(parts: impl Iterator<Item = Result<Finding, Stop>>) -> Result<Finding, Stop> {
    let mut gathered = Ok(Vec::new());
    for part in parts {
        match (part, &mut gathered) {
            (Ok(finding), _) if !finding.holds => return Ok(finding),
            (Ok(finding), Ok(evidence)) => evidence.extend(finding.evidence),
            (Err(stop), Ok(_)) => gathered = Err(stop),
            (_, Err(_)) => {}
        }
    }
    Ok(Finding::all_of(gathered?))
}

impl Prover<'_> {
    pub fn decide(&mut self, claim: &Claim) -> Verdict {
        self.refinement.start_claim();
        self.matching = Default::default();
        self.start_simulations();
        for effort in [Effort::Quick, Effort::Thorough] {
            self.simulation.effort = effort;
            match self.verdict(claim) {
                Ok(Some(verdict)) => return verdict,
                Ok(None) => {}
                Err(stop) => return Verdict::Unknown(self.reason_for(stop)),
            }
        }
        let reason = self.stuck_reason();
        Verdict::Unknown(self.event_obstacle(claim).unwrap_or(reason))
    }

    /// The verdict, unless more effort is needed.
    fn verdict(&mut self, claim: &Claim) -> Result<Option<Verdict>, Stop> {
        match self.statement(claim) {
            Ok(finding) if finding.holds != claim.negated => {
                Ok(Some(Verdict::Proved(finding.evidence)))
            }
            Ok(Finding { instance, evidence, .. }) if instance.len() == claim.binders.len() => {
                Ok(Some(Verdict::Refuted { instance, evidence }))
            }
            Err(Stop::Stuck) if claim.binders.is_empty() => Ok(None),
            Ok(_) | Err(Stop::Stuck) => self.refutation(claim),
            Err(stop) => Err(stop),
        }
    }

    /// Looks for values of the binders at which the opposite of `claim` holds.
    fn refutation(&mut self, claim: &Claim) -> Result<Option<Verdict>, Stop> {
        let terms = match claim.statement {
            Statement::Converge(program) => vec![program],
            Statement::Compare(left, _, right) => vec![left, right],
            Statement::Retract { ref by, .. } => by.clone(),
            Statement::Event { .. } => return self.event_refutation(claim),
            _ => return Err(Stop::Unsupported),
        };
        let binders = self.binders(claim);
        self.at_instances(claim, &terms, |prover, instance| {
            let pairs: Vec<_> = binders.iter().copied().zip(instance.iter().copied()).collect();
            let mut opposite = claim.clone();
            opposite.negated = !claim.negated;
            let mut put = |term: &mut TermId| *term = prover.terms.substitute(*term, &pairs);
            match &mut opposite.statement {
                Statement::Converge(program) => put(program),
                Statement::Compare(left, _, right) => [left, right].into_iter().for_each(put),
                Statement::Retract { by, .. } => by.iter_mut().for_each(put),
                _ => {}
            }
            match prover.statement(&opposite) {
                Ok(finding) if finding.holds == claim.negated => Ok(Some(Verdict::Refuted {
                    instance: instance.to_vec(),
                    evidence: finding.evidence,
                })),
                Err(Stop::Timeout) => Err(Stop::Timeout),
                _ => Ok(None),
            }
        })
    }

    pub fn binders(&mut self, claim: &Claim) -> Vec<TermId> {
        let binders = (0..).zip(&claim.binders);
        let binders = binders.map(|(index, binder)| self.terms.make(Term::Free(index, binder.ty)));
        binders.collect()
    }

    pub fn statement(&mut self, claim: &Claim) -> Result<Finding, Stop> {
        let testings = claim.mode.testings().iter();
        match claim.statement {
            Statement::Converge(program) => all(testings.map(|&testing| {
                let wanted = worth_showing(claim, false);
                let outcome = match self.general_outcome(testing, program, &wanted) {
                    Err(Stop::Stuck) if self.simulation.effort == Effort::Quick => {
                        self.outcome_by_rewriting(testing, program, &wanted)
                    }
                    outcome => outcome,
                };
                Ok(match outcome? {
                    (true, step) => Finding::by(true, Evidence::Converges(testing, step)),
                    (false, step) => Finding::by(false, Evidence::Diverges(testing, step)),
                })
            })),
            Statement::Compare(left, relation, right) => {
                let directions = match relation {
                    Relation::Below => &[false][..],
                    Relation::Equivalent | Relation::StrictlyBelow => &[false, true],
                };
                all(directions.iter().map(|&reversed| {
                    let each = |&testing| self.refinement(claim, testing, [left, right], reversed);
                    let mut finding = all(testings.clone().map(each))?;
                    finding.holds ^= reversed && relation == Relation::StrictlyBelow;
                    Ok(finding)
                }))
            }
            Statement::Stable(table) => {
                let table = &self.program.tables[table as usize];
                all(testings.map(|&testing| self.stability(testing, table).map(Finding::from)))
            }
            Statement::Event { term, ref cell, ref answer } => all(testings.map(|&testing| {
                Ok(Finding::from(match self.event(testing, term, cell, answer) {
                    Err(Stop::Infinite | Stop::Stuck) => {
                        self.general_event(claim, testing, &worth_showing(claim, false))?
                    }
                    finite => finite?,
                }))
            })),
            Statement::State { structure, ref events, ref property } => {
                let ocds = Ocds::declared(&self.program.structures[structure as usize]).ok();
                let holds = ocds.and_then(|it| it.has_property(events, property));
                Ok(Finding::by(holds.ok_or(Stop::IllFormed)?, Evidence::Evaluation))
            }
            Statement::Retract { source, target, power, ref by } => {
                self.retraction(claim, [source, target], power, by)
            }
        }
    }

    fn refinement(
        &mut self,
        claim: &Claim,
        testing: Testing,
        [left, right]: [TermId; 2],
        reversed: bool,
    ) -> Result<Finding, Stop> {
        let (lower, upper) = if reversed { (right, left) } else { (left, right) };
        let binders = self.binders(claim);
        let comparison = match self.compare(testing, &binders, lower, upper) {
            Err(Stop::Infinite | Stop::CountableChoice | Stop::Counting) => {
                let ty = self.terms.type_of(lower);
                let arguments = self.terms.fresh_arguments(ty, binders.len() as u32);
                let sides = [lower, upper];
                let programs = sides.map(|it| self.terms.apply(it, &arguments));
                let variables = [binders, arguments].concat();
                let goal = Inequation { claim, testing, reversed, sides, variables, programs };
                return self.refinement_with_numerals(&goal);
            }
            comparison => comparison?,
        };
        let mut instance = match comparison {
            Comparison::Refines(step) => {
                let evidence = Evidence::Refines { testing, reversed, step };
                return Ok(Finding::by(true, evidence));
            }
            Comparison::SeparatedBy(values) => values,
        };
        let arguments = instance.split_off(binders.len());
        let pairs: Vec<_> = binders.into_iter().zip(instance.iter().copied()).collect();
        let mut run = |term| {
            let head = self.terms.substitute(term, &pairs);
            let program = self.terms.apply(head, &arguments);
            self.outcome(testing, program).map(|(_, step)| step)
        };
        let (converges, diverges) = (run(lower)?, run(upper)?);
        let evidence = Evidence::Separates { testing, reversed, arguments, converges, diverges };
        Ok(Finding { instance, ..Finding::by(false, evidence) })
    }

    fn refinement_with_numerals(&mut self, goal: &Inequation) -> Result<Finding, Stop> {
        let Inequation { claim, testing, reversed, sides, programs, .. } = *goal;
        let is_strict =
            matches!(claim.statement, Statement::Compare(_, Relation::StrictlyBelow, _));
        if let Some(step) = self.by_conversion(testing, programs)? {
            return Ok(Finding::by(true, goal.by(step)));
        }
        if let Some(evidence) = self.by_library(goal)? {
            return Ok(Finding::by(true, evidence));
        }
        if let Some(evidence) = self.separated_by_library(goal)? {
            return Ok(Finding::by(false, evidence));
        }
        for holds in worth_showing(claim, reversed && is_strict) {
            let evidence = if holds {
                self.shown_with_numerals(goal)?
            } else {
                let separation = self.general_separation(claim, testing, sides)?;
                separation.map(|(arguments, converges, diverges)| Evidence::Separates {
                    testing,
                    reversed,
                    arguments,
                    converges,
                    diverges,
                })
            };
            if let Some(evidence) = evidence {
                return Ok(Finding::by(holds, evidence));
            }
        }
        // A separation at one value of the binders settles only a claim that it refutes.
        if claim.binders.is_empty() || !(claim.negated || reversed && is_strict) {
            return self.refinement_by_cases(goal);
        }
        Err(Stop::Stuck)
    }

    /// Matching costs more than a quick simulation that succeeds. So it comes second, unless it has served this claim already.
    fn shown_with_numerals(&mut self, goal: &Inequation) -> Result<Option<Evidence>, Stop> {
        let Inequation { claim, testing, sides, programs, .. } = *goal;
        let effort = self.simulation.effort;
        let matches_first = effort == Effort::Thorough || self.matching.has_served;
        if matches_first && let Some(evidence) = self.by_matching(goal)? {
            return Ok(Some(evidence));
        }
        let step = match self.general_refinement(claim, testing, sides)? {
            None => self.by_congruence(claim, testing, programs)?,
            step => step,
        };
        if step.is_some() || matches_first || effort == Effort::Glance {
            return Ok(step.map(|step| goal.by(step)));
        }
        let evidence = self.by_matching(goal)?;
        self.matching.has_served = evidence.is_some();
        Ok(evidence)
    }

    fn refinement_by_cases(&mut self, goal: &Inequation) -> Result<Finding, Stop> {
        let Inequation { claim, testing, reversed, ref variables, programs, .. } = *goal;
        let guesses = match self.by_stability(testing, variables, programs)? {
            Cases::Closed(step) => return Ok(Finding::by(true, goal.by(step))),
            Cases::Open(guesses) => guesses,
        };
        for mut instance in guesses {
            let pairs: Vec<_> = variables.iter().copied().zip(instance.iter().copied()).collect();
            let programs = programs.map(|it| self.terms.substitute(it, &pairs));
            if let Some([converges, diverges]) = self.told_apart(testing, programs)? {
                let arguments = instance.split_off(claim.binders.len());
                let evidence =
                    Evidence::Separates { testing, reversed, arguments, converges, diverges };
                return Ok(Finding { instance, ..Finding::by(false, evidence) });
            }
        }
        Err(Stop::Stuck)
    }
}

/// The truth values to try for a part of `claim`, the claimed one first. With binders, the other is left to instances.
fn worth_showing(claim: &Claim, is_denied: bool) -> Vec<bool> {
    let claimed = claim.negated == is_denied;
    match claim.binders.is_empty() {
        true => vec![claimed, !claimed],
        false => vec![claimed],
    }
}
