//! The guard of a goal: it starts as all that the first jump knows, and later jumps weaken it.

use std::collections::BTreeSet;

use super::guard::Guard;
use super::simplex::UNBOUNDED;
use crate::certificate::Form;
use crate::forms::{add, constant, difference, shifted, substituted, variable};

/// Equations `x + y = z + c` are looked for among at most this many unrelated variables.
const MOST_SUMMED: usize = 7;

pub struct Invariant {
    numerals: u32,
    differences: Vec<Form>,
    sums: Vec<Form>,
}

/// A jump's view of a goal: what it knows, and what it puts for each numeral.
#[derive(Clone, Copy)]
pub struct Arrival<'a> {
    pub guard: &'a Guard,
    pub values: &'a [Form],
}

impl Arrival<'_> {
    fn minimum(self, form: &Form) -> i64 {
        self.guard.minimum(&substituted(form, self.values))
    }

    fn meets(self, form: &Form) -> bool {
        self.guard.implies(&substituted(form, self.values))
    }

    fn fixed(self, form: &Form) -> Option<i64> {
        self.guard.fixed(&substituted(form, self.values))
    }
}

/// The first `numerals` variables, without those at a fixed distance from 0 or from an earlier one.
pub fn unrelated(guard: &Guard, numerals: u32) -> Vec<Form> {
    let mut kept = vec![constant(0)];
    for next in (0..numerals).map(variable) {
        let is_free = |it| guard.fixed(&difference(&next, it, 0)).is_none();
        if kept.iter().all(is_free) {
            kept.push(next);
        }
    }
    kept.split_off(1)
}

impl Invariant {
    pub fn unconstrained() -> Invariant {
        Invariant { numerals: 0, differences: Vec::new(), sums: Vec::new() }
    }

    pub fn of(arrival: Arrival, with_sums: bool) -> Invariant {
        let numerals = arrival.values.len() as u32;
        let points = [constant(0)].into_iter().chain((0..numerals).map(variable));
        let points: Vec<Form> = points.collect();
        let mut differences = Vec::new();
        for (at, later) in points.iter().enumerate() {
            for earlier in points[..at].iter().rev() {
                for form in [difference(later, earlier, 0), difference(earlier, later, 0)] {
                    match arrival.minimum(&form) {
                        UNBOUNDED => {}
                        least => differences.push(shifted(form, -least)),
                    }
                }
            }
        }
        let mut invariant = Invariant { numerals, differences, sums: Vec::new() };
        if with_sums {
            invariant.add_sums(|form| arrival.fixed(form));
        }
        invariant
    }

    /// Adds each equation `x + y − z = fixed(x + y − z)` that is new.
    fn add_sums(&mut self, fixed: impl Fn(&Form) -> Option<i64>) {
        let guard = self.guard(self.numerals);
        let free = unrelated(&guard, self.numerals);
        if free.len() > MOST_SUMMED {
            return;
        }
        for (at, x) in free.iter().enumerate() {
            for y in &free[..=at] {
                let others = free.iter().filter(|&z| z != x && z != y).cloned();
                for z in others.chain((x != y).then(|| constant(0))) {
                    let form = difference(&add(x.clone(), 1, y), &z, 0);
                    if let (Some(value), None) = (fixed(&form), guard.fixed(&form)) {
                        let form = shifted(form, -value);
                        self.sums.extend([add(constant(0), -1, &form), form]);
                    }
                }
            }
        }
    }

    /// The guard, over `variables` variables, without the forms that earlier ones imply.
    pub fn guard(&self, variables: u32) -> Guard {
        let mut guard = Guard::new(variables);
        for form in &self.differences {
            if !guard.implies(form) {
                guard.assume(form.clone());
            }
        }
        self.sums.iter().for_each(|it| guard.assume(it.clone()));
        guard
    }

    /// How many of its forms `arrival` does not meet.
    pub fn misses(&self, arrival: Arrival) -> usize {
        let forms = self.differences.iter().chain(&self.sums);
        forms.filter(|it| !arrival.meets(it)).count()
    }

    /// Weakens it to admit `arrival`. A constant moves to one of `thresholds`, so this ends.
    pub fn widen(&mut self, arrival: Arrival, thresholds: &BTreeSet<i64>, with_sums: bool) {
        let before = with_sums.then(|| self.guard(self.numerals));
        self.sums.retain(|it| arrival.meets(it));
        self.differences.retain_mut(|form| {
            if arrival.meets(form) {
                return true;
            }
            let needed = form.0 - arrival.minimum(form);
            let is_against_zero = form.1.len() == 1;
            let mut wider = thresholds.range(needed..);
            let wider = wider.find(|it| is_against_zero || it.abs() <= 1);
            wider.map(|&it| form.0 = it).is_some()
        });
        if let Some(before) = before {
            let in_both = |it: &Form| before.fixed(it).filter(|&v| arrival.fixed(it) == Some(v));
            self.add_sums(in_both);
        }
    }
}
