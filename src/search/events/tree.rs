//! What a term asks after each sequence of answers, as far as short runs show it.

use std::rc::Rc;

use indexmap::{IndexMap, IndexSet};
use rustc_hash::FxHashMap;

use super::runs::Asked;
use crate::core::{TermId, Testing};
use crate::search::prover::Prover;

const MOST_PROGRAMS: usize = 200;

/// A cell of a term's type in which each question has one answer.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Position {
    /// The term's own numerals.
    pub numerals: Vec<u64>,
    /// Each question with its answer, which is a question to a parameter of the argument.
    pub answers: Vec<[Asked; 2]>,
}

impl Position {
    pub fn after(&self, question: &Asked, answer: &Asked) -> Position {
        let mut next = self.clone();
        next.answers.push([question.clone(), answer.clone()]);
        next
    }
}

/// What the runs that reach a position do next.
#[derive(Default)]
pub struct Node {
    pub seems_to_fail: bool,
    /// Each new question, with the programs that put it.
    pub asks: IndexMap<Asked, Vec<TermId>>,
}

pub struct Tree {
    pub testing: Testing,
    pub term: TermId,
    /// The values for `choose`.
    pub choices: Vec<TermId>,
    pub nodes: FxHashMap<Position, Rc<Node>>,
}

impl Prover<'_> {
    /// How `program`, which is a question, goes on at `answer`.
    fn answered(&mut self, program: TermId, answer: &Asked) -> TermId {
        let (continuation, numerals) =
            (self.terms.spine(program).1[answer.place], self.numerals(&answer.numerals));
        self.terms.apply(continuation, &numerals)
    }

    /// The programs that the last answer of `position` leads to.
    fn arrivals(&mut self, tree: &mut Tree, position: &Position) -> IndexSet<TermId> {
        let mut before = position.clone();
        let Some([question, answer]) = before.answers.pop() else {
            let arguments = self.variables_with(tree.term, &position.numerals);
            return IndexSet::from([self.terms.apply(tree.term, &arguments)]);
        };
        let node = self.node(tree, &before);
        let programs = node.asks.get(&question).into_iter().flatten();
        programs.map(|&it| self.answered(it, &answer)).collect()
    }

    pub(super) fn node(&mut self, tree: &mut Tree, position: &Position) -> Rc<Node> {
        if let Some(known) = tree.nodes.get(position) {
            return known.clone();
        }
        let (mut programs, mut node) = (self.arrivals(tree, position), Node::default());
        for at in 0..MOST_PROGRAMS {
            let Some(&program) = programs.get_index(at) else { break };
            let exits = self.exits(tree.testing, program, &tree.choices);
            let mut may_loop = exits.may_loop || at + 1 == MOST_PROGRAMS;
            for (exit, _) in exits.calls {
                let Some(question) = self.question_of(exit) else { continue };
                match position.answers.iter().find(|it| it[0] == question) {
                    Some([_, answer]) => may_loop |= !programs.insert(self.answered(exit, answer)),
                    None => node.asks.entry(question).or_default().push(exit),
                }
            }
            node.seems_to_fail |= exits.fails || (may_loop && tree.testing == Testing::Must);
        }
        node.asks.sort_by(|a, _, b, _| (a.place, &a.numerals).cmp(&(b.place, &b.numerals)));
        tree.nodes.entry(position.clone()).or_insert(Rc::new(node)).clone()
    }

    /// The answers that the argument at `place` can give, with numerals from `values`. One that is not flat has none.
    pub(super) fn answers(&mut self, tree: &Tree, place: usize, values: &[u64]) -> Vec<Asked> {
        let types = &self.terms.types;
        let ty = types.parameters(self.terms.type_of(tree.term))[place];
        let parameters = types.parameters(ty).into_iter().enumerate();
        let pointed = parameters.filter(|it| it.1.is_pointed() && self.is_flat(ty));
        let each = pointed.flat_map(|(place, ty)| {
            let tuples = self.numeral_tuples(ty, values).into_iter();
            tuples.map(move |numerals| Asked { place, numerals })
        });
        each.collect()
    }
}
