//! The length of an event's proof, as Lean's rules add it up and as a theorem states it.

use super::names::Name;
use crate::certificate::{Call, Range, Round};
use crate::core::{Term, TermId, Terms};

/// The ordinal `ω + steps`, or `steps`.
pub struct Length {
    is_infinite: bool,
    /// The steps, bracketed as `meetsLength` unfolds.
    pub sum: String,
    /// The summands that depend on a binder.
    unknowns: Vec<String>,
    constant: u128,
}

/// The terms of a claim, and the names of its binders.
type Source<'a> = (&'a Terms, &'a [Name]);

/// A numeral as a Lean number, and its value if it has no binder.
fn number(numeral: TermId, (terms, names): Source) -> (String, Option<u128>) {
    match terms.strip_successors(numeral) {
        (Term::Free(index, _), count) => {
            let value = format!("Certify.Term.value {}", names[index as usize]);
            (if count == 0 { value } else { format!("({value} + {count})") }, None)
        }
        (Term::Num(value), count) => {
            let value = u128::from(value) + u128::from(count);
            (value.to_string(), Some(value))
        }
        _ => unreachable!("no other closed term has the type `N`"),
    }
}

impl Length {
    fn of(count: u128) -> Length {
        Length { is_infinite: false, sum: count.to_string(), unknowns: Vec::new(), constant: count }
    }

    fn then(mut self, next: Length) -> Length {
        if next.is_infinite {
            return next;
        }
        self.sum = format!("({} + {})", self.sum, next.sum);
        self.unknowns.extend(next.unknowns);
        self.constant += next.constant;
        self
    }

    fn of_round(round: &Round, source: Source) -> Length {
        let count = round.questions.len() as u128;
        let (from, to) = match round.range {
            None => return Length::of(count),
            Some(Range { to: None, .. }) => return Length { is_infinite: true, ..Length::of(0) },
            Some(Range { from, to: Some(to) }) => (number(from, source), number(to, source)),
        };
        let passes = match (from.1, to.1) {
            (Some(from), Some(to)) => return Length::of(count * to.saturating_sub(from)),
            (Some(0), _) => to.0.clone(),
            _ => format!("({} - {})", to.0, from.0),
        };
        let unknown = if count == 1 { passes } else { format!("{count} * {passes}") };
        let sum = format!("{count} * ({} - {})", to.0, from.0);
        Length { sum, unknowns: vec![unknown], ..Length::of(0) }
    }

    /// The length of the grounds `proof`, for an event that `fails` or asks.
    pub fn of_proof(fails: bool, calls: &[Call], last: &[Round], source: Source) -> Length {
        let chain = |rounds: &[Round]| {
            rounds.iter().fold(Length::of(0), |sum, it| sum.then(Length::of_round(it, source)))
        };
        calls.iter().enumerate().rfold(chain(last), |inner, (depth, call)| {
            let lifted = chain(&call.chain).then(inner);
            if fails == (depth % 2 == 0) { lifted.then(Length::of(1)) } else { lifted }
        })
    }

    /// A Lean expression of type `Length`.
    pub fn stated(&self) -> String {
        let form = if self.is_infinite { "omegaPlus" } else { "finite" };
        let constant = (self.constant > 0).then(|| self.constant.to_string());
        match &self.unknowns[..] {
            [] => format!("(.{form} {})", self.constant),
            all => format!("(.{form} ({}))", [all, constant.as_slice()].concat().join(" + ")),
        }
    }
}
