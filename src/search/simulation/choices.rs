//! The choices that are the prover's to make: a side of `+`, or a numeral for `choose`.

use super::attempt::{Attempt, Failure};
use super::execute::Node;
use super::forms::{difference, opposite, shifted, variable};
use super::shapes::skeleton;
use super::strategy::Site;
use crate::certificate::{Form, Move, Side};
use crate::core::{Term, TermId};

/// A choice may depend on this many of the numerals in sight.
const MOST_IN_SIGHT: usize = 8;

#[derive(Clone, PartialEq)]
enum Choice {
    Branch(u32),
    /// This branch where the form is not negative, and the other elsewhere.
    BranchIf(Form, u32),
    Witness(TermId),
    /// One less than this numeral, or the numeral itself if it is 0.
    Before(TermId),
}

impl Attempt<'_, '_> {
    /// The site of a decision, and the numerals in sight there, those of the other side first.
    pub fn site(&mut self, node: &Node, side: Side, about: Option<usize>) -> (Site, Vec<TermId>) {
        let mut numerals = Vec::new();
        let programs = [1 - side as usize, side as usize].map(|at| node.programs[at]);
        let skeletons = programs.map(|it| skeleton(&mut self.prover.terms, it, &mut numerals));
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
        self.sites.entry(site).or_insert_with(|| distinct.clone());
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
            1 => self.witnesses(&node, &numerals),
            _ => self.branches(&node, &numerals)?,
        };
        self.decide(site, &options, |attempt, choice| {
            attempt.follow(node.clone(), side, &branches, choice)
        })
    }

    fn witnesses(&mut self, node: &Node, numerals: &[TermId]) -> Vec<Choice> {
        let constants = self.prover.simulation.constants.clone();
        let terms = &mut self.prover.terms;
        let mut options = vec![Choice::Witness(terms.make(Term::Num(0)))];
        options.extend(numerals.iter().map(|&it| Choice::Witness(it)));
        let after = numerals.iter().map(|&it| terms.make(Term::Suc(it)));
        options.extend(after.map(Choice::Witness));
        let constants = constants.into_iter().map(|it| terms.make(Term::Num(it)));
        options.extend(constants.map(Choice::Witness));
        let is_open = |it: &&TermId| {
            let value = self.value(**it);
            value.is_ok_and(|it| node.guard.fixed(&it).is_none())
        };
        options.extend(numerals.iter().filter(is_open).map(|&it| Choice::Before(it)));
        options
    }

    fn branches(&mut self, node: &Node, numerals: &[TermId]) -> Result<Vec<Choice>, Failure> {
        let values = numerals.iter().map(|&it| self.value(it));
        let mut values = values.collect::<Result<Vec<_>, _>>()?;
        let constants = self.prover.simulation.constants.iter();
        values.extend(constants.map(|&it| Form(it as i64, Vec::new())));
        let mut options = vec![Choice::Branch(0), Choice::Branch(1)];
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
        node: Node,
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
            Choice::Witness(numeral) => {
                self.play(Move::Witness(side, numeral));
                let program = self.prover.terms.apply(branches[0], &[numeral]);
                self.execute(node.with(side, program))
            }
            Choice::Before(numeral) => {
                let before = shifted(self.value(numeral)?, -1);
                let cases = self.cases(node, &before);
                cases.into_iter().try_for_each(|(holds, mut node)| {
                    let witness = match holds {
                        true => self.name(&mut node, &before)?,
                        false => numeral,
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

    fn name(&mut self, node: &mut Node, form: &Form) -> Result<TermId, Failure> {
        let bound = node.guard.bound(form).ok_or(Failure::Exhausted)?;
        self.play(Move::Name(form.clone(), bound));
        let name = variable(node.guard.variables());
        let numeral = self.fresh_numeral(node);
        node.guard.assume(difference(&name, form, 0));
        node.guard.assume(difference(form, &name, 0));
        Ok(numeral)
    }
}
