//! Claims and queries about the model: denotations, domains, tables, algorithms and events.

mod events;
mod queries;
mod tables;

use std::rc::Rc;

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::limits::{Deadline, Stop};
use super::prover::Prover;
use crate::certificate::{Denotation, DenotationId, Domain, DomainId};
use crate::core::{Bits, Model, Models, Ocds, Term, TermId, Testing, TypeId};
pub use queries::Objection;

/// The denotations and domains found so far.
#[derive(Default)]
pub struct Memory {
    models: Models,
    of_terms: FxHashMap<(Testing, TermId), (DenotationId, Bits)>,
    domains: FxHashMap<(Testing, TypeId), Rc<Listed>>,
}

/// A type with all its states.
pub struct Listed {
    pub id: DomainId,
    model: Rc<Model>,
    states: Vec<Bits>,
}

impl Prover<'_> {
    fn model(&mut self, ty: TypeId) -> Result<Rc<Model>, Stop> {
        if !self.terms.types.is_finite(ty) {
            return Err(Stop::Infinite);
        }
        let model = self.biorders.models.of(&self.terms.types, ty);
        model.map_err(|_| Stop::LargeStructure)
    }

    /// `term` applied to terms for the point of `event`.
    fn at_event(&mut self, testing: Testing, model: &Model, term: TermId, event: usize) -> TermId {
        let parts = model.parameters.iter().zip(model.point(event));
        let arguments = parts.map(|(it, state)| self.term_of_state(testing, &it.0, state));
        let arguments: Vec<_> = arguments.collect();
        self.terms.apply(term, &arguments)
    }

    /// Whether `term` can choose or count, so that the engine alone may not decide its runs.
    fn has_numerals(&self, term: TermId) -> bool {
        let nodes = self.terms.reachable(self.definitions, &[term]);
        nodes.iter().any(|it| matches!(it, Term::Choose | Term::Suc(_)))
    }

    /// The state that `term` denotes, grown from the empty state by the events that it turns out to have.
    fn state_of(&mut self, testing: Testing, term: TermId) -> Result<Bits, Stop> {
        if let Some((_, state)) = self.biorders.of_terms.get(&(testing, term)) {
            return Ok(state.clone());
        }
        if !self.terms.is_closed(term) {
            return Err(Stop::Infinite);
        }
        let model = self.model(self.terms.type_of(term))?;
        let (mut state, has_numerals) = (model.ocds.empty(), self.has_numerals(term));
        loop {
            let before = state.clone();
            for event in model.ocds.next_events(&before) {
                let program = self.at_event(testing, &model, term, event);
                let converges = match has_numerals {
                    _ if state.has(event) => continue,
                    true => self.general_outcome(testing, program, &[true, false])?.0,
                    false => self.converges(testing, program)?,
                };
                if converges == (testing == Testing::May) {
                    state = model.ocds.with(&state, event);
                }
            }
            if state == before {
                return Ok(state);
            }
        }
    }

    fn denote(&mut self, testing: Testing, term: TermId) -> Result<(DenotationId, Bits), Stop> {
        let state = self.state_of(testing, term)?;
        Ok((self.denotation(testing, term, &state)?, state))
    }

    /// The denotation of a short term for `state`.
    pub fn short_denotation(
        &mut self,
        testing: Testing,
        model: &Model,
        state: &Bits,
    ) -> Result<DenotationId, Stop> {
        let term = self.term_of_state(testing, model, state);
        self.denotation(testing, term, state)
    }

    /// [`Prover::short_denotation`] for each argument of `model`.
    fn short_denotations(
        &mut self,
        testing: Testing,
        model: &Model,
        states: &[Bits],
    ) -> Result<Vec<DenotationId>, Stop> {
        let parts = model.parameters.iter().zip(states);
        parts.map(|(it, state)| self.short_denotation(testing, &it.0, state)).collect()
    }

    /// Shows that `term` denotes `state`, by runs at its least events and at the greatest it lacks.
    fn denotation(
        &mut self,
        testing: Testing,
        term: TermId,
        state: &Bits,
    ) -> Result<DenotationId, Stop> {
        if let Some(&(id, _)) = self.biorders.of_terms.get(&(testing, term)) {
            return Ok(id);
        }
        let model = self.model(self.terms.type_of(term))?;
        let (ocds, next) = (&model.ocds, model.ocds.next_events(state));
        let is_greatest =
            |&low: &usize| !next.iter().any(|&it| it != low && ocds.event_is_below(low, it));
        let greatest = next.iter().copied().filter(is_greatest);
        let (mut tests, has_numerals) = (Vec::new(), self.has_numerals(term));
        for event in ocds.least_events(state).into_iter().chain(greatest) {
            let arguments = self.short_denotations(testing, &model, model.point(event))?;
            let program = self.at_event(testing, &model, term, event);
            let (_, step) = match has_numerals {
                true => self.general_outcome(testing, program, &[true, false])?,
                false => self.outcome(testing, program)?,
            };
            tests.push((arguments, step));
        }
        let id = DenotationId::at(self.proof.denotations.len());
        self.proof.denotations.push(Denotation { testing, term, tests });
        self.biorders.of_terms.insert((testing, term), (id, state.clone()));
        Ok(id)
    }

    /// All the states of `ty`, smaller ones first.
    pub fn domain(&mut self, testing: Testing, ty: TypeId) -> Result<Rc<Listed>, Stop> {
        if let Some(known) = self.biorders.domains.get(&(testing, ty)) {
            return Ok(known.clone());
        }
        let too_large = Stop::LargeDomain(self.max_elements);
        let model =
            self.model(ty).map_err(|it| if it == Stop::Infinite { it } else { too_large })?;
        let states = states(&model.ocds, self.max_elements, self.deadline)?.or(Err(too_large))?;
        let elements = states.iter().map(|state| self.short_denotation(testing, &model, state));
        let domain = Domain { testing, ty, elements: elements.collect::<Result<_, _>>()? };
        let id = DomainId::at(self.proof.domains.len());
        self.proof.domains.push(domain);
        let listed = Rc::new(Listed { id, model, states });
        self.biorders.domains.insert((testing, ty), listed.clone());
        Ok(listed)
    }
}

/// All the states, smaller ones first. If they are more than `most`, the inner error has some of them.
pub fn states(
    ocds: &Ocds,
    most: usize,
    deadline: Deadline,
) -> Result<Result<Vec<Bits>, Vec<Bits>>, Stop> {
    let (mut states, mut done) = (IndexSet::from_iter([ocds.empty()]), 0);
    while let Some(state) = states.get_index(done).cloned() {
        states.extend(ocds.next_events(&state).into_iter().map(|event| ocds.with(&state, event)));
        if states.len() > most {
            return Ok(Err(by_size(states)));
        }
        deadline.check()?;
        done += 1;
    }
    Ok(Ok(by_size(states)))
}

pub fn by_size(states: IndexSet<Bits, FxBuildHasher>) -> Vec<Bits> {
    let mut states = Vec::from_iter(states);
    states.sort_by_cached_key(|state| state.members().count());
    states
}
