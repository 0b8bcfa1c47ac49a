//! Compares two programs head by head.

use super::Matcher;
use crate::certificate::{Replacement, Rule, StepId};
use crate::core::{Constant, Term, TermId, TypeId};
use crate::search::refine::{dominant, oriented};
use crate::search::simulation::Effort;

impl Matcher<'_, '_> {
    /// The step `lower ⊢ upper`.
    pub(super) fn below(&mut self, programs @ [lower, upper]: [TermId; 2]) -> Option<StepId> {
        match self.known.get(&programs) {
            _ if lower == upper => return Some(self.prover.reduce(lower, upper, 0, false)),
            Some(&Ok(step)) => return Some(step),
            Some(&Err(unfoldings)) if unfoldings >= self.unfoldings => return None,
            _ => {}
        }
        let reducts = [self.settled(lower)?, self.settled(upper)?];
        self.known.insert(programs, Err(self.unfoldings));
        let step = match reducts {
            [(_, 0), (_, 0)] => self.by_heads(programs),
            _ => self.by_reducts(programs, reducts),
        };
        if let Some(step) = step {
            self.known.insert(programs, Ok(step));
        } else if self.is_past(self.limit) {
            self.known.remove(&programs);
        }
        step
    }

    /// The first reduct of `program` that is a loop or has no head step, and how many steps lead there.
    pub(super) fn settled(&mut self, mut program: TermId) -> Option<(TermId, u32)> {
        let mut count = 0;
        while !self.is_past(self.limit) {
            if self.as_loop(program).is_some() {
                return Some((program, count));
            }
            match self.prover.terms.head_step(program, self.prover.definitions) {
                Some(next) => (program, count) = (next, count + 1),
                None => return Some((program, count)),
            }
        }
        None
    }

    /// Compares the programs that these numbers of head steps lead to.
    pub(super) fn by_reducts(
        &mut self,
        [lower, upper]: [TermId; 2],
        [(left, forwards), (right, backwards)]: [(TermId, u32); 2],
    ) -> Option<StepId> {
        let steps = [
            self.below([left, right])?,
            self.prover.reduce(lower, left, forwards, false),
            self.prover.reduce(upper, right, backwards, true),
        ];
        Some(self.prover.chain((lower, upper), &steps))
    }

    fn by_heads(&mut self, programs: [TermId; 2]) -> Option<StepId> {
        for (program, extreme) in programs.into_iter().zip([Constant::Div, Constant::Err]) {
            if program == self.prover.terms.ground(extreme) {
                return Some(self.prover.outcome(self.testing, program).ok()?.1);
            }
        }
        self.by_summands(programs)
            .or_else(|| self.by_arguments(programs))
            .or_else(|| (!self.is_rigid).then(|| self.by_loops(programs))?)
    }

    /// Splits a sum whose sides must both compare, or else one of which either side will do.
    fn by_summands(&mut self, [lower, upper]: [TermId; 2]) -> Option<StepId> {
        let testing = self.testing;
        let (small, large) = oriented(testing, lower, upper);
        let sides = [small, large].map(|it| self.prover.sides_of_sum(it));
        let mut dominated = |small, large| self.below(oriented(testing, small, large).into());
        let has = |program| dominant(testing, program);
        let (law, mut steps) = match sides {
            [Some([p, q]), _] => (
                vec![!has(small), has(p), has(q)],
                vec![dominated(p, large)?, dominated(q, large)?],
            ),
            [None, sides] => sides?.into_iter().find_map(|side| {
                Some((vec![!has(side), has(large)], vec![dominated(small, side)?]))
            })?,
        };
        steps.push(self.prover.proof.step(Some(testing), &law, Rule::Choice));
        Some(self.prover.chain((lower, upper), &steps))
    }

    /// Compares two calls of one head, argument by argument.
    fn by_arguments(&mut self, [lower, upper]: [TermId; 2]) -> Option<StepId> {
        let [(head, own), (other_head, others)] =
            [lower, upper].map(|it| self.prover.terms.spine(it));
        if head != other_head {
            return None;
        }
        let (mut between, mut steps) = (lower, Vec::new());
        let is_numeral = |it: TermId| self.prover.terms.type_of(it) == TypeId::NUMERAL;
        let pairs = own.iter().zip(&others);
        let renumbered: Vec<_> = pairs.map(|(&a, &b)| if is_numeral(a) { b } else { a }).collect();
        if renumbered != own {
            steps.push(self.by_numerals(head, [&own, &renumbered])?);
            between = self.prover.terms.apply(head, &renumbered);
        }
        let differing = renumbered.into_iter().zip(others).filter(|it| it.0 != it.1);
        let pairs = differing.map(|it| self.replacement(it.into())).collect::<Option<_>>()?;
        steps.push(self.prover.replace(between, upper, pairs));
        Some(self.prover.chain((lower, upper), &steps))
    }

    /// Compares two terms of one pointed type.
    pub(super) fn replacement(
        &mut self,
        sides @ [lower, upper]: [TermId; 2],
    ) -> Option<Replacement> {
        let fresh = self.fresh_for(sides);
        let programs = sides.map(|it| self.prover.applied_to_fresh(it, fresh));
        Some(Replacement { lower, upper, fresh, premise: self.below(programs)? })
    }

    pub(super) fn fresh_for(&self, terms: impl IntoIterator<Item = TermId>) -> u32 {
        terms.into_iter().map(|it| self.prover.terms.free_bound(it)).max().unwrap_or(0)
    }

    /// A numeral as its variable, if it has one, and what is added to that.
    pub(super) fn value(&self, numeral: TermId) -> (Option<Term>, i128) {
        match self.prover.terms.strip_successors(numeral) {
            (Term::Num(value), count) => (None, i128::from(value) + i128::from(count)),
            (variable, count) => (Some(variable), count.into()),
        }
    }

    /// `head ā ⊢ head b̄`, where the arguments differ only in how their numerals, or the test of an `eq`, are written.
    fn by_numerals(&mut self, head: TermId, [own, others]: [&[TermId]; 2]) -> Option<StepId> {
        let is_test = self.prover.terms.get(head) == Term::Eq;
        let agrees = if is_test {
            let [m, n, a, b] = [own[0], own[1], others[0], others[1]].map(|it| self.value(it));
            [[a, b], [b, a]].iter().any(|[a, b]| (m.0, n.0, m.1 - n.1) == (a.0, b.0, a.1 - b.1))
        } else {
            own.iter().zip(others).all(|(&a, &b)| a == b || self.value(a) == self.value(b))
        };
        if !agrees {
            return None;
        }
        // With variables for all else, the simulation has nothing to do but the arithmetic.
        let terms = &mut self.prover.terms;
        let numerals = own.iter().filter(|&&it| !terms.type_of(it).is_pointed());
        let first = numerals.map(|&it| terms.free_bound(it)).max().unwrap_or(0);
        let mut calls = [own, others].map(|arguments| [&[head], arguments].concat());
        let mut pairs = Vec::new();
        for place in usize::from(is_test)..=own.len() {
            let (part, ty) = (calls[0][place], terms.type_of(calls[0][place]));
            if ty.is_pointed() {
                let variable = terms.make(Term::Free(first + place as u32, ty));
                calls.iter_mut().for_each(|call| call[place] = variable);
                pairs.push((variable, part));
            }
        }
        let programs = calls.map(|call| terms.apply(call[0], &call[1..]));
        let testing = self.testing;
        let general =
            self.with_effort(Effort::Glance, |it| it.simulate_aside(testing, programs))?;
        Some(self.prover.instance(general, pairs))
    }
}
