//! Guesses at the proof of an event, the shortest first.

use super::Inquiry;
use super::runs::{Asked, End};
use crate::certificate::{Call, Grounds, Round};
use crate::core::{Term, TermId};
use crate::search::prover::Prover;

const MOST_GUESSES: usize = 24;
/// How many functions are run for one event.
const MOST_FUNCTIONS: usize = 100;

/// The guesses so far, and the calls that lead to the function that is being run.
#[derive(Default)]
struct Guesses {
    found: Vec<Grounds>,
    calls: Vec<Call>,
    functions: usize,
}

/// The cells that an argument fills and a function asks.
pub struct Closure {
    /// Each comes after those that lead to it.
    pub filled: Vec<Asked>,
    /// The chains that may ask them all.
    pub chains: Vec<Vec<Round>>,
}

impl Prover<'_> {
    /// Guesses for an event that fails or asks an initial cell.
    pub(super) fn proofs(&mut self, inquiry: &Inquiry) -> Vec<Grounds> {
        let mut guesses = Guesses::default();
        match &inquiry.asks {
            None => self.failures(inquiry, inquiry.term, &inquiry.cell, &mut guesses),
            Some((place, asked)) => guesses.found = self.chains_to(inquiry, *place, asked),
        }
        self.shortest_first(inquiry, guesses.found)
    }

    fn shortest_first(&mut self, inquiry: &Inquiry, mut guesses: Vec<Grounds>) -> Vec<Grounds> {
        guesses.sort_by_cached_key(|grounds| {
            let Grounds::Proof { calls, chain, .. } = grounds else {
                return (0, 0);
            };
            let chains = calls.iter().map(|it| &it.chain).chain([chain]);
            let lengths = chains.map(|it| self.chain_length(&inquiry.sample, it));
            (lengths.fold(calls.len().div_ceil(2) as u64, u64::saturating_add), calls.len())
        });
        guesses.dedup();
        guesses.truncate(MOST_GUESSES);
        guesses
    }

    /// The ways in which `function` seems to fail at `target`, or to be failed by it after an odd number of calls.
    fn failures(
        &mut self,
        inquiry: &Inquiry,
        function: TermId,
        target: &[TermId],
        guesses: &mut Guesses,
    ) {
        guesses.functions += 1;
        if guesses.functions > MOST_FUNCTIONS || self.deadline.check().is_err() {
            return;
        }
        let (sample, is_failed) = (&inquiry.sample, guesses.calls.len() % 2 == 1);
        let closed = (self.at_sample(sample, function), self.all_at_sample(sample, target));
        for (mut asked, end) in self.runs(inquiry.testing, closed.0, &closed.1).ended {
            let mut last = None;
            let chains = match end {
                End::Fails if is_failed => {
                    let Some(failing) = asked.pop() else { continue };
                    last = Some(self.general_question(sample, &failing));
                    vec![self.whole_chain(sample, &asked)]
                }
                End::Fails => vec![self.whole_chain(sample, &asked)],
                End::Horizon if is_failed => continue,
                End::Horizon => self.longer_chains(sample, &asked),
                End::Calls(place) => {
                    for call in self.calls(inquiry, function, target, (&asked, place)) {
                        let operands = call.operands.clone();
                        guesses.calls.push(call);
                        self.failures(inquiry, target[place], &operands, guesses);
                        guesses.calls.pop();
                    }
                    continue;
                }
            };
            let (calls, last) = (&guesses.calls, &last);
            let proof = |chain| Grounds::Proof { calls: calls.clone(), chain, last: last.clone() };
            guesses.found.extend(chains.into_iter().map(proof));
        }
    }

    /// The calls of the argument at `place` that `function` makes once it has `asked`.
    pub(super) fn calls(
        &mut self,
        inquiry: &Inquiry,
        function: TermId,
        target: &[TermId],
        (asked, place): (&[Asked], usize),
    ) -> Vec<Call> {
        let &Inquiry { testing, fresh, ref sample, .. } = inquiry;
        let chain = self.whole_chain(sample, asked);
        let cell = self.formed((testing, fresh), |it| it.chain(function, target, &chain));
        let Some((mut cell, _)) = cell else {
            return Vec::new();
        };
        cell[place] = self.terms.make(Term::Free(fresh, self.terms.type_of(target[place])));
        let program = self.terms.apply(function, &cell);
        let in_sight = [inquiry.statement.terms(), vec![function], target.to_vec()].concat();
        let in_sight = self.all_at_sample(sample, &in_sight);
        let choices = self.choices_for(&in_sight).into_iter();
        let choices: Vec<_> = choices.map(|it| self.general_numeral(sample, it)).collect();
        let mut calls: Vec<Call> = Vec::new();
        for (exit, path) in self.exits(testing, program, &choices).calls {
            let (operands, argument) = (self.terms.spine(exit).1, place as u32 + 1);
            if operands.iter().all(|&it| self.terms.free_bound(it) <= fresh) {
                calls.push(Call { chain: chain.clone(), argument, path, operands });
            }
        }
        calls
    }

    /// The chains after which the term seems to ask the initial cell `asked`, or to fail.
    fn chains_to(&mut self, inquiry: &Inquiry, place: usize, asked: &[TermId]) -> Vec<Grounds> {
        let &Inquiry { testing, ref sample, .. } = inquiry;
        let (mut cell, mut asked) =
            (self.all_at_sample(sample, &inquiry.cell), self.all_at_sample(sample, asked));
        asked.retain(|&it| !self.terms.type_of(it).is_pointed());
        let numerals = asked.iter().filter_map(|&it| self.terms.numeral_value(it)).collect();
        let (goal, pattern) = (Asked { place, numerals }, asked.into_iter().map(Some));
        let states = [self.extreme(testing, true, self.terms.type_of(cell[place])), cell[place]];
        let pattern: Vec<_> = pattern.collect();
        let point = self.formed((testing, 0), |it| it.patch(&pattern, None, states));
        cell[place] = point.map_or(cell[place], |it| it.0);
        let (term, mut chains) = (self.at_sample(sample, inquiry.term), Vec::new());
        for (mut asked, end) in self.runs(testing, term, &cell).ended {
            asked.retain(|it| *it != goal);
            match end {
                End::Horizon => chains.extend(self.longer_chains(sample, &asked)),
                End::Calls(called) if called != place => {}
                End::Fails | End::Calls(_) => chains.push(self.whole_chain(sample, &asked)),
            }
        }
        let proof = |chain| Grounds::Proof { calls: Vec::new(), chain, last: None };
        chains.into_iter().map(proof).collect()
    }

    /// What the argument at `place` asks of the states `asked`.
    pub(super) fn closure(&mut self, inquiry: &Inquiry, place: usize, asked: &[TermId]) -> Closure {
        let &Inquiry { testing, ref sample, .. } = inquiry;
        let (callee, states) =
            (self.at_sample(sample, inquiry.cell[place]), self.all_at_sample(sample, asked));
        let mut filled: Vec<_> = self.runs(testing, callee, &states).asked.into_iter().collect();
        filled.retain(|it| !self.values(testing, states[it.place], &it.numerals).is_empty());
        let mut chains = vec![self.whole_chain(sample, &filled)];
        if let Some(mut next) = filled.last().cloned() {
            // Only a state that goes on needs a chain that does.
            let goes_on = (0..next.numerals.len()).any(|at| {
                next.numerals[at] += 1;
                let values = self.values(testing, states[next.place], &next.numerals);
                next.numerals[at] -= 1;
                !values.is_empty()
            });
            let longer = if goes_on { self.longer_chains(sample, &filled) } else { Vec::new() };
            chains.splice(..0, longer);
        }
        Closure { filled, chains }
    }

    /// Guesses for an event that asks a cell with states: the term calls the argument, which asks for those states.
    pub(super) fn proofs_by_call(&mut self, inquiry: &Inquiry) -> Vec<Grounds> {
        let &Inquiry { testing, term, ref cell, ref sample, .. } = inquiry;
        let Some((place, asked)) = &inquiry.asks else {
            return Vec::new();
        };
        let Closure { filled, chains } = self.closure(inquiry, *place, asked);
        let states = self.all_at_sample(sample, asked);
        let closed = (self.at_sample(sample, term), self.all_at_sample(sample, cell));
        let mut guesses = Vec::new();
        for (before, end) in self.runs(testing, closed.0, &closed.1).ended {
            if end != End::Calls(*place) {
                continue;
            }
            for call in self.calls(inquiry, term, cell, (&before, *place)) {
                let operands = self.all_at_sample(sample, &call.operands);
                let seems_above = filled.last().is_none_or(|Asked { place, numerals }| {
                    let needed = self.values(testing, states[*place], numerals);
                    let offered = self.values(testing, operands[*place], numerals);
                    needed.iter().any(|it| offered.contains(it))
                        || self.seems_to_fail_at(testing, operands[*place], numerals)
                });
                let chains = chains.iter().filter(|_| seems_above).cloned();
                let calls = vec![call];
                guesses.extend(chains.map(|chain| Grounds::Proof {
                    calls: calls.clone(),
                    chain,
                    last: None,
                }));
            }
        }
        guesses.truncate(MOST_GUESSES);
        guesses
    }
}
