//! Bounds for the kernel, where some need cases first.
//!
//! A bound cannot divide or round. So such a form is split on, and the case in which it is negative is absurd.

use super::guard::Guard;
use super::simplex::IMPOSSIBLE;
use crate::certificate::{Bound, Form, Move};
use crate::forms::opposite;

pub struct Showing<'g> {
    guard: &'g Guard,
    /// What must come before the move that has the bounds.
    pub moves: Vec<Move>,
    /// What those moves add to the guard.
    pub forms: Vec<Form>,
}

impl<'g> Showing<'g> {
    pub fn new(guard: &'g Guard) -> Self {
        Showing { guard, moves: Vec::new(), forms: Vec::new() }
    }

    /// Shows that `form` is not negative.
    pub fn bound(&mut self, form: &Form) -> Option<Bound> {
        if let Some(bound) = self.guard.bound(form) {
            return Some(bound);
        }
        let optimum = self.guard.optimum(form, 0).filter(|it| it.least >= 0)?;
        let (own, added) = (self.guard.forms.len() as u32, self.forms.len() as u32);
        let last = optimum.facts.len() - 1;
        for (at, mut fact) in optimum.facts.into_iter().enumerate() {
            fact.bound.iter_mut().filter(|it| it.0 >= own).for_each(|it| it.0 += added);
            if at == last && fact.scale == 1 {
                return Some(fact.bound);
            } else if at == last && optimum.least == IMPOSSIBLE {
                fact.form = form.clone();
            }
            fact.bound.push((own + self.forms.len() as u32, fact.scale));
            self.moves.extend([Move::Split(opposite(&fact.form)), Move::Absurd(fact.bound)]);
            self.forms.push(fact.form);
        }
        Some(vec![(own + self.forms.len() as u32 - 1, 1)])
    }
}
