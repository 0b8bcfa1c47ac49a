//! Refinement by the laws of choice alone, at any type: one sum has every summand of the other.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::{Question, dominant};
use crate::certificate::{Rule, StepId};
use crate::core::{Constant, Term, TermId};
use crate::search::limits::Stop;
use crate::search::prover::Prover;

impl Prover<'_> {
    pub fn sides_of_sum(&self, program: TermId) -> Option<[TermId; 2]> {
        let (head, arguments) = self.terms.spine(program);
        let is_choice = matches!(self.terms.get(head), Term::Const(Constant::Plus, _));
        arguments.try_into().ok().filter(|_| is_choice)
    }

    /// `sum`, its sides, their sides and so on, each after a sum that it is a side of.
    fn summands(&self, sum: TermId) -> IndexSet<TermId, FxBuildHasher> {
        let (mut found, mut done) = (IndexSet::from_iter([sum]), 0);
        while let Some(&program) = found.get_index(done) {
            found.extend(self.sides_of_sum(program).into_iter().flatten());
            done += 1;
        }
        found
    }

    /// Answers the question, if `budget` steps of conversion leave only the laws of choice to apply.
    pub(super) fn by_sums(
        &mut self,
        question: &Question,
        budget: usize,
    ) -> Result<Option<StepId>, Stop> {
        let (testing, goal) = (question.testing, question.goal());
        if question.small == question.large {
            return Ok(Some(self.proof.resolve(&goal, &[])));
        }
        let Some(small) = self.normalised(question.small, budget)? else {
            return Ok(None);
        };
        let Some(large) = self.normalised(question.large, budget)? else {
            return Ok(None);
        };
        let [unit, failure] = [false, true].map(|it| self.ground_constant(testing, it));
        let (needed, offered) = (self.summands(small), self.summands(large));
        let is_offered =
            |&it: &TermId| it == unit || offered.contains(&it) || self.sides_of_sum(it).is_some();
        if !offered.contains(&failure) && !needed.iter().all(is_offered) {
            return Ok(None);
        }
        let mut premises = vec![self.outcome(testing, unit)?.1, self.outcome(testing, failure)?.1];
        for literal in goal {
            premises.push(self.conversion(literal.program, literal.converges));
        }
        let offered = offered.into_iter().map(|it| (it, true));
        for (sum, is_offered) in offered.chain(needed.into_iter().rev().map(|it| (it, false))) {
            let Some([left, right]) = self.sides_of_sum(sum) else {
                continue;
            };
            let [sum, left, right] = [sum, left, right].map(|it| dominant(testing, it));
            let laws = match is_offered {
                true => vec![vec![!left, sum], vec![!right, sum]],
                false => vec![vec![!sum, left, right]],
            };
            premises
                .extend(laws.iter().map(|law| self.proof.step(Some(testing), law, Rule::Choice)));
        }
        Ok(Some(self.proof.resolve(&goal, &premises)))
    }
}
