//! Splits a claim into convergences and refinements, and gathers the evidence for its verdict.

use super::limits::Stop;
use super::prover::Prover;
use super::refine::Comparison;
use crate::certificate::{Evidence, Verdict};
use crate::core::{Claim, Ocds, Relation, Statement, Term, TermId, Testing};

/// Whether a statement holds, and why.
struct Finding {
    holds: bool,
    evidence: Vec<Evidence>,
    /// If it fails, the values of the binders where it does.
    instance: Vec<TermId>,
}

impl Finding {
    fn by(holds: bool, evidence: Evidence) -> Finding {
        Finding {
            holds,
            evidence: vec![evidence],
            instance: Vec::new(),
        }
    }
}

impl From<(bool, Evidence)> for Finding {
    fn from((holds, evidence): (bool, Evidence)) -> Finding {
        Finding::by(holds, evidence)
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
    Ok(Finding {
        holds: true,
        evidence: gathered?,
        instance: Vec::new(),
    })
}

impl Prover<'_> {
    pub fn decide(&mut self, claim: &Claim) -> Verdict {
        self.refinement.start_claim();
        let finding = match self.statement(claim) {
            Ok(finding) => finding,
            Err(stop) => return Verdict::Unknown(stop.to_string()),
        };
        if finding.holds != claim.negated {
            return Verdict::Proved(finding.evidence);
        }
        // Without an instance, the statement has the same truth at every numeral.
        let instance = match finding.instance.len() == claim.binders.len() {
            true => finding.instance,
            false => vec![self.terms.make(Term::Num(0)); claim.binders.len()],
        };
        let evidence = finding.evidence;
        Verdict::Refuted { instance, evidence }
    }

    fn statement(&mut self, claim: &Claim) -> Result<Finding, Stop> {
        let testings = claim.mode.testings().iter();
        match claim.statement {
            Statement::Converge(program) if !self.terms.is_closed(program) => Err(Stop::Infinite),
            Statement::Converge(program) => all(testings.map(|&testing| {
                Ok(match self.outcome(testing, program)? {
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
            Statement::Event {
                term,
                ref cell,
                ref answer,
            } => {
                all(testings
                    .map(|&testing| self.event(testing, term, cell, answer).map(Finding::from)))
            }
            Statement::State {
                structure,
                ref events,
                ref property,
            } => {
                let ocds = Ocds::declared(&self.program.structures[structure as usize]).ok();
                let holds = ocds.and_then(|it| it.has_property(events, property));
                Ok(Finding::by(
                    holds.ok_or(Stop::IllFormed)?,
                    Evidence::Evaluation,
                ))
            }
            Statement::Retract { .. } => Err(Stop::Unsupported),
        }
    }

    fn refinement(
        &mut self,
        claim: &Claim,
        testing: Testing,
        [left, right]: [TermId; 2],
        reversed: bool,
    ) -> Result<Finding, Stop> {
        let (lower, upper) = if reversed {
            (right, left)
        } else {
            (left, right)
        };
        let binders = (0..).zip(&claim.binders);
        let binders = binders.map(|(index, binder)| self.terms.make(Term::Free(index, binder.ty)));
        let binders: Vec<TermId> = binders.collect();
        let mut instance = match self.compare(testing, &binders, lower, upper)? {
            Comparison::Refines(step) => {
                let evidence = Evidence::Refines {
                    testing,
                    reversed,
                    step,
                };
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
        let evidence = Evidence::Separates {
            testing,
            reversed,
            arguments,
            converges,
            diverges,
        };
        Ok(Finding {
            instance,
            ..Finding::by(false, evidence)
        })
    }
}
