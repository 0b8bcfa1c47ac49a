//! Picks the runs to show from the graph of a program's states.

use std::collections::{BTreeMap, VecDeque};

use petgraph::graph::DiGraph;

use super::graph::{Graph, Node};
use super::{Choice, End, Run};

/// For each state that is reached, the state before it and the choice made there.
type Parents = Vec<Option<(usize, Choice)>>;

impl Graph {
    fn branches(&self, node: usize) -> &[(Choice, usize)] {
        match &self.nodes[node] {
            Node::Choice(branches) => branches,
            Node::End(_) => &[],
        }
    }

    /// A run with the fewest choices for each way to end, and whether there are more numbers than
    /// the `most_numbers` least ones, which are all that it gives.
    pub fn one_run_for_each_end(&self, most_numbers: usize) -> (Vec<Run>, bool) {
        let (order, parents) = self.breadth_first(0);
        let mut firsts = BTreeMap::new();
        for &node in &order {
            if let Node::End(end) = self.nodes[node] {
                firsts.entry(end).or_insert(node);
            }
        }
        let mut numbers = 0;
        firsts.retain(|end, _| {
            numbers += usize::from(matches!(end, End::Number(_)));
            numbers <= most_numbers || !matches!(end, End::Number(_))
        });
        let run = |(end, node)| Run { end, choices: path(&parents, 0, node), cycle: Vec::new() };
        let mut runs: Vec<_> = firsts.into_iter().map(run).collect();
        let cyclic = self.cyclic_states();
        if let Some(&entry) = order.iter().find(|&&node| cyclic[node]) {
            let (_, from_entry) = self.breadth_first(entry);
            let (last, closing) = from_entry[entry].expect("the state is on a cycle");
            let cycle = [path(&from_entry, entry, last), vec![closing]].concat();
            runs.push(Run { end: End::Repeats, choices: path(&parents, 0, entry), cycle });
        }
        (runs, numbers > most_numbers)
    }

    /// At most `count` runs, each as far as its end or its first return to a state.
    pub fn runs(&self, count: usize) -> Vec<Run> {
        let distances = self.distances_to_an_end();
        let (mut runs, mut trail) = (Vec::new(), Vec::<(usize, Choice)>::new());
        let mut depths = vec![None; self.nodes.len()];
        // A state to visit, with the length of the trail before the choice that leads to it.
        let mut pending = vec![(0, 0, None)];
        while let Some((node, depth, way)) = pending.pop().filter(|_| runs.len() < count) {
            trail.truncate(depth);
            trail.extend(way);
            let choices = |part: &[(usize, Choice)]| part.iter().map(|it| it.1).collect();
            let earlier =
                depths[node].filter(|&at: &usize| trail.get(at).is_some_and(|it| it.0 == node));
            match (&self.nodes[node], earlier) {
                (&Node::End(end), _) => {
                    runs.push(Run { end, choices: choices(&trail), cycle: Vec::new() })
                }
                (_, Some(at)) => {
                    let (choices, cycle) = (choices(&trail[..at]), choices(&trail[at..]));
                    runs.push(Run { end: End::Repeats, choices, cycle });
                }
                (Node::Choice(branches), None) => {
                    depths[node] = Some(trail.len());
                    let mut nearest_first = branches.clone();
                    nearest_first.sort_by_key(|&(_, next)| distances[next]);
                    let visit = |&(choice, next): &_| (next, trail.len(), Some((node, choice)));
                    pending.extend(nearest_first.iter().rev().map(visit));
                }
            }
        }
        runs
    }

    /// The states in the order of their distance from `start`, which has a parent only on a cycle.
    fn breadth_first(&self, start: usize) -> (Vec<usize>, Parents) {
        let (mut order, mut parents) = (vec![start], vec![None; self.nodes.len()]);
        let mut done = 0;
        while let Some(&node) = order.get(done) {
            for &(choice, next) in self.branches(node) {
                if parents[next].is_none() {
                    parents[next] = Some((node, choice));
                    order.extend((next != start).then_some(next));
                }
            }
            done += 1;
        }
        (order, parents)
    }

    fn edges(&self) -> impl Iterator<Item = (usize, usize)> {
        (0..self.nodes.len())
            .flat_map(|from| self.branches(from).iter().map(move |it| (from, it.1)))
    }

    fn cyclic_states(&self) -> Vec<bool> {
        let graph = DiGraph::<(), (), usize>::from_edges(self.edges());
        let mut cyclic = vec![false; self.nodes.len()];
        for group in petgraph::algo::kosaraju_scc(&graph) {
            let is_cycle = group.len() > 1 || graph.contains_edge(group[0], group[0]);
            group.iter().for_each(|node| cyclic[node.index()] = is_cycle);
        }
        cyclic
    }

    /// The fewest choices with which each state finishes, or `usize::MAX`.
    fn distances_to_an_end(&self) -> Vec<usize> {
        let mut before = vec![Vec::new(); self.nodes.len()];
        self.edges().for_each(|(from, to)| before[to].push(from));
        let has_ended =
            |node: &usize| matches!(self.nodes[*node], Node::End(end) if end != End::Unfinished);
        let ends = (0..self.nodes.len()).filter(has_ended);
        let mut pending: VecDeque<_> = ends.map(|node| (node, 0)).collect();
        let mut distances = vec![usize::MAX; self.nodes.len()];
        while let Some((node, distance)) = pending.pop_front() {
            if distance < distances[node] {
                distances[node] = distance;
                pending.extend(before[node].iter().map(|&earlier| (earlier, distance + 1)));
            }
        }
        distances
    }
}

fn path(parents: &Parents, start: usize, mut node: usize) -> Vec<Choice> {
    let mut choices = Vec::new();
    while let Some((earlier, choice)) = parents[node].filter(|_| node != start) {
        choices.push(choice);
        node = earlier;
    }
    choices.reverse();
    choices
}
