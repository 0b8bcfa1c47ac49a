//! Events in the source's notation, their proofs, and why an algorithm lacks one.

use serde::Serialize;

use super::{Reader, shortened, under};
use crate::certificate::{DenotationId, Event, Segment};
use crate::core::{Model, Testing};

#[derive(Serialize)]
pub struct Proof {
    testing: Testing,
    pub length: String,
    pub events: Vec<String>,
}

#[derive(Serialize)]
pub struct Absence {
    testing: Testing,
    reason: String,
    /// What the algorithm puts in the cell instead, as far as the certificate has terms for it.
    instead: Vec<String>,
}

/// `at a, b`, or nothing for the one cell of `o`.
fn cell_text(slots: &[String]) -> String {
    match slots {
        [] => String::new(),
        _ => format!("at {}", slots.join(", ")),
    }
}

/// Two parts of an event, of which either may be empty.
pub fn joined(first: &str, second: &str) -> String {
    format!("{first} {second}").trim().to_owned()
}

impl Reader<'_> {
    pub(super) fn cell(&mut self, states: &[DenotationId]) -> String {
        cell_text(&states.iter().map(|&it| self.slot(it)).collect::<Vec<_>>())
    }

    /// `fails`, or `asks i CELL`.
    pub(super) fn value(&mut self, event: &Event) -> String {
        match &event.asks {
            Some((position, cell)) => joined(&format!("asks {position}"), &self.cell(cell)),
            None => "fails".to_owned(),
        }
    }

    pub(super) fn event(&mut self, event: &Event) -> String {
        joined(&self.cell(&event.at), &self.value(event))
    }

    pub(super) fn cell_number(&mut self, model: &Model, states: &[DenotationId]) -> u32 {
        let states = self.states(states);
        let cell = model.cell(&states.iter().collect::<Vec<_>>());
        cell.expect("the kernel has checked that the states are total")
    }

    /// The number of `event` in `model`, unless it asks a cell that is not enabled.
    pub(super) fn event_number(&mut self, model: &Model, event: &Event) -> Option<usize> {
        let value = event.asks.as_ref().map(|(position, cell)| {
            let position = *position as usize - 1;
            model.asking(position, self.cell_number(&model.parameters[position].0, cell))
        });
        model.ocds.event((self.cell_number(model, &event.at), value))
    }

    pub(super) fn proof(&mut self, algorithm: DenotationId, segments: &[Segment]) -> Proof {
        let events = segments.iter().map(|Segment::Event(it)| self.event(it));
        Proof {
            events: events.collect(),
            testing: self.testing(algorithm),
            length: (segments.len() - 1).to_string(),
        }
    }

    pub(super) fn absence(&mut self, algorithm: DenotationId, event: &Event) -> Absence {
        let (model, state) = (self.model(algorithm), self.state(algorithm));
        let (ocds, cell) = (&model.ocds, self.cell_number(&model, &event.at));
        let present: Vec<_> = ocds.events_at(cell).filter(|&it| state.has(it)).collect();
        let reason = match (&event.asks, self.event_number(&model, event)) {
            (Some((position, _)), None) => {
                format!("the state of argument {position} does not enable the cell that is asked")
            }
            _ if !present.is_empty() => "the algorithm fills that cell, but not in that way".into(),
            _ if ocds.enabled(&state).has(cell as usize) => {
                "the algorithm reaches that cell and leaves it empty".into()
            }
            _ => "the algorithm never reaches that cell".into(),
        };
        let is_least = |&&it: &&usize| {
            (present.iter()).all(|&other| other == it || !ocds.event_is_below(other, it))
        };
        let least = present.iter().filter(is_least);
        Absence {
            instead: (least.filter_map(|&it| self.value_of(algorithm, &model, it))).collect(),
            testing: self.testing(algorithm),
            reason,
        }
    }

    fn value_of(&mut self, algorithm: DenotationId, model: &Model, event: usize) -> Option<String> {
        let Some((position, cell)) = model.asked(event) else {
            return Some("fails".to_owned());
        };
        let (types, testing) = (&self.program().terms.types, self.testing(algorithm));
        let asked = types.parameters(types.parameters(self.type_of(algorithm))[position]);
        let states = asked.into_iter().zip(model.parameters[position].0.states(cell));
        let slots = states.map(|(ty, state)| self.slot_for(testing, ty, &state));
        let cell = cell_text(&slots.collect::<Option<Vec<_>>>()?);
        Some(joined(&format!("asks {}", position + 1), &cell))
    }
}

impl Proof {
    pub fn lines(&self) -> impl Iterator<Item = String> {
        let (under, length) = (under(self.testing), &self.length);
        let steps = (self.events.iter().zip(0..)).map(|(event, step)| format!("{step}  {event}"));
        let heading = format!("{under} the event has a shortest proof of length {length}:");
        std::iter::once(heading).chain(shortened(steps.collect()))
    }
}

impl Absence {
    pub fn lines(&self) -> Vec<String> {
        let mut lines = vec![format!("{} {}.", under(self.testing), self.reason)];
        match &self.instead[..] {
            [] => {}
            [only] => lines.push(format!("There it  {only}")),
            several => {
                lines.push("There it".to_owned());
                lines.extend(shortened(several.to_vec()));
            }
        }
        lines
    }
}
