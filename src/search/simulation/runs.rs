//! Looks for one run that decides a closed program: to `err` under may testing, and to `div` or round a cycle under must.

use indexmap::IndexMap;

use crate::certificate::{Goal, Move, Rule, Side, StepId};
use crate::core::{Constant, Term, TermId, Testing};
use crate::search::proof::Literal;
use crate::search::prover::Prover;

const DEEPEST_PROGRAM: u32 = 2_000;

/// The programs met, each with the position of the one that first led to it, and its own moves.
type Graph = IndexMap<TermId, (usize, Vec<(Move, usize)>)>;

/// The positions on the way from the first program to `last`.
fn path_to(graph: &Graph, last: usize) -> Vec<usize> {
    let back = |&at: &usize| (at > 0).then(|| graph[at].0);
    let mut path: Vec<usize> = std::iter::successors(Some(last), back).collect();
    path.reverse();
    path
}

/// A path from the first program whose last position also occurs earlier in it.
fn lasso(graph: &Graph) -> Option<Vec<usize>> {
    let (mut path, mut tried) = (vec![0], vec![0; graph.len()]);
    let mut is_on_path = vec![false; graph.len()];
    while let Some(&at) = path.last() {
        is_on_path[at] = true;
        let Some(&(_, next)) = graph[at].1.get(tried[at]) else {
            is_on_path[at] = false;
            path.pop();
            continue;
        };
        tried[at] += 1;
        path.push(next);
        if is_on_path[next] {
            return Some(path);
        }
    }
    None
}

fn moves_along(graph: &Graph, path: &[usize], last: Move) -> Vec<Move> {
    let mut moves = Vec::new();
    for pair in path.windows(2) {
        let next = graph[pair[0]].1.iter().find(|it| it.1 == pair[1]);
        match (moves.last_mut(), next) {
            (Some(Move::Reduce(_, steps)), Some((Move::Reduce(..), _))) => *steps += 1,
            _ => moves.extend(next.map(|it| it.0.clone())),
        }
    }
    moves.push(last);
    moves
}

impl Prover<'_> {
    fn successors(&mut self, side: Side, program: TermId) -> Vec<(Move, TermId)> {
        if self.terms.depth(program) > DEEPEST_PROGRAM {
            return Vec::new();
        }
        if let Some(next) = self.terms.head_step(program, self.definitions) {
            return vec![(Move::Reduce(side, 1), next)];
        }
        let (head, arguments) = self.terms.spine(program);
        match self.terms.get(head) {
            Term::Const(Constant::Plus, _) => {
                (0..).map(|it| Move::Branch(side, it)).zip(arguments).collect()
            }
            Term::Choose => {
                let each = self.simulation.constants.iter().map(|&value| {
                    let numeral = self.terms.make(Term::Num(value));
                    (Move::Witness(side, numeral), self.terms.apply(arguments[0], &[numeral]))
                });
                each.collect()
            }
            _ => Vec::new(),
        }
    }

    /// Whether `program` converges, with the step that says so, if one short run shows it.
    pub(super) fn by_one_run(
        &mut self,
        testing: Testing,
        program: TermId,
    ) -> Option<(bool, StepId)> {
        let converges = testing == Testing::May;
        let side = if converges { Side::Upper } else { Side::Lower };
        let [err, div] = [Constant::Err, Constant::Div].map(|it| self.terms.ground(it));
        let wanted = if converges { err } else { div };
        let end = self.work() + self.simulation.effort.work() / 4;
        let (mut graph, mut at) = (Graph::from([(program, (0, Vec::new()))]), 0);
        while at < graph.len() && !graph.contains_key(&wanted) && self.work() < end {
            self.simulation.work += 4;
            for (step, next) in self.successors(side, *graph.get_index(at)?.0) {
                let entry = graph.entry(next);
                let position = entry.index();
                entry.or_insert((at, Vec::new()));
                graph[at].1.push((step, position));
            }
            at += 1;
        }
        let goal = |path: &[usize], last| {
            let start = *graph.get_index(path[0])?.0;
            let (lower, upper) = if converges { (err, start) } else { (start, div) };
            Some(Goal::new(lower, upper, moves_along(&graph, path, last)))
        };
        let goals = match graph.get_index_of(&wanted) {
            Some(last) => vec![goal(&path_to(&graph, last), Move::Done)?],
            None if converges => return None,
            None => {
                let path = lasso(&graph)?;
                let knot = path.iter().position(|it| Some(it) == path.last())?;
                let again = Move::Jump {
                    goal: 1,
                    substitution: Vec::new(),
                    guard: Vec::new(),
                    descent: Vec::new(),
                    measured: Vec::new(),
                };
                vec![goal(&path, again.clone())?, goal(&path[knot..], again)?]
            }
        };
        let clause = [Literal { program, converges }];
        Some((converges, self.proof.step(Some(testing), &clause, Rule::Simulation(goals))))
    }
}
