//! The choices that are the prover's to make: a side of `+`, or a numeral for `choose`.

use std::collections::BTreeSet;

use super::attempt::{Attempt, Failure};
use super::execute::Node;
use super::shapes::skeletons;
use super::strategy::{Partition, Site};
use crate::certificate::{Form, Move, Side};
use crate::core::{Term, TermId};
use crate::forms::{add, difference, opposite, shifted};

/// A choice may depend on this many of the numerals in sight.
const MOST_IN_SIGHT: usize = 8;
/// The β-steps that a branch may take to show its call.
const MOST_LOOKAHEAD: usize = 4;

#[derive(Clone, PartialEq)]
enum Choice {
    Branch(u32),
    /// This branch where the form is not negative, and the other elsewhere.
    BranchIf(Form, u32),
    /// This branch where the form has a remainder by the divisor, and the other elsewhere.
    BranchIfRemainder(Form, u32, u32),
    /// This branch where the form is 0, and the other elsewhere.
    BranchIfZero(Form, u32),
    Witness(TermId),
    /// The form over the divisor, rounded down, or 0 where it is negative.
    Quotient(Form, u32),
}

impl Attempt<'_, '_> {
    /// The site of a decision, and the numerals in sight there, those of the other side first.
    pub fn site(&mut self, node: &Node, side: Side, about: Option<usize>) -> (Site, Vec<TermId>) {
        let mut numerals = Vec::new();
        let programs = [1 - side as usize, side as usize].map(|at| node.programs[at]);
        let skeletons = skeletons(&mut self.prover.terms, programs, &mut numerals);
        ((skeletons, about), numerals)
    }

    /// Takes the first of `options` whose tree can be finished, starting with the strategy's.
    pub fn decide<T: PartialEq>(
        &mut self,
        site: Site,
        options: &[T],
        mut follow: impl FnMut(&mut Self, &T) -> Result<(), Failure>,
    ) -> Result<(), Failure> {
        let is_new = |&at: &usize| !options[..at].contains(&options[at]);
        let distinct: Vec<usize> = (0..options.len()).filter(is_new).collect();
        let preferred = self.strategy.preferred.get(&site).copied();
        let preferred = preferred.filter(|&at| at < options.len());
        let (start, mut outcome) = (self.moves.len(), Err(Failure::Exhausted));
        // Options that coincide here may differ at another visit.
        self.sites.entry(site).or_default().extend(&distinct);
        for at in preferred.into_iter().chain(distinct) {
            self.spend(options.len())?;
            self.moves.truncate(start);
            outcome = follow(self, &options[at]);
            if outcome.is_ok() {
                break;
            }
        }
        outcome
    }

    pub fn choose(&mut self, node: Node, side: Side) -> Result<(), Failure> {
        let (site, mut numerals) = self.site(&node, side, None);
        numerals.truncate(MOST_IN_SIGHT);
        let (_, branches) = self.prover.terms.spine(node.programs[side as usize]);
        let options = match branches.len() {
            1 => self.witnesses(&node, &numerals)?,
            _ => {
                let other = node.programs[1 - side as usize];
                let answers =
                    (0..).zip(&branches).filter_map(|(at, &it)| self.answering(other, it, at));
                [answers.collect(), self.branches(&node, &numerals)?].concat()
            }
        };
        self.decide(site, &options, |attempt, choice| {
            attempt.follow(node.clone(), side, &branches, choice)
        })
    }

    /// If `branch` and the `other` program call one variable at a numeral, it is taken where those are equal.
    fn answering(&mut self, other: TermId, mut branch: TermId, index: u32) -> Option<Choice> {
        let terms = &mut self.prover.terms;
        for _ in 0..MOST_LOOKAHEAD {
            if let Term::Lam(..) = terms.get(terms.spine(branch).0) {
                branch = terms.head_step(branch, self.prover.definitions)?;
            }
        }
        let [(head, theirs), (own, ours)] = [other, branch].map(|it| terms.spine(it));
        let position = ours.iter().position(|&it| !terms.type_of(it).is_pointed())?;
        if head != own || !matches!(terms.get(head), Term::Free(..)) {
            return None;
        }
        let gap =
            difference(&self.value(ours[position]).ok()?, &self.value(theirs[position]).ok()?, 0);
        Some(Choice::BranchIfZero(gap, index))
    }

    fn witnesses(&mut self, node: &Node, numerals: &[TermId]) -> Result<Vec<Choice>, Failure> {
        let constants = self.prover.simulation.constants.clone();
        let terms = &mut self.prover.terms;
        let mut options = vec![Choice::Witness(terms.make(Term::Num(0)))];
        options.extend(numerals.iter().map(|&it| Choice::Witness(it)));
        let after = numerals.iter().map(|&it| terms.make(Term::Suc(it)));
        options.extend(after.map(Choice::Witness));
        let constants = constants.into_iter().map(|it| terms.make(Term::Num(it)));
        options.extend(constants.map(Choice::Witness));
        let values = numerals.iter().map(|&it| self.value(it));
        let mut open = values.collect::<Result<Vec<_>, _>>()?;
        open.retain(|it| node.guard.fixed(it).is_none());
        options.extend(open.iter().map(|it| Choice::Quotient(shifted(it.clone(), -1), 1)));
        for divisor in self.divisors() {
            let multiple = |it: &Form| add(it.clone(), i64::from(divisor) - 1, it);
            options.extend(open.iter().map(|it| Choice::Quotient(it.clone(), divisor)));
            options.extend(open.iter().map(|it| Choice::Quotient(multiple(it), 1)));
        }
        if self.is_exact() {
            for (at, later) in open.iter().enumerate() {
                for earlier in &open[..at] {
                    let sum = add(later.clone(), 1, earlier);
                    let forms = [sum, difference(later, earlier, 0), difference(earlier, later, 0)];
                    options.extend(forms.map(|it| Choice::Quotient(it, 1)));
                }
            }
        }
        Ok(options)
    }

    /// The divisors that the strategy, its summaries or the hints speak of.
    fn divisors(&self) -> BTreeSet<u32> {
        let cases = self.guidance.iter().flat_map(|it| &it.hints).flat_map(|it| &it.cases);
        let mut divisors: BTreeSet<u32> =
            cases.flat_map(|it| &it.quotients).map(|it| it.1).collect();
        match self.strategy.partition {
            Partition::Remainder(modulus) => divisors.extend([modulus]),
            _ => divisors.extend(self.strategy.is_exact().then_some(2)),
        }
        divisors
    }

    fn branches(&mut self, node: &Node, numerals: &[TermId]) -> Result<Vec<Choice>, Failure> {
        let values = numerals.iter().map(|&it| self.value(it));
        let mut values = values.collect::<Result<Vec<_>, _>>()?;
        let constants = self.prover.simulation.constants.iter();
        values.extend(constants.map(|&it| Form(it as i64, Vec::new())));
        let mut options = vec![Choice::Branch(0), Choice::Branch(1)];
        for divisor in self.divisors() {
            for form in &values[..numerals.len()] {
                options
                    .extend([0, 1].map(|it| Choice::BranchIfRemainder(form.clone(), divisor, it)));
            }
        }
        for (at, later) in values.iter().enumerate() {
            for earlier in &values[..at] {
                for form in [difference(later, earlier, 0), difference(earlier, later, 0)] {
                    if !form.1.is_empty() && node.guard.fixed(&form).is_none() {
                        options.extend([0, 1].map(|it| Choice::BranchIf(form.clone(), it)));
                    } else if !form.1.is_empty() {
                        // It keeps its place, so that a preference outlasts a change of the guard.
                        let index = u32::from(!node.guard.implies(&form));
                        options.extend([Choice::Branch(index), Choice::Branch(1 - index)]);
                    }
                }
            }
        }
        self.spend(options.len() * node.guard.cost())?;
        Ok(options)
    }

    fn follow(
        &mut self,
        mut node: Node,
        side: Side,
        branches: &[TermId],
        choice: &Choice,
    ) -> Result<(), Failure> {
        match *choice {
            Choice::Branch(index) => {
                self.play(Move::Branch(side, index));
                self.execute(node.with(side, branches[index as usize]))
            }
            Choice::BranchIf(ref form, index) => {
                let cases = self.cases(node, form);
                cases.into_iter().try_for_each(|(holds, node)| {
                    let choice = Choice::Branch(if holds { index } else { 1 - index });
                    self.follow(node, side, branches, &choice)
                })
            }
            Choice::BranchIfZero(ref form, index) => {
                let at_most = Choice::BranchIf(shifted(opposite(form), 1), index);
                self.cases(node, form).into_iter().try_for_each(|(holds, node)| match holds {
                    true => self.follow(node, side, branches, &at_most),
                    false => self.follow(node, side, branches, &Choice::Branch(1 - index)),
                })
            }
            Choice::BranchIfRemainder(ref form, divisor, index) => {
                let quotient = self.quotient(&mut node, form, divisor)?;
                let rest =
                    add(shifted(form.clone(), -1), -i64::from(divisor), &self.value(quotient)?);
                self.follow(node, side, branches, &Choice::BranchIf(rest, index))
            }
            Choice::Witness(numeral) => {
                self.play(Move::Witness(side, numeral));
                let program = self.prover.terms.apply(branches[0], &[numeral]);
                self.execute(node.with(side, program))
            }
            Choice::Quotient(ref form, divisor) => {
                let cases = self.cases(node, form);
                cases.into_iter().try_for_each(|(holds, mut node)| {
                    let witness = match holds {
                        true => self.quotient(&mut node, form, divisor)?,
                        false => self.prover.terms.make(Term::Num(0)),
                    };
                    self.follow(node, side, branches, &Choice::Witness(witness))
                })
            }
        }
    }

    /// The cases of `form` that the guard leaves open, each with whether the form holds there.
    fn cases(&mut self, node: Node, form: &Form) -> Vec<(bool, Node)> {
        if node.guard.implies(form) {
            vec![(true, node)]
        } else if node.guard.implies(&opposite(form)) {
            vec![(false, node)]
        } else {
            let cases = self.split(node, form.clone());
            [true, false].into_iter().zip(cases).collect()
        }
    }
}
