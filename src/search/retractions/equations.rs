//! Proves the equation of a retraction: from its parts if it has any, and otherwise as any other.

use rustc_hash::FxHashMap;

use super::shapes::Maps;
use crate::certificate::{Retraction, RetractionId};
use crate::core::{Claim, Mode, Relation, Statement, TermId, TypeId};
use crate::search::claims::Finding;
use crate::search::limits::Stop;
use crate::search::prover::Prover;

/// The entry of each retraction that has been proved, or `None` while its proof is sought.
#[derive(Default)]
pub struct Memory(FxHashMap<(Mode, Maps), Option<RetractionId>>);

impl Prover<'_> {
    /// Whether the terms of `claim`, which is about `maps`, are a retraction.
    pub(super) fn equation(&mut self, claim: &Claim, maps: &Maps) -> Result<Finding, Stop> {
        match self.by_parts(claim, maps) {
            Ok(evidence) => Ok(Finding::all_of(evidence)),
            Err(Stop::Timeout) => Err(Stop::Timeout),
            // The whole may be a retraction although a part is not.
            Err(_) => self.as_equivalence(claim, maps.source, &maps.by),
        }
    }

    pub(super) fn as_equivalence(
        &mut self,
        claim: &Claim,
        source: TypeId,
        by: &[TermId],
    ) -> Result<Finding, Stop> {
        let [round_trip, identity] = self.terms.retraction_equation(source, by);
        let statement = Statement::Compare(round_trip, Relation::Equivalent, identity);
        self.statement(&Claim { statement, ..claim.clone() })
    }

    /// The entry that proves `maps` a retraction.
    pub(super) fn entry(&mut self, mode: Mode, maps: &Maps) -> Result<RetractionId, Stop> {
        let key = (mode, maps.clone());
        if let Some(&known) = self.retractions.0.get(&key) {
            return known.ok_or(Stop::NoRetractionFound);
        }
        self.deadline.check()?;
        let Maps { source, target, by } = maps.clone();
        let mut entry = Retraction { mode, source, target, by, evidence: Vec::new() };
        self.retractions.0.insert(key.clone(), None);
        let finding = self.equation(&entry.claim(), maps);
        self.retractions.0.remove(&key);
        let finding = finding?;
        if !finding.holds {
            return Err(Stop::NoRetractionFound);
        }
        entry.evidence = finding.evidence;
        let id = RetractionId::at(self.proof.retractions.len());
        self.proof.retractions.push(entry);
        self.retractions.0.insert(key, Some(id));
        Ok(id)
    }
}
