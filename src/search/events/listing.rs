//! Lists the algorithm of a term at a type with `N`, as families of events.

use indexmap::IndexSet;

use super::families::{BINDERS, Family, Occurrence};
use super::tree::{Position, Tree};
use crate::certificate::{Grounds, Listing, SymbolicEvent};
use crate::core::{Binder, Cell, Claim, Mode, Statement, TermId, Testing, TypeId};
use crate::search::limits::Stop;
use crate::search::prover::Prover;
use crate::search::simulation::Effort;

/// No further level is started after this many events and families, or with more positions.
const MOST_EVENTS: usize = 40;
const MOST_POSITIONS: usize = 400;
const GREATEST_DEPTH: u32 = 40;
const MOST_THOROUGH_TRIES: usize = 3;
/// `choose` takes values this far past those that are listed, so that families can be tried.
const MARGIN: u64 = 8;

/// The listing so far.
pub struct Draft {
    pub tree: Tree,
    /// The numerals that answers and the term's own parameters take.
    values: Vec<u64>,
    pub families: Vec<Family>,
    /// The cells at the end of each streak, with the family that has no binder for it.
    pub limits: Vec<(Cell, Family)>,
    events: Vec<(Claim, SymbolicEvent)>,
    thorough_tries: usize,
}

impl Draft {
    pub fn record(&mut self, statement: Statement, binders: usize, evidence: SymbolicEvent) {
        let binder = |name: &&str| Binder { name: name.to_string(), ty: TypeId::NUMERAL };
        let claim = Claim {
            name: format!("event{}", self.events.len()),
            binders: BINDERS[..binders].iter().map(binder).collect(),
            negated: false,
            mode: if evidence.testing == Testing::May { Mode::May } else { Mode::Must },
            statement,
            names: Vec::new(),
        };
        self.events.push((claim, evidence));
    }

    /// Whether `event` is listed, or lies above one that is.
    fn covers(&self, event: &Occurrence) -> bool {
        let Position { numerals, answers } = &event.position;
        let mut before = (0..=answers.len()).flat_map(|count| {
            let position =
                Position { numerals: numerals.clone(), answers: answers[..count].to_vec() };
            [None, event.asks.clone()].map(|asks| Occurrence { position: position.clone(), asks })
        });
        before.any(|event| self.families.iter().any(|it| it.has(&event)))
    }
}

impl Prover<'_> {
    /// The events of `term` to the depth that was asked for, and the criteria that it meets.
    pub fn listing(&mut self, testing: Testing, term: TermId) -> Result<Listing, Stop> {
        let ty = self.terms.type_of(term);
        if !ty.is_pointed() {
            return Err(Stop::Unsupported);
        }
        self.simulation.effort = Effort::Quick;
        let wanted = self.depth.min(GREATEST_DEPTH);
        let near = self.numerals_in(&[term]).into_iter().flat_map(|it| [it, it + 1]);
        let small = 0..u64::from(wanted);
        let mut values: Vec<u64> = small.chain(near.take(2 * MARGIN as usize)).collect();
        values.sort_unstable();
        values.dedup();
        let choices: IndexSet<u64> = values.iter().flat_map(|&it| it..it + MARGIN).collect();
        let choices = self.numerals(&Vec::from_iter(choices));
        let tree = Tree { testing, term, choices, nodes: Default::default() };
        let starts = self.numeral_tuples(ty, &values).into_iter();
        let mut level: Vec<_> =
            starts.map(|it| Position { numerals: it, answers: Vec::new() }).collect();
        let (families, limits, events, thorough_tries) = Default::default();
        let (mut draft, mut depth) =
            (Draft { tree, values, families, limits, events, thorough_tries }, 0);
        loop {
            level = self.list_level(&mut draft, &level)?;
            let is_long = draft.events.len() > MOST_EVENTS || level.len() > MOST_POSITIONS;
            if level.is_empty() {
                depth = wanted;
            }
            if depth == wanted || is_long {
                break;
            }
            depth += 1;
        }
        self.list_limits(&mut draft)?;
        self.list_calls(&mut draft)?;
        let criteria = self.criteria(&draft)?;
        Ok(Listing { testing, events: draft.events, criteria, depth })
    }

    /// Lists `family`, if the term can be shown to fail at its points.
    fn list(&mut self, draft: &mut Draft, family: &Family) -> Result<bool, Stop> {
        let (statement, testing) = (self.statement_of(&draft.tree, family), draft.tree.testing);
        let (scope, grounds) = ((testing, family.binders as u32), Grounds::Point);
        let Some(steps) = self.discharged(scope, |it| it.event(&statement, &grounds))? else {
            return Ok(false);
        };
        draft.record(statement, family.binders, SymbolicEvent { testing, grounds, steps });
        Ok(true)
    }

    /// Lists the events at the positions of `level`, and gives the positions that they enable.
    fn list_level(&mut self, draft: &mut Draft, level: &[Position]) -> Result<Vec<Position>, Stop> {
        let mut next = Vec::new();
        for position in level {
            self.deadline.check()?;
            let node = self.node(&mut draft.tree, position);
            let failure = Occurrence { position: position.clone(), asks: None };
            if node.seems_to_fail && self.list_from(draft, failure)? {
                continue;
            }
            // Of the questions that `choose` puts, those past the listed numerals only serve to try families.
            let is_listed = |at, numerals: &[u64]| {
                at < MARGIN as usize / 2 || numerals.iter().all(|it| draft.values.contains(it))
            };
            let questions = node.asks.keys().enumerate();
            let questions: Vec<_> =
                questions.filter(|it| is_listed(it.0, &it.1.numerals)).collect();
            for (_, question) in questions {
                let event = Occurrence { position: position.clone(), asks: Some(question.clone()) };
                if self.list_from(draft, event)? {
                    let answers = self.answers(&draft.tree, question.place, &draft.values);
                    next.extend(answers.iter().map(|it| position.after(question, it)));
                }
            }
        }
        Ok(next)
    }

    /// Whether `event` is listed, by now, in the widest family that can be proved.
    fn list_from(&mut self, draft: &mut Draft, event: Occurrence) -> Result<bool, Stop> {
        if draft.covers(&event) {
            return Ok(true);
        }
        for family in self.families(&mut draft.tree, event, &draft.values) {
            let mut is_listed = self.list(draft, &family)?;
            if !is_listed && family.streak.is_some() && draft.thorough_tries < MOST_THOROUGH_TRIES {
                draft.thorough_tries += 1;
                self.simulation.effort = Effort::Thorough;
                is_listed = self.list(draft, &family)?;
                self.simulation.effort = Effort::Quick;
            }
            if is_listed {
                draft.families.push(family);
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Lists the failure at the end of each streak, where there is one.
    fn list_limits(&mut self, draft: &mut Draft) -> Result<(), Stop> {
        for Family { mut first, streak, .. } in draft.families.clone() {
            let Some(streak) = streak else { continue };
            first.position.answers.truncate(streak.start);
            first.asks = None;
            let limit = Family { streak: Some(streak), ..Family::single(first) };
            let Statement::Event { cell, .. } = self.statement_of(&draft.tree, &limit) else {
                continue;
            };
            if draft.limits.iter().all(|it| it.0 != cell) {
                self.list(draft, &limit)?;
                draft.limits.push((cell, limit));
            }
        }
        Ok(())
    }
}
