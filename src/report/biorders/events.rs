//! Events in the source's notation, their proofs, and why an algorithm lacks one.

use serde::Serialize;

use super::{Reader, shortened, under};
use crate::certificate::{DenotationId, Event, Segment};
use crate::core::{Model, Testing};

#[derive(Serialize)]
pub struct Proof {
    pub testing: Testing,
    /// There is none if the event was shown by the run at its point alone.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub length: Option<String>,
    /// Whether the kernel has checked that no proof is shorter.
    pub shortest: bool,
    /// The calls of arguments that the events follow.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub calls: Vec<String>,
    pub events: Vec<String>,
    /// The number of each event, or of the first of a family.
    #[serde(skip)]
    pub positions: Vec<String>,
    /// Orders the lengths.
    #[serde(skip)]
    pub rank: (bool, u128, u128),
}

#[derive(Serialize)]
pub struct Absence {
    pub testing: Testing,
    pub reason: String,
    /// What the algorithm puts in the cell instead, as far as the certificate has terms for it.
    pub instead: Vec<String>,
}

/// `at a, b`, or nothing for the one cell of `o`.
pub fn cell_text(slots: &[String]) -> String {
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
            length: Some((segments.len() - 1).to_string()),
            shortest: true,
            positions: (0..segments.len()).map(|it| it.to_string()).collect(),
            rank: (false, 0, segments.len() as u128 - 1),
            ..Proof::unlisted(self.testing(algorithm))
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
    pub fn unlisted(testing: Testing) -> Proof {
        let [calls, events, positions] = Default::default();
        let rank = (true, u128::MAX, u128::MAX);
        Proof { testing, length: None, shortest: false, calls, events, positions, rank }
    }

    pub fn lines(&self) -> Vec<String> {
        let under = under(self.testing);
        let Some(length) = &self.length else {
            return vec![format!(
                "{under} the term fails at the event's point, so the event has a proof. \
                 The search could not list one."
            )];
        };
        let shortest = if self.shortest { "shortest " } else { "" };
        let mut lines =
            vec![format!("{under} the event has a {shortest}proof of length {length}:")];
        let width = self.positions.iter().map(|it| it.chars().count()).max();
        let width = width.filter(|_| !self.shortest).unwrap_or(0);
        let steps = self.positions.iter().zip(&self.events);
        lines.extend(shortened(steps.map(|(at, event)| format!("{at:width$}  {event}")).collect()));
        if !self.calls.is_empty() {
            lines.push(format!("It follows the calls  {}", self.calls.join("  then  ")));
        }
        lines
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
