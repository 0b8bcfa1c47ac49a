//! Generalises one event to a family, by letting some of its numerals grow together.

use super::rounds::repetition;
use super::runs::Asked;
use super::tree::{Position, Tree};
use crate::search::prover::Prover;

pub const BINDERS: [&str; 4] = ["i", "j", "k", "l"];
/// The last so many numerals of an event may grow.
const MOST_SLOTS: usize = 7;
/// A numeral that grows is written with this many `suc`s at most.
const LARGEST_START: u64 = 128;
const LONGEST_PASS: usize = 3;

/// An event at a position. It fails if it asks nothing.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Occurrence {
    pub position: Position,
    pub asks: Option<Asked>,
}

impl Occurrence {
    /// Its numerals in the order of play: its slots.
    pub fn slots(&mut self) -> Vec<&mut u64> {
        let asked = self.position.answers.iter_mut().flatten().chain(&mut self.asks);
        self.position.numerals.iter_mut().chain(asked.flat_map(|it| &mut it.numerals)).collect()
    }
}

/// Questions that get the same answers for one numeral after another.
#[derive(Clone, PartialEq, Eq)]
pub struct Streak {
    /// How many answers come before it.
    pub start: usize,
    /// The first pass, with the position of the numeral that runs in each question.
    pub pass: Vec<([Asked; 2], usize)>,
    pub from: u64,
}

/// The events that come from `first` by adding a binder's value to each slot that has it.
#[derive(Clone)]
pub struct Family {
    pub first: Occurrence,
    /// The binder of each slot.
    pub growth: Vec<Option<usize>>,
    pub binders: usize,
    /// It has as many passes as the first binder says, or no end if there is no binder.
    pub streak: Option<Streak>,
}

impl Family {
    pub fn single(mut first: Occurrence) -> Family {
        Family { growth: vec![None; first.slots().len()], first, binders: 0, streak: None }
    }

    /// The value of each slot in its first event.
    fn least(&self) -> Vec<u64> {
        self.first.clone().slots().into_iter().map(|it| *it).collect()
    }

    fn instance(&self, values: &[u64]) -> Occurrence {
        let mut event = self.first.clone();
        for (slot, binder) in event.slots().into_iter().zip(&self.growth) {
            *slot += binder.map_or(0, |it| values[it]);
        }
        if let (Some(Streak { start, pass, .. }), Some(&passes)) = (&self.streak, values.first()) {
            let answers = (0..passes).flat_map(|more| {
                pass.iter().cloned().map(move |(mut answer, running)| {
                    answer[0].numerals[running] += more;
                    answer
                })
            });
            event.position.answers.splice(*start..*start, answers);
        }
        event
    }

    pub fn has(&self, event: &Occurrence) -> bool {
        let (mut values, mut rest) = (vec![0; self.binders], event.clone());
        let more = event.position.answers.len().checked_sub(self.first.position.answers.len());
        let Some(more) = more else { return false };
        if let (Some(streak), Some(passes)) = (&self.streak, values.first_mut()) {
            *passes = (more / streak.pass.len()) as u64;
            rest.position.answers.drain(streak.start..streak.start + more);
        }
        let mut first = self.first.clone();
        for ((slot, least), binder) in rest.slots().into_iter().zip(first.slots()).zip(&self.growth)
        {
            if let Some(binder) = binder.filter(|&it| it > 0 || self.streak.is_none()) {
                values[binder] = slot.saturating_sub(*least);
            }
        }
        self.instance(&values) == *event
    }

    /// The families with one more binder, those where it moves more slots first. One that counts passes moves few.
    fn wider(&self) -> Vec<Family> {
        let least = self.least();
        let can_grow = |&slot: &usize| self.growth[slot].is_none() && least[slot] <= LARGEST_START;
        let fixed = (0..least.len()).rev().filter(can_grow);
        let fixed: Vec<usize> = fixed.take(MOST_SLOTS).collect();
        let needs_slot = self.streak.is_none() || self.binders > 0;
        let mut sets: Vec<u32> = (u32::from(needs_slot)..1 << fixed.len()).collect();
        sets.sort_by_key(|it| if needs_slot { it.count_zeros() } else { it.count_ones() });
        let widened = |set: u32| {
            let mut wider = Family { binders: self.binders + 1, ..self.clone() };
            for (_, &slot) in fixed.iter().enumerate().filter(|it| set >> it.0 & 1 == 1) {
                wider.growth[slot] = Some(self.binders);
            }
            wider
        };
        sets.into_iter().map(widened).collect()
    }
}

impl Prover<'_> {
    fn seems_there(&mut self, tree: &mut Tree, event: &Occurrence) -> bool {
        let node = self.node(tree, &event.position);
        event.asks.as_ref().map_or(node.seems_to_fail, |it| node.asks.contains_key(it))
    }

    /// A family with one more binder whose instances seem to be there, at small values and near the term's numerals.
    fn widened(&mut self, tree: &mut Tree, family: &Family) -> Option<Family> {
        let constants = self.numerals_in(&[tree.term]);
        let near = constants.into_iter().filter(|_| family.streak.is_none() || family.binders > 0);
        let least = family.least();
        let near: Vec<u64> = near.collect();
        family.wider().into_iter().find(|wider| {
            let moved = least.iter().zip(&wider.growth).filter(|it| *it.1 == Some(family.binders));
            let near =
                moved.flat_map(|(least, _)| near.iter().filter_map(|it| it.checked_sub(*least)));
            (1..=3).chain(near).all(|value| {
                let mut values = vec![u64::from(value == 2); family.binders];
                values.push(value);
                self.seems_there(tree, &wider.instance(&values))
            })
        })
    }

    /// The streaks that seem to be possible from `position` on.
    fn streaks(&mut self, tree: &mut Tree, position: &Position, values: &[u64]) -> Vec<Streak> {
        let (start, mut found) = (position.answers.len(), Vec::new());
        let mut passes = vec![position.clone()];
        for period in 1..=LONGEST_PASS {
            let mut longer = Vec::new();
            for position in &passes {
                for question in self.node(tree, position).asks.keys().take(2) {
                    let answers = self.answers(tree, question.place, values);
                    longer.extend(answers.iter().take(3).map(|it| position.after(question, it)));
                }
            }
            passes = longer;
            for first in &passes {
                let mut twice = first.clone();
                for [question, answer] in &first.answers[start..] {
                    let node = self.node(tree, &twice);
                    let next = node.asks.keys().find(|it| it.place == question.place);
                    twice = next.map_or(twice.clone(), |it| twice.after(it, answer));
                }
                let asked: Vec<_> = twice.answers[start..].iter().map(|it| it[0].clone()).collect();
                found.extend(repetition(&asked, period).map(|it| {
                    let pass = first.answers[start..].iter().cloned().zip(it.running).collect();
                    Streak { start, pass, from: it.from }
                }));
            }
        }
        found
    }

    /// Families that start with `event` and seem to be there, the widest first. The last is the event alone.
    pub(super) fn families(
        &mut self,
        tree: &mut Tree,
        event: Occurrence,
        values: &[u64],
    ) -> Vec<Family> {
        let single = Family::single(event);
        let Position { numerals, answers } = &single.first.position;
        let mut streaks = Vec::new();
        for start in answers.len().saturating_sub(LONGEST_PASS)..=answers.len() {
            let before =
                Position { numerals: numerals.clone(), answers: answers[..start].to_vec() };
            let found = self.streaks(tree, &before, values).into_iter();
            streaks.extend(
                found.filter(|it| {
                    answers.len() - start <= it.pass.len() && it.from <= LARGEST_START
                }),
            );
        }
        let mut endless =
            streaks.into_iter().map(|it| Family { streak: Some(it), ..single.clone() });
        let repeated = endless.find_map(|it| self.widened(tree, &it));
        let mut found = vec![single.clone()];
        for first in [self.widened(tree, &single), repeated] {
            let mut next = first;
            while let Some(family) = next {
                next =
                    (family.binders < BINDERS.len()).then(|| self.widened(tree, &family)).flatten();
                found.push(family);
            }
        }
        found.reverse();
        found
    }
}
