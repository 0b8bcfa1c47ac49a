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
    /// Clauses that would hold of any terms that made the retraction. The last is empty.
    Contradiction(Vec<Clause>),
    /// Under `both`, the source has more exits than a copy of the target.
    Branching {
        /// Retracts a type `o -> … -> o` into a power of the source.
        source: RetractionId,
        /// Retracts the target into a power of a type that takes fewer `o`s, and otherwise only numerals.
        target: RetractionId,
    },
}

/// A sequent whose programs each have their own testing.
///
/// The injections are the free variables from 0, and the projection is the next.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Clause {
    /// The left of the sequent.
    #[serde(rename = "if")]
    pub assumed: Vec<(Testing, TermId)>,
    /// The right of the sequent.
    #[serde(rename = "then")]
    pub concluded: Vec<(Testing, TermId)>,
    /// Why it holds.
    pub by: Warrant,
}

/// Why a clause holds.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case", deny_unknown_fields)]
#[non_exhaustive]
pub enum Warrant {
    /// Its programs have one testing, under which the step shows it.
    Step(StepId),
    /// Its one program is the round trip at these arguments, and the step shows the same of the identity.
    Trial {
        /// An element of the source, and then its arguments. All are closed.
        arguments: Vec<TermId>,
        /// `⊢ (λx. x) arguments` or `(λx. x) arguments ⊢`.
        step: StepId,
    },
    /// One of the three laws that tie may testing to must testing.
    Tie,
    /// Unit propagation through these earlier clauses ends in a conflict.
    Resolution(Vec<u32>),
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
