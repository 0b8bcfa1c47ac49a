//! Looks for one run that decides a closed program: to `err` under may testing, and to `div` or round a cycle under must.

use indexmap::IndexMap;

use crate::certificate::{Goal, Move, Rule, Side, StepId, Turn};
use crate::core::{Term, TermId, Testing};
use crate::search::proof::Literal;
use crate::search::prover::Prover;
use crate::search::terms::joined;

/// The programs met, each with the position of the one that first led to it, and its own turns.
type Graph = IndexMap<TermId, (usize, Vec<(Turn, usize)>)>;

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

fn moves_along(graph: &Graph, side: Side, path: &[usize], last: Move) -> Vec<Move> {
    let turn = |pair: &[usize]| graph[pair[0]].1.iter().find(|it| it.1 == pair[1]).map(|it| it.0);
    let moves = joined(path.windows(2).filter_map(turn)).into_iter().map(|turn| match turn {
        Turn::Reduce(steps) => Move::Reduce(side, steps),
        Turn::Left => Move::Branch(side, 0),
        Turn::Right => Move::Branch(side, 1),
        Turn::Pick(numeral) => Move::Witness(side, numeral),
    });
    moves.chain([last]).collect()
}

impl Prover<'_> {
    /// Whether `program` converges, with the step that says so, if one short run shows it.
    pub(super) fn by_one_run(
        &mut self,
        testing: Testing,
        program: TermId,
    ) -> Option<(bool, StepId)> {
        let converges = testing == Testing::May;
        let side = if converges { Side::Upper } else { Side::Lower };
        let [err, div] = self.terms.err_and_div();
        let wanted = if converges { err } else { div };
        let constants = self.simulation.constants.iter();
        let choices: Vec<_> = constants.map(|&it| self.terms.make(Term::Num(it))).collect();
        let end = self.work() + self.simulation.effort.work() / 4;
        let (mut graph, mut at) = (Graph::from([(program, (0, Vec::new()))]), 0);
        while at < graph.len() && !graph.contains_key(&wanted) && self.work() < end {
            self.simulation.work += 4;
            for (turn, next) in
                self.terms.turns(self.definitions, *graph.get_index(at)?.0, &choices)
            {
                let entry = graph.entry(next);
                let position = entry.index();
                entry.or_insert((at, Vec::new()));
                graph[at].1.push((turn, position));
            }
            at += 1;
        }
        let goal = |path: &[usize], last| {
            let start = *graph.get_index(path[0])?.0;
            let (lower, upper) = if converges { (err, start) } else { (start, div) };
            Some(Goal::new(lower, upper, moves_along(&graph, side, path, last)))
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
