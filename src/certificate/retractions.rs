//! The part of the format for retractions and library lemmas. `docs/rules-for-retractions.md` has its rules.

use serde::{Deserialize, Serialize};

use super::{DenotationId, DomainId, Evidence, StepId};
use crate::core::{Claim, Gap, Lemma, Mode, Power, Statement, TermId, Testing, TypeId, index_type};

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
#[non_exhaustive]
pub enum Link {
    /// The step `p ⊢ q`.
    Step(StepId),
    /// The program's last argument is one side of the lemma, and becomes the other.
    Lemma(Lemma),
    /// The same, with the equation of an earlier retraction.
    Retraction(RetractionId),
}

/// Why no terms make a retraction.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case", deny_unknown_fields)]
#[non_exhaustive]
pub enum Obstacle {
    /// The source has `N`, and the target has not.
    Infinite,
    /// The power has fewer elements than these.
    Counting {
        /// The elements of the target.
        target: DomainId,
        /// Distinct elements of the source, or of a part of it.
        elements: Vec<DenotationId>,
    },
    /// Each gap needs an injection that keeps it open, and there are too few injections.
    Separation {
        /// The elements of the target.
        target: DomainId,
        /// Elements of the source, or of a part of it.
        elements: Vec<DenotationId>,
        /// Gaps between them.
        gaps: Vec<Gap>,
        /// The most that one map keeps open.
        most: usize,
    },
    /// No terms pass all these trials. The injections are the free variables from 0, and the projection is the next.
    Contradiction {
        /// The observation.
        testing: Testing,
        /// What the identity does, and so the round trip must do.
        trials: Vec<Trial>,
        /// If the round trip converges at all the trials that converge, then it does at one of the others.
        step: StepId,
    },
    /// Under `both`, the source has more exits than a copy of the target.
    Branching {
        /// Retracts a type `o -> … -> o` into a power of the source.
        source: RetractionId,
        /// Retracts the target into a power of a type that takes fewer `o`s, and otherwise only numerals.
        target: RetractionId,
    },
}

/// What the identity does at one element of a retraction's source.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Trial {
    /// The element `x`, and then its arguments `ā`. All are closed.
    pub arguments: Vec<TermId>,
    /// Whether `x ā` converges.
    pub converges: bool,
    /// `⊢ (λx. x) x ā` if it does, and otherwise `(λx. x) x ā ⊢`.
    pub step: StepId,
}

impl Obstacle {
    /// The elements of the target and those of the source, if the obstacle lists them.
    pub fn sample(&self) -> Option<(DomainId, &[DenotationId])> {
        match self {
            Obstacle::Counting { target, elements }
            | Obstacle::Separation { target, elements, .. } => Some((*target, elements)),
            _ => None,
        }
    }
}
