//! The part of the format for retractions and library lemmas. `docs/rules-for-retractions.md` has its rules.

use serde::{Deserialize, Serialize};

use super::{Evidence, StepId};
use crate::core::{Claim, Lemma, Mode, Power, Statement, TermId, TypeId, index_type};

index_type! {
    /// An entry of [`Certificate::retractions`](super::Certificate::retractions).
    RetractionId
}

/// A retraction that later ones, and claims, may rest on.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Retraction {
    /// The mode in which its equation holds.
    pub mode: Mode,
    /// The type that is embedded.
    pub source: TypeId,
    /// The type whose power holds it.
    pub target: TypeId,
    /// The injections, and then the projection.
    pub by: Vec<TermId>,
    /// The evidence for its equation.
    pub evidence: Vec<Evidence>,
}

impl Retraction {
    /// What the entry claims.
    pub fn claim(&self) -> Claim {
        let Retraction { mode, source, target, .. } = *self;
        let statement =
            Statement::Retract { source, target, power: Power::Some, by: self.by.clone() };
        let (name, binders, names) = Default::default();
        Claim { name, binders, negated: false, mode, statement, names }
    }
}

/// A way from one program to the next, which converges if the first does.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Link {
    /// The step `p ⊢ q`.
    Step(StepId),
    /// The program's last argument is one side of the lemma, and becomes the other.
    Lemma(Lemma),
    /// The same, with the equation of an earlier retraction.
    Retraction(RetractionId),
}
