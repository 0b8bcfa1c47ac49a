//! What a source file tells the search about its claims. `docs/hints.md` has the syntax.
//!
//! No hint reaches a certificate, so none is trusted.

use std::collections::BTreeMap;
use std::sync::Arc;

use crate::certificate::Form;
use crate::core::Claim;

/// The hints of a file.
#[derive(Clone, Debug, Default)]
pub struct Hints {
    /// By the name of the claim.
    pub(crate) claims: BTreeMap<String, Advice>,
}

/// The hints of one claim.
#[derive(Clone, Debug, Default)]
pub(crate) struct Advice {
    pub loops: Vec<Arc<Hint>>,
    /// Earlier claims.
    pub lemmas: Vec<Claim>,
}

/// An invariant or a rank.
///
/// Its forms have a variable for each of `numerals`, and then one for each quotient of their case.
#[derive(Debug, Default)]
pub(crate) struct Hint {
    /// As it was written, on one line.
    pub text: String,
    /// The instances of one definition, or of one for each side of a comparison.
    pub calls: Vec<Vec<u32>>,
    pub numerals: Vec<(String, Origin)>,
    /// Some case holds at each call, and the first that does is taken.
    pub cases: Vec<Case>,
}

/// Where a hint's name gets its value.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Origin {
    /// The claim's binder with this index.
    Binder(u32),
    Argument {
        call: usize,
        position: usize,
    },
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Case {
    /// Each is a form over a positive number, rounded down.
    pub quotients: Vec<(Condition, u32)>,
    pub conditions: Vec<Condition>,
    pub rank: Vec<Form>,
}

/// A form that is not negative, and the comparison that says so.
#[derive(Clone, Debug, Default)]
pub(crate) struct Condition {
    pub form: Form,
    pub text: String,
}
