//! The part of the format for the rule `simulation`, which `docs/rules-for-numerals.md` describes.

use serde::{Deserialize, Serialize};

use super::StepId;
use crate::core::TermId;

/// A constant, and a coefficient for each of some free variables of type `N`, by index.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Form(pub i64, pub Vec<(u32, i64)>);

/// Positions in the guard, each with a multiple, whose sum shows that a form is not negative.
pub type Bound = Vec<(u32, u32)>;

/// Free variables, each with the term that replaces it.
pub type Substitution = Vec<(TermId, TermId)>;

/// Wherever the guard holds, if `lower` converges then so does `upper`.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Goal {
    /// A program.
    pub lower: TermId,
    /// A program.
    pub upper: TermId,
    /// Forms that are not negative.
    pub guard: Vec<Form>,
    /// The coefficients of an ordinal below `ω^ω`, the highest first.
    pub rank: Vec<Form>,
    /// A tree, in preorder.
    pub moves: Vec<Move>,
    /// An ordinal like the rank, which no jump raises and every jump past a cut lowers.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub measure: Vec<Form>,
}

impl Goal {
    /// A goal with no guard, rank or measure.
    pub fn new(lower: TermId, upper: TermId, moves: Vec<Move>) -> Goal {
        Goal { lower, upper, guard: Vec::new(), rank: Vec::new(), moves, measure: Vec::new() }
    }
}

/// One of the two programs of a goal.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Side {
    /// The one that is assumed to converge.
    Lower,
    /// The one that is shown to.
    Upper,
}

/// How two numerals `m` and `n` compare.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Comparison {
    /// Bounds for `m − n` and for `n − m`.
    Equal(Bound, Bound),
    /// A bound for `n − m − 1`.
    Less(Bound),
    /// A bound for `m − n − 1`.
    Greater(Bound),
}

/// One node in the proof of a goal.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case", deny_unknown_fields)]
#[non_exhaustive]
pub enum Move {
    /// Nothing is left to show.
    Done,
    /// The guard cannot hold.
    Absurd(Bound),
    /// The form is not negative, or it is.
    Split(Form),
    /// A fresh variable takes the value of the form.
    Name(Form, Bound),
    /// A fresh variable takes the value of the form over a positive number, rounded down.
    Divide(Form, u32, Bound),
    /// This many head steps.
    Reduce(Side, u32),
    /// `eq` takes the branch that the guard implies.
    Test(Side, Comparison),
    /// Every branch of `+` or `choose`.
    Every(Side),
    /// Side 0 or 1 of `+`.
    Branch(Side, u32),
    /// `choose` takes this numeral.
    Witness(Side, TermId),
    /// Both programs have one head. Each pair of numerals has bounds that show it equal.
    Match(Vec<(Bound, Bound)>),
    /// The upper program's argument at this position, counted from 0, always converges.
    Discharge(u32),
    /// An instance of an earlier step concludes the upper program.
    Lemma(StepId, Substitution),
    /// This program lies between the two.
    Cut(TermId),
    /// An instance of a goal.
    Jump {
        /// Its position.
        goal: u32,
        /// What its variables stand for.
        substitution: Substitution,
        /// A bound for each form of its guard.
        guard: Vec<Bound>,
        /// Bounds that show the rank to fall, or nothing if the lower program has advanced.
        descent: Vec<Bound>,
        /// Bounds that show the measure to fall, or that none of its places rises.
        #[serde(default, skip_serializing_if = "Vec::is_empty")]
        measured: Vec<Bound>,
    },
}
