//! Refinement with a symbolic opponent, for terms without recursion.
//!
//! Each node of the two normal forms is an unknown of the solver. Evaluating them against one
//! opponent adds the clauses that tie a node to its parts, and those serve for all later opponents.

use rustc_hash::FxHashMap;

use super::definability::End;
use super::elements::{Element, Point};
use super::lemmas::Lemma;
use super::opponent::{Ending, Opponent};
use super::{Question, dominant, has};
use crate::certificate::Rule;
use crate::core::{Term, TermId, Testing};
use crate::search::limits::Stop;
use crate::search::prover::Prover;

/// The evaluation of programs against one opponent.
struct Evaluation<'a> {
    testing: Testing,
    opponent: &'a mut Opponent,
    /// The element for each free variable.
    elements: &'a [Element],
    done: FxHashMap<TermId, bool>,
}

impl Prover<'_> {
    pub(super) fn symbolically(&mut self, question: &Question) -> Result<Ending, Stop> {
        let explain = |prover: &mut Self, opponent: &mut Opponent, point: Point| {
            let mut evaluation = Evaluation {
                testing: question.testing,
                opponent,
                elements: &prover.refinement.elements.parts(point),
                done: FxHashMap::default(),
            };
            let small = evaluation.is_dominant(prover, question.small)?;
            let large = evaluation.is_dominant(prover, question.large)?;
            Ok(large || !small)
        };
        let (testing, variables) = (question.testing, &question.variables);
        self.exhaust(testing, &question.goal(), variables, explain)
    }
}

impl Evaluation<'_> {
    /// Whether `program` is dominant. Adds the clauses that derive this from the opponent.
    fn is_dominant(&mut self, prover: &mut Prover, program: TermId) -> Result<bool, Stop> {
        if let Some(&known) = self.done.get(&program) {
            return Ok(known);
        }
        let normal = prover.normalised(program, usize::MAX)?.ok_or(Stop::Memory)?;
        let (head, arguments) = prover.terms.spine(program);
        let is_dominant = match (prover.terms.get(head), &arguments[..]) {
            (Term::Free(index, _), _) => {
                self.variable(prover, head, self.elements[index as usize], &arguments)?
            }
            _ if normal != program => {
                let is_dominant = self.is_dominant(prover, normal)?;
                let [own, other] = [program, normal].map(|it| has(self.testing, it, is_dominant));
                let backwards = own.converges;
                self.opponent.add(&[own, !other], Lemma::Conversion { program, backwards });
                is_dominant
            }
            (_, &[left, right]) => self.choice(prover, program, [left, right])?,
            _ => {
                let (converges, step) = prover.outcome(self.testing, program)?;
                let is_dominant = converges == dominant(self.testing, program).converges;
                let clause = [has(self.testing, program, is_dominant)];
                self.opponent.add(&clause, Lemma::Proved(step));
                is_dominant
            }
        };
        self.done.insert(program, is_dominant);
        Ok(is_dominant)
    }

    fn choice(
        &mut self,
        prover: &mut Prover,
        sum: TermId,
        sides: [TermId; 2],
    ) -> Result<bool, Stop> {
        let [sum, left, right] = [sum, sides[0], sides[1]].map(|it| dominant(self.testing, it));
        let (is_dominant, clause) = if self.is_dominant(prover, left.program)? {
            (true, vec![!left, sum])
        } else if self.is_dominant(prover, right.program)? {
            (true, vec![!right, sum])
        } else {
            (false, vec![!sum, left, right])
        };
        let step = prover.proof.step(Some(self.testing), &clause, Rule::Choice);
        self.opponent.add(&clause, Lemma::Proved(step));
        Ok(is_dominant)
    }

    fn variable(
        &mut self,
        prover: &mut Prover,
        head: TermId,
        element: Element,
        arguments: &[TermId],
    ) -> Result<bool, Stop> {
        let holds = |prover: &mut Prover, point| prover.refinement.elements.holds(element, point);
        let argument = |prover: &mut Prover, at: usize, point| {
            let test = prover.at_point(self.testing, arguments[at], point);
            self.is_dominant(prover, test)
        };
        let play = prover.play(prover.terms.type_of(head), holds, argument)?;
        let (point, is_dominant) = match play.end {
            End::Fails => (play.cell, true),
            End::ArgumentFails(ask) => (ask.failing, true),
            End::Rests(unasked) => {
                let failing = unasked.iter().map(|ask| ask.failing);
                let ceilings: Vec<Point> = failing.chain([play.cell]).collect();
                (self.opponent.rests(prover, head, play.cell, &unasked, &ceilings), false)
            }
        };
        for test in self.opponent.transfer(prover, head, arguments, point, is_dominant) {
            self.is_dominant(prover, test)?;
        }
        Ok(is_dominant)
    }
}
