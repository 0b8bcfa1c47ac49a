//! Refinement with a symbolic opponent, for terms without recursion.
//!
//! Each node of the two normal forms is an unknown of the solver. Evaluating them against one
//! opponent adds the clauses that tie a node to its parts, and those serve for all later opponents.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::definability::End;
use super::elements::{Element, Point};
use super::exits::Fork;
use super::lemmas::Lemma;
use super::opponent::{Ending, Opponent};
use super::{Question, dominant, has};
use crate::certificate::Rule;
use crate::core::{Term, TermId, Testing};
use crate::search::limits::Stop;
use crate::search::proof::Literal;
use crate::search::prover::Prover;

/// The evaluation of programs against one opponent.
pub struct Evaluation<'a> {
    testing: Testing,
    opponent: &'a mut Opponent,
    /// The element for each free variable.
    elements: Rc<[Element]>,
    done: FxHashMap<TermId, bool>,
}

impl Prover<'_> {
    pub(super) fn symbolically(&mut self, question: &Question) -> Result<Ending, Stop> {
        let explain = |prover: &mut Self, opponent: &mut Opponent, point: Point| {
            let mut evaluation = Evaluation::new(prover, question.testing, opponent, point);
            let small = evaluation.is_dominant(prover, question.small)?;
            let large = evaluation.is_dominant(prover, question.large)?;
            Ok(large || !small)
        };
        let (testing, variables) = (question.testing, &question.variables);
        self.exhaust(testing, &question.goal(), variables, explain)
    }
}

impl<'a> Evaluation<'a> {
    pub fn new(prover: &Prover, testing: Testing, opponent: &'a mut Opponent, at: Point) -> Self {
        let elements = prover.refinement.elements.parts(at);
        opponent.testing = testing;
        Evaluation { testing, opponent, elements, done: FxHashMap::default() }
    }

    pub fn holds(&mut self, prover: &mut Prover, literal: Literal) -> Result<bool, Stop> {
        let is_dominant = self.is_dominant(prover, literal.program)?;
        Ok(literal == has(self.testing, literal.program, is_dominant))
    }

    /// Whether `program` is dominant. Adds the clauses that derive this from the opponent.
    fn is_dominant(&mut self, prover: &mut Prover, program: TermId) -> Result<bool, Stop> {
        if let Some(&known) = self.done.get(&program) {
            return Ok(known);
        }
        let normal = prover.normalised(program, usize::MAX)?.ok_or(Stop::Memory)?;
        let (head, arguments) = prover.terms.spine(program);
        let is_dominant = match (prover.terms.get(head), &arguments[..]) {
            (Term::Free(index, _), _) => {
                match Fork::of(prover, self.testing, program, &arguments) {
                    Some(fork) => {
                        let sides = fork.sides(prover, self.testing);
                        let (side, clause) = self.sum(prover, program, sides)?;
                        self.opponent.add(&clause, Lemma::Fork(fork, side));
                        side.is_some()
                    }
                    None => {
                        self.variable(prover, head, self.elements[index as usize], &arguments)?
                    }
                }
            }
            _ if normal != program => {
                let is_dominant = self.is_dominant(prover, normal)?;
                let [own, other] = [program, normal].map(|it| has(self.testing, it, is_dominant));
                let backwards = own.converges;
                self.opponent.add(&[own, !other], Lemma::Conversion { program, backwards });
                is_dominant
            }
            (_, &[left, right]) => {
                let (side, clause) = self.sum(prover, program, [left, right])?;
                let step = prover.proof.step(Some(self.testing), &clause, Rule::Choice);
                self.opponent.add(&clause, Lemma::Proved(step));
                side.is_some()
            }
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

    /// The first side of a sum that is dominant, and the clause that gives the sum its outcome.
    fn sum(
        &mut self,
        prover: &mut Prover,
        sum: TermId,
        sides: [TermId; 2],
    ) -> Result<(Option<usize>, Vec<Literal>), Stop> {
        let [sum, left, right] = [sum, sides[0], sides[1]].map(|it| dominant(self.testing, it));
        for (side, literal) in [left, right].into_iter().enumerate() {
            if self.is_dominant(prover, literal.program)? {
                return Ok((Some(side), vec![!literal, sum]));
            }
        }
        Ok((None, vec![!sum, left, right]))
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
