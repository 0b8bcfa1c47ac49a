//! The length of a proof: an ordinal below `ω + ω`, which may depend on a claim's binders.

use std::fmt;

use indexmap::IndexMap;

use super::Reader;
use crate::certificate::{Range, Round};
use crate::core::{Term, TermId};

#[derive(Clone, Default)]
pub struct Length {
    is_infinite: bool,
    /// Binders and their differences, each with its factor.
    unknowns: IndexMap<String, u128>,
    constant: u128,
}

impl Length {
    pub fn add(&mut self, more: usize) {
        self.constant = self.constant.saturating_add(more as u128);
    }

    /// Orders lengths as they are at large values of the binders.
    pub fn rank(&self) -> (bool, u128, u128) {
        (self.is_infinite, self.unknowns.values().sum(), self.constant)
    }
}

impl fmt::Display for Length {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let unknowns = self.unknowns.iter().map(|(name, factor)| match factor {
            1 => name.clone(),
            _ => format!("{factor}·{name}"),
        });
        let limit = self.is_infinite.then(|| "ω".to_owned());
        let mut parts: Vec<String> = limit.into_iter().chain(unknowns).collect();
        if self.constant > 0 || parts.is_empty() {
            parts.push(self.constant.to_string());
        }
        out.write_str(&parts.join("+"))
    }
}

impl Reader<'_> {
    /// A numeral as a binder, if it has one, and a constant.
    fn sum(&mut self, mut numeral: TermId) -> (Option<String>, u128) {
        let (terms, mut count) = (&self.program().terms, 0);
        loop {
            match terms.get(numeral) {
                Term::Suc(before) => (numeral, count) = (before, count + 1),
                Term::Num(value) => return (None, count + u128::from(value)),
                _ => return (Some(self.printer.term(numeral)), count),
            }
        }
    }

    /// Moves `length` past `round`.
    pub(super) fn pass(&mut self, length: &mut Length, round: &Round) {
        let factor = round.questions.len() as u128;
        let ((lower, from), (upper, to)) = match round.range {
            None => ((None, 0), (None, 1)),
            Some(Range { from, to: Some(to) }) => (self.sum(from), self.sum(to)),
            Some(_) => return *length = Length { is_infinite: true, ..Length::default() },
        };
        let written = |binder: Option<String>, constant: u128| match (binder, constant) {
            (Some(name), 0) => name,
            (Some(name), _) => format!("({name}+{constant})"),
            (None, _) => constant.to_string(),
        };
        let (unknown, constant) = match (lower, upper) {
            (lower, upper) if lower == upper => (None, to.saturating_sub(from)),
            (None, upper) if from <= to => (upper, to - from),
            (lower, upper) => {
                (Some(format!("({}∸{})", written(upper, to), written(lower, from))), 0)
            }
        };
        if let Some(name) = unknown {
            *length.unknowns.entry(name).or_default() += factor;
        }
        length.constant = length.constant.saturating_add(factor.saturating_mul(constant));
    }
}
