//! Evaluates a program along all its choices, sharing the states that several runs reach.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use super::{Bounds, Choice, End};
use crate::core::{Constant, Definition, Term, TermId, Terms, TypeId};

/// The steps that a state takes before the next has its turn, so that no endless run hides the others.
const TURN: u64 = 64;
/// The terms may take this many words of memory.
const MOST_WEIGHT: usize = 60_000_000;

/// What a state leads to without a choice.
#[derive(Clone)]
pub enum Node {
    End(End),
    Choice(Vec<(Choice, usize)>),
}

/// The states of a program, which is the first.
pub struct Graph {
    pub nodes: Vec<Node>,
    /// Whether some `choose` was run, which has more numerals than were tried.
    pub met_choose: bool,
}

/// A state that is being evaluated.
struct Thread {
    node: usize,
    program: TermId,
    /// An earlier program, to notice a cycle by Brent's method.
    mark: TermId,
    steps: u64,
}

struct Explorer<'a> {
    terms: &'a mut Terms,
    definitions: &'a [Definition],
    bounds: Bounds,
    steps_left: u64,
    graph: Graph,
    states: FxHashMap<TermId, usize>,
    waiting: VecDeque<Thread>,
    /// The first state that came to each choice.
    choices: FxHashMap<TermId, usize>,
    /// For each later state that comes to the same choice, the first.
    merged: FxHashMap<usize, usize>,
}

/// The free variables of `program` stand for its values: `tt` and `ff`, or the continuation of a `nat`.
pub fn explore(
    terms: &mut Terms,
    definitions: &[Definition],
    program: TermId,
    bounds: Bounds,
) -> Graph {
    let mut explorer = Explorer {
        terms,
        definitions,
        bounds,
        steps_left: bounds.steps,
        graph: Graph { nodes: Vec::new(), met_choose: false },
        states: FxHashMap::default(),
        waiting: VecDeque::new(),
        choices: FxHashMap::default(),
        merged: FxHashMap::default(),
    };
    explorer.state(program);
    while let Some(thread) = explorer.waiting.pop_front() {
        explorer.take_turn(thread);
    }
    for node in &mut explorer.graph.nodes {
        if let Node::Choice(branches) = node {
            for (_, next) in branches {
                *next = explorer.merged.get(next).copied().unwrap_or(*next);
            }
        }
    }
    explorer.graph
}

impl Explorer<'_> {
    fn state(&mut self, program: TermId) -> usize {
        let program = self.with_numerals_counted(program);
        *self.states.entry(program).or_insert_with(|| {
            let node = self.graph.nodes.len();
            self.graph.nodes.push(Node::End(End::Unfinished));
            self.waiting.push_back(Thread { node, program, mark: program, steps: 0 });
            node
        })
    }

    fn take_turn(&mut self, mut thread: Thread) {
        for _ in 0..TURN {
            if let Some(end) = self.end(thread.program) {
                self.graph.nodes[thread.node] = Node::End(end);
                return;
            }
            if !self.spend_step() {
                return;
            }
            let Some(next) = self.terms.head_step(thread.program, self.definitions) else {
                match *self.choices.entry(thread.program).or_insert(thread.node) {
                    first if first != thread.node => _ = self.merged.insert(thread.node, first),
                    _ => self.graph.nodes[thread.node] = self.choice(thread.program),
                }
                return;
            };
            thread.program = self.with_numerals_counted(next);
            thread.steps += 1;
            if thread.program == thread.mark {
                self.graph.nodes[thread.node] = Node::End(End::Repeats);
                return;
            }
            if thread.steps.is_power_of_two() {
                thread.mark = thread.program;
            }
        }
        self.waiting.push_back(thread);
    }

    fn spend_step(&mut self) -> bool {
        let allowed = self.steps_left > 0 && self.terms.weight() < MOST_WEIGHT;
        self.steps_left -= u64::from(allowed);
        allowed
    }

    fn end(&self, program: TermId) -> Option<End> {
        let (head, arguments) = self.terms.spine(program);
        Some(match (self.terms.get(head), &arguments[..]) {
            (Term::Const(Constant::Err, _), _) => End::Converges,
            (Term::Const(Constant::Div, _), _) => End::Diverges,
            (Term::Free(index, _), []) => End::Truth(index == 0),
            (Term::Free(..), &[numeral]) => {
                self.terms.numeral_value(numeral).map_or(End::Overflows, End::Number)
            }
            _ => return None,
        })
    }

    /// What follows a program that has not ended, and has no head step.
    fn choice(&mut self, program: TermId) -> Node {
        let (head, arguments) = self.terms.spine(program);
        match (self.terms.get(head), &arguments[..]) {
            (Term::Const(Constant::Plus, _), &[left, right]) => Node::Choice(vec![
                (Choice::Left, self.state(left)),
                (Choice::Right, self.state(right)),
            ]),
            (Term::Choose, &[rest]) => {
                self.graph.met_choose = true;
                let mut branches = Vec::new();
                for value in 0..=self.bounds.up_to {
                    let numeral = self.terms.make(Term::Num(value));
                    let branch = self.terms.apply(rest, &[numeral]);
                    branches.push((Choice::Numeral(value), self.state(branch)));
                    if !self.spend_step() {
                        break;
                    }
                }
                Node::Choice(branches)
            }
            // Only an `eq` whose numeral is past `u64::MAX` is stuck.
            _ => Node::End(End::Overflows),
        }
    }

    /// Keeps a counter a number, rather than a tower of `suc`s.
    fn with_numerals_counted(&mut self, program: TermId) -> TermId {
        let (head, mut arguments) = self.terms.spine(program);
        for argument in &mut arguments {
            if self.terms.type_of(*argument) == TypeId::NUMERAL
                && let Some(value) = self.terms.numeral_value(*argument)
            {
                *argument = self.terms.make(Term::Num(value));
            }
        }
        self.terms.apply(head, &arguments)
    }
}
