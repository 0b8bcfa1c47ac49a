//! Lexicographic ranks. Each place gives every goal of a cycle a form that no jump raises and some jump lowers.

use super::attempt::Draft;
use super::execute::Exit;
use super::graph::{components, potentials};
use super::invariant::unrelated;
use super::simplex::UNBOUNDED;
use crate::certificate::Form;
use crate::forms::{add, constant, difference, shifted, substituted};

/// How many complete assignments are tried for each form of a component's first goal.
const MOST_TRIES: usize = 12;

/// A jump that must not raise the rank.
#[derive(Clone, Copy)]
pub struct Edge<'a> {
    pub from: usize,
    pub exit: &'a Exit,
    /// Whether it must lower it too.
    pub must_fall: bool,
}

pub struct Ranking<'a> {
    drafts: &'a [Draft],
    ranks: Vec<Vec<Form>>,
    /// How many places of its hinted rank each goal has had.
    hinted: Vec<usize>,
    pub work: usize,
    limit: usize,
}

/// The forms that each goal may still take.
type Domains<'f> = Vec<Vec<&'f Form>>;

/// A form for each goal, and the jumps that do not lower it.
type Place<'a> = (Vec<Form>, Vec<Edge<'a>>);

impl<'a> Ranking<'a> {
    pub fn new(drafts: &'a [Draft], limit: usize) -> Self {
        Ranking {
            drafts,
            ranks: vec![Vec::new(); drafts.len()],
            hinted: vec![0; drafts.len()],
            work: 0,
            limit,
        }
    }

    /// A rank for each goal, or the edges of a component that has none.
    pub fn ranks(
        &mut self,
        goals: &[usize],
        edges: &[Edge<'a>],
    ) -> Result<Vec<Vec<Form>>, Vec<Edge<'a>>> {
        self.extend(goals, edges)?;
        let mut ranks = std::mem::take(&mut self.ranks);
        let length = ranks.iter().map(Vec::len).max().unwrap_or(0);
        let zero = constant(0);
        ranks.iter_mut().for_each(|it| it.resize(length, zero.clone()));
        for place in (0..length).rev() {
            if ranks.iter().all(|it| it[place] == zero) {
                ranks.iter_mut().for_each(|it| drop(it.remove(place)));
            }
        }
        Ok(ranks)
    }

    fn extend(&mut self, goals: &[usize], edges: &[Edge<'a>]) -> Result<(), Vec<Edge<'a>>> {
        let arrows: Vec<_> = edges.iter().map(|it| (it.from, it.exit.target)).collect();
        for (height, members) in components(self.drafts.len(), goals, &arrows) {
            for &goal in &members {
                self.ranks[goal].push(constant(height));
            }
            let is_inner =
                |it: &Edge| members.contains(&it.from) && members.contains(&it.exit.target);
            let inner: Vec<Edge> = edges.iter().copied().filter(is_inner).collect();
            if !inner.iter().any(|it| it.must_fall) {
                continue;
            }
            let Some((forms, rest)) = self.next_place(&members, &inner) else {
                return Err(inner);
            };
            for &goal in &members {
                self.ranks[goal].push(forms[goal].clone());
            }
            self.extend(&members, &rest)?;
        }
        Ok(())
    }

    fn hinted(&self, goal: usize) -> Option<&'a Form> {
        self.drafts[goal].hinted_rank.get(self.hinted[goal])
    }

    /// The hints' next place that falls, or one that the search finds once those are used up.
    fn next_place(&mut self, members: &[usize], edges: &[Edge<'a>]) -> Option<Place<'a>> {
        loop {
            let place = self.place(members, edges, false);
            let place = place.or_else(|| self.place(members, edges, true));
            let stays = |edge: &Edge| match [edge.from, edge.exit.target].map(|it| self.hinted(it))
            {
                [Some(from), Some(to)] => Some(self.fall(edge, from, to) == 0),
                _ => None,
            };
            let staying: Vec<bool> = edges.iter().filter_map(stays).collect();
            members.iter().for_each(|&it| self.hinted[it] += 1);
            if place.is_some() || staying.is_empty() || staying.contains(&false) {
                return place;
            }
        }
    }

    fn candidates(&self, goal: usize, with_pairs: bool) -> Vec<Form> {
        if let Some(form) = self.hinted(goal) {
            return vec![form.clone()];
        }
        let draft = &self.drafts[goal];
        let free = unrelated(&draft.node.guard, draft.counters);
        let mut forms = free.clone();
        forms.push(constant(0));
        if with_pairs {
            forms.extend(free.iter().map(|x| difference(&constant(0), x, 0)));
            for (at, x) in free.iter().enumerate() {
                for y in &free[..at] {
                    forms.extend([difference(x, y, 0), difference(y, x, 0)]);
                    forms.push(add(x.clone(), 1, y));
                }
            }
            if (3..=4).contains(&free.len()) {
                let total = free.iter().fold(constant(0), |sum, x| add(sum, 1, x));
                match free.len() {
                    3 => forms.push(total),
                    _ => forms.extend(free.iter().map(|x| difference(&total, x, 0))),
                }
            }
        }
        forms
    }

    fn place(
        &mut self,
        members: &[usize],
        edges: &[Edge<'a>],
        with_pairs: bool,
    ) -> Option<Place<'a>> {
        let mut candidates = vec![Vec::new(); self.drafts.len()];
        for &goal in members {
            candidates[goal] = self.candidates(goal, with_pairs);
        }
        for edge in edges.iter().filter(|it| it.from == it.exit.target) {
            candidates[edge.from].retain(|it| self.fall(edge, it, it) >= 0);
        }
        let domains: Domains = candidates.iter().map(|it| it.iter().collect()).collect();
        let first = members[0];
        domains[first].iter().find_map(|&form| {
            let mut tries = MOST_TRIES;
            self.assign(domains.clone(), (first, form), edges, &mut tries)
        })
    }

    /// The least amount by which `edge` goes down from one form to the other.
    fn fall(&mut self, edge: &Edge, from: &Form, to: &Form) -> i64 {
        self.work += edge.exit.node.guard.cost();
        let to = substituted(to, &edge.exit.values);
        edge.exit.node.guard.minimum(&difference(from, &to, 0))
    }

    /// Removes the forms that rise without bound along some edge, whatever its other end takes.
    fn propagate(&mut self, domains: &mut Domains, changed: usize, edges: &[Edge]) -> Option<()> {
        let mut pending = vec![changed];
        while let Some(goal) = pending.pop() {
            for edge in edges.iter().filter(|it| it.from != it.exit.target) {
                let other = match (edge.from, edge.exit.target) {
                    (from, to) if from == goal => to,
                    (from, to) if to == goal => from,
                    _ => continue,
                };
                let mut kept = std::mem::take(&mut domains[other]);
                let before = kept.len();
                kept.retain(|theirs| {
                    domains[goal].iter().any(|ours| match edge.from == goal {
                        true => self.fall(edge, ours, theirs) != UNBOUNDED,
                        false => self.fall(edge, theirs, ours) != UNBOUNDED,
                    })
                });
                if kept.is_empty() || self.work > self.limit {
                    return None;
                }
                if kept.len() < before && !pending.contains(&other) {
                    pending.push(other);
                }
                domains[other] = kept;
            }
        }
        Some(())
    }

    fn assign<'f>(
        &mut self,
        mut domains: Domains<'f>,
        (goal, form): (usize, &'f Form),
        edges: &[Edge<'a>],
        tries: &mut usize,
    ) -> Option<Place<'a>> {
        if *tries == 0 || self.work > self.limit {
            return None;
        }
        self.work += domains.len();
        domains[goal] = vec![form];
        self.propagate(&mut domains, goal, edges)?;
        let is_settled =
            |it: &&Edge| domains[it.from].len() == 1 && domains[it.exit.target].len() == 1;
        let falls = edges.iter().filter(is_settled).map(|edge| {
            let (from, to) = (edge.from, edge.exit.target);
            (from, to, self.fall(edge, domains[from][0], domains[to][0]))
        });
        let falls: Vec<_> = falls.collect();
        potentials(domains.len(), &falls, &mut self.work)?;
        let open = (0..domains.len()).filter(|&it| domains[it].len() > 1);
        let Some(next) = open.min_by_key(|&it| domains[it].len()) else {
            *tries -= 1;
            return self.lowered(&domains, edges, falls);
        };
        let mut forms = domains[next].iter();
        forms.find_map(|&form| self.assign(domains.clone(), (next, form), edges, tries))
    }

    /// Adds constants to the forms, so that as many edges as possible go down from a positive value.
    fn lowered(
        &mut self,
        domains: &Domains,
        edges: &[Edge<'a>],
        mut falls: Vec<(usize, usize, i64)>,
    ) -> Option<Place<'a>> {
        let mut offsets = potentials(domains.len(), &falls, &mut self.work)?;
        if falls.iter().all(|it| it.2 + offsets[it.0] == offsets[it.1]) {
            return None;
        }
        let (mut lowering, mut rest) = (Vec::new(), Vec::new());
        let mut order: Vec<usize> = (0..edges.len()).collect();
        order.sort_by_key(|&at| -falls[at].2);
        for at in order {
            let edge = edges[at];
            let least = edge.exit.node.guard.minimum(domains[edge.from][0]);
            falls[at].2 -= 1;
            let found =
                (least != UNBOUNDED).then(|| potentials(domains.len(), &falls, &mut self.work));
            if let Some(found) = found.flatten() {
                offsets = found;
                lowering.push((edge.from, least));
            } else {
                falls[at].2 += 1;
                rest.push(edge);
            }
        }
        let lifts = lowering.iter().map(|&(goal, least)| 1 - least - offsets[goal]);
        let lift = lifts.max()?;
        let forms = domains.iter().zip(offsets).map(|(domain, offset)| {
            let form = domain.first().map_or(constant(0), |&it| it.clone());
            shifted(form, offset + lift)
        });
        Some((forms.collect(), rest))
    }
}
