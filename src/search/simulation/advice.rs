//! Gives the search of a claim its hints, and first proves the lemmas that it cites.

use std::sync::Arc;
use std::time::Duration;

use crate::certificate::Verdict;
use crate::core::{Claim, Relation, Statement, TermId};
use crate::hints::{Hint, Hints, Origin};
use crate::search::limits::Deadline;
use crate::search::prover::Prover;

/// The invariants and ranks for the simulation between two programs of a claim.
pub struct Guidance {
    pub programs: [TermId; 2],
    pub hints: Vec<Arc<Hint>>,
    /// The indices of the claim's binders that they mention.
    pub binders: Vec<u32>,
    /// Whether the lower program is the claim's right side.
    pub is_reversed: bool,
}

impl Prover<'_> {
    /// Decides `claim` with its hints. It and each of its lemmas have `timeout` to themselves.
    ///
    /// A lemma is proved again in each batch that cites it, so no batch waits for another.
    pub fn decide_advised(&mut self, claim: &Claim, hints: &Hints, timeout: Duration) -> Verdict {
        let Some(advice) = hints.claims.get(&claim.name) else {
            self.deadline = Deadline::after(timeout);
            return self.decide(claim);
        };
        let (mut lemmas, mut unproved) = (Vec::new(), None);
        for cited in &advice.lemmas {
            if !self.simulation.cited.contains_key(&cited.name) {
                let proved = match self.decide_advised(cited, hints, timeout) {
                    Verdict::Proved(evidence) => Some(self.lemmas_of(cited, &evidence)),
                    _ => None,
                };
                self.simulation.cited.insert(cited.name.clone(), proved);
            }
            match &self.simulation.cited[&cited.name] {
                Some(proved) => lemmas.extend(proved),
                None => unproved = unproved.or(Some(&cited.name)),
            }
        }
        self.simulation.lemmas = lemmas;
        self.simulation.guidance = self.guidance(claim, &advice.loops);
        // What is known without the hints must not stand in for them, nor the other way round.
        let known = std::mem::take(&mut self.simulation.known);
        self.deadline = Deadline::after(timeout);
        let verdict = self.decide(claim);
        self.simulation.known = known;
        self.simulation.lemmas.clear();
        self.simulation.guidance.clear();
        match (verdict, unproved) {
            (Verdict::Unknown(reason), Some(name)) => Verdict::Unknown(format!(
                "its lemma `{name}` is not proved, and without that {reason}"
            )),
            (verdict, _) => verdict,
        }
    }

    fn guidance(&mut self, claim: &Claim, hints: &[Arc<Hint>]) -> Vec<Arc<Guidance>> {
        let [err, div] = self.terms.err_and_div();
        let directions = match claim.statement {
            _ if hints.is_empty() => Vec::new(),
            Statement::Converge(program) if claim.negated => vec![[program, div]],
            Statement::Converge(program) => vec![[err, program]],
            Statement::Compare(left, relation, right) => {
                let fresh = claim.binders.len() as u32;
                let [left, right] = [left, right].map(|it| self.applied_to_fresh(it, fresh));
                let back = (relation == Relation::Equivalent).then_some([right, left]);
                [[left, right]].into_iter().chain(back).collect()
            }
            _ => Vec::new(),
        };
        let is_mentioned = |&index: &u32| {
            hints.iter().flat_map(|it| &it.numerals).any(|it| it.1 == Origin::Binder(index))
        };
        let binders: Vec<u32> = (0..claim.binders.len() as u32).filter(is_mentioned).collect();
        let guidance = |(programs, is_reversed)| {
            Arc::new(Guidance {
                programs,
                hints: hints.to_vec(),
                binders: binders.clone(),
                is_reversed,
            })
        };
        directions.into_iter().zip([false, true]).map(guidance).collect()
    }
}
