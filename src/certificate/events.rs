//! Events at any type. `docs/rules-for-infinite-events.md` has the rules.

use serde::{Deserialize, Serialize};

use super::StepId;
use crate::core::{Cell, Claim, TermId, Testing};

/// Whether the algorithm of a claim's term has the claim's event.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct SymbolicEvent {
    /// The model.
    pub testing: Testing,
    /// Why it has the event, or why not.
    pub grounds: Grounds,
    /// A step for each obligation of the grounds.
    pub steps: Vec<StepId>,
}

/// Why an algorithm has an event, or why not.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case", deny_unknown_fields)]
#[non_exhaustive]
pub enum Grounds {
    /// The term fails at the event's point.
    Point,
    /// The event has this proof.
    Proof {
        /// Each hands on to an argument.
        calls: Vec<Call>,
        /// What the last function asks.
        chain: Vec<Round>,
        /// Its last question, if the answer is a failure.
        last: Option<Question>,
    },
    /// The term does not fail at the point, or with this term added to the argument that is asked.
    Survival(Option<TermId>),
    /// The cell that is asked has an answer to this question, which its argument does not put.
    Unasked(Question),
}

/// An initial cell of an argument, or a family of them.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Question {
    /// The position of the argument, counted from 1.
    pub argument: u32,
    /// An entry for each of its parameters of type `N`. `None` runs through a range.
    pub numerals: Vec<Option<TermId>>,
}

/// The numerals from `from` on, and below `to`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Range {
    /// The first numeral.
    pub from: TermId,
    /// The first that is excluded, or `None` if there is no end.
    pub to: Option<TermId>,
}

/// Questions that are asked in turn: once, or for each numeral of a range.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Round {
    /// The questions of one pass.
    pub questions: Vec<Question>,
    /// The values of their running entries.
    pub range: Option<Range>,
}

/// A function asks some questions, and then calls an argument that is not flat.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Call {
    /// The questions.
    pub chain: Vec<Round>,
    /// The position of the argument, counted from 1.
    pub argument: u32,
    /// The run that reaches the call.
    pub path: Vec<Turn>,
    /// What the argument is applied to.
    pub operands: Vec<TermId>,
}

/// A stretch of one run.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Turn {
    /// This many head steps.
    Reduce(u32),
    /// The left side of a choice.
    Left,
    /// The right side.
    Right,
    /// This numeral for `choose`.
    Pick(TermId),
}

/// Some events of an algorithm, and what is known of it as a whole.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Listing {
    /// The model.
    pub testing: Testing,
    /// Claims that it has an event. One with binders is a family.
    pub events: Vec<(Claim, SymbolicEvent)>,
    /// The criteria that it meets, each with a step for each obligation.
    pub criteria: Vec<(Criterion, Vec<StepId>)>,
    /// How far the search followed the algorithm. The kernel does not read it.
    pub depth: u32,
}

/// A sufficient condition for a property of an algorithm, or for its negation.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Criterion {
    /// It is total.
    Total,
    /// It is not.
    Partial,
    /// All its cells are initial, so it is finitely safe.
    Flat,
    /// It asks only below this numeral, so it is finitely safe and finite-branching.
    Bounded(TermId),
    /// It fails at this cell and at no finite part of it, so it is not finitely safe.
    Limit(Cell),
    /// At this cell it puts the question for each numeral from this one on, so it is not finite-branching.
    Fan(Cell, Question, TermId),
    /// It asks in order from this numeral on and never fails, so it is finitely safe.
    OrderedSafe(TermId),
    /// It asks in order from this numeral on and fails at the limit, so it is finite-branching.
    OrderedBranching(TermId),
}
