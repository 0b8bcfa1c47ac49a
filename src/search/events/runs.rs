//! Short runs with a few values for each `choose`. They only guess, to say what is worth proving.

use std::collections::VecDeque;

use indexmap::{IndexMap, IndexSet};
use rustc_hash::FxHashSet;

use crate::certificate::Turn;
use crate::core::{Term, TermId, Testing, TypeId};
use crate::search::prover::Prover;
use crate::search::terms::{DEEPEST_PROGRAM, joined};

/// A run is followed for this many questions.
const HORIZON: usize = 64;
const STEPS_BETWEEN_QUESTIONS: usize = 6_000;
const MOST_STEPS: usize = 80_000;
const MOST_TUPLES: usize = 400;
const MOST_RUNS: usize = 16;
/// Sums of the numerals that runs follow do not overflow.
const LARGEST_NUMERAL: u64 = 1 << 48;
/// `choose` takes every value up to the greatest numeral in sight, within these bounds.
const CHOICES: [u64; 2] = [8, 24];

/// An initial cell of the argument at a place, counted from 0.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Asked {
    pub place: usize,
    pub numerals: Vec<u64>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum End {
    /// It fails, or seems to go on for ever under must testing.
    Fails,
    /// It calls the argument at this place, which is not flat.
    Calls(usize),
    /// It is still asking.
    Horizon,
}

/// What a function does with its arguments.
#[derive(Default)]
pub struct Runs {
    /// The different questions of some runs, and how each ends, the shorter ones first.
    pub ended: IndexSet<(Vec<Asked>, End)>,
    /// The questions of all runs, each after those that lead to it.
    pub asked: IndexSet<Asked>,
}

/// What the runs of a program with free variables come to.
#[derive(Default)]
pub struct Exits {
    /// Calls of variables, each with a path to it.
    pub calls: Vec<(TermId, Vec<Turn>)>,
    pub fails: bool,
    /// Whether a program came twice, or the runs were cut off.
    pub may_loop: bool,
}

impl Prover<'_> {
    /// The numerals in `roots` and their definitions, in increasing order.
    pub(super) fn numerals_in(&self, roots: &[TermId]) -> Vec<u64> {
        let nodes = self.terms.reachable(self.definitions, roots).into_iter();
        let values = nodes.filter_map(|it| if let Term::Num(it) = it { Some(it) } else { None });
        let mut values: Vec<u64> = values.filter(|&it| it <= LARGEST_NUMERAL).collect();
        values.sort_unstable();
        values
    }

    /// The values to try for `choose` in `roots`.
    pub(super) fn choices_for(&self, roots: &[TermId]) -> Vec<u64> {
        let seen = self.numerals_in(roots);
        let end = seen.last().map_or(0, |it| it + 5).clamp(CHOICES[0], CHOICES[1]);
        let large = seen.iter().flat_map(|&it| it..it + 3).filter(|&it| it >= end);
        (0..end).chain(large.take(CHOICES[0] as usize)).collect()
    }

    pub(super) fn numerals(&mut self, values: &[u64]) -> Vec<TermId> {
        values.iter().map(|&it| self.terms.make(Term::Num(it))).collect()
    }

    /// Runs `program` until it calls a variable, with `choices` for `choose`.
    pub(super) fn exits(&mut self, testing: Testing, program: TermId, choices: &[TermId]) -> Exits {
        let (mut met, mut at) = (IndexMap::from([(program, (0, Turn::Left))]), 0);
        let (mut exits, fail) = (Exits::default(), self.extreme(testing, true, TypeId::ANSWER));
        while let Some((&program, _)) = met.get_index(at).filter(|_| at < STEPS_BETWEEN_QUESTIONS) {
            exits.fails |= program == fail;
            if let Term::Free(..) = self.terms.get(self.terms.spine(program).0) {
                let back = std::iter::successors(Some(at), |&it| Some(met[it].0));
                let turns: Vec<Turn> = back.take_while(|&it| it > 0).map(|it| met[it].1).collect();
                exits.calls.push((program, joined(turns.into_iter().rev())));
            }
            for (turn, next) in self.terms.turns(self.definitions, program, choices) {
                exits.may_loop |= met.get_index_of(&next).is_some_and(|it| it <= at);
                met.entry(next).or_insert((at, turn));
            }
            exits.may_loop |= self.terms.depth(program) > DEEPEST_PROGRAM;
            at += 1;
        }
        exits.may_loop |= at < met.len();
        exits
    }

    /// Arguments for `function`: these numerals, and the variable of its place for each other one.
    pub(super) fn variables_with(&mut self, function: TermId, numerals: &[u64]) -> Vec<TermId> {
        let mut numerals = self.numerals(numerals).into_iter();
        let mut arguments = self.terms.fresh_arguments(self.terms.type_of(function), 0);
        for argument in arguments.iter_mut().filter(|it| !self.terms.type_of(**it).is_pointed()) {
            *argument = numerals.next().unwrap_or(*argument);
        }
        arguments
    }

    /// Ways to give one of `values` to each parameter of `ty` that is a numeral, the least first.
    pub(super) fn numeral_tuples(&self, ty: TypeId, values: &[u64]) -> Vec<Vec<u64>> {
        let mut tuples = vec![Vec::new()];
        for _ in self.terms.types.parameters(ty).iter().filter(|it| !it.is_pointed()) {
            let longer = |tuple: &Vec<u64>| {
                values.iter().map(|&it| [&tuple[..], &[it]].concat()).collect::<Vec<_>>()
            };
            tuples = tuples.iter().flat_map(longer).take(MOST_TUPLES).collect();
        }
        tuples
    }

    fn exits_at(&mut self, testing: Testing, state: TermId, cell: &[u64]) -> Exits {
        let arguments = self.variables_with(state, cell);
        let program = self.terms.apply(state, &arguments);
        let choices = self.numerals(&self.choices_for(&[program]));
        self.exits(testing, program, &choices)
    }

    pub(super) fn seems_to_fail_at(
        &mut self,
        testing: Testing,
        state: TermId,
        cell: &[u64],
    ) -> bool {
        self.exits_at(testing, state, cell).fails
    }

    /// The values with which the closed flat `state` fills a cell: the questions that it puts to its own arguments.
    pub(super) fn values(&mut self, testing: Testing, state: TermId, cell: &[u64]) -> Vec<Asked> {
        let calls = self.exits_at(testing, state, cell).calls;
        let values: IndexSet<_> = calls.iter().filter_map(|it| self.question_of(it.0)).collect();
        values.into_iter().collect()
    }

    /// The variable that `program` calls, and the numerals that it passes.
    pub(super) fn question_of(&self, program: TermId) -> Option<Asked> {
        let (head, parts) = self.terms.spine(program);
        let Term::Free(place, _) = self.terms.get(head) else {
            return None;
        };
        let numerals = parts.into_iter().filter(|&it| !self.terms.type_of(it).is_pointed());
        let value = |it| self.terms.numeral_value(it).filter(|&it| it <= LARGEST_NUMERAL);
        let numerals = numerals.map(value).collect::<Option<_>>()?;
        Some(Asked { place: place as usize, numerals })
    }

    /// A flat `state` that first calls the variable `place` with the numerals of the cell. Any other is that variable.
    fn marked(&mut self, place: u32, state: TermId) -> TermId {
        let ty = self.terms.type_of(state);
        if !self.is_flat(ty) {
            return if ty.is_pointed() { self.terms.make(Term::Free(place, ty)) } else { state };
        }
        let variables = self.terms.fresh_arguments(ty, place + 1);
        let mut passed = variables.clone();
        passed.retain(|&it| !self.terms.type_of(it).is_pointed());
        let numerals = vec![TypeId::NUMERAL; passed.len()];
        let mark = Term::Free(place, self.terms.types.function(&numerals, TypeId::UNARY));
        let mark = self.terms.make(mark);
        passed.push(self.terms.apply(state, &variables));
        let body = self.terms.apply(mark, &passed);
        self.abstracted(&variables, body)
    }

    /// Runs the closed `function` at `target`, one more question at a time.
    pub(super) fn runs(&mut self, testing: Testing, function: TermId, target: &[TermId]) -> Runs {
        let marked: Vec<_> = (0..).zip(target).map(|(at, &it)| self.marked(at, it)).collect();
        let start = self.terms.apply(function, &marked);
        let choices = self.numerals(&self.choices_for(&[start]));
        let fail = self.extreme(testing, true, TypeId::ANSWER);
        let (mut runs, mut histories) = (Runs::default(), IndexSet::from([Vec::new()]));
        let (mut later, mut seen) = (VecDeque::from([(start, 0)]), FxHashSet::default());
        for _ in 0..HORIZON {
            let (mut pending, mut ended) = (std::mem::take(&mut later), IndexSet::new());
            let end = (seen.len() + STEPS_BETWEEN_QUESTIONS).min(MOST_STEPS);
            while let Some((program, history)) = pending.pop_front() {
                let is_endless = seen.len() >= end || !seen.insert((program, history));
                let is_deep = self.terms.depth(program) > DEEPEST_PROGRAM;
                if program == fail || ((is_endless || is_deep) && testing == Testing::Must) {
                    ended.insert((history, End::Fails));
                }
                if is_endless {
                    continue;
                }
                let Some(asked) = self.question_of(program) else {
                    let next = self.terms.turns(self.definitions, program, &choices).into_iter();
                    pending.extend(next.map(|it| (it.1, history)));
                    continue;
                };
                let is_flat = self.is_flat(self.terms.type_of(target[asked.place]));
                match self.terms.get(program) {
                    Term::App(_, rest) if is_flat && histories[history].contains(&asked) => {
                        pending.push_back((rest, history));
                    }
                    Term::App(_, rest) if is_flat => {
                        let longer = [&histories[history], std::slice::from_ref(&asked)].concat();
                        later.push_back((rest, histories.insert_full(longer).0));
                        runs.asked.insert(asked);
                    }
                    _ => drop(ended.insert((history, End::Calls(asked.place)))),
                }
            }
            let room = MOST_RUNS.saturating_sub(runs.ended.len());
            let ended = ended.into_iter().take(room);
            runs.ended.extend(ended.map(|(history, end)| (histories[history].clone(), end)));
            if seen.len() + STEPS_BETWEEN_QUESTIONS > MOST_STEPS {
                break;
            }
        }
        let unfinished = later.into_iter().take(MOST_RUNS / 4);
        runs.ended.extend(unfinished.map(|it| (histories[it.1].clone(), End::Horizon)));
        runs
    }
}
